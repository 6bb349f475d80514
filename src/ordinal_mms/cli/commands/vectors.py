"""`ordinal-mms vectors`."""

from typing import Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress

vectors = typer.Typer(help="Export or regenerate the test vectors.", no_args_is_help=True)

_Folder = Annotated[str, typer.Option("--out", metavar="FOLDER", help="Where to write the files.")]


@vectors.command()
def export(
    out: _Folder,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Write the installed vectors and their schema."""
    from ordinal_mms.api.vectors import export_vectors

    result = export_vectors(out)
    finish(result, as_json)


@vectors.command()
def regenerate(
    out: _Folder,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Work out every answer afresh by two methods, and write the vectors."""
    from ordinal_mms.api.vectors import regenerate_vectors

    result = with_progress("Vectors", regenerate_vectors, out, time_limit=time_limit)
    finish(result, as_json)
