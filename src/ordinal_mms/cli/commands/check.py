"""`ordinal-mms check`."""

from functools import partial
from typing import Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress
from ordinal_mms.cli.reading import InstanceFile, reads_a_file
from ordinal_mms.defaults import TIME_LIMIT

_ALLOCATION = "JSON, the output of allocate, or a table of agent and good."
_ALSO = "The allocation must have this property too."


@reads_a_file
def check(
    source: InstanceFile,
    allocation: Annotated[str, typer.Argument(metavar="ALLOCATION", help=_ALLOCATION)],
    out_of: options.OptionalOutOf = None,
    ell: options.Ell = 1,
    ratio: options.Ratio = "1",
    also: Annotated[str | None, typer.Option(metavar="ef1|efx", help=_ALSO)] = None,
    entitlements: options.Entitlements = None,
    report: options.Report = None,
    time_limit: options.TimeLimit = TIME_LIMIT,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Check that an allocation gives everyone her share."""
    from ordinal_mms.api import check as api

    instance = source.instance(entitlements)
    instance, bundles = source.with_allocation(allocation, instance)
    check = partial(api.check, instance, bundles)
    result = with_progress(
        "Agents",
        check,
        ell=ell,
        out_of=out_of,
        ratio=ratio,
        also=also,
        entitlements=entitlements,
        time_limit=time_limit,
    )

    finish(result, as_json, report=report)
