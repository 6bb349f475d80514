"""Enter the files of a command line in its ledger, which refuses any that would clash.

A parameter's metavar says what it names, so a new option is covered as soon as it is declared.
"""

import shlex
from contextlib import suppress
from typing import Any

from ordinal_mms.api.destinations import Ledger

# The metavar of an argument that is read, and of an option that is written, starts with these.
_INPUTS = ("FILE", "ALLOCATION", "CERTIFICATE")
_OUTPUTS = ("FILE", "PAGE")
_CODE = "FILE.py:"
_PROGRAMS = ("'PROGRAM", "PYTHON")


def enter_files(context: Any, ledger: Ledger) -> None:
    """Go through the parameters of a Click context. A verb enters the files inside a FOLDER."""
    for parameter in context.command.params:
        given = context.params.get(parameter.name)
        metavar = parameter.metavar or ""
        if not isinstance(given, str):
            continue
        if parameter.param_type_name == "argument":
            if metavar.startswith(_INPUTS):
                ledger.reads(given)
        elif _CODE in metavar:
            ledger.runs(given)
        elif metavar.startswith(_PROGRAMS):
            ledger.starts(_words(given))
        elif metavar.startswith(_OUTPUTS):
            ledger.writes(parameter.opts[0].removeprefix("--").replace("-", "_"), given)


def _words(command: str) -> list[str]:
    with suppress(ValueError):  # The verb says what is wrong with its quotes.
        return shlex.split(command)
    return [command]
