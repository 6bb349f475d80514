"""Our side of the protocol: start the implementation, greet it, and ask it one case at a time."""

import base64
import json
import pickle
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import psutil

from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.conformance.cases import Case, ConformTask
from ordinal_mms.verification.conformance.child import Allowance, Child, Ended, Program, Spent
from ordinal_mms.verification.conformance.replies import (
    Crashed,
    Malformed,
    Reply,
    Silent,
    read_message,
    read_reply,
)
from ordinal_mms.verification.conformance.worker import serving
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.loading import split_target
from ordinal_mms.verification.runner.sending import Parcel

PROTOCOL = "ordinal-mms/conform"
VERSION = 1
# Characters that we quote from a program's output, and from its own account of an error.
_QUOTED = 300
_QUOTED_ERROR = 1000
# A program that wrote fewer lines than this and then sat idle probably meant one as its reply.
_FEW_LINES = 20

# Another environment need not have this package, or may have a release of its own. So the worker
# is taken from our folder, and then forgotten.
_WORKER = f"""
import sys, types
folder, target = sys.argv.pop(1), (sys.argv[1:] or [None])[0]
sys.path[:] = filter(None, sys.path)
writes, sys.dont_write_bytecode = sys.dont_write_bytecode, True
sys.modules["ordinal_mms"] = types.ModuleType("ordinal_mms")
sys.modules["ordinal_mms"].__path__ = [folder]
from {serving.__name__} import serve
for name in [name for name in sys.modules if name.partition(".")[0] == "ordinal_mms"]:
    del sys.modules[name]
sys.dont_write_bytecode, sys.argv[1:] = writes, []
serve(target)
"""
_FOLDER = str(Path(__file__).resolve().parents[2])


@dataclass(frozen=True)
class Python:
    """A function, or FILE.py:FUNCTION and the interpreter that should load it."""

    function: str | Callable[..., Any]
    interpreter: str = sys.executable

    def __post_init__(self) -> None:
        if isinstance(self.function, str):
            split_target(self.function)

    def program(self, *, afresh: bool) -> Program:
        """What to run: a fork for a function object, unless it is wanted `afresh`.

        A fork has the function exactly as the caller has it, patches and all.
        """
        if isinstance(self.function, str):
            return [self.interpreter, "-c", _WORKER, _FOLDER, self.function]
        forked = partial(serving.serve, self.function)
        return [self.interpreter, "-c", _WORKER, _FOLDER] if afresh else forked


class Implementation:
    """The code under test, as a process that is started again whenever it is lost.

    `history` is what the running process has been asked, and `output` is its latest noise.

    Of a Python function we also learn the `name`, the `call` that is made, and the `form` of its
    replies. `afresh` says that it works in a new interpreter, and did not in a fork.
    """

    def __init__(
        self, given: Program | Python, task: ConformTask, ratio: Value, start_limit: float
    ) -> None:
        """Note what to run. No process starts yet."""
        self._given = given
        self._task = task
        self._ratio = ratio
        self._start_limit = start_limit
        self._child: Child | None = None
        self._stray = ""
        self._stray_lines = 0
        self._fails_afresh: set[Case] = set()
        self.history: list[Case] = []
        self.output = ""
        self.name = ""
        self.call = ""
        self.advice = ""
        self.form: dict[str, Any] | None = None
        self.started = False
        self.afresh = False
        self.is_called_as_usual = True
        self.takes_ell = True
        self.used = 0.0

    @property
    def running(self) -> bool:
        return self._child is not None

    def stop(self, grace: float = 0.0) -> None:
        child = self._child
        self._child = None
        if child:
            child.stop(grace)

    def start(self, deadline: Deadline) -> Child:
        """The running process, which is first started and greeted if there is none."""
        if self._child is None:
            given = self._given
            extra = self._parcel() if self.afresh else {}
            program = given.program(afresh=self.afresh) if isinstance(given, Python) else given
            self._child = Child(program)
            self.history = []
            try:
                self._greet(self._child, extra, deadline)
            except BaseException:
                self.stop()
                raise
            self.started = True
        return self._child

    def _parcel(self) -> dict[str, Any]:
        """The part of a greeting that brings the function to a new interpreter."""
        function = self._given.function if isinstance(self._given, Python) else None
        parcel = Parcel.of(function) if callable(function) else None
        if parcel is None or parcel.by_value is None:
            raise InputError("The function cannot be sent to a new interpreter.")
        packed = base64.b64encode(pickle.dumps(replace(parcel, by_name=None))).decode()
        return {"parcel": packed, "path": list(map(str, sys.path))}

    def _greet(self, child: Child, extra: dict[str, Any], deadline: Deadline) -> None:
        """Do the handshake, or raise `InputError` with the reason why it failed."""
        greeting = {"protocol": PROTOCOL, "version": VERSION, "task": self._task, **extra}
        child.send(json.dumps(greeting).encode())
        allowance = Allowance(self._start_limit)
        message = None
        line = ""
        try:
            while message is None or "version" not in message:
                line = child.read_line(allowance, deadline).decode(errors="replace")
                message = read_message(line)
        except (Ended, Spent) as end:
            said = (child.log.decode(errors="replace").strip() or line.strip())[-_QUOTED:]
            words = f"; its last words were {said!r}" if said else ""
            raise InputError(f"The program did not answer the handshake: {end}{words}.") from None
        if message["version"] != str(VERSION):
            theirs = str(message["version"])[:40]
            raise InputError(f"The program speaks version {theirs} of the protocol, not {VERSION}.")
        if message.get("error"):
            raise InputError(str(message["error"])[:_QUOTED_ERROR])
        if isinstance(self._given, Python):
            self.name = message["name"]
            self.call = message["call"]
            self.is_called_as_usual = message["usual"]
            self.takes_ell = message["takes_ell"]

    def ask(self, case: Case, seconds: float, deadline: Deadline, **extra: object) -> Reply:
        """The reply to a case, which may take `seconds`.

        A fork lacks the caller's threads, and code that waits for them stalls or dies there. So a
        fork that goes down is checked against a new interpreter.
        """
        ask = partial(self._ask, case, seconds, deadline, extra)
        if not self._is_in_a_doubtful_fork():
            return ask()
        if case in self._fails_afresh:
            return self._ask_afresh(ask) or ask()
        reply = ask()
        if not _is_down(reply):
            return reply
        again = self._ask_afresh(ask)
        if again is None:
            return replace(reply, doubtful=True) if isinstance(reply, Silent) else reply
        if not self.afresh:
            self._fails_afresh.add(case)
        return again

    def _is_in_a_doubtful_fork(self) -> bool:
        is_forked = isinstance(self._given, Python) and callable(self._given.function)
        return is_forked and not self.afresh and psutil.Process().num_threads() > 1

    def _ask_afresh(self, ask: Callable[[], Reply]) -> Reply | None:
        """Ask a copy of the function in a new interpreter.

        If a new interpreter answers, it is kept. None if the function cannot get there.
        """
        self.stop()
        self.afresh = True
        reply = None
        try:
            reply = ask()
            return reply
        except InputError:
            return None
        finally:
            if reply is None or _is_down(reply):
                self.stop()
                self.afresh = False

    def _ask(self, case: Case, seconds: float, deadline: Deadline, extra: dict[str, Any]) -> Reply:
        """Send one request, and wait for its reply.

        A process that may have lost its place in the conversation is stopped.
        """
        child = self.start(deadline)
        self.history.append(case)
        request = {"id": len(self.history), **case.to_json(), **extra}
        if self._task is ConformTask.ALLOCATE:
            request["ratio"] = str(self._ratio)
        if self.form:
            request["form"] = self.form
        child.log = b""
        self._stray = ""
        self._stray_lines = 0
        child.send(json.dumps(request).encode())
        allowance = Allowance(seconds)
        try:
            reply = self._listen(child, allowance, deadline)
        except Ended as end:
            reply = Crashed(str(end), str(end))
            self.stop()
        except Spent as end:
            idle = allowance.cpu_used < allowance.used / 2 and self._stray_lines < _FEW_LINES
            reply = Silent(str(end), self._stray if idle and self._stray else None)
        except BaseException:
            self.stop()
            raise
        if isinstance(reply, Silent) or (isinstance(reply, Malformed) and reply.out_of_step):
            self.stop()
        self.used = allowance.used
        self.output = f"{self._stray}\n{child.log.decode(errors='replace')}".strip("\n")
        return reply

    def _listen(self, child: Child, allowance: Allowance, deadline: Deadline) -> Reply:
        """Read lines until one is a reply. The others are noise, of which the last is kept."""
        while True:
            line = child.read_line(allowance, deadline).decode(errors="replace").strip()
            reply = read_reply(line, self._task, len(self.history))
            if reply:
                if self.call:
                    message = json.loads(line)
                    self.form = message.get("form", self.form)
                    self.advice = message.get("advice")
                return reply
            self._stray = line[:_QUOTED] or self._stray
            self._stray_lines += 1


def _is_down(reply: Reply) -> bool:
    return isinstance(reply, Silent) or (isinstance(reply, Crashed) and "by signal" in reply.place)
