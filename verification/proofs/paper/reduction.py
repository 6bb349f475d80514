"""Sections 3.1 and 4.2 for whole allocations: it is enough to serve an ordered instance.

That instance has M ≥ m goods, since dummies worth 0 may be added.
"""

from ordinal_mms.verification.proofs.library import maximin, permutations, sums
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.library.sums import interval
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Subset,
    Table,
    Term,
    at_least_share,
    at_most_share,
    bundle,
    bundle_values,
    choice,
    choose,
    definition,
    every,
    for_all,
    instance,
    is_ordered,
    is_valuation,
    only,
    opaque,
    row,
    secures,
    share,
    some_labelling,
    theorem,
    unfold,
    values_add,
    worth,
)


@definition
def serves(n: Int, m: Int, v: Table, T: Reals, owner: Labels) -> Bool:
    """Each agent i values the goods that she owns at T(i) or more."""
    return every(n, lambda i: worth(m, row(v, i), bundle(owner, i)) >= T(i))


@opaque
def can_serve(n: Int, m: Int, v: Table, T: Reals) -> Bool:
    """Some allocation of all the goods meets every threshold."""
    return some_labelling(m, n, lambda owner: serves(n, m, v, T, owner))


@definition
def padded(m: Int, v: Reals) -> Reals:
    """The valuation with dummy goods, worth 0, after the m real ones."""
    return only(interval(0, m), v)


@definition
def is_sorting(m: Int, v: Reals, M: Int, w: Reals, ranking: Labels) -> Bool:
    """w lists v's goods and the dummies from best to worst, each at no more than its value."""
    listed = every(M, lambda j: w(j) <= padded(m, v)(ranking(j)))
    return And(is_permutation(M, ranking), is_ordered(M, w), listed)


@theorem()
def dummies_add_nothing(m: Int, v: Reals, M: Int, S: Subset) -> Statement:
    """Dummy goods change the value of no set."""
    return Statement(
        given=[m >= 0, m <= M],
        then=[worth(M, padded(m, v), S) == worth(m, v, S)],
        because=lambda earlier: [
            earlier(M=M - 1),
            values_add(M, only(S, padded(m, v))),
            sums.sum_equal(m, only(S, padded(m, v)), only(S, v)),
        ],
        induction=M,
    )


def sorting_order(m: Int, v: Reals, M: Int) -> Labels:
    """The goods of v and the dummies, from best to worst."""
    return permutations.greedy(M, lambda _, g: padded(m, v)(g))


def in_order(m: Int, v: Reals, M: Int) -> Reals:
    """The ordered valuation: the values of v's goods and the dummies, from best to worst."""
    return lambda j: padded(m, v)(sorting_order(m, v, M)(j))


@theorem()
def order_keeps_bundles(
    m: Int, v: Reals, M: Int, w: Reals, ranking: Labels, p: Labels, moved: Labels, j: Int
) -> Statement:
    """A bundle keeps its value when the goods are renumbered and dummies are added."""
    u = padded(m, v)

    def is_moved(a: Int) -> Term:
        return And(w(a) == u(ranking(a)), Implies(ranking(a) < m, moved(a) == p(ranking(a))))

    return Statement(
        given=[m >= 0, m <= M, is_permutation(M, ranking), every(M, is_moved)],
        then=[worth(M, w, bundle(moved, j)) == worth(m, v, bundle(p, j))],
        because=lambda: [
            permutations.sum_permuted(M, only(bundle(moved, j), w), only(bundle(p, j), u), ranking),
            dummies_add_nothing(m, v, M, bundle(p, j)),
        ],
    )


@theorem()
def order_keeps_share(
    m: Int, v: Reals, M: Int, w: Reals, ranking: Labels, ell: Int, d: Int, x: Real
) -> Statement:
    """What some partition secures, one still does after renumbering and adding dummies."""
    before = at_most_share(x, m, v, ell, d)
    after = at_most_share(x, M, w, ell, d)
    p = choose(before)

    def moved(a: Int) -> Term:
        return If(ranking(a) < m, p(ranking(a)), 0)

    secured = secures(M, w, moved, ell, d, x)
    Z = choose(secured)
    return Statement(
        given=[
            m >= 0,
            m <= M,
            d >= 1,
            is_permutation(M, ranking),
            before,
            every(M, lambda a: w(a) == padded(m, v)(ranking(a))),
        ],
        then=[after],
        because=lambda: [
            # Take a partition p that secures x, and renumber its goods.
            choice(before),
            instance(after, moved),
            # If ℓ of the new bundles fell short of x, so would the same bundles of p,
            choice(secured),
            instance(secures(m, v, p, ell, d, x), Z),
            # because each bundle keeps its value.
            for_all(lambda j: order_keeps_bundles(m, v, M, w, ranking, p, moved, j)),
            sums.sum_equal(d, only(Z, bundle_values(M, w, moved)), only(Z, bundle_values(m, v, p))),
        ],
    )


def _lists(m: Int, v: Reals, M: Int, w: Reals, ranking: Labels) -> Term:
    """w lists the values of v's goods and the dummies in the order `ranking`."""
    return And(every(M, lambda j: w(j) == padded(m, v)(ranking(j))), is_permutation(M, ranking))


@opaque
def is_ordering(m: Int, v: Reals, M: Int, w: Reals) -> Bool:
    """w lists the values of v's goods, and 0 for M − m dummies, from best to worst."""
    return some_labelling(M, M, lambda ranking: And(_lists(m, v, M, w, ranking), is_ordered(M, w)))


@theorem("ordering/ordered")
def goods_can_be_ordered(m: Int, v: Reals, M: Int) -> Statement:
    """Picking the best remaining good in every turn lists the goods from best to worst."""
    ranking = sorting_order(m, v, M)
    w = in_order(m, v, M)
    return Statement(
        given=[],
        then=[is_ordering(m, v, M, w)],
        because=lambda: [
            permutations.greedy_is_greedy(M, lambda _, g: padded(m, v)(g)),
            unfold(permutations.is_greedy(M, M, lambda _, g: padded(m, v)(g), ranking)),
            instance(is_ordering(m, v, M, w), ranking),
        ],
    )


@opaque
def stands_for(m: Int, v: Reals, M: Int, w: Reals) -> Bool:
    """The ordered valuation w of M goods may stand for the valuation v of m goods."""
    return some_labelling(M, M, lambda ranking: is_sorting(m, v, M, w, ranking))


@opaque
def is_prepared(m: Int, v: Reals, ell: Int, d: Int, T: Real) -> Bool:
    """The valuation is ordered, and some partition into d bundles secures T."""
    return And(is_valuation(m, v), is_ordered(m, v), at_most_share(T, m, v, ell, d))


@theorem()
def ordering_stands_for(m: Int, v: Reals, M: Int, w: Reals) -> Statement:
    """An ordering of a valuation is an ordered valuation, and stands for it."""
    ordering = is_ordering(m, v, M, w)
    return Statement(
        given=[is_valuation(m, v), ordering],
        then=[stands_for(m, v, M, w), is_valuation(M, w), is_ordered(M, w)],
        because=lambda: [choice(ordering), instance(stands_for(m, v, M, w), choose(ordering))],
    )


@theorem()
def ordering_keeps(m: Int, v: Reals, M: Int, w: Reals, ell: Int, d: Int, x: Real) -> Statement:
    """An agent's ordered valuation stands for her own, and secures whatever that does."""
    ordering = is_ordering(m, v, M, w)
    return Statement(
        given=[
            m >= 0,
            m <= M,
            d >= 1,
            is_valuation(m, v),
            ordering,
            at_most_share(x, m, v, ell, d),
        ],
        then=[stands_for(m, v, M, w), is_prepared(M, w, ell, d, x)],
        because=lambda: [
            # The ordering stands for her valuation, and is an ordered valuation itself.
            ordering_stands_for(m, v, M, w),
            unfold(is_prepared(M, w, ell, d, x)),
            # It only renumbers goods and adds dummies, so it secures x too.
            choice(ordering),
            order_keeps_share(m, v, M, w, choose(ordering), ell, d, x),
        ],
    )


@definition
def is_mms_allocation(n: Int, m: Int, v: Table, ell: Int, d: Int, owner: Labels) -> Bool:
    """Every agent values her goods at her ℓ-out-of-d share or more. Some may be left over."""
    return every(
        n, lambda i: at_least_share(worth(m, row(v, i), bundle(owner, i)), m, row(v, i), ell, d)
    )


@definition
def has_mms_allocation(n: Int, m: Int, v: Table, ell: Int, d: Int) -> Bool:
    """Some allocation of all the goods gives every agent her ℓ-out-of-d share."""
    return some_labelling(m, n, lambda owner: is_mms_allocation(n, m, v, ell, d, owner))


def shares_of(m: Int, v: Table, ell: Int, d: Int) -> Reals:
    """Each agent's ℓ-out-of-d share."""
    return lambda i: share(m, row(v, i), ell, d)


@theorem()
def shares_as_thresholds(n: Int, m: Int, v: Table, ell: Int, d: Int) -> Statement:
    """An allocation that meets the shares as thresholds is an MMS allocation."""
    served = can_serve(n, m, v, shares_of(m, v, ell, d))
    owner = choose(served)

    def has(i: Int) -> Term:
        return worth(m, row(v, i), bundle(owner, i))

    return Statement(
        given=[ell >= 1, ell <= d, served],
        then=[has_mms_allocation(n, m, v, ell, d)],
        because=lambda: [
            # Take an allocation that meets the thresholds.
            choice(served),
            # A value that reaches the share outdoes every partition.
            for_all(lambda i: maximin.share_is_the_bar(has(i), m, row(v, i), ell, d)),
            instance(has_mms_allocation(n, m, v, ell, d), owner),
        ],
    )
