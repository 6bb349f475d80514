"""A node of the search: what is left to do when some bundles of a partition are chosen."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ordinal_mms.verification.shares.failures import Key
from ordinal_mms.verification.shares.needs import Needs, most_load, needs_after, tightened

# The goods of each remaining bundle, or None if the remainder cannot be finished.
Found: TypeAlias = list[list[int]] | None


class Remainder(NamedTuple):
    """The goods `left`, worth `total`, which must make `bundles` bundles that meet `needs`.

    For ℓ > 1, `pivot` is the range assumed for the ℓ-th poorest load, and `lows` are the ℓ least
    loads chosen so far. They start just above that range, so that choices which differ only in rich
    bundles leave the same remainder.
    """

    values: Sequence[int]
    left: list[int]
    total: int
    bundles: int
    needs: Needs
    pivot: tuple[int, ...] = ()
    lows: tuple[int, ...] = ()

    def window(self) -> tuple[int, int]:
        """The least and the most that the next of several bundles may be worth."""
        return self.needs[1], most_load(self.needs, self.total, self.bundles)

    def with_pivot(self, low: int, high: int) -> "Remainder | None":
        """The case in which the pivot is from `low` to `high`, or None if that is hopeless.

        If the ℓ-th poorest has at most `high`, those below it owe the rest.
        """
        *lesser, below, target = self.needs
        if not lesser:
            return self
        needs = tightened((*lesser, max(below, target - high), target), self.total, self.bundles)
        if needs is None:
            return None
        return self._replace(needs=needs, pivot=(low, high), lows=(high + 1,) * (len(needs) - 1))

    def after(self, bundle: Sequence[int], load: int) -> "Remainder | None":
        """The remainder once this bundle is chosen, or None if it is plainly hopeless."""
        if load < self.needs[1]:
            return None
        total = self.total - load
        bundles = self.bundles - 1
        needs = tightened(needs_after(self.needs, load), total, bundles)
        if needs is None:
            return None
        lows = tuple(sorted((*self.lows, load))[:-1])
        left = [g for g in self.left if g not in bundle]
        return Remainder(self.values, left, total, bundles, needs, self.pivot, lows)

    def key(self) -> Key:
        """The key for the cache of failures. With equal keys and needs, two fare alike."""
        return (self.bundles, *self.pivot, *self.lows, *map(self.values.__getitem__, self.left))
