"""Respell the settings that a message names as options: `ratio="best"` becomes --ratio best.

`spec/settings.py` says how messages name them. Only the keyword of a real option is respelled, so
other words between backquotes stay as they are.
"""

import json
import re
import shlex
from typing import Any

_SETTING = re.compile(
    r"""`(?P<name>[a-z_]+(?:\(\))?)
    (?:=(?P<value>True|False|-?\d[\d.e+-]*|"(?:[^"\\]|\\.)*"))?`""",
    re.VERBOSE,
)
# What an option does at the command line, a method of the result does in Python.
_METHODS = {"to_json()": "--json", "explain()": "--explain", "write_report()": "--report"}
# No verb has these keywords, and messages about users' code may quote them.
_NO_KEYWORDS = {"json", "list", "version"}
# The keys of our JSON that hold our own sentences. All else is data, and is left alone.
_SENTENCES = {"scope", "notes", "why", "reason", "detail"}

_keywords: set[str] = set()


def learn_options(command: Any) -> None:
    """Note the keyword of each option of a Click command, and of the commands below it."""
    for parameter in command.params:
        flags = [flag for flag in parameter.opts if flag.startswith("--")]
        names = {flag.removeprefix("--").replace("-", "_") for flag in flags}
        names |= {name.removeprefix("no_") for name in names}
        _keywords.update(names - _NO_KEYWORDS)
    for below in getattr(command, "commands", {}).values():
        learn_options(below)


def as_options(message: str) -> str:
    """The message with each setting spelled as the command line takes it."""
    return _SETTING.sub(_as_option, message)


def _as_option(match: re.Match[str]) -> str:
    """One setting as an option, with its value quoted for a shell."""
    name = match["name"]
    value = match["value"]
    if name not in _keywords:
        return _METHODS.get(name, match[0])
    word = name.replace("_", "-")
    if value in (None, "True"):
        return f"--{word}"
    if value == "False":
        return f"--no-{word}"
    if not value.startswith('"'):
        return f"--{word} {value}"
    try:
        return f"--{word} {shlex.quote(json.loads(value))}"
    except ValueError:
        return match[0]


def json_as_options(item: Any, is_sentence: bool = False) -> Any:
    """JSON data with the settings in its sentences spelled as options."""
    if isinstance(item, dict):
        return {key: json_as_options(entry, key in _SENTENCES) for key, entry in item.items()}
    # A list of names or of bundles may have a million entries, and holds no sentence.
    if isinstance(item, list) and item and (is_sentence or isinstance(item[0], dict)):
        return [json_as_options(entry, is_sentence) for entry in item]
    return as_options(item) if is_sentence and isinstance(item, str) else item
