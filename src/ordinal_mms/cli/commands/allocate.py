"""`ordinal-mms allocate`."""

from typing import Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress
from ordinal_mms.cli.reading import InstanceFile, reads_a_file
from ordinal_mms.defaults import TIME_LIMIT

_ALGORITHM = (
    "balanced (Algorithm 2), lone-divider (Algorithm 1), bidirectional (Algorithm 3), "
    "bin-covering (Theorem 3), greedy (Algorithm 2 on greedy partitions), or one of ours: "
    "filling (the simplest way to meet Theorem 1) or snake (a stronger guarantee, with no share "
    "computed)."
)
_LITERAL = "Keep the algorithm's own bundles, with no gifts or swaps after it."


@reads_a_file
def allocate(
    source: InstanceFile,
    ell: options.Ell = 1,
    out_of: options.OptionalOutOf = None,
    algorithm: Annotated[str, typer.Option(metavar="NAME", help=_ALGORITHM)] = "balanced",
    explain: Annotated[bool, typer.Option("--explain", help="Tell the run step by step.")] = False,
    literal: Annotated[bool, typer.Option("--literal", help=_LITERAL)] = False,
    report: options.Report = None,
    time_limit: options.TimeLimit = TIME_LIMIT,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Give every agent her L-out-of-D share.

    D defaults to the algorithm's guarantee. With --seed, the choices that the paper leaves open
    are made at random.
    """
    from ordinal_mms.api import allocate as api

    instance = source.instance()
    result = with_progress(
        "Shares",
        api.allocate,
        instance,
        ell=ell,
        out_of=out_of,
        algorithm=algorithm,
        time_limit=time_limit,
        seed=seed,
        literal=literal,
    )

    finish(result, as_json, explain=explain, report=report)
