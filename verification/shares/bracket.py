"""The bounds on one share while the methods of the engine close in on it."""

from collections import defaultdict
from collections.abc import Sequence

from ordinal_mms.verification.shares.bounds import ShareBounds


class Bracket:
    """`bundles` hold values, not positions, and attain `lower`."""

    def __init__(
        self, values: Sequence[int], ell: int, start: ShareBounds, goal: int | None
    ) -> None:
        self.values = values
        self.ell = ell
        self.d = len(start.partition)
        self.goal = goal
        self.lower = int(start.lower)
        self.upper = int(start.upper)
        self.bundles = [[values[g] for g in bundle] for bundle in start.partition]

    def is_open(self) -> bool:
        """With a goal, all that matters is on which side of it the share lies."""
        if self.goal is None:
            return self.lower < self.upper
        return self.lower < self.goal <= self.upper

    def least_target(self) -> int:
        """Nothing below this is worth asking for."""
        return self.lower + 1 if self.goal is None else self.goal

    def middle(self) -> int:
        return (self.least_target() + self.upper + 1) // 2

    def offer(self, bundles: Sequence[Sequence[int]]) -> None:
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
        places = defaultdict(list)
        for g, worth in enumerate(self.values):
            places[worth].append(g)
        partition = tuple(tuple(places[w].pop() for w in bundle) for bundle in self.bundles)
        return ShareBounds(self.lower, self.upper, partition)
