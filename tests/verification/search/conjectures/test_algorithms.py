"""Ordered instances, kinds of agents, envy and the worst ratio, for users' algorithms."""

import runpy
from fractions import Fraction
from itertools import product

import jsonschema
import pytest

from ordinal_mms.conjectures import is_ef1, is_efx, ordered, picking_sequence, share
from ordinal_mms.spec.definitions import is_ordered, maximin_share, value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.schemas import load_schema
from ordinal_mms.verification.search.conjectures import decide


@pytest.fixture
def judge(here, root):
    def run(name, agents, goods, **options):
        algorithm = f"{root}/tests/benchmarks/ten_algorithms.py:{name}"
        return here(algorithm=algorithm, agents=agents, goods=goods, samples=10, **options)

    return run


def valid(result):
    data = result.to_json()
    assert data["format"]["version"] == 3
    jsonschema.validate(data, load_schema("search", 3))
    return result


def ratio_shown(result):
    agents = [agent for agent in result.witness.agents if agent.share.lower]
    return min(Fraction(agent.value, agent.share.lower) for agent in agents)


@pytest.mark.parametrize(("name", "ratio"), [("three_quarters", "3/4"), ("two_thirds", "2/3")])
def test_code_that_scales_values_is_proved_on_ordered_instances(judge, name, ratio):
    result = valid(judge(name, 2, 5, ordered=True, ratio=ratio))
    assert result.verdict == "holds"
    assert "descend from the first good to the last" in result.claim
    assert "the picking sequence extends" in result.scope


@pytest.mark.parametrize("method", ["symbolic", "random"])
def test_only_ordered_values_are_tried(here, method):
    options = {"agents": 2, "goods": 3, "ordered": True, "method": method}
    in_order = here(predicate=lambda rows: all(map(is_ordered, rows)), **options)
    assert in_order.verdict == ("holds" if method == "symbolic" else "undecided")
    assert "picking" not in in_order.scope
    assert all(map(is_ordered, here(predicate=lambda r: r[1][2] < 5, **options).valuations))


@pytest.mark.parametrize("method", ["symbolic", "random"])
@pytest.mark.parametrize("alone", [0, 1, 2])
def test_any_agent_may_be_the_one_who_differs(here, method, alone):
    def not_alone(rows):
        return rows.count(rows[alone]) > 1

    options = {"agents": 3, "goods": 1, "method": method}
    assert len(set(here(predicate=not_alone, kinds=2, **options).valuations)) == 2
    assert here(predicate=not_alone, kinds=1, **options).verdict != "violated"


def test_no_more_kinds_are_tried_than_were_asked_for(here):
    def has_twins(rows):
        return rows[0] == rows[1] or rows[0] == rows[2] or rows[1] == rows[2]

    assert here(predicate=has_twins, agents=3, goods=1, kinds=2).verdict == "holds"
    assert here(predicate=has_twins, agents=3, goods=1, kinds=3).verdict == "violated"


@pytest.mark.parametrize("method", ["auto", "symbolic"])
@pytest.mark.parametrize(
    ("name", "agents", "goods", "kinds", "ratio"),
    [
        ("longest_first", 2, 5, 1, Fraction(5, 6)),
        ("round_robin", 3, 5, None, Fraction(1, 3)),
        ("three_quarters", 2, 4, None, Fraction(3, 4)),
        ("there_and_back", 2, 3, None, 1),
    ],
)
def test_a_worst_ratio_that_is_attained(judge, method, name, agents, goods, kinds, ratio):
    result = judge(name, agents, goods, ordered=True, kinds=kinds, ratio="best", method=method)
    assert valid(result).to_json()["ratio"] == {"lower": str(ratio), "upper": str(ratio)}
    assert result.verdict == ("holds" if ratio == 1 else "violated")
    assert ratio_shown(result) == ratio


def test_a_worst_ratio_that_is_only_approached(judge):
    result = valid(judge("more_than_half", 2, 4, ordered=True, ratio="best"))
    assert (result.ratio.lower, result.ratio.approached) == (Fraction(1, 2), True)
    assert Fraction(1, 2) < ratio_shown(result) == result.ratio.upper < Fraction(52, 100)
    assert "only approached" in result.scope


def test_a_worst_ratio_that_turns_on_constants(here):
    def algorithm(rows):
        a, _, c = rows[0]
        is_narrow = 1000 <= a <= 1001 and c >= 700
        return [[2], [0, 1]] if is_narrow else [[0], [1, 2]]

    result = here(algorithm=algorithm, agents=2, goods=3, kinds=1, ordered=True, ratio="best")
    assert result.ratio.lower == result.ratio.upper == Fraction(700, 1001)


def test_a_worst_ratio_uses_the_true_share_and_not_a_lower_one(here):
    def algorithm(rows):
        """With a share of less than the best good, the second agent could be left with nothing."""
        v = rows[0]
        is_low = share(v, 1, 2) <= Fraction(9, 10) * v[0]
        return [[0, 2], [1]] if is_low and 2 * v[2] <= v[1] else [[0], [1, 2]]

    options = {"agents": 2, "goods": 3, "kinds": 1, "ordered": True, "method": "symbolic"}
    result = here(algorithm=algorithm, ratio="best", **options)
    assert result.ratio.lower == result.ratio.upper == Fraction(2, 3)


def test_samples_alone_bound_the_ratio_only_from_above(judge):
    result = judge("round_robin", 2, 3, ratio="best", method="random")
    assert result.ratio.lower is None
    assert result.ratio.upper == ratio_shown(result) >= Fraction(1, 2)


def test_there_is_no_ratio_where_every_share_is_0_or_the_answer_is_no_allocation(judge, here):
    assert judge("round_robin", 3, 2, ratio="best").ratio is None
    result = here(
        algorithm=lambda rows: [[0], [0] if rows[0][0] == 31337 else [1]],
        agents=2,
        goods=2,
        ordered=True,
        ratio="best",
    )
    assert (result.verdict, result.ratio.lower) == ("violated", None)
    assert "no allocation" in result.counterexample.reason


@pytest.mark.parametrize("method", ["symbolic", "auto"])
def test_round_robin_is_ef1_and_not_efx(judge, method):
    options = {"ratio": "1/2", "ordered": True, "method": method}
    assert valid(judge("round_robin", 2, 4, also="ef1", **options)).verdict == "holds"
    result = judge("round_robin", 2, 4, also="efx", **options)
    assert "not EFX" in result.counterexample.reason
    bundles = [[int(g[1:]) - 1 for g in agent.bundle] for agent in result.counterexample.agents]
    assert not is_efx(result.valuations, bundles)


def test_sorting_is_blamed_for_too_many_paths_only_if_it_makes_them(here, monkeypatch):
    monkeypatch.setattr(decide, "_MOST_PATHS", 10)
    options = {"agents": 1, "goods": 7, "samples": 5}
    sorts = here(predicate=lambda r: sorted(r[0])[0] * 0 <= share(r[0], 1, 2), **options)
    assert "`ordered=True`" in sorts.scope
    assert "shares" not in sorts.scope
    counts = here(predicate=lambda rows: sum(x > 1 for x in rows[0]) >= 0, **options)
    assert "over 10 paths" in counts.scope
    assert "ordered" not in counts.scope


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"predicate": all, "also": "ef1"}, "`also` applies only"),
        ({"predicate": all, "ratio": "best"}, "give a number"),
        ({"threshold": max, "kinds": 1}, "`kinds` applies only"),
        ({"algorithm": "snake", "every": "ef1"}, "`every` applies only"),
    ],
)
def test_an_option_that_does_not_apply_is_refused(here, options, cause):
    with pytest.raises(InputError, match=cause):
        here(agents=2, goods=2, **options)


def test_the_picking_sequence_loses_nobody_anything():
    for rows in product(product(range(3), repeat=3), repeat=2):
        given = [[1], [0, 2]]
        picked = picking_sequence(rows, given)
        assert sorted(picked[0] + picked[1]) == [0, 1, 2]
        for v, in_order, mine, promised in zip(rows, ordered(rows), picked, given, strict=True):
            assert value(v, mine) >= value(in_order, promised)
            assert maximin_share(v, 1, 2) == maximin_share(in_order, 1, 2)


def test_the_tests_of_envy_work_on_unknowns_and_refuse_what_is_no_allocation(here):
    options = {"agents": 2, "goods": 3, "ordered": True}
    assert here(predicate=lambda rows: is_ef1(rows, [[0, 2], [1]]), **options).verdict == "holds"
    assert here(predicate=lambda rows: is_efx(rows, [[0, 2], [1]]), **options).verdict == "violated"
    with pytest.raises(ValueError, match="no allocation"):
        is_ef1([[1, 1]] * 2, [[0], [0]])


def test_ten_algorithms_agree_with_enumeration(root):
    check = runpy.run_path(f"{root}/tests/benchmarks/algorithms_on_a_grid.py")
    assert len(check["ALGORITHMS"]) == 10
    for algorithm in check["ALGORITHMS"]:
        assert list(check["disagreements"](algorithm, 2, 3, 3, {"ordered": True})) == []
