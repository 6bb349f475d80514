"""Watch one run on unknowns for what reading the code cannot settle.

If every path leaves all that the function reaches as it was, then by induction no call depends on
an earlier one. And `isinstance`, `is` and `except` are harmless unless they meet a value.
"""

import fractions
import functools
import numbers
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from traceback import walk_tb
from types import FrameType, SimpleNamespace
from typing import Any

from ordinal_mms.verification.search.conjectures.purity.allowed import LOOSE_SET
from ordinal_mms.verification.search.conjectures.purity.reach import Reach, place_in
from ordinal_mms.verification.search.conjectures.purity.state import MISSING, has_loose_set
from ordinal_mms.verification.symbolic.number import Symbolic
from ordinal_mms.verification.symbolic.path import Interrupt, NotSymbolic, Path

# An unknown may raise these where a number would not.
_TELLING_ERRORS = (TypeError, AttributeError, RecursionError, MemoryError)
_ONLY_UNKNOWNS_HAVE = set(dir(Symbolic)) - set(dir(int)) - set(dir(Fraction))
_ANY_NUMBER = (1, Fraction(1, 2), 0.5)
_ADVICE = "On values, keep to +, -, comparisons, and * or / by ints and Fractions."


@contextmanager
def watched(reach: Reach, path: Path) -> Iterator[None]:
    """Stop the path, with the reason, if the code in the block keeps state or tells types."""
    reach.clear_caches()
    tracer = _Tracer(reach)
    stand_ins = {id(isinstance): functools.partial(_isinstance, path)} | for_fraction(_Fraction)
    if reach.may_have_loose_sets:
        stand_ins |= {id(kind): tracer.stand_in(kind) for kind in (set, frozenset)}
    try:
        with rebound(reach, stand_ins), tracer.running():
            yield
    except Interrupt as stop:
        if isinstance(path.stopped, NotSymbolic) and not tracer.trouble:
            path.stopped = NotSymbolic(f"{path.stopped}{_last_place(reach, stop)} {_ADVICE}")
        raise
    finally:
        if trouble := tracer.trouble or _kept_state(reach):
            path.stopped = NotSymbolic(trouble)
            raise Interrupt


def for_fraction(stand_in: type) -> dict[int, object]:
    """Code may name it as `Fraction` or as `fractions.Fraction`."""
    return {id(Fraction): stand_in, id(fractions): SimpleNamespace(Fraction=stand_in)}


@contextmanager
def rebound(reach: Reach, stand_ins: Mapping[int, object]) -> Iterator[None]:
    """In the block, a global name for the object with one of these ids means its stand-in."""
    changed = []
    for space, name, meaning in reach.bindings:
        if (new := stand_ins.get(id(meaning))) and space.get(name, meaning) is meaning:
            changed.append((space, name, space.get(name, MISSING), new))
            space[name] = new
    try:
        yield
    finally:
        for space, name, old, new in changed:
            if space.get(name) is new:
                space[name] = old
                if old is MISSING:
                    del space[name]


def _last_place(reach: Reach, error: BaseException) -> str:
    steps = [(f.f_code, n) for f, n in walk_tb(error.__traceback__) if f.f_code in reach.codes]
    return f" See l{place_in(*steps[-1])[1:]}." if steps else ""


def _kept_state(reach: Reach) -> str | None:
    for place in reach.places:
        if place.has_changed():
            return (
                f"The code changes {place.label}, so one call may depend on an earlier one; "
                "make that a local variable."
            )
    for cache in reach.caches:
        if cache.may_mislead_a_later_call():
            return (
                f"The cache of {cache.label} keeps objects by which one call could mislead the "
                "next; pass and return only numbers and tuples, or take the cache away."
            )
    return None


def _isinstance(path: Path, thing: object, kinds: Any) -> bool:
    if type(thing) is not Symbolic:
        return isinstance(thing, kinds)
    answers = {isinstance(number, kinds) for number in _ANY_NUMBER}
    if len(answers) > 1:
        path.refuse("asks isinstance what kind of number a value is")
    return answers.pop()


class StandIn(type):
    """The metaclass of a class that passes for `real`, but whose call goes to its own `make`."""

    real: type

    def __call__(cls, *arguments: Any, **options: Any) -> Any:
        return cls.make(*arguments, **options)

    def __instancecheck__(cls, thing: object) -> bool:
        return isinstance(thing, cls.real)

    def __getattr__(cls, name: str) -> Any:
        return getattr(cls.real, name)

    def __getitem__(cls, _parameters: object) -> type:
        return cls.real


class _Fraction(metaclass=StandIn):
    real = Fraction

    @staticmethod
    def make(numerator: Any = 0, denominator: Any = None) -> Any:
        if Symbolic not in (type(numerator), type(denominator)):
            return Fraction(numerator, denominator)
        return numerator if denominator is None else numerator / denominator


class _Tracer:
    """Follows only the functions that have an `except`, an `is` or sets, since tracing is slow."""

    def __init__(self, reach: Reach) -> None:
        self._codes = reach.codes
        self._catches = any(facts.catches for facts in reach.codes.values())
        self._compares = any(facts.identities for facts in reach.codes.values())
        self._has_sets = reach.may_have_loose_sets
        self.trouble: str | None = None
        used = (name for facts in reach.codes.values() for name in facts.attributes)
        if self._catches and (name := next((n for n in used if n in _ONLY_UNKNOWNS_HAVE), None)):
            self.trouble = f"The code catches errors, and unknowns too have .{name}; rename it."
        if self._compares and not _can_trace_steps():
            self.trouble = "The code uses `is`, which this Python cannot watch; compare positions."

    def stand_in(self, kind: type) -> type:
        """For `set`, whose result may never reach a variable."""

        def make(*arguments: object) -> object:
            if has_loose_set(made := kind(*arguments)):
                self.trouble = self.trouble or f"The code {LOOSE_SET}."
            return made

        return StandIn(kind.__name__, (), {"real": kind, "make": staticmethod(make)})

    @contextmanager
    def running(self) -> Iterator[None]:
        if not (self._catches or self._compares or self._has_sets):
            yield
            return
        with _traced(self._on_call):
            yield
            if sys.gettrace() is None:  # Python drops a tracer that overflows the stack.
                self.trouble = "The code recurses too deeply to be watched; use a loop."

    def _on_call(self, frame: FrameType, _event: str, _argument: object) -> Any:
        facts = self._codes.get(frame.f_code)
        if facts is None or not (facts.catches or facts.identities or self._has_sets):
            return None
        frame.f_trace, frame.f_trace_lines = self._on_step, self._has_sets
        frame.f_trace_opcodes = bool(facts.identities)
        return self._on_step

    def _on_step(self, frame: FrameType, event: str, argument: Any) -> Any:
        facts, what = self._codes[frame.f_code], None
        if event == "exception" and facts.catches and issubclass(argument[0], _TELLING_ERRORS):
            what = f"may catch a {argument[0].__name__} that numbers would not raise; do not try"
            what += " operations on a value to see if they work"
        elif event == "opcode" and (names := facts.identities.get(frame.f_lasti)) is not None:
            operands = [frame.f_locals.get(name, frame.f_globals.get(name, 0)) for name in names]
            if _may_compare_values(operands):
                what = "uses `is` on what may be values; use ==, or compare positions"
        elif self._has_sets and event in ("line", "return"):
            what = LOOSE_SET if has_loose_set([argument, *frame.f_locals.values()], 4) else None
        if what and not self.trouble:
            self.trouble = f"{place_in(frame.f_code, frame.f_lineno)} {what}."
        return self._on_step


def _may_compare_values(known: list[object]) -> bool:
    """Equal numbers may or may not be one object. `known` has none, one or both of the operands."""
    if any(type(x) is bool or not isinstance(x, Symbolic | numbers.Number) for x in known):
        return False
    return len(known) < 2 or Symbolic in map(type, known)


@contextmanager
def _traced(on_call: Any) -> Iterator[None]:
    before = sys.gettrace()
    sys._getframe().f_trace_opcodes = True  # Python 3.12 reports no steps without this.
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)


@functools.cache
def _can_trace_steps() -> bool:
    events = []

    def note(frame: FrameType, event: str, _argument: object) -> Any:
        frame.f_trace, frame.f_trace_opcodes = note, True
        events.append(event)
        return note

    with _traced(note):
        (lambda: None)()
        return "opcode" in events
