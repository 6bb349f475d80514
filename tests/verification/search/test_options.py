"""Restricted classes, fair allocations and the best ratio, held against the bare definition."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from ordinal_mms import search, verify
from ordinal_mms.spec.counterexamples import check_no_allocation, check_unfair_allocation
from ordinal_mms.spec.definitions import maximin_share, value
from ordinal_mms.spec.envy import fair_allocations, is_fair
from ordinal_mms.spec.question import Question
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search import fixed_goods, worst
from ordinal_mms.verification.search.conclusion import Conclusion
from ordinal_mms.verification.search.eager import eager_counterexample

OPTIONS = [
    *({"kinds": K} for K in (1, 2)),
    *({"distinct_values": K} for K in (1, 2)),
    *({name: notion} for name in ("every", "also") for notion in ("ef1", "efx")),
    {"kinds": 1, "distinct_values": 2},
    {"kinds": 1, "every": "efx"},
    {"kinds": 2, "every": "ef1", "distinct_values": 1},
    {"kinds": 1, "also": "efx", "distinct_values": 2},
]
SIZES = [(1, 3, 1, 2), (2, 3, 1, 2), (2, 4, 1, 2), (2, 4, 2, 3), (2, 4, 1, 3), (3, 4, 1, 2)]


def ask(q, **more):
    arguments = {"ell": q.ell, "out_of": q.d, "ratio": q.ratio, **q.options, **more}
    return search(agents=q.n, goods=q.m, jobs=1, **arguments)


def holds_by_definition(question):
    return eager_counterexample(question, Deadline(), normalised=False) is None


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_the_best_ratio_is_where_the_bare_definition_ends(monkeypatch, options):
    random = Random(str(options))
    for size, listed in zip(random.sample(SIZES, 2), (0, 10**5), strict=True):
        monkeypatch.setattr(fixed_goods, "MOST_LISTED", listed)
        question = Question(*size, **options)
        result = ask(question, ratio="best", certificate=True)
        best = result.ratio.upper
        assert result.ratio.lower == best, question
        assert result.verdict == ("holds" if best >= 1 else "violated")
        above = replace(question, ratio=best + Fraction(1, 100))
        assert not holds_by_definition(above), question
        assert ask(above).verdict == "violated"
        if best:
            assert holds_by_definition(replace(question, ratio=best)), question
            checked = verify(result.certificate)
            assert (checked.verdict, checked.question) == ("holds", replace(question, ratio=best))


@pytest.mark.parametrize(
    ("question", "best"),
    [
        (Question(3, 6, 1, 3, every="ef1"), Fraction(1, 3)),
        (Question(3, 7, 1, 3, every="efx"), Fraction(2, 3)),
        # Trimming would turn 1 1 1 into 1 ½ ½, and padding with a good worth 0 adds a value too.
        (Question(2, 3, 1, 2, distinct_values=1), 1),
        (Question(2, 5, 1, 3, distinct_values=1), 2),
        (Question(2, 5, 1, 3, distinct_values=2), 1),
    ],
)
def test_known_ratios(question, best):
    result = ask(question, ratio="best")
    assert (result.ratio.lower, result.ratio.upper) == (best, best)


def test_three_agents_of_two_kinds_always_have_a_fair_allocation_of_nine_goods():
    assert ask(Question(3, 9, 1, 3, kinds=2)).verdict == "holds"


@pytest.mark.parametrize("options", [{}, {"kinds": 1}, {"kinds": 2}, {"distinct_values": 2}])
def test_an_unfair_allocation_is_fair_complete_and_in_scope(options):
    result = ask(Question(3, 6, 1, 3, every="ef1", **options))
    rows = result.valuations
    bundles = [tuple(int(g[1:]) - 1 for g in own) for own in result.allocation.values()]
    assert sorted(sum(bundles, ())) == list(range(6))
    assert is_fair(rows, bundles, "ef1")
    assert value(rows[0], bundles[0]) < maximin_share(rows[0], 1, 3)
    assert len(set(rows)) <= options.get("kinds", 3)
    assert max(len(set(row)) for row in rows) <= options.get("distinct_values", 6)


def test_the_checker_holds_a_counterexample_to_the_options():
    rows, splits, question = [[2, 1], [2, 2]], [((0, 1),)] * 2, Question(2, 2, 1, 1)
    assert check_no_allocation(rows, splits, question) == []
    assert "valuations" in check_no_allocation(rows, splits, replace(question, kinds=1))[0]
    assert "values" in check_no_allocation(rows, splits, replace(question, distinct_values=1))[0]
    low = replace(question, ratio=Fraction(1, 2), also="efx")
    assert "is fair and serves" in check_no_allocation(rows, splits, low)[0]
    every = replace(question, every="ef1")
    assert check_unfair_allocation(rows, splits, ((0,), (1,)), every) == []
    for bundles in (((), (0, 1)), ((0,), ())):
        assert "not a complete EF1" in check_unfair_allocation(rows, splits, bundles, every)[0]


@pytest.mark.parametrize("notion", ["ef1", "efx"])
def test_all_fair_allocations_are_listed(notion):
    random = Random(notion)
    for _ in range(10):
        rows = [[random.randint(0, 4) for _ in range(4)] for _ in range(3)]
        every = (
            tuple(tuple(g for g in range(4) if owners[g] == i) for i in range(3))
            for owners in product(range(3), repeat=4)
        )
        expected = {a for a in every if is_fair(rows, a, notion) and value(rows[1], a[1]) >= 2}
        assert set(fair_allocations(rows, [0, 2, 0], notion)) == expected


def test_a_ratio_too_hard_to_prove_leaves_a_bracket(monkeypatch):
    def find_bracket(question, campaign, decide):
        def only_low(asked, branch):
            return decide(asked, branch) if asked.ratio < 0.9 else Conclusion("undecided", "")

        return worst.find_bracket(question, campaign, only_low)

    monkeypatch.setattr("ordinal_mms.api.search.best_ratio.find_bracket", find_bracket)
    result = ask(Question(2, 4, 1, 2), ratio="best")
    assert result.verdict == "undecided"
    assert 0.89 < result.ratio.lower < 0.9 < result.ratio.upper == 1


def test_a_search_for_the_best_ratio_resumes(tmp_path):
    question, file = Question(2, 4, 2, 3), tmp_path / "saved.json"
    first, again = (ask(question, ratio="best", checkpoint=file) for _ in range(2))
    assert first.ratio == again.ratio
    assert again.pieces["resumed"] == again.pieces["done"] > 0
