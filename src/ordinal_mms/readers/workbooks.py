"""The cells of one sheet of an xlsx or ods workbook."""

import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from unicodedata import normalize

from ordinal_mms.readers import limits
from ordinal_mms.readers.cells import EXACT_FLOATS
from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.grid import Grid, Row, column_number
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.remarks import Mention, Obeyed, Step
from ordinal_mms.readers.workbook_marks import Marks, may_have_marks, sheet_marks
from ordinal_mms.spec.errors import InputError

_XLSX_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Za-z]+)(\d+)")
_ODS_TAG = re.compile(rb"<table:(table-row|table-cell|covered-table-cell|table)(\s[^>]*)?>")
_ODS_REPEAT = re.compile(rb"number-(?:rows|columns)-repeated=[\"'](\d{1,18})")


def sheet_grid(data: bytes, sheet: str | int | None) -> Step[Grid]:
    """The cells of the sheet that is named, or of the only one that holds numbers."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            marks = sheet_marks(archive, _survey(archive))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [_named(book.sheet_names, sheet)] if sheet is not None else book.sheet_names
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names
        }
        hidden = {s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # A panic in the Rust reader is no Exception.
        raise InputError(
            f"The file is not a readable xlsx or ods workbook ({error}); save it again, or as CSV."
        ) from None
    name = yield from _chosen(sheets, marks, hidden if sheet is None else set())
    yield Mention(f"sheet {name!r}")
    yield Obeyed(str(sheet))
    own = marks.get(name, Marks())
    rows = [list(map(_tidy, row)) for row in sheets[name]]
    grid = Grid.of(_overlaid(rows, {**own.long_integers, **own.faults}))
    return replace(grid, hidden_rows=own.hidden_rows, hidden_columns=own.hidden_columns)


def doubt_about_xlsb(data: bytes) -> Step[None]:
    """Note a binary workbook, whose marks cannot be looked for. `sheet_grid` has opened it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        is_binary = "xl/workbook.bin" in archive.namelist()
    if is_binary:
        finding = "Hidden rows and error cells cannot be seen in an xlsb workbook"
        yield Rule.UNSEEN_MARKS.note(finding, "all its cells were read")


def _chosen(
    sheets: Mapping[str, Sequence[Sequence[object]]], marks: Mapping[str, Marks], hidden: set[str]
) -> Step[str]:
    """The name of the sheet to read. A sheet of notes beside the table leaves no doubt."""
    numeric = [
        name
        for name, rows in sheets.items()
        if any(any(map(is_number, row)) for row in rows) or marks.get(name, Marks()).faults
    ]
    shown = [name for name in numeric if name not in hidden]
    unseen = [name for name in numeric if name in hidden]
    if unseen and not shown:
        finding = f"Only hidden sheets hold numbers ({', '.join(map(repr, unseen))})"
        raise InputError(Rule.WHICH_TABLE.ask(finding, name=unseen[0]).question)
    used = shown or [name for name, rows in sheets.items() if rows]
    if not used:
        raise InputError("The sheet is empty; choose another with `sheet`, or save it again.")
    if len(used) > 1:
        finding = f"The workbook has the sheets {', '.join(map(repr, used + unseen))}"
        raise InputError(Rule.WHICH_TABLE.ask(finding, name=used[0]).question)
    if unseen:
        finding = f"Hidden sheets hold numbers too ({', '.join(map(repr, unseen))})"
        yield Rule.WHICH_TABLE.note(finding, "were not read", name=used[0])
    return used[0]


def _overlaid(rows: list[Row], cells: Mapping[tuple[int, int], object]) -> list[Row]:
    """The rows with these cells in their places, where calamine has none, or a rounded one."""
    if not cells:
        return rows
    height = max(r for r, _ in cells)
    width = max(c for _, c in cells)
    limits.refuse_above(height * width, limits.MOST_CELLS, "cells")
    rows = [list(row) for row in rows] + [[] for _ in range(height - len(rows))]
    for (r, c), cell in cells.items():
        if r > 0:
            rows[r - 1] += [""] * (c - len(rows[r - 1]))
            rows[r - 1][c - 1] = cell
    return rows


def _named(names: list[str], sheet: str | int) -> str:
    """A sheet by its name, or else by its number from 1."""
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    if sheet in names:
        return str(sheet)
    if str(sheet) in by_number:
        return by_number[str(sheet)]
    listed = ", ".join(map(repr, names))
    raise InputError(f"`sheet`: there is no sheet {sheet!r} among {listed}; give one of them.")


def _tidy(cell: object) -> object:
    """A cell with whole floats as ints, and text trimmed and with composed accents."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < EXACT_FLOATS:
        return int(cell)
    return normalize("NFC", cell.strip()) if isinstance(cell, str) else cell


def _survey(archive: zipfile.ZipFile) -> set[str]:
    """The members that may have marks, if all are within the limits.

    A small file can unpack to gigabytes, or name one far cell, and the reader fills the gap.
    """
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.refuse_above(unpacked, 2 * limits.MOST_FILE_BYTES, "bytes when unpacked")
    marked = set()
    for name in archive.namelist():
        if name.endswith(".xml"):
            xml = archive.read(name)
            span = _ods_span if name == "content.xml" else _xlsx_span
            limits.refuse_above(span(xml), limits.MOST_CELLS, "cells")
            if may_have_marks(xml):
                marked.add(name)
    return marked


def _xlsx_span(xml: bytes) -> int:
    """The cells up to the farthest one. It reads in pieces, so that the matches stay few."""
    width = height = start = 0
    while start < len(xml):
        stop = xml.find(b">", start + 2**20) + 1 or len(xml)
        if places := _XLSX_CELL.findall(xml, start, stop):
            columns, rows = map(set, zip(*places, strict=True))
            longest = max(columns, key=lambda letters: (len(letters), letters.upper()))
            width = max(width, column_number(longest.decode()))
            height = max(height, *map(int, rows))
        start = stop
    return width * height


def _ods_span(xml: bytes) -> int:
    """The cells up to the last one with a value, over all sheets. Empty runs beyond it are free."""
    total = row = column = height = width = 0
    for tag in _ODS_TAG.finditer(xml):
        attributes = tag[2] or b""
        repeat = _ODS_REPEAT.search(attributes)
        times = int(repeat[1]) if repeat else 1
        if tag[1] == b"table":
            total += height * width
            row = height = width = 0
        elif tag[1] == b"table-row":
            row += times
            column = 0
        else:
            column += times
            if b"value" in attributes or not attributes.endswith(b"/"):
                height = row
                width = max(width, column)
    return total + height * width
