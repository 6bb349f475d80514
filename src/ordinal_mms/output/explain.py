"""Print the telling of a run."""

from collections.abc import Sequence

from ordinal_mms.output.telling import Chapter, tell
from ordinal_mms.output.terminal import say, show_table
from ordinal_mms.reference.trace import Event
from ordinal_mms.spec.instance import Instance


def show_explanation(events: Sequence[Event], instance: Instance) -> None:
    show_chapters(tell(events, instance))


def show_chapters(chapters: Sequence[Chapter]) -> None:
    for chapter in chapters:
        say(chapter.title, "bold")
        for note in chapter.notes:
            say(note)
        if chapter.rows:
            show_table(chapter.headings, chapter.rows, chapter.numeric)
        say()
