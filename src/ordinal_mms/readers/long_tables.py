"""A table with one row for each agent, good and value."""

from collections import defaultdict
from collections.abc import Sequence
from shlex import quote

from ordinal_mms.readers import labels, limits
from ordinal_mms.readers.cells import CellReader
from ordinal_mms.readers.doubts import Action, Doubt
from ordinal_mms.readers.draft import Draft, Side
from ordinal_mms.readers.grid import Grid, Unreadable, as_name
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions, Remarks
from ordinal_mms.readers.settling import ON_CELLS, obey_names, settled_instance, try_rules
from ordinal_mms.readers.wide_tables import drafted
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, Notation
from ordinal_mms.spec.types import Value

_MOST_COLUMNS = 20
_CLUTTER = [doubt for doubt in ON_CELLS if doubt.value.action is Action.DROP]


def is_long(rows: Sequence[Sequence[object]]) -> bool:
    """Columns that are headed so, or three whose second holds words, with some name repeated."""
    if headed := headed_columns(rows[0]):
        who, what, worth = (rows[0][c] for c in headed)
        strict = labels.says(labels.GOOD, what) and labels.says(labels.VALUE, worth)
        # `id, item, value` lists the goods of one agent, unless an id comes twice.
        listed = str(who).casefold() in ("id", "#") and len(rows) > 2
        if _repeats(rows, headed[0]) or (len(rows[0]) == 3 and strict and not listed):
            return True
        if listed:
            return False
    if len(rows[0]) != 3 or any(is_number(row[1]) or row[1] == "" for row in rows):
        return False
    marks = labels.REMARK | labels.TOTAL | labels.APPRAISAL | labels.COPIES
    headings = [] if is_number(rows[0][2]) else rows[0][:2]
    if any(labels.means(marks, labels.words(str(heading))) for heading in headings):
        return False
    return _repeats(rows, 0) or _repeats(rows, 1)


def _repeats(rows: Sequence[Sequence[object]], c: int) -> bool:
    names = [row[c] for row in rows if row[c] != ""]
    return len(set(names)) < len(names)


def headed_columns(header: Sequence[object]) -> list[int] | None:
    """The columns of agents, goods and values, if the header names them all."""
    if len(header) > _MOST_COLUMNS:
        return None
    kinds = (
        (labels.PERSON, labels.NAME, labels.AGENT),
        (labels.GOOD, labels.THING),
        (labels.VALUE, labels.MEASURE),
    )
    found: list[int] = []
    for kind in reversed(kinds):
        fits = (c for label in kind for c, cell in enumerate(header) if labels.says(label, cell))
        if (column := next((c for c in fits if c not in found), None)) is None:
            return None
        found.insert(0, column)
    return found


def long_table(grid: Grid, options: ReadOptions, remarks: Remarks) -> Instance:
    headed, width = headed_columns(grid.rows[0]), len(grid.column_numbers)
    if width != 3 and not headed:
        raise InputError(
            f"A long table has 3 columns (agent, good, value), not {width}; "
            "head them with those words, or give --layout wide."
        )
    who, what, worth = headed or (0, 1, 2)
    if options.get("transpose"):
        who, what = what, who
    header, first = options.get("header"), grid.rows[0][worth]
    if header is None:
        header = first != "" and not is_number(first)
    records = drafted(grid, header, "file")
    wanted = [grid.column_numbers[c] for c in (who, what, worth)]
    _drop_all_but(wanted, records, options, remarks)
    agents, goods = (_names(records, records.columns.numbers.index(n)) for n in wanted[:2])
    draft = _pivoted(records, agents, goods)

    def read_values() -> Notation:
        """Only the records that are left, so that a total may be empty."""
        used = sorted(r for row in draft.cells for r in row if r is not None)
        c = records.columns.numbers.index(wanted[2])
        rows = Side("Row", [records.rows.numbers[r] for r in used])
        cells = [[records.cells[r][c]] for r in used]
        values = Draft(cells, rows, Side("Column", wanted[2:]), "file", grid)
        notation = CellReader(values, options, remarks).read()
        found: dict[int | None, Value] = {r: v for r, (v,) in zip(used, values.cells, strict=True)}
        draft.cells = [list(map(found.get, row)) for row in draft.cells]
        if len(used) < len(draft.rows) * len(draft.columns):
            CellReader(draft, options, remarks, plain=True).read()
        remarks.facts.append("one row for each agent and good")
        return notation

    return settled_instance(draft, read_values, {**options, "transpose": False}, remarks)


def _drop_all_but(wanted: list[int], draft: Draft, options: ReadOptions, remarks: Remarks) -> None:
    """Hidden rows, and the columns beside those of agent, good and value."""
    columns = draft.columns
    obey_names(draft, columns, options, remarks)
    if not set(wanted) <= set(columns.numbers):
        raise InputError("A long table needs its agents, goods and values; drop none of them.")
    columns.settled.update(wanted)
    try_rules([Doubt.HIDDEN], draft, options, remarks)
    if len(columns) > 3:
        draft.rows.settled.update(draft.rows.numbers)
        try_rules(_CLUTTER, draft, options, remarks)
    for c, number in enumerate(columns.numbers):
        if number not in wanted:
            raise InputError(
                f"{draft.title(columns, c)} holds neither agents, goods nor values; "
                f"give --drop {quote(columns.handle(c))} to leave it out, or --layout wide."
            )


def _names(records: Draft, c: int) -> list[str]:
    cells = records.line(records.columns, c)
    if Unreadable in set(map(type, cells)):
        r = list(map(type, cells)).index(Unreadable)
        raise InputError(f"{records.place(r, c)}: {cells[r]}.")
    return list(map(as_name, cells))


def _pivoted(records: Draft, agents: list[str], goods: list[str]) -> Draft:
    """A cell of the result is the index of its record, until the values are read."""
    table: dict[str, dict[str, int]] = defaultdict(dict)
    for r, (agent, good) in enumerate(zip(agents, goods, strict=True)):
        if not (agent and good):
            if not labels.means(labels.TOTAL, labels.words(agent or good)):
                row = records.rows.numbers[r]
                raise InputError(
                    f"Row {row}: a name is missing; write it, or give --drop 'row {row}'."
                )
            agent = good = agent or good
        if table[agent].setdefault(good, r) != r:
            row = records.rows.numbers[r]
            raise InputError(
                f"Row {row}: {quoted(agent)} values {quoted(good)} a second time; "
                f"leave one out, as with --drop 'row {row}'."
            )
    names = list(dict.fromkeys(good for row in table.values() for good in row))
    limits.check_shape(len(table), len(names))
    cells = [list(map(row.get, names)) for row in table.values()]
    sides = Side.of("Row", len(table), list(table)), Side.of("Column", len(names), names)
    return Draft(cells, *sides, "data")
