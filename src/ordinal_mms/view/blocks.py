"""A view, and the blocks that follow each other down it.

A `look` names classes of `output/page.css`, such as "card" or "muted", and only a page heeds it.
An `anchor` is a name by which a `Link` can lead to the block.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from ordinal_mms.spec.instance import Instance, Notation
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.view.charts import Bars, Meters
from ordinal_mms.view.text import Text

Block: TypeAlias = """(
    Heading | Sentence | Blank | VerdictLine | Table | Preformatted | Fields | Bullets
    | Bars | Meters | Figure | Panel | Fold | Filter
)"""


class Detail(Enum):
    """How much a view tells."""

    # What a command prints, and `str(result)`.
    BRIEF = auto()
    # That, and the run or the proof behind it.
    EXPLAINED = auto()
    # Everything, with charts, for a page.
    ILLUSTRATED = auto()


@dataclass(frozen=True)
class Heading:
    """The title of what follows. `level` is 2 for a section and 3 for a part of one."""

    text: Text
    level: int = 2
    anchor: str = ""
    is_alarming: bool = False


@dataclass(frozen=True)
class Sentence:
    """A line in a terminal, and a paragraph on a page."""

    text: Text
    look: str = ""


@dataclass(frozen=True)
class Blank:
    """An empty line in a terminal. A page spaces its blocks by itself."""


@dataclass(frozen=True)
class VerdictLine:
    """The place of the view's verdict and scope in a terminal. A page has them at its top."""


@dataclass(frozen=True)
class Column:
    """One column of a table, with a cell for each row.

    A terminal and a page show the columns that have a `heading`. A notebook and `result.table()`
    show those that have a `key`, under that key.
    """

    heading: str | None
    cells: Sequence[Text]
    numeric: bool = False
    key: str | None = None


@dataclass(frozen=True)
class Table:
    """Columns of one length. A narrow screen unrolls the rows, unless the table is `compact`."""

    columns: Sequence[Column]
    compact: bool = False

    @classmethod
    def of_rows(
        cls, headings: Sequence[str], rows: Sequence[Sequence[Text]], numeric: Sequence[str] = ()
    ) -> "Table":
        """A table from its rows. `numeric` has the headings of the columns that align right."""
        return cls(
            [
                Column(heading, [row[j] for row in rows], heading in numeric)
                for j, heading in enumerate(headings)
            ]
        )

    @property
    def headed(self) -> list[Column]:
        """The columns that a terminal and a page show."""
        return [column for column in self.columns if column.heading is not None]


@dataclass(frozen=True)
class Preformatted:
    """Lines that are shown just as they are, such as a program's output or a formula."""

    lines: Sequence[str]
    is_formula: bool = False


@dataclass(frozen=True)
class Field:
    """A label, and the blocks that stand beside it. A field with no block is left out."""

    label: str
    blocks: Sequence[Block]


def labelled(label: str, *texts: Text) -> Field:
    """A field with a sentence for each text that is not empty."""
    return Field(label, [Sentence(text) for text in texts if text != ""])


@dataclass(frozen=True)
class Fields:
    """Labelled facts, one under another. A terminal breaks long lines only if they are `prose`."""

    fields: Sequence[Field]
    prose: bool = False


@dataclass(frozen=True)
class Bullets:
    """A list with a bullet for each block."""

    blocks: Sequence[Block]
    look: str = ""


@dataclass(frozen=True)
class Figure:
    """Blocks under a caption. Only a page shows it."""

    caption: Text
    blocks: Sequence[Block]
    look: str = "card"


@dataclass(frozen=True)
class Panel:
    """Blocks that belong together."""

    blocks: Sequence[Block]
    look: str = ""
    anchor: str = ""


@dataclass(frozen=True)
class Fold:
    """Blocks that a page hides behind a summary. A `Filter` picks folds by their `status`."""

    summary: Text
    blocks: Sequence[Block]
    is_open: bool = False
    look: str = ""
    anchor: str = ""
    status: str = ""


@dataclass(frozen=True)
class Filter:
    """Buttons on a page that each show only the folds of one status. `counts` is by status."""

    counts: Mapping[str, int]


@dataclass(frozen=True)
class View:
    """All that one result shows.

    `table` is the one table that stands for the result in a notebook. `command`, `title` and
    `subtitle` head a page. With an `instance`, values are written as its input wrote them, and a
    terminal or a page tells its size and how it was read.
    """

    command: str
    verdict: Verdict
    scope: str
    blocks: Sequence[Block]
    table: Table = Table(())
    title: str = ""
    subtitle: Text = ""
    instance: Instance | None = None

    @property
    def notation(self) -> Notation:
        return self.instance.notation if self.instance else Notation()
