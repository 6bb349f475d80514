"""The linear program of one run: how little can an agent get, on values that run the same way?

A *form* is a constant followed by a factor for each unknown, and stands for the inequality that
their sum is not negative. A run's comparisons are forms, and the values that meet them all take the
same *path* through the code. `climbing.py` says how these programs are used.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray

from ordinal_mms.reference.highs import run_highs
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.search.conjectures.corners.recording import UNIT, Recording

Array: TypeAlias = NDArray[Any]

# Each comparison keeps this much room if it had it, so that rounding a solution leaves it true.
_ROOM = 1e-4
# Branching for whole numbers stops here, with the best so far. Unlike a time limit, it is the same
# in each run.
_MOST_NODES = 300


class PathProgram:
    """The linear program that minimises one agent's value over the path of a recorded run.

    The unknowns are m values for each kind of agent, best first, and `point` has their values in
    that run. `cost[k]` is 1 if unknown k is her value of a good that the others leave her.
    `labels[k]` is its bundle in a partition whose bundles are all worth 1, which fixes the share.
    `faces` counts the comparisons that do not follow from the order of the values.
    """

    def __init__(
        self, recording: Recording, point: Array, cost: Array, labels: Array, m: int
    ) -> None:
        forms = np.array(list(recording.comparisons), float).reshape(-1, len(point) + 1)
        forms[:, 0] /= UNIT
        ordering = _ordering(len(point), m)
        self._all_forms = np.vstack([forms, ordering])
        self._strict = np.array(list(recording.comparisons.values()) + [False] * len(ordering))
        # Most comparisons come from sorting. They follow from the order, and would only slow HiGHS.
        # On values that descend, a form is never negative if no running total of its factors is.
        running_totals = forms[:, 1:].reshape(len(forms), len(point) // m, m).cumsum(axis=2)
        is_implied = (running_totals >= 0).all(axis=(1, 2)) & (forms[:, 0] >= 0)
        self.faces = np.count_nonzero(~is_implied)
        forms = np.vstack([forms[~is_implied], ordering])
        self._factors = forms[:, 1:]
        self._constants = forms[:, 0]
        self._cost = cost
        self._labels = labels.copy()
        room = np.minimum(_ROOM, self._factors @ point + self._constants)
        self._highs = _new_program(cost)
        _add_rows(self._highs, _membership(labels), 1, 1)
        self._first_row = self._highs.getNumRow()
        self._least = room - self._constants
        _add_rows(self._highs, self._factors, self._least, np.inf)

    def solve(self, labels: Array) -> tuple[float, Array] | None:
        """The least cost with this partition, and values that attain it. None if there are none."""
        for k in np.flatnonzero(labels != self._labels):
            self._highs.changeCoeff(self._labels[k], k, 0)
            self._highs.changeCoeff(labels[k], k, 1)
        self._labels = labels.copy()
        run_highs(self._highs)
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return self._highs.getObjectiveValue(), np.array(self._highs.getSolution().col_value)

    def binding(self, values: Array) -> list[int]:
        """The code's comparisons that these values only just meet."""
        is_tight = self._factors @ values - self._least < _ROOM
        return [int(face) for face in np.flatnonzero(is_tight[: self.faces])]

    def across(self, comparison: int, labels: Array, depth: float) -> Array | None:
        """The best values that fail this one comparison by `depth`, and meet all the others."""
        row = self._first_row + comparison
        self._highs.changeRowBounds(row, -np.inf, -self._constants[comparison] - depth)
        solution = self.solve(labels)
        self._highs.changeRowBounds(row, self._least[comparison], np.inf)
        return None if solution is None else solution[1]

    def least_whole_values(self, labels: Array, owed: Value) -> Sequence[int] | None:
        """Small whole values on the path that cost less than `owed` bundles, if it finds some.

        One more unknown is the value of a bundle, which takes the place of the constant 1.
        """
        count = len(self._cost)
        highs = _new_program(np.append(np.zeros(count), 1))
        highs.setOptionValue("mip_max_nodes", _MOST_NODES)
        kinds = np.full(count + 1, highspy.HighsVarType.kInteger)
        highs.changeColsIntegrality(count + 1, np.arange(count + 1, dtype=np.int32), kinds)
        holds = _membership(labels)
        _add_rows(highs, np.column_stack([holds, -np.ones(len(holds))]), 0, 0)
        # Each form's constant moves to the end, where it is the factor of the new unknown.
        path = np.roll(self._all_forms, -1, axis=1)
        _add_rows(highs, path, _ROOM * self._strict, np.inf)
        _add_rows(highs, np.append(-self._cost, float(owed))[None, :], _ROOM, np.inf)
        run_highs(highs)
        solution = highs.getSolution()
        return [round(x) for x in solution.col_value[:-1]] if solution.value_valid else None


def _new_program(cost: Array) -> highspy.Highs:
    """A program that minimises this cost over unknowns that are not negative, with no rows yet."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.addVars(len(cost), np.zeros(len(cost)), np.full(len(cost), np.inf))
    highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
    return highs


@cache
def _ordering(count: int, m: int) -> Array:
    """The forms which say that each of a kind's m values is at least the next."""
    units = np.eye(count + 1)[1:]
    places = np.array([k for k in range(count) if (k + 1) % m], int)
    forms: Array = units[places] - units[places + 1]
    return forms


def _membership(labels: Array) -> Array:
    """A row for each bundle, with 1 for each of its unknowns."""
    holds: Array = labels == np.arange(labels.max() + 1)[:, None]
    return holds.astype(float)


def _add_rows(highs: highspy.Highs, factors: Array, least: Any, most: Any) -> None:
    """Add the constraints least ≤ factors · x ≤ most, in the sparse form that HiGHS takes."""
    count = len(factors)
    rows, columns = np.nonzero(factors)
    starts = np.searchsorted(rows, np.arange(count))
    lower = np.full(count, least, float)
    upper = np.full(count, most, float)
    highs.addRows(count, lower, upper, len(rows), starts, columns, factors[rows, columns])
