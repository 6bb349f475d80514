"""Turn `conform`'s arguments into a domain, a program and the cases of a replay."""

import json
import os
import re
import shlex
import shutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, TypedDict

from ordinal_mms.api.arguments import whole_number
from ordinal_mms.api.destinations import ledger
from ordinal_mms.readers.formula import evaluate_formula
from ordinal_mms.readers.json_files import parse_json
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.readers.objects import as_instance
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.settings import setting
from ordinal_mms.verification.conformance.cases import Case, Change, ConformTask, Shape
from ordinal_mms.verification.conformance.child import Program
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.implementation import Python

Ells: TypeAlias = int | str | Iterable[int]

_MOST_ELL = 50
_MOST_BUNDLES = 180
_MOST_AGENTS = 40
_USUAL_ELLS = (1, 2, 3)
_USUAL_BUNDLES = 30
# Some false guarantees fail only from nine agents on.
_USUAL_AGENTS = 12


class Limits(TypedDict, total=False):
    """The domain that an implementation claims. The bundles are a share's d."""

    integers: bool
    no_zeros: bool
    no_degenerate: bool
    ordered: bool
    max_value: int | None
    max_goods: int | None
    min_bundles: int | None
    max_bundles: int | None
    min_agents: int | None
    max_agents: int | None


def option(name: str) -> str:
    return "--" + name.replace("_", "-")


def checked_task(task: str) -> ConformTask:
    if task not in list(ConformTask):
        raise InputError(f"conform tests 'share' or 'allocate', not {quoted(task)}.")
    return ConformTask(task)


def checked_program(
    python: str | Callable[..., Any] | None,
    command: str | Sequence[str] | None,
    interpreter: str | os.PathLike[str] | None,
) -> Program | Python:
    """The code under test, from exactly one of `python` and `command`."""
    if interpreter is not None and (python is None or callable(python)):
        raise InputError("`interpreter` needs the code in `python`, as FILE.py:FUNCTION.")
    if python is not None and command is None:
        function = python if callable(python) else str(python)
        return Python(function) if interpreter is None else Python(function, _found(interpreter))
    if python is not None or command is None:
        raise InputError("Give exactly one of `python` and `command`.")
    try:
        words = shlex.split(command) if isinstance(command, str) else list(map(str, command))
    except ValueError as error:
        raise InputError(
            f"`command` cannot be split into arguments: {str(error).lower()}."
        ) from None
    if not words or not words[0]:
        raise InputError("`command` names no program.")
    ledger().starts(words)
    return words


def _found(interpreter: str | os.PathLike[str]) -> str:
    """Links are not followed, since a virtual environment's Python is one."""
    given = os.path.expanduser(interpreter)
    found = shutil.which(os.path.join(given, "bin", "python") if os.path.isdir(given) else given)
    if found is None:
        raise InputError(
            f"`interpreter`: {quoted(given)} is no program; name a Python such as env/bin/python."
        )
    return found


def checked_domain(
    task: ConformTask, ell: Ells | None, out_of: int | str | None, limits: Limits
) -> Domain:
    """The inputs that the code may be asked about, from the limits that the user set."""
    unknown = limits.keys() - Limits.__annotations__
    if unknown:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    other = "agents" if task is ConformTask.SHARE else "bundles"
    for name in (f"min_{other}", f"max_{other}"):
        if limits.get(name) is not None:
            raise InputError(f"{setting(name)} does not apply to conform {task}.")
    find_shapes = _share_shapes if task is ConformTask.SHARE else _allocation_shapes
    shapes, left_out = find_shapes(ell, out_of, limits)
    return Domain(
        task,
        tuple(sorted(shapes)),
        bool(limits.get("integers")),
        bool(limits.get("no_zeros")),
        bool(limits.get("no_degenerate")),
        bool(limits.get("ordered")),
        _limit(limits, "max_value", 10**100),
        _limit(limits, "max_goods", 10**9),
        tuple(left_out),
    )


def _limit(limits: Limits, name: str, most: int) -> int | None:
    given = limits.get(name)
    return None if given is None else whole_number(given, setting(name), 1, most)


def _span(limits: Limits, noun: str, usual: int, most: int) -> tuple[range, list[str]]:
    """A larger maximum than we ever generate is simply no limit."""
    low = _limit(limits, f"min_{noun}", most)
    high = _limit(limits, f"max_{noun}", 10**9)
    if low and high and low > high:
        raise InputError(f"`min_{noun}` is {low}, which is more than `max_{noun}`, {high}.")
    left_out = [f"fewer than {low} {noun}"] if low and low > 1 else []
    left_out += [f"more than {high} {noun}"] if high else []
    return range(low or 1, min(high or max(usual, (low or 1) + 2), most) + 1), left_out


def _ells(ell: Ells) -> list[int]:
    if isinstance(ell, str):
        text = ell.replace(" ", "")
        if not re.fullmatch(r"\d{1,9}(,\d{1,9})*", text):
            raise InputError(f"`ell` must be a number or a list such as 1,2, not {quoted(ell)}.")
        ell = map(int, text.split(","))
    listed = list(ell) if isinstance(ell, Iterable) else [ell]
    if not listed:
        raise InputError("`ell` lists no number.")
    return sorted({whole_number(each, "`ell`", 1, _MOST_ELL) for each in listed})


def _share_shapes(
    ell: Ells | None, out_of: int | str | None, limits: Limits
) -> tuple[list[Shape], list[str]]:
    """The pairs of ℓ and d to test a share solver on, and in words what is left out."""
    ells = _USUAL_ELLS if ell is None else _ells(ell)
    span, left_out = _span(limits, "bundles", max(_USUAL_BUNDLES, max(ells) + 8), _MOST_BUNDLES)
    if ell is not None:
        left_out.append(f"ℓ other than {_listed(ells)}")
    shapes = [Shape(1, each, d) for each in ells for d in span if d >= each]
    if out_of is not None:
        fixed = [Shape(1, each, _evaluated(out_of, {"ell": each})) for each in ells]
        shapes = [shape for shape in fixed if shape.ell <= shape.d <= _MOST_BUNDLES]
        left_out.append(f"d other than {out_of}")
    if not shapes:
        raise InputError(f"The limits allow no number of bundles between ℓ and {_MOST_BUNDLES}.")
    return shapes, left_out


def _allocation_shapes(
    ell: Ells | None, out_of: int | str | None, limits: Limits
) -> tuple[list[Shape], list[str]]:
    """The numbers of agents to test an allocator on, each with its d, and what is left out."""
    only, *more = _ells(1 if ell is None else ell)
    if more:
        raise InputError("`ell` must be one number, since an allocator is not told ℓ.")
    if out_of is None:
        raise InputError("conform allocate needs `out_of`, the guarantee to test.")
    span, left_out = _span(limits, "agents", _USUAL_AGENTS, _MOST_AGENTS)
    every = [Shape(n, only, _evaluated(out_of, {"n": n, "ell": only})) for n in span]
    reasons = {
        f"less than ℓ = {only}": [shape.n for shape in every if shape.d < only],
        f"above {_MOST_BUNDLES}": [shape.n for shape in every if shape.d > _MOST_BUNDLES],
    }
    unusable = [f"n = {_listed(ns)}, where D is {why}" for why, ns in reasons.items() if ns]
    shapes = [shape for shape in every if only <= shape.d <= _MOST_BUNDLES]
    if not shapes:
        raise InputError(f"`out_of` leaves nothing to test for {' or '.join(unusable)}.")
    return shapes, left_out + unusable


def _evaluated(out_of: int | str, variables: Mapping[str, int]) -> int:
    if isinstance(out_of, str):
        return evaluate_formula(out_of, variables, "`out_of`")
    return whole_number(out_of, "`out_of`", 1, 10**9)


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def case_json(case: Case) -> dict[str, Any]:
    """A case as a failure shows it, and as `--replay` reads it."""
    return case.to_json() | ({"change": case.change.name.lower()} if case.change else {})


def replay_text(cases: Sequence[Case]) -> str:
    inputs = list(map(case_json, cases))
    return json.dumps(inputs if len(inputs) > 1 else inputs[0], separators=(",", ":"))


def replay_cases(replay: Any, domain: Domain) -> list[Case]:
    """One input, or a list of which the last is judged."""
    try:
        given = parse_json(replay) if isinstance(replay, str) else replay
        inputs = given if isinstance(given, list) and given else [given]
        return [_replay_case(each, domain) for each in inputs]
    except InputError as error:
        raise InputError(f"`replay`: {error}") from None


def _replay_case(given: Any, domain: Domain) -> Case:
    """The case that a JSON object describes, to be run again."""
    sharing = domain.task is ConformTask.SHARE
    keys = ("values", "ell", "out_of") if sharing else ("valuations",)
    if not isinstance(given, Mapping) or not all(key in given for key in keys):
        raise InputError(f"Expected a JSON object with {', '.join(keys)}.")
    rows = as_instance([given["values"]] if sharing else given["valuations"]).valuations
    if not sharing:
        shape = next((shape for shape in domain.shapes if shape.n == len(rows)), None)
        if shape is None:
            raise InputError(f"The limits, or `out_of`, leave out n = {len(rows)}.")
        return Case(domain.task, rows, shape.ell, shape.d)
    ell = whole_number(given["ell"], "ell", 1, _MOST_ELL)
    case = Case(domain.task, rows, ell, whole_number(given["out_of"], "out_of", ell, _MOST_BUNDLES))
    if "change" not in given:
        return case
    name = str(given["change"]).upper()
    if name not in Change.__members__:
        raise InputError(f"There is no change {quoted(given['change'])}.")
    return replace(case, change=Change[name])
