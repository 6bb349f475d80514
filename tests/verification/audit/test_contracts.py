from collections import Counter
from functools import partial

import pytest
from crosshair import core_and_libs, options  # noqa: F401 (it must see the real options)

from ordinal_mms.verification.audit.contracts.checks import checks, confirm
from ordinal_mms.verification.audit.contracts.statements import CheckedProperty
from ordinal_mms.verification.audit.evidence import EvidenceResult, run_check
from ordinal_mms.verification.runner.deadline import Deadline


def test_crosshair_confirms_every_contract():
    outcomes = {check.id: run_check(check, Deadline()) for check in checks()}
    assert {
        name: o.detail for name, o in outcomes.items() if o.result is not EvidenceResult.PASSED
    } == {}
    counts = sum((Counter(outcome.counts) for outcome in outcomes.values()), Counter())
    assert counts["contracts confirmed"] == len(outcomes) >= 15


def false_at_one_point(u: tuple[int, int], v: tuple[int, int]) -> bool:
    """post: _"""
    return not (u == v and u[0] == -7 and u[1] == 10**20)


def without_a_postcondition(x: int) -> bool:
    return x == x


def never_called(x: int) -> bool:
    """
    pre: x > 0 and x < 0
    post: _
    """
    return False


def with_endless_paths(x: int) -> bool:
    """post: _"""
    while x > 0:
        x -= 1
    return x <= 0


def test_a_counterexample_is_read_back():
    outcome = confirm(CheckedProperty(false_at_one_point, "lemma-1", ""), Deadline())
    assert outcome.refutes == "lemma-1"
    assert outcome.witness == {"u": f"(-7, {10**20})", "v": f"(-7, {10**20})"}


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (without_a_postcondition, "It found nothing to check"),
        (never_called, "Unable to meet precondition"),
    ],
)
def test_a_contract_about_nothing_is_undecided(function, cause):
    outcome = confirm(CheckedProperty(function, "lemma-1", ""), Deadline())
    assert outcome.result is EvidenceResult.UNDECIDED
    assert cause in outcome.detail


def test_a_contract_with_paths_left_over_is_undecided(monkeypatch):
    """The search is cut off by its number of paths, so that no clock decides."""
    few_paths = partial(options.AnalysisOptionSet, max_iterations=5)
    monkeypatch.setattr(options, "AnalysisOptionSet", few_paths)
    outcome = confirm(CheckedProperty(with_endless_paths, "lemma-1", ""), Deadline())
    assert outcome.result is EvidenceResult.UNDECIDED
    assert "Not confirmed" in outcome.detail
