"""Print the telling of a run."""

from collections.abc import Sequence

from ordinal_mms.output.telling import Chapter, tell
from ordinal_mms.output.terminal import say, show_table
from ordinal_mms.reference.trace import Event
from ordinal_mms.spec.instance import Instance


def show_explanation(events: Sequence[Event], instance: Instance) -> None:
    show_chapters(tell(events, instance), instance)


def show_chapters(chapters: Sequence[Chapter], instance: Instance) -> None:
    text = instance.notation.text
    for chapter in chapters:
        say(chapter.title, "bold")
        for note in chapter.notes:
            say(note)
        if chapter.rows:
            rows = ([x if isinstance(x, str) else text(x) for x in row] for row in chapter.rows)
            show_table(chapter.headings, rows, chapter.numeric)
        say()
