"""Every bundle that the divider builds is one of the steps that keep her proved invariant."""

from collections.abc import Iterator
from random import Random

from ordinal_mms.reference import ordering, scaling
from ordinal_mms.reference.scaling import Normalised
from ordinal_mms.reference.trace import Step
from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.audit.divider_turn import RecordedBag, record_turn
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, followed, labels
from ordinal_mms.verification.audit.real_runs.instances import alice_values, ranking_of
from ordinal_mms.verification.audit.real_runs.turns import with_the_rest
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.cases.targeted import divider_case, planted_valuation
from ordinal_mms.verification.proofs.ours import algorithm_2, divider, divider_supply
from ordinal_mms.verification.proofs.values import Values

_TURN = (
    divider.divider_starts,
    divider_supply.divider_never_runs_out,
    divider.divider_step_keeps_invariant,
    divider_supply.divider_ends_well,
)


def checks(seeds: range) -> list[Check]:
    lines = [algorithm_2.scaling_and_ordering_prepare]
    more = range(2 * seeds.start, 2 * seeds.stop)
    return [
        followed("divider", "one divider's turn, n ≤ 4, ℓ ≤ 2", states, _TURN, more),
        followed("preparation", "trimming and ordering, n ≤ 4, ℓ ≤ 2", prepared, lines, seeds),
    ]


def prepared(random: Random) -> Iterator[State]:
    """One agent's valuation, before and after trimming and ordering."""
    n = random.randint(1, 4)
    ell = random.randint(1, 2)
    v, partition = planted_valuation(random, ell, theorem_1_out_of(n, ell), ell * n)
    v = [worth + random.randint(0, 1) for worth in v]
    run = random_run(random)
    trimmed = scaling.trim_bundles(v, partition, ell, run)
    ordered = alice_values(ordering.order_normalised(trimmed, run), ell)
    before = alice_values(trimmed, ell)
    m = len(v)
    ranking = ranking_of(before, ordered)
    after = {"true": v, "M": m, "w": ordered["v"], "ranking": ranking, "moved": ordered["p"]}
    theorem = algorithm_2.scaling_and_ordering_prepare
    yield State(theorem, {**before, **after}, theorem.then[:1])


def states(random: Random) -> Iterator[State]:
    """One turn: its start, the state before each bundle, and its end."""
    case = divider_case(random, random.randint(2, 4), random.randint(1, 2))
    turn = record_turn(case, random_run(random))
    n = case.n
    m = turn.m
    k = len(case.taken)
    alice = alice_values(case.alice, case.ell)
    bags = list(case.taken)
    closing: set[int] = set()
    home = [0] * k
    q = with_the_rest(m, bags)
    yield State(divider.divider_starts, {**alice, "n": n, "k": k, "q": q})

    def so_far() -> Values:
        left = {g for g in range(m) if q[g] == k}
        built = {"b": len(bags), "bag": labels(m, enumerate(bags)), "closing": set(closing)}
        return {**alice, "n": n, "k": k, "left": left, **built, "home": list(home)}

    for built in turn.bags:
        seed = set(turn.top(built.goods))
        last, j = _closer(case.alice, built)
        yield State(divider_supply.divider_never_runs_out, {**so_far(), "seed": seed})
        yield State(
            divider.divider_step_keeps_invariant,
            {**so_far(), "B": set(built.goods), "last": last, "j": j},
        )
        bags.append(built.goods)
        closing |= last
        home.append(alice["p"][j])
    yield State(
        divider_supply.divider_ends_well, {**so_far(), "cut": labels(m, enumerate(turn.cut))}
    )


def _closer(alice: Normalised, bag: RecordedBag) -> tuple[set[int], int]:
    """What went into the bag last, and the good that it is, or whose remainder set it is from."""
    if bag.step is not Step.STEP_2:
        return set(bag.fillers[-1:]), (0, *bag.fillers)[-1]
    j = bag.sets[-1]
    (home,) = (bundle for bundle in alice.mms_bundles if j in bundle)
    return set(bag.goods) & set(home) - {j}, j
