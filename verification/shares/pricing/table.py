"""A pricing oracle for small values: the dynamic program of the knapsack problem."""

import numpy as np

from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.verification.shares.pricing.limits import SideLimits
from ordinal_mms.verification.shares.pricing.master import NEVER, Prices
from ordinal_mms.verification.shares.pricing.pool import Array, Pool, least_few
from ordinal_mms.verification.shares.pricing.remainder import Remainder

# A table of this many machine words takes 64 MB.
_MOST_CELLS = 8_000_000


def fits_a_table(remainder: Remainder) -> bool:
    """Are the loads small enough for a column each?"""
    return len(remainder.left) * remainder.window()[1] <= _MOST_CELLS


class KnapsackTable:
    """The oracle at given prices. `lowest` is the least reduced cost, or None with no bundle.

    Row i, column s has the lowest cost to come for a bundle worth s, from the i-th good on. Goods
    come best first, so a bundle stays lean if it grows only while worth at most `poorest`.
    """

    def __init__(
        self, remainder: Remainder, poorest: int, limits: SideLimits, prices: Prices, effort: Effort
    ) -> None:
        """Fill the table, from the last good back."""
        least, most = remainder.window()
        effort.spend(len(remainder.left) * (4 + most // 700))
        self._remainder = remainder
        self._prices = prices
        self._growing = [
            max(0, min(poorest, most - remainder.values[g]) + 1) for g in remainder.left
        ]
        self._rows = np.full((len(remainder.left) + 1, most + 1), NEVER)
        loads = np.arange(max(1, least), most + 1)
        loads = loads[limits.allow(loads)]
        self._rows[-1, loads] = prices.of_limits @ limits.uses(loads)
        for i, g in reversed(list(enumerate(remainder.left))):
            row = self._rows[i]
            later = self._rows[i + 1]
            end = self._growing[i]
            worth = remainder.values[g]
            row[:] = later
            np.minimum(later[:end], later[worth : worth + end] - prices.of_goods[g], out=row[:end])
        lowest = int(self._rows[0, 0])
        self.lowest = lowest if lowest < NEVER // 2 else None

    def cheapest(self, count: int, effort: Effort) -> Pool:
        """The bundles with the lowest costs."""
        pool, paid = self._start()
        for i in range(len(self._remainder.left)):
            pool, paid, at_best = self._with_or_without(i, pool, paid, effort)
            kept = np.flatnonzero(at_best < NEVER // 2)
            if len(kept) > count:
                kept = kept[least_few(at_best[kept], count)]
            pool = pool.only(kept)
            paid = paid[kept]
        return pool

    def all_up_to(self, ceiling: int, limit: int, effort: Effort) -> Pool | None:
        """Every bundle whose cost is at most `ceiling`, or None if there are over `limit`."""
        pool, paid = self._start()
        for i in range(len(self._remainder.left)):
            pool, paid, at_best = self._with_or_without(i, pool, paid, effort)
            kept = np.flatnonzero(at_best <= min(ceiling, NEVER // 2))
            if len(kept) > limit:
                return None
            pool = pool.only(kept)
            paid = paid[kept]
        return pool

    def _start(self) -> tuple[Pool, Array]:
        """The empty bundle, which has paid nothing."""
        return Pool.of_nothing(len(self._remainder.values), np.int64), np.zeros(1, np.int64)

    def _with_or_without(
        self, i: int, pool: Pool, paid: Array, effort: Effort
    ) -> tuple[Pool, Array, Array]:
        """Unfinished bundles after the i-th good, with costs so far and at best."""
        effort.spend(25 + len(pool) // 40)
        g = self._remainder.left[i]
        grow = np.flatnonzero(pool.loads < self._growing[i])
        pool = Pool.joined([pool, pool.only(grow).with_good(g, self._remainder.values[g])])
        paid = np.concatenate([paid, paid[grow] - self._prices.of_goods[g]])
        return pool, paid, paid + self._rows[i + 1, pool.loads]
