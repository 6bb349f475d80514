"""What follows the verdict: the best ratio, something for everyone, no waste, and evenness."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.types import Allocation, Value
from ordinal_mms.verification.allocations.best.leximin.ranking import Evenest, Ranking
from ordinal_mms.verification.allocations.best.ratio import MOST_OF_THE_TIME, RatioSearch
from ordinal_mms.verification.allocations.best.something import (
    servings,
    something_for_more,
)
from ordinal_mms.verification.allocations.best.wasteless import without_waste
from ordinal_mms.verification.allocations.improve import handed_out
from ordinal_mms.verification.shares.effort import Effort

# The steps of one search for evenness. With more to spend, each further search is longer.
_FIRST_SEARCH = 1_000_000
_GROWTH = 4
# Beside the steps of those searches, the shares and the proof of Pareto-optimality get these parts
# of them, as far as the last number.
_PART_FOR_SHARES = 0.4
_PART_FOR_PARETO = 0.6
_MOST_STEPS_BESIDE = 20_000_000
# With fewer steps than this for each value of the table, a search could not even start.
_LEAST_STEPS_PER_VALUE = 10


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

    >>> from ordinal_mms.verification.runner.deadline import Deadline
    >>> from ordinal_mms.spec.entitlements import Terms
    >>> from ordinal_mms.verification.allocations.best.ratio import decided
    >>> search = decided([(8, 5, 1), (11, 7, 1)], Terms(1, 2), 1, Deadline())
    >>> found = finished(search, 1, Random(0), Effort(Deadline()))
    >>> found.allocation, found.pareto_optimal, found.leximin
    (((1, 2), (0,)), True, True)
    """
    deadline = effort.deadline
    shares = search.shares
    size = len(shares.rows) * len(shares.rows[0])
    steps = effort.steps if effort.steps >= _LEAST_STEPS_PER_VALUE * size else 0
    beside = min(steps, _MOST_STEPS_BESIDE)
    if steps and not shares.exact:
        shares.sharpen(Effort(deadline.portion(4), _PART_FOR_SHARES * beside))
    if steps and cap is None:
        _head_start(search, lot, Effort(deadline.portion(4), min(steps, _FIRST_SEARCH)))
    search.maximise(cap, deadline.portion(MOST_OF_THE_TIME))
    attained, is_best = _attained(search, cap)
    owed = search.demands(attained)
    allocation, serves_most = something_for_more(owed, search.allocation, deadline.portion(2))
    ranking = _ranking(search)
    even = Evenest(handed_out(shares.rows, allocation), proved=False, tied=None)
    if steps and serves_most:
        even = _evenest(ranking, owed, even, lot, Effort(deadline.portion(2), steps))
    demands = [
        Demand(v, max(need, int(any(v[g] for g in bundle))))
        for (v, need), bundle in zip(owed, even.allocation, strict=True)
    ]
    if even.proved:
        # A Pareto improvement would be more even.
        allocation, pareto_optimal = even.allocation, True
    else:
        tries = Effort(deadline, _PART_FOR_PARETO * beside)
        allocation, pareto_optimal = without_waste(ranking, demands, even.allocation, tries)
    failures = check_allocation(shares.rows, allocation, [need for _, need in demands])
    if failures:
        raise RuntimeError(f"the allocation failed its independent check: {failures[0]}")
    search.allocation = allocation
    # A higher ratio could change who must be served, unless all who want something are owed some.
    all_are_owed = all(need or not any(v) for v, need in owed)
    leximin = even.proved and shares.exact and (is_best or all_are_owed)
    return Fairest(search, allocation, pareto_optimal, serves_most, leximin, even.tied)


def _attained(search: RatioSearch, cap: Value | None) -> tuple[Value, bool]:
    """The ratio that everyone is owed, and whether it is proved that no more can be asked."""
    if not search.shares.counted:
        return 0, True
    most = search.upper if cap is None else min(cap, search.upper)
    return min(search.lower, most), search.lower >= most


def _ranking(search: RatioSearch) -> Ranking:
    """A share that is only bounded counts as the most that it can be."""
    return Ranking(search.shares.rows, [int(bounds.upper) for bounds in search.shares.bounds])


def _head_start(search: RatioSearch, lot: Random, effort: Effort) -> None:
    """Raise the ratio by a brief search for evenness, which is often quicker than bisection."""
    from ordinal_mms.verification.allocations.best.leximin.search import LeximinSearch

    if search.shares.counted and search.lower:
        needs = [need for _, need in search.demands(search.lower)]
        brief = LeximinSearch(_ranking(search), search.allocation, lot)
        search.offer(brief.run([(needs, search.allocation)], effort).allocation)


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
            # A search that ended early would do the same again, so its whole turn is charged.
            turn.spent = max(turn.spent, math.ceil(turn.steps))
        steps *= _GROWTH
    return even
