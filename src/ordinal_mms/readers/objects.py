"""Tables from Python objects, which is also what JSON becomes."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from ordinal_mms.readers import contents, labels, limits, wrappers
from ordinal_mms.readers.building import Settled, instance_from
from ordinal_mms.readers.draft import Draft, Origin, Side
from ordinal_mms.readers.grid import Grid
from ordinal_mms.readers.long_tables import headed_columns, is_long, long_table
from ordinal_mms.readers.name_columns import with_names
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.options import ReadOptions
from ordinal_mms.readers.other_keys import with_keys_named, with_other_keys
from ordinal_mms.readers.remarks import Mention, Step
from ordinal_mms.readers.settling import settled
from ordinal_mms.readers.tables import grid_table, without_places
from ordinal_mms.readers.wrappers import has_pairs_as_keys
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, Reading, numbered

_IN_PYTHON = " These settings are keywords of read_instance, which also takes this object."


def is_list(given: object) -> bool:
    """Can this be gone through, like a list? Text and dicts do not count."""
    is_scalar_array = getattr(given, "ndim", None) == 0
    return isinstance(given, Iterable) and not (
        isinstance(given, str | bytes | Mapping) or is_scalar_array
    )


def as_instance(given: Any, options: ReadOptions | None = None, stacklevel: int = 3) -> Instance:
    """The valuations that a verb was given. A doubt raises or warns, as it does for a file."""
    options = options or {}
    if isinstance(given, Instance):
        notes = Reading.of(given).notes
        if options.get("strict") and notes:
            raise InputError(" ".join(notes))
        return given if options.get("entitlements") is None else _entitled(given, options)
    if isinstance(given, str | os.PathLike):
        raise InputError("The valuations must be a table; to read a file, call read_instance.")
    try:
        instance = instance_from(object_table(given, options), options)
    except InputError as error:
        ending = _IN_PYTHON if "`" in str(error) else ""
        raise InputError(f"{error}{ending}") from None
    for note in Reading.of(instance).notes:
        warnings.warn(note + _IN_PYTHON, stacklevel=stacklevel)
    return instance


def _entitled(given: Instance, options: ReadOptions) -> Instance:
    """An instance that is read already, of which one good turns out to hold the entitlements."""
    draft = _table([list(row) for row in given.valuations], given.agents, given.goods)
    draft = draft.settling(draft.rows, range(given.n))
    draft = draft.settling(draft.columns, range(given.m))
    again = instance_from(settled(draft, {**options, "layout": "wide"}), options)
    reading = replace(Reading.of(given), agents=again.agents, goods=again.goods)
    return replace(again, notation=given.notation, reading=reading)


def object_table(given: Any, options: ReadOptions) -> Step[Settled]:
    """A list or dict of rows, each a list or a dict; an array; a frame; or one valuation."""
    wrapper = yield from wrappers.unwrapped(given, options)
    options = wrapper.options
    found = yield from _draft(wrapper.table, options)
    if isinstance(found, Draft):
        found, wrapper = with_keys_named(found, wrapper)
        found = yield from settled(found, options)
    if is_series(given) and not _has_values_under_pairs(given):
        # The labels of a Series are checked like any names, but its goods are numbered.
        found = replace(found, goods=numbered("g", len(found.goods)))
    return (yield from with_other_keys(found, wrapper))


def _has_values_under_pairs(given: Any) -> bool:
    """Is each key an agent and a good, and each entry a value?"""
    return has_pairs_as_keys(given) and not any(_is_row(value) for _, value in given.items())


def _draft(given: Any, options: ReadOptions) -> Step[Draft | Settled]:
    """The draft of an object. One that is laid out like a file is read like one, to the end."""
    if hasattr(given, "iloc") and hasattr(given, "columns"):
        return (yield from _from_records(_from_frame(given), options))
    if isinstance(given, Instance):
        return _table([list(row) for row in given.valuations], given.agents, given.goods)
    if _has_values_under_pairs(given):
        triples = ([str(agent), str(good), value] for (agent, good), value in given.items())
        return (yield from _as_a_file([["agent", "good", "value"], *triples], options))
    if isinstance(given, Mapping):
        return (yield from _from_dict(given, options))
    if not is_list(given):
        raise InputError("The valuations must be a list or a dict, with one entry for each agent.")
    rows = _listed(given)
    if rows and not any(map(_is_row, rows)):
        return _table([rows], None, _labels(given.index) if is_series(given) else None)
    draft = _from_rows(None, rows)
    if draft.columns.names is not None:
        return (yield from _from_records(draft, options))
    if not (draft.columns and _starts_with_name(draft.cells)):
        return draft
    are_pairs = len(draft.columns) == 2 and is_number(draft.cells[0][1])
    if are_pairs and options.get("transpose") is None:
        yield Mention("pairs of a good and its value")
        goods, values = zip(*draft.cells, strict=True)
        return _table([list(values)], None, list(map(str, goods)))
    return (yield from _as_a_file(draft.cells, options))


def _from_dict(given: Mapping[Any, Any], options: ReadOptions) -> Step[Draft | Settled]:
    """A dict with a value for each good, a row for each agent, or a column under each heading."""
    keys = [str(key) for key in given]
    rows = list(given.values())
    if rows and not any(map(_is_row, rows)):
        yield Mention("one valuation")
        return _table([rows], None, keys)
    draft = _from_rows(keys, rows)
    if not _are_columns(draft):
        return draft
    yield Mention("one column under each key")
    cells = list(map(list, zip(*draft.cells, strict=True)))
    return (yield from _from_records(_table(cells, None, keys, "frame"), options))


def _from_rows(agents: list[str] | None, rows: list[Any]) -> Draft:
    """The draft of rows that are all lists, all dicts or all Series."""
    if rows and all(map(is_series, rows)) and not all(r.index.equals(rows[0].index) for r in rows):
        are_labelled = all(_labels(row.index) and row.index.is_unique for row in rows)
        rows = [dict(row.items()) for row in rows] if are_labelled else rows
    if rows and all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        _refuse_too_many(len(rows) * len(keys))
        return _table([list(map(row.get, keys)) for row in rows], agents, list(map(str, keys)))
    cells: list[list[Any]] = []
    for agent, row in zip(agents or numbered("a", len(rows)), rows, strict=True):
        if not is_list(row):
            raise InputError(
                f"Agent {quoted(agent)}: expected a list of values, not {quoted(row)}; give every "
                'agent a list, and put other keys beside "valuations".'
            )
        cells.append(_listed(row))
        _refuse_too_many(len(rows) * len(cells[0]))
        if len(cells[-1]) != len(cells[0]):
            raise InputError(
                f"Agent {quoted(agent)} has {len(cells[-1])} values for {len(cells[0])} goods; "
                "give every agent a value for each good."
            )
    return _table(cells, agents, None)


def _refuse_too_many(values: int) -> None:
    """Refuse a table of so many values, before it is made."""
    limits.refuse_above(values, limits.MOST_VALUES, "values (agents × goods)")


def _are_columns(draft: Draft) -> bool:
    """pandas keeps a table as `{"name": ["Ann", "Ben"], "piano": [3, 5]}`."""
    headings = (labels.AGENT, labels.PERSON, labels.NAME, labels.THING)
    return any(
        any(labels.says(heading, draft.rows.name(r)) for heading in headings)
        and contents.is_text(draft.cells[r])
        for r in draft.wordy(draft.rows)
    )


def _starts_with_name(cells: list[list[Any]]) -> bool:
    """Is the first row or the first column made of names?"""
    first = cells[0]
    names = contents.is_text([row[0] for row in cells[:50]]) or contents.is_text(first[:50])
    return isinstance(first[0], str) and names


def _from_records(draft: Draft, options: ReadOptions) -> Step[Draft | Settled]:
    """Rows with headed cells, among which may be their names, or an agent, a good and a value."""
    header = draft.columns.names or []
    if options.get("layout") != "wide" and draft.cells and headed_columns(header):
        grid = _grid([list(header), *draft.cells])
        has_names = draft.wordy(draft.columns) or not draft.rows.names
        if options.get("layout") == "long" or (has_names and is_long(grid.rows)):
            grid, options = yield from without_places(grid, _as_csv(options))
            return (yield from long_table(grid, options))
    draft = yield from with_names(draft, options)
    return replace(draft, origin="frame") if draft.corner and len(draft.columns) == 1 else draft


def _from_frame(frame: Any) -> Draft:
    """The draft of a frame. Going by columns keeps each one's type."""
    _refuse_too_many(frame.size)
    columns = [_listed(frame.iloc[:, c]) for c in range(frame.shape[1])]
    rows = list(map(list, zip(*columns, strict=True))) or [[] for _ in range(len(frame))]
    draft = _table(rows, _labels(frame.index), _labels(frame.columns), "frame")
    return replace(draft, corner=str(frame.index.name or ""))


def _as_a_file(rows: list[list[Any]], options: ReadOptions) -> Step[Settled]:
    """Read rows that have names among their cells, as the same rows of a CSV file would be."""
    grid, options = yield from without_places(_grid(rows), _as_csv(options))
    return (yield from grid_table(grid, options))


def _table(
    cells: list[list[Any]],
    agents: Sequence[str] | None,
    goods: Sequence[str] | None,
    origin: Origin = "data",
) -> Draft:
    """The draft of rows of cells, with any names that they came with."""
    width = len(cells[0]) if cells else len(goods or ())
    return Draft(cells, Side.of("row", len(cells), agents), Side.of("column", width, goods), origin)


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
    """Is this a list or a dict of values, and not one value?"""
    return type(given) is not int and (is_list(given) or isinstance(given, Mapping))


def is_series(given: object) -> bool:
    """Is this a pandas Series? pandas is not imported to find out."""
    return hasattr(given, "iloc") and not hasattr(given, "columns")


def _labels(index: Any) -> list[str] | None:
    """The names in a pandas index, unless it only counts."""
    return None if type(index).__name__ == "RangeIndex" else [str(label) for label in index]


def _listed(given: Any) -> list[Any]:
    """Integer arrays become ints. Floats keep their own type, whose shortest decimal counts."""
    kind = getattr(getattr(given, "dtype", None), "kind", None)
    if kind and getattr(given, "ndim", 0) == 2:
        _refuse_too_many(given.size)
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
