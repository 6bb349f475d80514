"""Failures that random values miss, and how a counterexample is shown."""

from fractions import Fraction
from pathlib import Path
from random import Random

import numpy as np
import pytest

from ordinal_mms import InputError
from ordinal_mms.conjectures import share
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.question import Question
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conjectures.allocations import GivesShares
from ordinal_mms.verification.search.conjectures.corners import pieces
from ordinal_mms.verification.search.conjectures.corners.families import known_instances
from ordinal_mms.verification.search.conjectures.corners.programs import PathProgram
from ordinal_mms.verification.search.conjectures.corners.recording import UNIT, Recorder
from ordinal_mms.verification.search.conjectures.simplifying import simpler_tables

AIMING = Path(__file__).with_name("aiming.py")
AT_86 = {"algorithm": f"{AIMING}:at_86", "agents": 4, "goods": 11, "ratio": "86/100"}


def assert_small_and_short(result):
    witness = result.counterexample
    assert max(map(max, result.valuations)) <= 30
    assert any(a.value < result.question.ratio * a.share.lower for a in witness.agents)


@pytest.mark.parametrize(("name", "n", "m"), [("at_86", 4, 11), ("at_83", 6, 17), ("at_86", 5, 14)])
def test_the_stored_families_refute_at_once(here, name, n, m):
    ratio = f"{name[-2:]}/100"
    result = here(algorithm=f"{AIMING}:{name}", agents=n, goods=m, ratio=ratio, samples=1)
    assert_small_and_short(result)


def test_climbing_refutes_with_the_families_off(here, monkeypatch):
    monkeypatch.setattr(pieces, "known_instances", None)
    monkeypatch.setattr(pieces, "_STEPS_PER_SAMPLE", 2_000)
    assert_small_and_short(here(**AT_86, families=False, samples=1, method="random"))


def test_one_sample_alone_does_not(here):
    result = here(**AT_86, families=False, samples=1, method="random")
    assert result.verdict == "undecided"
    assert "2 steps of climbing" in result.scope


def test_the_families_lower_a_worst_ratio(here):
    result = here(**AT_86 | {"ratio": "best"}, samples=1, method="random")
    assert result.ratio.lower is None
    assert result.ratio.upper <= Fraction(6, 7)


def test_only_code_has_families_to_switch_off(here):
    with pytest.raises(InputError, match="applies only"):
        here(agents=2, goods=3, families=False)


@pytest.mark.parametrize(("kinds", "ordered"), [(None, False), (1, True), (2, False)])
def test_stored_instances_keep_to_the_question(kinds, ordered):
    question = Question(3, 10, 1, 3, kinds=kinds, ordered=ordered)
    instances = known_instances(GivesShares(question, "unused", None))
    assert {(len(table), len(v)) for table in instances for v in table} == {(3, 10)}
    assert max(len(set(table)) for table in instances) == {None: 3, 1: 1, 2: 1}[kinds]
    assert all(list(table[0]) == sorted(table[0], reverse=True) for table in instances) == ordered


def longest_first(inputs):
    v = inputs.valuations[0]
    bundles = [[], []]
    for g in range(len(v)):
        min(bundles, key=lambda bundle: value(v, bundle)).append(g)
    return tuple(map(tuple, bundles))


def test_a_program_finds_the_known_worst_case_of_its_path():
    """Values near 3 3 2 2 2 take the path on which the greedy rule secures only 5/6."""
    recorder = Recorder(GivesShares(Question(2, 5, 1, 2), "", longest_first), [range(5)] * 2)
    point = np.array([0.53, 0.47, 0.36, 0.33, 0.31])
    recording = recorder.record([round(x * UNIT) for x in point], Deadline())
    assert recording.allocation == ((0, 3), (1, 2, 4))
    poorer = min(recording.allocation, key=len)
    labels = np.array([0, 0, 1, 1, 1])
    program = PathProgram(recording, point, np.isin(range(5), poorer) * 1.0, labels, 5)
    assert program.solve(labels)[0] == pytest.approx(5 / 6, abs=1e-3)
    small = program.least_whole_values(labels, Fraction(9, 10))
    assert sum(small[:2]) == sum(small[2:]) <= 20
    assert 10 * value(small, poorer) < 9 * sum(small[:2])


def test_a_recorded_share_is_right_at_its_point():
    random = Random(0)
    seen = []

    def asks(inputs):
        v = inputs.valuations[0]
        seen[:] = [share(v[::-1], 1, 2), share(v, 2, 3), share(v[1:], 1, 2), share(v, 1, 7)]
        return ((), ())

    recorder = Recorder(GivesShares(Question(2, 4, 1, 2), "", asks), [range(4)] * 2)
    for _ in range(10):
        a, b = random.randrange(UNIT), random.randrange(UNIT)
        v = [a, UNIT - a, b, UNIT - b]
        recorder.record(v, Deadline())
        expected = [share(v, 1, 2), share(v, 2, 3), share(v[1:], 1, 2), 0]
        assert [each.at(v) for each in seen] == expected


def test_code_that_cannot_run_on_unknowns_is_not_climbed():
    rounds = GivesShares(Question(2, 11, 1, 2), "", lambda inputs: round(inputs.valuations[0][0]))
    assert pieces.climb(rounds, "0", 100, Deadline()) == {"steps": 0}


def test_shrinking_keeps_like_agents_alike():
    for table in simpler_tables([[9, Fraction(5, 16), 4], [1, 2, 3], [9, Fraction(5, 16), 4]]):
        assert table[0] == table[2]


def half_of_two(valuations):
    v = valuations[-1]
    return 2 * share(v, 1, 3) >= share(v, 2, 3) or share(v[1:], 1, 2) < 0


def test_a_predicates_counterexample_shows_the_shares_that_it_asked_for(here):
    result = here(predicate=half_of_two, agents=1, goods=3)
    (v,) = result.valuations
    asked = result.counterexample.asked
    wanted = [("a1", v, 1, 3), ("a1", v, 2, 3), (None, v[1:], 1, 2)]
    assert [(each.agent, each.values, each.ell, each.out_of) for each in asked] == wanted
    for each in asked:
        assert each.share == share(each.values, each.ell, each.out_of)
        sums = sorted([*map(sum, each.partition), *[0] * (each.out_of - len(each.partition))])
        assert sum(sums[: each.ell]) == each.share
    assert "2-out-of-3" in str(result)
    assert len(result.to_json()["counterexample"]["asked"]) == 3
