"""Numbers that keep their own arithmetic: numpy's, and decimals. We note where they may be off."""

import decimal
import math
import numbers
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ordinal_mms.verification.search.conjectures.exact import library
from ordinal_mms.verification.search.conjectures.exact.interval import Interval
from ordinal_mms.verification.search.conjectures.exact.rational import (
    LIBRARY_ERROR,
    from_library,
    meant_by,
)
from ordinal_mms.verification.search.conjectures.exact.remarks import remarks

# A 64-bit integer that has overflowed is almost always above this, and an honest one seldom is.
_SUSPICIOUSLY_LARGE = 2**53
# Lists are looked into no deeper than this, since a list may hold itself.
_MOST_DIMENSIONS = 4
_IRRATIONAL = "sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan sinh cosh tanh"


def note_decimal(number: decimal.Decimal) -> None:
    """One that was rounded has all the digits that its context allows."""
    if len(number.as_tuple().digits) >= decimal.getcontext().prec:
        remarks().note_near_tie("has a Decimal that was rounded; use a Fraction")


def note_numpy(thing: Any) -> None:
    """Note what a numpy number or array may have lost, beyond the usual error of a float."""
    if thing.dtype.kind in "iu" and thing.size:
        if max(int(thing.max()), -int(thing.min())) >= _SUSPICIOUSLY_LARGE:
            remarks().note_near_tie("has a numpy integer that may have overflowed")
    elif thing.dtype in (np.float16, np.float32) and (thing != np.round(thing)).any():
        remarks().note_near_tie(f"computes in {thing.dtype}, which has few digits")
    elif is_float_array(thing):
        _note_broken_ties(thing)
        remarks().arrays[id(thing)] = partial(_note_broken_ties, thing)


def is_float_array(thing: object) -> bool:
    """An array that began with fractions holds objects, among which floats may appear."""
    if not isinstance(thing, np.ndarray):
        return False
    if thing.dtype == object:
        return any(isinstance(entry, float) for entry in thing.flat)
    return bool(thing.dtype.kind == "f")


def is_sequence_of_floats(thing: Any) -> bool:
    """Such lists come from libraries, as from `tolist`, so the first entry speaks for all."""
    for _ in range(_MOST_DIMENSIONS):
        if type(thing) not in (list, tuple) or not thing:
            return False
        thing = thing[0]
        if isinstance(thing, float):
            return math.isfinite(thing)
    return False


def _note_broken_ties(array: Any) -> None:
    """numpy sorts and rounds out of our sight. That is safe unless entries only nearly tie."""
    if array.dtype == object:
        array = [entry for entry in array.flat if isinstance(entry, numbers.Real)]
    entries = np.asarray(array, dtype=float)
    entries = entries[np.isfinite(entries)]
    if entries.size:
        largest = float(np.abs(entries).max())
        from_library(largest)
        remarks().note_in_numpy(np.unique(entries).tolist())
        gaps = np.diff(np.unique(np.concatenate([entries, np.round(entries)])))
        if (gaps < float(LIBRARY_ERROR) * max(largest, 1)).any():
            remarks().note_near_tie("has an array whose entries may be equal but for rounding")


def _irrational(name: str, given: Any, *rest: Any, **options: Any) -> Any:
    """A result that looks exact, as the 0.0 of exp(−800) does, is held against the exact one."""
    arguments = np.array(given)
    results = getattr(np, name)(given, *rest, **options)
    exactly = library.STAND_INS[getattr(math, name)]
    for argument, result in np.broadcast(arguments, results):
        if not (isinstance(result, float) and math.isfinite(argument)):
            continue
        if math.isinf(result):
            is_off = argument > 0
        else:
            looks_exact = math.isfinite(result) and meant_by(float(result), drift=0) is not None
            is_off = looks_exact and isinstance(exactly(from_library(float(argument))), Interval)
        if is_off:
            remarks().note_near_tie(f"calls numpy.{name} where floats run out of digits")
    return results


STAND_INS: dict[Any, Callable[..., Any]] = {
    getattr(np, name): partial(_irrational, name) for name in _IRRATIONAL.split()
}
