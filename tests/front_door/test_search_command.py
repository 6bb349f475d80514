import json
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from ordinal_mms import read_instance

TINY = ("--agents", 2, "--goods", 3, "--jobs", 1)


def test_the_list_names_the_conjectures(cli):
    names = {row["name"] for row in cli("search", "--list", "--json").json["conjectures"]}
    assert names >= {"budish", "remark-2", "tightness", "unidirectional"}
    assert "ell*n+1" in cli("search", "--list").out


@pytest.mark.parametrize("name", ["found.csv", "found.tsv", "found.json"])
def test_a_counterexample_is_saved_as_an_instance(cli, tmp_path, name):
    path = tmp_path / name
    finished = cli("search", *TINY, "--ell", 2, "--out-of", 3, "--save", path, "--json")
    assert finished.status == 1
    assert finished.json["valuations"] == [["1", "1", "1"]] * 2
    assert finished.json["counterexample"]["best_ratio"] == "1/2"
    assert read_instance(path).valuations == ((1, 1, 1),) * 2


def test_people_see_the_partitions_and_the_best_ratio(cli):
    shown = cli("search", *TINY, "--ell", 2, "--out-of", 3).out
    assert "{g1} = 1" in shown
    assert "the worst off gets 1/2 of hers" in shown
    assert (
        "Taken by others"
        in cli("search", "reasonable", "--agents", 4, "--goods", 10, "--jobs", 1).out
    )


def test_holds_states_its_scope_and_its_trust(cli):
    finished = cli("search", "budish", *TINY)
    assert finished.status == 0
    assert "2 agents and 3 goods" in finished.out
    assert "1-out-of-3" in finished.out
    assert "Trusted: z3" in finished.out


def test_an_unfair_allocation_goes_from_search_to_check(cli, write, tmp_path):
    table = tmp_path / "found.csv"
    found = cli(
        "search", *TINY, "--every", "ef1", "--ratio", "best", "--save", table, "--json"
    ).json
    assert (found["verdict"], found["ratio"]) == ("violated", {"lower": "1/2", "upper": "1/2"})
    allocation = write("allocation.json", json.dumps(found["allocation"]))
    assert cli("check", table, allocation, "--out-of", 2).status == 1
    assert cli("check", table, allocation, "--out-of", 2, "--ratio", "1/2").status == 0


def test_a_best_ratio_of_1_has_an_instance_but_no_counterexample(cli, tmp_path):
    path = tmp_path / "proof.json"
    found = cli("search", *TINY, "--ratio", "best", "--certificate", path, "--json").json
    assert (found["verdict"], found["ratio"]) == ("holds", {"lower": "1", "upper": "1"})
    assert found.keys() & {"valuations", "worst", "counterexample"} == {"valuations", "worst"}
    assert cli("verify", path, "--json").json["question"]["goods"] == 3
    assert "exactly 1" in cli("search", *TINY, "--ratio", "best").out
    assert cli("search", *TINY, "--out-of", 4, "--ratio", "best", "--json").json["ratio"] is None


def test_a_certificate_goes_from_search_to_verify(cli, tmp_path):
    path = tmp_path / "proof.json"
    found = cli(
        "search", "budish", "--agents", 2, "--goods", "any", "--certificate", path, "--json"
    )
    assert found.json["certificate"] == json.loads(path.read_text())
    assert "Holds. For 2 agents and any number" in cli("verify", path, "--solver", "z3").out
    path.write_text(path.read_text().replace('"ratio": "1"', '"ratio": "2"'))
    rejected = cli("verify", path, "--solver", "z3", "--json")
    assert rejected.status == 1
    assert len(rejected.json["checks"][0]["gap"]) == 2
    path.write_text(path.read_text()[:-20])
    assert cli("verify", path).status == 2


@pytest.mark.parametrize(
    "question",
    [
        ("--goods", 9),
        ("--goods", "any"),
        ("remark-2", "--goods", 5),
        ("--goods", 9, "--ratio", "best"),
        ("--goods", 5, "--every", "efx"),
        ("--goods", 5, "--also", "efx"),
    ],
)
def test_no_time_is_undecided(cli, question):
    finished = cli("search", *question, "--agents", 3, "--time-limit", 0, "--json")
    assert (finished.status, finished.json["verdict"]) == (3, "undecided")
    assert "--time-limit" in finished.json["scope"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--agents", 2), "--goods"),
        (("--agents", 0, "--goods", 3), "--agents must be between"),
        (("--agents", 2, "--goods", "many"), "whole number or 'any'"),
        (("--agents", 2, "--goods", 0), "--goods must be between"),
        (("--agents", 2, "--goods", "any", "--ell", 2), "needs --ell 1"),
        (("--agents", 9, "--goods", "any"), "at most 7 agents"),
        (("remark-2", "--agents", 2, "--goods", "any"), "only to existence"),
        (("remark-2", *TINY, "--ell", 2), "1-out-of-D"),
        (("tightness", "--agents", 1, "--goods", 3), "too few"),
        (("tightness", "--agents", 4, "--goods", 3), "at least 4"),
        (("tightness", *TINY, "--out-of", 9), "at most 3"),
        (("bud", *TINY), "no conjecture 'bud'"),
        (("budish", *TINY, "--algorithm", "balanced"), "only one"),
        ((*TINY, "--algorithm", "best"), "no algorithm 'best'"),
        ((*TINY, "--predicate", "missing.py:f"), "Cannot read missing.py"),
        ((*TINY, "--ell", 3, "--out-of", 2), "cannot take 3"),
        ((*TINY, "--ratio", 0), "more than 0"),
        ((*TINY, "--ratio", "1e99"), "--ratio must be between"),
        ((*TINY, "--jobs", 0), "--jobs"),
        ((*TINY, "--method", "random"), "only to conjectures about algorithms"),
        ((*TINY, "--top-goods", 4), "needs --goods any"),
        (("remark-2", *TINY, "--certificate", "proof.json"), "only to existence"),
        (("remark-2", *TINY, "--ratio", "best"), "only to existence"),
        ((*TINY, "--ordered"), "--ordered applies only to code"),
        (("remark-2", *TINY, "--kinds", 2), "--kinds applies only to existence"),
        ((*TINY, "--kinds", 0), "--kinds must be between"),
        ((*TINY, "--distinct-values", 0), "--distinct-values must be between"),
        ((*TINY, "--every", "ef2"), "must be ef1 or efx"),
        ((*TINY, "--every", "ef1", "--also", "efx"), "only one of --every and --also"),
        (("--agents", 2, "--goods", "any", "--also", "ef1"), "needs a number of goods"),
        ((*TINY, "--save", "found.txt"), "ends in .csv"),
        ((*TINY, "--save", "missing/found.csv"), "folder is missing"),
        ((*TINY, "--save", "a.json", "--checkpoint", "a.json"), "same file"),
    ],
)
def test_bad_usage_gets_one_sentence(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    finished = cli("search", *arguments)
    assert (finished.status, finished.out, finished.err.count("\n")) == (2, "", 1)
    assert cause in finished.err


def test_a_checkpoint_of_another_question_is_refused(cli, tmp_path):
    saved = ("--checkpoint", tmp_path / "saved.json")
    assert cli("search", *TINY, *saved).status == 0
    assert "its ratio is 1, not 2" in cli("search", *TINY, *saved, "--ratio", 2).err


def start(*arguments, cwd):
    command = [sys.executable, "-m", "ordinal_mms", "search", *map(str, arguments)]
    listen = partial(signal.signal, signal.SIGINT, signal.default_int_handler)
    return subprocess.Popen(command, cwd=cwd, stdout=subprocess.PIPE, preexec_fn=listen)


def wait_until(condition, process):
    while not condition():
        assert process.poll() is None
        time.sleep(0.05)


STALLS_AT_THE_SMALLER_CASE = """
import pathlib, sys, time
from ordinal_mms.cli.app import main
from ordinal_mms.verification.search import existence

def start_search(attempt, problem, start=existence.start_search):
    if attempt.question.n == 1:
        pathlib.Path("stalled").touch()
        time.sleep(600)
    return start(attempt, problem)

existence.start_search = start_search
main(sys.argv[1:])
"""


def test_a_killed_search_resumes(cli, tmp_path):
    command = ("search", *map(str, TINY), "--checkpoint", tmp_path / "saved.json")
    program = [sys.executable, "-c", STALLS_AT_THE_SMALLER_CASE, *command]
    with subprocess.Popen(program, cwd=tmp_path) as process:
        wait_until((tmp_path / "stalled").exists, process)
        process.kill()
    resumed = cli(*command, "--json").json
    assert resumed["verdict"] == "holds"
    assert (resumed["pieces"]["resumed"], resumed["pieces"]["done"]) == (1, 2)
    assert "checkpoint" in resumed["trusted"][-1]


def test_ctrl_c_interrupts_the_solver(tmp_path):
    question = ("--agents", 4, "--goods", 11, "--ratio", "9/10", "--time-limit", 3000)
    with start(*question, "--checkpoint", "saved.json", cwd=tmp_path) as process:
        wait_until((tmp_path / "saved.json").exists, process)

        def seconds():
            return psutil.Process(process.pid).cpu_times().user

        solving = seconds() + 1.2
        wait_until(lambda: seconds() > solving, process)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=120)[0] == b""
    assert process.returncode == 130
    assert json.loads((tmp_path / "saved.json").read_text())["pieces"] == {}


@pytest.mark.parametrize("notion", ["ef1", "efx"])
def test_a_best_ratio_of_0_is_proved_for_fair_allocations_too(cli, tmp_path, notion):
    proof = tmp_path / "proof.json"
    question = ("--agents", 3, "--goods", 2, "--out-of", 2, "--also", notion, "--jobs", 1)
    done = cli("search", *question, "--ratio", "best", "--certificate", proof, "--json")
    assert (done.status, done.json["ratio"]) == (1, {"lower": "0", "upper": "0"})
    assert cli("verify", proof).status == 0
