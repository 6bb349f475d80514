"""What a check can reach: the functions that it may call, and the claims that they may assert.

It is read from the code that is really imported, so no list has to be kept up to date. It errs on
the side of too much: a function counts once it is mentioned, and a class with all its methods.
"""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from functools import cached_property, partial
from types import CodeType, FunctionType, MethodType, ModuleType

# The solvers and the proofs are large, and neither call the reference nor assert a claim.
_FOLLOWED = (
    "ordinal_mms.reference",
    "ordinal_mms.verification.allocations",
    "ordinal_mms.verification.audit",
    "ordinal_mms.verification.cases",
)


@dataclass(frozen=True)
class ReachedCode:
    """The full `names` of functions and classes, and the `texts` in them, such as claims' ids."""

    names: frozenset[str]
    texts: frozenset[str]


def reach(start: object) -> ReachedCode:
    """All that calling `start` can lead to.

    >>> from ordinal_mms.reference.lone_divider import lone_divider
    >>> found = reach(lone_divider)
    >>> "ordinal_mms.reference.matching.maximum_matching" in found.names
    True
    >>> "matching/envy-free" in found.texts, "lemma-1" in found.texts
    (True, False)
    """
    names: set[str] = set()
    texts: set[str] = set()
    seen: dict[int, object] = {}
    waiting = [start]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            texts.add(item)
        elif id(item) not in seen:
            seen[id(item)] = item
            if isinstance(item, FunctionType | type):
                names.add(f"{item.__module__}.{item.__qualname__}")
            waiting += _mentioned_by(item)
    return ReachedCode(frozenset(names), frozenset(texts))


def _mentioned_by(item: object) -> Iterator[object]:
    """The objects that are one step from this one."""
    if isinstance(item, FunctionType):
        if _is_followed(item.__globals__.get("__name__", "")):
            yield from _mentioned_by_function(item)
    elif isinstance(item, type):
        if _is_followed(item.__module__):
            yield from item.__bases__
            yield from (each for name, each in vars(item).items() if name != "__dataclass_fields__")
    elif isinstance(item, partial):
        yield from (item.func, item.args, item.keywords)
    elif isinstance(item, MethodType):
        yield from (item.__func__, item.__self__)
    elif isinstance(item, property):
        yield item.fget
    elif isinstance(item, cached_property):
        yield item.func
    elif isinstance(item, Mapping):
        yield from item.values()
    elif isinstance(item, tuple | list | set | frozenset):
        yield from (each for each in item if not isinstance(each, int))
    elif _is_followed(type(item).__module__):
        yield type(item)
        if is_dataclass(item):
            yield from (getattr(item, field.name) for field in fields(item))
    # Decorators such as `cache` keep the function that they wrap here.
    if callable(item) and hasattr(item, "__wrapped__"):
        yield item.__wrapped__


def _mentioned_by_function(function: FunctionType) -> Iterator[object]:
    """Its constants and defaults, and what its names mean in its module or in one that it names."""
    codes = list(_with_inner_code(function.__code__))
    names = {name for code in codes for name in code.co_names}
    found = [function.__globals__.get(name) for name in names]
    found += [cell.cell_contents for cell in function.__closure__ or ()]
    # A module that is imported inside the function is among its names.
    found += [sys.modules.get(name) for name in names if _is_followed(name)]
    for each in found:
        if not isinstance(each, ModuleType):
            yield each
        elif _is_followed(each.__name__):
            yield from (vars(each).get(name) for name in names)
    yield from (code.co_consts for code in codes)
    yield from (function.__defaults__, function.__kwdefaults__)


def _with_inner_code(code: CodeType) -> Iterator[CodeType]:
    """The code, and that of the functions and comprehensions within it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_inner_code(constant)


def _is_followed(module: str) -> bool:
    return module.startswith(_FOLLOWED)
