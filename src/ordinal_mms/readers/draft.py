"""A table whose doubts are not settled yet. Files and Python objects both pass through one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, Literal

from ordinal_mms.readers import labels
from ordinal_mms.readers.grid import Grid, letters
from ordinal_mms.readers.notation import is_number
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.errors import InputError

# A file may hold anything. A frame has a header. Lists and dicts also fix the agents' side.
Origin = Literal["file", "frame", "data"]


@dataclass
class Side:
    """The rows, or the columns. Each of them is a line, and `numbers` are their places, from 1.

    `hidden` and `settled` hold such numbers. No rule doubts a line that is settled.
    """

    kind: Literal["Row", "Column"]
    numbers: list[int]
    names: list[str] | None = None
    hidden: Collection[int] = ()
    settled: set[int] = field(default_factory=set)
    had_totals: bool = False
    _marked: dict[int, labels.Words] | None = None

    @classmethod
    def of(cls, kind: Literal["Row", "Column"], count: int, names: Sequence[str] | None) -> "Side":
        return cls(kind, list(range(1, count + 1)), None if names is None else list(names))

    def __len__(self) -> int:
        return len(self.numbers)

    def name(self, i: int) -> str:
        return self.names[i] if self.names else ""

    def position(self, i: int) -> str:
        number = self.numbers[i]
        return f"{self.kind} {number if self.kind == 'Row' else letters(number)}"

    def handle(self, i: int) -> str:
        """What to give --drop or --keep for this line alone."""
        name = self.name(i)
        plain = name.isprintable() and 0 < len(name) < 40 and name[0] != "-"
        if plain and self.names and self.names.count(name) == 1:
            return name
        return self.position(i).replace(self.kind, self.kind.lower())

    def marked(self) -> dict[int, labels.Words]:
        if self._marked is None:
            self._marked = labels.marked(self.names) if self.names else {}
        return self._marked

    def rename(self, names: list[str] | None) -> None:
        self.names, self._marked = names, None


@dataclass
class Draft:
    """`corner` heads the rows' names, which stood in column `names_column` of `grid`, if any."""

    cells: list[list[Any]]
    rows: Side
    columns: Side
    origin: Origin
    grid: Grid | None = None
    corner: str = ""
    names_column: int = 0
    _wordy: dict[str, list[int]] = field(default_factory=dict)

    def line(self, side: Side, i: int) -> list[Any]:
        return self.cells[i] if side is self.rows else [row[i] for row in self.cells]

    def across(self, side: Side) -> Side:
        return self.columns if side is self.rows else self.rows

    def wordy(self, side: Side) -> list[int]:
        """The lines that do not start with a number. Only these can be lines of text."""
        if side.kind not in self._wordy:
            first = self.line(self.across(side), 0) if self.rows and self.columns else []
            found = [i for i, c in enumerate(first) if type(c) is not int and not is_number(c)]
            self._wordy[side.kind] = found
        return self._wordy[side.kind]

    def remove(self, side: Side, lines: Collection[int]) -> None:
        if not lines:
            return
        stays = [True] * len(side)
        for i in lines:
            stays[i] = False
        side.numbers = list(compress(side.numbers, stays))
        side.rename(side.names and list(compress(side.names, stays)))
        if side is self.rows:
            self.cells = list(compress(self.cells, stays))
        else:
            self.cells = [list(compress(row, stays)) for row in self.cells]
        self._wordy.clear()

    def title(self, side: Side, i: int) -> str:
        """A line as messages name it, such as `Row 5 ('Average')`."""
        name = side.name(i)
        if self.grid is None and name:
            return f"{side.kind if self.origin == 'frame' else 'Entry'} {quoted(name)}"
        return side.position(i) + (f" ({quoted(name)})" if name else "")

    def place(self, r: int, c: int) -> str:
        if self.grid is not None:
            return f"Row {self.rows.numbers[r]}, column {letters(self.columns.numbers[c])}"
        agent = self.rows.name(r) or f"a{self.rows.numbers[r]}"
        return f"Agent {agent!r}, good {self.columns.name(c) or f'g{self.columns.numbers[c]}'!r}"

    def gap(self, r: int, c: int, cause: str) -> InputError:
        if self.grid is None:
            return InputError(f"{self.place(r, c)}: {cause}.")
        return self.grid.gap(self.rows.numbers[r], self.columns.numbers[c], cause)
