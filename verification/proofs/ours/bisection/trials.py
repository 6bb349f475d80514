"""The bisection that finds the BBFS exactly, as `reference.bidirectional.bbfs` runs it.

Each trial simulates Algorithm 3 on clones at the midpoint of two bounds. It then moves one bound
past the midpoint, to the value of some bag. The paper asks only for a binary search; that move is
ours, and is what makes the search end on real values.
"""

from dataclasses import dataclass
from functools import partial

from ordinal_mms.verification.proofs.library import extremes
from ordinal_mms.verification.proofs.library.sets import everything
from ordinal_mms.verification.proofs.paper.algorithm_3 import bag, is_covering
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Implies,
    Int,
    LabelCube,
    Labels,
    LabelTable,
    Real,
    Reals,
    Subset,
    Table,
    Term,
    every,
    is_valuation,
    opaque,
    row,
    within,
    worth,
)


@dataclass(frozen=True)
class Simulation:
    """Algorithm 3 on clones has filled b bags. The `ends(k)` worst goods were gone before bag k."""

    b: Int
    ends: Labels

    def filled(self, m: Int, v: Reals) -> Reals:
        """The value of each bag that was filled."""
        return lambda k: worth(m, v, bag(m, k, self.ends(k), self.ends(k + 1)))

    def refused_end(self, m: Int, k: Int) -> Term:
        """Where bag k ended when it was last refused: a good short, or with all that remained."""
        return If(k < self.b, self.ends(k + 1) - 1, m - k - 1)

    def was_refused(self, m: Int) -> Subset:
        """The bags that were ever refused. The others were enough at once, or were not begun."""
        return lambda k: self.refused_end(m, k) >= self.ends(k)

    def refused(self, m: Int, v: Reals) -> Reals:
        """The value of each bag when it was last refused."""
        return lambda k: worth(m, v, bag(m, k, self.ends(k), self.refused_end(m, k)))

    def refuses(self, m: Int, v: Reals, t: Real, bags: Int) -> Term:
        """So many first bags were worth less than t when they were last refused."""
        return every(bags, lambda k: Implies(self.was_refused(m)(k), self.refused(m, v)(k) < t))


@opaque
def is_simulation(m: Int, v: Reals, n: Int, t: Real, run: Simulation) -> Bool:
    """Each bag was filled just until it was worth t, for n bags or until the goods ran out."""
    begun = If(run.b < n, run.b + 1, n)
    return And(
        within(run.b, n + 1), is_covering(m, v, t, run.b, run.ends), run.refuses(m, v, t, begun)
    )


@opaque
def least_filled(m: Int, v: Reals, run: Simulation) -> Int:
    """The number of the least valuable bag that was filled."""
    return extremes.smallest(run.b, run.filled(m, v), everything)


@opaque
def most_refused(m: Int, v: Reals, run: Simulation) -> Int:
    """The number of the most valuable bag that was refused."""
    return extremes.largest(run.b + 1, run.refused(m, v), run.was_refused(m))


@opaque
def worst_filled(m: Int, v: Reals, run: Simulation) -> Real:
    """The value of the least valuable bag that was filled."""
    return run.filled(m, v)(least_filled(m, v, run))


@opaque
def best_refused(m: Int, v: Reals, run: Simulation) -> Real:
    """The value of the most valuable bag that was refused."""
    return run.refused(m, v)(most_refused(m, v, run))


@dataclass(frozen=True)
class Bisection:
    """A search of so many `trials`, with the bounds `low(s)` and `high(s)` before trial s.

    That trial filled `filled(s)` bags, with the ends `stops(s, ·)`.
    """

    trials: Int
    low: Reals
    high: Reals
    filled: Labels
    stops: LabelTable

    def trial(self, s: Int) -> Simulation:
        """The simulation of trial s."""
        return Simulation(self.filled(s), row(self.stops, s))

    def midpoint(self, s: Int) -> Term:
        """The threshold of trial s."""
        return (self.low(s) + self.high(s)) / 2

    @property
    def is_over(self) -> Term:
        """The bounds have met."""
        return self.low(self.trials) >= self.high(self.trials)

    @property
    def found(self) -> Term:
        """What the search returns."""
        return self.low(self.trials)


@opaque
def is_trial(m: Int, v: Reals, n: Int, search: Bisection, s: Int) -> Bool:
    """Trial s raises `low` to its worst bag if it fills n, or lowers `high` to its best refusal."""
    run = search.trial(s)
    succeeds = run.b == n
    return And(
        search.low(s) < search.high(s),
        is_simulation(m, v, n, search.midpoint(s), run),
        search.low(s + 1) == If(succeeds, worst_filled(m, v, run), search.low(s)),
        search.high(s + 1) == If(succeeds, search.high(s), best_refused(m, v, run)),
    )


@opaque
def is_bisection(m: Int, v: Reals, n: Int, search: Bisection) -> Bool:
    """The search can make these first trials, from the bounds 0 and the value of all the goods."""
    return And(
        search.trials >= 0,
        search.low(0) == 0,
        search.high(0) == worth(m, v, bag(m, 0, 0, m - 1)),
        every(search.trials, lambda s: is_trial(m, v, n, search, s)),
    )


@dataclass(frozen=True)
class Bisections:
    """A `Bisection` for each agent. Each field takes the agent first."""

    trials: Labels
    low: Table
    high: Table
    filled: LabelTable
    stops: LabelCube

    def of(self, i: Int) -> Bisection:
        """Agent i's search."""
        lists = self.low, self.high, self.filled, self.stops
        return Bisection(self.trials(i), *(partial(each, i) for each in lists))


def has_enough_goods(m: Int, v: Reals, n: Int) -> list[Term]:
    """There is an agent, and the valuation has a good for each."""
    return [is_valuation(m, v), n >= 1, m >= n]


# Two clones. The trial at 2 fills both bags, and that at 3 fills one.
EXAMPLE = {
    "n": 2,
    "m": 3,
    "v": [2, 1, 1],
    "trials": 2,
    "low": [0, 2, 2],
    "high": [4, 4, 2],
    "filled": [2, 1],
    "stops": [[0, 0, 1], [0, 1]],
}
