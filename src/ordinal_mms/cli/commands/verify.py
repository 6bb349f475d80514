"""`ordinal-mms verify`."""

from typing import Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish
from ordinal_mms.defaults import SEARCH_TIME_LIMIT

_CERTIFICATE = "A file from search --goods any --certificate; - is stdin."
_SOLVER = "z3, cvc5, or auto for each of them that is installed."


def verify(
    certificate: Annotated[str, typer.Argument(metavar="CERTIFICATE", help=_CERTIFICATE)],
    solver: Annotated[str, typer.Option(metavar="NAME", help=_SOLVER)] = "auto",
    jobs: options.Jobs = None,
    time_limit: options.TimeLimit = SEARCH_TIME_LIMIT,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Recheck a proof for any number of goods."""
    from ordinal_mms.api.search import verb as api
    from ordinal_mms.output.search import show_verify
    from ordinal_mms.output.terminal import progress_bar

    with progress_bar("Steps") as progress:
        result = api.verify(
            certificate, solver=solver, jobs=jobs, time_limit=time_limit, progress=progress
        )
    finish(result, as_json, lambda: show_verify(result))
