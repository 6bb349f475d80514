"""Evidence that code grows steadily slower on the way up to a case that timed out.

A *ladder* is a series of ever larger inputs, its *rungs*, that leads up to the case. The times of
the answered rungs show whether silence on the next one was to be expected.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ordinal_mms.spec.types import Value
from ordinal_mms.verification.conformance.cases import Case, Trait
from ordinal_mms.verification.conformance.domain import Domain

# Times that differ by less than these seconds, or this part of the quickest, count as equal.
_NOISE_SECONDS = 0.003
_NOISE_PART = 1 / 10
# Time has risen once it is this many times what it was. Estimates may be off by as much.
_RISE = 2
# One rise is a mere step. Growth takes this many.
_RISES = 2
# A search that prunes is erratic: past the reach of enumeration, a rung may cost this factor.
_ERRATIC_RISE = 80
# Growth that was seen with one of these traits may need it.
_TRAITS_OF_VALUES = frozenset({Trait.ZEROS, Trait.FRACTIONS, Trait.LARGE_VALUES})


@dataclass(frozen=True)
class Ladder:
    """Ever larger inputs, and the test of whether a case is as hard as one of them."""

    rungs: list[Case]
    is_as_hard: Callable[[Case, Case], bool]


@dataclass(frozen=True)
class Growth:
    """The `times` of a ladder's first rungs. The next rung was silent for `wait` seconds."""

    ladder: Ladder
    times: list[float]
    wait: float

    @property
    def silent_rung(self) -> Case:
        return self.ladder.rungs[len(self.times)]

    def is_steady(self, *, erratic: bool) -> bool:
        """Whether time rose again and again, never by a leap, and was about to outlast the wait."""
        rises = self._rises()[-_RISES:]
        if len(rises) < _RISES:
            return False
        rung = self.silent_rung
        # For enumeration, one more good multiplies the time by the bundles or by the goods.
        steepest = _ERRATIC_RISE if erratic else _RISE * max(rung.m, rung.n, rung.d)
        next_rise = _ERRATIC_RISE if erratic else _RISE * min(rises)
        return max(rises) <= steepest and max(self.times) * next_rise >= self.wait

    def explains(self, case: Case, waited: float) -> bool:
        """Whether the case is as hard as a rung that took about as long as it was given."""
        timed = zip(self.ladder.rungs, self.times, strict=False)
        slow = [rung for rung, seconds in timed if _RISE * seconds >= waited]
        return any(self.ladder.is_as_hard(case, rung) for rung in [*slow, self.silent_rung])

    def _rises(self) -> list[float]:
        """The factors by which the time rose from level to level, less what every call costs."""
        overhead = min(self.times, default=0)
        levels = [max(_NOISE_SECONDS, _NOISE_PART * overhead)]
        for seconds in self.times:
            if seconds - overhead >= _RISE * levels[-1]:
                levels.append(seconds - overhead)
        return [after / before for before, after in pairwise(levels)]


def ladders(case: Case, domain: Domain) -> list[Ladder]:
    """The ways up to a case: more goods, more bundles or agents, and larger values.

    Plain values come first, since growth that shows with them explains the most other cases.
    """
    ranks = {worth: rank for rank, worth in enumerate(sorted(set(case.values)), 1)}
    plain = _with_rows(case, (map(ranks.__getitem__, v) for v in case.valuations))
    ways = [
        (_by_goods(plain), _has_as_many_placements),
        (_by_shape(plain, domain), _has_as_many_placements),
        (_by_values(case), _has_as_many_sums),
        (_by_goods(case), _has_as_many_placements),
    ]
    return [Ladder(list(filter(domain.contains, rungs)), test) for rungs, test in ways]


def _by_goods(case: Case) -> list[Case]:
    return [_with_rows(case, (v[:m] for v in case.valuations)) for m in range(1, case.m + 1)]


def _by_shape(case: Case, domain: Domain) -> list[Case]:
    """The case with ever more bundles or agents. With many, one more good is too long a step."""
    shapes = [s for s in domain.shapes if s.ell == case.ell and s.n <= case.n and s.d <= case.d]
    return [Case(case.task, case.valuations[: s.n], s.ell, s.d) for s in sorted(shapes)]


def _by_values(case: Case) -> list[Case]:
    """The case with its values rounded to a scale that doubles, and then the case itself."""
    top = max(case.values, default=0)
    scales = [Fraction(2**k) / top for k in range(case.magnitude.bit_length())]
    rounded = [
        _with_rows(case, ([math.ceil(worth * scale) for worth in v] for v in case.valuations))
        for scale in scales
    ]
    return [*rounded, case]


def _with_rows(case: Case, rows: Iterable[Iterable[Value]]) -> Case:
    return Case(case.task, tuple(map(tuple, rows)), case.ell, case.d)


def _has_as_many_placements(case: Case, rung: Case) -> bool:
    if not rung.traits & _TRAITS_OF_VALUES <= case.traits:
        return False
    # With one bundle there is one placement, so only the goods can have made the rung slow.
    return case.placements >= rung.placements if rung.placements > 1 else case.m >= rung.m


def _has_as_many_sums(case: Case, rung: Case) -> bool:
    return case.m * case.magnitude >= rung.m * rung.magnitude
