"""Local search: an agent who is short trades up to two goods for up to two of someone else's.

A trade is judged by the shortfalls that it leaves, and by what the goods are then worth at the
agents' rates. When no trade helps an agent, her shortfall starts to count for more.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.exact.knapsack import Array
from ordinal_mms.verification.allocations.exact.problem import DemandProblem, bundles_of
from ordinal_mms.verification.shares.effort import Effort, Exhausted

# A trade is chosen among this many single goods, and the pairs of this many, to bound its cost.
_MOST_GIVEN = 40
_MOST_TAKEN = 400
_MOST_GIVEN_IN_PAIRS = 8
_MOST_TAKEN_IN_PAIRS = 60
# An agent's urgency is the weight of her shortfall. When no trade helps her it grows, while all
# others decay, as in the breakout method.
_FIRST_URGENCY = 0.05
_GROWTH = 1.5
_DECAY = 0.98
_MOST_URGENCY = 1e9
# A good that has moved rests for a few turns, as in tabu search, so that trades are not undone.
_LONGEST_REST = 4


class Trading:
    """The state of the local search. It finds allocations, and never proves anything.

    If `search` runs out of effort, the next call goes on from there. Values are parts of each
    agent's need. A last good, worth 0 to all, stands for no good.
    """

    def __init__(self, problem: DemandProblem, rates: Sequence[int]) -> None:
        """Start from a greedy allocation at these exchange rates."""
        self._problem = problem
        self._random = np.random.default_rng(0)
        self._parts = np.array([[*(min(x, t) / t for x in v), 0] for v, t in problem.demands])
        worths = [rate * need for rate, (_, need) in zip(rates, problem.demands, strict=True)]
        dearest = max(worths)
        self._rates = np.array([worth / dearest for worth in worths])
        rated = self._rates[:, None] * self._parts
        self._losses = rated.max(axis=0) - rated
        self._owners = self._first_owners(rated)
        bundles = zip(problem.demands, bundles_of(self._owners.tolist(), problem.n), strict=True)
        self._lacks = [need - sum(v[g] for g in bundle) for (v, need), bundle in bundles]
        self._shortfalls = np.array([self._shortfall(i) for i in range(problem.n)])
        self._urgency = np.full(problem.n, _FIRST_URGENCY)
        self._resting_until = np.zeros(problem.m, int)
        self._turn = 0

    def search(self, effort: Effort) -> Allocation:
        """Bundles that meet every demand. Tolls are ignored."""
        short = self._short()
        while short:
            effort.spend(self._trade(short[self._random.integers(len(short))]))
            short = self._short()
        return bundles_of(self._owners.tolist(), self._problem.n)

    def thriftiest(self, effort: Effort) -> Allocation | None:
        """Trade on until the effort is spent. Of the solutions seen, the one worth most."""
        least = np.inf
        best = None
        goods = np.arange(self._problem.m)
        with suppress(Exhausted):
            while least > 0:
                found = self.search(effort)
                lost = self._losses[self._owners, goods].sum()
                if lost < least:
                    least = lost
                    best = found
                effort.spend(self._trade(int(self._random.integers(self._problem.n))))
        return best

    def _short(self) -> list[int]:
        return [i for i, lack in enumerate(self._lacks) if lack > 0]

    def _first_owners(self, rated: Array) -> Array:
        """The start: costly goods first, each to whoever values it most among those short."""
        owners = np.zeros(self._problem.m, int)
        shortfalls = np.ones(self._problem.n)
        for g in np.argsort(-rated[:, :-1].max(axis=0), kind="stable"):
            bids = rated[:, g] * (1 + 1e-9 * shortfalls)
            wanted = np.where(shortfalls > 0, bids, 0)
            i = (wanted if wanted.any() else bids).argmax()
            owners[g] = i
            shortfalls[i] -= self._parts[i, g]
        return owners

    def _shortfall(self, i: int) -> float:
        """The part of her need that she lacks. It is negative if she has more."""
        need = self._problem.demands[i].need
        return max(self._lacks[i], -need * self._problem.m) / need

    def _trade(self, i: int) -> int:
        """Make her best trade, if it helps, and return the steps that this took."""
        self._turn += 1
        free = self._resting_until <= self._turn
        given = self._to_give(np.flatnonzero(free & (self._owners == i)))
        taken = self._to_take(i, np.flatnonzero(free & (self._owners != i)))
        j = self._owners[taken[0]]
        parts = self._parts
        shortfalls = self._shortfalls
        urgency = self._urgency
        # Each row is a choice of what to take from its holder j, and each column of what to give.
        gain = parts[i][taken].sum(axis=0)[:, None] - parts[i][given].sum(axis=0)
        loss = parts[j, taken].sum(axis=0)[:, None] - parts[:, given].sum(axis=1)[j]
        change = (
            urgency[i] * (np.maximum(shortfalls[i] - gain, 0) - max(shortfalls[i], 0))
            + urgency[j, None]
            * (np.maximum(shortfalls[j, None] + loss, 0) - shortfalls[j, None].clip(0))
            + self._rates[j, None] * loss
            - self._rates[i] * gain
        )
        change[gain <= 0] = np.inf
        if change.size and change.min() < 0:
            row, column = divmod(int(change.argmin()), change.shape[1])
            self._move(given[:, column], int(j[row]))
            self._move(taken[:, row], i)
        else:
            urgency[:] = np.maximum(urgency * _DECAY, _FIRST_URGENCY)
            if self._lacks[i] > 0:
                urgency[i] = min(urgency[i] * _GROWTH, _MOST_URGENCY)
        return int(150 + change.size // 60 + self._problem.m // 20)

    def _to_give(self, goods: Array) -> Array:
        """What she might give: one of these goods, two of them, or nothing."""
        goods = self._random.permutation(goods)[:_MOST_GIVEN]
        few = goods[:_MOST_GIVEN_IN_PAIRS]
        return self._options(np.append(goods, self._problem.m), few, few[:, None] < few)

    def _to_take(self, i: int, goods: Array) -> Array:
        """What she might take: one or two goods of one holder, those that suit her best first."""
        goods = self._random.permutation(goods[self._parts[i, goods] > 0])
        goods = goods[np.argsort(self._losses[i, goods], kind="stable")[:_MOST_TAKEN]]
        few = goods[:_MOST_TAKEN_IN_PAIRS]
        owners = self._owners[few]
        return self._options(goods, few, (few[:, None] < few) & (owners[:, None] == owners))

    def _options(self, singles: Array, few: Array, paired: Array) -> Array:
        """Two rows, with a column for each single good and each pair."""
        first, second = paired.nonzero()
        nothing = np.full(len(singles), self._problem.m)
        return np.array(
            [np.concatenate([singles, few[first]]), np.concatenate([nothing, few[second]])]
        )

    def _move(self, goods: Array, to: int) -> None:
        """Pass these goods to an agent, and let them rest."""
        for g in goods[goods < self._problem.m].tolist():
            for i, sign in ((int(self._owners[g]), 1), (to, -1)):
                self._lacks[i] += sign * self._problem.demands[i].values[g]
                self._shortfalls[i] = self._shortfall(i)
            self._owners[g] = to
            self._resting_until[g] = self._turn + 2 + self._random.integers(_LONGEST_REST)
