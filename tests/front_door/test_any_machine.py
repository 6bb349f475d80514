"""Every command under the mishaps of real use: broken streams, Ctrl-C and work that overruns."""

import errno
import io
import json
import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import pytest

from ordinal_mms.cli import streams, watch
from ordinal_mms.output.terminal import terminal_text
from ordinal_mms.verification.runner import local
from ordinal_mms.view.blocks import Table, View
from ordinal_mms.view.text import Lines

COMMAND = [sys.executable, "-m", "ordinal_mms"]
# Only a failure waits this long.
PATIENCE = 240


@pytest.fixture
def check(write):
    """A check whose reader prints a note, since the first row counts up."""

    def arguments(verdict):
        bundles = {"holds": "[[2, 1], [0, 3]]", "violated": "[[0], [1, 2, 3]]"}[verdict]
        table, allocation = write("t.csv", "1,2,3,4\n5,1,1,5\n"), write("a.json", bundles)
        return [*COMMAND, "check", table, allocation, "--out-of", "2"]

    return arguments


def in_a_shell(command, redirection, **options):
    script = ["sh", "-c", f'exec "$@" {redirection}', "sh", *command]
    return subprocess.run(script, text=True, timeout=PATIENCE, **options)


@pytest.mark.parametrize(("verdict", "status"), [("holds", 0), ("violated", 1)])
def test_a_note_that_nobody_reads_leaves_the_verdict(check, cli, verdict, status):
    assert "Note:" in cli(*check(verdict)[3:]).err
    reader, writer = os.pipe()
    os.close(reader)
    done = in_a_shell(check(verdict), "2>&1", stdout=writer)
    os.close(writer)
    assert done.returncode == status


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs a device that is full")
@pytest.mark.parametrize(
    ("verdict", "redirection", "status"),
    [
        ("violated", "2>/dev/full", 1),
        ("violated", "2>&-", 1),
        ("violated", ">/dev/full 2>&1", 1),
        ("holds", "2>/dev/full", 0),
        ("holds", "--json >/dev/full", 2),
        ("holds", ">&-", 2),
        ("holds", "--ell 0 2>/dev/full", 2),
        ("holds", "--no-such-option 2>&-", 2),
    ],
)
def test_a_stream_that_fails_never_gives_a_false_status(check, verdict, redirection, status):
    done = in_a_shell(check(verdict), redirection, capture_output=True)
    assert done.returncode == status
    assert "Traceback" not in done.stderr
    assert ("Cannot write to standard output" in done.stderr) == ("2>" not in redirection)


def test_a_page_on_standard_output_is_added_to_the_log(root, write):
    log = write("log", "earlier\n")
    command = [*COMMAND, "allocate", root / "examples/estate.csv", "--report", "/dev/stdout"]
    assert in_a_shell(command, ">> log", cwd=log.parent).returncode == 0
    text = log.read_text()
    assert text.startswith("earlier\n")
    assert 0 < text.index("Holds.") < text.index("<html")


def forever(*_, **__):
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        time.sleep(0.01)
    pytest.fail("nothing stopped the command")


def swallowing(verb):
    """As z3's destructors and ctypes do with an interrupt."""

    def call(*given, **named):
        with pytest.raises(KeyboardInterrupt):
            forever()
        return verb(*given, **named)

    return call


VERBS = {
    "allocate examples/estate.csv": "allocate.allocate",
    "best examples/estate.csv": "best.verb.best",
    "share examples/estate.csv --out-of 3": "share.share",
    "check examples/estate.csv tests/stored/allocate-1.json --out-of 4": "check.check",
    "audit lemma-1": "audit.verb.audit",
    "search --agents 2 --goods 3": "search.verb.search",
    "verify tests/stored/certificate-1.json": "search.verify.verify",
    "prove examples/lemmas.py": "prove.prove",
    "conform share --python examples/solvers.py:greedy_share": "conform.verb.conform",
    "conform allocate --python x.py:f --out-of n": "conform.verb.conform",
    "experiment appendix-a --out unused": "experiment.experiment",
    "vectors export --out unused": "vectors.export_vectors",
    "vectors regenerate --out unused": "vectors.regenerate_vectors",
}


@pytest.fixture
def impatient(monkeypatch, root):
    monkeypatch.setattr(watch, "GRACE", 0.05)
    monkeypatch.setattr(watch, "_LAYING_OUT", 0.5)
    monkeypatch.setattr(watch, "_STARTING", 0)
    monkeypatch.chdir(root)


def press_ctrl_c_then(work):
    def call(*given, **named):
        threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
        return work(*given, **named)

    return call


@pytest.mark.usefixtures("impatient")
@pytest.mark.parametrize("command", VERBS)
def test_work_that_ignores_the_deadline_is_stopped(cli, monkeypatch, command):
    monkeypatch.setattr(f"ordinal_mms.api.{VERBS[command]}", forever)
    done = cli(*command.split(), "--time-limit", 0.05, "--json")
    assert (done.status, done.json["verdict"]) == (3, "undecided")
    assert command.startswith(done.json["command"])
    monkeypatch.setattr(f"ordinal_mms.api.{VERBS[command]}", press_ctrl_c_then(forever))
    done = cli(*command.split(), "--json")
    assert (done.status, done.out) == (130, "")


@pytest.mark.usefixtures("impatient")
def test_a_stop_that_a_library_swallows_still_counts(cli, monkeypatch):
    from ordinal_mms.api import share

    command, deaf = ("share", "examples/estate.csv", "--out-of", 3), swallowing(share.share)
    monkeypatch.setattr(share, "share", deaf)
    done = cli(*command, "--time-limit", 0.2)
    assert (done.status, done.out.split()[0]) == (3, "Undecided.")
    monkeypatch.setattr(share, "share", press_ctrl_c_then(deaf))
    done = cli(*command)
    assert (done.status, done.out) == (130, "")


@pytest.mark.usefixtures("impatient")
def test_a_page_that_overruns_leaves_the_printed_result(cli, monkeypatch, tmp_path):
    def overrun(path, content):
        """The limit passes just now, however long the allocation took."""
        watch.Watch.current()._end = 0
        forever()

    monkeypatch.setattr("ordinal_mms.api.destinations.write_atomically", overrun)
    command = ("allocate", "examples/estate.csv", "--json", "--report", tmp_path / "page.html")
    done = cli(*command, "--time-limit", PATIENCE)
    assert (done.status, done.json["verdict"]) == (3, "holds")
    assert "before every file was written" in done.err


@pytest.mark.usefixtures("impatient")
def test_a_slow_start_is_no_overrun(cli, monkeypatch):
    from ordinal_mms.api import share

    def slow(*given, verb=share.share, **named):
        end = time.monotonic() + 0.4
        while time.monotonic() < end:
            pass
        return verb(*given, **named)

    monkeypatch.setattr(watch, "_STARTING", 60)
    monkeypatch.setattr(share, "share", slow)
    done = cli("share", "examples/estate.csv", "--out-of", 3, "--time-limit", 0, "--json")
    assert done.json["format"]["name"] == "ordinal-mms/share"


def test_input_that_never_ends_is_bounded():
    command = [*COMMAND, "share", "-", "--out-of", "2", "--time-limit", "0", "--json"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.wait(PATIENCE) == 3
        assert json.load(process.stdout)["format"]["name"] == "ordinal-mms/unfinished"


DEAF = """
import time
from ordinal_mms.api import vectors
from ordinal_mms.cli import app, watch

def deaf(folder):
    print("started", flush=True)
    while True:
        try:
            time.sleep(1)
        except KeyboardInterrupt:
            pass

vectors.export_vectors, watch.GRACE, watch._CLEANING_UP = deaf, 0.2, 0.2
app.main()
"""


@pytest.mark.parametrize(("options", "status"), [(["--time-limit", "0"], 3), ([], 130)])
def test_work_that_will_not_stop_is_left_behind(options, status):
    command = [sys.executable, "-c", DEAF, "vectors", "export", "--out", "unused", *options]
    listen = partial(signal.signal, signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=listen) as process:
        if not options:
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == status
        assert process.stdout.read().count(b"Undecided.") == (status == 3)


def test_a_long_table_is_aligned_and_harmless():
    rows = [(f"a{i}", i, Lines(["x", "\x1b[2J"])) for i in range(1001)]
    table = Table.of_rows(("Agent", "Value", "Goods"), rows, ("Value",))
    lines = terminal_text(View("share", "holds", "", [table])).splitlines()
    assert lines[0] == "Agent   Value   Goods"
    assert lines[-2:] == ["a1000    1000   x", "                \\x1b[2J"]
    assert len(lines) == 2 + 2 * 1001


DYING = """
import ctypes, sys
from ordinal_mms.__main__ import run

class Finder:
    def find_spec(self, name, *others):
        if name == {module!r}:
            {death}

sys.meta_path.insert(0, Finder())
run()
"""


@pytest.mark.parametrize(
    ("module", "death"),
    [
        ("typer", "raise MemoryError"),
        ("ordinal_mms.api.share", "ctypes.CDLL(None).exit(1)"),
        ("ordinal_mms.api.share", "ctypes.CDLL(None).exit(0)"),
        ("ordinal_mms.api.share", "sys.exit(1)"),
        ("ordinal_mms.api.share", "sys.exit('no room')"),
    ],
)
def test_a_library_that_dies_while_loading_gives_no_verdict(module, death):
    program = DYING.format(module=module, death=death)
    command = [sys.executable, "-c", program, "share", "-", "--out-of", "2"]
    done = subprocess.run(command, input="1,2", capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (4, "")
    assert done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the limit is not enforced")
@pytest.mark.parametrize("megabytes", [40, 110, 170])
def test_a_true_claim_is_never_violated_for_lack_of_memory(megabytes):
    script = f'ulimit -v {1000 * megabytes}; exec "$@"'
    search = [*COMMAND, "search", "--agents", "2", "--goods", "3", "--jobs", "1"]
    done = subprocess.run(["sh", "-c", script, "sh", *search], capture_output=True)
    assert done.returncode != 1, done.stderr


class Refusing(io.BytesIO):
    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize(("platform", "is_loss"), [("win32", False), ("linux", True)])
def test_einval_is_a_closed_pipe_on_windows(monkeypatch, platform, is_loss):
    monkeypatch.setattr(sys, "platform", platform)
    outlet = streams.Outlet(io.TextIOWrapper(Refusing()))
    outlet.write(b"Holds.")
    assert (outlet.loss is not None) == is_loss


@pytest.mark.parametrize(("asked", "written"), [("", "ℓ×".encode()), ("cp1252", b"\\u2113\xd7")])
def test_redirected_output_is_utf_8_on_windows(monkeypatch, asked, written):
    file = io.TextIOWrapper(io.BytesIO(), "cp1252")
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(sys, "stdout", file)
        windows.setenv("PYTHONIOENCODING", asked)
        with streams.forgiving_streams():
            sys.stdout.write("ℓ×")
    assert file.buffer.getvalue() == written


def test_a_worker_on_windows_has_a_process_group_of_its_own(monkeypatch):
    def start(command, creationflags, **options):
        raise OSError(creationflags)

    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(subprocess, "Popen", start)
    with pytest.raises(OSError, match=f"^{0x200}$"):
        local._Worker(None)
