"""Run a file of theorems, and collect every one that it states or rests on."""

import hashlib
import inspect
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, overload

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.proofs import solving
from ordinal_mms.verification.proofs.kernel import printing, rules
from ordinal_mms.verification.proofs.kernel.rules import AXIOMS, Statement, Theorem
from ordinal_mms.verification.runner.loading import load_module

State = Callable[..., Statement]

_HOW_TO_CITE = (
    "Write because=lambda: [...], or with induction, because=lambda earlier: [...]. "
    "Each entry calls a theorem that stands above this one."
)
# A theorem is recorded as it is stated, so none is missed because its name was used again.
_STATED: list[Theorem] = []


@overload
def theorem(state: State, /) -> Theorem: ...
@overload
def theorem(*, example: Mapping[str, Any] | None = None) -> Callable[[State], Theorem]: ...
def theorem(
    state: State | None = None, /, *, example: Mapping[str, Any] | None = None
) -> Theorem | Callable[[State], Theorem]:
    """Turn a function that returns a `Statement` into a theorem about all values of its variables.

    Calling the theorem gives a fact for a later theorem's `because`. `example` gives values, by
    name, for some of the variables, in case only large ones meet the hypotheses.

    >>> from ordinal_mms.proving import Int, Statement
    >>> @theorem
    ... def squares(k: Int) -> Statement:
    ...     return Statement(given=[k >= 1], then=[k * k >= k])
    >>> squares.name
    'squares'
    """

    def stated(state: State) -> Theorem:
        if not inspect.isfunction(state):
            raise TypeError("@theorem takes only `example`; say the rest in the docstring")
        made = rules.theorem(example=dict(example or {}))(state)
        unknown = set(example or {}) - {x.data for x in made.parameters.variables}
        if unknown:
            raise TypeError(
                f"the example names {min(unknown)}, which is no variable of {made.name}"
            )
        _STATED.append(made)
        return made

    return stated if state is None else stated(state)


@dataclass(frozen=True)
class Entry:
    """One theorem, with what checking it needs.

    `script` is its obligation for a solver, and `cites` the theorems that its proof uses. If its
    `because` could not be built, `error` says why, and it has neither.
    """

    theorem: Theorem
    script: str = ""
    cites: tuple[Theorem, ...] = ()
    error: str = ""

    @property
    def is_ours(self) -> bool:
        """Does it come from our library, and not from the user?"""
        return self.theorem.module.startswith("ordinal_mms.")

    @property
    def formal(self) -> str:
        """The statement as the kernel holds it, with the user's own definitions beneath it."""
        lines = [printing.statement_text(self.theorem)]
        for defined in printing.definitions_in([self.theorem.formula]):
            if not any(defined is known for known in _our_definitions()):
                lines.append(f" where {printing.definition_text(defined)}")
        return "\n".join(lines)


@dataclass(frozen=True)
class TheoremFile:
    """A file's theorems, each after those that it cites.

    `undecorated` names the functions that look like theorems, but lack `@theorem`.
    """

    entries: tuple[Entry, ...]
    undecorated: tuple[str, ...]

    @property
    def digest(self) -> str:
        """Processes that agree on this are checking the same theorems."""
        text = "\n".join(entry.script or entry.error for entry in self.entries)
        return hashlib.sha256(text.encode()).hexdigest()


@cache
def read_theorems(file: str) -> TheoremFile:
    """Run the file, once in each process. An error in it raises an `InputError`."""
    before = len(_STATED)
    members = vars(load_module(Path(file)))
    named = [member for member in members.values() if isinstance(member, Theorem)]
    waiting = [each for each in named if not Entry(each).is_ours]
    entries: dict[Theorem, Entry] = {}
    # Building a `because` runs the user's code, which may state further theorems.
    while waiting or len(_STATED) > before:
        stated = waiting.pop() if waiting else _STATED.pop()
        if stated not in entries:
            entries[stated] = _entry(stated, file)
            waiting += entries[stated].cites
    if not entries:
        raise InputError(f"{file} states no theorem; put @theorem above a function of it.")
    undecorated = [name for name, member in members.items() if _returns_statement(member)]
    in_order = sorted(entries.values(), key=lambda entry: entry.theorem.serial)
    return TheoremFile(tuple(in_order), tuple(undecorated))


def _entry(stated: Theorem, file: str) -> Entry:
    try:
        cites = sorted(stated.cites - set(AXIOMS), key=lambda cited: cited.serial)
        return Entry(stated, solving.smt_lib(stated), tuple(cites))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [each.lineno for each in frames if each.filename == str(Path(file).resolve())]
        where = f" at line {lines[-1]}" if lines else ""
        cause = f"{type(error).__name__}: {error}".rstrip(".")
        # With no line of the user's, it could not even be called, or it gave no list of facts.
        advice = "" if lines else f" {_HOW_TO_CITE}"
        return Entry(stated, error=f"Its `because` fails{where} ({cause}).{advice}")


def _returns_statement(member: object) -> bool:
    """Is this a plain function of the user's that is declared as a theorem would be?"""
    if not inspect.isfunction(member) or member.__name__.startswith("_"):
        return False
    return member.__annotations__.get("return") in (Statement, "Statement")


@cache
def _our_definitions() -> list[object]:
    """The definitions that the manual gives, so that a statement need not repeat them."""
    from ordinal_mms.verification.proofs import definitions
    from ordinal_mms.verification.proofs.library import maximin

    return [*vars(definitions).values(), *vars(maximin).values()]
