"""Rewrite api.md from the docstrings of the public names: python docs/generate_api.py"""

import dataclasses
import inspect
import re
import textwrap
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any, Unpack, get_args, get_origin

from ordinal_mms.api.shown import Shown

PAGE = Path(__file__).with_name("api.md")
MARKER = "<!-- The rest of this page is written by generate_api.py. -->\n"
MODULES = ("ordinal_mms", "ordinal_mms.testing", "ordinal_mms.conjectures")


def sections() -> Iterator[str]:
    yield "## What every result can do"
    for method in (Shown.explain, Shown.write_report, Shown.table):
        yield from _entry(f"result.{method.__name__}", method)
    described: set[type] = set()
    for module in map(import_module, MODULES):
        yield f"## `{module.__name__}`"
        named = {name: getattr(module, name) for name in module.__all__}
        for name in sorted(named, key=lambda name: (inspect.isclass(named[name]), name)):
            yield from _entry(name, named[name])
            yield from _attributes(named[name], described)


def _entry(name: str, item: Any) -> Iterator[str]:
    yield f"### `{name}`"
    if inspect.isfunction(item):
        call = f"{name}({', '.join(_parameters(item))})"
        yield f"```text\n{textwrap.fill(call, 100, subsequent_indent='    ')}\n```"
    for paragraph in inspect.cleandoc(item.__doc__).split("\n\n"):
        yield f"```pycon\n{paragraph}\n```" if paragraph.startswith(">>>") else paragraph


def _parameters(function: Any) -> Iterator[str]:
    """Without their types. Keywords that a typed dict collects are listed by name."""
    starred = False
    for each in inspect.signature(function).parameters.values():
        if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) and not starred:
            starred = True
            if each.kind is each.KEYWORD_ONLY or get_origin(each.annotation) is Unpack:
                yield "*"
        if get_origin(each.annotation) is Unpack:
            yield from (f"{key}=…" for key in get_args(each.annotation)[0].__annotations__)
        elif each.name != "self":
            yield str(each.replace(annotation=each.empty))


def _attributes(kind: Any, described: set[type]) -> Iterator[str]:
    """The attributes of a record, and then those of each record inside it that is new."""
    if not dataclasses.is_dataclass(kind) or not inspect.isclass(kind):
        return
    described.add(kind)
    yield f"Attributes: {_attribute_names(kind)}."
    inner = [f"- {line}" for line in _inner_records(kind, described)]
    yield from ["\n".join(inner)] if inner else []


def _inner_records(kind: Any, described: set[type]) -> Iterator[str]:
    for field in dataclasses.fields(kind):
        for record in _records_in(field.type):
            if record not in described and record.__module__.startswith("ordinal_mms.api."):
                described.add(record)
                yield f"`{record.__name__}`, in `{field.name}`, has {_attribute_names(record)}."
                yield from _inner_records(record, described)


def _records_in(annotation: Any) -> Iterator[type]:
    if inspect.isclass(annotation) and dataclasses.is_dataclass(annotation):
        yield annotation
    for argument in get_args(annotation):
        yield from _records_in(argument)


def _attribute_names(kind: Any) -> str:
    members = {name: item for base in reversed(kind.__mro__) for name, item in vars(base).items()}
    properties = [name for name, item in members.items() if isinstance(item, property)]
    names = [field.name for field in dataclasses.fields(kind)] + properties
    return ", ".join(f"`{name}`" for name in names if not name.startswith("_"))


def regenerated() -> str:
    by_hand = PAGE.read_text(encoding="utf-8").partition(MARKER)[0]
    return by_hand + MARKER + "\n" + re.sub(r" +\n", "\n", "\n\n".join(sections())) + "\n"


if __name__ == "__main__":
    PAGE.write_text(regenerated(), encoding="utf-8")
