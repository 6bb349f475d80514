"""The child process behind `--python`: it speaks the protocol on a function's behalf."""

import faulthandler
import inspect
import json
import numbers
import os
import reprlib
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.verification.runner.loading import load_function

Function = Callable[..., Any]

_PARAMETERS = {"share": ("values", "ell", "out_of"), "allocate": ("valuations",)}
# More than any valid reply holds. It ends a generator that never would.
_MOST_ITEMS = 400
_SHORT = reprlib.Repr()
_SHORT.maxlist = _SHORT.maxtuple = _SHORT.maxset = _SHORT.maxfrozenset = 20
_SHORT.maxstring = _SHORT.maxother = 120


def serve(load: Callable[[], Function]) -> None:
    requests, replies, pid = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"), os.getpid()
    _keep_the_function_off_the_protocol()

    def send(message: dict[str, Any]) -> None:
        if os.getpid() != pid:  # The function forked, and both copies returned.
            os._exit(0)
        replies.write(json.dumps(message).encode() + b"\n")
        replies.flush()

    greeting = json.loads(requests.readline())
    version = greeting["version"]
    try:
        function = load()
        _check_signature(function, _PARAMETERS[greeting["task"]])
    except InputError as error:
        send({"version": version, "error": str(error)})
        return
    send({"version": version})
    for line in requests:
        request = json.loads(line)
        send({"id": request["id"], **_answer(function, request)})


def _keep_the_function_off_the_protocol() -> None:
    """It reads nothing, and what it prints, even from C, goes to standard error."""
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdin = os.fdopen(0, closefd=False)
    sys.stdout = sys.stderr = os.fdopen(2, "w", 1, "utf-8", "backslashreplace", closefd=False)
    faulthandler.enable(2)


def _check_signature(function: Function, parameters: tuple[str, ...]) -> None:
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):  # Compiled functions may not tell.
        return
    try:
        signature.bind(*parameters)
    except TypeError:
        theirs, ours = ", ".join(signature.parameters), ", ".join(parameters)
        raise InputError(f"The function takes ({theirs}), but is called with ({ours}).") from None


def _answer(function: Function, request: dict[str, Any]) -> dict[str, Any]:
    sharing = "values" in request
    rows = [request["values"]] if sharing else request["valuations"]
    sent = [[_number(text) for text in row] for row in rows]
    given = [list(row) for row in sent]
    try:
        result = (
            function(given[0], request["ell"], request["out_of"]) if sharing else function(given)
        )
        if result is NotImplemented:
            return {"declined": ""}
        reply = _share_reply(result) if sharing else {"allocation": _allocation(result)}
    except NotImplementedError as error:
        return {"declined": str(error)}
    except BaseException as error:
        return _crash(error)
    if repr(given) != repr(sent):
        sys.stderr.write("(It changed its input. Positions refer to the goods as they arrived.)\n")
    return {**reply, "shown": _SHORT.repr(result)}


def _number(text: str) -> Value:
    return simplest(Fraction(text)) if "/" in text else int(text)


def _share_reply(result: Any) -> dict[str, Any]:
    if getattr(result, "ndim", None) == 0 and not isinstance(result, numbers.Number):
        result = result[()]
    if isinstance(result, bool):
        return {"share": None}
    if isinstance(result, numbers.Rational):
        return {"share": str(Fraction(int(result.numerator), int(result.denominator)))}
    if isinstance(result, str | Decimal):
        return {"share": str(result)}
    if isinstance(result, numbers.Real):
        # numpy's narrow floats have shortest decimals of their own, so both readings are sent.
        return {"share": str(result), "binary": _binary(result)}
    return {"partition": _plain(result, 2)}


def _binary(number: Any) -> str | None:
    exact = number if hasattr(number, "as_integer_ratio") else float(number)
    try:
        return str(Fraction(*exact.as_integer_ratio()))
    except (ValueError, OverflowError):
        return None


def _allocation(result: Any) -> Any:
    """A set of bundles would not say whose each is."""
    return None if isinstance(result, Set) else _plain(result, 2)


def _plain(result: Any, depth: int) -> Any:
    """Lists of lists of numbers, with None for whatever is something else."""
    if hasattr(result, "tolist"):
        result = result.tolist()
    if depth == 0:
        return _position(result)
    if depth == 2 and isinstance(result, Mapping) and set(result) == set(range(len(result))):
        result = [result[i] for i in range(len(result))]
    if isinstance(result, str | bytes | Mapping) or not isinstance(result, Iterable):
        return None
    return [_plain(item, depth - 1) for item in islice(result, _MOST_ITEMS)]


def _position(item: Any) -> int | None:
    is_number = isinstance(item, numbers.Real) and not isinstance(item, bool)
    return int(item) if is_number and item % 1 == 0 and abs(item) < 2**63 else None


def _crash(error: BaseException) -> dict[str, Any]:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename != __file__]
    sys.stderr.writelines(f"{f.filename}:{f.lineno}: {f.line}\n" for f in frames[-5:])
    name = type(error).__name__
    # A recursion overflows wherever it happens to be.
    deepest = frames[-1] if frames and not isinstance(error, RecursionError) else None
    return {
        "error": f"{name}: {error}"[:300].removesuffix(": "),
        "where": f"{name} at {deepest.filename}:{deepest.lineno}" if deepest else name,
        "out_of_memory": isinstance(error, MemoryError),
    }


if __name__ == "__main__":
    target = sys.argv.pop()
    serve(lambda: load_function(target))
