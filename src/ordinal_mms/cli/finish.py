"""What every command does: work under a progress bar, print JSON or text, and exit."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NoReturn, Protocol, TypeVar

import typer

from ordinal_mms.cli.spelling import as_options, json_as_options
from ordinal_mms.cli.streams import complain
from ordinal_mms.cli.watch import Watch
from ordinal_mms.output.json_text import json_text
from ordinal_mms.output.plain import harmless
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.atomic import write_atomically
from ordinal_mms.view.blocks import Detail, View

EXIT_STATUS = {Verdict.HOLDS: 0, Verdict.VIOLATED: 1, Verdict.UNDECIDED: 3}
BAD_INPUT = 2
OUR_FAULT = 4

Answer = TypeVar("Answer")


class Result(Protocol):
    """What a verb of the API returns."""

    @property
    def verdict(self) -> Verdict: ...

    def to_json(self) -> dict[str, Any]: ...

    def view(self, detail: Detail = ...) -> View: ...


def with_progress(label: str, verb: Callable[..., Answer], /, *given: Any, **named: Any) -> Answer:
    """Call a verb of the API, with a bar that counts `label` as its `progress`."""
    from ordinal_mms.output.progress import progress_bar

    with progress_bar(label) as progress:
        return verb(*given, **named, progress=progress)


def finish(
    result: Result,
    as_json: bool,
    *,
    explain: bool = False,
    facts: Sequence[str] = (),
    remarks: Sequence[str] = (),
    report: str | None = None,
) -> NoReturn:
    """Print the result, write its page, and exit with the status of its verdict.

    `facts` say how the input was read, and `remarks` follow the text.
    """
    watch = Watch.current()
    status = EXIT_STATUS[result.verdict]
    watch.result_is_ready()
    if as_json:
        text = json_text(json_as_options(result.to_json()))
    else:
        view = result.view(Detail.EXPLAINED if explain else Detail.BRIEF)
        text = view_text(replace(view, facts=facts))
        text += "".join(f"{harmless(remark)}\n" for remark in remarks)
    with watch.printing(status):
        sys.stdout.write(text)
    if report is not None:
        from ordinal_mms.output.page import page_html

        write_atomically(report, page_html(result.view(Detail.ILLUSTRATED), as_options))
    raise typer.Exit(status)


def give_up(command: str, seconds: float, as_json: bool, watch: Watch) -> int:
    """End a command that overran `--time-limit`. It claims nothing about the input."""
    from ordinal_mms.spec.schemas import format_tag

    undecided = EXIT_STATUS[Verdict.UNDECIDED]
    if watch.printed_status is not None:
        complain("Time ran out before every file was written; give a longer --time-limit.")
        return watch.printed_status or undecided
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
