"""Exact cover: choose disjoint bundles of a pool, always for the good with the fewest options.

This is Knuth's Algorithm X on bit sets. A set of bundles is one long integer, with bit i for the
bundle with the i-th lowest reduced cost.
"""

from bisect import bisect_left, bisect_right

import numpy as np

from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.verification.shares.failures import Failures
from ordinal_mms.verification.shares.pricing.pool import Array, Pool
from ordinal_mms.verification.shares.pricing.remainder import Found, Remainder

# Bundles are filtered by load at this many precomputed marks, and then tested one by one.
_LOAD_MARKS = 32


class ExactCover:
    """A depth-first search for bundles of a pool that hold each good once, within a budget.

    The bundles' reduced `costs` are ascending and not negative.
    """

    def __init__(
        self, goods: int, pool: Pool, costs: Array, failed: Failures, effort: Effort
    ) -> None:
        """Index the bundles by the goods that they hold."""
        self._failed = failed
        self._effort = effort
        self._loads = pool.loads.tolist()
        self._costs = costs.tolist()
        self._members = pool.members(goods)
        self._goods_of: dict[int, list[int]] = {}
        self._all = (1 << len(pool)) - 1
        self._holding = _as_sets(self._members.T)
        self._lacking = [self._all ^ holding for holding in self._holding]
        marks = np.sort(pool.loads)[:: -(len(pool) // _LOAD_MARKS + 1)][::-1]
        self._marks = marks.tolist()
        self._up_to = [*_as_sets(pool.loads <= marks[:, None]), self._all]
        self._above = [self._all, *(self._all ^ up_to for up_to in self._up_to)]

    def find(self, remainder: Remainder, budget: int) -> Found:
        """The bundles that finish the remainder, or None if there are none."""
        return self._extend(remainder, self._all, budget)

    def _extend(self, remainder: Remainder, usable: int, budget: int) -> Found:
        """Finish the remainder from the `usable` bundles, whose costs may total `budget`."""
        if remainder.bundles == 1:
            return [remainder.left]
        least, most = remainder.window()
        # Keep the bundles that the budget can pay for, and whose loads are near the window.
        usable &= (1 << bisect_right(self._costs, budget)) - 1
        usable &= self._up_to[bisect_left(self._marks, most)]
        usable &= self._above[bisect_left(self._marks, least)]
        self._effort.spend(15 + usable.bit_length() // 300)
        options = self._fewest_options(usable, remainder.left)
        if not options:
            return None
        key = remainder.key()
        if self._failed.rule_out(key, remainder.needs):
            return None
        while options:
            # Take out the lowest bit, which is the cheapest bundle.
            i = (options & -options).bit_length() - 1
            options &= options - 1
            if not least <= self._loads[i] <= most:
                continue
            if i not in self._goods_of:
                self._goods_of[i] = np.flatnonzero(self._members[i]).tolist()
            bundle = self._goods_of[i]
            disjoint = usable
            for g in bundle:
                disjoint &= self._lacking[g]
            rest = remainder.after(bundle, self._loads[i])
            found = self._extend(rest, disjoint, budget - self._costs[i]) if rest else None
            if found:
                return [bundle, *found]
        self._failed.add(key, remainder.needs)
        return None

    def _fewest_options(self, usable: int, left: list[int]) -> int:
        """The usable bundles that hold one good: the good of `left` that has the fewest."""
        best = 0
        fewest = len(self._loads) + 1
        for g in left:
            options = usable & self._holding[g]
            count = options.bit_count()
            if count < fewest:
                best = options
                fewest = count
                if count <= 1:
                    break
        return best


def _as_sets(flags: Array) -> list[int]:
    """Each row of flags as a bit set."""
    rows = np.packbits(np.ascontiguousarray(flags), axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]
