"""Witnesses against statements of Sections 1 to 4.5, and of Example 6."""

from collections.abc import Collection
from fractions import Fraction

from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import (
    is_balanced,
    is_partition,
    maximin_share,
    theorem_1_out_of,
    top_groups,
    value,
    worst_union,
)
from ordinal_mms.spec.errata.witness import Divider, Witness, goods, is_optimal, shown, texts
from ordinal_mms.spec.relation import Relation

THREE_ONES = Divider(2, 1, (1, 1, 1), (goods(1), goods(2), goods(3)))


def lower_bounds() -> Witness:
    """With only a lower bound as her threshold, an agent may get less than her share."""
    v = [1] * 6
    bound = 1
    cut = (goods(1), goods(2, 3, 4, 5, 6))
    share = maximin_share(v, 1, theorem_1_out_of(2, 1))
    return Witness(
        {"n": 2, "ell": 1, "values": texts(v), "lower bound": str(bound), "cut": shown(cut)},
        {
            "1 is a lower bound on the share": bound <= share,
            "the cut is balanced": all(is_balanced(bundle, 2, 1) for bundle in cut),
            "both agents accept both bundles": all(value(v, bundle) >= bound for bundle in cut),
        },
        "the first bundle against the 1-out-of-3 share",
        Relation(value(v, cut[0]), ">=", share),
    )


def any_constant() -> Witness:
    """Scaling by 0 changes which bundles are acceptable."""

    def acceptable_bundles(v: list[int]) -> int:
        return sum(value(v, B) >= maximin_share(v, 1, 2) for B in ((), (0,), (1,), (0, 1)))

    v = [1, 1]
    constant = 0
    after = acceptable_bundles([constant * worth for worth in v])
    return Witness(
        {"ell": 1, "d": 2, "values": texts(v), "constant": str(constant)},
        {},
        "the number of acceptable bundles, after and before",
        Relation(after, "==", acceptable_bundles(v)),
    )


def more_than() -> Witness:
    """Before any piece is gone, the cake is worth exactly nt, and not more."""
    n = 2
    k = 0
    cake = 2
    return Witness(
        {"n": n, "k": k, "cake": str(cake)},
        {"Definition 1 allows this k": 0 <= k < n},
        "the remaining cake against (n − k)t",
        Relation(cake, ">", (n - k) * Fraction(cake, n)),
    )


def zero_share() -> Witness:
    """A share of 0 cannot be scaled to ℓ: two goods leave one of three bundles empty."""
    v = [1, 1]
    d = theorem_1_out_of(2, 1)
    return Witness(
        {"n": 2, "ell": 1, "values": texts(v)},
        {},
        "the 1-out-of-3 share, which some factor must turn into ℓ",
        Relation(maximin_share(v, 1, d), ">", 0),
    )


def picking_time() -> Witness:
    """The picking sequence takes m steps, which no constant times n bounds.

    The same two agents with 2C + 1 goods defeat any other constant C.
    """
    n = 2
    constant = 1000
    m = n * constant + 1
    turns = (range(0, m, 2), range(1, m, 2))
    return Witness(
        {"n": n, "m": m, "C": constant},
        {"the turns hand out every good": is_partition(turns, range(m))},
        "the number of picks against C·n",
        Relation(sum(map(len, turns)), "<=", constant * n),
    )


def is_balanced_as_written(bundle: Collection[int], n: int, ell: int) -> bool:
    """Definition 2's list: G_l is constrained only if the bundle has at least l goods."""
    constrained = top_groups(n, ell)[: len(bundle)]
    return len(bundle) > 0 and all(sum(g in G for g in bundle) == 1 for G in constrained)


def short_balanced_bundle() -> Witness:
    """A bundle of fewer than ℓ goods meets Definition 2 as written."""
    n = 2
    ell = 2
    bundle = goods(1)
    return Witness(
        {"n": n, "ell": ell, "bundle": shown([bundle])[0]},
        {"the bundle meets every line of the definition": is_balanced_as_written(bundle, n, ell)},
        "its number of goods against ℓ",
        Relation(len(bundle), ">=", ell),
    )


def zero_waste() -> Witness:
    """An acceptable bundle may waste nothing."""
    alice = THREE_ONES
    bundle = goods(1)
    return alice.witness(
        {"{g1} is acceptable": value(alice.v, bundle) >= alice.T},
        "the waste of {g1}",
        Relation(alice.waste(bundle), ">", 0),
    )


def affordable_exactly() -> Witness:
    """The spare value need not equal (n − 1)(c/2 + δ)."""
    alice = THREE_ONES
    each = Fraction(alice.c, 2) + formulas.delta(alice.ell, alice.T, alice.c)
    spare = Relation(sum(alice.v) - alice.n * alice.T, "==", (alice.n - 1) * each)
    return alice.witness({}, "v(M) − nT against (n − 1)(c/2 + δ)", spare)


def one_out_of() -> Witness:
    """In Example 6, the 1-out-of-8 share is not ℓ."""
    n = 4
    ell = 2
    epsilon = Fraction(1, 16)
    pairs = [(1 - epsilon, epsilon)] * (ell * n - 1) + [(1 - ell * n * epsilon, ell * n * epsilon)]
    v = [worth for pair in pairs for worth in pair]
    partition = tuple((g, g + 1) for g in range(0, len(v), 2))
    return Witness(
        {"n": n, "ell": ell, "values": texts(v), "partition": shown(partition)},
        {
            "there are (ℓ + ½)n − 2 bundles": len(partition) == theorem_1_out_of(n, ell) - 2,
            "the partition is optimal": is_optimal(v, partition, 1),
        },
        "the 1-out-of-8 share against ℓ",
        Relation(worst_union(v, partition, 1), "==", ell),
    )


WITNESSES = {
    "introduction/lower-bounds": lower_bounds,
    "share/any-constant": any_constant,
    "example-1/more-than": more_than,
    "scaling/always": zero_share,
    "ordering/picking-time": picking_time,
    "definition-2": short_balanced_bundle,
    "waste/positive": zero_waste,
    "waste/exactly-affordable": affordable_exactly,
    "example-6/one-out-of": one_out_of,
}
