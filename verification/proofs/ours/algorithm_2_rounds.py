"""Why every run of Algorithm 2 ends well: each turn gives Lone Divider the cut that it needs."""

from ordinal_mms.verification.proofs.library import parts, sets
from ordinal_mms.verification.proofs.library.envy_free import has_envy_free
from ordinal_mms.verification.proofs.library.sets import outside
from ordinal_mms.verification.proofs.ours import algorithm_2_lines
from ordinal_mms.verification.proofs.ours.algorithm_2_runs import (
    BEGUN_RUNS,
    HALF_RUN,
    ONE_SERVED,
    WHOLE_RUN,
    PlayedRounds,
    Preparation,
    Witnessed,
    are_played,
    are_prepared,
    cutter,
    divider_of,
    has_begun,
    is_played,
    is_scaled_and_ordered,
    ordered_instance,
)
from ordinal_mms.verification.proofs.ours.steps import turns
from ordinal_mms.verification.proofs.ours.steps.moves import can_move, is_dealt, is_ready
from ordinal_mms.verification.proofs.paper import (
    algorithm_1,
    divider_loop,
)
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.algorithm_1 import is_her_cut
from ordinal_mms.verification.proofs.paper.divider_loop import (
    NOTHING_GIVEN,
    Given,
    divider_loop_invariant,
    has_settled,
)
from ordinal_mms.verification.proofs.vocabulary import (
    Fact,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Statement,
    Subset,
    bundle,
    count,
    every,
    for_all,
    row,
    theorem,
    unfold,
    within,
)


@theorem(example={**HALF_RUN, **ONE_SERVED, "i": 1})
def waiter_is_ready(given: Witnessed, prepared: Preparation, state: Given, i: Int) -> Statement:
    """Between rounds, every agent who waits is ready to divide."""
    n = given.n
    task = ordered_instance(given, prepared)
    alice = cutter(given, prepared, state, i)
    return Statement(
        given=[
            is_scaled_and_ordered(given, prepared, i),
            divider_loop_invariant(task, state),
            within(i, n),
            Not(state.served(i)),
        ],
        then=[is_ready(alice), alice.k < n],
        because=lambda: [
            # She is normalised and ordered.
            unfold(is_ready(alice)),
            algorithm_2_lines.preparation_normalises(given, prepared, i),
            # She waits, so k < n agents are served.
            sets.count_outside(n, state.served),
            parts.count_without(n, outside(state.served), i),
            # Their bundles are balanced, and she refuses them.
            for_all(lambda g: algorithm_1.numbering_is_faithful(task, state, i, g)),
            for_all(lambda a: algorithm_1.numbered_bundle_is_refused(task, state, i, a)),
        ],
    )


@theorem(example={**HALF_RUN, "r": 0})
def turn_gives_her_cut(
    given: Witnessed, prepared: Preparation, run: PlayedRounds, r: Int
) -> Statement:
    """A finished turn gives the cut that Lone Divider asks of the divider."""
    task = ordered_instance(given, prepared)
    state = run.before(r)
    i = run.divider(r)
    alice = divider_of(given, prepared, run, r)
    cut = row(run.cut, r)
    hers = alice.m, alice.v, alice.n, alice.ell, alice.T
    return Statement(
        given=[
            are_prepared(given, prepared),
            divider_loop_invariant(task, state),
            has_begun(given, prepared, run, r),
            is_dealt(alice, run.turn(r).now, cut),
        ],
        then=[is_her_cut(task, state, i, cut)],
        because=lambda: [
            # She was ready, so she has cut what the k bundles left.
            waiter_is_ready(given, prepared, state, i),
            turns.turn_ends_well(alice, run.turn(r), cut),
            # That is the free goods.
            for_all(lambda g: algorithm_1.numbering_is_faithful(task, state, i, g)),
            algorithm_1.same_goods_keep_cut(
                *hers, alice.n - alice.k, bundle(alice.q, alice.k), state.free, cut
            ),
        ],
    )


@theorem()
def same_owners_keep_invariant(
    task: Division, state: Given, owns: Labels, has: Subset
) -> Statement:
    """The invariant of Lone Divider does not depend on how the state is written."""
    same = Given(owns, has)

    def stays(a: Int) -> Fact:
        return divider_loop.bundle_stays_settled(
            task, has, a, bundle(state.owner, a), bundle(owns, a)
        )

    return Statement(
        given=[
            divider_loop_invariant(task, state),
            every(task.m, lambda g: owns(g) == state.owner(g)),
            every(task.n, lambda i: has(i) == state.served(i)),
        ],
        then=[divider_loop_invariant(task, same), same.waiting(task.n) == state.waiting(task.n)],
        because=lambda: [
            # Write out the invariant for both.
            unfold(divider_loop_invariant(task, state)),
            unfold(divider_loop_invariant(task, same)),
            # Each bundle stays settled, and as many agents wait.
            for_all(lambda a: unfold(has_settled(task, state, a))),
            for_all(stays),
            parts.same_count(task.n, has, state.served),
        ],
    )


@theorem(example=[{**run, "r": 0} for run in (HALF_RUN, WHOLE_RUN)])
def played_round_keeps_invariant(
    given: Witnessed, prepared: Preparation, run: PlayedRounds, r: Int
) -> Statement:
    """A round of Algorithm 2 keeps the invariant of Lone Divider, and serves somebody."""
    n = given.n
    task = ordered_instance(given, prepared)
    old = run.before(r)
    new = run.before(r + 1)
    played = run.played(r)
    return Statement(
        given=[
            are_prepared(given, prepared),
            divider_loop_invariant(task, old),
            is_played(given, prepared, run, r),
        ],
        then=[divider_loop_invariant(task, new), new.waiting(n) < old.waiting(n)],
        because=lambda: [
            # The divider's cut is balanced,
            unfold(is_played(given, prepared, run, r)),
            turn_gives_her_cut(given, prepared, run, r),
            unfold(is_her_cut(task, old, run.divider(r), played.cut)),
            # so this is a round of Lone Divider.
            divider_loop.every_round_keeps_invariant(task, old, played),
            same_owners_keep_invariant(task, played.after(n, old), new.owner, new.served),
        ],
    )


@theorem(example=[{**run, "r": 1} for run in (HALF_RUN, WHOLE_RUN)])
def rounds_keep_invariant(
    given: Witnessed, prepared: Preparation, run: PlayedRounds, r: Int
) -> Statement:
    """Before round r the invariant of Lone Divider holds, and at least r agents are served."""
    task = ordered_instance(given, prepared)
    state = run.before(r)
    return Statement(
        given=[
            given.n >= 1,
            are_prepared(given, prepared),
            are_played(given, prepared, run),
            r >= 0,
            r <= run.rounds,
        ],
        then=[divider_loop_invariant(task, state), count(given.n, state.served) >= r],
        because=lambda earlier: [
            # It holds at the start,
            unfold(are_played(given, prepared, run)),
            divider_loop.divider_loop_starts(task),
            same_owners_keep_invariant(task, NOTHING_GIVEN, state.owner, state.served),
            sets.count_outside(given.n, state.served),
            # and if it held before the last round, that round has kept it.
            earlier(r=r - 1),
            played_round_keeps_invariant(given, prepared, run, r - 1),
        ],
        induction=r,
    )


@theorem("algorithm-2", example=BEGUN_RUNS)
def algorithm_2_never_sticks(
    given: Witnessed, prepared: Preparation, run: PlayedRounds
) -> Statement:
    """Whoever divides next has a move until her cut is made, and then some bundles can be given.

    There are at most n rounds, each of at most 2M + 3 moves. So every run comes to its end.
    """
    r = run.rounds
    task = ordered_instance(given, prepared)
    state = run.before(r)
    i = run.divider(r)
    alice = divider_of(given, prepared, run, r)
    turn = run.turn(r)
    cut = row(run.cut, r)
    return Statement(
        given=[
            are_prepared(given, prepared),
            are_played(given, prepared, run),
            has_begun(given, prepared, run, r),
        ],
        then=[
            r < given.n,
            turn.moves <= 2 * prepared.M + 3,
            Or(turn.now.b == given.n, can_move(alice, turn.now)),
            Implies(
                is_dealt(alice, turn.now, cut), has_envy_free(*divider_loop.graph(task, state, cut))
            ),
        ],
        because=lambda: [
            # The invariant holds after the rounds so far, so she was ready to divide.
            unfold(are_played(given, prepared, run)),
            rounds_keep_invariant(given, prepared, run, r),
            waiter_is_ready(given, prepared, state, i),
            # Her turn does not stick.
            turns.turn_never_sticks(alice, turn),
            # It ends in a cut whose bundles she all accepts, which is enough for a matching.
            turn_gives_her_cut(given, prepared, run, r),
            algorithm_1.any_good_cut_is_matched(task, state, i, cut),
        ],
    )
