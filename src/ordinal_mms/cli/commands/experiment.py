"""`ordinal-mms experiment`."""

from functools import partial
from typing import Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress

_NAME = (
    "appendix-a (ordinal against multiplicative guarantees) or "
    "appendix-c (bidirectional against unidirectional bag-filling)."
)
_OUT = "Where the CSV, the figures and a JSON summary go."
_FULL = "Sample the paper's whole grid, which takes three to five times as long."


def experiment(
    name: Annotated[str, typer.Argument(metavar="NAME", help=_NAME)],
    out: Annotated[str, typer.Option("--out", metavar="FOLDER", help=_OUT)],
    full: Annotated[bool, typer.Option("--full", help=_FULL)] = False,
    instances: Annotated[int, typer.Option(metavar="N", help="Instances for each cell.")] = 1000,
    seed: options.Seed = 0,
    time_limit: options.TimeLimit = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    as_json: options.Json = False,
) -> None:
    """Rerun a simulation of the paper, in about a minute."""
    from ordinal_mms.api import experiment as api

    sample = partial(api.experiment, name, out=out, full=full, instances=instances, seed=seed or 0)
    where = {"jobs": jobs, "scheduler": scheduler, "checkpoint": checkpoint}
    result = with_progress("Cells", sample, time_limit=time_limit, **where)
    written = [f"Wrote to {out}: {', '.join(result.files)}."] if result.files else []
    finish(result, as_json, remarks=written)
