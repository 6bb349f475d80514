"""A table with a row for each agent and a column for each good, or the other way round."""

import re

from ordinal_mms.readers import labels, limits
from ordinal_mms.readers.cells import CellReader
from ordinal_mms.readers.contents import counts_up, is_index, is_text, is_word, rises
from ordinal_mms.readers.doubts import Doubt
from ordinal_mms.readers.draft import Draft, Origin, Side
from ordinal_mms.readers.grid import Grid, Unreadable, as_name
from ordinal_mms.readers.name_columns import take_names
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions, Remarks
from ordinal_mms.readers.settling import settled_instance
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, Notation


def wide_table(
    grid: Grid, options: ReadOptions, remarks: Remarks, origin: Origin = "file"
) -> Instance:
    if (header := options.get("header")) is not False:
        _restore_corner(grid, options, remarks)
    if header is None:
        header = origin == "file" and _has_header(grid, options, remarks)
    draft = drafted(grid, header, origin)
    limits.refuse_above(min(len(draft.rows), len(draft.columns)) - 1, limits.MOST_AGENTS, "agents")
    take_names(draft, options, remarks)

    def read_values() -> Notation:
        notation = CellReader(draft, options, remarks).read()
        if origin == "file":
            remarks.facts += ["no header row"] * (not header)
            remarks.facts += ["no name column"] * (draft.rows.names is None)
        return notation

    return settled_instance(draft, read_values, options, remarks)


def drafted(grid: Grid, header: bool, origin: Origin) -> Draft:
    top = int(header)
    if len(grid.rows) == top:
        raise InputError(
            f"Row {grid.row_numbers[0]} reads as a header, and no values follow it; add rows of "
            "numbers, or check --delimiter."
        )
    for c, cell in enumerate(grid.rows[0] if header else ()):
        if type(cell) is Unreadable:
            raise InputError(f"{grid.place(0, c)}: {cell}.")
    names = list(map(as_name, grid.rows[0])) if header else None
    rows = Side("Row", grid.row_numbers[top:], hidden=grid.hidden_rows)
    columns = Side("Column", list(grid.column_numbers), names, grid.hidden_columns)
    return Draft(grid.rows[top:], rows, columns, origin, grid)


def _restore_corner(grid: Grid, options: ReadOptions, remarks: Remarks) -> None:
    """R, pandas and aligned text leave out the header's first cell."""
    header, down = grid.rows[0], [row[0] for row in grid.rows[1:]]
    if not down or grid.lengths[0] != grid.column_numbers[-1] - 1 or header[0] == "":
        return
    headed = labels.heads_names(header[0])
    if is_text(down):
        # pandas numbers the columns of a frame that has no header.
        restore = not headed and (is_text(header) or (len(header) > 3 and is_index(header[:-1])))
    else:
        full = min(grid.lengths[1:]) > grid.lengths[0] and len(header) > 1
        named = full and is_text([row[1] for row in grid.rows[1:]])
        restore = full and is_index(down) and (named or not headed)
        restore = restore and (is_text(header) or (len(header) > 2 and is_index(header[:-1])))
        if restore and not named and grid.delimiter != " " and options.get("names") is None:
            Doubt.SHORT_HEADER.voice(remarks, row=grid.row_numbers[0])
    if restore:
        grid.rows[0] = ["", *header[:-1]]
        grid.lengths[0] += 1


def _has_header(grid: Grid, options: ReadOptions, remarks: Remarks) -> bool:
    (corner, *across), down = grid.rows[0], [row[0] for row in grid.rows[1:]]
    # Nothing but a header has an empty corner above a column of names or of row numbers.
    if corner == "" and (is_text(down) or counts_up(down)):
        return True
    if is_text(grid.rows[0] if is_number(corner) or not across else across):
        if not any(map(is_number, across)) or labels.heads_names(corner):
            return True
        if down and list(map(is_word, grid.rows[0])) == list(map(is_word, grid.rows[1])):
            return False
        Doubt.MIXED_HEADER.voice(remarks, row=grid.row_numbers[0])
        return True
    _doubt_numeric_header(grid, down, remarks)
    if is_word(corner) and down and not is_text(down) and not options.get("names"):
        raise InputError(
            f"{grid.place(0, 0)}: {quoted(corner)} is not a number; "
            "if this row is a header, give --header."
        )
    return False


def _doubt_numeric_header(grid: Grid, down: list[object], remarks: Remarks) -> None:
    """Goods may be named by numbers, such as those of rooms."""
    corner, left = grid.rows[0][0], int(not is_number(grid.rows[0][0]))
    numbers, row = grid.rows[0][left:], grid.row_numbers[0]
    alone = len(numbers) > 2 and rises(numbers) and not any(rises(r[left:]) for r in grid.rows[1:])
    heads = labels.says(labels.THING, corner) or labels.says(labels.PERSON, corner)
    if labels.heads_names(corner) or (heads and alone and down):
        Doubt.NUMBERS_AS_HEADER.voice(remarks, row=row, corner=quoted(corner))
    if not down or not numbers:
        return
    if len(numbers) > 2 and counts_up(numbers):
        Doubt.MAYBE_HEADER.voice(remarks, row=row, sign="counts up")
    elif alone and len(numbers) > 3:
        Doubt.MAYBE_HEADER.voice(remarks, row=row, sign="is the only one whose numbers rise")
    elif left and (heads or _stands_out(corner, down)):
        Doubt.MAYBE_HEADER.voice(remarks, row=row, sign=f"starts with {quoted(corner)}")


def _stands_out(corner: object, down: list[object]) -> bool:
    """Are the other names of one pattern, such as A, B, C or P1, P2, and the first is not?"""
    first, *others = (re.sub(r"\d+|\b\w$", "", as_name(cell)) for cell in (corner, *down[:20]))
    return len(others) > 1 and len(set(others)) == 1 and first != others[0]
