"""The FILE argument and the options for reading it, shared by the commands that take a table."""

import functools
import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ordinal_mms.cli.spelling import as_options

if TYPE_CHECKING:
    from ordinal_mms.readers.options import ReadOptions
    from ordinal_mms.spec.instance import Instance


def _text(metavar: str, help: str) -> object:
    return Annotated[str | None, typer.Option(metavar=metavar, help=help)]


def _switch(flags: str, help: str) -> object:
    return Annotated[bool | None, typer.Option(flags, help=help, show_default=False)]


def _names(help: str) -> object:
    return Annotated[list[str] | None, typer.Option(metavar="NAME", help=help)]


_FILE = Annotated[
    str, typer.Argument(metavar="FILE", help="Agents as rows, goods as columns; - is stdin.")
]
_OPTIONS = {
    "transpose": _switch("--transpose/--no-transpose", "Whether the rows of FILE are goods."),
    "header": _switch("--header/--no-header", "Whether the first row holds names."),
    "names": _switch("--names/--no-names", "Whether the first column holds names."),
    "sheet": _text("NAME", "The sheet of a workbook, by name or number."),
    "layout": _text(
        "KIND", "wide, long, counts, spliddit, scheduling, bin-packing or cutting-stock."
    ),
    "delimiter": _text("CHAR", "One character, or tab, comma, semicolon or space."),
    "decimal": _text("point|comma", "The decimal mark, for values such as 1,000."),
    "totals": _text("drop|keep", "What to do with a row or column of totals."),
    "drop": _names("Leave out a row or column: its name, 'row 5' or 'column B'. Repeatable."),
    "keep": _names("Read a doubtful row or column as values. Repeatable."),
    "hidden": _text("drop|keep", "What to do with a sheet's hidden rows and columns."),
    "copies": _text("NAME", "The row or column that gives the number of copies of each good."),
    "empty": _text("zero", "Read empty cells as 0."),
    "encoding": _text("NAME", "The encoding of text that is not Unicode, such as cp1251."),
    "strict": _switch("--strict", "Ask wherever the reader would guess."),
}


@dataclass(frozen=True)
class InstanceFile:
    """An instance file, as the user described it."""

    path: str
    options: "ReadOptions"

    def instance(self, entitlements: str | None = None) -> "Instance":
        """The table. If `entitlements` names one of its rows or columns, that is read as such."""
        from ordinal_mms.api.entitlements import names_a_line
        from ordinal_mms.readers.files import load_instance
        from ordinal_mms.spec.instance import Reading

        options = self.options.copy()
        if names_a_line(entitlements):
            options["entitlements"] = entitlements
        instance = load_instance(self.path, options)
        _voice(Reading.of(instance).notes)
        return instance

    def with_allocation(self, path: str, instance: "Instance") -> tuple["Instance", Any]:
        """The instance with the notes on an allocation file, and its bundles by name."""
        from pathlib import Path

        from ordinal_mms.readers.allocations import with_notes
        from ordinal_mms.readers.decoding import read_bytes
        from ordinal_mms.readers.files import file_allocation
        from ordinal_mms.readers.remarks import outcome_of
        from ordinal_mms.spec.errors import InputError

        if path == self.path == "-":
            raise InputError("FILE and ALLOCATION cannot both be standard input.")
        suffix = Path(path).suffix.lower()
        steps = file_allocation(read_bytes(path), suffix, instance, self.options.get("encoding"))
        try:
            outcome = outcome_of(steps, bool(self.options.get("strict")))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        _voice(outcome.notes)
        bundles = [[instance.goods[g] for g in bundle] for bundle in outcome.found]
        return with_notes(instance, outcome.notes), bundles


def _voice(notes: Sequence[str]) -> None:
    """Print the notes on standard error, so that they are seen before the work starts."""
    from ordinal_mms.output.plain import harmless

    for note in notes:
        typer.echo(harmless(as_options(f"Note: {note}")), err=True)


def reads_a_file(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer FILE and the reading options in place of the command's first parameter."""

    @functools.wraps(command)
    def with_source(file: str, **given: Any) -> None:
        options: Any = {name: given.pop(name) for name in _OPTIONS}
        if "entitlements" in given:
            # With this key, the reader's questions offer the option.
            options["entitlements"] = None
        command(InstanceFile(file, options), **given)

    keyword = inspect.Parameter.KEYWORD_ONLY
    own = list(inspect.signature(command).parameters.values())[1:]
    parameters = [
        inspect.Parameter("file", keyword, annotation=_FILE),
        *(parameter.replace(kind=keyword) for parameter in own),
        *(inspect.Parameter(n, keyword, default=None, annotation=a) for n, a in _OPTIONS.items()),
    ]
    with_source.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_source.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_source
