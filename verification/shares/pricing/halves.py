"""List every bundle whose load lies in a window, by meeting in the middle (Horowitz and Sahni)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ordinal_mms.verification.shares.effort import Effort, TooLarge
from ordinal_mms.verification.shares.pricing.pool import Array, Pool, exact_type, slowness, spread

# With both halves and their working copies, a search then stays within some 400 MB.
_MOST_BYTES_IN_A_HALF = 90_000_000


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
        """The number of bundles."""
        return int((self.ends - self.starts).sum())

    @property
    def slowness(self) -> int:
        """How many times slower these loads are than machine words."""
        return slowness(self.better.loads.dtype.type)

    def bundles(self, i: Array, j: Array) -> Pool:
        """The bundles that join `better[i]` with `lesser[j]`, place by place."""
        return self.better.only(i).beside(self.lesser.only(j))

    def listed(self, effort: Effort) -> Pool:
        """All the bundles, as a pool."""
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
        """List the subsets of both halves, if they fit in the memory."""
        self._most_bytes = most_bytes
        kind = exact_type(sum(descending) + poorest + most)
        self._slowness = slowness(kind)
        nothing = Pool.of_nothing(len(descending), kind)
        # Beside each subset stands the most that a lean bundle which includes it can be worth.
        halves: list[tuple[Pool, Array]] = [(nothing, np.full(1, most, kind))] * 2
        # Half 0 takes goods from the top of the list, and half 1 from the bottom.
        top = 0
        bottom = len(descending)
        full: set[int] = set()
        while top < bottom:
            # The smaller half grows, or else the one that still has room.
            for side in sorted((0, 1), key=lambda side: (side in full, len(halves[side][0]))):
                g = bottom - 1 if side else top
                grown = self._with_good(*halves[side], g, descending[g], poorest, effort)
                if grown:
                    halves[side] = grown
                    if side:
                        bottom -= 1
                    else:
                        top += 1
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
        """The half's subsets with and without good g, or None if they would outgrow the memory."""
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
