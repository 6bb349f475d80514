"""Linear programs with a row for each good and each agent. Their floats decide nothing."""

from collections.abc import Sequence

import highspy
import numpy as np

from ordinal_mms.reference.highs import run_highs
from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.verification.allocations.exact.knapsack import Array
from ordinal_mms.verification.runner.deadline import Deadline

_OPTIONS = {"output_flag": False, "presolve": "off", "simplex_scale_strategy": 0}
# Everyone's value counts a little, so that no rate is 0.
_REGARD_FOR_ALL = 1e-3


def new_program(m: int, n: int, least: float) -> highspy.Highs:
    """A row of at most 1 for each of m goods, then one of `least` or more for each of n agents."""
    lower, upper = np.repeat([[-np.inf, least], [1, np.inf]], [m, n], axis=1)
    program = highspy.Highs()
    for option, setting in _OPTIONS.items():
        program.setOptionValue(option, setting)
    nowhere = np.zeros(0, np.int32)
    program.addRows(len(lower), lower, upper, 0, nowhere, nowhere, np.zeros(0))
    return program


def add_columns(program: highspy.Highs, costs: Array, columns: Array) -> None:
    """Each row of `columns` is a new variable's coefficients. The variables are not negative."""
    count = len(costs)
    (column, row) = np.nonzero(columns)
    starts = np.searchsorted(column, np.arange(count)).astype(np.int32)
    entries = row.astype(np.int32), columns[column, row].astype(float)
    program.addCols(
        count, costs, np.zeros(count), np.full(count, np.inf), len(row), starts, *entries
    )


def row_duals(program: highspy.Highs, deadline: Deadline) -> Array:
    """Solve the program. If that fails, the duals are poor but still finite."""
    program.setOptionValue("time_limit", program.getRunTime() + deadline.remaining())
    run_highs(program)
    duals = np.array(program.getSolution().row_dual)
    deadline.check()
    usable = len(duals) == program.getNumRow() and np.isfinite(duals).all()
    return duals if usable else np.zeros(program.getNumRow())


def worths_of_needs(demands: Sequence[Demand], deadline: Deadline) -> list[float]:
    """What a whole need of each agent is worth, if goods could be cut.

    These are the duals of the program that gives all the largest common part of their needs.
    """
    parts = np.array([[min(x, need << 20) / need for x in v] for v, need in demands])
    n, m = parts.shape
    program = new_program(m, n, 0)
    agent, good = np.nonzero(parts)
    count = len(agent)
    worth = parts[agent, good]
    rows = np.column_stack([good, m + agent]).ravel().astype(np.int32)
    entries = np.column_stack([np.ones(count), worth]).ravel()
    starts = np.arange(0, 2 * count, 2, dtype=np.int32)
    bounds = np.zeros(count), np.full(count, np.inf)
    program.addCols(count, -_REGARD_FOR_ALL * worth, *bounds, 2 * count, starts, rows, entries)
    add_columns(program, np.array([-1.0 * n]), np.repeat([[0, -1]], [m, n], axis=1))
    worths: list[float] = (row_duals(program, deadline)[m:].clip(0) + _REGARD_FOR_ALL).tolist()
    return worths
