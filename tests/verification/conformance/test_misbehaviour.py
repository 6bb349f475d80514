"""Programs that hang, exit, print, flood, fork or keep state."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import psutil
import pytest

from ordinal_mms import Verdict, conform
from ordinal_mms.verification.conformance import child
from ordinal_mms.verification.conformance.implementation import Implementation
from ordinal_mms.verification.runner.deadline import OutOfTime

ONE_CASE = '{"values": [3, 2, 1], "ell": 1, "out_of": 2}'


def gone(pid):
    for _ in range(600):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    return False


@pytest.mark.parametrize(
    "body",
    [
        "print('{\"id\": 1, \"share\": 99}'); os.write(1, b'\\xff\\x00\\n')",
        "print('x' * 300_000); print('y' * 300_000, file=sys.stderr)",
        "assert sys.stdin.read() == ''",
        "sys.stdout.close()",
        "os.fork() and os.wait()",
        "values = [values.pop() for _ in values[:]]",
    ],
)
def test_a_right_function_passes_whatever_else_it_does(function, body):
    source = f"print('loading')\ndef f(values, ell, d):\n  {body}\n  return share(values, ell, d)"
    result = conform("share", function(source), cases=20)
    assert (result.verdict, result.counts.passed) == (Verdict.HOLDS, 20)


@pytest.mark.parametrize(
    ("body", "got"),
    [
        ("sys.exit(0)", "SystemExit: 0"),
        ("os._exit(7)", "exited with status 7"),
        ("os.fork() or time.sleep(600); os._exit(7)", "exited with status 7"),
        ("import ctypes; ctypes.string_at(0)", "killed by signal 11"),
        ("input()", "EOFError"),
        ("f(*given)", "RecursionError"),
        ("raise KeyboardInterrupt", "KeyboardInterrupt"),
    ],
)
def test_a_function_that_dies_is_a_crash(function, body, got):
    (failure,) = conform("share", function(f"def f(*given): {body}"), replay=ONE_CASE).failures
    assert (failure.kind, failure.got[: len(got)]) == ("crash", got)


@pytest.mark.parametrize(
    "body",
    [
        "print('thinking'); print('{\"level\": \"info\"}'); print('...', end=''); print(right)",
        "print('x' * 3_000_000); print(right)",
        "print(json.dumps({'id': r['id'], 'share': s if s == int(s) else str(s), 'error': None}))",
    ],
)
def test_a_right_program_passes_despite_noise(program, body):
    assert conform("share", command=program(body), cases=12).counts.passed == 12


@pytest.mark.parametrize(
    ("body", "kind"),
    [
        ("print('the answer is 3')", "malformed-reply"),
        ('print(\'{"id": 1, "share": \')', "malformed-reply"),
        ('print(\'{"id": 99, "share": 3}\')', "malformed-reply"),
        ("print(json.dumps({'id': r['id']}))", "malformed-reply"),
        ("print('{\"id\": 1, \"partition\": ' + '[' * 100_000)", "malformed-reply"),
        ("print(right); print(right)", "malformed-reply"),
        ("print(json.dumps({'id': r['id'], 'error': 'no'}))", "crash"),
        ("print(right); break", "crash"),
        ("while True: print('flood\\n' * 1000)", "hang"),
        ("while True: os.write(1, b'x' * 60_000); os.write(2, b'y' * 60_000)", "hang"),
        ("os.close(1); os.close(2); time.sleep(600)", "hang"),
    ],
)
def test_a_broken_program_is_reported_by_kind(program, body, kind):
    result = conform("share", command=program(body), replay=ONE_CASE, patience=0.5)
    assert [failure.kind for failure in result.failures] == [kind]
    assert len(result.failures[0].output) < 3000


@pytest.mark.parametrize(
    ("share", "written", "verdict"),
    [
        (2**60, "1152921504606847000", "holds"),
        (2**60, "1152921504606846977", "violated"),
        (2**60 + 1, "1152921504606846977", "holds"),
        ("1/10", "0.10000000000000001", "holds"),
        ("1/10", '"0.10000000000000001"', "violated"),
    ],
)
def test_a_json_number_loses_no_digit_and_may_be_a_double(program, share, written, verdict):
    command = program(f"""print('{{"id": %d, "share": {written}}}' % r['id'])""")
    case = {"values": [share], "ell": 1, "out_of": 1}
    assert conform("share", command=command, replay=case).verdict == verdict


def test_a_sleeping_hang_is_found_where_every_process_seems_to_run(function, monkeypatch):
    monkeypatch.setattr(psutil.Process, "status", lambda _: psutil.STATUS_RUNNING)
    target = function("def f(v, *rest): return time.sleep(600) if 0 in v else share(v, *rest)")
    result = conform("share", target, cases=200, patience=0.5, fail_fast=True, time_limit=60)
    assert [failure.kind for failure in result.failures] == ["hang"]


AFTER_HIGHS = """
import highspy, ordinal_mms
from ordinal_mms.spec.definitions import maximin_share

def solve():
    program = highspy.Highs()
    program.silent()
    program.setOptionValue("threads", 4)
    x = program.addBinaries(12)
    program.addConstr(sum((7 * i % 11 + 3) * x[i] for i in range(12)) <= 37)
    program.maximize(sum((5 * i % 13 + 2) * x[i] for i in range(12)))

def f(*given):
    solve()
    return maximin_share(*given)

solve()
result = ordinal_mms.conform("share", f, cases=4, max_goods=6, patience=3)
print(result.verdict, result.counts.passed, *result.notes)
"""


def test_a_right_function_passes_after_the_caller_has_run_highs_with_threads(write):
    script = write("caller.py", AFTER_HIGHS)
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert done.stdout.startswith("holds 4")
    assert "new interpreter" in done.stdout


def test_silence_in_a_fork_accuses_only_if_a_new_interpreter_is_silent_too():
    lock = threading.Lock()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()
        options = {"replay": ONE_CASE, "patience": 0.5}
        unsendable = conform("share", lambda *_: lock and pool.submit(int).result(), **options)
        hanging = conform("share", lambda *_: time.sleep(600), **options)
    assert (unsendable.verdict, "FILE.py:FUNCTION" in unsendable.scope) == ("undecided", True)
    assert [failure.kind for failure in hanging.failures] == ["hang"]


def test_waiting_for_a_core_is_not_charged(monkeypatch):
    clock = iter(range(1000))
    monkeypatch.setattr(child.time, "monotonic", lambda: next(clock) / 10)
    allowance = child.Allowance(1.05)
    for _ in range(100):
        allowance.charge(cpu=0, runnable=True)
    for _ in range(10):
        allowance.charge(cpu=0, runnable=False)
    with pytest.raises(child.Spent):
        allowance.charge(cpu=0.1, runnable=True)


@pytest.mark.parametrize("body", ["raise MemoryError", "table = b'x' * 2**27; time.sleep(600)"])
def test_running_out_of_memory_on_a_large_input_is_no_failure(function, monkeypatch, body):
    monkeypatch.setattr(child, "MOST_MEMORY", 2**26)
    case = {"values": [10**9, 10**9], "ell": 1, "out_of": 2}
    result = conform("share", function(f"def f(*_): {body}"), replay=case, patience=300)
    assert (result.verdict, result.counts.timed_out) == (Verdict.UNDECIDED, 1)


@pytest.mark.parametrize("source", ["time.sleep(600)", "def f(*_): time.sleep(600)"])
def test_the_time_limit_cuts_a_wait_short_and_accuses_nobody(function, source):
    result = conform("share", function(source), time_limit=1, patience=10**6)
    assert (result.verdict, result.failures) == (Verdict.UNDECIDED, ())


def test_a_hang_that_time_left_unconfirmed_is_not_a_pass(function, monkeypatch):
    ask = Implementation.ask

    def ask_until_the_long_wait(self, case, seconds, deadline):
        if seconds == 3:
            raise OutOfTime
        return ask(self, case, seconds, deadline)

    monkeypatch.setattr(Implementation, "ask", ask_until_the_long_wait)
    source = "def f(v, *rest): return time.sleep(600) if v == [2, 0] else share(v, *rest)"
    result = conform("share", function(source), cases=100, max_goods=3, patience=3)
    assert (result.verdict, result.failures) == (Verdict.UNDECIDED, ())
    assert result.counts.passed > 90


def test_a_fault_that_needs_a_long_history_replays_the_whole_run(cli, function, replay):
    source = "def f(*given, calls=[]): calls.append(1); return share(*given) - (len(calls) == 45)"
    done = cli(
        "conform", "share", "--python", function(source), "--cases", 50, "--fail-fast", "--json"
    )
    (failure,) = done.json["failures"]
    assert "keep state" in failure["notes"][0]
    assert replay(failure).json["failures"] == [failure]


ONCE = """
    def f(*given, calls=[]):
        calls.append(1)
        marker = __file__ + str(len(calls))
        if len(calls) in {at} and not os.path.exists(marker):
            open(marker, "w").close()
            {mishap}
        return share(*given)
"""


@pytest.mark.parametrize(
    ("at", "options", "note"),
    [
        ({1}, {"replay": ONE_CASE}, "killed 1 time,"),
        ({1}, {"cases": 5}, "killed 1 time,"),
        ({3, 30}, {"cases": 40}, "killed 2 times,"),
    ],
)
def test_a_kill_from_outside_is_no_failure(function, at, options, note):
    result = conform(
        "share", function(ONCE.format(at=at, mishap="os.kill(os.getpid(), 9)")), **options
    )
    assert (result.verdict, result.counts.passed) == (Verdict.HOLDS, options.get("cases", 1))
    assert note in " ".join(result.notes)


@pytest.mark.parametrize("options", [{"replay": ONE_CASE}, {"cases": 5}])
def test_a_crash_of_its_own_that_does_not_come_again_is_no_pass(function, options):
    result = conform("share", function(ONCE.format(at={3}, mishap="1 / 0")), **options)
    assert (result.verdict, result.failures) == (Verdict.UNDECIDED, ())
    assert "crashed once (ZeroDivisionError" in result.scope


def test_a_kill_that_the_same_calls_bring_about_again_is_a_crash(function):
    source = """
        def f(*given, calls=[]):
            calls.append(1)
            return os.kill(os.getpid(), 9) if len(calls) == 25 else share(*given)
    """
    result = conform("share", function(source), cases=30, fail_fast=True)
    assert [failure.kind for failure in result.failures] == ["crash"]


SPAWNER = """
    def f(*given):
        stays = subprocess.Popen(["sleep", "600"])
        leaves = subprocess.Popen(["sleep", "600"], start_new_session={detach})
        with open({file!r} + ".new", "w") as file:
            print(os.getpid(), stays.pid, leaves.pid, file=file)
        os.rename(file.name, {file!r})
        {then}
"""


def test_no_descendant_outlives_a_run(function, tmp_path):
    pids = tmp_path / "pids"
    source = SPAWNER.format(file=str(pids), detach=True, then="return share(*given)")
    open_files = psutil.Process().num_fds()
    conform("share", function(source), cases=1)
    assert all(gone(int(pid)) for pid in pids.read_text().split())
    assert psutil.Process().num_fds() == open_files


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_descendant_outlives_an_interrupted_command(function, tmp_path, ending):
    pids = tmp_path / "pids"
    source = SPAWNER.format(file=str(pids), detach=ending == signal.SIGINT, then="time.sleep(600)")
    arguments = ["conform", "share", "--python", function(source), "--cases", "1"]
    with subprocess.Popen(
        [sys.executable, "-m", "ordinal_mms", *arguments, "--patience", "9000"],
        stderr=subprocess.PIPE,
        # A shell starts background jobs with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        while not pids.exists() and command.poll() is None:
            time.sleep(0.05)
        os.kill(command.pid, ending)
        assert b"Traceback" not in command.communicate()[1]
    assert command.returncode in (130, -signal.SIGKILL)
    assert all(gone(int(pid)) for pid in pids.read_text().split())


def test_what_a_program_prints_stays_text(cli, function, tmp_path):
    nasty = "\x1b[2J\x00\ufffe[bold]]]><b>&\ud800"
    target = function(f"def f(*_): print({nasty!a}); raise ValueError({nasty!a})")
    report = tmp_path / "report.xml"
    done = cli("conform", "share", "--python", target, "--replay", ONE_CASE, "--junit", report)
    assert done.out.count("\\x1b[2J\\x00\ufffe[bold]]]><b>&\\ud800") == 2
    failure = ElementTree.parse(report).find("testsuite/testcase/failure")
    assert failure.get("type") == "crash"
    assert "\\x1b[2J\\x00\\ufffe[bold]]]><b>&" in failure.text


def test_a_replay_command_survives_a_real_shell(cli, function, tmp_path):
    target = function("def f(*_): return 1", name="it's $(touch made); `a` b.py")
    done = cli("conform", "share", "--python", target, "--cases", 9, "--fail-fast", "--json")
    command = done.json["failures"][0]["replay"].replace("ordinal-mms", '"$0" -m ordinal_mms', 1)
    again = subprocess.run(["sh", "-c", command, sys.executable], cwd=tmp_path, capture_output=True)
    assert (again.returncode, b"Wrong share" in again.stdout) == (1, True)
    assert not (tmp_path / "made").exists()
