"""Algorithm 3 on an ordered instance, and Lemma 5.

A run is told by its `ends`: how many of the worst goods are gone at first, and after each bag.
"""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import permutations, sets
from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.paper import section_5
from ordinal_mms.verification.proofs.paper.agents import Agents
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    between,
    bundle,
    choice,
    choose,
    definition,
    every,
    for_all,
    instance,
    integer,
    is_valuation,
    opaque,
    row,
    some,
    theorem,
    unfold,
    within,
    worth,
)


@definition
def bag(m: Int, k: Int, start: Int, end: Int) -> Subset:
    """Good k, and the `end` worst goods less the `start` worst."""
    return lambda g: Or(g == k, between(m - end, g, m - start))


@dataclass(frozen=True)
class Bags:
    """A run of Algorithm 3 that has given b bags.

    Agent `taker(k)` took bag k, and the `ends(k)` worst goods were gone before it.
    """

    b: Int
    ends: Labels
    taker: Labels

    def waits(self, n: Int, i: Int, k: Int) -> Term:
        """Agent i has taken none of the first k bags."""
        return And(within(i, n), every(k, lambda j: self.taker(j) != i))

    def goods(self, m: Int, k: Int) -> Subset:
        """The goods of bag k."""
        goods: Subset = bag(m, k, self.ends(k), self.ends(k + 1))
        return goods

    def is_wanted(self, them: Agents, k: Int, end: Int) -> Term:
        """Some agent who is still waiting accepts bag k, filled up to `end`."""
        goods = bag(them.m, k, self.ends(k), end)
        return some(them.n, lambda i: And(self.waits(them.n, i, k), them.accepts(i, goods)))


@opaque
def is_given(them: Agents, run: Bags, k: Int) -> Bool:
    """Lines 3 to 5: bag k goes to a waiting agent who accepts it, as soon as there is one."""
    start = run.ends(k)
    end = run.ends(k + 1)
    i = run.taker(k)
    return And(
        start <= end,
        k + end < them.m,
        run.waits(them.n, i, k),
        them.accepts(i, run.goods(them.m, k)),
        Or(end == start, Not(run.is_wanted(them, k, end - 1))),
    )


@opaque
def is_run(them: Agents, run: Bags) -> Bool:
    """Algorithm 3 can give these first b bags."""
    return And(run.b >= 0, run.ends(0) == 0, every(run.b, lambda k: is_given(them, run, k)))


@opaque
def goes_on(them: Agents, run: Bags) -> Bool:
    """Line 6 does not stop the run: some waiting agent accepts all the goods that remain."""
    return And(run.b + run.ends(run.b) < them.m, run.is_wanted(them, run.b, them.m - run.b - 1))


def bags_reach(m: Int, v: Reals, t: Real, b: Int, ends: Labels) -> Term:
    """Each of b bags takes its filler from what is left, and is worth at least t."""

    def reaches(k: Int) -> Term:
        enough = worth(m, v, bag(m, k, ends(k), ends(k + 1))) >= t
        return And(ends(k) <= ends(k + 1), k + ends(k + 1) < m, enough)

    return every(b, reaches)


@opaque
def is_covering(m: Int, v: Reals, t: Real, b: Int, ends: Labels) -> Bool:
    """These b bags have the shape of Algorithm 3's, and each is worth at least t."""
    return And(ends(0) == 0, bags_reach(m, v, t, b, ends))


@opaque
def can_cover(m: Int, v: Reals, t: Real, b: Int) -> Bool:
    """Some b bags have the shape of Algorithm 3's, and are each worth at least t."""
    return Exists(Labels, lambda ends: is_covering(m, v, t, b, ends))


@theorem()
def run_is_contained(them: Agents, run: Bags, i: Int, bags: Int, hers: Labels, k: Int) -> Statement:
    """The real run has used no more filler than any covering of an agent who still waits."""
    m = them.m
    v = row(them.v, i)
    j = k - 1
    covering = is_covering(m, v, them.T(i), bags, hers)
    return Statement(
        given=[
            is_valuation(m, v),
            is_run(them, run),
            covering,
            k >= 0,
            k <= run.b,
            k <= bags,
            run.waits(them.n, i, k),
        ],
        then=[run.ends(k) <= hers(k)],
        because=lambda earlier: [
            # It holds before the last bag.
            earlier(k=j),
            unfold(is_run(them, run)),
            unfold(covering),
            unfold(is_given(them, run, j)),
            # She was waiting, so she refused the real bag before its last filler.
            instance(run.is_wanted(them, j, run.ends(k) - 1), i),
            # Had it used more filler than her covering, it would have held her bag by then.
            section_5.containment_step(section_5.TwoRuns(m, v, them.T(i), run.ends, hers), j),
        ],
        induction=k,
    )


def _bag_of(run: Bags, i: Int) -> Term:
    """The number of the bag that agent i took, if she took one."""
    return sets.member(run.b, bundle(run.taker, i))


@theorem()
def taken_or_waiting(n: Int, run: Bags, i: Int) -> Statement:
    """If nobody waits, each agent has taken a bag."""
    waiter = some(n, lambda a: run.waits(n, a, run.b))
    return Statement(
        given=[Not(waiter), within(i, n)],
        then=[within(_bag_of(run, i), run.b), run.taker(_bag_of(run, i)) == i],
        because=lambda: [instance(waiter, i), choice(some(run.b, bundle(run.taker, i)))],
    )


@theorem()
def somebody_waits(n: Int, run: Bags) -> Statement:
    """After fewer than n bags, some agent has none."""
    return Statement(
        given=[within(run.b, n)],
        then=[some(n, lambda i: run.waits(n, i, run.b))],
        because=lambda: [
            for_all(lambda i: taken_or_waiting(n, run, i)),
            permutations.too_few_places(run.b, lambda i: _bag_of(run, i)),
        ],
    )


def can_all_cover(them: Agents, bags: Int) -> Term:
    """Each agent can cover this many bags at her own threshold."""
    return every(them.n, lambda i: can_cover(them.m, row(them.v, i), them.T(i), bags))


@theorem()
def covering_keeps_run_going(them: Agents, run: Bags, bags: Int) -> Statement:
    """A run does not stop while agents wait who could each cover more bags by themselves."""
    m = them.m
    n = them.n
    b = run.b
    waiter = some(n, lambda i: run.waits(n, i, b))
    i = choose(waiter)
    v = row(them.v, i)
    covers = can_cover(m, row(them.v, i), them.T(i), bags)
    ends = choose(covers)
    return Statement(
        given=[
            them.have_valuations(),
            can_all_cover(them, bags),
            is_run(them, run),
            b < n,
            b < bags,
        ],
        then=[goes_on(them, run)],
        because=lambda: [
            # Some agent i waits. Take her covering.
            unfold(is_run(them, run)),
            somebody_waits(n, run),
            choice(waiter),
            choice(covers),
            # The run has used no more filler than that,
            unfold(is_covering(m, v, them.T(i), bags, ends)),
            run_is_contained(them, run, i, bags, ends, b),
            # so the goods that remain include her next bag,
            sets.subset_is_worth_less(
                m, v, bag(m, b, ends(b), ends(b + 1)), bag(m, b, run.ends(b), m - b - 1)
            ),
            # and she accepts them.
            instance(run.is_wanted(them, b, m - b - 1), i),
            unfold(goes_on(them, run)),
        ],
    )


@opaque
def has_takers(them: Agents, b: Int, ends: Labels) -> Bool:
    """Some run gives b bags with these ends."""
    return Exists(Labels, lambda taker: is_run(them, Bags(b, ends, taker)))


@opaque
def has_run(them: Agents, b: Int) -> Bool:
    """Some run of Algorithm 3 gives b bags."""
    return Exists(Labels, lambda ends: has_takers(them, b, ends))


def _longer(run: Bags, i: Int, end: Int) -> Bags:
    """The run after agent i has taken the next bag, filled up to `end`."""
    return Bags(run.b + 1, changed(run.ends, run.b + 1, end), changed(run.taker, run.b, i))


@theorem()
def first_taker_extends_run(them: Agents, run: Bags, i: Int, end: Int) -> Statement:
    """Giving the next bag away as soon as a waiting agent accepts it makes a longer run."""
    b = run.b
    start = run.ends(run.b)
    longer = _longer(run, i, end)
    k = choose(every(b + 1, lambda k: is_given(them, longer, k)))
    return Statement(
        given=[
            is_run(them, run),
            start <= end,
            b + end < them.m,
            run.waits(them.n, i, b),
            them.accepts(i, bag(them.m, b, start, end)),
            Or(end == start, Not(run.is_wanted(them, b, end - 1))),
        ],
        then=[is_run(them, longer)],
        because=lambda: [
            # Suppose that bag k of the longer run is not given by the rules.
            choice(every(b + 1, lambda k: is_given(them, longer, k))),
            # It is a bag of the shorter run or the new one, and both are.
            *(unfold(is_run(them, either)) for either in (run, longer)),
            *(unfold(is_given(them, either, k)) for either in (run, longer)),
        ],
    )


@theorem()
def wanted_bag_extends_run(them: Agents, run: Bags, end: Int) -> Statement:
    """If a waiting agent accepts the next bag at some point, the run can give one more bag."""
    b = run.b
    wanted = run.is_wanted(them, run.b, end)
    longer = _longer(run, choose(wanted), end)
    return Statement(
        given=[is_run(them, run), run.ends(b) <= end, b + end < them.m, wanted],
        then=[has_run(them, b + 1)],
        because=lambda earlier: [
            # If the bag is wanted with one filler less, go on from there.
            earlier(end=end - 1),
            # Otherwise give it to an agent who wants it now.
            choice(wanted),
            first_taker_extends_run(them, run, choose(wanted), end),
            instance(has_takers(them, b + 1, longer.ends), longer.taker),
            instance(has_run(them, b + 1), longer.ends),
        ],
        induction=end - run.ends(b),
    )


def some_run(them: Agents, b: Int) -> Bags:
    """Some run that gives b bags, if there is one."""
    ends = choose(has_run(them, b))
    return Bags(b, ends, choose(has_takers(them, b, ends)))


@theorem()
def some_run_is_a_run(them: Agents, b: Int) -> Statement:
    """If there is a run of b bags, the one that is chosen is such a run."""
    run = some_run(them, b)
    return Statement(
        given=[has_run(them, b)],
        then=[is_run(them, run)],
        because=lambda: [choice(has_run(them, b)), choice(has_takers(them, b, run.ends))],
    )


@theorem()
def coverings_give_a_run(them: Agents, b: Int) -> Statement:
    """If each of n agents can cover n bags, Algorithm 3 gives any number of bags up to n."""
    run = some_run(them, b - 1)
    empty = Bags(b, lambda _: integer(0), lambda _: integer(0))
    return Statement(
        given=[them.have_valuations(), can_all_cover(them, them.n), b >= 0, b <= them.n],
        then=[has_run(them, b)],
        because=lambda earlier: [
            # The empty run gives 0 bags.
            unfold(is_run(them, empty)),
            instance(has_takers(them, b, empty.ends), empty.taker),
            instance(has_run(them, b), empty.ends),
            # Otherwise take a run of b − 1 bags.
            earlier(b=b - 1),
            some_run_is_a_run(them, b - 1),
            # Some agent who waits accepts all that remains, so one more bag can be given.
            covering_keeps_run_going(them, run, them.n),
            unfold(goes_on(them, run)),
            wanted_bag_extends_run(them, run, them.m - b),
        ],
        induction=b,
    )
