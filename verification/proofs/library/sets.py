"""The values of sets of goods: subsets, exchanges and the pigeonhole principle."""

from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.vocabulary import (
    FALSE,
    TRUE,
    And,
    Function,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    choice,
    choose,
    count,
    counts_add,
    every,
    for_all,
    is_valuation,
    only,
    some,
    theorem,
    total,
    values_add,
    within,
    worth,
)


def just(j: Int) -> Subset:
    """The set whose only member is j."""
    return lambda i: i == j


def without(chosen: Subset, j: Int) -> Subset:
    """The set less j."""
    return lambda i: And(chosen(i), i != j)


def together_with(chosen: Subset, j: Int) -> Subset:
    """The set with j added."""
    return lambda i: Or(chosen(i), i == j)


def outside(chosen: Subset) -> Subset:
    """The complement of a set."""
    return lambda g: Not(chosen(g))


def nothing(_: Int) -> Term:
    """The empty set."""
    return FALSE


def everything(_: Int) -> Term:
    """The set of all integers."""
    return TRUE


def member(m: Int, chosen: Subset) -> Term:
    """Some member of a set that has one."""
    return choose(some(m, chosen))


def changed(f: Function, j: Int, value: Term) -> Function:
    """f, but for its value at j."""
    return lambda i: If(i == j, value, f(i))


def labelled_below(p: Labels, t: Int) -> Subset:
    """The goods that p puts into bundles 0 … t − 1."""
    return lambda g: within(p(g), t)


def is_one_to_one(m: Int, p: Labels, on: Subset) -> Term:
    """p gives different labels to different members of the set `on`."""
    return every(m, lambda g: every(m, lambda j: Implies(And(on(g), on(j), p(g) == p(j)), g == j)))


@theorem()
def count_of_nothing(m: Int, chosen: Subset) -> Statement:
    """A set has no members just if their number is 0."""
    return Statement(
        given=[],
        then=[count(m, chosen) >= 0, (count(m, chosen) == 0) == Not(some(m, chosen))],
        because=lambda earlier: [earlier(m=m - 1), counts_add(m, chosen)],
        induction=m,
    )


@theorem()
def counted_set_has_member(m: Int, chosen: Subset) -> Statement:
    """A set whose number of members is positive has one."""
    return Statement(
        given=[count(m, chosen) > 0],
        then=[within(member(m, chosen), m), chosen(member(m, chosen))],
        because=lambda: [count_of_nothing(m, chosen), choice(some(m, chosen))],
    )


@theorem()
def count_outside(m: Int, chosen: Subset) -> Statement:
    """The members of a set and the others are m in all."""
    inside = count(m, chosen)
    others = count(m, outside(chosen))
    return Statement(
        given=[],
        then=[inside >= 0, others >= 0, inside + others == If(m > 0, m, 0)],
        because=lambda earlier: [
            earlier(m=m - 1),
            counts_add(m, chosen),
            counts_add(m, outside(chosen)),
        ],
        induction=m,
    )


@theorem()
def count_with_one_more(m: Int, chosen: Subset, j: Int) -> Statement:
    """Adding a new member to a set adds 1 to its size."""
    more = together_with(chosen, j)
    return Statement(
        given=[Not(chosen(j))],
        then=[count(m, more) == count(m, chosen) + If(within(j, m), 1, 0)],
        because=lambda earlier: [earlier(m=m - 1), counts_add(m, chosen), counts_add(m, more)],
        induction=m,
    )


@theorem()
def subset_is_worth_less(m: Int, v: Reals, fewer: Subset, more: Subset) -> Statement:
    """If no value is negative, a subset is worth at least 0 and at most as much as the set."""
    return Statement(
        given=[is_valuation(m, v), every(m, lambda g: Implies(fewer(g), more(g)))],
        then=[worth(m, v, fewer) >= 0, worth(m, v, fewer) <= worth(m, v, more)],
        because=lambda earlier: [
            earlier(m=m - 1),
            values_add(m, only(fewer, v)),
            values_add(m, only(more, v)),
        ],
        induction=m,
    )


@theorem()
def single_good(m: Int, v: Reals, j: Int) -> Statement:
    """The set of one good has one member, and is worth as much as that good."""
    return Statement(
        given=[within(j, m)],
        then=[worth(m, v, just(j)) == v(j), count(m, just(j)) == 1],
        because=lambda: [
            sums.sum_of_pair(m, only(just(j), v), j, j),
            sums.count_of_interval(m, just(j), j, j + 1),
        ],
    )


@theorem()
def remove_good(m: Int, v: Reals, chosen: Subset, j: Int) -> Statement:
    """A set is worth one of its goods plus the rest of it, and the rest is worth at least 0."""
    rest = worth(m, v, without(chosen, j))
    return Statement(
        given=[is_valuation(m, v), within(j, m), chosen(j)],
        then=[worth(m, v, chosen) == rest + v(j), rest >= 0],
        because=lambda: [
            # The set is the disjoint union of {j} and the rest.
            single_good(m, v, j),
            sums.sum_of_two(m, only(chosen, v), only(without(chosen, j), v), only(just(j), v)),
            # No set is worth less than 0.
            subset_is_worth_less(m, v, without(chosen, j), chosen),
        ],
    )


@theorem()
def at_most_one_member(m: Int, v: Reals, chosen: Subset, c: Real) -> Statement:
    """A set of at most one good worth at most c is worth at most c, and at most 0 if empty."""
    return Statement(
        given=[
            c >= 0,
            every(m, lambda g: Implies(chosen(g), v(g) <= c)),
            every(m, lambda g: every(m, lambda j: Implies(And(chosen(g), chosen(j)), g == j))),
        ],
        then=[worth(m, v, chosen) <= If(some(m, chosen), c, 0)],
        because=lambda earlier: [earlier(m=m - 1), values_add(m, only(chosen, v))],
        induction=m,
    )


@theorem()
def regroup_below(m: Int, v: Reals, chosen: Subset, p: Labels, t: Int) -> Statement:
    """The chosen goods of the first t bundles can be summed bundle by bundle."""

    def part(j: Int) -> Term:
        return worth(m, v, both(chosen, bundle(p, j)))

    def first(labels: Int) -> Reals:
        return only(both(chosen, labelled_below(p, labels)), v)

    return Statement(
        given=[],
        then=[total(t, part) == total(m, first(t))],
        because=lambda earlier: [
            # It holds without the last bundle.
            earlier(t=t - 1),
            values_add(t, part),
            # No good is in the first 0 bundles.
            sums.sum_of_nothing(m, first(t)),
            # A good of the first t bundles is in the first t − 1, or in the last.
            sums.sum_of_two(m, first(t), first(t - 1), only(both(chosen, bundle(p, t - 1)), v)),
        ],
        induction=t,
    )


@theorem()
def regroup_within(m: Int, v: Reals, chosen: Subset, p: Labels, d: Int) -> Statement:
    """A set that lies within d bundles is worth the sum of its parts in them."""
    return Statement(
        given=[every(m, lambda g: Implies(chosen(g), within(p(g), d)))],
        then=[total(d, lambda j: worth(m, v, both(chosen, bundle(p, j)))) == worth(m, v, chosen)],
        because=lambda: [
            regroup_below(m, v, chosen, p, d),
            sums.sum_equal(m, only(both(chosen, labelled_below(p, d)), v), only(chosen, v)),
        ],
    )


@theorem()
def pigeonhole(m: Int, v: Reals, chosen: Subset, p: Labels, d: Int, room: Reals) -> Statement:
    """If each chosen good fits into a place of its own, they all fit into the places together."""

    def fits(g: Int) -> Term:
        return Implies(chosen(g), And(within(p(g), d), v(g) <= room(p(g))))

    def placed(j: Int) -> Term:
        return worth(m, v, both(chosen, bundle(p, j)))

    return Statement(
        given=[is_valuation(d, room), every(m, fits), is_one_to_one(m, p, chosen)],
        then=[worth(m, v, chosen) <= total(d, room)],
        because=lambda: [
            # Each place holds at most one good, which fits.
            for_all(lambda j: at_most_one_member(m, v, both(chosen, bundle(p, j)), room(j))),
            # Add this up over the places.
            sums.sum_at_most(d, placed, room),
            regroup_within(m, v, chosen, p, d),
        ],
    )


@theorem()
def outweighs(m: Int, v: Reals, light: Subset, heavy: Subset, c: Real) -> Statement:
    """Exchanging goods worth at most c for goods worth at least c gains c for each extra good."""

    def is_separated(g: Int) -> Term:
        return And(
            Implies(And(light(g), Not(heavy(g))), v(g) <= c),
            Implies(And(heavy(g), Not(light(g))), v(g) >= c),
        )

    extra = count(m, heavy) - count(m, light)
    return Statement(
        given=[every(m, is_separated)],
        then=[worth(m, v, heavy) - worth(m, v, light) >= extra * c],
        because=lambda earlier: [
            earlier(m=m - 1),
            *(values_add(m, only(chosen, v)) for chosen in (light, heavy)),
            *(counts_add(m, chosen) for chosen in (light, heavy)),
        ],
        induction=m,
    )


@theorem()
def count_by_label(m: Int, chosen: Subset, p: Labels, t: Int, size: Int) -> Statement:
    """If t bundles hold at least, or at most, so many chosen goods each, so do they on average."""

    def sized(j: Int) -> Term:
        return count(m, both(chosen, bundle(p, j)))

    def first(labels: Int) -> Subset:
        return both(chosen, labelled_below(p, labels))

    return Statement(
        given=[t >= 0],
        then=[
            Implies(every(t, lambda j: sized(j) >= size), count(m, first(t)) >= t * size),
            Implies(every(t, lambda j: sized(j) <= size), count(m, first(t)) <= t * size),
        ],
        because=lambda earlier: [
            # It holds for t − 1 bundles.
            earlier(t=t - 1),
            # No good is in the first 0 bundles.
            sums.count_of_interval(m, first(t), 0, 0),
            # The last bundle adds its own goods.
            sums.count_of_two(m, first(t), first(t - 1), both(chosen, bundle(p, t - 1))),
        ],
        induction=t,
    )


@theorem()
def among_first(m: Int, v: Reals, chosen: Subset, k: Int) -> Statement:
    """The chosen among the first k goods are as many, and worth as much, seen as a set of all m."""
    early = both(chosen, sums.interval(0, k))
    end = If(m < k, m, k)
    return Statement(
        given=[],
        then=[count(m, early) == count(end, chosen), worth(m, v, early) == worth(end, v, chosen)],
        because=lambda earlier: [
            # It holds for m − 1 goods.
            earlier(m=m - 1),
            # The last good adds to the left sides just if it is chosen and comes before k,
            counts_add(m, early),
            values_add(m, only(early, v)),
            # and then it adds the same to the right sides.
            counts_add(end, chosen),
            values_add(end, only(chosen, v)),
        ],
        induction=m,
    )


@theorem()
def disjoint_subsets(m: Int, v: Reals, whole: Subset, first: Subset, second: Subset) -> Statement:
    """Two disjoint subsets are worth at most as much together as the set."""

    def is_shared_out(g: Int) -> Term:
        return If(first(g), 1, 0) + If(second(g), 1, 0) <= If(whole(g), 1, 0)

    return Statement(
        given=[is_valuation(m, v), every(m, is_shared_out)],
        then=[worth(m, v, first) + worth(m, v, second) <= worth(m, v, whole)],
        because=lambda earlier: [
            earlier(m=m - 1),
            *(values_add(m, only(goods, v)) for goods in (whole, first, second)),
        ],
        induction=m,
    )
