import shlex
import sys
import textwrap
from pathlib import Path

import pytest

_PRELUDE = """
import json, os, subprocess, sys, time
from fractions import Fraction
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share

def solved(values, ell, d):
    return solve_share([*map(Fraction, values)], ell, d, Deadline())

def share(values, ell, d):
    return solved(values, ell, d).lower
"""


@pytest.fixture(scope="session")
def here():
    return Path(__file__).parent


@pytest.fixture
def function(write):
    """Save source that defines f, beside a right `share` and `solved`. Return FILE.py:f."""

    def save(source, name="mine.py"):
        return f"{write(name, _PRELUDE + textwrap.dedent(source))}:f"

    return save


@pytest.fixture
def program(write):
    """A command that greets, then runs `body` for each request `r`, whose right answer is `s`."""

    def save(body):
        loop = (
            "input(); print('{\"version\": 1}', flush=True)\n"
            "for line in sys.stdin:\n"
            "    r = json.loads(line); s = share(r['values'], r['ell'], r['out_of'])\n"
            "    right = json.dumps({'id': r['id'], 'share': str(s)})\n"
        )
        source = _PRELUDE + loop + textwrap.indent(textwrap.dedent(body), "    ")
        return shlex.join([sys.executable, "-u", str(write("program.py", source))])

    return save


@pytest.fixture
def replay(cli):
    """Run a failure's replay command."""

    def run(failure):
        program, *arguments = shlex.split(failure["replay"])
        assert program == "ordinal-mms"
        return cli(*arguments, "--json")

    return run
