"""Price a pool, drop the dear bundles and try to cover; if that drags, branch and price again."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ordinal_mms.verification.shares.cover import Cover
from ordinal_mms.verification.shares.effort import Effort, Exhausted
from ordinal_mms.verification.shares.failures import Failures
from ordinal_mms.verification.shares.limits import Limits
from ordinal_mms.verification.shares.pool import Array, Pool
from ordinal_mms.verification.shares.prices import Relaxation
from ordinal_mms.verification.shares.task import Found, Task

_STEPS_OF_A_COVER = 3000
_STEPS_OF_A_CLIMB = 15_000


@dataclass(frozen=True)
class Shortlist:
    """The bundles that can still serve a task, by ascending penalty, and the budget for them."""

    pool: Pool
    penalties: Array
    budget: int
    favourites: Pool


def shortlist(pool: Pool, task: Task, limits: Limits, effort: Effort) -> Shortlist | None:
    """None if the prices prove that no bundles of the pool finish the task."""
    effort.spend(50 + len(pool) // 30)
    if not (pool := admissible(pool, task, limits)):
        return None
    relaxation = Relaxation(len(task.values), task.left, task.bundles, limits)
    relaxation.solve_over(pool, effort)
    penalties = relaxation.prices.penalties(pool, limits)
    kept, penalties, budget = affordable(
        penalties, relaxation.prices.budget(task.left, limits), task.bundles
    )
    if not len(kept):
        return None
    return Shortlist(pool.only(kept), penalties, budget, relaxation.favourites())


def admissible(pool: Pool, task: Task, limits: Limits) -> Pool:
    least, most = task.window()
    return pool.only((least <= pool.loads) & (pool.loads <= most) & limits.allow(pool.loads))


def affordable(penalties: Array, budget: int, bundles: int) -> tuple[Array, Array, int]:
    """Every bundle pays at least the lowest penalty, and none can pay more than what that leaves.

    Returns the places of the others, cheapest first, and their penalties and budget above it.
    """
    lowest = int(penalties.min())
    above = penalties - lowest
    budget = budget - lowest * bundles
    kept = np.flatnonzero(above <= budget)
    kept = kept[np.argsort(above[kept], kind="stable")]
    return kept, above[kept], budget


class Tree:
    """Every search here is complete: None means that the task cannot be finished."""

    def __init__(self, failed: Failures, effort: Effort) -> None:
        self._failed = failed
        self._effort = effort

    def cover_briefly(
        self,
        listed: Shortlist,
        task: Task,
        raised: Callable[[list[list[int]]], Task | None] | None = None,
    ) -> Found:
        """Raises `Exhausted` once it has cost about as much as pricing again would.

        A shortlist serves higher needs too, so after a success it goes on with the `raised` task.
        """
        brief = Effort(self._effort.deadline, _STEPS_OF_A_COVER)
        cover = Cover(len(task.values), listed.pool, listed.penalties, self._failed, brief)
        try:
            best = found = cover.find(task, listed.budget)
            brief.steps += _STEPS_OF_A_CLIMB
            with suppress(Exhausted):
                while found and raised and (harder := raised(found)):
                    found = cover.find(harder, listed.budget)
                    best = found or best
            return best
        finally:
            self._effort.spent += brief.spent + 200 + len(listed.pool) // 3

    def search(self, pool: Pool, task: Task, limits: Limits) -> Found:
        if task.bundles == 1:
            return [task.left]
        if self._failed.rule_out(task.key(), task.needs):
            return None
        if listed := shortlist(pool, task, limits, self._effort):
            try:
                return self.cover_briefly(listed, task)
            except Exhausted:
                pass
            if found := self.branch(listed, task, limits):
                return found
        self._failed.add(task.key(), task.needs)
        return None

    def branch(self, listed: Shortlist, task: Task, limits: Limits) -> Found:
        """Try each bundle of the good with the fewest, the linear program's favourites first."""
        pool = listed.pool
        goods = len(task.values)
        counts = pool.members(goods).sum(axis=0)
        options = Pool.joined([listed.favourites, pool]).holding(
            min(task.left, key=counts.__getitem__)
        )
        for i in range(len(options)):
            self._effort.spend(30)
            chosen, bundle, load = options.after(i).first(goods)
            rest = task.after(bundle, load)
            later = limits.after(chosen.loads)
            if rest and (found := self.search(pool.apart_from(chosen), rest, later)):
                return [bundle, *found]
        return None
