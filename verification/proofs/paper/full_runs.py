"""A run of Algorithm 3 that gives n bags is an allocation that meets every threshold."""

from ordinal_mms.verification.proofs.library import permutations, sets
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.paper.agents import Agents
from ordinal_mms.verification.proofs.paper.algorithm_3 import Bags, is_given, is_run
from ordinal_mms.verification.proofs.paper.reduction import can_serve, serves
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Statement,
    Term,
    bundle,
    choice,
    choose,
    definition,
    every,
    for_all,
    instance,
    row,
    some,
    theorem,
    unfold,
    within,
)


@theorem()
def ends_grow(them: Agents, run: Bags, j: Int, k: Int) -> Statement:
    """Filler that is gone stays gone."""
    return Statement(
        given=[is_run(them, run), j >= 0, j <= k, k <= run.b],
        then=[run.ends(j) <= run.ends(k)],
        because=lambda earlier: [
            earlier(k=k - 1),
            unfold(is_run(them, run)),
            unfold(is_given(them, run, k - 1)),
        ],
        induction=k,
    )


@theorem()
def bags_are_disjoint(them: Agents, run: Bags, j: Int, k: Int, g: Int) -> Statement:
    """No good is in two bags of a run."""
    return Statement(
        given=[is_run(them, run), within(j, k), k < run.b],
        then=[Not(And(run.goods(them.m, j)(g), run.goods(them.m, k)(g)))],
        because=lambda: [
            unfold(is_run(them, run)),
            unfold(is_given(them, run, k)),
            ends_grow(them, run, j + 1, k),
        ],
    )


@definition
def holds_bags(m: Int, run: Bags, holder: Labels) -> Bool:
    """Each bag's goods are held by its taker. The leftovers may be anywhere."""
    return every(
        run.b, lambda k: every(m, lambda g: Implies(run.goods(m, k)(g), holder(g) == run.taker(k)))
    )


@theorem()
def takers_are_distinct(them: Agents, run: Bags) -> Statement:
    """In a run of n bags, each agent takes one."""
    return Statement(
        given=[is_run(them, run), run.b == them.n],
        then=[is_permutation(them.n, run.taker)],
        because=lambda: [
            unfold(is_run(them, run)),
            for_all(lambda k: unfold(is_given(them, run, k))),
        ],
    )


@theorem()
def full_run_serves(them: Agents, run: Bags, holder: Labels) -> Statement:
    """A run of n bags meets every threshold."""
    m = them.m
    n = them.n
    goal = serves(n, m, them.v, them.T, holder)
    i = choose(goal)
    k = permutations.inverse(n, run.taker)(i)
    return Statement(
        given=[them.have_valuations(), is_run(them, run), run.b == n, holds_bags(m, run, holder)],
        then=[goal],
        because=lambda: [
            # Suppose that agent i is not served. She took one of the n bags, say bag k.
            choice(goal),
            takers_are_distinct(them, run),
            permutations.permutation_reaches(n, run.taker, i),
            # She accepted it, and holds all its goods.
            unfold(is_run(them, run)),
            unfold(is_given(them, run, k)),
            instance(holds_bags(m, run, holder), k),
            # Any leftovers only add to that.
            sets.subset_is_worth_less(m, row(them.v, i), run.goods(m, k), bundle(holder, i)),
        ],
    )


@theorem()
def full_run_allocates(them: Agents, run: Bags) -> Statement:
    """The bags of a run of n, with the leftovers, are an allocation that meets every threshold."""
    m = them.m
    n = them.n

    def bagged(g: Int) -> Term:
        return some(n, lambda k: run.goods(m, k)(g))

    def holder(g: Int) -> Term:
        return If(bagged(g), run.taker(choose(bagged(g))), 0)

    k = choose(holds_bags(m, run, holder))
    held = every(m, lambda g: Implies(run.goods(m, k)(g), holder(g) == run.taker(k)))
    g = choose(held)
    other = choose(bagged(g))
    return Statement(
        given=[n >= 1, them.have_valuations(), is_run(them, run), run.b == n],
        then=[can_serve(n, m, them.v, them.T)],
        because=lambda: [
            # Give each good to the taker of a bag that holds it, and the leftovers to agent 0.
            # Suppose that a good g of bag k goes to another agent.
            choice(holds_bags(m, run, holder)),
            choice(held),
            instance(bagged(g), k),
            # Then it lies in another bag as well, but the bags are disjoint.
            for_all(lambda h: choice(bagged(h))),
            takers_are_distinct(them, run),
            *(bags_are_disjoint(them, run, *pair, g) for pair in ((k, other), (other, k))),
            # So everyone holds her bag, and is served.
            full_run_serves(them, run, holder),
            instance(can_serve(n, m, them.v, them.T), holder),
        ],
    )
