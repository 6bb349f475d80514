"""What a run of cells holds: words, time stamps, or numbers that count up."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise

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


def is_blank(cell: object) -> bool:
    """pandas writes NaN, which differs from itself, in an empty cell."""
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
    """A cell whose formula failed was meant to hold a value."""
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
    if not cells or (start := whole(cells[0])) is None:
        return False
    return all(whole(cell) == number for number, cell in enumerate(cells, start))


def is_index(cells: Sequence[object]) -> bool:
    return counts_up(cells) and whole(cells[0]) in (0, 1)


def rises(cells: Sequence[object]) -> bool:
    """Whole numbers, each above the one before."""
    return all(a is not None and b is not None and a < b for a, b in pairwise(map(whole, cells)))
