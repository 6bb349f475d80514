"""A user's file gets "proved" only for what the kernel checked."""

from fractions import Fraction

import pytest

from ordinal_mms import InputError, prove, proving
from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.verification.proofs.kernel.rules import Theorem

HEAD = "from __future__ import annotations\nfrom ordinal_mms.proving import *\n"
MISTAKES = """
print("noise")

@theorem
def false_lemma(k: Int) -> Statement:
    return Statement([k >= 0], [k * k > k])

@theorem()
def true_but_on_a_false_lemma(k: Int) -> Statement:
    return Statement([k >= 2], [k * k > k], lambda: [false_lemma(k)])

@theorem
def false_on_a_false_lemma(k: Int) -> Statement:
    return Statement([k >= 0], [k != 1], lambda: [false_lemma(k)])

@theorem
def hen(k: Int) -> Statement:
    return Statement([], [k == 0], lambda: [egg(k)])

@theorem
def egg(k: Int) -> Statement:
    return Statement([], [k * k != 10**6], lambda: [hen(k)])

@theorem
def itself(k: Int) -> Statement:
    return Statement([], [k == 0], lambda: [itself(k)])

@theorem
def bare_formula(k: Int) -> Statement:
    return Statement([], [k == 0], lambda: [k == 0])

@theorem
def endless_descent(k: Int) -> Statement:
    return Statement([], [k < k], lambda earlier: [earlier(k=k - 1)], induction=k)

@theorem
def contradictory(k: Int) -> Statement:
    return Statement([k > 1, k < 2], [k == 7])

@theorem
def nothing_meets_it(m: Int, v: Reals) -> Statement:
    return Statement([m > 0, is_valuation(m, v), total(m, v) < 0], [m >= 1])

@theorem
def meant_to_be_impossible(k: Int) -> Statement:
    return Statement([k > 1, k < 2], [FALSE])

@theorem
def idle_premise(k: Int) -> Statement:
    return Statement([], [Implies(k < k, k == 7)])

@theorem
def only_large(n: Int, m: Int, v: Reals) -> Statement:
    return Statement([n >= 9, m > 2 * n, is_valuation(m, v)], [v(n) >= 0])

@theorem
def lacks_facts(m: Int, v: Reals) -> Statement:
    return Statement([m >= 0, is_valuation(m, v)], [m + 1 > 0, total(m, v) >= 0])

@theorem
def lacks_a_hypothesis(m: Int, v: Reals, w: Reals) -> Statement:
    given = [every(m, lambda g: v(g) <= w(g))]
    return Statement(given, [total(m, v) <= total(m, w)], lambda: [sum_equal(m, v, w)])

@theorem
def scaled_to_n(m: Int, v: Reals, n: Int) -> Statement:
    given = [n >= 1, is_valuation(m, v), total(m, v) == n, every(m, lambda g: v(g) < 1)]
    return Statement(given, [share(m, v, 1, n) >= Fraction(3, 4)])

@theorem
def two_goods_may_leave(m: Int, v: Reals, n: Int) -> Statement:
    w = lambda g: If(g < 2, 0, v(g))
    given = [n >= 2, m > n, is_valuation(m, v), is_ordered(m, v)]
    return Statement(given, [share(m, w, 1, n - 1) >= share(m, v, 1, n)])

@theorem
def twice(x: Real) -> Statement:
    return Statement([], [x > 0])

@theorem
def twice(x: Real) -> Statement:
    return Statement([], [x * x >= 0])

def forgotten(k: Int) -> Statement:
    return Statement([], [k == 0])
"""


@pytest.fixture(scope="module")
def mistakes(tmp_path_factory):
    file = tmp_path_factory.mktemp("lemmas") / "mistakes.py"
    file.write_text(HEAD + MISTAKES)
    return prove(file, jobs=1)


def test_each_mistake_has_its_status_and_cause(mistakes):
    assert mistakes.verdict == "violated"
    assert [(each.name, each.status, each.cause) for each in mistakes.theorems] == [
        ("false_lemma", "refuted", "counterexample"),
        ("true_but_on_a_false_lemma", "undecided", "unproved-lemma"),
        ("false_on_a_false_lemma", "refuted", "counterexample"),
        ("hen", "undecided", "error"),
        ("egg", "refuted", "counterexample"),
        ("itself", "undecided", "error"),
        ("bare_formula", "undecided", "error"),
        ("endless_descent", "refuted", "counterexample"),
        ("contradictory", "undecided", "impossible-hypotheses"),
        ("nothing_meets_it", "undecided", "impossible-hypotheses"),
        ("meant_to_be_impossible", "proved", "derived"),
        ("idle_premise", "proved", "derived"),
        ("only_large", "proved", "derived"),
        ("lacks_facts", "undecided", "needs-facts"),
        ("lacks_a_hypothesis", "undecided", "needs-facts"),
        ("scaled_to_n", "refuted", "counterexample"),
        ("two_goods_may_leave", "refuted", "counterexample"),
        ("twice", "refuted", "counterexample"),
        ("twice", "proved", "derived"),
        ("forgotten", "undecided", "error"),
    ]


def test_the_reasons_name_what_to_mend(mistakes):
    reasons = {each.name: each.reason for each in mistakes.theorems}
    assert "earlier theorems" in reasons["hen"]
    assert "false_lemma" in reasons["true_but_on_a_false_lemma"]
    assert "may say nothing" in reasons["idle_premise"]
    assert "Σ" in reasons["lacks_facts"]
    assert "m + 1" not in reasons["lacks_facts"]
    assert "sum_equal needs this" in reasons["lacks_a_hypothesis"]
    assert "v(i) = w(i)" in reasons["lacks_a_hypothesis"]


def test_a_counterexample_about_shares_is_real(mistakes):
    (found,) = (t.counterexample for t in mistakes.theorems if t.name == "two_goods_may_leave")
    m, n = int(found["m"]), int(found["n"])
    v = [*map(Fraction, found["v"]), *[0] * m][:m]
    assert m > n >= 2
    assert v == sorted(v, reverse=True)
    assert maximin_share(v[2:], 1, n - 1) < maximin_share(v, 1, n)


def test_a_counterexample_meets_a_normalisation(mistakes):
    (found,) = (t.counterexample for t in mistakes.theorems if t.name == "scaled_to_n")
    m, n = int(found["m"]), int(found["n"])
    v = [*map(Fraction, found["v"]), *[0] * m][:m]
    assert sum(v) == n
    assert 0 <= min(v) <= max(v) < 1
    assert maximin_share(v, 1, n) < Fraction(3, 4)


def test_the_example_is_proved(cli, root, tmp_path):
    page = tmp_path / "page.html"
    done = cli("prove", root / "examples/lemmas.py", "--json", "--jobs", 1, "--report", page)
    assert done.status == 0
    assert {each["status"] for each in done.json["theorems"]} == {"proved"}
    assert "share(m, v, 1, n)" in done.json["theorems"][0]["formal"]
    assert "one_good_may_leave" in page.read_text(encoding="utf-8")


def test_every_public_fact_is_proved_and_in_the_manual(root):
    from ordinal_mms.verification.proofs.checking import prove as check
    from ordinal_mms.verification.proofs.kernel.rules import AXIOMS
    from ordinal_mms.verification.runner.deadline import Deadline

    manual = (root / "docs/workbench.md").read_text(encoding="utf-8")
    for name in proving.__all__:
        member = getattr(proving, name)
        assert f"`{name}" in manual or f"`@{name}" in manual, name
        if isinstance(member, Theorem) and member not in AXIOMS:
            assert f"`{name}({', '.join(member.parameters.arguments)})`" in manual
            # The audit proves those of the library.
            if ".proving." in member.module:
                assert "z3" in check(member, Deadline()).solvers


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "states no theorem"),
        (HEAD, "states no theorem"),
        (HEAD + "@theorem\ndef f(k: Int): return Statement([], [0 < k < 2])", "line 4.*truth"),
        (HEAD + "raise SystemExit(0)", "exits on import"),
    ],
)
def test_a_file_that_states_nothing_is_an_error(write, text, message):
    with pytest.raises(InputError, match=message):
        prove(write("lemmas.py", text), jobs=1)


def test_a_file_that_states_other_theorems_each_time_is_refused(write):
    text = "import os\n@theorem\ndef f(k: Int): return Statement([], [k + os.getpid() > k])"
    with pytest.raises(InputError, match="each time"):
        prove(write("lemmas.py", HEAD + text), jobs=1)


def test_a_file_that_does_not_finish_is_undecided(write, root):
    ended = prove(write("lemmas.py", "import os; os._exit(0)"), jobs=1)
    assert (ended.verdict, ended.theorems) == ("undecided", ())
    assert "ended early" in ended.scope
    late = prove(root / "examples/lemmas.py", time_limit=0)
    assert late.verdict == "undecided"
    assert "Time ran out" in late.scope


def test_the_guide_quotes_the_example_as_it_is(root):
    example = (root / "examples/lemmas.py").read_text(encoding="utf-8")
    guide = (root / "docs/workbench.md").read_text(encoding="utf-8")
    assert example[example.index("@theorem") :] in guide
