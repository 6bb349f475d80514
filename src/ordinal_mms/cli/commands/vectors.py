"""`ordinal-mms vectors`."""

from typing import TYPE_CHECKING, Annotated

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress

if TYPE_CHECKING:
    from ordinal_mms.api.vectors import VectorsResult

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
    finish(result, as_json, lambda: _show(result))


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
    finish(result, as_json, lambda: _show(result))


def _show(result: "VectorsResult") -> None:
    from ordinal_mms.output.terminal import show_table, show_verdict

    show_table(("File", "Vectors"), result.files.items(), ("Vectors",))
    show_verdict(result.verdict, result.scope)
