"""Search a conjecture: random values first, and then all real values if the paths are few."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.pieces import Outcome, Piece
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

METHODS = ("auto", "symbolic", "random")
# With `auto`: the samples that come before the paths, and how many paths are worth starting on.
_FIRST_SAMPLES = 1_000
_MOST_PATHS = 1e6
_TRUSTED = ("z3", "the path explorer in verification/symbolic, each path replayed on numbers")


def decide_conjecture(
    conjecture: Conjecture, campaign: Campaign, method: str, samples: int
) -> Conclusion:
    starts = range(0, 0 if method == "symbolic" else samples, TRIALS_PER_PIECE)
    pieces = [_samples(conjecture, campaign.seed, start, samples) for start in starts]
    first = _FIRST_SAMPLES // TRIALS_PER_PIECE if method == "auto" else len(pieces)
    sampled = _run(pieces[:first], campaign)
    if early := _refuted_or_doubted(conjecture, sampled):
        return early
    obstacle = "Sampling proves nothing."
    if method != "random":
        most_paths = _MOST_PATHS if method == "auto" else math.inf
        followed = _follow_paths(conjecture, campaign, most_paths)
        if isinstance(followed, Conclusion):
            return followed
        obstacle = followed
        sampled += _run(pieces[first:], campaign)
        if late := _refuted_or_doubted(conjecture, sampled):
            return late
    if not sampled:
        return Conclusion(Verdict.UNDECIDED, obstacle)
    trials = sum(result["trials"] for result in values_of(sampled))
    sentences = [f"No counterexample is among {trials:,} random instances.", obstacle]
    if (gap := unfinished(sampled)) and not campaign.deadline.expired():
        sentences.append(gap)
    return Conclusion(Verdict.UNDECIDED, " ".join(sentences))


def _samples(conjecture: Conjecture, seed: int, start: int, end: int) -> Piece:
    count = min(TRIALS_PER_PIECE, end - start)
    work = partial(sample, conjecture, f"{seed}/{start}", count)
    return Piece(f"samples {start + 1} to {start + count}", work)


def _follow_paths(
    conjecture: Conjecture, campaign: Campaign, most_paths: float
) -> Conclusion | str:
    """A conclusion, or else a sentence on what stood in the way."""
    outcomes = _run([Piece(f"plan {most_paths}", partial(plan, conjecture, most_paths))], campaign)
    for result in values_of(outcomes):
        if "prefixes" in result:
            work = partial(follow, conjecture)
            pieces = [Piece(f"paths {p}", partial(work, p)) for p in result["prefixes"]]
            outcomes = _run(pieces, campaign)
    if conclusion := _refuted_or_doubted(conjecture, outcomes):
        return conclusion
    if obstacle := _first("obstacle", outcomes) or unfinished(outcomes):
        return str(obstacle)
    paths = sum(result["paths"] for result in values_of(outcomes))
    account = f"The code was run on all real values, in {paths:,} path{'s' * (paths > 1)}."
    return Conclusion(Verdict.HOLDS, account, (*_TRUSTED, *conjecture.also_trusted))


def _run(pieces: Sequence[Piece], campaign: Campaign) -> list[Outcome]:
    def stop(result: dict[str, Any]) -> bool:
        return bool(result.keys() & {"found", "doubt", "obstacle"})

    return campaign.run(pieces, stop, in_order=True)


def _refuted_or_doubted(conjecture: Conjecture, outcomes: Sequence[Outcome]) -> Conclusion | None:
    if data := _first("found", outcomes):
        found = Counterexample.from_data(data)
        return violated(found, conjecture.objections(found))
    doubt = _first("doubt", outcomes)
    return Conclusion(Verdict.UNDECIDED, doubt) if doubt else None


def _first(key: str, outcomes: Sequence[Outcome]) -> Any:
    return next((result[key] for result in values_of(outcomes) if key in result), None)
