"""An instance from the rows of any table: skip its title, then read it as wide or long."""

import re

from ordinal_mms.readers.grid import Grid, column_number, filled
from ordinal_mms.readers.long_tables import is_long, long_table
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.options import ReadOptions, Remarks, named
from ordinal_mms.readers.wide_tables import wide_table
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance

_MOST_TITLE_ROWS = 20
_PLACE = re.compile(r"row (\d{1,9})|column ([a-z]{1,5})", re.IGNORECASE)


def holds_values(row: list[object]) -> bool:
    """Numbers to the end of the row, after at most a name, or two in a long table."""
    numbers = row[2:] if len(row) == 3 and str(row[1])[:1].isalpha() else row[1:]
    return bool(numbers) and all(map(is_number, numbers))


def table_instance(grid: Grid, options: ReadOptions, remarks: Remarks) -> Instance:
    if title := _title_rows(grid):
        remarks.skip(f"table from row {grid.row_numbers[title]}")
        grid.drop_rows(0, title)
    grid.drop_empty_columns()
    layout = options.get("layout") or ("long" if is_long(grid.rows) else "wide")
    return (long_table if layout == "long" else wide_table)(grid, options, remarks)


def drop_places(grid: Grid, options: ReadOptions, remarks: Remarks) -> ReadOptions:
    """Obey `--drop 'row 1'` before the header is looked for. The other names are handed on."""
    rest = []
    for name in named(options, "drop"):
        place = _PLACE.fullmatch(name)
        # A table may have an agent called `Row 3`.
        if not place or any(name in row for row in grid.rows):
            rest.append(name)
            continue
        if place[1] and int(place[1]) in grid.row_numbers:
            r = grid.row_numbers.index(int(place[1]))
            grid.drop_rows(r, r + 1)
        elif place[2] and (number := column_number(place[2])) in grid.column_numbers:
            grid.keep_columns([c for c, own in enumerate(grid.column_numbers) if own != number])
        else:
            raise InputError(f"--drop: nothing is in {name}; check the place.")
        remarks.facts.append(f"{name} left out")
    if len(rest) < len(named(options, "drop")):
        for r in reversed([r for r, row in enumerate(grid.rows) if not filled(row)]):
            grid.drop_rows(r, r + 1)
        if not grid.rows:
            raise InputError("--drop leaves nothing of the table; drop less.")
    return {**options, "drop": rest}


def _title_rows(grid: Grid) -> int:
    """How many rows at the top are too narrow for the header below them, or hold one text."""
    start = grid.rows[:_MOST_TITLE_ROWS]
    # Footnotes may follow the table, so its width is that of its last rows with numbers.
    last = [row for row in grid.rows[-_MOST_TITLE_ROWS:] if any(map(is_number, row))]
    width = max(map(filled, grid.rows[-3:] + last[-1:]))
    wordy = [not any(map(is_number, row)) for row in start]
    for r in range(1, len(start) - 1):
        is_header = wordy[r] and not wordy[r + 1] and filled(start[r]) >= max(width - 1, 2)
        if is_header and all(filled(start[a]) < width - 1 + wordy[a] for a in range(r)):
            return r
    first_column = min(next(c for c, cell in enumerate(row) if cell != "") for row in start)
    lone = 0
    while width > 1 and lone < len(start) - 1 and wordy[lone] and filled(start[lone]) == 1:
        # With one good, the header may be a lone cell too, but not in the first column.
        if width == 2 and start[lone][first_column] == "":
            break
        lone += 1
    return lone
