"""Improve an allocation until nobody can gain unless someone loses, and prove that.

Fix a positive rate for each agent. A good's price is the most that it is worth to anyone at those
rates, and an agent's toll for it is the price less its worth to her. An allocation that is better
for someone, and worse for nobody, pays less in tolls. So we ask the exact allocator for one.
"""

from collections.abc import Iterator, Sequence

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.exact.problem import DemandProblem, bundles_of
from ordinal_mms.verification.allocations.exact.rates import balancing_rates, prices_at
from ordinal_mms.verification.allocations.exact.solve import within_budget
from ordinal_mms.verification.allocations.improve import handed_out
from ordinal_mms.verification.shares.effort import Effort

# With this few goods, the exact search is quick from any allocation.
_MOST_GOODS_WITHOUT_A_FRESH_START = 20
# The local search of a fresh start gets steps by the size of the table, within these limits.
_LEAST_TRADING_STEPS = 10_000
_TRADING_STEPS_PER_VALUE = 30
_MOST_TRADING_STEPS = 200_000
# Finding rates, prices and tolls takes about this many steps for each value of the table.
_STEPS_PER_PRICED_VALUE = 10


def towards_pareto_optimal(
    demands: Sequence[Demand], allocation: Allocation, effort: Effort
) -> Iterator[Allocation]:
    """Allocations of all goods that meet the demands, as the given one does.

    Unless time or effort runs out, the last is Pareto-optimal, or if none, the given one.

    >>> from ordinal_mms.verification.runner.deadline import Deadline
    >>> demands = [Demand((1, 1, 3), 2), Demand((1, 1, 2), 2)]
    >>> list(towards_pareto_optimal(demands, ((0, 1), (2,)), Effort(Deadline())))
    [((2,), (0, 1))]
    """
    rows = [values for values, _ in demands]
    if len(rows[0]) > _MOST_GOODS_WITHOUT_A_FRESH_START and _active(demands):
        allocation, is_optimal = _fresh_start(demands, allocation, effort)
        yield allocation
        if is_optimal:
            return
    while True:
        held = [
            Demand(v, int(value(v, bundle))) for v, bundle in zip(rows, allocation, strict=True)
        ]
        active = _active(held)
        if not active:
            return
        effort.spend(_STEPS_PER_PRICED_VALUE * len(rows) * len(rows[0]))
        market = _Market(held, balancing_rates(active, effort.deadline))
        better = market.cheaper(allocation, effort)
        if better is None:
            return
        allocation = better
        yield allocation


def _active(demands: Sequence[Demand]) -> list[Demand]:
    """The demands of the agents who need something."""
    return [wanted for wanted in demands if wanted.need]


def auctioned(demands: Sequence[Demand], rates: Sequence[int], effort: Effort) -> Allocation | None:
    """A Pareto-optimal allocation that meets the demands, if an auction from these rates has one.

    There is a rate for each agent who needs something.
    """
    from ordinal_mms.verification.allocations.best.auction import auction

    sold = auction(_active(demands), rates, effort)
    if sold is None:
        return None
    bundles, raised_rates = sold
    allocation = _for_all(demands, bundles)
    effort.spend(len(demands) * len(demands[0].values) // 2)
    return allocation if _Market(demands, raised_rates).budget(allocation) < 0 else None


def _for_all(demands: Sequence[Demand], found: Allocation) -> Allocation:
    """An allocation of all goods to all agents, from bundles for those who need something."""
    bundles = iter(found)
    rows = [v for v, _ in demands]
    return handed_out(rows, tuple(next(bundles) if need else () for _, need in demands))


def _fresh_start(
    demands: Sequence[Demand], allocation: Allocation, effort: Effort
) -> tuple[Allocation, bool]:
    """An allocation that pays little, since that shortens the proof, and whether it needs none."""
    from ordinal_mms.verification.allocations.best.auction import auction
    from ordinal_mms.verification.allocations.exact.trading import Trading

    active = _active(demands)
    size = len(active) * len(demands[0].values)
    effort.spend(_STEPS_PER_PRICED_VALUE * size)
    rates = balancing_rates(active, effort.deadline)
    market = _Market(demands, rates)
    if market.budget(allocation) < 0:
        return allocation, True
    sold = auction(active, rates, effort)
    if sold:
        bundles, raised_rates = sold
        allocation = _for_all(demands, bundles)
        market = _Market(demands, raised_rates)
    else:
        steps = _LEAST_TRADING_STEPS + _TRADING_STEPS_PER_VALUE * size
        with effort.turn(min(steps, _MOST_TRADING_STEPS, effort.left / 2)) as turn:
            traded = Trading(DemandProblem(active), rates).thriftiest(turn)
            if traded:
                allocation = min(allocation, _for_all(demands, traded), key=market.budget)
    return allocation, market.budget(allocation) < 0


class _Market:
    """The prices and tolls at given rates.

    `rates` are for the agents who need something. The others get rates that outbid nobody.
    """

    def __init__(self, demands: Sequence[Demand], rates: Sequence[int]) -> None:
        self._demands = demands
        given = iter(rates)
        prices = prices_at(rates, _active(demands))
        self._rates = [
            next(given)
            if need
            else min((p // x for p, x in zip(prices, v, strict=True) if x), default=0) or 1
            for v, need in demands
        ]
        self._prices = prices_at(self._rates, demands)

    def _toll(self, i: int, g: int) -> int:
        return self._prices[g] - self._rates[i] * self._demands[i].values[g]

    def budget(self, allocation: Allocation) -> int:
        """The most that an improvement can pay: it gives someone at least one more unit."""
        paid = sum(self._toll(i, g) for i, bundle in enumerate(allocation) for g in bundle)
        pairs = zip(self._rates, self._demands, strict=True)
        return paid - min(rate for rate, (v, _) in pairs if any(v))

    def cheaper(self, allocation: Allocation, effort: Effort) -> Allocation | None:
        """An allocation that meets the demands within the budget, or None if there is none."""
        budget = self.budget(allocation)
        if budget < 0:
            return None
        agents = range(len(allocation))
        goods = range(len(self._prices))
        # A good goes to its highest bidder, unless the budget lets another agent contest it.
        owners = []
        contested = []
        for g in goods:
            effort.deadline.check()
            tolls = [self._toll(i, g) for i in agents]
            owners.append(tolls.index(0))
            if self._prices[g] and sum(toll <= budget for toll in tolls) > 1:
                contested.append(g)
        lacks = [need for _, need in self._demands]
        for g in set(goods).difference(contested):
            lacks[owners[g]] -= self._demands[owners[g]].values[g]
        short = [i for i in agents if lacks[i] > 0]
        if short:
            problem = DemandProblem(
                [
                    Demand(tuple(self._demands[i].values[g] for g in contested), lacks[i])
                    for i in short
                ],
                [tuple(self._toll(i, g) for g in contested) for i in short],
                budget,
            )
            found = within_budget(problem, effort)
            if found is None:
                return None
            for i, bundle in zip(short, found, strict=True):
                for k in bundle:
                    owners[contested[k]] = i
        return bundles_of(owners, len(allocation))
