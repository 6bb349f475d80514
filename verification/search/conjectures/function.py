"""A user's function: how it gets to a worker, what it reaches there, and how it is called."""

import hashlib
import io
import reprlib
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.runner.loading import load_function, split_target
from ordinal_mms.verification.runner.sending import Parcel
from ordinal_mms.verification.search.conjectures.model import Inconclusive
from ordinal_mms.verification.search.conjectures.purity.allowed import SHARE_ADVICE
from ordinal_mms.verification.search.conjectures.purity.reach import Reach
from ordinal_mms.verification.search.conjectures.purity.watch import StandIn, for_fraction, rebound
from ordinal_mms.verification.symbolic.exact import Exact, Floats, plain


class UserFunction:
    """A function, or FILE.py:FUNCTION. The file is run only in the process that calls it."""

    def __init__(self, given: str | Callable[..., Any]) -> None:
        self.name: str = getattr(given, "__name__", "the function")
        self._floats: Floats | None = None
        self._source: str | Parcel
        # The digest and the objections of the function itself, if the caller holds it.
        self.callers: tuple[str, list[str]] | None = None
        if isinstance(given, str):
            file, self.name = split_target(given)
            self._source = f"{file.resolve()}:{self.name}"
            return
        self._function = given
        self.callers = self.reach.digest, self.reach.objections
        self._source = Parcel.of(given)
        if self._source.is_empty:
            trouble = self._source.trouble
            raise InputError(f"{self.name} cannot be sent to a worker process: {trouble}.")

    def __getstate__(self) -> dict[str, Any]:
        return {key: x for key, x in vars(self).items() if key not in ("_function", "reach")}

    def digest(self) -> str:
        """Of the file and its neighbours. The keys of pieces cover all that the code reaches."""
        if not isinstance(self._source, str):
            raise InputError("--checkpoint needs the code as FILE.py:FUNCTION, to notice edits.")
        file, _ = split_target(self._source)
        sources = [file, *sorted(filter(Path.is_file, file.parent.glob("*.py")))]
        return hashlib.sha256(b"\0".join(map(Path.read_bytes, sources))).hexdigest()[:16]

    @cached_property
    def _function(self) -> Any:
        source = self._source
        with redirect_stdout(io.StringIO()):
            return load_function(source) if isinstance(source, str) else source.open()

    @cached_property
    def reach(self) -> Reach:
        """As it was before the first call in this process."""
        return Reach(self._function, self.name)

    def __call__(self, values: list[Any], *others: object) -> Any:
        function = self._function
        reach = self.reach
        if self._floats is not None:
            values = _exact(values, self._floats)
        try:
            with redirect_stdout(io.StringIO()):  # It runs thousands of times.
                return _listed(function(values, *others))
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)[1:]
            where = f" at line {frames[0].lineno}" if frames else ""
            if any(SHARE_ADVICE in objection for objection in reach.objections):
                where += f"; for one agent's share, {SHARE_ADVICE}"
            raise Inconclusive(f"{self.name} raises {error!r}{where}") from None

    @contextmanager
    def exactly(self) -> Iterator[Floats]:
        """In the block, the function gets numbers that `/` and `float` do not round."""
        self._floats = floats = Floats()
        try:
            with rebound(self.reach, {id(float): _Float} | for_fraction(_Fraction)):
                yield floats
        finally:
            self._floats = None

    def misfit(self, answer: object, wanted: str) -> Inconclusive:
        return Inconclusive(f"{self.name} returns {reprlib.repr(answer)}, not {wanted}")


def _listed(answer: Any) -> Any:
    """A generator runs the user's code as it is read, so its errors are hers too."""
    if not isinstance(answer, Iterator | list | tuple):
        return answer
    return [list(part) if isinstance(part, Iterator) else part for part in answer]


def _exact(values: Any, floats: Floats) -> Any:
    if isinstance(values, list):
        return [_exact(each, floats) for each in values]
    return Exact(plain(values), floats)


class _Fraction(metaclass=StandIn):
    real = Fraction

    @staticmethod
    def make(*parts: Any, **named: Any) -> Any:
        made = Fraction(*parts, **named)
        return next((Exact(made, x.floats) for x in parts if isinstance(x, Exact)), made)


class _Float(metaclass=StandIn):
    real = float

    @staticmethod
    def make(x: Any = 0.0) -> Any:
        if isinstance(x, Exact):
            x.floats.spared = True
            return x
        return float(x)
