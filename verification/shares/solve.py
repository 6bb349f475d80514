"""The way in to the engines: fractions become whole numbers, and their answers are checked."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from ordinal_mms.spec.checkers import check_partition
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.integers import over_common_denominator
from ordinal_mms.spec.types import Valuation, Value, simplest
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import (
    MANY_EMPTY_BUNDLES,
    ShareBounds,
    dealt_bounds,
    quick_bounds,
    spread_out_bounds,
)
from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.verification.shares.portfolio import portfolio_share
from ordinal_mms.verification.shares.schedule import ShareQuery, settle

ENGINES = ("auto", "z3", "branch-and-bound", "exhaustive")

Engine = Callable[[Sequence[int], int, int, Deadline], ShareBounds]
Progress = Callable[[int, int], None]


def solve_share(
    v: Valuation, ell: int, d: int, deadline: Deadline, engine: str = "auto"
) -> ShareBounds:
    """The ℓ-out-of-d share of one valuation, or true bounds on it if time runs out."""
    return _answer(ell, d, _engine(engine), ShareQuery(v), deadline)


def solve_shares(
    valuations: Sequence[Valuation],
    ell: int,
    d: int,
    deadline: Deadline,
    engine: str = "auto",
    progress: Progress | None = None,
    gap: Value = 0,
) -> list[ShareBounds]:
    """Every agent's share, within one deadline for them all.

    The portfolio stops once the bounds differ by at most `gap` times the share.
    """
    questions = [ShareQuery(v, gap=gap) for v in valuations]
    return settle(questions, partial(_answer, ell, d, _engine(engine, gap)), deadline, progress)


def bounds_around_each(
    valuations: Sequence[Valuation],
    ell: int,
    d: int,
    bars: Sequence[Value],
    deadline: Deadline,
    progress: Progress | None = None,
) -> list[ShareBounds]:
    """Bounds that say whether each agent's share is above her bar.

    It is if `lower` > bar, and it is not if `upper` ≤ bar. If neither, time ran out.
    """
    questions = [ShareQuery(v, bar) for v, bar in zip(valuations, bars, strict=True)]
    return settle(questions, partial(_answer, ell, d, portfolio_share), deadline, progress)


def glance_at_share(v: Valuation, ell: int, d: int, deadline: Deadline, steps: int) -> ShareBounds:
    """The share if about `steps` steps of a microsecond prove it, and true bounds otherwise.

    Unless the deadline passes, the answer is the same on any machine.

    >>> glance_at_share([7, 4, 4, 4], 2, 3, Deadline(), 10_000).upper
    11
    """
    return share_within_effort(v, ell, d, Effort(deadline, steps))


def share_within_effort(v: Valuation, ell: int, d: int, effort: Effort) -> ShareBounds:
    """The same as a glance, whose steps are charged to this effort."""
    return _answer(ell, d, partial(portfolio_share, effort=effort), ShareQuery(v), effort.deadline)


def polynomial_bounds(v: Valuation, ell: int, d: int) -> ShareBounds:
    """Bounds that cost only a sort, for paths that may call no exact solver."""
    whole = _WholeNumbers(v, ell, d)
    return whole.restored(quick_bounds(whole.values, whole.ell, whole.d))


def _answer(
    ell: int, d: int, engine: Engine, question: ShareQuery, deadline: Deadline
) -> ShareBounds:
    """One attempt at one question: scale to whole numbers, run the engine, check its answer."""
    m = len(question.v)
    if d - m > MANY_EMPTY_BUNDLES:
        return spread_out_bounds(question.v, ell, d)
    if deadline.remaining() < question.least_seconds:
        return dealt_bounds(question.v, ell, d)
    whole = _WholeNumbers(question.v, ell, d)
    problem = whole.values, whole.ell, whole.d
    if question.bar is None:
        return whole.restored(engine(*problem, deadline))
    goal = question.bar // whole.unit + 1
    return whole.restored(portfolio_share(*problem, deadline, goal))


class _WholeNumbers:
    """The positive values as multiples of their greatest common unit.

    Of the bundles that must stay empty only one is kept, since the others add 0 to every union.
    """

    def __init__(self, v: Valuation, ell: int, d: int) -> None:
        self._v = v
        self._positive = [g for g, worth in enumerate(v) if worth]
        whole, denominator = over_common_denominator([v[g] for g in self._positive])
        divisor = math.gcd(*whole) or 1
        self.unit = simplest(Fraction(divisor, denominator))
        self.values = whole if divisor == 1 else [worth // divisor for worth in whole]
        self._empty = max(0, d - len(whole) - 1)
        self.ell = max(1, ell - self._empty)
        self.d = d - self._empty

    def restored(self, found: ShareBounds) -> ShareBounds:
        """The same bounds in the caller's terms, once `spec` has checked the partition."""
        v = self._v
        ell = self.ell
        d = self.d
        bundles = [sorted(map(self._positive.__getitem__, bundle)) for bundle in found.partition]
        bundles[0] = sorted(bundles[0] + [g for g, worth in enumerate(v) if not worth])
        lower = simplest(found.lower * self.unit)
        upper = simplest(found.upper * self.unit)
        failures = check_partition(v, bundles, ell, d, lower)
        if failures or lower > upper:
            raise RuntimeError(
                f"wrong {ell}-out-of-{d} bounds {lower}, {upper} for {v}: {failures}"
            )
        return ShareBounds(lower, upper, tuple(map(tuple, bundles)) + ((),) * self._empty)


def _engine(name: str, gap: Value = 0) -> Engine:
    """The engine of this name. `auto` is the portfolio, also called `branch-and-bound`."""
    if name not in ENGINES:
        raise InputError(f"There is no engine {name!r}; choose from {', '.join(ENGINES)}.")
    if name == "exhaustive":
        from ordinal_mms.verification.shares.exhaustive import exhaustive_share

        return exhaustive_share
    if name == "z3":
        from ordinal_mms.verification.shares.z3_engine import z3_share

        return z3_share
    return partial(portfolio_share, gap=gap) if gap else portfolio_share
