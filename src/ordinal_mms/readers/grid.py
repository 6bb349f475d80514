"""A table's cells, each of which remembers its row and column as a spreadsheet shows them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from ordinal_mms.readers import limits
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.settings import setting

Row = list[object]


class Unreadable(str):
    """A workbook's cell that has no value to give. The text says why, and what to do."""


@dataclass(frozen=True)
class Grid:
    """The rows of a file that hold anything, padded to one width with "", the empty cell.

    `lengths` are the rows' lengths in the file, before the padding. `delimiter` parted the cells,
    if the file is text. What is hidden is given by its number.
    """

    rows: list[Row]
    row_numbers: list[int]
    column_numbers: list[int]
    lengths: list[int]
    delimiter: str = ""
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()

    @classmethod
    def of(cls, rows: Iterable[Row], delimiter: str = "") -> "Grid":
        """The grid of rows that are numbered from 1."""
        return cls.of_numbered(enumerate(rows, 1), delimiter)

    @classmethod
    def of_numbered(cls, rows: Iterable[tuple[int, Row]], delimiter: str) -> "Grid":
        """The grid of rows that come with their numbers."""
        kept = []
        numbers = []
        lengths = []
        width = 0
        for number, row in rows:
            cells = trimmed(row)
            if not cells:
                continue
            kept.append(cells)
            numbers.append(number)
            lengths.append(len(row))
            width = max(width, len(cells))
            limits.refuse_above(len(kept) * width, limits.MOST_CELLS, "cells")
        if not kept:
            raise InputError("The file is empty, or holds only comments; save the table again.")
        padded = [row if len(row) == width else row + [""] * (width - len(row)) for row in kept]
        return cls(padded, numbers, list(range(1, width + 1)), lengths, delimiter)

    def column(self, c: int, start: int = 0) -> Row:
        """The cells of a column, from the row at index `start` down."""
        return [row[c] for row in self.rows[start:]]

    def place(self, r: int, c: int) -> str:
        """A cell as messages name it."""
        return place_of(self.row_numbers[r], self.column_numbers[c])

    def refuse_short_row(self, row: int, column: int) -> None:
        """Refuse the row of this number if the file ends it before the column, unlike another."""
        length = self.lengths[self.row_numbers.index(row)]
        longer = next((r for r, size in enumerate(self.lengths) if size >= column), None)
        if length < column and longer is not None:
            raise InputError(
                f"Row {row} has {length} cells but row {self.row_numbers[longer]} has "
                f"{self.lengths[longer]}, so a cell is missing or extra; mend the row, or leave it "
                f"out with {setting('drop', f'row {row}')}."
            )

    def with_rows(self, used: Sequence[int]) -> "Grid":
        """The grid of just the rows at these indexes."""
        return replace(
            self,
            rows=[self.rows[r] for r in used],
            row_numbers=[self.row_numbers[r] for r in used],
            lengths=[self.lengths[r] for r in used],
        )

    def from_row(self, start: int) -> "Grid":
        """The grid without the rows above this index."""
        return self.with_rows(range(start, len(self.rows))) if start else self

    def under(self, header: Row, number: int) -> "Grid":
        """The grid with one more row on top, which has that number."""
        return replace(
            self,
            rows=[header, *self.rows],
            row_numbers=[number, *self.row_numbers],
            lengths=[self.column_numbers[-1], *self.lengths],
        )

    def with_columns(self, used: Sequence[int]) -> "Grid":
        """The grid of just the columns at these indexes."""
        if len(used) == len(self.column_numbers):
            return self
        rows = [[row[c] for c in used] for row in self.rows]
        return replace(self, rows=rows, column_numbers=[self.column_numbers[c] for c in used])

    def without_empty_columns(self) -> "Grid":
        """The grid of the columns that hold anything."""
        tops = enumerate(self.rows[0])
        used = [c for c, top in tops if top != "" or any(row[c] != "" for row in self.rows)]
        return self.with_columns(used)


def trimmed(row: Row) -> Row:
    """The row without the empty cells at its end."""
    end = len(row)
    while end and row[end - 1] == "":
        end -= 1
    return row if end == len(row) else row[:end]


def place_of(row: int, column: int) -> str:
    """The place of a cell, from the numbers of its row and column.

    >>> place_of(3, 28)
    'Row 3, column AB'
    """
    return f"Row {row}, column {letters(column)}"


def letters(column: int) -> str:
    """A column's name in a spreadsheet: column 28 is AB."""
    name = ""
    while column:
        column, last = divmod(column - 1, 26)
        name = chr(ord("A") + last) + name
    return name


def column_number(name: str) -> int:
    """The number of the column that a spreadsheet names by these letters."""
    number = 0
    for letter in name.upper()[:8]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def filled(row: Sequence[object]) -> int:
    """How many cells of the row hold anything."""
    return len(row) - row.count("")


def as_name(cell: object) -> str:
    """A cell as text. A spreadsheet hands over the name 7 as 7.0."""
    if type(cell) is str:
        return cell
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
