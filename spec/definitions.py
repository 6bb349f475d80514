"""The paper's definitions, written to be held against it by eye. Many take exponential time."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from ordinal_mms.spec.types import Bundle, Partition, Valuation, Value


def value(v: Valuation, bundle: Iterable[int]) -> Value:
    """Section 3.1: values add."""
    return sum(v[g] for g in bundle)


def partitions(goods: Sequence[int], d: int) -> Iterator[Partition]:
    """PARTITIONS(M, d): each split into d bundles, once up to their order. Bundles may be empty.

    >>> list(partitions([0, 1], 2))
    [((0, 1), ()), ((0,), (1,))]
    """
    if not goods:
        yield ((),) * d
        return
    for rest in partitions(goods[:-1], d):
        for j, bundle in enumerate(rest):
            yield (*rest[:j], (*bundle, goods[-1]), *rest[j + 1 :])
            if not bundle:  # The empty bundles come last, and are alike.
                break


def worst_union(v: Valuation, partition: Iterable[Iterable[int]], ell: int) -> Value:
    """The least value of a union of ℓ bundles, which is that of the ℓ least valuable ones."""
    return sum(sorted(value(v, bundle) for bundle in partition)[:ell])


def maximin_share(v: Valuation, ell: int, d: int) -> Value:
    """Section 3.2: the ℓ-out-of-d share. We also allow ℓ = d, where it is the total.

    >>> maximin_share([3, 3, 2, 2, 2], ell=1, d=2), maximin_share([3, 3, 2, 2, 2], ell=2, d=3)
    (6, 7)
    """
    return max(worst_union(v, partition, ell) for partition in partitions(range(len(v)), d))


def is_partition(bundles: Iterable[Iterable[int]], goods: Iterable[int]) -> bool:
    """Each good lies in exactly one bundle."""
    return sorted(g for bundle in bundles for g in bundle) == sorted(goods)


def is_mms_allocation(
    valuations: Sequence[Valuation], allocation: Sequence[Bundle], ell: int, d: int
) -> bool:
    """Section 3.2: an n-partition of the goods in which everyone has her ℓ-out-of-d share."""
    return (
        len(allocation) == len(valuations)
        and is_partition(allocation, range(len(valuations[0])))
        and all(
            value(v, bundle) >= maximin_share(v, ell, d)
            for v, bundle in zip(valuations, allocation, strict=True)
        )
    )


def is_reasonable_threshold(v: Valuation, n: int, t: Value) -> bool:
    """Definition 1: after any k < n unacceptable bundles go, n − k acceptable ones can be cut."""
    return all(
        any(
            all(value(v, bundle) >= t for bundle in cut)
            for cut in partitions([g for g in range(len(v)) if g not in gone], n - k)
        )
        for k in range(n)
        for size in range(len(v) + 1)
        for gone in combinations(range(len(v)), size)
        if any(all(value(v, bundle) < t for bundle in given) for given in partitions(gone, k))
    )


def is_envy_free_matching(edges: Collection[tuple[int, int]], matching: Mapping[int, int]) -> bool:
    """Section 3.3: a matching of agents to bundles; no unmatched agent likes a matched bundle."""
    matched = set(matching.values())
    return (
        len(matched) == len(matching)
        and all(pair in edges for pair in matching.items())
        and all(agent in matching for agent, bundle in edges if bundle in matched)
    )


def is_ordered(v: Valuation) -> bool:
    """Section 4.2: v(g₁) ≥ … ≥ v(gₘ). An instance is ordered if all its valuations are."""
    return all(earlier >= later for earlier, later in pairwise(v))


def top_groups(n: int, ell: int) -> list[range]:
    """Section 4.3: G₁ is the n best goods of an ordered instance, G₂ the next n, up to G_ℓ."""
    return [range(i * n, (i + 1) * n) for i in range(ell)]


def is_balanced(bundle: Collection[int], n: int, ell: int) -> bool:
    """Definition 2, as its note and the proof read it: exactly one good from each of G₁ … G_ℓ."""
    return sorted(g // n for g in bundle if g < ell * n) == list(range(ell))


def waste(v: Valuation, bundle: Iterable[int], threshold: Value) -> Value:
    """Section 4.5: what a bundle holds beyond the threshold."""
    return value(v, bundle) - threshold


def theorem_1_out_of(n: int, ell: int) -> int:
    """Theorem 1's d = ⌊(ℓ + ½)n⌋."""
    return (2 * ell + 1) * n // 2
