"""Column generation: price all bundles without listing them, and dive while too many stay cheap."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ordinal_mms.verification.shares.effort import Effort, TooLarge
from ordinal_mms.verification.shares.failures import Failures
from ordinal_mms.verification.shares.limits import Limits
from ordinal_mms.verification.shares.pairs import Pairs
from ordinal_mms.verification.shares.pool import Pool
from ordinal_mms.verification.shares.prices import NEW_BUNDLES, TOLERANCE, Prices, Relaxation
from ordinal_mms.verification.shares.table import Table
from ordinal_mms.verification.shares.task import Found, Task
from ordinal_mms.verification.shares.tree import Tree, admissible

_MOST_BUNDLES = 5000
_MOST_ROUNDS = 60
_RETRIES = 3


@dataclass(frozen=True)
class Generated:
    """If `complete`, the pool has every bundle that can serve the task. If not, it is a sample."""

    pool: Pool
    complete: bool
    favourites: Pool


def generate(
    sample: Pool | None,
    task: Task,
    limits: Limits,
    priced: Callable[[Prices], Table | Pairs],
    most_bundles: int,
    effort: Effort,
) -> Generated | None:
    """None if the prices prove that the task cannot be finished."""
    relaxation = Relaxation(len(task.values), task.left, task.bundles, limits)
    known = [usable] if sample and (usable := admissible(sample, task, limits)) else []
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        if known:
            relaxation.solve_over(Pool.joined(known), effort)
        offers = priced(relaxation.prices)
        budget = relaxation.prices.budget(task.left, limits)
        if offers.lowest is None or offers.lowest * task.bundles > budget:
            return None
        if known and (offers.lowest >= -TOLERANCE or relaxation.is_perfect() or not rounds_left):
            break
        known.append(offers.cheapest(NEW_BUNDLES, effort))
    ceiling = budget - (offers.lowest or 0) * (task.bundles - 1)
    pool = offers.all_up_to(ceiling, most_bundles, effort)
    if pool is None:
        return Generated(Pool.joined(known), False, relaxation.favourites())
    return Generated(pool, True, relaxation.favourites())


def generate_by_table(
    sample: Pool | None, task: Task, poorest: int, limits: Limits, effort: Effort
) -> Generated | None:
    table = partial(Table, task, poorest, limits, effort=effort)
    return generate(sample, task, limits, table, _MOST_BUNDLES, effort)


def dive(
    generated: Generated, task: Task, poorest: int, limits: Limits, effort: Effort
) -> list[list[int]]:
    """Commit to the linear program's favourites until the rest can be searched in full.

    Failing proves nothing, so it raises `TooLarge`.
    """
    for attempt in range(min(_RETRIES, len(generated.favourites))):
        favourites = generated.favourites.after(attempt)
        pool = generated.pool
        rest = task
        later = limits
        taken: list[list[int]] = []
        while len(favourites) and len(taken) <= task.bundles // (5 << attempt) and rest.bundles > 1:
            chosen, bundle, load = favourites.first(len(task.values))
            favourites = favourites.apart_from(chosen)
            if smaller := rest.after(bundle, load):
                rest = smaller
                later = later.after(chosen.loads)
                pool = pool.apart_from(chosen)
                taken.append(bundle)
        with suppress(TooLarge):
            if taken and (found := _finish(pool, rest, poorest, later, effort)):
                return taken + found
    raise TooLarge


def _finish(sample: Pool, task: Task, poorest: int, limits: Limits, effort: Effort) -> Found:
    if task.bundles == 1:
        return [task.left]
    if (generated := generate_by_table(sample, task, poorest, limits, effort)) is None:
        return None
    if generated.complete:
        return Tree(Failures(), effort).search(generated.pool, task, limits)
    return dive(generated, task, poorest, limits, effort)
