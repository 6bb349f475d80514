"""Spend CPU time on the open questions of docs/results.md, and say what it covered.

    python tests/benchmarks/open_questions.py FOLDER [--minutes M] [NAME ...]

The questions take turns for M minutes by the clock, on one core. FOLDER keeps a checkpoint and a
record for each, so a later run goes on from there, and runs with different NAMEs can share it.
Without --minutes, only the totals so far are printed.
"""

import argparse
import json
import time
from fractions import Fraction
from itertools import count
from pathlib import Path

from ordinal_mms import search
from ordinal_mms.spec.question import Question
from ordinal_mms.verification.runner.atomic import write_atomically
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.run import Runner
from ordinal_mms.verification.search.conclusion import values_of
from ordinal_mms.verification.search.construction.rounds import round_piece

# Is there a counterexample at all in the first three sizes? How low does the ratio go in the rest?
SIZES = [(5, 12), (6, 13), (6, 14), (3, 10), (3, 11), (3, 12), (4, 11), (4, 12), (4, 13), (5, 13)]
SIZES += [(5, 14), (6, 15)]
BUILT = {f"build-{n}x{m}": Question(n, m, 1, n) for n, m in SIZES}
SEARCHED = {
    **{f"prove-3x{m}": {"agents": 3, "goods": m, "ratio": "39/40"} for m in (10, 11)},
    "prove-5x12": {"agents": 5, "goods": 12},
    "prove-6x13": {"agents": 6, "goods": 13},
    "prove-6x14": {"agents": 6, "goods": 14},
    **{f"prove-5x{m}-of-6": {"agents": 5, "goods": m, "out_of": 6} for m in (15, 16, 17, 18)},
}
TURN_IN_CPU_SECONDS = 15


def build(question, checkpoint, record, deadline):
    """Further rounds of the construction, for one turn."""
    start, runner = time.process_time(), Runner(jobs=1, checkpoint=checkpoint)
    for number in count(record.get("rounds", 0)):
        if deadline.expired() or time.process_time() - start > TURN_IN_CPU_SECONDS:
            return
        piece = round_piece(question, 0, number, lowest=True)
        for result in values_of(runner.run(question.to_json(), [piece], deadline)):
            record["rounds"] = number + 1
            for key in ("designs", "instances"):
                record[key] = record.get(key, 0) + result[key]
            if result["instances"] and result["ratio"] < record.get("ratio", 1) - 1e-9:
                record |= {"ratio": result["ratio"], "valuations": result["valuations"]}


def prove(arguments, checkpoint, record, deadline):
    result = search(**arguments, jobs=1, checkpoint=checkpoint, time_limit=deadline.remaining())
    record |= {"verdict": result.verdict.value, "scope": result.scope}


def read_record(folder, name):
    file = folder / f"{name}.record.json"
    return json.loads(file.read_text(encoding="utf-8")) if file.exists() else {"seconds": 0}


def take_turn(folder, name, deadline):
    record, start = read_record(folder, name), time.process_time()
    work, question = (build, BUILT[name]) if name in BUILT else (prove, SEARCHED[name])
    try:
        work(question, folder / f"{name}.checkpoint.json", record, deadline)
    finally:
        record["seconds"] += time.process_time() - start
        write_atomically(folder / f"{name}.record.json", json.dumps(record))


def spend(folder, names, deadline):
    """A complete search is not interrupted, since it would lose its unfinished piece."""
    for place, name in enumerate(names):
        if (
            name in SEARCHED
            and read_record(folder, name).get("verdict", "undecided") == "undecided"
        ):
            take_turn(folder, name, deadline.portion(len(names) - place))
    while (built := [name for name in names if name in BUILT]) and not deadline.expired():
        take_turn(
            folder, min(built, key=lambda name: read_record(folder, name)["seconds"]), deadline
        )


def scope(record):
    if "scope" in record:
        return f"{record['verdict']}: {record['scope']}"
    found = f"{record.get('designs', 0):,} designs gave {record.get('instances', 0):,} instances"
    if "ratio" not in record:
        return found
    return f"{found}; the lowest ratio is {Fraction(record['ratio']).limit_denominator(10**4)}"


def report(folder):
    records = {name: read_record(folder, name) for name in (*BUILT, *SEARCHED)}
    for name, record in records.items():
        if record["seconds"]:
            print(f"{name:16} {record['seconds'] / 60:6.1f} CPU minutes  {scope(record)}")
    print(f"{'in all':16} {sum(r['seconds'] for r in records.values()) / 60:6.1f} CPU minutes")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join([*SEARCHED, *BUILT]))
    parser.add_argument("--minutes", type=float)
    given = parser.parse_intermixed_args()
    if unknown := set(given.names) - {*BUILT, *SEARCHED}:
        parser.error(f"there is no question {min(unknown)}")
    if given.minutes:
        given.folder.mkdir(parents=True, exist_ok=True)
        spend(given.folder, given.names or [*SEARCHED, *BUILT], Deadline.after(60 * given.minutes))
    report(given.folder)
