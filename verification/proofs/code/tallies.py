"""Lists of ints: from how often they hold each int to their positions and sums, and back."""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.code.generator.values import Value, is_tally
from ordinal_mms.verification.proofs.code.shapes import (
    lists,
)
from ordinal_mms.verification.proofs.library import parts, permutations, sets, sums
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Fact,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    bundle_values,
    count,
    counts_add,
    every,
    for_all,
    instance,
    only,
    opaque,
    some,
    theorem,
    total,
    unfold,
    within,
    worth,
)  # fmt: skip  # isort: skip


@dataclass(frozen=True)
class Listing:
    """A list of ints, which holds each x just times(x) times."""

    size: Int
    entries: Labels
    times: Labels

    @property
    def is_tallied(self) -> Term:
        return is_tally(self.size, self.entries, self.times)


@opaque
def first_place(size: Int, entries: Labels, x: Int) -> Int:
    """A position at which the list holds x, if it does."""
    return sets.member(size, bundle(entries, x))


def place_in(items: Value) -> Labels:
    return lambda x: first_place(items.size, items.entries, x)


@theorem()
def counted_has_place(items: Listing, x: Int) -> Statement:
    """What a list holds at all, it holds at some position."""
    place = place_in(items)(x)
    return Statement(
        given=[items.is_tallied, items.times(x) >= 1],
        then=[within(place, items.size), items.entries(place) == x],
        because=lambda: [
            instance(items.is_tallied, x),
            unfold(place),
            sets.counted_set_has_member(items.size, bundle(items.entries, x)),
        ],
    )


def all_have_places(items: Value) -> Fact:
    return for_all(lambda x: counted_has_place(items, x))


@theorem()
def entry_is_counted(items: Listing, k: Int) -> Statement:
    """A list holds each of its entries. One that it holds just once has no other position."""
    x = items.entries(k)
    places = bundle(items.entries, x)
    others = sets.without(places, k)
    return Statement(
        given=[items.is_tallied, within(k, items.size)],
        then=[items.times(x) >= 1, Implies(items.times(x) == 1, place_in(items)(x) == k)],
        because=lambda: [
            instance(items.is_tallied, x),
            parts.count_without(items.size, places, k),
            # If no other position is counted, the chosen one is no other.
            counted_has_place(items, x),
            sets.count_of_nothing(items.size, others),
            instance(some(items.size, others), place_in(items)(x)),
        ],
    )


@theorem()
def listing_of_all_is_permutation(items: Listing) -> Statement:
    """A list of m ints that holds each of 0 … m − 1 once is a permutation."""
    return Statement(
        given=[items.is_tallied, lists(items.times, items.size, sets.everything)],
        then=[is_permutation(items.size, items.entries)],
        because=lambda: [for_all(lambda k: entry_is_counted(items, k))],
    )


@theorem()
def places_of_one_good(items: Listing, m: Int, v: Reals, S: Subset, g: Int) -> Statement:
    """The positions at which a list of S holds g add up to g's value, or to 0 if S lacks it."""
    places = bundle(items.entries, g)

    def listed_value(k: Int) -> Term:
        return v(items.entries(k))

    return Statement(
        given=[items.is_tallied, lists(items.times, m, S), within(g, m)],
        then=[worth(items.size, listed_value, places) == only(S, v)(g)],
        because=lambda: [
            instance(items.is_tallied, g),
            sums.worth_bounds(items.size, listed_value, places, v(g)),
        ],
    )


@theorem()
def sum_over_listing(items: Listing, m: Int, v: Reals, S: Subset) -> Statement:
    """Adding the values along a list of a set gives the value of the set."""

    def listed_value(k: Int) -> Term:
        return v(items.entries(k))

    by_good = bundle_values(items.size, listed_value, items.entries)
    return Statement(
        given=[items.is_tallied, lists(items.times, m, S)],
        then=[total(items.size, listed_value) == worth(m, v, S)],
        because=lambda: [
            for_all(lambda k: entry_is_counted(items, k)),
            sums.partition_keeps_total(items.size, listed_value, items.entries, m),
            for_all(lambda g: places_of_one_good(items, m, v, S, g)),
            sums.sum_equal(m, by_good, only(S, v)),
        ],
    )


@theorem()
def size_of_listing(items: Listing, m: Int, S: Subset) -> Statement:
    """A list of a set is as long as the set is large."""
    return Statement(
        given=[items.is_tallied, items.size >= 0, lists(items.times, m, S)],
        then=[items.size == count(m, S)],
        because=lambda: [
            sum_over_listing(items, m, sums.one, S),
            sums.count_is_sum(m, S),
            sums.sum_bounds(items.size, sums.one, 1),
        ],
    )


@theorem()
def held_at_one_place(size: Int, entries: Labels, x: Int, place: Int) -> Statement:
    """If x can stand only at one position, a list holds it once or not at all."""
    is_there = And(within(place, size), entries(place) == x)
    return Statement(
        given=[every(size, lambda k: Implies(entries(k) == x, k == place))],
        then=[count(size, bundle(entries, x)) == If(is_there, 1, 0)],
        because=lambda earlier: [earlier(size=size - 1), counts_add(size, bundle(entries, x))],
        induction=size,
    )


@theorem()
def place_of_entry(m: Int, order: Labels, k: Int) -> Statement:
    """The inverse of a permutation takes its k-th entry back to k."""
    return Statement(
        given=[is_permutation(m, order), within(k, m)],
        then=[permutations.inverse(m, order)(order(k)) == k],
        because=lambda: [permutations.permutation_reaches(m, order, order(k))],
    )


@theorem()
def one_more_good(m: Int, v: Reals, S: Subset, g: Int, more: Subset) -> Statement:
    """Adding a new good to a set adds its value."""
    return Statement(
        given=[within(g, m), Not(S(g)), every(m, lambda h: more(h) == Or(S(h), h == g))],
        then=[worth(m, v, more) == worth(m, v, S) + v(g)],
        because=lambda: [
            sets.single_good(m, v, g),
            sums.sum_of_two(m, only(more, v), only(S, v), only(sets.just(g), v)),
        ],
    )
