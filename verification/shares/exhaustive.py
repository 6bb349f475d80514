"""The share by its definition: try every partition. Slow, plain, and the judge of the others."""

from collections.abc import Sequence
from dataclasses import replace

from ordinal_mms.spec.definitions import partitions, worst_union
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds, quick_bounds

# No deadline is long enough for 2^200 partitions, and listing them recurses once per good.
_MOST_GOODS = 200


def exhaustive_share(values: Sequence[int], ell: int, d: int, deadline: Deadline) -> ShareBounds:
    """The best of all partitions. The quick upper bound is used only if time runs out."""
    best = quick_bounds(values, ell, d)
    if len(values) > _MOST_GOODS:
        return best
    for partition in partitions(range(len(values)), d):
        if deadline.expired():
            return best
        secured = worst_union(values, partition, ell)
        if secured > best.lower:
            best = ShareBounds(secured, best.upper, partition)
    return replace(best, upper=best.lower)
