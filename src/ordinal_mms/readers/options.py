"""What the user can say about a table."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import Literal, TypedDict, get_args, get_origin, get_type_hints

from ordinal_mms.spec.errors import InputError

Layout = Literal["wide", "long", "counts", "spliddit", "scheduling", "bin-packing", "cutting-stock"]
Naming = Literal["drop", "keep", "copies", "entitlements"]


class ReadOptions(TypedDict, total=False):
    """Each is also a command-line option. What is left out or None is worked out from the file.

    A caller that can use entitlements gives that key, even as None, and questions then offer it.
    """

    transpose: bool | None
    header: bool | None
    names: bool | None
    sheet: str | int | None
    layout: Layout | None
    delimiter: str | None
    decimal: Literal["point", "comma"] | None
    totals: Literal["drop", "keep"] | None
    empty: Literal["zero"] | None
    encoding: str | None
    drop: Sequence[str] | None
    keep: Sequence[str] | None
    hidden: Literal["drop", "keep"] | None
    copies: str | None
    entitlements: str | None
    strict: bool | None


@cache
def _choices() -> dict[str, tuple[str, ...]]:
    """The words that each option may be. One that takes anything has none."""
    kinds = {name: get_args(kind)[0] for name, kind in get_type_hints(ReadOptions).items()}
    return {name: get_args(k) if get_origin(k) is Literal else () for name, k in kinds.items()}


def check_options(options: ReadOptions) -> None:
    """Refuse options that do not exist, or that contradict each other."""
    for name, given in options.items():
        choices = _choices().get(name)
        if choices is None:
            raise InputError(f"There is no option {name!r}; choose from {', '.join(_choices())}.")
        if choices and given is not None and given not in choices:
            raise InputError(f"`{name}` must be {' or '.join(choices)}, not {given!r}.")
    for other in ("keep", "entitlements"):
        if both := set(named(options, "drop")) & set(named(options, other)):
            raise InputError(f"`drop` and `{other}` both name {min(both)!r}; give one of them.")


def named(options: ReadOptions, option: Naming) -> list[str]:
    """The rows and columns that an option names. Python may give one name without a list."""
    given = options.get(option)
    if given is None:
        return []
    many = isinstance(given, list | tuple | set | frozenset)
    return [str(name).strip() for name in (given if many else [given])]


def after_dropping(options: ReadOptions, done: Collection[str]) -> ReadOptions:
    """The options that the later steps must obey, once these names of `drop` are dealt with."""
    return {**options, "drop": [name for name in named(options, "drop") if name not in done]}


def refusals_by_name(options: ReadOptions) -> dict[str, str]:
    """For each name that the options give, what to say if the input has no such thing."""
    refusals = {
        name: f"`{option}`: no row or column is called {name!r}; give its name as the table "
        "writes it, or its place, such as 'row 5' or 'column B'."
        for option in get_args(Naming)
        for name in named(options, option)
    }
    if options.get("sheet") is not None:
        sheet = str(options["sheet"])
        refusals[sheet] = f"`sheet`: this is no workbook, and has no part {sheet!r}; leave it out."
    return refusals
