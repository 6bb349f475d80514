"""What every command does: work under a progress bar, print JSON or text, and exit."""

import sys
from collections.abc import Callable
from typing import Any, NoReturn, Protocol, TypeVar

import typer

from ordinal_mms.cli.spelling import as_options, json_as_options
from ordinal_mms.cli.streams import complain
from ordinal_mms.cli.watch import Watch
from ordinal_mms.output.json_text import json_text
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.atomic import write_atomically

EXIT_STATUS = {Verdict.HOLDS: 0, Verdict.VIOLATED: 1, Verdict.UNDECIDED: 3}
BAD_INPUT = 2
OUR_FAULT = 4

Answer = TypeVar("Answer")


class Result(Protocol):
    @property
    def verdict(self) -> Verdict: ...

    def to_json(self) -> dict[str, Any]: ...


def with_progress(label: str, verb: Callable[..., Answer], /, *given: Any, **named: Any) -> Answer:
    """Call a verb of the API, with a bar that counts `label` as its `progress`."""
    from ordinal_mms.output.terminal import progress_bar

    with progress_bar(label) as progress:
        return verb(*given, **named, progress=progress)


def finish(
    result: Result,
    as_json: bool,
    show: Callable[[], None],
    report: str | None = None,
    page: Callable[[], str] | None = None,
) -> NoReturn:
    """The result is printed before its page is written, so that a bad path loses nothing."""
    watch = Watch.current()
    status = EXIT_STATUS[result.verdict]
    watch.result_is_ready()
    text = json_text(json_as_options(result.to_json())) if as_json else as_options(_as_text(show))
    with watch.printing(status):
        sys.stdout.write(text)
    if report is not None and page is not None:
        write_atomically(report, page())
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


def _as_text(show: Callable[[], None]) -> str:
    from ordinal_mms.output.terminal import captured

    return captured(show, styled=True)
