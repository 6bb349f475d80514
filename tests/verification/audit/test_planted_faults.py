"""The audit can fail: break the real code or a real statement, and see which claim says so."""

import inspect
import json
import pkgutil
import textwrap
import tomllib
from functools import cache
from pathlib import Path

import pytest

from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.verification.audit import registry
from ordinal_mms.verification.audit.evidence import (
    Check,
    EvidenceKind,
    EvidenceResult,
    Level,
    failed,
    run_check,
)
from ordinal_mms.verification.audit.registry import checks
from ordinal_mms.verification.runner.deadline import Deadline

FAULTS = tomllib.loads(Path(__file__).with_name("planted_faults.toml").read_text("utf-8"))
CAUGHT = [name for name, fault in FAULTS.items() if "harmless" not in fault]
HARMLESS = [name for name, fault in FAULTS.items() if "harmless" in fault]


def plant(fault, monkeypatch):
    """Swap the function's code, which reaches every module that has imported it."""
    function = pkgutil.resolve_name(f"ordinal_mms.{fault['function']}")
    source = textwrap.dedent(inspect.getsource(function))
    if source.count(fault["old"]) != 1:
        raise LookupError(f"{fault['old']!r} is no longer in {fault['function']} exactly once")
    scope = dict(function.__globals__)
    exec(source.replace(fault["old"], fault["new"]), scope)
    monkeypatch.setattr(function, "__code__", scope[function.__name__].__code__)


@cache
def quick_checks():
    return checks(Level.QUICK)


def first_trouble(fault, monkeypatch):
    """The first outcome of the fault's check that is no pass, with the fault planted."""
    named = [check for check in quick_checks() if check.id == fault["check"]]
    parts = [check for check in named if check.part == fault.get("part", check.part)]
    assert parts, f"the quick audit has no check {fault['check']}"
    plant(fault, monkeypatch)
    outcomes = (run_check(part, Deadline()) for part in parts)
    return next(
        (outcome for outcome in outcomes if outcome.result is not EvidenceResult.PASSED), None
    )


@pytest.mark.parametrize("name", CAUGHT)
def test_the_fault_is_caught_by_its_claim(name, monkeypatch, restate):
    fault = FAULTS[name]
    if fault["check"] == "proof":
        quick_checks()  # They are kept, so they must come from the true theorems.
        restate()
    outcome = first_trouble(fault, monkeypatch)
    assert outcome is not None
    assert (outcome.result, outcome.refutes) == (EvidenceResult.FAILED, fault["claim"]), (
        outcome.detail
    )
    assert outcome.refutes in CLAIMS
    named = (check for check in quick_checks() if check.id == fault["check"])
    assert any(outcome.refutes in {*check.claims, *check.touches} for check in named)
    assert json.loads(json.dumps(outcome.witness))


@pytest.mark.parametrize("name", HARMLESS)
def test_a_harmless_fault_raises_no_alarm(name, monkeypatch):
    assert first_trouble(FAULTS[name], monkeypatch) is None


def test_the_command_reports_a_fault_as_a_violation(cli, monkeypatch):
    plant(FAULTS["envious-matching"], monkeypatch)
    finished = cli("audit", "matching/maximum", "--jobs", 1, "--json")
    assert (finished.status, finished.json["verdict"]) == (1, "violated")
    refuted = {c["id"]: c["witness"] for c in finished.json["claims"] if c["status"] == "refuted"}
    assert refuted["matching/envy-free"]["accepts"] == [[1], [1]]


def test_a_theorem_stays_proved_when_only_its_code_is_wrong(cli, monkeypatch, tmp_path):
    """The check is run for another claim, so the theorem's proof has to be fetched afterwards."""

    def run(deadline):
        return failed("lemma-6/left", "1 < 0 is false", {"n": "49"})

    stray = Check("test/stray", ("lemma-7",), EvidenceKind.TEST, "", run)
    monkeypatch.setattr(registry, "checks", lambda *_: [stray])
    page = tmp_path / "page.html"
    finished = cli("audit", "lemma-7", "--jobs", 1, "--json", "--report", page)
    claim = next(each for each in finished.json["claims"] if each["id"] == "lemma-6/left")
    assert (finished.status, claim["status"], claim["code_status"]) == (1, "proved", "failed")
    assert "witness" not in claim
    assert finished.json["code_faults"][0]["witness"] == {"n": "49"}
    assert "Our code is at fault, in lemma-6/left" in finished.json["scope"]
    assert "test/stray" in page.read_text("utf-8").partition('id="faults"')[2]
    shown = cli("audit", "lemma-7", "--jobs", 1).out
    assert "lemma-6/left: proved; our code for it fails" in shown
    assert "n: 49" in shown


def test_a_fault_whose_target_has_moved_is_an_error(monkeypatch):
    with pytest.raises(LookupError, match="no longer in"):
        plant({**FAULTS["step-0-strict"], "old": "no such code"}, monkeypatch)


def test_the_manual_counts_the_faults(root):
    manual = (root / "docs" / "audit.md").read_text("utf-8")
    assert len(CAUGHT) >= 25
    assert f"{len(CAUGHT)} such faults" in manual
    assert f"{len(HARMLESS)} further changes that are harmless" in manual
