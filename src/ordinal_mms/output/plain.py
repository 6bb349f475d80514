"""A view's text as plain strings, for the terminal and the notebook."""

import unicodedata
from collections.abc import Callable
from typing import TypeAlias

from ordinal_mms.spec.instance import Notation
from ordinal_mms.view.closeness import bounds_lines
from ordinal_mms.view.text import Badge, Bounds, Goods, Lines, Link, Style, Styled, Text

# Spells the settings that a sentence names. See `spec/settings.py`.
Spelling: TypeAlias = Callable[[str], str]

# Control characters, lone surrogates, and the separators of lines and paragraphs.
_UNSAFE_CATEGORIES = ("Cc", "Cs", "Zl", "Zp")
# Overrides and isolates would let a name reorder the text beside it.
_REORDERING = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def as_written(text: str) -> str:
    """The spelling for Python, in which messages are written to begin with."""
    return text


def harmless(text: str) -> str:
    """Spell out control characters, line breaks included, so that a terminal does not obey them."""
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if _is_unsafe(c) else c for c in text)


def _is_unsafe(character: str) -> bool:
    return unicodedata.category(character) in _UNSAFE_CATEGORIES or character in _REORDERING


def plain_lines(text: Text, notation: Notation, spell: Spelling = as_written) -> list[str]:
    """The text without its styles, on as many lines as it asks for."""
    match text:
        case Lines():
            return [plain(line, notation, spell) for line in text.lines]
        case Bounds():
            return bounds_lines(text.lower, text.upper, notation.text)
        case _:
            return [plain(text, notation, spell)]


def plain(text: Text, notation: Notation, spell: Spelling = as_written) -> str:
    """The text without its styles, on one line."""
    match text:
        case str():
            return spell(str(text))
        case tuple():
            return "".join(plain(part, notation, spell) for part in text)
        case Styled(style=Style.VERBATIM):
            return plain(text.text, notation)
        case Styled() | Link():
            return plain(text.text, notation, spell)
        case Badge():
            return text.word
        case Goods():
            return ", ".join(text.names) or "nothing"
        case Lines() | Bounds():
            return " ".join(plain_lines(text, notation, spell))
        case _:
            return notation.text(text)
