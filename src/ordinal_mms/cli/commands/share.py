"""`ordinal-mms share`."""

from typing import Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress
from ordinal_mms.cli.reading import InstanceFile, reads_a_file
from ordinal_mms.defaults import TIME_LIMIT

_ENGINE = "auto, branch-and-bound, z3 or exhaustive."
_WITHIN = "Stop once the bounds differ by at most this part of the share, such as 1e-9."


@reads_a_file
def share(
    source: InstanceFile,
    out_of: options.OutOf,
    ell: options.Ell = 1,
    engine: Annotated[str, typer.Option(metavar="NAME", help=_ENGINE)] = "auto",
    within: Annotated[str | None, typer.Option(metavar="GAP", help=_WITHIN)] = None,
    time_limit: options.TimeLimit = TIME_LIMIT,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Compute each agent's L-out-of-D share."""
    from ordinal_mms.api import share as api

    instance = source.instance()
    result = with_progress(
        "Shares",
        api.share,
        instance,
        ell=ell,
        out_of=out_of,
        engine=engine,
        within=within,
        time_limit=time_limit,
    )

    finish(result, as_json)
