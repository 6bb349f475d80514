import dataclasses
import json
from fractions import Fraction
from importlib.metadata import version

import numpy as np
import pytest

import ordinal_mms
from ordinal_mms import InputError, Verdict, allocate, check, share


@pytest.mark.parametrize("ell", [1, 2, 3])
def test_check_agrees_with_allocate(cli, write, root, ell):
    estate = root / "examples/estate.csv"
    made = cli("allocate", estate, "--ell", ell, "--json")
    assert (made.status, made.json["out_of"]) == (0, 3 * ell + 1)
    assert sum(len(agent["bundle"]) for agent in made.json["agents"]) == 10
    saved = write("made.json", made.out)
    checked = cli("check", estate, saved, "--ell", ell, "--out-of", "floor((ell+0.5)*n)", "--json")
    assert (checked.status, checked.json["verdict"]) == (0, "holds")


def test_check_shows_the_partition_that_proves_a_violation(cli, write, root):
    table = root / "examples/no-fair-split.csv"
    rows = write("rows.json", "[[0, 1, 2], [3, 4, 5], [6, 7, 8]]")
    done = cli("check", table, rows, "--out-of", "n", "--json")
    assert done.status == 1
    assert [agent["verdict"] for agent in done.json["agents"]] == ["holds", "violated", "holds"]
    v = dict(zip((f"g{g}" for g in range(1, 10)), [1, 16, 22, 26, 4, 9, 13, 20, 9], strict=True))
    assert [sum(map(v.get, bundle)) for bundle in done.json["agents"][1]["partition"]] == [40] * 3
    assert "a2 has 39, but secures 40" in cli("check", table, rows, "--out-of", "3").out
    assert cli("check", table, rows, "--out-of", "3", "--ratio", "39/40").status == 0


@pytest.mark.parametrize("allocation", [[[0, 1], [1]], [[0, 0], [1]]])
def test_a_good_given_twice_is_a_violation(allocation):
    result = check([[1, 1], [1, 1]], allocation, out_of=2)
    assert result.verdict is Verdict.VIOLATED
    assert "more than once" in result.scope


def test_floats_are_read_as_their_shortest_decimals():
    assert check([[0.7, 0.1, 0.8]] * 2, [[0, 1], [2]], out_of=2).verdict is Verdict.HOLDS
    result = share(np.array([[0.7, 0.1, 0.8]], dtype=np.float32), out_of=2)
    assert result.agents[0].share.lower == Fraction(4, 5)


def test_running_out_of_time_is_undecided_and_still_allocates(cli, write):
    v = [10**12 + 7**g % 10**11 for g in range(20, 60)]
    table = write("hard.json", json.dumps([v]))
    done = cli("share", table, "--out-of", 7, "--time-limit", 0, "--json")
    bounds = done.json["agents"][0]["share"]
    assert done.status == 3
    assert int(bounds["lower"]) < int(bounds["upper"])
    made = allocate([v, v], time_limit=0)
    assert made.verdict is Verdict.HOLDS
    assert all(agent.value >= agent.share.upper > agent.share.lower for agent in made.agents)
    worst = min(bounds["partition"], key=lambda b: sum(v[int(g[1:]) - 1] for g in b))
    assert check([v], [worst], out_of=7, time_limit=0).verdict is Verdict.UNDECIDED


def test_explain_tells_each_round(cli, write):
    done = cli("allocate", write("t.json", json.dumps([[6, 5, 5, 1, 1]] * 2)), "--explain")
    assert "a1 divides for 2, with threshold 6. Case 2" in done.out
    assert ["Case", "2", "#2", "#3", "4", "6"] in [
        line.split()[:6] for line in done.out.split("\n")
    ]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--ell", "0"], "--ell must be between 1"),
        (["--ell", "3", "--out-of", "2"], "cannot take 3 bundles out of 2"),
        (["--out-of", "3"], "guarantees only 1-out-of-4"),
        (["--out-of", "3*n/2"], "not whole"),
        (["--out-of", "open('x')"], "may use only"),
        (["--out-of", "9**9**9"], "far too large"),
        (["--algorithm", "best"], "no algorithm 'best'"),
        (["--time-limit", "nan"], "--time-limit must be"),
    ],
)
def test_impossible_options_are_refused_in_a_sentence(cli, root, options, cause):
    done = cli("allocate", root / "examples/estate.csv", *options)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert cause in done.err


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("t.csv", "who,x,y\nAnn,1,-2\n", "negative"),
        ("t.csv", "who,x,y\nAnn,1,\nBen,1,2\n", "missing"),
        ("t.csv", "who,x,y\nAnn,1,lots\nBen,1,2\n", "'lots' is not a number"),
        ("t.csv", "1,2,3\n1,2\n", "ow 2"),
        ("t.csv", "who,x,y\nAnn,1,2\nAnn,4,3\n", "'Ann'"),
        ("t.csv", "who,x,y\nAnn,1,2\nAnn,1,2\n", "'Ann'"),
        ("t.json", '{"Ann": [1], "Ann": [2]}', "'Ann' appears twice"),
        ("t.json", "[[1, 2], [1]]", "'a2' has 1 values for 2 goods"),
        ("t.json", "[[1, NaN]]", "not a finite number"),
    ],
)
def test_bad_tables_are_refused_in_a_sentence(cli, write, name, content, cause):
    done = cli("allocate", write(name, content))
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert cause in done.err


@pytest.mark.parametrize(
    "allocation", [{"Zed": []}, [[0]], [[2], []], [["x"], []], [[True], []], 3]
)
def test_an_allocation_of_another_instance_is_bad_input(allocation):
    with pytest.raises(InputError):
        check([[1, 1], [1, 1]], allocation, out_of=2)


def test_a_fault_of_ours_is_exit_status_4(cli, root, monkeypatch):
    monkeypatch.setattr("ordinal_mms.reference.lone_divider.envy_free_matching", lambda *_: {})
    done = cli("allocate", root / "examples/estate.csv")
    assert done.status == 4
    assert "claim matching/nonempty failed" in done.err


def test_results_are_frozen_and_keep_names():
    valuations = {"Ann": {"piano": 30, "car": 1}, "Ben": {"car": 9, "piano": 2}}
    result = allocate(valuations)
    assert [(a.name, a.bundle) for a in result.agents] == [("Ann", ("piano",)), ("Ben", ("car",))]
    assert check(valuations, result, out_of="n").verdict is Verdict.HOLDS
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.verdict = Verdict.VIOLATED


def test_every_public_name_loads():
    assert all(getattr(ordinal_mms, name) for name in ordinal_mms.__all__)


def test_the_version_is_the_packages(cli):
    assert cli("--version").out == f"ordinal-mms {version('ordinal-mms')}\n"
