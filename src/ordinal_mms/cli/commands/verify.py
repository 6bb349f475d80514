"""`ordinal-mms verify`."""

from typing import Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress
from ordinal_mms.defaults import SEARCH_TIME_LIMIT

_CERTIFICATE = "A file from --certificate; - is stdin."
_SOLVER = "Have z3 or cvc5 recheck strategies. With auto, only a certificate without lemmas is."


def verify(
    certificate: Annotated[str, typer.Argument(metavar="CERTIFICATE", help=_CERTIFICATE)],
    solver: Annotated[str, typer.Option(metavar="NAME", help=_SOLVER)] = "auto",
    jobs: options.Jobs = None,
    time_limit: options.TimeLimit = SEARCH_TIME_LIMIT,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Check a certificate."""
    from ordinal_mms.api.search import verify as api

    result = with_progress(
        "Steps", api.verify, certificate, solver=solver, jobs=jobs, time_limit=time_limit
    )
    finish(result, as_json)
