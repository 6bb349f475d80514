"""What a well-meaning author might write, and why it proves nothing false or empty."""

from dataclasses import dataclass, replace

import pytest

from ordinal_mms.verification.audit.evidence import EvidenceResult
from ordinal_mms.verification.audit.theorems import checks
from ordinal_mms.verification.proofs.checking import Unproved, prove
from ordinal_mms.verification.proofs.kernel import rules
from ordinal_mms.verification.proofs.kernel.definitions import definition, opaque, recursive
from ordinal_mms.verification.proofs.kernel.language import (
    FALSE,
    And,
    Bool,
    Exists,
    If,
    Implies,
    Int,
    Not,
    Or,
    Real,
    Reals,
    every,
    every_labelling,
    some,
    total,
)
from ordinal_mms.verification.proofs.kernel.printing import text
from ordinal_mms.verification.proofs.kernel.rules import (
    Statement,
    choice,
    choose,
    for_all,
    instance,
    theorem,
    unfold,
    values_add,
)
from ordinal_mms.verification.proofs.values import evaluator
from ordinal_mms.verification.runner.deadline import Deadline


def claim(statement, **notes):
    """A theorem about the integers k and j, the real x and the valuation v."""

    @theorem("a claim", **notes)
    def attempt(k: Int, j: Int, x: Real, v: Reals):
        return statement(k, j, x, v)

    return attempt


def proved(stated):
    return prove(stated, Deadline.after(60))


def refused(stated, cause="did not discharge"):
    with pytest.raises(Unproved, match=cause):
        proved(stated)


PYTHONS_OWN = {
    "and": lambda k, v: k > 0 and k > 1,
    "or": lambda k, v: k > 0 or k > 1,
    "not": lambda k, v: not k > 0,
    "if k == 0": lambda k, v: k > 0 if k == 0 else k < 0,
    "if k": lambda k, v: k > 0 if k else k < 0,
    "a chain": lambda k, v: 0 <= k < 3,
    "in a list": lambda k, v: k in [0, 1],
    "in a set": lambda k, v: k in {0, 1},
    "in a range": lambda k, v: k in range(2),
    "max": lambda k, v: max(k, 0) >= 0,
    "abs": lambda k, v: abs(k) >= 0,
    "all": lambda k, v: all(v(g) > 0 for g in range(2)),
    "range": lambda k, v: sum(v(g) for g in range(k)) >= 0,
    "&": lambda k, v: (k > 0) & (k > 1),
    "a float": lambda k, v: 1 / 2 * k >= 0,
    "a comparison of numbers": lambda k, v: 1 < 2,
    "equal functions": lambda k, v: v == (lambda g: v(g)),
    "a number as a truth": lambda k, v: And(k, k > 0),
    "a truth as a number": lambda k, v: (k > 0) + 1 > 0,
    "a fraction as an index": lambda k, v: v(k / 2) > 0,
    "a fraction as a length": lambda k, v: total(k / 2, v) > 0,
    "flooring a real": lambda k, v: v(0) // 2 > 0,
}


@pytest.mark.parametrize("mistake", PYTHONS_OWN)
def test_pythons_own_logic_states_nothing(mistake):
    with pytest.raises(TypeError):
        claim(lambda k, j, x, v: Statement([], [PYTHONS_OWN[mistake](k, v)]))


def test_a_choice_that_python_makes_in_silence_is_made_once_and_shows_in_print():
    stated = claim(lambda k, j, x, v: Statement([], [k == 9 if k in {0, 1} else k >= k]))
    assert text(stated.formula) == "k ≥ k"
    assert text(stated(0, 0, 0, lambda g: 0).formula) == "0 ≥ 0"


def test_a_late_change_to_a_closure_does_not_change_a_theorem():
    bound = 0
    stated = claim(lambda k, j, x, v: Statement([k > 0], [k > bound]))
    bound = 5
    assert text(stated(1, 0, 0, lambda g: 0).formula) == "1 > 0 ⇒ 1 > 0"


def test_a_slash_is_exact_on_integers_when_proved_and_when_used():
    refused(claim(lambda k, j, x, v: Statement([k == 1], [k / 2 == 0])))
    halves = claim(lambda k, j, x, v: Statement([], [2 * (k / 2) == k]))
    assert proved(halves).solvers
    assert evaluator({})(halves(1, 0, 0, lambda g: 0).formula)


def test_a_quotient_needs_its_divisor_to_be_other_than_zero():
    refused(claim(lambda k, j, x, v: Statement([], [x / x == 1])))


@pytest.mark.parametrize(("a", "b"), [(7, 2), (-7, 2), (7, -2), (-7, -2)])
def test_the_solver_rounds_as_python_does(a, b):
    def rounded(k, j, x, v):
        return Statement([k == a, j == b], [k // j == a // b, k % j == a % b])

    assert proved(claim(rounded)).solvers


def test_a_stray_axiom_is_an_obligation_like_any_other():
    @theorem(axiom=True)
    def stray(k: Int):
        return Statement([], [k > k])

    assert not hasattr(rules, "axiom")
    refused(claim(lambda k, j, x, v: Statement([], [k > k], lambda: [stray(k)])), "stray")


def test_the_audit_has_a_part_for_each_lemma_and_refuses_one_that_is_unlisted(monkeypatch):
    @theorem()
    def stray(k: Int):
        return Statement([], [k > k])

    top = claim(lambda k, j, x, v: Statement([], [k > k], lambda: [stray(k)]))
    monkeypatch.setattr(checks.texts, "proofs_for", lambda _: [])
    monkeypatch.setattr(checks, "theorems", lambda: {"attempt": top})
    with pytest.raises(LookupError, match="stray"):
        checks.checks()
    monkeypatch.setattr(checks, "theorems", lambda: {"stray": stray, "attempt": top})
    results = {check.part: check.run(Deadline.after(60)).result for check in checks.checks()}
    assert results == {"stray": EvidenceResult.UNDECIDED, "attempt": EvidenceResult.PASSED}


@pytest.mark.parametrize("hint", [lambda k: k > k, lambda k: values_add])
def test_only_a_fact_is_a_reason(hint):
    stated = claim(lambda k, j, x, v: Statement([], [k > k], lambda: [hint(k)]))
    with pytest.raises(TypeError, match="earlier theorems"):
        proved(stated)


def test_a_hypothesis_cannot_be_generalised():
    stated = claim(lambda k, j, x, v: Statement([], [k > k], lambda: [for_all(lambda i: i > i)]))
    with pytest.raises(TypeError, match="only a fact"):
        proved(stated)


def test_a_theorem_cannot_cite_itself_or_a_later_one():
    first = claim(lambda k, j, x, v: Statement([], [k > k], lambda: [second(k, j, x, v)]))
    second = claim(lambda k, j, x, v: Statement([], [k > k], lambda: [second(k, j, x, v)]))
    for stated in (first, second):
        with pytest.raises(TypeError, match="earlier theorems"):
            proved(stated)


INDUCTIONS = {
    "at the same place": lambda k, j: (k, {}),
    "upwards": lambda k, j: (k, {"k": k + 1}),
    "without a base": lambda k, j: (k, {"k": k - 1}),
    "on another variable": lambda k, j: (j, {"k": k - 1}),
    "on a constant": lambda k, j: (1, {"k": k - 1}),
    "on a measure that is negative": lambda k, j: (-k, {"k": k + 1}),
}


@pytest.mark.parametrize("mistake", INDUCTIONS)
def test_an_induction_must_descend_to_a_base(mistake):
    def all_are_negative(k, j, x, v):
        measure, changed = INDUCTIONS[mistake](k, j)
        return Statement([k >= 0], [k < 0], lambda earlier: [earlier(**changed)], measure)

    refused(claim(all_are_negative))


def test_a_measure_is_an_integer():
    with pytest.raises(TypeError, match="sort Int"):
        claim(lambda k, j, x, v: Statement([], [x < 0], induction=x))


def test_an_induction_hypothesis_stays_in_its_own_proof():
    kept = []

    def keep(earlier):
        kept.append(for_all(lambda i: earlier(k=i)))
        return []

    claim(lambda k, j, x, v: Statement([], [k < 0], keep, k)).obligation()
    with pytest.raises(TypeError, match="of another theorem"):
        proved(claim(lambda k, j, x, v: Statement([k == 1], [FALSE], lambda: kept)))


@dataclass(frozen=True)
class Span:
    low: Int
    high: Int


def test_a_field_is_not_a_variable_of_its_own():
    @theorem()
    def descends(span: Span):
        return Statement([], [span.low < 0], lambda earlier: [earlier(low=span.low - 1)], span.low)

    with pytest.raises(TypeError, match="expected the arguments span"):
        proved(descends)


def test_two_records_of_one_kind_are_not_taken_to_be_equal():
    with pytest.raises(TypeError, match="two variables of one name"):

        @theorem()
        def equal(first: Span, second: Span):
            return Statement([], [first.low == second.low])


def test_fields_are_replaced_all_at_once():
    @theorem()
    def grows(span: Span):
        return Statement([span.low < span.high], [span.low <= span.high])

    def swapped(k, j, x, v):
        assert text(grows(replace(Span(k, j), low=j, high=k)).formula) == "j < k ⇒ j ≤ k"
        return Statement([], [k == k])

    claim(swapped)


def test_a_bound_variable_that_leaks_is_refused():
    leaked = []
    every(3, lambda g: leaked.append(g) or g >= 0)
    with pytest.raises(TypeError, match="does not declare"):
        claim(lambda k, j, x, v: Statement([], [leaked[0] >= 0]))


def test_a_binder_does_not_capture_a_variable_of_the_same_name():
    @theorem()
    def unbounded(j: Int):
        return Statement([], [Exists(Int, lambda k: k > j)])

    def at_k(k, j, x, v):
        assert text(unbounded(k).formula) == "∃ k′ ∈ ℤ: k′ > k"
        assert text(every(k, lambda k: v(k) > 0)) == "∀ k′ < k: v(k′) > 0"
        return Statement([], [FALSE], lambda: [unbounded(k)])

    refused(claim(at_k), "attempt")


def test_nested_generalisations_keep_their_variables_apart():
    @theorem()
    def ordered(a: Int, b: Int):
        return Statement([], [Or(a <= b, b <= a)])

    fact = for_all(lambda i: for_all(lambda i, outer=i: ordered(outer, i)))
    assert text(fact.formula) == "∀ i ∈ ℤ: ∀ i′ ∈ ℤ: i ≤ i′ or i′ ≤ i"


def test_a_definition_inside_a_recursion_cannot_make_zero_one():
    """It would capture k, and define f(k) as f(k) + 1."""

    def f(k: Int):
        def step(before):
            @definition
            def bump(k: Int) -> Int:
                return before + 1

            return bump(k + 1)

        return 0, step

    with pytest.raises(TypeError, match="bump is stated inside f"):
        recursive(f)


def test_a_definition_inside_a_theorem_cannot_capture_its_variable():
    def below_the_next(k, j, x, v):
        top = k + 1

        @definition
        def is_below(k: Int) -> Bool:
            return k < top

        return Statement([], [is_below(k + 5)])

    with pytest.raises(TypeError, match="is_below is stated inside attempt"):
        claim(below_the_next)


def test_a_definition_cannot_call_itself():
    with pytest.raises(NameError):

        @definition
        def liar(k: Int) -> Bool:
            return Not(liar(k))


def test_a_recursion_stops_at_zero_from_both_sides():
    @recursive
    def steps(k: Int):
        return 0, lambda before: before + 1

    hints = [unfold(steps(k)) for k in (-1, 0, 1)]
    assert proved(claim(lambda *_: Statement([], [steps(1) == 1], lambda: hints))).solvers
    refused(claim(lambda *_: Statement([], [steps(-1) == -1], lambda: hints)))


def test_a_choice_says_nothing_if_there_is_nothing_to_choose():
    def has_member(k, j, x, v):
        found = some(k, lambda g: v(g) > 0)
        hints = [choice(found), instance(found, choose(found)), instance(found, j)]
        return Statement([], [v(choose(found)) > 0], lambda: hints)

    refused(claim(has_member))


def test_an_instance_lies_within_the_range():
    def beyond(k, j, x, v):
        positive = every(k, lambda g: v(g) > 0)
        return Statement([positive], [v(k) > 0], lambda: [instance(positive, k)])

    refused(claim(beyond))


@opaque
def is_seven_if_negative(k: Int) -> Bool:
    """An implication that the solver sees only when it is unfolded."""
    return Implies(k < 0, k == 7)


def falls_strictly(k, v):
    """It should have g < i, for no good is worth more than itself."""
    return every(k, lambda g: every(k, lambda i: Implies(g <= i, v(g) > v(i))))


def by_choice(given, quantified):
    return Statement(given, [quantified], lambda: [choice(quantified)])


ABOUT_NOTHING = {
    "hypotheses": lambda k, j, x, v: Statement([k > 0, k < 1], [k == 7]),
    "a premise in a conclusion": lambda k, j, x, v: Statement([k > 0], [Implies(k < 0, k == 7)]),
    "a premise in a premise": lambda k, j, x, v: Statement(
        [], [And(k == k, Implies(k > 0, Implies(k < 0, k == 7)))]
    ),
    "a branch": lambda k, j, x, v: Statement([k > 0], [If(k < 0, k == 7, k > 0)]),
    "a range": lambda k, j, x, v: Statement([k > 0], [every(-k, lambda g: v(g) == 7)]),
    "a premise in a definition": lambda k, j, x, v: Statement(
        [k > 0], [is_seven_if_negative(k)], lambda: [unfold(is_seven_if_negative(k))]
    ),
    "no partitions": lambda k, j, x, v: by_choice(
        [k > 0], every_labelling(k, 0, lambda p: p(0) == 7)
    ),
    "a premise about partitions": lambda k, j, x, v: by_choice(
        [k > 0], every_labelling(k, 2, lambda p: Implies(p(0) > 5, p(0) == 7))
    ),
    "hypotheses that hold only without goods": lambda k, j, x, v: Statement(
        [falls_strictly(k, v)], [total(k, v) == 0], lambda: [values_add(k, v)]
    ),
    "a premise that holds only without goods": lambda k, j, x, v: Statement(
        [], [Implies(falls_strictly(k, v), total(k, v) == 0)], lambda: [values_add(k, v)]
    ),
    "an induction that never steps": lambda k, j, x, v: Statement([k <= 0], [k < 1], induction=k),
}


@pytest.mark.parametrize("impossible", ABOUT_NOTHING)
def test_a_theorem_about_nothing_is_refused(impossible):
    refused(claim(ABOUT_NOTHING[impossible]), "nothing meets")


def test_a_wrong_example_is_not_believed():
    refused(claim(ABOUT_NOTHING["hypotheses"], example={"k": 1}), "nothing meets")


def test_a_theorem_concludes_something():
    with pytest.raises(TypeError, match="concludes nothing"):
        claim(lambda k, j, x, v: Statement([k > 0], []))
