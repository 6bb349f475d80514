"""The `ordinal-mms` command: gather the subcommands, and turn errors into exit statuses."""

import os
import sys
import traceback
import warnings
from functools import partial
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from ordinal_mms.api.destinations import command_ledger
from ordinal_mms.cli.commands.allocate import allocate
from ordinal_mms.cli.commands.audit import audit
from ordinal_mms.cli.commands.best import best
from ordinal_mms.cli.commands.check import check
from ordinal_mms.cli.commands.conform import conform
from ordinal_mms.cli.commands.experiment import experiment
from ordinal_mms.cli.commands.prove import prove
from ordinal_mms.cli.commands.search import search
from ordinal_mms.cli.commands.share import share
from ordinal_mms.cli.commands.vectors import vectors
from ordinal_mms.cli.commands.verify import verify
from ordinal_mms.cli.files import enter_files
from ordinal_mms.cli.finish import BAD_INPUT, give_up
from ordinal_mms.cli.last_word import OUR_FAULT, guard_exit_status, leave_with
from ordinal_mms.cli.spelling import learn_options
from ordinal_mms.cli.streams import complain, forgiving_streams
from ordinal_mms.cli.unused import note_unused_options
from ordinal_mms.cli.watch import INTERRUPTED, Watch
from ordinal_mms.spec.errors import InputError


class _WatchedCommand(TyperCommand):
    """A command whose files are checked before it starts, and which runs under a `Watch`."""

    def invoke(self, ctx: Any) -> None:
        seconds = ctx.params.get("time_limit")
        # Only a limit that the user gave is a hard bound. A default one ends searches.
        source = ctx.get_parameter_source("time_limit")
        is_bounded = source is not None and source.name == "COMMANDLINE" and seconds >= 0
        name = ctx.command_path.partition(" ")[2]
        as_json = ctx.params.get("as_json", False)
        watch = Watch(seconds if is_bounded else None, partial(give_up, name, seconds, as_json))
        leave = os._exit if ctx.obj and ctx.obj["owns_the_process"] else None
        with command_ledger() as ledger, warnings.catch_warnings():
            warnings.showwarning = _note
            enter_files(ctx, ledger)
            note_unused_options(ctx)
            status = watch.run(partial(super().invoke, ctx), leave)
        if status is not None:
            raise typer.Exit(status)


def _note(message: object, *where: object, **more: object) -> None:
    """Show a warning as a note, without the line of our source that gave it."""
    complain(f"Note: {message}")


def build_app() -> typer.Typer:
    """All the commands, as one Typer application."""
    app = typer.Typer(
        help="Ordinal maximin shares for goods, after Hosseini, Searns and Segal-Halevi (2022).",
        epilog="Exit status: 0 holds, 1 violated, 2 bad input, 3 undecided, 4 a fault of ours.",
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    app.callback()(_common_options)
    for command in (allocate, best, share, check, audit, search, verify, prove, experiment):
        app.command()(command)
    app.add_typer(conform, name="conform")
    app.add_typer(vectors, name="vectors")
    for group in (app, conform, vectors):
        for registered in group.registered_commands:
            registered.cls = _WatchedCommand
    return app


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"ordinal-mms {version('ordinal-mms')}")
        raise typer.Exit


_VERSION = typer.Option("--version", callback=_show_version, help="Show the version and exit.")


def _common_options(version: Annotated[bool, _VERSION] = False) -> None:
    """Typer reads the options that come before a command from this signature."""


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and exit with its status. Without `arguments`, it is the whole process."""
    owns_the_process = arguments is None
    if owns_the_process:
        guard_exit_status()
    with forgiving_streams() as output:
        status = _status_of(arguments)
        if output.loss is not None:
            complain(f"Error: Cannot write to standard output: {output.loss.strerror}.")
            status = status or BAD_INPUT
    if owns_the_process:
        leave_with(status)
    sys.exit(status)


def _status_of(arguments: list[str] | None) -> int:
    """Run the command, and turn whatever ends it into an exit status."""
    try:
        command = typer.main.get_command(build_app())
        learn_options(command)
        command(arguments, prog_name="ordinal-mms", obj={"owns_the_process": arguments is None})
    except SystemExit as stop:
        # Typer answers some mishaps with status 1, and so may a library that gives up.
        cause = stop.__context__
        if isinstance(cause, typer.Exit):
            return cause.exit_code
        return BAD_INPUT if stop.code == BAD_INPUT else _our_fault(cause or stop)
    except KeyboardInterrupt:
        return INTERRUPTED
    except InputError as error:
        complain(f"Error: {error}")
        return BAD_INPUT
    except BaseException as error:
        return _our_fault(error)
    return 0


def _our_fault(error: BaseException) -> int:
    lines = "".join(traceback.format_exception(error)).split("\n")
    if isinstance(error, MemoryError | ImportError):
        complain(*lines, "Memory ran out, or a library is missing or could not be loaded.")
    else:
        complain(*lines, "This is a fault in ordinal-mms.")
    return OUR_FAULT
