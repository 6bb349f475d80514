"""Snake filling for large tables, on arrays.

This is a fast path, and it is not proved. The tests hold it against `reference.snake`, whose
thresholds and allocation it repeats. It leaves no choice between equal goods to the chooser.
"""

from bisect import bisect_left
from collections import deque
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ordinal_mms.reference.dummies import drop_dummy_goods
from ordinal_mms.reference.lone_divider import add_leftovers
from ordinal_mms.reference.ordering import pick_in_turn
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.snake import (
    ColumnCut,
    ColumnFilled,
    ColumnUnfinished,
    SafeThresholdFound,
    columns,
)
from ordinal_mms.reference.trace import LeftoversAdded
from ordinal_mms.spec.integers import over_common_denominator
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Bundle, Valuation, Value, simplest
from ordinal_mms.verification.shares.bounds import ShareBounds, padded

# Whole numbers: 64-bit ones where every sum fits, and otherwise Python's own.
Numbers = NDArray[Any]

# A running total and a threshold are added, so each must leave a bit to spare.
_LARGEST_MACHINE_TOTAL = 2**61


class OrderedTable:
    """Each agent's values as whole numbers from best to worst, and the goods that they belong to.

    Row i of `values` is in units of 1/`denominators[i]`, and `rankings[i]` lists her goods.
    """

    def __init__(self, valuations: Sequence[Valuation]) -> None:
        scaled = [_in_whole_numbers(v) for v in valuations]
        rows = [whole for whole, _ in scaled]
        self.denominators = [denominator for _, denominator in scaled]
        fits = max(map(sum, rows)) <= _LARGEST_MACHINE_TOTAL
        table = np.array(rows, dtype=np.int64 if fits else object)
        self.rankings = np.argsort(-table, axis=1, kind="stable")
        self.values: Numbers = np.take_along_axis(table, self.rankings, axis=1)

    def in_own_units(self, i: int, whole: Any) -> Value:
        """A whole number of agent i's row, as one of her real values."""
        return simplest(Fraction(int(whole), self.denominators[i]))


def _in_whole_numbers(v: Valuation) -> tuple[Valuation, int]:
    """The numerators and their denominator. A sum is an int only if all its terms are."""
    return (v, 1) if isinstance(sum(v), int) else over_common_denominator(v)


def fast_snake_filling(table: OrderedTable, ell: int, run: Run) -> tuple[Allocation, list[Value]]:
    """An allocation that gives each agent her largest safe threshold, and those thresholds.

    >>> fast_snake_filling(OrderedTable([[4, 3, 2, 2, 1], [1, 2, 2, 3, 4]]), 1, Run())
    (((0, 1), (2, 3, 4)), [6, 6])
    """
    n, m = table.values.shape
    # Once every real good is a top, a larger ℓ only adds dummies to the ends of the columns.
    ell = min(ell, m // n + 1)
    dummies = np.zeros((n, max(0, 2 * ell * n - m)), dtype=table.values.dtype)
    ordered = np.hstack([table.values, dummies]) if dummies.size else table.values
    layout = np.array(columns(n, ell))
    whole = [_Copies(w, layout).largest_safe_threshold() for w in ordered]
    thresholds = [table.in_own_units(i, t) for i, t in enumerate(whole)]
    run.trace += [SafeThresholdFound(i, t) for i, t in enumerate(thresholds)]

    bags = _Offers(table, ordered, whole, run).fill_columns(layout.tolist())
    run.require("snake/algorithm", Relation(len(bags), "==", n), "the number of agents served")
    real_bags = drop_dummy_goods(tuple(bags[i] for i in range(n)), m)
    turns = add_leftovers(real_bags, sorted(set(range(m)).difference(*real_bags)), run)
    run.record(LeftoversAdded(turns))
    # A view of a row yields Python's integers without making them all first.
    return pick_in_turn([ranking.data for ranking in table.rankings], turns, run), thresholds


class _Copies:
    """Runs of n copies of one agent. Each bag is closed by a bisection in running totals."""

    def __init__(self, w: Numbers, layout: Numbers) -> None:
        self._w = w
        self._layout = layout
        # What each good's column is worth with it and without it, and what each column is worth.
        self._through = np.cumsum(w[layout], axis=1)
        self._before = self._through - w[layout]
        self._columns = self._through[:, -1]
        # The running totals of the goods that start in the pool, least valuable first.
        self._start = [0, *np.cumsum(w[layout.size :][::-1]).tolist()]

    def largest_safe_threshold(self) -> int:
        """Bisect. Each run also settles the nearby thresholds at which it would go the same way."""
        n = len(self._layout)
        total = int(self._w.sum())
        # No bag exceeds the threshold by a whole best good, so this leaves the last bag enough.
        safe = max(0, (total - (n - 1) * int(self._w[0])) // n)
        unsafe = total // n + 1
        while unsafe - safe > 1:
            served, bound = self._run((safe + unsafe) // 2)
            if served:
                safe = bound
            else:
                unsafe = bound
        return safe

    def _run(self, t: int) -> tuple[bool, int]:
        """Whether all are served at t ≥ 1, and a threshold of which the same run shows the same.

        If they are, that is the worth of the least bag. If not, it is just above all they refused.
        """
        cut_off = self._before >= t
        pool = self._pool(self._layout[cut_off])
        unfinished = self._columns[self._columns < t]
        stops = [0]
        stop = 0
        for need in (t - unfinished).tolist():
            stop = bisect_left(pool, pool[stop] + need, stop)
            stops.append(stop)
            if stop == len(pool):
                refused = self._bags(unfinished, pool, stops, fewer=1)
                return False, int(max(refused.max(), self._before[~cut_off].max())) + 1
        accepted = self._bags(unfinished, pool, stops, fewer=0)
        return True, int(np.append(accepted, self._through[self._through >= t]).min())

    def _pool(self, freed: Numbers) -> list[int]:
        """The running totals of the pool, once Step 1 has freed these goods of the columns."""
        if not freed.size:
            return self._start
        totals = np.cumsum(self._w[np.sort(freed)[::-1]]) + self._start[-1]
        return [*self._start, *totals.tolist()]

    def _bags(self, unfinished: Numbers, pool: list[int], stops: list[int], fewer: int) -> Numbers:
        """The worths of the bags of Step 2, without their last goods if `fewer` is 1."""
        starts = np.array([pool[stop] for stop in stops[:-1]], dtype=self._w.dtype)
        ends = np.array([pool[stop - fewer] for stop in stops[1:]], dtype=self._w.dtype)
        worths: Numbers = unfinished[: len(ends)] + ends - starts
        return worths


class _Offers:
    """The run among the real agents, who all weigh each good in one step."""

    def __init__(self, table: OrderedTable, ordered: Numbers, whole: list[int], run: Run) -> None:
        self._table = table
        self._ordered = ordered
        self._thresholds = np.array(whole, dtype=ordered.dtype)
        self._waiting = np.ones(len(ordered), dtype=bool)
        self._run = run
        self._bags: dict[int, Bundle] = {}

    def fill_columns(self, layout: list[list[int]]) -> dict[int, Bundle]:
        """Steps 1 and 2: the bag of each agent who is served before the pool runs out."""
        size = len(layout[0])
        pooled = list(range(size * len(layout), self._ordered.shape[1]))
        unfinished = []
        for j, column in enumerate(layout):
            rest = deque(column)
            taker = self._offer([], rest)
            if taker is None:
                unfinished.append(j)
                self._run.record(ColumnUnfinished(j, tuple(column)))
            else:
                pooled += rest
                kept = self._bags[taker]
                self._run.record(ColumnCut(j, taker, kept, tuple(rest), self._worth(taker)))
        pool = deque(sorted(pooled, reverse=True))
        for j in unfinished:
            taker = self._offer(list(layout[j]), pool)
            if taker is None:
                break
            self._run.record(ColumnFilled(j, taker, self._bags[taker][size:], self._worth(taker)))
        return self._bags

    def _offer(self, bag: list[int], supply: deque[int]) -> int | None:
        """Add goods from the supply until a waiting agent accepts the bag, and give it to her."""
        worths = self._ordered[:, bag].sum(axis=1)
        while True:
            takers = np.flatnonzero(self._waiting & (worths >= self._thresholds))
            if takers.size:
                taker: int = self._run.chooser.pick("taker", takers.tolist())
                self._waiting[taker] = False
                self._bags[taker] = tuple(bag)
                return taker
            if not supply:
                return None
            bag.append(supply.popleft())
            worths += self._ordered[:, bag[-1]]

    def _worth(self, i: int) -> Value:
        return self._table.in_own_units(i, self._ordered[i, list(self._bags[i])].sum())


def dealt_shares(table: OrderedTable, ell: int, d: int) -> list[ShareBounds]:
    """Bounds on every share, from dealing each agent's ranking out back and forth, and averaging.

    >>> dealt_shares(OrderedTable([[4, 3, 2, 2, 1]]), 1, 2)
    [ShareBounds(lower=5, upper=6, partition=((0, 3, 4), (1, 2)))]
    """
    m = table.values.shape[1]
    hands = min(d, m)
    place_in_lap = np.arange(m) % (2 * hands)
    hand = np.minimum(place_in_lap, 2 * hands - 1 - place_in_lap)
    by_hand = np.argsort(hand, kind="stable")
    starts = np.searchsorted(hand[by_hand], np.arange(hands)).tolist()
    bundles = list(map(slice, starts, [*starts[1:], m]))
    # Each good's number is one object, which all the partitions share.
    numbers = np.arange(m).astype(object)
    found = []
    for i, (w, ranking) in enumerate(zip(table.values, table.rankings, strict=True)):
        loads = np.sort(np.add.reduceat(w[by_hand], starts))
        lower = table.in_own_units(i, loads[: max(0, ell - (d - hands))].sum())
        upper = lower if d >= m else table.in_own_units(i, int(w.sum()) * ell // d)
        goods = tuple(numbers[ranking[by_hand]].tolist())
        found.append(ShareBounds(lower, upper, padded(tuple(map(goods.__getitem__, bundles)), d)))
    return found
