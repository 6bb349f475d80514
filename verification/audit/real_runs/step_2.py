"""Steps 1 and 2 of a real turn leave the state that the theorems of Section 4.9 assume."""

from collections.abc import Iterator
from random import Random

from ordinal_mms.reference.run import ClaimViolation
from ordinal_mms.reference.trace import Step
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit.divider_turn import RecordedBag, RecordedTurn
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, at, followed, labels
from ordinal_mms.verification.audit.real_runs.turns import turn_values, turn_where
from ordinal_mms.verification.proofs.ours import gaps, thrifty
from ordinal_mms.verification.proofs.paper import remainders, step_2
from ordinal_mms.verification.proofs.values import Values, value_of

_SUPPLY = (remainders.equation_2, gaps.equation_2_in_gaps, remainders.earlier_bundles_take_little)
_OWNERS = (
    gaps.remainders_nearly_fill_gaps,
    remainders.bundles_of_high_goods,
    remainders.remainders_lose_little,
)
_OWNER = (gaps.remainder_within_gap, remainders.good_and_remainder, remainders.remainder_set_is_low)
_TUPLE = (remainders.tuple_needs_its_remainders, gaps.tuple_needs_its_gaps)
_SEED = (step_2.tuple_needs, gaps.seed_needs_its_gaps)
_CLOSED = (step_2.waste_within_last_set, gaps.waste_within_last_gap)
_PAIRED = (thrifty.gaps_of_tuples, thrifty.gaps_of_closing_sets, thrifty.waste_by_gaps)
_RAN_OUT = (
    step_2.equation_3,
    step_2.equation_4,
    step_2.supply_is_poured,
    gaps.equation_3_in_gaps,
    gaps.equation_4_in_gaps,
    thrifty.enough_thrifty_bundles,
)
_THEOREMS = (
    *_CLOSED,
    *_SUPPLY,
    *_OWNERS,
    *_OWNER,
    *_TUPLE,
    *_SEED,
    *_PAIRED,
    *_RAN_OUT,
    remainders.earlier_bundle_takes_little,
    thrifty.gaps_in_one_group,
    thrifty.paired_waste,
)


def checks(seeds: range) -> list[Check]:
    scope = "in each, three turns in Case 3, two of which run out of remainder sets, n ≤ 5, ℓ ≤ 2"
    return [followed("step-2", scope, states, _THEOREMS, seeds[::2])]


def runs_out_after_others(turn: RecordedTurn) -> bool:
    """Bundles were given away, Step 1 built one, and the sets ran out."""
    return bool(turn.case.taken and turn.built_in(Step.STEP_1) and turn.built_in(Step.STEP_3))


def carries_a_bag_over(turn: RecordedTurn) -> bool:
    """Step 1 left a bag unfinished, and the sets ran out."""
    return bool(turn.built_in(Step.STEP_3)) and any(_of_h_minus(turn, bag) for bag in _bags(turn))


def ends_in_step_2(turn: RecordedTurn) -> bool:
    return turn.bags[-1].step is Step.STEP_2


def states(random: Random) -> Iterator[State]:
    """One turn of each kind."""
    for kind in (runs_out_after_others, carries_a_bag_over, ends_in_step_2):
        turn = turn_where(kind, random, 2 if kind is carries_a_bag_over else random.randint(1, 2))
        values = {**turn_values(turn), **_after_step_1(turn), **_after_step_2(turn)}
        yield from _of_supply(turn, values)
        yield from _of_bags(turn, values)


def _of_supply(turn: RecordedTurn, values: Values) -> Iterator[State]:
    """The theorems on how much the remainder sets hold."""
    gone = {g for bundle in turn.case.taken for g in bundle}
    owners = {*values["P_plus"], *values["P_minus"], *turn.top(tuple(gone))}
    yield from at(values, *_SUPPLY)
    yield from at(values, *_OWNERS, goods=owners, gone=gone)
    for j in owners:
        yield from at(values, *_OWNER, j=j, gone=gone)
    for bundle in turn.case.taken:
        yield from at(values, remainders.earlier_bundle_takes_little, goods=set(bundle))


def _of_bags(turn: RecordedTurn, values: Values) -> Iterator[State]:
    """The theorems on what each bag of Step 2 needs and wastes."""
    s = values["s"]
    t = values["t"]
    for a, bag in enumerate(_bags(turn)):
        yield from at(values, *_TUPLE, goods=set(turn.top(bag.goods)))
        yield from at(values, *_SEED, *(_CLOSED if a < t else ()), a=a)
        _require_same_value(turn, bag, {**values, "a": a})
    yield from at(values, *_PAIRED, u=min(s, t))
    for i in range(turn.case.ell):
        yield from at(values, thrifty.gaps_in_one_group, u=min(s, t), i=i)
    if turn.built_in(Step.STEP_3):
        yield from at(values, *_RAN_OUT)
    if t >= s:
        yield from at(values, thrifty.paired_waste)


def _require_same_value(turn: RecordedTurn, bag: RecordedBag, values: Values) -> None:
    """The theorems work out a bag's value from the sets poured. That must be its real value."""
    by_step_3 = set(bag.fillers) - set(_of_h_minus(turn, bag))
    real = turn.worth(tuple(set(bag.goods) - by_step_3))
    same = Relation(value_of(step_2.bag_value, values), "==", real)
    if not same.holds():
        raise ClaimViolation("step-2/waste", same, bag.goods)


def _bags(turn: RecordedTurn) -> list[RecordedBag]:
    """Those that Step 2 closed, and any that it handed on to Step 3."""
    return [*turn.built_in(Step.STEP_2), *turn.built_in(Step.STEP_3)[:1]]


def _of_h_minus(turn: RecordedTurn, bag: RecordedBag) -> tuple[int, ...]:
    return tuple(g for g in bag.fillers if turn.entered is not None and g < turn.entered.h)


def _after_step_1(turn: RecordedTurn) -> Values:
    """What Step 1 leaves, in the variables of the theorems."""
    n = turn.case.n
    taken = turn.case.taken
    wasteful = turn.built_in(Step.STEP_1)
    P_plus = {g for bag in wasteful for g in turn.top(bag.goods)}
    closer = [(-1, *bag.fillers)[-1] for bag in wasteful]
    ends = [(i + 1) * n - 1 for i in range(turn.case.ell)]
    return {
        "taken": labels(turn.m, enumerate(taken)),
        "k": len(taken),
        "s": len(wasteful),
        "P_plus": P_plus,
        "P_minus": set(closer),
        "closer": closer,
        "wasteful": labels(turn.m, enumerate(bag.goods for bag in wasteful)),
        "cut": [min([end, *(g for g in P_plus if g // n == end // n)]) for end in ends],
    }


def _after_step_2(turn: RecordedTurn) -> Values:
    """What Step 2 leaves, in the variables of the theorems."""
    bags = _bags(turn)
    closed = turn.built_in(Step.STEP_2)
    return {
        "t": len(closed),
        "seed": labels(turn.m, enumerate(turn.top(bag.goods) for bag in bags)),
        "extra": [turn.worth(_of_h_minus(turn, bag)) for bag in bags],
        "poured": labels(turn.m, enumerate(bag.sets for bag in bags)),
        "last": [(-1, *bag.sets)[-1] for bag in closed],
    }
