"""Time the exact-share engine beside z3, CP-SAT and prtpy, and time the command's start.

    python tests/benchmarks/shares.py [--hard] [--scheduling FOLDER] [--plot FILE.png]

Needs Linux and the `peers` extra. The method is in docs/benchmarks.md.
"""

import argparse
import multiprocessing
import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from random import Random

from share_solvers import OURS, PEERS, SOLVERS

from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import worst_union

SHAPES = [
    *[(1, 3, 9), (1, 4, 12), (1, 4, 16), (1, 6, 18), (1, 6, 30), (1, 10, 30), (1, 15, 45)],
    *[(1, 30, 100), (2, 5, 12), (2, 7, 18), (2, 10, 25), (3, 10, 25), (2, 10, 40)],
]
TOPS = {10**3: "10³", 10**6: "10⁶", 2**48: "2⁴⁸"}
USUAL = [(*shape, top) for shape in SHAPES for top in (10**3, 10**6)]
HARD = [
    *[(1, 15, 100, 10**6), (1, 30, 100, 10**6)],
    *[(1, 2, 50, 2**48), (1, 4, 50, 2**48), (1, 6, 50, 2**48), (1, 12, 60, 2**48)],
]
# A peer may outrun the cap up to this many times our time, or a time-out would hide the ratio.
PATIENCE = 60


@dataclass
class Run:
    """`share` is what the returned partition attains, and None after a time-out or a failure."""

    seconds: float
    share: int | None = None
    wrong: bool = False


@dataclass
class Cell:
    name: str
    runs: dict[str, list[Run]]
    cap: float

    def solved(self, solver):
        return all(
            r.share is not None and not r.wrong and r.seconds <= self.cap for r in self.runs[solver]
        )

    def wrong(self, solver):
        return any(run.wrong for run in self.runs[solver])

    def mean(self, solver):
        return statistics.mean(run.seconds for run in self.runs[solver])

    def ratio(self, solver):
        """Over the inputs that the peer ran. After a time-out it is a lower bound."""
        theirs = self.runs[solver]
        return sum(r.seconds for r in theirs) / sum(
            r.seconds for r in self.runs[OURS][: len(theirs)]
        )

    def best(self, solvers):
        """A wrong answer counts as wrong, not as fast."""
        return min(solvers, key=lambda s: (self.wrong(s), not self.solved(s), self.ratio(s)))

    def rival(self):
        """The peer with the least lead for us, among those that gave no wrong answer."""
        return min(self.runs.keys() - {OURS}, key=lambda s: (self.wrong(s), self.ratio(s)))


def cpu_used(who):
    """Unlike `time.process_time`, this stays fine-grained while a CPU timer is set."""
    usage = resource.getrusage(who)
    return usage.ru_utime + usage.ru_stime


def serve(name, pipe):
    """One solver, warmed up so that imports are not timed. The kernel ends it at its CPU limit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    solve, random = SOLVERS[name], Random(0)
    m, d = (30, 10) if name == OURS else (7, 3)
    solve([random.randint(1, 10**6) for _ in range(m)], 1, d, 60)
    while True:
        try:
            *question, limit = pipe.recv()
        except EOFError:
            return
        signal.setitimer(signal.ITIMER_PROF, limit + (name == OURS))
        start = cpu_used(resource.RUSAGE_SELF)
        try:
            partition, failed = solve(*question, limit), False
        except Exception:
            partition, failed = None, True
        seconds = cpu_used(resource.RUSAGE_SELF) - start
        signal.setitimer(signal.ITIMER_PROF, 0)
        pipe.send((partition, failed, seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss))


class Contestant:
    def __init__(self, name):
        self.name, self.process, self.megabytes = name, None, 0

    def run(self, values, ell, d, limit):
        if self.process is None:
            spawn = multiprocessing.get_context("spawn")
            self.pipe, theirs = spawn.Pipe()
            self.process = spawn.Process(target=serve, args=(self.name, theirs), daemon=True)
            self.process.start()
            theirs.close()
        self.pipe.send((values, ell, d, limit))
        try:
            partition, failed, seconds, kilobytes = self.pipe.recv()
        except EOFError:
            self.process.join()
            crashed, self.process = self.process.exitcode != -signal.SIGPROF, None
            return Run(limit, wrong=crashed)
        self.megabytes = max(self.megabytes, kilobytes // 1024)
        if partition is None:
            return Run(seconds, wrong=failed)
        if check_bundles(partition, len(values), d):
            return Run(seconds, wrong=True)
        return Run(seconds, worst_union(values, partition, ell))


def measure(name, questions, contestants, cap):
    """A peer leaves the cell at its first time-out. Whoever is beaten on a share was wrong."""
    runs = {solver: [] for solver in contestants}
    for question in questions:
        latest, limit = [], cap
        for solver, contestant in contestants.items():
            if solver == OURS or all(
                r.share is not None and r.seconds <= cap for r in runs[solver]
            ):
                latest.append(contestant.run(*question, limit))
                runs[solver].append(latest[-1])
                if solver == OURS and latest[-1].share is not None:
                    limit = max(cap, PATIENCE * latest[-1].seconds)
        best = max(run.share or 0 for run in latest)
        for run in latest:
            run.wrong |= run.share is not None and run.share < best
    return Cell(name, runs, cap)


def milliseconds(seconds):
    return f"{1000 * seconds:.1f}" if seconds < 0.01 else f"{1000 * seconds:,.0f}"


def entry(cell, solver):
    if cell.wrong(solver):
        return "wrong"
    return milliseconds(cell.mean(solver)) if cell.solved(solver) else "–"


def row(cell):
    slowest = milliseconds(max(run.seconds for run in cell.runs[OURS]))
    parts = [cell.name, entry(cell, OURS), slowest if cell.solved(OURS) else "–"]
    if len(cell.runs) > 1:
        parts += [entry(cell, cell.best(methods)) for methods in PEERS.values()]
        finished = all(run.share is not None for run in cell.runs[cell.rival()])
        lead = f"{'' if finished else '> '}{cell.ratio(cell.rival()):,.0f}"
        parts.append(lead if cell.solved(OURS) else "–")
    return f"| {' | '.join(parts)} |"


def table(title, named_questions, contestants, cap):
    heads = [title, "ours", "ours, slowest", *([*PEERS, "ratio"] if len(contestants) > 1 else [])]
    print(f"\n| {' | '.join(heads)} |\n|---|{'--:|' * (len(heads) - 1)}")
    cells = []
    for name, questions in named_questions:
        cells.append(measure(name, questions, contestants, cap))
        print(row(cells[-1]), flush=True)
    return cells


def grid(options):
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    for ell, d, m, top in HARD if options.hard else USUAL:
        randoms = [Random(f"{ell} {d} {m} {top} {seed}") for seed in seeds]
        questions = [([r.randint(1, top) for _ in range(m)], ell, d) for r in randoms]
        yield f"{ell}, {d}, {m}, {TOPS[top]}", questions


def scheduling(folder):
    """Each file holds the number of machines, the number of jobs, and the jobs' lengths."""
    for path in sorted(path for path in folder.iterdir() if path.is_file()):
        words = path.read_text(errors="replace").split()
        if len(words) < 2 or not all(map(str.isdecimal, words)) or int(words[1]) != len(words) - 2:
            sys.exit(f"{path} does not hold d, m and then m whole numbers.")
        yield path.stem, [(list(map(int, words[2:])), 1, int(words[0]))]


def summarise(cells, solvers):
    print(
        f"\nCells solved on every seed: ours {sum(c.solved(OURS) for c in cells)} of {len(cells)}"
    )
    if len(solvers) == 1:
        return
    for peer, methods in PEERS.items():
        print(f"  {peer}: {sum(any(map(cell.solved, methods)) for cell in cells)}")
    for solver in solvers:
        if wrong := [cell.name for cell in cells if cell.wrong(solver)]:
            print(f"Wrong or failed: {solver} in {'; '.join(wrong)}")
    for floor in 0.01, 0.5:
        slow = [cell for cell in cells if cell.solved(OURS) and cell.mean(cell.rival()) > floor]
        if least := min(slow, key=lambda cell: cell.ratio(cell.rival()), default=None):
            ratio = least.ratio(least.rival())
            print(f"Least ratio where the peer needs over {floor} s: {ratio:.0f} ({least.name})")


def start_up():
    """Median CPU seconds of whole processes, taken in turn."""
    program = str(Path(sys.executable).with_name("ordinal-mms"))
    with tempfile.TemporaryDirectory() as folder:
        file, random = Path(folder, "instance.json"), Random(0)
        file.write_text(str([[random.randint(0, 200) for _ in range(10)] for _ in range(4)]))
        commands = {
            "python -c pass": [sys.executable, "-c", "pass"],
            "ordinal-mms --help": [program, "--help"],
            "ordinal-mms allocate, 4 × 10": [program, "allocate", str(file)],
        }
        rounds = [[cpu_seconds(command) for command in commands.values()] for _ in range(15)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    print("\n| command | ms | ratio |\n|---|--:|--:|")
    for name, seconds in zip(commands, medians, strict=True):
        print(f"| `{name}` | {milliseconds(seconds)} | {seconds / medians[0]:.0f} |")


def cpu_seconds(command):
    before = cpu_used(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return cpu_used(resource.RUSAGE_CHILDREN) - before


def plot(cells, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 7.5), layout="constrained")
    axes, cap = figure.subplots(), cells[0].cap
    teams = {OURS: [OURS], **(PEERS if len(cells[0].runs) > 1 else {})}
    styles = [("o", "#0072B2"), ("s", "#E69F00"), ("^", "#009E73"), ("D", "#CC79A7")]
    for place, (team, methods) in enumerate(teams.items()):
        best = [cell.best(methods) for cell in cells]
        times = [
            cell.mean(solver) if cell.solved(solver) else cap * 1.6 ** (place + 1)
            for cell, solver in zip(cells, best, strict=True)
        ]
        marker, colour = styles[place]
        axes.scatter(times, range(len(cells)), marker=marker, color=colour, label=team, zorder=3)
    axes.axvspan(cap, cap * 10, color="0.92")
    axes.text(cap * 10**0.5, -1, "unsolved", ha="center", va="center")
    axes.set_xscale("log")
    axes.set_xticks([0.001, 0.01, 0.1, 1, cap], ["1 ms", "10 ms", "0.1 s", "1 s", f"{cap:g} s"])
    axes.set_yticks(range(len(cells)), [cell.name for cell in cells])
    axes.set(xlim=(None, cap * 10), ylim=(len(cells), -1.8), ylabel="ℓ, d, goods, largest value")
    axes.set_xlabel("Mean CPU time to a proved share")
    axes.minorticks_off()
    axes.grid(color="0.88")
    figure.legend(loc="outside upper center", ncols=len(teams), frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def parsed(parser):
    """Add the options that choose the inputs and the cap, and read the command line."""
    parser.add_argument("--hard", action="store_true", help="the hard cells, with a cap of 60 s")
    parser.add_argument("--scheduling", type=Path, metavar="FOLDER", help="P||Cmax files to add")
    parser.add_argument("--cap", type=float, help="CPU seconds for one share")
    parser.add_argument("--seeds", type=int, default=5, help="inputs in each cell")
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    if options.cap is None:
        options.cap = 60.0 if options.hard else 5.0
    if options.seeds < 1 or options.cap <= 0:
        parser.error("--seeds and --cap must be more than 0")
    if options.scheduling and not options.scheduling.is_dir():
        parser.error(f"{options.scheduling} is not a folder")
    return options


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--plot", type=Path, metavar="FILE.png")
    parser.add_argument("--no-peers", action="store_true")
    options = parsed(parser)
    files = list(scheduling(options.scheduling)) if options.scheduling else []
    os.environ["OMP_NUM_THREADS"] = "1"
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    contestants = {name: Contestant(name) for name in ([OURS] if options.no_peers else SOLVERS)}
    print("Mean CPU milliseconds. A dash is a time-out on some seed.")
    cells = table("ℓ, d, m, values", grid(options), contestants, options.cap)
    summarise(cells, contestants)
    if files:
        table("file", files, contestants, options.cap)
    print(f"\nPeak memory of our engine's process: {contestants[OURS].megabytes} MB")
    start_up()
    if options.plot:
        plot(cells, options.plot)


if __name__ == "__main__":
    main()
