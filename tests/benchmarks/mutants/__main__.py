"""How many faults of the reference and the formulas does the quick audit notice?

    pip install -e ".[mutants]"
    python tests/benchmarks/mutants [--size 320] [--seed 1]

It changes no file of the project, and needs `fork`. Results are kept for each version of the code,
so a run that was stopped goes on where it was. The exit status is 1 if a survivor has no entry in
survivors.toml, or if fewer than 95% of the mutants that change behaviour were killed.
"""

import argparse
import pickle
import re
import sys
import tomllib
from collections import Counter
from pathlib import Path

import sampling
import trials

LEAST_KILLED = 0.95
SURVIVORS = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text("utf-8"))


def kept(file, compute, *arguments):
    if not file.exists():
        file.with_suffix(".part").write_bytes(pickle.dumps(compute(*arguments)))
        file.with_suffix(".part").replace(file)
    return pickle.loads(file.read_bytes())


def finished(function, *arguments):
    items, status = trials.in_child(function, *arguments)
    if status != 0:
        raise SystemExit(f"{function.__name__} ended with status {status}.")
    return items


def results(options):
    """Yields each mutant's name, and how and by which check it was killed."""
    trials.warm_up()
    folder = options.cache / finished(trials.digest)[0][:16]
    folder.mkdir(parents=True, exist_ok=True)
    groups = [
        kept(folder / group.id.replace("/", " "), finished, trials.coverage, group)[0]
        for group in finished(trials.groups)
        if group.id.startswith(options.checks)
    ]
    places = [place for place in sampling.places() if place[0].file not in options.skip]
    print(f"{sum(map(len, places))} mutants at {len(places)} places; {len(groups)} checks")
    for mutant in sampling.sample(places, options.size, options.seed):
        name = mutant.name()
        if name in SURVIVORS["equivalent"] and not options.equivalent_too:
            yield name, "survived", "", ""
            continue
        key = re.sub("[/.]", " ", f"{mutant.file} {mutant.operator} {mutant.occurrence} by")
        # A kill by some of the checks is a kill by all of them.
        earlier = (file for file in folder.glob(f"{key}*") if not options.checks)
        kills = [file for file in earlier if pickle.loads(file.read_bytes())[0] != "survived"]
        file = kills[0] if kills else folder / f"{key} {options.checks.replace('/', ' ')}".strip()
        yield name, *kept(file, trials.trial, mutant, groups)


def report(results):
    counts = Counter()
    for name, how, by, detail in results:
        if how == "survived":
            how = next((kind for kind in SURVIVORS if name in SURVIVORS[kind]), "unexplained")
            by, detail = "", SURVIVORS.get(how, {}).get(name, detail)
        counts[how] += 1
        print(f"{how:<11} {name}\n{'':<11} {by} {detail[:150]}", flush=True)
    killed = counts["refuted"] + counts["crashed"] + counts["hung"]
    changing = counts.total() - counts["equivalent"]
    print(", ".join(f"{count} {how}" for how, count in counts.most_common()))
    print(f"Killed {killed} of the {changing} that change behaviour: {killed / changing:.1%}.")
    return not counts["unexplained"] and killed >= LEAST_KILLED * changing


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--size", type=int, default=320, help="how many mutants")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--checks", default="", help="only the checks whose ids start so")
    parser.add_argument("--skip", nargs="*", default=(), metavar="FILE", help="leave these alone")
    parser.add_argument("--equivalent-too", action="store_true", help="run those listed as such")
    parser.add_argument("--cache", type=Path, default=sampling.ROOT / ".mutants_cache")
    sys.exit(not report(results(parser.parse_args())))
