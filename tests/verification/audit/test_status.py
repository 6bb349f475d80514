"""A status never says more than its evidence."""

import time
from dataclasses import replace
from random import Random

import pytest

from ordinal_mms.reference.run import ClaimViolation
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.claims.model import Claim
from ordinal_mms.spec.errata import WITNESSES
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit import registry, status
from ordinal_mms.verification.audit.errata import checks as witnesses
from ordinal_mms.verification.audit.evidence import (
    Check,
    EvidenceKind,
    Level,
    failed,
    passed,
    run_check,
    undecided,
)
from ordinal_mms.verification.audit.findings import equal
from ordinal_mms.verification.audit.measurements import checks as timing
from ordinal_mms.verification.audit.recomputing import asserted, recomputed
from ordinal_mms.verification.runner.deadline import Deadline

TOY = {
    claim.id: claim
    for claim in (
        Claim("step", "", ""),
        Claim("lemma", "", "", depends_on=("step",)),
        Claim("slip", "", "", repair="step", within="lemma"),
        Claim("known", "", "", source="the literature"),
    )
}
LATE = undecided("time ran out")


def ran(claim, kind, outcome=None, **options):
    options = {"formal": "0 = 0", "states": (claim,)} | options
    return Check(f"{kind}/{claim}", (claim,), kind, "n ≤ 3", None, **options), outcome or passed()


def audited(id, *outcomes):
    judged = status.judge(status.with_dependencies([id], TOY), TOY, outcomes)
    return judged[id].status, status.verdict(judged, TOY)


@pytest.mark.parametrize(
    ("kind", "earned"),
    [
        (EvidenceKind.PROOF, "proved"),
        (EvidenceKind.EXACT, "proved"),
        (EvidenceKind.BOUNDED, "bounded"),
        (EvidenceKind.CONTRACT, "tested"),
        (EvidenceKind.TEST, "tested"),
        (EvidenceKind.MEASUREMENT, "tested"),
    ],
)
def test_the_kind_of_evidence_caps_a_claim_and_all_that_rests_on_it(kind, earned):
    assert audited("step", ran("step", kind)) == (earned, "holds")
    assert audited("lemma", ran("lemma", EvidenceKind.EXACT), ran("step", kind)) == (
        earned,
        "holds",
    )


def test_a_closed_proof_needs_only_that_its_dependencies_stand():
    proof = ran("lemma", EvidenceKind.PROOF)
    assert audited("lemma", proof, ran("step", EvidenceKind.TEST)) == ("proved", "holds")
    assert audited("lemma", proof, ran("step", EvidenceKind.TEST, LATE)) == (
        "undecided",
        "undecided",
    )


@pytest.mark.parametrize(
    "outcomes",
    [
        [],
        [ran("step", EvidenceKind.BOUNDED, passed(reached=frozenset({"lemma"})))],
        [ran("step", EvidenceKind.BOUNDED, passed(counts={"Step 3": 0}), must_count=("Step 3",))],
        [
            ran("step", EvidenceKind.PROOF),
            ran("step", EvidenceKind.PROOF, LATE, part="a theorem beneath"),
        ],
        [ran("step", EvidenceKind.TEST), ran("step", EvidenceKind.BOUNDED, LATE)],
        [ran("step", EvidenceKind.BOUNDED), ran("step", EvidenceKind.PROOF, LATE)],
        [ran("step", EvidenceKind.TEST, failed("not in the catalogue", "", {}))],
    ],
)
def test_missing_or_unfinished_evidence_is_undecided(outcomes):
    assert audited("step", *outcomes) == ("undecided", "undecided")
    assert audited("lemma", ran("lemma", EvidenceKind.PROOF), *outcomes) == (
        "undecided",
        "undecided",
    )


def test_a_proof_stands_beside_unfinished_work_but_the_audit_is_undecided():
    outcomes = ran("step", EvidenceKind.PROOF), ran("step", EvidenceKind.BOUNDED, LATE)
    assert audited("step", *outcomes) == ("proved", "undecided")


def test_one_failure_outweighs_a_proof_and_leaves_the_lemma_undecided():
    proofs = ran("lemma", EvidenceKind.PROOF), ran("step", EvidenceKind.PROOF)
    stray = ran("lemma", EvidenceKind.TEST, failed("step", "1 < 0 is false", {"n": 1}))
    assert audited("step", *proofs, stray) == ("refuted", "violated")
    assert audited("lemma", *proofs, stray) == ("undecided", "violated")


def test_a_claim_that_nobody_asked_about_can_still_be_refuted():
    outcomes = (
        ran("step", EvidenceKind.PROOF),
        ran("step", EvidenceKind.TEST, failed("lemma", "", {})),
    )
    assert audited("step", *outcomes)[1] == "violated"


def test_an_erratum_needs_its_witness_and_the_whole_audit_needs_its_repair():
    witness = ran("slip", EvidenceKind.WITNESS, failed("slip", "", {}))
    lemma, repair = ran("lemma", EvidenceKind.PROOF), ran("step", EvidenceKind.PROOF)
    assert audited("slip", witness, lemma, repair) == ("refuted", "holds")
    assert audited("slip", witness) == ("refuted", "holds")
    assert status.verdict(status.judge(TOY, TOY, [witness, lemma]), TOY) == "undecided"
    assert audited("slip", ran("slip", EvidenceKind.TEST), lemma, repair) == (
        "undecided",
        "undecided",
    )


def test_a_cited_claim_stays_cited_unless_its_test_goes_wrong():
    assert (
        audited("known") == audited("known", ran("known", EvidenceKind.TEST)) == ("cited", "holds")
    )
    assert audited("known", ran("known", EvidenceKind.TEST, LATE))[0] == "undecided"
    assert (
        audited("known", ran("known", EvidenceKind.TEST, failed("known", "", {})))[0] == "refuted"
    )


def test_a_witness_is_checked_on_each_run(monkeypatch):
    id = "lemma-9/sixteen-d"
    assert witnesses.recheck(id, Deadline()).refutes == id
    harmless = replace(WITNESSES[id](), asserted=Relation(17, "<=", 17))
    monkeypatch.setitem(WITNESSES, id, lambda: harmless)
    assert witnesses.recheck(id, Deadline()).result == "undecided"


def test_a_recomputation_can_fail_crash_or_compare_nothing():
    def violates():
        raise ClaimViolation("lemma", None)

    def outcome(function):
        return run_check(recomputed("step", EvidenceKind.EXACT, "", function), Deadline())

    assert outcome(lambda: [equal("x", 1, 1), equal("y", 1, 2)]).refutes == "step"
    assert outcome(violates).refutes == "lemma"
    assert outcome(list).result == outcome(lambda: 1 / 0).result == "undecided"


def test_an_assertion_that_never_ran_gets_no_credit():
    def function(run):
        run.require("lemma", True)
        return [equal("x", 1, 1)]

    check = asserted(("step", "lemma", "known"), "", function, [()])
    assert run_check(check, Deadline()).reached == {"step", "lemma"}


@pytest.mark.parametrize(("power", "result"), [(1, "passed"), (2, "undecided")])
def test_a_measurement_notices_growth_beyond_the_bound(monkeypatch, power, result):
    clock = [0.0]
    monkeypatch.setattr(time, "thread_time", lambda: clock[0])

    def prepare(size, random):
        return lambda: clock.insert(0, clock.pop() + size**power / 1000)

    growth = timing.Growth("step", "m", 1, 10, 100, prepare)
    assert timing.measure(growth, 100, Deadline()).result == result


@pytest.mark.parametrize("growth", timing.GROWTHS, ids=lambda growth: growth.claim)
def test_the_work_that_is_measured_runs(growth):
    assert growth.prepare(growth.small, Random(0))() is not None


@pytest.mark.parametrize("level", Level)
def test_every_claim_has_a_check_and_every_check_a_claim(level):
    checks = registry.checks(level)
    named = {claim for check in checks for claim in check.claims}
    assert named <= set(CLAIMS)
    assert all(CLAIMS[id].source for id in set(CLAIMS) - named)
    assert len({(check.id, check.part) for check in checks}) == len(checks)
    timed = {check.kind for check in checks if any(c.endswith("/time") for c in check.claims)}
    assert timed == {EvidenceKind.MEASUREMENT}


def test_lemmas_alone_prove_no_claim():
    lemma = ran("step", EvidenceKind.PROOF, part="a", formal="1 = 1", states=())
    theorem = ran(
        "step", EvidenceKind.PROOF, part="b", formal="2 = 2", states=("step",), rests_on=("a",)
    )
    assert audited("step", lemma) == ("undecided", "undecided")
    assert audited("step", lemma, theorem) == ("proved", "holds")
