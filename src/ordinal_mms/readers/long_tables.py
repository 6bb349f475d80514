"""A table with one row for each agent, good and value. Each such row is a record."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ordinal_mms.readers import contents, labels, limits, lines, signs
from ordinal_mms.readers.building import Settled
from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.draft import Draft, Records, Side
from ordinal_mms.readers.grid import Grid, Unreadable, as_name
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions, named
from ordinal_mms.readers.remarks import Mention, Step
from ordinal_mms.readers.settling import settled
from ordinal_mms.readers.wide_tables import drafted
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.settings import setting

# A header with more cells than this names goods, whatever words are among them.
_MOST_COLUMNS = 20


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
    """Does some name come twice in column c?"""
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
        column = next((c for c in fits if c not in found), None)
        if column is None:
            return None
        found.insert(0, column)
    return found


def long_table(grid: Grid, options: ReadOptions) -> Step[Settled]:
    """Find the three columns, leave out the others, and lay the values out by agent and good."""
    who, what, worth = _three_columns(grid)
    if options.get("transpose"):
        who, what = what, who
    header = options.get("header")
    if header is None:
        header = grid.rows[0][worth] != "" and not is_number(grid.rows[0][worth])
    wanted = [grid.column_numbers[c] for c in (who, what, worth)]
    records = yield from _without_clutter(drafted(grid, header, "file"), wanted, options)
    yield Mention("one row for each agent and good")
    parts = [c for name in named(options, "entitlements") for c in records.columns.matching(name)]
    draft = _pivoted(records, grid, [records.columns.numbers.index(n) for n in wanted], parts)
    rest: ReadOptions = {**options, "transpose": False}
    if parts:
        rest["entitlements"] = draft.handle(draft.columns, len(draft.columns) - 1)
    return (yield from settled(draft, rest))


def _three_columns(grid: Grid) -> Sequence[int]:
    """The columns of agents, goods and values: by their headings, their order or their cells."""
    width = len(grid.column_numbers)
    if headed := headed_columns(grid.rows[0]):
        return headed
    if width == 3:
        return 0, 1, 2
    if found := contents.record_columns(grid.rows) or contents.record_columns(grid.rows[1:]):
        return found
    raise InputError(
        f"A long table has 3 columns (agent, good, value), not {width}; "
        'head them with those words, or give `layout="wide"`.'
    )


def _bookkeeping(records: Draft, side: Side) -> Iterator[int]:
    """The columns that a database adds to its records."""
    if not side.is_rows:
        yield from signs.called(labels.IDENTIFIER)(records, side)
        yield from (c for c in range(len(side)) if contents.is_bookkeeping(records.line(side, c)))


def _any_column(_: Draft, side: Side) -> Sequence[int]:
    """All the columns that are left."""
    return () if side.is_rows else range(len(side))


_BESIDE_THE_THREE = (
    *lines.WITHOUT_VALUES,
    lines.Sign(_bookkeeping, "labels the records", lines.Action.DROP, Rule.NO_VALUES),
    lines.Sign(
        _any_column, "holds neither agents, goods nor values", lines.Action.ASK, Rule.NO_VALUES
    ),
)


def _without_clutter(records: Draft, wanted: list[int], options: ReadOptions) -> Step[Draft]:
    """The records without the hidden ones, and without columns beside the three `wanted`."""
    records = yield from lines.as_named(records, "column", {**options, "keep": None})
    numbers = records.columns.numbers
    if not set(wanted) <= set(numbers):
        raise InputError("A long table needs its agents, goods and values; drop none of them.")
    records = records.settling(records.columns, [numbers.index(number) for number in wanted])
    # `keep` may name a hidden record by its place.
    records = yield from lines.as_named(records, "row", {"keep": options.get("keep")})
    records = yield from lines.judged(records, [lines.HIDDEN], options)
    if len(records.columns) == len(wanted):
        return records
    records = records.settling(records.rows, range(len(records.rows)))
    return (yield from lines.judged(records, _BESIDE_THE_THREE, options))


def _names(records: Draft, c: int) -> list[str]:
    """The names in a column of agents or of goods."""
    cells = records.line(records.columns, c)
    kinds = list(map(type, cells))
    if Unreadable in kinds:
        r = kinds.index(Unreadable)
        raise InputError(f"{records.place(r, c)}: {cells[r]}.")
    return list(map(as_name, cells))


def _record_of_each_pair(records: Draft, who: int, what: int) -> dict[str, dict[str, int]]:
    """The index of the record, by agent and then by good."""
    found: dict[str, dict[str, int]] = defaultdict(dict)
    pairs = zip(_names(records, who), _names(records, what), strict=True)
    for r, (agent, good) in enumerate(pairs):
        fault = None
        if not (agent and good):
            agent = good = agent or good
            if not labels.means(labels.TOTAL, labels.words(agent)):
                fault = "a name is missing; write it, or give"
        if not fault and found[agent].setdefault(good, r) != r:
            fault = f"{quoted(agent)} values {quoted(good)} a second time; leave one out, as with"
        if fault:
            row = records.rows.numbers[r]
            raise InputError(f"Row {row}: {fault} {setting('drop', f'row {row}')}.")
    return found


def _pivoted(records: Draft, grid: Grid, three: Sequence[int], parts: Sequence[int]) -> Draft:
    """The draft with a row for each agent. Any column of her `parts` comes after the goods."""
    who, what, worth = three
    by_agent = _record_of_each_pair(records, who, what)
    names = list(dict.fromkeys(good for own in by_agent.values() for good in own))
    limits.check_shape(len(by_agent), len(names))
    indexes = [list(map(own.get, names)) for own in by_agent.values()]
    columns = [worth] * len(names)
    for c in parts:
        names.append(records.columns.name(c))
        columns.append(c)
        for row, (agent, own) in zip(indexes, by_agent.items(), strict=True):
            given = {records.cells[r][c]: r for r in own.values() if records.cells[r][c] != ""}
            if len(given) > 1:
                raise InputError(f"{quoted(agent)} has several entitlements; give her one.")
            row.append(next(iter(given.values()), None))
    cells = [
        [None if r is None else records.cells[r][c] for r, c in zip(row, columns, strict=True)]
        for row in indexes
    ]
    places = Records(
        grid,
        rows=[[None if r is None else records.rows.numbers[r] for r in row] for row in indexes],
        columns=[records.columns.numbers[c] for c in columns],
    )
    agents = Side.of("row", len(by_agent), list(by_agent))
    goods = Side.of("column", len(names), names)
    return Draft(cells, agents, goods, "data", records=places, layout="long")
