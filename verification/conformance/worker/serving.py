"""Answer requests by calling the function.

Beyond the protocol, a request may have the `form` of earlier replies, another `order` of the
arguments to try, and `explain`, which asks what adapter the function needs.
"""

from __future__ import annotations

import base64
import faulthandler
import json
import os
import pickle
import reprlib
import sys
import traceback
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.conformance.worker.calling import (
    PARAMETERS,
    Call,
    adapter,
    call_for,
    name_of,
)
from ordinal_mms.verification.conformance.worker.reading import Expectation, likely_meaning, read
from ordinal_mms.verification.runner.loading import load_function

# A result is shown in a report, so it is cut to about a line, and a traceback to its last frames.
_SHOWN_FRAMES = 5
_SHOWN_ERROR = 300
_SHORT = reprlib.Repr()
_SHORT.maxlist = _SHORT.maxtuple = _SHORT.maxset = _SHORT.maxfrozenset = 20
_SHORT.maxstring = _SHORT.maxother = 120
_OURS = os.path.dirname(__file__)
_PYTHONS = os.path.dirname(os.__file__)
OTHER_INTERPRETER = "If it lives in another environment, name that one's Python with `interpreter`."


def serve(function: Callable[..., Any] | str | None) -> None:
    """Answer requests from standard input until it ends.

    `function` is the function itself, or FILE.py:FUNCTION, or None if the greeting brings it.
    """
    requests = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "wb")
    pid = os.getpid()
    _keep_the_function_off_the_protocol()

    def send(message: dict[str, Any]) -> None:
        if os.getpid() != pid:  # The function forked, and both copies returned.
            os._exit(0)
        replies.write(json.dumps(message).encode() + b"\n")
        replies.flush()

    greeting = json.loads(requests.readline())
    version = greeting["version"]
    task = greeting["task"]
    try:
        function = function if callable(function) else _load(function, greeting)
        call = call_for(function, task)
    except InputError as error:
        hint = f" {OTHER_INTERPRETER}" if isinstance(error.__context__, ImportError) else ""
        send({"version": version, "error": f"{error}{hint}"})
        return
    shown = {"name": name_of(function), "call": call.text(name_of(function))}
    is_usual = call == Call(PARAMETERS[task])
    send({"version": version, **shown, "usual": is_usual, "takes_ell": call.takes_ell})
    for line in requests:
        request = json.loads(line)
        how = Call(tuple(request["order"])) if "order" in request else call
        send({"id": request["id"], **_answer(function, how, request)})


def _load(target: str | None, greeting: dict[str, Any]) -> Any:
    if target is not None:
        return load_function(target)
    sys.path[:] = greeting["path"]
    return pickle.loads(base64.b64decode(greeting["parcel"])).open()


def _keep_the_function_off_the_protocol() -> None:
    """It reads nothing, and what it prints, even from C, goes to standard error."""
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdin = os.fdopen(0, closefd=False)
    sys.stdout = sys.stderr = os.fdopen(2, "w", 1, "utf-8", "backslashreplace", closefd=False)
    faulthandler.enable(2)


def _answer(function: Callable[..., Any], call: Call, request: dict[str, Any]) -> dict[str, Any]:
    """Call the function on one request, and turn whatever happens into a reply."""
    sharing = "values" in request
    rows = [request["values"]] if sharing else request["valuations"]
    sent = [[_number(text) for text in row] for row in rows]
    given = [list(row) for row in sent]
    bundles = request["out_of"] if sharing else len(rows)
    asked = Expectation(sent[0] if sharing else None, len(rows[0]), bundles, request["ell"])
    try:
        result = call(function, {**request, "values": given[0], "valuations": given})
        if result is NotImplemented:
            return {"declined": ""}
        reply = read(result, asked, request.get("form"))
        if request.get("explain") and "form" not in reply:
            reply["advice"] = _advice(result, asked, call.text(name_of(function)))
    except NotImplementedError as error:
        return {"declined": str(error)}
    except BaseException as error:
        return _crash(error)
    if repr(given) != repr(sent):
        sys.stderr.write("(It changed its input. Positions refer to the goods as they arrived.)\n")
    return {**reply, "shown": _SHORT.repr(result)}


def _advice(result: Any, asked: Expectation, call: str) -> str | None:
    meaning = likely_meaning(result, asked, call)
    if meaning is None:
        return None
    mend = adapter("allocate" if asked.values is None else "share", meaning[1])
    return f"It returned {_SHORT.repr(result)}, which looks like {meaning[0]}; test {mend}"


def _number(text: str) -> int | Fraction:
    return Fraction(text) if "/" in text else int(text)


def _crash(error: BaseException) -> dict[str, Any]:
    """The reply for an exception, with the line of the user's code that names its cause."""
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if not frame.filename.startswith(_OURS)]
    sys.stderr.writelines(f"{f.filename}:{f.lineno}: {f.line}\n" for f in theirs[-_SHOWN_FRAMES:])
    name = type(error).__name__
    # One line may fail inside `fractions` on one input, and by itself on another.
    own = [frame for frame in theirs if not _is_arithmetic(frame.filename)]
    # A recursion overflows wherever it happens to be.
    deepest = own[-1] if own and not isinstance(error, RecursionError) else None
    return {
        "error": f"{name}: {error}"[:_SHOWN_ERROR] if str(error) else name,
        "where": f"{name} at {deepest.filename}:{deepest.lineno}" if deepest else name,
        "out_of_memory": isinstance(error, MemoryError),
    }


def _is_arithmetic(file: str) -> bool:
    """Whether a file belongs to Python's own library, or to numpy."""
    is_pythons = file.startswith((_PYTHONS, "<frozen")) and "-packages" not in file
    return is_pythons or f"{os.sep}numpy{os.sep}" in file
