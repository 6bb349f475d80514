"""The functions that rewritten code calls. Each decides from the objects that it is handed.

Every name, attribute, item, call and operator hands its result to `exact`. So no float, set or
rounding function can reach the user's code unseen, however it was spelled.
"""

import functools
import itertools
import numbers
import sys
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from types import (
    BuiltinFunctionType,
    FunctionType,
    GeneratorType,
    MethodType,
    NoneType,
    SimpleNamespace,
)
from typing import Any

import numpy as np

from ordinal_mms.verification.runner.sending import CACHE
from ordinal_mms.verification.search.conjectures.exact import library, machine
from ordinal_mms.verification.search.conjectures.exact.interval import Interval, LikeFloat
from ordinal_mms.verification.search.conjectures.exact.rational import Exact, from_library
from ordinal_mms.verification.search.conjectures.exact.remarks import remarks
from ordinal_mms.verification.symbolic.number import Quotient, Symbolic, Unknown

# Nearly every result is of one of these types, and needs no second look.
_HARMLESS = frozenset(
    {int, bool, str, NoneType, list, tuple, dict, range, GeneratorType}
    | {Fraction, Exact, Interval, Symbolic, Quotient}
)
# An unknown may raise these where a number would not.
_TELLING_ERRORS = (TypeError, AttributeError, RecursionError, MemoryError)
_ONE_OF_EACH_KIND = (1, Fraction(1, 2), 0.5)


def exact(thing: Any) -> Any:
    """What the code goes on with, in place of a result."""
    kind = type(thing)
    if kind in _HARMLESS:
        return thing
    if kind is FunctionType:
        return _STAND_INS.get(id(thing), thing)
    if kind is BuiltinFunctionType:
        if isinstance(thing.__self__, set | frozenset | np.ndarray):
            exact(thing.__self__)  # It may have been changed in place since it was last seen.
        return _STAND_INS.get(id(thing), thing)
    if isinstance(thing, np.ndarray | np.number):
        machine.note_numpy(thing)
    if isinstance(thing, set | frozenset):
        remarks().note_set(thing)
    elif isinstance(thing, float | np.floating):
        if kind is not float and not isinstance(thing, np.floating):
            remarks().note_near_tie("has a subclass of float, which cannot be made exact")
        return from_library(float(thing))
    elif kind in (CACHE, MethodType):
        remarks().note_cache(getattr(thing, "__func__", thing))
    elif isinstance(thing, complex):
        remarks().note_near_tie("computes with complex numbers, which are rounded")
    elif isinstance(thing, Decimal):
        machine.note_decimal(thing)
    return thing


def called(function: Any) -> Any:
    """What is called in place of a function. A class has its stand-in only here."""
    return _STAND_INS.get(id(function)) or exact(function)


def compared(operand: Any) -> Any:
    """An operand of a comparison. Decimals, and floats in arrays or lists, are read only here."""
    if machine.is_sequence_of_floats(operand):
        return type(operand)(compared(exact(member)) for member in operand)
    if type(operand) in _HARMLESS:
        return operand
    if isinstance(operand, Decimal) and operand.is_finite():
        return Exact(operand)
    if machine.is_float_array(operand):
        return np.frompyfunc(exact, 1, 1)(operand)
    return operand


@functools.cache
def literal(text: str) -> Exact:
    """A float literal, as it was written."""
    return Exact(Decimal(text))


def held(value: Any) -> SimpleNamespace:
    """A value as an attribute, which is how a pattern of `match` can take it."""
    return SimpleNamespace(value=value)


def divide(a: Any, b: Any) -> Any:
    return exact(library.divide(a, b))


def power(base: Any, exponent: Any) -> Any:
    return exact(library.power(base, exponent))


def divide_in_place(a: Any, b: Any) -> Any:
    """a /= b, which changes an array for all who hold it."""
    return exact(a.__itruediv__(b)) if hasattr(a, "__itruediv__") else divide(a, b)


def power_in_place(base: Any, exponent: Any) -> Any:
    return exact(base.__ipow__(exponent)) if hasattr(base, "__ipow__") else power(base, exponent)


def identical(a: Any, b: Any) -> bool:
    """a is b. Equal numbers may or may not be one object, so that cannot be told of a value."""
    has_value = isinstance(a, Unknown) or isinstance(b, Unknown)
    if has_value and _is_number(a) and _is_number(b):
        remarks().bar_proof("uses `is` on values; use ==, or compare positions")
    return a is b


def not_identical(a: Any, b: Any) -> bool:
    return not identical(a, b)


def chained_by_is(operand: Any) -> Any:
    """An operand of a chain such as `a is b is c`. Any value in it is taken to meet a number."""
    identical(operand, operand)
    return operand


def caught(*_unused: object) -> None:
    """An error is on its way to an `except`, a `finally` or the end of a `with`."""
    error = sys.exception()
    if isinstance(error, _TELLING_ERRORS):
        remarks().bar_proof(
            f"may catch a {type(error).__name__} that numbers would not raise; "
            "do not try operations on a value to see if they work"
        )


HOOKS = (
    exact,
    called,
    compared,
    literal,
    held,
    divide,
    power,
    divide_in_place,
    power_in_place,
    identical,
    not_identical,
    chained_by_is,
    caught,
)


def _is_number(thing: object) -> bool:
    return type(thing) is not bool and isinstance(thing, Unknown | numbers.Number | LikeFloat)


def _isinstance(thing: object, kinds: Any) -> bool:
    if isinstance(thing, LikeFloat):
        return isinstance(0.5, kinds)
    if not isinstance(thing, Unknown):
        return isinstance(thing, kinds)
    answers = [isinstance(number, kinds) for number in _ONE_OF_EACH_KIND]
    if any(answers) and not all(answers):
        remarks().bar_proof("asks isinstance what kind of number a value is; treat all alike")
    return any(answers)


def _type(*arguments: Any) -> Any:
    return float if isinstance(arguments[0], LikeFloat) else type(*arguments)


def _mapping(mapper: Any, function: Any, /, *rest: Any, **options: Any) -> Any:
    """`map` calls a function on the code's behalf, so the hooks must see those calls too."""
    return map(exact, mapper(called(function), *rest, **options))


def _holding(holder: Any, *arguments: Any, **options: Any) -> Any:
    """`partial` and `defaultdict` keep their first argument, to call it later."""
    return holder(*map(called, arguments[:1]), *arguments[1:], **options)


_PAIRS: dict[Any, Callable[..., Any]] = {
    **library.STAND_INS,
    **machine.STAND_INS,
    isinstance: _isinstance,
    type: _type,
    map: functools.partial(_mapping, map),
    itertools.starmap: functools.partial(_mapping, itertools.starmap),
    functools.partial: functools.partial(_holding, functools.partial),
    defaultdict: functools.partial(_holding, defaultdict),
}
# By id, since a user's object may have no hash, or one that runs her code.
_STAND_INS = {id(original): stand_in for original, stand_in in _PAIRS.items()}
_ORIGINALS = {id(stand_in): original for original, stand_in in _PAIRS.items()}


def add_stand_in(function: object, stand_in: Callable[..., Any]) -> None:
    """For a stand-in that itself needs the hooks. The function must live as long as the process."""
    _STAND_INS[id(function)] = stand_in
    _ORIGINALS[id(stand_in)] = function


def original(thing: Any) -> Any:
    """The library's function, if this is our stand-in for it. Otherwise the thing itself."""
    return _ORIGINALS.get(id(thing), thing)
