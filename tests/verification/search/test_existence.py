from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms.api.search.verb import search
from ordinal_mms.spec.counterexamples import check_no_allocation
from ordinal_mms.spec.definitions import maximin_share, value
from ordinal_mms.spec.question import Question
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search import existence, fixed_goods
from ordinal_mms.verification.search.eager import eager_counterexample
from ordinal_mms.verification.search.fixed_goods import Attempt, find_counterexample
from ordinal_mms.verification.search.normal_form import (
    Agent,
    cases,
    reducing_bundles,
    require_case,
)
from ordinal_mms.verification.search.smt import Problem, all_of, any_of, number
from ordinal_mms.verification.search.witnesses import bundle_values, secured_value
from ordinal_mms.verification.shares.solve import solve_shares

FOREVER = Deadline()
# Feige, Sapir and Tauber (arXiv:2104.04977), and Ezra and Garbuz (arXiv:2609.15085).
PUBLISHED = {
    Fraction(39, 40): [
        [1, 16, 23, 26, 4, 10, 12, 19, 9],
        [1, 16, 22, 26, 4, 9, 13, 20, 9],
        [1, 15, 23, 25, 4, 10, 13, 20, 9],
    ],
    Fraction(20, 21): 2 * [[1, 17, 3, 10, 1, 10, 7, 7, 7, 3, 18]]
    + 2 * [[1, 14, 5, 10, 1, 9, 6, 7, 7, 5, 19]],
}


def ask(q):
    return search(agents=q.n, goods=q.m, ell=q.ell, out_of=q.d, ratio=q.ratio, jobs=1)


def small_questions():
    """They include n = 1, d < n, m < d, ℓ = d, ℓ > 1, and ratios on both sides of 1."""
    ratios = [Fraction(1, 2), Fraction(3, 4), 1, Fraction(11, 10), Fraction(3, 2), 2]
    for (n, m), ell, d, ratio in product(
        [(1, 2), (1, 3), (2, 1), (2, 3), (2, 4), (3, 3), (3, 4)], (1, 2), (1, 2, 3, 4), ratios
    ):
        if ell <= d:
            yield Question(n, m, ell, d, ratio)


@pytest.mark.parametrize("mode", ["listed", "lazy", "split"])
def test_the_search_agrees_with_the_bare_definition(monkeypatch, mode):
    if mode == "lazy":
        monkeypatch.setattr(fixed_goods, "MOST_LISTED", 0)
    if mode == "split":
        monkeypatch.setattr(existence, "EFFORT_BEFORE_SPLITTING", 1)
    start = ["listed", "lazy", "split"].index(mode)
    verdicts = set()
    for question in list(small_questions())[start::5]:
        exists = eager_counterexample(question, FOREVER, normalised=False) is None
        verdicts.add(verdict := ask(question).verdict)
        assert verdict == ("holds" if exists else "violated"), question
    assert verdicts == {"holds", "violated"}


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize(
    ("n", "m", "ell", "d", "best"),
    [
        (2, 6, 1, 2, 1),
        (2, 6, 1, 3, 1),
        (3, 6, 1, 2, Fraction(1, 2)),
        (2, 6, 2, 4, 1),
        (2, 5, 2, 3, Fraction(1, 2)),
        (2, 6, 3, 6, 1),
    ],
)
def test_reductions_keep_the_ratio_at_which_existence_ends(monkeypatch, listed, n, m, ell, d, best):
    monkeypatch.setattr(fixed_goods, "MOST_LISTED", 10**5 * listed)
    for ratio in (best, best + Fraction(1, 100)):
        question = Question(n, m, ell, d, ratio)
        exists = eager_counterexample(question, FOREVER, normalised=True) is None
        assert (ask(question).verdict == "holds") == exists, question


def test_a_false_smaller_case_is_not_assumed():
    """With its reductions this question has no counterexample, but the smaller case has one."""
    question = Question(3, 2, 1, 2)
    assert find_counterexample(Attempt(question, reduced=True), FOREVER) is None
    assert ask(question).verdict == "violated"


def test_an_unfinished_smaller_case_leaves_the_question_open(monkeypatch):
    def only_the_largest(attempt, deadline):
        if attempt.question.n < 3:
            raise OutOfTime
        return find_counterexample(attempt, deadline)

    monkeypatch.setattr(existence, "find_counterexample", only_the_largest)
    assert ask(Question(3, 6, 1, 3)).verdict == "undecided"


@pytest.mark.parametrize("trouble", [OutOfTime(), MemoryError()])
def test_one_unfinished_piece_leaves_the_question_open(monkeypatch, trouble):
    def all_but_one(attempt, deadline):
        if attempt.case == (1, 0):
            raise trouble
        return find_counterexample(attempt, deadline)

    monkeypatch.setattr(existence, "EFFORT_BEFORE_SPLITTING", 1)
    monkeypatch.setattr(existence, "find_counterexample", all_but_one)
    result = ask(Question(2, 5, 1, 2))
    assert result.verdict == "undecided"
    assert "1 of 6 pieces" in result.scope


def test_a_false_counterexample_is_never_reported(monkeypatch):
    monkeypatch.setattr(existence, "find_counterexample", lambda *_: [[1, 1], [1, 1]])
    monkeypatch.setattr(existence, "in_small_integers", lambda rows, *_: rows)
    with pytest.raises(RuntimeError, match="false counterexample"):
        ask(Question(2, 2, 1, 2))


@pytest.mark.parametrize(("d", "m"), [(1, 4), (2, 7), (3, 9), (4, 10)])
def test_the_packing_facts_follow_from_a_packing(d, m):
    problem, facts = Problem(FOREVER), []
    agent = Agent(problem, 0, m, Question(1, None, 1, d))
    for bundle in bundle_values(problem, agent.v, d):
        problem.require(f"(<= {bundle} 1)")
    assert problem.satisfiable()
    require, problem.require = problem.require, facts.append
    agent.require_packing_facts()
    assert facts
    for fact in facts:
        problem.push()
        require(f"(not {fact})")
        assert not problem.satisfiable(), fact
        problem.pop()


@settings(max_examples=40)
@given(st.lists(st.integers(0, 9), min_size=2, max_size=7), st.integers(1, 2), st.integers(0, 2))
def test_a_reducing_bundle_costs_no_share(values, ell, spare):
    v, d = sorted(values, reverse=True), 2 * ell + spare
    for bundle in reducing_bundles(Question(2, len(v), ell, d), len(v)):
        rest = [worth for g, worth in enumerate(v) if g not in bundle]
        assert maximin_share(rest, ell, d - ell) >= maximin_share(v, ell, d)


def test_the_cases_cover_all_sorted_agents():
    question, problem = Question(3, 5, 1, 3), Problem(FOREVER)
    agents = [Agent(problem, i, 5, question) for i in range(3)]
    for agent in agents:
        agent.require_packing_facts()
    high = [" ".join(f"(ite (> {x} 0.5) 1 0)" for x in agent.v) for agent in agents]
    problem.require(f"(>= {' '.join(f'(+ {h})' for h in high)})")
    assert problem.satisfiable()
    require, each = problem.require, []
    for case in cases(question, 5):
        problem.require = (parts := []).append
        require_case(problem, agents, case)
        each.append(all_of(parts))
    require(f"(not {any_of(each)})")
    assert not problem.satisfiable()


@settings(max_examples=25)
@given(st.lists(st.integers(0, 9), min_size=1, max_size=6), st.integers(1, 3), st.integers(0, 2))
def test_the_secured_value_reaches_the_share_and_no_more(v, ell, spare):
    problem, share = Problem(FOREVER), maximin_share(v, ell, ell + spare)
    secured = secured_value(problem, "share", [number(x) for x in v], ell, ell + spare)
    problem.require(f"(>= {secured} {share})")
    assert problem.satisfiable()
    problem.require(f"(> {secured} {share})")
    assert not problem.satisfiable()


@pytest.mark.parametrize(("best", "rows"), PUBLISHED.items())
def test_published_counterexamples(best, rows):
    question = Question(len(rows), len(rows[0]), 1, len(rows))
    shares = solve_shares(rows, 1, question.d, FOREVER)
    partitions = [share.partition for share in shares]
    assert check_no_allocation(rows, partitions, question) == []
    assert check_no_allocation(rows, partitions, replace(question, ratio=best))
    assert existence.best_allocation(rows, [s.lower for s in shares], FOREVER)[1] == best


def test_the_encoding_admits_a_published_counterexample():
    formula = fixed_goods._Formula(Attempt(Question(3, 9, 1, 3), reduced=True), FOREVER)
    for agent, row in zip(formula.agents, PUBLISHED[Fraction(39, 40)], strict=True):
        for unknown, worth in zip(agent.v, sorted(row, reverse=True), strict=True):
            formula.problem.require(f"(= {unknown} (/ {worth} 40))")
    assert formula.problem.satisfiable()


def test_three_agents_and_nine_goods_may_have_no_fair_allocation():
    witness = ask(Question(3, 9, 1, 3)).counterexample
    rows = witness.instance.valuations
    assert all(type(worth) is int and worth < 200 for row in rows for worth in row)
    shares = [maximin_share(row, 1, 3) for row in rows]
    assert [agent.share.lower for agent in witness.agents] == shares
    best = max(
        min(
            Fraction(value(rows[i], (g for g in range(9) if owners[g] == i)), shares[i])
            for i in range(3)
        )
        for owners in product(range(3), repeat=9)
    )
    assert best == witness.best_ratio < 1
    assert best == min(Fraction(agent.value, agent.share.lower) for agent in witness.agents)


@pytest.mark.parametrize(
    ("question", "verdict"),
    [
        (Question(3, 8, 1, 3), "holds"),
        (Question(3, 12, 2, 7), "holds"),
        (Question(2, 3, 2, 3), "violated"),
        (Question(2, 4, 1, 2, Fraction(11, 10)), "violated"),
        (Question(8, 9, 1, 8), "holds"),
        (Question(8, 8, 1, 7), "violated"),
    ],
)
def test_known_answers(question, verdict):
    assert ask(question).verdict == verdict
