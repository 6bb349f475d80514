"""Exchange rates between the agents' values, at which the goods would about go round.

At given rates, a good's price is the most that it is worth to anyone. Prices make good weights. And
if each good is with someone to whom it is worth its price, the allocation is Pareto-optimal.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ordinal_mms.spec.weighings import Demand
from ordinal_mms.verification.allocations.exact.relaxation import (
    add_columns,
    new_program,
    row_duals,
)
from ordinal_mms.verification.runner.deadline import Deadline

_MOST_VARIABLES = 30_000
# Everyone's value counts a little, so that no rate is 0.
_REGARD_FOR_ALL = 1e-3
_FINE = 2**48


def balancing_rates(demands: Sequence[Demand], deadline: Deadline) -> list[int]:
    """A positive whole rate for each agent. Agents with the same values get the same rate.

    >>> first, second = balancing_rates([Demand((2, 1), 1), Demand((8, 4), 4)], Deadline())
    >>> round(first / second)
    4
    """
    needs: Counter[tuple[int, ...]] = Counter()
    for values, need in demands:
        needs[values] += need
    duals = _duals(needs, deadline)
    return whole_rates(demands, {v: (dual, needs[v]) for v, dual in zip(needs, duals, strict=True)})


def whole_rates(
    demands: Sequence[Demand], worths: dict[tuple[int, ...], tuple[float, int]]
) -> list[int]:
    """From a float and an amount for each kind: that amount of her value is worth that float."""
    scale = _FINE * max(amount for _, amount in worths.values())
    rates = {v: max(1, int(x * _FINE)) * (scale // amount) for v, (x, amount) in worths.items()}
    return [rates[values] for values, _ in demands]


def _duals(needs: Counter[tuple[int, ...]], deadline: Deadline) -> list[float]:
    """Cut the goods so that every kind gets the largest common part of its need."""
    kinds, m = len(needs), len(next(iter(needs)))
    if kinds == 1 or kinds * m > _MOST_VARIABLES:
        return [1.0] * kinds
    parts = np.array([[min(x, need << 20) / need for x in v] for v, need in needs.items()])
    lower = np.concatenate([np.full(m, -np.inf), np.zeros(kinds)])
    program = new_program(lower, np.concatenate([np.ones(m), np.full(kinds, np.inf)]))
    kind, good = np.nonzero(parts)
    count, worth = len(kind), parts[kind, good]
    rows = np.column_stack([good, m + kind]).ravel().astype(np.int32)
    entries = np.column_stack([np.ones(count), worth]).ravel()
    starts = np.arange(0, 2 * count, 2, dtype=np.int32)
    bounds = np.zeros(count), np.full(count, np.inf)
    program.addCols(count, -_REGARD_FOR_ALL * worth, *bounds, 2 * count, starts, rows, entries)
    add_columns(program, np.array([-1.0 * kinds]), np.repeat([[0, -1]], [m, kinds], axis=1))
    duals: list[float] = (row_duals(program, deadline)[m:].clip(0) + _REGARD_FOR_ALL).tolist()
    return duals


def prices_at(rates: Sequence[int], demands: Sequence[Demand]) -> list[int]:
    """The most that each good is worth to anyone.

    >>> prices_at([3, 1], [Demand((2, 1), 1), Demand((1, 4), 4)])
    [6, 4]
    """
    rated = {(rate, values) for rate, (values, _) in zip(rates, demands, strict=True)}
    prices = [0] * len(demands[0].values)
    for rate, values in rated:
        prices = list(map(max, prices, map(rate.__mul__, values)))
    return prices
