"""What the divider's invariant gives: goods for the next bundle, and in the end a good cut."""

from ordinal_mms.verification.proofs.library import parts, sets, sums
from ordinal_mms.verification.proofs.library.sets import outside
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.ours import next_bag
from ordinal_mms.verification.proofs.ours.divider import (
    EXAMPLE,
    TurnState,
    closers_of,
    divider_invariant,
    has_sound_bundle,
)
from ordinal_mms.verification.proofs.ours.next_bag import has_room, is_backed, with_all_filler
from ordinal_mms.verification.proofs.paper import agents
from ordinal_mms.verification.proofs.paper.agents import group, is_balanced, top_goods
from ordinal_mms.verification.proofs.paper.cuts import is_good_cut, piece
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Implies,
    Int,
    Labels,
    Not,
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
    theorem,
    unfold,
    within,
)


def is_balanced_seed(alice: Alice, turn: TurnState, seed: Subset) -> list[Term]:
    """The set has one free good of each group, and no other good."""
    top = top_goods(turn.n, alice.ell)
    free = every(alice.m, lambda g: Implies(seed(g), And(top(g), Not(turn.gone(g)))))
    return [is_balanced(alice.m, turn.n, alice.ell, seed), free]


@theorem("divider/enough-bundles", example=EXAMPLE)
def divider_never_runs_out(alice: Alice, turn: TurnState, seed: Subset) -> Statement:
    """While a bundle is owed, any free balanced seed with all the free filler is acceptable."""
    m = alice.m
    n = turn.n
    ell = alice.ell
    bags = closers_of(turn)
    rest = [with_all_filler(n, ell, gone, seed) for gone in (turn.gone, bags.gone)]
    return Statement(
        given=[
            *has_room(alice, n),
            divider_invariant(alice, turn),
            turn.b < n,
            *is_balanced_seed(alice, turn, seed),
        ],
        then=[alice.worth(rest[0]) >= alice.T],
        because=lambda: [
            # By the invariant, all the bundles so far are thrifty.
            unfold(divider_invariant(alice, turn)),
            for_all(lambda a: unfold(has_sound_bundle(alice, turn, a))),
            # The seed has ℓ goods, and b bundles are done.
            agents.balanced_holds_ell(m, n, ell, seed),
            sums.count_of_interval(n, bags.done, 0, turn.b),
            parts.same_count(m, seed, both(top_goods(n, ell), seed)),
            # So the next bag can be filled.
            next_bag.next_bag_is_acceptable(alice, bags, seed),
            parts.same_set(m, alice.v, *rest),
        ],
    )


@theorem()
def group_keeps_goods(alice: Alice, turn: TurnState, i: Int) -> Statement:
    """After b balanced bundles, n − b goods of each group are free."""
    m = alice.m
    n = turn.n
    G = group(turn.n, i)
    bags = closers_of(turn)
    free = both(G, outside(turn.gone))
    return Statement(
        given=[*has_room(alice, n), divider_invariant(alice, turn), within(i, alice.ell)],
        then=[count(m, free) == n - turn.b],
        because=lambda: [
            # By the invariant, each bundle has one good of group i.
            unfold(divider_invariant(alice, turn)),
            for_all(lambda a: unfold(has_sound_bundle(alice, turn, a))),
            for_all(lambda a: instance(is_balanced(m, n, alice.ell, bundle(turn.bag, a)), i)),
            # The group has n goods,
            agents.group_is_top(n, alice.ell, i),
            sums.count_of_interval(m, G, i * n, (i + 1) * n),
            # and the b bundles hold b of them.
            parts.parts_of_one_size(m, G, turn.bag, n, bags.done, 1),
            sums.count_of_interval(n, bags.done, 0, turn.b),
            sums.count_of_two(m, G, both(G, bags.gone), free),
        ],
    )


@theorem(example={**EXAMPLE, "k": 0, "b": 2})
def no_top_good_is_left(alice: Alice, turn: TurnState) -> Statement:
    """n balanced bundles hold all the top goods."""
    m = alice.m
    n = turn.n
    ell = alice.ell
    bags = closers_of(turn)
    return Statement(
        given=[*has_room(alice, n), divider_invariant(alice, turn), turn.b == n],
        then=[every(m, lambda g: Implies(top_goods(n, ell)(g), turn.gone(g)))],
        because=lambda: [
            # By the invariant, each bundle is balanced, and so holds ℓ top goods.
            unfold(divider_invariant(alice, turn)),
            for_all(lambda a: unfold(has_sound_bundle(alice, turn, a))),
            for_all(lambda a: agents.balanced_holds_ell(m, n, ell, bundle(turn.bag, a))),
            # After n such bundles, 0 top goods are left.
            next_bag.top_goods_left(m, n, ell, turn.bag, bags.done),
            sums.count_of_interval(n, bags.done, 0, n),
            sets.count_of_nothing(m, both(top_goods(n, ell), outside(bags.gone))),
        ],
    )


@theorem("divider/enough-bundles", example={**EXAMPLE, "k": 0, "b": 2})
def divider_ends_well(alice: Alice, turn: TurnState, cut: Labels) -> Statement:
    """With n bundles in all, she has a good cut, wherever she puts the leftovers."""
    m = alice.m
    v = alice.v
    n = turn.n
    k = turn.k
    ell = alice.ell
    good = is_good_cut(m, v, n, ell, alice.T, n - k, turn.left, cut)
    j = choose(good)
    built = bundle(turn.bag, k + j)
    offered = piece(turn.left, cut, j)
    return Statement(
        given=[
            *has_room(alice, n),
            divider_invariant(alice, turn),
            turn.b == n,
            every(m, lambda g: Implies(turn.bag(g) >= k, cut(g) == turn.bag(g) - k)),
        ],
        then=[good],
        because=lambda: [
            # Suppose that bundle j of the cut is not good.
            unfold(divider_invariant(alice, turn)),
            unfold(is_backed(alice)),
            choice(good),
            # It holds a sound bundle that she built, and leftovers, none of which is a top good.
            unfold(has_sound_bundle(alice, turn, k + j)),
            no_top_good_is_left(alice, turn),
            # So it is still balanced, and is worth no less.
            agents.balance_is_of_top_goods(m, n, ell, built, offered),
            sets.subset_is_worth_less(m, v, built, offered),
        ],
    )
