"""Default runs of `conform`, half a minute each: python tests/benchmarks/conformance.py [NAME ...]

A NAME is planted, conjunctions, styles, ours, prtpy or a single function. Runs on conjunctions stop
at the first failure, and those on styles after 600 cases. The status is 1 if a run disappoints.
"""

import json
import resource
import runpy
import shlex
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "tests/verification/conformance"
PLANTED_FILE, OURS_FILE = FOLDER / "planted.py", FOLDER / "ours.py"
# The smallest input known to break it has 12 goods, for identical agents.
MOST_GOODS = {"bags_filled_from_the_top": 14}
GROUPS = [
    ("conjunctions", "FAULTY", ("--fail-fast",), "violated"),
    ("styles", "CORRECT", ("--cases", "600"), "holds"),
]
PRTPY = {
    "complete_greedy": {"zeros", "fractions", "large values"},
    "ilp": {"large values"},
}


def cpu_seconds():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def conform(label, *arguments):
    command = [sys.executable, "-m", "ordinal_mms", "conform", *arguments, "--json"]
    wall, cpu = time.monotonic(), cpu_seconds()
    result = json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)
    counts = ", ".join(f"{count} {name}" for name, count in result["counts"].items() if count)
    times = f"{time.monotonic() - wall:.0f} s, {cpu_seconds() - cpu:.0f} CPU s"
    print(f"{label}: {result['verdict']} ({counts}; {times})", flush=True)
    for failure in result["failures"]:
        print(f"    {failure['title']}, {goods(failure)} goods", flush=True)
    return result


def goods(failure):
    given = failure["input"]
    return len(given["values"] if "values" in given else given["valuations"][0])


def runs(wanted):
    """Each run's name, and whether it came out as it should."""
    for name, (kind, task, options) in runpy.run_path(str(PLANTED_FILE))["PLANTED"].items():
        if wanted & {"planted", name}:
            found = conform(name, task, "--python", f"{PLANTED_FILE}:{name}", *options)["failures"]
            most = MOST_GOODS.get(name, 10)
            yield name, any(f["kind"] == kind and goods(f) <= most for f in found)
    for group, table, limit, verdict in GROUPS:
        file = FOLDER / f"{group}.py"
        for name, (task, options) in runpy.run_path(str(file))[table].items():
            if wanted & {group, name}:
                result = conform(name, task, "--python", f"{file}:{name}", *options, *limit)
                yield name, result["verdict"] == verdict
    for name, (task, options) in runpy.run_path(str(OURS_FILE))["OURS"].items():
        command = shlex.join([sys.executable, str(OURS_FILE), name])
        for way, target in (("--python", f"{OURS_FILE}:{name}"), ("--command", command)):
            if wanted & {"ours", name}:
                result = conform(f"{name} {way}", task, way, target, *options)
                yield name, result["verdict"] == "holds"
    for name, faults in PRTPY.items():
        if wanted & {"prtpy", name}:
            target = f"{ROOT}/examples/prtpy_adapter.py:{name}"
            result = conform(name, "share", "--python", target, "--ell", "1", "--no-vectors")
            titles = " ".join(failure["title"] for failure in result["failures"])
            yield name, all(fault in titles for fault in faults)


if __name__ == "__main__":
    outcomes = list(
        runs(set(sys.argv[1:]) or {"planted", "conjunctions", "styles", "ours", "prtpy"})
    )
    missed = [name for name, as_it_should in outcomes if not as_it_should]
    print(f"{len(outcomes) - len(missed)} of {len(outcomes)} runs as expected", *missed)
    sys.exit(1 if missed or not outcomes else 0)
