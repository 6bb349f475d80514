"""`allocate` wastes neither goods nor time."""

from itertools import permutations, product
from random import Random

import pytest

from ordinal_mms import allocate
from ordinal_mms.api.telling import tell
from ordinal_mms.verification.allocations import algorithms, glance
from ordinal_mms.verification.allocations.algorithms import ALGORITHMS, RunLeftOut
from ordinal_mms.verification.allocations.improve import improved
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares import effort
from ordinal_mms.verification.shares.solve import polynomial_bounds


def positions(result):
    return [[int(name[1:]) - 1 for name in agent.bundle] for agent in result.agents]


def uniform(n, m, top, seed=0):
    random = Random(seed)
    return [[random.randint(1, top) for _ in range(m)] for _ in range(n)]


# Snake filling gives both goods to the agent who values both, which leaves nothing to swap.
@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if name != "snake"])
def test_a_swap_that_harms_nobody_is_made(cli, write, algorithm):
    command = "allocate", write("table.json", "[[1, 1], [1, 0]]"), "--algorithm", algorithm
    assert [agent["value"] for agent in cli(*command, "--json").json["agents"]] == ["1", "1"]
    assert cli(*command, "--literal", "--json").json["agents"][1]["value"] == "0"
    assert "Improving" in cli(*command, "--explain").out
    assert "Improving" not in cli(*command, "--explain", "--literal").out


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_nobody_loses_and_no_gift_or_swap_is_left(algorithm):
    random, gains = Random(0), 0
    for seed in range(30):
        n, m = random.randint(2, 4), random.randint(2, 9)
        rows = [random.choices([0, 0, 1, 1, 2, 5], k=m) for _ in range(n)]
        literal, result = (
            allocate(rows, algorithm=algorithm, seed=seed, literal=x) for x in (1, 0)
        )
        told = [0] * n
        for chapter in tell(result.trace, result.instance):
            for giver, _, taker, _, hers, other in chapter.rows * (chapter.title == "Improving"):
                assert min(hers, other) >= 0 < hers + other
                told[int(giver[1:]) - 1] += hers
                told[int(taker[1:]) - 1] += other
        assert told == [
            a.value - b.value for a, b in zip(result.agents, literal.agents, strict=True)
        ]
        gains += any(told)
        for (u, hers), (v, others) in permutations(zip(rows, positions(result), strict=True), 2):
            assert not any(v[g] > u[g] == 0 for g in hers)
            assert not any(u[h] > u[g] and v[g] >= v[h] for g, h in product(hers, others))
    assert gains > 3


def test_gifts_go_to_the_worst_off_even_with_no_time():
    rows = [[0, 5, 0], [9, 0, 9], [1, 0, 0]]
    assert improved(rows, ((0, 1), (2,), ()), Deadline.after(0))[0] == ((1,), (2,), (0,))


def test_a_share_of_0_and_a_refused_d_point_to_best(cli, root):
    scope = allocate({"Ann": [1, 1, 1], "Ben": [1, 1, 0]}).scope
    assert "For Ben that share is 0" in scope
    assert "she values fewer than 3 goods; `best`" in scope
    assert "best" not in allocate([[1, 1, 1]] * 2).scope
    refused = cli("allocate", root / "examples/estate.csv", "--out-of", 3)
    assert (refused.status, "`best`" in refused.err) == (2, True)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_many_agents_with_few_goods_need_no_table_of_dummies(monkeypatch, algorithm):
    monkeypatch.setattr("ordinal_mms.reference.run.Run.require", None)
    result = allocate(uniform(2500 if algorithm == "balanced" else 120, 3, 9), algorithm=algorithm)
    assert (result.verdict, result.trace) == ("holds", (RunLeftOut(),))
    assert sorted(len(agent.bundle) for agent in result.agents)[-4:] == [0, 1, 1, 1]
    assert len(result.agents[-1].share.partition) == result.out_of
    assert [chapter.title for chapter in tell(result.trace, result.instance)] == ["No run"]


@pytest.mark.parametrize("algorithm", ["balanced", "lone-divider", "filling"])
def test_a_certain_verdict_ends_the_work_on_shares(monkeypatch, algorithm):
    steps, spend = [], effort.Effort.spend
    monkeypatch.setattr(effort.Effort, "spend", lambda self, k: steps.append(k) or spend(self, k))
    monkeypatch.setattr(algorithms, "solve_shares", None)
    result = allocate(uniform(10, 100, 10**6), algorithm=algorithm)
    assert result.verdict == "holds"
    assert 0 < sum(steps) < 600_000
    assert all(a.share.exact for a in allocate(uniform(4, 18, 10**6), algorithm=algorithm).agents)


def test_an_open_verdict_gets_exact_shares_and_a_second_run(monkeypatch):
    def poorly(v, ell, d, *_):
        together = (tuple(range(len(v))), *[()] * (d - 1))
        return algorithms.ShareBounds(0, polynomial_bounds(v, ell, d).upper, together)

    monkeypatch.setattr(glance, "glance_at_share", poorly)
    monkeypatch.setattr("ordinal_mms.reference.filling.add_leftovers", all_to_the_first)
    result = allocate([[5, 4, 4, 3, 3, 3, 2]] * 2, algorithm="filling", literal=True)
    assert (result.verdict, [agent.threshold for agent in result.agents]) == ("holds", [8, 8])
    assert [chapter.title for chapter in tell(result.trace, result.instance)].count(
        "Plain filling"
    ) == 1


def all_to_the_first(bundles, leftovers, _run):
    return ((*bundles[0], *leftovers), *bundles[1:])


def test_a_large_table_still_loses_no_good_to_someone_who_has_no_use_for_it():
    rows = [[1, 1, *[0] * 30_000], [1, 0, *[1] * 30_000]]
    assert improved(rows, ((0,), tuple(range(1, 30_002))), Deadline())[0][0] == (1,)
