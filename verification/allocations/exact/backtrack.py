"""For a few goods: offer each, best first, to each agent who still lacks something.

It needs no library and costs nothing to start, but it leaves no proof.
"""

import math
from itertools import accumulate

from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.exact.problem import DemandProblem, bundles_of
from ordinal_mms.verification.shares.effort import Effort


class Backtracking:
    """A depth-first search over the goods, which remembers the states that failed.

    Values are scaled so that all agents need the same, and a good's price is its best value.
    """

    def __init__(self, problem: DemandProblem) -> None:
        """Put the goods in order of price, and add up what is left from each place."""
        self._problem = problem
        self._kinds = problem.kinds()
        self._need = math.lcm(*(need for _, need in problem.demands))
        rows = [[min(x, need) * (self._need // need) for x in v] for v, need in problem.demands]
        prices = [max(column) for column in zip(*rows, strict=True)]
        self._goods = sorted(range(problem.m), key=prices.__getitem__, reverse=True)
        self._values = [[row[g] for row in rows] for g in self._goods]
        self._tolls = [
            [row[g] for row in problem.tolls or ()] or [0] * problem.n for g in self._goods
        ]
        self._left = [_from_each_place([row[g] for g in self._goods]) for row in rows]
        self._left_at_best = _from_each_place([prices[g] for g in self._goods])
        self._owners = [-1] * problem.m
        # The largest budget with which each state is known to fail.
        self._failed: dict[tuple[int, ...], int] = {}

    def search(self, effort: Effort) -> Allocation | None:
        """Bundles that solve the problem, or None if there are none."""
        problem = self._problem
        found = self._extend(0, [self._need] * problem.n, problem.budget, effort)
        return bundles_of(self._owners, problem.n) if found else None

    def _extend(self, k: int, lacks: list[int], budget: int, effort: Effort) -> bool:
        """Can the goods from the k-th on make up these lacks? If so, `_owners` says how."""
        short = [i for i, lack in enumerate(lacks) if lack]
        if not short:
            return True
        effort.spend(3 + len(lacks))
        if len(short) > len(self._goods) - k or sum(lacks) > self._left_at_best[k]:
            return False
        state = (k, *lacks)
        if self._failed.get(state, -1) >= budget or any(lacks[i] > self._left[i][k] for i in short):
            return False
        g = self._goods[k]
        values = self._values[k]
        tolls = self._tolls[k]
        # Of agents of one kind who lack the same, one stands for all.
        takers = {(self._kinds[i], lacks[i]): i for i in short if values[i] and tolls[i] <= budget}
        for i in sorted(takers.values(), key=lambda i: (tolls[i], -min(values[i], lacks[i]))):
            self._owners[g] = i
            after = [*lacks[:i], max(0, lacks[i] - values[i]), *lacks[i + 1 :]]
            if self._extend(k + 1, after, budget - tolls[i], effort):
                return True
        self._owners[g] = -1
        # Leaving the good out is no better than giving it to someone who pays no toll.
        if all(tolls[i] for i in takers.values()) and self._extend(k + 1, lacks, budget, effort):
            return True
        self._failed[state] = budget
        return False


def _from_each_place(numbers: list[int]) -> list[int]:
    """The total of the numbers from each place to the end."""
    return [*accumulate(reversed(numbers), initial=0)][::-1]
