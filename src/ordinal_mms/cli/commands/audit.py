"""`ordinal-mms audit`."""

import sys
from typing import Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, view_text, with_progress
from ordinal_mms.cli.watch import Watch

_CLAIMS = "Ids such as lemma-1, which --list shows. By default, all the claims in a table."
_LEVEL = "quick takes about a minute; full reaches larger sizes."
_ONLY = "Check just the proofs, and run none of the code."
_LEAN = "Also build the second proof, in Lean. It needs Lean 4, and takes minutes."
_EXPLAIN = "Show each claim in full, with its formal statement and all its evidence."
_LIST = "List the claims with the statuses recorded for this release, and check nothing."
_STATUS = "With --list: only proved, bounded, tested, cited or refuted claims. Repeat it for more."
_SEVERITY = "With --list: only the errata of this severity."
_EXPORT = "Also write each proof obligation here, as SMT-LIB."


def audit(
    claims: Annotated[list[str] | None, typer.Argument(metavar="CLAIM", help=_CLAIMS)] = None,
    level: Annotated[str, typer.Option(metavar="quick|full", help=_LEVEL)] = "quick",
    only: Annotated[str | None, typer.Option(metavar="proofs", help=_ONLY)] = None,
    lean: Annotated[bool, typer.Option("--lean", help=_LEAN)] = False,
    explain: Annotated[bool, typer.Option("--explain", help=_EXPLAIN)] = False,
    export: Annotated[str | None, typer.Option(metavar="FOLDER", help=_EXPORT)] = None,
    list_only: Annotated[bool, typer.Option("--list", help=_LIST)] = False,
    status: Annotated[
        list[str] | None, typer.Option("--status", metavar="STATUS", help=_STATUS)
    ] = None,
    severity: Annotated[
        list[str] | None, typer.Option(metavar="gap|slip|reading", help=_SEVERITY)
    ] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = None,
    report: options.Report = None,
    as_json: options.Json = False,
) -> None:
    """Check the paper, claim by claim."""
    from ordinal_mms.api.audit.catalogue import catalogue, catalogue_view
    from ordinal_mms.spec.errors import InputError

    if list_only:
        if claims or as_json or only or lean or explain or export is not None or report is not None:
            raise InputError(
                "--list takes no CLAIM, --only, --lean, --explain, --json, --export or --report."
            )
        listed = catalogue(status or (), severity or ())
        sys.stdout.write(view_text(catalogue_view(listed)))
        return
    if status or severity:
        raise InputError("--status and --severity filter the list of claims; add --list.")
    # Every theorem is stated before any check runs, and a stop then would lose the list of claims.
    Watch.current().allow_for_starting(30)
    from ordinal_mms.api.audit import verb as api

    result = with_progress(
        "Checks",
        api.audit,
        claims or None,
        level=level,
        only=only,
        lean=lean,
        export=export,
        seed=seed or 0,
        time_limit=time_limit,
        jobs=jobs,
        scheduler=scheduler,
        checkpoint=checkpoint,
    )

    finish(result, as_json, explain=explain, report=report)
