"""A note for each option that was given in vain. A release took them, so they are not refused."""

from typing import Any

from ordinal_mms.cli.streams import complain

# For each option, those that have no effect beside it.
_OVERRIDES = {
    "--json": {"--explain"},
    "--scheduler": {"--jobs"},
    "--replay": {"--cases", "--no-vectors", "--fail-fast"},
}
# A list judges nothing, so it heeds only these.
_HEEDED_BY_A_LIST = {"--list", "--json", "--status", "--severity", "--time-limit"}


def note_unused_options(context: Any) -> None:
    """Go through the parameters that the command line of a Click context has."""
    given = {
        parameter.opts[0]
        for parameter in context.command.params
        if context.get_parameter_source(parameter.name).name == "COMMANDLINE"
    }
    overrides = {**_OVERRIDES, "--list": given - _HEEDED_BY_A_LIST}
    for option in sorted(given.intersection(overrides)):
        unused = sorted(given & overrides[option])
        if unused:
            complain(f"Note: {option} makes no use of {', '.join(unused)}.")
