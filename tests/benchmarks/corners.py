"""Refute two algorithms that fail only at corners, with the stored families on and off.

    python tests/benchmarks/corners.py [SEEDS]

Each search runs on one core. It fails if one is not refuted.
"""

import resource
import sys
from pathlib import Path

from ordinal_mms import search

AIMING = Path(__file__).parents[1] / "verification/search/conjectures/aiming.py"
CASES = [("at_86", 4, 11, "86/100"), ("at_83", 6, 17, "83/100")]


def cpu_seconds():
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def is_refuted(name, n, m, ratio, families, seed):
    start = cpu_seconds()
    result = search(
        algorithm=f"{AIMING}:{name}",
        agents=n,
        goods=m,
        ratio=ratio,
        families=families,
        seed=seed,
        jobs=1,
        time_limit=1800,
    )
    values = " ".join(map(str, result.valuations[-1])) if result.valuations else ""
    case = f"{name} {n} × {m}, families {'on ' if families else 'off'}, seed {seed}"
    print(f"{case}: {result.verdict:9} {cpu_seconds() - start:5.1f} CPU s  {values}", flush=True)
    return result.verdict == "violated"


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 3)
    runs = [(True, 0), *((False, seed) for seed in seeds)]
    refuted = [is_refuted(*case, *run) for case in CASES for run in runs]
    sys.exit(0 if all(refuted) else 1)
