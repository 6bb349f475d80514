"""Search a conjecture: random values first, and then all real values if the paths are few."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome, PieceStatus
from ordinal_mms.verification.search.conclusion import (
    Campaign,
    Conclusion,
    Counterexample,
    unfinished,
    values_of,
    violated,
)
from ordinal_mms.verification.search.conjectures.model import Conjecture
from ordinal_mms.verification.search.conjectures.paths import follow, plan
from ordinal_mms.verification.search.conjectures.sampling import TRIALS_PER_PIECE, sample
from ordinal_mms.verification.search.conjectures.users import AboutCode

METHODS = ("auto", "symbolic", "random")
# With `auto`: the samples that come before the paths, and how many paths are worth starting on.
_FIRST_SAMPLES = 1_000
_MOST_PATHS = 1e6
_MOST_PATHS_WITHOUT_PROOF = 1e4
_TRUSTED = ("z3", "the path explorer in verification/symbolic, checked by replays on numbers")
_ROUNDING = (
    "That does not make the claim false. `/` on ints makes floats, so write Fraction(a, b) for "
    "a / b, and Fractions for float constants."
)
_ANOTHER = (
    "A worker process cannot get {name} as you have it, so it would judge another function. "
    "Import its modules at the top of its file, keep no file, lock, connection or set in them, "
    "and patch no library."
)
_MANY_SHARES = "If the code asks for over {free} different shares, each extra one adds many paths."
_UNSTEADY = (
    "The code or its constants differ each time that its file is loaded; give them fixed values."
)


def decide_conjecture(
    conjecture: Conjecture, campaign: Campaign, method: str, samples: int
) -> Conclusion:
    search = _Search(conjecture, campaign)
    if isinstance(conjecture, AboutCode) and (unusable := search.inspect(conjecture)):
        return Conclusion(Verdict.UNDECIDED, unusable)
    conclusion = search.decide(method, samples)
    rounding = _first("rounding", search.outcomes)
    if rounding is None or conclusion.verdict is Verdict.VIOLATED:
        return conclusion
    account = conclusion.account
    if conclusion.verdict is Verdict.HOLDS:
        account = f"In exact numbers the claim is true. {account}"
    return Conclusion(Verdict.UNDECIDED, f"{rounding} {_ROUNDING} {account}")


@dataclass
class _Search:
    """For a user's code, `digest` covers all that it reaches, and `objection` bars a proof."""

    conjecture: Conjecture
    campaign: Campaign
    digest: str = ""
    objection: str = ""
    outcomes: list[PieceOutcome] = field(default_factory=list)

    def inspect(self, about: AboutCode) -> str | None:
        """Look at the code where it will run. Returns why it cannot be judged, if it cannot."""
        outcomes = self._afresh().run([Piece("inspect", partial(_inspect, about))])
        if gap := unfinished(outcomes):
            return gap
        self.digest, objections = outcomes[0].value
        if (callers := about.function.callers) is not None:
            if callers[0] != self.digest:
                return _ANOTHER.format(name=about.function.name)
            objections = callers[1] or objections
        self.objection = objections[0] if objections else ""
        return None

    def decide(self, method: str, samples: int) -> Conclusion:
        starts = range(0, 0 if method == "symbolic" else samples, TRIALS_PER_PIECE)
        pieces = [self._samples(start, samples) for start in starts]
        first = _FIRST_SAMPLES // TRIALS_PER_PIECE if method == "auto" else len(pieces)
        sampled = self._run(pieces[:first])
        if early := self._refuted_or_doubted(sampled):
            return early
        obstacle = "Sampling proves nothing."
        if method != "random":
            worth = _MOST_PATHS_WITHOUT_PROOF if self.objection else _MOST_PATHS
            followed = self._follow_paths(worth if method == "auto" else math.inf)
            if isinstance(followed, Conclusion):
                return followed
            obstacle = followed
            sampled += self._run(pieces[first:])
            if late := self._refuted_or_doubted(sampled):
                return late
        if not sampled:
            return Conclusion(Verdict.UNDECIDED, obstacle)
        trials = sum(result["trials"] for result in values_of(sampled))
        sentences = [f"No counterexample is among {trials:,} random instances.", obstacle]
        if (gap := unfinished(sampled)) and not self.campaign.deadline.expired():
            sentences.append(gap)
        return Conclusion(Verdict.UNDECIDED, " ".join(sentences))

    def _samples(self, start: int, end: int) -> Piece:
        count = min(TRIALS_PER_PIECE, end - start)
        work = partial(sample, self.conjecture, f"{self.campaign.seed}/{start}", count)
        return Piece(f"samples {start + 1} to {start + count}", work)

    def _follow_paths(self, most_paths: float) -> Conclusion | str:
        """A conclusion, or else a sentence on what stood in the way.

        Code that cannot be proved is followed too, since a path may lead to a counterexample.
        """
        outcomes = self._run([self._piece(f"plan {most_paths}", plan, most_paths)])
        for result in values_of(outcomes):
            if "prefixes" in result:
                outcomes = self._run(
                    [self._piece(f"paths {p}", follow, p) for p in result["prefixes"]]
                )
        conclusion = self._refuted_or_doubted(outcomes)
        if conclusion and conclusion.verdict is Verdict.VIOLATED:
            return conclusion
        if self.objection:
            lost = any(outcome.status is PieceStatus.LOST for outcome in outcomes)
            gap = f" {unfinished(outcomes)}" if lost else ""
            return f"Only a pure function can be proved. {self.objection}{gap}"
        if conclusion:
            return conclusion
        if obstacle := _first("obstacle", outcomes):
            return str(obstacle)
        if cause := unfinished(outcomes):
            free = self.conjecture.spare_unknowns
            return f"{cause} {_MANY_SHARES.format(free=free)}" if free else cause
        paths = sum(result["paths"] for result in values_of(outcomes))
        account = f"The code was run on all real values, in {paths:,} path{'s' * (paths > 1)}."
        return Conclusion(Verdict.HOLDS, account, (*_TRUSTED, *self.conjecture.also_trusted))

    def _piece(self, key: str, work: Callable[..., dict[str, Any]], argument: object) -> Piece:
        return Piece(key, partial(_on_same_code, work, self.conjecture, self.digest, argument))

    def _run(self, pieces: Sequence[Piece]) -> list[PieceOutcome]:
        if self.digest:
            pieces = [Piece(f"{piece.key} of {self.digest}", piece.work) for piece in pieces]
        outcomes = self.campaign.run(pieces, _stops, in_order=True)
        if self.objection and any(o.resumed and _stops(o.value) for o in outcomes):
            # Impure code may have read a file, say, that has changed since.
            outcomes = self._afresh().run(pieces, _stops, in_order=True)
        self.outcomes += outcomes
        return outcomes

    def _afresh(self) -> Campaign:
        """The same campaign, without its checkpoint."""
        return replace(self.campaign, runner=replace(self.campaign.runner, checkpoint=None))

    def _refuted_or_doubted(self, outcomes: Sequence[PieceOutcome]) -> Conclusion | None:
        if data := _first("found", outcomes):
            found = Counterexample.from_data(data)
            return violated(found, self.conjecture.objections(found))
        doubt = _first("doubt", outcomes)
        return Conclusion(Verdict.UNDECIDED, doubt) if doubt else None


def _inspect(about: AboutCode, _deadline: Deadline) -> tuple[str, list[str]]:
    return about.function.reach.digest, about.function.reach.objections


def _on_same_code(
    work: Callable[..., dict[str, Any]],
    conjecture: Conjecture,
    digest: str,
    argument: object,
    deadline: Deadline,
) -> dict[str, Any]:
    """The pieces of a proof must all be about the one function that was inspected."""
    if isinstance(conjecture, AboutCode) and conjecture.function.reach.digest != digest:
        return {"obstacle": _UNSTEADY}
    return work(conjecture, argument, deadline)


def _stops(result: dict[str, Any]) -> bool:
    return bool(result.keys() & {"found", "doubt", "obstacle"})


def _first(key: str, outcomes: Sequence[PieceOutcome]) -> Any:
    return next((result[key] for result in values_of(outcomes) if key in result), None)
