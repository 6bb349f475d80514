"""The proofs use what they assume: with fewer bundles, or a hypothesis less, they fail."""

import inspect
import sys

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
        ("algorithm_2", "theorem_1_out_of(n, ell)", "theorem_1_out_of(n, ell) - 1"),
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
