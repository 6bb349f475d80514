"""Each fact of spec/certificates, held against what it stands for."""

from fractions import Fraction
from itertools import combinations, permutations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms.spec.certificates.check import cases_of
from ordinal_mms.spec.certificates.facts_agent import Agent
from ordinal_mms.spec.certificates.facts_fixed import (
    FixedGoods,
    follows,
    reducing_bundles,
    remainder,
    splits,
)
from ordinal_mms.spec.certificates.linear import ONE, Inequality, all_of, any_of, total
from ordinal_mms.spec.definitions import maximin_share, partitions, value
from ordinal_mms.spec.question import Question
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.attempts import all_halves, have_halves
from ordinal_mms.verification.search.solving import FactProblem


def denial(fact):
    if isinstance(fact, Inequality):
        return fact.negated()
    return (any_of if fact.every else all_of)(map(denial, fact.parts))


def is_true(fact, rows):
    if not isinstance(fact, Inequality):
        return (all if fact.every else any)(is_true(part, rows) for part in fact.parts)
    model = {f"v{i}_{g}": x for i, row in enumerate(rows, 1) for g, x in enumerate(row, 1)}
    worth = sum(factor * (model | {ONE: 1})[name] for name, factor in fact.terms)
    return worth > 0 if fact.strict else worth >= 0


def packed(random, d, m):
    """Ordered values in d bins, each worth exactly 1."""
    bins = [[random.randint(1, 4)] for _ in range(d)]
    for _ in range(m - d):
        random.choice(bins).append(random.randint(0, 4))
    return sorted((Fraction(x, sum(each)) for each in bins for x in each), reverse=True)


@pytest.mark.parametrize(("d", "m"), [(1, 4), (2, 7), (3, 9), (4, 10)])
def test_the_counting_facts_follow_from_a_packing(d, m):
    problem, agent = FactProblem(Deadline()), Agent(0, m, Question(1, None, 1, d))
    problem.add([*agent.packs(), *(agent.v[g] >= total(agent.v[g + 1 : g + 2]) for g in range(m))])
    assert problem.satisfiable()
    facts = list(agent.facts())
    assert len(facts) > m + 2
    for fact in facts:
        assert not problem.satisfiable([problem.add_behind_flag([denial(fact)])]), fact


@pytest.mark.parametrize("d", range(1, 9))
def test_real_packings_of_many_goods_satisfy_the_facts(d):
    facts, random = list(Agent(0, 25, Question(1, 25, 1, d)).facts()), Random(d)
    for _ in range(3):
        rows = [packed(random, d, 25)]
        assert all(is_true(fact, rows) for fact in facts)


@settings(max_examples=40)
@given(st.lists(st.integers(0, 9), min_size=2, max_size=7), st.integers(1, 2), st.integers(0, 2))
def test_a_reducing_bundle_costs_no_share(values, ell, spare):
    v, d = sorted(values, reverse=True), 2 * ell + spare
    question = Question(2, len(v), ell, d)
    for bundle in reducing_bundles(question, [remainder(question, 1, ell)], len(v)):
        rest = [worth for g, worth in enumerate(v) if g not in bundle]
        assert maximin_share(rest, ell, d - ell) >= maximin_share(v, ell, d)


def some_may_leave(rows, question, assumed):
    """Can agents leave content, with bundles of one size, so that an assumed question is left?"""
    m, whole = question.goods, [[int(x * 720720) for x in row] for row in rows]
    for count, size in ((1, 2), (1, 3), (2, 1), (3, 1), (2, 2)):
        if not follows(remainder(question, count, count * size), assumed):
            continue
        for gone in combinations(range(m), count * size):
            for bundles in partitions(gone, count):
                for leaving in permutations(range(question.n), count):
                    pairs = zip(leaving, bundles, strict=True)
                    if all(value(rows[i], own) >= question.ratio for i, own in pairs) and all(
                        maximin_share(
                            [v[g] for g in range(m) if g not in gone], 1, question.d - count
                        )
                        >= 720720
                        for i, v in enumerate(whole)
                        if i not in leaving
                    ):
                        return True
    return False


@pytest.mark.parametrize("leaving", [[(1, 2), (2, 2)], [(1, 2), (2, 4), (3, 3)]])
@pytest.mark.parametrize("ratio", [1, Fraction(4, 5)])
def test_an_instance_that_breaks_a_reduction_can_be_reduced(leaving, ratio):
    question, random = Question(4, 7, 1, 4, ratio), Random(str(leaving))
    assumed = [remainder(question, *each) for each in leaving]
    assert (leaving[-1][0] - 1,) in reducing_bundles(question, assumed, 7)
    facts, broken = list(FixedGoods(question, assumed, (1,) * 4).facts()), 0
    for _ in range(12):
        rows = [packed(random, 4, 7) for _ in range(4)]
        if not all(is_true(fact, rows) for fact in facts):
            broken += 1
            assert some_may_leave(rows, question, assumed), rows
    assert broken >= 6


def test_a_claim_about_few_values_says_nothing_about_fewer_goods():
    """Goods worth 0 could add a value."""
    assert follows(Question(2, 4, 1, 2, kinds=1), [Question(2, 5, 1, 2, kinds=1)])
    assert not follows(Question(2, 4, 1, 2), [Question(2, 5, 1, 2, kinds=1)])
    assert not follows(Question(2, 6, 1, 2), [Question(2, 5, 1, 2)])
    few = Question(2, 5, 1, 2, distinct_values=2)
    assert follows(few, [few])
    assert not follows(remainder(few, 0, 1), [few])


@pytest.mark.parametrize(("m", "d"), [(0, 2), (3, 1), (3, 5), (6, 3)])
def test_the_listed_partitions_are_all_of_them(m, d):
    listed = splits(tuple(range(m)), d, lambda bundle: False)
    assert sorted(map(sorted, listed)) == sorted(map(sorted, partitions(range(m), d)))


def test_the_cases_are_all_the_sizes():
    sizes = {tuple(sorted(map(len, p), reverse=True)) for p in partitions(range(7), 3)}
    assert sorted(cases_of(Question(7, 9, 1, 7, kinds=3))) == sorted(s for s in sizes if all(s))
    bundles = {(s[k], *s[:k], *s[k + 1 :]) for s in sizes for k in range(3)}
    assert sorted(cases_of(Question(3, 7, 1, 3, every="ef1"))) == sorted(bundles)
    assert list(cases_of(Question(1, 4, 1, 1, every="ef1"))) == [(4,)]
    assert list(cases_of(Question(2, 4, 1, 2, kinds=5))) == [(1, 1)]


def test_the_halves_cover_all_sorted_agents():
    question, problem = Question(3, 5, 1, 3), FactProblem(Deadline())
    agents = [Agent(i, 5, question) for i in range(3)]
    problem.add(fact for agent in agents for fact in agent.facts())
    high = [" ".join(f"(ite (> v{i}_{g} 0.5) 1 0)" for g in range(1, 6)) for i in (1, 2, 3)]
    problem.require(f"(>= {' '.join(f'(+ {h})' for h in high)})")
    assert problem.satisfiable()
    problem.add(denial(all_of(have_halves(agents, each))) for each in all_halves(question, 5))
    assert not problem.satisfiable()
