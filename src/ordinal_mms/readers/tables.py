"""A table from any grid: leave out its title and the places named, then read it wide or long."""

import re

from ordinal_mms.readers.building import Settled
from ordinal_mms.readers.grid import Grid, Row, column_number, filled
from ordinal_mms.readers.headers import with_corner
from ordinal_mms.readers.long_tables import is_long, long_table
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.options import ReadOptions, after_dropping, named
from ordinal_mms.readers.remarks import Mention, Obeyed, Step, left_out
from ordinal_mms.readers.wide_tables import wide_table
from ordinal_mms.spec.errors import InputError

_MOST_TITLE_ROWS = 20
_PLACE = re.compile(r"row (\d{1,9})|column ([a-z]{1,5})", re.IGNORECASE)


def holds_values(row: Row) -> bool:
    """Are there numbers to the end of the row, after at most a name, or two in a long table?"""
    numbers = row[2:] if len(row) == 3 and str(row[1])[:1].isalpha() else row[1:]
    return bool(numbers) and all(map(is_number, numbers))


def grid_table(grid: Grid, options: ReadOptions) -> Step[Settled]:
    """The table in a grid that does not start with counts."""
    if title := _title_rows(grid):
        yield below_title(grid, title)
    grid = grid.from_row(title).without_empty_columns()
    layout = options.get("layout") or ("long" if is_long(grid.rows) else "wide")
    read = long_table if layout == "long" else wide_table
    return (yield from read(grid, options))


def below_title(grid: Grid, top: int) -> Mention:
    """The fact that the rows above this index are a title."""
    title = [f"row {number}" for number in grid.row_numbers[:top]]
    return Mention(f"table from row {grid.row_numbers[top]}", title)


def without_places(
    grid: Grid, options: ReadOptions, rows_only: bool = False
) -> Step[tuple[Grid, ReadOptions]]:
    """Obey `drop="row 1"` before the header is looked for. The other names are handed on."""
    done = []
    for name in dict.fromkeys(named(options, "drop")):
        place = _PLACE.fullmatch(name)
        # A table may have an agent called `Row 3`.
        if not place or (rows_only and place[2]) or any(name in row for row in grid.rows):
            continue
        if place[1] and int(place[1]) in grid.row_numbers:
            numbers = enumerate(grid.row_numbers)
            grid = grid.with_rows([r for r, number in numbers if number != int(place[1])])
        elif place[2] and column_number(place[2]) in grid.column_numbers:
            # A header with no corner would lose the wrong cell.
            grid = yield from with_corner(grid, {**options, "names": True})
            numbers = enumerate(grid.column_numbers)
            grid = grid.with_columns([c for c, own in numbers if own != column_number(place[2])])
        else:
            raise InputError(f"`drop`: nothing is in {name}; check the place.")
        grid = grid.with_rows([r for r, row in enumerate(grid.rows) if filled(row)])
        if not grid.rows:
            raise InputError("`drop` leaves nothing of the table; drop less.")
        done.append(name)
        yield Obeyed(name)
    if done:
        yield left_out(done)
    return grid, after_dropping(options, done)


def _title_rows(grid: Grid) -> int:
    """How many rows at the top are too narrow for the header below them, or hold one text."""
    start = grid.rows[:_MOST_TITLE_ROWS]
    # Footnotes may follow the table, so its width is that of its last rows with numbers.
    last = [row for row in grid.rows[-_MOST_TITLE_ROWS:] if any(map(is_number, row))]
    width = max(map(filled, grid.rows[-3:] + last[-1:]))
    wordy = [not any(map(is_number, row)) for row in start]
    # A header may lack its corner, so a row of numbers must be narrower still to be a title.
    narrow = [filled(row) < (width if wordy[r] else width - 1) for r, row in enumerate(start)]
    for r in range(1, len(start) - 1):
        is_header = wordy[r] and not wordy[r + 1] and filled(start[r]) >= max(width - 1, 2)
        if is_header and all(narrow[:r]):
            return r
    first_column = min(next(c for c, cell in enumerate(row) if cell != "") for row in start)
    lone = 0
    while width > 1 and lone < len(start) - 1 and wordy[lone] and filled(start[lone]) == 1:
        # With one good, the header may be a lone cell too, but not in the first column.
        if width == 2 and start[lone][first_column] == "":
            break
        lone += 1
    return lone
