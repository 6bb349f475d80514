"""All that a function can touch: its code, globals, closure and defaults, and theirs in turn.

Python code gets at the world only through those and through attributes. So if all of them are
plain data, plain code or on the `allowed` list, the function sees its arguments and nothing else.
"""

import abc
import builtins
import enum
import hashlib
import logging
import operator
import os
import types
from collections import deque
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import Any, Literal, get_args, get_origin

from ordinal_mms.verification.runner.sending import CACHE, is_library, package_of
from ordinal_mms.verification.search.conjectures.purity import allowed, bytecode, definitions, state
from ordinal_mms.verification.search.conjectures.purity.allowed import is_boilerplate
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
_LOGGING = {"critical", "debug", "error", "info", "warning", "name", "filter"}


class Reach:
    """`objections` are sentences. `digest` changes with any code or data that is reached.

    `bindings` are the global names that the code reads, with the dictionary that they are in.
    """

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        self.objections: list[str] = []
        self.codes: dict[CodeType, bytecode.Facts] = {}
        self.places: list[Place] = []
        self.caches: list[Cache] = []
        self.bindings: list[tuple[dict[str, Any], str, object]] = []
        self.libraries: set[str] = set()
        self._own, self._hash = package_of(function), hashlib.sha256()
        self._seen: dict[int, tuple[int, object]] = {}
        self._modules: list[tuple[ModuleType, str, set[str]]] = []
        self._attributes: set[str] = set()
        self._ours: set[str] = set()
        self._waiting: deque[tuple[object, str, str]] = deque([(function, name, name)])
        self._unseen_set, self._makes_sets, self._has_text = "", False, False
        while self._waiting:
            while self._waiting:
                self._visit(*self._waiting.popleft())
            self._open_modules()
        self.may_have_loose_sets = self._makes_sets and self._has_text
        if self._unseen_set and self._has_text:
            self.objections.append(f"{self._unseen_set} perhaps {allowed.LOOSE_SET}.")
        for code, facts in self.codes.items():
            if self.caches and facts.assigns_global:
                self.objections.append(
                    f"{place_in(code, facts.assigns_global)} assigns a global, which the cache of "
                    f"{self.caches[0].label} would not notice; pass it as an argument."
                )
        self.digest = self._hash.hexdigest()[:16]

    def clear_caches(self) -> None:
        for cache in self.caches:
            cache.wrapper.cache_clear()

    def _note(self, *facts: object) -> None:
        self._hash.update(f"{facts!a}".encode())

    def _add(self, things: Iterable[object], label: str, where: str) -> None:
        self._waiting.extend((thing, label, where) for thing in things)

    def _watch(self, read: Callable[[], Iterable[object]], label: str, where: str) -> None:
        self.places.append(place := Place(label, read))
        self._note(len(place.held))
        self._add(place.held, label, where)

    def _is_library(self, module: object) -> bool:
        return is_library(str(module), self._own)

    def _visit(self, thing: Any, label: str, where: str) -> None:
        kind = type(thing)
        if thing is MISSING or kind is object or kind in state.SCALARS:
            self._note(hex(thing) if kind is int else thing if kind is not object else kind)
            self._has_text |= kind in (str, bytes)
        elif kind is tuple:
            self._note(kind, len(thing))
            self._add(thing, label, where)
        elif id(thing) in self._seen and kind not in (BuiltinFunctionType, types.MethodType):
            self._note("again", self._seen[id(thing)][0])
        else:
            self._seen[id(thing)] = len(self._seen), thing
            self._note(kind.__qualname__)
            self._enter(thing, label, where)

    def _enter(self, thing: Any, label: str, where: str) -> None:
        kind = type(thing)
        if kind is FunctionType:
            self._function(thing, where)
        elif issubclass(kind, type):
            self._class(thing, where)
        elif issubclass(kind, ModuleType):
            self._modules.append((thing, where, set()))
        elif kind is BuiltinFunctionType and isinstance(thing.__self__, ModuleType | None):
            self._library(thing.__module__, thing.__name__, where)
        elif kind in (BuiltinFunctionType, types.MethodWrapperType):
            self._attribute(thing.__name__, where)
            self._add([thing.__self__], label, where)
        elif kind in (types.MethodDescriptorType, types.WrapperDescriptorType):
            self._attribute(thing.__name__, where)
            self._add([thing.__objclass__], label, where)
        elif kind in _WRAPPERS:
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
        self._note(module, name)
        self.libraries.add(name)
        self._makes_sets |= name in ("set", "frozenset")
        self._has_text |= name in ("chr", "repr", "format", "str")
        if not allowed.is_allowed(str(module), name):
            self.objections.append(f"{where} uses {allowed.refusal(str(module), name)}.")
        elif allowed.is_ours(str(module)) and module not in self._ours:
            self._our_module(str(module), where)

    def _our_module(self, module: str, where: str) -> None:
        self._ours.add(module)
        for name, member in definitions.our_members(module):
            self._note(name, definitions.summary(member))
            home = member.__globals__.get("__name__") if type(member) is FunctionType else None
            if home is not None and not self._is_library(home):
                self._add([member], name, where)

    def _attribute(self, name: str, where: str) -> None:
        self._note(name)
        self._attributes.add(name)
        if not allowed.is_allowed_attribute(name):
            self.objections.append(
                f"{where} uses .{name}, which looks inside Python's objects; do without it."
            )

    def _cache(self, wrapper: Any, where: str) -> None:
        self.caches.append(cache := Cache(wrapper))
        if wrapper.cache_info().currsize:
            self.objections.append(
                f"{where} uses {cache.label}, whose cache holds results of earlier calls; "
                f"call {cache.label}.cache_clear() first."
            )
        self._add([wrapper.__wrapped__], cache.label, where)
        self.places.append(Place(cache.label, partial(state.contents, wrapper)))

    def _object(self, thing: Any, label: str, where: str) -> None:
        """Its class is plain data all the way up, so all of its state can be read."""
        kind = type(thing)
        if kind in (logging.Logger, logging.RootLogger):
            self._modules.append((thing, where, set()))
            return None
        for base in kind.__mro__:
            is_data = base.__module__.startswith(_DATA_MODULES) and (
                base.__module__ != "builtins" or base in (object, int, str, *state.CONTAINERS)
            )
            if self._is_library(base.__module__) and not is_data:
                return self._opaque(base, label, where)
        if kind not in state.CONTAINERS:
            self._has_text |= kind.__hash__ is not None
            self._add([kind], label, where)
        self.places.append(Place(label, partial(state.contents, thing)))
        members = state.contents(thing)
        if isinstance(thing, set | frozenset):
            self._makes_sets = True
            if state.has_loose_set(thing):
                self.objections.append(f"{where} {allowed.LOOSE_SET}.")
                members.sort(key=repr)
        self._note(len(members), int(thing) if isinstance(thing, int) else 0)
        self._add(members, label, where)
        return None

    def _opaque(self, kind: type, label: str, where: str) -> None:
        if kind.__module__ in ("builtins", "itertools"):
            used = f"{label}, a {kind.__name__} that lives on between calls; use a list"
        else:
            used = allowed.refusal(kind.__module__, kind.__name__)
        self.objections.append(f"{where} uses {used}.")

    def _class(self, kind: type, where: str) -> None:
        self.places.append(Place(kind.__name__, partial(state.of_class, kind)))
        if self._is_library(kind.__module__):
            return self._library(kind.__module__, kind.__name__, where)
        self._has_text |= kind.__hash__ is object.__hash__  # type: ignore[comparison-overlap]
        self._note(definitions.shape_of(kind))
        self._add(kind.__bases__, kind.__name__, where)
        if type(kind) not in _METACLASSES:
            self._add([type(kind)], kind.__name__, where)
        for name, member in sorted(vars(kind).items()):
            if not is_boilerplate(kind, name, member):
                self._note(name)
                self._add([member], f"{kind.__name__}.{name}", where)
        for each in vars(kind).get("__dataclass_fields__", {}).values():
            given = (each.default, each.default_factory)
            self._add((x for x in given if type(x).__name__ != "_MISSING_TYPE"), each.name, where)
        defaults = vars(kind).get("_field_defaults", {})
        return self._add(defaults.values(), kind.__name__, where)

    def _function(self, function: FunctionType, where: str) -> None:
        code, space = function.__code__, function.__globals__
        if self._is_library(space.get("__name__")):
            return self._library(space["__name__"], code.co_qualname.partition(".")[0], where)
        name = code.co_name
        for variable, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            self._watch(partial(state.in_cell, cell), variable, name)
        defaults = (function.__defaults__, function.__kwdefaults__)
        self._add(defaults, f"a default argument of {name}", name)
        self.places.append(Place(f"an attribute of {name}", partial(state.contents, function)))
        self._add(vars(function).values(), f"an attribute of {name}", name)
        return self._code(code, function)

    def _code(self, code: CodeType, function: FunctionType) -> None:
        facts = self.codes[code] = bytecode.read(code)
        self._note(code.co_code, code.co_names, code.co_varnames, code.co_exceptiontable)
        self._note(code.co_name, code.co_argcount, code.co_kwonlyargcount, code.co_flags)
        at = partial(place_in, code)
        for name, line in facts.globals.items():
            self._global(function, name, at(line))
        for name, line in facts.attributes.items():
            self._attribute(name, at(line))
        for statement, line in facts.imports.items():
            self._import(statement, function.__globals__, at(line))
        if facts.class_pattern:
            used = allowed.refusal("builtins", "type").replace("type", "a class pattern", 1)
            self.objections.append(f"{at(facts.class_pattern)} uses {used}.")
        self._unseen_set = self._unseen_set or (at(facts.unseen_set) if facts.unseen_set else "")
        self._makes_sets |= facts.makes_set
        self._has_text |= facts.makes_text
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                self._code(constant, function)
            elif constant == "__class__":
                self._attribute(constant, at(code.co_firstlineno))
            else:
                self._note(sorted(map(repr, constant)) if type(constant) is frozenset else constant)

    def _global(self, function: FunctionType, name: str, where: str) -> None:
        space = function.__globals__
        if name in ("__name__", "__annotations__"):  # Every class body reads these.
            return
        found = space.get(name, vars(builtins).get(name, MISSING))
        self.places.append(Place(name, partial(state.entry, space, name)))
        self.bindings.append((space, name, found))
        if found is isinstance:  # Where it has a global name, `watch` checks each call.
            self.libraries.add("isinstance")
        else:
            self._add([found], name, where)

    def _import(self, statement: bytecode.Import, space: dict[str, Any], where: str) -> None:
        name = statement.module
        try:
            module = __import__(name, space, None, statement.members, statement.level)
        except Exception:
            self.objections.append(f"{where} imports {name}, which fails here; mend that.")
        else:
            self._add([module], name, where)

    def _open_modules(self) -> None:
        """Any attribute that the code names anywhere might be asked of any module that it has."""
        for module, where, opened in self._modules:
            for name in sorted(self._attributes - opened):
                opened.add(name)
                if isinstance(module, logging.Logger):
                    if name not in _LOGGING and hasattr(module, name):
                        self._library("logging", name, where)
                elif self._is_library(module.__name__):
                    self._library_member(module, name, where)
                else:
                    self._watch(partial(state.entry, vars(module), name), name, where)

    def _library_member(self, module: ModuleType, name: str, where: str) -> None:
        member = vars(module).get(name, MISSING)
        if member is MISSING and name not in vars(module).get("__all__", ()):
            self.places.append(Place(name, partial(state.entry, vars(module), name)))
        elif isinstance(member, ModuleType) or allowed.is_allowed(module.__name__, name):
            self._watch(partial(state.entry, vars(module), name), name, where)
        else:
            self._library(module.__name__, name, where)


def place_in(code: CodeType, line: int | None) -> str:
    """Code that was sent to a worker has lost the name of its file."""
    has_file = not code.co_filename.startswith("<")
    return f"Line {line} of {os.path.basename(code.co_filename) if has_file else code.co_name}"
