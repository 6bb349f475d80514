"""The linear program in which each agent gets fractions of bundles that she accepts.

It only suggests weights, bundles and splits. Nothing rests on its floats.
"""

from collections.abc import Sequence

import numpy as np

from ordinal_mms.spec.types import Bundle
from ordinal_mms.verification.allocations.exact.knapsack import Array
from ordinal_mms.verification.allocations.exact.programs import add_columns, new_program, row_duals
from ordinal_mms.verification.shares.effort import Effort

# HiGHS's codes for its simplex methods. The primal suits new columns, and the dual new bounds.
_PRIMAL = 4
_DUAL = 1
# Barred columns are kept for later cases, until they are so many that they slow each solve.
_MOST_IDLE_COLUMNS = 1500


class Relaxation:
    """The restricted master problem, with a row for each good and each agent.

    Leaving an agent unserved costs `penalty`.
    """

    def __init__(self, n: int, m: int, penalty: float) -> None:
        self._n = n
        self._m = m
        self._program = new_program(m, n, 1)
        add_columns(self._program, np.full(n, penalty), np.eye(n, m + n, m))
        self._columns: list[tuple[int, Bundle]] = []
        self._known: set[tuple[int, Bundle]] = set()
        self._members = np.zeros((0, m), bool)
        self._owners = np.zeros(0, int)

    def add(self, offers: Sequence[tuple[int, Bundle, float]]) -> bool:
        """Take in agents' bundles with their costs, and say whether any was new."""
        new = {(i, bundle): cost for i, bundle, cost in offers if (i, bundle) not in self._known}
        if not new:
            return False
        columns = np.zeros((len(new), self._m + self._n), bool)
        for column, (i, bundle) in zip(columns, new, strict=True):
            column[[*bundle, self._m + i]] = True
        add_columns(self._program, np.array(list(new.values())), columns)
        self._columns += new
        self._known.update(new)
        self._members = np.concatenate([self._members, columns[:, : self._m]])
        self._owners = np.concatenate([self._owners, [i for i, _ in new]])
        self._program.setOptionValue("simplex_strategy", _PRIMAL)
        return True

    def restrict(self, allowed: Array) -> None:
        """Use only the bundles whose goods are all allowed to their agents."""
        barred: Array = np.any(self._members & ~allowed[self._owners], axis=1)
        if barred.sum() > _MOST_IDLE_COLUMNS:
            self._forget(barred)
            barred = barred[~barred]
        count = len(barred)
        places = np.arange(self._n, self._n + count, dtype=np.int32)
        self._program.changeColsBounds(count, places, np.zeros(count), np.where(barred, 0, np.inf))
        self._program.setOptionValue("simplex_strategy", _DUAL)

    def solve(self, effort: Effort) -> tuple[float, Array, Array]:
        """The least cost, a weight for each good, and what each agent's bundles now weigh."""
        duals = row_duals(self._program, effort.deadline)
        effort.spend(200 + (self._m + self._n) ** 2 // 4 + len(self._columns) // 2)
        return self._program.getObjectiveValue(), -duals[: self._m], duals[self._m :]

    def used(self) -> list[tuple[float, int, Bundle]]:
        """The solution as amounts, agents and bundles, with the largest amounts first."""
        amounts = np.array(self._program.getSolution().col_value)[self._n :]
        used = [(amounts[k], *self._columns[k]) for k in np.flatnonzero(amounts > 1e-7)]
        return sorted(used, reverse=True)

    def _forget(self, columns: Array) -> None:
        """Delete the flagged columns."""
        places = (np.flatnonzero(columns) + self._n).astype(np.int32)
        self._program.deleteCols(len(places), places)
        self._columns = [self._columns[k] for k in np.flatnonzero(~columns)]
        self._known = set(self._columns)
        self._members = self._members[~columns]
        self._owners = self._owners[~columns]
