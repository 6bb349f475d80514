"""Comment lines, which are passed over unless they are rows of the table, or its header.

A line that is passed over is left blank, so that messages give the file's own line numbers.
"""

import re
from dataclasses import dataclass

from ordinal_mms.readers.contents import is_index, is_text
from ordinal_mms.readers.delimited import split_text
from ordinal_mms.readers.doubts import LEFT_OUT, Rule
from ordinal_mms.readers.grid import Grid, Row
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.options import ReadOptions, named
from ordinal_mms.readers.refusals import START, refuse_partial_printout
from ordinal_mms.readers.remarks import Doubt, Mention, Obeyed, Step, for_each
from ordinal_mms.readers.tables import holds_values

_MARKS = ("#", "%", "//", ">", "×", "-element", "dtype: ")
# Besides comments, these are the prompts and captions of R, Python and Julia.
_COMMENT = re.compile(
    r"^[ \t]*+(?:(?:#|%|//)(?![ \t]*+[,;\t|]|\d|N/A|[A-Z/0]+[!?])|>{1,3} |julia> "
    r"|\d+(?:×\d+|-element) [A-Z]|(?:Name: \w+, )?dtype: |(?:<\w+>[ \t]*+)+$).*",
    re.M,
)
_AFTER_NUMBERS = re.compile(r"^([\d. \t]*+)(?<=[ \t])(?:#|//) .*", re.M)
_ENDS_LIKE_A_ROW = re.compile(r"(?:[,;\t|] *| \d[\d.]* +)\d[\d.]*\s*$")
# Most likely first. Single spaces come last, since a name may have them.
_BETWEEN_CELLS = [re.compile(sign) for sign in ("\t", ";", r"\|", ",", " {2,}", " ")]


@dataclass(frozen=True)
class Comment:
    """A comment, and the number of its line."""

    line: int
    text: str


@dataclass(frozen=True)
class Uncommented:
    """A text without its comments.

    `above` is the comment just above the first row. `dropped` has those that `drop` names.
    """

    text: str
    above: Comment | None = None
    dropped: tuple[str, ...] = ()


def without_comments(text: str, options: ReadOptions) -> Step[Uncommented]:
    """Take the comments out, with a note on each that looks like values."""
    if not any(mark in text for mark in _MARKS):
        return Uncommented(text)
    plain_rows = [row for row in _COMMENT.sub("", text[:START]).split("\n") if row.strip()][:50]
    pieces = []
    comments = []
    above = None
    is_at_top = True
    # The text is copied up to `done`, and its lines and quotes are counted up to `seen`.
    done = seen = quotes = 0
    line = 1
    for found in _COMMENT.finditer(text):
        line += text.count("\n", seen, found.start())
        quotes += text.count('"', max(seen, done), found.start())
        is_at_top = is_at_top and not text[max(seen, done) : found.start()].strip()
        seen = found.start()
        comment = Comment(line, found[0].strip())
        # Within quotes it is part of a cell.
        if quotes % 2 or _is_a_row(comment.text, plain_rows, is_at_top):
            continue
        refuse_partial_printout(comment.text, line)
        comments.append(comment)
        pieces.append(text[done:seen])
        done = found.end()
        if is_at_top and comment.text[0] == "#":
            above = comment
    text = "".join([*pieces, text[done:]])
    count = len(comments)
    if " # " in text or "\t# " in text or " // " in text:
        text, more = _AFTER_NUMBERS.subn(r"\1", text)
        count += more
    if count:
        fact = "1 comment" if count == 1 else f"{count:,} comments"
        yield Mention(fact, [fact])
    places = {f"row {comment.line}" for comment in comments}
    dropped = tuple(name for name in named(options, "drop") if name.lower() in places)
    yield from map(Obeyed, dropped)
    places -= {name.lower() for name in dropped}
    doubtful = [c for c in comments if _looks_like_values(c.text) and f"row {c.line}" in places]
    yield from for_each(doubtful, _about_values)
    return Uncommented(text, above, dropped)


def _about_values(comment: Comment) -> Doubt:
    """The note on a comment that may be a row."""
    finding = f"Line {comment.line} is a comment that looks like values"
    return Rule.NO_VALUES.note(finding, LEFT_OUT, name=f"row {comment.line}")


def _looks_like_values(comment: str) -> bool:
    """Does the comment end as a row of a table does?"""
    return comment[0] in "#%/" and _ENDS_LIKE_A_ROW.search(comment[-60:]) is not None


def _is_a_row(comment: str, plain_rows: list[str], is_at_top: bool) -> bool:
    """Is this a row whose name starts with a mark, as `#red,1,2` and `> 65,5,3` do?

    It is if it has a name and then values, and the other rows have as many cells, and names.
    """
    if comment[0] == "#" and _looks_like_values(comment) and comment[1] not in " \t#":
        return True
    between = next((sign for sign in _BETWEEN_CELLS if sign.search(comment)), None)
    if between is None:
        return False
    name, *values = (cell.strip(' "') for cell in between.split(comment))
    if not (name.strip("#%/ ") and all(map(is_number, values))):
        return False
    # At the top, a comment is a row only if no header follows it.
    for row in plain_rows[:1] if is_at_top else plain_rows:
        first, *rest = (cell.strip(' "') for cell in between.split(row.strip(" ")))
        is_alike = len(rest) == len(values) and not is_number(first)
        if is_alike and (not is_at_top or all(map(is_number, rest))):
            return True
    return not plain_rows and comment[0] == "#" and between.pattern != " "


def with_commented_header(grid: Grid, comment: Comment, options: ReadOptions) -> Step[Grid]:
    """numpy writes a header as a comment, and `#` may also head a column of row numbers."""
    first = grid.rows[0]
    is_headless = any(map(is_number, first)) and not is_text(first[1:])
    if '"' in comment.text or not is_headless or options.get("header") is False:
        return grid
    bare = _split(comment.text.lstrip("# "), grid.delimiter)
    marked = _split(comment.text, grid.delimiter)
    header = next((row for row in (bare, marked) if _could_head(row, grid)), None)
    if header is None:
        return grid
    down = grid.column(0)
    heads_first_column = is_index(down) or is_text(down) or comment.text[1:3] == "  "
    is_used = header is bare or heads_first_column or options.get("header")
    if options.get("header") is None:
        finding = f"The comment in line {comment.line} has a cell for each column"
        yield Rule.HEADER_OR_VALUES.note(finding, "was read as a header" if is_used else LEFT_OUT)
    return grid.under(header, comment.line) if is_used else grid


def _split(line: str, delimiter: str) -> Row:
    """The cells of one line."""
    rows, _ = split_text(line, delimiter, holds_values)
    return next(rows, [])


def _could_head(row: Row, grid: Grid) -> bool:
    """Has the row a word for each column?"""
    return len(row) == len(grid.column_numbers) and not any(map(is_number, row))
