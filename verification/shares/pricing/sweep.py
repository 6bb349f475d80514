"""List the bundles of a narrow window when even the subsets of half the goods do not fit in memory.

This is the idea of Schroeppel and Shamir. Only the subsets of each quarter of the goods are kept.
Two quarters make up the left side of a bundle and two the right, and the sides meet one slice of
left loads at a time.
"""

import heapq
from collections.abc import Sequence

import numpy as np

from ordinal_mms.verification.shares.effort import Crowded, Effort, TooLarge
from ordinal_mms.verification.shares.pricing.pool import Array, Pool, exact_type, spread

# Larger quarters would still fit in memory, but their sweep would take hours.
_MOST_IN_A_QUARTER = 2**17
# A slice of this many subsets stays in the processor's cache.
_MOST_IN_A_SLICE = 2**18
# A slice that is too large is divided into at most this many at once.
_MOST_PARTS = 16
# The sieve of `_matches` has at most 2 to this power of cells, of a byte each.
_MARK_BITS = 22
# Rough loads keep this many bits, so that their sums and differences fit a machine word.
_WORD_BITS = 59


class _Side:
    """The unions of a subset of one quarter and a subset of another, by their rough loads."""

    def __init__(self, one: Pool, other: Pool, dropped: int) -> None:
        # Descending and ascending, so that each search of the second goes through it in order.
        self._one = one.only(np.argsort(-one.loads))
        self._other = other.only(np.argsort(other.loads))
        self._ones = (self._one.loads >> dropped).astype(np.int64)
        self._others = (self._other.loads >> dropped).astype(np.int64)
        self.rows = len(one)

    def stretches(self, least: int, most: int) -> tuple[Array, Array]:
        """For each subset of one quarter, those of the other that bring it into this range."""
        return (
            np.searchsorted(self._others, least - self._ones),
            np.searchsorted(self._others, most - self._ones, "right"),
        )

    def rough_loads(self, i: Array, j: Array) -> Array:
        """The loads of these unions, without their dropped bits."""
        loads: Array = self._others.take(i) + self._ones.take(j)
        return loads

    def subsets(self, i: Array, j: Array) -> Pool:
        return self._other.only(i).beside(self._one.only(j))


class Sweep:
    """Goes once through all bundles worth from `least` to `most`. It can be stopped and resumed.

    The window may shrink on the way, and never grows. So the slices together hold every bundle of
    the final window. Loads too long for a machine word are matched without their last bits, which
    lets a few more bundles through, and are then compared exactly.
    """

    def __init__(self, values: Sequence[int], least: int, most: int, effort: Effort) -> None:
        self.least = least
        self.most = most
        self._dropped = max(0, (sum(values) + most).bit_length() - _WORD_BITS)
        quarters = [_subsets(values, range(k, len(values), 4), most, effort) for k in range(4)]
        self._left = _Side(quarters[0], quarters[3], self._dropped)
        self._right = _Side(quarters[1], quarters[2], self._dropped)
        self.nothing = quarters[0].only(np.arange(0))
        # Slices by their distance from the middle, since that is where most bundles are.
        self._middle = (most >> self._dropped) // 2
        self._slices = [(0, 0, most >> self._dropped)]

    def is_over(self) -> bool:
        """Has every bundle of the window been given out?"""
        return not self._slices or self.least > self.most

    def advance(self, limit: int, effort: Effort) -> Pool:
        """The bundles of the next slice. One that is too large is divided instead.

        Raises `Crowded` if the window must shrink first, for which `limit` bundles are the measure.
        """
        _, low, high = self._slices[0]
        # Each of the four rough loads is rounded down by less than 1.
        least = (self.least >> self._dropped) - (3 if self._dropped else 0)
        most = self.most >> self._dropped
        effort.spend(50 + (self._left.rows + self._right.rows) // 25)
        left = self._left.stretches(low, high)
        right = self._right.stretches(least - high, most - low)
        sizes = [int((ends - starts).sum()) for starts, ends in (left, right)]
        if min(sizes) and max(sizes) > _MOST_IN_A_SLICE:
            if sizes[0] <= _MOST_IN_A_SLICE and high - low <= most - least:
                raise Crowded
            self._divide(min(_MOST_PARTS, 3 * max(sizes) // (2 * _MOST_IN_A_SLICE) + 1))
            return self.nothing
        found = self._meet(left, right, least, most, limit, effort) if min(sizes) else self.nothing
        heapq.heappop(self._slices)
        return found.within(self.least, self.most)

    def _divide(self, parts: int) -> None:
        """Replace the next slice by this many narrower ones."""
        _, low, high = self._slices[0]
        if low == high:
            raise TooLarge
        heapq.heappop(self._slices)
        width = -((low - high - 1) // parts)
        for start in range(low, high + 1, width):
            end = min(high, start + width - 1)
            distance = max(0, start - self._middle, self._middle - end)
            heapq.heappush(self._slices, (distance, start, end))

    def _meet(
        self,
        left: tuple[Array, Array],
        right: tuple[Array, Array],
        least: int,
        most: int,
        limit: int,
        effort: Effort,
    ) -> Pool:
        """The bundles of one slice: each left and right side whose loads add up to the window."""
        (i, j) = spread(*left)
        (p, q) = spread(*right)
        effort.spend((len(i) + len(p)) // 60)
        wanted = least - self._right.rough_loads(p, q)
        ours, theirs = _matches(self._left.rough_loads(i, j), wanted, most - least, limit)
        return self._left.subsets(i[ours], j[ours]).beside(
            self._right.subsets(p[theirs], q[theirs])
        )


def _subsets(values: Sequence[int], goods: range, most: int, effort: Effort) -> Pool:
    """The subsets of these goods that are worth at most `most`."""
    subsets = Pool.of_nothing(len(values), exact_type(sum(values) + most))
    for g in goods:
        effort.spend(15 + len(subsets) // 10)
        fitting = subsets.only(subsets.loads <= most - values[g])
        subsets = Pool.joined([subsets, fitting.with_good(g, values[g])])
        if len(subsets) > _MOST_IN_A_QUARTER:
            raise TooLarge
    return subsets


def _matches(loads: Array, wanted: Array, width: int, limit: int) -> tuple[Array, Array]:
    """The places of every load and wanted number such that the load is from 0 to `width` more.

    Few match, so the two lists first sift each other by their leading bits, which beats sorting.
    """
    base = min(int(loads.min()), int(wanted.min()))
    span = max(int(loads.max()), int(wanted.max())) - base
    shift = max(width.bit_length(), span.bit_length() - _MARK_BITS)
    # A load that matches is in the same cell as the wanted number, or in the next one.
    cells = (loads - base) >> shift
    wanted_cells = (wanted - base) >> shift
    marks = np.zeros((span >> shift) + 2, bool)
    marks[wanted_cells] = marks[1:][wanted_cells] = True
    ours = np.flatnonzero(marks.take(cells))
    marks[:] = False
    marks[cells[ours] + 1] = marks[cells[ours]] = True
    theirs = np.flatnonzero(marks[1:].take(wanted_cells))
    ours = ours[np.argsort(loads[ours])]
    starts = np.searchsorted(loads[ours], wanted[theirs])
    ends = np.searchsorted(loads[ours], wanted[theirs] + width, "right")
    if int((ends - starts).sum()) > limit:
        raise Crowded
    i, j = spread(starts, ends)
    return ours[i], theirs[j]


class CachedSweep:
    """One sweep that serves many targets: Schreiber and Korf's cached iterative weakening.

    It keeps the widest window that has at most `limit` bundles. Windows shrink towards `mean`, the
    load of a bundle in an even split.
    """

    def __init__(self, sweep: Sweep, mean: int, limit: int) -> None:
        self._sweep = sweep
        self._mean = mean
        self._limit = limit
        self._found = [sweep.nothing]
        self._count = 0

    def pool(self, least: int, most: int, effort: Effort) -> Pool:
        """Every bundle of the window. Raises `Crowded` if there are too many."""
        sweep = self._sweep
        while sweep.least <= least and most <= sweep.most:
            if sweep.is_over():
                return Pool.joined(self._found).within(least, most)
            try:
                found = sweep.advance(self._limit, effort)
                if found:
                    self._found.append(found)
                    self._count += len(found)
                    if self._count > self._limit:
                        self._shrink()
            except Crowded:
                self._shrink()
        raise Crowded

    def _shrink(self) -> None:
        """Halve the window about the mean, and forget the bundles that fall outside."""
        sweep = self._sweep
        mean = self._mean
        # The last step leaves no window at all.
        sweep.least += max(1, (mean - sweep.least) // 2)
        sweep.most -= max(0, (sweep.most - mean - 1) // 2)
        self._found = [Pool.joined(self._found).within(sweep.least, sweep.most)]
        self._count = len(self._found[0])
