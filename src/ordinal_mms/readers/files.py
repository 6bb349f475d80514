"""The one reader behind every command: it finds a file's format and hands it on."""

import os
import re
import warnings
from pathlib import Path
from typing import Any, Unpack

from ordinal_mms.readers import printed, refusals
from ordinal_mms.readers.allocation_tables import rows_after_colons, table_allocation
from ordinal_mms.readers.allocations import object_allocation
from ordinal_mms.readers.brackets import bracketed_rows
from ordinal_mms.readers.building import Settled, instance_from
from ordinal_mms.readers.comments import Comment, with_commented_header, without_comments
from ordinal_mms.readers.counted_files import counted_table, without_lone_number
from ordinal_mms.readers.decoding import decode, is_workbook, read_bytes
from ordinal_mms.readers.delimited import split_text
from ordinal_mms.readers.draft import Origin
from ordinal_mms.readers.grid import Grid, as_name
from ordinal_mms.readers.json_files import BadJson, parse_loose_json
from ordinal_mms.readers.latex import latex_rows
from ordinal_mms.readers.objects import object_table
from ordinal_mms.readers.options import ReadOptions, after_dropping, check_options
from ordinal_mms.readers.remarks import Mention, Step
from ordinal_mms.readers.tables import grid_table, holds_values, without_places
from ordinal_mms.readers.wide_tables import wide_table
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance, Reading
from ordinal_mms.spec.types import Allocation

_TABLE_SUFFIXES = (".csv", ".tsv")
# R starts with `[,1]` or `[1] 9`, and that is not JSON.
_JSON_START = re.compile(r"\s*+(?!\[,\d|\[\d+,?\] +\d)[\[{]")
_PRINTED_RESULT = re.compile(r"^[\d,]+ agents? \S{1,2} [\d,]+ goods?|^Agent {2,}Bundle {2,}", re.M)


def read_instance(path: str | os.PathLike[str] | Any, **options: Unpack[ReadOptions]) -> Instance:
    """Read a file, or a list, dict, array or frame that needs an option. `-` is standard input.

    Input that can be read two ways raises `InputError`, or warns if one way is far likelier and
    `strict` is not set. Both name the option that settles it. The instance keeps its `reading`.

    >>> table = read_instance({"Ann": [5, 3], "Ben": [2, 6], "Total": [7, 9]}, drop="Total")
    >>> table.agents, table.reading.left_out
    (('Ann', 'Ben'), ("entry 'Total'",))
    """
    options.setdefault("entitlements", None)
    if isinstance(path, str | os.PathLike):
        instance = load_instance(path, options)
    else:
        instance = instance_from(object_table(path, options), options)
    for note in Reading.of(instance).notes:
        warnings.warn(note, stacklevel=2)
    return instance


def load_instance(path: str | os.PathLike[str], options: ReadOptions) -> Instance:
    """The instance in a file. Its notes are in its `reading`, and nothing is warned of."""
    check_options(options)
    return parse_instance(read_bytes(path), Path(path).suffix.lower(), options)


def parse_instance(data: bytes, suffix: str, options: ReadOptions) -> Instance:
    """The instance in the bytes of a file whose name ends in `suffix`."""
    return instance_from(_file_table(data, suffix, options), options)


def _file_table(data: bytes, suffix: str, options: ReadOptions) -> Step[Settled]:
    """The table of a workbook, of JSON, of LaTeX or of other text."""
    if is_workbook(data):
        grid = yield from _sheet_grid(data, options)
        return (yield from _plain_table(grid, options))
    text = yield from decode(data, options.get("encoding"))
    if not text or text.isspace():
        raise InputError("The file is empty; save the table again.")
    if _is_json(text, suffix) and _JSON_START.match(text):
        return (yield from _text_table(text, None, suffix, options))
    refusals.refuse_rankings(text, suffix)
    text = yield from printed.unfenced(text)
    if _is_json(text, suffix) and _JSON_START.match(text):
        return (yield from _text_table(text, None, suffix, options))
    rows = latex_rows(text) if "\\" in text and suffix != ".json" else None
    if rows:
        yield Mention("LaTeX table")
        return (yield from _plain_table(Grid.of(rows), options))
    rest = yield from without_comments(text, options)
    options = after_dropping(options, rest.dropped)
    return (yield from _text_table(rest.text, rest.above, suffix, options))


def _sheet_grid(data: bytes, options: ReadOptions) -> Step[Grid]:
    """The cells of a workbook. Its readers are slow to load, so they wait until one comes."""
    from ordinal_mms.readers.workbooks import doubt_about_xlsb, sheet_grid

    grid = yield from sheet_grid(data, options.get("sheet"))
    if options.get("hidden") is None:
        yield from doubt_about_xlsb(data)
    return grid


def _plain_table(grid: Grid, options: ReadOptions) -> Step[Settled]:
    """The table of a grid that needs no splitting, and has no counts."""
    grid, options = yield from without_places(grid, options)
    return (yield from grid_table(grid, options))


def _text_table(
    text: str, above: Comment | None, suffix: str, options: ReadOptions
) -> Step[Settled]:
    """The table of text with no comments: JSON, numbers in brackets, or lines of cells."""
    bad_json = None
    if _is_json(text, suffix):
        try:
            parsed = parse_loose_json(text)
        except BadJson as error:
            bad_json = error
        else:
            return (yield from object_table(parsed, options))
    if rows := (yield from bracketed_rows(text, options)):
        if not any("," in str(cell) for row in rows for cell in row):
            options = {**options, "decimal": "point"}
        # One column in brackets is a vector, which is read as any bare column is.
        origin: Origin = "data" if len(rows[0]) > 1 else "file"
        return (yield from wide_table(Grid.of(rows), options, origin))
    if bad_json:
        raise bad_json
    if suffix not in _TABLE_SUFFIXES and not options.get("delimiter"):
        refusals.refuse_source_code(text)
    return (yield from _delimited_table(text, above, suffix, options))


def _delimited_table(
    text: str, above: Comment | None, suffix: str, options: ReadOptions
) -> Step[Settled]:
    """The table of lines of cells, which may start with counts."""
    refusals.refuse_partial_printout(text)
    text, delimiter = yield from printed.plain_lines(text)
    rows, delimiter = split_text(text, options.get("delimiter") or delimiter, holds_values)
    if delimiter == "," and not options.get("delimiter"):
        yield from printed.doubt_about_thousands(text)
    # Counts share the first columns with the values, so no column goes before they are looked for.
    whole, options = yield from without_places(Grid.of(rows, delimiter), options, rows_only=True)
    table = yield from counted_table(whole, suffix, options)
    if table is not None:
        return table
    whole = yield from without_lone_number(whole, options)
    grid, options = yield from without_places(whole, options)
    if grid is not whole:
        table = yield from counted_table(grid, suffix, options)
    if table is not None:
        return table
    if above:
        grid = yield from with_commented_header(grid, above, options)
    return (yield from grid_table(grid, options))


def file_allocation(
    data: bytes, suffix: str, instance: Instance, encoding: str | None
) -> Step[Allocation]:
    """The allocation in the bytes of a file: JSON, or a table of agents and goods."""
    if is_workbook(data):
        grid = yield from _sheet_grid(data, {})
        given = yield from table_allocation(grid, instance)
    else:
        text = yield from decode(data, encoding)
        text = yield from printed.unfenced(text)
        given = yield from _text_allocation(text, suffix, instance)
    return (yield from object_allocation(given, instance))


def _text_allocation(text: str, suffix: str, instance: Instance) -> Step[Any]:
    """JSON as it stands, or a table of agents and goods as a dict of lists."""
    if _PRINTED_RESULT.search(text[: refusals.START]):
        raise InputError(
            "This is output for people; run the command that printed it again with `to_json()`, "
            "and give that output."
        )
    if _is_json(text, suffix):
        return parse_loose_json(text)
    if lines := rows_after_colons(text, instance):
        return (yield from table_allocation(Grid.of(lines), instance))
    known = {*instance.agents, *instance.goods, "0", "1"}
    rows, _ = split_text(text, None, lambda row: len(row) > 1 and known >= set(map(as_name, row)))
    return (yield from table_allocation(Grid.of(rows), instance))


def _is_json(text: str, suffix: str) -> bool:
    """Is the file called JSON, or does it start so without being called a table?"""
    starts_so = _JSON_START.match(text) is not None
    return suffix == ".json" or (starts_so and suffix not in _TABLE_SUFFIXES)
