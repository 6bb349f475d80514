"""Every public function gives the same answer from several threads as it does alone."""

import subprocess
import sys

import pytest

# In a process of its own, since the failure to fear is a crash or a hang of the interpreter.
PROGRAM = """
import sys
from concurrent.futures import ThreadPoolExecutor
import ordinal_mms as mms

TABLE = [[10, 8, 6, 3, 2, 1, 7], [12, 7, 6, 5, 4, 2, 9], [9, 8, 7, 4, 3, 1, 5]]
HARD = [[3, 3, 2, 2, 2], [8, 7, 6, 5, 4]]
OPTIONS = {"time_limit": None}

def call(_):
    result = %s
    return [getattr(result, name, None) for name in ("verdict", "agents", "valuations")]

sys.setswitchinterval(1e-4)
with ThreadPoolExecutor(3) as pool:  # The first calls also race to import what they need.
    together = list(pool.map(call, range(3)))
alone = call(0)
assert together == [alone] * 3, (together, alone)
assert alone[0] != "undecided"
"""
CALLS = {
    "read_instance": "mms.read_instance('examples/estate.csv')",
    "allocate": "mms.allocate(TABLE, algorithm='bin-covering', ell=2, **OPTIONS)",
    "share": "mms.share(HARD * 4, out_of=2, engine='z3', **OPTIONS)",
    "check": "mms.check(TABLE, [[0], [1, 2], [3, 4]], out_of=3, **OPTIONS)",
    "best": "mms.best(TABLE, **OPTIONS)",
    "reasonable": "mms.reasonable(TABLE, 10, **OPTIONS)",
    "meet_thresholds": "mms.meet_thresholds(TABLE, 9, **OPTIONS)",
    "search": "mms.search(agents=2, goods=4, ell=2, out_of=3, jobs=1)",
    "verify": "mms.verify('tests/stored/certificate-1.json', jobs=1)",
    "audit": "mms.audit(['example-2', 'lemma-6/left'], jobs=1)",
    "conform": "mms.conform('share', lambda values, ell, out_of: 0, cases=5, fail_fast=True)",
}


@pytest.mark.parametrize("name", CALLS)
def test_threads_agree(root, name):
    program = [sys.executable, "-c", PROGRAM % CALLS[name]]
    done = subprocess.run(program, cwd=root, capture_output=True, text=True, timeout=240)
    assert done.returncode == 0, done.stderr
