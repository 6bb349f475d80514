"""Guess allocations and strategies by simulated annealing, in floats. A guess decides nothing."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ordinal_mms.spec.strategies import Strategy
from ordinal_mms.spec.types import Allocation, Valuation, Value
from ordinal_mms.verification.runner.deadline import Deadline

Array: TypeAlias = NDArray[Any]
# From owners[guess, good] and given[guess, agent] to a score for each guess. Owner n is the filler.
Score: TypeAlias = Callable[[Array, Array], Array]

# numpy moves this many guesses in little more time than one.
_GUESSES = 128
# Scores are parts of a share, so at first a loss of about 3% is often accepted.
_FIRST_TEMPERATURE = 0.03
# Floats that differ by less count as equal.
_ROUNDING = 1e-11
# A strategy that fits is better if it is safe for earlier valuations too, and if it is plain.
_WORTH_OF_BEING_GENERAL = 0.4
_COST_OF_GIVING = 0.02
_COST_OF_A_GOOD = 0.002


class Annealer:
    """A seeded search among the ways to deal some goods to n agents."""

    def __init__(self, n: int, goods: int, seed: int, deadline: Deadline) -> None:
        self.n = n
        self.goods = goods
        self.deadline = deadline
        self.random = np.random.default_rng(seed)

    def allocation(
        self, valuations: Sequence[Valuation], owed: Sequence[Value], steps: int
    ) -> Allocation:
        """An allocation in which the least ratio of value to what is owed is high."""
        scaled = np.array(valuations, float) / np.array(owed, float)[:, None]

        def score(owners: Array, _given: Array) -> Array:
            least: Array = (self._membership(owners) * scaled).sum(axis=2).min(axis=1)
            return least

        owners, _ = self._anneal(score, self.n, steps)
        return self._bundles(owners)

    def strategy(
        self, tops: Sequence[Valuation], earlier: Sequence[Valuation], d: int, t: Value, steps: int
    ) -> Strategy:
        """A strategy that fits `tops` with a wide margin, or else the nearest miss."""
        values = np.array([*tops, *earlier], float)
        n = self.n

        def score(owners: Array, given: Array) -> Array:
            """About 1 or more for a strategy that fits, and otherwise minus what it lacks."""
            worth = self._membership(owners) @ values[:, :-1].T  # By guess, bundle and valuation.
            safety = self._safety(values, worth, owners, given, d, float(t))
            own = np.einsum("gii->gi", worth[:, :, :n])
            margins = np.where(given, own - float(t), safety[:, :n])
            merit = (
                _WORTH_OF_BEING_GENERAL * (safety >= 0).mean(axis=1)
                - _COST_OF_GIVING * given.sum(axis=1)
                - _COST_OF_A_GOOD * (owners < n).sum(axis=1)
            )
            least = margins.min(axis=1)
            shortfall = margins.clip(max=0).sum(axis=1)
            scores: Array = np.where(least >= -_ROUNDING, 1 + least + merit, shortfall)
            return scores

        owners, given = self._anneal(score, n + 1, steps)
        bundles = self._bundles(owners)
        return Strategy(
            given=tuple(sorted(bundles[i] for i in range(n) if given[i])),
            bags=tuple(sorted(bundles[i] for i in range(n) if not given[i])),
        )

    def _safety(
        self, values: Array, worth: Array, owners: Array, given: Array, d: int, t: float
    ) -> Array:
        """The margin in `spec.strategies.is_safe`, by guess and valuation."""
        n, K = self.n, self.goods
        is_filler = np.pad(owners == n, ((0, 0), (0, n)), constant_values=True)
        best_filler = np.argsort(~is_filler, axis=1, kind="stable")[:, :n].clip(max=K)
        # Entry s is the total of the best s − 1 filler goods.
        overshoot = np.pad(values.T[best_filler].cumsum(axis=1), ((0, 0), (2, 0), (0, 0)))
        short = (worth < t - _ROUNDING) & ~given[:, :, None]
        count = short.sum(axis=1)
        load = np.where(short, t, worth).sum(axis=1)
        load += np.take_along_axis(overshoot, count[:, None, :], axis=1)[:, 0]
        least_bag = np.where(given[:, :, None], d, worth).min(axis=1)
        margins: Array = np.where(count == 0, least_bag - t, d - load)
        return margins

    def _anneal(self, score: Score, kinds: int, steps: int) -> tuple[Array, Array]:
        """Improve many guesses at once, and return the best. A good has one of `kinds` owners."""
        random = self.random
        shape = (_GUESSES, self.goods)
        known = np.arange(self.goods) < random.integers(self.goods + 1, size=(_GUESSES, 1))
        owners = np.where(known | (kinds == self.n), random.integers(self.n, size=shape), self.n)
        given = random.random((_GUESSES, self.n)) < random.random((_GUESSES, 1))
        scores = score(owners, given)
        record = -np.inf
        best = (owners[0], given[0])
        for step in range(steps):
            self.deadline.check()
            new_owners, new_given = self._neighbours(owners, given, kinds)
            new_scores = score(new_owners, new_given)
            temperature = _FIRST_TEMPERATURE * (1 - step / steps)
            move = new_scores >= scores - temperature * random.exponential(size=_GUESSES)
            owners[move] = new_owners[move]
            given[move] = new_given[move]
            scores[move] = new_scores[move]
            leader = scores.argmax()
            if scores[leader] > record:
                record = scores[leader]
                best = (owners[leader].copy(), given[leader].copy())
        return best

    def _neighbours(self, owners: Array, given: Array, kinds: int) -> tuple[Array, Array]:
        """Move a good, swap two goods, turn a bag into a gift or back, or swap two bundles."""
        owners = owners.copy()
        given = given.copy()
        random = self.random
        # Each guess draws one number. The four ranges overlap, so some make two changes at once.
        kind = random.random(_GUESSES)
        g, h = random.integers(self.goods, size=(2, _GUESSES))
        i, j = random.integers(self.n, size=(2, _GUESSES))
        (at,) = np.nonzero(kind < 0.45)
        owners[at, g[at]] = random.integers(kinds, size=len(at))
        (at,) = np.nonzero((kind > 0.35) & (kind < 0.8))
        owners[at, g[at]], owners[at, h[at]] = owners[at, h[at]], owners[at, g[at]]
        (at,) = np.nonzero((kind > 0.8) & (kind < 0.92))
        given[at, i[at]] ^= True
        swap = (kind > 0.88)[:, None]
        i = i[:, None]
        j = j[:, None]
        return np.select([swap & (owners == i), swap & (owners == j)], [j, i], owners), given

    def _membership(self, owners: Array) -> Array:
        """1 where a bundle holds a good, by guess, bundle and good."""
        holds: Array = owners[:, None, :] == np.arange(self.n)[:, None]
        return holds.astype(float)

    def _bundles(self, owners: Array) -> Allocation:
        return tuple(tuple(np.flatnonzero(owners == i).tolist()) for i in range(self.n))
