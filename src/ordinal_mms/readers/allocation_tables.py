"""An allocation from a table, in which each row or each column has an agent and her goods."""

import re
from collections.abc import Collection
from typing import Any

from ordinal_mms.readers import labels
from ordinal_mms.readers.allocations import is_matrix, near_name
from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.grid import Grid, as_name, filled, letters
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.remarks import Doubt, Step, for_each
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance

_ROW_OF_HERS = "write a row for each agent, such as Ann,car,rug, with the names of the table."


def rows_after_colons(text: str, instance: Instance) -> list[list[object]] | None:
    """Lines such as `Ann: car, rug`, if the text has no others."""
    agents = set(instance.agents)
    lines = [line.partition(":") for line in text.splitlines()]
    rows: list[list[object]] = [[name.strip(), rest.strip()] for name, _, rest in lines]
    named = [colon and name.strip() in agents for name, colon, _ in lines if name.strip() or colon]
    return rows if named and all(named) else None


def table_allocation(grid: Grid, instance: Instance) -> Step[Any]:
    """The names of each agent's goods, or else the rows of a matrix of 0s and 1s."""
    hidden = [f"Row {n}" for n in grid.row_numbers if n in grid.hidden_rows]
    hidden += [f"Column {letters(n)}" for n in grid.column_numbers if n in grid.hidden_columns]
    yield from for_each(hidden, _about_hidden)
    if matrix := _matrix(grid, instance):
        return matrix
    agents = set(instance.agents)
    goods = set(instance.goods)
    grid = yield from _from_first_name(grid, agents | goods)
    cells = [[as_name(cell) for cell in row] for row in grid.rows]
    if set(cells[0]) <= agents and not set(cells[0][1:]) <= goods:
        return _by_columns(grid, cells, goods)
    goods_first = len(cells[0]) == 2 and cells[0][0] not in agents and cells[0][1] in agents
    who = int(goods_first)
    bundles: dict[str, list[str]] = {}
    for r, row in enumerate(cells):
        if goods_first and row[0] in goods and not row[who]:
            continue
        if row[who] not in agents:
            raise InputError(
                f"{grid.place(r, who)}: {quoted(row[who])} is not an agent; "
                f"{near_name(row[who], instance.agents) or _ROW_OF_HERS}"
            )
        for c, cell in enumerate(row):
            if c != who and cell:
                bundles.setdefault(row[who], []).extend(_goods_in(cell, goods, grid.place(r, c)))
    return bundles


def _about_hidden(line: str) -> Doubt:
    """The note on a hidden row or column."""
    return Rule.BUNDLES.note(f"{line} of the allocation is hidden", "was read")


def _matrix(grid: Grid, instance: Instance) -> Any:
    """The rows of a table of 0s and 1s, which may have the instance's names on either side."""
    rows = [list(map(as_name, row)) for row in grid.without_empty_columns().rows]
    if tuple(rows[0][-instance.m :]) == instance.goods:
        rows = rows[1:]
    names = [row[0] for row in rows]
    if sorted(names) == sorted(instance.agents) and len(rows[0]) == instance.m + 1:
        by_name = {row[0]: row[1:] for row in rows}
        rows = [by_name[agent] for agent in instance.agents]
    return rows if len(rows) == instance.n and is_matrix(rows, instance) else None


def _from_first_name(grid: Grid, known: set[str]) -> Step[Grid]:
    """The grid from the first row that names an agent or a good."""
    start = next((r for r, row in enumerate(grid.rows) if known & set(map(as_name, row))), None)
    if start is None:
        raise InputError(
            "The allocation names no agent and no good of the instance; give a row for each "
            "agent, with her name and her goods as the instance writes them."
        )
    above = zip(grid.row_numbers[:start], grid.rows, strict=False)
    odd = [n for n, row in above if filled(row) > 1 and not any(map(labels.heads_names, row))]
    yield from for_each(odd, _about_header)
    return grid.from_row(start).without_empty_columns()


def _about_header(row: int) -> Doubt:
    """The note on a row above the bundles that is no usual header."""
    finding = f"Row {row} of the allocation names no agent or good"
    return Rule.BUNDLES.note(finding, "was read as a header")


def _by_columns(grid: Grid, cells: list[list[str]], goods: Collection[str]) -> dict[str, list[str]]:
    """The bundles of a table that has a column under each agent's name."""
    bundles: dict[str, list[str]] = {}
    for r, row in enumerate(cells[1:], 1):
        for c, (agent, cell) in enumerate(zip(cells[0], row, strict=True)):
            if cell:
                bundles.setdefault(agent, []).extend(_goods_in(cell, goods, grid.place(r, c)))
    return bundles


def _goods_in(cell: str, goods: Collection[str], place: str) -> list[str]:
    """One good, or a list of goods whose names have no comma or semicolon."""
    if cell in goods:
        return [cell]
    listed = [name.strip() for name in re.split("[,;]", cell) if name.strip()]
    for name in listed:
        if name not in goods:
            advice = near_name(name, goods) or "give each good a cell, with its name in the table."
            raise InputError(f"{place}: {quoted(name)} is not a good; {advice}")
    if len(listed) > 1 and any(re.search("[,;]", good) and good in cell for good in goods):
        raise InputError(f"{place}: {quoted(cell)} can be read two ways; give each good a cell.")
    return listed
