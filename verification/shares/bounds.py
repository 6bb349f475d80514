"""What is known about a share, and the bounds that cost only a sort."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import Any, TypeVar

from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.spec.types import Partition, Valuation, Value, simplest

Good = TypeVar("Good", int, str)

# Beyond this many, empty bundles are worth the trouble of not building them one by one.
MANY_EMPTY_BUNDLES = 1000


@dataclass(frozen=True)
class ShareBounds:
    """Bounds on one share: `partition` attains `lower`, and no partition beats `upper`."""

    lower: Value
    upper: Value
    partition: Partition

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def is_within(self, gap: Value) -> bool:
        """Do the bounds differ by at most this part of the share, wherever that lies?"""
        return self.upper - self.lower <= gap * self.lower


def averaging_bound(values: Sequence[int], ell: int, d: int) -> int:
    """An upper bound on the share, from the average load.

    For each j, some d − j bundles miss the j best goods, and no split of the other goods among them
    beats an even one.

    >>> averaging_bound([10, 2, 2, 2], 1, 2)
    6
    """
    rest = sum(values)
    bound = _evenly_split(rest, ell, d)
    for j, good in enumerate(sorted(values, reverse=True)[: d - ell], 1):
        rest -= good
        bound = min(bound, _evenly_split(rest, ell, d - j))
    return bound


def counting_bound(descending: Sequence[int], ell: int, d: int) -> int:
    """An upper bound on the share, from the pigeonhole principle.

    Of the k best goods, the bundles with the fewest hold no more than in an equal deal. At best
    they hold the very best ones, and all the goods after the k-th.

    >>> counting_bound([5, 5, 5], 1, 2)
    5
    """
    best = [0, *accumulate(descending)]
    bound = total = best[-1]
    for k, top in enumerate(best):
        each = k // d
        # In an equal deal, this many bundles get `each` of the k goods, and the others one more.
        few = d - k % d
        if few <= ell:
            bound = min(bound, best[each * ell + ell - few] + total - top)
            continue
        held = best[each * few] + total - top
        # This test only saves a call, where the even split cannot lower the bound.
        if held * ell < (bound + ell) * few:
            bound = min(bound, _evenly_split(held, ell, few))
    return bound


def _evenly_split(total: int, ell: int, d: int) -> int:
    """The most that the ℓ least of d whole numbers with this total can add up to."""
    quotient, remainder = divmod(total, d)
    return ell * quotient + max(0, remainder - (d - ell))


def quick_bounds(values: Sequence[int], ell: int, d: int) -> ShareBounds:
    """Bounds from a greedy partition and from averaging."""
    partition = greedy_partition(values, d)
    return ShareBounds(
        worst_union(values, partition, ell), averaging_bound(values, ell, d), partition
    )


def spread_out_bounds(v: Valuation, ell: int, d: int) -> ShareBounds:
    """The exact share when d is at least the number of goods: each good stands alone.

    No partition leaves less than that in the d − ℓ richest bundles.
    """
    share = simplest(sum(sorted(v)[: max(0, ell - (d - len(v)))]))
    return ShareBounds(share, share, padded(tuple((g,) for g in range(len(v))), d))


def padded(bundles: tuple[tuple[Good, ...], ...], d: int) -> tuple[tuple[Good, ...], ...]:
    """These bundles and then empty ones, d in all. Agents share one copy of a long partition."""
    empty = d - len(bundles)
    return _padded_once(bundles, d) if empty > MANY_EMPTY_BUNDLES else bundles + ((),) * empty


@lru_cache(maxsize=2)
def _padded_once(bundles: tuple[tuple[Any, ...], ...], d: int) -> tuple[tuple[Any, ...], ...]:
    return bundles + ((),) * (d - len(bundles))


def dealt_bounds(v: Valuation, ell: int, d: int) -> ShareBounds:
    """Bounds from dealing the goods out, best first, back and forth.

    They are looser than `quick_bounds`, and many times cheaper.
    """
    order = sorted(range(len(v)), key=v.__getitem__, reverse=True)
    hands = min(d, len(v))
    lap = 2 * hands
    dealt = [tuple(sorted(order[j::lap] + order[lap - 1 - j :: lap])) for j in range(hands)]
    loads = sorted(sum(map(v.__getitem__, bundle)) for bundle in dealt)
    lower = sum(loads[: max(0, ell - (d - hands))])
    total = sum(loads)
    upper = _evenly_split(total, ell, d) if isinstance(total, int) else total * ell / d
    return ShareBounds(simplest(lower), simplest(upper), tuple(dealt) + ((),) * (d - hands))
