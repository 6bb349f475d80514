"""Permutations: they have inverses, they keep sums, and one of them picks greedily."""

from ordinal_mms.verification.proofs.library import extremes, sets, sums
from ordinal_mms.verification.proofs.library.sums import interval, one
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Reals,
    Statement,
    Table,
    Term,
    between,
    bundle,
    bundle_values,
    choice,
    choose,
    definition,
    every,
    for_all,
    instance,
    is_partition,
    only,
    opaque,
    some,
    theorem,
    total,
    unfold,
    within,
    worth,
)


@definition
def is_permutation(m: Int, order: Labels) -> Bool:
    """The order lists each of 0 … m − 1 once."""
    distinct = every(m, lambda i: every(m, lambda j: Implies(order(i) == order(j), i == j)))
    return And(is_partition(m, order, m), distinct)


@theorem()
def too_few_places(j: Int, place: Labels) -> Statement:
    """j + 1 things do not fit into j places."""
    things = interval(0, j + 1)
    return Statement(
        given=[j >= 0, sets.is_one_to_one(j + 1, place, things)],
        then=[Not(every(j + 1, lambda i: within(place(i), j)))],
        because=lambda: [
            # Use the pigeonhole principle, with things of size 1 and room for 1 in each place.
            sets.pigeonhole(j + 1, one, things, place, j, one),
            # The things total j + 1, and the room is j.
            sums.sum_bounds(j + 1, only(things, one), 1),
            sums.sum_bounds(j, one, 1),
        ],
    )


def inverse(m: Int, order: Labels) -> Labels:
    """The place at which the permutation lists each number."""
    return lambda g: sets.member(m, bundle(order, g))


@theorem()
def permutation_reaches(m: Int, order: Labels, g: Int) -> Statement:
    """A permutation lists every number, at the place that its inverse gives."""
    j = inverse(m, order)(g)
    return Statement(
        given=[is_permutation(m, order), within(g, m)],
        then=[within(j, m), order(j) == g],
        because=lambda: [
            too_few_places(m - 1, lambda i: If(order(i) > g, order(i) - 1, order(i))),
            choice(some(m, bundle(order, g))),
        ],
    )


@theorem()
def sum_of_one_place(m: Int, f: Reals, order: Labels, g: Int) -> Statement:
    """A sum over the places at which a permutation lists g has one term."""
    j = inverse(m, order)(g)
    return Statement(
        given=[is_permutation(m, order), within(g, m)],
        then=[worth(m, f, bundle(order, g)) == f(j), within(j, m), order(j) == g],
        because=lambda: [
            permutation_reaches(m, order, g),
            sums.sum_of_pair(m, only(bundle(order, g), f), j, j),
        ],
    )


@theorem()
def sum_permuted(m: Int, listed: Reals, f: Reals, order: Labels) -> Statement:
    """The order of its terms does not change a sum."""
    return Statement(
        given=[is_permutation(m, order), every(m, lambda j: listed(j) == f(order(j)))],
        then=[total(m, listed) == total(m, f)],
        because=lambda: [
            # Group the listed terms by the number that they list.
            sums.partition_keeps_total(m, listed, order, m),
            # Each group is the single term f(g).
            for_all(lambda g: sum_of_one_place(m, listed, order, g)),
            sums.sum_equal(m, bundle_values(m, listed, order), f),
        ],
    )


@opaque
def is_greedy(m: Int, k: Int, u: Table, pick: Labels) -> Bool:
    """In each turn j < k, the pick is as good by u(j, ·) as all that are picked later."""

    def is_best(j: Int) -> Term:
        return every(m, lambda i: Implies(j <= i, u(j, pick(j)) >= u(j, pick(i))))

    return And(is_permutation(m, pick), every(k, is_best))


@opaque
def has_greedy(m: Int, k: Int, u: Table) -> Bool:
    """The first k turns can be played greedily."""
    return Exists(Labels, lambda pick: is_greedy(m, k, u, pick))


def swapped(order: Labels, a: Int, b: Int) -> Labels:
    """The same order, with the entries at places a and b exchanged."""
    return lambda j: If(j == a, order(b), If(j == b, order(a), order(j)))


@theorem()
def one_more_turn(m: Int, k: Int, u: Table, pick: Labels, best: Int) -> Statement:
    """Moving the best of the later picks to turn k makes that turn greedy too."""
    longer = is_greedy(m, k + 1, u, swapped(pick, k, best))
    return Statement(
        given=[
            is_greedy(m, k, u, pick),
            k >= 0,
            between(k, best, m),
            every(m, lambda i: Implies(k <= i, u(k, pick(best)) >= u(k, pick(i)))),
        ],
        then=[longer],
        because=lambda: [unfold(is_greedy(m, k, u, pick)), unfold(longer)],
    )


@theorem()
def greedy_exists(m: Int, k: Int, u: Table) -> Statement:
    """Each turn in its order can take the best of what is left."""
    goal = has_greedy(m, k, u)
    before = has_greedy(m, k - 1, u)
    pick = choose(before)
    later = interval(k - 1, m)

    def loss(i: Int) -> Term:
        return -u(k - 1, pick(i))

    best = extremes.smallest(m, loss, later)
    return Statement(
        given=[k <= m],
        then=[goal],
        because=lambda earlier: [
            # With no turn to play, any order will do.
            unfold(is_greedy(m, k, u, lambda j: j)),
            instance(goal, lambda j: j),
            # Otherwise play k − 1 turns greedily,
            earlier(k=k - 1),
            choice(before),
            # and move the best of the later picks to the next turn.
            extremes.smallest_is_smallest(m, loss, later, k - 1),
            one_more_turn(m, k - 1, u, pick, best),
            instance(goal, swapped(pick, k - 1, best)),
        ],
        induction=k,
    )


def greedy(m: Int, u: Table) -> Labels:
    """Picks that are greedy by u in all m turns."""
    found: Labels = choose(has_greedy(m, m, u))
    return found


@theorem()
def greedy_is_greedy(m: Int, u: Table) -> Statement:
    """The picks that are chosen as greedy are so."""
    return Statement(
        given=[],
        then=[is_greedy(m, m, u, greedy(m, u))],
        because=lambda: [greedy_exists(m, m, u), choice(has_greedy(m, m, u))],
    )
