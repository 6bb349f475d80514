"""A run or a proof, told in chapters that a person can follow by hand."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ordinal_mms.spec.types import Value
from ordinal_mms.view.blocks import Blank, Block, Fold, Heading, Sentence, Table
from ordinal_mms.view.text import muted
from ordinal_mms.view.words import counted

# A page folds a longer table away, and cuts one that would stall a browser.
_MOST_UNFOLDED_ROWS = 40
_MOST_ROWS_ON_A_PAGE = 2000

Row = tuple[str | Value, ...]


@dataclass(frozen=True)
class Chapter:
    """A title, sentences and a table. A cell is text, possibly a user's, or an exact number."""

    title: str
    notes: Sequence[str] = ()
    headings: Sequence[str] = ()
    rows: Sequence[Row] = ()

    def table(self, most_rows: int | None = None) -> Table:
        """Its table, in which the columns of numbers align right."""
        first = zip(self.headings, self.rows[0], strict=True)
        numeric = [heading for heading, cell in first if not isinstance(cell, str)]
        return Table.of_rows(self.headings, self.rows[:most_rows], numeric)


def told(chapters: Iterable[Chapter]) -> Iterator[Block]:
    """The chapters in full, for a terminal."""
    for chapter in chapters:
        yield Heading(chapter.title, level=3)
        yield from map(Sentence, chapter.notes)
        if chapter.rows:
            yield chapter.table()
        yield Blank()


def illustrated(chapters: Iterable[Chapter], pictures: Mapping[str, Block]) -> Iterator[Block]:
    """The chapters for a page. `pictures` has what stands above a chapter's table, by title."""
    for chapter in chapters:
        yield Heading(chapter.title, level=3)
        yield from map(Sentence, chapter.notes)
        if chapter.title in pictures:
            yield pictures[chapter.title]
        if chapter.rows:
            yield _table_on_a_page(chapter)


def _table_on_a_page(chapter: Chapter) -> Block:
    count = len(chapter.rows)
    if count <= _MOST_UNFOLDED_ROWS:
        return chapter.table()
    blocks: list[Block] = [chapter.table(_MOST_ROWS_ON_A_PAGE)]
    if count > _MOST_ROWS_ON_A_PAGE:
        first = counted(_MOST_ROWS_ON_A_PAGE, "row")
        blocks.append(Sentence(f"These are the first {first}; `explain()` has them all.", "muted"))
    return Fold(muted(f"Show {counted(count, 'row')}"), blocks)
