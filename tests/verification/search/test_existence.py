import json
import re
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms import search
from ordinal_mms.spec.certificates.linear import all_of, any_of
from ordinal_mms.spec.counterexamples import check_no_allocation
from ordinal_mms.spec.definitions import maximin_share, value
from ordinal_mms.spec.question import Question
from ordinal_mms.verification.runner.checkpoint import Checkpoint
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.search import existence, fixed_goods
from ordinal_mms.verification.search.attempts import Attempt
from ordinal_mms.verification.search.eager import eager_counterexample
from ordinal_mms.verification.search.envy import start_search
from ordinal_mms.verification.search.instances import examined
from ordinal_mms.verification.search.placement import secured_value
from ordinal_mms.verification.search.smt import Problem, number
from ordinal_mms.verification.search.solving import FactProblem

FOREVER = Deadline()
MODES = ["listed", "lazy", "split", "lazy and split"]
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


@pytest.mark.parametrize("mode", MODES)
def test_the_search_agrees_with_the_bare_definition(monkeypatch, mode):
    if "lazy" in mode:
        monkeypatch.setattr(fixed_goods, "MOST_LISTED", 0)
    if "split" in mode:
        monkeypatch.setattr(existence, "EFFORT_BEFORE_SPLITTING", 1)
    start = MODES.index(mode)
    verdicts = set()
    for question in list(small_questions())[start::7]:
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
    attempt = Attempt(question, (Question(2, 1, 1, 1),), (1, 1, 1))
    assert start_search(attempt, FactProblem(FOREVER)).find() is None
    assert ask(question).verdict == "violated"


def test_an_unfinished_smaller_case_leaves_the_question_open(monkeypatch):
    def only_the_largest(attempt, problem):
        if attempt.question.n < 3:
            raise OutOfTime
        return start_search(attempt, problem)

    monkeypatch.setattr(existence, "start_search", only_the_largest)
    assert ask(Question(3, 6, 1, 3)).verdict == "undecided"


@pytest.mark.parametrize("trouble", [OutOfTime(), MemoryError()])
def test_one_unfinished_piece_leaves_the_question_open(monkeypatch, trouble):
    def all_but_one(attempt, problem):
        if attempt.stretch == (1, 2):
            raise trouble
        return start_search(attempt, problem)

    monkeypatch.setattr(existence, "EFFORT_BEFORE_SPLITTING", 1)
    monkeypatch.setattr(existence, "start_search", all_but_one)
    result = ask(Question(2, 6, 1, 2))
    assert result.verdict == "undecided"
    assert re.search(r"\b1 of \d+ pieces", result.scope)


def test_a_false_counterexample_is_never_reported(monkeypatch):
    monkeypatch.setattr(fixed_goods.FixedSearch, "find", lambda _: ([[1, 1], [1, 1]], None))
    monkeypatch.setattr(existence, "plainer", lambda found, *_: found)
    with pytest.raises(RuntimeError, match="false counterexample"):
        ask(Question(2, 2, 1, 2))


def test_a_search_that_the_first_release_split_is_resumed_in_its_pieces(tmp_path):
    file, arguments = tmp_path / "saved.json", {"agents": 2, "goods": 5, "jobs": 1}
    search(**arguments, checkpoint=file, time_limit=0)
    saved = Checkpoint(file, json.loads(file.read_text())["question"])
    saved.add("2 agents and 5 goods, reduced, case all", {"state": "hard"})
    saved.add("2 agents and 5 goods, reduced, case (2, 1)", {"state": "none"})
    result = search(**arguments, checkpoint=file)
    assert (result.verdict, result.pieces["resumed"], result.pieces["done"]) == ("holds", 2, 8)


def test_a_false_smaller_case_gives_way_to_true_ones():
    def assumed(n, m):
        def is_false(q):
            return q.m >= 2 * q.n + 3 and q.n >= 3

        return [(q.n, q.m) for q in existence.smaller_cases(Question(n, m, 1, n), is_false)]

    assert assumed(4, 9) == [(3, 8)]
    assert assumed(4, 10) == [(3, 8), (2, 8)]
    assert assumed(5, 12) == [(4, 10), (3, 8), (2, 9)]
    assert assumed(4, 11) == []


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
    partitions = (found := examined(rows, None, question, FOREVER)).partitions
    assert check_no_allocation(rows, partitions, question) == []
    assert check_no_allocation(rows, partitions, replace(question, ratio=best))
    assert found.best_ratio == best


def test_the_encoding_admits_a_published_counterexample():
    """Its agents may have to be renamed."""
    problem = FactProblem(FOREVER)
    attempt = Attempt(Question(3, 9, 1, 3), (Question(2, 8, 1, 2),), (1, 1, 1))
    rows = [sorted(row, reverse=True) for row in PUBLISHED[Fraction(39, 40)]]
    agents = start_search(attempt, problem).known.agents
    for row in rows:
        has_row = (
            all_of(x.equals(Fraction(worth, 40)) for x, worth in zip(agent.v, row, strict=True))
            for agent in agents
        )
        problem.add([any_of(has_row)])
    assert problem.satisfiable()


@pytest.mark.parametrize("constructing", [True, False])
def test_three_agents_and_nine_goods_may_have_no_fair_allocation(monkeypatch, constructing):
    if not constructing:
        monkeypatch.setattr(existence, "can_construct", lambda question: False)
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
