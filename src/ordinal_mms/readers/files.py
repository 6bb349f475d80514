"""The one reader behind every command: it finds a file's format and hands it on."""

import os
import re
import warnings
from pathlib import Path
from typing import Any, Unpack

from ordinal_mms.readers import printed
from ordinal_mms.readers.allocation_tables import rows_after_colons, table_allocation
from ordinal_mms.readers.brackets import bracketed_rows
from ordinal_mms.readers.contents import is_index, is_text
from ordinal_mms.readers.counted_files import counted_instance
from ordinal_mms.readers.decoding import decode, is_workbook, read_bytes
from ordinal_mms.readers.delimited import split_text
from ordinal_mms.readers.doubts import Doubt
from ordinal_mms.readers.grid import Grid, as_name
from ordinal_mms.readers.json_files import BadJson, parse_loose_json
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.objects import object_instance
from ordinal_mms.readers.options import ReadOptions, Remarks, check_options
from ordinal_mms.readers.tables import drop_places, holds_values, table_instance
from ordinal_mms.readers.wide_tables import wide_table
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance

_TABLES = (".csv", ".tsv")
# R starts with `[,1]` or `[1] 9`, and that is not JSON.
_JSON_START = re.compile(r"\s*+(?!\[,\d|\[\d+,?\] +\d)[\[{]")
_PRINTED_RESULT = re.compile(r"^[\d,]+ agents? \S{1,2} [\d,]+ goods?|^Agent {2,}Bundle {2,}", re.M)


def read_instance(path: str | os.PathLike[str] | Any, **options: Unpack[ReadOptions]) -> Instance:
    """Read a file, or a list, dict, array or frame that needs an option. `-` is standard input.

    Input that can be read two ways raises `InputError`, or warns if one way is far likelier. Both
    name the option that settles it.

    >>> read_instance({"Ann": [5, 3], "Ben": [2, 6], "Total": [7, 9]}, drop="Total").agents
    ('Ann', 'Ben')
    """
    remarks = Remarks()
    if isinstance(path, str | os.PathLike):
        instance = load_instance(path, options, remarks)
    else:
        check_options(options)
        instance = object_instance(path, options, remarks)
    for doubt in remarks.doubts:
        warnings.warn(doubt, stacklevel=2)
    return instance


def load_instance(path: str | os.PathLike[str], options: ReadOptions, remarks: Remarks) -> Instance:
    check_options(options)
    return parse_instance(read_bytes(path), Path(path).suffix.lower(), options, remarks)


def parse_instance(data: bytes, suffix: str, options: ReadOptions, remarks: Remarks) -> Instance:
    if is_workbook(data):
        grid = _sheet_grid(data, options.get("sheet"), remarks)
        return table_instance(grid, drop_places(grid, options, remarks), remarks)
    text = decode(data, options.get("encoding"), remarks)
    if not text or text.isspace():
        raise InputError("The file is empty; save the table again.")
    instance = _text_instance(text, suffix, options, remarks)
    if options.get("sheet") is not None and "--sheet" not in remarks.found:
        raise InputError("--sheet needs a workbook, and this file is text; leave the option out.")
    return instance


def _sheet_grid(data: bytes, sheet: str | int | None, remarks: Remarks) -> Grid:
    from ordinal_mms.readers.workbooks import sheet_grid

    return sheet_grid(data, sheet, remarks)


def _text_instance(text: str, suffix: str, options: ReadOptions, remarks: Remarks) -> Instance:
    if not (_JSON_START.match(text) and _is_json(text, suffix)):
        printed.refuse_rankings(text, suffix)
        text = printed.unfenced(text, remarks)
    if not _is_json(text, suffix) and "\\" in text:
        from ordinal_mms.readers.latex import latex_rows

        if rows := latex_rows(text, remarks):
            grid = Grid.of(rows)
            return table_instance(grid, drop_places(grid, options, remarks), remarks)
    comment = fault = None
    if not (_JSON_START.match(text) and _is_json(text, suffix)):
        text, comment = printed.without_comments(text, remarks)
    if _is_json(text, suffix):
        try:
            return object_instance(parse_loose_json(text), options, remarks)
        except BadJson as error:
            fault = error
    if rows := bracketed_rows(text, options, remarks):
        if not any("," in str(cell) for row in rows for cell in row):
            options = {**options, "decimal": "point"}
        # One column in brackets is a vector, which is read as any bare column is.
        return wide_table(Grid.of(rows), options, remarks, "data" if len(rows[0]) > 1 else "file")
    if fault:
        raise fault
    return _delimited_instance(text, comment, suffix, options, remarks)


def _delimited_instance(
    text: str, comment: printed.Comment | None, suffix: str, options: ReadOptions, remarks: Remarks
) -> Instance:
    text, delimiter = printed.plain_lines(text, remarks)
    grid = Grid.of(*split_text(text, options.get("delimiter") or delimiter, holds_values))
    if grid.delimiter == "," and not options.get("delimiter"):
        printed.ask_about_thousands(text)
    options = drop_places(grid, options, remarks)
    if instance := counted_instance(grid, suffix, options, remarks):
        return instance
    if comment and options.get("header") is not False:
        _restore_header(grid, comment, options, remarks)
    return table_instance(grid, options, remarks)


def _restore_header(
    grid: Grid, comment: printed.Comment, options: ReadOptions, remarks: Remarks
) -> None:
    """numpy writes a header as a comment, and `#` may also head a column of row numbers."""
    (number, line), width = comment, len(grid.column_numbers)
    first, down = grid.rows[0], [row[0] for row in grid.rows]
    if '"' in line or not grid.delimiter or not any(map(is_number, first)) or is_text(first[1:]):
        return
    bare, whole = (
        next(split_text(text, grid.delimiter, holds_values)[0], [])
        for text in (line.lstrip("# "), line)
    )
    header = next((row for row in (bare, whole) if _could_head(row, width)), None)
    if header is None:
        return
    used = bool(header is bare or options.get("header") or is_index(down) or is_text(down))
    used |= line[1:3] == "  "
    if used:
        grid.rows.insert(0, header)
        grid.row_numbers.insert(0, number)
        grid.lengths.insert(0, width)
    if options.get("header") is None:
        done = "read as a header" if used else "left out"
        Doubt.COMMENT_AS_HEADER.voice(remarks, row=number, done=done)


def _could_head(row: list[object], width: int) -> bool:
    return len(row) == width and not any(map(is_number, row))


def parse_allocation(
    data: bytes, suffix: str, instance: Instance, encoding: str | None, remarks: Remarks
) -> Any:
    """JSON as it stands, or a table of agents and goods as a dict of lists."""
    if is_workbook(data):
        return table_allocation(_sheet_grid(data, None, remarks), instance, remarks)
    text = printed.unfenced(decode(data, encoding, remarks), remarks)
    if _PRINTED_RESULT.search(text[:20_000]):
        raise InputError(
            "This is output for people; run the command that printed it again with --json, "
            "and give that output."
        )
    if _is_json(text, suffix):
        return parse_loose_json(text)
    if lines := rows_after_colons(text, instance):
        return table_allocation(Grid.of(lines), instance, remarks)
    known = {*instance.agents, *instance.goods}
    rows, _ = split_text(text, None, lambda row: len(row) > 1 and known >= set(map(as_name, row)))
    return table_allocation(Grid.of(rows), instance, remarks)


def _is_json(text: str, suffix: str) -> bool:
    return suffix == ".json" or (suffix not in _TABLES and _JSON_START.match(text) is not None)
