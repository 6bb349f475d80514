"""Algorithm 1 as a loop with one invariant, for any divider that can always cut.

Every bundle must be ℓ-balanced. At ℓ = 0 that asks nothing, and this is Algorithm 1 as printed.
"""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.kernel.definitions import definition, opaque
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Subset,
    Term,
    between,
    count,
    every,
    every_labelling,
    integer,
    some,
    some_labelling,
    within,
)
from ordinal_mms.verification.proofs.kernel.rules import (
    Statement,
    choice,
    choose,
    for_all,
    instance,
    theorem,
    unfold,
)
from ordinal_mms.verification.proofs.library import envy_free, parts, sets, shares, sums
from ordinal_mms.verification.proofs.library.definitions import bundle, is_partition, row, worth
from ordinal_mms.verification.proofs.library.envy_free import (
    can_give,
    has_envy_free,
    is_envy_free,
    matched,
)
from ordinal_mms.verification.proofs.library.hall import Graph
from ordinal_mms.verification.proofs.library.sets import outside, together_with, without
from ordinal_mms.verification.proofs.library.sums import both, interval
from ordinal_mms.verification.proofs.paper import agents
from ordinal_mms.verification.proofs.paper.agents import Division, is_balanced
from ordinal_mms.verification.proofs.paper.reduction import can_serve, serves


def piece(free: Subset, cut: Labels, j: Int) -> Subset:
    return both(free, bundle(cut, j))


@opaque
def is_good_cut(
    m: Int, v: Reals, n: Int, ell: Int, t: Real, w: Int, free: Subset, cut: Labels
) -> Bool:
    """It splits the free goods into w balanced bundles, each worth at least t."""

    def is_good(j: Int) -> Term:
        return And(
            worth(m, v, piece(free, cut, j)) >= t, is_balanced(m, n, ell, piece(free, cut, j))
        )

    return every(w, is_good)


@opaque
def has_good_cut(m: Int, v: Reals, n: Int, ell: Int, t: Real, w: Int, free: Subset) -> Bool:
    """The free goods can be split into w balanced bundles, each worth at least t."""
    return some_labelling(m, w, lambda cut: is_good_cut(m, v, n, ell, t, w, free, cut))


def are_refused(m: Int, v: Reals, n: Int, ell: Int, t: Real, k: Int, q: Labels) -> Term:
    """Bundles 0 … k − 1 of q are balanced and worth less than t."""
    return every(
        k, lambda a: And(worth(m, v, bundle(q, a)) < t, is_balanced(m, n, ell, bundle(q, a)))
    )


@opaque
def can_cut_after(m: Int, v: Reals, n: Int, ell: Int, t: Real, k: Int) -> Bool:
    """After any k balanced bundles worth less than t, the rest makes n − k worth at least t."""

    def can_cut(q: Labels) -> Term:
        rest = has_good_cut(m, v, n, ell, t, n - k, bundle(q, k))
        return Implies(are_refused(m, v, n, ell, t, k, q), rest)

    return every_labelling(m, k + 1, can_cut)


@opaque
def is_reasonable(m: Int, v: Reals, n: Int, ell: Int, t: Real) -> Bool:
    """At ℓ = 0 this is Definition 1. Otherwise it is the same among ℓ-balanced bundles."""
    return every(n, lambda k: can_cut_after(m, v, n, ell, t, k))


@dataclass(frozen=True)
class Given:
    """Good g is `owner(g)`'s, or nobody's if that is −1."""

    owner: Labels
    served: Subset

    def free(self, g: Int) -> Term:
        return self.owner(g) == -1

    def waiting(self, n: Int) -> Term:
        return n - count(n, self.served)


NOTHING_GIVEN = Given(lambda _: integer(-1), sets.nothing)


@opaque
def is_settled(task: Division, served: Subset, a: Int, B: Subset) -> Bool:
    """Agent a accepts the balanced bundle B, and nobody who still waits does."""
    refused = every(task.n, lambda i: Or(served(i), Not(task.accepts(i, B))))
    return And(is_balanced(task.m, task.n, task.ell, B), task.accepts(a, B), refused)


def _own(task: Division, state: Given, a: Int) -> Term:
    return is_settled(task, state.served, a, bundle(state.owner, a))


@opaque
def divider_loop_invariant(task: Division, state: Given) -> Bool:
    """Only the served own goods, in settled bundles. Once nobody waits, no good is free."""
    n, owned = task.n, parts.in_parts(state.owner, task.n, state.served)
    return And(
        every(task.m, lambda g: state.free(g) != owned(g)),
        every(n, lambda a: Implies(state.served(a), _own(task, state, a))),
        Or(some(n, outside(state.served)), every(task.m, owned)),
    )


@dataclass(frozen=True)
class Round:
    """The divider's `cut` of the free goods. Each bundle j that is `taken` goes to `taker(j)`."""

    cut: Labels
    taken: Subset
    taker: Labels

    def after(self, n: Int, state: Given) -> Given:
        def owner(g: Int) -> Term:
            j = self.cut(g)
            return If(And(state.free(g), self.taken(j)), self.taker(j), state.owner(g))

        return Given(owner, lambda i: Or(state.served(i), matched(n, self.taken, self.taker)(i)))


def _graph(task: Division, state: Given, cut: Labels) -> tuple[Graph, Subset, Subset]:
    """Step 2: who accepts which bundle, the agents who wait, and the bundles."""
    G = Graph(task.n, lambda i, j: task.accepts(i, piece(state.free, cut, j)))
    return G, outside(state.served), interval(0, state.waiting(task.n))


def _is_offered(task: Division, state: Given, cut: Labels) -> list[Term]:
    m, n, w = task.m, task.n, state.waiting(task.n)
    balanced = every(w, lambda j: is_balanced(m, n, task.ell, piece(state.free, cut, j)))
    return [is_partition(m, cut, w), balanced]


def _is_fair(task: Division, state: Given, played: Round) -> Term:
    return is_envy_free(*_graph(task, state, played.cut), played.taken, played.taker)


@definition
def is_round(task: Division, state: Given, played: Round) -> Bool:
    """The free goods are cut into one bundle for each waiter, and some go without envy."""
    return And(*_is_offered(task, state, played.cut), _is_fair(task, state, played))


# Two agents alike, who have yet to share two goods.
EXAMPLE = {"n": 2, "m": 2, "v": [[1, 1]] * 2, "T": [1, 1]}


@theorem("algorithm-1", example=EXAMPLE)
def divider_loop_starts(task: Division) -> Statement:
    """The invariant of Lone Divider holds before the first round."""
    invariant = divider_loop_invariant(task, NOTHING_GIVEN)
    return Statement(
        given=[task.n >= 1],
        then=[invariant],
        because=lambda: [unfold(invariant), instance(some(task.n, outside(sets.nothing)), 0)],
    )


@theorem()
def bundle_stays_settled(
    task: Division, served: Subset, a: Int, B: Subset, same: Subset
) -> Statement:
    """A balanced bundle that a accepts and no waiting agent does is settled, by any name."""
    m, n = task.m, task.n
    return Statement(
        given=[
            *(n >= 0, is_balanced(m, n, task.ell, B), task.accepts(a, B)),
            every(n, lambda i: Or(served(i), Not(task.accepts(i, B)))),
            every(m, lambda g: B(g) == same(g)),
        ],
        then=[is_settled(task, served, a, same)],
        because=lambda: [
            *(
                unfold(is_settled(task, served, a, same)),
                parts.same_set(m, row(task.v, a), B, same),
            ),
            for_all(lambda i: parts.same_set(m, row(task.v, i), B, same)),
            agents.balance_is_of_top_goods(m, n, task.ell, B, same),
        ],
    )


@theorem()
def round_settles_bundles(task: Division, state: Given, played: Round, a: Int) -> Statement:
    """After a round, the bundle of every agent who is served is settled."""
    n, new = task.n, played.after(task.n, state)
    hers = some(n, lambda j: And(played.taken(j), played.taker(j) == a))
    old, won = bundle(state.owner, a), piece(state.free, played.cut, choose(hers))
    return Statement(
        given=[
            divider_loop_invariant(task, state),
            is_round(task, state, played),
            within(a, n),
            new.served(a),
        ],
        then=[_own(task, new, a)],
        because=lambda: [
            *(unfold(divider_loop_invariant(task, state)), unfold(_is_fair(task, state, played))),
            *(unfold(_own(task, state, a)), choice(hers), sets.count_outside(n, state.served)),
            *(
                bundle_stays_settled(task, new.served, a, B, bundle(new.owner, a))
                for B in (old, won)
            ),
        ],
    )


@theorem()
def all_matched_take_all(
    n: Int, A: Subset, taken: Subset, taker: Labels, w: Int, j: Int
) -> Statement:
    """If w agents are all matched to bundles numbered below w, each of those bundles is taken."""

    def hers(i: Int) -> Term:
        return some(n, lambda a: And(taken(a), taker(a) == i))

    return Statement(
        given=[
            *(count(n, A) == w, w <= n, within(j, w), every(n, lambda i: Implies(A(i), hers(i)))),
            every(n, lambda a: Implies(taken(a), a < w)),
        ],
        then=[taken(j)],
        because=lambda: [
            for_all(lambda i: choice(hers(i))),
            parts.one_to_one_is_fewer(n, A, lambda i: choose(hers(i)), without(interval(0, w), j)),
            *(
                parts.count_without(n, interval(0, w), j),
                sums.count_of_interval(n, interval(0, w), 0, w),
            ),
        ],
    )


@theorem()
def round_serves_somebody(task: Division, state: Given, played: Round) -> Statement:
    """Each round leaves fewer agents waiting."""
    n, new = task.n, played.after(task.n, state)
    i = played.taker(sets.member(n, played.taken))
    return Statement(
        given=[_is_fair(task, state, played)],
        then=[new.waiting(n) >= 0, new.waiting(n) < state.waiting(n)],
        because=lambda: [
            *(unfold(_is_fair(task, state, played)), choice(some(n, played.taken))),
            *(sets.count_with_one_more(n, state.served, i), sets.count_outside(n, new.served)),
            sums.count_at_most(n, together_with(state.served, i), new.served),
        ],
    )


@theorem("algorithm-1", example=EXAMPLE)
def every_round_keeps_invariant(task: Division, state: Given, played: Round) -> Statement:
    """Every round of Lone Divider keeps its invariant, and leaves fewer agents waiting."""
    n, new, w = task.n, played.after(task.n, state), state.waiting(task.n)
    waiting = outside(state.served)
    return Statement(
        given=[divider_loop_invariant(task, state), is_round(task, state, played)],
        then=[divider_loop_invariant(task, new), between(0, new.waiting(n), w)],
        because=lambda: [
            *(unfold(divider_loop_invariant(task, either)) for either in (state, new)),
            *(unfold(_is_fair(task, state, played)), sets.count_outside(n, state.served)),
            for_all(lambda a: round_settles_bundles(task, state, played, a)),
            for_all(lambda j: all_matched_take_all(n, waiting, played.taken, played.taker, w, j)),
            round_serves_somebody(task, state, played),
        ],
    )


@theorem("algorithm-1", example={**EXAMPLE, "served": {0, 1}})
def divider_loop_ends_well(task: Division, state: Given) -> Statement:
    """When every agent is served, the goods are partitioned and every threshold is met."""
    n, m = task.n, task.m
    return Statement(
        given=[divider_loop_invariant(task, state), every(n, state.served)],
        then=[is_partition(m, state.owner, n), serves(n, m, task.v, task.T, state.owner)],
        because=lambda: [
            unfold(divider_loop_invariant(task, state)),
            for_all(lambda a: unfold(_own(task, state, a))),
        ],
    )


def _numbered(n: Int, state: Given) -> Labels:
    """The k bundles that are given as 0 … k − 1, and the free goods as bundle k."""
    return lambda g: count(If(state.free(g), n, state.owner(g)), state.served)


@theorem()
def numbering_is_faithful(task: Division, state: Given, a: Int, g: Int) -> Statement:
    """A good has the number of a served agent just if it is hers, and k just if it is free."""
    n, S, q = task.n, state.served, _numbered(task.n, state)
    return Statement(
        given=[divider_loop_invariant(task, state), n >= 0, within(g, task.m)],
        then=[
            *(within(q(g), count(n, S) + 1), state.free(g) == (q(g) == count(n, S))),
            Implies(And(within(a, n), S(a)), (q(g) == count(a, S)) == (state.owner(g) == a)),
        ],
        because=lambda: [
            *(unfold(divider_loop_invariant(task, state)), sets.count_outside(n, S)),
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
    m, n, S, B = task.m, task.n, state.served, bundle(_numbered(task.n, state), rank)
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
            *(shares.every_rank_is_taken(n, S, rank), choice(ranked)),
            *(unfold(divider_loop_invariant(task, state)), unfold(_own(task, state, a))),
            for_all(lambda g: numbering_is_faithful(task, state, a, g)),
            parts.same_set(m, row(task.v, i), bundle(state.owner, a), B),
            agents.balance_is_of_top_goods(m, n, task.ell, bundle(state.owner, a), B),
        ],
    )


@theorem()
def same_goods_same_cut(
    m: Int, v: Reals, n: Int, ell: Int, t: Real, w: Int, free: Subset, same: Subset
) -> Statement:
    """Whether goods can be cut well does not depend on how their set is named."""
    before, after = (has_good_cut(m, v, n, ell, t, w, goods) for goods in (free, same))
    cut = choose(before)
    good = [is_good_cut(m, v, n, ell, t, w, goods, cut) for goods in (free, same)]
    j = choose(good[1])
    return Statement(
        given=[before, n >= 0, every(m, lambda g: free(g) == same(g))],
        then=[after],
        because=lambda: [
            *(choice(before), instance(after, cut), choice(good[1]), instance(good[0], j)),
            parts.same_set(m, v, piece(free, cut, j), piece(same, cut, j)),
            agents.balance_is_of_top_goods(m, n, ell, piece(free, cut, j), piece(same, cut, j)),
        ],
    )


def _can_cut(task: Division, state: Given, i: Int) -> Term:
    m, n = task.m, task.n
    return has_good_cut(m, row(task.v, i), n, task.ell, task.T(i), state.waiting(n), state.free)


def are_reasonable(task: Division) -> Term:
    return every(
        task.n, lambda i: is_reasonable(task.m, row(task.v, i), task.n, task.ell, task.T(i))
    )


@theorem("algorithm-1", example={**EXAMPLE, "ell": 0})
def any_waiter_can_cut(task: Division, state: Given, i: Int) -> Statement:
    """With a reasonable threshold, any agent who waits can be the divider."""
    m, n, k, q = task.m, task.n, count(task.n, state.served), _numbered(task.n, state)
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
            *(
                sets.count_outside(n, state.served),
                parts.count_without(n, outside(state.served), i),
            ),
            *(instance(is_reasonable(*hers), k), instance(can_cut_after(*hers, k), q)),
            for_all(lambda g: numbering_is_faithful(task, state, i, g)),
            for_all(lambda rank: numbered_bundle_is_refused(task, state, i, rank)),
            same_goods_same_cut(*hers, n - k, bundle(q, k), state.free),
        ],
    )


def is_her_cut(task: Division, state: Given, i: Int, cut: Labels) -> Term:
    m, n = task.m, task.n
    return is_good_cut(m, row(task.v, i), n, task.ell, task.T(i), state.waiting(n), state.free, cut)


@theorem("algorithm-1", example=EXAMPLE)
def any_good_cut_is_matched(task: Division, state: Given, i: Int, cut: Labels) -> Statement:
    """Whatever good cut a waiting agent makes, some of its bundles can be given without envy."""
    n, w = task.n, state.waiting(task.n)
    return Statement(
        given=[within(i, n), Not(state.served(i)), is_her_cut(task, state, i, cut)],
        then=[has_envy_free(*_graph(task, state, cut))],
        because=lambda: [
            *(unfold(is_her_cut(task, state, i, cut)), sets.count_outside(n, state.served)),
            sums.count_of_interval(n, interval(0, w), 0, w),
            envy_free.envy_free_matching_exists(*_graph(task, state, cut), i),
        ],
    )


@theorem()
def divider_loop_finishes(task: Division, state: Given) -> Statement:
    """With reasonable thresholds, the loop ends well from any state that meets its invariant."""
    n, m, waiting = task.n, task.m, some(task.n, outside(state.served))
    i = choose(waiting)
    cut = choose(_can_cut(task, state, i))
    graph = _graph(task, state, cut)
    taken = choose(has_envy_free(*graph))
    played, goal = (
        Round(cut, taken, choose(can_give(*graph, taken))),
        can_serve(n, m, task.v, task.T),
    )
    return Statement(
        given=[are_reasonable(task), divider_loop_invariant(task, state)],
        then=[goal],
        because=lambda earlier: [
            *(divider_loop_ends_well(task, state), instance(goal, state.owner), choice(waiting)),
            *(any_waiter_can_cut(task, state, i), choice(_can_cut(task, state, i))),
            *(
                unfold(is_her_cut(task, state, i, cut)),
                any_good_cut_is_matched(task, state, i, cut),
            ),
            *(choice(has_envy_free(*graph)), choice(can_give(*graph, taken))),
            *(
                every_round_keeps_invariant(task, state, played),
                earlier(state=played.after(n, state)),
            ),
        ],
        induction=state.waiting(n),
    )


@theorem("algorithm-1", example={**EXAMPLE, "ell": 0})
def algorithm_1(task: Division) -> Statement:
    """With reasonable thresholds, Lone Divider partitions the goods and meets every threshold."""
    return Statement(
        given=[task.n >= 1, are_reasonable(task)],
        then=[can_serve(task.n, task.m, task.v, task.T)],
        because=lambda: [divider_loop_starts(task), divider_loop_finishes(task, NOTHING_GIVEN)],
    )
