"""The engines leave threads, Ctrl-C and the caller's own solvers in working order.

Each test has a process of its own, since the faults are crashes and state of the whole process.
"""

import subprocess
import sys

import pytest

THREADS = """
from concurrent.futures import ThreadPoolExecutor
from random import Random
from ordinal_mms import share

def both_engines(seed):
    random = Random(seed)
    row = [random.randint(1, 1000) for _ in range(8)]
    asked = {"ell": 1 + seed % 2, "out_of": 3, "time_limit": None}
    return {share([row], engine=engine, **asked).agents[0].share.upper for engine in ("z3", "auto")}

with ThreadPoolExecutor(6) as threads:
    print(*map(len, threads.map(both_engines, range(12))))
"""

# The signal comes while z3 is at work on a question that it cannot finish.
INTERRUPT = """
import os, signal, threading, z3
from random import Random
from ordinal_mms import share

signal.signal(signal.SIGINT, signal.default_int_handler)
real = z3.Solver.check

def interrupted(solver, *assumptions):
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    try:
        return real(solver, *assumptions)
    finally:
        timer.cancel()

z3.Solver.check, random = interrupted, Random(0)
row = [random.randint(1, 10**7) for _ in range(45)]
try:
    print(share([row], ell={ell}, out_of=12, engine="z3", time_limit=60).verdict.value)
except KeyboardInterrupt:
    print("interrupted")
"""

HIGHS = """
import sys
from random import Random
from ordinal_mms import share

random = Random(0)
share([[random.randint(1, 10**6) for _ in range(36)]], out_of=11, time_limit=None)
highspy = sys.modules["highspy"]
for threads in 3, 3:
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("threads", threads)
    program.addCol(1, 2, 5, 0, [], [])
    print(program.run().name)
    found = share([[random.randint(1, 10**6) for _ in range(36)]], out_of=11, time_limit=None)
    print(found.verdict.value)
"""


def printed_by(script):
    ran = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120, check=True
    )
    return ran.stdout.split()


def test_z3_shares_from_several_threads_are_right():
    assert printed_by(THREADS) == ["1"] * 12


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.parametrize("ell", [1, 2])
def test_an_interrupt_of_z3_is_no_time_out(ell):
    assert printed_by(INTERRUPT.format(ell=ell)) == ["interrupted"]


def test_the_caller_can_run_highs_with_other_threads_before_and_after():
    assert printed_by(HIGHS) == ["kOk", "holds"] * 2
