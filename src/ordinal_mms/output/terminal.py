"""A view as text for a terminal. All text is shown as text, never as markup."""

import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from io import StringIO
from itertools import zip_longest
from typing import assert_never

import rich.box
import rich.table
import rich.text
from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment, Segments

from ordinal_mms.output.plain import Spelling, as_written, harmless, plain, plain_lines
from ordinal_mms.spec.instance import Instance, Notation, Reading
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.view import blocks
from ordinal_mms.view.blocks import Block, Column, Fields, Preformatted, Sentence, View
from ordinal_mms.view.charts import Bars, Meters
from ordinal_mms.view.text import Text
from ordinal_mms.view.words import size_text

_COLOURS = {Verdict.HOLDS: "green", Verdict.VIOLATED: "red", Verdict.UNDECIDED: "yellow"}
# The width of text that goes to a file or a pipe.
_WIDTH = 120
# rich takes about a millisecond to fold a row, which for thousands of agents outlasts the work.
_MOST_FOLDED_ROWS = 500
# In a longer table, a column is padded to at most this width.
_WIDEST = 60
_BETWEEN_COLUMNS = "   "
# Labels beside prose share one width, so that the fields of all blocks line up.
_LABEL_WIDTH = 13
_NARROWEST_PROSE = 20
_FORMULA_INDENT = " " * 9
# The first line names this many agents and goods, in at most this many characters each.
_NAMES_SHOWN = 3
_LONGEST_NAME = 20
_AS_FRACTIONS = Notation()


def terminal_text(view: View, spell: Spelling = as_written, *, styled: bool = False) -> str:
    """The view as plain text, or `styled` in the colours and the width of standard output.

    >>> view = View("check", Verdict.HOLDS, "All is well.", [Sentence("Hi."), blocks.VerdictLine()])
    >>> terminal_text(view).splitlines()
    ['Hi.', '', 'Holds. All is well.']
    """
    if styled:
        console = Console(highlight=False, width=None if sys.stdout.isatty() else _WIDTH)
    else:
        console = Console(file=StringIO(), width=_WIDTH, color_system=None, force_jupyter=False)
    printer = _Printer(view, spell, console)
    with console.capture() as capture:
        if view.instance is not None:
            printer.say([_size_line(view.instance), ""])
        printer.show_all(view.blocks)
    return capture.get()


class _Printer:
    """Prints the blocks of one view on a console."""

    def __init__(self, view: View, spell: Spelling, console: Console) -> None:
        self.view = view
        self.spell = spell
        self.console = console

    def say(self, lines: Iterable[str], style: str = "") -> None:
        for line in lines:
            self.console.print(rich.text.Text(harmless(line), style), soft_wrap=True)

    def lines(self, text: Text) -> list[str]:
        return plain_lines(text, self.view.notation, self.spell)

    def show_all(self, several: Iterable[Block]) -> None:
        for block in several:
            self.show(block)

    def show(self, block: Block) -> None:
        """Print any block. A new kind of block gets a case here and in the page."""
        match block:
            case blocks.Heading():
                self.say(self.lines(block.text), "bold red" if block.is_alarming else "bold")
            case Sentence():
                self.say(self.lines(block.text))
            case blocks.Blank():
                self.say([""])
            case blocks.VerdictLine():
                self.show_verdict()
            case blocks.Table():
                self.show_table(block.headed)
            case Preformatted():
                self.say(block.lines)
            case Fields(prose=True):
                self.say(self.prose_lines(block))
            case Fields():
                self.say(field_lines(block, self.view.notation, self.spell))
            case blocks.Bullets() | blocks.Panel():
                self.show_all(block.blocks)
            case blocks.Fold():
                self.say(self.lines(block.summary))
                self.show_all(block.blocks)
            case Bars() | Meters() | blocks.Figure() | blocks.Filter():
                pass  # Only a page can draw these.
            case _:
                assert_never(block)

    def show_verdict(self) -> None:
        verdict = self.view.verdict
        word = (f"{verdict.value.capitalize()}.", f"bold {_COLOURS[verdict]}")
        scope = harmless(self.spell(self.view.scope))
        self.console.print(rich.text.Text.assemble("\n", word, " ", scope), soft_wrap=True)

    def prose_lines(self, block: Fields) -> Iterator[str]:
        """Fields whose lines are broken to fit the console."""
        width = max(_NARROWEST_PROSE, self.console.width - _LABEL_WIDTH)
        for field in block.fields:
            label = field.label
            for inner in field.blocks:
                indent = _FORMULA_INDENT if isinstance(inner, Preformatted) else ""
                wrap = textwrap.TextWrapper(width, subsequent_indent=indent, break_on_hyphens=False)
                for paragraph in _lines_of(inner, self.view.notation, self.spell):
                    for line in wrap.wrap(paragraph):
                        yield f"{label:<{_LABEL_WIDTH - 1}} {line}"
                        label = ""

    def show_table(self, columns: Sequence[Column]) -> None:
        """Numeric columns are aligned right. Long cells fold, and are never cut."""
        rows = list(zip(*(column.cells for column in columns), strict=True))
        if len(rows) > _MOST_FOLDED_ROWS:
            self.show_long_table(columns, rows)
            return
        table = rich.table.Table(box=rich.box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for column in columns:
            heading = self.cell(column.heading or "")
            table.add_column(
                heading, justify="right" if column.numeric else "left", overflow="fold"
            )
        for row in rows:
            table.add_row(*map(self.cell, row))
        self.console.print(table)

    def cell(self, text: Text) -> rich.text.Text:
        style = _COLOURS[text] if isinstance(text, Verdict) else ""
        return rich.text.Text("\n".join(self.cell_lines(text)), style)

    def cell_lines(self, text: Text) -> list[str]:
        """Cells hold users' names and no advice, so nothing in them is respelled."""
        return [harmless(line) for line in plain_lines(text, self.view.notation)]

    def show_long_table(self, columns: Sequence[Column], rows: Sequence[Sequence[Text]]) -> None:
        """A quick layout without colour, in which a long cell pushes the rest of its line along."""
        headings = [column.heading or "" for column in columns]
        lines = [
            line
            for row in (headings, *rows)
            for line in zip_longest(*map(self.cell_lines, row), fillvalue="")
        ]
        widths = [min(max(map(cell_len, cells)), _WIDEST) for cells in zip(*lines, strict=True)]

        def padded(text: str, column: Column, width: int) -> str:
            padding = " " * (width - cell_len(text))
            return padding + text if column.numeric else text + padding

        shown = [_BETWEEN_COLUMNS.join(map(padded, line, columns, widths)) for line in lines]
        rule = "-" * (sum(widths) + len(_BETWEEN_COLUMNS) * (len(widths) - 1))
        shown.insert(1, rule)
        text = "".join(f"{line.rstrip()}\n" for line in shown)
        self.console.print(Segments([Segment(text)]), crop=False)


def field_lines(
    block: Fields, notation: Notation = _AS_FRACTIONS, spell: Spelling = as_written
) -> Iterator[str]:
    """Fields as indented lines that are never broken, so that a command in one can be copied."""
    width = max(len(field.label) for field in block.fields)
    for field in block.fields:
        label = field.label
        for inner in field.blocks:
            for line in _lines_of(inner, notation, spell):
                yield f"  {label:{width}}  {line}"
                label = ""


def _lines_of(block: Block, notation: Notation, spell: Spelling) -> Sequence[str]:
    """The lines of a block inside a field, where a terminal has room for nothing but text."""
    if isinstance(block, Sentence):
        return [plain(block.text, notation, spell)]
    return block.lines if isinstance(block, Preformatted) else ()


def _size_line(instance: Instance) -> str:
    """The size of the table, and how it was read."""
    facts = [*_first_names(instance), *Reading.of(instance).facts]
    return size_text(instance) + (f" ({'; '.join(facts)})" if facts else "")


def _first_names(instance: Instance) -> list[str]:
    """The first names of each side, which show a table that was read the wrong way round."""
    # One name more than is shown tells whether the list goes on.
    sides = {
        "agents": instance.agents[: _NAMES_SHOWN + 1],
        "goods": instance.goods[: _NAMES_SHOWN + 1],
    }
    if all(name == f"{side[0]}{i}" for side in sides for i, name in enumerate(sides[side], 1)):
        return []
    facts = []
    for side, names in sides.items():
        shown = [_shortened(name) for name in names[:_NAMES_SHOWN]]
        if len(names) > _NAMES_SHOWN:
            shown.append("…")
        if shown:
            facts.append(f"{side}: {', '.join(shown)}")
    return facts


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
