"""All that a function can touch: its code, globals, closure and defaults, and theirs in turn.

Python code gets at the world only through those and through attributes. So if all of them are
plain data, plain code or on the `allowed` list, the function sees its arguments and nothing else.
"""

import abc
import argparse
import builtins
import enum
import hashlib
import logging
import operator
import types
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import Any, Literal, get_args, get_origin

from ordinal_mms.verification.runner.sending import CACHE, is_library, package_of
from ordinal_mms.verification.search.conjectures.exact import hooks
from ordinal_mms.verification.search.conjectures.exact.remarks import (
    LOOSE_SET,
    has_fixed_hash,
    place_in,
)
from ordinal_mms.verification.search.conjectures.purity import allowed, definitions, state
from ordinal_mms.verification.search.conjectures.purity.names import Chain, Import, Names, names_in
from ordinal_mms.verification.search.conjectures.purity.state import MISSING, Cache, Place

# Objects that only pass a call on, and the attributes that say to what.
_WRAPPERS: dict[type, tuple[str, ...]] = {
    partial: ("func", "args", "keywords", "__dict__"),
    types.MethodType: ("__func__", "__self__"),
    staticmethod: ("__func__",),
    classmethod: ("__func__",),
    property: ("fget", "fset", "fdel"),
    cached_property: ("func",),
    slice: ("start", "stop", "step"),
}
_METACLASSES = (type, abc.ABCMeta, enum.EnumType)
_DATA_MODULES = ("builtins", "collections", "abc", "enum", "typing", "ordinal_mms")
_NAMESPACES = (types.SimpleNamespace, *argparse.Namespace.__mro__)
_LOGGING = {"critical", "debug", "error", "info", "warning", "name", "filter"}


class Reach:
    """The code and data that a function can touch, found by a walk that runs none of it.

    In the walk, `label` is the name by which the user knows an object, and `where` is the line that
    led to it. Both serve only to word the objections.
    """

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        # Why the function may not be pure, each as a sentence.
        self.objections: list[str] = []
        # Where it could keep something from one call to the next.
        self.places: list[Place] = []
        self.caches: list[Cache] = []
        # The user's own functions, her global variables, and all else of hers that holds data.
        self.functions: list[FunctionType] = []
        self.variables: list[tuple[dict[str, Any], str]] = []
        self.holders: list[object] = []
        # The names that it uses from libraries, and whether it reads data that was made earlier.
        self.libraries: set[str] = set()
        self.has_data = False

        self._own_package = package_of(function)
        self._hash = hashlib.sha256(b"with every number exact")
        self._seen: dict[int, tuple[int, object]] = {}
        self._codes: dict[CodeType, Names] = {}
        self._attributes: set[str] = set()
        self._our_modules: set[str] = set()
        # The modules that are passed around, each with the attributes looked up in it so far.
        self._loose_modules: list[tuple[ModuleType, str, set[str]]] = []
        self._waiting: deque[tuple[object, str, str]] = deque([(function, name, name)])
        while self._waiting:
            while self._waiting:
                self._visit(*self._waiting.popleft())
            self._open_loose_modules()
        self._check_combinations()
        # It changes with any code or data that is reached.
        self.digest = self._hash.hexdigest()[:16]

    def clear_caches(self) -> None:
        for cache in self.caches:
            cache.wrapper.cache_clear()

    def changed(self) -> str | None:
        """The label of a place that is not as it was before the first call, if there is one."""
        return next((place.label for place in self.places if place.has_changed()), None)

    def kept_state(self) -> str | None:
        """A sentence on what the calls so far have left behind, if anything.

        If no path changes what the function reaches, then no call depends on an earlier one.
        """
        if label := self.changed():
            return (
                f"The code changes {label}, so one call may depend on an earlier one; "
                "make that a local variable."
            )
        for cache in self.caches:
            if cache.may_mislead_a_later_call():
                return (
                    f"The cache of {cache.label} keeps objects by which one call could mislead the "
                    "next; pass and return only numbers and tuples, or take the cache away."
                )
        return None

    def _check_combinations(self) -> None:
        """Things that are harmless alone, but not together."""
        for code, names in self._codes.items():
            if self.caches and names.assigns_global:
                self.objections.append(
                    f"{place_in(code, names.assigns_global)} assigns a global, which the cache of "
                    f"{self.caches[0].label} would not notice; pass it as an argument."
                )
        if self.libraries & {"repr", "str"}:
            self.objections += [
                f"The text of a {kind.__name__} differs between processes; give it a __repr__."
                for kind in self.holders
                if isinstance(kind, type) and _prints_its_address(kind)
            ]
        telling = sorted(self._attributes & allowed.ONLY_UNKNOWNS_HAVE)
        if telling and any(names.catches for names in self._codes.values()):
            self.objections.append(
                f"The code catches errors, and unknowns too have .{telling[0]}; rename it."
            )

    def _digest(self, *facts: object) -> None:
        self._hash.update(f"{facts!a}".encode())

    def _add(self, things: Iterable[object], label: str, where: str) -> None:
        self._waiting.extend((thing, label, where) for thing in things)

    def _add_place(self, read: Callable[[], Iterable[object]], label: str, where: str) -> None:
        place = Place(label, read)
        self.places.append(place)
        self._digest(len(place.held))
        self._add(place.held, label, where)

    def _is_library(self, module: object) -> bool:
        return is_library(str(module), self._own_package)

    def _visit(self, thing: Any, label: str, where: str) -> None:
        """Add a thing to the digest, and enter it unless it is plain data or was seen before."""
        thing = hooks.original(thing)
        kind = type(thing)
        if kind is object or kind in state.SCALARS:
            self._digest(definitions.summary(thing))
            self.has_data |= thing is not None and kind is not object
        elif kind is tuple:
            self._digest(kind, len(thing))
            self._add(thing, label, where)
        elif id(thing) in self._seen and kind not in (BuiltinFunctionType, types.MethodType):
            self._digest("again", self._seen[id(thing)][0])
        else:
            self._seen[id(thing)] = len(self._seen), thing
            self._digest(kind.__qualname__)
            self._enter(thing, label, where)

    def _enter(self, thing: Any, label: str, where: str) -> None:
        """Go on to all that a thing leads to, which depends on its kind."""
        kind = type(thing)
        if kind is FunctionType:
            self._function(thing, where)
        elif issubclass(kind, type):
            self._class(thing, where)
        elif issubclass(kind, ModuleType):
            self._loose_modules.append((thing, where, set()))
        elif kind is BuiltinFunctionType and isinstance(thing.__self__, ModuleType | None):
            self._library(thing.__module__, thing.__name__, where)
        elif kind in (BuiltinFunctionType, types.MethodWrapperType):
            self._attribute(thing.__name__, where)
            self._add([thing.__self__], label, where)
        elif kind in (types.MethodDescriptorType, types.WrapperDescriptorType):
            self._attribute(thing.__name__, where)
            self._add([thing.__objclass__], label, where)
        elif kind in _WRAPPERS:
            if kind is partial:
                self.holders.append(thing)
            self._add((getattr(thing, part) for part in _WRAPPERS[kind]), label, where)
        elif kind in (operator.itemgetter, operator.attrgetter):
            self._add(thing.__reduce__()[1], label, where)
        elif kind is CACHE:
            self._cache(thing, where)
        elif get_origin(thing) is Literal:
            self._add(get_args(thing), label, where)
        elif kind.__module__ != "typing" and kind not in (types.GenericAlias, types.UnionType):
            self._object(thing, label, where)

    def _library(self, module: object, name: str, where: str) -> None:
        self._digest(module, name)
        self.libraries.add(name)
        if not allowed.is_allowed(str(module), name):
            self.objections.append(f"{where} uses {allowed.refusal(str(module), name)}.")
        elif allowed.is_ours(str(module)) and module not in self._our_modules:
            self._our_module(str(module), where)

    def _our_module(self, module: str, where: str) -> None:
        """It is trusted, but for any function that the user has put into it."""
        self._our_modules.add(module)
        for name, member in definitions.our_members(module):
            self._digest(name, definitions.summary(member))
            home = member.__globals__.get("__name__") if type(member) is FunctionType else None
            if home is not None and not self._is_library(home):
                self._add([member], name, where)

    def _attribute(self, name: str, where: str) -> None:
        self._digest(name)
        self._attributes.add(name)
        if not allowed.is_allowed_attribute(name):
            self.objections.append(
                f"{where} uses .{name}, which looks inside Python's objects; do without it."
            )

    def _cache(self, wrapper: Any, where: str) -> None:
        cache = Cache(wrapper)
        self.caches.append(cache)
        if wrapper.cache_info().currsize:
            self.objections.append(
                f"{where} uses {cache.label}, whose cache holds results of earlier calls; "
                f"call {cache.label}.cache_clear() first."
            )
        self._add([wrapper.__wrapped__], cache.label, where)
        self.places.append(Place(cache.label, partial(state.contents, wrapper)))

    def _object(self, thing: Any, label: str, where: str) -> None:
        """If its class is plain data all the way up, then all of its state can be read."""
        kind = type(thing)
        if kind in (logging.Logger, logging.RootLogger):
            self._loose_modules.append((thing, where, set()))
            return
        for base in kind.__mro__:
            if self._is_library(base.__module__) and not _is_plain_data(base):
                self._opaque(base, label, where)
                # It bars a proof, but the user's functions in it must still be made exact.
                self._add(self._own_code(state.attributes(thing)).values(), label, where)
                return
        if kind not in state.CONTAINERS:
            self._add([kind], label, where)
        self.has_data = True
        self.holders.append(thing)
        self.places.append(Place(label, partial(state.contents, thing)))
        members = state.contents(thing)
        if isinstance(thing, set | frozenset) and not has_fixed_hash(thing):
            self.objections.append(f"{where} {LOOSE_SET}.")
            members.sort(key=repr)
        self._digest(len(members), int(thing) if isinstance(thing, int) else 0)
        self._add(members, label, where)

    def _own_code(self, members: Mapping[str, object]) -> dict[str, object]:
        """The user's functions and classes among these, in the order of their names."""
        return {
            name: member
            for name, member in sorted(members.items())
            if callable(member) and not self._is_library(getattr(member, "__module__", "builtins"))
        }

    def _opaque(self, kind: type, label: str, where: str) -> None:
        if kind.__module__ in ("builtins", "itertools"):
            used = f"{label}, a {kind.__name__} that lives on between calls; use a list"
        else:
            used = allowed.refusal(kind.__module__, kind.__name__)
        self.objections.append(f"{where} uses {used}.")

    def _class(self, kind: type, where: str) -> None:
        """A library's class is checked by name, and the user's member by member."""
        self.places.append(Place(kind.__name__, partial(state.of_class, kind)))
        if self._is_library(kind.__module__):
            self._library(kind.__module__, kind.__name__, where)
            return
        self.holders.append(kind)
        self._digest(definitions.shape_of(kind))
        self._add(kind.__bases__, kind.__name__, where)
        if type(kind) not in _METACLASSES:
            self._add([type(kind)], kind.__name__, where)
        for name, member in sorted(vars(kind).items()):
            if not allowed.is_boilerplate(kind, name, member):
                self._digest(name)
                self._add([member], f"{kind.__name__}.{name}", where)
        for name, default in definitions.field_defaults(kind):
            self._add([default], name, where)

    def _function(self, function: FunctionType, where: str) -> None:
        """A library's function is checked by name, and the user's by its code and its data."""
        code = function.__code__
        module = function.__globals__.get("__name__")
        if self._is_library(module):
            self._library(module, code.co_qualname.partition(".")[0], where)
            if not allowed.is_ours(str(module)) and hasattr(function, "__wrapped__"):
                self._add([function.__wrapped__], code.co_name, where)  # It may be the user's.
            return
        self.functions.append(function)
        self.holders.append(function)
        name = code.co_name
        for variable, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            self._add_place(partial(state.in_cell, cell), variable, name)
        defaults = (function.__defaults__, function.__kwdefaults__)
        self._add(defaults, f"a default argument of {name}", name)
        self.places.append(Place(f"an attribute of {name}", partial(state.contents, function)))
        self._add(vars(function).values(), f"an attribute of {name}", name)
        self._code(code, function.__globals__)

    def _code(self, code: CodeType, space: dict[str, Any]) -> None:
        """`space` is the dictionary of its globals."""
        names = self._codes[code] = names_in(code)
        self._digest(code.co_code, code.co_names, code.co_varnames, code.co_exceptiontable)
        self._digest(code.co_name, code.co_argcount, code.co_kwonlyargcount, code.co_flags)
        for name, line in names.globals.items():
            self._global(space, name, names.chains[name] or {(): line}, code)
        for name, line in names.attributes.items():
            self._attribute(name, place_in(code, line))
        for statement, line in names.imports.items():
            self._import(statement, line, space, code)
        if names.class_pattern:
            used = allowed.refusal("builtins", "type").replace("type", "a class pattern", 1)
            self.objections.append(f"{place_in(code, names.class_pattern)} uses {used}.")
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                self._code(constant, space)
            elif isinstance(constant, str) and constant == "__class__":
                self._attribute(constant, place_in(code, code.co_firstlineno))
            else:
                self._digest(definitions.summary(constant))

    def _global(
        self, space: dict[str, Any], name: str, chains: Mapping[Chain, int], code: CodeType
    ) -> None:
        if name in ("__name__", "__annotations__"):  # Every class body reads these.
            return
        self.places.append(Place(name, partial(state.entry, space, name)))
        self.variables.append((space, name))
        self._follow(space.get(name, vars(builtins).get(name, MISSING)), name, chains, code)

    def _import(self, statement: Import, line: int, space: dict[str, Any], code: CodeType) -> None:
        name = statement.module
        try:
            module = __import__(name, space, None, statement.members, statement.level)
        except Exception:
            where = place_in(code, line)
            self.objections.append(f"{where} imports {name}, which fails here; mend that.")
            return
        chains: Mapping[Chain, int] = {(member,): line for member in statement.members}
        if statement.variable is not None:
            chains = self._codes[code].chains[statement.variable]
        self._follow(module, name, chains or {(): line}, code)

    def _follow(
        self, start: object, name: str, chains: Mapping[Chain, int], code: CodeType
    ) -> None:
        """Of a module, the code reaches only the members that it names, unless it passes it on."""
        for chain, line in chains.items():
            where = place_in(code, line)
            thing = start
            label = name
            for attribute in chain:
                if isinstance(thing, ModuleType):
                    thing = self._member(thing, attribute, where)
                    label = attribute
            self._add([thing], label, where)

    def _member(self, module: ModuleType, name: str, where: str) -> object:
        """What is left to visit of a module's attribute. A library's may be refused by name."""
        space = vars(module)
        member = space.get(name, MISSING)
        self.places.append(Place(name, partial(state.entry, space, name)))
        self._digest(name)
        if not self._is_library(module.__name__):
            self.variables.append((space, name))
            return member
        is_absent = member is MISSING and name not in space.get("__all__", ())
        if is_absent or isinstance(member, ModuleType) or allowed.is_allowed(module.__name__, name):
            return member
        self.places.pop()  # A library may load it only when it is asked for.
        self._library(module.__name__, name, where)
        return MISSING

    def _open_loose_modules(self) -> None:
        """Any attribute that the code names anywhere might be asked of a module passed around."""
        for module, where, opened in self._loose_modules:
            names = set(self._attributes)
            if self.libraries & {"getattr", "vars"}:
                names.update(self._own_code(vars(module)))
            for name in sorted(names - opened):
                opened.add(name)
                if not isinstance(module, logging.Logger):
                    perhaps = f"{where} passes {module.__name__} on, and so perhaps"
                    self._add([self._member(module, name, perhaps)], name, where)
                elif name not in _LOGGING and hasattr(module, name):
                    self._library("logging", name, where)


def _prints_its_address(kind: type) -> bool:
    return not any("__repr__" in vars(base) for base in kind.__mro__[:-1])


def _is_plain_data(kind: type) -> bool:
    if kind.__module__ == "builtins":
        return kind in (object, int, str, *state.CONTAINERS)
    return kind in _NAMESPACES or kind.__module__.startswith(_DATA_MODULES)
