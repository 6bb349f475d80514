"""Exact cover: choose disjoint bundles of a pool, always for the good with the fewest options.

A set of bundles is one long integer, with bit i for the bundle with the i-th lowest penalty.
"""

from bisect import bisect_left, bisect_right

import numpy as np

from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.verification.shares.failures import Failures
from ordinal_mms.verification.shares.pool import Array, Pool
from ordinal_mms.verification.shares.task import Found, Task

_LOAD_MARKS = 32


class Cover:
    """`penalties` are ascending and not negative."""

    def __init__(
        self, goods: int, pool: Pool, penalties: Array, failed: Failures, effort: Effort
    ) -> None:
        self._failed = failed
        self._effort = effort
        self._loads = pool.loads.tolist()
        self._penalties = penalties.tolist()
        self._members = pool.members(goods)
        self._goods_of: dict[int, list[int]] = {}
        self._all = (1 << len(pool)) - 1
        self._holding = _as_sets(self._members.T)
        self._lacking = [self._all ^ holding for holding in self._holding]
        marks = np.sort(pool.loads)[:: -(len(pool) // _LOAD_MARKS + 1)][::-1]
        self._marks = marks.tolist()
        self._up_to = [*_as_sets(pool.loads <= marks[:, None]), self._all]
        self._above = [self._all, *(self._all ^ up_to for up_to in self._up_to)]

    def find(self, task: Task, budget: int) -> Found:
        """The bundles that finish the task, or None if there are none."""
        return self._extend(task, self._all, budget)

    def _extend(self, task: Task, usable: int, budget: int) -> Found:
        if task.bundles == 1:
            return [task.left]
        least, most = task.window()
        usable &= (1 << bisect_right(self._penalties, budget)) - 1
        usable &= self._up_to[bisect_left(self._marks, most)]
        usable &= self._above[bisect_left(self._marks, least)]
        self._effort.spend(15 + usable.bit_length() // 300)
        options = self._fewest_options(usable, task.left)
        if not options or self._failed.rule_out(key := task.key(), task.needs):
            return None
        while options:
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
            rest = task.after(bundle, self._loads[i])
            if rest and (found := self._extend(rest, disjoint, budget - self._penalties[i])):
                return [bundle, *found]
        self._failed.add(key, task.needs)
        return None

    def _fewest_options(self, usable: int, left: list[int]) -> int:
        best = 0
        fewest = len(self._loads) + 1
        for g in left:
            options = usable & self._holding[g]
            if (count := options.bit_count()) < fewest:
                best = options
                fewest = count
                if count <= 1:
                    break
        return best


def _as_sets(flags: Array) -> list[int]:
    rows = np.packbits(np.ascontiguousarray(flags), axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]
