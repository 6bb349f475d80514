"""The kernel proves nothing false, and the proofs are about the formulas that the code asserts."""

from fractions import Fraction

import pytest
import z3

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit.evidence import Result
from ordinal_mms.verification.audit.status import with_dependencies
from ordinal_mms.verification.audit.theorems import checks
from ordinal_mms.verification.proofs import solving, sums
from ordinal_mms.verification.proofs.axioms import share, values_add
from ordinal_mms.verification.proofs.kernel import Statement, theorem
from ordinal_mms.verification.proofs.language import Int, Real, Reals, every, total, whole
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime


@pytest.fixture
def verify(monkeypatch):
    """Verify a theorem by name or as given, and give up soon on one that is false."""
    monkeypatch.setattr(solving, "Z3_TRIES", 1)

    def run(subject, steps=300_000):
        monkeypatch.setattr(solving, "Z3_STEPS", steps)
        if not isinstance(subject, str):
            monkeypatch.setitem(checks.THEOREMS, subject.name, subject)
        return checks.verify(getattr(subject, "name", subject), Deadline())

    return run


def ones(base, step):
    """1 + … + 1 = base + step·k, which is true for base 0 and step 1."""

    @theorem("lemma-1")
    def sum_of_ones(k: Int) -> Statement:
        return Statement(
            given=[k >= 0],
            then=[total(k, sums.one) == base + step * k],
            because=lambda: [values_add(k, sums.one)],
            induction="k",
        )

    return sum_of_ones


def test_induction_has_a_base_and_a_step(verify):
    outcome = verify(ones(0, 1))
    assert outcome.result is Result.PASSED
    assert list(outcome.obligations) == ["sum_of_ones.base", "sum_of_ones.step"]
    assert outcome.axioms == ("values_add",)


@pytest.mark.parametrize(("base", "step"), [(1, 1), (0, 2)])
def test_a_false_base_or_step_is_refuted_by_a_true_counterexample(verify, base, step):
    outcome = verify(ones(base, step))
    assert (outcome.result, outcome.refutes) == (Result.FAILED, "lemma-1")
    k = int(outcome.witness["k"])
    assert k != base + step * k


def test_a_true_theorem_with_no_proof_is_undecided_and_not_refuted(verify):
    @theorem("lemma-1")
    def unproved(k: Int) -> Statement:
        return Statement(given=[k >= 0], then=[total(k, sums.one) == k])

    assert verify(unproved).result is Result.UNDECIDED


def test_a_made_up_share_is_no_counterexample(verify):
    @theorem("lemma-6")
    def unproved(m: Int, v: Reals) -> Statement:
        return Statement(given=[m == 1], then=[share(m, v, 1, 1) == v(0)])

    assert verify(unproved).result is Result.UNDECIDED


def test_hypotheses_that_only_the_meaning_of_a_sum_contradicts_prove_nothing(verify):
    @theorem("lemma-1")
    def vacuous(k: Int, f: Reals) -> Statement:
        return Statement(given=[every(k, lambda i: f(i) > 0), total(k, f) < 0], then=[k == k])

    outcome = verify(vacuous)
    assert outcome.result is Result.UNDECIDED
    assert "hypotheses" in outcome.detail


def test_a_proof_can_use_neither_itself_nor_a_bare_formula():
    @theorem()
    def circular(x: Real) -> Statement:
        return Statement([], [x < x], because=lambda: [circular(x)])

    @theorem()
    def assumed(x: Real) -> Statement:
        return Statement([], [x < x], because=lambda: [x < x])

    for cheat in (circular, assumed):
        with pytest.raises(TypeError, match="only on axioms and earlier theorems"):
            cheat.obligations()


def test_integers_and_reals_are_kept_apart():
    @theorem()
    def real_induction(x: Real) -> Statement:
        return Statement([], [x == x], induction="x")

    with pytest.raises(TypeError, match="needs an integer"):
        real_induction.obligations()
    with pytest.raises(TypeError, match="not of sort Int"):
        values_add(Fraction(1, 2), sums.one)


def test_different_summands_give_different_sums():
    k, f = z3.Int("k"), z3.Function("f", z3.IntSort(), z3.IntSort(), z3.RealSort())
    different = [
        total(k, lambda i: total(k, lambda j: f(i, j))),
        total(k, lambda i: total(k, lambda j: f(i, i))),
        total(k, lambda i: total(k, lambda j: f(j, j))),
        total(k, lambda i: total(i, lambda j: f(i, j))),
        total(k, lambda i: f(i, 0)),
        total(k, lambda i: f(i, 1)),
        total(k, lambda i: f(0, i)),
    ]
    assert len({term.sexpr() for term in different}) == len(different)


def test_z3_rounds_d_as_python_does():
    for n, ell in ((3, 1), (4, 2), (5, 3), (-3, 1)):
        term = z3.simplify(whole(definitions.theorem_1_out_of, n, ell))
        assert term.as_long() == definitions.theorem_1_out_of(n, ell)


@pytest.mark.parametrize(
    ("formula", "wrong", "name", "claim"),
    [
        ("unacceptable", lambda worth, T: Relation(worth, "<=", T), "lemma_1", "lemma-1"),
        (
            "tuples_suffice",
            lambda size, n, k_prime: Relation(size, "<", n - k_prime - 1),
            "size_of_h_minus",
            "step-1/tuples-suffice",
        ),
        (
            "step_2_count",
            lambda t, s: Relation(t, ">", s),
            "enough_thrifty_bundles",
            "step-2/count",
        ),
    ],
)
def test_a_wrong_formula_refutes_its_own_claim(verify, monkeypatch, formula, wrong, name, claim):
    monkeypatch.setattr(formulas, formula, wrong)
    assert verify(name, solving.Z3_STEPS).refutes == claim


def test_solvers_that_disagree_decide_nothing(verify, monkeypatch):
    monkeypatch.setattr(solving, "has_cvc5", lambda: True)
    monkeypatch.setattr(solving, "cvc5_answer", lambda text, deadline: "sat")
    assert verify("rounding").result is Result.UNDECIDED


def test_without_cvc5_only_z3_is_named(verify, monkeypatch):
    monkeypatch.setattr(solving, "has_cvc5", lambda: False)
    assert verify("rounding").obligations == {"rounding": ("z3",)}


def test_cvc5_really_reads_the_obligation():
    pytest.importorskip("cvc5")
    true, false = (solving.smt_lib(ones(0, step).obligations()[1]) for step in (1, 2))
    assert [solving.cvc5_answer(text, Deadline()) for text in (true, false)] == ["unsat", "sat"]


def test_a_proof_stops_at_the_deadline():
    with pytest.raises(OutOfTime):
        checks.verify("lemma_1", Deadline.after(0))


def test_every_theorem_serves_a_claim_whose_dependencies_are_those_of_its_proof():
    assert set(checks.needed_by(None, Deadline())) == set(checks.THEOREMS.values())
    for top in checks.THEOREMS.values():
        for claim in top.proves:
            listed = with_dependencies([claim], CLAIMS)
            for used in checks.foundation(top):
                assert not used.proves or listed & set(used.proves), (claim, used.proves)
