"""The places in which a function could keep something from one call to the next."""

import gc
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from itertools import chain
from operator import is_
from types import CellType, MemberDescriptorType, NoneType
from typing import Any

from ordinal_mms.verification.search.conjectures.exact.interval import Interval
from ordinal_mms.verification.search.conjectures.exact.rational import Exact

SCALARS = (
    NoneType,
    bool,
    int,
    float,
    complex,
    Fraction,
    Exact,
    Interval,
    str,
    bytes,
    range,
    type(...),
    type(NotImplemented),
)
CONTAINERS = (list, tuple, set, frozenset, dict, deque, bytearray)
MISSING = object()
_PLAIN = ("builtins", "collections")


@dataclass
class Place:
    """A variable, container or object. `read` lists what it holds now, and `held` what it held."""

    label: str
    read: Callable[[], Iterable[object]]
    held: list[object] = field(init=False)

    def __post_init__(self) -> None:
        self.take_stock()

    def take_stock(self) -> None:
        self.held = list(self.read())

    def has_changed(self) -> bool:
        return not are_same(list(self.read()), self.held)


def are_same(these: Sequence[object], those: Sequence[object]) -> bool:
    """Are they the very same objects? Equality would run the user's code."""
    return len(these) == len(those) and all(map(is_, these, those))


def entry(space: Mapping[str, object], name: str) -> list[object]:
    return [space.get(name, MISSING)]


def in_cell(cell: CellType) -> list[object]:
    with suppress(ValueError):
        return [cell.cell_contents]
    return []


def of_class(kind: type) -> list[object]:
    # `copy` leaves a note in the class of whatever it copies.
    return [member for name, member in vars(kind).items() if name != "__slotnames__"]


def contents(thing: Any) -> list[object]:
    """The members of a container, then the attributes of an object, without calling its code."""
    found: list[object] = []
    kind = type(thing)
    if issubclass(kind, dict):
        # An OrderedDict keeps an order of its own.
        plain: Any = next(base for base in kind.__mro__ if base.__module__ in _PLAIN)
        found += chain.from_iterable(plain.items(thing))
    elif container := next((base for base in CONTAINERS if issubclass(kind, base)), None):
        found += container.__iter__(thing)
    for name, member in attributes(thing).items():
        found += (name, member)
    return found


def attributes(thing: object) -> dict[str, object]:
    """Those in its `__dict__`, and those in slots."""
    found: dict[str, object] = {}
    if type(thing) in CONTAINERS:
        return found
    with suppress(AttributeError):
        found |= object.__getattribute__(thing, "__dict__")
    for base in type(thing).__mro__:
        for name, slot in vars(base).items():
            if type(slot) is MemberDescriptorType and not name.startswith("__"):
                with suppress(AttributeError):
                    found[name] = slot.__get__(thing)
    return found


class Cache:
    """An `lru_cache` around a pure function changes nothing, if its results cannot be changed.

    Its keys must be plain too, since two objects can be equal though they hold different values.
    """

    def __init__(self, wrapper: Any) -> None:
        self.wrapper = wrapper
        self.label = getattr(wrapper, "__name__", "a cached function")
        # A cache does not show its entries. They are what it refers to beyond these.
        self._parts = {id(part) for part in gc.get_referents(wrapper)}

    def may_mislead_a_later_call(self) -> bool:
        kept: list[object] = []
        for part in gc.get_referents(self.wrapper):
            if id(part) not in self._parts:
                kept.append(part)
            elif type(part) is dict and part is not vars(self.wrapper):
                if not all(map(_is_plain_key, part)):
                    return True
                kept += (x for x in part.values() if type(x).__name__ != "_lru_list_elem")
        return not all(map(_is_frozen, kept))


def _is_plain_key(key: object) -> bool:
    if type(key).__eq__ in (tuple.__eq__, frozenset.__eq__):
        return all(map(_is_plain_key, key))  # type: ignore[call-overload]
    is_itself_alone = isinstance(key, Enum) or type(key).__eq__ is object.__eq__
    return is_itself_alone or type(key) in SCALARS


def _is_frozen(thing: object) -> bool:
    if isinstance(thing, tuple | frozenset):
        return all(map(_is_frozen, thing))
    # A cache also refers to a type of its own, and to a bare object that marks keywords.
    return type(thing) in (*SCALARS, object, type)
