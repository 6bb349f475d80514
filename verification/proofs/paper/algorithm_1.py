"""Algorithm 1 never sticks if the thresholds are reasonable, and so it meets them all.

Every bundle must be ℓ-balanced. At ℓ = 0 that asks nothing, and this is Algorithm 1 as printed.
"""

from ordinal_mms.verification.proofs.library import envy_free, parts, sets, shares, sums
from ordinal_mms.verification.proofs.library.envy_free import (
    can_give,
    has_envy_free,
)
from ordinal_mms.verification.proofs.library.sets import outside
from ordinal_mms.verification.proofs.library.sums import interval
from ordinal_mms.verification.proofs.paper import agents
from ordinal_mms.verification.proofs.paper.agents import Division, is_balanced
from ordinal_mms.verification.proofs.paper.cuts import (
    can_cut_after,
    has_good_cut,
    is_good_cut,
    is_reasonable,
    piece,
)
from ordinal_mms.verification.proofs.paper.divider_loop import (
    EXAMPLE,
    NOTHING_GIVEN,
    Given,
    Round,
    divider_loop_ends_well,
    divider_loop_invariant,
    divider_loop_starts,
    every_round_keeps_invariant,
    graph,
    has_settled,
)
from ordinal_mms.verification.proofs.paper.reduction import can_serve
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    choice,
    choose,
    count,
    every,
    for_all,
    instance,
    row,
    some,
    theorem,
    unfold,
    within,
)


def numbered(n: Int, state: Given) -> Labels:
    """The k bundles that are given as 0 … k − 1, and the free goods as bundle k."""
    return lambda g: count(If(state.free(g), n, state.owner(g)), state.served)


@theorem()
def numbering_is_faithful(task: Division, state: Given, a: Int, g: Int) -> Statement:
    """A good has the number of a served agent just if it is hers, and k just if it is free."""
    n = task.n
    S = state.served
    q = numbered(task.n, state)
    return Statement(
        given=[divider_loop_invariant(task, state), n >= 0, within(g, task.m)],
        then=[
            within(q(g), count(n, S) + 1),
            state.free(g) == (q(g) == count(n, S)),
            Implies(And(within(a, n), S(a)), (q(g) == count(a, S)) == (state.owner(g) == a)),
        ],
        because=lambda: [
            # A good that is not free belongs to a served agent.
            unfold(divider_loop_invariant(task, state)),
            sets.count_outside(n, S),
            # Different served agents have different numbers of served agents before them.
            *(
                parts.rank_grows(later, S, b)
                for later in (n, a, state.owner(g))
                for b in (a, state.owner(g))
            ),
        ],
    )


@theorem()
def numbered_bundle_is_refused(task: Division, state: Given, i: Int, rank: Int) -> Statement:
    """Each bundle that is given is balanced, and worth too little to an agent who waits."""
    m = task.m
    n = task.n
    S = state.served
    B = bundle(numbered(task.n, state), rank)
    ranked = some(n, lambda j: And(S(j), count(j, S) == rank))
    a = choose(ranked)
    return Statement(
        given=[
            divider_loop_invariant(task, state),
            within(i, n),
            Not(S(i)),
            within(rank, count(n, S)),
        ],
        then=[Not(task.accepts(i, B)), is_balanced(m, n, task.ell, B)],
        because=lambda: [
            # The number is that of some served agent a,
            shares.every_rank_is_taken(n, S, rank),
            choice(ranked),
            # whose bundle is balanced, and is refused by all who wait.
            unfold(divider_loop_invariant(task, state)),
            unfold(has_settled(task, state, a)),
            # The numbered bundle has the same goods as hers.
            for_all(lambda g: numbering_is_faithful(task, state, a, g)),
            parts.same_set(m, row(task.v, i), bundle(state.owner, a), B),
            agents.balance_is_of_top_goods(m, n, task.ell, bundle(state.owner, a), B),
        ],
    )


@theorem()
def same_goods_keep_cut(
    m: Int, v: Reals, n: Int, ell: Int, t: Real, w: Int, free: Subset, same: Subset, cut: Labels
) -> Statement:
    """Whether a cut is good does not depend on how the set of its goods is named."""
    before, after = (is_good_cut(m, v, n, ell, t, w, goods, cut) for goods in (free, same))
    j = choose(after)
    return Statement(
        given=[before, n >= 0, every(m, lambda g: free(g) == same(g))],
        then=[after],
        because=lambda: [
            # Suppose that the cut fails at bundle j.
            choice(after),
            instance(before, j),
            # That bundle has the same goods as before, and so the same value and balance.
            parts.same_set(m, v, piece(free, cut, j), piece(same, cut, j)),
            agents.balance_is_of_top_goods(m, n, ell, piece(free, cut, j), piece(same, cut, j)),
        ],
    )


@theorem()
def same_goods_same_cut(
    m: Int, v: Reals, n: Int, ell: Int, t: Real, w: Int, free: Subset, same: Subset
) -> Statement:
    """Whether goods can be cut well does not depend on how their set is named."""
    before, after = (has_good_cut(m, v, n, ell, t, w, goods) for goods in (free, same))
    cut = choose(before)
    return Statement(
        given=[before, n >= 0, every(m, lambda g: free(g) == same(g))],
        then=[after],
        because=lambda: [
            choice(before),
            same_goods_keep_cut(m, v, n, ell, t, w, free, same, cut),
            instance(after, cut),
        ],
    )


def _can_cut(task: Division, state: Given, i: Int) -> Term:
    """Agent i can cut the free goods into an acceptable bundle for each agent who waits."""
    m = task.m
    n = task.n
    return has_good_cut(m, row(task.v, i), n, task.ell, task.T(i), state.waiting(n), state.free)


def are_reasonable(task: Division) -> Term:
    """Every agent's threshold is reasonable."""
    return every(
        task.n, lambda i: is_reasonable(task.m, row(task.v, i), task.n, task.ell, task.T(i))
    )


@theorem("algorithm-1", example={**EXAMPLE, "ell": 0})
def any_waiter_can_cut(task: Division, state: Given, i: Int) -> Statement:
    """With a reasonable threshold, any agent who waits can be the divider."""
    m = task.m
    n = task.n
    k = count(task.n, state.served)
    q = numbered(task.n, state)
    hers = m, row(task.v, i), n, task.ell, task.T(i)
    return Statement(
        given=[
            divider_loop_invariant(task, state),
            within(i, n),
            Not(state.served(i)),
            is_reasonable(*hers),
        ],
        then=[_can_cut(task, state, i)],
        because=lambda: [
            # She waits, so k < n agents are served.
            sets.count_outside(n, state.served),
            parts.count_without(n, outside(state.served), i),
            # Apply Definition 1 to their k bundles, numbered 0 … k − 1,
            instance(is_reasonable(*hers), k),
            instance(can_cut_after(*hers, k), q),
            for_all(lambda g: numbering_is_faithful(task, state, i, g)),
            # which are balanced, and which she refuses.
            for_all(lambda rank: numbered_bundle_is_refused(task, state, i, rank)),
            # What they leave is the free goods.
            same_goods_same_cut(*hers, n - k, bundle(q, k), state.free),
        ],
    )


def is_her_cut(task: Division, state: Given, i: Int, cut: Labels) -> Term:
    """The cut makes a balanced bundle that agent i accepts for each agent who waits."""
    m = task.m
    n = task.n
    return is_good_cut(m, row(task.v, i), n, task.ell, task.T(i), state.waiting(n), state.free, cut)


@theorem("algorithm-1", example=EXAMPLE)
def any_good_cut_is_matched(task: Division, state: Given, i: Int, cut: Labels) -> Statement:
    """Whatever good cut a waiting agent makes, some of its bundles can be given without envy."""
    n = task.n
    w = state.waiting(task.n)
    return Statement(
        given=[within(i, n), Not(state.served(i)), is_her_cut(task, state, i, cut)],
        then=[has_envy_free(*graph(task, state, cut))],
        because=lambda: [
            # She accepts all the bundles, and there are as many as agents who wait.
            unfold(is_her_cut(task, state, i, cut)),
            sets.count_outside(n, state.served),
            sums.count_of_interval(n, interval(0, w), 0, w),
            # That is all that an envy-free matching needs.
            envy_free.envy_free_matching_exists(*graph(task, state, cut), i),
        ],
    )


@theorem()
def divider_loop_finishes(task: Division, state: Given) -> Statement:
    """With reasonable thresholds, the loop ends well from any state that meets its invariant."""
    n = task.n
    m = task.m
    waiting = some(task.n, outside(state.served))
    i = choose(waiting)
    cut = choose(_can_cut(task, state, i))
    edges = graph(task, state, cut)
    taken = choose(has_envy_free(*edges))
    played = Round(cut, taken, choose(can_give(*edges, taken)))
    goal = can_serve(n, m, task.v, task.T)
    return Statement(
        given=[are_reasonable(task), divider_loop_invariant(task, state)],
        then=[goal],
        because=lambda earlier: [
            # If nobody waits, the allocation is the one that is wanted.
            divider_loop_ends_well(task, state),
            instance(goal, state.owner),
            # Otherwise some agent who waits makes a good cut,
            choice(waiting),
            any_waiter_can_cut(task, state, i),
            choice(_can_cut(task, state, i)),
            # and some of its bundles are matched without envy.
            unfold(is_her_cut(task, state, i, cut)),
            any_good_cut_is_matched(task, state, i, cut),
            choice(has_envy_free(*edges)),
            choice(can_give(*edges, taken)),
            # That round keeps the invariant, and fewer agents wait after it.
            every_round_keeps_invariant(task, state, played),
            earlier(state=played.after(n, state)),
        ],
        induction=state.waiting(n),
    )


@theorem("algorithm-1", example={**EXAMPLE, "ell": 0})
def algorithm_1(task: Division) -> Statement:
    """With reasonable thresholds, some partition meets them all. ℓ = 0 is the plain algorithm."""
    return Statement(
        given=[task.n >= 1, are_reasonable(task)],
        then=[can_serve(task.n, task.m, task.v, task.T)],
        because=lambda: [divider_loop_starts(task), divider_loop_finishes(task, NOTHING_GIVEN)],
    )
