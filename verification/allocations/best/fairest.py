"""What follows the verdict: the best ratio, then something for everyone, then Pareto-optimality."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.types import Allocation, Value
from ordinal_mms.verification.allocations.best.pareto import towards_pareto_optimal
from ordinal_mms.verification.allocations.best.ratio import MOST_OF_THE_TIME, RatioSearch
from ordinal_mms.verification.allocations.best.something import something_for_more
from ordinal_mms.verification.allocations.improve import handed_out, improved
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.effort import TooLarge


@dataclass(frozen=True)
class Fairest:
    """The flags say what was proved in time.

    `serves_most` means that nobody else can be given something that she values, unless an agent
    loses all of hers or falls below the ratio.
    """

    search: RatioSearch
    allocation: Allocation
    pareto_optimal: bool
    serves_most: bool


def finished(search: RatioSearch, cap: Value | None, deadline: Deadline) -> Fairest:
    """Go on from the verdict to the best ratio up to the cap, and an allocation without waste.

    >>> from ordinal_mms.verification.allocations.best.ratio import decided
    >>> found = finished(decided([(1, 1), (1, 0)], 1, 2, 1, Deadline()), 1, Deadline())
    >>> found.allocation, found.pareto_optimal
    (((1,), (0,)), True)
    """
    search.maximise(cap, deadline.portion(MOST_OF_THE_TIME))
    attained = search.lower if search.shares.counted else 0
    demands = search.demands(attained if cap is None else min(cap, attained))
    allocation, serves_most = something_for_more(demands, search.allocation, deadline.portion(2))
    demands = [
        Demand(v, max(need, int(any(v[g] for g in bundle))))
        for (v, need), bundle in zip(demands, allocation, strict=True)
    ]
    allocation, pareto_optimal = _without_waste(demands, allocation, deadline)
    failures = check_allocation(search.shares.rows, allocation, [need for _, need in demands])
    if failures:
        raise RuntimeError(f"the allocation failed its independent check: {failures[0]}")
    search.allocation = allocation
    return Fairest(search, allocation, pareto_optimal, serves_most)


def _without_waste(
    demands: Sequence[Demand], allocation: Allocation, deadline: Deadline
) -> tuple[Allocation, bool]:
    """A Pareto-optimal allocation, or else the best so far. The flag says which."""
    rows = [v for v, _ in demands]
    proved = False
    allocation, _ = improved(rows, allocation, deadline.portion(4))
    with suppress(OutOfTime, TooLarge):
        for better in towards_pareto_optimal(demands, allocation, deadline):
            allocation = better
        proved = True
    # Goods that are worthless to their holders are dealt again, to the smallest bundles if need be.
    valued = tuple(tuple(g for g in b if v[g]) for v, b in zip(rows, allocation, strict=True))
    return handed_out(rows, valued), proved
