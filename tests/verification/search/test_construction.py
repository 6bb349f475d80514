from fractions import Fraction
from random import Random

import numpy as np
import pytest

from ordinal_mms import search
from ordinal_mms.spec.counterexamples import check_no_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.question import Question
from ordinal_mms.verification.allocations.exact.solve import find_allocation
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search import existence
from ordinal_mms.verification.search.construction import widening
from ordinal_mms.verification.search.construction.designs import draw_design
from ordinal_mms.verification.search.construction.rounds import round_piece
from ordinal_mms.verification.search.construction.sketch import members, subset_sums
from ordinal_mms.verification.search.instances import examined


@pytest.mark.parametrize(("n", "m", "kinds"), [(4, 11, None), (4, 30, 2), (5, 13, None)])
def test_a_counterexample_is_built_with_no_complete_search(monkeypatch, n, m, kinds):
    monkeypatch.setattr(existence, "start_search", None)
    result = search(agents=n, goods=m, kinds=kinds, seed=1, jobs=1)
    assert result.verdict == "violated"
    assert np.shape(result.valuations) == (n, m)
    assert len(set(result.valuations)) <= (kinds or n)


def test_widening_gives_the_exact_ratio_that_it_claims():
    question = Question(4, 11, 1, 4)
    built = round_piece(question, 1, 0, lowest=True).work(Deadline())
    found = examined(built["valuations"], None, question, Deadline())
    assert found.best_ratio == pytest.approx(built["ratio"])
    assert found.best_ratio <= Fraction(39, 40)
    assert check_no_allocation(found.valuations, found.partitions, question) == []


def test_a_wrong_construction_refutes_nothing(monkeypatch):
    def false_round(question, seed, number):
        built = {"state": "constructed", "instances": 1, "ratio": 0.5, "valuations": [[1] * 4] * 2}
        return existence.Piece(f"round {number}", lambda deadline: built)

    monkeypatch.setattr(existence, "can_construct", lambda question: question.n == 2)
    monkeypatch.setattr(existence, "round_piece", false_round)
    assert search(agents=2, goods=4, jobs=1).verdict == "holds"


@pytest.mark.parametrize(("n", "m"), [(3, 9), (5, 12), (6, 13)])
def test_every_bundle_of_a_design_is_worth_1(n, m):
    designs = [d for seed in range(10) if (d := draw_design(n, m, n, Random(seed)))]
    assert designs
    for design in designs:
        assert sum(design.counts) == n
        for partition in design.partitions:
            assert sorted(sum(partition, ())) == list(range(m))
            assert [value(design.values, b) for b in partition] == pytest.approx([1] * n)


def test_the_guess_in_floats_agrees_with_the_exact_allocator():
    random, seen = np.random.default_rng(0), set()
    for _ in range(60):
        values, bar = random.integers(0, 9, (2, 7)), int(random.integers(6, 12))
        tables = np.array([subset_sums(v) for v in values])
        gifts = widening._guess_allocation(values, tables, (2, 1), bar + 0.5, Deadline())
        exact = find_allocation(values[[0, 0, 1]].tolist(), [bar + 1] * 3, Deadline())
        assert (gifts is None) == (exact is None)
        assert all(value(values[kind], members(mask)) > bar for kind, mask in gifts or ())
        seen.add(gifts is None)
    assert seen == {True, False}
