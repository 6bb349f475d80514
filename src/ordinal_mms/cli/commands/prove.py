"""`ordinal-mms prove`."""

from typing import Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress
from ordinal_mms.defaults import SEARCH_TIME_LIMIT

_FILE = "Theorems that are written with ordinal_mms.proving. The file is run."


def prove(
    file: Annotated[str, typer.Argument(metavar="FILE.py", help=_FILE)],
    report: options.Report = None,
    jobs: options.Jobs = None,
    time_limit: options.TimeLimit = SEARCH_TIME_LIMIT,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Check your own lemmas, for all sizes."""
    from ordinal_mms.api import prove as api

    result = with_progress("Theorems", api.prove, file, jobs=jobs, time_limit=time_limit)
    finish(result, as_json, report=report)
