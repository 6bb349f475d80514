"""How the agents of one instance share the deadline and the cores."""

import multiprocessing
import signal
import subprocess
import sys
import time
from fractions import Fraction
from types import SimpleNamespace

import psutil
import pytest

from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.verification.runner import deadline as deadlines
from ordinal_mms.verification.runner import run
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece
from ordinal_mms.verification.shares import schedule
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.schedule import ShareQuery, settle
from ordinal_mms.verification.shares.solve import bounds_around_each, solve_shares

ROWS = [[7, 4, 4, 4, 3], [Fraction(3, 4)] * 2 + [Fraction(1, 2)] * 3, [10**5000, 3, 3, 2, 10**4999]]

# No `if __name__ == "__main__"`, as in a notebook or a quick script.
SCRIPT = """
import random
from ordinal_mms import share
from ordinal_mms.verification.runner import run
from ordinal_mms.verification.shares import schedule

run.available_cores, schedule._SECONDS_BEFORE_WORKERS = lambda: 2, 0
print("started", flush=True)
random.seed(0)
rows = [[random.randint(1, 10**9) for _ in range({goods})] for _ in range(2)]
print(share(rows, out_of={goods} // 3, time_limit=None).verdict.value)
"""


@pytest.fixture
def engine(monkeypatch):
    """An engine on a simulated clock and one core. A row's first value is the seconds it needs."""
    state = SimpleNamespace(now=0.0, asked=[])
    clock = SimpleNamespace(monotonic=lambda: state.now)
    monkeypatch.setattr(schedule, "time", clock)
    monkeypatch.setattr(deadlines, "time", clock)
    monkeypatch.setattr(run, "available_cores", lambda: 1)

    def answer(question, deadline):
        state.asked.append(question)
        finished = question.v[0] <= deadline.remaining()
        state.now += min(question.v[0], deadline.remaining() + 0.001)
        return ShareBounds(5, 5, ()) if finished else ShareBounds(4, 6, ())

    state.answer = answer
    return state


@pytest.fixture
def workers(monkeypatch):
    """Go parallel at once, and record how many pieces each run of the workers finished."""
    finished, real = [], run.Runner.run

    def recorded(*arguments):
        outcomes = real(*arguments)
        finished.append(sum(outcome.value is not None for outcome in outcomes))
        return outcomes

    monkeypatch.setattr(run, "available_cores", lambda: 2)
    monkeypatch.setattr(run.Runner, "run", recorded)
    monkeypatch.setattr(schedule, "_SECONDS_BEFORE_WORKERS", 0)
    return finished


def test_identical_rows_are_solved_once(engine):
    steps = []
    questions = [ShareQuery(v) for v in ([0, 1], (0, 1), [0, 2], [0, Fraction(1)])]
    found = settle(questions, engine.answer, Deadline(), lambda *step: steps.append(step))
    assert len(found) == 4
    assert len(engine.asked) == 2
    assert steps == [(0, 2), (1, 2), (2, 2)]


def test_one_answer_settles_every_bar_of_a_row(engine):
    settle([ShareQuery([0], bar) for bar in (9, 5, 7)], engine.answer, Deadline())
    assert [question.bar for question in engine.asked] == [5]


def test_time_left_by_easy_agents_goes_to_an_earlier_hard_one(engine):
    questions = [ShareQuery([18])] + [ShareQuery([0.1, i]) for i in range(9)]
    assert all(found.exact for found in settle(questions, engine.answer, Deadline.after(20)))


def test_hopeless_agents_neither_starve_the_others_nor_overrun(engine):
    questions = [ShareQuery([1000, 0]), ShareQuery([1000, 1]), ShareQuery([4]), ShareQuery([0.1])]
    found = settle(questions, engine.answer, Deadline.after(20))
    assert [bounds.exact for bounds in found] == [False, False, True, True]
    assert engine.now < 20.1


def test_with_no_time_everyone_still_gets_bounds(engine):
    found = settle([ShareQuery([1, i]) for i in range(5)], engine.answer, Deadline.after(0))
    assert found == [ShareBounds(4, 6, ())] * 5
    assert len(engine.asked) == 5


def test_an_engine_that_gives_up_is_not_asked_forever():
    found = solve_shares([[3] * 301, [2] * 300 + [3] * 3], 1, 200, Deadline(), "exhaustive")
    assert not found[1].exact


def test_each_agent_is_judged_against_her_own_bar():
    found = bounds_around_each(
        [[7, 4, 4, 4]] * 3 + [[3, 3, 2, 2]], 2, 3, [12, 10, 11, 5], Deadline()
    )
    assert [b.lower > bar for b, bar in zip(found, [12, 10, 11, 5], strict=True)] == [0, 1, 0, 1]
    assert found[0].upper == found[2].upper == 11


def test_workers_return_the_same_exact_answers(workers):
    found = solve_shares(ROWS, 1, 2, Deadline())
    assert workers == [3]
    assert all(
        b.lower == b.upper == maximin_share(v, 1, 2) for v, b in zip(ROWS, found, strict=True)
    )
    assert all(
        b == solve_shares([v], 1, 2, Deadline())[0] for v, b in zip(ROWS, found, strict=True)
    )


@pytest.mark.parametrize("python", ["/no/such/python", "false"])
def test_if_workers_cannot_run_this_process_does_the_work(workers, python, monkeypatch):
    monkeypatch.setattr(sys, "executable", python)
    assert all(bounds.exact for bounds in solve_shares(ROWS, 1, 2, Deadline()))
    assert not any(workers)


def test_a_worker_starts_no_workers(workers, monkeypatch):
    monkeypatch.setattr(multiprocessing, "parent_process", object)
    assert all(bounds.exact for bounds in solve_shares(ROWS, 1, 2, Deadline()))
    assert not workers


def test_only_a_worker_takes_itself_for_one():
    piece = Piece("ask", lambda deadline: schedule._is_a_worker())
    assert run.Runner(jobs=1, isolate=True).run({}, [piece], Deadline())[0].value is True
    assert not schedule._is_a_worker()


def test_a_script_without_a_main_guard_runs_once(write):
    script = write("script.py", SCRIPT.format(goods=9))
    ran = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert ran.stdout.split() == ["started", "holds"]


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_an_interrupt_leaves_no_process_behind(write):
    handler = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script = write("script.py", handler + SCRIPT.format(goods=120))
    with psutil.Popen(
        [sys.executable, script], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as parent:
        try:
            while len(children := parent.children()) < 2 or not all(
                c.cpu_times().user for c in children
            ):
                assert parent.poll() is None
                assert parent.cpu_times().user < 15, "the script works on, and starts no workers"
                time.sleep(0.05)
            parent.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in parent.communicate()[1]
        finally:
            if parent.poll() is None:
                parent.kill()
    assert not any(child.is_running() for child in children)
