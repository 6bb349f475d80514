import json
import os
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms import search
from ordinal_mms.reference.bags import Additive, bag_goods
from ordinal_mms.reference.bidirectional import simulate
from ordinal_mms.spec.definitions import is_reasonable_threshold, maximin_share, partitions, value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.runner.loading import load_function
from ordinal_mms.verification.search.conjectures import decide
from ordinal_mms.verification.search.conjectures.purity import allowed


@pytest.fixture(scope="module")
def example(root):
    return lambda name: load_function(f"{root}/examples/conjectures.py:{name}")


def test_example_2_is_rediscovered():
    witness = search("reasonable", agents=4, goods=10, jobs=1).counterexample
    (v,), (taken,) = witness.instance.valuations, witness.taken
    assert witness.threshold == maximin_share(v, 1, 5)
    rest = [g for g, name in enumerate(witness.instance.goods) if name not in taken]
    assert sum(v) - value(v, rest) < witness.threshold
    assert all(min(value(v, b) for b in cut) < witness.threshold for cut in partitions(rest, 3))


@pytest.mark.parametrize(
    ("name", "options", "verdict"),
    [
        ("remark-2", {"agents": 3, "goods": 6}, "holds"),
        ("remark-2", {"agents": 3, "goods": 2}, "holds"),
        ("remark-2", {"agents": 2, "goods": 5, "out_of": 2}, "violated"),
        ("unidirectional", {"agents": 2, "goods": 6}, "holds"),
        ("unidirectional", {"agents": 2, "goods": 4, "out_of": 2}, "violated"),
        ("tightness", {"agents": 2, "goods": 4, "out_of": 3}, "holds"),
        ("tightness", {"agents": 2, "goods": 5}, "violated"),
        ("reasonable", {"agents": 2, "goods": 4, "out_of": 2}, "holds"),
        ("reasonable", {"agents": 2, "goods": 4, "out_of": 2, "ratio": "11/10"}, "violated"),
        ("reasonable-balanced", {"agents": 2, "goods": 4}, "holds"),
        ("reasonable-balanced", {"agents": 2, "goods": 5}, "violated"),
    ],
)
def test_paths_and_samples_agree(name, options, verdict):
    assert search(name, method="symbolic", jobs=1, **options).verdict == verdict
    sampled = search(name, method="random", samples=200, jobs=1, **options)
    assert sampled.verdict == {"holds": "undecided"}.get(verdict, verdict)


def test_the_divider_fails_one_below_theorem_1_for_ell_2():
    witness = search("tightness", agents=2, goods=7, ell=2, jobs=1).counterexample
    assert len(witness.taken) + len(witness.built) < 2


def test_unidirectional_filling_lacks_the_guarantee():
    witness = search("unidirectional", agents=4, goods=12, jobs=1).counterexample
    assert any(agent.value < agent.share.lower for agent in witness.agents)


@settings(max_examples=150)
@given(st.lists(st.integers(0, 20), min_size=1, max_size=25), st.integers(1, 20))
def test_the_weights_that_prove_remark_2(values, t):
    """docs/results.md: a bundle worth t weighs 1 or more, and b bags leave less than 3b/2 + 1."""
    v = sorted((min(worth, t) for worth in values), reverse=True)
    ends = simulate(Additive(v), t, len(v))
    bags = [bag_goods(len(v), k, ends[k], ends[k + 1]) for k in range(len(ends) - 1)]
    closed_by_big = [bag for bag in bags if len(bag) > 1 and 2 * v[bag[1]] > t]
    a = t - v[closed_by_big[0][0]] if closed_by_big else Fraction(t, 2)

    def weight(x):
        return Fraction(min(x, a)) / (2 * a) if 2 * x <= t else 1 - weight(t - x)

    lightest = {0: 0}
    for worth in v:
        for reached, total in list(lightest.items()):
            key = min(t, reached + worth)
            lightest[key] = min(lightest.get(key, 99), total + weight(worth))
    assert lightest.get(t, 1) >= 1
    assert sum(map(weight, v)) < Fraction(3, 2) * len(bags) + 1


def test_users_algorithm(here, example):
    options = {"algorithm": example("round_robin"), "agents": 2, "goods": 4}
    assert here(out_of=3, **options).verdict == "holds"
    for method in ("symbolic", "random"):
        witness = here(method=method, **options).counterexample
        assert any(agent.value < agent.share.lower for agent in witness.agents)


def test_users_threshold(here, example):
    assert here(threshold=example("half_of_proportional"), agents=2, goods=3).verdict == "holds"
    assert here(threshold=lambda v, n: min(v) / 3, agents=2, goods=3).verdict == "holds"
    for method in ("symbolic", "random"):
        result = here(threshold=lambda v, n: sum(v) / n, agents=2, goods=3, method=method)
        assert not is_reasonable_threshold(result.valuations[0], 2, result.counterexample.threshold)


def test_our_algorithms(here):
    assert here(algorithm="bidirectional", agents=2, goods=5, out_of=2).verdict == "violated"
    assert here(algorithm="bidirectional", agents=2, goods=2, out_of=2).verdict == "holds"
    assert here(algorithm="balanced", agents=2, goods=3, out_of=3).verdict == "undecided"


@pytest.mark.parametrize("method", ["symbolic", "random"])
@pytest.mark.parametrize(
    "predicate",
    [
        lambda rows: rows[0][0] >= rows[0][1],
        lambda rows: sum(rows[0]) <= 5,
        lambda rows: all(rows[1]),
        lambda rows: sum(rows[0]) == sum(rows[1]),
    ],
)
def test_inputs_are_neither_ordered_nor_normalised(here, method, predicate):
    result = here(predicate=predicate, agents=2, goods=2, method=method)
    assert predicate(result.valuations) is False


def test_paths_find_what_sampling_cannot(here):
    result = here(predicate=lambda rows: 7 * rows[0][0] != 1000003, agents=1, goods=1)
    assert result.valuations == ((Fraction(1000003, 7),),)


@pytest.mark.parametrize("kind", [int, Fraction])
def test_code_that_treats_numbers_differently_never_holds(here, kind):
    def predicate(rows):
        return not (rows[0][0] > 0 and type(rows[0][0]) is kind)

    assert here(predicate=predicate, agents=1, goods=1, method="symbolic").verdict == "violated"


def test_replays_notice_a_misrun_that_the_list_of_pure_names_lets_through(here, monkeypatch):
    monkeypatch.setattr(allowed, "is_allowed", lambda module, name: True)

    def algorithm(rows):
        return [[0], [1]] if type(rows[0][0]) in (int, Fraction) else [[1], [0]]

    result = here(algorithm=algorithm, agents=2, goods=2)
    assert result.verdict == "undecided"
    assert "answers differently" in result.scope


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ({"predicate": lambda rows: len({rows[0][0]}) == 1}, "hashes a value"),
        ({"predicate": lambda rows: rows[0][0] * rows[0][1] >= 0}, "multiplies two values"),
        ({"predicate": lambda rows: None}, "returns None, not True or False"),
        ({"predicate": lambda rows: 1 / Fraction(rows[0][0]) > 0}, "raises ZeroDivisionError"),
        ({"predicate": lambda rows: rows[0][0] != 31337 or rows[9]}, "raises IndexError"),
        ({"predicate": lambda: True}, "raises TypeError"),
        ({"algorithm": lambda rows: [[0], [2]]}, "positions from 0 to 1"),
        ({"algorithm": lambda rows: {0: [0], 1: [1]}}, "positions from 0 to 1"),
        ({"threshold": lambda v, n: "1"}, "not a number"),
    ],
)
def test_code_that_cannot_be_judged_is_undecided(here, code, cause):
    result = here(agents=2, goods=2, **code)
    assert result.verdict == "undecided"
    assert cause in result.scope


@pytest.mark.parametrize("bundles", [[[0, 1], [1]], [[0, 1]], [[0], [1], []]])
def test_bundles_that_are_no_allocation_violate(here, bundles):
    result = here(algorithm=lambda rows: bundles, agents=2, goods=2, method="symbolic")
    assert "no allocation" in result.counterexample.reason


def test_too_many_paths_are_not_started_on(here, monkeypatch):
    def predicate(rows):
        return sum(worth > 1 for worth in rows[0]) >= 0

    assert "in 128 paths" in here(predicate=predicate, agents=1, goods=7, samples=5).scope
    monkeypatch.setattr(decide, "_MOST_PATHS", 127)
    result = here(predicate=predicate, agents=1, goods=7, samples=5)
    assert result.verdict == "undecided"
    assert "over 127 paths" in result.scope


def test_code_that_kills_its_process_is_undecided():
    result = search(
        predicate=lambda rows: os._exit(1), agents=1, goods=1, method="symbolic", jobs=1
    )
    assert (result.verdict, "lost" in result.scope) == ("undecided", True)


def test_code_that_hangs_is_undecided(tmp_path):
    """The time limit doubles until the code is reached, however slowly a worker starts."""
    reached = tmp_path / "reached"

    def hang(rows):
        reached.touch()
        return any(iter(int, 1))

    for time_limit in (2, 4, 8, 16, 32, 64):
        result = search(predicate=hang, agents=1, goods=1, jobs=1, time_limit=time_limit)
        if reached.exists():
            break
    assert reached.exists()
    assert result.verdict == "undecided"
    assert result.pieces["timed-out"] > 0


def test_a_checkpoint_does_not_outlive_an_edit(here, write, tmp_path):
    file, checkpoint = write("edited.py", "def f(rows): return True"), tmp_path / "saved.json"
    options = {"predicate": f"{file}:f", "agents": 1, "goods": 1, "checkpoint": checkpoint}
    assert here(**options).verdict == "holds"
    assert json.loads(checkpoint.read_text())["pieces"]
    file.write_text("def f(rows): return False")
    with pytest.raises(InputError, match="another question"):
        here(**options)
