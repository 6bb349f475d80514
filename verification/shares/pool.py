"""List every bundle whose load lies in a window, by meeting in the middle."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ordinal_mms.verification.shares.effort import Effort, TooLarge

Array: TypeAlias = NDArray[Any]

_MOST_BYTES_IN_A_HALF = 90_000_000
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
    """Bundle i is worth `loads[i]`, and holds good g if bit g of row i of `words` is set."""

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
        words = [pool.words for pool in pools]
        loads = [pool.loads for pool in pools]
        return Pool(np.concatenate(words), np.concatenate(loads))

    def only(self, which: Array) -> "Pool":
        """The bundles at these places, or those with these flags set."""
        places = np.flatnonzero(which) if which.dtype == bool else which
        return Pool(self.words.take(places, axis=0), self.loads.take(places))

    def with_good(self, good: int, worth: int) -> "Pool":
        words = self.words.copy()
        words[:, good // 64] |= np.uint64(1 << good % 64)
        return Pool(words, self.loads + worth)

    def beside(self, other: "Pool") -> "Pool":
        """Each bundle together with the other pool's bundle at the same place."""
        return Pool(self.words | other.words, self.loads + other.loads)

    def within(self, least: int, most: int) -> "Pool":
        return self.only((least <= self.loads) & (self.loads <= most))

    def after(self, count: int) -> "Pool":
        return Pool(self.words[count:], self.loads[count:])

    def first(self, goods: int) -> tuple["Pool", list[int], int]:
        """The first bundle: as a pool of its own, as a list of its goods, and its load."""
        one = Pool(self.words[:1], self.loads[:1])
        return one, np.flatnonzero(one.members(goods)).tolist(), int(one.loads[0])

    def holding(self, good: int) -> "Pool":
        return self.only(self.words[:, good // 64] & np.uint64(1 << good % 64) != 0)

    def apart_from(self, one: "Pool") -> "Pool":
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


@dataclass(frozen=True)
class Stretches:
    """Bundles not yet listed: `lesser[j]` with each of `better[starts[j]:ends[j]]`.

    `better` ascends by load, and no stretch is empty.
    """

    better: Pool
    lesser: Pool
    starts: Array
    ends: Array

    def size(self) -> int:
        return int((self.ends - self.starts).sum())

    @property
    def slowness(self) -> int:
        return slowness(self.better.loads.dtype.type)

    def bundles(self, i: Array, j: Array) -> Pool:
        return self.better.only(i).beside(self.lesser.only(j))

    def listed(self, effort: Effort) -> Pool:
        effort.spend(self.slowness * self.size() // 25)
        return self.bundles(*spread(self.starts, self.ends))


class Halves:
    """The lean subsets of the better goods and of the lesser goods, worth at most `most`.

    A bundle is *lean* if it is worth at most `poorest` without its least good.
    """

    def __init__(
        self,
        descending: Sequence[int],
        poorest: int,
        most: int,
        effort: Effort,
        most_bytes: int = _MOST_BYTES_IN_A_HALF,
    ) -> None:
        self._most_bytes = most_bytes
        kind = exact_type(sum(descending) + poorest + most)
        self._slowness = slowness(kind)
        nothing = Pool.of_nothing(len(descending), kind)
        # Beside each subset stands the most that a lean bundle which includes it can be worth.
        halves: list[tuple[Pool, Array]] = [(nothing, np.full(1, most, kind))] * 2
        top = 0
        bottom = len(descending)
        full: set[int] = set()
        while top < bottom:
            # The smaller half grows, or else the one that still has room.
            for side in sorted((0, 1), key=lambda side: (side in full, len(halves[side][0]))):
                g = bottom - 1 if side else top
                if grown := self._with_good(*halves[side], g, descending[g], poorest, effort):
                    halves[side], top, bottom = grown, top + 1 - side, bottom - side
                    break
                full.add(side)
            else:
                raise TooLarge
        (better, _), (lesser, caps) = halves
        effort.spend(self._slowness * (len(better) + len(lesser)) // 8)
        self._better = better.only(np.argsort(better.loads))
        order = np.argsort(-lesser.loads)
        self._lesser = lesser.only(order)
        self._caps = caps[order]

    def _with_good(
        self, half: Pool, caps: Array, g: int, worth: int, poorest: int, effort: Effort
    ) -> tuple[Pool, Array] | None:
        """None if the half would outgrow its memory."""
        effort.spend(15 + self._slowness * half.words.size // 50)
        loads = half.loads + worth
        new_caps = np.minimum(caps, poorest + worth)
        fit = np.flatnonzero(loads <= new_caps)
        if (len(half) + len(fit)) * (half.words[0].nbytes + 16 * self._slowness) > self._most_bytes:
            return None
        grown = Pool.joined([half, half.only(fit).with_good(g, worth)])
        return grown, np.concatenate([caps, new_caps[fit]])

    def stretches(self, least: int, most: int, effort: Effort) -> Stretches:
        """The lean bundles worth from `least` to `most`."""
        better = self._better
        lesser = self._lesser
        effort.spend(30 + self._slowness * len(lesser) // 25)
        starts = np.searchsorted(better.loads, least - lesser.loads)
        ends = np.searchsorted(better.loads, np.minimum(self._caps, most) - lesser.loads, "right")
        some = np.flatnonzero(starts < ends)
        return Stretches(better, lesser.only(some), starts[some], ends[some])
