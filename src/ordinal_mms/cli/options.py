"""Options that several commands share."""

from typing import Annotated

import typer

Ell = Annotated[int, typer.Option("--ell", metavar="L", help="Take the L worst bundles.")]
_OUT_OF = "Split into D bundles: a number, or a formula in n and ell such as ceil(3*n/2)."
OutOf = Annotated[str, typer.Option("--out-of", metavar="D", help=_OUT_OF)]
OptionalOutOf = Annotated[str | None, typer.Option("--out-of", metavar="D", help=_OUT_OF)]
Ratio = Annotated[
    str, typer.Option("--ratio", metavar="R", help="The part of her share that each agent needs.")
]
_ENTITLEMENTS = "Unequal parts, such as 1/2,1/4,1/4 or 2,1,1, or the row or column that has them."
Entitlements = Annotated[
    str | None, typer.Option("--entitlements", metavar="PARTS|NAME", help=_ENTITLEMENTS)
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
_TIME_LIMIT = "End the command after this long. A default limit ends only its searches."
TimeLimit = Annotated[
    float | None, typer.Option("--time-limit", metavar="SECONDS", help=_TIME_LIMIT)
]
Seed = Annotated[int | None, typer.Option("--seed", metavar="N", help="Fix whatever is random.")]
Report = Annotated[
    str | None, typer.Option("--report", metavar="PAGE.html", help="Also write an HTML page.")
]
Jobs = Annotated[
    int | None, typer.Option("--jobs", metavar="J", help="Local processes; all cores by default.")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
]
Checkpoint = Annotated[
    str | None,
    typer.Option("--checkpoint", metavar="FILE", help="Keep finished work here, and resume it."),
]
