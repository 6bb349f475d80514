"""What a run of cells holds: words, time stamps, or numbers that count up."""

import datetime
import re
from collections.abc import Sequence
from itertools import combinations, groupby, pairwise

from ordinal_mms.readers.grid import Unreadable, as_name
from ordinal_mms.readers.notation import is_number

# What spreadsheets and programs write where a number should be. These are never names.
_NON_VALUES = {"nan", "inf", "-inf", "infinity", "na", "n/a", "null", "none", "-", "?"}
_MOMENTS = (datetime.date, datetime.time, datetime.timedelta)
_STAMP = re.compile(
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?:[ T,].{0,40})?|\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?"
    r"|[^\s@]++@[^\s@]++|https?://\S+",
    re.IGNORECASE,
)

# A dump of records has few columns. With more than three, fewer rows would pair up by chance.
_WIDEST_RECORD = 8
_FEWEST_RECORDS = 6


def is_blank(cell: object) -> bool:
    """Is the cell empty? pandas writes NaN there, which differs from itself."""
    if isinstance(cell, str):
        return not cell
    return cell is None or (isinstance(cell, float) and cell != cell)


def is_word(cell: object) -> bool:
    """Could this be a name?"""
    if not isinstance(cell, str):
        return isinstance(cell, (bool, *_MOMENTS))
    if not cell or isinstance(cell, Unreadable) or is_number(cell):
        return False
    text = cell.lower()
    return not (text in _NON_VALUES or (text[0] == "#" and text.endswith(("!", "?", "n/a"))))


def is_text(cells: Sequence[object]) -> bool:
    """Do most of the cells hold words? One slip among numbers is a bad value, not a name."""
    lead = 0
    for left, cell in zip(range(len(cells), 0, -1), cells, strict=True):
        if abs(lead) > left:
            break
        lead += -1 if is_number(cell) else is_word(cell)
    return lead > 0


def has_no_value(cells: Sequence[object]) -> bool:
    """Is none of the cells a number? One whose formula failed was meant to be."""
    return not any(is_number(cell) or isinstance(cell, Unreadable) for cell in cells)


def are_stamps(cells: Sequence[object]) -> bool:
    """Dates, times, and mail or web addresses."""
    return not all(map(is_blank, cells)) and all(
        is_blank(cell)
        or isinstance(cell, _MOMENTS)
        or (isinstance(cell, str) and _STAMP.fullmatch(cell))
        for cell in cells
    )


def whole(cell: object) -> int | None:
    """The cell as a count, if it is one."""
    if type(cell) is int:
        return cell if cell >= 0 else None
    text = as_name(cell) if isinstance(cell, str | float) else ""
    return int(text) if text.isdecimal() and len(text) < 19 else None


def counts_up(cells: Sequence[object]) -> bool:
    """Are these whole numbers, each one more than the one before?"""
    start = whole(cells[0]) if cells else None
    if start is None:
        return False
    return all(whole(cell) == number for number, cell in enumerate(cells, start))


def is_index(cells: Sequence[object]) -> bool:
    """Do the cells count up from 0 or from 1?"""
    return counts_up(cells) and whole(cells[0]) in (0, 1)


def rises(cells: Sequence[object]) -> bool:
    """Whole numbers, each above the one before."""
    return all(a is not None and b is not None and a < b for a, b in pairwise(map(whole, cells)))


def record_columns(rows: Sequence[Sequence[object]]) -> tuple[int, int, int] | None:
    """The columns of agents, goods and values, if the cells alone show the rows to be records.

    Two columns then list each pair of agent and good once, and the values come after them.

    >>> record_columns([[1, 1, 8], [1, 2, 5], [2, 1, 4], [2, 2, 9]])
    (0, 1, 2)
    """
    width = len(rows[0]) if rows else 0
    if width != 3 and not (3 < width <= _WIDEST_RECORD and len(rows) >= _FEWEST_RECORDS):
        return None
    columns = list(zip(*rows, strict=True))
    repeating = [c for c, cells in enumerate(columns) if 1 < len(set(cells)) <= len(rows) / 2]
    for who, what in combinations(repeating, 2):
        later = range(what + 1, width)
        values = [c for c in later if width == 3 or not is_bookkeeping(columns[c])]
        if values and _pair_up(columns[who], columns[what]):
            return who, what, values[-1]
    return None


def is_bookkeeping(cells: Sequence[object]) -> bool:
    """Is this a column that a database adds: the same in each record, a serial number or a time?"""
    return len(set(cells)) == 1 or counts_up(cells) or are_stamps(cells)


def _pair_up(agents: Sequence[object], goods: Sequence[object]) -> bool:
    """Does each pair come once: all of them, or many, with each agent's records together?"""
    if len(set(zip(agents, goods, strict=True))) < len(agents):
        return False
    is_full = len(set(agents)) * len(set(goods)) == len(agents)
    is_grouped = sum(1 for _ in groupby(agents)) == len(set(agents))
    return is_full or (is_grouped and len(agents) > _FEWEST_RECORDS)
