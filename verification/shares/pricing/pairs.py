"""A pricing oracle for large values: branch and bound over the pairs of two halves.

It finds the cheapest bundles of a window that holds too many to list. A bundle is a pair: a subset
of the lesser goods, and one from a stretch of subsets of the better goods. A stretch is halved only
while one of its bundles may be cheap enough.
"""

import numpy as np

from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.verification.shares.pricing.halves import Stretches
from ordinal_mms.verification.shares.pricing.limits import SideLimits
from ordinal_mms.verification.shares.pricing.master import NEVER, NEW_BUNDLES, Prices
from ordinal_mms.verification.shares.pricing.pool import Array, Pool, least_few

# Stretches are bounded this many at a time: enough for numpy, and few enough to tighten the ceiling
# early.
_BATCH = 2**14


class Pairs:
    """The oracle at given prices. `lowest` is the least reduced cost, or None with no bundle."""

    def __init__(
        self, stretches: Stretches, limits: SideLimits, prices: Prices, effort: Effort
    ) -> None:
        effort.spend(100 + (len(stretches.better) + len(stretches.lesser)) // 40)
        self._stretches = stretches
        self._limits = limits
        self._weights = prices.of_limits
        self._dearest = _tournament(stretches.better.totals(prices.of_goods))
        self._lesser_prices = stretches.lesser.totals(prices.of_goods)
        self._cheapest, costs = self._search(NEW_BUNDLES, NEVER, effort)
        self.lowest = int(costs.min()) if len(costs) else None

    def cheapest(self, count: int, effort: Effort) -> Pool:
        """The bundles with the lowest costs."""
        return self._cheapest if count == NEW_BUNDLES else self._search(count, NEVER, effort)[0]

    def all_up_to(self, ceiling: int, limit: int, effort: Effort) -> Pool | None:
        """Every bundle whose cost is at most `ceiling`, or None if there are over `limit`."""
        pool, _ = self._search(limit + 1, min(ceiling, NEVER), effort, any_will_do=True)
        return pool if len(pool) <= limit else None

    def _search(
        self, count: int, ceiling: int, effort: Effort, any_will_do: bool = False
    ) -> tuple[Pool, Array]:
        """The `count` cheapest bundles within `ceiling`, and their costs."""
        stretches = self._stretches
        # Each column is a bundle: its lesser subset, its better subset and its cost.
        found = np.zeros((3, 0), np.int64)
        # Each column is a stretch: its lesser subset, its start and its end.
        waiting = [np.array([np.arange(len(stretches.lesser)), stretches.starts, stretches.ends])]
        while waiting and not (any_will_do and found.shape[1] == count):
            batch = waiting.pop()
            if batch.shape[1] > _BATCH:
                waiting.append(batch[:, _BATCH:])
            j, starts, ends = batch[:, :_BATCH]
            effort.spend(50 + stretches.slowness * len(j) // 20)
            bounds = self._bounds(j, starts, ends)
            cheap = bounds <= ceiling
            alone = ends - starts == 1
            new = np.flatnonzero(cheap & alone)
            if len(new):
                found = np.hstack([found, [j[new], starts[new], bounds[new]]])
                if found.shape[1] > count:
                    found = found[:, least_few(found[2], count)]
                    ceiling = int(found[2].max()) - 1
            wide = np.flatnonzero(cheap & ~alone)
            if len(wide):
                j = j[wide]
                starts = starts[wide]
                ends = ends[wide]
                middles = (starts + ends) // 2
                waiting.append(np.hstack([[j, starts, middles], [j, middles, ends]]))
        return stretches.bundles(found[1], found[0]), found[2]

    def _bounds(self, j: Array, starts: Array, ends: Array) -> Array:
        """A lower bound on the reduced costs in each stretch, exact for a stretch of one bundle.

        Every use of a limit grows with the distance from `low`. A stretch lies within two
        neighbouring blocks of the tournament, if the blocks are at least as long as it is.
        """
        loads = self._stretches.better.loads
        beside = self._stretches.lesser.loads[j]
        last = ends - 1
        nearest = np.minimum(
            np.maximum(loads[starts] + beside, self._limits.low), loads[last] + beside
        )
        leaves = len(self._dearest) // 2
        rounds = np.frexp(last - starts)[1]
        dearest = np.maximum(
            self._dearest[(leaves + starts) >> rounds], self._dearest[(leaves + last) >> rounds]
        )
        uses = self._limits.uses(nearest)
        charged = sum(weight * use for weight, use in zip(self._weights, uses, strict=True))
        bounds: Array = charged - dearest - self._lesser_prices[j]
        return bounds


def _tournament(numbers: Array) -> Array:
    """A tree of maxima: the numbers fill the second half, and entry k is over 2k and 2k + 1."""
    size = 1 << len(numbers).bit_length()
    tree = np.full(2 * size, -NEVER)
    tree[size : size + len(numbers)] = numbers
    while size > 1:
        tree[size // 2 : size] = np.maximum(
            tree[size : 2 * size : 2], tree[size + 1 : 2 * size : 2]
        )
        size //= 2
    return tree
