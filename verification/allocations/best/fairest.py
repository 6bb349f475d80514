"""What follows the verdict: the best ratio, something for everyone, no waste, and evenness."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation, Value
from ordinal_mms.verification.allocations.best.leximin.ranking import Evenest, Ranking
from ordinal_mms.verification.allocations.best.pareto import towards_pareto_optimal
from ordinal_mms.verification.allocations.best.ratio import MOST_OF_THE_TIME, RatioSearch
from ordinal_mms.verification.allocations.best.something import (
    servings,
    something_for_more,
)
from ordinal_mms.verification.allocations.improve import handed_out, improved
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.effort import Effort, Exhausted

# The steps of one search for evenness. With more to spend, each further search is longer.
_FIRST_SEARCH = 1_000_000
_GROWTH = 4
# A greater effort than this goes to evenness alone.
_MOST = 20_000_000
# Beside the steps for evenness, the shares get this part of them, and so does each try below.
_PART_FOR_SHARES = 0.6
_PART_FOR_A_TRY = 0.15
# Where an even allocation cannot be proved Pareto-optimal, we try to keep these parts of what it
# gives each agent beyond her need. The more slack there is, the easier is the proof.
_PARTS_KEPT = (1, Fraction(9, 10), Fraction(3, 4), Fraction(1, 2))


@dataclass(frozen=True)
class Fairest:
    """An allocation, with flags that say what was proved in time.

    `serves_most` means that nobody else can be given something that she values, unless an agent
    loses all of hers or falls below the ratio. `tied` is as in `Evenest`.
    """

    search: RatioSearch
    allocation: Allocation
    pareto_optimal: bool
    serves_most: bool
    leximin: bool
    tied: bool | None


def finished(search: RatioSearch, cap: Value | None, lot: Random, effort: Effort) -> Fairest:
    """Go on from the verdict to the best ratio up to the cap, and an even allocation without waste.

    The steps of `effort` bound only the work on evenness.

    >>> from ordinal_mms.spec.entitlements import Terms
    >>> from ordinal_mms.verification.allocations.best.ratio import decided
    >>> search = decided([(8, 5, 1), (11, 7, 1)], Terms(1, 2), 1, Deadline())
    >>> found = finished(search, 1, Random(0), Effort(Deadline()))
    >>> found.allocation, found.pareto_optimal, found.leximin
    (((1, 2), (0,)), True, True)
    """
    deadline = effort.deadline
    shares = search.shares
    if effort.steps and not shares.exact:
        shares.sharpen(Effort(deadline.portion(4), _PART_FOR_SHARES * min(effort.steps, _MOST)))
    if cap is None and effort.steps:
        _head_start(search, lot, deadline.portion(4))
    search.maximise(cap, deadline.portion(MOST_OF_THE_TIME))
    attained = search.lower if shares.counted else 0
    is_best = not shares.counted or attained >= (
        search.upper if cap is None else min(cap, search.upper)
    )
    owed = search.demands(attained if cap is None else min(cap, attained))
    allocation, serves_most = something_for_more(owed, search.allocation, deadline.portion(2))
    even = Evenest(handed_out(shares.rows, allocation), proved=False, tied=None)
    if effort.steps and serves_most:
        ranking = Ranking(shares.rows, [int(bounds.upper) for bounds in shares.bounds])
        even = _evenest(ranking, owed, even, lot, Effort(deadline.portion(2), effort.steps))
    demands = [
        Demand(v, max(need, int(any(v[g] for g in bundle))))
        for (v, need), bundle in zip(owed, even.allocation, strict=True)
    ]
    # A Pareto improvement would be more even.
    allocation, pareto_optimal = even.allocation, True
    if not even.proved:
        allocation, pareto_optimal = _without_waste(demands, even.allocation, effort)
    failures = check_allocation(shares.rows, allocation, [need for _, need in demands])
    if failures:
        raise RuntimeError(f"the allocation failed its independent check: {failures[0]}")
    search.allocation = allocation
    # A higher ratio could change who must be served, unless all who want something are owed some.
    all_are_owed = all(need or not any(v) for v, need in owed)
    leximin = even.proved and shares.exact and (is_best or all_are_owed)
    return Fairest(search, allocation, pareto_optimal, serves_most, leximin, even.tied)


def _head_start(search: RatioSearch, lot: Random, deadline: Deadline) -> None:
    """Raise the ratio by a brief search for evenness, which is often quicker than bisection."""
    from ordinal_mms.verification.allocations.best.leximin.search import LeximinSearch

    shares = search.shares
    if shares.counted and search.lower:
        ranking = Ranking(shares.rows, [int(bounds.upper) for bounds in shares.bounds])
        start = [need for _, need in search.demands(search.lower)], search.allocation
        found = LeximinSearch(ranking, search.allocation, lot).run(
            [start], Effort(deadline, _FIRST_SEARCH)
        )
        search.offer(found.allocation)


def _evenest(
    ranking: Ranking, owed: Sequence[Demand], even: Evenest, lot: Random, effort: Effort
) -> Evenest:
    """The most even allocation that gives all what they are owed, and serves as many as can be.

    Each search rations its steps among the levels, so a large effort is spent in rounds.
    """
    from ordinal_mms.verification.allocations.best.leximin.search import LeximinSearch

    steps = _FIRST_SEARCH
    while effort.left and not even.proved and not effort.deadline.expired():
        with effort.turn(steps) as turn:
            starts = servings(owed, even.allocation, ranking.kinds(), turn)
            even = LeximinSearch(ranking, even.allocation, lot).run(starts, turn)
            turn.spent = max(turn.spent, int(turn.steps) + 1)
        steps *= _GROWTH
    return even


def _without_waste(
    demands: Sequence[Demand], even: Allocation, effort: Effort
) -> tuple[Allocation, bool]:
    """A Pareto-optimal allocation, as near the even one as can be proved, or else the even one.

    The flag says which.
    """
    rows = [v for v, _ in demands]
    deadline = effort.deadline
    even, _ = improved(rows, even, deadline.portion(4))
    steps = _PART_FOR_A_TRY * min(effort.steps, _MOST)
    for part in _PARTS_KEPT if steps else ():
        kept = [
            Demand(v, need + math.floor(part * (value(v, bundle) - need)))
            for (v, need), bundle in zip(demands, even, strict=True)
        ]
        allocation, proved = _pareto_optimal(kept, even, Effort(deadline.portion(4), steps))
        if proved:
            return allocation, True
        if part == 1:
            even = allocation
    allocation, proved = _pareto_optimal(demands, even, Effort(deadline))
    return (allocation if proved or not steps else even), proved


def _pareto_optimal(
    demands: Sequence[Demand], allocation: Allocation, effort: Effort
) -> tuple[Allocation, bool]:
    """A Pareto-optimal allocation that meets the demands, or else the best so far."""
    rows = [v for v, _ in demands]
    proved = False
    with suppress(OutOfTime, Exhausted):
        for better in towards_pareto_optimal(demands, allocation, effort):
            allocation = better
        proved = True
    # Goods that are worthless to their holders are dealt again, to the smallest bundles if need be.
    valued = tuple(tuple(g for g in b if v[g]) for v, b in zip(rows, allocation, strict=True))
    return handed_out(rows, valued), proved
