"""Tables, sentences and progress for a terminal. All text is shown as text, never as markup."""

import sys
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from io import StringIO
from itertools import zip_longest

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment, Segments
from rich.table import Table
from rich.text import Text

from ordinal_mms.spec.verdict import Verdict

_COLOURS = {Verdict.HOLDS: "green", Verdict.VIOLATED: "red", Verdict.UNDECIDED: "yellow"}
# rich takes about a millisecond to fold a row, which for thousands of agents outlasts the work.
_MOST_FOLDED_ROWS = 500
_WIDEST = 60
# Overrides and isolates would let a name reorder the text beside it.
_REORDERING = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def harmless(text: str) -> str:
    """Spell out control characters, line breaks included, so that a terminal does not obey them."""
    if text.isprintable():
        return text
    return "".join(
        ascii(c)[1:-1]
        if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in _REORDERING
        else c
        for c in text
    )


_CAPTURING: ContextVar[Console | None] = ContextVar("capturing", default=None)


def _console() -> Console:
    return _CAPTURING.get() or Console(highlight=False, width=None if sys.stdout.isatty() else 120)


def _plain_console() -> Console:
    return Console(file=StringIO(), width=120, color_system=None, force_jupyter=False)


def captured(show: Callable[[], None], *, styled: bool = False) -> str:
    """What `show` would print, as plain text, or `styled` to suit standard output.

    >>> print(captured(lambda: say("Holds.")), end="")
    Holds.
    """
    console = _console() if styled else _plain_console()
    token = _CAPTURING.set(console)
    try:
        with console.capture() as capture:
            show()
    finally:
        _CAPTURING.reset(token)
    return capture.get()


def say(line: str = "", style: str = "") -> None:
    _console().print(Text(harmless(line), style), soft_wrap=True)


def show_table(
    headings: Sequence[str], rows: Iterable[Sequence[object]], numeric: Collection[str] = ()
) -> None:
    """Columns named in `numeric` are aligned right. Long cells fold, and are never cut."""
    rows = list(rows)
    if len(rows) > _MOST_FOLDED_ROWS:
        _show_long_table(headings, rows, numeric)
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        justify = "right" if heading in numeric else "left"
        table.add_column(Text(harmless(heading)), justify=justify, overflow="fold")  # type: ignore[arg-type]
    for row in rows:
        table.add_row(*map(_cell, row))
    _console().print(table)


def _show_long_table(
    headings: Sequence[str], rows: Sequence[Sequence[object]], numeric: Collection[str]
) -> None:
    """Without colour, and a long cell pushes the rest of its line along."""
    lines = [
        line
        for row in (headings, *rows)
        for line in zip_longest(*(_cell(item).plain.split("\n") for item in row), fillvalue="")
    ]
    widths = [min(max(map(cell_len, column)), _WIDEST) for column in zip(*lines, strict=True)]

    def padded(text: str, heading: str, width: int) -> str:
        padding = " " * (width - cell_len(text))
        return padding + text if heading in numeric else text + padding

    shown = ["   ".join(map(padded, line, headings, widths)).rstrip() for line in lines]
    shown.insert(1, "-" * (sum(widths) + 3 * len(widths) - 3))
    _console().print(Segments([Segment("\n".join(shown) + "\n")]), crop=False)


def _cell(content: object) -> Text:
    """A list has a line for each item."""
    if isinstance(content, list):
        return Text("\n".join(harmless(str(item)) for item in content))
    style = _COLOURS[content] if isinstance(content, Verdict) else ""
    return Text(harmless(str(content)), style)


def show_verdict(verdict: Verdict, scope: str) -> None:
    word = (f"{verdict.value.capitalize()}.", f"bold {_COLOURS[verdict]}")
    _console().print(Text.assemble("\n", word, " ", harmless(scope)), soft_wrap=True)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None] | None]:
    """A callback for (done, total) that draws on standard error, or None if that is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn())
    console = Console(stderr=True)
    with progress.Progress(label, *columns, console=console, transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
