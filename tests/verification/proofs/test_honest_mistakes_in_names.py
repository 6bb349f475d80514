"""Terms and theorems that look alike, or lie out of the way, are neither confused nor lost."""

import sys

import pytest

from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.verification.audit.theorems import checks
from ordinal_mms.verification.proofs import catalogue, definitions
from ordinal_mms.verification.proofs.checking import Unproved, prove
from ordinal_mms.verification.proofs.kernel.definitions import definition, opaque
from ordinal_mms.verification.proofs.kernel.evaluation import Unevaluable
from ordinal_mms.verification.proofs.kernel.language import (
    Int,
    Not,
    Pairs,
    Real,
    Reals,
    count,
    every,
    integer,
    some,
    total,
)
from ordinal_mms.verification.proofs.kernel.rules import (
    Statement,
    choose,
    theorem,
)
from ordinal_mms.verification.proofs.values import evaluator
from ordinal_mms.verification.runner.deadline import Deadline


def refused(stated):
    with pytest.raises(Unproved, match="did not discharge"):
        prove(stated, Deadline.after(60))


ALIKE_IN_SHAPE = {
    "which index": lambda k, v: [
        total(k, lambda a: total(k, lambda b: a * v(b) * v(a))),
        total(k, lambda a: total(k, lambda b: a * v(b) * v(b))),
    ],
    "which constant": lambda k, v: [count(k, lambda g: g < 1), count(k, lambda g: g < 2)],
    "which side": lambda k, v: [total(k, lambda g: g - k), total(k, lambda g: k - g)],
    "which choice": lambda k, v: [choose(q(k, lambda g: v(g) > 0)) for q in (some, every)],
}


@pytest.mark.parametrize("difference", ALIKE_IN_SHAPE)
def test_terms_that_only_look_alike_are_not_equal(difference):
    @theorem()
    def equal(k: Int, v: Reals):
        left, right = ALIKE_IN_SHAPE[difference](k, v)
        return Statement([], [left == right])

    refused(equal)


def constant_named_share(worth):
    @opaque
    def share(m: Int, v: Reals, ell: Int, d: Int) -> Real:
        return worth

    return share(1, lambda g: 1, 1, 1)


def test_definitions_of_one_name_stay_apart():
    zero, two = constant_named_share(0), constant_named_share(2)
    assert [evaluator({})(term) for term in (zero, two)] == [0, 2]
    stated = theorem("a claim")(lambda: Statement([], [zero == two]))
    refused(stated)
    with pytest.raises(LookupError, match="two definitions have one name"):
        checks.formal(stated)


@pytest.mark.parametrize(("ell", "d"), [(3, 2), (0, 2), (1, 0)])
def test_the_evaluator_makes_up_no_share(ell, d):
    with pytest.raises(Unevaluable):
        evaluator({})(definitions.share(2, lambda g: 1, ell, d))


def test_an_example_may_look_beyond_a_list_of_sets():
    @theorem("a claim")
    def far(related: Pairs, r: Int):
        return Statement([r >= 9, Not(related(r, 0))], [r > 0])

    assert prove(far, Deadline.after(60)).solvers


def test_a_misused_decorator_does_not_lose_its_theorem():
    with pytest.raises(TypeError, match="write @theorem"):
        theorem(lambda: Statement([], [integer(0) == 0]))
    with pytest.raises(TypeError, match="write @theorem"):
        theorem(proves="lemma-1")


def test_no_theorem_names_a_claim_that_does_not_exist():
    named = {id for each in catalogue.theorems().values() for id in each.notes["proves"]}
    assert named <= set(CLAIMS)


@pytest.mark.parametrize("file", ["__init__.py", "no_init/deep.py"])
def test_the_catalogue_looks_in_every_file(file, tmp_path, monkeypatch):
    path = tmp_path / "some_proofs" / "folder" / file
    path.parent.mkdir(parents=True)
    (tmp_path / "some_proofs" / "__init__.py").touch()
    path.write_text(
        "from ordinal_mms.verification.proofs.kernel import language, rules\n"
        "@rules.theorem()\n"
        "def tucked_away():\n"
        "    return rules.Statement([], [language.TRUE])\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(catalogue, "_FOLDER", tmp_path / "some_proofs")
    monkeypatch.setattr(catalogue, "__package__", "some_proofs")
    try:
        assert list(catalogue.theorems.__wrapped__()) == ["tucked_away"]
    finally:
        for name in [name for name in sys.modules if name.startswith("some_proofs")]:
            del sys.modules[name]


def test_an_example_is_found_through_a_definition_of_a_function():
    @definition
    def running_total(v: Reals) -> Reals:
        return lambda k: total(k, v)

    @theorem("a claim")
    def reached(v: Reals):
        return Statement([running_total(v)(2) == 7, v(0) == 1], [v(0) > 0])

    assert prove(reached, Deadline.after(60)).solvers
