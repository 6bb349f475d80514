"""`conform`: test someone else's share solver or allocation algorithm."""

import math
import numbers
import os
import shlex
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Unpack

from ordinal_mms.api.arguments import Progress, Ratio, checked_ratio, deadline_after, whole_number
from ordinal_mms.api.conform import results as results
from ordinal_mms.api.conform import verdicts
from ordinal_mms.api.conform.arguments import (
    Ells,
    Limits,
    checked_domain,
    checked_program,
    checked_task,
    option,
    replay_cases,
    replay_text,
)
from ordinal_mms.api.conform.failures import failure_of
from ordinal_mms.api.conform.results import ConformResult, Counts
from ordinal_mms.readers.numbers import quoted, read_value
from ordinal_mms.spec.envy import NOTIONS
from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.conformance.campaign import Plan, run_campaign, run_replay
from ordinal_mms.verification.conformance.cases import ConformTask
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.examiner import Examiner
from ordinal_mms.verification.conformance.features import Coverage
from ordinal_mms.verification.conformance.findings import FailureCause
from ordinal_mms.verification.conformance.implementation import Implementation, Python
from ordinal_mms.verification.conformance.judge import ReplyJudge

__all__ = ["ConformResult", "conform"]

TIME_LIMIT = 30.0
PATIENCE = 10.0
_START_LIMIT = 120.0


def conform(
    task: str,
    python: str | Callable[..., Any] | None = None,
    *,
    command: str | Sequence[str] | None = None,
    ell: Ells | None = None,
    out_of: int | str | None = None,
    ratio: Ratio = 1,
    tolerance: Ratio = 0,
    also: str | None = None,
    cases: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    vectors: bool = True,
    fail_fast: bool = False,
    patience: float = PATIENCE,
    replay: Any = None,
    progress: Progress | None = None,
    interpreter: str | os.PathLike[str] | None = None,
    **limits: Unpack[Limits],
) -> ConformResult:
    """Test a "share" or an "allocate" function, "FILE.py:FUNCTION", or a `command`.

    The run ends after `cases` cases or `time_limit` seconds; with neither, 30 seconds after the
    first answer. `also`, "ef1" or "efx", asks that of each allocation too.
    `limits` state the domain, and are named like the command's options. `interpreter` is the
    Python of another environment, in which the file is then loaded.

    >>> conform("share", lambda values, ell, out_of: 0, cases=5).verdict.value
    'violated'
    """
    is_default = time_limit is None and cases is None
    seconds = TIME_LIMIT if is_default else time_limit
    # The default starts at the first answer. A replay has only one case, so it starts at once.
    deadline = deadline_after(seconds if replay is not None else time_limit)
    which = checked_task(task)
    if cases is not None:
        cases = whole_number(cases, "`cases`", 1, 10**9)
    elif seconds == math.inf and replay is None:
        raise InputError("With no `time_limit` the run would never end; give `cases` too.")
    seed = whole_number(seed, "`seed`", -(2**128), 2**128)
    domain = checked_domain(which, ell, out_of, limits)
    judge = _judge(which, ratio, tolerance, also)
    program = checked_program(python, command, interpreter)
    implementation = Implementation(program, which, judge.ratio, _START_LIMIT)
    examiner = Examiner(implementation, judge, _checked_patience(patience))

    def tick(tried: int, left: float) -> None:
        if progress and cases:
            progress(tried, cases)
        elif progress and seconds:
            progress(int(seconds - left), math.ceil(seconds))

    if replay is None:
        from_first_answer = seconds if is_default else None
        plan = Plan(domain, deadline, seed, cases, vectors, fail_fast, from_first_answer)
        record = run_campaign(examiner, plan, tick)
    else:
        record = run_replay(examiner, domain, replay_cases(replay, domain), deadline)

    words = None if callable(program) or isinstance(program, Python) else shlex.join(program)
    name = words or (_function_name(python) if callable(python) else str(python))
    # Options that are at their defaults are None, and stay out of a replay.
    judging = {
        "interpreter": None if interpreter is None else os.fspath(interpreter),
        "ell": ",".join(map(str, sorted({shape.ell for shape in domain.shapes}))) if ell else None,
        "out_of": out_of,
        "ratio": None if judge.ratio == 1 else str(judge.ratio),
        "tolerance": str(tolerance) if judge.tolerance else None,
        "also": also,
        "patience": None if patience == PATIENCE else patience,
        **limits,
    }
    choosing = {"seed": seed, "cases": cases, "time_limit": time_limit, "fail_fast": fail_fast}

    def replay_of(finding: FailureCause) -> str:
        if finding.prelude is None:
            options = {**judging, **choosing, "vectors": None if vectors else False}
        else:
            longer = 3 * patience if patience > PATIENCE else None
            inputs = replay_text([*finding.prelude, finding.fault.case])
            options = {**judging, "time_limit": longer, "replay": inputs}
        given = {key: item for key, item in options.items() if _is_given(key, item)}
        if callable(python):
            return _python_call(which, name, given)
        return _command_line(which, {"command" if words else "python": name, **given})

    return ConformResult(
        *verdicts.verdict_of(record, replaying=replay is not None),
        task=which.value,
        implementation=name,
        claim=_claim(record.domain, out_of, judge),
        seed=seed,
        counts=Counts.of(record.totals),
        families={family: Counts.of(seen) for family, seen in record.outcomes.items()},
        failures=tuple(failure_of(found, replay_of(found)) for found in record.findings),
        examples=results.examples_of(record),
        left_out=tuple(record.domain.left_out()) if replay is None else (),
        notes=verdicts.notes_of(record, implementation),
        coverage=Coverage.of(record.tested),
        hardly_tested=tuple(map(str, record.slow_regions)),
    )


def _judge(task: ConformTask, ratio: Ratio, tolerance: Ratio, also: str | None) -> ReplyJudge:
    judge = ReplyJudge(checked_ratio(ratio), read_value(tolerance, "`tolerance`"), also)
    if also is not None and task is ConformTask.SHARE:
        raise InputError("`also` does not apply to conform share, which has only one agent.")
    if also is not None and also not in NOTIONS:
        raise InputError(f"`also` must be ef1 or efx, not {quoted(also)}.")
    if task is ConformTask.SHARE and judge.ratio > 1:
        raise InputError("`ratio` must be at most 1, since no partition beats the share.")
    if task is ConformTask.ALLOCATE and judge.tolerance:
        raise InputError("`tolerance` does not apply to conform allocate; use `ratio`.")
    if judge.tolerance >= 1:
        raise InputError("`tolerance` must be less than 1, or even an answer of 0 would pass.")
    return judge


def _checked_patience(patience: float) -> float:
    if not (isinstance(patience, numbers.Real) and 0.5 <= patience <= 10**6):
        raise InputError(f"`patience` must be 0.5 to 1,000,000 seconds, not {quoted(patience)}.")
    return float(patience)


def _claim(domain: Domain, out_of: int | str | None, judge: ReplyJudge) -> str:
    if domain.task is ConformTask.SHARE:
        within = f", to within a relative {float(judge.tolerance):g}" if judge.tolerance else ""
        ell = "1" if {shape.ell for shape in domain.shapes} == {1} else "ℓ"
        part = "" if judge.ratio == 1 else f"between {judge.ratio} and all of "
        return f"It finds {part}the {ell}-out-of-d share{within}."
    part = "" if judge.ratio == 1 else f"{judge.ratio} of "
    d = out_of if str(out_of).isalnum() else f"({out_of})"
    fair = f", and the bundles that it gives are {judge.also.upper()}" if judge.also else ""
    return f"It gives every agent {part}her {domain.shapes[0].ell}-out-of-{d} share{fair}."


def _function_name(function: Callable[..., Any]) -> str:
    name = getattr(function, "__name__", "")
    return name if name.isidentifier() else "function"


def _is_given(key: str, item: object) -> bool:
    return item is not None and (item is not False or key == "vectors")


def _command_line(task: ConformTask, options: Mapping[str, object]) -> str:
    words = ["ordinal-mms", "conform", task.value]
    for key, item in options.items():
        if isinstance(item, bool):
            words.append(option(key if item else f"no_{key}"))
        else:
            words += [option(key), str(item)]
    return shlex.join(words)


def _python_call(task: ConformTask, name: str, options: Mapping[str, object]) -> str:
    arguments = "".join(f", {key}={item!r}" for key, item in options.items())
    return f"ordinal_mms.conform({task.value!r}, {name}{arguments})"
