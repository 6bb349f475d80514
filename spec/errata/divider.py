"""Witnesses against steps of the proof of Theorem 1, from Section 4.7 to Section 4.10.

Each lists the bundles of one run that the paper allows. The premises check that it does.
"""

from collections.abc import Sequence
from fractions import Fraction

from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import is_balanced, top_groups, value
from ordinal_mms.spec.errata.witness import Divider, Witness, goods, shown
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Partition


def mirrored(d: int) -> Partition:
    """The best of 2d goods with the worst, the second best with the second worst, and so on."""
    return tuple((g, 2 * d - 1 - g) for g in range(d))


UNEVEN = Divider(
    2,
    2,
    (6, 6, 5, 5, 5, 3, 3, 2, 2),
    (goods(5), goods(3, 7), goods(1, 8), goods(2, 9), goods(4, 6)),
)
CASE_2 = Divider(2, 1, (6, 5, 5, 1, 1), (goods(1), goods(2, 4), goods(3, 5)))
FIVE_HIGH = Divider(4, 1, (6, 6, 6, 6, 6, 5, 5, 4, 4, 4, 4, 4), mirrored(6))


def _case_3(alice: Divider, taken: Sequence[Bundle] = ()) -> dict[str, bool]:
    """The premises which show that her turn reaches Case 3, once `taken` are gone."""
    n = alice.n
    ell = alice.ell
    gone = {g for bundle in taken for g in bundle}
    best_tuple = [min(set(G) - gone) for G in top_groups(n, ell)]
    return {
        "earlier bundles are balanced": all(is_balanced(B, n, ell) for B in taken),
        "earlier bundles are unacceptable": all(alice.waste(B) < 0 for B in taken),
        "Step 0 builds nothing": value(alice.v, best_tuple) < alice.T,
        "it is Case 3": alice.h > ell * n and 2 * len(taken) < n,
    }


def _just_filled(alice: Divider, bag: Bundle) -> bool:
    """Is this a balanced bag that its last good made acceptable?"""
    return is_balanced(bag, alice.n, alice.ell) and alice.waste(bag[:-1]) < 0 <= alice.waste(bag)


def _steps_1_and_2(
    alice: Divider, first: Sequence[Bundle], second: Sequence[Bundle], taken: Sequence[Bundle] = ()
) -> dict[str, bool]:
    """The premises which show that Step 1 may build `first`, and Step 2 `second`.

    Each bag must be an ℓ-tuple and one more good.
    """
    ell = alice.ell
    top = ell * alice.n
    used = [g for bundle in (*taken, *first, *second) for g in bundle]
    left = [[g for g in G if all(g not in B for B in taken)] for G in top_groups(alice.n, ell)]
    lowest = [tuple(G[-1 - a] for G in left) for a in range(len(first))]
    sets = [alice.remainder_set(j) for bundle in (*taken, *first) for j in bundle]
    return _case_3(alice, taken) | {
        "no good is used twice": len(used) == len(set(used)),
        "each bag stops once it is acceptable": all(
            _just_filled(alice, B) for B in (*first, *second)
        ),
        "Step 1 takes the lowest tuples": [B[:ell] for B in first] == lowest,
        "Step 1 uses up H₋": sorted(B[ell] for B in first) == list(range(top, alice.h)),
        "Step 2 fills with its remainder sets": all(B[ell:] in sets for B in second),
    }


def bundle_count() -> Witness:
    """For odd n, the number of MMS bundles is not ℓn + n/2."""
    alice = Divider(3, 1, (1, 1, 1, 1), (goods(1), goods(2), goods(3), goods(4)))
    stated = Relation(len(alice.mms_bundles), "==", alice.ell * alice.n + Fraction(alice.n, 2))
    return alice.witness({}, "the number of MMS bundles against ℓn + n/2", stated)


def _case_2(alice: Divider) -> dict[str, bool]:
    """The premise which shows that her turn reaches Case 2."""
    k_prime = sum(worth >= alice.T for worth in alice.v[: alice.n])
    return {"Step 0 takes {g1} alone, so k′ ≥ n/2": k_prime == 1 and 2 * k_prime >= alice.n}


def lemma_2_applies() -> Witness:
    """In Case 2, a bag can waste more than the premise of Lemma 2 allows."""
    alice = CASE_2
    bag = goods(2, 3)
    return alice.witness(
        _case_2(alice) | {"h > ℓn": alice.h > alice.n, "the bag": _just_filled(alice, bag)},
        "twice the waste of the new bundle against c + 2δ",
        formulas.affordable_waste(alice.waste(bag), 1, alice.ell, alice.T, alice.c),
        built=shown([goods(1), bag]),
    )


def exactly_case_3() -> Witness:
    """More than n MMS bundles can hold a high-value good outside Case 3."""
    alice = CASE_2
    return alice.witness(
        _case_2(alice),
        "the MMS bundles with a high-value good against n, outside Case 3",
        Relation(sum(min(bundle) < alice.h for bundle in alice.mms_bundles), "<=", alice.n),
    )


def exact_count() -> Witness:
    """A bundle that is gone can hold more than ℓ high-value goods, so fewer remain."""
    alice = Divider(3, 2, (6, 5, 5, 5, 5, 5, 5, 3, 3, 3, 3, 3, 3, 2), mirrored(7))
    taken = goods(3, 5, 7)
    left = sum(g not in taken for g in range(alice.h))
    return alice.witness(
        _case_3(alice, [taken]),
        "the high-value goods that remain against h − ℓk′",
        Relation(left, "==", alice.h - alice.ell * 1),
        taken=shown([taken]),
    )


def average_waste() -> Witness:
    """The bundles of Case 3 can waste more than c/2 on average."""
    alice = Divider(4, 1, (9,) * 6 + (1,) * 6, mirrored(6))
    taken = [goods(1)]
    first = [goods(4, 5), goods(3, 6)]
    second = [goods(2, 7)]
    built = [*first, *second]
    return alice.witness(
        _steps_1_and_2(alice, first, second, taken)
        | {"all n − k bundles are built": len(built) == alice.n - len(taken)},
        "their average waste against c/2",
        Relation(Fraction(sum(map(alice.waste, built)), len(built)), "<=", Fraction(alice.c, 2)),
        taken=shown(taken),
        built=shown(built),
    )


def remainder_order() -> Witness:
    """A good that comes earlier in the order can have a larger remainder."""
    alice = UNEVEN
    first = [goods(2, 4, 5)]
    second = [goods(1, 3, 6)]
    (last,) = goods(4)
    (closer,) = goods(5)
    return alice.witness(
        _steps_1_and_2(alice, first, second)
        | {"R₄ closes the bag of Step 2": alice.remainder_set(last) == second[0][2:]},
        "r₄ against r₅, the only term of P₋",
        Relation(alice.r(last), "<=", alice.r(closer)),
        built=shown([*first, *second]),
    )


def waste_by_remainders() -> Witness:
    """Step 2 can waste more than the remainders of P₋ add up to."""
    alice = UNEVEN
    first = [goods(2, 4, 5)]
    second = [goods(1, 3, 6)]
    return alice.witness(
        _steps_1_and_2(alice, first, second),
        "the waste of Step 2 against Σ r_j over P₋",
        Relation(alice.waste(second[0]), "<=", alice.r(first[0][-1])),
        built=shown([*first, *second]),
    )


def unique_terms() -> Witness:
    """Step 2's comparison can have more terms on the left than on the right."""
    alice = FIVE_HIGH
    first = [goods(4, 5)]
    second = [goods(1, 8), goods(2, 9)]
    s = len(first)
    t = len(second)
    ell = alice.ell
    return alice.witness(
        _steps_1_and_2(alice, first, second)
        | {"the sets run out while a bundle is owed": t == (ell + 1) * s and s + t < alice.n},
        "the terms on the left against those on the right, if each is to have its own",
        Relation((ell + 1) * t + ell, "<=", (ell + 1) * s),
        built=shown([*first, *second]),
    )


def exact_waste() -> Witness:
    """A bag of Step 2 can waste less than the remainder that closed it."""
    alice = FIVE_HIGH
    first = [goods(4, 5)]
    second = [goods(1, 8)]
    return alice.witness(
        _steps_1_and_2(alice, first, second),
        "the waste of the bag of Step 2 against the remainder that closed it",
        Relation(alice.waste(second[0]), "==", value(alice.v, second[0][1:])),
        built=shown([*first, *second]),
    )


def high_value_left() -> Witness:
    """A high-value good outside H₊ can be left for Step 3.

    Step 1's only bag stays unfinished. With s = k = 0, Step 2 has no set to add to it.
    """
    partition = (goods(1, 16), goods(2, 15), goods(3, 8), goods(4, 9), goods(5, 10))
    alice = Divider(
        3,
        2,
        (7, 7, 5, 5, 5, 5, 5, 3, 3, 3, 2, 2, 1, 1, 1, 1),
        (*partition, goods(6, 11, 13), goods(7, 12, 14)),
    )
    bag = goods(3, 6, 7)
    top = alice.ell * alice.n
    return alice.witness(
        _case_3(alice)
        | {
            "the bag has the lowest tuple and all of H₋": bag == (2, 5, *range(top, alice.h)),
            "it is still unacceptable": alice.waste(bag) < 0,
        },
        "the high-value goods outside H₊ that are in no finished bundle",
        Relation(sum(g >= top for g in bag), "==", 0),
        unfinished=shown([bag]),
    )


WITNESSES = {
    "high-value/bundle-count": bundle_count,
    "case-2/lemma-2-applies": lemma_2_applies,
    "case-3/average-waste": average_waste,
    "case-3/exact-count": exact_count,
    "step-2/unique-terms": unique_terms,
    "step-2/remainder-order": remainder_order,
    "step-2/exact-waste": exact_waste,
    "step-2/waste-by-remainders": waste_by_remainders,
    "step-3/no-high-value-left": high_value_left,
    "appendix-b/exactly-case-3": exactly_case_3,
}
