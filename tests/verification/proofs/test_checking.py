"""What it takes for a theorem to count as proved, and what a failed proof means."""

import pytest

from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.verification.audit.evidence import EvidenceResult
from ordinal_mms.verification.audit.selection import with_dependencies
from ordinal_mms.verification.audit.theorems import checks
from ordinal_mms.verification.proofs import solving
from ordinal_mms.verification.proofs.catalogue import theorems
from ordinal_mms.verification.proofs.checking import prove
from ordinal_mms.verification.proofs.definitions import share
from ordinal_mms.verification.proofs.kernel.definitions import recursive
from ordinal_mms.verification.proofs.kernel.evaluation import Evaluator
from ordinal_mms.verification.proofs.kernel.language import Int, Reals, total
from ordinal_mms.verification.proofs.kernel.rules import (
    AXIOMS,
    Statement,
    theorem,
    unfold,
    values_add,
)
from ordinal_mms.verification.proofs.library.sums import one
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime


@pytest.fixture
def verify(monkeypatch):
    """Verify a theorem as the audit does, and give up soon on one that is false."""
    monkeypatch.setattr(solving, "Z3_TRIES", 1)
    monkeypatch.setattr(solving, "Z3_STEPS", 300_000)

    def run(subject):
        monkeypatch.setitem(theorems(), subject.name, subject)
        return checks.verify(subject.name, Deadline())

    return run


def ones(base, step):
    """1 + … + 1 = base + step·k, which is true for base 0 and step 1."""

    @theorem("lemma-1")
    def sum_of_ones(k: Int) -> Statement:
        return Statement(
            given=[k >= 0],
            then=[total(k, one) == base + step * k],
            because=lambda earlier: [earlier(k=k - 1), values_add(k, one)],
            induction=k,
        )

    return sum_of_ones


def test_a_proof_names_the_axioms_beneath_it(verify):
    outcome = verify(ones(0, 1))
    assert (outcome.result, outcome.axioms) == (EvidenceResult.PASSED, ("values_add",))


@pytest.mark.parametrize(("base", "step"), [(1, 1), (0, 2)])
def test_a_false_base_or_step_is_refuted_by_a_true_counterexample(verify, base, step):
    outcome = verify(ones(base, step))
    assert (outcome.result, outcome.refutes) == (EvidenceResult.FAILED, "lemma-1")
    k = int(outcome.witness["k"])
    assert k != base + step * k


def test_a_true_theorem_with_no_proof_is_undecided_and_not_refuted(verify):
    @theorem("lemma-1")
    def unproved(k: Int) -> Statement:
        return Statement(given=[k >= 0], then=[total(k, one) == k])

    assert verify(unproved).result is EvidenceResult.UNDECIDED


def test_a_made_up_share_is_no_counterexample(verify):
    @theorem("lemma-6")
    def unproved(m: Int, v: Reals) -> Statement:
        return Statement(given=[m == 1], then=[share(m, v, 1, 1) == v(0)])

    assert verify(unproved).result is EvidenceResult.UNDECIDED


def test_a_recursive_definition_is_unfolded_one_step_at_a_time():
    @recursive
    def triangle(k: Int):
        return 0, lambda before: before + k

    @theorem("lemma-1")
    def gauss(k: Int) -> Statement:
        return Statement(
            given=[k >= 0],
            then=[2 * triangle(k) == k * (k + 1)],
            because=lambda earlier: [earlier(k=k - 1), unfold(triangle(k))],
            induction=k,
        )

    assert prove(gauss, Deadline()).axioms == ()
    assert Evaluator({})(triangle(10)) == 55


def test_solvers_that_disagree_decide_nothing(verify, monkeypatch):
    monkeypatch.setattr(solving, "has_cvc5", lambda: True)
    monkeypatch.setattr(solving, "cvc5_answer", lambda text, deadline: "sat")
    assert verify(ones(0, 1)).result is EvidenceResult.UNDECIDED


def test_without_cvc5_only_z3_is_named(verify, monkeypatch):
    monkeypatch.setattr(solving, "has_cvc5", lambda: False)
    assert verify(ones(0, 1)).obligations == {"sum_of_ones": ("z3",)}


def test_cvc5_really_reads_the_obligation():
    pytest.importorskip("cvc5")
    true, false = (solving.smt_lib(ones(0, step)) for step in (1, 2))
    assert [solving.cvc5_answer(text, Deadline()) for text in (true, false)] == ["unsat", "sat"]


def test_a_proof_stops_at_the_deadline():
    with pytest.raises(OutOfTime):
        checks.verify("lemma_1", Deadline.after(0))


def test_the_only_axioms_say_what_a_sum_and_a_count_are():
    assert [axiom.name for axiom in AXIOMS] == ["values_add", "counts_add"]
    listed = {*theorems().values(), *AXIOMS}
    assert all(each.foundation <= listed for each in theorems().values())


def test_every_theorem_has_a_sentence():
    assert [name for name, each in theorems().items() if not each.sentence.endswith(".")] == []


def test_every_theorem_serves_a_claim_whose_dependencies_include_those_of_its_proof():
    assert set(checks.needed_by(None)) == set(theorems().values())
    for top in theorems().values():
        for claim in top.notes["proves"]:
            listed = with_dependencies([claim], CLAIMS)
            for used in (each.notes["proves"] for each in top.foundation):
                assert not used or listed & set(used), (claim, used)
