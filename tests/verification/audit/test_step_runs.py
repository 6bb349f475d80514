"""Change a step of the code, and its states no longer meet the theorems about that step."""

import inspect
import pkgutil
import textwrap

import pytest

from ordinal_mms.reference.run import Run
from ordinal_mms.verification.audit.evidence import EvidenceResult
from ordinal_mms.verification.audit.real_runs import (
    containment,
    rounds,
    scaling,
    step_2,
    waste,
)
from ordinal_mms.verification.proofs.catalogue import theorems
from ordinal_mms.verification.runner.deadline import Deadline


def checks(seeds):
    modules = (containment, rounds, scaling, step_2, waste)
    return {c.id.removeprefix("runs/"): c for module in modules for c in module.checks(seeds)}


CHANGES = {
    "Step 1 takes the best tuples": (
        "step-2",
        "balanced.case_3.step_1",
        "g ≥ cut(group(g))",
        "group.pop()",
        "group.popleft()",
    ),
    "Step 2 leaves the earlier bundles' sets unused": (
        "step-2",
        "balanced.case_3.step_2",
        "poured(j) < t + 1",
        "unspent = deque(R_prime)",
        "unspent = deque(j for j in R_prime if j not in U)",
    ),
    "Step 2 pours on into a full bag": (
        "step-2",
        "balanced.case_3.fill_with_remainders",
        "waste_within_last_set",
        ">= turn.T",
        "> turn.T or bag.worth == turn.T and not unspent",
    ),
    "Step 2 pours only a part of each set": (
        "step-2",
        "balanced.case_3.fill_with_remainders",
        "claim step-2/waste failed",
        "R_prime[j])",
        "R_prime[j][:1])",
    ),
    "Case 2 starts too early": (
        "waste",
        "balanced.divider.branch_on_high_value_goods",
        "average_in_case_2",
        "formulas.case_2(turn.k_prime,",
        "formulas.case_2(turn.k_prime + (turn.n == 4),",
    ),
    "a full bag is filled further": (
        "waste",
        "balanced.turn.Turn.fill",
        "waste_within_last_good",
        "bag.worth < self.T",
        "bag.worth < self.T or bag.worth == self.T and filler",
    ),
    "trimming takes too little": (
        "scaling",
        "scaling._lower_to",
        "second_scaling_normalises",
        "v[g] -= cut",
        "v[g] -= cut / 2",
    ),
    "the first scaling ignores ℓ": (
        "scaling",
        "scaling.scaled_numerators",
        "first_scaling",
        "[ell * worth for",
        "[worth for",
    ),
    "a matched agent is left waiting": (
        "rounds",
        "lone_divider.lone_divider",
        "round_keeps_invariant",
        "sorted(matching.items())",
        "sorted(matching.items())[: 2 if len(N) == 3 else n]",
    ),
    "Algorithm 3 passes over an exact fit": (
        "containment",
        "bidirectional._bags_given",
        "containment",
        "start, thresholds[i])",
        "start, thresholds[i] + 1)",
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_step_leaves_its_theorems(change, monkeypatch):
    """The run-time assertions are off, so only the evaluator can notice."""
    check, name, blamed, old, new = CHANGES[change]
    function = pkgutil.resolve_name(f"ordinal_mms.reference.{name}")
    source = textwrap.dedent(inspect.getsource(function))
    scope = dict(function.__globals__)
    assert source.count(old) == 1
    exec(source.replace(old, new), scope)
    monkeypatch.setattr(function, "__code__", scope[function.__name__].__code__)
    monkeypatch.setattr(Run, "require", lambda *_: None)
    outcome = checks(range(24))[check].run(Deadline())
    assert outcome.result is EvidenceResult.FAILED
    assert blamed in outcome.detail


@pytest.mark.parametrize("name", checks(range(1)))
def test_one_seed_reaches_every_theorem(name):
    check = checks(range(1000, 1001))[name]
    outcome = check.run(Deadline())
    assert outcome.result is EvidenceResult.PASSED, outcome.detail
    assert {name for name, times in outcome.counts.items() if times} == set(check.must_count)


def test_every_theorem_about_the_state_of_a_step_is_held_against_runs():
    of_steps = {
        "lone_divider",
        "scaling",
        "two_scalings",
        "waste",
        "groups",
        "high_value",
        "cases",
        "remainders",
        "step_2",
        "gaps",
        "thrifty",
        "unused_tuples",
        "section_5",
    }
    with_state = {
        name
        for name, theorem in theorems().items()
        if theorem.module.rpartition(".")[2] in of_steps
        and {"alice", "run", "runs", "rounds", "game"} & set(theorem.parameters.arguments)
    }
    assert len(with_state) > 60
    assert with_state <= {name for check in checks(range(1)).values() for name in check.must_count}
