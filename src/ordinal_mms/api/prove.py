"""`prove` the theorems of a user's file."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ordinal_mms.api.arguments import Progress, deadline_after
from ordinal_mms.api.search.verify import checked_jobs
from ordinal_mms.api.shown import Shown
from ordinal_mms.defaults import SEARCH_TIME_LIMIT
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.verification.proving.judging import TheoremJudgement, judge_file
from ordinal_mms.verification.runner.loading import readable
from ordinal_mms.verification.runner.run import Runner
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Column,
    Detail,
    Panel,
    Preformatted,
    Sentence,
    Table,
    VerdictLine,
    View,
)
from ordinal_mms.view.text import Badge, strong, verbatim
from ordinal_mms.view.words import counted

_STATUS = {Verdict.HOLDS: "proved", Verdict.VIOLATED: "refuted", Verdict.UNDECIDED: "undecided"}
_TRUSTED = (
    "z3",
    "the kernel in verification/proofs/kernel, with its two axioms",
    "that the file does not alter the kernel",
)


@dataclass(frozen=True)
class TheoremResult:
    """One theorem of the file. Its `status` is "proved", "refuted" or "undecided".

    `formal` is the statement that was checked, and `sentence` only its docstring. `cause` is a word
    for why it has this status, and `reason` a sentence. `rests_on` names the theorems that its
    proof cites, and `solvers` those that checked it and all beneath it.
    """

    name: str
    status: str
    formal: str
    sentence: str
    cause: str
    reason: str
    rests_on: tuple[str, ...]
    solvers: tuple[str, ...]
    counterexample: Mapping[str, Any] | None

    def to_json(self) -> dict[str, Any]:
        lists = {"rests_on": list(self.rests_on), "solvers": list(self.solvers)}
        return {name: item for name, item in (vars(self) | lists).items() if item is not None}


@dataclass(frozen=True)
class ProveResult(Shown):
    """What `prove` returns. It holds only if every one of the file's `theorems` is proved.

    >>> from ordinal_mms import prove
    >>> with open("slip.py", "w") as file:
    ...     print("from ordinal_mms.proving import *", file=file)
    ...     print("@theorem", file=file)
    ...     print("def grows(k: Int): return Statement([k >= 1], [k * k > k])", file=file)
    >>> prove("slip.py", jobs=1).theorems[0].counterexample
    {'k': '1'}
    """

    verdict: Verdict
    scope: str
    theorems: tuple[TheoremResult, ...]
    trusted: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("prove", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "theorems": [theorem.to_json() for theorem in self.theorems],
            "trusted": list(self.trusted),
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """What the result shows: a card for each theorem, and the verdict."""
        blocks: list[Block] = []
        for theorem in self.theorems:
            if blocks:
                blocks.append(Blank())
            blocks.append(Panel(list(_told(theorem)), "card"))
        blocks.append(VerdictLine())
        if self.trusted:
            blocks.append(Sentence(f"Trusted: {'; '.join(self.trusted)}."))
        columns = [
            Column(None, [getattr(theorem, key) for theorem in self.theorems], key=key)
            for key in ("name", "status", "reason")
        ]
        return View("prove", self.verdict, self.scope, blocks, Table(columns), "Your theorems")


def _told(theorem: TheoremResult) -> Iterator[Block]:
    """A theorem's name and status, its statement, and what stood in the way of its proof."""
    yield Sentence((strong(verbatim(theorem.name)), ": ", Badge(theorem.status, theorem.status)))
    if theorem.formal:
        yield Preformatted(theorem.formal.splitlines(), is_formula=True)
    if theorem.reason:
        yield Sentence(theorem.reason)
    if theorem.counterexample:
        values = theorem.counterexample.items()
        yield Preformatted([f"  {name} = {_value_text(value)}" for name, value in values])


def _value_text(value: Any) -> str:
    """A number, a set or a list of a counterexample. A list of numbers goes on with zeros."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(value["members"]) + "}"
    if isinstance(value, list):
        rest = ["0", "0", "…"] if all(isinstance(entry, str) for entry in value) else []
        return f"[{', '.join([*map(_value_text, value), *rest])}]"
    return str(value)


def prove(
    file: str | os.PathLike[str],
    *,
    jobs: int | None = None,
    time_limit: float | None = SEARCH_TIME_LIMIT,
    progress: Progress | None = None,
) -> ProveResult:
    """Check the theorems of a Python file that is written with `ordinal_mms.proving`.

    The file is run, in other processes. A theorem whose proof fails is "refuted" if small values
    show it to be false, and otherwise "undecided".

    >>> with open("lemma.py", "w") as file:
    ...     print("from ordinal_mms.proving import *", file=file)
    ...     print("@theorem", file=file)
    ...     print("def halves(x: Real): return Statement([x > 0], [x / 2 < x])", file=file)
    >>> print(prove("lemma.py", jobs=1).verdict)
    holds
    """
    deadline = deadline_after(time_limit)
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"`prove` needs the name of a Python file, not {quoted(file)}.")
    path = readable(os.fspath(file))
    judged = judge_file(str(path), Runner(checked_jobs(jobs), progress=progress), deadline)
    if isinstance(judged, str):
        return ProveResult(Verdict.UNDECIDED, f"The file did not run to its end. {judged}", (), ())
    theorems = tuple(map(_result, judged))
    any_proved = any(each.verdict is Verdict.HOLDS for each in judged)
    verdict = overall(each.verdict for each in judged)
    return ProveResult(verdict, _scope(theorems), theorems, _TRUSTED if any_proved else ())


def _result(judged: TheoremJudgement) -> TheoremResult:
    return TheoremResult(
        name=judged.name,
        status=_STATUS[judged.verdict],
        formal=judged.formal,
        sentence=judged.sentence,
        cause=judged.cause.value,
        reason=judged.reason,
        rests_on=judged.rests_on,
        solvers=judged.solvers,
        counterexample=judged.counterexample,
    )


def _scope(theorems: tuple[TheoremResult, ...]) -> str:
    counts = Counter(theorem.status for theorem in theorems)
    parts = [f"{counts[status]} {status}" for status in _STATUS.values() if counts[status]]
    scope = f"The file has {counted(len(theorems), 'theorem')}: {', '.join(parts)}."
    if counts["proved"]:
        scope += " A proof covers all values of its variables, for the statement as it is shown."
    return scope
