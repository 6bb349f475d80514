"""Seeded tables: ordinary ones pass, those that lie the wrong way do not, and all advice works.

`tests/benchmarks/seeded_tables.py` runs the same on many more.
"""

import ast
import re
import runpy
from collections import Counter
from fractions import Fraction
from pathlib import Path
from random import Random

from ordinal_mms import InputError
from ordinal_mms.readers.files import parse_instance

LAYOUTS = runpy.run_path(str(Path(__file__).with_name("test_round_trip.py")))
# The reader's lists know none of these names.
PEOPLE = ["Anke", "Dirk", "Noor", "Kofi", "Ines", "Ravi", "Yuki", "Olek"]
THINGS = [
    f"{kind}{thing}"
    for kind in ("", "old ", "blue ")
    for thing in ("barn", "canoe", "harp", "loom", "quilt", "stove", "vase")
]
SETTING = re.compile(r'`(\w+)=(True|False|"(?:[^"\\]|\\.)*")`')


def estate(random, n, m):
    """Goods of very different worth, on which the heirs differ by 5 to 30%. A few bids are 0."""
    worths = [10 ** random.uniform(1.5, 5.7) for _ in range(m)]
    spread = random.uniform(0.05, 0.3)
    unwanted = random.choice([0, 0, 0.05])

    def bid(worth):
        return 0 if random.random() < unwanted else round(worth * random.lognormvariate(0, spread))

    return [[bid(worth) for worth in worths] for _ in range(n)]


def points(random, n, m):
    """Each agent shares out 1,000 points."""
    cuts = [[0, *sorted(random.choices(range(1001), k=m - 1)), 1000] for _ in range(n)]
    return [[row[g + 1] - row[g] for g in range(m)] for row in cuts]


def independent(random, n, m):
    """Values that are drawn one by one: small, large, in cents, below 1, or with a long tail."""
    draw = random.choice(
        [
            lambda: random.randint(0, 5),
            lambda: random.randint(1, 10),
            lambda: random.randint(0, 100),
            lambda: random.randint(1, 1000),
            lambda: random.randint(0, 50_000) / 100,
            lambda: random.randint(0, 100) / 100,
            lambda: round(random.lognormvariate(4, 1.5)),
        ]
    )
    return [[draw() for _ in range(m)] for _ in range(n)]


def saved(random, rows, across, down, corners):
    """The rows as a file, which may lack the names of either side."""
    has_header = random.random() < 0.8
    has_names = random.random() < 0.8
    header = random.sample(across, len(rows[0]))
    if has_names:
        header = [random.choice(corners), *header]
        rows = [
            [name, *row] for name, row in zip(random.sample(down, len(rows)), rows, strict=True)
        ]
    lines = [header, *rows] if has_header else rows
    delimiter = random.choice(",,;\t")
    return "".join(delimiter.join(map(str, line)) + "\n" for line in lines).encode()


def fate(data, rows):
    """What becomes of a file whose agents truly have these rows."""
    try:
        instance = parse_instance(data, ".csv", {})
    except InputError as error:
        return "asked which way" if "`transpose" in str(error) else "asked"
    if instance.valuations != tuple(tuple(Fraction(str(v)) for v in row) for row in rows):
        return "misread with a note" if instance.reading.notes else "misread"
    return "read with a note" if instance.reading.notes else "read"


def ordinary_fates(count):
    """The fates of tables of 2 to 8 agents and 3 to 20 goods, with a row for each agent."""
    fates = Counter()
    for random in map(Random, range(count)):
        kind = random.choice([estate, points, independent, independent])
        rows = kind(random, random.randint(2, 8), random.randint(3, 20))
        fates[fate(saved(random, rows, THINGS, PEOPLE, ["", "name", "Heir", "Kin"]), rows)] += 1
    return fates


def wrong_way_fates(count):
    """The fates of estates of 2 to 6 heirs and 3 to 20 goods, with a row for each good."""
    fates = Counter()
    for random in map(Random, range(count)):
        rows = estate(random, random.randint(2, 6), random.randint(3, 20))
        turned = list(zip(*rows, strict=True))
        fates[fate(saved(random, turned, PEOPLE, THINGS, ["", "name", "What"]), rows)] += 1
    return fates


def choices_in(message):
    """For each question of a message, the settings that it offers."""
    questions = re.split(r"(?<=[`a-z]\.) (?=[A-Z])", message)
    offers = filter(None, map(SETTING.findall, questions))
    return [[(name, ast.literal_eval(value)) for name, value in offer] for offer in offers]


def follow_advice(data, suffix, random):
    """Answer a question, or all, with any setting offered, until the file is read or refused."""
    options = {"strict": random.random() < 0.7, "entitlements": None}
    answers = []
    for _ in range(40):
        try:
            instance = parse_instance(data, suffix, options)
        except InputError as error:
            message = str(error)
        else:
            assert not (options["strict"] and instance.reading.notes)
            return "read"
        if len(answers) == 1:
            # Several answers may contradict each other, but one must be taken.
            turned_down = f"is called {answers[0][1]!r}", f"nothing is in {answers[0][1]}"
            assert not any(words in message for words in turned_down), (message, data)
        questions = choices_in(message)
        if not questions:
            return "refused"
        answered = random.choice([questions, [random.choice(questions)]])
        answers = list(map(random.choice, answered))
        before = dict(options)
        for name, value in answers:
            is_list = name in ("drop", "keep")
            options[name] = sorted({*options.get(name, []), value}) if is_list else value
        assert options != before, f"The advice changes nothing: {message} {options} {data}"
    raise AssertionError(f"The questions do not end: {message} {options} {data}")


def doubtful_file(random):
    """A small table of the cells and names that raise questions."""
    names = [
        "Total",
        "ID",
        "no",
        "Qty",
        "Max",
        "# 1",
        "Age",
        "part",
        "Item",
        "Notes",
        "x",
        "x",
        "7",
    ]
    cells = random.choice([["1", "2", "3"], ["1/2", "1/2", "900"], ["1.000", "", "5", "70", "ok"]])
    width = random.randint(1, 5)
    rows = [random.choices(cells, k=width) for _ in range(random.randint(1, 6))]
    if random.random() < 0.7:
        rows = [random.sample(names + THINGS[:9], width), *rows]
    if random.random() < 0.7:
        rows = [[random.choice(names + PEOPLE), *row] for row in rows]
    if random.random() < 0.2:
        rows = [random.choices(["2", "3", str(len(rows))], k=random.randint(1, 2)), *rows]
    return "\n".join(map(random.choice(",;\t").join, rows)).encode(), ".txt"


def advice_fates(count):
    """How the questions end, on doubtful files and on cluttered files of every layout."""
    fates = Counter()
    for seed in range(count):
        random = Random(seed)
        if seed % 2:
            data, suffix = doubtful_file(random)
        else:
            _, data, suffix, _ = LAYOUTS["written"](random.choice(LAYOUTS["WRITERS"]), seed)
        fates[follow_advice(data, suffix, random)] += 1
    return fates


def test_ordinary_tables_are_read_rightly_and_seldom_asked_about():
    fates = ordinary_fates(500)
    assert fates["read"] + fates["read with a note"] >= 499
    assert fates["misread"] == fates["misread with a note"] == 0


def test_estates_that_lie_the_wrong_way_are_turned_or_asked_about():
    fates = wrong_way_fates(200)
    assert fates["asked which way"] + fates["read with a note"] >= 190


def test_following_the_advice_ends_in_a_reading_or_a_plain_refusal():
    assert advice_fates(400)["read"] > 300
