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
    code_fault,
    failed,
    passed,
    run_check,
    undecided,
)
from ordinal_mms.verification.audit.findings import equal
from ordinal_mms.verification.audit.measurements import checks as timing
from ordinal_mms.verification.audit.recomputing import asserted, recomputed
from ordinal_mms.verification.audit.selection import bearing_on, with_dependencies
from ordinal_mms.verification.runner.deadline import Deadline

TOY = {
    claim.id: claim
    for claim in (
        Claim("step", "", "", code=("f",)),
        Claim("lemma", "", "", depends_on=("step",)),
        Claim("slip", "", "", repair="step", within="lemma"),
        Claim("code/step", "", "", code=("f",)),
        Claim("known", "", "", source="the literature"),
    )
}
LATE = undecided("time ran out")


def ran(claim, kind, outcome=None, **options):
    options = {"formal": "0 = 0", "states": (claim,)} | options
    return Check(f"{kind}/{claim}", (claim,), kind, "n ≤ 3", None, **options), outcome or passed()


def audited(id, *outcomes):
    judged = status.judge(with_dependencies([id], TOY), TOY, outcomes)
    return judged[id].status, status.verdict(judged, TOY)


def code_of(id, *outcomes):
    return status.judge(bearing_on([id], TOY), TOY, outcomes)[id].code.status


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


def test_a_closed_proof_stands_whatever_the_runs_beneath_it_do():
    proof = ran("lemma", EvidenceKind.PROOF)
    late = ran("step", EvidenceKind.TEST, LATE)
    wrong = ran("step", EvidenceKind.TEST, failed("step", "", {}))
    assert audited("lemma", proof, ran("step", EvidenceKind.TEST)) == ("proved", "holds")
    assert audited("lemma", proof, late) == ("proved", "undecided")
    assert audited("lemma", proof, wrong) == ("proved", "violated")
    assert code_of("lemma", proof, late) == "undecided"
    assert code_of("lemma", proof, wrong) == "failed"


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
    assert audited("lemma", ran("lemma", EvidenceKind.PROOF), *outcomes) == ("proved", "undecided")
    assert audited("lemma", ran("lemma", EvidenceKind.BOUNDED), *outcomes) == (
        "undecided",
        "undecided",
    )


def test_a_proof_stands_beside_unfinished_work_but_the_audit_is_undecided():
    outcomes = ran("step", EvidenceKind.PROOF), ran("step", EvidenceKind.BOUNDED, LATE)
    assert audited("step", *outcomes) == ("proved", "undecided")


def test_a_run_that_fails_beside_a_proof_is_a_fault_of_the_code():
    proofs = ran("lemma", EvidenceKind.PROOF), ran("step", EvidenceKind.PROOF)
    stray = ran("lemma", EvidenceKind.TEST, failed("step", "1 < 0 is false", {"n": 1}))
    for id in ("step", "lemma"):
        assert audited(id, *proofs, stray) == ("proved", "violated")
        assert code_of(id, *proofs, stray) == "failed"
    (fault,) = status.code_faults(status.judge(["step"], TOY, [*proofs, stray]))
    assert (fault.claim, fault.check, fault.witness) == ("step", "test/lemma", {"n": 1})


def test_without_a_proof_a_failed_run_may_be_the_fault_of_the_paper():
    wrong = ran("step", EvidenceKind.BOUNDED, failed("step", "", {}))
    assert audited("step", wrong) == ("refuted", "violated")
    assert status.code_faults(status.judge(["step"], TOY, [wrong])) == ()


def test_wrong_code_refutes_no_statement_but_its_runs_earn_nothing():
    def wrong(id):
        return ran(id, EvidenceKind.AGREEMENT, code_fault(id, "", {}))

    bounded = ran("step", EvidenceKind.BOUNDED)
    assert audited("step", bounded, wrong("step")) == ("undecided", "violated")
    assert audited("known", wrong("known")) == ("cited", "violated")


@pytest.mark.parametrize("failure", [failed, code_fault])
def test_a_claim_about_the_text_does_not_stay_proved_beside_a_fault(failure):
    wrong = ran("code/step", EvidenceKind.TEST, failure("code/step", "", {}))
    outcomes = ran("code/step", EvidenceKind.PROOF), ran("step", EvidenceKind.PROOF), wrong
    assert audited("code/step", *outcomes) == ("refuted", "violated")
    assert code_of("step", *outcomes) == "failed"


def test_a_claim_about_the_text_gives_way_when_its_function_fails_another_claim():
    wrong = ran("step", EvidenceKind.TEST, failed("step", "", {}))
    outcomes = ran("code/step", EvidenceKind.PROOF), ran("step", EvidenceKind.PROOF), wrong
    assert audited("code/step", *outcomes) == ("undecided", "violated")


def test_an_unproved_text_leaves_the_code_of_a_theorem_in_doubt():
    outcomes = ran("code/step", EvidenceKind.PROOF, LATE), ran("step", EvidenceKind.PROOF)
    assert code_of("step", *outcomes) == "undecided"


@pytest.mark.parametrize(
    ("beneath", "its_status"),
    [
        (ran("step", EvidenceKind.PROOF, failed("step", "", {}), part="false"), "refuted"),
        (ran("step", EvidenceKind.AGREEMENT, code_fault("step", "", {}), formula="g"), "undecided"),
        (
            ran("known", EvidenceKind.AGREEMENT, code_fault("known", "", {}), formula="f"),
            "undecided",
        ),
    ],
)
def test_no_proof_stands_on_a_false_statement_or_a_wrong_formula(beneath, its_status):
    outcomes = ran("lemma", EvidenceKind.PROOF), ran("step", EvidenceKind.PROOF), beneath
    assert audited("step", *outcomes) == (its_status, "violated")
    assert audited("lemma", *outcomes) == ("undecided", "violated")


def test_an_unfinished_check_that_could_have_refuted_a_claim_leaves_the_audit_undecided():
    other = ran("known", EvidenceKind.TEST, LATE, touches=frozenset({"step"}))
    assert audited("step", ran("step", EvidenceKind.PROOF), other) == ("proved", "undecided")


def test_a_measured_time_changes_no_verdict_but_one_that_was_not_measured_does():
    slow = ran("step", EvidenceKind.MEASUREMENT, replace(undecided("slow"), too_slow=True))
    assert audited("step", slow) == ("undecided", "holds")
    assert audited("lemma", ran("lemma", EvidenceKind.MEASUREMENT), slow) == ("undecided", "holds")
    assert audited("step", ran("step", EvidenceKind.MEASUREMENT, LATE))[1] == "undecided"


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
    outcome = timing.measure(growth, 100, Deadline())
    assert (outcome.result, outcome.too_slow) == (result, result == "undecided")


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
