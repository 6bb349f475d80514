"""When a window holds too many bundles to list, find the cheapest ones without listing the rest.

A bundle is a pair: a subset of the lesser goods, and one from a stretch of subsets of the better
goods. A stretch is halved only while one of its bundles may be cheap enough.
"""

import numpy as np

from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.verification.shares.limits import Limits
from ordinal_mms.verification.shares.pool import Array, Pool, Stretches, least_few
from ordinal_mms.verification.shares.prices import NEVER, NEW_BUNDLES, Prices

_BATCH = 2**14


class Pairs:
    """`lowest` is the lowest penalty of any bundle in the stretches, or None if there is none."""

    def __init__(
        self, stretches: Stretches, limits: Limits, prices: Prices, effort: Effort
    ) -> None:
        effort.spend(100 + (len(stretches.better) + len(stretches.lesser)) // 40)
        self._stretches = stretches
        self._limits = limits
        self._weights = prices.of_limits
        self._dearest = _tournament(stretches.better.totals(prices.of_goods))
        self._lesser_prices = stretches.lesser.totals(prices.of_goods)
        self._cheapest, penalties = self._search(NEW_BUNDLES, NEVER, effort)
        self.lowest = int(penalties.min()) if len(penalties) else None

    def cheapest(self, count: int, effort: Effort) -> Pool:
        """The bundles with the lowest penalties."""
        return self._cheapest if count == NEW_BUNDLES else self._search(count, NEVER, effort)[0]

    def all_up_to(self, ceiling: int, limit: int, effort: Effort) -> Pool | None:
        """Every bundle whose penalty is at most `ceiling`, or None if there are over `limit`."""
        pool, _ = self._search(limit + 1, min(ceiling, NEVER), effort, any_will_do=True)
        return pool if len(pool) <= limit else None

    def _search(
        self, count: int, ceiling: int, effort: Effort, any_will_do: bool = False
    ) -> tuple[Pool, Array]:
        """The `count` cheapest bundles within `ceiling`, and their penalties."""
        stretches = self._stretches
        found = np.zeros((3, 0), np.int64)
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
            if len(new := np.flatnonzero(cheap & alone)):
                found = np.hstack([found, [j[new], starts[new], bounds[new]]])
                if found.shape[1] > count:
                    found = found[:, least_few(found[2], count)]
                    ceiling = int(found[2].max()) - 1
            if len(wide := np.flatnonzero(cheap & ~alone)):
                j = j[wide]
                starts = starts[wide]
                ends = ends[wide]
                middles = (starts + ends) // 2
                waiting.append(np.hstack([[j, starts, middles], [j, middles, ends]]))
        return stretches.bundles(found[1], found[0]), found[2]

    def _bounds(self, j: Array, starts: Array, ends: Array) -> Array:
        """No bundle of a stretch has a lower penalty, and the only one of a stretch has this.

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
    """The numbers fill the second half, and entry k is the greater of entries 2k and 2k + 1."""
    size = 1 << len(numbers).bit_length()
    tree = np.full(2 * size, -NEVER)
    tree[size : size + len(numbers)] = numbers
    while size > 1:
        tree[size // 2 : size] = np.maximum(
            tree[size : 2 * size : 2], tree[size + 1 : 2 * size : 2]
        )
        size //= 2
    return tree
