"""Damage files of every layout, and read each with random options: no traceback and no hang.

Usage: fuzz_readers.py [CPU_SECONDS] [SEED]. It needs a Unix system, for its timer.
"""

import io
import runpy
import signal
import sys
import time
import traceback
import zipfile
from collections import Counter
from pathlib import Path
from random import Random

from ordinal_mms import InputError, Instance
from ordinal_mms.readers.files import file_allocation, parse_instance
from ordinal_mms.readers.remarks import outcome_of

LAYOUTS = runpy.run_path(str(Path(__file__).parents[1] / "front_door/readers/test_round_trip.py"))
# No file here has much over 100 kB, so this much CPU time for one of them counts as a hang.
MOST_SECONDS = 3
PIECES = [
    *"0129.,;:=\t\n\r\"' |/\\&-+e%$€[]{}()#*<>\0٣²─│",
    *["\\\\", "\\frac{1}{2}", "\\multicolumn{2}{c}{", "\\begin{array}{c}", "\\end{array}", "```\n"],
    *["[,1]", "[1,]", "[1] ", "---", "...", "1,000", "1e999", "1/0", "null", "sep=", "\n\n", "  "],
    *["Total", "ID", "Max", "Qty", "agent", "good", "value", "Rank", "p p_cmax ", "array(", "// "],
    *['"valuations":', '"item_capacities":', '"agent_capacities":', '"agents":', '"goods":', "[]"],
    *[
        '"chores":',
        '"name":',
        '"allocation":',
        "null,",
        '{"a":[1]}',
        " - ",
        ": [",
        ":=",
        "1/2",
        "# ",
    ],
]
XML = ["<f>A1</f>", ' t="e"', ' hidden="1"', ' ht="0"', ' r="0"', ' r="A0"', "<v/>", "<c/>", "9"]
OPTIONS = {
    "transpose": [True, False],
    "header": [True, False],
    "names": [True, False],
    "sheet": [1, "u3"],
    "layout": ["wide", "long", "counts", "spliddit", "scheduling", "bin-packing", "cutting-stock"],
    "delimiter": [",", "space", "|", "1", "]", "\\", "^"],
    "decimal": ["point", "comma"],
    "totals": ["drop", "keep"],
    "hidden": ["drop", "keep"],
    "empty": ["zero"],
    "drop": [["row 1"], ["row 2", "column A"], ["column B"], ["flat", "Max"], ["ID"], [""]],
    "keep": [["row 3"], ["Total"], ["ring"]],
    "strict": [True],
    "entitlements": [None, "ring", "Max", "column B", "row 2"],
    "copies": ["ring", "Max", "column C", "row 2"],
}


def damaged(random, text, pieces):
    for _ in range(random.choice([0, 1, 1, 1, 2, 6])):
        at = random.randint(0, len(text))
        end = at + random.choice([0, 0, 1, 1, 3, 20, 200])
        piece = random.choice([*random.sample(pieces, 3), "", text[at:end] * 2, text[: at // 4]])
        # A long run of one piece finds patterns that backtrack.
        times = 30_000 // (len(piece) + 1) if random.random() < 0.004 else 1
        text = text[:at] + piece * times + text[end:]
    return text


def damaged_workbook(random, data):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved, "w") as target:
        for name in source.namelist():
            xml = source.read(name).decode()
            if "sheet1" in name:
                xml = xml.replace(' t="n"', random.choice([' t="e"', ""]), random.randrange(3))
                xml = xml.replace("<v>", "<f>A1</f><v>", random.randrange(3))
            hit = random.random() < (0.5 if "sheet1" in name else 0.03)
            target.writestr(name, damaged(random, xml, XML) if hit else xml)
    return saved.getvalue()


def case(random, files):
    _, data, suffix, options = random.choice(files)
    if suffix == ".xlsx":
        data = damaged_workbook(random, data)
    else:
        text = data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8")
        text = text if random.random() < 0.85 else text[: random.randrange(12)]
        data = damaged(random, text, PIECES).encode()
    extra = random.sample(sorted(OPTIONS), random.choice([0, 0, 0, 1, 1, 3]))
    options = random.choice([{}, options, options]) | {
        name: random.choice(OPTIONS[name]) for name in extra
    }
    return data, random.choice([suffix] * 9 + ["", ".csv", ".instance"]), options


def outcome(data, suffix, options, as_bundles):
    try:
        if as_bundles:
            instance = Instance(("Max", "Noor"), ("flat", "1", "ring"), ((1, 2, 3),) * 2)
            outcome_of(file_allocation(data, suffix, instance, None))
        else:
            parse_instance(data, suffix, options)
    except InputError as error:
        # The workbook reader turns whatever stops it into bad input, our timer included.
        if "hang" in str(error) and "workbook" in str(error):
            raise TimeoutError("hang") from error
        return "refused"
    return "read"


def stop(*_):
    raise TimeoutError("hang")


def main(seconds, seed):
    random, counts, faults = Random(seed), Counter(), set()
    signal.signal(signal.SIGVTALRM, stop)
    while time.process_time() < seconds:
        files = [LAYOUTS["written"](writer, random.random()) for writer in LAYOUTS["WRITERS"]]
        for _ in range(100):
            given = (*case(random, files), random.random() < 0.1)
            signal.setitimer(signal.ITIMER_VIRTUAL, MOST_SECONDS)
            try:
                counts[outcome(*given)] += 1
            except Exception as error:
                counts["failed"] += 1
                frames = [f for f in traceback.extract_tb(error.__traceback__) if f.name != "stop"]
                if (place := (Path(frames[-1].filename).name, frames[-1].lineno)) not in faults:
                    faults.add(place)
                    print(f"{error!r:.100} at {place}: {given[0]!r:.300} {given[1:]}", flush=True)
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    print(f"{counts.total():,} files in {time.process_time():.0f} CPU seconds: {dict(counts)}")
    return bool(faults)


if __name__ == "__main__":
    given_seconds, given_seed = [*map(int, sys.argv[1:]), *(600, 0)[len(sys.argv) - 1 :]]
    sys.exit(main(given_seconds, given_seed))
