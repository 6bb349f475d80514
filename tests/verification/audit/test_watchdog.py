"""A check that never ends is stopped and named."""

import subprocess
import sys
import threading
import time
from functools import partial

import pytest

from ordinal_mms.reference import greedy
from ordinal_mms.verification.audit import watchdog
from ordinal_mms.verification.audit.evidence import Check, EvidenceKind, passed, run_check
from ordinal_mms.verification.audit.running import run_checks
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.run import Runner

LOOPING = "ordinal_mms.reference.greedy.complete_greedily"


def complete_greedily(v, bundles):
    while True:
        # A careless handler must not swallow the interrupt.
        try:  # noqa: SIM105
            sorted(v)
        except Exception:
            pass


@pytest.fixture(autouse=True)
def endless(monkeypatch):
    monkeypatch.setattr(greedy.complete_greedily, "__code__", complete_greedily.__code__)
    monkeypatch.setattr(watchdog, "_SECONDS_BETWEEN_LOOKS", 0.01)


def calls_it(deadline):
    return greedy.greedy_partition([1, 2], 2)


def check(run, id="test/one"):
    return Check(id, ("lemma-1",), EvidenceKind.TEST, "", run, cost=0)


def test_the_function_that_loops_is_named_and_not_its_caller(monkeypatch):
    monkeypatch.setattr(watchdog, "CALL_SECONDS", 0.1)
    outcome = run_check(check(calls_it), Deadline())
    assert (outcome.result, outcome.stuck_in) == ("undecided", LOOPING)
    assert outcome.detail.startswith(f"{LOOPING} did not end")


def test_a_check_that_swallows_the_interrupt_still_does_not_pass(monkeypatch):
    def careless(deadline):
        try:
            calls_it(deadline)
        except BaseException:
            return passed()

    monkeypatch.setattr(watchdog, "CALL_SECONDS", 0.1)
    assert run_check(check(careless), Deadline()).stuck_in == LOOPING


def test_the_time_limit_reaches_into_a_loop():
    entered = threading.Event()

    class OnceEntered(Deadline):
        def expired(self):
            return entered.is_set()

    def run(deadline):
        entered.set()
        calls_it(deadline)

    assert run_check(check(run), OnceEntered()).detail == f"time ran out in {LOOPING}"


def test_a_check_that_waits_for_ever_outside_the_reference_is_stopped(monkeypatch):
    def waits(deadline):
        while True:
            time.sleep(0.01)

    monkeypatch.setattr(watchdog, "CHECK_SECONDS", 0.01)
    outcome = run_check(check(waits), Deadline())
    assert (outcome.result, outcome.stuck_in) == ("undecided", "")
    assert "did not end" in outcome.detail


def test_traced_code_still_runs_after_a_check_was_stopped():
    """CrossHair traces its calls. A regression would hang, so this has a process of its own."""
    program = """if True:
        import sys
        from ordinal_mms.verification.audit import watchdog
        watchdog.CHECK_SECONDS = 0
        def endless():
            while True:
                pass
        try:
            watchdog.bounded(endless, 0, watchdog.Deadline())
        except watchdog.Stuck:
            sys.settrace(lambda *_: None)
            print((lambda: "ran")())
    """
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=120)
    assert done.stdout.strip() == b"ran"


def test_other_checks_go_on_but_none_waits_for_the_same_loop(monkeypatch):
    monkeypatch.setattr(watchdog, "CALL_SECONDS", 0.1)
    # The reach is read only from our own modules, so this one is called through a partial.
    looping = partial(greedy.greedy_partition, [1, 2])
    checks = [check(calls_it), check(looping, "test/two"), check(lambda _: passed(), "test/three")]
    first, second, third = (o for _, o in run_checks(checks, {}, Runner(jobs=1), Deadline()))
    assert first.stuck_in == LOOPING
    assert second.detail == f"it was not run, since it calls {LOOPING}"
    assert third.result == "passed"
