"""Branch and price over a pool: fix by reduced cost, try to cover, and else branch on a good."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ordinal_mms.verification.shares.effort import Effort, Exhausted
from ordinal_mms.verification.shares.failures import Failures
from ordinal_mms.verification.shares.pricing.cover import ExactCover
from ordinal_mms.verification.shares.pricing.limits import SideLimits
from ordinal_mms.verification.shares.pricing.master import Master
from ordinal_mms.verification.shares.pricing.pool import Array, Pool
from ordinal_mms.verification.shares.pricing.remainder import Found, Remainder

# An exact cover gets about as many steps as pricing again would take.
_STEPS_OF_A_COVER = 3000
# After a success it gets these too, to look for better partitions among the same bundles.
_STEPS_OF_A_CLIMB = 15_000


@dataclass(frozen=True)
class Shortlist:
    """The bundles that can still serve, by ascending reduced cost, and the budget for them."""

    pool: Pool
    costs: Array
    budget: int
    favourites: Pool


def shortlist(
    pool: Pool, remainder: Remainder, limits: SideLimits, effort: Effort
) -> Shortlist | None:
    """The pool after reduced-cost fixing, or None if the prices prove that it has no partition."""
    effort.spend(50 + len(pool) // 30)
    pool = admissible(pool, remainder, limits)
    if not pool:
        return None
    master = Master(len(remainder.values), remainder.left, remainder.bundles, limits)
    master.solve_over(pool, effort)
    costs = master.prices.costs(pool, limits)
    kept, costs, budget = affordable(
        costs, master.prices.budget(remainder.left, limits), remainder.bundles
    )
    if not len(kept):
        return None
    return Shortlist(pool.only(kept), costs, budget, master.favourites())


def admissible(pool: Pool, remainder: Remainder, limits: SideLimits) -> Pool:
    """The bundles whose loads lie in the window, and keep each limit alone."""
    least, most = remainder.window()
    return pool.only((least <= pool.loads) & (pool.loads <= most) & limits.allow(pool.loads))


def affordable(costs: Array, budget: int, bundles: int) -> tuple[Array, Array, int]:
    """The places of the bundles that the budget can pay for, with their costs and the budget.

    Every bundle costs at least the lowest cost, so that is taken off each, and off the budget. The
    places come cheapest first.
    """
    lowest = int(costs.min())
    above = costs - lowest
    budget = budget - lowest * bundles
    kept = np.flatnonzero(above <= budget)
    kept = kept[np.argsort(above[kept], kind="stable")]
    return kept, above[kept], budget


class PricedTree:
    """The search tree of branch and price. It is complete: None means that no partition exists."""

    def __init__(self, failed: Failures, effort: Effort) -> None:
        self._failed = failed
        self._effort = effort

    def cover_briefly(
        self,
        listed: Shortlist,
        remainder: Remainder,
        raised: Callable[[list[list[int]]], Remainder | None] | None = None,
    ) -> Found:
        """Try an exact cover. Raises `Exhausted` once that has cost as much as pricing would.

        A shortlist serves higher needs too, so after a success it goes on with the `raised`
        problem.
        """
        brief = Effort(self._effort.deadline, _STEPS_OF_A_COVER)
        cover = ExactCover(len(remainder.values), listed.pool, listed.costs, self._failed, brief)
        try:
            best = found = cover.find(remainder, listed.budget)
            brief.steps += _STEPS_OF_A_CLIMB
            with suppress(Exhausted):
                while found and raised:
                    harder = raised(found)
                    found = cover.find(harder, listed.budget) if harder else None
                    best = found or best
            return best
        finally:
            self._effort.spent += brief.spent + 200 + len(listed.pool) // 3

    def search(self, pool: Pool, remainder: Remainder, limits: SideLimits) -> Found:
        """The bundles of the pool that finish the remainder, or None if there are none."""
        if remainder.bundles == 1:
            return [remainder.left]
        if self._failed.rule_out(remainder.key(), remainder.needs):
            return None
        listed = shortlist(pool, remainder, limits, self._effort)
        if listed:
            with suppress(Exhausted):
                return self.cover_briefly(listed, remainder)
            found = self.branch(listed, remainder, limits)
            if found:
                return found
        self._failed.add(remainder.key(), remainder.needs)
        return None

    def branch(self, listed: Shortlist, remainder: Remainder, limits: SideLimits) -> Found:
        """Try each bundle of the good with the fewest, the linear program's favourites first."""
        pool = listed.pool
        goods = len(remainder.values)
        counts = pool.members(goods).sum(axis=0)
        scarcest = min(remainder.left, key=counts.__getitem__)
        options = Pool.joined([listed.favourites, pool]).holding(scarcest)
        for i in range(len(options)):
            self._effort.spend(30)
            chosen, bundle, load = options.after(i).first(goods)
            rest = remainder.after(bundle, load)
            later = limits.after(chosen.loads)
            found = self.search(pool.apart_from(chosen), rest, later) if rest else None
            if found:
                return [bundle, *found]
        return None
