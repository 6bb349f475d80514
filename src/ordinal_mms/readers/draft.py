"""A table whose doubts are not settled yet. Files and Python objects both pass through one."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Any, Literal

from ordinal_mms.readers import labels
from ordinal_mms.readers.grid import Grid, letters, place_of
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted

# A file may hold anything. A frame has a header. Lists and dicts also fix the agents' side.
Origin = Literal["file", "frame", "data"]
Kind = Literal["row", "column"]
KINDS: tuple[Kind, Kind] = ("row", "column")

# A longer name is tiresome to type, so advice gives the line's place.
_LONGEST_HANDLE = 39


@dataclass(frozen=True)
class Side:
    """The rows, or the columns. Each of them is a line, and `numbers` are their places, from 1.

    `hidden` and `settled` hold such numbers. Nothing more is asked about a line that is settled.
    """

    kind: Kind
    numbers: Sequence[int]
    names: Sequence[str] | None = None
    hidden: Collection[int] = ()
    settled: frozenset[int] = frozenset()
    had_totals: bool = False

    @classmethod
    def of(cls, kind: Kind, count: int, names: Sequence[str] | None) -> "Side":
        """So many lines, numbered from 1."""
        return cls(kind, range(1, count + 1), names)

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def is_rows(self) -> bool:
        """Are these the rows?"""
        return self.kind == "row"

    def name(self, i: int) -> str:
        """The name of a line, which is empty if it has none."""
        return self.names[i] if self.names else ""

    def position(self, i: int) -> str:
        """The place of a line, such as `row 5` or `column B`."""
        number = self.numbers[i]
        return f"{self.kind} {number if self.is_rows else letters(number)}"

    def matching(self, name: str) -> list[int]:
        """The lines of that very name, or else of that name in any case, or else at that place."""
        names = self.names or []
        folded = name.casefold()
        found = [i for i, own in enumerate(names) if own == name]
        found = found or [i for i, own in enumerate(names) if own.casefold() == folded]
        if not found and folded.startswith(f"{self.kind} "):
            return [i for i in range(len(self)) if self.position(i).casefold() == folded]
        return found

    @cached_property
    def marked(self) -> dict[int, labels.Words]:
        """The words of each name that has a word of `labels`, by the index of its line."""
        return labels.marked(self.names) if self.names else {}


@dataclass(frozen=True)
class Records:
    """Where the cells of a long table's draft stand in its `grid`.

    `rows[i][g]` is the number of the row for agent i and good g, if there is one. `columns[g]` is
    the number of the column.
    """

    grid: Grid
    rows: list[list[int | None]]
    columns: list[int]


@dataclass(frozen=True)
class Draft:
    """Cells, with the places and the names of their rows and columns.

    `corner` heads the rows' names, which stood in column `names_column` of `grid`, if any.
    `layout` is the one that the user would give to read the input in this way. Unless
    `is_summable`, the values have so many denominators that no sign may add them up.
    `all_names` has the names as they were before any line was left out.
    """

    cells: list[list[Any]]
    rows: Side
    columns: Side
    origin: Origin
    grid: Grid | None = None
    records: Records | None = None
    corner: str = ""
    names_column: int = 0
    layout: str = "wide"
    is_summable: bool = True
    all_names: Sequence[Sequence[str]] = ()

    @property
    def source(self) -> Grid | None:
        """The grid that holds the cells as people wrote them. A Python object has none."""
        return self.records.grid if self.records else self.grid

    @property
    def is_bare(self) -> bool:
        """Is this a list of lists? That comes from a program, which adds nothing to the values."""
        return self.origin == "data" and not (self.rows.names or self.columns.names)

    def side(self, kind: Kind) -> Side:
        """The rows or the columns."""
        return self.rows if kind == "row" else self.columns

    def across(self, side: Side) -> Side:
        """The other side."""
        return self.columns if side.is_rows else self.rows

    def line(self, side: Side, i: int) -> list[Any]:
        """The cells of one row or column."""
        return self.cells[i] if side.is_rows else [row[i] for row in self.cells]

    def crossing(self, side: Side) -> Iterator[list[Any]]:
        """The lines of the other side, lazily, since the first of them mostly ends a test."""
        other = self.across(side)
        return (self.line(other, i) for i in range(len(other)))

    def wordy(self, side: Side) -> list[int]:
        """The lines that do not start with a number. Only these can be lines of text."""
        return self._wordy[side.kind]

    @cached_property
    def _wordy(self) -> dict[Kind, list[int]]:
        """The answers of `wordy`, which many signs ask for."""
        found = {}
        for side in (self.rows, self.columns):
            first = enumerate(next(self.crossing(side), []))
            found[side.kind] = [i for i, c in first if type(c) is not int and not is_number(c)]
        return found

    def with_side(self, side: Side) -> "Draft":
        """The draft with these rows or columns in place of its own."""
        return replace(self, rows=side) if side.is_rows else replace(self, columns=side)

    def settling(self, side: Side, lines: Collection[int]) -> "Draft":
        """The draft in which nothing more is asked about these lines."""
        if not lines:
            return self
        settled = side.settled.union(side.numbers[i] for i in lines)
        return self.with_side(replace(side, settled=settled))

    def without(self, side: Side, lines: Collection[int]) -> "Draft":
        """The draft that lacks these lines."""
        if not lines:
            return self
        stays = [True] * len(side)
        for i in lines:
            stays[i] = False
        names = side.names and list(compress(side.names, stays))
        rest = replace(side, numbers=list(compress(side.numbers, stays)), names=names)
        if side.is_rows:
            return replace(self, rows=rest, cells=list(compress(self.cells, stays)))
        return replace(self, columns=rest, cells=[list(compress(row, stays)) for row in self.cells])

    def only(self, side: Side, i: int) -> "Draft":
        """The draft of one line alone."""
        return self.without(side, [other for other in range(len(side)) if other != i])

    def handle(self, side: Side, i: int) -> str:
        """What to give `drop` or `keep` for this line alone: its name, or else its place."""
        name = side.name(i)
        is_plain = name.isprintable() and 0 < len(name) <= _LONGEST_HANDLE and name[0] != "-"
        is_own = is_plain and name == name.strip() and self._uses[name.casefold()] <= 1
        return name if is_own else side.position(i)

    @cached_property
    def _uses(self) -> Counter[str]:
        """How many lines of either side have each name, in any case."""
        lists = self.all_names or (self.rows.names or (), self.columns.names or ())
        return Counter(name.casefold() for names in lists for name in names)

    def title(self, side: Side, i: int) -> str:
        """A line as messages name it, such as `row 5 ('Average')`."""
        name = side.name(i)
        if not name:
            return side.position(i)
        if self.grid is None:
            return f"{side.kind if self.origin == 'frame' else 'entry'} {quoted(name)}"
        return f"{side.position(i)} ({quoted(name)})"

    def place(self, r: int, c: int) -> str:
        """A cell as messages name it."""
        row = self.rows.numbers[r]
        column = self.columns.numbers[c]
        if self.grid is not None:
            return place_of(row, column)
        record = self.records and self.records.rows[row - 1][column - 1]
        if self.records and record:
            return place_of(record, self.records.columns[column - 1])
        agent = self.rows.name(r) or f"a{row}"
        good = self.columns.name(c) or f"g{column}"
        return f"Agent {agent!r}, good {good!r}"


def capital(text: str) -> str:
    """The text as the start of a sentence."""
    return text[:1].upper() + text[1:]
