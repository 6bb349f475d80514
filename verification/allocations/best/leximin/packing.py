"""Sets of goods as machine words, so that numpy can add and compare many of them at once."""

from collections.abc import Sequence

import numpy as np

from ordinal_mms.verification.allocations.exact.knapsack import Array
from ordinal_mms.verification.shares.effort import TooLarge

_MOST_BITS = 62
# Totals over a set are looked up for this many bits at a time.
_CHUNK = 8
_BITS_OF_CHUNKS = np.arange(1 << _CHUNK)[:, None] >> np.arange(_CHUNK) & 1


class Packing:
    """A set counts the goods that it has of each *lot*, which is a group of equal goods.

    A lot of one good takes a bit. A larger one takes the bits of its count, and a guard bit above
    them. So the union of disjoint sets is their sum. `units[k]` is one good of lot k.

    >>> packing = Packing([[0], [1, 2, 3]])
    >>> one_each = sum(packing.units)
    >>> packing.goods_between(one_each, packing.everything)
    [2, 3]
    """

    def __init__(self, lots: Sequence[Sequence[int]]) -> None:
        """Lay the lots out from the lowest bit up."""
        self._lots = lots
        self.units: list[int] = []
        self.everything = 0
        self._singles = 0
        self._guards = 0
        # Added to a sum of two sets, this carries into a guard just where a count is too high.
        self._headroom = 0
        # For each bit, its lot and the number of goods that it stands for.
        self._bits: list[tuple[int, int]] = []
        for k, lot in enumerate(lots):
            unit = 1 << len(self._bits)
            width = len(lot).bit_length()
            self.units.append(unit)
            self.everything += unit * len(lot)
            self._bits += [(k, 1 << place) for place in range(width)]
            if len(lot) == 1:
                self._singles += unit
            else:
                self._bits.append((k, 0))
                self._guards += unit << width
                self._headroom += unit * ((1 << width) - 1 - len(lot))
        if len(self._bits) > _MOST_BITS:
            raise TooLarge

    def are_disjoint(self, some: Array, others: Array) -> Array:
        """For each of some sets and each of the others, are there goods enough for both?"""
        clashes = (some & self._singles)[:, None] & others
        if self._guards:
            clashes |= ((some + self._headroom)[:, None] + others) & self._guards
        disjoint: Array = clashes == 0
        return disjoint

    def totals(self, numbers: Array, sets: Array) -> Array:
        """The total of each set, given a number for one good of each lot."""
        by_bit = np.array([numbers[k] * count for k, count in self._bits], np.int64)
        totals = np.zeros(len(sets), np.int64)
        for start in range(0, len(by_bit), _CHUNK):
            chunk = by_bit[start : start + _CHUNK]
            table = _BITS_OF_CHUNKS[:, : len(chunk)] @ chunk
            totals += table[sets >> start & (1 << _CHUNK) - 1]
        return totals

    def goods_between(self, before: int, after: int) -> list[int]:
        """The goods that a set has beyond a subset. Each lot is used up from its start."""
        goods: list[int] = []
        for lot, unit in zip(self._lots, self.units, strict=True):
            counts = 1 << len(lot).bit_length()
            goods += lot[before // unit % counts : after // unit % counts]
        return goods
