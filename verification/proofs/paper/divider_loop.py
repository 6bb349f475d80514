"""The loop of Algorithm 1: its invariant holds on entry, every round keeps it, and it ends well."""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import parts, sets, sums
from ordinal_mms.verification.proofs.library.envy_free import (
    is_envy_free,
    matched,
)
from ordinal_mms.verification.proofs.library.hall import Graph
from ordinal_mms.verification.proofs.library.sets import outside, together_with, without
from ordinal_mms.verification.proofs.library.sums import interval
from ordinal_mms.verification.proofs.paper import agents
from ordinal_mms.verification.proofs.paper.agents import Division, is_balanced
from ordinal_mms.verification.proofs.paper.cuts import piece
from ordinal_mms.verification.proofs.paper.reduction import serves
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Statement,
    Subset,
    Term,
    between,
    bundle,
    choice,
    choose,
    count,
    definition,
    every,
    for_all,
    instance,
    integer,
    is_partition,
    opaque,
    row,
    some,
    theorem,
    unfold,
    within,
)


@dataclass(frozen=True)
class Given:
    """The state of Lone Divider between rounds: who owns each good, and who is served.

    Good g belongs to agent `owner(g)`, or to nobody if that is −1.
    """

    owner: Labels
    served: Subset

    def free(self, g: Int) -> Term:
        """Nobody owns good g yet."""
        return self.owner(g) == -1

    def waiting(self, n: Int) -> Term:
        """How many of the n agents are not served."""
        return n - count(n, self.served)


NOTHING_GIVEN = Given(lambda _: integer(-1), sets.nothing)


@opaque
def is_settled(task: Division, served: Subset, a: Int, B: Subset) -> Bool:
    """Agent a accepts the balanced bundle B, and nobody who still waits does."""
    refused = every(task.n, lambda i: Or(served(i), Not(task.accepts(i, B))))
    return And(is_balanced(task.m, task.n, task.ell, B), task.accepts(a, B), refused)


def has_settled(task: Division, state: Given, a: Int) -> Term:
    """The bundle that agent a owns is settled."""
    return is_settled(task, state.served, a, bundle(state.owner, a))


@opaque
def divider_loop_invariant(task: Division, state: Given) -> Bool:
    """Only the served own goods, in settled bundles. Once nobody waits, no good is free."""
    n = task.n
    owned = parts.in_parts(state.owner, task.n, state.served)
    return And(
        every(task.m, lambda g: state.free(g) != owned(g)),
        every(n, lambda a: Implies(state.served(a), has_settled(task, state, a))),
        Or(some(n, outside(state.served)), every(task.m, owned)),
    )


@dataclass(frozen=True)
class Round:
    """The divider's `cut` of the free goods. Each bundle j that is `taken` goes to `taker(j)`."""

    cut: Labels
    taken: Subset
    taker: Labels

    def after(self, n: Int, state: Given) -> Given:
        """The state after this round."""

        def owner(g: Int) -> Term:
            j = self.cut(g)
            return If(And(state.free(g), self.taken(j)), self.taker(j), state.owner(g))

        return Given(owner, lambda i: Or(state.served(i), matched(n, self.taken, self.taker)(i)))


def graph(task: Division, state: Given, cut: Labels) -> tuple[Graph, Subset, Subset]:
    """Step 2: who accepts which bundle, the agents who wait, and the bundles."""
    G = Graph(task.n, lambda i, j: task.accepts(i, piece(state.free, cut, j)))
    return G, outside(state.served), interval(0, state.waiting(task.n))


def _is_offered(task: Division, state: Given, cut: Labels) -> list[Term]:
    """The cut makes one balanced bundle of the free goods for each agent who waits."""
    m = task.m
    n = task.n
    w = state.waiting(task.n)
    balanced = every(w, lambda j: is_balanced(m, n, task.ell, piece(state.free, cut, j)))
    return [is_partition(m, cut, w), balanced]


def is_fair(task: Division, state: Given, played: Round) -> Term:
    """The round's matching is envy-free and not empty."""
    return is_envy_free(*graph(task, state, played.cut), played.taken, played.taker)


@definition
def is_round(task: Division, state: Given, played: Round) -> Bool:
    """The free goods are cut into one bundle for each waiter, and some go without envy."""
    return And(*_is_offered(task, state, played.cut), is_fair(task, state, played))


# Two agents alike, who have yet to share two goods.
EXAMPLE = {"n": 2, "m": 2, "v": [[1, 1]] * 2, "T": [1, 1]}


@theorem("algorithm-1", on_entry=True)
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
    m = task.m
    n = task.n
    return Statement(
        given=[
            n >= 0,
            is_balanced(m, n, task.ell, B),
            task.accepts(a, B),
            every(n, lambda i: Or(served(i), Not(task.accepts(i, B)))),
            every(m, lambda g: B(g) == same(g)),
        ],
        then=[is_settled(task, served, a, same)],
        because=lambda: [
            # The two sets have the same value to agent a,
            unfold(is_settled(task, served, a, same)),
            parts.same_set(m, row(task.v, a), B, same),
            # and to every other agent,
            for_all(lambda i: parts.same_set(m, row(task.v, i), B, same)),
            # and they hold the same top goods.
            agents.balance_is_of_top_goods(m, n, task.ell, B, same),
        ],
    )


@theorem()
def round_settles_bundles(task: Division, state: Given, played: Round, a: Int) -> Statement:
    """After a round, the bundle of every agent who is served is settled."""
    n = task.n
    new = played.after(task.n, state)
    hers = some(n, lambda j: And(played.taken(j), played.taker(j) == a))
    old = bundle(state.owner, a)
    won = piece(state.free, played.cut, choose(hers))
    return Statement(
        given=[
            divider_loop_invariant(task, state),
            is_round(task, state, played),
            within(a, n),
            new.served(a),
        ],
        then=[has_settled(task, new, a)],
        because=lambda: [
            # Write out the invariant, and what it means that the matching is envy-free.
            unfold(divider_loop_invariant(task, state)),
            unfold(is_fair(task, state, played)),
            # Agent a was served before, with a settled bundle, or has just won a bundle.
            unfold(has_settled(task, state, a)),
            choice(hers),
            sets.count_outside(n, state.served),
            # Either way, nobody who still waits accepts it.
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
            count(n, A) == w,
            w <= n,
            within(j, w),
            every(n, lambda i: Implies(A(i), hers(i))),
            every(n, lambda a: Implies(taken(a), a < w)),
        ],
        then=[taken(j)],
        because=lambda: [
            # If bundle j were not taken, the w agents would go one to one into the others,
            for_all(lambda i: choice(hers(i))),
            parts.one_to_one_is_fewer(n, A, lambda i: choose(hers(i)), without(interval(0, w), j)),
            # of which there are only w − 1.
            parts.count_without(n, interval(0, w), j),
            sums.count_of_interval(n, interval(0, w), 0, w),
        ],
    )


@theorem()
def round_serves_somebody(task: Division, state: Given, played: Round) -> Statement:
    """Each round leaves fewer agents waiting."""
    n = task.n
    new = played.after(task.n, state)
    i = played.taker(sets.member(n, played.taken))
    return Statement(
        given=[is_fair(task, state, played)],
        then=[new.waiting(n) >= 0, new.waiting(n) < state.waiting(n)],
        because=lambda: [
            # Some bundle is taken, by an agent i who was waiting.
            unfold(is_fair(task, state, played)),
            choice(some(n, played.taken)),
            # She and all who were served before are served now.
            sets.count_with_one_more(n, state.served, i),
            sets.count_outside(n, new.served),
            sums.count_at_most(n, together_with(state.served, i), new.served),
        ],
    )


@theorem("algorithm-1", example=[EXAMPLE, {**EXAMPLE, "v": [[1, 1], [0, 1]], "T": [1, 2]}])
def every_round_keeps_invariant(task: Division, state: Given, played: Round) -> Statement:
    """Every round of Lone Divider keeps its invariant, and leaves fewer agents waiting."""
    n = task.n
    new = played.after(task.n, state)
    w = state.waiting(task.n)
    waiting = outside(state.served)
    return Statement(
        given=[divider_loop_invariant(task, state), is_round(task, state, played)],
        then=[divider_loop_invariant(task, new), between(0, new.waiting(n), w)],
        because=lambda: [
            # Write out the invariant before and after, and what the matching guarantees.
            *(unfold(divider_loop_invariant(task, either)) for either in (state, new)),
            unfold(is_fair(task, state, played)),
            sets.count_outside(n, state.served),
            # Each served agent has a settled bundle.
            for_all(lambda a: round_settles_bundles(task, state, played, a)),
            # If nobody waits any more, every bundle was taken, so no good is free.
            for_all(lambda j: all_matched_take_all(n, waiting, played.taken, played.taker, w, j)),
            # At least one more agent is served.
            round_serves_somebody(task, state, played),
        ],
    )


@theorem("algorithm-1", example={**EXAMPLE, "served": {0, 1}})
def divider_loop_ends_well(task: Division, state: Given) -> Statement:
    """When every agent is served, the goods are partitioned and every threshold is met."""
    n = task.n
    m = task.m
    return Statement(
        given=[divider_loop_invariant(task, state), every(n, state.served)],
        then=[is_partition(m, state.owner, n), serves(n, m, task.v, task.T, state.owner)],
        because=lambda: [
            unfold(divider_loop_invariant(task, state)),
            for_all(lambda a: unfold(has_settled(task, state, a))),
        ],
    )
