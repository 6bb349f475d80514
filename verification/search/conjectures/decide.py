"""Search a conjecture: random values first, and then all real values if the paths are few."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ordinal_mms.reference.choosers import DefaultChooser
from ordinal_mms.spec.types import Valuation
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
from ordinal_mms.verification.search.conjectures.allocations import GivesShares
from ordinal_mms.verification.search.conjectures.corners import pieces as corners
from ordinal_mms.verification.search.conjectures.model import Conjecture, Inconclusive, Inputs
from ordinal_mms.verification.search.conjectures.paths import Notes, advise, follow, plan
from ordinal_mms.verification.search.conjectures.sampling import TRIALS_PER_PIECE, sample
from ordinal_mms.verification.search.conjectures.users import MAY_NOT_RECUR, AboutCode

METHODS = ("auto", "symbolic", "random")
# With `auto`: the samples that come before the paths, and how many paths are worth starting on.
FIRST_SAMPLES = 1_000
_MOST_PATHS = 1e6
_MOST_PATHS_WITHOUT_PROOF = 1e4
# The rerun in floats only adds a remark, so a loop that never ends in floats is not waited for.
_SECONDS_IN_FLOATS = 20

_TRUSTED = ("z3", "the path explorer in verification/symbolic, checked by replays on numbers")
_ANOTHER_FUNCTION = (
    "A worker process cannot get {name} as you have it, so it would judge another function. "
    "Import its modules at the top of its file, keep no file, lock, connection or set in them, "
    "and patch no library."
)
_UNSTEADY = (
    "The code or its constants differ each time that its file is loaded; give them fixed values."
)
_ONLY_IN_EXACT_NUMBERS = (
    "This shows only in exact numbers, where / does not round and 0.1 is 1/10; in Python's floats, "
    "rounding hides it on these values."
)
_NOT_IN_A_RERUN = (
    "A rerun in Python's floats did not fail: either this shows only in exact numbers, or the code "
    "does not always do the same."
)

Work = Callable[[Conjecture, Any, Deadline], Notes]


def decide_conjecture(
    conjecture: Conjecture, campaign: Campaign, method: str, samples: int, families: bool = True
) -> Conclusion:
    """Refute or prove it, or say how far the search got."""
    search = Search(conjecture, campaign, families=families)
    if unusable := search.inspect():
        return Conclusion(Verdict.UNDECIDED, unusable)
    conclusion = search.decide(method, samples)
    if conclusion.verdict is Verdict.VIOLATED:
        return search.compared_with_floats(conclusion)
    rounding = first_note("rounding", search.outcomes)
    if rounding is None or rounding in conclusion.account:
        return conclusion
    account = f"{rounding} That does not make the claim false. {conclusion.account}"
    return Conclusion(Verdict.UNDECIDED, account)


@dataclass
class Search:
    """The pieces of one search, and what they have shown so far.

    For a user's code, `digest` covers all that it reaches, and an `objection` bars a proof.
    """

    conjecture: Conjecture
    campaign: Campaign
    digest: str = ""
    objection: str = ""
    outcomes: list[PieceOutcome] = field(default_factory=list)
    families: bool = True

    def inspect(self) -> str | None:
        """Look at a user's code where it will run. Returns why it cannot be judged, if so."""
        if not isinstance(self.conjecture, AboutCode):
            return None
        function = self.conjecture.function
        outcomes = self._afresh().run([Piece("inspect", partial(_inspect, self.conjecture))])
        if why_unfinished := unfinished(outcomes):
            return why_unfinished
        self.digest, objections = outcomes[0].value
        callers = function.callers_inspection
        if callers is not None:
            if callers.digest != self.digest:
                return _ANOTHER_FUNCTION.format(name=function.name)
            objections = callers.objections or objections
        self.objection = objections[0] if objections else ""
        return None

    def decide(self, method: str, samples: int) -> Conclusion:
        """Known families, some samples and climbs, the paths, and then the rest of the samples."""
        pieces = [] if method == "symbolic" else self.sampling_pieces(sample, samples)
        first = FIRST_SAMPLES // TRIALS_PER_PIECE if method == "auto" else len(pieces)
        known = self.family_pieces() if pieces else []
        outcomes = self.run(known + pieces[:first])
        sampled = outcomes[len(known) :]
        early = self.refuted_or_doubted(outcomes)
        if early is None and pieces:
            early = self.refuted_or_doubted(self.climb(samples))
        if early:
            return early
        obstacle = "Sampling proves nothing."
        if method != "random":
            followed = self.conclude_from_paths(self.follow_paths(method, "paths", follow))
            if isinstance(followed, Conclusion):
                return followed
            obstacle = followed
            sampled += self.run(pieces[first:])
            if late := self.refuted_or_doubted(sampled):
                return late
        if not sampled:
            return Conclusion(Verdict.UNDECIDED, obstacle)
        trials = sum(result["trials"] for result in values_of(sampled))
        steps = sum(notes.get("steps", 0) for notes in values_of(self.outcomes))
        climbed = f" or {steps:,} steps of climbing" if steps else ""
        sentences = [f"No counterexample is among {trials:,} random instances{climbed}.", obstacle]
        why_unfinished = unfinished(sampled)
        if why_unfinished and not self.campaign.deadline.expired():
            sentences.append(why_unfinished)
        return Conclusion(Verdict.UNDECIDED, " ".join(sentences))

    def family_pieces(self) -> list[Piece]:
        """The piece that tries the stored tight instances, on an algorithm or a user's code."""
        if not (self.families and isinstance(self.conjecture, AboutCode | GivesShares)):
            return []
        return [Piece("families", partial(corners.try_families, self.conjecture))]

    def climb(self, samples: int) -> list[PieceOutcome]:
        """Climb towards an algorithm's worst case, in at most half of the time that is left."""
        conjecture = self.conjecture
        claim = conjecture.claim if isinstance(conjecture, AboutCode) else conjecture
        if not isinstance(claim, GivesShares):
            return []
        steps = corners.climbing_steps(conjecture.question, samples)
        pieces = []
        for start in range(0, steps, corners.STEPS_PER_PIECE):
            count = min(corners.STEPS_PER_PIECE, steps - start)
            work = partial(corners.climb, conjecture, f"{self.campaign.seed}/{start}", count)
            pieces.append(Piece(f"climbing {start + 1} to {start + count}", work))
        return self.run(pieces, replace(self.campaign, deadline=self.campaign.deadline.portion(2)))

    def sampling_pieces(self, work: Callable[..., Notes], samples: int) -> list[Piece]:
        """Each piece calls `work(conjecture, seed, trials, deadline)`."""
        pieces = []
        for start in range(0, samples, TRIALS_PER_PIECE):
            count = min(TRIALS_PER_PIECE, samples - start)
            seeded = partial(work, self.conjecture, f"{self.campaign.seed}/{start}", count)
            pieces.append(Piece(f"samples {start + 1} to {start + count}", seeded))
        return pieces

    def follow_paths(self, method: str, name: str, work: Work) -> list[PieceOutcome]:
        """Divide the paths, and run `work` on each prefix. If they are not divided, the plan's end.

        Code that cannot be proved is followed too, since a path may lead to a counterexample.
        """
        most_paths = _MOST_PATHS_WITHOUT_PROOF if self.objection else _MOST_PATHS
        if method != "auto":
            most_paths = math.inf
        pieces = [self._piece(f"plan {most_paths}", plan, most_paths)]
        if not self.conjecture.orders_its_input:
            pieces.insert(0, self._piece("advice", advise, ()))
        one_process = replace(self.campaign, runner=replace(self.campaign.runner, jobs=1))
        planned = self.run(pieces, one_process)
        prefixes = first_note("prefixes", planned)
        if prefixes is None:
            return planned
        return self.run([self._piece(f"{name} {prefix}", work, prefix) for prefix in prefixes])

    def conclude_from_paths(self, outcomes: Sequence[PieceOutcome]) -> Conclusion | str:
        """A conclusion, or else a sentence on what stood in the way."""
        conclusion = self.refuted_or_doubted(outcomes)
        if conclusion and conclusion.verdict is Verdict.VIOLATED:
            return conclusion
        if self.objection:
            is_lost = any(outcome.status is PieceStatus.LOST for outcome in outcomes)
            why_unfinished = f" {unfinished(outcomes)}" if is_lost else ""
            return f"Only a pure function can be proved. {self.objection}{why_unfinished}"
        if conclusion:
            return conclusion
        if cause := first_note("obstacle", outcomes) or unfinished(outcomes):
            timed_out = any(outcome.status is PieceStatus.TIMED_OUT for outcome in outcomes)
            are_too_many = timed_out or first_note("too_many", outcomes)
            advice = first_note("advice", self.outcomes) if are_too_many else None
            return f"{cause} {advice}" if advice else str(cause)
        paths = sum(result["paths"] for result in values_of(outcomes))
        account = f"The code was run on {self._covered()}, in {paths:,} {_paths_word(paths)}."
        account = f"{account} {self.conjecture.afterword}".rstrip()
        return Conclusion(Verdict.HOLDS, account, (*_TRUSTED, *self.conjecture.also_trusted))

    def _covered(self) -> str:
        question = self.conjecture.question
        return "all such values" if question.ordered or question.kinds else "all real values"

    def compared_with_floats(self, conclusion: Conclusion) -> Conclusion:
        """The same conclusion, with a remark if the user's own rerun would not show the failure."""
        found = conclusion.counterexample
        if found is None or not isinstance(self.conjecture, AboutCode):
            return conclusion
        if MAY_NOT_RECUR in found.reason:
            return conclusion  # It may pass a rerun for another reason, and says so already.
        deadline = Deadline.after(min(_SECONDS_IN_FLOATS, self.campaign.deadline.remaining()))
        # This piece is no part of the search, so it stays out of the count of pieces.
        aside = replace(self._afresh(), deadline=deadline, outcomes=[])
        work = partial(_is_hidden_in_floats, self.conjecture, found.valuations)
        if values_of(aside.run([Piece("in floats", work)])) != [True]:
            return conclusion
        remark = _NOT_IN_A_RERUN if self.objection else _ONLY_IN_EXACT_NUMBERS
        return replace(
            conclusion,
            account=f"{conclusion.account} {remark}",
            counterexample=replace(found, reason=f"{found.reason} {remark}"),
        )

    def _piece(self, key: str, work: Work, argument: object) -> Piece:
        return Piece(key, partial(_on_same_code, work, self.conjecture, self.digest, argument))

    def run(self, pieces: Sequence[Piece], campaign: Campaign | None = None) -> list[PieceOutcome]:
        """Run pieces in their order, until one finds a counterexample, a doubt or an obstacle."""
        if self.digest:
            pieces = [Piece(f"{piece.key} of {self.digest}", piece.work) for piece in pieces]
        outcomes = (campaign or self.campaign).run(pieces, _stops, in_order=True)
        if self.objection and any(each.resumed and _stops(each.value) for each in outcomes):
            # Impure code may have read a file, say, that has changed since.
            outcomes = self._afresh().run(pieces, _stops, in_order=True)
        self.outcomes += outcomes
        return outcomes

    def _afresh(self) -> Campaign:
        """The same campaign, without its checkpoint."""
        return replace(self.campaign, runner=replace(self.campaign.runner, checkpoint=None))

    def refuted_or_doubted(self, outcomes: Sequence[PieceOutcome]) -> Conclusion | None:
        if data := first_note("found", outcomes):
            found = Counterexample.from_data(data)
            return violated(found, self.conjecture.objections(found))
        doubt = first_note("doubt", outcomes)
        return Conclusion(Verdict.UNDECIDED, doubt) if doubt else None


def _paths_word(count: int) -> str:
    return "path" if count == 1 else "paths"


def _inspect(about: AboutCode, _deadline: Deadline) -> tuple[str, list[str]]:
    inspection = about.function.inspection
    return inspection.digest, inspection.objections


def _is_hidden_in_floats(
    about: AboutCode, valuations: Sequence[Valuation], deadline: Deadline
) -> bool:
    try:
        return not about.fails_in_floats(Inputs(valuations, DefaultChooser(), deadline))
    except Inconclusive:
        return False


def _on_same_code(
    work: Work, conjecture: Conjecture, digest: str, argument: object, deadline: Deadline
) -> Notes:
    """The pieces of a proof must all be about the one function that was inspected."""
    if isinstance(conjecture, AboutCode) and conjecture.function.inspection.digest != digest:
        return {"obstacle": _UNSTEADY}
    return work(conjecture, argument, deadline)


def _stops(notes: Notes) -> bool:
    return bool(notes.keys() & {"found", "doubt", "obstacle"})


def first_note(key: str, outcomes: Sequence[PieceOutcome]) -> Any:
    """What the first piece that has this key says under it."""
    return next((notes[key] for notes in values_of(outcomes) if key in notes), None)
