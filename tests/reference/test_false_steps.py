"""The reference code really makes the runs that the errata describe, and the repairs hold there."""

from ordinal_mms.reference.balanced.divider import build_bundles
from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import trim_bundles
from ordinal_mms.reference.trace import BundleBuilt, CaseEntered, Step
from ordinal_mms.spec import definitions as spec
from ordinal_mms.spec import formulas
from ordinal_mms.spec.errata.divider import FIVE_HIGH, mirrored
from ordinal_mms.spec.errata.witness import goods
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share


def optimal(v, n, ell, partition=None):
    share = solve_share(v, ell, spec.theorem_1_out_of(n, ell), Deadline())
    alice = trim_bundles(v, partition or share.partition, ell, Run())
    assert (alice.v, alice.T) == (v, share.upper)
    return alice


def traces(alice, n, ell, taken=()):
    for seed in range(60):
        run = Run(RandomChooser(seed))
        assert len(build_bundles(alice, n, ell, taken, run)) == n - len(taken)
        yield run.trace


def test_a_better_good_can_have_the_larger_remainder():
    v = [6, 6, 5, 5, 5, 3, 3, 2, 2]
    alice = optimal(v, 2, 2, (goods(5), goods(3, 7), goods(1, 8), goods(2, 9), goods(4, 6)))
    assert (alice.T, alice.c) == (13, 8)
    events = [event for trace in traces(alice, 2, 2) for event in trace]
    assert BundleBuilt(Step.STEP_1, goods(2, 4, 5), 3, 5) in events
    # g₅ is alone in its MMS bundle, so the paper allows Step 2 no waste at all.
    assert BundleBuilt(Step.STEP_2, goods(1, 3, 6), 1, 3) in events


def test_step_3_must_continue_the_unfinished_bag():
    v = [7, 7, 5, 5, 5, 5, 5, 3, 3, 3, 2, 2, 1, 1, 1, 1]
    alice = optimal(v, 3, 2)
    afresh = [goods(1, 4, 13, 14, 15, 8), goods(2, 5, 16, 11, 9), goods(3, 6, 10, 12)]
    assert spec.is_partition([*afresh, goods(7)], range(16))
    assert [spec.waste(v, bundle, alice.T) for bundle in afresh] == [2, 2, -1]
    for trace in traces(alice, 3, 2):
        first = next(event for event in trace if isinstance(event, BundleBuilt))
        assert first.step is Step.STEP_3
        assert set(goods(3, 6, 7)) <= set(first.goods)


def test_an_unacceptable_bundle_can_hold_a_good_of_h_minus():
    v, taken = [6, 5, 5, 5, 5, 5, 5, 3, 3, 3, 3, 3, 3, 2], goods(3, 5, 7)
    alice = optimal(v, 3, 2)
    assert all(CaseEntered(3, h=7, k_prime=1) in trace for trace in traces(alice, 3, 2, [taken]))
    assert sum(2 * v[g] > alice.c for g in range(14) if g not in taken) == 4 < 7 - 2 * 1


def test_case_2_can_break_the_premise_of_lemma_2():
    alice = optimal([6, 5, 5, 1, 1], 2, 1)
    run = Run()
    build_bundles(alice, 2, 1, [], run)
    assert run.trace[-1] == BundleBuilt(Step.CASE_2, goods(2, 3), 4, 6)
    assert not formulas.affordable_waste(4, 1, 1, alice.T, alice.c).holds()


def test_a_run_that_finishes_first_need_not_meet_the_premise_of_lemma_1():
    alice = optimal([1] * 6, 2, 1)
    built = build_bundles(alice, 2, 1, [], Run())
    assert 6 - sum(map(len, built)) == alice.T


def test_case_3_can_end_before_step_2_has_paid_for_step_1():
    alice = optimal([9] * 6 + [1] * 6, 4, 1, mirrored(6))
    for trace in traces(alice, 4, 1, [goods(1)]):
        assert [event.waste for event in trace if isinstance(event, BundleBuilt)] == [8, 8, 0]


def test_step_2_can_build_more_bundles_than_p_minus_has_terms():
    alice = optimal(list(FIVE_HIGH.v), 4, 1, FIVE_HIGH.mms_bundles)
    for trace in traces(alice, 4, 1):
        steps = [event.step for event in trace if isinstance(event, BundleBuilt)]
        assert steps == [Step.STEP_1, Step.STEP_2, Step.STEP_2, Step.STEP_3]
