from contextlib import suppress
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from ordinal_mms.spec.certificates.weighings import Demand, Split, check_proof, demand
from ordinal_mms.spec.counterexamples import acceptable_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.verification.allocations.exact import knapsack, relaxation, solve
from ordinal_mms.verification.allocations.exact.backtrack import Backtracking
from ordinal_mms.verification.allocations.exact.branching import Branching
from ordinal_mms.verification.allocations.exact.problem import DemandProblem, bundles_of
from ordinal_mms.verification.allocations.exact.solve import (
    Impossible,
    find_allocation,
    meet_or_refute,
)
from ordinal_mms.verification.cases.no_fair_split import PUBLISHED
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.effort import Effort, Exhausted


def close_calls(count, most_goods=9):
    """Demands near the proportional share, with zeros, twins and values near 10¹⁸."""
    for seed in range(count):
        random = Random(seed)
        n, m = random.randint(2, 4), random.randint(3, most_goods)
        scale = random.choice([1, 1, 10**18])
        base = [random.randint(0, 12) for _ in range(m)]
        kinds = []
        for _ in range(random.randint(1, n)):
            v = tuple(x and x * scale + random.randint(-1, 1) for x in base)
            kinds.append(Demand(v, max(1, sum(v) * random.randint(85, 102) // (100 * n))))
        yield random.choices(kinds, k=n)


def exists(demands):
    def accepts(i, bundle):
        return value(demands[i].values, bundle) >= demands[i].need

    return acceptable_allocation(len(demands), range(len(demands[0].values)), accepts) is not None


@pytest.mark.parametrize("few_goods", [0, solve.FEW_GOODS])
def test_it_agrees_with_exhaustive_search_and_proves_each_refusal(monkeypatch, few_goods):
    monkeypatch.setattr(solve, "FEW_GOODS", few_goods)
    refusals = 0
    for demands in close_calls(150):
        found = meet_or_refute(demands, Deadline())
        assert isinstance(found, Impossible) != exists(demands)
        assert (find_allocation(*zip(*demands, strict=True), Deadline()) is None) != exists(demands)
        if isinstance(found, Impossible):
            refusals += 1
            assert check_proof(demands, found.proof) == []
    assert 30 < refusals < 120


@pytest.mark.parametrize("halves", [0, 28])
def test_branching_alone_is_complete_and_can_be_interrupted(monkeypatch, halves):
    monkeypatch.setattr(knapsack, "_MOST_GOODS_IN_HALVES", halves)
    monkeypatch.setattr(relaxation, "_MOST_IDLE_COLUMNS", 3)
    for demands in close_calls(100):
        problem, found = DemandProblem(demands), "unfinished"
        branching = Branching(problem)
        while found == "unfinished":
            with suppress(Exhausted):
                found = branching.search(Effort(Deadline(), 2500))
        assert (
            problem.is_solved_by(found) if found else not check_proof(demands, (*branching.steps,))
        )


def test_useless_duals_cost_only_time(monkeypatch):
    real = relaxation.row_duals
    monkeypatch.setattr(relaxation, "row_duals", lambda *arguments: 0 * real(*arguments))
    for demands in close_calls(25, most_goods=5):
        branching = Branching(DemandProblem(demands))
        found = branching.search(Effort(Deadline()))
        assert bool(found) == exists(demands)
        assert found or check_proof(demands, tuple(branching.steps)) == []


@pytest.mark.parametrize("method", [Backtracking, Branching])
def test_a_budget_is_kept_to_the_last_unit(method):
    random, tried = Random(0), 0
    for demands in close_calls(70, most_goods=5):
        n, m, scale = len(demands), len(demands[0].values), random.choice([1, 10**18])
        tolls = [
            tuple(random.randint(0, 3) * scale + random.randint(0, 2) for _ in range(m))
            for _ in demands
        ]
        every = (bundles_of(owners, n) for owners in product(range(-1, n), repeat=m))
        paid = [sum(map(value, tolls, a)) for a in every if DemandProblem(demands).is_solved_by(a)]
        if least := min(paid, default=0):
            tried += 1
            enough, too_little = (
                DemandProblem(demands, tolls, least),
                DemandProblem(demands, tolls, least - 1),
            )
            assert enough.is_solved_by(method(enough).search(Effort(Deadline())))
            assert method(too_little).search(Effort(Deadline())) is None
    assert tried > 10


@pytest.mark.parametrize("table", PUBLISHED, ids=lambda table: table.size)
def test_published_counterexamples_have_short_proofs(table):
    demands = [demand(v, table.share) for v in table.valuations]
    demands.insert(1, demand(table.valuations[0], 0))
    proof = meet_or_refute(demands, Deadline()).proof
    assert check_proof(demands, proof) == []
    assert 1 <= sum(isinstance(step, Split) for step in proof) < 20


def test_fractions_no_goods_and_no_time():
    third = Fraction(1, 3)
    assert find_allocation([[third, third]] * 2, [third] * 2, Deadline()) == ((0,), (1,))
    assert find_allocation([[third, third]] * 2, [third, Fraction(1, 2)], Deadline()) is None
    assert find_allocation([[], []], [0, 0], Deadline()) == ((), ())
    assert find_allocation([[], []], [0, 0], Deadline(), strictly=True) is None
    with pytest.raises(OutOfTime):
        find_allocation([[1]], [1], Deadline.after(0))
