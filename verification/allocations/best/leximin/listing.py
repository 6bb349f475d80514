"""List every bundle that an agent could have in an allocation that meets given demands.

As in `pareto`, each agent has an exchange rate, and a good's price is the most that it is worth to
anyone. The prices add up to what the agents are due, and a *budget* besides. Every allocation
spends exactly that budget, on *tolls* for goods that miss their highest bidder and on what agents
get beyond their due. Near the best ratio the budget is small, and few bundles fit within it.

Rated values are rounded up, so no bundle is missed. Whoever uses one checks its true value.
"""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.verification.allocations.best.leximin.packing import Packing
from ordinal_mms.verification.allocations.exact.knapsack import Array
from ordinal_mms.verification.shares.effort import Effort, TooLarge

# The largest due. With it, sums over millions of goods still fit in a machine word.
_FINE = 2**36
# With more pairs of subsets to try than this, it pays to split the question instead.
_MOST_PAIRS = 30_000
# numpy handles about this many entries in a step, and needs some steps to start.
_ENTRIES_PER_STEP = 25
_STEPS_PER_LOT = 12


class Bundles(NamedTuple):
    """Bundles of contested goods, cheapest first, and how much of the budget each one spends."""

    bits: Array
    costs: Array


class _Subsets(NamedTuple):
    """Subsets of some goods, with their rated values and the tolls of taking just these.

    `forced` adds the least tolls that others must pay for the goods that she leaves.
    """

    bits: Array
    worths: Array
    tolls: Array
    forced: Array


class BudgetPrices:
    """The prices and the budget for demands in which no value is above its positive need.

    `worths` say roughly what each agent's whole need is worth. Any will do, but poor ones make the
    budget large. The agents in `pinned` may have no more than they need.
    """

    def __init__(
        self, demands: Sequence[Demand], worths: Sequence[float], pinned: Collection[int]
    ) -> None:
        self.pinned = pinned
        self.dues = [max(1, int(_FINE * worth / max(worths))) for worth in worths]
        pairs = zip(demands, self.dues, strict=True)
        rated = [[-(-x * due // need) for x in values] for (values, need), due in pairs]
        self.rated = np.array(rated, np.int64)
        self.prices = self.rated.max(axis=0)
        self.budget = int(self.prices.sum()) - sum(self.dues)


class BundleListing:
    """The goods that several agents could have within the budget, and each agent's bundles of them.

    Such contested goods come in `lots` of equal ones. Each other good has its agent in `owners`,
    or −1 if nobody values it. Goods are equal only if they have the same entry in `sorts`.
    """

    def __init__(self, prices: BudgetPrices, sorts: Sequence[int]) -> None:
        """Give away the goods that only their highest bidder can afford."""
        self.budget = prices.budget
        self._pinned = prices.pinned
        tolls = prices.prices - prices.rated
        allowed = (prices.rated > 0) & (tolls <= self.budget)
        takers = allowed.sum(axis=0)
        lots: dict[int, list[int]] = {}
        for g in np.flatnonzero(takers > 1).tolist():
            lots.setdefault(sorts[g], []).append(g)
        self.lots = list(lots.values())
        self.owners = np.where(takers == 1, allowed.argmax(axis=0), -1)
        self._lacks = prices.dues - (prices.rated * allowed)[:, takers == 1].sum(axis=1)
        firsts = [lot[0] for lot in self.lots]
        self._prices = prices.prices[firsts]
        self._rated = prices.rated[:, firsts]
        self.tolls = np.where(allowed, tolls, self.budget + 1)[:, firsts]

    @cached_property
    def packing(self) -> Packing:
        return Packing(self.lots)

    def most_disputed(self) -> int:
        """The good to split on: a costly one, with a close second bid, and with few equals."""
        second = np.partition(self.tolls, 1, axis=0)[1]
        closeness = np.sqrt(1 - second / (self.budget + 1))
        scores = self._prices * closeness / list(map(len, self.lots))
        return self.lots[int(scores.argmax())][0]

    def bundles(self, i: int, effort: Effort) -> Bundles:
        """Her bundles. The subsets of each half of her goods are listed, and then paired."""
        lots = np.flatnonzero(self.tolls[i] <= self.budget)
        left = np.delete(self.tolls, i, axis=0).min(axis=0, initial=self.budget + 1)
        # The goods that rule out most subsets come first, which keeps the lists short.
        lots = lots[np.argsort(-(self.tolls[i] + left)[lots], kind="stable")]
        # If she is pinned, only the rounding of her goods can be beyond her due.
        spare = min(self.budget, len(self.owners)) if i in self._pinned else self.budget
        lack = int(self._lacks[i])
        first = self._subsets(i, lots[::2], left, lack + spare, effort)
        second = self._subsets(i, lots[1::2], left, lack + spare, effort)
        order = np.argsort(second.worths)
        worths = second.worths[order]
        missing = lack - first.worths
        room = np.minimum(spare, self.budget - first.forced)
        starts = np.searchsorted(worths, missing)
        ends = np.searchsorted(worths, missing + room, side="right")
        a, places = _ranges(starts, ends, effort)
        b = order[places]
        beyond = worths[places] - missing[a]
        fits = np.flatnonzero(first.forced[a] + second.forced[b] + beyond <= self.budget)
        a = a[fits]
        b = b[fits]
        costs = first.tolls[a] + second.tolls[b] + beyond[fits]
        effort.spend(60 + len(costs) // 20)
        cheapest_first = np.argsort(costs)
        return Bundles((first.bits[a] + second.bits[b])[cheapest_first], costs[cheapest_first])

    def _subsets(self, i: int, lots: Array, left: Array, most: int, effort: Effort) -> _Subsets:
        """The subsets within the budget that are worth at most `most` to her.

        `left` has the least toll that another agent pays for a good of each lot.
        """
        table = np.zeros((4, 1), np.int64)
        for k in lots.tolist():
            size = len(self.lots[k])
            if size * table.shape[1] > _MOST_PAIRS:
                raise TooLarge
            effort.spend(_STEPS_PER_LOT + (1 + size) * table.shape[1] // _ENTRIES_PER_STEP)
            toll = self.tolls[i, k]
            one_more = np.array([self.packing.units[k], self._rated[i, k], toll, toll - left[k]])
            table[3] += size * left[k]
            taken = one_more[:, None] * np.arange(size + 1)
            table = (taken[:, :, None] + table[:, None, :]).reshape(4, -1)
            table = table.compress((table[3] <= self.budget) & (table[1] <= most), axis=1)
        return _Subsets(*table)


def _ranges(starts: Array, ends: Array, effort: Effort) -> tuple[Array, Array]:
    """Each k beside each number from `starts[k]` up to `ends[k]`.

    >>> from ordinal_mms.verification.runner.deadline import Deadline
    >>> [x.tolist() for x in _ranges(np.array([5, 0]), np.array([7, 1]), Effort(Deadline()))]
    [[0, 0, 1], [5, 6, 0]]
    """
    counts = ends - starts
    total = int(counts.sum())
    if total > _MOST_PAIRS:
        raise TooLarge
    effort.spend(total // _ENTRIES_PER_STEP)
    which = np.repeat(np.arange(len(counts)), counts)
    return which, np.arange(total) + (ends - counts.cumsum())[which]
