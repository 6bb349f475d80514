"""Sets that a labelling cuts into parts: their values and sizes, part by part."""

from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.sets import without
from ordinal_mms.verification.proofs.library.sums import both, one
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    If,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    count,
    counts_add,
    every,
    for_all,
    is_valuation,
    only,
    real,
    theorem,
    total,
    within,
    worth,
)


@theorem()
def same_set(m: Int, v: Reals, S: Subset, same: Subset) -> Statement:
    """Sets with the same members have the same value."""
    return Statement(
        given=[every(m, lambda g: S(g) == same(g))],
        then=[worth(m, v, S) == worth(m, v, same)],
        because=lambda: [sums.sum_equal(m, only(S, v), only(same, v))],
    )


@theorem()
def same_count(m: Int, S: Subset, same: Subset) -> Statement:
    """Sets with the same members have the same size."""
    return Statement(
        given=[every(m, lambda g: S(g) == same(g))],
        then=[count(m, S) == count(m, same)],
        because=lambda: [sums.count_at_most(m, S, same), sums.count_at_most(m, same, S)],
    )


def lies_in_parts(m: Int, S: Subset, p: Labels, n: Int, used: Subset) -> Term:
    """Each member of S is in one of the `used` parts of p, which are numbered below n."""
    return every(m, lambda g: Implies(S(g), And(within(p(g), n), used(p(g)))))


@theorem()
def parts_at_most(
    m: Int, v: Reals, S: Subset, whole: Subset, p: Labels, n: Int, used: Subset, c: Real
) -> Statement:
    """A subset that lies in k parts, each worth at most c, is worth at most kc."""

    def part(of: Subset, a: Int) -> Subset:
        return both(of, bundle(p, a))

    return Statement(
        given=[
            is_valuation(m, v),
            lies_in_parts(m, S, p, n, used),
            every(m, lambda g: Implies(S(g), whole(g))),
            every(n, lambda a: Implies(used(a), worth(m, v, part(whole, a)) <= c)),
        ],
        then=[worth(m, v, S) <= count(n, used) * c],
        because=lambda: [
            # Sum S part by part.
            sets.regroup_within(m, v, S, p, n),
            # It has at most c in a part that is used, and nothing in any other.
            for_all(lambda a: sets.subset_is_worth_less(m, v, part(S, a), part(whole, a))),
            for_all(lambda a: sums.sum_of_nothing(m, only(part(S, a), v))),
            # That makes c for each part that is used.
            sums.sum_at_most(n, lambda a: worth(m, v, part(S, a)), only(used, lambda _: c)),
            sums.worth_bounds(n, lambda _: c, used, c),
        ],
    )


def sizes(m: Int, S: Subset, p: Labels) -> Reals:
    """How many members of S each bundle of p holds."""
    return lambda j: real(count(m, both(S, bundle(p, j))))


@theorem()
def count_regrouped(m: Int, S: Subset, p: Labels, d: Int) -> Statement:
    """The size of a set is the sum of the sizes of its parts."""
    return Statement(
        given=[every(m, lambda g: Implies(S(g), within(p(g), d)))],
        then=[total(d, sizes(m, S, p)) == count(m, S)],
        because=lambda: [
            # A size is a value by which each member is worth 1, and values can be regrouped.
            sets.regroup_within(m, one, S, p, d),
            sums.count_is_sum(m, S),
            # The same goes for the size of each part.
            for_all(lambda j: sums.count_is_sum(m, both(S, bundle(p, j)))),
            sums.sum_equal(d, sizes(m, S, p), lambda j: worth(m, one, both(S, bundle(p, j)))),
        ],
    )


def in_parts(p: Labels, n: Int, used: Subset) -> Subset:
    """The goods in the `used` parts of p, which are numbered below n."""
    return lambda g: And(within(p(g), n), used(p(g)))


@theorem()
def parts_of_one_size(m: Int, S: Subset, p: Labels, n: Int, used: Subset, size: Int) -> Statement:
    """If k parts hold the same number of members of S each, they hold k times as many in all."""

    def held(labels: Int) -> Subset:
        return both(S, in_parts(p, labels, used))

    last = both(S, bundle(p, n - 1))
    return Statement(
        given=[every(n, lambda a: Implies(used(a), count(m, both(S, bundle(p, a))) == size))],
        then=[count(m, held(n)) == count(n, used) * size],
        because=lambda earlier: [
            # It holds for n − 1 parts, and 0 parts hold nothing.
            earlier(n=n - 1),
            counts_add(n, used),
            sets.count_of_nothing(m, held(n)),
            # If the last part is used, it adds its members.
            sums.count_of_two(m, held(n), held(n - 1), last),
            # Otherwise it adds none.
            same_count(m, held(n), held(n - 1)),
        ],
        induction=n,
    )


@theorem()
def count_without(m: Int, S: Subset, j: Int) -> Statement:
    """Taking a member out of a set takes 1 from its size."""
    fewer = count(m, without(S, j))
    return Statement(
        given=[],
        then=[fewer >= 0, fewer == count(m, S) - If(And(within(j, m), S(j)), 1, 0)],
        because=lambda earlier: [earlier(m=m - 1), counts_add(m, S), counts_add(m, without(S, j))],
        induction=m,
    )


@theorem()
def one_to_one_is_fewer(n: Int, S: Subset, f: Labels, image: Subset) -> Statement:
    """A set that goes one to one into another has no more members than it."""
    return Statement(
        given=[lies_in_parts(n, S, f, n, image), sets.is_one_to_one(n, f, S)],
        then=[count(n, S) <= count(n, image)],
        because=lambda: [
            sets.pigeonhole(n, one, S, f, n, only(image, one)),
            *(sums.count_is_sum(n, either) for either in (S, image)),
        ],
    )


@theorem()
def rank_grows(n: Int, S: Subset, a: Int) -> Statement:
    """A member of a set has fewer members before it than any later number has."""
    return Statement(
        given=[a >= 0, a <= n],
        then=[count(a, S) >= 0, count(a, S) + If(And(a < n, S(a)), 1, 0) <= count(n, S)],
        because=lambda earlier: [earlier(n=n - 1), counts_add(n, S), sets.count_outside(a, S)],
        induction=n,
    )
