"""How every result shows itself: as text, as a page, and in a notebook as a table."""

import os
from abc import ABC, abstractmethod
from fractions import Fraction
from html import escape
from importlib import import_module
from typing import Any, ClassVar

from ordinal_mms.api.closeness import bounds_lines
from ordinal_mms.spec.instance import Notation
from ordinal_mms.verification.runner.atomic import write_atomically

_PRINTERS = "ordinal_mms.output.objects"
_MOST_ROWS = 200
_MOST_CHARACTERS = 500


class ShownAsTable(ABC):
    """`_ROWS` is the path of keys to the main list of the JSON, and `_COLUMNS` its entries' keys.

    The printers in `output` import the results, so the results cannot import them in turn. They
    are found by name when a caller asks for text, which also keeps them out of other runs.
    """

    _ROWS: ClassVar[tuple[str, ...]] = ("agents",)
    _COLUMNS: ClassVar[tuple[str, ...]]

    @abstractmethod
    def to_json(self) -> dict[str, Any]: ...

    def __str__(self) -> str:
        """What the command prints, but for its remarks on how a file was read."""
        return str(import_module(_PRINTERS).text_of(self))

    def explain(self) -> str:
        """What `--explain` prints: the run of `allocate`, or the proof of `best`, and the result.

        An audit tells each claim in full. Any other result gives its `str`.

        >>> from ordinal_mms import allocate
        >>> "Picking sequence" in allocate([[3, 2, 1], [1, 2, 3]]).explain()
        True
        """
        return str(import_module(_PRINTERS).text_of(self, explain=True))

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Write the page of `--report`, or for a command that has none, a page with the table.

        >>> from ordinal_mms import best
        >>> best([[3, 2, 1], [1, 2, 3]]).write_report("best.html")
        """
        write_atomically(os.fspath(path), import_module(_PRINTERS).page_of(self))

    def table(self) -> tuple[list[str], list[list[str]]]:
        """The headings and the rows that a notebook shows.

        >>> from ordinal_mms import share
        >>> share([[3, 2, 1]], out_of=2).table()
        (['name', 'share'], [['a1', '3']])
        """
        entries: Any = self.to_json()
        for key in self._ROWS:
            entries = entries.get(key, {})
        headings = [key.replace("_", " ") for key in self._COLUMNS]
        instance = getattr(self, "instance", None)
        notation = instance.notation if instance else Notation()
        return headings, [[_cell(each, key, notation) for key in self._COLUMNS] for each in entries]

    def _repr_html_(self) -> str:
        data = self.to_json()
        (headings, entries) = self.table()
        rows = [_row("th", headings)] if entries else []
        rows += [_row("td", entry) for entry in entries[:_MOST_ROWS]]
        hidden = len(entries) - _MOST_ROWS
        more = f"<p>{hidden:,} more rows are not shown.</p>" if hidden > 0 else ""
        verdict = f"<p><b>{data['verdict'].capitalize()}.</b> {escape(data['scope'])}</p>"
        # The classes keep a notebook from typesetting the text between two dollar signs.
        start = '<div class="tex2jax_ignore mathjax_ignore">'
        return f"{start}<table>{''.join(rows)}</table>{more}{verdict}</div>"


def _row(tag: str, cells: list[str]) -> str:
    cut = (c if len(c) <= _MOST_CHARACTERS else f"{c[:_MOST_CHARACTERS]}…" for c in cells)
    return f"<tr>{''.join(f'<{tag}><bdi>{escape(cell)}</bdi></{tag}>' for cell in cut)}</tr>"


def _cell(entry: dict[str, Any], key: str, notation: Notation) -> str:
    """JSON writes values as fractions. A table writes them as the input did."""
    match key, entry.get(key):
        case "value" | "threshold", str(worth):
            return notation.text(Fraction(worth))
        case "share", {"lower": lower, "upper": upper}:
            return " ".join(bounds_lines(Fraction(lower), Fraction(upper), notation.text))
        case "bundle", list(goods):
            return ", ".join(goods) or "nothing"
    return _text(entry.get(key))


def _text(item: Any) -> str:
    match item:
        case None:
            return ""
        case dict():
            return "; ".join(f"{key}: {_text(entry)}" for key, entry in item.items())
        case list() | tuple():
            return f"[{', '.join(map(_text, item))}]"
    return str(item)
