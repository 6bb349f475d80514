"""A table's cells, each of which remembers its row and column as a spreadsheet shows them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from ordinal_mms.readers import limits
from ordinal_mms.spec.errors import InputError


class Unreadable(str):
    """A workbook's cell that has no value to give. The text says why, and what to do."""


@dataclass
class Grid:
    """An empty cell is "". `lengths` are the rows' lengths in the file, before any padding.

    `delimiter` parted the cells, if the file is text. What is hidden is given by its number.
    """

    rows: list[list[object]]
    row_numbers: list[int]
    column_numbers: list[int]
    lengths: list[int]
    delimiter: str = ""
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()

    @classmethod
    def of(cls, rows: Iterable[list[object]], delimiter: str = "") -> "Grid":
        return cls.of_numbered(enumerate(rows, 1), delimiter)

    @classmethod
    def of_numbered(cls, rows: Iterable[tuple[int, list[object]]], delimiter: str) -> "Grid":
        """Drop the empty rows, and pad the others to one width."""
        kept, numbers, lengths, width = [], [], [], 0
        for number, row in rows:
            if row and (row[-1] != "" or row.count("") < len(row)):
                lengths.append(len(row))
                while row[-1] == "":
                    row.pop()
                kept.append(row)
                numbers.append(number)
                if len(row) > width:
                    width = len(row)
                if len(kept) * width > limits.MOST_CELLS:
                    raise limits.past(limits.MOST_CELLS, "cells")
        if not kept:
            raise InputError("The file is empty, or holds only comments; save the table again.")
        for row in kept:
            if len(row) < width:
                row += [""] * (width - len(row))
        return cls(kept, numbers, list(range(1, width + 1)), lengths, delimiter)

    def place(self, r: int, c: int) -> str:
        return f"Row {self.row_numbers[r]}, column {letters(self.column_numbers[c])}"

    def gap(self, row: int, column: int, cause: str) -> InputError:
        """The error for an empty cell, or for a ragged row if the file has no such cell at all."""
        length = self.lengths[self.row_numbers.index(row)]
        longer = next((r for r, size in enumerate(self.lengths) if size >= column), None)
        if length >= column or longer is None:
            return InputError(f"Row {row}, column {letters(column)}: {cause}.")
        return InputError(
            f"Row {row} has {length} cells but row {self.row_numbers[longer]} has "
            f"{self.lengths[longer]}, so a cell is missing or extra; mend the row, or leave it "
            f"out with --drop 'row {row}'."
        )

    def drop_rows(self, start: int, stop: int) -> None:
        del self.rows[start:stop], self.row_numbers[start:stop], self.lengths[start:stop]

    def keep_columns(self, used: Sequence[int]) -> None:
        if len(used) < len(self.column_numbers):
            self.rows = [[row[c] for c in used] for row in self.rows]
            self.column_numbers = [self.column_numbers[c] for c in used]

    def drop_empty_columns(self) -> None:
        self.keep_columns(
            [
                c
                for c, top in enumerate(self.rows[0])
                if top != "" or any(row[c] != "" for row in self.rows)
            ]
        )


def letters(column: int) -> str:
    """Column 28 is AB."""
    name = ""
    while column:
        column, last = divmod(column - 1, 26)
        name = chr(ord("A") + last) + name
    return name


def column_number(name: str) -> int:
    number = 0
    for letter in name.upper()[:8]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def filled(row: Sequence[object]) -> int:
    return len(row) - row.count("")


def as_name(cell: object) -> str:
    """A spreadsheet hands over the name 7 as 7.0."""
    if type(cell) is str:
        return cell
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
