"""Hall's theorem. Agent i likes bundle j if E(i, j), and both are numbered below n."""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import parts, sets, sums
from ordinal_mms.verification.proofs.library.sets import changed, outside, without
from ordinal_mms.verification.proofs.library.sums import both, one
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    Forall,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Pairs,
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
)


@dataclass(frozen=True)
class Graph:
    """A bipartite graph of n agents and n bundles. Agent i likes bundle j if E(i, j)."""

    n: Int
    E: Pairs

    def fans(self, A: Subset, S: Subset) -> Subset:
        """The agents of A who like some bundle of S."""
        return lambda i: And(A(i), some(self.n, lambda j: And(S(j), self.E(i, j))))

    def includes(self, more: Subset, fewer: Subset) -> Term:
        """The set `fewer` is a subset of the set `more`."""
        return every(self.n, lambda j: Implies(fewer(j), more(j)))


@opaque
def demand(G: Graph, A: Subset, S: Subset) -> Int:
    """How many agents of A like some bundle of S."""
    return count(G.n, G.fans(A, S))


@opaque
def in_demand(G: Graph, A: Subset, B: Subset) -> Bool:
    """Hall's condition: any k bundles of B are liked by at least k agents of A."""
    return Forall(Subset, lambda S: Implies(G.includes(B, S), demand(G, A, S) >= count(G.n, S)))


@opaque
def has_tight_part(G: Graph, A: Subset, B: Subset) -> Bool:
    """Some k bundles of B, neither none nor all, are liked by at most k agents of A."""

    def is_tight(S: Subset) -> Term:
        size = count(G.n, S)
        return And(G.includes(B, S), size > 0, size < count(G.n, B), demand(G, A, S) <= size)

    return Exists(Subset, is_tight)


@definition
def is_matching(G: Graph, A: Subset, B: Subset, taker: Labels) -> Bool:
    """Each bundle j of B goes to an agent `taker(j)` of A who likes it, and none gets two."""

    def is_liked(j: Int) -> Term:
        return Implies(B(j), And(within(taker(j), G.n), A(taker(j)), G.E(taker(j), j)))

    return And(every(G.n, is_liked), sets.is_one_to_one(G.n, taker, B))


@opaque
def can_match(G: Graph, A: Subset, B: Subset) -> Bool:
    """All the bundles of B can be matched to agents of A."""
    return Exists(Labels, lambda taker: is_matching(G, A, B, taker))


@theorem()
def demand_grows(G: Graph, A: Subset, S: Subset, more: Subset) -> Statement:
    """More bundles are liked by at least as many agents."""
    return Statement(
        given=[G.includes(more, S)],
        then=[demand(G, A, S) >= 0, demand(G, A, S) <= demand(G, A, more)],
        because=lambda: [
            *(unfold(demand(G, A, either)) for either in (S, more)),
            sums.count_at_most(G.n, G.fans(A, S), G.fans(A, more)),
        ],
    )


@theorem()
def one_agent_leaves(G: Graph, A: Subset, B: Subset, i: Int, j: Int) -> Statement:
    """If no part is tight, Hall's condition holds without any one agent and any one bundle."""
    rest = without(A, i)
    fewer = without(B, j)
    S = choose(in_demand(G, rest, fewer))
    return Statement(
        given=[Not(has_tight_part(G, A, B)), within(j, G.n), B(j)],
        then=[in_demand(G, rest, fewer), count(G.n, fewer) == count(G.n, B) - 1],
        because=lambda: [
            # Suppose that some set S of the other bundles breaks the condition.
            choice(in_demand(G, rest, fewer)),
            instance(has_tight_part(G, A, B), S),
            # It is not all of B and is not tight, so more agents like it than it has bundles.
            parts.count_without(G.n, B, j),
            sums.count_at_most(G.n, S, fewer),
            # Without agent i it loses at most one of them.
            *(unfold(demand(G, agents, S)) for agents in (A, rest)),
            parts.count_without(G.n, G.fans(A, S), i),
            sums.count_at_most(G.n, without(G.fans(A, S), i), G.fans(rest, S)),
        ],
    )


@theorem()
def demand_adds(G: Graph, A: Subset, S: Subset, other: Subset, joined: Subset) -> Statement:
    """A union is liked by those who like its first part, and the others who like the rest."""
    rest = both(A, outside(G.fans(A, S)))
    return Statement(
        given=[every(G.n, lambda j: joined(j) == Or(S(j), other(j)))],
        then=[demand(G, A, joined) == demand(G, A, S) + demand(G, rest, other)],
        because=lambda: [
            *(unfold(demand(G, *pair)) for pair in ((A, joined), (A, S), (rest, other))),
            sums.count_of_two(G.n, G.fans(A, joined), G.fans(A, S), G.fans(rest, other)),
        ],
    )


@theorem()
def tight_part_leaves(G: Graph, A: Subset, B: Subset, S: Subset) -> Statement:
    """Hall's condition holds in a tight part, and outside it without the agents who like it."""
    n = G.n
    rest = both(A, outside(G.fans(A, S)))
    others = both(B, outside(S))
    inner = choose(in_demand(G, A, S))
    outer = choose(in_demand(G, rest, others))

    def joined(j: Int) -> Term:
        return Or(S(j), outer(j))

    return Statement(
        given=[in_demand(G, A, B), G.includes(B, S), demand(G, A, S) <= count(n, S)],
        then=[in_demand(G, A, S), in_demand(G, rest, others)],
        because=lambda: [
            # A subset of S is a subset of B, so it meets the condition.
            choice(in_demand(G, A, S)),
            instance(in_demand(G, A, B), inner),
            # Any set of the other bundles meets it together with S.
            choice(in_demand(G, rest, others)),
            instance(in_demand(G, A, B), joined),
            # S accounts for no more agents than it has bundles, so the other set has enough.
            sums.count_of_two(n, joined, S, outer),
            demand_adds(G, A, S, outer, joined),
        ],
    )


@theorem()
def matchings_join(G: Graph, A: Subset, B: Subset, S: Subset) -> Statement:
    """A matching of S and one of the other bundles, to agents who like none of S, make one."""
    first = can_match(G, A, S)
    second = can_match(G, both(A, outside(G.fans(A, S))), both(B, outside(S)))
    return Statement(
        given=[first, second],
        then=[can_match(G, A, B)],
        because=lambda: [
            choice(first),
            choice(second),
            instance(can_match(G, A, B), lambda j: If(S(j), choose(first)(j), choose(second)(j))),
        ],
    )


@theorem()
def matching_extends(G: Graph, A: Subset, B: Subset, i: Int, j: Int) -> Statement:
    """One more pair can be added to a matching of the other agents and bundles."""
    before = can_match(G, without(A, i), without(B, j))
    return Statement(
        given=[before, within(i, G.n), A(i), G.E(i, j)],
        then=[can_match(G, A, B)],
        because=lambda: [
            choice(before),
            instance(can_match(G, A, B), changed(choose(before), j, i)),
        ],
    )


def fan(G: Graph, A: Subset, j: Int) -> Term:
    """Some agent of A who likes bundle j, if there is one."""
    return sets.member(G.n, G.fans(A, sets.just(j)))


@theorem()
def bundle_has_a_fan(G: Graph, A: Subset, B: Subset, j: Int) -> Statement:
    """Under Hall's condition, somebody likes each bundle."""
    i = fan(G, A, j)
    return Statement(
        given=[in_demand(G, A, B), within(j, G.n), B(j)],
        then=[within(i, G.n), A(i), G.E(i, j)],
        because=lambda: [
            # By Hall's condition for the set {j}, at least one agent likes j.
            instance(in_demand(G, A, B), sets.just(j)),
            sets.single_good(G.n, one, j),
            unfold(demand(G, A, sets.just(j))),
            # Take one.
            sets.counted_set_has_member(G.n, G.fans(A, sets.just(j))),
        ],
    )


@theorem()
def no_bundles_match(G: Graph, A: Subset, B: Subset) -> Statement:
    """The empty set of bundles can be matched."""
    return Statement(
        given=[count(G.n, B) <= 0],
        then=[can_match(G, A, B)],
        because=lambda: [sets.count_of_nothing(G.n, B), instance(can_match(G, A, B), lambda j: j)],
    )


@theorem()
def halls_theorem(G: Graph, A: Subset, B: Subset) -> Statement:
    """If any k bundles are liked by at least k agents, all the bundles can be matched."""
    n = G.n
    S = choose(has_tight_part(G, A, B))
    j = sets.member(G.n, B)
    i = fan(G, A, j)
    others = both(B, outside(S))
    return Statement(
        given=[in_demand(G, A, B)],
        then=[can_match(G, A, B)],
        because=lambda earlier: [
            # Induct on the number of bundles. If there is any, take a bundle j.
            no_bundles_match(G, A, B),
            sets.counted_set_has_member(n, B),
            # If no part is tight, give j to an agent who likes it, and match the rest.
            bundle_has_a_fan(G, A, B, j),
            one_agent_leaves(G, A, B, i, j),
            earlier(A=without(A, i), B=without(B, j)),
            matching_extends(G, A, B, i, j),
            # If a part S is tight, the condition holds both inside it and outside it.
            choice(has_tight_part(G, A, B)),
            tight_part_leaves(G, A, B, S),
            # Both are smaller than B, so both can be matched, and the matchings join.
            sums.count_of_two(n, B, S, others),
            matchings_join(G, A, B, S),
            earlier(B=S),
            earlier(A=both(A, outside(G.fans(A, S))), B=others),
        ],
        induction=count(n, B),
    )
