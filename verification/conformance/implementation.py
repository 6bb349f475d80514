"""Our side of the protocol: start the implementation, greet it, and ask it one case at a time."""

import json
import sys
from collections.abc import Callable
from typing import Any

from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.conformance import worker
from ordinal_mms.verification.conformance.cases import Case, Task
from ordinal_mms.verification.conformance.child import Allowance, Child, Ended, Program, Spent
from ordinal_mms.verification.conformance.replies import (
    Crashed,
    Malformed,
    Reply,
    Silent,
    read_message,
    read_reply,
)
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.loading import split_target

PROTOCOL, VERSION = "ordinal-mms/conform", 1


def python_program(function: str | Callable[..., Any]) -> Program:
    """FILE.py:FUNCTION gets a new interpreter, and a function object gets a fork of this one."""
    if callable(function):
        return lambda: worker.serve(lambda: function)
    split_target(function)
    return [sys.executable, "-P", "-m", worker.__name__, function]


class Implementation:
    """`history` is what the running process has been asked, and `output` is its latest noise."""

    def __init__(self, program: Program, task: Task, ratio: Value, start_limit: float) -> None:
        self._program, self._task, self._ratio = program, task, ratio
        self._start_limit = start_limit
        self._child: Child | None = None
        self._stray, self._stray_lines = "", 0
        self.history: list[Case] = []
        self.output = ""
        self.started = False

    @property
    def running(self) -> bool:
        return self._child is not None

    def stop(self, grace: float = 0.0) -> None:
        child, self._child = self._child, None
        if child:
            child.stop(grace)

    def start(self, deadline: Deadline) -> Child:
        if self._child is None:
            self._child, self.history = Child(self._program), []
            try:
                self._greet(self._child, deadline)
            except BaseException:
                self.stop()
                raise
            self.started = True
        return self._child

    def _greet(self, child: Child, deadline: Deadline) -> None:
        greeting = {"protocol": PROTOCOL, "version": VERSION, "task": self._task}
        child.send(json.dumps(greeting).encode())
        allowance, message, line = Allowance(self._start_limit), None, ""
        try:
            while message is None or "version" not in message:
                line = child.read_line(allowance, deadline).decode(errors="replace")
                message = read_message(line)
        except (Ended, Spent) as end:
            said = (child.log.decode(errors="replace").strip() or line.strip())[-300:]
            words = f"; its last words were {said!r}" if said else ""
            raise InputError(f"The program did not answer the handshake: {end}{words}.") from None
        if message["version"] != str(VERSION):
            theirs = str(message["version"])[:40]
            raise InputError(f"The program speaks version {theirs} of the protocol, not {VERSION}.")
        if message.get("error"):
            raise InputError(str(message["error"])[:1000])

    def ask(self, case: Case, seconds: float, deadline: Deadline) -> Reply:
        """A process that may have lost its place in the conversation is stopped."""
        child = self.start(deadline)
        self.history.append(case)
        request = {"id": len(self.history), **case.to_json()}
        if self._task is Task.ALLOCATE:
            request["ratio"] = str(self._ratio)
        child.log, self._stray, self._stray_lines = b"", "", 0
        child.send(json.dumps(request).encode())
        allowance = Allowance(seconds)
        try:
            reply = self._listen(child, allowance, deadline)
        except Ended as end:
            reply = Crashed(str(end), str(end))
            self.stop()
        except Spent as end:
            idle = allowance.cpu_used < allowance.used / 2 and self._stray_lines < 20
            reply = Silent(str(end), self._stray if idle and self._stray else None)
        except BaseException:
            self.stop()
            raise
        if isinstance(reply, Silent) or (isinstance(reply, Malformed) and reply.out_of_step):
            self.stop()
        self.output = f"{self._stray}\n{child.log.decode(errors='replace')}".strip("\n")
        return reply

    def _listen(self, child: Child, allowance: Allowance, deadline: Deadline) -> Reply:
        while True:
            line = child.read_line(allowance, deadline).decode(errors="replace").strip()
            if reply := read_reply(line, self._task, len(self.history)):
                return reply
            self._stray = line[:300] or self._stray
            self._stray_lines += 1
