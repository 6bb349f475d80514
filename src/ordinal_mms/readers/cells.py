"""Turn a draft's cells into values, and record how they were written."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from numbers import Rational

from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.draft import Draft
from ordinal_mms.readers.grid import Unreadable
from ordinal_mms.readers.notation import Mark, Written, written
from ordinal_mms.readers.numbers import are_plain, can_be_added, quoted, read_value
from ordinal_mms.readers.options import ReadOptions
from ordinal_mms.readers.remarks import Doubt, Mention, Step
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Notation
from ordinal_mms.spec.settings import setting
from ordinal_mms.spec.types import Value

# A float holds every whole number below this, and not every one from here on.
EXACT_FLOATS = 2**53

_TAIL_OF_THOUSANDS = re.compile(r"0\d\d(\.\d+)?")
_SIMPLE = {
    mark: re.compile(rf"(0|[1-9][0-9]{{0,30}})(?:[{sign}]([0-9]{{1,30}}))?")
    for mark, sign in (("point", "."), ("comma", ","))
}


def valued(draft: Draft, options: ReadOptions) -> Step[tuple[Draft, Notation]]:
    """The draft with an exact value in each cell, read under one decimal mark, and its notation.

    In a Python object, text is a number as programs write it: no `1,000`, and no `$5`.
    """
    if len(draft.columns) == 1 and are_plain(draft.line(draft.columns, 0)):
        return draft, Notation(0)
    unread = [r for r, row in enumerate(draft.cells) if not are_plain(row)]
    mark: Mark = "point"
    if draft.source is not None:
        mark = options.get("decimal") or (yield from _decimal_mark(draft, unread))
    reader = _CellReader(draft, mark)
    cells = list(draft.cells)
    for r in unread:
        cells[r] = [reader.value(cell, r, c) for c, cell in enumerate(cells[r])]
    if mark == "comma":
        yield Mention("decimal commas")
    yield from reader.remarks(options)
    notation = reader.notation()
    is_summable = notation.places is not None or can_be_added(chain.from_iterable(cells))
    return replace(draft, cells=cells, is_summable=is_summable), notation


def split_number(place: str, tail: str) -> Doubt:
    """The question about three digits that follow a comma."""
    finding = f"{place}: {tail!r} may be the end of a number such as 1,{tail} split at its comma"
    return Rule.SPLIT_NUMBER.ask(finding)


def _is_parted_by_commas(draft: Draft) -> bool:
    """Did commas part the cells?"""
    return draft.source is not None and draft.source.delimiter == ","


def _marked_numbers(draft: Draft, rows: list[int]) -> Iterator[tuple[int, int, Written]]:
    """The numbers in these rows that may have a point or a comma, each with its row and column."""
    for r in rows:
        for c, cell in enumerate(draft.cells[r]):
            is_marked = isinstance(cell, str) and ("." in cell or "," in cell or not cell.isascii())
            number = written(cell) if is_marked else None
            if number is not None:
                yield r, c, number


def _decimal_mark(draft: Draft, rows: list[int]) -> Step[Mark]:
    """The table's decimal mark. The first cell that fits one mark alone decides."""
    unsure = None
    for r, c, number in _marked_numbers(draft, rows):
        if len(number.plain) == 1:
            return next(iter(number.plain))
        if unsure is None and _fits_both_marks(draft, draft.cells[r][c], number):
            unsure = r, c, number
    if unsure is not None:
        r, c, number = unsure
        place = draft.place(r, c)
        yield Rule.DECIMAL_MARK.ask(
            f"{place}: {quoted(draft.cells[r][c])} is {number.value('point', place)} with a "
            f"decimal point, and {number.value('comma', place)} with a decimal comma"
        )
    return "point"


def _fits_both_marks(draft: Draft, text: str, number: Written) -> bool:
    """Does the value turn on the mark, as that of `1,000` does, with nothing to tell which?"""
    # The countries of dollars and pounds write `$1,000` for a thousand.
    is_english = number.currency in ("$", "US$", "£") and "," in text and text[0] in "$U£"
    # Where commas part the cells, a point is a decimal point.
    is_point = _is_parted_by_commas(draft) and "." in text
    return len(set(number.plain.values())) > 1 and not (is_english or is_point)


class _CellReader:
    """Reads the cells of one draft, and keeps a tally of what it saw. `valued` alone uses it."""

    def __init__(self, draft: Draft, mark: Mark) -> None:
        self.draft = draft
        self.mark = mark
        self.is_from_people = draft.source is not None
        self.currencies: set[str] = set()
        # How many decimal places the values have. None stands for a fraction.
        self.places: set[int | None] = set()
        # The row and column of each empty cell, and of the first cell of two rarer kinds.
        self.empty: list[tuple[int, int]] = []
        self.split: tuple[int, int] | None = None
        self.rounded: tuple[int, int] | None = None

    def notation(self) -> Notation:
        """How the values were written."""
        if None in self.places:
            return Notation()
        places = {count for count in self.places if count}
        sign = "," if self.mark == "comma" else "."
        return Notation(max(places, default=0), len(places) == 1, sign)

    def remarks(self, options: ReadOptions) -> Step[None]:
        """What there is to say about the cells, once all are read."""
        draft = self.draft
        if self.split and not options.get("delimiter"):
            r, c = self.split
            yield split_number(draft.place(r, c), draft.cells[r][c])
        if self.empty:
            yield Mention("empty cells as 0") if options.get("empty") else self._about_empty_cells()
        currencies = sorted(self.currencies - {""})
        if len(currencies) > 1:
            finding = f"The table mixes {' and '.join(currencies)}"
            yield Rule.CURRENCIES.note(finding, "none was converted")
        if self.rounded:
            place = draft.place(*self.rounded)
            finding = f"{place}: a number from 2^53 on may have been rounded by the workbook"
            yield Rule.ROUNDED.note(finding, "each such number was read as it is stored")

    def _about_empty_cells(self) -> Doubt:
        """The question about the empty cells. A row that ends too soon is refused instead."""
        draft = self.draft
        r, c = self.empty[0]
        if draft.grid is not None:
            draft.grid.refuse_short_row(draft.rows.numbers[r], draft.columns.numbers[c])
        more = f", as in {len(self.empty) - 1:,} more" if len(self.empty) > 1 else ""
        return Rule.EMPTY_CELL.ask(f"{draft.place(r, c)}: the value is missing{more}")

    def value(self, cell: object, r: int, c: int) -> Value:
        """The value of the cell in row r and column c. The commonest forms are tried first."""
        if type(cell) is int and 0 <= cell < 2**64:
            return cell
        simple = None
        if type(cell) is float:
            if self.is_from_people and cell >= EXACT_FLOATS:
                self.rounded = self.rounded or (r, c)
            simple = _SIMPLE["point"].fullmatch(repr(cell).removesuffix(".0"))
        elif isinstance(cell, str):
            simple = _SIMPLE[self.mark].fullmatch(cell)
        if simple:
            whole, part = simple.groups()
            if not part:
                return int(whole)
            self.places.add(len(part))
            value = Fraction(int(whole + part), 10 ** len(part))
            return value.numerator if value.denominator == 1 else value
        if cell is None or (self.is_from_people and cell == ""):
            self.empty.append((r, c))
            return 0
        try:
            return self._other_value(cell, r, c, "")
        except InputError:
            # Naming the place is slow, so it waits until there is an error to give it.
            return self._other_value(cell, r, c, self.draft.place(r, c))

    def _other_value(self, cell: object, r: int, c: int, place: str) -> Value:
        """The value of a cell in any form. An error names the `place`."""
        if isinstance(cell, Unreadable):
            raise InputError(f"{place}: {cell}.")
        if isinstance(cell, str) and self.is_from_people:
            return self._dressed_value(cell, r, c, place)
        number = read_value(cell, place)
        if number.denominator > 1:
            self.places.add(None if isinstance(cell, Rational) else _places(str(cell)))
        return number

    def _dressed_value(self, text: str, r: int, c: int, place: str) -> Value:
        """The value of a number as people write it, such as `1.200,50 €`."""
        number = written(text)
        if number is None:
            raise InputError(
                f"{place}: {quoted(text)} is not a number; write one there, or leave out its row "
                f"or column, as with {setting('drop', self.draft.handle(self.draft.rows, r))}."
            )
        if text[0] == "0" and _is_parted_by_commas(self.draft):
            self.split = self.split or ((r, c) if _TAIL_OF_THOUSANDS.fullmatch(text) else None)
        if self.mark not in number.plain:
            raise InputError(
                f"{place}: {quoted(text)} is not a number with a decimal {self.mark}, which this "
                "table uses; write all values one way."
            )
        self.currencies.add(number.currency)
        value = number.value(self.mark, place)
        places = _places(number.plain[self.mark])
        if places is not None and number.percent:
            places += 2
        self.places.add(places)
        return value


def _places(number: str) -> int | None:
    """The decimal places of a number that `read_value` has accepted."""
    if "/" in number:
        return None
    if "e" in number or "E" in number:
        return max(0, -int(Decimal(number).as_tuple().exponent))
    return len(number.strip().partition(".")[2])
