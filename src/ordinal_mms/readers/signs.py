"""The signs, in a line's name and its cells as written, that it is neither an agent nor a good.

Each takes a draft and one of its sides, and gives the indexes of the lines that show the sign.
A word alone drops nothing: the signs that drop a line all look at its cells.
"""

import re
from collections.abc import Callable, Iterable, Iterator

from ordinal_mms.readers import contents, labels
from ordinal_mms.readers.draft import Draft, Side

Finder = Callable[[Draft, Side], Iterable[int]]

_LABELS = labels.IDENTIFIER | labels.NUMBERING
# A name that begins or ends with one of these words is worth a note. `#2 pencil` is not.
_TELLING = (
    labels.TOTAL | labels.STATISTIC | labels.FAIR_SHARE | labels.APPRAISAL | labels.COPIES | _LABELS
) - {"#"}
_COMMENTED_OUT = re.compile(r"(?:#|//|%)(?!\d).")
# A row with no values and a longer name than this holds a sentence.
_MOST_WORDS_IN_A_NAME = 4
# Codes that several people share, such as postcodes, have at least so many characters.
_SHORTEST_CODE = 4
# Smaller numbers in no order look as much like values as like identifiers.
_LEAST_CODE = 100


def called(marks: frozenset[str]) -> Finder:
    """The sign that a line's name is nothing but one of these words."""
    return lambda _, side: (i for i, own in side.marked.items() if labels.means(marks, own))


def hidden(_: Draft, side: Side) -> list[int]:
    """Lines that a workbook hides."""
    return [i for i, n in enumerate(side.numbers) if n in side.hidden] if side.hidden else []


def identifiers(draft: Draft, side: Side) -> Iterator[int]:
    """Identifiers or row numbers: they are headed so, look so, and stand at an edge."""
    for i in _at_an_edge(draft, side, called(_LABELS)(draft, side)):
        cells = [cell for cell in draft.line(side, i) if not contents.is_blank(cell)]
        # One number looks like anything, so it must stand where a record's own number does.
        if len(cells) == 1 and (side.is_rows or i == len(side) - 1):
            continue
        if labels.means(labels.IDENTIFIER, side.marked[i]):
            fits = _are_codes(cells)
        else:
            fits = contents.is_index(cells) or (len(cells) > 1 and contents.counts_up(cells))
        if fits:
            yield i
    # R and pandas save the row numbers with no heading, to the left of the names.
    is_unheaded = not side.is_rows and not side.name(0) and side.numbers[0] < draft.names_column
    if is_unheaded and contents.rises(draft.line(side, 0)):
        yield 0


def _are_codes(cells: list[object]) -> bool:
    """Do these look like identifiers, and not like values? They rise, or are words, or are long."""
    if contents.rises(cells) or contents.is_text(cells) or _are_long_and_even(cells):
        return True
    numbers = set(map(contents.whole, cells))
    return len(numbers) == len(cells) and all(n and n >= _LEAST_CODE for n in numbers)


def _are_long_and_even(cells: list[object]) -> bool:
    """Are the cells all of one length, as postcodes and matriculation numbers are?"""
    lengths = {len(str(cell)) for cell in cells}
    return len(lengths) == 1 and min(lengths) >= _SHORTEST_CODE


def _at_an_edge(draft: Draft, side: Side, lines: Iterable[int]) -> list[int]:
    """Those of the lines that have no plain agent or good before them, or none after them."""
    lines = list(lines)
    if not lines:
        return []
    clutter = {*side.marked, *draft.wordy(side)}
    plain = [
        i
        for i, number in enumerate(side.numbers)
        if i not in clutter and number not in side.settled and side.name(i)
    ]
    names_at = 0 if side.is_rows else draft.names_column
    inner = range(plain[0], plain[-1]) if plain else ()
    return [i for i in lines if i not in inner or side.numbers[i] < names_at]


def possible_identifiers(draft: Draft, side: Side) -> Iterator[int]:
    """Other lines that are headed as identifiers, and whose cells do not rule that out."""
    for i in called(_LABELS)(draft, side) if len(draft.across(side)) > 1 else ():
        cells = [cell for cell in draft.line(side, i) if not contents.is_blank(cell)]
        if labels.means(labels.IDENTIFIER, side.marked[i]):
            fits = _are_codes(cells) or len(set(map(str, cells))) == len(cells)
        else:
            # Two numbers rise by chance.
            fits = _are_codes(cells) and (len(cells) > 2 or _are_long_and_even(cells))
        if fits:
            yield i


def _without_values(draft: Draft, side: Side) -> Iterator[tuple[int, list[object]]]:
    """The lines that hold no number, each with its cells."""
    for i in draft.wordy(side):
        cells = draft.line(side, i)
        if contents.has_no_value(cells):
            yield i, cells


def stamps(draft: Draft, side: Side) -> Iterator[int]:
    """Dates, times or addresses."""
    return (i for i, cells in _without_values(draft, side) if contents.are_stamps(cells))


def remarks(draft: Draft, side: Side) -> Iterator[int]:
    """Text that is headed as remarks or not headed at all, or a sentence alone in its row."""
    for i in draft.wordy(side):
        cells = draft.line(side, i)
        name = side.name(i)
        words = labels.words(name)
        is_empty = all(map(contents.is_blank, cells))
        if labels.mentions(labels.COMMENT, words) or name.startswith(("#", "*", "//")):
            fits = is_empty or contents.is_text(cells)
        elif side.is_rows:
            fits = is_empty and (len(words) > _MOST_WORDS_IN_A_NAME or labels.heads_names(name))
        else:
            is_unheaded = side.names is not None and not name
            fits = is_unheaded and (is_empty or contents.is_text(cells))
            fits = fits and contents.has_no_value(cells)
        if fits:
            yield i


def one_unit(draft: Draft, side: Side) -> Iterator[int]:
    """The unit of all values. Units that differ are not passed over, as they would not add up."""
    is_headed_file = bool(side.is_rows and draft.grid and side.names and draft.columns.names)
    for i, cells in _without_values(draft, side):
        is_under_header = is_headed_file and i == 0 and not side.name(i)
        is_named = labels.means(labels.UNIT, labels.words(side.name(i)))
        units = {str(cell) for cell in cells if not contents.is_blank(cell)}
        if (is_named or is_under_header) and len(units) <= 1:
            yield i


def text(draft: Draft, side: Side) -> Iterator[int]:
    """Any other line of words."""
    return (i for i, cells in _without_values(draft, side) if contents.is_text(cells))


def doubtful_name(draft: Draft, side: Side) -> Iterator[int]:
    """A name that is more often clutter than an agent or a good, such as `Age` or `# Wes`."""
    for i, own in side.marked.items():
        if labels.means(labels.DOUBTFUL, own) or labels.mentions(_TELLING, own):
            yield i
    # If most names end so, as in `Ann's bid` and `Ben's bid`, that tells none of them apart.
    amounts = [i for i, own in side.marked.items() if own[-1] in labels.AMOUNT]
    if 2 * len(amounts) <= len(side):
        yield from amounts
    if side.is_rows and draft.grid:
        yield from (i for i, name in enumerate(side.names or ()) if _COMMENTED_OUT.match(name))


def codes(draft: Draft, side: Side) -> Iterator[int]:
    """A first column that stands where names do, is headed as they are, or has leading zeros."""
    if side.is_rows or draft.origin == "data":
        return
    heading = side.name(0)
    heads_names = labels.says(labels.THING, heading) or labels.says(labels.PERSON, heading)
    is_before_names = not draft.rows.names or side.numbers[0] < draft.names_column
    is_beside_names = side.numbers[0] + 1 == draft.names_column
    texts = [cell for cell in draft.line(side, 0) if isinstance(cell, str) and cell.isdecimal()]
    is_padded = draft.origin == "file" and any(len(cell) > 1 and cell[0] == "0" for cell in texts)
    if (heads_names and is_before_names) or is_beside_names or is_padded:
        yield 0
