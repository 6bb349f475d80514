"""Column generation: solve the master over all bundles without listing them.

A pricing oracle offers the bundles of the lowest reduced cost, the master gives new prices, and so
on until no cost is negative. The oracle then lists all bundles that the budget can pay for. If they
are too many, a diving heuristic fixes some bundles to make the problem smaller.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ordinal_mms.verification.shares.effort import Effort, TooLarge
from ordinal_mms.verification.shares.failures import Failures
from ordinal_mms.verification.shares.pricing.branching import PricedTree, admissible
from ordinal_mms.verification.shares.pricing.limits import SideLimits
from ordinal_mms.verification.shares.pricing.master import NEW_BUNDLES, TOLERANCE, Master, Prices
from ordinal_mms.verification.shares.pricing.pairs import Pairs
from ordinal_mms.verification.shares.pricing.pool import Pool
from ordinal_mms.verification.shares.pricing.remainder import Found, Remainder
from ordinal_mms.verification.shares.pricing.table import KnapsackTable

# With more affordable bundles than this, a dive is faster than a search of them all.
_MOST_BUNDLES = 5000
# Late rounds gain little, and any prices give a true bound.
_MOST_ROUNDS = 60
# Each new try of a dive starts from the next favourite, and fixes half as many bundles.
_RETRIES = 3


@dataclass(frozen=True)
class Generated:
    """The columns that generation ends with, and the `favourites` that the master uses.

    If `complete`, the pool has every bundle that can serve the remainder. If not, it is a sample.
    """

    pool: Pool
    complete: bool
    favourites: Pool


def generate(
    sample: Pool | None,
    remainder: Remainder,
    limits: SideLimits,
    priced: Callable[[Prices], KnapsackTable | Pairs],
    most_bundles: int,
    effort: Effort,
) -> Generated | None:
    """Generate columns, from `sample` on. None if the prices prove that there is no partition.

    `priced` builds the pricing oracle for given prices.
    """
    master = Master(len(remainder.values), remainder.left, remainder.bundles, limits)
    usable = admissible(sample, remainder, limits) if sample else None
    known = [usable] if usable else []
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        if known:
            master.solve_over(Pool.joined(known), effort)
        offers = priced(master.prices)
        budget = master.prices.budget(remainder.left, limits)
        if offers.lowest is None or offers.lowest * remainder.bundles > budget:
            return None
        if known and (offers.lowest >= -TOLERANCE or master.is_perfect() or not rounds_left):
            break
        known.append(offers.cheapest(NEW_BUNDLES, effort))
    # The other bundles cost at least the lowest each, which leaves this much for any one.
    ceiling = budget - (offers.lowest or 0) * (remainder.bundles - 1)
    pool = offers.all_up_to(ceiling, most_bundles, effort)
    if pool is None:
        return Generated(Pool.joined(known), False, master.favourites())
    return Generated(pool, True, master.favourites())


def generate_by_table(
    sample: Pool | None, remainder: Remainder, poorest: int, limits: SideLimits, effort: Effort
) -> Generated | None:
    """`generate`, with dynamic programming as the pricing oracle."""
    table = partial(KnapsackTable, remainder, poorest, limits, effort=effort)
    return generate(sample, remainder, limits, table, _MOST_BUNDLES, effort)


def dive(
    generated: Generated, remainder: Remainder, poorest: int, limits: SideLimits, effort: Effort
) -> list[list[int]]:
    """A diving heuristic: fix the master's favourites until the rest can be searched in full.

    Failing proves nothing, so it raises `TooLarge`.
    """
    for attempt in range(min(_RETRIES, len(generated.favourites))):
        favourites = generated.favourites.after(attempt)
        pool = generated.pool
        rest = remainder
        later = limits
        taken: list[list[int]] = []
        while (
            len(favourites)
            and len(taken) <= remainder.bundles // (5 << attempt)
            and rest.bundles > 1
        ):
            chosen, bundle, load = favourites.first(len(remainder.values))
            favourites = favourites.apart_from(chosen)
            smaller = rest.after(bundle, load)
            if smaller:
                rest = smaller
                later = later.after(chosen.loads)
                pool = pool.apart_from(chosen)
                taken.append(bundle)
        with suppress(TooLarge):
            found = _finish(pool, rest, poorest, later, effort) if taken else None
            if found:
                return taken + found
    raise TooLarge


def _finish(
    sample: Pool, remainder: Remainder, poorest: int, limits: SideLimits, effort: Effort
) -> Found:
    """The other bundles of a dive: by a full search if they are now few, else by diving on."""
    if remainder.bundles == 1:
        return [remainder.left]
    generated = generate_by_table(sample, remainder, poorest, limits, effort)
    if generated is None:
        return None
    if generated.complete:
        return PricedTree(Failures(), effort).search(generated.pool, remainder, limits)
    return dive(generated, remainder, poorest, limits, effort)
