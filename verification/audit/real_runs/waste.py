"""A divider's turn meets the hypotheses of Sections 4.5 to 4.8 wherever the paper applies them."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from random import Random

from ordinal_mms.reference.trace import Step
from ordinal_mms.verification.audit.divider_turn import RecordedTurn, record_turn
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs import rounds
from ordinal_mms.verification.audit.real_runs.following import State, at, followed
from ordinal_mms.verification.audit.real_runs.turns import turn_values, turn_where, with_the_rest
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.proofs.ours import unused_tuples
from ordinal_mms.verification.proofs.paper import cases, groups, high_value, scaling, waste

_SCALED = (
    waste.affordable_total,
    scaling.equation_1,
    scaling.total_after_scaling,
    scaling.signs,
    waste.threshold_is_not_negative,
    high_value.high_goods_come_first,
    high_value.high_goods_lie_apart,
    high_value.high_value_count,
)
_MMS_BUNDLES = (waste.union_of_ell_bundles, scaling.first_bundles_are_worst)
_GROUPS = (groups.left_in_a_group, groups.taken_from_a_group)
_FILLED = (cases.waste_within_last_good, cases.waste_in_case_2)
_CASE_1 = (cases.waste_in_case_1, cases.average_in_case_1, cases.waste_of_low_filler)
_CASE_3 = (cases.high_values_left, cases.size_of_h_minus, cases.tuples_suffice)
_UNUSED = (unused_tuples.unused_tuples, unused_tuples.short_sets_are_affordable)
_THEOREMS = (
    waste.lemma_1,
    waste.lemma_1_leaves_enough,
    waste.lemma_2,
    waste.lemma_2_leaves_enough,
    waste.bundles_and_rest,
    waste.sign_of_waste,
    waste.good_at_most_c,
    waste.waste_of_step_0,
    waste.at_most_ell_goods,
    high_value.two_goods_of_a_bundle,
    groups.tuple_size,
    *_CASE_1,
    cases.average_in_case_2,
    *_CASE_3,
    *_SCALED,
    *_MMS_BUNDLES,
    *_GROUPS,
    *_FILLED,
    *_UNUSED,
)


def checks(seeds: range) -> list[Check]:
    scope = "in each, a divider's turn in each case and one within Algorithm 2, n ≤ 5, ℓ ≤ 2"
    return [followed("waste", scope, states, _THEOREMS, seeds[::2])]


def is_tight_in_case_1(turn: RecordedTurn) -> bool:
    """Lemmas 1 and 2 speak of the moment when less than T is left."""
    return len(turn.built_in(Step.CASE_1)) >= 2 and turn.leaves_too_little(turn.bundles)


def is_in_case_2(turn: RecordedTurn) -> bool:
    return bool(turn.built_in(Step.CASE_2) and turn.built_in(Step.STEP_0))


def reaches_step_3(turn: RecordedTurn) -> bool:
    return bool(turn.k_prime and turn.built_in(Step.STEP_1) and turn.built_in(Step.STEP_3))


def states(random: Random) -> Iterator[State]:
    """One turn in each case, and one that follows real rounds."""
    kinds = (is_tight_in_case_1, is_in_case_2, reaches_step_3)
    turns = [turn_where(kind, random, random.randint(1, 2)) for kind in kinds]
    for turn in (*turns, record_turn(rounds.later_turn(random), random_run(random))):
        yield from _before_the_turn(turn, random)
        yield from _after_step_0(turn)
        yield from _filled_bags(turn)
        yield from _lemmas(turn)


def _before_the_turn(turn: RecordedTurn, random: Random) -> Iterator[State]:
    """The theorems on a scaled valuation and its MMS bundles."""
    values = turn_values(turn)
    mms_bundles = turn.case.alice.mms_bundles
    yield from at(values, *_SCALED)
    yield from at(values, waste.good_at_most_c, g=0)
    chosen = set(random.sample(range(len(mms_bundles)), turn.case.ell))
    yield from at(values, *_MMS_BUNDLES, chosen=chosen)
    for g, j in combinations(max(mms_bundles, key=len)[:2], 2):
        yield from at(values, high_value.two_goods_of_a_bundle, g=g, j=j)


def _after_step_0(turn: RecordedTurn) -> Iterator[State]:
    """The theorems on the first k′ bundles, and on what they leave."""
    ell = turn.case.ell
    n = turn.case.n
    early = turn.bundles[: turn.k_prime]
    values = {**turn_values(turn), "q": with_the_rest(turn.m, early), "k_prime": turn.k_prime}
    yield from at(values, waste.waste_of_step_0)
    for i in range(ell):
        yield from at(values, *_GROUPS, k=turn.k_prime, i=i)
    for bag in turn.built_in(Step.STEP_0):
        yield from at(values, waste.at_most_ell_goods, goods=set(bag.goods))
    for bundle in turn.bundles:
        yield from at(values, groups.tuple_size, goods=set(bundle))
        yield from at(values, waste.sign_of_waste, value=turn.worth(bundle))
    if turn.entered is not None and turn.entered.case == 3:
        H_minus = set(range(ell * n, turn.entered.h)).difference(*early)
        yield from at(values, *_CASE_3, H_minus=H_minus)


def _filled_bags(turn: RecordedTurn) -> Iterator[State]:
    """Step 2 closes its bags with sets, and has a module of its own."""
    applied = {
        Step.CASE_1: _CASE_1,
        Step.CASE_2: (cases.average_in_case_2,),
        Step.STEP_1: (),
        Step.STEP_3: (cases.waste_of_low_filler,),
    }
    for step, theorems in applied.items():
        bags = turn.built_in(step)
        if bags:
            k = len(turn.case.taken) + turn.bags.index(bags[0])
            closer = [(-1, *bag.fillers)[-1] for bag in bags]
            filled = {
                "q": with_the_rest(turn.m, turn.bundles),
                "k": k,
                "t": len(bags),
                "closer": closer,
            }
            yield from at(turn_values(turn), *_FILLED, *theorems, **filled)


def _lemmas(turn: RecordedTurn) -> Iterator[State]:
    """After Step 0 and after each bundle, but not while Steps 1 and 2 have waste to make up for."""
    steps = [None, *(bag.step for bag in turn.bags[turn.k_prime - len(turn.case.taken) :]), None]
    for t, (step, next_step) in enumerate(pairwise(steps)):
        if step in (Step.STEP_1, Step.STEP_2) and next_step is not Step.STEP_3:
            continue
        bundles = turn.bundles[: turn.k_prime + t]
        if len(bundles) < turn.case.n:
            first = waste.lemma_1_leaves_enough
            second = waste.lemma_2_leaves_enough
        elif turn.leaves_too_little(bundles):
            first = waste.lemma_1
            second = waste.lemma_2
        else:
            continue
        values = {**turn_values(turn), "q": with_the_rest(turn.m, bundles)}
        yield from at(values, first, waste.bundles_and_rest, t=len(bundles))
        if step is not Step.CASE_2:  # There Lemma 2 does not apply, though the paper cites it.
            yield from at(values, second, k_prime=turn.k_prime, t=t)
        yield from _unused_tuples(turn, len(bundles))


def _unused_tuples(turn: RecordedTurn, t: int) -> Iterator[State]:
    """No real bag is left unfinished. The filler, once it is worth less than T, stands for one."""
    sets = [*turn.bundles[:t], *map(turn.top, turn.bundles[t:])]
    if turn.leaves_too_little(sets):
        wasted = [turn.worth(goods) - turn.case.alice.T for goods in sets]
        q = with_the_rest(turn.m, sets)
        u = len(sets) - t
        yield from at(turn_values(turn), *_UNUSED, q=q, t=t, u=u, wasted=wasted)
