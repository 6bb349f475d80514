"""Branch and price: look for weights that rule a case out, and else split it on one good.

A case is a table that says which agent may still have which good. The weights come from the duals
of the relaxation, whose bundles are found as they are needed, by the knapsack that tests them.
"""

from itertools import compress

import numpy as np

from ordinal_mms.spec.types import Allocation, Bundle
from ordinal_mms.spec.weighings import Demand, Split, Weighing, lightest_bundle
from ordinal_mms.verification.allocations.exact.knapsack import HEAVIEST, Array, Knapsack, Offers
from ordinal_mms.verification.allocations.exact.relaxation import Relaxation
from ordinal_mms.verification.allocations.exact.task import Task
from ordinal_mms.verification.shares.effort import Effort

# An unserved agent costs this many budgets. A dual value of 1 becomes the whole number `_ONE`.
_PENALTY = 16
_ONE = HEAVIEST // (2 * _PENALTY)
_TOLERANCE = 1e-7
_PLAIN_DENOMINATORS = np.arange(1, 200)


class Branching:
    """If `search` runs out of effort, the next call goes on from there.

    Once it has returned None, `steps` are a proof, provided that the task has no tolls.
    """

    def __init__(self, task: Task) -> None:
        self._task = task
        self._kinds = task.kinds()
        self.steps: list[Split | Weighing] = []
        parts = np.array([[min(x, need) / need for x in v] for v, need in task.demands])
        self._prices = parts.max(axis=0)
        allowed = np.array([[x > 0 for x in v] for v, _ in task.demands])
        self._tolls = np.zeros(allowed.shape, np.int64)
        self._budget = 0
        if task.tolls is not None:
            # Rounding down keeps every solution within the rounded budget.
            over = task.budget + 1
            self._tolls += [[min(x, over) * _ONE // over for x in row] for row in task.tolls]
            self._budget = task.budget * _ONE // over
            allowed &= self._tolls < _ONE
        self._knapsacks = {
            i: Knapsack(task.demands[i], np.flatnonzero(allowed[i]), self._prices)
            for i in set(self._kinds)
        }
        self._relaxation = Relaxation(task.n, task.m, 1 if task.tolls is None else _PENALTY)
        self._pending = [allowed]

    def search(self, effort: Effort) -> Allocation | None:
        """Bundles that solve the task, or None if there are none."""
        while self._pending:
            allowed = self._pending[-1]
            twins = self._twins(allowed)
            step: Split | Weighing | None = self._weigh(allowed, twins, effort)
            if step is None:
                used = self._relaxation.used()
                if self._task.is_solved_by(bundles := self._rounded(used)):
                    return bundles
                step = self._split(allowed, twins, used)
            if step is None and self._task.is_solved_by(bundles := self._cheapest(allowed, effort)):
                return bundles
            self._pending.pop()
            if isinstance(step, Split):
                self._pending += _second_and_first_case(allowed, step)
            if step is not None:
                self.steps.append(step)
        return None

    def _twins(self, allowed: Array) -> list[tuple[int, ...]]:
        groups: dict[tuple[int, bytes], list[int]] = {}
        for i, kind in enumerate(self._kinds):
            groups.setdefault((kind, allowed[i].tobytes()), []).append(i)
        return [tuple(group) for group in groups.values()]

    def _weigh(
        self, allowed: Array, twins: list[tuple[int, ...]], effort: Effort
    ) -> Weighing | None:
        """Weights that rule the case out, or None once the relaxation shows that none do."""
        self._relaxation.restrict(allowed)
        while True:
            cost, duals, dues = self._relaxation.solve(effort)
            if cost < _TOLERANCE and self._task.tolls is None and self._can_all_accept(allowed):
                return None
            weights = np.rint(duals.clip(0, _PENALTY) * _ONE).astype(np.int64)
            if (offers := self._offers(weights, allowed, twins, effort)) is None:
                return self._plainest(weights, allowed, twins, effort)
            lighter = [
                (i, bundle, self._cost(i, bundle))
                for group, (_, bundles) in zip(twins, offers, strict=True)
                for i in group
                for weight, bundle in bundles
                if weight < (dues[i] - _TOLERANCE) * _ONE
            ]
            if not self._relaxation.add(lighter):
                return None

    def _can_all_accept(self, allowed: Array) -> bool:
        pairs = zip(self._task.demands, allowed.tolist(), strict=True)
        return all(sum(compress(values, may)) >= need for (values, need), may in pairs)

    def _cost(self, i: int, bundle: Bundle) -> float:
        return 0.0 if self._task.tolls is None else self._tolls[i, bundle].sum() / _ONE

    def _offers(
        self, weights: Array, allowed: Array, twins: list[tuple[int, ...]], effort: Effort
    ) -> list[Offers] | None:
        """Light bundles for each group of twins, or None if the weights rule the case out."""
        offers = []
        needed = 0
        for i, *others in twins:
            knapsack = self._knapsacks[self._kinds[i]]
            if (offer := knapsack.offers(weights + self._tolls[i], allowed[i], effort)) is None:
                return None
            offers.append(offer)
            needed += offer[0] * (1 + len(others))
        return None if needed > sum(weights.tolist()) + self._budget else offers

    def _plainest(
        self, weights: Array, allowed: Array, twins: list[tuple[int, ...]], effort: Effort
    ) -> Weighing:
        """Small weights that do as well, if the duals have a small common denominator."""
        if not self._can_all_accept(allowed):
            return Weighing((0,) * self._task.m)
        if self._task.tolls is None:
            scaled = _PLAIN_DENOMINATORS[:, None] * (weights / max(1, weights.max()))
            plain = np.rint(scaled[np.abs(scaled - np.rint(scaled)).max(axis=1).round(6).argmin()])
            if self._offers(plain.astype(np.int64), allowed, twins, effort) is None:
                weights = plain.astype(np.int64)
        return Weighing(tuple(weights.tolist()))

    def _rounded(self, used: list[tuple[float, int, Bundle]]) -> Allocation:
        """Take the relaxation's bundles while they are disjoint. Any agent of the kind will do."""
        bundles: list[Bundle] = [()] * self._task.n
        gone: set[int] = set()
        for _, i, bundle in used:
            alike = (j for j, kind in enumerate(self._kinds) if kind == self._kinds[i])
            if gone.isdisjoint(bundle) and (free := [j for j in alike if not bundles[j]]):
                bundles[free[0]] = bundle
                gone.update(bundle)
        return tuple(bundles)

    def _split(
        self, allowed: Array, twins: list[tuple[int, ...]], used: list[tuple[float, int, Bundle]]
    ) -> Split | None:
        """On a dear good of which some twins have about half. None if no good is contested."""
        amounts = np.zeros(allowed.shape)
        for amount, i, bundle in used:
            amounts[i, bundle] += amount
        parts = np.array([amounts[group, :].sum(axis=0) for group in twins])
        scores = (np.minimum(parts, 1 - parts) + parts / 100 + 1e-6) * (self._prices + 1e-6)
        contested = allowed[[group[0] for group in twins]] & (allowed.sum(axis=0) > 1)
        if not contested.any():
            return None
        k, g = divmod(int(np.where(contested, scores, -1).argmax()), self._task.m)
        return Split(g, twins[k])

    def _cheapest(self, allowed: Array, effort: Effort) -> Allocation:
        """With no good contested, each agent chooses alone, and by her exact tolls."""
        task = self._task
        bundles = []
        for i, (values, need) in enumerate(task.demands):
            hers = tuple(x * may for x, may in zip(values, allowed[i].tolist(), strict=True))
            tolls = task.tolls[i] if task.tolls else (0,) * task.m
            bundles.append(lightest_bundle(Demand(hers, need), tolls, effort.spend) or ())
        return tuple(bundles)


def _second_and_first_case(allowed: Array, split: Split) -> list[Array]:
    first = allowed.copy()
    second = allowed.copy()
    first[:, split.good] = False
    first[split.agents[0], split.good] = True
    second[split.agents, split.good] = False
    return [second, first]
