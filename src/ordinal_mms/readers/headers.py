"""Whether the first row of a grid is a header."""

import re

from ordinal_mms.readers import labels
from ordinal_mms.readers.contents import counts_up, is_index, is_text, is_word, rises
from ordinal_mms.readers.doubts import AS_VALUES, Rule
from ordinal_mms.readers.grid import Grid, Row, as_name
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions
from ordinal_mms.readers.remarks import Step
from ordinal_mms.spec.errors import InputError


def with_corner(grid: Grid, options: ReadOptions) -> Step[Grid]:
    """Put back the header's first cell, which R, pandas and aligned text leave out."""
    header = grid.rows[0]
    is_short = len(grid.rows) > 1 and grid.lengths[0] == grid.column_numbers[-1] - 1
    if not is_short or header[0] == "" or options.get("header") is False:
        return grid
    down = grid.column(0, start=1)
    has_corner = labels.heads_names(header[0])
    if is_text(down):
        if has_corner or not _could_name_columns(header, fewest_numbers=3):
            return grid
    else:
        is_full = min(grid.lengths[1:]) > grid.lengths[0] and len(header) > 1
        if not (is_full and is_index(down) and _could_name_columns(header, fewest_numbers=2)):
            return grid
        has_names = is_text(grid.column(1, start=1))
        if has_corner and not has_names:
            return grid
        if not has_names and grid.delimiter != " " and options.get("names") is None:
            finding = f"Row {grid.row_numbers[0]} is one cell short"
            yield Rule.NAMES.note(finding, "the first column was read as names")
    return grid.from_row(1).under(["", *header[:-1]], grid.row_numbers[0])


def _could_name_columns(header: Row, fewest_numbers: int) -> bool:
    """Is the short row words, or the numbers that pandas gives the columns of a bare frame?"""
    return is_text(header) or (len(header) > fewest_numbers and is_index(header[:-1]))


def has_header(grid: Grid, options: ReadOptions) -> Step[bool]:
    """Does the first row name the columns?"""
    first = grid.rows[0]
    corner, *across = first
    down = grid.column(0, start=1)
    # Nothing but a header has an empty corner above a column of names or of row numbers.
    if corner == "" and (is_text(down) or counts_up(down)):
        return True
    if is_text(first if is_number(corner) or not across else across):
        if not any(map(is_number, across)) or labels.heads_names(corner):
            return True
        if down and list(map(is_word, first)) == list(map(is_word, grid.rows[1])):
            return False
        finding = f"Row {grid.row_numbers[0]} mixes words and numbers"
        yield Rule.HEADER.note(finding, "was read as a header")
        return True
    yield from _doubt_about_numbers(grid, down)
    if is_word(corner) and down and not is_text(down) and not options.get("names"):
        raise InputError(
            f"{grid.place(0, 0)}: {quoted(corner)} is not a number; "
            "if this row is a header, give `header=True`."
        )
    return False


def _doubt_about_numbers(grid: Grid, down: Row) -> Step[None]:
    """Doubt a first row of numbers that may name the goods, as the numbers of rooms do."""
    corner = grid.rows[0][0]
    left = 0 if is_number(corner) else 1
    numbers = grid.rows[0][left:]
    row = f"Row {grid.row_numbers[0]}"
    is_rising = len(numbers) > 2 and rises(numbers)
    rises_alone = is_rising and not any(rises(later[left:]) for later in grid.rows[1:])
    heads = labels.says(labels.THING, corner) or labels.says(labels.PERSON, corner)
    if labels.heads_names(corner) or (heads and rises_alone and down):
        # All later questions depend on the answer, so the reading stops here.
        finding = f"{row} starts with {quoted(corner)} but holds numbers"
        raise InputError(Rule.HEADER_OR_VALUES.ask(finding).question)
    if not down or not numbers:
        return
    if is_rising and counts_up(numbers):
        sign = "counts up"
    elif rises_alone and len(numbers) > 3:
        sign = "is the only one whose numbers rise"
    elif left and (heads or _stands_out(corner, down)):
        sign = f"starts with {quoted(corner)}"
    else:
        return
    yield Rule.HEADER_OR_VALUES.note(f"{row} {sign}", AS_VALUES)


def _stands_out(corner: object, down: Row) -> bool:
    """Are the other names of one pattern, such as A, B, C or P1, P2, and the first is not?"""
    first, *others = (re.sub(r"\d+|\b\w$", "", as_name(cell)) for cell in (corner, *down[:20]))
    return len(others) > 1 and len(set(others)) == 1 and first != others[0]
