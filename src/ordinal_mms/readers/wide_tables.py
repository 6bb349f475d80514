"""A table with a row for each agent and a column for each good, or the other way round."""

from dataclasses import replace

from ordinal_mms.readers import limits
from ordinal_mms.readers.building import Settled
from ordinal_mms.readers.draft import Draft, Origin, Side
from ordinal_mms.readers.grid import Grid, Unreadable, as_name
from ordinal_mms.readers.headers import has_header, with_corner
from ordinal_mms.readers.name_columns import with_names
from ordinal_mms.readers.options import ReadOptions
from ordinal_mms.readers.remarks import Step
from ordinal_mms.readers.settling import settled
from ordinal_mms.spec.errors import InputError


def wide_table(
    grid: Grid, options: ReadOptions, origin: Origin = "file", layout: str = "wide"
) -> Step[Settled]:
    """Find the header and the column of names, and settle the rest."""
    grid = yield from with_corner(grid, options)
    header = options.get("header")
    if header is None:
        header = origin == "file" and (yield from has_header(grid, options))
    draft = replace(drafted(grid, header, origin), layout=layout)
    limits.refuse_above(min(len(draft.rows), len(draft.columns)) - 1, limits.MOST_AGENTS, "agents")
    draft = yield from with_names(draft, options)
    return (yield from settled(draft, options))


def drafted(grid: Grid, header: bool, origin: Origin) -> Draft:
    """The draft of a grid, whose first row names the columns if it is a `header`."""
    top = 1 if header else 0
    if len(grid.rows) == top:
        raise InputError(
            f"Row {grid.row_numbers[0]} reads as a header, and no values follow it; add rows of "
            "numbers, or check `delimiter`."
        )
    for c, cell in enumerate(grid.rows[0] if header else ()):
        if type(cell) is Unreadable:
            raise InputError(f"{grid.place(0, c)}: {cell}.")
    names = list(map(as_name, grid.rows[0])) if header else None
    rows = Side("row", grid.row_numbers[top:], hidden=grid.hidden_rows)
    columns = Side("column", grid.column_numbers, names, grid.hidden_columns)
    return Draft(grid.rows[top:], rows, columns, origin, grid)
