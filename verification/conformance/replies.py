"""What an implementation can say, and how a line of its output is read."""

import json
import math
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ordinal_mms.spec.types import Partition, Value, simplest
from ordinal_mms.verification.conformance.cases import ConformTask

_NUMBER = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)", re.ASCII)
# A longer number is no answer to any of our cases, and would be slow to convert.
_MOST_CHARACTERS = 2000
# Characters of a reply that are shown, and letters of a message that name its cause.
_SHOWN = 300
_CAUSE_LETTERS = 60
_ANSWERS = {ConformTask.SHARE: ("share", "partition"), ConformTask.ALLOCATE: ("allocation",)}
_OPENING = re.compile(r'\{\s*"(id|share|partition|allocation|declined)"\s*:')


@dataclass(frozen=True)
class NumberReply:
    """An answer that is a number.

    A float has two readings, its shortest decimal and its binary value. Either may be meant.
    """

    text: str
    readings: tuple[Value, ...]

    @property
    def is_float(self) -> bool:
        return any(mark in self.text for mark in ".eE")


@dataclass(frozen=True)
class BundlesReply:
    """An answer that is lists of positions: a partition or an allocation."""

    bundles: Partition


@dataclass(frozen=True)
class Declined:
    """The implementation says that the case is outside its domain."""

    reason: str


@dataclass(frozen=True)
class Crashed:
    """The implementation raised an exception, reported an error or died.

    Crashes with the same `place` are taken to have the same cause.

    It is `located` if the place is a line of code, and not merely the words of the message.
    """

    message: str
    place: str
    located: bool = False


@dataclass(frozen=True)
class Malformed:
    """A reply that cannot be read.

    If it is `out_of_step`, the true reply may be yet to come.
    """

    problem: str
    text: str
    out_of_step: bool = False


@dataclass(frozen=True)
class Silent:
    """No answer came. `stray` is the last line of a program that wrote it and then sat idle.

    It is `doubtful` if our fork may be to blame.
    """

    message: str
    stray: str | None = None
    doubtful: bool = False


Reply = NumberReply | BundlesReply | Declined | Crashed | Malformed | Silent


class _Literal(str):
    """A JSON number as it was written, so that no digit is lost."""


def read_message(line: str) -> dict[str, Any] | None:
    """The JSON object that ends a line, if there is one. Unfinished noise may come before it."""
    for start in (line.find("{"), line.rfind("{")) if "{" in line else ():
        try:
            message: dict[str, Any] = json.loads(
                line[start:], parse_float=_Literal, parse_int=_Literal, parse_constant=_Literal
            )
        except (ValueError, RecursionError):
            continue
        return message
    return None


def read_reply(line: str, task: ConformTask, request_id: int) -> Reply | None:
    """The reply in a line of output.

    None if the line is noise: it makes no attempt to be a reply.
    """
    message = read_message(line)
    if message is None:
        broken = Malformed("is not valid JSON", short(line), out_of_step=True)
        return broken if _OPENING.match(line) else None
    if not message.keys() & {"id", "share", "partition", "allocation", "declined"}:
        return None
    shown = short(str(message.get("shown", line)))
    if message.get("id") != str(request_id):
        return Malformed("does not carry the id of the request", shown, out_of_step=True)
    keys = [key for key in (*_ANSWERS[task], "declined", "error") if message.get(key) is not None]
    if len(keys) > 1:
        return Malformed(f"has both {keys[0]} and {keys[1]}", shown)
    if keys == ["declined"]:
        return Declined(short(str(message["declined"])))
    if keys == ["error"]:
        return _crash(message)
    if keys == ["share"]:
        return _number(message) or Malformed("is not a finite number", shown)
    wanted = "a number or " if task is ConformTask.SHARE else ""
    bundles = _bundles(message[keys[0]]) if keys else None
    return bundles or Malformed(f"is not {wanted}a list of lists of positions", shown)


def _crash(message: dict[str, Any]) -> Crashed | Silent:
    """The error that a message reports. Running out of memory is like running out of time."""
    text = short(str(message["error"]))
    if message.get("out_of_memory") is True:
        return Silent("no answer before memory ran out")
    # Messages often quote the input, so only their words can name a cause.
    where = message.get("where")
    return Crashed(text, str(where or re.sub(r"[\W\d]", "", text)[:_CAUSE_LETTERS]), bool(where))


def _number(message: dict[str, Any]) -> NumberReply | None:
    """The share in a message, with each value that it may stand for. None if it is no number."""
    text = message["share"]
    written = _exact(text)
    if written is None:
        return None
    binary = _exact(message.get("binary"))
    if isinstance(text, _Literal) and math.isfinite(float(text)):
        double = float(text)
        shortest = simplest(Fraction(repr(double)))
        # JavaScript writes large doubles as integers, but only ever in their shortest form.
        if written == shortest or not text.lstrip("-").isdigit():
            return NumberReply(str(text), (written, shortest, simplest(Fraction(double))))
    return NumberReply(str(text).strip(), (written,) if binary is None else (written, binary))


def _exact(text: object) -> Value | None:
    if isinstance(text, str) and len(text) <= _MOST_CHARACTERS and _NUMBER.fullmatch(text.strip()):
        return simplest(Fraction(text))
    return None


def _bundles(given: object) -> BundlesReply | None:
    """The bundles, if what is given is lists of whole numbers."""
    if not isinstance(given, list) or not all(isinstance(bundle, list) for bundle in given):
        return None
    bundles = []
    for bundle in given:
        numbers = [_exact(g) if isinstance(g, _Literal) else None for g in bundle]
        positions = tuple(g for g in numbers if isinstance(g, int) and abs(g) < 2**63)
        if len(positions) < len(bundle):
            return None
        bundles.append(positions)
    return BundlesReply(tuple(bundles))


def short(text: str) -> str:
    return text if len(text) <= _SHOWN else f"{text[:_SHOWN]}…"
