"""How a table was read, as a section of a page."""

from collections.abc import Sequence

from ordinal_mms.spec.instance import Reading
from ordinal_mms.view.blocks import Block, Fields, Heading, View, labelled
from ordinal_mms.view.copies import copies_in, gathered
from ordinal_mms.view.text import Text, verbatim

# A list of more names than this is no longer read, so the rest are counted.
_MOST_NAMES = 30


def with_reading(view: View) -> list[Block]:
    """The blocks of a view and the section on its reading, which comes first if it has a guess."""
    if view.instance is None:
        return list(view.blocks)
    reading = Reading.of(view.instance)
    fields = [
        labelled("Guesses", *reading.notes),
        labelled("Agents", _listed(reading.agents)),
        labelled("Goods", _listed(list(gathered(reading.goods, copies_in(view.instance))))),
        labelled("Left out", _listed(reading.left_out)),
    ]
    section: list[Block] = [Heading("How the table was read"), Fields(fields, prose=True)]
    return [*section, *view.blocks] if reading.notes else [*view.blocks, *section]


def _listed(names: Sequence[str]) -> Text:
    """The first names, and how many more there are."""
    if not names:
        return ""
    more = f" and {len(names) - _MOST_NAMES:,} more" if len(names) > _MOST_NAMES else ""
    return verbatim(", ".join(names[:_MOST_NAMES]) + more)
