"""What a sentence or a table's cell is made of. None of it is ever read as markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from ordinal_mms.spec.types import Value

# A number is a value of goods, and is written as the input wrote its values; so give a count as a
# string. The parts of a tuple follow each other with nothing between them.
Text: TypeAlias = "str | Value | Styled | Badge | Link | Goods | Bounds | Lines | tuple[Text, ...]"


class Style(Enum):
    """How a piece of text stands out from what is around it."""

    STRONG = auto()
    SMALL = auto()
    MUTED = auto()
    CODE = auto()
    SHADED = auto()
    # A user's own words, such as a name. Nothing in them is taken for a setting.
    VERBATIM = auto()


@dataclass(frozen=True)
class Styled:
    """Text in a style."""

    style: Style
    text: Text


@dataclass(frozen=True)
class Badge:
    """A word in the colour of a verdict or a status, which `tone` names."""

    word: str
    tone: str


@dataclass(frozen=True)
class Link:
    """Text that leads to the `anchor` of a block, if it has one. A `tone` adds a coloured dot."""

    text: Text
    anchor: str | None
    tone: str = ""


@dataclass(frozen=True)
class Goods:
    """The names of the goods in a bundle."""

    names: Sequence[str]


@dataclass(frozen=True)
class Bounds:
    """A value that is known to lie between two others, which may be equal."""

    lower: Value
    upper: Value


@dataclass(frozen=True)
class Lines:
    """Pieces of text that each take a line."""

    lines: Sequence[Text]


def strong(*text: Text) -> Styled:
    return Styled(Style.STRONG, text)


def small(*text: Text) -> Styled:
    return Styled(Style.SMALL, text)


def muted(*text: Text) -> Styled:
    return Styled(Style.MUTED, text)


def code(*text: Text) -> Styled:
    return Styled(Style.CODE, text)


def verbatim(text: str) -> Styled:
    return Styled(Style.VERBATIM, text)


def joined(separator: str, parts: Sequence[Text]) -> Text:
    """The parts with a separator between them, as `str.join` does for strings.

    >>> joined(" + ", [1, 2])
    (1, ' + ', 2)
    """
    pieces: list[Text] = []
    for part in parts:
        pieces += [separator, part]
    return tuple(pieces[1:])
