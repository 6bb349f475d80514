"""How many acceptable bundles some goods can make, when they have few distinct values."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from ordinal_mms.spec.types import Valuation, Value

Counts = tuple[int, ...]


def most_bundles(goods: Valuation, t: Value) -> int:
    """The most disjoint bundles worth t > 0 each, by trying every count of every value."""
    supply = Counter(worth for worth in goods if worth > 0)
    worths = sorted(supply, reverse=True)

    def left_after_a_bundle(counts: Counts, kind: int, need: Value) -> Iterator[Counts]:
        """Take goods best first, and stop as soon as they suffice."""
        if need <= 0:
            yield counts
            return
        for j in range(kind, len(counts)):
            if counts[j]:
                fewer = (*counts[:j], counts[j] - 1, *counts[j + 1 :])
                yield from left_after_a_bundle(fewer, j, need - worths[j])

    @cache
    def most(counts: Counts) -> int:
        return max((1 + most(left) for left in left_after_a_bundle(counts, 0, t)), default=0)

    return most(tuple(supply[worth] for worth in worths))
