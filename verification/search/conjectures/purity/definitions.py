"""What decides behaviour besides the user's bytecode: generated classes, and our own modules."""

import sys
from collections.abc import Iterator
from fractions import Fraction
from types import FunctionType, ModuleType

from ordinal_mms.verification.search.conjectures.exact.interval import Interval
from ordinal_mms.verification.search.conjectures.purity import allowed
from ordinal_mms.verification.search.conjectures.purity.state import SCALARS

_COMPARISONS = ("__eq__", "__hash__", "__lt__", "__le__", "__gt__", "__ge__")
_FIELD_OPTIONS = ("name", "init", "compare", "hash", "kw_only", "repr", "_field_type")


def shape_of(kind: type) -> list[object]:
    """All from which `dataclass`, `NamedTuple` and `total_ordering` write a class's methods."""
    own = vars(kind)
    fields = own.get("__dataclass_fields__", {}).values()
    return [
        kind.__name__,
        *(repr(own.get(name)) for name in ("_fields", "__match_args__", "__dataclass_params__")),
        [own.get(name) is None for name in _COMPARISONS],
        [repr(getattr(field, option)) for field in fields for option in _FIELD_OPTIONS],
    ]


def field_defaults(kind: type) -> Iterator[tuple[str, object]]:
    """The defaults of a dataclass or named tuple, which its generated methods hold."""
    for field in vars(kind).get("__dataclass_fields__", {}).values():
        for default in (field.default, field.default_factory):
            # A class that was sent to a worker has a copy of `dataclasses.MISSING`.
            if type(default).__name__ != "_MISSING_TYPE":
                yield field.name, default
    yield from vars(kind).get("_field_defaults", {}).items()


def our_members(module_name: str) -> Iterator[tuple[str, object]]:
    """Each member of this module of ours, and of those that it uses, as they are in this process.

    A caller may have replaced one, to see what a change to the algorithm would do.
    """
    names = [module_name]
    for name in names:
        for key, member in _members(sys.modules[name]):
            yield key, member
            home = getattr(member, "__name__" if type(member) is ModuleType else "__module__", "")
            if allowed.is_ours(str(home)) and home not in names and home in sys.modules:
                names.append(home)


def _members(module: ModuleType) -> Iterator[tuple[str, object]]:
    for name, member in sorted(vars(module).items()):
        # A package gains its submodules as they are imported, which differs between processes.
        is_submodule = member is sys.modules.get(f"{module.__name__}.{name}", module)
        if name.startswith("__") or is_submodule:
            continue
        yield name, member
        if isinstance(member, type) and member.__module__ == module.__name__:
            for key, part in sorted(vars(member).items()):
                if callable(part) or not key.startswith("__"):
                    yield f"{name}.{key}", getattr(part, "__func__", getattr(part, "fget", part))


def summary(member: object) -> object:
    """Enough to tell it from what might replace it, and the same in every process."""
    if isinstance(member, FunctionType):
        code = member.__code__
        constants = (*code.co_consts, *(member.__defaults__ or ()))
        return code.co_qualname, code.co_code, summary(constants)
    if isinstance(member, type | ModuleType):
        return member.__name__
    if isinstance(member, tuple):
        return [summary(part) for part in member]
    if isinstance(member, frozenset):
        return sorted(repr(summary(part)) for part in member)
    if isinstance(member, Interval):
        return summary(member.ends)
    if type(member) is int or isinstance(member, Fraction):
        # Python refuses to write a very long number in decimal digits.
        return type(member).__name__, hex(member.numerator), hex(member.denominator)
    return member if type(member) in (*SCALARS, slice) else type(member).__name__
