"""Where pricing gets its bundles from, which depends on how many there are and how large."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import TypeAlias

from ordinal_mms.verification.shares.effort import Effort, TooLarge
from ordinal_mms.verification.shares.generation import Generated, generate, generate_by_table
from ordinal_mms.verification.shares.limits import Limits
from ordinal_mms.verification.shares.pairs import Pairs
from ordinal_mms.verification.shares.pool import Halves, Pool, Stretches, exact_type
from ordinal_mms.verification.shares.sweep import Cache, Sweep
from ordinal_mms.verification.shares.table import fits_a_table
from ordinal_mms.verification.shares.task import Task

# Every lean bundle of a window: listed, or not yet listed, or None if a table stands in for them.
Source: TypeAlias = Pool | Stretches | None

_MOST_GOODS_TO_LIST_FIRST = 50
# Bundles times goods: the searches unpack a pool into a byte for each.
_MOST_CELLS = 16_000_000


class Supply:
    """Keeps what is costly to build from one target to the next."""

    def __init__(self, descending: Sequence[int], poorest: int) -> None:
        self._values = descending
        self._poorest = poorest
        self._limit = _MOST_CELLS // max(40, len(descending))
        self._halves: Halves | None = None
        self._cache: Cache | None = None
        self._halves_fit = self._quarters_fit = True

    def for_task(self, task: Task, easiest: Task, effort: Effort) -> Source:
        """No later task may have a wider window than `easiest`."""
        if fits_a_table(task) and len(task.left) > _MOST_GOODS_TO_LIST_FIRST:
            return None
        least, most = task.window()
        if _suits_a_sweep(task):
            with suppress(TooLarge):
                return self._cache_for(easiest, effort).pool(max(1, least), most, effort)
        if halves := self._halves_for(easiest, effort):
            stretches = halves.stretches(max(1, least), most, effort)
            if stretches.size() <= self._limit:
                return stretches.listed(effort)
            return None if fits_a_table(task) else stretches
        if fits_a_table(task):
            return None
        return self._cache_for(easiest, effort).pool(max(1, least), most, effort)

    def generate(
        self, source: Source, task: Task, limits: Limits, effort: Effort
    ) -> Generated | None:
        """The cheap bundles of a source that is no list. None if they cannot finish the task."""
        if not isinstance(source, Stretches):
            return generate_by_table(None, task, self._poorest, limits, effort)
        pairs = partial(Pairs, source, limits, effort=effort)
        return generate(None, task, limits, pairs, self._limit, effort)

    def _halves_for(self, easiest: Task, effort: Effort) -> Halves | None:
        if self._halves is None and self._halves_fit:
            try:
                self._halves = Halves(self._values, self._poorest, easiest.window()[1], effort)
            except TooLarge:
                self._halves_fit = False
        return self._halves

    def _cache_for(self, easiest: Task, effort: Effort) -> Cache:
        if self._cache is None and self._quarters_fit:
            try:
                sweep = Sweep(self._values, *easiest.window(), effort)
                self._cache = Cache(sweep, easiest.total // easiest.bundles, self._limit)
            except TooLarge:
                self._quarters_fit = False
        if self._cache is None:
            raise TooLarge
        return self._cache


def _suits_a_sweep(task: Task) -> bool:
    """Halves are slow beyond a machine word, and are largest when bundles have many goods."""
    return exact_type(task.total) is object and len(task.left) >= max(32, 8 * task.bundles)
