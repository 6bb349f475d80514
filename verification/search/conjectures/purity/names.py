"""The names by which one compiled function gets at the world, read without running it."""

import dis
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from types import CodeType

_GLOBAL_READS = {"LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS"}
_GLOBAL_WRITES = {"STORE_GLOBAL", "DELETE_GLOBAL"}
_ATTRIBUTE_READS = {"LOAD_ATTR", "LOAD_METHOD"}

# The attributes that are read straight after a variable: ("linalg", "norm") in `np.linalg.norm`.
# With none, the variable is passed on, and any attribute might be asked of it later.
Chain = tuple[str, ...]


@dataclass(frozen=True)
class Import:
    """An import inside a function. `variable` is the local name that a plain `import` binds."""

    module: str
    members: tuple[str, ...]
    level: int
    variable: str | None


@dataclass
class Names:
    """Each name maps to the first line that has it. The last three fields are lines too."""

    globals: dict[str, int] = field(default_factory=dict)
    attributes: dict[str, int] = field(default_factory=dict)
    imports: dict[Import, int] = field(default_factory=dict)
    chains: dict[str, dict[Chain, int]] = field(default_factory=lambda: defaultdict(dict))
    class_pattern: int | None = None
    catches: int | None = None
    assigns_global: int | None = None


def names_in(code: CodeType) -> Names:
    """The names of this code alone. Functions nested in it are among its constants."""
    names = Names()
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for i, step in enumerate(steps):
        kind = step.opname
        line = (step.positions and step.positions.lineno) or code.co_firstlineno
        if kind in _GLOBAL_READS or kind in _GLOBAL_WRITES:
            names.globals.setdefault(step.argval, line)
        elif kind == "IMPORT_NAME":
            names.imports.setdefault(_import_at(steps, i), line)
        elif step.opcode in dis.hasname and not kind.endswith("_NAME"):
            names.attributes.setdefault(step.argval, line)
        elif kind == "MATCH_CLASS":
            names.class_pattern = line
        elif kind == "PUSH_EXC_INFO":
            names.catches = line
        if kind in _GLOBAL_WRITES:
            names.assigns_global = line
        for variable, chain in _variables_read(steps, i):
            names.chains[variable].setdefault(chain, line)
    return names


def _import_at(steps: Sequence[dis.Instruction], i: int) -> Import:
    """The two steps before an import push its level and its members."""
    level = steps[i - 2].argval
    members = steps[i - 1].argval or ()
    following = steps[i + 1]
    variable = following.argval if following.opname == "STORE_FAST" else None
    return Import(steps[i].argval, tuple(members), level, variable)


def _variables_read(steps: Sequence[dis.Instruction], i: int) -> list[tuple[str, Chain]]:
    step = steps[i]
    is_local = step.opcode in dis.haslocal or step.opcode in dis.hasfree
    if not (step.opname in _GLOBAL_READS or (is_local and "LOAD" in step.opname)):
        return []
    later = (steps[j] for j in range(i + 1, len(steps)))
    reads = takewhile(lambda each: each.opname in _ATTRIBUTE_READS, later)
    chain = tuple(each.argval for each in reads)
    if isinstance(step.argval, tuple):  # From Python 3.13, one step may load two variables.
        first, second = step.argval
        return [(first, ()), (second, chain)]
    return [(step.argval, chain)]
