"""Numbers as people write them in tables: `1.234,50 €`, `1 1/2`, `12%`."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Literal, NamedTuple

from ordinal_mms.readers.limits import MOST_DIGITS
from ordinal_mms.readers.numbers import read_value
from ordinal_mms.spec.types import Value, simplest

Mark = Literal["point", "comma"]

_CURRENCY = (
    r"(?:US|CA|AU|NZ|HK|R|C|A)?\$|[¢£¤¥֏৳฿\u20a0-\u20c0＄￡￥円元]"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|ILS|CAD|AUD|SEK|NOK|DKK|PLN|BRL|kr\.?|zł|Kč"
)
_DRESSED = re.compile(
    rf"'?(?P<sign>[-+−]?)(?:(?P<before>{_CURRENCY})\s*+)?(?P<inner_sign>[-+−]?)"
    r"(?P<digits>[\d.,](?:[\d.,/'’\s]*[\d.])?(?:[eE][-+]?\d+)?)"
    rf"\s*(?:(?P<percent>%)|(?P<after>{_CURRENCY}))?"
)
_NARROW = str.maketrans("０１２３４５６７８９．，／％", "0123456789.,/%")
_PLAIN = re.compile(r"[0-9]{1,30}\.[0-9]{1,30}")
_FRACTION = re.compile(r"(?:(?P<whole>\d+)\s+)?(?P<above>\d+)\s*/\s*(?P<below>\d+)")


def _decimal_pattern(mark: str, grouping: str) -> re.Pattern[str]:
    """Groups of three, or the Indian groups of two before the last three."""
    grouped = (
        rf"(?!0)\d{{1,3}}(?P<by>[{grouping}'’\s])(?:\d{{3}}(?P=by))*\d{{3}}"
        rf"|(?!0)\d{{1,2}}(?:[{grouping}]\d\d)+[{grouping}]\d{{3}}"
    )
    return re.compile(
        rf"(?=[{mark}]?\d)(?P<whole>{grouped}|\d*)(?:[{mark}](?P<part>\d*))?(?P<power>[eE].+)?"
    )


_DECIMALS: dict[Mark, re.Pattern[str]] = {
    "point": _decimal_pattern(".", ","),
    "comma": _decimal_pattern(",", "."),
}


class Written(NamedTuple):
    """`plain` has the number in plain notation, under each decimal mark that it fits."""

    plain: dict[Mark, str]
    currency: str = ""
    percent: bool = False
    whole: str = "0"

    def value(self, mark: Mark, place: str) -> Value:
        """The exact value under a decimal mark. An error names the `place`."""
        number = read_value(self.plain[mark], place)
        if self.whole != "0":
            number += int(self.whole)
        return simplest(Fraction(number, 100)) if self.percent else number


def written(text: str) -> Written | None:
    """The ways to read a cell as a number, or None if there is none."""
    if len(text) > MOST_DIGITS:
        # Too long to be matched, but `read_value` has the right words for it.
        return Written({"point": text, "comma": text}) if text[:20].isdecimal() else None
    dressed = _DRESSED.fullmatch(text if text.isascii() else text.translate(_NARROW))
    if dressed is None:
        return None
    sign = (dressed["sign"] + dressed["inner_sign"]).replace("−", "-")
    currency = dressed["before"] or dressed["after"] or ""
    percent = bool(dressed["percent"])
    if fraction := _FRACTION.fullmatch(dressed["digits"]):
        if sign and fraction["whole"]:
            return None
        plain = f"{sign}{fraction['above']}/{fraction['below']}"
        return Written(
            {"point": plain, "comma": plain}, currency, percent, fraction["whole"] or "0"
        )
    readings = {}
    for mark, pattern in _DECIMALS.items():
        if match := pattern.fullmatch(dressed["digits"]):
            whole = "".join(filter(str.isdecimal, match["whole"]))
            part = f".{match['part']}" if match["part"] else ""
            readings[mark] = f"{sign}{whole}{part}{match['power'] or ''}"
    return Written(readings, currency, percent) if readings else None


def is_number(cell: object) -> bool:
    """Is the cell a number, in any notation?"""
    if type(cell) is int:
        return True
    if isinstance(cell, str):
        if cell.isdecimal() or _PLAIN.fullmatch(cell):
            return True
        return written(cell) is not None
    return isinstance(cell, int | float | Decimal | Real) and not isinstance(cell, bool)
