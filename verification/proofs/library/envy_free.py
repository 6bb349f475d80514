"""A non-empty envy-free matching, from Hall's theorem on a smallest set of bundles in low demand.

The paper cites this from Aigner-Horev and Segal-Halevi (2022).
"""

from ordinal_mms.verification.proofs.library import hall, parts, sets, sums
from ordinal_mms.verification.proofs.library.hall import (
    Graph,
    can_match,
    demand,
    has_tight_part,
    in_demand,
    is_matching,
)
from ordinal_mms.verification.proofs.library.sets import without
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Exists,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Statement,
    Subset,
    Term,
    choice,
    choose,
    count,
    every,
    for_all,
    instance,
    opaque,
    some,
    some_labelling,
    theorem,
    unfold,
    within,
)


def matched(n: Int, taken: Subset, taker: Labels) -> Subset:
    """The agents who take one of the bundles that are `taken`."""
    return lambda i: some(n, lambda j: And(taken(j), taker(j) == i))


@opaque
def is_envy_free(G: Graph, A: Subset, B: Subset, taken: Subset, taker: Labels) -> Bool:
    """Some bundles of B, at least one, are matched, and every agent of A who likes one has one."""
    content = G.includes(matched(G.n, taken, taker), G.fans(A, taken))
    return And(G.includes(B, taken), some(G.n, taken), is_matching(G, A, taken, taker), content)


@opaque
def can_give(G: Graph, A: Subset, B: Subset, taken: Subset) -> Bool:
    """The bundles `taken` can be matched without envy."""
    return some_labelling(G.n, G.n, lambda taker: is_envy_free(G, A, B, taken, taker))


@opaque
def has_envy_free(G: Graph, A: Subset, B: Subset) -> Bool:
    """There is an envy-free matching that is not empty."""
    return Exists(Subset, lambda taken: can_give(G, A, B, taken))


def _all_liked(G: Graph, A: Subset, B: Subset, i: Int) -> list[Term]:
    """Agent i is in A, and likes every bundle of B."""
    return [within(i, G.n), A(i), every(G.n, lambda j: Implies(B(j), G.E(i, j)))]


@theorem()
def full_matching_leaves_no_fan(G: Graph, A: Subset, S: Subset, taker: Labels, i: Int) -> Statement:
    """If k bundles are matched and at most k agents like them, each of those agents is matched."""
    fans = G.fans(A, S)
    return Statement(
        given=[
            is_matching(G, A, S, taker),
            demand(G, A, S) <= count(G.n, S),
            within(i, G.n),
            fans(i),
        ],
        then=[matched(G.n, S, taker)(i)],
        because=lambda: [
            unfold(demand(G, A, S)),
            parts.count_without(G.n, fans, i),
            parts.one_to_one_is_fewer(G.n, S, taker, without(fans, i)),
        ],
    )


@theorem()
def full_matching_is_envy_free(G: Graph, A: Subset, B: Subset, S: Subset) -> Statement:
    """Bundles that can be matched, and that no more agents like, can be given without envy."""

    def taker(j: Int) -> Term:
        return If(S(j), choose(can_match(G, A, S))(j), 0)

    return Statement(
        given=[
            can_match(G, A, S),
            G.includes(B, S),
            count(G.n, S) > 0,
            demand(G, A, S) <= count(G.n, S),
        ],
        then=[has_envy_free(G, A, B)],
        because=lambda: [
            # Take a matching of S, which is not empty.
            choice(can_match(G, A, S)),
            sets.counted_set_has_member(G.n, S),
            # It matches every agent who likes a bundle of S,
            for_all(lambda i: full_matching_leaves_no_fan(G, A, S, taker, i)),
            # and so it is envy-free.
            unfold(is_envy_free(G, A, B, S, taker)),
            instance(can_give(G, A, B, S), taker),
            instance(has_envy_free(G, A, B), S),
        ],
    )


@theorem()
def liked_bundles_are_in_demand(G: Graph, A: Subset, S: Subset, i: Int) -> Statement:
    """Bundles that one agent likes all of, and of which no part is tight, meet Hall's condition."""
    n = G.n
    some_of = choose(in_demand(G, A, S))
    j = sets.member(n, some_of)
    fewer = without(some_of, j)
    return Statement(
        given=[*_all_liked(G, A, S, i), Not(has_tight_part(G, A, S))],
        then=[in_demand(G, A, S)],
        because=lambda: [
            # Suppose that some subset breaks the condition. Take a bundle j out of it.
            choice(in_demand(G, A, S)),
            sets.counted_set_has_member(n, some_of),
            parts.count_without(n, some_of, j),
            sums.count_at_most(n, some_of, S),
            # What remains, if anything, is not tight. So enough agents like it for j as well.
            instance(has_tight_part(G, A, S), fewer),
            hall.demand_grows(G, A, fewer, some_of),
            # If nothing remains, agent i is enough.
            unfold(demand(G, A, some_of)),
            parts.count_without(n, G.fans(A, some_of), i),
        ],
    )


@theorem()
def low_demand_gives_matching(G: Graph, A: Subset, B: Subset, S: Subset, i: Int) -> Statement:
    """Among k bundles that one agent likes all of, and at most k like any, some go without envy."""
    tight = has_tight_part(G, A, S)
    return Statement(
        given=[
            *_all_liked(G, A, B, i),
            G.includes(B, S),
            count(G.n, S) > 0,
            demand(G, A, S) <= count(G.n, S),
        ],
        then=[has_envy_free(G, A, B)],
        because=lambda earlier: [
            # If S has a tight part, go on with that smaller set.
            choice(tight),
            earlier(S=choose(tight)),
            # Otherwise S meets Hall's condition, and can be matched.
            liked_bundles_are_in_demand(G, A, S, i),
            hall.halls_theorem(G, A, S),
            # Too few agents like it for any of them to be left out.
            full_matching_is_envy_free(G, A, B, S),
        ],
        induction=count(G.n, S),
    )


@theorem("matching/nonempty")
def envy_free_matching_exists(G: Graph, A: Subset, B: Subset, i: Int) -> Statement:
    """If one of k agents likes all k bundles, there is a non-empty envy-free matching."""
    return Statement(
        given=[*_all_liked(G, A, B, i), count(G.n, A) == count(G.n, B)],
        then=[has_envy_free(G, A, B)],
        because=lambda: [
            # At most k agents like the k bundles.
            unfold(demand(G, A, B)),
            sums.count_at_most(G.n, G.fans(A, B), A),
            # There is an agent, so k ≥ 1, and B itself is a set in low demand.
            parts.count_without(G.n, A, i),
            low_demand_gives_matching(G, A, B, B, i),
        ],
    )
