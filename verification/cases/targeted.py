"""Inputs built from the witness partition up, which reach the rare steps of the divider.

Uniformly random values almost never have more than ℓn goods above c/2. Each function draws from a
`Random`, so bulk runs and Hypothesis share it.
"""

from dataclasses import dataclass
from random import Random

from ordinal_mms.reference.ordering import order_normalised
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import Normalised, trim_bundles
from ordinal_mms.spec.definitions import theorem_1_out_of, top_groups, value
from ordinal_mms.spec.types import Bundle, Partition

# The values c of a full bundle. They are even, so that goods can be worth exactly c/2.
_BUNDLE_VALUES = (4, 8, 12, 20, 60)


@dataclass(frozen=True)
class DividerCase:
    """One divider's turn: `taken` are balanced bundles that she finds unacceptable."""

    alice: Normalised
    n: int
    ell: int
    taken: tuple[Bundle, ...]


@dataclass(frozen=True)
class InstanceCase:
    """An instance, and the partition from which each agent's valuation was built."""

    valuations: tuple[tuple[int, ...], ...]
    partitions: tuple[Partition, ...]
    ell: int


def divider_case(random: Random, n: int, ell: int, d: int | None = None) -> DividerCase:
    """A turn of a divider with a planted partition, after some bundles have gone to others."""
    v, partition = planted_valuation(random, ell, d or theorem_1_out_of(n, ell), ell * n)
    alice = order_normalised(trim_bundles(v, partition, ell, Run()), Run())
    k = random.randint(0, random.choice([(n - 1) // 2, n - 1]))
    return DividerCase(alice, n, ell, _unacceptable_bundles(random, alice, n, ell, k))


def instance_case(
    random: Random, n: int, ell: int, d: int | None = None, kinds: int | None = None
) -> InstanceCase:
    """Agents with unrelated planted partitions, in shuffled order and with some excess to trim.

    With `kinds`, only so many agents differ, and the others are copies of them.
    """
    d = d or theorem_1_out_of(n, ell)
    kinds = min(n, kinds or n)
    planted = [planted_valuation(random, ell, d, 0) for _ in range(kinds)]
    m = max(len(v) for v, _ in planted)
    valuations = []
    partitions = []
    for v, partition in planted:
        padded = [*v, *(random.choice([0, 0, 0, 1]) for _ in range(len(v), m))]
        bundles = (*partition[:-1], (*partition[-1], *range(len(v), m)))
        place = random.sample(range(m), m)
        valuations.append(tuple(worth for _, worth in sorted(zip(place, padded, strict=True))))
        partitions.append(tuple(tuple(sorted(place[g] for g in bundle)) for bundle in bundles))
    return InstanceCase(tuple(valuations * n)[:n], tuple(partitions * n)[:n], ell)


def planted_valuation(
    random: Random, ell: int, d: int, least_goods: int
) -> tuple[list[int], Partition]:
    """d bundles worth c, up to ℓ − 1 of them less, and most with one good above c/2."""
    c = random.choice(_BUNDLE_VALUES)
    light = random.choice([0, random.randint(0, ell - 1)])
    without_high = random.choice([0, 0, 1, random.randint(0, d)])
    highest = random.randint(c // 2 + 1, c)
    crumb = random.randint(max(1, c // 8), c // 2)
    v: list[int] = []
    partition = []
    for j in range(d):
        left = random.randint(0, c) if j < light else c
        start = len(v)
        # A bundle gets its high good first, and is then filled with crumbs.
        if j < d - without_high and left > c // 2:
            v.append(random.randint(c // 2 + 1, min(highest, left)))
            left -= v[-1]
        while left:
            v.append(min(left, random.randint(1, crumb)))
            left -= v[-1]
        if j == d - 1:
            v += [0] * (least_goods - len(v))
        partition.append(tuple(range(start, len(v))))
    return v, tuple(partition)


def _unacceptable_bundles(
    random: Random, alice: Normalised, n: int, ell: int, k: int
) -> tuple[Bundle, ...]:
    """Up to k balanced bundles, each filled to just under T."""
    groups = [list(group) for group in top_groups(n, ell)]
    filler = list(range(ell * n, len(alice.v)))
    taken = []
    for _ in range(k):
        bundle = [random.choice(group) for group in groups]
        if value(alice.v, bundle) >= alice.T:
            continue
        for group, g in zip(groups, bundle, strict=True):
            group.remove(g)
        room = alice.T - value(alice.v, bundle)
        for g in random.sample(filler, len(filler)):
            if alice.v[g] < room:
                room -= alice.v[g]
                bundle.append(g)
                filler.remove(g)
        taken.append(tuple(sorted(bundle)))
    return tuple(taken)
