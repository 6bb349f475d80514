"""Paths and CPU time for proofs about algorithms, workers included.

    python tests/benchmarks/proving_algorithms.py [--jobs 2] [--long]

With --long, it also proves 3/4 for 4 agents and 11 goods. The exit status is 1 if a claim is not
proved, or a ratio is not the known one.
"""

import argparse
import os
import re
import sys
import time
from fractions import Fraction
from pathlib import Path

from ordinal_mms import search

FILE = Path(__file__).with_name("ten_algorithms.py")
# The algorithm, agents, goods, ratio, and whether that ratio is to be found and not just proved.
CASES = [
    ("two_thirds", 2, 5, "2/3", False),
    ("three_quarters", 3, 7, "3/4", False),
    ("envy_cycles", 3, 7, "2/3", False),
    ("longest_first", 2, 5, "5/6", True),
    ("longest_first", 3, 8, "4/5", True),
    ("round_robin", 3, 5, "1/3", True),
]
LONG_CASES = [("three_quarters", 4, 11, "3/4", False)]


def cpu_seconds():
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def run(name, n, m, ratio, seeks, jobs):
    """Print one row, and return whether the result is the expected one."""
    cpu = cpu_seconds()
    wall = time.monotonic()
    result = search(
        algorithm=f"{FILE}:{name}",
        agents=n,
        goods=m,
        ratio="best" if seeks else ratio,
        ordered=True,
        kinds=1 if name == "longest_first" else None,
        jobs=jobs,
        time_limit=None,
    )
    if seeks:
        is_right = result.ratio.lower == result.ratio.upper == Fraction(ratio)
    else:
        is_right = result.verdict == "holds"
    paths = re.search(r"in ([\d,]+) paths?", result.scope)
    cells = [
        name,
        f"{n} × {m}",
        f"{'exactly' if seeks else 'at least'} {ratio}" if is_right else result.scope,
        paths[1] if paths else "",
        f"{cpu_seconds() - cpu:.1f}",
        f"{time.monotonic() - wall:.1f}",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)
    return is_right


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--long", action="store_true")
    options = parser.parse_args()
    print("| Algorithm | Size | Ratio | Paths | CPU seconds | Seconds |\n" + "|---" * 6 + "|")
    cases = CASES + LONG_CASES if options.long else CASES
    results = [run(*case, options.jobs) for case in cases]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
