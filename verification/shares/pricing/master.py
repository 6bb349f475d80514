"""The restricted master problem, and its duals as whole-number prices.

Give each good any price, and each limit any weight of 0 or more. A bundle's reduced *cost* is its
weighted use of the limits less the prices of its goods. Over a partition that keeps the limits, the
costs add up to at most a *budget*: the weighted limits less all the prices. This holds whatever the
prices are and is worked out in whole numbers, so the floats of the linear program decide only how
much is ruled out.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np

from ordinal_mms.reference.highs import run_highs
from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.verification.shares.pricing.limits import SideLimits
from ordinal_mms.verification.shares.pricing.pool import Array, Pool, least_few

# A dual value of 1 becomes this whole number. Duals stop at 2¹⁰, so a million terms fit a word.
_ONE = 2**30
_LARGEST_DUAL = 2**10
# Rounding the duals leaves costs this far below zero at the optimum.
TOLERANCE = _ONE // 2**11
# Above every cost, even with all the prices taken off.
NEVER = 2**62
# How many bundles a round of column generation brings in.
NEW_BUNDLES = 500
# The plain primal simplex method: programs are small, and each starts from the solution before it.
_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "simplex_strategy": 4,
    "simplex_scale_strategy": 0,
    "simplex_primal_edge_weight_strategy": 0,
}


@dataclass(frozen=True)
class Prices:
    """A dual solution in whole numbers: a price for each good, and a weight for each limit."""

    of_goods: Array
    of_limits: Array

    def costs(self, pool: Pool, limits: SideLimits) -> Array:
        """The reduced cost of each bundle of the pool."""
        costs: Array = self.of_limits @ limits.uses(pool.loads) - pool.totals(self.of_goods)
        return costs

    def budget(self, left: Sequence[int], limits: SideLimits) -> int:
        """The most that the reduced costs can total, in a partition of the goods `left`."""
        weighted = zip(self.of_limits.tolist(), limits.totals, strict=True)
        return sum(w * total for w, total in weighted) - int(self.of_goods[list(left)].sum())


def prices_by_count(goods: int, limits: SideLimits) -> Prices:
    """A first guess: bundles of few goods are scarce, and so they are the ones to use."""
    return _rounded(np.array([-0.25] * goods + [0.0] * (len(limits.totals) - 1)), goods, limits)


def _rounded(duals: Array, goods: int, limits: SideLimits) -> Prices:
    """Usable prices from whatever duals the solver gave. The first limit is the objective."""
    duals = np.nan_to_num(duals).clip(-_LARGEST_DUAL, _LARGEST_DUAL) * _ONE
    weights = np.maximum([_ONE, *-duals[goods:]], 0) / limits.scales
    return Prices(np.rint(duals[:goods]).astype(np.int64), np.rint(weights).astype(np.int64))


class Master:
    """The linear program that covers each good once by fractions of the bundles seen so far.

    It minimises the use of the first limit, and keeps the others.
    """

    def __init__(self, goods: int, left: Sequence[int], bundles: int, limits: SideLimits) -> None:
        """Set up the rows. Bundles come later, as columns."""
        self._goods = goods
        self._left = left
        self._bundles = bundles
        self._limits = limits
        self._columns: list[Pool] = []
        self.prices = prices_by_count(goods, limits)
        self._program = highspy.Highs()
        for option, setting in _OPTIONS.items():
            self._program.setOptionValue(option, setting)
        wanted = np.zeros(goods)
        wanted[list(left)] = 1
        others = np.array(limits.totals[1:], float) / limits.scales[1:]
        lower = np.append(wanted, others - np.inf)
        upper = np.append(wanted, others)
        nowhere = np.zeros(0, np.int32)
        self._program.addRows(len(lower), lower, upper, 0, nowhere, nowhere, np.zeros(0))
        # A good may stay uncovered at a high cost, so that there always are prices.
        self._add_columns(np.full(len(left), 2.0 * bundles), np.eye(goods)[list(left)])

    def solve_over(self, pool: Pool, effort: Effort) -> None:
        """Bring in the bundles with the lowest costs, a few at a time, while that helps."""
        uses = self._limits.uses(pool.loads)
        batch = 2 * len(self._left)
        for _ in range(batch):
            effort.spend(100 + len(pool) // 50)
            costs = self.prices.of_limits @ uses - pool.totals(self.prices.of_goods)
            if self._columns:
                budget = self.prices.budget(self._left, self._limits)
                entering = np.flatnonzero(costs < -TOLERANCE)
                if not len(entering) or int(costs.min()) * self._bundles > budget:
                    return
            else:
                entering = np.arange(len(pool))
            if len(entering) > batch:
                entering = entering[least_few(costs[entering], batch)]
            self._columns.append(pool.only(entering))
            scaled = uses[:, entering] / self._limits.scales[:, None]
            members = self._columns[-1].members(self._goods)
            self._add_columns(scaled[0], np.column_stack([members, scaled[1:].T]))
            self._run(effort)

    def is_perfect(self) -> bool:
        """Is nothing of the first limit used? Then no other bundle can improve the solution."""
        return bool(self._program.getObjectiveValue() < 1e-9)

    def favourites(self) -> Pool:
        """The bundles of the solution, from the one of which it takes the most."""
        amounts = np.array(self._program.getSolution().col_value)[len(self._left) :]
        order = np.argsort(-amounts, kind="stable")
        return Pool.joined(self._columns).only(order[amounts[order] > 1e-6])

    def _add_columns(self, costs: Array, columns: Array) -> None:
        """Add a variable for each row of `columns`, in the sparse form that HiGHS takes."""
        count = len(costs)
        (column, row) = np.nonzero(columns)
        starts = np.searchsorted(column, np.arange(count)).astype(np.int32)
        bounds = np.zeros(count), np.full(count, np.inf)
        entries = row.astype(np.int32), columns[column, row].astype(float)
        self._program.addCols(count, costs, *bounds, len(row), starts, *entries)

    def _run(self, effort: Effort) -> None:
        """Solve the program, and take its duals as the new prices if it has any."""
        self._program.setOptionValue(
            "time_limit", self._program.getRunTime() + effort.deadline.remaining()
        )
        run_highs(self._program)
        effort.spend(150 + len(self._left) ** 2 // 4)
        duals = np.array(self._program.getSolution().row_dual)
        if len(duals) == self._program.getNumRow():
            self.prices = _rounded(duals, self._goods, self._limits)
