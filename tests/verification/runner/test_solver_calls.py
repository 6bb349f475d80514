"""z3 and HiGHS keep state for the whole process. Our calls must neither trip on it nor leave it."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import highspy
import pytest
import z3

from ordinal_mms.reference.bin_covering.js import algorithm_js
from ordinal_mms.reference.run import Run
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.runner.z3_calls import check, new_solver


def pigeons(count, holes, **options):
    """With one hole too few, z3 needs exponential time."""
    solver = new_solver(**options)
    sits = [[z3.Bool(f"p{p}h{h}", solver.ctx) for h in range(holes)] for p in range(count)]
    solver.add([z3.Or(row) for row in sits])
    for one, other in combinations(sits, 2):
        solver.add([z3.Not(z3.And(pair)) for pair in zip(one, other, strict=True)])
    return solver


def test_z3_answers_from_several_threads():
    def ask(holes):
        return check(pigeons(5, holes), Deadline())

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, [4, 5] * 6)) == [False, True] * 6


def test_time_and_effort_run_out_in_different_ways():
    with pytest.raises(OutOfTime):
        check(pigeons(14, 13), Deadline.after(0.1))
    assert check(pigeons(9, 8, rlimit=100), Deadline.after(600)) is None


def test_ctrl_c_is_never_a_time_out():
    solver, deadline = pigeons(14, 13), Deadline.after(60)
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        check(solver, deadline)
    assert not deadline.expired()


def callers_own_run(threads):
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("threads", threads)
    program.addCol(1, 2, 5, 0, [], [])
    return program.run()


@pytest.mark.parametrize("started_before", [False, True])
def test_highs_is_left_as_the_caller_had_it(started_before):
    def in_a_fresh_thread():
        if started_before:
            callers_own_run(3)
        assert algorithm_js([7, 6, 5, 4, 3, 3, 2] * 4, 10, Run()).from_lp
        return callers_own_run(3)

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(in_a_fresh_thread).result() == highspy.HighsStatus.kOk
