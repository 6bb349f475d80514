"""The maximin share inside a user's function, of numbers and of unknowns.

Forking on every partition would make too many paths. So the share of unknowns is one more unknown,
and z3 ties it to the definition only on the paths that seem to fail.
"""

import numbers
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, Protocol, TypeAlias

from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conjectures.exact.interval import Interval
from ordinal_mms.verification.search.conjectures.exact.rational import from_library, plain
from ordinal_mms.verification.search.conjectures.exact.remarks import is_in_a_run
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import solve_share
from ordinal_mms.verification.symbolic.linear import Form, evaluate
from ordinal_mms.verification.symbolic.number import Quotient, Symbolic, Unknown
from ordinal_mms.verification.symbolic.path import Path


def share(values: Iterable[Any], ell: int, out_of: int) -> Any:
    """The `ell`-out-of-`out_of` maximin share of one agent's values, as an exact number.

    It also works inside a function that `search` runs on unknown values.

    >>> share([3, 3, 2, 2, 2], 1, 2)
    6
    """
    v = [_number(x) for x in values]
    if not all(isinstance(k, numbers.Integral) for k in (ell, out_of)) or not 1 <= ell <= out_of:
        raise ValueError(f"share needs whole numbers with 1 ≤ ell ≤ out_of, not {ell}, {out_of}")
    if any(x < 0 for x in v):
        raise ValueError("share needs values that are not negative")
    ell = int(ell)
    d = int(out_of)
    if any(isinstance(x, Unknown) for x in v):
        return _share_of_unknowns(v, ell, d)
    if any(isinstance(x, Interval) for x in v):
        return _share_of_intervals(v, ell, d)
    noted = _NOTED.get(None)
    if noted is not None:
        noted[tuple(v), ell, d] = None
    return solved(tuple(sorted(v)), ell, d).lower


def _number(x: Any) -> Any:
    if isinstance(x, float) and is_in_a_run():
        x = from_library(x)
    return x if isinstance(x, Unknown | Interval) else plain(x)


def _share_of_unknowns(v: Sequence[Any], ell: int, d: int) -> Any:
    divisor = next((x.bottom for x in v if isinstance(x, Quotient)), None)
    if divisor is not None:  # A share scales with the values.
        return _share_of_unknowns([x * divisor for x in v], ell, d) / divisor
    asked = _ASKED.get(None)
    unknown = None if asked is None else asked.unknown(v, ell, d)
    return maximin_share(v, ell, d) if unknown is None else unknown


def _share_of_intervals(v: Sequence[Any], ell: int, d: int) -> Interval:
    """A share grows with each value, so it lies between the shares of the ends."""
    lows = [max(x.low, 0) if isinstance(x, Interval) else x for x in v]
    highs = [x.high if isinstance(x, Interval) else x for x in v]
    return Interval(Fraction(share(lows, ell, d)), Fraction(share(highs, ell, d)))


@lru_cache(maxsize=256)
def solved(v: tuple[Value, ...], ell: int, d: int) -> ShareBounds:
    """The exact share and a partition. One run often asks for the same share many times."""
    return solve_share(v, ell, d, Deadline())


@dataclass(frozen=True)
class AskedShare:
    """The ℓ-out-of-d share of these linear forms, for which an unknown stands."""

    values: tuple[Form, ...]
    ell: int
    d: int

    @classmethod
    def of(cls, forms: Iterable[Form], ell: int, d: int) -> "AskedShare":
        """The order of the values makes no difference, so they are put in one of our own."""
        return cls(tuple(sorted(forms, reverse=True)), ell, d)

    def solved_at(self, x: Sequence[Value]) -> ShareBounds:
        return solved(tuple(evaluate(form, x) for form in self.values), self.ell, self.d)


@dataclass
class Asked:
    """The shares that one run has asked for. The i-th stands at position `positions[i]`."""

    path: Path
    positions: range
    shares: list[AskedShare] = field(default_factory=list)
    # It asked for more than there are positions, so some were worked out from the definition.
    has_overflowed: bool = False

    def unknown(self, v: Sequence[Any], ell: int, d: int) -> Symbolic | None:
        """The unknown that stands for this share. None if the spare ones are used up."""
        unknowns: list[Symbolic] = self.path.values
        wanted = AskedShare.of(map(unknowns[0].form_of, v), ell, d)
        if wanted in self.shares:
            return unknowns[self.positions[self.shares.index(wanted)]]
        if len(self.shares) == len(self.positions):
            self.has_overflowed = True
            return None
        position = self.positions[len(self.shares)]
        self.shares.append(wanted)
        unknown: Any = unknowns[position]
        # Her ℓ worst bundles are no better than average.
        self.path.assume(Relation(d * unknown, "<=", ell * sum(v)))
        return unknowns[position]


class Answerer(Protocol):
    """Whatever gives the shares of unknown values."""

    def unknown(self, v: Sequence[Any], ell: int, d: int) -> Symbolic | None: ...


# The values, the ℓ and the d of one call on numbers.
Call: TypeAlias = tuple[tuple[Value, ...], int, int]

_ASKED: ContextVar[Answerer] = ContextVar("asked")
_NOTED: ContextVar[dict[Call, None]] = ContextVar("noted")


@contextmanager
def asking(path: Path, positions: range) -> Iterator[Asked]:
    """In the block, `share` answers with the unknowns at these positions. None is negative."""
    asked = Asked(path, positions)
    with answering(asked):
        yield asked


@contextmanager
def answering(answerer: Answerer) -> Iterator[None]:
    """In the block, `share` turns to this for the share of unknown values."""
    token = _ASKED.set(answerer)
    try:
        yield
    finally:
        _ASKED.reset(token)


@contextmanager
def noting() -> Iterator[Collection[Call]]:
    """Collect the different calls of `share` on numbers in the block, in their order."""
    calls: dict[Call, None] = {}
    token = _NOTED.set(calls)
    try:
        yield calls
    finally:
        _NOTED.reset(token)
