"""What is true of every turn of the divider, through Step 0, Cases 1 and 2, and Steps 1 to 3."""

from ordinal_mms.verification.proofs.library import sets
from ordinal_mms.verification.proofs.ours import divider_supply
from ordinal_mms.verification.proofs.ours.steps import (
    bundles,
    invariant,
    keeping,
    progress,
    records,
)
from ordinal_mms.verification.proofs.ours.steps.invariant import (
    fits_stage,
    is_step_at,
    tuples_are_short,
)
from ordinal_mms.verification.proofs.ours.steps.moves import (
    STEP_0,
    STEP_2,
    STEP_3,
    Cutter,
    Moves,
    can_move,
    is_dealt,
    is_ready,
    is_turn,
    leaves,
    may_leave,
    takes,
)
from ordinal_mms.verification.proofs.ours.steps.seeds import is_tuple
from ordinal_mms.verification.proofs.paper.cuts import is_good_cut
from ordinal_mms.verification.proofs.paper.high_value import high
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Statement,
    Subset,
    bundle,
    every,
    instance,
    row,
    theorem,
    unfold,
    within,
)


@theorem(
    "divider/enough-bundles", example=[{**records.IN_STEP_2, "t": 5}, {**records.IN_STEP_3, "t": 7}]
)
def steps_are_divider_steps(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """Every bundle that the divider builds, in Steps 0 to 3 or Case 1 or 2, is a divider step."""
    return Statement(
        given=[
            is_ready(alice),
            is_turn(alice, turn),
            within(t, turn.moves),
            turn.b(t + 1) != turn.b(t),
        ],
        then=[is_step_at(alice, turn, t)],
        because=lambda: [
            # Only a move that closes a bag changes the number of bundles.
            unfold(is_turn(alice, turn)),
            unfold(leaves(alice, turn, t)),
            unfold(takes(alice, turn, t)),
            # The invariant holds before it, so it is a step.
            keeping.turn_keeps_invariant(alice, turn, t),
            invariant.closed_bag_is_a_step(alice, turn, t),
        ],
    )


@theorem("divider/enough-bundles", example=records.IN_STEP_1)
def turn_never_sticks(alice: Cutter, turn: Moves) -> Statement:
    """Until she has n bundles in all the divider has a move, and she makes at most 2m + 3."""
    now = turn.now
    return Statement(
        given=[is_ready(alice), is_turn(alice, turn)],
        then=[Or(now.b == alice.n, can_move(alice, now)), turn.moves <= 2 * alice.m + 3],
        because=lambda: [
            # The invariant holds now, so a bundle that is owed gives her a move.
            unfold(is_turn(alice, turn)),
            keeping.turn_keeps_invariant(alice, turn, turn.moves),
            keeping.turn_keeps_closers(alice, turn, turn.moves),
            bundles.closers_meet_invariant(alice, now.b, now.bag),
            progress.owed_bundle_has_a_move(alice, now),
            # The bound on the moves that she has left is not negative.
            progress.moves_are_counted(alice, turn, turn.moves),
            sets.count_outside(alice.m, now.free),
            sets.count_outside(alice.m, now.unspent),
        ],
    )


@theorem(
    "divider/enough-bundles", "divider/balanced", example={**records.IN_STEP_0, "cut": [0, 1, 0]}
)
def turn_ends_well(alice: Cutter, turn: Moves, cut: Labels) -> Statement:
    """Every finished turn cuts the remaining goods into n − k balanced, acceptable bundles."""
    now = turn.now
    hers = alice.m, alice.v, alice.n, alice.ell, alice.T
    return Statement(
        given=[is_ready(alice), is_turn(alice, turn), is_dealt(alice, now, cut)],
        then=[is_good_cut(*hers, alice.n - alice.k, bundle(alice.q, alice.k), cut)],
        because=lambda: [
            # The invariant holds at the end,
            unfold(is_turn(alice, turn)),
            keeping.turn_keeps_closers(alice, turn, turn.moves),
            bundles.closers_meet_invariant(alice, now.b, now.bag),
            # and with n bundles it gives a good cut.
            bundles.ready_has_room(alice),
            divider_supply.divider_ends_well(
                alice, bundles.with_closers(alice, now.b, now.bag), cut
            ),
        ],
    )


@theorem("step-0/tuples-unacceptable", example={**records.IN_STEP_1, "seed": {0}})
def tuples_stay_unacceptable(alice: Cutter, turn: Moves, seed: Subset) -> Statement:
    """After Step 0, every ℓ-tuple of free goods is worth less than T."""
    now = turn.now
    return Statement(
        given=[
            is_ready(alice),
            is_turn(alice, turn),
            now.stage != STEP_0,
            is_tuple(alice.m, alice.n, alice.ell, now.free, seed),
        ],
        then=[alice.worth(seed) < alice.T],
        because=lambda: [
            unfold(is_turn(alice, turn)),
            keeping.turn_keeps_invariant(alice, turn, turn.moves),
            instance(tuples_are_short(alice, now.free), seed),
        ],
    )


@theorem("step-3/low-filler", example={**records.IN_STEP_3, "t": 5})
def step_3_continues_the_bag(alice: Cutter, turn: Moves, t: Int) -> Statement:
    """Step 3 starts with the bag that Step 2 left unfinished."""
    old = turn.desk(t)
    new = turn.desk(t + 1)
    return Statement(
        given=[
            is_turn(alice, turn),
            within(t, turn.moves),
            old.stage != STEP_3,
            new.stage == STEP_3,
        ],
        then=[
            old.stage == STEP_2,
            old.is_open(alice.m),
            every(alice.m, lambda g: new.held(g) == old.held(g)),
        ],
        because=lambda: [
            # The move takes nothing, since it changes the stage.
            unfold(is_turn(alice, turn)),
            unfold(takes(alice, turn, t)),
            # Only the end of Step 2 leads to Step 3.
            unfold(leaves(alice, turn, t)),
            unfold(may_leave(alice, old, row(turn.goods, t))),
        ],
    )


@theorem("step-3/low-filler", example=records.IN_STEP_3)
def step_3_has_low_filler(alice: Cutter, turn: Moves) -> Statement:
    """Throughout Step 3, each high-value good is in a bundle, in the open bag, or in H₊."""
    now = turn.now
    is_low = every(
        alice.m, lambda g: Implies(And(now.free(g), Not(alice.top(g))), Not(high(alice)(g)))
    )
    return Statement(
        given=[is_ready(alice), is_turn(alice, turn), now.stage == STEP_3],
        then=[is_low],
        because=lambda: [
            unfold(is_turn(alice, turn)),
            keeping.turn_keeps_invariant(alice, turn, turn.moves),
            unfold(fits_stage(alice, now)),
        ],
    )
