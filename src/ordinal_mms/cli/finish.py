"""What every command does: work under a progress bar, print JSON or text, and exit."""

import sys
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NoReturn, Protocol, TypeVar

import typer

from ordinal_mms.api.destinations import Content, File, ledger, write_all
from ordinal_mms.cli.spelling import as_options, json_as_options
from ordinal_mms.cli.streams import complain
from ordinal_mms.cli.watch import Watch
from ordinal_mms.output.json_text import json_text
from ordinal_mms.output.plain import harmless
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.view.blocks import Detail, View

EXIT_STATUS = {Verdict.HOLDS: 0, Verdict.VIOLATED: 1, Verdict.UNDECIDED: 3}
BAD_INPUT = 2

Answer = TypeVar("Answer")


class Result(Protocol):
    """What a verb of the API returns."""

    @property
    def verdict(self) -> Verdict: ...

    def to_json(self) -> dict[str, Any]: ...

    def view(self, detail: Detail = ...) -> View: ...


def with_progress(label: str, verb: Callable[..., Answer], /, *given: Any, **named: Any) -> Answer:
    """Call a verb of the API under a progress bar. `label` says what the bar counts."""
    from ordinal_mms.output.progress import progress_bar

    with progress_bar(label) as progress:
        return verb(*given, **named, progress=progress)


def finish(
    result: Result,
    as_json: bool,
    *,
    explain: bool = False,
    remarks: Sequence[str] = (),
    report: str | None = None,
    files: Mapping[File, Content] | None = None,
) -> NoReturn:
    """Print the result, then write its files, and exit with the status of its verdict.

    The files are `files`, the page `report`, and those that the verb put off writing, which wait in
    the ledger of `api/destinations.py`. They come last so that a failed write loses no result.
    `remarks` follow the text once all of them are written.
    """
    watch = Watch.current()
    status = EXIT_STATUS[result.verdict]
    contents = [*ledger().pending.items(), *(files or {}).items()]
    if report is not None:
        contents.append((report, partial(_page, result)))
    watch.result_is_ready()
    try:
        text = _json(result) if as_json else _text(result, explain)
        with watch.printing(status):
            sys.stdout.write(text)
    except BaseException:
        # A result that could not be printed is still worth the files that the verb made of it.
        write_all(ledger().pending.items())
        raise
    failures = write_all(contents)
    if failures:
        raise InputError(" ".join(failures))
    if not as_json:
        sys.stdout.write("".join(f"{harmless(remark)}\n" for remark in remarks))
    raise typer.Exit(status)


def _json(result: Result) -> str:
    return json_text(json_as_options(result.to_json()))


def _text(result: Result, explain: bool) -> str:
    view = result.view(Detail.EXPLAINED if explain else Detail.BRIEF)
    return view_text(view)


def _page(result: Result) -> str:
    from ordinal_mms.output.page import page_html

    return page_html(result.view(Detail.ILLUSTRATED), as_options)


def give_up(command: str, seconds: float, as_json: bool, watch: Watch) -> int:
    """Say that a command overran `--time-limit`, and return its exit status.

    It claims nothing about the input. If a result was printed already, "violated" stands, but
    "holds" becomes "undecided", since the status 0 also promises that every file is there.
    """
    from ordinal_mms.spec.schemas import format_tag

    undecided = EXIT_STATUS[Verdict.UNDECIDED]
    if watch.printed_status is not None:
        complain("Time ran out before every file was written; give a longer --time-limit.")
        held = watch.printed_status == EXIT_STATUS[Verdict.HOLDS]
        return undecided if held else watch.printed_status
    scope = (
        f"The limit of {seconds:g} s passed before {command} had a result; "
        "a longer --time-limit may give one."
    )
    data = {"format": format_tag("unfinished", 1), "verdict": Verdict.UNDECIDED.value}
    data |= {"scope": scope, "command": command}
    sys.stdout.write(json_text(data) if as_json else f"Undecided. {scope}\n")
    return undecided


def view_text(view: View) -> str:
    """A view as standard output shows it, with its settings spelled as options."""
    from ordinal_mms.output.terminal import terminal_text

    return terminal_text(view, as_options, styled=True)
