"""Seeds, which the paper calls ℓ-tuples: one free good from each of the groups G₁ … G_ℓ."""

from ordinal_mms.verification.proofs.library import extremes, parts, sets, sums
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.ours import divider_progress
from ordinal_mms.verification.proofs.paper.agents import group, is_balanced, top_goods
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Reals,
    Statement,
    Subset,
    Term,
    choice,
    choose,
    count,
    definition,
    every,
    for_all,
    instance,
    is_ordered,
    only,
    opaque,
    real,
    theorem,
    total,
    unfold,
    within,
    worth,
)


@definition
def is_tuple(m: Int, n: Int, ell: Int, free: Subset, seed: Subset) -> Bool:
    """The set is an ℓ-tuple: one free good of each group, and no other good."""
    inside = every(m, lambda g: Implies(seed(g), And(top_goods(n, ell)(g), free(g))))
    return And(is_balanced(m, n, ell, seed), inside)


def best_first(g: Int) -> Term:
    """The rank of a good, where the best goods come first."""
    return real(g)


def worst_first(g: Int) -> Term:
    """The rank of a good, where the worst goods come first."""
    return real(-g)


@opaque
def leads_group(m: Int, n: Int, free: Subset, rank: Reals, seed: Subset, i: Int) -> Bool:
    """No free good of group i ranks before the seed's good of that group."""

    def leads(g: Int) -> Term:
        return every(m, lambda j: Implies(And(group(n, i)(j), free(j)), rank(g) <= rank(j)))

    return every(m, lambda g: Implies(And(group(n, i)(g), seed(g)), leads(g)))


@definition
def is_first_tuple(m: Int, n: Int, ell: Int, free: Subset, rank: Reals, seed: Subset) -> Bool:
    """The set is the ℓ-tuple that has the first free good of each group, by this rank."""
    leads = every(ell, lambda i: leads_group(m, n, free, rank, seed, i))
    return And(is_tuple(m, n, ell, free, seed), leads)


@opaque
def first_free(m: Int, n: Int, free: Subset, rank: Reals, i: Int) -> Int:
    """The first free good of group i."""
    return extremes.smallest(m, rank, both(group(n, i), free))


def first_tuple(m: Int, n: Int, ell: Int, free: Subset, rank: Reals) -> Subset:
    """The first free good of each group."""
    return divider_progress.picked(ell, lambda i: first_free(m, n, free, rank, i))


@opaque
def groups_have_goods(m: Int, n: Int, ell: Int, free: Subset) -> Bool:
    """Each of the ℓ groups has a free good."""
    return every(ell, lambda i: count(m, both(group(n, i), free)) > 0)


@theorem()
def first_free_is_first(m: Int, n: Int, free: Subset, rank: Reals, i: Int) -> Statement:
    """A group that has a free good has a first one."""
    options = both(group(n, i), free)
    g = first_free(m, n, free, rank, i)
    return Statement(
        given=[count(m, options) > 0],
        then=[within(g, m), extremes.is_smallest(m, rank, options, g)],
        because=lambda: [
            unfold(g),
            sets.counted_set_has_member(m, options),
            extremes.smallest_is_smallest(m, rank, options, sets.member(m, options)),
        ],
    )


@theorem()
def first_free_is_free(m: Int, n: Int, ell: Int, free: Subset, rank: Reals, i: Int) -> Statement:
    """The first free good of a group is a free good of that group."""
    g = first_free(m, n, free, rank, i)
    return Statement(
        given=[groups_have_goods(m, n, ell, free), within(i, ell)],
        then=[within(g, m), group(n, i)(g), free(g)],
        because=lambda: [
            instance(groups_have_goods(m, n, ell, free), i),
            first_free_is_first(m, n, free, rank, i),
        ],
    )


@theorem()
def first_tuple_leads(m: Int, n: Int, ell: Int, free: Subset, rank: Reals, i: Int) -> Statement:
    """The first free goods of the groups lead each group."""
    leads = leads_group(m, n, free, rank, first_tuple(m, n, ell, free, rank), i)

    def pick(a: Int) -> Term:
        return first_free(m, n, free, rank, a)

    return Statement(
        given=[n >= 1, groups_have_goods(m, n, ell, free), within(i, ell)],
        then=[leads],
        because=lambda: [
            # The tuple has one good of group i,
            for_all(lambda a: first_free_is_free(m, n, ell, free, rank, a)),
            choice(leads),
            divider_progress.groups_lie_apart(m, n, ell, pick, i, choose(leads)),
            # which is the first.
            instance(groups_have_goods(m, n, ell, free), i),
            first_free_is_first(m, n, free, rank, i),
        ],
    )


@theorem()
def first_tuple_is_first(m: Int, n: Int, ell: Int, free: Subset, rank: Reals) -> Statement:
    """While each group has a free good, there is a first ℓ-tuple by any rank."""
    return Statement(
        given=[n >= 1, groups_have_goods(m, n, ell, free)],
        then=[is_first_tuple(m, n, ell, free, rank, first_tuple(m, n, ell, free, rank))],
        because=lambda: [
            for_all(lambda i: first_free_is_free(m, n, ell, free, rank, i)),
            divider_progress.one_from_each_is_balanced(
                m, n, ell, lambda i: first_free(m, n, free, rank, i)
            ),
            for_all(lambda i: first_tuple_leads(m, n, ell, free, rank, i)),
        ],
    )


def _best_and_other(
    m: Int, v: Reals, n: Int, ell: Int, free: Subset, best: Subset, other: Subset
) -> list[Term]:
    """The goods are ordered, `best` is the best ℓ-tuple, and `other` is any ℓ-tuple."""
    return [
        is_ordered(m, v),
        is_first_tuple(m, n, ell, free, best_first, best),
        is_tuple(m, n, ell, free, other),
    ]


@theorem()
def best_tuple_wins_group(
    m: Int, v: Reals, n: Int, ell: Int, free: Subset, best: Subset, other: Subset, i: Int
) -> Statement:
    """In each group, the good of the best ℓ-tuple is worth at least that of any other."""
    heavy = both(group(n, i), best)
    light = both(group(n, i), other)
    return Statement(
        given=[*_best_and_other(m, v, n, ell, free, best, other), within(i, ell)],
        then=[worth(m, v, light) <= worth(m, v, heavy)],
        because=lambda: [
            # Each tuple has one good of the group.
            instance(is_balanced(m, n, ell, best), i),
            instance(is_balanced(m, n, ell, other), i),
            sets.counted_set_has_member(m, heavy),
            # That of the best tuple comes first, and so is worth no less.
            unfold(leads_group(m, n, free, best_first, best, i)),
            sets.outweighs(m, v, light, heavy, v(sets.member(m, heavy))),
        ],
    )


@theorem()
def groups_add_up(m: Int, v: Reals, n: Int, light: Subset, heavy: Subset, ell: Int) -> Statement:
    """A set that is worth no more than another in each of ℓ groups is so in all of them."""

    def top(goods: Subset, groups: Int) -> Reals:
        return only(both(top_goods(n, groups), goods), v)

    def of_group(goods: Subset, i: Int) -> Reals:
        return only(both(group(n, i), goods), v)

    each = every(ell, lambda i: total(m, of_group(light, i)) <= total(m, of_group(heavy, i)))
    return Statement(
        given=[n >= 0, ell >= 0, each],
        then=[total(m, top(light, ell)) <= total(m, top(heavy, ell))],
        because=lambda earlier: [
            # It holds in the first ℓ − 1 groups, and there is nothing to add up if ℓ = 0.
            earlier(ell=ell - 1),
            sums.sum_equal(m, top(light, ell), top(heavy, ell)),
            # Add the last group.
            instance(each, ell - 1),
            sums.sum_of_two(m, top(light, ell), top(light, ell - 1), of_group(light, ell - 1)),
            sums.sum_of_two(m, top(heavy, ell), top(heavy, ell - 1), of_group(heavy, ell - 1)),
        ],
        induction=ell,
    )


@theorem()
def best_tuple_is_best(
    m: Int, v: Reals, n: Int, ell: Int, free: Subset, best: Subset, other: Subset
) -> Statement:
    """No ℓ-tuple is worth more than the one with the best free good of each group."""
    return Statement(
        given=[n >= 0, ell >= 0, *_best_and_other(m, v, n, ell, free, best, other)],
        then=[worth(m, v, other) <= worth(m, v, best)],
        because=lambda: [
            # It is so in each group, and hence among the top goods.
            for_all(lambda i: best_tuple_wins_group(m, v, n, ell, free, best, other, i)),
            groups_add_up(m, v, n, other, best, ell),
            # The tuples have no other goods.
            parts.same_set(m, v, best, both(top_goods(n, ell), best)),
            parts.same_set(m, v, other, both(top_goods(n, ell), other)),
        ],
    )
