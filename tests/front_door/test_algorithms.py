import json
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from ordinal_mms import ClaimViolation, Verdict, allocate
from ordinal_mms.api.telling import tell
from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.verification.allocations import algorithms
from ordinal_mms.verification.allocations.algorithms import ALGORITHMS
from ordinal_mms.verification.shares import solve

ODD_INSTANCES = {
    "lone agent": [[3, 1, 2]],
    "fewer goods than agents": [[2, 1], [1, 2], [5, 5]],
    "all zero": [[0, 0, 0], [0, 0, 0]],
    "one indifferent": [[0, 0, 0, 0], [4, 3, 2, 1]],
    "fractions": [["1/3", "1/7", 0.1, 2, 0.7], [0.7, 0.1, 0.8, "2/9", 1]],
    "huge": [[10**20 + g for g in range(7)]] * 2,
}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("valuations", ODD_INSTANCES.values(), ids=ODD_INSTANCES)
def test_every_algorithm_on_odd_instances(cli, write, algorithm, valuations):
    table = write("table.json", json.dumps(valuations))
    made = cli("allocate", table, "--algorithm", algorithm, "--json")
    agents = made.json["agents"]
    assert made.status == 0
    assert sum(len(agent["bundle"]) for agent in agents) == len(valuations[0])
    assert all(Fraction(agent["value"]) >= Fraction(agent["threshold"]) for agent in agents)
    saved = write("made.json", made.out)
    assert cli("check", table, saved, "--out-of", made.json["out_of"]).status == 0


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_verdicts_and_bounds_agree_with_the_definition(algorithm):
    random = Random(1)
    for seed in range(25):
        n, m = random.randint(1, 3), random.randint(1, 7)
        ell = 1 if algorithm == "bidirectional" else random.randint(1, 2)
        d = ALGORITHMS[algorithm].guarantee(n, ell) + random.choice([0, 0, 1])
        valuations = [[Fraction(random.randint(0, 9), 2) for _ in range(m)] for _ in range(n)]
        result = allocate(valuations, ell=ell, out_of=d, algorithm=algorithm, seed=seed)
        assert tell(result.trace, result.instance)
        for v, agent in zip(valuations, result.agents, strict=True):
            share = maximin_share(v, ell, d)
            assert agent.share.lower <= share <= agent.share.upper
            assert (agent.verdict is Verdict.HOLDS) == (agent.value >= share)
            assert agent.threshold >= share or algorithm == "greedy"


def test_the_guarantees():
    found = {name: algorithm.guarantee(5, 1) for name, algorithm in ALGORITHMS.items()}
    assert list(found.values()) == [7, 8, 8, 63, 7, 7, 7]
    assert ALGORITHMS["lone-divider"].guarantee(4, 2) == 10
    assert ALGORITHMS["bin-covering"].guarantee(4, 2) == 82


def test_bidirectional_refuses_other_ell(cli, root):
    done = cli("allocate", root / "examples/estate.csv", "--algorithm", "bidirectional", "--ell", 2)
    assert done.status == 2
    assert "only 1-out-of-D" in done.err


@pytest.mark.parametrize("algorithm", ["bidirectional", "bin-covering"])
def test_the_polynomial_algorithms_call_no_exact_solver(monkeypatch, algorithm):
    monkeypatch.setattr(solve, "_engine", None)
    monkeypatch.setattr(solve, "portfolio_share", None)
    assert allocate([list(range(20, 40))] * 3, algorithm=algorithm).verdict is Verdict.HOLDS


def loosen_bounds(monkeypatch, **bounds):
    cheap = algorithms.polynomial_bounds
    monkeypatch.setattr(algorithms, "polynomial_bounds", lambda *a: replace(cheap(*a), **bounds))


def test_a_verdict_that_rests_on_theorem_2_says_so():
    result = allocate([list(range(100, 107))] * 4, algorithm="bidirectional")
    assert result.verdict is Verdict.HOLDS
    for agent, told in zip(result.agents, result.to_json()["agents"], strict=True):
        assert (told["basis"] == "theorem") == (agent.value < agent.share.upper)
    assert "For 1 of 4 this rests on Theorem 2" in result.scope


def test_greedy_can_miss_the_share_and_then_shows_the_partition(cli, write):
    v = [7, 4, 5, 4, 9, 7, 8, 8]
    table = write("table.json", json.dumps([v, [9, 9, 1, 1, 9, 1, 0, 9]]))
    done = cli("allocate", table, "--algorithm", "greedy", "--seed", 49, "--literal", "--json")
    short = done.json["agents"][0]
    assert (done.status, short["verdict"], short["basis"]) == (1, "violated", "partition")
    worths = [sum(v[int(g[1:]) - 1] for g in bundle) for bundle in short["share"]["partition"]]
    assert min(worths) > int(short["value"]) >= int(short["threshold"])


def test_theorem_2_is_not_believed_against_a_partition(monkeypatch):
    loosen_bounds(monkeypatch, lower=6, upper=50)
    with pytest.raises(ClaimViolation, match="lemma-4"):
        allocate([[4, 3, 2, 1]] * 2, algorithm="bidirectional")


def test_theorem_3_is_never_the_basis(monkeypatch):
    loosen_bounds(monkeypatch, upper=50)
    result = allocate([[4, 3, 2, 1]] * 2, ell=2, algorithm="bin-covering")
    assert result.verdict is Verdict.UNDECIDED
    assert {agent.basis for agent in result.agents} == {None}


def test_bin_covering_without_time_falls_back_and_says_so():
    valuations = [list(range(1, 60))] * 4
    result = allocate(valuations, ell=2, algorithm="bin-covering", time_limit=0)
    assert "before Algorithm JS finished for 4 of 4" in result.scope
    greedy = allocate(valuations, ell=2, algorithm="greedy")
    assert result.agents[0].threshold >= greedy.agents[0].threshold > 0


@pytest.mark.parametrize(
    ("algorithm", "title", "row"),
    [
        ("bidirectional", "Bags", ("#2", "#5 #6", "a2", Fraction(13, 10), Fraction(11, 10), "")),
        ("lone-divider", "Round 1", ("{g1}", 1)),
        (
            "bin-covering",
            "Partitions",
            ("a1", *[Fraction(3, 5)] * 4, "Tied: Algorithm JS, Greedy, Bidirectional"),
        ),
    ],
)
def test_the_telling_is_in_the_agents_own_units(algorithm, title, row):
    example_7 = [[10, 8, 6, 3, 2, 1], [12, 7, 6, 5, 4, 2], [9, 8, 7, 4, 3, 1]]
    result = allocate([[x / 10 for x in v] for v in example_7], algorithm=algorithm)
    [chapter] = [c for c in tell(result.trace, result.instance) if c.title == title]
    assert row in [told[: len(row)] for told in chapter.rows]
