"""An allocation that is proved Pareto-optimal, where the search for evenness proved nothing.

That promise comes before evenness. The more even an allocation of a large table is, the harder it
is to prove. So several are tried, and the most even one with a proof wins.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.best.leximin.ranking import Ranking
from ordinal_mms.verification.allocations.best.pareto import auctioned, towards_pareto_optimal
from ordinal_mms.verification.allocations.exact.rates import balancing_rates, prices_at
from ordinal_mms.verification.allocations.improve import handed_out, improved
from ordinal_mms.verification.runner.deadline import OutOfTime
from ordinal_mms.verification.shares.effort import Effort, Exhausted

# The parts of the effort for the auctions, and for a proof of the even allocation itself.
_PART_FOR_AUCTIONS = 0.4
_PART_FOR_THE_EVEN_ONE = 0.2
# Auctions at this many levels bring the least ratio within 1% of what they can reach.
_HALVINGS = 7


def without_waste(
    ranking: Ranking, demands: Sequence[Demand], even: Allocation, effort: Effort
) -> tuple[Allocation, bool]:
    """A Pareto-optimal allocation that meets the demands, and True. Or else the best so far.

    The steps bound only the tries that keep evenness. The last resort has all the time.
    """
    deadline = effort.deadline
    even, _ = improved(ranking.rows, even, deadline.portion(4))
    proved: list[Allocation] = []
    if effort.steps:
        with suppress(OutOfTime, Exhausted):
            tries = _tries(ranking, demands, even, Effort(deadline.portion(2), effort.steps))
            # What was proved before time or effort ran out stays in the list.
            proved.extend(tries)
    if proved:
        return _dealt(ranking, max(proved, key=ranking.profile)), True
    allocation, is_proved = _pareto_optimal(demands, even, Effort(deadline))
    if not is_proved and effort.steps:
        allocation = max(allocation, even, key=ranking.profile)
    return _dealt(ranking, allocation), is_proved


def _tries(
    ranking: Ranking, demands: Sequence[Demand], even: Allocation, effort: Effort
) -> Iterator[Allocation]:
    """Pareto-optimal allocations: from auctions, from the even one, and from halfway to that."""
    sold = None
    with effort.turn(_PART_FOR_AUCTIONS * effort.steps) as turn:
        for sold in _auctions(ranking, demands, turn):
            yield sold
    if sold is not None and ranking.profile(sold) >= ranking.profile(even):
        return
    held = [Demand(v, int(value(v, bundle))) for v, bundle in zip(ranking.rows, even, strict=True)]
    with effort.turn(_PART_FOR_THE_EVEN_ONE * effort.steps) as turn:
        allocation, is_proved = _pareto_optimal(held, even, turn)
        if is_proved:
            yield allocation
            return
    start = _least_level(ranking, demands) if sold is None else ranking.profile(sold)[0].level
    halfway = _raised(ranking, demands, (start + ranking.profile(even)[0].level) // 2)
    if all(wanted.need <= has.need for wanted, has in zip(halfway, held, strict=True)):
        allocation, is_proved = _pareto_optimal(halfway, even, effort)
        if is_proved:
            yield allocation


def _auctions(ranking: Ranking, demands: Sequence[Demand], effort: Effort) -> Iterator[Allocation]:
    """Auctions at ever better levels, by bisection up to the level for goods that can be cut."""
    owed = [wanted for wanted in _raised(ranking, demands, ranking.whole) if wanted.need]
    if not owed:
        return
    effort.spend(2 * len(owed) * len(ranking.rows[0]))
    rates = balancing_rates(owed, effort.deadline)
    due = sum(rate * need for rate, (_, need) in zip(rates, owed, strict=True))
    low = _least_level(ranking, demands)
    high = math.ceil(ranking.whole * Fraction(sum(prices_at(rates, owed)), due))
    for _ in range(_HALVINGS):
        middle = max(low, (low + high) // 2)
        sold = auctioned(_raised(ranking, demands, middle), rates, effort)
        if sold is None:
            high = middle
        else:
            low = middle
            yield sold


def _least_level(ranking: Ranking, demands: Sequence[Demand]) -> int:
    """The level that the demands already ask of the worst off."""
    return min(ranking.standing(i, need) for i, (_, need) in enumerate(demands)).level


def _raised(ranking: Ranking, demands: Sequence[Demand], level: int) -> list[Demand]:
    """The demands, with this level at least for each agent who is served and has a share."""
    return [
        Demand(v, max(need, ranking.need(i, level)) if need and not ranking.tiers[i] else need)
        for i, (v, need) in enumerate(demands)
    ]


def _pareto_optimal(
    demands: Sequence[Demand], allocation: Allocation, effort: Effort
) -> tuple[Allocation, bool]:
    """A Pareto-optimal allocation that meets the demands, or else the best so far."""
    with suppress(OutOfTime, Exhausted):
        for better in towards_pareto_optimal(demands, allocation, effort):
            allocation = better
        return allocation, True
    return allocation, False


def _dealt(ranking: Ranking, allocation: Allocation) -> Allocation:
    """Goods that are worthless to their holders are dealt again, if need be to small bundles."""
    pairs = zip(ranking.rows, allocation, strict=True)
    return handed_out(ranking.rows, tuple(tuple(g for g in b if v[g]) for v, b in pairs))
