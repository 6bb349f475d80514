"""Change an algorithm, and the evaluator sees that its runs are no longer the proved ones."""

import inspect
import pkgutil
import textwrap

import pytest

from ordinal_mms.reference.run import Run
from ordinal_mms.verification.audit.evidence import EvidenceResult
from ordinal_mms.verification.audit.real_runs import (
    algorithm_2,
    bidirectional,
    divider,
    lone_divider,
    moves,
)
from ordinal_mms.verification.runner.deadline import Deadline

CHECKS = {
    check.id.removeprefix("runs/"): check
    for module in (algorithm_2, bidirectional, divider, lone_divider, moves)
    for check in module.checks(range(12))
}

CHANGES = {
    "an agent takes any bundle": (
        "algorithm-1",
        "lone_divider.acceptable_bundles",
        "every_round_keeps_invariant",
        ">= t]",
        ">= 0]",
    ),
    "picks take the worst good": (
        "algorithm-2",
        "ordering.pick_in_turn",
        "algorithm_2_ends_well",
        "good = rankings[agent][place]",
        "good = next(g for g in reversed(rankings[agent]) if not is_gone[g])",
    ),
    "the divider overfills": (
        "divider",
        "balanced.turn.Turn.fill",
        "divider_step_keeps_invariant",
        "while bag.worth < self.T:",
        "while bag.worth < self.T or len(filler) > 2:",
    ),
    "Step 1 takes the best tuple": (
        "moves",
        "balanced.case_3.step_1",
        "turn_ends_well",
        "group.pop()",
        "group.popleft()",
    ),
    "a whole run picks the worst goods": (
        "whole-run",
        "ordering.pick_in_turn",
        "algorithm_2",
        "good = rankings[agent][place]",
        "good = next(g for g in reversed(rankings[agent]) if not is_gone[g])",
    ),
    "the search starts too high": (
        "theorem-2",
        "bidirectional.bbfs",
        "bisection_finds_bbfs",
        "agent.worth(0, 0, agent.m - 1)",
        "agent.worth(0, 0, agent.m - 1) + 1",
    ),
    "the BBFS is too low": (
        "theorem-2",
        "bidirectional.bbfs",
        "lemma_4",
        "    return low",
        "    return low - 1",
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_algorithm_leaves_its_proof(change, monkeypatch):
    """The run-time assertions are off, so only the evaluator can notice."""
    check, name, theorem, old, new = CHANGES[change]
    function = pkgutil.resolve_name(f"ordinal_mms.reference.{name}")
    source, scope = textwrap.dedent(inspect.getsource(function)), dict(function.__globals__)
    assert source.count(old) == 1
    exec(source.replace(old, new), scope)
    monkeypatch.setattr(function, "__code__", scope[function.__name__].__code__)
    monkeypatch.setattr(Run, "require", lambda *_: None)
    outcome = CHECKS[check].run(Deadline())
    assert outcome.result is EvidenceResult.FAILED
    assert f"does not meet {theorem}" in outcome.detail
