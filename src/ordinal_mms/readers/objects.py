"""Instances from Python objects, which is also what JSON becomes."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from ordinal_mms.readers import contents, labels, limits
from ordinal_mms.readers.cells import CellReader
from ordinal_mms.readers.draft import Draft, Origin, Side
from ordinal_mms.readers.grid import Grid
from ordinal_mms.readers.long_tables import headed_columns, is_long, long_table
from ordinal_mms.readers.name_columns import take_names
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions, Remarks, refuse_unknown_names
from ordinal_mms.readers.settling import settled_instance
from ordinal_mms.readers.tables import table_instance
from ordinal_mms.readers.wrappers import Wrapper, has_pairs_as_keys
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, numbered

_IN_PYTHON = " In Python, options are keywords of read_instance, which also takes this object."


def is_list(given: object) -> bool:
    is_scalar_array = getattr(given, "ndim", None) == 0
    return isinstance(given, Iterable) and not (
        isinstance(given, str | bytes | Mapping) or is_scalar_array
    )


def as_instance(given: Any) -> Instance:
    """The valuations that a verb was given. A doubt raises or warns, as it does for a file."""
    if isinstance(given, Instance):
        return given
    if isinstance(given, str | os.PathLike):
        raise InputError("The valuations must be a table; to read a file, call read_instance.")
    remarks = Remarks()
    try:
        instance = object_instance(given, {}, remarks)
    except InputError as error:
        raise InputError(f"{error}{_IN_PYTHON * (' --' in str(error))}") from None
    for doubt in remarks.doubts:
        warnings.warn(doubt + _IN_PYTHON, stacklevel=3)
    return instance


def object_instance(given: Any, options: ReadOptions, remarks: Remarks) -> Instance:
    """A list or dict of rows, each a list or a dict; an array; a frame; or one valuation."""
    if wrapper := Wrapper.around(given, options, remarks):
        draft = _draft(wrapper.table, options, remarks)
        if isinstance(draft, Draft):
            wrapper.name(draft)
        return wrapper.constrain(_settled(draft, options, remarks))
    instance = _settled(_draft(given, options, remarks), options, remarks)
    if not is_series(given) or _has_values_under_pairs(given):
        return instance
    # The labels of a Series are checked like any names, but its goods are numbered.
    return replace(instance, goods=numbered("g", instance.m))


def _has_values_under_pairs(given: Any) -> bool:
    return has_pairs_as_keys(given) and not any(_is_row(value) for _, value in given.items())


def _settled(draft: Draft | Instance, options: ReadOptions, remarks: Remarks) -> Instance:
    if isinstance(draft, Instance):
        refuse_unknown_names(options, remarks)
        return draft
    reader = CellReader(draft, options, remarks, plain=True)
    return settled_instance(draft, reader.read, options, remarks)


def _draft(given: Any, options: ReadOptions, remarks: Remarks) -> Draft | Instance:
    """An object that is laid out like a file is read like one, straight into an instance."""
    if hasattr(given, "iloc") and hasattr(given, "columns"):
        return _from_frame(given, options, remarks)
    if isinstance(given, Instance):
        return _table([list(row) for row in given.valuations], given.agents, given.goods)
    if _has_values_under_pairs(given):
        triples = ([str(agent), str(good), value] for (agent, good), value in given.items())
        grid = _grid([["agent", "good", "value"], *triples])
        return table_instance(grid, _as_csv(options), remarks)
    if isinstance(given, Mapping):
        agents, rows = [str(agent) for agent in given], list(given.values())
        if rows and not any(map(_is_row, rows)):
            remarks.facts.append("one valuation")
            return _table([rows], None, agents)
        draft = _from_rows(agents, rows, options, remarks)
        if isinstance(draft, Draft) and _are_columns(draft):
            cells = list(map(list, zip(*draft.cells, strict=True)))
            remarks.skip("one column under each key")
            return _from_records(_table(cells, None, agents, "frame"), options, remarks)
        return draft
    if not is_list(given):
        raise InputError("The valuations must be a list or a dict, with one entry for each agent.")
    rows = _listed(given)
    if rows and not any(map(_is_row, rows)):
        return _table([rows], None, _labels(given.index) if is_series(given) else None)
    return _from_rows(None, rows, options, remarks)


def _from_rows(
    agents: list[str] | None, rows: list[Any], options: ReadOptions, remarks: Remarks
) -> Draft | Instance:
    if rows and all(map(is_series, rows)) and not all(r.index.equals(rows[0].index) for r in rows):
        labelled = all(_labels(row.index) and row.index.is_unique for row in rows)
        rows = [dict(row.items()) for row in rows] if labelled else rows
    if rows and all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        limits.refuse_above(len(rows) * len(keys), limits.MOST_VALUES, "values (agents × goods)")
        draft = _table([list(map(row.get, keys)) for row in rows], agents, list(map(str, keys)))
        return draft if agents else _from_records(draft, options, remarks)
    names = agents or numbered("a", len(rows))
    cells: list[list[Any]] = []
    for agent, row in zip(names, rows, strict=True):
        if not is_list(row):
            raise InputError(
                f"Agent {quoted(agent)}: expected a list of values, not {quoted(row)}; give every "
                'agent a list, and put other keys beside "valuations".'
            )
        cells.append(_listed(row))
        limits.refuse_above(
            len(rows) * len(cells[0]), limits.MOST_VALUES, "values (agents × goods)"
        )
        if len(cells[-1]) != len(cells[0]):
            raise InputError(
                f"Agent {quoted(agent)} has {len(cells[-1])} values for {len(cells[0])} goods; "
                "give every agent a value for each good."
            )
    if agents or not (cells and cells[0]) or not _starts_with_name(cells):
        return _table(cells, agents, None)
    if len(cells[0]) == 2 and is_number(cells[0][1]) and options.get("transpose") is None:
        remarks.facts.append("pairs of a good and its value")
        return _table([[value for _, value in cells]], None, [str(good) for good, _ in cells])
    return table_instance(_grid(cells), _as_csv(options), remarks)


def _are_columns(draft: Draft) -> bool:
    """pandas keeps a table as `{"name": ["Ann", "Ben"], "piano": [3, 5]}`."""
    headings = (labels.AGENT, labels.PERSON, labels.NAME, labels.THING)
    return any(
        any(labels.says(heading, draft.rows.name(r)) for heading in headings)
        and contents.is_text(draft.cells[r])
        for r in draft.wordy(draft.rows)
    )


def _starts_with_name(cells: list[list[Any]]) -> bool:
    first = cells[0]
    names = contents.is_text([row[0] for row in cells[:50]]) or contents.is_text(first[:50])
    return isinstance(first[0], str) and names


def _from_records(draft: Draft, options: ReadOptions, remarks: Remarks) -> Draft | Instance:
    """Rows with headed cells, among which may be their names, or an agent, a good and a value."""
    header = draft.columns.names or []
    if options.get("layout") != "wide" and draft.cells and headed_columns(header):
        grid = _grid([list(header), *draft.cells])
        worded = draft.wordy(draft.columns) or not draft.rows.names
        if options.get("layout") == "long" or (worded and is_long(grid.rows)):
            return long_table(grid, _as_csv(options), remarks)
    take_names(draft, options, remarks)
    if draft.corner and len(draft.columns) == 1:
        draft.origin = "frame"
    return draft


def _from_frame(frame: Any, options: ReadOptions, remarks: Remarks) -> Draft | Instance:
    """Agents are the index, or a column of names. Going by columns keeps each one's type."""
    limits.refuse_above(frame.size, limits.MOST_VALUES, "values (agents × goods)")
    columns = [_listed(frame.iloc[:, c]) for c in range(frame.shape[1])]
    rows = list(map(list, zip(*columns, strict=True))) or [[] for _ in range(len(frame))]
    draft = _table(rows, _labels(frame.index), _labels(frame.columns), "frame")
    draft.corner = str(frame.index.name or "")
    return _from_records(draft, options, remarks)


def _table(
    cells: list[list[Any]],
    agents: Sequence[str] | None,
    goods: Sequence[str] | None,
    origin: Origin = "data",
) -> Draft:
    width = len(cells[0]) if cells else len(goods or ())
    return Draft(cells, Side.of("Row", len(cells), agents), Side.of("Column", width, goods), origin)


def _grid(rows: list[list[Any]]) -> Grid:
    """The rows as a CSV file would have them."""

    def cell(given: object) -> object:
        if isinstance(given, str) or is_number(given):
            return given
        return "" if given is None else str(given) if contents.is_word(given) else quoted(given)

    return Grid.of(([cell(given) for given in row] for row in rows), ",")


def _as_csv(options: ReadOptions) -> ReadOptions:
    """No cell of an object was split at a comma, so there is no doubt about that."""
    return {**options, "delimiter": "comma"}


def _is_row(given: object) -> bool:
    return type(given) is not int and (is_list(given) or isinstance(given, Mapping))


def is_series(given: object) -> bool:
    return hasattr(given, "iloc") and not hasattr(given, "columns")


def _labels(index: Any) -> list[str] | None:
    return None if type(index).__name__ == "RangeIndex" else [str(label) for label in index]


def _listed(given: Any) -> list[Any]:
    """Integer arrays become ints. Floats keep their own type, whose shortest decimal counts."""
    kind = getattr(getattr(given, "dtype", None), "kind", None)
    if kind and getattr(given, "ndim", 0) == 2:
        limits.refuse_above(given.size, limits.MOST_VALUES, "values (agents × goods)")
        limits.check_shape(1, max(given.shape))
        # The rows of a numpy matrix are matrices too, until they are flattened.
        return [getattr(row, "A1", row) for row in given]
    if kind in ("i", "u", "b") and getattr(given, "ndim", 0) == 1:
        limits.check_shape(1, len(given))
        cells: list[Any] = given.tolist()
        return [int(c) if isinstance(c, bool) else c for c in cells] if kind == "b" else cells
    items = list(islice(getattr(given, "array", given), limits.MOST_GOODS + 1))
    limits.check_shape(1, len(items))
    return items
