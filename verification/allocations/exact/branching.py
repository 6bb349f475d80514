"""Branch and price: look for weights that rule a case out, and else split it on one good.

A case is a table that says which agent may still have which good. The weights come from the duals
of the relaxation, whose bundles are found as they are needed, by the knapsack that tests them.
"""

from itertools import compress

import numpy as np

from ordinal_mms.spec.certificates.weighings import Demand, Split, Weighing, lightest_bundle
from ordinal_mms.spec.types import Allocation, Bundle
from ordinal_mms.verification.allocations.exact.knapsack import HEAVIEST, Array, Knapsack, Offers
from ordinal_mms.verification.allocations.exact.problem import DemandProblem
from ordinal_mms.verification.allocations.exact.relaxation import Relaxation
from ordinal_mms.verification.shares.effort import Effort

# An unserved agent costs this many budgets. A dual value of 1 becomes the whole number `_ONE`.
_PENALTY = 16
_ONE = HEAVIEST // (2 * _PENALTY)
# HiGHS solves to about this precision.
_TOLERANCE = 1e-7
# People read the weights, so we try to write them over one of these denominators.
_PLAIN_DENOMINATORS = np.arange(1, 200)


class Branching:
    """The search tree of one problem. If `search` runs out of effort, the next call goes on.

    Once it has returned None, `steps` are a proof, provided that the problem has no tolls.
    """

    def __init__(self, problem: DemandProblem) -> None:
        """Start with one case, in which each agent may have every good that she values."""
        self._problem = problem
        self._kinds = problem.kinds()
        self.steps: list[Split | Weighing] = []
        parts = np.array([[min(x, need) / need for x in v] for v, need in problem.demands])
        self._prices = parts.max(axis=0)
        allowed = np.array([[x > 0 for x in v] for v, _ in problem.demands])
        self._tolls = np.zeros(allowed.shape, np.int64)
        self._budget = 0
        if problem.tolls is not None:
            # Rounding down keeps every solution within the rounded budget.
            over = problem.budget + 1
            self._tolls += [[min(x, over) * _ONE // over for x in row] for row in problem.tolls]
            self._budget = problem.budget * _ONE // over
            allowed &= self._tolls < _ONE
        self._knapsacks = {
            i: Knapsack(problem.demands[i], np.flatnonzero(allowed[i]), self._prices)
            for i in set(self._kinds)
        }
        self._relaxation = Relaxation(
            problem.n, problem.m, 1 if problem.tolls is None else _PENALTY
        )
        self._pending = [allowed]

    def search(self, effort: Effort) -> Allocation | None:
        """Bundles that solve the problem, or None if there are none."""
        while self._pending:
            allowed = self._pending[-1]
            twins = self._twins(allowed)
            step: Split | Weighing | None = self._weigh(allowed, twins, effort)
            if step is None:
                used = self._relaxation.used()
                bundles = self._rounded(used)
                if self._problem.is_solved_by(bundles):
                    return bundles
                step = self._split(allowed, twins, used)
            if step is None:
                bundles = self._cheapest(allowed, effort)
                if self._problem.is_solved_by(bundles):
                    return bundles
            self._pending.pop()
            if isinstance(step, Split):
                self._pending += _second_and_first_case(allowed, step)
            if step is not None:
                self.steps.append(step)
        return None

    def _twins(self, allowed: Array) -> list[tuple[int, ...]]:
        """The groups of agents who are of one kind, and are allowed the same goods in this case."""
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
            if cost < _TOLERANCE and self._problem.tolls is None and self._can_all_accept(allowed):
                return None
            weights = np.rint(duals.clip(0, _PENALTY) * _ONE).astype(np.int64)
            offers = self._offers(weights, allowed, twins, effort)
            if offers is None:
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
        """Would each agent have enough with all the goods that she is allowed?"""
        pairs = zip(self._problem.demands, allowed.tolist(), strict=True)
        return all(sum(compress(values, may)) >= need for (values, need), may in pairs)

    def _cost(self, i: int, bundle: Bundle) -> float:
        return 0.0 if self._problem.tolls is None else self._tolls[i, bundle].sum() / _ONE

    def _offers(
        self, weights: Array, allowed: Array, twins: list[tuple[int, ...]], effort: Effort
    ) -> list[Offers] | None:
        """Light bundles for each group of twins, or None if the weights rule the case out."""
        offers = []
        needed = 0
        for i, *others in twins:
            knapsack = self._knapsacks[self._kinds[i]]
            offer = knapsack.offers(weights + self._tolls[i], allowed[i], effort)
            if offer is None:
                return None
            offers.append(offer)
            needed += offer[0] * (1 + len(others))
        return None if needed > sum(weights.tolist()) + self._budget else offers

    def _plainest(
        self, weights: Array, allowed: Array, twins: list[tuple[int, ...]], effort: Effort
    ) -> Weighing:
        """Small weights that do as well, if the duals have a small common denominator."""
        if not self._can_all_accept(allowed):
            return Weighing((0,) * self._problem.m)
        if self._problem.tolls is None:
            scaled = _PLAIN_DENOMINATORS[:, None] * (weights / max(1, weights.max()))
            errors = np.abs(scaled - np.rint(scaled)).max(axis=1)
            plain = np.rint(scaled[errors.round(6).argmin()])
            if self._offers(plain.astype(np.int64), allowed, twins, effort) is None:
                weights = plain.astype(np.int64)
        return Weighing(tuple(weights.tolist()))

    def _rounded(self, used: list[tuple[float, int, Bundle]]) -> Allocation:
        """Take the relaxation's bundles while they are disjoint. Any agent of the kind will do."""
        bundles: list[Bundle] = [()] * self._problem.n
        gone: set[int] = set()
        for _, i, bundle in used:
            if not gone.isdisjoint(bundle):
                continue
            alike = (j for j, kind in enumerate(self._kinds) if kind == self._kinds[i])
            free = [j for j in alike if not bundles[j]]
            if free:
                bundles[free[0]] = bundle
                gone.update(bundle)
        return tuple(bundles)

    def _split(
        self, allowed: Array, twins: list[tuple[int, ...]], used: list[tuple[float, int, Bundle]]
    ) -> Split | None:
        """The split to make: on a costly good of which some twins have about half.

        None if no good is allowed to more than one agent.
        """
        amounts = np.zeros(allowed.shape)
        for amount, i, bundle in used:
            amounts[i, bundle] += amount
        parts = np.array([amounts[group, :].sum(axis=0) for group in twins])
        scores = (np.minimum(parts, 1 - parts) + parts / 100 + 1e-6) * (self._prices + 1e-6)
        contested = allowed[[group[0] for group in twins]] & (allowed.sum(axis=0) > 1)
        if not contested.any():
            return None
        k, g = divmod(int(np.where(contested, scores, -1).argmax()), self._problem.m)
        return Split(g, twins[k])

    def _cheapest(self, allowed: Array, effort: Effort) -> Allocation:
        """Each agent's bundle of the least exact toll, when no good is contested."""
        problem = self._problem
        bundles = []
        for i, (values, need) in enumerate(problem.demands):
            pairs = zip(values, allowed[i].tolist(), strict=True)
            hers = tuple(x if may else 0 for x, may in pairs)
            tolls = problem.tolls[i] if problem.tolls else (0,) * problem.m
            bundles.append(lightest_bundle(Demand(hers, need), tolls, effort.spend) or ())
        return tuple(bundles)


def _second_and_first_case(allowed: Array, split: Split) -> list[Array]:
    """The two cases of a split, in the order for a stack that takes the first one first."""
    first = allowed.copy()
    second = allowed.copy()
    first[:, split.good] = False
    first[split.agents[0], split.good] = True
    second[split.agents, split.good] = False
    return [second, first]
