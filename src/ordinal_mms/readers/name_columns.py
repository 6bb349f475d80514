"""Which column of a draft holds the names of its rows."""

from ordinal_mms.readers import contents, labels
from ordinal_mms.readers.draft import Draft
from ordinal_mms.readers.grid import Unreadable, as_name
from ordinal_mms.readers.options import ReadOptions, Remarks
from ordinal_mms.readers.settling import obey_names
from ordinal_mms.spec.errors import InputError

# Clutter to the left of the names is a few columns wide, and a form has few questions in words.
_MOST_TEXT_COLUMNS = 50


def take_names(draft: Draft, options: ReadOptions, remarks: Remarks) -> None:
    """Move the names out of the cells. A column that --drop names is gone before the choice."""
    obey_names(draft, draft.columns, options, remarks)
    if options.get("names") is False or not (draft.rows and draft.columns):
        return
    found = _find(draft)
    if options.get("names") and (found is None or not _heads_people(draft.columns.name(found))):
        found = 0
    if found is None:
        return
    cells = draft.line(draft.columns, found)
    for r, cell in enumerate(cells):
        if isinstance(cell, Unreadable):
            raise InputError(f"{draft.place(r, found)}: {cell}.")
    if len(draft.columns) == 1:
        raise InputError(
            f"{draft.place(0, 0)}: {as_name(cells[0])[:60]!r} is not a number; if the cells were "
            "not told apart, give --delimiter."
        )
    draft.corner, draft.names_column = draft.columns.name(found), draft.columns.numbers[found]
    draft.rows.rename(["" if contents.is_blank(cell) else as_name(cell) for cell in cells])
    draft.remove(draft.columns, [found])


def _find(draft: Draft) -> int | None:
    columns, first = draft.columns, draft.line(draft.columns, 0)
    corner, later = columns.name(0), draft.wordy(columns)[:_MOST_TEXT_COLUMNS]
    texts = [c for c in sorted({0, *later}) if contents.is_text(draft.line(columns, c))]
    plain = [c for c in texts if not contents.are_stamps(draft.line(columns, c))]
    for heads in (_heads_people, _heads_goods):
        if headed := [c for c in plain if heads(columns.name(c))]:
            return headed[0]
    if plain and all(_is_clutter(draft, c) for c in range(plain[0])):
        return plain[0]
    if 0 in texts:
        return 0
    if not columns.names or draft.rows.names or len(columns) == 1:
        return None
    if draft.origin == "file" and (not corner or labels.heads_names(corner)):
        return 0
    own = labels.words(corner)
    numbering = labels.means(labels.NUMBERING, own) and contents.counts_up(first)
    numbering |= labels.says(labels.THING, corner) and len(first) > 2 and contents.is_index(first)
    is_saved_index = own == ("unnamed",) and contents.rises(first)
    people = labels.says(labels.AGENT, corner) or labels.says(labels.PERSON, corner)
    return 0 if people or (draft.origin == "file" and (numbering or is_saved_index)) else None


def _heads_people(heading: str) -> bool:
    heads = any(labels.says(label, heading) for label in (labels.AGENT, labels.PERSON, labels.NAME))
    return heads and not labels.means(labels.IDENTIFIER, labels.words(heading))


def _heads_goods(heading: str) -> bool:
    return labels.says(labels.THING, heading) and heading.casefold() != "description"


def _is_clutter(draft: Draft, c: int) -> bool:
    """Identifiers, row numbers or time stamps, which stand before the names."""
    cells, heading = draft.line(draft.columns, c), draft.columns.name(c)
    if labels.means(labels.IDENTIFIER | labels.NUMBERING, labels.words(heading)):
        return True
    return contents.are_stamps(cells) or (not heading and contents.rises(cells))
