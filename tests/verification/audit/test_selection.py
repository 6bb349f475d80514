"""Naming a claim runs every check that can refute it."""

from dataclasses import dataclass
from functools import cache, partial

import pytest

from ordinal_mms.reference.choosers import DefaultChooser
from ordinal_mms.reference.matching import envy_free_matching
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.claims.model import Claim
from ordinal_mms.verification.audit import registry
from ordinal_mms.verification.audit.evidence import Level, run_check
from ordinal_mms.verification.audit.reach import reach
from ordinal_mms.verification.audit.recording import RecordedRun
from ordinal_mms.verification.audit.samples import matching
from ordinal_mms.verification.audit.selection import bearing_on
from ordinal_mms.verification.runner.deadline import Deadline


def selected_by(*claims):
    return {check.id for check in registry.checks(Level.QUICK, claims=claims)}


@pytest.mark.parametrize(
    ("claim", "check"),
    [
        # These assert the claim without naming it.
        ("matching/envy-free", "agreement/planted-matchings"),
        ("lemma-2", "hypothesis/algorithm-2"),
        ("step-3/low-filler", "runs/step-2"),
        # These run its code, and name another claim.
        ("matching/maximum", "agreement/algorithm-2"),
        ("definition-3", "agreement/theorem-2"),
        # This reads its formula a second time.
        ("lemma-4/rounding", "agreement/formula/theorem-2-out-of"),
    ],
)
def test_a_check_is_run_although_it_does_not_name_the_claim(claim, check):
    found = [each for each in registry.checks(Level.QUICK, claims=[claim]) if each.id == check]
    assert found
    assert claim not in found[0].claims


def test_checks_that_cannot_touch_a_claim_are_left_out():
    assert selected_by("lemma-6/left") == {"proof", "agreement/formula/lemma-6-left"}
    assert selected_by("matching/time") == {"measurement/matching/time"}
    assert "bounded/lemma-3/default-chooser" not in selected_by("matching/maximum")


def test_what_a_run_really_asserts_is_within_its_reach():
    run = RecordedRun(DefaultChooser())
    envy_free_matching({0: [0]}, run)
    assert run.checked
    assert set(run.checked) <= reach(envy_free_matching).texts


def test_the_reach_passes_through_wrappers_and_records():
    @dataclass
    class Holder:
        work: object

    Holder.__module__ = registry.__name__
    wrapped = partial(print, end=[Holder(cache(envy_free_matching))])
    assert "matching/envy-free" in reach(wrapped).texts


def test_a_claim_brings_in_the_claims_about_the_text_of_its_code():
    claims = [
        Claim("step", "", "", code=("f",)),
        Claim("theorem", "", "", depends_on=("step",)),
        Claim("slip", "", "", code=("f",), repair="step"),
        Claim("code/f", "", "", code=("f",)),
        Claim("code/f-and-g", "", "", code=("f", "g")),
        Claim("code/g", "", "", code=("g",)),
    ]
    by_id = {claim.id: claim for claim in claims}
    assert bearing_on(["theorem"], by_id) == {"theorem", "step", "code/f"}
    assert bearing_on(["slip"], by_id) == {"slip"}


def test_every_function_that_a_claim_names_in_the_reference_is_within_some_reach():
    """Otherwise a claim's list of code and the names of the functions have drifted apart."""
    reached = set().union(*(reach(check.run).names for check in registry.checks(Level.QUICK)))
    named = {name for claim in CLAIMS.values() for name in claim.code}
    in_reference = {f"ordinal_mms.{name}" for name in named if name.startswith("reference.")}
    assert in_reference - reached == set()


@pytest.mark.parametrize("edges", [slice(11), slice(-11, None), slice(100)])
def test_a_matching_that_sees_only_some_edges_is_refuted(monkeypatch, edges):
    def short_sighted(accepts, run):
        return envy_free_matching({i: accepts[i][edges] for i in accepts}, run)

    monkeypatch.setattr(matching, "envy_free_matching", short_sighted)
    (check,) = matching.checks(Level.QUICK, 0)
    assert run_check(check, Deadline()).refutes == "matching/maximum"
