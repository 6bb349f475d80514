"""The configuration LP of Algorithm JS, solved by column generation.

A configuration says how many large goods of each rounded size share a bin. Its shortfall is what
small goods must add. With x bins of each configuration, the LP is

    maximise Σ x   subject to   Σ x · count ≤ supply, for each size
                                Σ x · shortfall ≤ the total of the small goods.

Floats only propose bins here. Whoever fills them does so in exact numbers.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import highspy
import numpy as np

from ordinal_mms.reference.highs import run_highs

Configuration = tuple[int, ...]

# As a part of a bin. The solver would take a shortfall far below this for none at all.
_LEAST_SHORTFALL = 1e-6
_TOLERANCE = 1e-7


@dataclass(frozen=True)
class RoundedInstance:
    """`supplies[j]` large goods count as `sizes[j]` each. A bin needs t."""

    sizes: Sequence[int]
    supplies: Sequence[int]
    small_total: int
    t: int

    def shortfall(self, configuration: Configuration) -> int:
        filled = sum(count * size for count, size in zip(configuration, self.sizes, strict=True))
        return max(0, self.t - filled)


def solve_configuration_lp(
    rounded: RoundedInstance, accuracy: Fraction, time_is_up: Callable[[], bool]
) -> dict[Configuration, float]:
    """A basic solution within a factor 1 + `accuracy` of the best, or a worse one if time is up."""
    lp = highspy.Highs()
    lp.setOptionValue("output_flag", False)
    lp.setOptionValue("solver", "simplex")  # Its solutions are basic.
    lp.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for most in (*rounded.supplies, rounded.small_total / rounded.t):
        lp.addRow(-highspy.kHighsInf, most, 0, [], [])
    bins: dict[Configuration, float] = {}
    prices = [0.0] * (len(rounded.sizes) + 1)
    while not time_is_up():
        new = cheapest_configuration(rounded, prices, accuracy)
        if new is None or new in bins:
            break
        _add_column(lp, rounded, new)
        run_highs(lp)
        if (status := lp.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended the configuration LP with {status}")
        solution = lp.getSolution()
        bins = dict(zip((*bins, new), solution.col_value, strict=True))
        prices = [max(0.0, price) for price in solution.row_dual]
    return bins


def _add_column(lp: highspy.Highs, rounded: RoundedInstance, configuration: Configuration) -> None:
    shortfall = rounded.shortfall(configuration)
    column = [*configuration, max(shortfall / rounded.t, _LEAST_SHORTFALL) if shortfall else 0]
    rows = [row for row, entry in enumerate(column) if entry]
    lp.addCol(1, 0, highspy.kHighsInf, len(rows), rows, [column[row] for row in rows])


def cheapest_configuration(
    rounded: RoundedInstance, prices: Sequence[float], accuracy: Fraction
) -> Configuration | None:
    """One that costs less than the bin that it earns. None means that all cost ≥ 1 − `accuracy`.

    The last price is that of a binful of small goods. This is a knapsack problem, made polynomial
    by rounding each batch's price up to a whole number of steps.
    """
    t, batches = rounded.t, list(_batches(rounded))
    steps = max(1024, math.ceil(len(batches) / accuracy))
    costs = [min(steps, math.ceil(count * prices[j] * steps)) for j, count in batches]
    # fullest[c] is the most that c steps can buy, up to t. Huge values stay Python's own ints.
    fullest = np.zeros(steps, dtype=np.int64 if t < 2**61 else object)
    bought = np.zeros((len(batches), steps), dtype=bool)
    for b, ((j, count), cost) in enumerate(zip(batches, costs, strict=True)):
        with_batch = np.minimum(fullest[: steps - cost] + count * rounded.sizes[j], t)
        bought[b, cost:] = with_batch > fullest[cost:]
        fullest[cost:] = np.maximum(fullest[cost:], with_batch)
    shortfalls = np.maximum(((t - fullest) / t).astype(float), _LEAST_SHORTFALL * (fullest < t))
    totals = np.arange(steps) / steps + prices[-1] * shortfalls
    budget = int(totals.argmin())
    if totals[budget] >= 1 - _TOLERANCE:
        return None
    configuration = [0] * len(rounded.sizes)
    for b in reversed(range(len(batches))):
        if bought[b, budget]:
            j, count = batches[b]
            configuration[j] += count
            budget -= costs[b]
    return tuple(configuration)


def _batches(rounded: RoundedInstance) -> Iterator[tuple[int, int]]:
    """Batches of 1, 2, 4, … goods of size j, which combine to any count that a bin can use."""
    for j, (size, supply) in enumerate(zip(rounded.sizes, rounded.supplies, strict=True)):
        left, count = min(supply, -(-rounded.t // size)), 1
        while left:
            yield j, min(count, left)
            left, count = left - min(count, left), 2 * count


def round_down(bins: dict[Configuration, float]) -> list[Configuration]:
    """The whole bins. A basic solution uses one configuration per row, so few are lost."""
    return [each for each, x in bins.items() for _ in range(math.floor(x + _TOLERANCE))]
