"""Every move of the divider keeps the invariant of `invariant`, one part after another."""

from ordinal_mms.verification.proofs.library import parts, sums
from ordinal_mms.verification.proofs.library.sets import without
from ordinal_mms.verification.proofs.library.sums import interval
from ordinal_mms.verification.proofs.ours.steps import bundles, invariant, seeds
from ordinal_mms.verification.proofs.ours.steps.bundles import has_closers
from ordinal_mms.verification.proofs.ours.steps.invariant import (
    bag_is_short,
    before_taking,
    desk_invariant,
    fits_stage,
    tuples_are_short,
)
from ordinal_mms.verification.proofs.ours.steps.moves import (
    STEP_0,
    STEP_1,
    Cutter,
    Desk,
    Moves,
    h_minus,
    is_best_tuple,
    is_move,
    is_ready,
    is_turn,
    leaves,
    may_add,
    may_leave,
    next_stage,
    takes,
)
from ordinal_mms.verification.proofs.paper import agents, high_value
from ordinal_mms.verification.proofs.paper.high_value import h, high
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Implies,
    Int,
    Not,
    Statement,
    Subset,
    Term,
    choice,
    choose,
    count,
    every,
    instance,
    row,
    theorem,
    unfold,
)


@theorem()
def turn_starts(alice: Cutter, turn: Moves) -> Statement:
    """The invariant holds before the first move."""
    first = turn.desk(0)
    return Statement(
        given=[is_ready(alice), is_turn(alice, turn)],
        then=[desk_invariant(alice, first)],
        because=lambda: [
            # There are k bundles.
            unfold(is_turn(alice, turn)),
            unfold(is_ready(alice)),
            # No bag is open, and she is in Step 0.
            unfold(bag_is_short(alice, first)),
            unfold(fits_stage(alice, first)),
        ],
    )


@theorem()
def open_bag_stays_short(alice: Cutter, desk: Desk, same: Subset) -> Statement:
    """A set with the same goods as a balanced, unacceptable bag is one too."""

    def is_short(B: Subset) -> list[Term]:
        return [agents.is_balanced(alice.m, alice.n, alice.ell, B), alice.worth(B) < alice.T]

    return Statement(
        given=[alice.n >= 0, *is_short(same), every(alice.m, lambda g: desk.held(g) == same(g))],
        then=is_short(desk.held),
        because=lambda: [
            parts.same_set(alice.m, alice.v, same, desk.held),
            agents.balance_is_of_top_goods(alice.m, alice.n, alice.ell, same, desk.held),
        ],
    )


@theorem()
def fewer_tuples_are_short(alice: Cutter, free: Subset, fewer: Subset) -> Statement:
    """If every ℓ-tuple is unacceptable, that stays so when goods go."""
    goal = tuples_are_short(alice, fewer)
    return Statement(
        given=[tuples_are_short(alice, free), every(alice.m, lambda g: Implies(fewer(g), free(g)))],
        then=[goal],
        because=lambda: [choice(goal), instance(tuples_are_short(alice, free), choose(goal))],
    )


@theorem()
def taking_frees_nothing(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """After she has put goods into her bag, just the other free goods are still free."""
    old = turn.desk(t)
    new = turn.desk(t + 1)
    return Statement(
        given=before_taking(alice, turn, t),
        then=[
            new.stage == old.stage,
            every(alice.m, lambda g: new.free(g) == And(old.free(g), Not(turn.goods(t, g)))),
        ],
        because=lambda: [unfold(takes(alice, turn, t))],
    )


@theorem()
def taking_keeps_bag_short(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """A bag that stays open after she has put goods into it is short."""
    old = turn.desk(t)
    new = turn.desk(t + 1)
    return Statement(
        given=before_taking(alice, turn, t),
        then=[bag_is_short(alice, new)],
        because=lambda: [
            # The bag is free and balanced, and stays open only if it is unacceptable.
            unfold(takes(alice, turn, t)),
            unfold(bag_is_short(alice, new)),
            invariant.closed_bag_is_a_step(alice, turn, t),
            bundles.ready_has_room(alice),
            open_bag_stays_short(alice, new, turn.filled(t)),
            # That never happens in Step 0, which adds nothing and takes only what is enough.
            unfold(may_add(alice, old, row(turn.goods, t), turn.j(t))),
            invariant.opened_bag_is_thrifty(alice, turn, t),
        ],
    )


@theorem()
def step_1_spends_h_minus(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """Step 1 uses a good of H₋ for each bundle that it builds."""
    m = alice.m
    old = turn.desk(t)
    new = turn.desk(t + 1)
    j = turn.j(t)
    before = h_minus(alice, old)
    after = h_minus(alice, new)
    return Statement(
        given=[*before_taking(alice, turn, t), old.stage == STEP_1],
        then=[count(m, after) + new.b <= count(m, before) + old.b],
        because=lambda: [
            # H₋ does not grow.
            unfold(takes(alice, turn, t)),
            taking_frees_nothing(alice, turn, t),
            sums.count_at_most(m, after, before),
            # Opening a bag builds no bundle, since the ℓ-tuple is unacceptable.
            invariant.opened_bag_is_thrifty(alice, turn, t),
            # Any other move takes the good j out of H₋.
            unfold(may_add(alice, old, row(turn.goods, t), j)),
            sums.count_at_most(m, after, without(before, j)),
            parts.count_without(m, before, j),
        ],
    )


@theorem()
def taking_fits_stage(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """What she knows of the high-value goods stays true when she puts goods into her bag."""
    return Statement(
        given=before_taking(alice, turn, t),
        then=[fits_stage(alice, turn.desk(t + 1))],
        because=lambda: [
            # Write out what she knows before and after.
            unfold(fits_stage(alice, turn.desk(t))),
            unfold(fits_stage(alice, turn.desk(t + 1))),
            # The unspent sets and H₋ only shrink, and H₋ as fast as she builds bundles.
            unfold(takes(alice, turn, t)),
            taking_frees_nothing(alice, turn, t),
            step_1_spends_h_minus(alice, turn, t),
        ],
    )


@theorem()
def step_0_leaves_short_tuples(alice: Cutter, desk: Desk, goods: Subset) -> Statement:
    """If the best ℓ-tuple is unacceptable, so is every other."""
    goal = tuples_are_short(alice, desk.free)
    return Statement(
        given=[is_ready(alice), is_best_tuple(alice, desk, goods), alice.worth(goods) < alice.T],
        then=[goal],
        because=lambda: [
            bundles.ready_has_room(alice),
            choice(goal),
            seeds.best_tuple_is_best(
                alice.m, alice.v, alice.n, alice.ell, desk.free, goods, choose(goal)
            ),
        ],
    )


@theorem()
def case_3_starts(alice: Cutter, desk: Desk, H_minus: Subset) -> Statement:
    """In Case 3 all of G₁ … G_ℓ are high-value, and fewer others are than she owes bundles."""
    m = alice.m
    top_size = alice.ell * alice.n
    others = interval(top_size, h(alice))
    return Statement(
        given=[
            is_ready(alice),
            desk.stage == STEP_0,
            next_stage(alice, desk) == STEP_1,
            every(m, lambda g: Implies(H_minus(g), And(high(alice)(g), Not(alice.top(g))))),
        ],
        then=[
            every(m, lambda g: Implies(alice.top(g), high(alice)(g))),
            count(m, H_minus) < alice.n - desk.b,
        ],
        because=lambda: [
            # The high-value goods are the first h, and h > ℓn.
            unfold(is_ready(alice)),
            high_value.high_goods_come_first(alice),
            # So h − ℓn of them lie outside the groups.
            sums.products_keep_order(0, alice.n, alice.ell),
            sums.count_at_most(m, H_minus, others),
            sums.count_of_interval(m, others, top_size, h(alice)),
            # That is at most n/2, and she owes more than n/2 bundles.
            high_value.high_value_count(alice, alice.n),
        ],
    )


def _before_leaving(alice: Cutter, turn: Moves, t: Int) -> list[Term]:
    """The invariant holds before move t, which goes on to the next case or step."""
    return [is_ready(alice), desk_invariant(alice, turn.desk(t)), leaves(alice, turn, t)]


@theorem()
def leaving_fits_stage(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """She enters each case and step with what it needs to know of the high-value goods."""
    old = turn.desk(t)
    new = turn.desk(t + 1)
    return Statement(
        given=_before_leaving(alice, turn, t),
        then=[fits_stage(alice, new)],
        because=lambda: [
            # Write out what she knows before and after.
            unfold(fits_stage(alice, old)),
            unfold(fits_stage(alice, new)),
            # No good moves, and Step 1 ends only when H₋ is empty.
            unfold(leaves(alice, turn, t)),
            unfold(may_leave(alice, old, row(turn.goods, t))),
            # The conditions of Case 3 give what Step 1 needs.
            case_3_starts(alice, old, h_minus(alice, new)),
        ],
    )


@theorem()
def leaving_keeps_bags(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """Going on to the next case or step keeps the open bag short, and every ℓ-tuple is short."""
    old = turn.desk(t)
    new = turn.desk(t + 1)
    goods = row(turn.goods, t)
    return Statement(
        given=_before_leaving(alice, turn, t),
        then=[
            new.b == old.b,
            bag_is_short(alice, new),
            tuples_are_short(alice, new.free),
        ],
        because=lambda: [
            # The open bag is the same.
            unfold(leaves(alice, turn, t)),
            bundles.ready_has_room(alice),
            unfold(bag_is_short(alice, old)),
            unfold(bag_is_short(alice, new)),
            open_bag_stays_short(alice, new, old.held),
            # Step 0 ends only when the best tuple is short.
            unfold(may_leave(alice, old, goods)),
            step_0_leaves_short_tuples(alice, old, goods),
            fewer_tuples_are_short(alice, old.free, new.free),
        ],
    )


@theorem()
def move_keeps_invariant(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """Every move that the divider may make keeps the invariant."""
    old = turn.desk(t)
    new = turn.desk(t + 1)
    return Statement(
        given=[is_ready(alice), desk_invariant(alice, old), is_move(alice, turn, t)],
        then=[desk_invariant(alice, new)],
        because=lambda: [
            # She puts goods into her bag,
            unfold(takes(alice, turn, t)),
            taking_keeps_bag_short(alice, turn, t),
            taking_fits_stage(alice, turn, t),
            # which leaves fewer tuples,
            taking_frees_nothing(alice, turn, t),
            fewer_tuples_are_short(alice, old.free, new.free),
            # or she goes on to the next case or step.
            leaving_keeps_bags(alice, turn, t),
            leaving_fits_stage(alice, turn, t),
        ],
    )


@theorem()
def turn_keeps_invariant(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """The invariant holds at every point of every turn."""
    return Statement(
        given=[is_ready(alice), is_turn(alice, turn), t >= 0, t <= turn.moves],
        then=[desk_invariant(alice, turn.desk(t))],
        because=lambda earlier: [
            # It holds at the start,
            turn_starts(alice, turn),
            # and if it held before the last move, that move has kept it.
            earlier(t=t - 1),
            unfold(is_turn(alice, turn)),
            move_keeps_invariant(alice, turn, t - 1),
        ],
        induction=t,
    )


@theorem()
def turn_keeps_closers(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """At every point of every turn, the bundles meet the invariant of `ours.divider`."""
    old = turn.desk(t - 1)
    new = turn.desk(t)
    step = invariant.closing_step(alice, turn, t - 1)
    return Statement(
        given=[is_ready(alice), is_turn(alice, turn), t >= 0, t <= turn.moves],
        then=[has_closers(alice, new.b, new.bag)],
        because=lambda earlier: [
            # At the start the only bundles are those that were taken.
            unfold(is_turn(alice, turn)),
            bundles.taken_bundles_have_closers(alice, new.bag),
            # A move that closes no bag leaves the bundles as they are.
            earlier(t=t - 1),
            unfold(takes(alice, turn, t - 1)),
            unfold(leaves(alice, turn, t - 1)),
            bundles.closers_stay(alice, old.b, old.bag, new.bag),
            # One that closes a bag is a divider step.
            turn_keeps_invariant(alice, turn, t - 1),
            invariant.closed_bag_is_a_step(alice, turn, t - 1),
            bundles.step_adds_a_closer(alice, old.b, old.bag, *step, new.bag),
        ],
        induction=t,
    )
