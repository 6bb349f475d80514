"""What calamine does not report of a sheet: hidden lines, errors, unrun formulas, long integers."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ordinal_mms.readers import limits
from ordinal_mms.readers.cells import EXACT_FLOATS
from ordinal_mms.readers.grid import Unreadable, column_number

# Each pattern is tried only if its bytes occur, which is far quicker to see.
_SIGNS = {
    b"<f": rb"<f[ >/]",
    b":f": rb":f[ >/]|:formula=",
    b'"e': rb'"e(?:rror)?"',
    b"'": rb"=\s*'",
    b"hidden": rb'hidden="[1t]',
    b'="0': rb'="0(?:(?<=ht="0)|(?<=width="0))(?:\.0*)?"',
    b"visibility": rb":visibility=",
    b"v>": rb"v>\d{16}",
    b":value=": rb':value="\d{16}',
}
_CELL = re.compile(r"([A-Za-z]+)(\d+)")
_NO_RESULT = Unreadable(
    "the formula has no stored result; open the workbook in a spreadsheet program and save it, "
    "so that its formulas are computed"
)
_MOST_COLUMNS = 16_384


@dataclass
class Marks:
    """The marks of one sheet. Rows and columns are numbered from 1."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    faults: dict[tuple[int, int], object] = field(default_factory=dict)
    long_integers: dict[tuple[int, int], object] = field(default_factory=dict)


def may_have_marks(xml: bytes) -> bool:
    """A quick look, so that a plain sheet is not parsed a second time."""
    is_sheet = b"sheetData" in xml or b":table-row" in xml
    return is_sheet and any(hint in xml and re.search(sign, xml) for hint, sign in _SIGNS.items())


def sheet_marks(archive: zipfile.ZipFile, members: set[str]) -> dict[str, Marks]:
    """By the sheet's name, for the members of the archive that may have any."""
    if "content.xml" in members:
        return dict(_ods_marks(archive.read("content.xml")))
    if not members or "xl/workbook.xml" not in archive.namelist():
        return {}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    stale = any(part.get("fullCalcOnLoad") in ("1", "true") for part in book)
    marks = {}
    for sheet in book.iterfind(".//{*}sheet"):
        path = posixpath.normpath(paths.get(_attributes(sheet).get("id"), "/"))[1:]
        if path in members:
            marks[sheet.get("name", "")] = _xlsx_marks(archive.read(path), stale)
    return marks


def _local(name: str) -> str:
    """An XML name without its namespace."""
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    """An element's attributes, by their names without namespaces."""
    return {_local(name): value for name, value in element.attrib.items()}


def _error(text: str | None) -> Unreadable:
    """The cell that stands for an error such as #REF!."""
    return Unreadable(f"the cell holds the error {(text or '#N/A')[:20]}; mend its formula")


def _long_integer(stored: str | None) -> int | None:
    """The stored number, if it is an integer with more digits than a float could have given.

    A spreadsheet writes up to 17 digits of a float, so those may be rounded already.
    """
    if stored is None or not (stored.isdecimal() and len(stored) <= limits.MOST_DIGITS):
        return None
    number = int(stored)
    if number < EXACT_FLOATS:
        return None
    rounded = float(stored)
    forms = (
        f"{rounded:.0f}",
        repr(rounded),
        f"{rounded:.15g}",
        f"{rounded:.16g}",
        f"{rounded:.17g}",
    )
    return None if any(Decimal(form) == number for form in forms) else number


def _is_hidden(line: Element, size: str) -> bool:
    """Is the row or column hidden, or of no height or width?"""
    return line.get("hidden") in ("1", "true") or float(line.get(size) or 1) == 0


def _xlsx_marks(xml: bytes, stale: bool) -> Marks:
    """The marks of a sheet. Some libraries store 0 for each formula, and call the book `stale`."""
    marks = Marks()
    row = 0
    zeros = []
    computed = False
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = _local(element.tag)
        if tag == "col" and _is_hidden(element, "width"):
            first = int(element.get("min", 1))
            last = int(element.get("max", 1))
            marks.hidden_columns.update(range(max(first, 1), min(last, _MOST_COLUMNS) + 1))
        if tag != "row":
            continue
        row = int(element.get("r") or row + 1)
        column = 0
        if _is_hidden(element, "ht"):
            marks.hidden_rows.add(row)
        for cell in element:
            place = _CELL.fullmatch(cell.get("r", ""))
            column = column_number(place[1]) if place else column + 1
            parts = {_local(part.tag): part.text for part in cell}
            exact = _long_integer(parts.get("v")) if cell.get("t", "n") == "n" else None
            if exact:
                marks.long_integers[row, column] = exact
            if cell.get("t") == "e":
                marks.faults[row, column] = _error(parts.get("v"))
            elif "f" in parts and "is" not in parts:
                if not parts.get("v") and not (cell.get("t") == "str" and "v" in parts):
                    marks.faults[row, column] = _NO_RESULT
                elif parts["v"] == "0":
                    zeros.append((row, column))
                else:
                    computed = True
        element.clear()
    if stale and not computed:
        marks.faults |= dict.fromkeys(zeros, _NO_RESULT)
    return marks


def _ods_marks(xml: bytes) -> Iterator[tuple[str, Marks]]:
    """The name and the marks of each sheet."""
    marks = Marks()
    row = column = 1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = _local(element.tag)
        if tag == "table":
            yield _attributes(element).get("name", ""), marks
            marks = Marks()
            row = column = 1
        elif tag in ("table-column", "table-row"):
            own = _attributes(element)
            hidden = own.get("visibility", "visible") != "visible"
            if tag == "table-column":
                stop = column + int(own.get("number-columns-repeated", 1))
                marks.hidden_columns.update(
                    range(column, min(stop, _MOST_COLUMNS)) if hidden else ()
                )
                column = stop
                continue
            rows = range(row, row + int(own.get("number-rows-repeated", 1)))
            if hidden and any(len(cell) or "value" in _attributes(cell) for cell in element):
                marks.hidden_rows.update(rows)
            for columns, cell in _ods_cells(element):
                found = marks.long_integers if isinstance(cell, int) else marks.faults
                count = len(found) + len(rows) * len(columns)
                limits.refuse_above(count, limits.MOST_GOODS, "cells with no value or a long one")
                found.update({(r, c): cell for r in rows for c in columns})
            row = rows.stop
            element.clear()


def _ods_cells(line: Element) -> Iterator[tuple[range, Unreadable | int]]:
    """The faults and the long integers of a row, each with the columns that repeat it."""
    column = 1
    for cell in line:
        own = _attributes(cell)
        columns = range(column, column + int(own.get("number-columns-repeated", 1)))
        failed = any(_local(k) == "value-type" and v == "error" for k, v in cell.attrib.items())
        stored = any(name == "value" or name.endswith("-value") for name in own)
        empty = "formula" in own and not stored and own.get("value-type") != "string"
        if failed:
            yield columns, _error("".join(cell.itertext()))
        elif empty:
            yield columns, _NO_RESULT
        elif exact := _long_integer(own.get("value")):
            yield columns, exact
        column = columns.stop
