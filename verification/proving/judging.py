"""Give each theorem of a file its status: proved, refuted or undecided.

A theorem is proved only if it and every theorem beneath it, our library's too, were derived in this
very run. The file runs in worker processes, so a loop or an exit in it loses only time.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.proving.files import read_theorems
from ordinal_mms.verification.proving.steps import Cause, check_theorem, look_for_counterexample
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome, PieceStatus
from ordinal_mms.verification.runner.run import Runner


@dataclass(frozen=True)
class TheoremJudgement:
    """What became of one theorem. `formal` is its statement, as the kernel holds it."""

    name: str
    sentence: str
    formal: str
    cause: Cause
    reason: str = ""
    rests_on: tuple[str, ...] = ()
    solvers: tuple[str, ...] = ()
    counterexample: Mapping[str, Any] | None = None

    @property
    def verdict(self) -> Verdict:
        if self.cause is Cause.DERIVED:
            return Verdict.HOLDS
        return Verdict.VIOLATED if self.cause is Cause.COUNTEREXAMPLE else Verdict.UNDECIDED


def judge_file(file: str, runner: Runner, deadline: Deadline) -> list[TheoremJudgement] | str:
    """A judgement on each of the user's theorems, or a sentence on why the file did not finish."""
    runner = replace(runner, isolate=True)
    (reading,) = replace(runner, progress=None).run(
        {}, [Piece("outline", partial(_outline, file))], deadline
    )
    if reading.status is not PieceStatus.DONE:
        return _why_unfinished(reading)
    outline = reading.value["theorems"]
    digest = reading.value["digest"]
    places = range(len(outline))
    pieces = [Piece(str(k), partial(check_theorem, file, digest, k)) for k in places]
    judgements: list[TheoremJudgement] = []
    for theorem, outcome in zip(outline, runner.run({}, pieces, deadline), strict=True):
        judgements.append(_judged(theorem, outcome, judgements))
    # A false lemma can carry a false theorem, which deserves its own counterexample.
    doubtful = [k for k in places if judgements[k].cause is Cause.UNPROVED_LEMMA]
    pieces = [Piece(str(k), partial(look_for_counterexample, file, digest, k)) for k in doubtful]
    for k, outcome in zip(doubtful, runner.run({}, pieces, deadline), strict=True):
        if outcome.value is not None:
            judgements[k] = _judged(outline[k], outcome, judgements)
    own = [judgements[k] for k in places if not outline[k]["is_ours"]]
    unchecked = "It lacks @theorem, so it was not checked. Start a helper's name with _."
    return own + [
        TheoremJudgement(name, "", "", Cause.ERROR, unchecked)
        for name in reading.value["undecorated"]
    ]


def _outline(file: str, _deadline: Deadline) -> dict[str, Any]:
    """The value of a piece: what the file states, and which theorem cites which, by place."""
    read = read_theorems(file)
    places = {entry.theorem: place for place, entry in enumerate(read.entries)}
    theorems = [
        {
            "name": entry.theorem.name,
            "sentence": " ".join(entry.theorem.sentence.split()),
            "formal": entry.formal,
            "is_ours": entry.is_ours,
            "cites": [places[cited] for cited in entry.cites],
        }
        for entry in read.entries
    ]
    return {"theorems": theorems, "digest": read.digest, "undecorated": read.undecorated}


def _judged(
    theorem: Mapping[str, Any], outcome: PieceOutcome, earlier: Sequence[TheoremJudgement]
) -> TheoremJudgement:
    """Join a theorem's own step with the judgements on the theorems that it cites."""
    cited = [earlier[place] for place in theorem["cites"]]
    unfinished = TheoremJudgement(
        name=theorem["name"],
        sentence=theorem["sentence"],
        formal=theorem["formal"],
        cause=Cause.UNFINISHED,
        rests_on=tuple(each.name for each in cited),
    )
    if outcome.status is not PieceStatus.DONE:
        return replace(unfinished, reason=_why_unfinished(outcome))
    step = outcome.value
    cause = Cause(step["cause"])
    unproved = [each.name for each in cited if each.verdict is not Verdict.HOLDS]
    if unproved and "solvers" in step:
        reason = f"It follows only with {', '.join(unproved)}, which must be proved first."
        return replace(unfinished, cause=Cause.UNPROVED_LEMMA, reason=reason)
    # A solver confirms a theorem only if it confirmed everything beneath it too.
    solvers = [x for x in step.get("solvers", []) if all(x in each.solvers for each in cited)]
    return replace(
        unfinished,
        cause=cause,
        reason=step["reason"],
        solvers=tuple(solvers),
        counterexample=step.get("counterexample"),
    )


def _why_unfinished(outcome: PieceOutcome) -> str:
    if outcome.status in (PieceStatus.CRASHED, PieceStatus.LOST):
        cause = outcome.detail.strip().splitlines()[-1].rstrip(".")
        return f"The check ended early ({cause})."
    return "Time ran out; a longer `time_limit` may settle it."
