"""Time `share` beside another version of this project, on the cells of the share benchmark.

    python tests/benchmarks/share_versions.py OTHER/src [--hard] [--scheduling FOLDER]

Needs Linux. The other version leaves a cell at its first time-out.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

from shares import grid, milliseconds, parsed, scheduling

# Only the public function is used, since that is all that versions have in common.
PROGRAM = """
import json, random, resource, signal, sys
from ordinal_mms import share

def used():
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024

random.seed(0)
share([[random.randint(1, 10**6) for _ in range(30)]], out_of=10, time_limit=None)
for values, ell, d, cap in map(json.loads, sys.stdin):
    signal.setitimer(signal.ITIMER_PROF, cap)
    start, _ = used()
    found = share([values], ell=ell, out_of=d, time_limit=None).agents[0].share
    end, megabytes = used()
    signal.setitimer(signal.ITIMER_PROF, 0)
    print(json.dumps([found.lower, end - start, megabytes]), flush=True)
"""


class Version:
    def __init__(self, cap, **environment):
        self.cap = cap
        self.environment = os.environ | {"OMP_NUM_THREADS": "1"} | environment
        self.process, self.megabytes = None, 0

    def run(self, question):
        """The share and its CPU seconds, or None after a time-out."""
        self.process = self.process or subprocess.Popen(
            [sys.executable, "-c", PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=self.environment,
        )
        print(json.dumps([*question, self.cap]), file=self.process.stdin, flush=True)
        if line := self.process.stdout.readline():
            share, seconds, megabytes = json.loads(line)
            self.megabytes = max(self.megabytes, megabytes)
            return share, seconds
        if self.process.wait() != -signal.SIGPROF:
            sys.exit(f"A version failed on {question}.")
        self.process = None
        return None


def row(name, questions, this, other):
    ours, theirs = [], []
    for question in questions:
        ours.append(this.run(question))
        if all(theirs):
            theirs.append(other.run(question))
            if ours[-1] and theirs[-1] and ours[-1][0] != theirs[-1][0]:
                sys.exit(f"The versions disagree on {question}.")
    times, others = ([run[1] for run in runs if run] for runs in (ours, theirs))
    parts = [name, f"{len(times)} of {len(ours)}"]
    parts += map(milliseconds, (sum(times) / len(times), max(times))) if times else "––"
    parts.append(milliseconds(sum(others) / len(others)) if all(theirs) else "–")
    parts.append(f"{sum(times) / sum(others):.2f}" if all(ours + theirs) else "–")
    return f"| {' | '.join(parts)} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path, help="the other version's src folder")
    parser.add_argument("--other-cap", type=float, help="its CPU seconds, if not --cap")
    options = parsed(parser)
    if not (options.other / "ordinal_mms").is_dir():
        parser.error(f"{options.other} does not hold ordinal_mms")
    this = Version(options.cap)
    other = Version(options.other_cap or options.cap, PYTHONPATH=str(options.other))
    print("| ℓ, d, m, values | proved | mean ms | slowest ms | other, mean ms | ours / other |")
    print("|---|--:|--:|--:|--:|--:|")
    files = scheduling(options.scheduling) if options.scheduling else []
    for name, questions in [*grid(options), *files]:
        print(row(name, questions, this, other), flush=True)
    print(
        f"\nPeak MB in finished runs: ours {this.megabytes}, the other's {other.megabytes or '–'}"
    )


if __name__ == "__main__":
    main()
