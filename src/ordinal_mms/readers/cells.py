"""Turn a draft's cells into values, and record how they were written."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from numbers import Rational

from ordinal_mms.readers.doubts import Doubt
from ordinal_mms.readers.draft import Draft
from ordinal_mms.readers.grid import Unreadable
from ordinal_mms.readers.notation import Mark, written
from ordinal_mms.readers.numbers import are_plain, quoted, read_value
from ordinal_mms.readers.options import ReadOptions, Remarks
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Notation
from ordinal_mms.spec.types import Value

_TAIL_OF_THOUSANDS = re.compile(r"0\d\d(\.\d+)?")
_SIMPLE = {
    mark: re.compile(rf"(0|[1-9][0-9]{{0,30}})(?:[{sign}]([0-9]{{1,30}}))?")
    for mark, sign in (("point", "."), ("comma", ","))
}


class CellReader:
    """Reads under one decimal mark for the whole table.

    If `plain`, text is a number as programs write it, and not as people do: no `1,000`, no `$5`.
    """

    def __init__(
        self, draft: Draft, options: ReadOptions, remarks: Remarks, plain: bool = False
    ) -> None:
        self.draft, self.options, self.remarks, self.plain = draft, options, remarks, plain
        self.commas = draft.grid is not None and draft.grid.delimiter == ","
        self.currencies: set[str] = set()
        # How many decimal places the values have. None stands for a fraction.
        self.places: set[int | None] = set()
        self.saw_empty = False

    def read(self) -> Notation:
        cells = self.draft.cells
        if len(self.draft.columns) == 1 and are_plain([cell for (cell,) in cells]):
            return Notation(0)
        unread = [r for r, row in enumerate(cells) if not are_plain(row)]
        mark = "point" if self.plain else self.options.get("decimal") or self._decimal_mark(unread)
        for r in unread:
            cells[r] = [self._value(cell, r, c, mark) for c, cell in enumerate(cells[r])]
        self.remarks.facts += ["decimal commas"] * (mark == "comma")
        self.remarks.facts += ["empty cells as 0"] * self.saw_empty
        if len(currencies := sorted(self.currencies - {""})) > 1:
            Doubt.CURRENCIES.voice(self.remarks, currencies=" and ".join(currencies))
        if None in self.places:
            return Notation()
        places = {count for count in self.places if count}
        return Notation(max(places, default=0), len(places) == 1, "," if mark == "comma" else ".")

    def _marked_texts(self, rows: list[int]) -> Iterator[tuple[int, int, str]]:
        for r in rows:
            for c, cell in enumerate(self.draft.cells[r]):
                if isinstance(cell, str) and ("." in cell or "," in cell or not cell.isascii()):
                    yield r, c, cell

    def _decimal_mark(self, rows: list[int]) -> Mark:
        """The first cell that fits one mark alone decides. `1,000` fits both."""
        unsure = None
        for r, c, text in self._marked_texts(rows):
            if (number := written(text)) is None:
                continue
            if len(number.plain) == 1:
                return next(iter(number.plain))
            # Where commas part the cells, a point is a decimal point. So it is in dollars and
            # pounds, whose countries write `$1,000` for a thousand.
            english = number.currency in ("$", "US$", "£") and "," in text and text[0] in "$U£"
            differs = len(set(number.plain.values())) > 1
            if unsure is None and differs and not (english or (self.commas and "." in text)):
                unsure = self.draft.place(r, c), text, number
        if unsure is not None:
            place, text, number = unsure
            point, comma = number.value("point", place), number.value("comma", place)
            Doubt.DECIMAL_MARK.voice(
                self.remarks, place=place, text=quoted(text), point=point, comma=comma
            )
        return "point"

    def _value(self, cell: object, r: int, c: int, mark: Mark) -> Value:
        if type(cell) is int and 0 <= cell < 2**64:
            return cell
        text = repr(cell) if type(cell) is float else cell
        if isinstance(text, str) and (
            simple := _SIMPLE[mark if text is cell else "point"].fullmatch(text)
        ):
            whole, part = simple.groups()
            if not part or (text is not cell and part == "0"):
                return int(whole)
            self.places.add(len(part))
            value = Fraction(int(whole + part), 10 ** len(part))
            return value.numerator if value.denominator == 1 else value
        if cell is None or (not self.plain and isinstance(cell, str) and not cell):
            if self.options.get("empty") is None:
                advice = "to read it as 0, give --empty zero"
                raise self.draft.gap(r, c, f"the value is missing; {advice}")
            self.saw_empty = True
            return 0
        try:
            return self._other_value(cell, "", mark)
        except InputError:
            # Naming the place is slow, so it waits until there is an error to give it.
            return self._other_value(cell, self.draft.place(r, c), mark)

    def _other_value(self, cell: object, place: str, mark: Mark) -> Value:
        if isinstance(cell, Unreadable):
            raise InputError(f"{place}: {cell}.")
        if isinstance(cell, str) and not self.plain:
            return self._dressed_value(cell, place, mark)
        number = read_value(cell, place)
        if number.denominator > 1:
            self.places.add(None if isinstance(cell, Rational) else _places(str(cell)))
        return number

    def _dressed_value(self, text: str, place: str, mark: Mark) -> Value:
        if (number := written(text)) is None:
            raise InputError(
                f"{place}: {quoted(text)} is not a number; write one there, or leave out its row "
                "or column with --drop."
            )
        if self.commas and not self.options.get("delimiter") and _TAIL_OF_THOUSANDS.fullmatch(text):
            Doubt.THOUSANDS.voice(self.remarks, place=place, text=text)
        if mark not in number.plain:
            raise InputError(
                f"{place}: {quoted(text)} is not a number with a decimal {mark}, which this table "
                "uses; write all values one way."
            )
        self.currencies.add(number.currency)
        value, places = number.value(mark, place), _places(number.plain[mark])
        self.places.add(places if places is None else places + 2 * number.percent)
        return value


def _places(number: str) -> int | None:
    """The decimal places of a number that `read_value` has accepted."""
    if "/" in number:
        return None
    if "e" in number or "E" in number:
        return max(0, -int(Decimal(number).as_tuple().exponent))
    return len(number.strip().partition(".")[2])
