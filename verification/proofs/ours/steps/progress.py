"""While a bundle is owed the divider has a move, and she has only so many."""

from collections.abc import Callable

from ordinal_mms.verification.proofs.library import parts, sets, sums
from ordinal_mms.verification.proofs.library.sets import outside, without
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.ours import divider_supply
from ordinal_mms.verification.proofs.ours.next_bag import with_all_filler
from ordinal_mms.verification.proofs.ours.steps import bundles, invariant, keeping, seeds
from ordinal_mms.verification.proofs.ours.steps.bundles import has_closers, with_closers
from ordinal_mms.verification.proofs.ours.steps.invariant import (
    bag_is_short,
    before_taking,
    desk_invariant,
    fits_stage,
)
from ordinal_mms.verification.proofs.ours.steps.moves import (
    STEP_0,
    STEP_2,
    Cutter,
    Desk,
    Moves,
    can_move,
    free_remainder,
    h_minus,
    is_ready,
    is_turn,
    leaves,
    may_add,
    may_leave,
    may_open,
    takes,
)
from ordinal_mms.verification.proofs.paper import agents
from ordinal_mms.verification.proofs.paper.agents import group
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Fact,
    If,
    Implies,
    Int,
    Not,
    Statement,
    Subset,
    Term,
    choice,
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


def _is_reached(alice: Cutter, desk: Desk) -> list[Term]:
    """All that holds at every point of a turn."""
    return [is_ready(alice), desk_invariant(alice, desk), has_closers(alice, desk.b, desk.bag)]


def _free_filler(alice: Cutter, desk: Desk) -> Subset:
    """The free goods outside G₁ … G_ℓ."""
    return both(outside(alice.top), desk.free)


@theorem()
def filler_lasts(alice: Cutter, desk: Desk) -> Statement:
    """While a bag is open, some filler is free."""
    m = alice.m
    state = with_closers(alice, desk.b, desk.bag)
    seed = both(alice.top, desk.held)
    everything = with_all_filler(alice.n, alice.ell, state.gone, seed)
    return Statement(
        given=[*_is_reached(alice, desk), desk.is_open(m)],
        then=[some(m, _free_filler(alice, desk))],
        because=lambda: [
            # The bag is unacceptable, and its top goods are a balanced seed.
            unfold(bag_is_short(alice, desk)),
            agents.balance_is_of_top_goods(m, alice.n, alice.ell, desk.held, seed),
            # With all the filler that is in no bundle, that seed is acceptable.
            bundles.ready_has_room(alice),
            bundles.closers_meet_invariant(alice, desk.b, desk.bag),
            divider_supply.divider_never_runs_out(alice, state, seed),
            # So some of that filler is not in the bag.
            parts.same_set(m, alice.v, desk.held, everything),
        ],
    )


@theorem()
def groups_last(alice: Cutter, desk: Desk, i: Int) -> Statement:
    """While a bundle is owed and no bag is open, each group has a free good."""
    m = alice.m
    state = with_closers(alice, desk.b, desk.bag)
    goods = group(alice.n, i)
    return Statement(
        given=[
            *_is_reached(alice, desk),
            desk.b < alice.n,
            Not(desk.is_open(m)),
            within(i, alice.ell),
        ],
        then=[count(m, both(goods, desk.free)) > 0],
        because=lambda: [
            # n − b goods of the group are in no bundle,
            bundles.ready_has_room(alice),
            bundles.closers_meet_invariant(alice, desk.b, desk.bag),
            divider_supply.group_keeps_goods(alice, state, i),
            # and those are free.
            parts.same_count(m, both(goods, outside(state.gone)), both(goods, desk.free)),
        ],
    )


@theorem()
def tuple_is_a_move(alice: Cutter, desk: Desk, best: Subset, worst: Subset) -> Statement:
    """With no bag open, she can open one with the best or the worst ℓ-tuple, or go on."""
    tuples = alice.m, alice.n, alice.ell, desk.free
    return Statement(
        given=[
            desk.b < alice.n,
            Not(desk.is_open(alice.m)),
            seeds.is_first_tuple(*tuples, seeds.best_first, best),
            seeds.is_first_tuple(*tuples, seeds.worst_first, worst),
        ],
        then=[can_move(alice, desk)],
        because=lambda: [
            # Step 1 takes the worst tuple, unless it is over.
            unfold(may_open(alice, desk, worst)),
            instance(can_move(alice, desk), worst),
            # Step 0 takes the best one, unless it is over, and so may the others.
            unfold(may_open(alice, desk, best)),
            unfold(may_leave(alice, desk, best)),
            instance(can_move(alice, desk), best),
        ],
    )


@theorem()
def adding_is_a_move(alice: Cutter, desk: Desk, goods: Subset, j: Int) -> Statement:
    """If she may add some goods, she has a move."""
    return Statement(
        given=[may_add(alice, desk, goods, j), within(j, alice.m)],
        then=[can_move(alice, desk)],
        because=lambda: [instance(can_move(alice, desk), goods)],
    )


@theorem()
def open_bag_has_a_move(alice: Cutter, desk: Desk) -> Statement:
    """With a bag open, she can add to it or go on."""
    m = alice.m

    def added(options: Subset, goods_of: Callable[[Term], Subset]) -> list[Fact]:
        j = sets.member(m, options)
        return [
            choice(some(m, options)),
            unfold(may_add(alice, desk, goods_of(j), j)),
            adding_is_a_move(alice, desk, goods_of(j), j),
        ]

    return Statement(
        given=[*_is_reached(alice, desk), desk.is_open(m)],
        then=[can_move(alice, desk)],
        because=lambda: [
            # She is past Step 0.
            unfold(bag_is_short(alice, desk)),
            unfold(fits_stage(alice, desk)),
            # Step 1 adds a good of H₋, and Step 2 an unspent set,
            *added(h_minus(alice, desk), sets.just),
            *added(desk.unspent, lambda j: free_remainder(alice, desk, j)),
            # and each is over if it has none.
            unfold(may_leave(alice, desk, sets.nothing)),
            instance(can_move(alice, desk), sets.nothing),
            # Plain filling never lacks a filler.
            filler_lasts(alice, desk),
            *added(_free_filler(alice, desk), sets.just),
        ],
    )


@theorem()
def owed_bundle_has_a_move(alice: Cutter, desk: Desk) -> Statement:
    """While a bundle is owed, the divider has a move."""
    tuples = alice.m, alice.n, alice.ell, desk.free
    best = seeds.first_tuple(*tuples, seeds.best_first)
    worst = seeds.first_tuple(*tuples, seeds.worst_first)
    return Statement(
        given=[*_is_reached(alice, desk), desk.b < alice.n],
        then=[can_move(alice, desk)],
        because=lambda: [
            # Either a bag is open,
            open_bag_has_a_move(alice, desk),
            # or each group has a free good, and so there is a best and a worst tuple.
            bundles.closers_meet_invariant(alice, desk.b, desk.bag),
            for_all(lambda i: groups_last(alice, desk, i)),
            unfold(seeds.groups_have_goods(*tuples)),
            seeds.first_tuple_is_first(*tuples, seeds.best_first),
            seeds.first_tuple_is_first(*tuples, seeds.worst_first),
            tuple_is_a_move(alice, desk, best, worst),
        ],
    )


def moves_left(m: Int, desk: Desk) -> Term:
    """A bound on her further moves: one for each free good, each unspent set and each step.

    Before Step 2 has named its sets, it allows for m of them.
    """
    from_step_2 = If(desk.stage == STEP_2, count(m, desk.unspent) + 1, 0)
    before_step_2 = If(desk.stage == STEP_0, m + 3, m + 2)
    return count(m, desk.free) + If(desk.stage < STEP_2, before_step_2, from_step_2)


@theorem()
def losing_a_member(m: Int, before: Subset, after: Subset, j: Int) -> Statement:
    """A subset is no larger, and is smaller if it lacks the member j."""
    lost = And(within(j, m), before(j), Not(after(j)))
    return Statement(
        given=[every(m, lambda g: Implies(after(g), before(g)))],
        then=[count(m, after) + If(lost, 1, 0) <= count(m, before)],
        because=lambda: [
            sums.count_at_most(m, after, before),
            sums.count_at_most(m, after, without(before, j)),
            parts.count_without(m, before, j),
        ],
    )


@theorem()
def tuple_has_a_good(m: Int, n: Int, ell: Int, free: Subset, seed: Subset) -> Statement:
    """An ℓ-tuple is not empty."""
    first = both(group(n, 0), seed)
    g = sets.member(m, first)
    return Statement(
        given=[ell >= 1, seeds.is_tuple(m, n, ell, free, seed)],
        then=[within(g, m), seed(g), free(g)],
        because=lambda: [
            instance(agents.is_balanced(m, n, ell, seed), 0),
            sets.counted_set_has_member(m, first),
        ],
    )


@theorem()
def taking_spends_a_move(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """Putting goods into her bag uses up a free good or an unspent set."""
    m = alice.m
    old = turn.desk(t)
    new = turn.desk(t + 1)
    goods = row(turn.goods, t)
    return Statement(
        given=before_taking(alice, turn, t),
        then=[moves_left(m, new) < moves_left(m, old)],
        because=lambda: [
            # No good becomes free, and no set becomes unspent.
            unfold(takes(alice, turn, t)),
            keeping.taking_frees_nothing(alice, turn, t),
            # Opening a bag uses up a good of G₁.
            bundles.ready_has_room(alice),
            invariant.opening_takes_a_tuple(alice, old, goods),
            tuple_has_a_good(m, alice.n, alice.ell, old.free, goods),
            losing_a_member(m, old.free, new.free, sets.member(m, both(group(alice.n, 0), goods))),
            # Adding to it uses up the good j, or the set of j.
            unfold(may_add(alice, old, goods, turn.j(t))),
            losing_a_member(m, old.free, new.free, turn.j(t)),
            losing_a_member(m, old.unspent, new.unspent, turn.j(t)),
        ],
    )


@theorem()
def leaving_spends_a_move(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """Going on to the next case or step uses up a step."""
    m = alice.m
    old = turn.desk(t)
    new = turn.desk(t + 1)
    return Statement(
        given=[m >= 0, leaves(alice, turn, t)],
        then=[moves_left(m, new) < moves_left(m, old)],
        because=lambda: [
            # The stage is a later one, and the same goods are free.
            unfold(leaves(alice, turn, t)),
            unfold(may_leave(alice, old, row(turn.goods, t))),
            parts.same_count(m, old.free, new.free),
            # There are from 0 to m unspent sets.
            sets.count_outside(m, old.unspent),
            sets.count_outside(m, new.unspent),
        ],
    )


@theorem()
def moves_are_counted(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """The moves that she has made and those that she has left are at most 2m + 3."""
    m = alice.m
    return Statement(
        given=[is_ready(alice), is_turn(alice, turn), t >= 0, t <= turn.moves],
        then=[t + moves_left(m, turn.desk(t)) <= 2 * m + 3],
        because=lambda earlier: [
            # At the start at most m goods are free.
            unfold(is_turn(alice, turn)),
            unfold(is_ready(alice)),
            sets.count_outside(m, turn.desk(t).free),
            # Each move leaves her at least one less.
            earlier(t=t - 1),
            keeping.turn_keeps_invariant(alice, turn, t - 1),
            taking_spends_a_move(alice, turn, t - 1),
            leaving_spends_a_move(alice, turn, t - 1),
        ],
        induction=t,
    )
