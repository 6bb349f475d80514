"""Load the user's function that FILE.py:FUNCTION names. Loading runs the file.

`conform --interpreter` runs this module too, so it keeps to the standard library of Python 3.8.
"""

from __future__ import annotations

import sys
import tokenize
import traceback
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from ordinal_mms.spec.errors import InputError


def split_target(target: str) -> tuple[Path, str]:
    """The file, which exists, and the function's name. Nothing is run."""
    file, _, name = target.rpartition(":")
    if not file or not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"Expected FILE.py:FUNCTION, not {target!r}.")
    return readable(file), name


def readable(file: str) -> Path:
    """The path of a file that can be opened."""
    try:
        Path(file).open("rb").close()
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {file}: {getattr(error, 'strerror', error)}.") from None
    return Path(file)


def _compile(source: str, filename: str) -> CodeType:
    return compile(source, filename, "exec", dont_inherit=True)


def load_function(
    target: str, compiler: Callable[[str, str], CodeType] = _compile
) -> Callable[..., Any]:
    """As under `python FILE.py`, the file can import its neighbours; its main block is skipped."""
    file, name = split_target(target)
    module = load_module(file, compiler)
    try:
        found: object = reduce(getattr, name.split("."), module)
    except AttributeError:
        own = [
            key
            for key, member in vars(module).items()
            if callable(member) and getattr(member, "__module__", None) == module.__name__
        ]
        hint = f"; it defines {', '.join(own[:10])}" if own else ""
        raise InputError(f"{file} has no function {name!r}{hint}.") from None
    if not callable(found):
        raise InputError(f"{name!r} in {file} is not a function.")
    return found


def load_module(file: Path, compiler: Callable[[str, str], CodeType] = _compile) -> ModuleType:
    """Run a file as a module. An error in it raises an `InputError` that names the line."""
    path = file.resolve()
    packages = _enclosing_packages(path)
    for folder in (path.parents[len(packages)], path.parent):
        if str(folder) not in sys.path:
            sys.path.insert(0, str(folder))
    name = ".".join([*packages, path.stem.replace(".", "_")])
    # Dataclasses and pickle look the module up by name, and no loaded module may be displaced.
    while name in sys.modules and getattr(sys.modules[name], "__file__", None) != str(path):
        name += "_"
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    module.__package__ = ".".join(packages)
    try:
        # From the source, since cached bytecode can miss an edit made within the same second.
        with tokenize.open(path) as source:
            exec(compiler(source.read(), str(path)), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        raise InputError(f"Cannot load {file}{_where_and_why(error, path)}.") from None
    return module


def _enclosing_packages(path: Path) -> list[str]:
    """Outermost first, so that relative imports work."""
    names: list[str] = []
    for folder in path.parents:
        if not (folder.name.isidentifier() and (folder / "__init__.py").is_file()):
            break
        names.insert(0, folder.name)
    return names


def _where_and_why(error: BaseException, path: Path) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    where = f", line {lines[-1]}" if lines else ""
    if isinstance(error, SystemExit):
        return f"{where}: it exits on import; guard that with `if __name__ == '__main__'`"
    return f"{where}: {type(error).__name__}: {str(error).rstrip('.')}"
