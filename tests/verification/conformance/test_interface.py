"""A function with another interface is understood, or is shown the adapter that it needs."""

import re
import subprocess
import sys

import numpy as np
import pytest

from ordinal_mms import InputError, conform
from ordinal_mms.reference.bidirectional import bbfs_allocation
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share

OPTIONS = {"share": {}, "allocate": {"out_of": "ceil(3*n/2)"}}


def best(v, ell, d):
    return solve_share(list(v), ell, d, Deadline())


def fair(rows):
    return bbfs_allocation([list(v) for v in rows], Run())[0]


def matrix(bundles, m, kind=int):
    return np.array([[g in bundle for g in range(m)] for bundle in bundles], dtype=kind)


def owners(rows):
    return matrix(fair(rows), len(rows[0])).argmax(axis=0)


def run(task, function, **options):
    return conform(task, function, **{"cases": 40, **OPTIONS[task], **options})


@pytest.mark.parametrize(
    ("task", "function", "note"),
    [
        ("share", lambda values, n: best(values, 1, n).lower, "(values, out_of)"),
        ("share", lambda things, people: best(things, 1, people).lower, "(values, out_of)"),
        ("share", lambda v, k, verbose=False: best(v, 1, k).lower, "(values, out_of)"),
        ("share", lambda items, k: best(items, 1, k).lower, "(values, out_of)"),
        ("share", lambda piles, items: best(items, 1, piles).lower, "(out_of, values)"),
        ("share", lambda vs, n, verbose=False: best(vs, 1, n).lower, "(values, out_of)"),
        ("share", lambda values, n, ell=1: best(values, ell, n).lower, "(values, out_of, ell)"),
        ("share", lambda d, ell, items: best(items, ell, d).lower, "(out_of, ell, values)"),
        ("share", lambda v, *, ell, d: best(v, ell, d).lower, "ell=ell, d=out_of"),
        ("share", lambda v, k, n: np.array([best(v, k, n).lower], dtype=object), ""),
        ("share", lambda *a: (best(*a).lower, best(*a).partition), "part 0"),
        ("share", lambda *a: (best(*a).partition, best(*a).lower), "part 1"),
        ("share", lambda *a: matrix(best(*a).partition, len(a[0])), "matrix"),
        ("allocate", lambda rows: (fair(rows), rows, "done"), "part 0"),
        ("allocate", lambda rows: matrix(fair(rows), len(rows[0]), bool), "matrix"),
        ("allocate", lambda rows: (0.5, matrix(fair(rows), len(rows[0]), float)), "part 1"),
    ],
)
def test_what_is_unambiguous_is_accepted_and_noted(task, function, note):
    result = run(task, function)
    assert (result.verdict, result.counts.passed) == ("holds", 40)
    assert note in " ".join(result.notes)


def test_d_is_never_given_to_a_switch_that_stands_before_it():
    result = run("share", lambda v, verbose=False, k=2: best(v, 1, k).lower, ell=1)
    assert (result.verdict, result.counts.passed) == ("holds", 40)


def test_a_function_without_ell_is_tested_for_ell_1_alone():
    result = run("share", lambda values, n: best(values, 1, n).lower)
    assert "1-out-of-d" in result.claim
    assert "takes no ℓ" in result.left_out[0]
    with pytest.raises(InputError, match="takes no ℓ"):
        run("share", lambda values, n: 0, ell=2)


def test_a_replay_reads_a_small_matrix_as_the_run_did():
    def swapped(rows):
        return matrix(fair(rows), len(rows[0]))[:: -1 if len(rows[0]) == 2 else 1]

    case = {"valuations": [[1, 1], [1, 1]]}
    assert conform("allocate", swapped, out_of=2, replay=case).verdict == "holds"


@pytest.mark.parametrize(
    ("task", "function"),
    [
        ("share", lambda a, b, c: best(a, c, b).lower if c <= b else sum(a)),
        ("share", lambda a, b, c: best(c, a, b).lower),
        ("share", lambda *a: (best(*a).partition, 0.25)),
        ("share", lambda *a: [[a[0][g] for g in bundle] for bundle in best(*a).partition]),
        ("share", lambda *a: [sum(a[0][g] for g in bundle) for bundle in best(*a).partition]),
        ("share", lambda v, ell, d: best(v.tolist(), ell, d).lower),
        ("allocate", lambda rows, n, m: fair(rows)),
        ("allocate", lambda rows: fair(rows[:, :])),
        ("allocate", lambda rows: fair([v.values() for v in rows.values()])),
        ("allocate", lambda rows: matrix(fair(rows), len(rows[0])).T),
        ("allocate", lambda rows: fair([rows[agent].values() for agent in rows])),
        ("allocate", owners),
    ],
)
def test_any_other_interface_is_shown_an_adapter_that_works(task, function):
    with pytest.raises(InputError) as raised:
        run(task, function)
    (source,) = re.findall("`(def .*?)`", str(raised.value))
    space = {"f": function, "owners": owners, "numpy": np}
    exec(source, space)
    assert run(task, space["adapter"], cases=1).verdict == "holds"


@pytest.mark.parametrize(
    "function", [lambda *_: None, lambda *_: 1 // 0, lambda *_: [[1], [5], []]]
)
def test_a_function_that_always_fails_is_not_blamed_on_odd_input(function):
    result = run("share", function, fail_fast=True)
    assert (result.verdict, " with " in result.failures[0].title) == ("violated", False)
    assert "def adapter" in result.notes[0]


def test_empty_bundles_are_a_wrong_answer_and_no_other_interface():
    allocator = conform("allocate", lambda rows: [[] for _ in rows], out_of="n", fail_fast=True)
    solver = conform("share", lambda values, ell, d: [[] for _ in range(d)], fail_fast=True)
    assert [failure.kind for failure in allocator.failures] == ["guarantee-missed"]
    assert solver.verdict == "violated"


def test_one_exception_at_one_line_is_one_cause():
    def faulty(values, ell, d):
        for worth in values:
            worth / (not (worth == 0 or worth.denominator > 1 or worth > 10**7))
        return best(values, ell, d).lower

    assert len(run("share", faulty, cases=250).failures) == 1


@pytest.mark.parametrize(
    ("function", "is_rounding"),
    [
        (lambda *a: float(best(*a).lower), True),
        (lambda v, *a: best([int(float(x)) if x > 2**53 else x for x in v], *a).partition, True),
        (lambda *a: max(0, best(*a).lower - 1), False),
        (lambda *a: float(best(*a).lower) * (len(a[0]) != 6), False),
    ],
)
def test_the_verdict_says_when_only_rounding_is_wrong(function, is_rounding):
    result = run("share", function, cases=400)
    assert (result.verdict, "rounding" in result.scope) == ("violated", is_rounding)
    assert sum("rounding" in failure.title for failure in result.failures) <= 1


def test_an_approximation_is_held_to_its_ratio(cli, root, replay):
    greedy = ("conform", "share", "--python", f"{root}/examples/solvers.py:greedy_share")
    options = ("--ell", 1, "--cases", 450, "--fail-fast", "--json")
    assert cli(*greedy, "--ratio", "3/4", *options).json["verdict"] == "holds"
    (failure,) = cli(*greedy, "--ratio", "0.9", *options).json["failures"]
    assert (failure["expected"], failure["got"]) == ("27/5", "5")
    assert replay(failure).json["failures"][0]["expected"] == "27/5"
    too_high = run("share", lambda *a: maximin_share(*a) + 1, ratio="1/2", fail_fast=True)
    assert "too high" in too_high.failures[0].title
    assert cli(*greedy, "--ratio", 2).status == 2


def test_code_in_another_environment_runs_there(cli, write, tmp_path, replay):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "env"], check=True)
    (packages,) = tmp_path.glob("env/lib/*/site-packages")
    (packages / "only_there.py").write_text("def solve(values, ell, d): return sum(values)")
    for source in (
        "from only_there import solve",
        "def solve(*given):\n import only_there\n return only_there.solve(*given)",
    ):
        target = ("conform", "share", "--python", f"{write('theirs.py', source)}:solve")
        failed = cli(*target, "--cases", 5)
        assert (failed.status, "--interpreter" in failed.err) == (2, True)
    there = (*target, "--interpreter", tmp_path / "env/bin/python", "--cases", 5, "--json")
    assert cli(*there, "--ell", 1, "--out-of", 1).json["verdict"] == "holds"
    assert replay(cli(*there, "--fail-fast").json["failures"][0]).status == 1
    assert "is no program" in cli(*target, "--interpreter", tmp_path / "absent").err
