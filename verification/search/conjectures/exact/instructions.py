"""Put calls of the hooks into compiled code, for a function whose source cannot be had.

That is so for code from `exec` or standard input, and for a file that was edited after its import.
`syntax` is preferred, for two reasons. Python has already worked out constants such as 1 / 3 in
floats, so here we must guess what they meant. And instructions change with each Python.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from types import CodeType
from typing import Any

from bytecode import BinaryOp, Bytecode, Instr

from ordinal_mms.verification.search.conjectures.exact import hooks
from ordinal_mms.verification.search.conjectures.exact.rational import from_constant
from ordinal_mms.verification.search.conjectures.exact.remarks import remarks

# A later Python may have instructions that would slip past the hooks.
_NEWEST_KNOWN_PYTHON = (3, 14)
_OPERATORS: dict[int, Callable[..., Any]] = {
    BinaryOp.TRUE_DIVIDE: hooks.divide,
    BinaryOp.POWER: hooks.power,
    BinaryOp.INPLACE_TRUE_DIVIDE: hooks.divide_in_place,
    BinaryOp.INPLACE_POWER: hooks.power_in_place,
}
_RESULTS = {"BINARY_OP", "BINARY_SUBSCR", "BUILD_SET", "CALL", "CALL_FUNCTION_EX", "CALL_KW"}
_VARIABLES = {"LOAD_DEREF", "LOAD_FAST", "LOAD_FAST_BORROW", "LOAD_FAST_CHECK", "LOAD_NAME"}
_ATTRIBUTES = ("LOAD_ATTR", "LOAD_METHOD")
_NAMED = ("LOAD_GLOBAL", *_ATTRIBUTES)
_SLOT_COMES_FIRST = sys.version_info < (3, 13)
_TWO_LOADS = ("LOAD_FAST_LOAD_FAST", "LOAD_FAST_BORROW_LOAD_FAST_BORROW")


class NeedsSource(Exception):
    """The code cannot be made exact without its source."""


def exact_code(code: CodeType) -> CodeType:
    """The same code, with every number exact.

    >>> third = lambda k: 1 / k
    >>> third.__code__ = exact_code(third.__code__)
    >>> sum([third(6)] * 6) == 1
    True
    """
    if sys.version_info[:2] > _NEWEST_KNOWN_PYTHON:
        raise NeedsSource
    steps = Bytecode.from_code(code)
    given = list(steps)
    steps.clear()
    callees = _callees(given)
    for i, step in enumerate(given):
        if not isinstance(step, Instr):  # A label, or the edge of a `try`.
            steps.append(step)
            continue
        hook = hooks.called if i in callees else hooks.exact
        for new in _rewritten(step, hook, following=_name(given, i + 1)):
            new.location = step.location
            steps.append(new)
    return steps.to_code()


def _name(steps: Sequence[Any], i: int) -> str:
    return steps[i].name if i < len(steps) and isinstance(steps[i], Instr) else ""


def _has_slot(step: Any) -> bool:
    """A load that begins a call also pushes a slot for `self`, beside the function."""
    if not isinstance(step, Instr) or step.name not in _NAMED:
        return False
    return step.name == "LOAD_METHOD" or (isinstance(step.arg, tuple) and bool(step.arg[0]))


def _names_a_key_last(step: Any) -> bool:
    """The names of a call's keywords follow its last argument. A `key` is called for the code."""
    if not isinstance(step, Instr) or step.name not in ("KW_NAMES", "LOAD_CONST"):
        return False
    return isinstance(step.arg, tuple) and step.arg[-1:] == ("key",)


def _callees(steps: Sequence[Any]) -> set[int]:
    """The steps that load a function in order to call it, as the last of `fractions.Fraction`."""
    found = set()
    for i, step in enumerate(steps):
        if i > 0 and _names_a_key_last(step):
            found.add(i - 1)
        slot_is_apart = _name(steps, i - 1 if _SLOT_COMES_FIRST else i + 1) == "PUSH_NULL"
        if not (_has_slot(step) or slot_is_apart):
            continue
        last = i
        is_method = _has_slot(step) and step.name != "LOAD_GLOBAL"
        while _SLOT_COMES_FIRST and not is_method and _name(steps, last + 1) in _ATTRIBUTES:
            last += 1
        found.add(last)
    return found


class _Hook:
    """Calls differ in each Python, but operators do not. So `(a, b) @ hook` calls `hook(a, b)`."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def __rmatmul__(self, arguments: tuple[Any, ...]) -> Any:
        return self._function(*arguments)


def _through(function: Callable[..., Any], operands: int = 1) -> Iterator[Instr]:
    """Replace the topmost operands by what the function returns for them."""
    yield Instr("BUILD_TUPLE", operands)
    yield Instr("LOAD_CONST", _Hook(function))
    yield Instr("BINARY_OP", BinaryOp.MATRIX_MULTIPLY)


def _rewritten(step: Instr, hook: Callable[..., Any], following: str) -> Iterator[Instr]:
    """The steps that replace one. If it has a result, that goes through `hook`."""
    name = step.name
    argument: Any = step.arg
    if name == "BINARY_OP" and argument in _OPERATORS:
        yield from _through(_OPERATORS[argument], 2)
    elif name == "IS_OP":
        yield from _through(hooks.not_identical if argument else hooks.identical, 2)
    elif name in ("COMPARE_OP", "CONTAINS_OP"):
        for _ in range(2):
            yield from _through(hooks.compared)
            yield Instr("SWAP", 2)
        yield step
    elif name == "PUSH_EXC_INFO":
        yield step
        yield from _through(hooks.caught, 0)
        yield Instr("POP_TOP")
    elif _has_slot(step):
        yield from _loaded_apart(step, hook)
    elif name in _TWO_LOADS:
        first, second = argument
        yield from _rewritten(Instr("LOAD_FAST", first), hooks.exact, following="")
        yield from _rewritten(Instr("LOAD_FAST", second), hook, following)
    elif name in ("LOAD_CONST", "RETURN_CONST") and _may_be_whole_by_rounding(step):
        yield Instr("LOAD_CONST", _exact_constant(argument))
        yield from _through(_doubted)
        if name == "RETURN_CONST":
            yield Instr("RETURN_VALUE")
    elif name in ("LOAD_CONST", "RETURN_CONST"):
        yield Instr(name, _exact_constant(argument))
        if isinstance(argument, frozenset) and following != "CONTAINS_OP":
            yield from _through(hooks.exact)
    else:
        yield step
        if name in (*_RESULTS, *_VARIABLES, *_NAMED, "STORE_FAST_LOAD_FAST"):
            yield from _through(hook)


def _loaded_apart(step: Instr, hook: Callable[..., Any]) -> Iterator[Instr]:
    """Load the function alone, so that the hook can get at it, and then push an empty slot."""
    argument: Any = step.arg
    if step.name == "LOAD_METHOD":
        yield Instr("LOAD_ATTR", argument)
    else:
        yield Instr(step.name, (False, argument[1]))
    yield from _through(hook)
    yield Instr("PUSH_NULL")
    if _SLOT_COMES_FIRST:
        yield Instr("SWAP", 2)


def _may_be_whole_by_rounding(step: Instr) -> bool:
    """Python has worked out 1 // 0.1 as 9.0. All that shows it is the room that the source took."""
    place = step.location
    if not (isinstance(step.arg, float) and step.arg.is_integer() and place):
        return False
    return (place.end_col_offset or 0) - (place.col_offset or 0) > len(repr(step.arg))


def _doubted(constant: Any) -> Any:
    remarks().note_near_tie("has a constant that Python worked out in floats; put it in a file")
    return constant


def _exact_constant(constant: Any) -> Any:
    if isinstance(constant, CodeType):
        return exact_code(constant)
    if isinstance(constant, tuple | frozenset):
        return type(constant)(map(_exact_constant, constant))
    return from_constant(constant) if isinstance(constant, float) else constant
