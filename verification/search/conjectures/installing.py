"""Give a user's function its exact meaning, in the process that is to run it.

A file is loaded in its exact form, so that even its constants are exact. A function that came as an
object has been loaded already, with the caller's settings, so it is converted where it stands.
"""

import functools
import linecache
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from ordinal_mms.verification.runner.sending import is_installed
from ordinal_mms.verification.search.conjectures.exact import hooks
from ordinal_mms.verification.search.conjectures.exact.rational import from_constant
from ordinal_mms.verification.search.conjectures.exact.syntax import compile_exactly, exact_versions
from ordinal_mms.verification.search.conjectures.purity import state
from ordinal_mms.verification.search.conjectures.purity.reach import Reach


class _ExactLoader(SourceFileLoader):
    """Loads a module of the user's with every number exact."""

    def get_code(self, fullname: str) -> CodeType:
        """From the source each time, so that no exact code is left in `__pycache__`."""
        return compile_exactly(self.get_source(fullname) or "", self.path)


class _ExactFinder:
    """Finds the user's own modules, and leaves libraries to the finders after it."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: Any = None
    ) -> ModuleSpec | None:
        top = name.partition(".")[0]
        if top == "ordinal_mms" or top in sys.builtin_module_names:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or type(spec.loader) is not SourceFileLoader:
            return None
        if is_installed(spec.loader.path):
            return None
        spec.loader = _ExactLoader(name, spec.loader.path)
        return spec


@contextmanager
def importing_exactly() -> Iterator[None]:
    """The user's own modules that the block imports are loaded in their exact form."""
    finder = _ExactFinder()
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        sys.meta_path.remove(finder)


def sources_of(functions: Iterable[FunctionType]) -> dict[str, str]:
    """The text of each file, notebook cell or `python -c` command that these functions are from."""
    found = {}
    for function in functions:
        filename = function.__code__.co_filename
        if filename in found:
            continue
        if filename == "<string>" and sys.argv[:1] == ["-c"]:
            # The command comes just before the program's own arguments.
            found[filename] = sys.orig_argv[-len(sys.argv)]
        else:
            linecache.checkcache(filename)
            found[filename] = "".join(linecache.getlines(filename, function.__globals__))
    return found


def convert(reach: Reach, sources: Mapping[str, str]) -> None:
    """Make all the code and data that a function reaches exact, in place."""
    usual = [function for function in reach.functions if not _is_exact(function.__code__)]
    versions: dict[CodeType, CodeType] = {}
    for filename, source in {**sources_of(usual), **sources}.items():
        versions |= exact_versions(source, filename)
    for function in usual:
        function.__code__ = versions.get(function.__code__) or _without_source(function.__code__)
    for space, name in reach.variables:
        if name in space:
            space[name] = _exact_datum(space[name])
    for holder in reach.holders:
        _convert_contents(holder)


def _is_exact(code: CodeType) -> bool:
    """Only code that was made exact has hooks or numbers of `exact` among its constants."""
    homes = (getattr(constant, "__module__", "") for constant in code.co_consts)
    return any(home.startswith(str(hooks.__package__)) for home in homes)


def _without_source(code: CodeType) -> CodeType:
    from ordinal_mms.verification.search.conjectures.exact.instructions import exact_code

    return exact_code(code)


def _exact_datum(thing: Any) -> Any:
    """What takes the place of a float, or of a tuple that has one. Otherwise the thing itself."""
    if type(thing) in (float, np.float64):
        return from_constant(thing)
    if isinstance(thing, tuple | frozenset):
        members = [_exact_datum(member) for member in thing]
        if not state.are_same(members, list(thing)):
            base: Any = tuple if isinstance(thing, tuple) else frozenset
            return base.__new__(type(thing), members)
    return thing


def _convert_contents(holder: Any) -> None:
    """Make the floats that this object holds exact, in place."""
    if isinstance(holder, FunctionType):
        _convert_function(holder)
    elif isinstance(holder, type):
        _convert_class(holder)
    elif isinstance(holder, functools.partial):
        keywords = {name: _exact_datum(x) for name, x in holder.keywords.items()}
        parts = (hooks.called(holder.func), _exact_datum(holder.args), keywords, vars(holder))
        holder.__setstate__(parts)  # type: ignore[attr-defined]
    else:
        _convert_members(holder)
        for name, old in state.attributes(holder).items():
            if (new := _exact_datum(old)) is not old:
                object.__setattr__(holder, name, new)


def _convert_function(function: FunctionType) -> None:
    function.__defaults__ = _exact_datum(function.__defaults__)
    _convert_members(function.__kwdefaults__)
    _convert_members(vars(function))
    for cell in function.__closure__ or ():
        for old in state.in_cell(cell):
            cell.cell_contents = _exact_datum(old)


def _convert_class(kind: type) -> None:
    for name, old in list(vars(kind).items()):
        method = getattr(old, "__func__", old)
        if isinstance(method, FunctionType):  # One that `dataclass` wrote holds the defaults.
            _convert_function(method)
        elif (new := _exact_datum(old)) is not old:
            setattr(kind, name, new)


def _convert_members(container: Any) -> None:
    """A container is filled anew only if it has a float, since that may change a set's order."""
    if not isinstance(container, dict | list | deque | set):
        return
    old = tuple(container.items() if isinstance(container, dict) else container)
    new = _exact_datum(old)
    if new is old:
        return
    container.clear()
    if isinstance(container, dict):
        container.update(dict(new))
    elif isinstance(container, set):
        container.update(new)
    else:
        container.extend(new)
