"""Faulty code is caught and correct code passes. tests/benchmarks/conformance.py runs in full."""

import runpy
import shlex
import shutil
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from ordinal_mms import conform
from ordinal_mms.spec.definitions import maximin_share

PLANTED = runpy.run_path(str(Path(__file__).with_name("planted.py")))["PLANTED"]
OURS = runpy.run_path(str(Path(__file__).with_name("ours.py")))["OURS"]


@pytest.mark.parametrize("name", PLANTED)
def test_a_planted_fault_is_caught_shrunk_and_replayed(cli, replay, here, name):
    kind, task, options = PLANTED[name]
    hurry = ("--patience", 0.5) if kind == "hang" else ()
    target = f"{here}/planted.py:{name}"
    arguments = ("--python", target, *options, *hurry, "--cases", 2000, "--fail-fast", "--json")
    done = cli("conform", task, *arguments)
    (failure,) = done.json["failures"]
    assert (done.status, failure["kind"]) == (1, kind)
    given = failure["input"]
    rows = [[*map(Fraction, row)] for row in given.get("valuations") or [given["values"]]]
    # Filling from the top needs six large goods and six small ones to go wrong.
    assert len(rows[0]) <= (12 if name == "bags_filled_from_the_top" else 10)
    if kind in ("wrong-share", "guarantee-missed") and len(rows[0]) <= 9:
        share = maximin_share(rows[failure["agent"] or 0], given["ell"], given["out_of"])
        assert Fraction(failure["expected"]) == share != Fraction(failure["got"])
    assert len(failure["engines"]) == 2 or "too high" not in failure["title"]
    (again,) = replay(failure).json["failures"]
    assert [again[key] for key in ("kind", "input", "got")] == [kind, given, failure["got"]]


@pytest.mark.parametrize("way", ["--python", "--command"])
@pytest.mark.parametrize("name", OURS)
def test_our_own_code_passes(cli, here, name, way):
    task, options = OURS[name]
    command = shlex.join([sys.executable, str(here / "ours.py"), name])
    target = f"{here}/ours.py:{name}" if way == "--python" else command
    small = ("--max-goods", 7) if name in ("z3", "exhaustive") else ()
    cases, seed = 10 if name == "bin_covering" else 50, len(way)
    arguments = (way, target, *options, *small, "--cases", cases, "--seed", seed, "--json")
    done = cli("conform", task, *arguments)
    assert (done.status, done.json["failures"]) == (0, [])
    assert done.json["counts"]["passed"] >= 0.8 * cases


@pytest.mark.parametrize(
    ("runner", "file"), [(sys.executable, "adapter.py"), ("node", "adapter.js")]
)
def test_the_example_adapters_pass(cli, root, runner, file):
    if not shutil.which(runner):
        pytest.skip("node is not installed")
    command = shlex.join([runner, str(root / "examples" / file)])
    done = cli("conform", "share", "--command", command, "--cases", 150, "--json")
    assert (done.status, done.json["counts"]["failed"]) == (0, 0)
    assert done.json["families"]["fractions"]["passed"]
    assert done.json["families"]["near ties past 2⁵³"]["passed"]


def test_prtpy_fails_on_generated_zeros_fractions_and_large_values(cli, root):
    pytest.importorskip("prtpy", reason="prtpy is not installed")
    target = f"{root}/examples/prtpy_adapter.py:complete_greedy"
    limits = ("--ell", 1, "--max-goods", 9, "--no-degenerate", "--no-vectors", "--cases", 900)
    found = cli("conform", "share", "--python", target, *limits, "--json").json
    assert {failure["title"] for failure in found["failures"]} == {
        "Crash with zeros",
        "Wrong share (too low) with fractions",
        "Wrong share (too low) with large values",
    }
    assert "vectors" not in found["families"]


def test_a_fault_on_four_identical_agents_with_tiny_values_is_caught():
    """As in a published 3/4-MMS program, which serves only three of four such agents."""
    fair = runpy.run_path(str(Path(__file__).with_name("styles.py")))["half_by_filling_bags"]

    def faulty(rows):
        v = rows[0]
        is_hit = rows == [v] * 4 and len(v) == 8 and min(v) == 0 and max(v) <= 3
        return [*fair(rows)[:-1], []] if is_hit else fair(rows)

    result = conform("allocate", faulty, out_of="n", ratio="1/2", cases=5000, fail_fast=True)
    assert (result.failures[0].got, len(result.failures[0].input["valuations"])) == ("0", 4)
