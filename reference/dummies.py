"""Section 3.1: goods worth 0 to everyone, for algorithms that need a least number of goods."""

from ordinal_mms.spec.types import Allocation, Partition, Valuation


def with_dummy_goods(v: Valuation, m: int) -> Valuation:
    """The valuation, padded with dummies to at least m goods."""
    return [*v, *(0 for _ in range(len(v), m))]


def add_dummy_goods(v: Valuation, mms_bundles: Partition, m: int) -> tuple[Valuation, Partition]:
    """The padded valuation and its MMS bundles. The dummies join the first, and add no value."""
    dummies = range(len(v), m)
    first = (*mms_bundles[0], *dummies)
    return with_dummy_goods(v, m), (first, *mms_bundles[1:])


def drop_dummy_goods(allocation: Allocation, m: int) -> Allocation:
    """Keep the m real goods. In an ordered instance too, the dummies can be taken to come last."""
    return tuple(tuple(g for g in bundle if g < m) for bundle in allocation)
