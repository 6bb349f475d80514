"""The pytest helpers and the public strategies."""

from fractions import Fraction
from random import Random

import pytest
from hypothesis import find, given, settings

from ordinal_mms import InputError, Instance
from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.bidirectional import bbfs_allocation
from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import maximin_share, theorem_1_out_of, worst_union
from ordinal_mms.testing import (
    assert_allocate_conforms,
    assert_share_conforms,
    share_cases,
    valuations,
)
from ordinal_mms.verification.cases.bulk import places_reached
from ordinal_mms.verification.conformance import oracle
from ordinal_mms.verification.conformance.cases import ConformTask, Shape
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.drawing import draw_case
from ordinal_mms.verification.conformance.families import heuristic_share
from ordinal_mms.verification.runner.deadline import Deadline


def test_right_functions_pass():
    assert assert_share_conforms(maximin_share, max_goods=6, cases=100).counts.passed == 100
    assert_allocate_conforms(lambda v: bbfs_allocation(v, Run())[0], out_of="ceil(3*n/2)", cases=99)


def test_a_wrong_function_fails_with_its_input_and_a_call_that_replays_it():
    def greedy(values, ell, d):
        return greedy_partition(values, d)

    with pytest.raises(AssertionError, match=r"1-out-of-2 share of \[3, 3, 2, 2, 2\]") as raised:
        assert_share_conforms(greedy)
    call = str(raised.value).split("Replay")[1].splitlines()[0].strip()
    replayed = eval(call, {"ordinal_mms": __import__("ordinal_mms"), "greedy": greedy})
    assert replayed.failures[0].got == "5"


def test_an_undecided_run_fails_too():
    with pytest.raises(AssertionError, match="No case was tested"):
        assert_share_conforms(lambda *_: NotImplemented, cases=5)


def test_a_misspelt_limit_is_refused():
    with pytest.raises(TypeError, match="integer"):
        assert_share_conforms(maximin_share, integer=True)
    with pytest.raises(InputError, match="does not apply"):
        share_cases(max_agents=3)


@settings(max_examples=60)
@given(share_cases(ell=[1, 2], max_goods=7, no_zeros=True))
def test_share_cases_carry_the_true_share(case):
    assert case.ell <= 2
    assert all(case.values)
    assert case.share == maximin_share(case.values, case.ell, case.out_of)


@settings(max_examples=60)
@given(valuations(min_agents=2, max_agents=3, integers=True, max_value=99))
def test_valuations_stay_in_the_domain(rows):
    assert Instance.unnamed(rows).n in (2, 3)
    assert all(type(worth) is int and worth <= 99 for row in rows for worth in row)


def test_the_strategies_find_a_fault():
    def greedy_misses(case):
        partition = greedy_partition(case.values, case.out_of)
        return worst_union(case.values, partition, case.ell) < case.share

    assert len(find(share_cases(), greedy_misses, settings=settings(max_examples=300)).values) <= 10


def test_differencing_is_the_rule_of_karmarkar_and_karp():
    assert heuristic_share([8, 7, 6, 5, 4], 1, 2) == 14
    assert heuristic_share([Fraction(1, 2)], 1, 2) == 0


@pytest.mark.parametrize("ell", [1, 2])
def test_generated_instances_reach_case_3(ell):
    random, reached = Random(0), set()
    domain = Domain(ConformTask.ALLOCATE, (Shape(3, ell, theorem_1_out_of(3, ell)),))
    cases = (draw_case(random, domain, 12) for _ in range(200))
    for case in (case for case in cases if "Case 3" in case.family):
        partitions = [oracle.best_share(case, i, Deadline()).partition for i in range(case.n)]
        balanced_lone_divider(case.valuations, partitions, ell, run := Run())
        reached |= places_reached(run)
    assert "Case 3" in reached
