"""The layouts of files that start with their own counts: tables, and several fields' benchmarks.

Each function of `LAYOUTS` says how the lines fit its layout, or gives None if they do not.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ordinal_mms.readers.contents import is_word, whole
from ordinal_mms.readers.grid import Row

# A line's number in the file, and its cells.
Line = tuple[int, Row]

SHAPES = {
    "counts": "the numbers of agents and goods, then a row for each agent",
    "spliddit": "`n m`, then n rows of m values, then a row of m numbers of copies",
    "scheduling": "the numbers of machines and jobs, then that many jobs",
    "bin-packing": "the number of items and the capacity, then that many sizes",
    "cutting-stock": "the number of sizes and the capacity, then each size and its copies",
}


@dataclass(frozen=True)
class Fit:
    """One way to read a file. If `listed`, all numbers of `body` are the goods of one agent.

    `tail` has the lines after all that is counted, such as a known optimum.
    """

    fact: str
    body: Sequence[Line]
    listed: bool = False
    copies: Sequence[object] | None = None
    columns_first: bool = False
    tail: Sequence[Line] = ()


def head_and_body(lines: Sequence[Line]) -> tuple[Row, Sequence[Line]]:
    """The two first numbers, which may share a line, and the lines after them."""
    if len(lines) > 2 and len(lines[0][1]) == len(lines[1][1]) == 1:
        return lines[0][1] + lines[1][1], lines[2:]
    return lines[0][1], lines[1:]


def common_width(lines: Sequence[Line]) -> int | None:
    """The number of cells in each line, if all have as many."""
    widths = {len(cells) for _, cells in lines}
    return widths.pop() if len(widths) == 1 else None


def cell_count(lines: Sequence[Line]) -> int:
    """The number of cells in all the lines."""
    return sum(len(cells) for _, cells in lines)


def _counts_list(count: object, lines: Sequence[Line], wrapped: bool = False) -> bool:
    """Are there that many values, in one line or one column, or else `wrapped` in any way?"""
    found = cell_count(lines)
    return bool(lines) and whole(count) == found and (wrapped or len(lines) in (1, found))


def starts_with_header(body: Sequence[Line]) -> bool:
    """Does the first line after the counts name the goods?"""
    return bool(body) and len(body[0][1]) > 1 and all(map(is_word, body[0][1][1:]))


def _counts(lines: Sequence[Line]) -> Fit | None:
    """The size of a table and then the table, or the length of a list and then the list."""
    fact = f"counts in line {lines[0][0]}"
    if len(lines[0][1]) == 1 and _counts_list(lines[0][1][0], lines[1:]):
        return Fit(fact, lines[1:], listed=True)
    head, body = head_and_body(lines)
    rows = body[1:] if starts_with_header(body) else body
    width = common_width(rows)
    if not width:
        return None
    counts = list(map(whole, head))
    shape = [len(rows), width - 1 if is_word(rows[0][1][0]) else width]
    if counts == shape or (width > 1 and counts in (shape[:1], shape[1:])):
        return Fit(fact, body)
    return Fit(fact, body, columns_first=True) if counts == shape[::-1] else None


def _spliddit(lines: Sequence[Line]) -> Fit | None:
    """A table as spliddit.org stores it."""
    body = lines[1:]
    shape = [len(body) - 1, common_width(body)]
    if len(body) > 1 and list(map(whole, lines[0][1])) == shape and not starts_with_header(body):
        return Fit("Spliddit file", body[:-1], copies=body[-1][1])
    return None


def _scheduling(lines: Sequence[Line]) -> Fit | None:
    """Jobs for identical machines."""
    head, body = head_and_body(lines)
    wrapped = len(lines[0][1]) != 2
    if head[:2] == ["p", "p_cmax"] and len(head) == 4 and body:
        # This format gives the jobs first, and ends them with a 0.
        head = [head[3], head[2]]
        number, last = body[-1]
        if whole(last[-1]) == 0 and not _counts_list(head[1], body, wrapped):
            body = [*body[:-1], (number, last[:-1])]
    if len(head) == 2 and whole(head[0]) is not None and _counts_list(head[1], body, wrapped):
        return Fit(f"scheduling file for {head[0]} machines", body, listed=True)
    return None


def _bin_packing(lines: Sequence[Line]) -> Fit | None:
    """Sizes for bins. OR-Library gives the capacity, the count and the fewest bins known."""
    head, body = head_and_body(lines)
    if len(head) == 2:
        count, other = head
    elif len(head) == 3 and common_width(body) == 1:
        other, count, _ = head
    else:
        return None
    if not _counts_list(count, body):
        return None
    fact = f"list of {count} sizes, for a capacity or machine count of {other}"
    return Fit(fact, body, listed=True)


def _cutting_stock(lines: Sequence[Line]) -> Fit | None:
    """Sizes, each with the number of its copies."""
    head, body = head_and_body(lines)
    if len(head) != 2 or whole(head[0]) != len(body) or common_width(body) != 2:
        return None
    sizes = [(number, cells[:1]) for number, cells in body]
    copies = [cells[1] for _, cells in body]
    fact = f"cutting-stock file for a capacity of {head[1]}"
    return Fit(fact, sizes, listed=True, copies=copies)


# In the order in which they are preferred.
LAYOUTS: dict[str, Callable[[Sequence[Line]], Fit | None]] = {
    "spliddit": _spliddit,
    "scheduling": _scheduling,
    "counts": _counts,
    "bin-packing": _bin_packing,
    "cutting-stock": _cutting_stock,
}
