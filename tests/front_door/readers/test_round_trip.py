"""Random instances, written in every layout with random clutter, and read back.

A writer returns the file's bytes, its suffix, and the options that tell the whole truth about it.
`tests/benchmarks/fuzz_readers.py` damages the same files.
"""

import io
import json
from fractions import Fraction
from random import Random

import numpy as np
import openpyxl
import pytest

from ordinal_mms import InputError
from ordinal_mms.readers.files import parse_instance

AGENTS = ["Zoë", "Ida Lee", "Max", "Noor", "李", "O'Neil", "Kofi"]
GOODS = ["flat", "old car", "kayak", "ring", "Notes", "desk", "piano", "rug", "lamp"]


def random_rows(random, agents=None):
    n, m = agents or random.randint(1, 5), random.randint(3, 9)
    top, cents = random.choice([3, 9, 100, 10**6]), random.random() < 0.3
    draw = (lambda: random.randint(0, 100 * top) / 100) if cents else lambda: random.randint(0, top)
    return [[draw() for _ in range(m)] for _ in range(n)]


def named(random, rows):
    corner = random.choice(["", "Heir", "name", "Family"])
    header = [corner, *random.sample(GOODS, len(rows[0]))]
    agents = random.sample(AGENTS, len(rows))
    return [header, *([agent, *row] for agent, row in zip(agents, rows, strict=True))]


def cluttered(random, rows):
    """A table with names, perhaps turned, with rows and columns that are no part of it."""
    table, options = named(random, rows), {"transpose": random.random() < 0.3, "drop": []}
    if options["transpose"]:
        table = [list(column) for column in zip(*table, strict=True)]
        table[0][0] = random.choice(["", "Item"])
    width, body = len(table[0]), [row[1:] for row in table[1:]]
    columns = {
        "ID": lambda r: random.randrange(10**4, 10**5),
        "No.": lambda r: r + 1,
        "Timestamp": lambda r: f"2026-03-{r + 10} 9:02:11",
        "Email": lambda r: f"p{r}@example.org",
        "Comments": lambda r: random.choice(["fine", "ask me, please", "see lot 5"]),
        "Appraised value": lambda r: random.randrange(999),
        "Total": lambda r: round(sum(body[r]), 2),
    }
    lines = {
        "Average": [round(sum(column) / len(body), 2) for column in zip(*body, strict=True)],
        "Total value": [round(sum(column), 2) for column in zip(*body, strict=True)],
        "Fair share": [random.randrange(999)] * (width - 1),
        "Unit": ["EUR"] * (width - 1),
        "Source: the will": [""] * (width - 1),
    }
    for name in random.sample(sorted(lines), random.choice([0, 0, 1, 2])):
        table.append([name, *lines[name]])
        options["drop"].append(name)
    for name in random.sample(sorted(columns), random.choice([0, 0, 1, 3])):
        at = random.choice([0, 1, len(table[0])]) if table[0][0] else len(table[0])
        cells = [name, *map(columns[name], range(len(body))), *[""] * len(lines)]
        for row, cell in zip(table, cells, strict=False):
            row.insert(at, cell)
        options["drop"].append(name)
    return table, options


def lines_of(rows, between=" ", start="", end=""):
    return "".join(start + between.join(map(str, row)) + end + "\n" for row in rows)


def delimited(random, rows):
    table, options = cluttered(random, rows)
    delimiter, always = random.choice(",;\t"), random.random() < 0.2
    cells = [[f'"{c}"' if always or "," in str(c) else c for c in row] for row in table]
    top = random.choice(["", "", "Estate of 2024\n\n", "# saved: 2024-01-05\n"])
    text = (top + lines_of(cells, delimiter)).replace("\n", random.choice(["\n", "\r\n"]))
    return text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16"])), ".csv", options


def markdown(random, rows):
    (header, *body), options = cluttered(random, rows)
    text = lines_of([header, ["--:"] * len(header), *body], " | ", "| ", " |")
    return (random.choice(["", "# Bids\n\nAs of 2024:\n\n"]) + text).encode(), ".md", options


def latex(random, rows):
    table, options = cluttered(random, rows)
    body = lines_of(table, " & ", end=random.choice([r" \\", r" \\ \hline"]))
    return f"\\begin{{tabular}}{{l|rr}}\n{body}\\end{{tabular}}".encode(), ".tex", options


def workbook(random, rows):
    (table, options), book, saved = cluttered(random, rows), openpyxl.Workbook(), io.BytesIO()
    if random.random() < 0.5:
        table.insert(2, [f"{cell}2" if isinstance(cell, str) else 1 for cell in table[1]])
        book.active.row_dimensions[3].hidden, options["hidden"] = True, "drop"
    for row in table:
        book.active.append([None if cell == "" else cell for cell in row])
    book.save(saved)
    return saved.getvalue(), ".xlsx", options


def long(random, rows):
    header, *body = named(random, rows)
    records = [(row[0], header[g], row[g]) for row in body for g in range(1, len(header))]
    table = [("agent", "item", "value"), *records]
    if random.random() < 0.5:
        table = [(f"2026-01-05 9:{r:02}" if r else "saved", *row) for r, row in enumerate(table)]
    return lines_of(table, ",").encode(), ".csv", {"layout": "long"}


def printed(random, rows):
    array = np.array(rows)
    r_rows = [[f"[{r},]", *row] for r, row in enumerate(rows, 1)]
    with np.printoptions(suppress=True):
        forms = [str(array), repr(array)]
    forms += [
        "[" + "; ".join(" ".join(map(str, row)) for row in rows) + "]",
        str(rows).replace("[", "{").replace("]", "}"),
        lines_of([[f"[,{g + 1}]" for g in range(len(rows[0]))], *r_rows]),
        f"# made by a program\n{len(rows)} {len(rows[0])}\n{lines_of(rows)}",
        f"{len(rows)} {len(rows[0])}\n\n{lines_of(rows, chr(9))}\n{'1 ' * len(rows[0])}",
        lines_of(rows),
    ]
    return random.choice(forms).encode(), ".txt", {"transpose": False}


def structured(random, rows):
    header, *body = named(random, rows)
    by_agent = {row[0]: dict(zip(header[1:], row[1:], strict=True)) for row in body}
    forms = [
        rows,
        [header, *body],
        by_agent,
        {"valuations": by_agent, "item_capacities": 1, "title": "Estate"},
        [{"name": name, **values} for name, values in by_agent.items()],
    ]
    return json.dumps(random.choice(forms)).encode(), ".json", {"transpose": False}


def one_valuation(random, rows):
    (values,) = rows
    pairs, column = list(zip(GOODS, values, strict=False)), lines_of([[v] for v in values])
    m, turned = len(values), {"layout": "wide", "transpose": True}
    text, options = random.choice(
        [
            (column, turned),
            (lines_of(pairs, ","), turned),
            (lines_of([("task", "minutes"), *pairs], ";"), turned),
            (json.dumps(dict(pairs)), {}),
            (json.dumps(pairs), {}),
            ("{" + ", ".join(map(str, values)) + "}", {}),
            (f"2\n{m}\n{column}", {"layout": "scheduling"}),
            (f"p p_cmax {m} 2\n{lines_of([[*values, 0]])}", {"layout": "scheduling"}),
            (f"{m}\n{10**7}\n{column}", {"layout": "bin-packing"}),
            (f"1\n u{m}\n {10**7} {m} 2\n{column}", {"layout": "bin-packing"}),
            (f"{m}\n{10**7}\n{lines_of([[v, 1] for v in values])}", {"layout": "cutting-stock"}),
            (f"{m}\n{column}", {"layout": "counts"}),
        ]
    )
    return text.encode(), ".txt", options


WRITERS = [delimited, markdown, latex, workbook, long, printed, structured, one_valuation]


def written(writer, seed):
    random = Random(seed)
    rows = random_rows(random, 1 if writer is one_valuation else None)
    return tuple(tuple(Fraction(str(v)) for v in row) for row in rows), *writer(random, rows)


def read(data, suffix, options):
    """The values, or None, and all that the reader said."""
    try:
        instance = parse_instance(data, suffix, options)
        return instance.valuations, " ".join(instance.reading.notes)
    except InputError as error:
        return None, str(error)


def check(writer, seed):
    """Was the file read rightly with no option?"""
    values, data, suffix, options = written(writer, seed)
    told = {"totals": "keep", **options}
    assert read(data, suffix, told)[0] == values, (data, options, read(data, suffix, told))
    found, said = read(data, suffix, {})
    if found == tuple(zip(*values, strict=True)) != values and len(values) >= len(values[0]):
        # Nothing tells which way such a table lies, so the first line of output names both sides.
        return False
    assert found == values or any(f"`{option}" in said for option in told), (data, found, said)
    return found == values


@pytest.mark.parametrize("writer", WRITERS, ids=lambda writer: writer.__name__)
def test_a_file_reads_back_equal_or_with_a_message_whose_option_settles_it(writer):
    seeds = range(60 if writer is workbook else 250)
    assert sum(check(writer, seed) for seed in seeds) > len(seeds) / 8
