"""Tables as programs print them and documents hold them, rewritten as plain lines of cells.

A line that is passed over is left blank, so that messages give the file's own line numbers.
"""

import re

from ordinal_mms.readers.cells import split_number
from ordinal_mms.readers.labelled import labelled_lines
from ordinal_mms.readers.refusals import START
from ordinal_mms.readers.remarks import Step, left_out
from ordinal_mms.spec.errors import InputError

_FENCE = re.compile(r"^ {0,3}(?:```|~~~).*$", re.M)
_RULE = re.compile(r"^(?=.*(?:---|===|[─━═]|\| ?:?-))[-=+|: \t\u2500-\u257f]++$", re.M)
_EMPHASIS = re.compile(r"(?<![^| ])(\*\*|__|[*`$])([^|*`$\n]+)\1(?![^| \n])")
_R_COLUMNS = re.compile(r"^[ \t]*+(?:\[,\d+\][ \t]*+)+$", re.M)
_R_ROW = re.compile(r"^[ \t]*+\[\d+,\]", re.M)
_R_VECTOR = re.compile(r"^[ \t]*+\[\d+\](?=[ \t]+\d)", re.M)
_MATLAB_NAME = re.compile(r"\A(\s*+)[A-Za-z]\w*+ ?=[ \t]*+$", re.M)
_QUOTED = re.compile(r'"[^"]*+"')
_THOUSANDS = re.compile(r"(?<![\w.])([$£€]?)\d{1,3},(\d{3})\b")
_SPACED_COMMA = re.compile(r"\d, +[$£€]?\d")


def unfenced(text: str) -> Step[str]:
    """What stands within a Markdown code fence, or all the text if it has none."""
    fences = list(_FENCE.finditer(text)) if "```" in text or "~~~" in text else []
    if len(fences) < 2:
        return text
    if len(fences) > 2:
        raise InputError("The file has several code blocks; save the one with the table alone.")
    opening, closing = fences
    before = text[: opening.start()]
    if before.strip() or text[closing.end() :].strip():
        yield left_out(["text around the code block"])
    return "\n" * before.count("\n") + text[opening.end() : closing.start()]


def plain_lines(text: str) -> Step[tuple[str, str | None]]:
    """The text without its decoration, and the delimiter if that decides it."""
    text = _MATLAB_NAME.sub(r"\1", text, count=1)
    start = text[:START]
    if _RULE.search(start):
        return (yield from _ruled(text))
    if any(sign.search(start) for sign in (_R_COLUMNS, _R_ROW, _R_VECTOR)):
        return _from_r(text), "space"
    return labelled_lines(text)


def doubt_about_thousands(text: str) -> Step[None]:
    """Where commas part the cells, `1,200, 3,400` and `$1,200` are probably not two cells each."""
    for number, line in enumerate(text[:START].split("\n"), 1):
        bare = _QUOTED.sub("", line)
        is_spaced = _SPACED_COMMA.search(bare)
        for found in _THOUSANDS.finditer(bare):
            if found[1] or is_spaced:
                yield split_number(f"Line {number}", found[2])
                return


def _ruled(text: str) -> Step[tuple[str, str | None]]:
    """Markdown, and the boxes that terminals draw."""
    barred = any(re.search("[|│┃║┼+]", rule[0]) for rule in _RULE.finditer(text))
    lines = re.sub("[│┃║┆]", "|", _RULE.sub("", text)).split("\n")
    rows = [r for r, line in enumerate(lines) if "|" in line]
    if not (barred and rows):
        return "\n".join(lines), None
    first = rows[0]
    last = rows[-1] + 1
    # Markdown goes on to the next blank line, so a row with no bar is still a row.
    while last < len(lines) and lines[last].strip():
        last += 1
    if "".join(lines[:first] + lines[last:]).strip():
        yield left_out(["text around the table"])
    table = _EMPHASIS.sub(r"\2", "\n".join(lines[first:last]))
    return "\n" * first + table.replace("\\|", "¦").replace("\\$", "$"), "|"


def _from_r(text: str) -> str:
    """R starts each line of a vector with `[7]`, and prints a wide matrix in blocks."""
    if _R_VECTOR.search(text):
        if len(re.findall(r"\[1\]", text)) > 1:
            raise InputError("The file holds several R vectors; print them as one matrix.")
        return _R_VECTOR.sub("", text).replace("\n", " ")
    if len(re.findall(r"\[,1\]", text)) > 1:
        raise InputError("The file holds several R matrices; save one of them alone.")
    first, *later = [block for block in _R_COLUMNS.split(text) if block.strip()] or [""]
    lines = first.rstrip().split("\n")
    rows = [r for r, line in enumerate(lines) if line.strip()]
    for block in later:
        more = [line.strip() for line in block.split("\n") if line.strip()]
        if len(more) != len(rows):
            raise InputError("The blocks of the R matrix differ in height; save it with write.csv.")
        for r, line in zip(rows, more, strict=True):
            lines[r] += line.removeprefix(_label(lines[r], line))
    return _R_ROW.sub("", "\n".join(lines))


def _label(first: str, again: str) -> str:
    """The row's name, which each block repeats. It ends before the first number after it."""
    label = re.split(r"\s+(?=[\d.-])", again[:200], maxsplit=1)[0]
    if not first.lstrip().startswith(label) or not label[-1:].strip():
        raise InputError("The blocks of the R matrix name other rows; save it with write.csv.")
    return label
