"""Appendix A: greedy number partitioning, whose ℓ least valuable bundles bound the share below."""

import heapq
from collections.abc import Sequence

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Bundle, Partition, Valuation


def greedy_partition(v: Valuation, d: int) -> Partition:
    """Put each good, best first, into the bundle that is worth least so far."""
    return complete_greedily(v, ((),) * d)


def complete_greedily(v: Valuation, started: Sequence[Bundle]) -> Partition:
    """Complete disjoint bundles to a partition: each other good, best first, joins the lightest."""
    bundles = [list(bundle) for bundle in started]
    placed = {g for bundle in started for g in bundle}
    # A heap of each bundle's value and number. A sorted list is a heap already.
    lightest = sorted((value(v, bundle) if bundle else 0, j) for j, bundle in enumerate(started))
    for g in sorted(range(len(v)), key=v.__getitem__, reverse=True):
        if g not in placed:
            load, j = lightest[0]
            bundles[j].append(g)
            heapq.heapreplace(lightest, (load + v[g], j))
    return tuple(tuple(sorted(bundle)) for bundle in bundles)
