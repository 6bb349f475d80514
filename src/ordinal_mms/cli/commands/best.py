"""`ordinal-mms best`."""

import json
from typing import Annotated

import typer

from ordinal_mms.api.destinations import Content, File
from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress
from ordinal_mms.cli.reading import InstanceFile, reads_a_file
from ordinal_mms.cli.streams import complain
from ordinal_mms.defaults import TIME_LIMIT

_OUT_OF = "Split into D bundles: a number, a formula in n and ell, or smallest. Default: ell*n."
_RATIO = "The part of her share that each agent needs, or best for as much as can be."
_EFFORT = (
    "Look for an even allocation for about this long. Default: 1, or with --ratio best no end."
)
_EXPLAIN = "Print the proof whenever there is one, with up to 60 cases."
_CERTIFICATE = "Save the proof that no allocation does better, for verify."


@reads_a_file
def best(
    source: InstanceFile,
    ell: options.Ell = 1,
    out_of: Annotated[str | None, typer.Option(metavar="D|smallest", help=_OUT_OF)] = None,
    ratio: Annotated[str, typer.Option(metavar="R|best", help=_RATIO)] = "1",
    entitlements: options.Entitlements = None,
    effort: Annotated[float | None, typer.Option(metavar="SECONDS", help=_EFFORT)] = None,
    certificate: Annotated[str | None, typer.Option(metavar="FILE", help=_CERTIFICATE)] = None,
    explain: Annotated[bool, typer.Option("--explain", help=_EXPLAIN)] = False,
    report: options.Report = None,
    time_limit: options.TimeLimit = TIME_LIMIT,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Find the fairest allocation of a table, with proof.

    Every agent gets R times her L-out-of-D share, or else the largest common part of it that any
    allocation gives. The allocation is Pareto-optimal, and as even as can be (leximin).
    """
    from ordinal_mms.api.best import verb as api

    instance = source.instance(entitlements)
    result = with_progress(
        "Shares",
        api.best,
        instance,
        ell=ell,
        out_of=out_of,
        ratio=ratio,
        entitlements=entitlements,
        effort=effort,
        seed=seed,
        time_limit=time_limit,
    )

    files: dict[File, Content] = {}
    if certificate is not None and result.certificate is None:
        complain(
            f"Note: {certificate} was not written, since no ratio was shown to be out of reach."
        )
    elif certificate is not None:
        files[certificate] = json.dumps(result.certificate, indent=1) + "\n"
    finish(result, as_json, explain=explain, report=report, files=files)
