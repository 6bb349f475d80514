"""Reading time at ten times the size, for each format. Linear growth gives a ratio near 10."""

import io
import json
import time
from random import Random

import openpyxl

from ordinal_mms.readers.files import parse_instance


def wide(rows, cell=str, delimiter=","):
    header = ["agent", *(f"good{g}" for g in range(len(rows[0])))]
    lines = [header, *([f"a{i}", *map(cell, row)] for i, row in enumerate(rows))]
    return "\n".join(map(delimiter.join, lines)).encode()


def long(rows):
    lines = (f"a{i},good{g},{v}" for i, row in enumerate(rows) for g, v in enumerate(row))
    return "\n".join(["agent,good,value", *lines]).encode()


def xlsx(rows):
    book, saved = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(saved)
    return saved.getvalue()


FORMATS = {
    "CSV, integers": (1000, wide),
    "CSV, `12.34`": (100, lambda rows: wide(rows, lambda v: str(v / 100))),
    "CSV, `12,34 €`": (100, lambda rows: wide(rows, lambda v: f"{v // 100},{v % 100:02} €", ";")),
    "long table": (100, long),
    "JSON": (1000, lambda rows: json.dumps(rows).encode()),
    "xlsx": (100, xlsx),
}


def seconds(save, n, m):
    random = Random(0)
    data = save([[random.randrange(10**6) for _ in range(m)] for _ in range(n)])
    start = time.process_time()
    instance = parse_instance(data, "", {})
    assert (instance.n, instance.m) == (n, m)
    return time.process_time() - start


if __name__ == "__main__":
    for name, (n, save) in FORMATS.items():
        small, large = seconds(save, n, 1000), seconds(save, n, 10_000)
        print(f"| {name} | {n:,} × 10,000 | {large:.1f} | {large / small:.1f} |", flush=True)
