"""Settle a whole case at once: lower the level from above until some allocation reaches it.

Just below the best level, so few allocations are left that all can be compared. Where there are
still too many, as when a house and a cottage cannot be cut, the case is split into *branches* by
who gets such a good. The branch that promises the highest level always goes next.

The numbers here were tuned on `tests/benchmarks/leximin.py`. They affect time and never truth.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from random import Random

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.types import Bundle
from ordinal_mms.verification.allocations.best.leximin.cases import LeximinCase
from ordinal_mms.verification.allocations.best.leximin.joining import Winner, most_even
from ordinal_mms.verification.allocations.best.leximin.listing import BudgetPrices, BundleListing
from ordinal_mms.verification.allocations.best.leximin.ranking import Standing
from ordinal_mms.verification.shares.effort import Effort, Exhausted

# With up to this many goods, all bundles are listed at once, without a linear program.
_FEW_GOODS = 7
# The first step down is this part of the level.
_FIRST_DROP = 2000
# The drop grows by so many percent after an attempt of at most so many steps for each value.
_GROWTH = ((6, 300), (15, 200), (40, 140))
_LEAST_GROWTH = 120
# Exchange rates are worked out anew once the level has moved by this part.
_STALE = 50
# A branch whose attempt needs more steps than this is split.
_STEPS_PER_ATTEMPT = 150_000


@dataclass(order=True)
class _Branch:
    """The allocations in which each good of `given` is with its agent. None is above `ceiling`.

    The next attempt is at the level −`rank`, so that a heap yields the highest first. `top` is
    about the best level if the other goods could be cut. `worths` suit the level `priced_at`.
    """

    rank: int
    given: dict[int, int] = field(compare=False)
    ceiling: int = field(compare=False)
    top: int = field(compare=False)
    worths: list[float] = field(compare=False)
    priced_at: int = field(default=0, compare=False)

    def lowered(self, level: int) -> "_Branch":
        return replace(self, rank=-min(level, self.ceiling))


class Descent:
    """The state of the descent in one case. If effort runs out, the next call goes on.

    Agents are numbered among those who need something.
    """

    def __init__(self, case: LeximinCase, lot: Random) -> None:
        self._case = case
        self._lot = lot
        self._active = [i for i, need in enumerate(case.needs) if need]
        self._pinned = {k for k, i in enumerate(self._active) if i in case.pinned}
        self._m = len(case.ranking.rows[0])
        self._size = len(self._active) * self._m
        ceiling = case.ceiling()
        self._branches = [_Branch(-ceiling, {}, ceiling, ceiling, [1.0] * len(self._active))]

    def ceiling(self) -> int:
        """No allocation of the case is above this level, except those that were yielded."""
        return max((branch.ceiling for branch in self._branches), default=-1)

    def winners(self, floor: Callable[[], int], effort: Effort) -> Iterator[Winner]:
        """The most even allocation of each branch that reaches the floor, which may rise."""
        while self._branches:
            branch = self._branches[0]
            outcome = self._step(branch, floor(), effort) if branch.ceiling >= floor() else []
            heapq.heappop(self._branches)
            if isinstance(outcome, Winner):
                yield outcome
            else:
                for further in outcome:
                    heapq.heappush(self._branches, further)

    def _step(self, branch: _Branch, floor: int, effort: Effort) -> Winner | list[_Branch]:
        """The winner of the branch, or else the branches that take its place."""
        is_small = self._m <= _FEW_GOODS
        level = floor if is_small else max(floor, -branch.rank)
        effort.spend(60 + self._size // 2)
        demands = self._demands(branch, level)
        prices = BudgetPrices(demands, branch.worths, self._pinned)
        is_stale = abs(level - branch.priced_at) * _STALE > level
        if prices.budget >= 0 and is_stale and not is_small:
            branch = replace(branch, worths=self._worths(demands, effort), priced_at=level)
            prices = BudgetPrices(demands, branch.worths, self._pinned)
        emptied = replace(branch, ceiling=self._case.just_below(level))
        if prices.budget < 0:
            top = self._spent_at(level, prices, prices.budget)
            return [replace(emptied, top=top).lowered(top - top // _FIRST_DROP)]
        listing = BundleListing(prices, self._case.ranking.sorts)
        with effort.turn(_STEPS_PER_ATTEMPT if listing.lots else effort.left) as turn:
            winner = self._attempt(listing, level, turn)
            if winner is not None:
                return winner
            work = turn.spent / self._size
            growth = next((growth for most, growth in _GROWTH if work <= most), _LEAST_GROWTH)
            drop = max(branch.top - emptied.ceiling, level // _FIRST_DROP) * growth // 100
            return [emptied.lowered(branch.top - drop)]
        if not effort.left:
            raise Exhausted
        return self._split(branch, listing.most_disputed(), prices, level)

    def _split(self, branch: _Branch, g: int, prices: BudgetPrices, level: int) -> list[_Branch]:
        """A branch for each agent who values the good. Her toll for it lowers its promise."""
        rows = self._case.ranking.rows
        branches = []
        for k, i in enumerate(self._active):
            if rows[i][g]:
                toll = int(prices.prices[g] - prices.rated[k, g])
                top = self._spent_at(level, prices, prices.budget - toll)
                given = replace(branch, given={**branch.given, g: k}, top=top, priced_at=0)
                branches.append(given.lowered(top - top // _FIRST_DROP))
        return branches

    def _spent_at(self, level: int, prices: BudgetPrices, budget: int) -> int:
        """About the level at which nothing would be left of this budget."""
        rising = self._case.rising()
        pairs = zip(self._active, prices.dues, strict=True)
        return level + level * budget // sum(due for i, due in pairs if i in rising)

    def _demands(self, branch: _Branch, level: int) -> list[Demand]:
        """The demands in this branch. No other good counts for more than she still lacks.

        A pinned agent may not have such a good at all.
        """
        needs = self._case.needs_at(level)
        demands = []
        for k, i in enumerate(self._active):
            v = self._case.ranking.rows[i]
            lack = needs[i] - sum(v[g] for g, owner in branch.given.items() if owner == k)
            most = 0 if k in self._pinned else max(1, lack)
            values = [x if x <= lack else min(x, most) for x in v]
            for g, owner in branch.given.items():
                values[g] = min(v[g], needs[i]) if owner == k else 0
            demands.append(Demand(tuple(values), needs[i]))
        return demands

    def _worths(self, demands: list[Demand], effort: Effort) -> list[float]:
        from ordinal_mms.verification.allocations.exact.programs import worths_of_needs

        effort.spend(400 + 5 * self._size)
        return worths_of_needs(demands, effort.deadline)

    def _attempt(self, listing: BundleListing, level: int, effort: Effort) -> Winner | None:
        """The most even allocation of the listing in which the rising agents reach this level."""
        ranking = self._case.ranking
        needs = self._case.needs_at(level)

        def judge(k: int, bundle: Bundle) -> Standing | None:
            i = self._active[k]
            worth = ranking.worth(i, bundle)
            return ranking.standing(i, worth) if worth >= needs[i] else None

        winner = most_even(listing, judge, self._lot, effort)
        if winner is None:
            return None
        bundles = dict(zip(self._active, winner.bundles, strict=True))
        return replace(winner, bundles=tuple(bundles.get(i, ()) for i in range(len(needs))))
