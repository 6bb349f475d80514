"""The leximin order of allocations, in whole numbers."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ordinal_mms.spec.types import Allocation


class Standing(NamedTuple):
    """How well one agent does: her ratio, as a `level` in units that all agents share.

    An agent whose share is 0 has no ratio. She is in the second `tier`, which comes after every
    ratio, and her level is the part of her total that she gets.
    """

    tier: int
    level: int


# The agents' standings from the worst off up. The greater tuple is the more even allocation.
Profile: TypeAlias = tuple[Standing, ...]


@dataclass(frozen=True)
class Evenest:
    """The most even allocation that was found, and whether it is `proved` that none beats it.

    `tied` says whether another one is just as even, so that a lot was drawn. None is "not known".
    Exchanging goods that are equal to everyone makes no other allocation.
    """

    allocation: Allocation
    proved: bool
    tied: bool | None


class Ranking:
    """The standings of the agents of one table, given their shares.

    >>> ranking = Ranking([(8, 5, 1), (11, 7, 1)], [6, 8])
    >>> ranking.profile(((1, 2), (0,))) > ranking.profile(((0,), (1, 2)))
    True
    """

    def __init__(self, rows: Sequence[tuple[int, ...]], shares: Sequence[int]) -> None:
        self.rows = rows
        self.tiers = [0 if share else 1 for share in shares]
        self._scales = [share or sum(v) or 1 for v, share in zip(rows, shares, strict=True)]

    @cached_property
    def whole(self) -> int:
        """The level that stands for the ratio 1."""
        return math.lcm(*self._scales)

    @cached_property
    def units(self) -> list[int]:
        """What one unit of value adds to each agent's level."""
        return [self.whole // scale for scale in self._scales]

    @cached_property
    def sorts(self) -> list[int]:
        """For each good, the first one that is worth the same to everyone."""
        first: dict[tuple[int, ...], int] = {}
        return [
            first.setdefault(column, g) for g, column in enumerate(zip(*self.rows, strict=True))
        ]

    def contents(self, allocation: Allocation) -> Allocation:
        """The sorts of goods in each bundle. Exchanging equal goods does not change them."""
        return tuple(tuple(sorted(self.sorts[g] for g in bundle)) for bundle in allocation)

    def kinds(self) -> list[int]:
        """For each agent, the first one with the same values and the same share."""
        first: dict[object, int] = {}
        keys = zip(self.rows, self.units, self.tiers, strict=True)
        return [first.setdefault(key, i) for i, key in enumerate(keys)]

    def standing(self, i: int, worth: int) -> Standing:
        return Standing(self.tiers[i], worth * self.units[i])

    def need(self, i: int, level: int) -> int:
        """The least value at which she has this level."""
        return -(-level // self.units[i])

    def worth(self, i: int, bundle: Iterable[int]) -> int:
        return sum(map(self.rows[i].__getitem__, bundle))

    def standings(self, allocation: Allocation) -> list[Standing]:
        return [self.standing(i, self.worth(i, bundle)) for i, bundle in enumerate(allocation)]

    def profile(self, allocation: Allocation) -> Profile:
        return tuple(sorted(self.standings(allocation)))
