import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import jsonschema
import psutil
import pytest

from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.schemas import load_schema
from ordinal_mms.verification.runner import cluster
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.runner.digest import code_digest
from ordinal_mms.verification.runner.pieces import Piece, PieceStatus
from ordinal_mms.verification.runner.run import Runner

QUESTION = {"size": 3}
FOREVER = Deadline()


def raising(error):
    def work(deadline):
        raise error

    return work


def constant(value):
    return lambda deadline: value


def sleeper(marker):
    """It writes its process id, and then ignores the deadline."""

    def work(deadline):
        with open(f"{marker}.draft", "w") as file:
            file.write(str(os.getpid()))
        os.replace(f"{marker}.draft", marker)
        time.sleep(600)

    return work


def eventually(condition):
    """The limit only keeps a failure from hanging."""
    patience = Deadline.after(240)
    while not condition():
        assert not patience.expired()
        time.sleep(0.05)


def is_gone(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True


def statuses(outcomes):
    return [outcome.status for outcome in outcomes]


def test_every_piece_is_accounted_for():
    pieces = [
        Piece("done", constant((1, 2))),
        Piece("dies", lambda deadline: os._exit(7)),
        Piece("raises", raising(KeyError("x"))),
        Piece("late", raising(OutOfTime())),
        Piece("prints", lambda deadline: print("noise")),
    ]
    seen = []
    outcomes = Runner(jobs=2, progress=lambda *at: seen.append(at)).run({}, pieces, FOREVER)
    assert statuses(outcomes) == ["done", "lost", "crashed", "timed-out", "done"]
    assert outcomes[0].value == [1, 2]
    assert "status 7" in outcomes[1].detail
    assert "KeyError" in outcomes[2].detail
    assert seen == [(done, 5) for done in range(6)]


def test_a_start_up_script_may_print(write, monkeypatch):
    script = "import os; os.write(1, b'one\\n\\x80 and no line end'); print('buffered')"
    monkeypatch.setenv("PYTHONPATH", str(write("sitecustomize.py", script).parent))
    pieces = [Piece("a", lambda deadline: (print(flush=True), "sitecustomize" in sys.modules)[1])]
    assert Runner(jobs=2).run({}, pieces, Deadline.after(240))[0].value is True


def test_one_job_runs_here_unless_isolated():
    pieces = [Piece("pid", lambda deadline: os.getpid())]
    assert Runner(jobs=1).run({}, pieces, FOREVER)[0].value == os.getpid()
    worker = Runner(jobs=1, isolate=True).run({}, pieces, FOREVER)[0].value
    assert worker != os.getpid()
    assert is_gone(worker)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(Runner(jobs=1).run, {}, pieces, FOREVER).result()[0].value != os.getpid()


def test_a_piece_that_ignores_the_deadline_is_ended(tmp_path):
    """A worker that is still starting times out too, so allow more time until both have hung."""
    for seconds in (0.5, 2, 8, 32, 128):
        markers = [tmp_path / f"{key} in {seconds}" for key in "abc"]
        pieces = [Piece(marker.name, sleeper(marker)) for marker in markers]
        outcomes = Runner(jobs=2).run({}, pieces, Deadline.after(seconds))
        assert statuses(outcomes) == ["timed-out"] * 3
        if markers[0].exists() and markers[1].exists():
            break
    assert [marker.exists() for marker in markers] == [True, True, False]
    assert all(is_gone(int(marker.read_text())) for marker in markers[:2])


def test_stopping_ends_the_other_pieces(tmp_path):
    marker = tmp_path / "pid"

    def after_the_sleeper(deadline):
        while not marker.exists():
            time.sleep(0.02)
        return True

    pieces = [Piece("a", sleeper(marker)), Piece("b", after_the_sleeper), Piece("c", constant(1))]
    outcomes = Runner(jobs=2).run({}, pieces, FOREVER, stop=bool)
    assert statuses(outcomes) == ["skipped", "done", "skipped"]
    assert is_gone(int(marker.read_text()))


def test_in_order_finishes_what_comes_before_a_stop(tmp_path):
    path = tmp_path / "checkpoint.json"
    a, b, c = (Piece(key, constant(key == "b")) for key in "abc")
    runner = Runner(jobs=1, checkpoint=path)
    runner.run(QUESTION, [b], FOREVER)
    run = partial(runner.run, QUESTION, [a, b, c], FOREVER, stop=bool)
    assert statuses(run()) == ["skipped", "done", "skipped"]
    assert statuses(run(in_order=True)) == ["done", "done", "skipped"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_bad_input_in_a_piece_ends_the_run(jobs):
    with pytest.raises(InputError, match="No such thing"):
        Runner(jobs=jobs).run({}, [Piece("a", raising(InputError("No such thing.")))], FOREVER)


def test_a_checkpoint_keeps_only_finished_pieces(tmp_path):
    runner = Runner(jobs=1, checkpoint=tmp_path / "checkpoint.json")
    first = [Piece("a", constant(1)), Piece("b", raising(OutOfTime())), Piece("c", constant(-1))]
    runner.run(QUESTION, first, FOREVER, keep=lambda value: value > 0)
    outcomes = runner.run(QUESTION, [Piece(key, constant(2)) for key in "abc"], FOREVER)
    assert [(o.value, o.resumed) for o in outcomes] == [(1, True), (2, False), (2, False)]
    jsonschema.validate(json.loads(runner.checkpoint.read_text()), load_schema("checkpoint", 1))


@pytest.mark.parametrize(
    ("question", "damage", "cause"),
    [
        ({"size": 4}, lambda text: text, "its size is 3, not 4"),
        ({}, lambda text: text, "another question"),
        (QUESTION, lambda text: text.replace('"a": 1', '"a": 2'), "is damaged"),
        (QUESTION, lambda text: text[:-9], "not a checkpoint"),
        (QUESTION, lambda text: "[1, 2]", "not a checkpoint"),
        (QUESTION, lambda text: "null", "not a checkpoint"),
    ],
)
def test_a_wrong_checkpoint_is_refused_and_kept(tmp_path, question, damage, cause):
    path = tmp_path / "checkpoint.json"
    runner, pieces = Runner(jobs=1, checkpoint=path), [Piece("a", constant(1))]
    runner.run(QUESTION, pieces, FOREVER)
    path.write_text(text := damage(path.read_text()))
    with pytest.raises(InputError, match=cause):
        runner.run(question, pieces, FOREVER)
    assert path.read_text() == text


UNGUARDED_SCRIPT = """
import os, pathlib, sys, time
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece
from ordinal_mms.verification.runner.run import Runner

print("started", flush=True)

def work(deadline):
    pathlib.Path("draft").write_text(str(os.getpid()))
    os.replace("draft", "pid")
    time.sleep(600)

Runner(jobs=2).run({}, [Piece("a", work)], Deadline())
"""


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_worker_outlives_a_script(write, tmp_path, ending):
    command = [sys.executable, write("script.py", UNGUARDED_SCRIPT)]
    listen = partial(signal.signal, signal.SIGINT, signal.default_int_handler)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, cwd=tmp_path, preexec_fn=listen, **pipes) as script:
        eventually((tmp_path / "pid").exists)
        script.send_signal(ending)
        assert script.communicate(timeout=240)[0].count(b"started\n") == 1
    eventually(lambda: is_gone(int((tmp_path / "pid").read_text())))


@pytest.fixture(scope="module")
def dask():
    """Two workers on this machine. A piece is given up when its second worker dies."""
    distributed = pytest.importorskip("distributed")
    options = {"dashboard": False, "dashboard_address": "127.0.0.1:0", "allowed_failures": 1}
    # A busy machine may need longer to restart a worker than Dask waits by default.
    patience = pytest.importorskip("dask").config.set(
        {"distributed.deploy.lost-worker-timeout": "240s"}
    )
    with (
        patience,
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs=options,
            silence_logs=50,
        ) as local,
    ):
        yield local.scheduler_address


def test_a_cluster_redoes_the_piece_of_a_killed_worker(dask, tmp_path):
    marker = tmp_path / "killed"

    def kills_its_worker_once(deadline):
        if not marker.exists():
            marker.touch()
            os.kill(os.getppid(), signal.SIGKILL)
            time.sleep(600)
        return "again"

    pieces = [Piece("a", kills_its_worker_once), Piece("b", constant(5))]
    outcomes = Runner(scheduler=dask).run({}, pieces, FOREVER)
    assert [outcome.value for outcome in outcomes] == ["again", 5]


def test_a_search_runs_on_a_cluster(dask, cli):
    question = ("--agents", 2, "--goods", 3, "--ell", 2, "--out-of", 3)
    assert cli("search", *question, "--scheduler", dask, "--json").json["verdict"] == "violated"


def test_a_worker_with_other_code_is_refused(dask, monkeypatch):
    monkeypatch.setattr(cluster, "code_digest", lambda: "0" * 64)
    with pytest.raises(InputError, match="has other code"):
        Runner(scheduler=dask).run({}, [Piece("a", constant(1))], FOREVER)


def test_the_digest_follows_the_code_and_not_its_place(root, tmp_path):
    package = tmp_path / "ordinal_mms"
    shutil.copytree(root / "src/ordinal_mms", package, ignore=shutil.ignore_patterns("*.pyc"))
    for part in ("spec", "reference", "verification"):
        if (package / part).is_file():  # This checkout has no links.
            (package / part).unlink()
            shutil.copytree(root / part, package / part)
    program = "from ordinal_mms.verification.runner.digest import *; print(code_digest(), end='')"

    def digest_of_the_copy():
        return subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)

    file = package / "spec/definitions.py"
    file.write_bytes(file.read_text("utf-8").replace("\n", "\r\n").encode())
    assert digest_of_the_copy() == code_digest()
    file.write_bytes(file.read_bytes() + b"pass")
    assert digest_of_the_copy() != code_digest()


def test_a_stop_ends_the_pieces_on_a_cluster(dask, tmp_path):
    marker = tmp_path / "pid"

    def after_the_sleeper(deadline):
        while not marker.exists():
            time.sleep(0.02)
        return True

    pieces = [Piece("a", sleeper(marker)), Piece("b", after_the_sleeper)]
    outcomes = Runner(scheduler=dask).run({}, pieces, Deadline.after(240), stop=bool)
    assert statuses(outcomes) == ["skipped", "done"]
    eventually(lambda: is_gone(int(marker.read_text())))


def test_a_piece_that_kills_every_worker_is_lost(dask):
    pieces = [Piece("a", lambda deadline: (os.kill(os.getppid(), signal.SIGKILL), time.sleep(600)))]
    (outcome,) = Runner(scheduler=dask).run({}, pieces, FOREVER)
    assert outcome.status is PieceStatus.LOST
    assert "KilledWorker" in outcome.detail


def test_a_cluster_without_workers_loses_the_pieces(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "WORKER_PATIENCE", 0.2)
    options = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=options
    ) as empty:
        runner = Runner(scheduler=empty.scheduler_address)
        assert statuses(runner.run({}, [Piece("a", constant(1))], FOREVER)) == ["lost"]


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECTION_PATIENCE", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        runner = Runner(scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            runner.run({}, [Piece("a", constant(1))], FOREVER)


SCHEDULER = """
import time
from distributed import LocalCluster

options = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
cluster = LocalCluster(
    n_workers=1, threads_per_worker=1, processes=False, protocol="tcp://", host="127.0.0.1",
    dashboard_address=None, scheduler_kwargs=options, silence_logs=50,
)
print(cluster.scheduler_address, flush=True)
time.sleep(600)
"""


def test_a_frozen_scheduler_does_not_hold_up_the_run(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "ANSWER_PATIENCE", 3.0)

    def freezes_its_cluster(deadline):
        os.kill(os.getppid(), signal.SIGSTOP)

    with subprocess.Popen([sys.executable, "-c", SCHEDULER], stdout=subprocess.PIPE) as scheduler:
        try:
            runner = Runner(scheduler=scheduler.stdout.readline().decode().strip())
            (outcome,) = runner.run({}, [Piece("a", freezes_its_cluster)], FOREVER)
        finally:
            scheduler.kill()
    assert (outcome.status, outcome.detail) == (PieceStatus.LOST, "The scheduler fell silent.")
