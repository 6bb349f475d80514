"""Send a user's function to another process as the caller has it, settings and all.

pickle sends the name of an importable function, and the receiver imports it afresh. That loses
whatever the caller changed after the import. So the user's own modules travel by value here.
"""

import functools
import io
import os
import pickle
import sys
import sysconfig
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import cloudpickle

_STANDARD_LIBRARY = os.path.join(os.path.realpath(sysconfig.get_path("stdlib")), "")
_INSTALLED = {"site-packages", "dist-packages"}
_SET_BY_IMPORT = {"__builtins__", "__loader__", "__spec__"}
CACHE = type(functools.cache(len))
# cloudpickle has one list, for the whole process, of the modules that it sends by value.
_REGISTRY = threading.Lock()


def is_library(module_name: str, own_package: str = "") -> bool:
    """Is this module Python's, ours or an installed one? `own_package` is the user's in any case.

    >>> is_library("json"), is_library("__main__")
    (True, False)
    """
    top = module_name.partition(".")[0]
    if top == "ordinal_mms":
        return True
    if top == "__main__" or (top == own_package and top not in sys.stdlib_module_names):
        return False
    known = getattr(sys.modules.get(top), "__dict__", {})
    place = known.get("__file__") or next(iter(known.get("__path__", ())), None)
    if not isinstance(place, str):
        return top in sys.stdlib_module_names
    return is_installed(place)


@functools.cache
def is_installed(place: str) -> bool:
    """Is this file part of Python, or of an installed package?"""
    place = os.path.realpath(place)
    return place.startswith(_STANDARD_LIBRARY) or not _INSTALLED.isdisjoint(place.split(os.sep))


def package_of(function: object) -> str:
    """The top package in which a function was written.

    >>> package_of(functools.partial(os.path.join, "a")) == os.path.__name__
    True
    """
    while isinstance(function, functools.partial):
        function = function.func
    return str(getattr(function, "__module__", "")).partition(".")[0]


@dataclass(frozen=True)
class Parcel:
    """A function by value, and by name in case that fails. `trouble` says why one is missing."""

    by_value: bytes | None
    by_name: bytes | None
    trouble: str

    @classmethod
    def of(cls, function: Callable[..., Any]) -> "Parcel":
        """Pack a function. It is not called.

        >>> Parcel.of(lambda x: x + 1).open()(1)
        2
        """
        forms: list[bytes | None] = []
        trouble = ""
        with _REGISTRY:
            for dumps in (_by_value, cloudpickle.dumps):
                try:
                    forms.append(dumps(function))
                except Exception as error:
                    forms.append(None)
                    trouble = trouble or str(error)
        return cls(forms[0], forms[1], trouble)

    @property
    def is_empty(self) -> bool:
        return self.by_value is None and self.by_name is None

    def open(self) -> Any:
        if self.by_value is not None:
            if self.by_name is None:
                return pickle.loads(self.by_value)
            with suppress(Exception):
                return pickle.loads(self.by_value)
        return pickle.loads(self.by_name or b"")


def _by_value(function: Callable[..., Any]) -> bytes:
    """Pickle the function with the contents of the user's own modules, and not just their names."""
    own = package_of(function)
    already = cloudpickle.list_registry_pickle_by_value()
    modules = {
        name: module
        for name, module in sys.modules.copy().items()
        if type(module) is ModuleType
        and vars(module).get("__name__") == name
        and not is_library(name, own)
    }
    added = [module for name, module in modules.items() if name not in already]
    try:
        for module in added:
            cloudpickle.register_pickle_by_value(module)
        file = io.BytesIO()
        _Pickler(file, own).dump(function)
        return file.getvalue()
    finally:
        for module in added:
            with suppress(ValueError):
                cloudpickle.unregister_pickle_by_value(module)


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """cloudpickle alone fails on modules that import each other, and sends a cache by name."""

    def __init__(self, file: io.BytesIO, own_package: str) -> None:
        super().__init__(file)
        self._own = own_package

    def reducer_override(self, thing: Any) -> Any:
        if type(thing) is ModuleType and not is_library(thing.__name__, self._own):
            members = {key: x for key, x in vars(thing).items() if key not in _SET_BY_IMPORT}
            return _empty_module, (thing.__name__,), members
        if type(thing) is CACHE and not is_library(str(thing.__module__), self._own):
            return _cached, (thing.__wrapped__, thing.cache_parameters())
        return super().reducer_override(thing)


def _empty_module(name: str) -> ModuleType:
    return ModuleType(name)


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> object:
    return functools.lru_cache(**parameters)(function)
