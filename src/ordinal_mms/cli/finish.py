"""How every command ends: JSON or text on standard output, then its exit status."""

import json
import os
import sys
from collections.abc import Callable
from typing import Any, NoReturn, Protocol

import typer

from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.atomic import write_atomically

EXIT_STATUS = {Verdict.HOLDS: 0, Verdict.VIOLATED: 1, Verdict.UNDECIDED: 3}
BAD_INPUT = 2
OUR_FAULT = 4


class Result(Protocol):
    @property
    def verdict(self) -> Verdict: ...

    def to_json(self) -> dict[str, Any]: ...


def finish(
    result: Result,
    as_json: bool,
    show: Callable[[], None],
    report: str | None = None,
    page: Callable[[], str] | None = None,
) -> NoReturn:
    """The result is printed before its page is written, so that a bad path loses nothing.

    A reader that closes the pipe early does not change the exit status.
    """
    try:
        if as_json:
            sys.stdout.write(json.dumps(result.to_json(), indent=2) + "\n")
        else:
            show()
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if report is not None and page is not None:
        write_atomically(report, page())
    raise typer.Exit(EXIT_STATUS[result.verdict])
