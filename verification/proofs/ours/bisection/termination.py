"""The bisection ends: a trial can always be made, and each puts the value of a bag out of range."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from ordinal_mms.verification.proofs.library import extremes, sums
from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.ours.bisection import exactness
from ordinal_mms.verification.proofs.ours.bisection.trials import (
    EXAMPLE,
    Bisection,
    Simulation,
    best_refused,
    is_bisection,
    is_simulation,
    is_trial,
    least_filled,
    most_refused,
    worst_filled,
)
from ordinal_mms.verification.proofs.paper import bbfs
from ordinal_mms.verification.proofs.paper.algorithm_3 import bag, is_covering
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    Fact,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Statement,
    Term,
    between,
    every,
    for_all,
    instance,
    integer,
    opaque,
    real,
    some,
    theorem,
    total,
    unfold,
    values_add,
    within,
    worth,
)


@opaque
def ends_simulate(m: Int, v: Reals, n: Int, t: Real, ends: Labels) -> Bool:
    """The simulation at t has these ends."""
    return some(n + 1, lambda b: is_simulation(m, v, n, t, Simulation(b, ends)))


@opaque
def can_simulate(m: Int, v: Reals, n: Int, t: Real) -> Bool:
    """The simulation at t comes to an end."""
    return Exists(Labels, lambda ends: ends_simulate(m, v, n, t, ends))


@opaque
def is_under_way(m: Int, v: Reals, t: Real, run: Simulation) -> Bool:
    """The simulation at t can fill these first b bags."""
    return And(run.b >= 0, is_covering(m, v, t, run.b, run.ends), run.refuses(m, v, t, run.b))


def _longer(run: Simulation, end: Int) -> Simulation:
    """The simulation with one more bag, filled up to `end`."""
    return Simulation(run.b + 1, changed(run.ends, run.b + 1, end))


def _reaches(m: Int, v: Reals, t: Real, run: Simulation, end: Int) -> Term:
    """The next bag can be filled up to `end`, and is then worth t."""
    start = run.ends(run.b)
    return And(between(start, end, m - run.b), worth(m, v, bag(m, run.b, start, end)) >= t)


@theorem()
def first_end_goes_on(m: Int, v: Reals, t: Real, run: Simulation, end: Int) -> Statement:
    """Closing the next bag as soon as it is worth t continues the simulation."""
    longer = _longer(run, end)
    return Statement(
        given=[
            is_under_way(m, v, t, run),
            _reaches(m, v, t, run, end),
            Not(_reaches(m, v, t, run, end - 1)),
        ],
        then=[is_under_way(m, v, t, longer)],
        because=lambda: [
            *(unfold(is_under_way(m, v, t, either)) for either in (run, longer)),
            *(unfold(is_covering(m, v, t, either.b, either.ends)) for either in (run, longer)),
        ],
    )


@theorem()
def simulation_finishes(m: Int, v: Reals, n: Int, t: Real, run: Simulation) -> Statement:
    """A simulation that is under way comes to an end."""
    last = m - run.b - 1

    def reaches(end: Int) -> Term:
        return _reaches(m, v, t, run, end)

    end = extremes.smallest(m, real, reaches)
    return Statement(
        given=[is_under_way(m, v, t, run), run.b <= n],
        then=[can_simulate(m, v, n, t)],
        because=lambda earlier: [
            # It is over if n bags are filled, or all the goods that remain are not enough.
            unfold(is_under_way(m, v, t, run)),
            unfold(is_simulation(m, v, n, t, run)),
            instance(ends_simulate(m, v, n, t, run.ends), run.b),
            instance(can_simulate(m, v, n, t), run.ends),
            # Otherwise there is a first point at which the next bag is enough.
            bbfs.covering_ends_grow(m, v, t, run.b, run.ends, run.b),
            extremes.smallest_is_smallest(m, real, reaches, last),
            instance(every(m, lambda at: Implies(reaches(at), real(end) <= real(at))), end - 1),
            # Go on from there.
            first_end_goes_on(m, v, t, run, end),
            earlier(run=_longer(run, end)),
        ],
        induction=n - run.b,
    )


@theorem("definition-3", "theorem-2")
def simulation_ends(m: Int, v: Reals, n: Int, t: Real) -> Statement:
    """At every threshold the simulation comes to an end, so the next trial can always be made."""
    empty = Simulation(integer(0), lambda _: integer(0))
    return Statement(
        given=[n >= 0],
        then=[can_simulate(m, v, n, t)],
        because=lambda: [
            unfold(is_under_way(m, v, t, empty)),
            unfold(is_covering(m, v, t, 0, empty.ends)),
            simulation_finishes(m, v, n, t, empty),
        ],
    )


@theorem()
def sum_drops(k: Int, less: Reals, more: Reals, j: Int, by: Real) -> Statement:
    """A sum drops by at least as much as one of its terms does, if none grows."""
    return Statement(
        given=[every(k, lambda i: less(i) <= more(i)), within(j, k), less(j) + by <= more(j)],
        then=[total(k, less) + by <= total(k, more)],
        because=lambda earlier: [
            # Term j is the last, or is among those before it.
            values_add(k, less),
            values_add(k, more),
            sums.sum_at_most(k - 1, less, more),
            earlier(k=k - 1),
        ],
        induction=k,
    )


def _sides(m: Int, v: Reals, low: Real, high: Real, k: Int, start: Int) -> Reals:
    """For each end of a bag: 1 if it is worth more than `low`, and 1 if less than `high`."""

    def sides(end: Int) -> Term:
        value = worth(m, v, bag(m, k, start, end))
        return real(If(value > low, 1, 0) + If(value < high, 1, 0))

    return sides


@opaque
def sides_from(m: Int, v: Reals, low: Real, high: Real, k: Int, start: Int) -> Real:
    """The `sides_left` of the bags that have the best good k and this start."""
    return total(m, _sides(m, v, low, high, k, start))


@opaque
def sides_with(m: Int, v: Reals, low: Real, high: Real, k: Int) -> Real:
    """The `sides_left` of the bags that have the best good k."""
    return total(m, lambda start: sides_from(m, v, low, high, k, start))


@opaque
def sides_left(m: Int, v: Reals, low: Real, high: Real) -> Real:
    """Of the m³ bags, the number worth more than `low` plus the number worth less than `high`."""
    return total(m, lambda k: sides_with(m, v, low, high, k))


@dataclass(frozen=True)
class Narrowing:
    """Two bounds, and two that are to lie within them."""

    low: Real
    high: Real
    raised: Real
    lowered: Real

    @property
    def is_inside(self) -> Term:
        """Neither bound has moved outwards."""
        return And(self.low <= self.raised, self.lowered <= self.high)

    def passes(self, value: Real) -> Term:
        """A bound has moved inwards to this value."""
        return Or(
            And(self.low < value, value == self.raised),
            And(value < self.high, value == self.lowered),
        )

    def pair(self, of: Callable[[Term, Term], Any]) -> tuple[Any, Any]:
        """Something at the new bounds, and at the old ones."""
        return of(self.raised, self.lowered), of(self.low, self.high)


def _drop(m: Int, v: Reals, bounds: Narrowing, k: Int, start: Int, end: Int) -> Term:
    """1 if a bound has moved to the value of this bag, which is one of the m³, and otherwise 0."""
    is_bag = And(within(k, m), within(start, m), within(end, m))
    return If(And(is_bag, bounds.passes(worth(m, v, bag(m, k, start, end)))), 1, 0)


@theorem()
def sides_from_drop(m: Int, v: Reals, bounds: Narrowing, k: Int, start: Int, end: Int) -> Statement:
    """Narrowing adds no side to the bags of one start, and takes one from a bag that it meets."""
    new, old = bounds.pair(lambda low, high: sides_from(m, v, low, high, k, start))
    terms = bounds.pair(lambda low, high: _sides(m, v, low, high, k, start))
    return Statement(
        given=[bounds.is_inside, m >= 0],
        then=[new >= 0, new + _drop(m, v, bounds, k, start, end) <= old, old <= 2 * m],
        because=lambda: [
            # Each bag has from 0 to 2 sides.
            unfold(new),
            unfold(old),
            sums.sum_bounds(m, terms[0], 0),
            sums.sum_bounds(m, terms[1], 2),
            # None gains one, and the bag that is met loses one.
            sums.sum_at_most(m, *terms),
            sum_drops(m, *terms, end, 1),
        ],
    )


@theorem()
def sides_with_drop(m: Int, v: Reals, bounds: Narrowing, k: Int, start: Int, end: Int) -> Statement:
    """The bags of one best good lose sides as those of each start do."""
    new, old = bounds.pair(lambda low, high: sides_with(m, v, low, high, k))
    terms = bounds.pair(lambda low, high: partial(sides_from, m, v, low, high, k))
    return Statement(
        given=[bounds.is_inside, m >= 0],
        then=[new >= 0, new + _drop(m, v, bounds, k, start, end) <= old, old <= 2 * m * m],
        because=lambda: [
            # Each start has from 0 to 2m sides.
            unfold(new),
            unfold(old),
            for_all(lambda other: sides_from_drop(m, v, bounds, k, other, end)),
            sums.sum_bounds(m, terms[0], 0),
            sums.sum_bounds(m, terms[1], 2 * m),
            # None gains one, and that of the bag that is met loses one.
            sums.sum_at_most(m, *terms),
            sum_drops(m, *terms, start, 1),
        ],
    )


@theorem()
def sides_left_drop(m: Int, v: Reals, bounds: Narrowing, k: Int, start: Int, end: Int) -> Statement:
    """There are 0 to 2m³ sides left, and one less once a bound has moved to the value of a bag."""
    new, old = bounds.pair(lambda low, high: sides_left(m, v, low, high))
    terms = bounds.pair(lambda low, high: partial(sides_with, m, v, low, high))
    return Statement(
        given=[bounds.is_inside, m >= 0],
        then=[new >= 0, new + _drop(m, v, bounds, k, start, end) <= old, old <= 2 * m**3],
        because=lambda: [
            # Each best good has from 0 to 2m² sides.
            unfold(new),
            unfold(old),
            for_all(lambda other: sides_with_drop(m, v, bounds, other, start, end)),
            sums.sum_bounds(m, terms[0], 0),
            sums.sum_bounds(m, terms[1], 2 * m * m),
            # None gains one, and that of the bag that is met loses one.
            sums.sum_at_most(m, *terms),
            sum_drops(m, *terms, k, 1),
        ],
    )


def _left_before(m: Int, v: Reals, search: Bisection, s: Int) -> Term:
    """The sides that are left before trial s."""
    return sides_left(m, v, search.low(s), search.high(s))


@theorem()
def bag_is_among_all(m: Int, v: Reals, t: Real, run: Simulation, k: Int) -> Statement:
    """A bag that was filled or refused is one of the m³."""
    start = run.ends(k)
    filled = And(within(k, m), within(start, m), within(run.ends(k + 1), m))
    refused = And(within(k, m), within(start, m), within(run.refused_end(m, k), m))
    return Statement(
        given=[is_covering(m, v, t, run.b, run.ends), within(k, run.b + 1)],
        then=[Implies(k < run.b, filled), Implies(run.was_refused(m)(k), refused)],
        because=lambda: [
            unfold(is_covering(m, v, t, run.b, run.ends)),
            bbfs.covering_ends_grow(m, v, t, run.b, run.ends, k),
        ],
    )


@theorem()
def trial_takes_a_side(m: Int, v: Reals, n: Int, search: Bisection, s: Int) -> Statement:
    """Each trial moves a bound inwards to the value of a bag."""
    run = search.trial(s)
    t = search.midpoint(s)
    bounds = Narrowing(search.low(s), search.high(s), search.low(s + 1), search.high(s + 1))
    worst = least_filled(m, v, run)
    best = most_refused(m, v, run)
    return Statement(
        given=[n >= 1, m >= n, is_trial(m, v, n, search, s)],
        then=[_left_before(m, v, search, s + 1) + 1 <= _left_before(m, v, search, s)],
        because=lambda: [
            unfold(is_trial(m, v, n, search, s)),
            unfold(is_simulation(m, v, n, t, run)),
            # A success moves `low` past the midpoint, to the worst bag that was filled.
            exactness.success_raises_low(m, v, n, t, run),
            unfold(worst_filled(m, v, run)),
            bag_is_among_all(m, v, t, run, worst),
            sides_left_drop(m, v, bounds, worst, run.ends(worst), run.ends(worst + 1)),
            # A failure moves `high` past it, to the best bag that was refused.
            exactness.failure_has_a_best_refusal(m, v, n, t, run),
            unfold(best_refused(m, v, run)),
            bag_is_among_all(m, v, t, run, best),
            sides_left_drop(m, v, bounds, best, run.ends(best), run.refused_end(m, best)),
        ],
    )


@theorem()
def trials_are_counted(m: Int, v: Reals, n: Int, search: Bisection, s: Int) -> Statement:
    """s trials take at least s sides."""
    return Statement(
        given=[n >= 1, m >= n, is_bisection(m, v, n, search), s >= 0, s <= search.trials],
        then=[s + _left_before(m, v, search, s) <= _left_before(m, v, search, 0)],
        because=lambda earlier: [
            earlier(s=s - 1),
            unfold(is_bisection(m, v, n, search)),
            trial_takes_a_side(m, v, n, search, s - 1),
        ],
        induction=s,
    )


@theorem("definition-3", "theorem-2", example=EXAMPLE)
def bisection_ends(m: Int, v: Reals, n: Int, search: Bisection) -> Statement:
    """The bisection makes at most 2m³ trials, whatever the values are."""

    def sides_at(s: Int) -> Fact:
        bounds = search.low(s), search.high(s)
        return sides_left_drop(m, v, Narrowing(*bounds, *bounds), 0, 0, 0)

    return Statement(
        given=[n >= 1, m >= n, is_bisection(m, v, n, search)],
        then=[search.trials <= 2 * m**3],
        because=lambda: [
            # Each trial takes a side,
            unfold(is_bisection(m, v, n, search)),
            trials_are_counted(m, v, n, search, search.trials),
            # of which there are at most 2m³ at first, and at least 0 in the end.
            sides_at(integer(0)),
            sides_at(search.trials),
        ],
    )
