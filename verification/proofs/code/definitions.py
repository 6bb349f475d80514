"""Contracts for the functions of `spec/` that the algorithms call."""

from collections.abc import Iterator

from ordinal_mms.verification.proofs.code import tallies
from ordinal_mms.verification.proofs.code.generator.built_ins import rearranges
from ordinal_mms.verification.proofs.code.generator.contracts import Contract, Proof, Scope
from ordinal_mms.verification.proofs.code.generator.values import Comparison
from ordinal_mms.verification.proofs.code.shapes import (
    BUNDLES,
    INTS,
    NUMBER,
    NUMBERS,
    WHOLE,
    lists,
    lists_bundles,
)
from ordinal_mms.verification.proofs.kernel.terms import opened
from ordinal_mms.verification.proofs.library import extremes, permutations, sums
from ordinal_mms.verification.proofs.library.maximin import ShareData, worst_union
from ordinal_mms.verification.proofs.vocabulary import (
    TRUE,
    Fact,
    Implies,
    Int,
    Labels,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    bundle_values,
    count,
    every,
    for_all,
    only,
    theorem,
    total,
    unfold,
    worth,
)  # fmt: skip  # isort: skip

VALUE = Contract(
    "ordinal_mms.spec.definitions.value",
    "The value of a list of goods is that of the set which it lists.",
    takes={"v": NUMBERS, "bundle": INTS},
    for_all={"S": Subset},
    requires=lambda s: [lists(s.bundle.times, s.v.size, s.S)],
    returns=NUMBER,
    ensures=lambda s: [s.result == worth(s.v.size, s.v.entries, s.S)],
    proof=Proof(
        because={
            "result": lambda s: [tallies.sum_over_listing(s.bundle, s.v.size, s.v.entries, s.S)]
        }
    ),
)

ACCEPTABLE = Contract(
    "ordinal_mms.spec.formulas.acceptable",
    "A worth is acceptable if it reaches the threshold.",
    takes={"worth": NUMBER, "T": NUMBER},
    returns=Comparison(TRUE),
    ensures=lambda s: [s.result.holds == (s.worth >= s.T)],
)

IS_ORDERED = Contract(
    "ordinal_mms.spec.definitions.is_ordered",
    "It tells whether no good is worth less than the next.",
    takes={"v": NUMBERS},
    returns=TRUE,
    ensures=lambda s: [s.result == every(s.v.size - 1, lambda g: s.v.at(g) >= s.v.at(g + 1))],
)


@theorem()
def first_places_are_few(d: Int, f: Reals, ell: Int, order: Labels) -> Statement:
    """The numbers that a permutation lists first are ℓ, and add up as they do in its order."""
    place = permutations.inverse(d, order)
    early = sums.interval(0, ell)

    def first(j: Int) -> Term:
        return place(j) < ell

    def listed(k: Int) -> Term:
        return f(order(k))

    return Statement(
        given=[ell >= 0, ell <= d, permutations.is_permutation(d, order)],
        then=[count(d, first) == ell, worth(d, f, first) == total(ell, listed)],
        because=lambda: [
            for_all(lambda k: tallies.place_of_entry(d, order, k)),
            # They are as many as their places.
            permutations.sum_permuted(d, only(early, sums.one), only(first, sums.one), order),
            sums.count_is_sum(d, first),
            sums.count_is_sum(d, early),
            sums.count_of_interval(d, early, 0, ell),
            # The later places add nothing.
            permutations.sum_permuted(d, only(early, listed), only(first, f), order),
            sums.sum_splits(ell, d - ell, only(early, listed)),
            sums.sum_of_nothing(d - ell, lambda i: only(early, listed)(ell + i)),
            sums.sum_equal(ell, only(early, listed), listed),
        ],
    )


@theorem()
def first_sorted_are_least(d: Int, f: Reals, ell: Int, order: Labels) -> Statement:
    """The first ℓ of d numbers in rising order add up to as much as the ℓ least."""
    place = permutations.inverse(d, order)
    least = extremes.least(d, f, ell)

    def first(j: Int) -> Term:
        return place(j) < ell

    def rising(k: Int) -> Term:
        return f(order(k))

    in_order = every(d, lambda i: every(d, lambda j: Implies(i <= j, rising(i) <= rising(j))))
    return Statement(
        given=[ell >= 1, ell <= d, permutations.is_permutation(d, order), in_order],
        then=[total(ell, rising) == worth(d, f, least)],
        because=lambda: [
            # The numbers that come first are ℓ, and none of the others is smaller.
            first_places_are_few(d, f, ell, order),
            for_all(lambda j: permutations.permutation_reaches(d, order, j)),
            unfold(extremes.are_least(d, f, ell, first)),
            # Two sets of ℓ least numbers weigh the same.
            extremes.least_are_least(d, f, ell),
            extremes.least_weigh_least(d, f, ell, first, least),
            extremes.least_weigh_least(d, f, ell, least, first),
        ],
    )


def _terms_of(added: Term) -> Reals:
    """The terms of a sum."""
    return lambda k: opened(added.args[-1], k)


def _sorted_prefix_is_worst(s: Scope) -> Iterator[Fact]:
    m = s.v.size
    d = s.partition.size
    values = bundle_values(m, s.v.entries, s.p)
    yield unfold(rearranges(d, s.origin))
    yield unfold(worst_union(ShareData(m, s.v.entries, s.ell, d), s.p))
    yield first_sorted_are_least(d, values, s.ell, s.origin)
    yield sums.sum_equal(s.ell, _terms_of(s.result), lambda k: values(s.origin(k)))


WORST_UNION = Contract(
    "ordinal_mms.spec.definitions.worst_union",
    "It gives the value of the ℓ least valuable bundles of a partition.",
    takes={"v": NUMBERS, "partition": BUNDLES, "ell": WHOLE},
    for_all={"p": Labels},
    requires=lambda s: [
        s.ell >= 1,
        s.ell <= s.partition.size,
        *lists_bundles(s.partition, s.partition.size, s.v.size, s.p),
    ],
    returns=NUMBER,
    ensures=lambda s: [
        s.result == worst_union(ShareData(s.v.size, s.v.entries, s.ell, s.partition.size), s.p)
    ],
    proof=Proof(
        giving={"value": lambda s: {"S": bundle(s.p, s.round)}},
        because={"result": _sorted_prefix_is_worst},
    ),
)
