"""Local search: an agent who is short trades up to two goods for up to two of someone else's.

A trade is judged by the shortfalls that it leaves, and by what the goods are then worth at the
agents' rates. When no trade helps an agent, her shortfall starts to count for more.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.exact.knapsack import Array
from ordinal_mms.verification.allocations.exact.task import Task, bundles_of
from ordinal_mms.verification.shares.effort import Effort, Exhausted

_MOST_GIVEN = 40
_MOST_TAKEN = 400
_MOST_GIVEN_IN_PAIRS = 8
_MOST_TAKEN_IN_PAIRS = 60
_FIRST_URGENCY = 0.05
_GROWTH = 1.5
_DECAY = 0.98
_MOST_URGENCY = 1e9
_LONGEST_REST = 4


class Trading:
    """If `search` runs out of effort, the next call goes on from there. It never proves anything.

    Values are parts of each agent's need. A last good, worth 0 to all, stands for no good.
    """

    def __init__(self, task: Task, rates: Sequence[int]) -> None:
        self._task = task
        self._random = np.random.default_rng(0)
        self._parts = np.array([[*(min(x, t) / t for x in v), 0] for v, t in task.demands])
        worths = [rate * need for rate, (_, need) in zip(rates, task.demands, strict=True)]
        dearest = max(worths)
        self._rates = np.array([worth / dearest for worth in worths])
        rated = self._rates[:, None] * self._parts
        self._losses = rated.max(axis=0) - rated
        self._owners = self._first_owners(rated)
        bundles = zip(task.demands, bundles_of(self._owners.tolist(), task.n), strict=True)
        self._lacks = [need - sum(v[g] for g in bundle) for (v, need), bundle in bundles]
        self._gaps = np.array([self._gap(i) for i in range(task.n)])
        self._urgency = np.full(task.n, _FIRST_URGENCY)
        self._resting_until = np.zeros(task.m, int)
        self._turn = 0

    def search(self, effort: Effort) -> Allocation:
        """Bundles that meet every demand. Tolls are ignored."""
        while short := self._short():
            effort.spend(self._trade(short[self._random.integers(len(short))]))
        return bundles_of(self._owners.tolist(), self._task.n)

    def thriftiest(self, effort: Effort) -> Allocation | None:
        """Trade on until the effort is spent. Of the solutions seen, the one worth most."""
        least = np.inf
        best = None
        goods = np.arange(self._task.m)
        with suppress(Exhausted):
            while least > 0:
                found = self.search(effort)
                if (lost := self._losses[self._owners, goods].sum()) < least:
                    least = lost
                    best = found
                effort.spend(self._trade(int(self._random.integers(self._task.n))))
        return best

    def _short(self) -> list[int]:
        return [i for i, lack in enumerate(self._lacks) if lack > 0]

    def _first_owners(self, rated: Array) -> Array:
        """Dear goods first, each to whoever values it most among those who are short."""
        owners = np.zeros(self._task.m, int)
        gaps = np.ones(self._task.n)
        for g in np.argsort(-rated[:, :-1].max(axis=0), kind="stable"):
            bids = rated[:, g] * (1 + 1e-9 * gaps)
            wanted = bids * (gaps > 0)
            owners[g] = i = (wanted if wanted.any() else bids).argmax()
            gaps[i] -= self._parts[i, g]
        return owners

    def _gap(self, i: int) -> float:
        need = self._task.demands[i].need
        return max(self._lacks[i], -need * self._task.m) / need

    def _trade(self, i: int) -> int:
        """Make her best trade, if it helps, and return the steps that this took."""
        self._turn += 1
        free = self._resting_until <= self._turn
        given = self._to_give(np.flatnonzero(free & (self._owners == i)))
        taken = self._to_take(i, np.flatnonzero(free & (self._owners != i)))
        j = self._owners[taken[0]]
        parts = self._parts
        gaps = self._gaps
        urgency = self._urgency
        gain = parts[i][taken].sum(axis=0)[:, None] - parts[i][given].sum(axis=0)
        loss = parts[j, taken].sum(axis=0)[:, None] - parts[:, given].sum(axis=1)[j]
        change = (
            urgency[i] * (np.maximum(gaps[i] - gain, 0) - max(gaps[i], 0))
            + urgency[j, None] * (np.maximum(gaps[j, None] + loss, 0) - gaps[j, None].clip(0))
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
        return int(150 + change.size // 60 + self._task.m // 20)

    def _to_give(self, goods: Array) -> Array:
        goods = self._random.permutation(goods)[:_MOST_GIVEN]
        few = goods[:_MOST_GIVEN_IN_PAIRS]
        return self._options(np.append(goods, self._task.m), few, few[:, None] < few)

    def _to_take(self, i: int, goods: Array) -> Array:
        goods = self._random.permutation(goods[self._parts[i, goods] > 0])
        goods = goods[np.argsort(self._losses[i, goods], kind="stable")[:_MOST_TAKEN]]
        few = goods[:_MOST_TAKEN_IN_PAIRS]
        owners = self._owners[few]
        return self._options(goods, few, (few[:, None] < few) & (owners[:, None] == owners))

    def _options(self, singles: Array, few: Array, paired: Array) -> Array:
        """Two rows, with a column for each single good and each pair."""
        first, second = paired.nonzero()
        nothing = np.full(len(singles), self._task.m)
        return np.array(
            [np.concatenate([singles, few[first]]), np.concatenate([nothing, few[second]])]
        )

    def _move(self, goods: Array, to: int) -> None:
        for g in goods[goods < self._task.m].tolist():
            for i, sign in ((int(self._owners[g]), 1), (to, -1)):
                self._lacks[i] += sign * self._task.demands[i].values[g]
                self._gaps[i] = self._gap(i)
            self._owners[g] = to
            self._resting_until[g] = self._turn + 2 + self._random.integers(_LONGEST_REST)
