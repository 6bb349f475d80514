"""The bounds on one share while the methods of the engine close in on it."""

import math
from collections import defaultdict
from collections.abc import Sequence

from ordinal_mms.spec.types import Value
from ordinal_mms.verification.shares.bounds import ShareBounds


class ShareBracket:
    """A lower and an upper bound on one share, which every method may tighten.

    `bundles` hold values, not positions, and attain `lower`. With a `goal`, all that matters is
    whether the share reaches it. With a `gap`, the bounds may differ by that part of the share.
    """

    def __init__(
        self, values: Sequence[int], ell: int, start: ShareBounds, goal: int | None, gap: Value = 0
    ) -> None:
        """Start from bounds that are known."""
        self.values = values
        self.ell = ell
        self.d = len(start.partition)
        self.goal = goal
        self._gap = gap
        self.lower = int(start.lower)
        self.upper = int(start.upper)
        self.bundles = [[values[g] for g in bundle] for bundle in start.partition]

    def is_open(self) -> bool:
        """Is there still something to find out?"""
        if self.goal is None:
            return self.least_target() <= self.upper
        return self.lower < self.goal <= self.upper

    def least_target(self) -> int:
        """The lowest target that is worth asking for."""
        if self.goal is not None:
            return self.goal
        return self.lower + math.floor(self._gap * self.lower) + 1

    def enough(self) -> int:
        """A partition that secures this much leaves nothing to find out."""
        return self.goal or -(-self.upper // (1 + self._gap))

    def middle(self) -> int:
        """The target halfway between the least one and the upper bound."""
        return (self.least_target() + self.upper + 1) // 2

    def offer(self, bundles: Sequence[Sequence[int]]) -> None:
        """Keep this partition, unless it secures less than the one that we have."""
        secured = sum(sorted(map(sum, bundles))[: self.ell])
        if secured >= self.lower:
            self.lower = secured
            self.bundles = [list(bundle) for bundle in bundles]

    def record(self, target: int, found: Sequence[Sequence[int]] | None) -> None:
        """Take in the answer of a complete search for `target`."""
        if found is None:
            self.upper = target - 1
            return
        self.offer(found)
        if self.lower < target:
            raise RuntimeError(f"a partition of {list(self.values)} does not secure {target}")

    def bounds(self) -> ShareBounds:
        """The bounds as they stand, with the partition in positions again."""
        places = defaultdict(list)
        for g, worth in enumerate(self.values):
            places[worth].append(g)
        partition = tuple(tuple(places[w].pop() for w in bundle) for bundle in self.bundles)
        return ShareBounds(self.lower, self.upper, partition)
