"""A user's function: how it gets to a worker, what it reaches there, and how it is called."""

import hashlib
import io
import reprlib
import traceback
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.runner.loading import load_function, split_target
from ordinal_mms.verification.runner.sending import Parcel
from ordinal_mms.verification.search.conjectures import installing
from ordinal_mms.verification.search.conjectures.exact import hooks
from ordinal_mms.verification.search.conjectures.exact.remarks import (
    LOOSE_SET,
    RunRemarks,
    remarking,
)
from ordinal_mms.verification.search.conjectures.exact.syntax import compile_exactly
from ordinal_mms.verification.search.conjectures.model import Inconclusive
from ordinal_mms.verification.search.conjectures.purity.allowed import SHARE_ADVICE
from ordinal_mms.verification.search.conjectures.purity.reach import Reach

Answer = TypeVar("Answer")

_LOADED_IN_FLOATS = (
    "Its constants may be rounded, since the file loads only with floats; move the line that needs "
    "them under `if __name__ == '__main__'`."
)


class Misfit(Exception):
    """An answer is not of the kind that was asked for. The message says what was."""


@dataclass(frozen=True)
class Inspection:
    """A digest of all that a function reaches, and the reasons why it may not be pure."""

    digest: str
    objections: list[str]


@dataclass(frozen=True)
class _Loaded:
    """The exact copy in one process. `inspection` is of the function as it arrived there."""

    function: Callable[..., Any]
    reach: Reach
    inspection: Inspection
    # A near tie on which its constants may rest.
    near_tie: str

    def first_remarks(self) -> RunRemarks:
        caches = {id(cache.wrapper) for cache in self.reach.caches}
        return RunRemarks(near_tie=self.near_tie, unused_caches=caches, changed=self.reach.changed)


class UserFunction:
    """A function, or FILE.py:FUNCTION. The file is run only in the process that calls it."""

    def __init__(self, given: str | Callable[..., Any]) -> None:
        self.name: str = getattr(given, "__name__", "the function")
        # What the hooks noticed in the latest call.
        self.remarks = RunRemarks()
        # Of the function itself, if the caller holds it. A worker's copy must agree.
        self.callers_inspection: Inspection | None = None
        self._source: str | Parcel
        self._texts: dict[str, str] = {}
        self._search = uuid.uuid4().hex
        self._is_exact = True
        if isinstance(given, str):
            file, self.name = split_target(given)
            self._source = f"{file.resolve()}:{self.name}"
            return
        reach = Reach(given, self.name)
        self.callers_inspection = Inspection(reach.digest, reach.objections)
        self._texts = installing.sources_of(reach.functions)
        self._source = Parcel.of(given)
        if self._source.is_empty:
            trouble = self._source.trouble
            raise InputError(f"{self.name} cannot be sent to a worker process: {trouble}.")

    def __getstate__(self) -> dict[str, Any]:
        """Each process loads the function for itself."""
        state = {**vars(self), "remarks": RunRemarks()}
        state.pop("_loaded", None)
        state.pop("_as_python_runs_it", None)
        return state

    def digest(self) -> str:
        """Of the file and its neighbours. The keys of pieces cover all that the code reaches."""
        if not isinstance(self._source, str):
            raise InputError("`checkpoint` needs the code as FILE.py:FUNCTION, to notice edits.")
        file, _ = split_target(self._source)
        sources = [file, *sorted(filter(Path.is_file, file.parent.glob("*.py")))]
        return hashlib.sha256(b"\0".join(map(Path.read_bytes, sources))).hexdigest()[:16]

    @property
    def reach(self) -> Reach:
        """What the exact copy reaches, as it was before the first call in this process."""
        return self._loaded.reach

    @property
    def inspection(self) -> Inspection:
        return self._loaded.inspection

    def call(self, read: Callable[[Any], Answer], *arguments: object) -> Answer:
        """Run it, and `read` its answer. Reading a generator runs more of the user's code."""
        function = self._loaded.function if self._is_exact else self._as_python_runs_it
        start = self._loaded.first_remarks() if self._is_exact else None
        try:
            # It runs thousands of times, so whatever it prints is dropped.
            with redirect_stdout(io.StringIO()), remarking(start) as self.remarks:
                answer = hooks.exact(function(*arguments))
                return read(answer)
        except Misfit as wanted:
            raise Inconclusive(
                f"{self.name} returns {reprlib.repr(answer)}, not {wanted}"
            ) from None
        except (Exception, SystemExit) as error:
            raise Inconclusive(f"{self.name} raises {error!r}{self._where(error)}") from None

    @contextmanager
    def in_floats(self) -> Iterator[None]:
        """In the block, it runs as it would for the user. That is best done in a fresh process."""
        self._is_exact = False
        try:
            yield
        finally:
            self._is_exact = True

    def _where(self, error: BaseException) -> str:
        frames = traceback.extract_tb(error.__traceback__)[1:]
        where = f" at line {frames[0].lineno}" if frames else ""
        if self._is_exact and any(SHARE_ADVICE in each for each in self.inspection.objections):
            where += f"; for one agent's share, {SHARE_ADVICE}"
        return where

    @cached_property
    def _as_python_runs_it(self) -> Any:
        with redirect_stdout(io.StringIO()):
            if isinstance(self._source, str):
                return load_function(self._source)
            return self._source.open()

    @cached_property
    def _loaded(self) -> _Loaded:
        """The pieces of one search that come to one process share a copy."""
        shelf = _shelf(self._search)
        if not shelf:
            with redirect_stdout(io.StringIO()):
                shelf.append(self._load())
        return shelf[0]

    def _load(self) -> _Loaded:
        """Load the exact copy of the function, and list what stands against a proof."""
        trouble = ""
        with remarking() as on_loading:
            if isinstance(self._source, str):
                function, reach, trouble = _load_exactly(self._source, self.name)
            else:
                function = self._source.open()
                reach = Reach(function, self.name)
        objections = list(reach.objections)
        # We cannot tell which of its data came from which step of the loading.
        if reach.has_data and on_loading.loose_members:
            objections.append(f"As it is loaded, the file {LOOSE_SET}.")
        if reach.has_data and trouble:
            objections.append(f"{_LOADED_IN_FLOATS} {trouble}")
        near_tie = on_loading.near_tie if reach.has_data else ""
        installing.convert(reach, self._texts)
        for place in reach.places:
            place.take_stock()
        return _Loaded(function, reach, Inspection(reach.digest, objections), near_tie)


@lru_cache(maxsize=1)
def _shelf(_search: str) -> list[_Loaded]:
    return []


def _load_exactly(target: str, name: str) -> tuple[Callable[..., Any], Reach, str]:
    """The function, what it reaches, and the error if it could be loaded only in floats.

    The walk imports whatever the function would, so those modules are exact too.
    """
    try:
        with installing.importing_exactly():
            function = load_function(target, compile_exactly)
            return function, Reach(function, name), ""
    except InputError as error:
        trouble = str(error)
    # Either the file is broken, and loading it as usual says how, or a library wanted true floats.
    function = load_function(target)
    return function, Reach(function, name), trouble
