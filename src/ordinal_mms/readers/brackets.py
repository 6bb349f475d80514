"""Numbers in brackets, as numpy, Julia, MATLAB, R and Mathematica write them."""

import re

from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.grid import Row
from ordinal_mms.readers.options import ReadOptions
from ordinal_mms.readers.remarks import Mention, Step
from ordinal_mms.spec.errors import InputError

_START = re.compile(
    r"\s*+(?:[A-Za-z_][\w.]*+ *+(?::?=|<-)\s*+)?"
    r"(?:(?:\w+\.)?(?:array|[mM]atrix|tensor)\(\s*+(?=\[)|c(?=\()|(?:Int|Float)\d*(?=\[)|Any(?=\[))?"
    r"(?!\[,\d|\[\d+,?\] +\d)(?=[\[{(])"
)
_NUMBERS = re.compile(r"[-+\d.eE/,;\s\[\]{}()]*+")
_DTYPE = re.compile(r", ?\s*+dtype=[\w.]+(?=\))|np\.(?:u?int|float)\d+\(([^()]*)\)")
_SQUARE = str.maketrans("{}()", "[][]")
_ROW = re.compile(r"\[([^\[\]]*+)\]")
# numpy breaks a long list into lines of 75 characters.
_WRAPPED_FROM = 60


def bracketed_rows(text: str, options: ReadOptions) -> Step[list[Row] | None]:
    """The rows, if the text is brackets and numbers alone, after an optional `v = array(`."""
    start = _START.match(text)
    if start is None:
        return None
    body = _DTYPE.sub(lambda found: found[1] or "", text[start.end() :]).rstrip().rstrip(";")
    if "(" in start[0]:
        body = body.removesuffix(")")
    if not _NUMBERS.fullmatch(body) or not re.search(r"\d", body):
        return None
    body = body.translate(_SQUARE).replace("//", "/")
    rows = _ROW.findall(body)
    around = re.sub(r"[\s,;]+", "", _ROW.sub("r", body))
    if around == "r":
        rows = yield from _lines(rows[0], options)
    elif not re.fullmatch(r"\[r+\]|r+", around) or any(";" in row for row in rows):
        raise InputError(
            "The brackets hold neither one list nor one list of rows; "
            "check that each is closed, and give one table."
        )
    return [cells_within(row) for row in rows]


def _lines(inside: str, options: ReadOptions) -> Step[list[str]]:
    """The rows in one pair of brackets. A semicolon ends one, and so may a line break."""
    if ";" in inside:
        return [row for row in re.split(r"[;\n]", inside) if row.strip()]
    lines = [line for line in inside.split("\n") if line.strip()]
    if len(lines) < 2 or lines[0].rstrip().endswith(","):
        return [inside]
    if len(lines[0]) >= _WRAPPED_FROM:
        if len(lines[-1].split()) < len(lines[0].split()):
            yield Mention("one list over several lines")
            return [inside]
        if not options.get("layout"):
            finding = "The lines within the brackets could be one list"
            yield Rule.WRAPPED_LIST.note(finding, "were read as rows")
    return lines


def cells_within(row: str) -> Row:
    """The cells of one row. In `1,200, 3,400` a bare comma does not part them."""
    row = row.strip().removesuffix(",")
    if "..." in row:
        raise InputError("'...' shows that the list was cut short for printing; save all of it.")
    if re.search(r"\d,\d{3}\b", row) and re.search(r"\d,? +\d", row):
        return list(re.split(r",?\s+", row))
    cells: Row = list(re.split(r"\s*+,\s*+|\s++", row))
    if cells == [""]:
        raise InputError("A pair of brackets is empty; give each agent her values.")
    return cells
