"""Algorithm 2: scale, order, and run Lone Divider with balanced cuts.

The key to the symbols is in `__init__.py`, and the cut is in `divider.py`.
"""

from collections.abc import Iterable, Iterator, Sequence

from ordinal_mms.reference.balanced.divider import balanced_cut
from ordinal_mms.reference.dummies import add_dummy_goods, drop_dummy_goods
from ordinal_mms.reference.lone_divider import lone_divider
from ordinal_mms.reference.ordering import order_normalised, picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import Normalised, scaled_numerators, trim_bundles
from ordinal_mms.reference.trace import Scaled
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import theorem_1_out_of, value, worst_union
from ordinal_mms.spec.types import Allocation, Partition, Valuation


def balanced_lone_divider(
    valuations: Sequence[Valuation], partitions: Sequence[Partition], ell: int, run: Run
) -> Allocation:
    """Give each agent at least the ℓ least valuable bundles of her own partition.

    Each partition has at least ⌊(ℓ + ½)n⌋ bundles. With optimal ones this is Theorem 1.

    The second instance of Example 3, with all values times 10. The 3-out-of-17 share is 30:

    >>> v, mms_bundles = [12] * 16 + [6], tuple((g,) for g in range(17))
    >>> allocation = balanced_lone_divider([v] * 5, [mms_bundles] * 5, 3, Run())
    >>> [value(v, bundle) for bundle in allocation]
    [48, 42, 36, 36, 36]
    """
    with run.replayable(
        balanced_lone_divider, valuations=valuations, partitions=partitions, ell=ell
    ):
        # Line 1: scale the valuations (Section 4.1).
        scaled = _scale_shares_to_ell(valuations, partitions, ell, run)
        trimmed = _trim(scaled, partitions, ell, run)
        # Line 2: order the instance (Section 4.2).
        ordered = (order_normalised(agent, run) for agent in trimmed)
        # Line 3: run Lone Divider, in which every bundle that is cut must be ℓ-balanced.
        turns = _lone_divider_with_balanced_cuts(ordered, len(valuations[0]), ell, run)
        return _pick_real_goods(valuations, partitions, turns, ell, run)


def allocate_ordered(
    valuations: Sequence[Valuation], partitions: Sequence[Partition], ell: int, run: Run
) -> Allocation:
    """Algorithm 2 without the first scaling and the picking sequence. It works in any units."""
    ordered = (order_normalised(agent, run) for agent in _trim(valuations, partitions, ell, run))
    return _lone_divider_with_balanced_cuts(ordered, len(valuations[0]), ell, run)


def _scale_shares_to_ell(
    valuations: Sequence[Valuation], partitions: Sequence[Partition], ell: int, run: Run
) -> list[Valuation]:
    """The first scaling. Only the numerators are kept, so an agent's T stands for the paper's ℓ."""
    scaled: list[Valuation] = []
    for i, (v, partition) in enumerate(zip(valuations, partitions, strict=True)):
        numerators, denominator, factor = scaled_numerators(v, partition, ell, run)
        run.record(Scaled(i, factor * denominator))
        scaled.append(numerators)
    return scaled


def _trim(
    valuations: Sequence[Valuation], partitions: Sequence[Partition], ell: int, run: Run
) -> Iterator[Normalised]:
    """The second scaling, on d bundles and at least ℓn goods."""
    n = len(valuations)
    for v, partition in zip(valuations, partitions, strict=True):
        mms_bundles = merge_surplus_bundles(v, partition, theorem_1_out_of(n, ell))
        padded, mms_bundles = add_dummy_goods(v, mms_bundles, ell * n)
        yield trim_bundles(padded, mms_bundles, ell, run)


def _lone_divider_with_balanced_cuts(
    ordered: Iterable[Normalised], m: int, ell: int, run: Run
) -> Allocation:
    """Algorithm 1 with each agent's T as her threshold. Only the m real goods are returned."""
    agents = list(ordered)
    turns = lone_divider(
        [agent.v for agent in agents],
        [agent.T for agent in agents],
        lambda i, taken: balanced_cut(agents[i], len(agents), ell, taken, run),
        run,
    )
    return drop_dummy_goods(turns, m)


def _pick_real_goods(
    valuations: Sequence[Valuation],
    partitions: Sequence[Partition],
    turns: Allocation,
    ell: int,
    run: Run,
) -> Allocation:
    """Undo the ordering by the picking sequence, and assert the guarantee.

    Agents pick by their true values, whose j-th best is no worse than the trimmed j-th best.
    """
    allocation = picking_sequence(valuations, turns, run)
    for v, partition, bundle in zip(valuations, partitions, allocation, strict=True):
        secured = worst_union(v, partition, ell)
        run.require("algorithm-2", formulas.acceptable(value(v, bundle), secured), bundle)
    return allocation


def merge_surplus_bundles(v: Valuation, partition: Partition, d: int) -> Partition:
    """The partition, with its best bundles merged so that at most d are left.

    The bound on h needs at most d bundles, and merging the best ones lowers no share.
    """
    if len(partition) <= d:
        return partition
    ascending = sorted(partition, key=lambda bundle: value(v, bundle))
    merged = tuple(g for bundle in ascending[d - 1 :] for g in bundle)
    return (*ascending[: d - 1], merged)
