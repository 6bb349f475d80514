"""The proofs use what they assume: with fewer bundles, or a hypothesis less, they fail."""

import importlib
import inspect
import sys
from importlib.machinery import SourceFileLoader

import pytest

from ordinal_mms.verification.proofs import solving
from ordinal_mms.verification.proofs.catalogue import theorems
from ordinal_mms.verification.proofs.kernel.smt import smt_lib
from ordinal_mms.verification.runner.deadline import Deadline

MAIN = [
    "theorem_1",
    "theorem_2",
    "theorem_2_exists",
    "algorithm_1",
    "algorithm_2",
    "algorithm_2_never_sticks",
    "balanced_cuts_suffice",
    "steps_are_divider_steps",
    "turn_never_sticks",
    "turn_ends_well",
    "tuples_stay_unacceptable",
    "step_3_continues_the_bag",
    "step_3_has_low_filler",
    "bisection_ends",
    "bisection_finds_bbfs",
    "lemma_3",
    "lemma_4",
    "lemma_5",
    "bbfs_reaches_floor",
    "envy_free_matching_exists",
    "snake_theorem",
    "snake_is_tight",
    "snake_has_a_run",
    "safe_threshold_is_met",
    "lower_threshold_is_safe",
    "share_is_safe",
    "snake_meets_safe_thresholds",
]


@pytest.fixture
def proves(monkeypatch):
    """Each test first shows that this much effort is enough for the true theorem."""
    monkeypatch.setattr(solving, "Z3_TRIES", 1)
    monkeypatch.setattr(solving, "Z3_STEPS", 300_000)
    return lambda hypotheses, goal: solving.z3_proves(smt_lib(hypotheses, goal), Deadline())


@pytest.mark.parametrize("name", MAIN)
def test_no_hypothesis_can_be_dropped(proves, name):
    hypotheses, goal = theorems()[name].obligation()
    assert proves(hypotheses, goal)
    given = range(len(theorems()[name].given))
    assert [i for i in given if proves(hypotheses[:i] + hypotheses[i + 1 :], goal)] == []


@pytest.mark.parametrize(
    ("name", "true", "false"),
    [
        ("theorem_1", "theorem_1_out_of(n, ell)", "theorem_1_out_of(n, ell) - 1"),
        ("algorithm_2", "given.ell, given.d", "given.ell + 1, given.d"),
        ("balanced_cuts_suffice", "theorem_1_out_of(n, ell)", "theorem_1_out_of(n, ell) - 1"),
        ("room_for_closers", "theorem_1_out_of(n, ell)", "theorem_1_out_of(n, ell) - 1"),
        ("closers_cost_little", "t <= 2 * spare", "t <= 2 * spare + 1"),
        ("bbfs_reaches_floor", "3 * n // 2", "3 * n // 2 - 1"),
        ("lemma_4", "formulas_section_5.theorem_2_out_of(n)", "3 * n // 2 - 1"),
        ("theorem_2", "theorem_2_out_of(n), picks", "theorem_2_out_of(n) - 1, picks"),
        ("theorem_2_exists", "theorem_2_out_of(n)", "theorem_2_out_of(n) - 1"),
        ("lemma_3", "lemma_3(run.b, optimum)", "lemma_3(run.b, optimum + 1)"),
    ],
)
def test_the_same_script_fails_with_one_bundle_less(proves, name, true, false):
    assert proves(*theorems()[name].obligation())
    module = sys.modules[theorems()[name].module]
    source = inspect.getsource(module)
    assert true in source
    edited, newest = dict(vars(module)), max(each.serial for each in theorems().values())
    exec(source.replace(true, false), edited)
    steps = (step for step in edited[name].foundation if step.serial > newest)
    assert not all(proves(*step.obligation()) for step in steps)


OURS = "ordinal_mms.verification.proofs.ours."
# The definition's module, a change to it, and the lemma that the change makes false.
OTHER_ALGORITHMS = {
    "Step 3 starts afresh, as printed": (
        "steps.moves",
        "new.held(g) == old.held(g)",
        "Not(new.held(g))",
        "leaving_fits_stage",
    ),
    "Step 1 stops while H₋ lasts": (
        "steps.moves",
        "Not(some(alice.m, h_minus(alice, desk)))",
        "desk.b < alice.n",
        "leaving_fits_stage",
    ),
    "Step 0 weighs the worst tuple": (
        "steps.moves",
        "desk.free, best_first",
        "desk.free, worst_first",
        "step_0_leaves_short_tuples",
    ),
    "Case 2 starts a bundle later": (
        "steps.moves",
        "case_2(desk.b,",
        "case_2(desk.b - 1,",
        "case_3_starts",
    ),
    "Step 2 pours in other bundles": (
        "steps.moves",
        "alice.p(g) == alice.p(j)",
        "alice.p(g) >= alice.p(j)",
        "adding_takes_a_closer",
    ),
    "a bag is filled beyond T": (
        "steps.moves",
        "alice.worth(turn.filled(t)) >= alice.T",
        "alice.worth(turn.filled(t)) > alice.T",
        "taking_keeps_bag_short",
    ),
    "the divider has one MMS bundle less": (
        "steps.moves",
        "has_theorem_1_bundles(alice, alice.n)",
        "alice.d == (2 * alice.ell + 1) * alice.n // 2 - 1",
        "ready_has_room",
    ),
    "Algorithm 2 has one MMS bundle less": (
        "algorithm_2_runs",
        "theorem_1_out_of(self.n, self.ell)",
        "theorem_1_out_of(self.n, self.ell) - 1",
        "waiter_is_ready",
    ),
    "values may be scaled by 0": (
        "algorithm_2_runs",
        "factor(i) > 0",
        "factor(i) >= 0",
        "threshold_outdoes_partition",
    ),
    "a bound only moves to the midpoint": (
        "bisection.trials",
        "If(succeeds, worst_filled(m, v, run),",
        "If(succeeds, search.midpoint(s),",
        "trial_takes_a_side",
    ),
    "the search starts too low": (
        "bisection.trials",
        "bag(m, 0, 0, m - 1)",
        "bag(m, 0, 0, m - 2)",
        "bounds_enclose",
    ),
    "the last refusal is overlooked": (
        "bisection.trials",
        "self.ends(k + 1) - 1",
        "self.ends(k + 1) - 2",
        "refused_bag_is_shorter",
    ),
    "the search stops within 1": (
        "bisection.trials",
        ">= self.high(self.trials)",
        ">= self.high(self.trials) - 1",
        "bisection_finds_bbfs",
    ),
}


@pytest.mark.parametrize("change", OTHER_ALGORITHMS)
def test_the_same_proof_fails_for_another_algorithm(proves, monkeypatch, change):
    module, true, false, name = OTHER_ALGORITHMS[change]
    lemma = theorems()[name]
    assert proves(*lemma.obligation())
    edited = sys.modules[OURS + module]
    source = inspect.getsource(edited)
    assert source.count(true) == 1

    # Import the lemma anew, with everything beside it, from the edited source.
    family = OURS + module.partition(".")[0].removesuffix("runs")
    for loaded in [each for each in sys.modules if each.startswith(family)]:
        package, _, child = loaded.rpartition(".")
        if not package.startswith(family):
            monkeypatch.delattr(sys.modules[package], child)
        monkeypatch.delitem(sys.modules, loaded)
    get_code = SourceFileLoader.get_code

    def get_edited_code(loader, wanted):
        if wanted == edited.__name__:
            return compile(source.replace(true, false), edited.__file__, "exec")
        return get_code(loader, wanted)

    monkeypatch.setattr(SourceFileLoader, "get_code", get_edited_code)
    restated = getattr(importlib.import_module(lemma.module), name)
    assert not proves(*restated.obligation())
