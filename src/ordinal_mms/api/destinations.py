"""The rule for every file that we write: it replaces nothing that the user would miss.

No output may be an input, a Python source, a checkpoint or another output, under any name. That is
refused before any work. And a file that cannot be written never costs the result.

A verb names its files to `ledger()` before it starts, and hands their contents to `Ledger.save`.
"""

import inspect
import json
import os
import shutil
import stat
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TypeAlias

from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.settings import setting
from ordinal_mms.verification.runner.atomic import write_atomically
from ordinal_mms.verification.runner.known_files import remember

File: TypeAlias = str | os.PathLike[str]
# What a file is to hold, or a function that makes that when it is needed.
Content: TypeAlias = str | bytes | Callable[[], str | bytes]
# The device and number of a file, or the full path of one that is still to be made.
_Identity: TypeAlias = tuple[int, int] | str

_STANDARD_INPUT = 0
_STANDARD_OUTPUTS = (1, 2)
# Every checkpoint names its format within this many bytes of its start.
_HEAD = 200
_CHECKPOINT_FORMAT = json.dumps("ordinal-mms/checkpoint").encode()


class Unsaved(InputError):
    """A file could not be written. The work was done, and `result` has what it found."""

    result: object = None


class Ledger:
    """The files that one command or one call reads and writes."""

    def __init__(self, *, defers: bool = False) -> None:
        self._defers = defers
        self._inputs: dict[_Identity, str] = {}
        self._outputs: dict[_Identity, tuple[str, File]] = {}
        self.pending: dict[File, Content] = {}

    def reads(self, path: File, what: str = "the input") -> None:
        """Note an input. `-` is standard input, which may have been sent from a file."""
        identity = _identity(_STANDARD_INPUT if path == "-" else path)
        if isinstance(identity, tuple):
            remember(path)
            self._inputs.setdefault(identity, f"{what} {path}")
            self._refuse_clash(identity)

    def runs(self, code: object) -> None:
        """Note the source of a function or of FILE.py:FUNCTION, and the modules beside it."""
        file = None
        if isinstance(code, str):
            file = code.rpartition(":")[0]
        elif callable(code):
            with suppress(TypeError):
                file = inspect.getsourcefile(code)
        if file and os.path.isfile(file):
            for source in [Path(file), *Path(file).resolve().parent.glob("*.py")]:
                self.reads(source, "your code in")

    def starts(self, words: Iterable[str]) -> None:
        """Note a program, and each file that its arguments name."""
        for position, word in enumerate(words):
            found = shutil.which(word) if position == 0 else None
            for path in (found or word, word.partition("=")[2]):
                if path != "-":
                    self.reads(path, "your program's file")

    def writes(self, option: str, path: File | None) -> None:
        """Note the file of an option, or refuse it. An option that is not given is None."""
        identity = None if path is None else _identity(path)
        if path is None or identity is None:
            return
        other, _ = self._outputs.setdefault(identity, (option, path))
        # Several outputs may be added to one of our streams, since nothing is replaced there.
        if other != option and identity not in map(_identity, _STANDARD_OUTPUTS):
            both = f"{setting(other)} and {setting(option)}"
            raise InputError(f"{both} name the same file, {path}; give each its own.")
        self._refuse_clash(identity)
        precious = _precious(path, is_checkpoint=option == "checkpoint")
        if precious:
            raise _refusal(option, path, precious)

    def _refuse_clash(self, identity: _Identity) -> None:
        if identity in self._inputs and identity in self._outputs:
            raise _refusal(*self._outputs[identity], self._inputs[identity])

    def save(self, result: object, contents: Mapping[File, Content]) -> None:
        """Write a result's files. A command does that only once it has printed the result."""
        if self._defers:
            self.pending.update(contents)
            return
        failures = write_all(contents.items())
        for path in contents:
            remember(path)
        if failures:
            error = Unsaved(f"{' '.join(failures)} The `result` of this error has what was found.")
            error.result = result
            raise error


_OF_THE_COMMAND: ContextVar[Ledger | None] = ContextVar("ledger", default=None)


def ledger() -> Ledger:
    """The ledger of the command that is running, or a new one for a call from Python."""
    return _OF_THE_COMMAND.get() or Ledger()


@contextmanager
def command_ledger() -> Iterator[Ledger]:
    """One ledger for all that a command does. Its files wait in `pending`."""
    shared = Ledger(defers=True)
    token = _OF_THE_COMMAND.set(shared)
    try:
        yield shared
    finally:
        _OF_THE_COMMAND.reset(token)


def write_all(contents: Iterable[tuple[File, Content]]) -> list[str]:
    """Try every file, whatever became of the others, and give a sentence for each failure."""
    failures = []
    for path, content in contents:
        try:
            write_atomically(path, content() if callable(content) else content)
        except InputError as error:
            failures.append(str(error))
    return failures


def require_writable(option: str, file: File | None) -> None:
    """For work that may take hours: refuse a file that could not be written at its end."""
    if file is None:
        return
    path = Path(os.path.realpath(file))
    if os.path.isdir(path):
        raise InputError(f"{setting(option)}: {file} is a folder, not a file.")
    if not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
        cause = "its folder is missing or read-only"
        raise InputError(f"{setting(option)}: cannot write {file}; {cause}.")


def _identity(file: File | int) -> _Identity | None:
    """What all names of one file share. A device, a pipe or a folder has nothing to lose."""
    try:
        found = os.stat(file)
    except ValueError:
        return None
    except OSError:
        if isinstance(file, int):
            return None
        # The way may lead through a folder that is missing, and back out to a file that is there.
        resolved = os.path.realpath(file)
        return _identity(resolved) if os.path.exists(resolved) else os.path.normcase(resolved)
    return (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) else None


def _precious(path: File, is_checkpoint: bool) -> str | None:
    """What the file is, if it is of a kind that no output replaces, even in another command."""
    resolved = Path(os.path.realpath(path))
    if not os.path.isfile(resolved):
        return None
    if resolved.suffix == ".py":
        return "a Python source"
    with suppress(OSError), resolved.open("rb") as file:
        if _CHECKPOINT_FORMAT in file.read(_HEAD) and not is_checkpoint:
            return "a checkpoint"
    return None


def _refusal(option: str, path: File, victim: str) -> InputError:
    return InputError(f"{setting(option)}: {path} would replace {victim}; name another file.")
