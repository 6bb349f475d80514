"""Split text into cells, at commas, semicolons, tabs, bars or aligned spaces."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence

from ordinal_mms.readers import limits
from ordinal_mms.readers.grid import Row
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.quoting import refuse_broken_quotes
from ordinal_mms.spec.errors import InputError

SPACES = " "
_GAPS = "  "
# A name or a number may hold a comma or a space, but hardly any of these.
_UNMISTAKABLE = ("\t", ";", "|")
_NAMED = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": SPACES}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_PLAIN_INTEGERS = re.compile(r"(?>(?:0|[1-9][0-9]{0,17}),)++")
_COLUMN = re.compile(r"(?>(?:0|[1-9][0-9]{0,17})?\n){1,3000000}+(?:[1-9][0-9]{0,17})?")
_INVISIBLE = " \u200b\u200e\u200f\u2060\ufeff"


def split_text(
    text: str, delimiter: str | None, is_data: Callable[[Row], bool]
) -> tuple[Iterator[Row], str]:
    """The rows, and the delimiter: the one given or declared, or else the one that yields data."""
    if declared := _DECLARED.match(text):
        # Excel hides this line, so it has no row number.
        text = text[declared.end() :]
        delimiter = delimiter or declared[1]
    delimiter = _detect(text, is_data) if delimiter is None else _NAMED.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError("`delimiter` must be one character, or tab, comma, semicolon or space.")
    refuse_broken_quotes(text, delimiter)
    if delimiter == SPACES and _COLUMN.fullmatch(text):
        return ([int(line)] if line else [] for line in text.split("\n")), SPACES
    if delimiter == SPACES and _is_aligned(text) and not _has_headings_flush_right(text):
        return _rows(text, _GAPS), SPACES
    return _rows(text, delimiter), delimiter


def _detect(text: str, is_data: Callable[[Row], bool]) -> str:
    """The delimiter under which most of the first rows are data."""
    start = _start(text)
    samples = {d: _sample(start, d) if d in start else [] for d in (*_UNMISTAKABLE, ",")}
    samples[SPACES] = _sample(start, SPACES) if " " in start or "\t" in start else []
    data = {d: [row for row in rows if is_data(row)] for d, rows in samples.items()}
    for d in (*_UNMISTAKABLE, ","):
        # Columns of text may stand among the values. Spaces between words would seem to do so too.
        mixed = [row for row in samples[d] if any(map(is_number, row[1:]))]
        above = samples[d][: samples[d].index(mixed[0])] if mixed else []
        headed = bool(above) and len(above[-1]) >= max(len(mixed[0]) - 1, 3)
        wins_ties = d != ","
        rivals = len(data[SPACES])
        if headed or len(mixed) > rivals or (wins_ties and len(mixed) == rivals):
            data[d] = mixed
    most = max(map(len, data.values()))
    for delimiter in _UNMISTAKABLE:
        if data[delimiter] and 2 * len(data[delimiter]) >= most:
            return delimiter
    if not most:
        best = max((*_UNMISTAKABLE, ","), key=text[:100_000].count)
        return best if best in text[:100_000] else SPACES
    return max((",", SPACES), key=lambda delimiter: sum(len(r) - 1 for r in data[delimiter]))


def _start(text: str) -> str:
    """The start of the first rows that hold anything."""
    lines = (line[0] for line in re.finditer(r"^[ ,;\t]*+[^\n]+", text[: 2**24], re.MULTILINE))
    return "\n".join(line[:1000] for line, _ in zip(lines, range(40), strict=False))


def _sample(start: str, delimiter: str) -> list[Row]:
    """The filled cells at the start of each row, as far as this delimiter can split them."""
    rows = []
    try:
        for row in _rows(start, delimiter):
            rows.append([cell for cell in row[:20] if cell != ""])
    except InputError:
        pass
    return [row for row in rows if row]


def _is_aligned(text: str) -> bool:
    """Are columns at least two spaces apart, so that single spaces belong to names?"""
    rows = [row for row in _sample(_start(text), _GAPS) if len(row) > 1]
    words = [[str(cell).split() for cell in row] for row in rows]
    if not rows or any(len(w) > 1 and all(map(is_number, w)) for row in words for w in row):
        return False
    # "Agent 1" and "Agent 2" are names, but "Ann 100" and "Ben 200" are a name and a value.
    cells = [row[0] for row in words] + [cell for row in words[1:] for cell in row[1:2]]
    ending = [w for w in cells if len(w) > 1 and is_number(w[-1])]
    if any(len(w) > 2 and is_number(w[-2]) for w in ending):
        return False
    stems = {w[0] for w in ending}
    return len(stems) <= 1 and len({len(row) for row in rows[1:]}) <= 1


def _has_headings_flush_right(text: str) -> bool:
    """R parts its columns by one space, and ends each heading just above the end of its numbers."""
    lines = [line for line in _start(text).split("\n") if line.strip()][:2]
    if len(lines) < 2:
        return False
    headings, cells = ({word.end(): word[0] for word in re.finditer(r"\S+", s)} for s in lines)
    values = {end for end, word in list(cells.items())[1:] if is_number(word)}
    are_words = not any(map(is_number, headings.values()))
    return are_words and len(values) > 1 and values <= headings.keys() <= cells.keys()


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """The trimmed cells of each line."""
    lines = _lines(text, delimiter)
    reader: Iterator[list[str]]
    if delimiter == _GAPS:
        reader = ([cell.strip('"') for cell in re.split(r"\s{2,}", s.strip())] for s in lines)
    elif delimiter == SPACES:
        trimmed = (line.replace("\t", " ").strip() for line in lines)
        reader = map(_join_name, csv.reader(trimmed, delimiter=" ", skipinitialspace=True))
    else:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for cells in reader:
            number += 1
            yield _tidy(cells)
    except csv.Error:
        raise InputError(
            f"Row {number + 1}: a cell is longer than {csv.field_size_limit():,} characters; "
            "check its quotes, and `delimiter`."
        ) from None


def _lines(text: str, delimiter: str) -> Iterator[str]:
    """The lines, one at a time. One with too many cells is refused before it is split."""
    for match in re.finditer(r"[^\n]*\n|[^\n]+", text):
        line = match[0]
        if len(line) > limits.MOST_GOODS and delimiter.strip(" "):
            limits.refuse_above(line.count(delimiter), 2 * limits.MOST_GOODS, "columns")
        yield line


def _join_name(words: list[str]) -> list[str]:
    """In `Ann Lee 3 5`, the words before the numbers are one name."""
    if len(words) < 4:
        return words
    start = next((i for i, word in enumerate(words) if is_number(word)), 0)
    if start > 1 and all(map(is_number, words[start:])) and len(words) - start > 1:
        return [" ".join(words[:start]), *words[start:]]
    return words


def _tidy(cells: Sequence[str]) -> Row:
    """Trim each cell. Plain integers become ints here, since large tables hold little else."""
    if len(cells) == 1:
        return [_trim(cells[0])]
    joined = ",".join(cells[1:]) + ","
    if joined.count(",") == len(cells) - 1 and _PLAIN_INTEGERS.fullmatch(joined):
        return [_trim(cells[0]), *map(int, cells[1:])]
    return [cell.strip().strip(_INVISIBLE) for cell in cells]


def _trim(cell: str) -> str:
    """The cell without the spaces and invisible characters around it."""
    return cell.strip().strip(_INVISIBLE)
