"""One term is read three ways, and the readings agree."""

from fractions import Fraction
from functools import partial
from random import Random

import pytest

from ordinal_mms.verification.proofs import solving
from ordinal_mms.verification.proofs.kernel.definitions import definition, expanded
from ordinal_mms.verification.proofs.kernel.evaluation import Evaluator, Unevaluable
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Exists,
    Forall,
    If,
    Implies,
    Int,
    Not,
    Or,
    Real,
    Reals,
    Subset,
    count,
    every,
    every_labelling,
    integer,
    real,
    some,
    some_labelling,
    total,
)
from ordinal_mms.verification.proofs.kernel.printing import statement_text, text
from ordinal_mms.verification.proofs.kernel.rules import Statement, counts_add, theorem, values_add
from ordinal_mms.verification.proofs.kernel.smt import Script, smt_lib
from ordinal_mms.verification.proofs.kernel.terms import BINDERS, INT, Sort, opened, variable
from ordinal_mms.verification.runner.deadline import Deadline


@definition
def twice_at(f: Reals, k: Int) -> Real:
    return f(k) + f(k + 1)


def number(draw, depth, bound, whole=False):
    """A random term, closed but for the variables in `bound`."""
    if depth == 0:
        fraction = [] if whole else [real(Fraction(draw.randint(-7, 7), draw.randint(1, 4)))]
        return draw.choice([integer(draw.randint(-4, 6)), *bound, *bound, *fraction])

    def part(whole=whole, *inner):
        return number(draw, depth - 1, [*bound, *inner], whole)

    forms = [
        lambda: part() + part(),
        lambda: part() - part(),
        lambda: part() * part(),
        lambda: part(True) // part(True),
        lambda: part(True) % part(True),
        lambda: If(formula(draw, depth - 1, bound), part(), part()),
        lambda: count(draw.randint(-1, 3), lambda i: formula(draw, depth - 1, [*bound, i])),
    ]
    if not whole:
        forms.append(lambda: part() / part())
        forms.append(lambda: total(draw.randint(-1, 3), lambda i: part(False, i)))
        forms.append(lambda: twice_at(lambda i: part(False, i), part(True)))
    return draw.choice(forms)()


def formula(draw, depth, bound):
    if depth == 0 or draw.random() < 0.4:
        a, b = (number(draw, max(depth - 1, 0), bound) for _ in range(2))
        return draw.choice([a < b, a <= b, a == b, a != b, a > b, a >= b])
    if draw.random() < 0.4:
        quantifier, k = draw.choice([every, some]), draw.randint(-1, 3)
        return quantifier(k, lambda i: formula(draw, depth - 1, [*bound, i]))
    a, b = (formula(draw, depth - 1, bound) for _ in range(2))
    return draw.choice([And(a, b), Or(a, b), Not(a), Implies(a, b), a == b])


def axioms_for(term):
    """The instances of the two axioms that pin down each sum and count in a closed term."""
    parts = term.args
    if term.op in BINDERS:
        k, body = term.args[0].data, partial(opened, term.args[1])
        parts = [body(integer(i)) for i in range(k)]
        if axiom := {"sum": values_add, "count": counts_add}.get(term.op):
            yield from (axiom(length, body).formula for length in range(min(k, 0), k + 1))
    for part in parts:
        yield from axioms_for(part)


def verdicts(seed):
    """Whether z3 proves that the term has the evaluator's value, and that it has another."""
    term = (formula if seed % 2 else number)(Random(seed), 3, [])
    value = Evaluator({})(term)
    claim = expanded((term if value else Not(term)) if seed % 2 else term == value)
    scripts = (smt_lib(list(axioms_for(claim)), goal) for goal in (claim, Not(claim)))
    return tuple(solving.z3_proves(script, Deadline()) for script in scripts)


def test_the_evaluator_and_the_solver_agree_on_random_closed_terms():
    assert [seed for seed in range(250) if verdicts(seed) != (True, False)] == []


def test_different_summands_give_different_sums():
    k, f = variable("k", INT), variable("f", Sort("Real", 2))
    different = [
        total(k, lambda i: total(k, lambda j: f(i, j))),
        total(k, lambda i: total(k, lambda j: f(j, i))),
        total(k, lambda i: total(k, lambda j: f(i, i))),
        total(k, lambda i: total(k, lambda j: f(j, j))),
        total(k, lambda i: total(i, lambda j: f(i, j))),
        total(k, lambda i: f(i, 0)),
        total(k, lambda i: f(i, 1)),
        total(k, lambda i: f(0, i)),
    ]
    asserted = [
        line for line in Script([x > 0 for x in different]).text.split("\n") if "assert" in line
    ]
    assert len(set(asserted)) == len(different)


def test_quantifiers_over_functions_are_evaluated_by_trying():
    value = Evaluator({})
    assert value(some_labelling(3, 2, lambda p: count(3, lambda g: p(g) == 1) == 2))
    assert not value(some_labelling(3, 2, lambda p: every(3, lambda g: p(g) == g)))
    assert value(every_labelling(3, 2, lambda p: Or(p(0) == p(1), p(1) == p(2), p(0) == p(2))))
    assert not value(some_labelling(1, 0, lambda p: integer(0) == 0))
    assert value(Exists(Subset, lambda S: count(4, S) == 4))
    assert not value(Forall(Subset, lambda S: count(4, S) != 2))


@pytest.mark.parametrize(
    "term", [Exists(Real, lambda x: x > 0), every_labelling(2, 2, lambda p: p(2) >= 0)], ids=text
)
def test_what_cannot_be_tried_has_no_value(term):
    with pytest.raises(Unevaluable):
        Evaluator({})(term)


def test_a_statement_prints_as_mathematics():
    @theorem()
    def printed(k: Int, ell: Int, f: Reals, S: Subset) -> Statement:
        return Statement(
            given=[k - (ell - 1) >= (2 * k + 1) // 2, every(k, lambda i: Implies(S(i), f(i) > 0))],
            then=[total(k, lambda i: f(i) / (k * ell)) != count(k, S) * (k + 1)],
        )

    assert statement_text(printed).split("\n") == [
        "For all k, ℓ ∈ ℤ; S ⊆ ℤ; f: ℤ → ℝ:",
        "    if k − (ℓ − 1) ≥ ⌊(2·k + 1)/2⌋",
        "   and ∀ i < k: S(i) ⇒ f(i) > 0",
        "  then Σ[i < k] (f(i)/(k·ℓ)) ≠ |{i < k : S(i)}|·(k + 1)",
    ]
