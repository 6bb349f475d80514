"""Which column of a draft holds the names of its rows."""

from dataclasses import replace

from ordinal_mms.readers import contents, labels, lines
from ordinal_mms.readers.doubts import AS_VALUES, Rule
from ordinal_mms.readers.draft import Draft, capital
from ordinal_mms.readers.grid import Unreadable, as_name
from ordinal_mms.readers.odd_lines import LONG_COUNT
from ordinal_mms.readers.options import ReadOptions
from ordinal_mms.readers.remarks import Step
from ordinal_mms.spec.errors import InputError

# Clutter to the left of the names is a few columns wide, and a form has few questions in words.
_MOST_TEXT_COLUMNS = 50


def with_names(draft: Draft, options: ReadOptions) -> Step[Draft]:
    """Move the names out of the cells. A column that `drop` names is gone before the choice."""
    draft = yield from lines.as_named(draft, "column", options)
    if not (draft.rows and draft.columns):
        return draft
    if options.get("names") is False:
        return draft.settling(draft.columns, [0] if _may_number_the_rows(draft) else [])
    found = _column_of_words(draft)
    if options.get("names"):
        is_headed = found is not None and _heads_people(draft.columns.name(found))
        return _named_by(draft, found if found and is_headed else 0)
    if found is not None:
        return _named_by(draft, found)
    is_open = draft.columns.numbers[0] not in draft.columns.settled
    if draft.rows.names or len(draft.columns) == 1 or not is_open:
        return draft
    if _is_headed_as_names(draft):
        return _named_by(draft, 0)
    if not _may_number_the_rows(draft):
        return draft
    finding = f"{capital(draft.title(draft.columns, 0))} counts up"
    if _surely_numbers_the_rows(draft):
        yield Rule.NAMES_OR_VALUES.note(finding, "was read as the names of the rows")
        return _named_by(draft, 0)
    yield Rule.NAMES_OR_VALUES.note(finding, AS_VALUES)
    return draft.settling(draft.columns, [0])


def _named_by(draft: Draft, c: int) -> Draft:
    """The draft whose rows have their names from column c."""
    cells = draft.line(draft.columns, c)
    for r, cell in enumerate(cells):
        if isinstance(cell, Unreadable):
            raise InputError(f"{draft.place(r, c)}: {cell}.")
    if len(draft.columns) == 1:
        raise InputError(
            f"{draft.place(0, 0)}: {as_name(cells[0])[:60]!r} is not a number; if the cells were "
            "not told apart, give `delimiter`."
        )
    names = ["" if contents.is_blank(cell) else as_name(cell) for cell in cells]
    return replace(
        draft.without(draft.columns, [c]),
        rows=replace(draft.rows, names=names),
        corner=draft.columns.name(c),
        names_column=draft.columns.numbers[c],
    )


def _column_of_words(draft: Draft) -> int | None:
    """The column of words that is headed as names, or else the first one after any clutter."""
    columns = draft.columns
    tried = sorted({0, *draft.wordy(columns)[:_MOST_TEXT_COLUMNS]})
    texts = [c for c in tried if contents.is_text(draft.line(columns, c))]
    plain = [c for c in texts if not contents.are_stamps(draft.line(columns, c))]
    for heads in (_heads_people, _heads_goods):
        if headed := [c for c in plain if heads(columns.name(c))]:
            return headed[0]
    if plain and all(_is_clutter(draft, c) for c in range(plain[0])):
        return plain[0]
    return 0 if 0 in texts else None


def _is_headed_as_names(draft: Draft) -> bool:
    """Does the heading of a first column of numbers say that they are names?"""
    if not draft.columns.names:
        return False
    corner = draft.columns.name(0)
    if labels.says(labels.AGENT, corner) or labels.says(labels.PERSON, corner):
        return True
    if draft.origin != "file":
        return False
    cells = draft.line(draft.columns, 0)
    words = labels.words(corner)
    if not corner or labels.heads_names(corner):
        return True
    if words == ("unnamed",):
        return contents.rises(cells)
    if labels.means(labels.NUMBERING, words):
        return contents.is_index(cells) or (len(cells) > 1 and contents.counts_up(cells))
    return labels.says(labels.THING, corner) and len(cells) > 2 and contents.is_index(cells)


def _may_number_the_rows(draft: Draft) -> bool:
    """Does the first column count up? Two rows do so by chance too often to go by that alone."""
    cells = draft.line(draft.columns, 0)
    if draft.origin == "data" or len(cells) < 2:
        return False
    if len(cells) == 2:
        return cells == ["1.", "2."] or (draft.columns.name(0) == "i" and contents.is_index(cells))
    return contents.is_index(cells) or bool(draft.columns.names and contents.counts_up(cells))


def _surely_numbers_the_rows(draft: Draft) -> bool:
    """Is a first column that counts up too long to be chance, in a headed table or a list?"""
    is_list = len(draft.columns) == 2
    if draft.origin != "file" or not (draft.columns.names or is_list):
        return False
    # A heading above a list is a sign of its own, which makes up for one row.
    fewest = LONG_COUNT - 1 if is_list and draft.columns.names else LONG_COUNT
    # In a table that follows a pattern, such as i + j, the next column counts up too.
    is_alone = len(draft.columns) > 1 and not contents.counts_up(draft.line(draft.columns, 1))
    return len(draft.rows) >= fewest and is_alone


def _heads_people(heading: str) -> bool:
    """Is this the heading of people's names, and not of their identifiers?"""
    heads = any(labels.says(label, heading) for label in (labels.AGENT, labels.PERSON, labels.NAME))
    return heads and not labels.means(labels.IDENTIFIER, labels.words(heading))


def _heads_goods(heading: str) -> bool:
    """Is this the heading of the names of goods?"""
    return labels.says(labels.THING, heading) and heading.casefold() != "description"


def _is_clutter(draft: Draft, c: int) -> bool:
    """Is this a column that stands before the names: identifiers, stamps, or one the user named?"""
    heading = draft.columns.name(c)
    if labels.means(labels.IDENTIFIER | labels.NUMBERING, labels.words(heading)):
        return True
    if draft.columns.numbers[c] in draft.columns.settled:
        return True
    cells = draft.line(draft.columns, c)
    return contents.are_stamps(cells) or (not heading and contents.rises(cells))
