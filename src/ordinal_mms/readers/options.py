"""What the user can say about a file, and what the reader says back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Literal, TypedDict, get_args, get_origin, get_type_hints

from ordinal_mms.spec.errors import InputError

Layout = Literal["wide", "long", "counts", "spliddit", "scheduling", "bin-packing", "cutting-stock"]


class ReadOptions(TypedDict, total=False):
    """Each is also a command-line option. What is left out or None is worked out from the file."""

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


@cache
def _choices() -> dict[str, tuple[str, ...]]:
    kinds = {name: get_args(kind)[0] for name, kind in get_type_hints(ReadOptions).items()}
    return {name: get_args(k) if get_origin(k) is Literal else () for name, k in kinds.items()}


def check_options(options: ReadOptions) -> None:
    for name, given in options.items():
        if (choices := _choices().get(name)) is None:
            raise InputError(f"There is no option {name!r}; choose from {', '.join(_choices())}.")
        if choices and given is not None and given not in choices:
            raise InputError(f"--{name} must be {' or '.join(choices)}, not {given!r}.")
    if both := set(named(options, "drop")) & set(named(options, "keep")):
        raise InputError(f"--drop and --keep both name {min(both)!r}; give one of them.")


def named(
    options: ReadOptions, option: Literal["drop", "keep", "copies", "entitlements"]
) -> list[str]:
    """The rows and columns that an option names. Python may give one name without a list."""
    given = options.get(option)
    if given is None:
        return []
    many = isinstance(given, list | tuple | set | frozenset)
    return [str(name).strip() for name in (given if many else [given])]


@dataclass
class Remarks:
    """`facts` say how a file was read. `doubts` each name a choice and the option to undo it.

    `skipped` repeats the facts that tell of text passed over. `found` has the names, among those
    given to --drop, --keep and --copies, that matched something.
    """

    facts: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    found: set[str] = field(default_factory=set)

    def skip(self, fact: str) -> None:
        self.facts.append(fact)
        self.skipped.append(fact)


def refuse_unknown_names(options: ReadOptions, remarks: Remarks) -> None:
    for option in ("drop", "keep", "copies", "entitlements"):
        for name in named(options, option):
            if name not in remarks.found:
                raise InputError(
                    f"--{option}: no row or column is called {name!r}; give its name as the table "
                    "writes it, or its place, such as 'row 5' or 'column B'."
                )
