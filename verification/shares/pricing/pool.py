"""A pool of columns: many bundles at once, as rows of bits in numpy arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

_BITS_OF_A_BYTE = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")


def exact_type(largest: int) -> type:
    """Machine words for numbers up to `largest` if they fit with room to spare, else Python's."""
    return np.int64 if largest < 2**60 else object


def slowness(kind: type) -> int:
    """How many times longer arithmetic takes, and how much more room, than with machine words."""
    return 1 if kind is np.int64 else 10


def least_few(numbers: Array, count: int) -> Array:
    """The places of the `count` least numbers. numpy's `argpartition` is slow on many ties."""
    cut = np.partition(numbers, count)[count]
    below = np.flatnonzero(numbers < cut)
    return np.concatenate([below, np.flatnonzero(numbers == cut)[: count - len(below)]])


@dataclass(frozen=True)
class Pool:
    """A list of bundles. Bundle i is worth `loads[i]`, and row i of `words` has a bit per good."""

    words: Array
    loads: Array

    def __len__(self) -> int:
        return len(self.loads)

    @staticmethod
    def of_nothing(goods: int, kind: type) -> "Pool":
        """The empty bundle alone."""
        return Pool(np.zeros((1, (goods + 63) // 64), "<u8"), np.zeros(1, kind))

    @staticmethod
    def joined(pools: Sequence["Pool"]) -> "Pool":
        """The bundles of all these pools, in order."""
        words = [pool.words for pool in pools]
        loads = [pool.loads for pool in pools]
        return Pool(np.concatenate(words), np.concatenate(loads))

    def only(self, which: Array) -> "Pool":
        """The bundles at these places, or those with these flags set."""
        places = np.flatnonzero(which) if which.dtype == bool else which
        return Pool(self.words.take(places, axis=0), self.loads.take(places))

    def with_good(self, good: int, worth: int) -> "Pool":
        """Each bundle with this good added."""
        words = self.words.copy()
        words[:, good // 64] |= np.uint64(1 << good % 64)
        return Pool(words, self.loads + worth)

    def beside(self, other: "Pool") -> "Pool":
        """Each bundle together with the other pool's bundle at the same place."""
        return Pool(self.words | other.words, self.loads + other.loads)

    def within(self, least: int, most: int) -> "Pool":
        """The bundles whose loads are from `least` to `most`."""
        return self.only((least <= self.loads) & (self.loads <= most))

    def after(self, count: int) -> "Pool":
        """All but the first `count` bundles."""
        return Pool(self.words[count:], self.loads[count:])

    def first(self, goods: int) -> tuple["Pool", list[int], int]:
        """The first bundle: as a pool of its own, as a list of its goods, and its load."""
        one = Pool(self.words[:1], self.loads[:1])
        return one, np.flatnonzero(one.members(goods)).tolist(), int(one.loads[0])

    def holding(self, good: int) -> "Pool":
        """The bundles that hold this good."""
        return self.only(self.words[:, good // 64] & np.uint64(1 << good % 64) != 0)

    def apart_from(self, one: "Pool") -> "Pool":
        """The bundles that share no good with the only bundle of `one`."""
        return self.only(np.flatnonzero(~(self.words & one.words).any(axis=1)))

    def members(self, goods: int) -> Array:
        """A row of noughts and ones for each bundle."""
        return np.unpackbits(self.words.view(np.uint8), axis=1, count=goods, bitorder="little")

    def totals(self, weights: Array) -> Array:
        """The total weight of each bundle's goods, looked up eight goods at a time."""
        totals = np.zeros(len(self), weights.dtype)
        for start in range(0, len(weights), 8):
            eight = weights[start : start + 8]
            table = _BITS_OF_A_BYTE[:, : len(eight)] @ eight
            totals += table.take(self.words.view(np.uint8)[:, start // 8])
        return totals


def spread(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Every place i with `starts[j]` ≤ i < `ends[j]`, and beside each its j."""
    counts = ends - starts
    j = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(j)) + (ends - np.cumsum(counts))[j], j
