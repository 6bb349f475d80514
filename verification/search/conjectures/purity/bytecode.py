"""What one compiled function names and does, read without running it."""

import dis
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import CodeType

_GLOBALS = {"LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS"}
_STORES = {"STORE_GLOBAL", "DELETE_GLOBAL"}
_VARIABLES = ("LOAD_FAST", "LOAD_DEREF", "LOAD_GLOBAL")
_MESSAGES = {"RAISE_VARARGS", "LOAD_ASSERTION_ERROR"}
_USED_UP = {"COMPARE_OP", "CONTAINS_OP", "BINARY_SUBSCR", "STORE_NAME", "IMPORT_NAME", "CALL_KW"}
_KEEP_A_SET = ("STORE_", "CONTAINS_OP", "COMPARE_OP", "BINARY_OP", "RETURN_VALUE")
_NUMERALS = {"inf", "-inf", "+inf", "infinity", "Inf", "Infinity", "return"}


@dataclass(frozen=True)
class Import:
    module: str
    members: tuple[str, ...]
    level: int


@dataclass
class Facts:
    """Names map to the first line that has them.

    `identities` has, for the offset of each `is`, the variables that are surely its operands.
    `unseen_set` is a line that may go through a set which never reaches a variable.
    """

    globals: dict[str, int] = field(default_factory=dict)
    attributes: dict[str, int] = field(default_factory=dict)
    imports: dict[Import, int] = field(default_factory=dict)
    identities: dict[int, tuple[str, ...]] = field(default_factory=dict)
    class_pattern: int | None = None
    makes_set: bool = False
    unseen_set: int | None = None
    makes_text: bool = False
    catches: bool = False
    assigns_global: int | None = None


def read(code: CodeType) -> Facts:
    """The facts of this code alone. Functions nested in it are among its constants."""
    facts, steps = Facts(), list(dis.get_instructions(code))
    messages = {_line(s) for s in steps if s.opname in _MESSAGES or s.argval == "print"}
    set_operations = {_line(s) for s in steps if s.argrepr in ("-", "&", "|", "^")}
    for i, step in enumerate(steps):
        kind, name, line = step.opname, step.argval, _line(step) or code.co_firstlineno
        if kind in _GLOBALS or kind in _STORES:
            facts.globals.setdefault(name, line)
        elif kind == "IMPORT_NAME":
            level, members = [s.argval for s in steps[:i] if s.opname != "EXTENDED_ARG"][-2:]
            facts.imports.setdefault(Import(name, tuple(members or ()), level), line)
        elif step.opcode in dis.hasname and not kind.endswith("_NAME"):
            facts.attributes.setdefault(name, line)
        elif kind == "IS_OP" and (operands := _operands(steps, i)) is not None:
            facts.identities[step.offset] = operands
        elif kind == "MATCH_CLASS":
            facts.class_pattern = line
        elif kind == "PUSH_EXC_INFO":
            facts.catches = True
        if kind in _STORES:
            facts.assigns_global = line
        facts.makes_set |= kind == "BUILD_SET"
        is_view = name in ("keys", "items") and line in set_operations
        if is_view or (code.co_name != "<setcomp>" and _is_unseen_set(steps, i)):
            facts.unseen_set = facts.unseen_set or line
        facts.makes_text |= line not in messages and _makes_text(steps, i)
    return facts


def _line(step: dis.Instruction) -> int | None:
    return step.positions.lineno if step.positions else None


def _operands(steps: Sequence[dis.Instruction], i: int) -> tuple[str, ...] | None:
    """None for a test against None, True or False, which no value is."""
    names: list[str] = []
    while len(names) < 2 and not steps[i].is_jump_target:
        i -= 1
        kind, name = steps[i].opname, steps[i].argval
        if kind == "LOAD_CONST" and (name is None or isinstance(name, bool)):
            return None
        if kind == "STORE_FAST_LOAD_FAST":
            names.append(name[1])
        if not kind.startswith(_VARIABLES):
            break
        names += [name] if isinstance(name, str) else name  # One step may load two variables.
    return tuple(names) if len(names) <= 2 else (names[0], names[2])


def _is_unseen_set(steps: Sequence[dis.Instruction], i: int) -> bool:
    step = steps[i]
    if step.opname == "LOAD_CONST" and isinstance(step.argval, frozenset):
        return _has_text(step.argval) and steps[i + 1].opname != "CONTAINS_OP"
    if step.opname != "BUILD_SET":
        return False
    is_constant = steps[i + 1].opname == "LOAD_CONST" and steps[i + 2].opname == "SET_UPDATE"
    members = steps[i - step.argval : i]
    if members and all(s.opname == "LOAD_CONST" and not _has_text(s.argval) for s in members):
        return False
    return not (is_constant or steps[i + 1].opname.startswith(_KEEP_A_SET))


def _makes_text(steps: Sequence[dis.Instruction], i: int) -> bool:
    """Text, or an object of a local class, that may be put into a set."""
    step = steps[i]
    if step.opname == "LOAD_CONST":
        return _has_text(step.argval) and steps[i + 1].opname not in _USED_UP
    return step.opname.startswith(("FORMAT_", "LOAD_BUILD_CLASS"))


def _has_text(constant: object) -> bool:
    if isinstance(constant, tuple | frozenset):
        return any(map(_has_text, constant))
    return isinstance(constant, str | bytes) and constant not in _NUMERALS
