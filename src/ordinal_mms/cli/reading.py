"""The FILE argument and the options for reading it, shared by `allocate`, `share` and `check`."""

import functools
import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ordinal_mms.cli.spelling import as_options

if TYPE_CHECKING:
    from ordinal_mms.readers.options import ReadOptions, Remarks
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
}


class Source:
    """An instance file, as the user described it."""

    def __init__(self, path: str, options: "ReadOptions", as_json: bool = False) -> None:
        self.path = path
        self.options = options
        self.as_json = as_json
        self.facts: list[str] = []

    def instance(self, entitlements: str | None = None) -> "Instance":
        """The table. If `entitlements` names one of its rows or columns, that is read as such."""
        from ordinal_mms.api.entitlements import names_a_line
        from ordinal_mms.readers.files import load_instance
        from ordinal_mms.readers.options import Remarks

        if names_a_line(entitlements):
            self.options["entitlements"] = entitlements
        remarks = Remarks(self.facts)
        instance = load_instance(self.path, self.options, remarks)
        if self.as_json and remarks.skipped:
            # JSON has no first line to say so.
            remarks.doubts.append(f"How the file was read: {'; '.join(remarks.skipped)}.")
        _voice_doubts(remarks)
        return instance

    def allocation(self, path: str, instance: "Instance") -> Any:
        from pathlib import Path

        from ordinal_mms.readers.allocations import as_allocation
        from ordinal_mms.readers.decoding import read_bytes
        from ordinal_mms.readers.files import parse_allocation
        from ordinal_mms.readers.options import Remarks
        from ordinal_mms.spec.errors import InputError

        if path == self.path == "-":
            raise InputError("FILE and ALLOCATION cannot both be standard input.")
        remarks = Remarks()
        data = read_bytes(path)
        suffix = Path(path).suffix.lower()
        try:
            found = parse_allocation(data, suffix, instance, self.options.get("encoding"), remarks)
            bundles = as_allocation(found, instance, remarks)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        _voice_doubts(remarks)
        return [[instance.goods[g] for g in bundle] for bundle in bundles]


def _voice_doubts(remarks: "Remarks") -> None:
    """On standard error, so that they are seen beside --json too."""
    from ordinal_mms.output.plain import harmless

    for doubt in remarks.doubts:
        typer.echo(harmless(as_options(f"Note: {doubt}")), err=True)


def reads_a_file(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer FILE and the reading options in place of the command's first parameter."""

    @functools.wraps(command)
    def with_source(file: str, **given: Any) -> None:
        options: Any = {name: given.pop(name) for name in _OPTIONS}
        command(Source(file, options, bool(given.get("as_json"))), **given)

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
