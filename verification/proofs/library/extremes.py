"""The smallest member of a set, and the ℓ smallest of d numbers."""

from collections.abc import Callable
from typing import Annotated, TypeAlias

from ordinal_mms.verification.proofs.kernel.terms import Sort
from ordinal_mms.verification.proofs.library import sets
from ordinal_mms.verification.proofs.library.sets import outside, together_with
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    Fact,
    Implies,
    Int,
    Not,
    Reals,
    Statement,
    Subset,
    Term,
    choice,
    choose,
    count,
    definition,
    every,
    instance,
    opaque,
    some,
    theorem,
    unfold,
    within,
    worth,
)


def is_smallest(k: Int, f: Reals, S: Subset, a: Int) -> Term:
    """a is a member of S, and no member has a smaller value by f."""
    return And(S(a), every(k, lambda b: Implies(S(b), f(a) <= f(b))))


@opaque
def has_smallest(k: Int, f: Reals, S: Subset) -> Bool:
    """Some member of S has no larger a value than any other."""
    return some(k, lambda a: is_smallest(k, f, S, a))


def smallest(k: Int, f: Reals, S: Subset) -> Term:
    """A member of S below k with the smallest value by f, if S has one."""
    return choose(has_smallest(k, f, S))


def largest(k: Int, f: Reals, S: Subset) -> Term:
    """A member of S below k with the largest value by f, if S has one."""
    return smallest(k, lambda a: -f(a), S)


@theorem()
def smallest_exists(k: Int, f: Reals, S: Subset) -> Statement:
    """A finite set that is not empty has a member of least value."""
    before = has_smallest(k - 1, f, S)
    goal = has_smallest(k, f, S)
    return Statement(
        given=[some(k, S)],
        then=[goal],
        because=lambda earlier: [
            # The members below k − 1, if there are any, have a smallest.
            earlier(k=k - 1),
            choice(before),
            # Either that or k − 1 is the smallest of all.
            instance(goal, choose(before)),
            instance(goal, k - 1),
        ],
        induction=k,
    )


@theorem()
def smallest_is_smallest(k: Int, f: Reals, S: Subset, member: Int) -> Statement:
    """In a set that has a member, the one that is chosen as smallest is so."""
    a = smallest(k, f, S)
    return Statement(
        given=[within(member, k), S(member)],
        then=[within(a, k), is_smallest(k, f, S, a)],
        because=lambda: [smallest_exists(k, f, S), choice(has_smallest(k, f, S))],
    )


@opaque
def are_least(d: Int, f: Reals, ell: Int, Z: Subset) -> Bool:
    """Z has ℓ members, and none has a larger value than anything outside it."""
    below = every(d, lambda a: every(d, lambda b: Implies(And(Z(a), Not(Z(b))), f(a) <= f(b))))
    return And(count(d, Z) == ell, below)


@opaque
def has_least(d: Int, f: Reals, ell: Int) -> Bool:
    """Some ℓ of the d numbers are the least."""
    return Exists(Subset, lambda Z: are_least(d, f, ell, Z))


@definition
def least(d: Int, f: Reals, ell: Int) -> Subset:
    """The places of the ℓ least of d numbers."""
    found: Subset = choose(has_least(d, f, ell))
    return found


@theorem()
def one_more_is_least(d: Int, f: Reals, ell: Int, Z: Subset) -> Statement:
    """The ℓ least numbers, with the smallest of the others, are the ℓ + 1 least."""
    a = smallest(d, f, outside(Z))
    more = are_least(d, f, ell + 1, together_with(Z, a))
    return Statement(
        given=[are_least(d, f, ell, Z), ell < d],
        then=[more],
        because=lambda: [
            # Write out the hypothesis and the goal.
            unfold(are_least(d, f, ell, Z)),
            unfold(more),
            # As ℓ < d, some number is outside Z, and so one of those is the smallest.
            sets.count_outside(d, Z),
            sets.counted_set_has_member(d, outside(Z)),
            smallest_is_smallest(d, f, outside(Z), sets.member(d, outside(Z))),
            # With it Z has ℓ + 1 members.
            sets.count_with_one_more(d, Z, a),
        ],
    )


@theorem()
def least_exist(d: Int, f: Reals, ell: Int) -> Statement:
    """Among d numbers, some ℓ are the least."""
    goal = has_least(d, f, ell)
    Z = least(d, f, ell - 1)
    return Statement(
        given=[ell >= 0, ell <= d],
        then=[goal],
        because=lambda earlier: [
            # For ℓ = 0, take the empty set.
            unfold(are_least(d, f, ell, sets.nothing)),
            sets.count_of_nothing(d, sets.nothing),
            instance(goal, sets.nothing),
            # Otherwise take the ℓ − 1 least,
            earlier(ell=ell - 1),
            choice(has_least(d, f, ell - 1)),
            # and add the smallest of the others.
            one_more_is_least(d, f, ell - 1, Z),
            instance(goal, together_with(Z, smallest(d, f, outside(Z)))),
        ],
        induction=ell,
    )


def border(d: Int, f: Reals, Z: Subset) -> Term:
    """The largest value in Z."""
    return f(largest(d, f, Z))


@theorem()
def border_separates(d: Int, f: Reals, ell: Int, Z: Subset) -> Statement:
    """The largest of the ℓ least numbers lies between them and all the others."""
    c = border(d, f, Z)
    return Statement(
        given=[are_least(d, f, ell, Z), ell >= 1],
        then=[
            count(d, Z) == ell,
            within(largest(d, f, Z), d),
            every(d, lambda j: Implies(Z(j), f(j) <= c)),
            every(d, lambda j: Implies(Not(Z(j)), f(j) >= c)),
        ],
        because=lambda: [
            unfold(are_least(d, f, ell, Z)),
            sets.counted_set_has_member(d, Z),
            smallest_is_smallest(d, lambda a: -f(a), Z, sets.member(d, Z)),
        ],
    )


@theorem()
def least_weigh_least(d: Int, f: Reals, ell: Int, Z: Subset, other: Subset) -> Statement:
    """No ℓ numbers total less than the ℓ least."""
    return Statement(
        given=[are_least(d, f, ell, Z), ell >= 1, count(d, other) == ell],
        then=[worth(d, f, Z) <= worth(d, f, other)],
        because=lambda: [
            border_separates(d, f, ell, Z),
            sets.outweighs(d, f, Z, other, border(d, f, Z)),
        ],
    )


@theorem()
def least_are_least(d: Int, f: Reals, ell: Int) -> Statement:
    """The ℓ numbers that are chosen as the least are so."""
    Z = least(d, f, ell)
    return Statement(
        given=[ell >= 0, ell <= d],
        then=[are_least(d, f, ell, Z), count(d, Z) == ell],
        because=lambda: [
            least_exist(d, f, ell),
            choice(has_least(d, f, ell)),
            unfold(are_least(d, f, ell, Z)),
        ],
    )


Cube: TypeAlias = Annotated[Callable[[Term, Term, Term], Term], Sort("Real", 3)]
Triples: TypeAlias = Annotated[Callable[[Term, Term, Term], Term], Sort("Bool", 3)]


def _along(k: Int, f: Cube, S: Triples, *fixed: Int) -> tuple[Reals, Subset]:
    """The next index, when those before it are fixed and those after it are at their best."""

    def at(i: Int) -> tuple[Term, ...]:
        return largest_triple(k, f, S, *fixed, i)

    return lambda i: -f(*at(i)), lambda i: S(*at(i))


def largest_triple(k: Int, f: Cube, S: Triples, *fixed: Int) -> tuple[Term, ...]:
    """The triple of S with the largest value, among those that start as `fixed` does."""
    match fixed:
        case ():
            return largest_triple(k, f, S, best_first(k, f, S))
        case (a,):
            return largest_triple(k, f, S, a, best_second(k, f, S, a))
        case (a, b):
            return a, b, best_third(k, f, S, a, b)
    return fixed


# Each index has a name, since the triple written out in full would fill megabytes.
@definition
def best_third(k: Int, f: Cube, S: Triples, a: Int, b: Int) -> Int:
    """The last index of the largest triple of S that starts with a and b."""
    return smallest(k, *_along(k, f, S, a, b))


@definition
def best_second(k: Int, f: Cube, S: Triples, a: Int) -> Int:
    """The middle index of the largest triple of S that starts with a."""
    return smallest(k, *_along(k, f, S, a))


@definition
def best_first(k: Int, f: Cube, S: Triples) -> Int:
    """The first index of the largest triple of S."""
    return smallest(k, *_along(k, f, S))


@theorem()
def largest_triple_is_largest(k: Int, f: Cube, S: Triples, a: Int, b: Int, c: Int) -> Statement:
    """In a finite set of triples that has a member, the one that is chosen as largest is so."""
    best = largest_triple(k, f, S)
    member = (a, b, c)

    def facts(depth: int) -> list[Fact]:
        loss, options = _along(k, f, S, *member[:depth])
        least = every(k, lambda i: Implies(options(i), loss(smallest(k, loss, options)) <= loss(i)))
        return [
            smallest_is_smallest(k, loss, options, member[depth]),
            instance(least, member[depth]),
        ]

    return Statement(
        given=[*(within(i, k) for i in member), S(*member)],
        then=[S(*best), f(*member) <= f(*best)],
        because=lambda: [fact for depth in range(3) for fact in facts(depth)],
    )
