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
# HiGHS's own tolerance: floats that are closer than this count as equal.
_TOLERANCE = 1e-7
# Prices are rounded to at least this many steps, which costs little and finds better bins.
_LEAST_STEPS = 1024
# Below this, a bin's size plus a batch of goods fits into 64 bits.
_MACHINE_SIZED = 2**61


@dataclass(frozen=True)
class RoundedInstance:
    """A bin-covering instance in which `supplies[j]` large goods count as `sizes[j]` each.

    A bin needs t, and the small goods are worth `small_total` together.
    """

    sizes: Sequence[int]
    supplies: Sequence[int]
    small_total: int
    t: int

    def shortfall(self, configuration: Configuration) -> int:
        """What small goods must add to these large ones, to cover a bin."""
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
    # One row for each size, and one for the small goods, counted in binfuls.
    for most in (*rounded.supplies, rounded.small_total / rounded.t):
        lp.addRow(-highspy.kHighsInf, most, 0, [], [])
    bins: dict[Configuration, float] = {}
    prices = [0.0] * (len(rounded.sizes) + 1)
    # Add a configuration that is worth more than it costs at the dual prices, and solve again.
    while not time_is_up():
        new = cheapest_configuration(rounded, prices, accuracy)
        if new is None or new in bins:
            break
        _add_column(lp, rounded, new)
        run_highs(lp)
        status = lp.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended the configuration LP with {status}")
        solution = lp.getSolution()
        bins = dict(zip((*bins, new), solution.col_value, strict=True))
        prices = [max(0.0, price) for price in solution.row_dual]
    return bins


def _add_column(lp: highspy.Highs, rounded: RoundedInstance, configuration: Configuration) -> None:
    """Add the configuration to the LP, as a variable that earns one bin."""
    shortfall = rounded.shortfall(configuration)
    column = [*configuration, max(shortfall / rounded.t, _LEAST_SHORTFALL) if shortfall else 0]
    rows = [row for row, entry in enumerate(column) if entry]
    lp.addCol(1, 0, highspy.kHighsInf, len(rows), rows, [column[row] for row in rows])


def cheapest_configuration(
    rounded: RoundedInstance, prices: Sequence[float], accuracy: Fraction
) -> Configuration | None:
    """A configuration that costs less than the bin it earns, or None if all cost ≥ 1 − `accuracy`.

    The last price is that of a binful of small goods. This is a knapsack problem, made polynomial
    by rounding each batch's price up to a whole number of steps.
    """
    t = rounded.t
    batches = list(_batches(rounded))
    steps = max(_LEAST_STEPS, math.ceil(len(batches) / accuracy))
    costs = [min(steps, math.ceil(count * prices[j] * steps)) for j, count in batches]
    # fullest[c] is the most that c steps can buy, up to t. Huge values stay Python's own ints.
    fullest = np.zeros(steps, dtype=np.int64 if t < _MACHINE_SIZED else object)
    bought = np.zeros((len(batches), steps), dtype=bool)
    for b, ((j, count), cost) in enumerate(zip(batches, costs, strict=True)):
        with_batch = np.minimum(fullest[: steps - cost] + count * rounded.sizes[j], t)
        bought[b, cost:] = with_batch > fullest[cost:]
        fullest[cost:] = np.maximum(fullest[cost:], with_batch)

    # Small goods make up the shortfall. Find the budget at which a whole bin costs least.
    least = np.where(fullest < t, _LEAST_SHORTFALL, 0.0)
    shortfalls = np.maximum(((t - fullest) / t).astype(float), least)
    totals = np.arange(steps) / steps + prices[-1] * shortfalls
    budget = int(totals.argmin())
    if totals[budget] >= 1 - _TOLERANCE:
        return None

    # Walk back through the table, to see which batches that budget bought.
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
        enough_for_a_bin = math.ceil(Fraction(rounded.t, size))
        left = min(supply, enough_for_a_bin)
        count = 1
        while left:
            batch = min(count, left)
            yield j, batch
            left -= batch
            count *= 2


def round_down(bins: dict[Configuration, float]) -> list[Configuration]:
    """The whole bins. A basic solution uses one configuration per row, so few are lost."""
    return [each for each, x in bins.items() for _ in range(math.floor(x + _TOLERANCE))]
