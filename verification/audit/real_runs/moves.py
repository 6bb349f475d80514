"""The code's turns, in every case and step, are turns in the sense of `proofs.ours.steps`."""

from collections.abc import Iterator, Sequence
from random import Random

from ordinal_mms.reference.trace import CaseEntered, Step
from ordinal_mms.verification.audit.divider_turn import RecordedBag, RecordedTurn
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, followed, labels
from ordinal_mms.verification.audit.real_runs.instances import alice_values
from ordinal_mms.verification.audit.real_runs.turns import turn_where, with_the_rest
from ordinal_mms.verification.proofs.ours.steps import moves, turns
from ordinal_mms.verification.proofs.ours.steps.records import TurnRecord
from ordinal_mms.verification.proofs.values import Values

_THEOREMS = (
    turns.turn_ends_well,
    turns.steps_are_divider_steps,
    turns.step_3_continues_the_bag,
    turns.step_3_has_low_filler,
)
_FIRST_STAGE_OF_CASE = {1: moves.CASE_1, 2: moves.CASE_2, 3: moves.STEP_1}
# Each seed gives one turn for each of the six kinds of bundle.
_SEEDS_APART = 6


def checks(seeds: range) -> list[Check]:
    scope = "each is a turn for every case and step, move by move, n ≤ 5, ℓ ≤ 2"
    return [followed("moves", scope, states, _THEOREMS, seeds[::_SEEDS_APART])]


def states(random: Random) -> Iterator[State]:
    """For each case and step, a turn that builds a bundle in it."""
    for step in Step:

        def builds_in_step(turn: RecordedTurn, step: Step = step) -> bool:
            return bool(turn.built_in(step))

        turn = turn_where(builds_in_step, random, random.randint(1, 2))
        yield from _states_of(turn)


def _states_of(turn: RecordedTurn) -> Iterator[State]:
    """The whole turn, its last bundle, and the start of Step 3 if it has one."""
    case = turn.case
    taken = {"k": len(case.taken), "q": with_the_rest(turn.m, list(case.taken))}
    alice = {**alice_values(case.alice, case.ell), "n": case.n, **taken}
    values = replayed(alice, turn.entered, turn.bags).values()
    yield State(turns.turn_ends_well, {**values, "cut": labels(turn.m, enumerate(turn.cut))})
    yield State(turns.steps_are_divider_steps, {**values, "t": values["moves"] - 1})
    if moves.STEP_3 in values["stage"]:
        start = values["stage"].index(moves.STEP_3)
        yield State(turns.step_3_continues_the_bag, {**values, "t": start - 1})
        yield State(turns.step_3_has_low_filler, {**values, "moves": start})


def replayed(alice: Values, entered: CaseEntered | None, bags: Sequence[RecordedBag]) -> TurnRecord:
    """The moves that built these bags. The trace does not mark where Steps 1 and 2 end."""
    record = TurnRecord(alice)
    for bag in bags:
        if entered is not None and bag.step is not Step.STEP_0 and record.stage == moves.STEP_0:
            record.enter(_FIRST_STAGE_OF_CASE[entered.case], best=_best_tuple(record))
        _replay_bag(record, bag, [j for each in bags for j in each.sets])
    return record


def _replay_bag(record: TurnRecord, bag: RecordedBag, all_sets: Sequence[int]) -> None:
    """A bag gets its ℓ-tuple, goods of H₋, remainder sets and other filler, in that order."""
    alice = record.alice
    top_size = alice["ell"] * alice["n"]

    def h_minus() -> list[int]:
        return [g for g in record.free() if g >= top_size and 2 * alice["v"][g] > alice["c"]]

    def end_step_1_if_due() -> None:
        if record.stage == moves.STEP_1 and not h_minus():
            record.enter(moves.STEP_2, sets=all_sets)

    end_step_1_if_due()
    record.take(g for g in bag.goods if g < top_size)
    fillers = list(bag.fillers)
    while fillers and record.stage == moves.STEP_1:
        good = fillers.pop(0)
        record.take([good], good)
        end_step_1_if_due()
    for j in bag.sets:
        record.take((g for g in record.free() if alice["p"][g] == alice["p"][j]), j)
    if fillers and record.stage == moves.STEP_2:
        record.enter(moves.STEP_3)
    for good in fillers:
        record.take([good], good)


def _best_tuple(record: TurnRecord) -> list[int]:
    """The best free good of each group."""
    n = record.alice["n"]
    return [min(g for g in record.free() if g >= i * n) for i in range(record.alice["ell"])]
