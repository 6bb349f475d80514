"""Lines that each have a label and then values: `Ann: 5, 3`, `Heir 0: [5 3]` or `crate - 640`."""

import re

from ordinal_mms.readers.brackets import cells_within
from ordinal_mms.readers.notation import is_number

_BEFORE_COMMAS = re.compile(
    r"([^,;:=\t\n\"]*[^,;:=\t\n\"\d]|[^,;:=\t\n\"]+(?=: | =)) ?[:=] *\[?([^]]*)\]?"
)
_LISTED = re.compile(r"[\d./ ]++(?>,[\d./ ]++)*+")
# Blank lines, and lines of words alone.
_TITLE = re.compile(r"(?>[^\d\n,;\t|]*+\n)*+")
_BRACKETS = re.compile(r"\[[^\[\]]*+\]")
_BRACKETED = re.compile(r"([^\[\]\t\"]++)\[([-+\d.eE/,\s]++)\]\)?,?")
_TUPLE = re.compile(r"([^()\t\"]++)(?<=[:=] )\(([-+\d.eE/,\s]++)\),?")
_BEFORE_BRACKETS = re.compile(r"(?:[:=,–—-]|->|→)? ?(?:(?:np\.)?array\()?$")
_BETWEEN = re.compile(r" (?:[-–—=→]|->|=>) |: ")


def labelled_lines(text: str) -> tuple[str, str | None]:
    """The text with each label as a cell, if every line has one, and the delimiter if it is fixed.

    >>> labelled_lines("Heir 0: [ 8 31]\\nHeir 1: [14  7]")
    ('Heir 0\\t8\\t31\\nHeir 1\\t14\\t7', 'tab')
    """
    title = _TITLE.match(text)
    start = title.end() if title else 0
    first = text[start : start + 1000].partition("\n")[0]
    if not any(sign in first for sign in ":=[-–—→"):
        return text, None
    lines = _BRACKETS.sub(_on_one_line, text[start:]).split("\n")
    for cells_of, delimiter in ((_before_commas, ","), (_before_values, "\t")):
        rows = []
        for line in lines:
            cells = cells_of(line.strip()) if line.strip() else []
            if cells is None:
                break
            rows.append(delimiter.join(cells))
        else:
            return text[:start] + "\n".join(rows), "tab" if delimiter == "\t" else None
    return text, None


def _on_one_line(brackets: re.Match[str]) -> str:
    """A list that was wrapped, as one line. Blank lines follow, to keep the lines' numbers."""
    return brackets[0].replace("\n", " ") + "\n" * brackets[0].count("\n")


def _before_commas(line: str) -> list[str] | None:
    """The label of `Ann: 5, 3, 2`, and the rest, whose commas may yet mark thousands."""
    found = _BEFORE_COMMAS.fullmatch(line)
    if found and _LISTED.fullmatch(found[2]) and not re.search(r"\d +\d", found[2]):
        return [_as_label(found[1]), found[2]]
    return None


def _before_values(line: str) -> list[str] | None:
    """The label and the values of a line that has them in brackets, or after a dash or a colon."""
    found = _BRACKETED.fullmatch(line) or _TUPLE.fullmatch(line)
    if found:
        label = _BEFORE_BRACKETS.sub("", found[1].strip(), count=1)
        return [_as_label(label), *map(str, cells_within(found[2]))] if label else None
    *labels, rest = _BETWEEN.split(line)
    values = rest.strip().split(", ")
    # Spaces within a value could part several values, and the plain reader deals with those.
    are_values = all(is_number(value) and not re.search(r"\d\s+\d", value) for value in values)
    if not labels or not are_values or re.search('[\t";|]|,[^ ]', line.removesuffix(rest)):
        return None
    label = line.removesuffix(rest).rstrip().rstrip("-–—=→>:")
    # In `5 - 3`, the dash is a cell with no value.
    return None if all(map(is_number, label.split())) else [_as_label(label), *values]


def _as_label(text: str) -> str:
    """A label as a name. A number keeps its colon, or it would be taken for a value."""
    name = text.strip()
    return f"{name}:" if is_number(name) else name
