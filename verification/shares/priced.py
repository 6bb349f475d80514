"""List the bundles, price them, drop the dear ones, and cover the goods with the rest.

Among the best partitions take one with the least sum of squared loads. Each of its bundles is
*lean*: without its least good it is worth no more than the poorest bundle, or else that good could
move there. So only lean bundles are listed, and a good worth more than that stands alone.
"""

from collections import deque
from collections.abc import Sequence
from functools import partial
from operator import ge

from ordinal_mms.verification.shares.bounds import counting_bound
from ordinal_mms.verification.shares.effort import Crowded, Effort, Exhausted, TooLarge
from ordinal_mms.verification.shares.failures import Failures
from ordinal_mms.verification.shares.generation import dive
from ordinal_mms.verification.shares.limits import limits_with_pivot, pivot_range
from ordinal_mms.verification.shares.needs import (
    Goods,
    Needs,
    needs_after,
    needs_to_secure,
    tightened,
)
from ordinal_mms.verification.shares.pool import Pool
from ordinal_mms.verification.shares.supply import Source, Supply
from ordinal_mms.verification.shares.task import Found, Task
from ordinal_mms.verification.shares.tree import Tree, shortlist

# The linear program has a row for each good, and the searches recurse twice for each bundle.
_MOST_GOODS = 400
_MOST_DEPTH = 200
_PIVOT_SPLITS = 4


def poorest_bound(descending: Sequence[int], ell: int, d: int, upper: int) -> int:
    """The poorest has at most the mean of the ℓ poorest, and at most the 1-out-of-d share."""
    return min(upper // ell, counting_bound(descending, 1, d))


class PricedSearch:
    """Answers for targets above `lower`, given that the share is at most `upper`."""

    def __init__(self, values: Sequence[int], ell: int, d: int, lower: int, upper: int) -> None:
        descending = sorted(values, reverse=True)
        self._ell = ell
        self._lower = lower
        self._poorest = poorest_bound(descending, ell, d, upper)
        self._alone = [worth for worth in descending if worth > self._poorest]
        self._values, self._bundles = descending[len(self._alone) :], d - len(self._alone)
        self._supply = Supply(self._values, self._poorest)
        self._failed = Failures()
        self._refuted: deque[tuple[Needs, range]] = deque(maxlen=200)

    def secure(self, target: int, effort: Effort) -> list[Goods] | None:
        """A partition whose ℓ poorest bundles total `target` or more, or None if there is none."""
        if len(self._values) > _MOST_GOODS or self._bundles > _MOST_DEPTH:
            raise TooLarge
        if (task := self._task(target)) is None:
            return None
        found: Found = [task.left]
        if task.bundles > 1:
            pivots = pivot_range(task.needs, task.total, task.bundles)
            source = self._supply.for_task(task, self._task(self._lower + 1) or task, effort)
            found = self._with_pivot(source, task, pivots, _PIVOT_SPLITS, effort)
        if found is None:
            return None
        shared = [tuple(self._values[g] for g in bundle) for bundle in found]
        return shared + [(worth,) for worth in self._alone]

    def _task(self, target: int) -> Task | None:
        needs: Needs = needs_to_secure(target, self._ell)
        for worth in self._alone:
            if worth < needs[1]:
                return None
            needs = needs_after(needs, worth)
        total = sum(self._values)
        everything = list(range(len(self._values)))
        tight = tightened(needs, total, self._bundles)
        return Task(self._values, everything, total, self._bundles, tight) if tight else None

    def _with_pivot(
        self, source: Source, task: Task, pivots: range, splits: int, effort: Effort
    ) -> Found:
        """Suppose that the ℓ-th poorest load is in this range. A narrower range prices better."""
        pivots = self._unrefuted(task, pivots)
        if not pivots or (case := task.with_pivot(pivots[0], pivots[-1])) is None:
            return None
        if self._failed.rule_out(case.key(), case.needs):
            return None
        limits = limits_with_pivot(task.needs, task.total, task.bundles, pivots[0], pivots[-1])
        can_split = bool(case.pivot) and pivots[0] < pivots[-1] and splits > 0
        pool = source if isinstance(source, Pool) else None
        if pool is None and (generated := self._supply.generate(source, case, limits, effort)):
            if generated.complete:
                pool = generated.pool
            elif can_split:
                return self._split(source, task, pivots, splits, effort)
            elif source is None:
                return dive(generated, case, self._poorest, limits, effort)
            else:
                raise Crowded
        found = None
        if pool and (listed := shortlist(pool, case, limits, effort)):
            tree = Tree(self._failed, effort)
            try:
                found = tree.cover_briefly(listed, case, partial(self._raised, pivots))
            except Exhausted:
                if can_split:
                    found = self._split(listed.pool, task, pivots, splits, effort)
                else:
                    found = tree.branch(listed, case, limits)
        if found is None and case.pivot:
            self._refuted.append((task.needs, pivots))
        return found

    def _raised(self, pivots: range, found: list[list[int]]) -> Task | None:
        """The task of beating a partition, under the same assumption about the pivot."""
        loads = [sum(self._values[g] for g in bundle) for bundle in found]
        task = self._task(sum(sorted(loads + self._alone)[: self._ell]) + 1)
        return task and task.with_pivot(pivots[0], pivots[-1])

    def _split(
        self, source: Source, task: Task, pivots: range, splits: int, effort: Effort
    ) -> Found:
        """Most pivots lie near the bottom of their range, so that part is the narrower."""
        cut = (pivots[-1] - pivots[0]) // 3 + 1
        for part in pivots[:cut], pivots[cut:]:
            if found := self._with_pivot(source, task, part, splits - 1, effort):
                return found
        return None

    def _unrefuted(self, task: Task, pivots: range) -> range:
        """A pivot that failed for some needs fails for higher ones."""
        for needs, refuted in self._refuted:
            if pivots.start in refuted and all(map(ge, task.needs, needs)):
                pivots = range(refuted.stop, pivots.stop)
        return pivots
