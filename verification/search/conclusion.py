"""What a search ends with, and the pieces of work that it rests on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from ordinal_mms.spec.certificates.check import ProofStep
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Allocation, Partition, Valuation, Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.checkpoint import Checkpoint
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome, PieceStatus
from ordinal_mms.verification.runner.run import Runner
from ordinal_mms.verification.shares.bounds import ShareBounds


@dataclass(frozen=True)
class SolvedShare:
    """The ℓ-out-of-d share of some values, with a partition of their positions."""

    values: Valuation
    ell: int
    d: int
    bounds: ShareBounds

    def to_data(self) -> list[Any]:
        return [list(map(str, self.values)), self.ell, self.d, _bounds_as_data(self.bounds)]

    @classmethod
    def from_data(cls, data: Sequence[Any]) -> "SolvedShare":
        values, ell, d, bounds = data
        return cls(tuple(map(_read, values)), ell, d, _bounds_from_data(bounds))


@dataclass(frozen=True)
class Counterexample:
    """Valuations with their shares, and whichever of the other parts the conjecture speaks of.

    `allocation` is the best one, or the one that an algorithm returned. `taken` are the bundles
    that are gone when a divider's turn comes, and `built` those that she makes. `asked` are the
    shares that a predicate asked for.
    """

    valuations: Sequence[Valuation]
    shares: Sequence[ShareBounds]
    reason: str
    allocation: Allocation | None = None
    best_ratio: Value | None = None
    threshold: Value | None = None
    taken: Partition | None = None
    built: Partition | None = None
    asked: tuple[SolvedShare, ...] = ()

    @property
    def partitions(self) -> list[Partition]:
        return [share.partition for share in self.shares]

    @property
    def has_ratio(self) -> bool:
        return self.allocation is not None and any(share.lower for share in self.shares)

    @property
    def least_ratio(self) -> Value:
        """The least ratio of value to share in the `allocation`, among agents with a share."""
        owners = zip(self.valuations, self.allocation or (), self.shares, strict=False)
        ratios = (Fraction(value(v, own)) / share.lower for v, own, share in owners if share.lower)
        return simplest(min(ratios))

    def to_data(self) -> dict[str, Any]:
        """The counterexample as JSON data, which a piece can return."""
        numbers = {"best_ratio": self.best_ratio, "threshold": self.threshold}
        return {
            "valuations": rows_as_text(self.valuations),
            "shares": [_bounds_as_data(share) for share in self.shares],
            "asked": [share.to_data() for share in self.asked],
            "reason": self.reason,
            "numbers": {name: str(x) for name, x in numbers.items() if x is not None},
            "bundles": {name: getattr(self, name) for name in ("allocation", "taken", "built")},
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Counterexample":
        shares = [_bounds_from_data(share) for share in data["shares"]]
        parts: dict[str, Any] = {name: _read(x) for name, x in data["numbers"].items()}
        parts |= {name: as_bundles(b) for name, b in data["bundles"].items() if b is not None}
        # The checkpoints of earlier releases have no such key.
        parts["asked"] = tuple(map(SolvedShare.from_data, data.get("asked", ())))
        return cls(rows_from_text(data["valuations"]), shares, data["reason"], **parts)


def _bounds_as_data(share: ShareBounds) -> list[Any]:
    return [str(share.lower), str(share.upper), share.partition]


def _bounds_from_data(data: Sequence[Any]) -> ShareBounds:
    lower, upper, partition = data
    return ShareBounds(_read(lower), _read(upper), as_bundles(partition))


def rows_as_text(valuations: Sequence[Valuation]) -> list[list[str]]:
    return [[str(worth) for worth in v] for v in valuations]


def rows_from_text(rows: Sequence[Sequence[str]]) -> list[Valuation]:
    return [tuple(map(_read, row)) for row in rows]


def as_bundles(lists: Sequence[Sequence[int]]) -> Partition:
    return tuple(map(tuple, lists))


def completed(allocation: Allocation, m: int) -> Allocation:
    """The allocation with any goods that it leaves out given to the last agent."""
    taken = {g for bundle in allocation[:-1] for g in bundle}
    last = tuple(g for g in range(m) if g not in taken)
    return (*(tuple(sorted(bundle)) for bundle in allocation[:-1]), last)


def _read(text: str) -> Value:
    return simplest(Fraction(text))


@dataclass(frozen=True)
class Conclusion:
    """A search's verdict, with its evidence.

    `account` says how far the search got, and `trusted` lists what a "holds" rests on.
    A "holds" about existence has its `steps`, each of which may assume those after it.
    """

    verdict: Verdict
    account: str
    trusted: tuple[str, ...] = ()
    counterexample: Counterexample | None = None
    steps: tuple[ProofStep, ...] = ()

    @property
    def certificate_steps(self) -> tuple[ProofStep, ...]:
        """The steps, if they have lemmas or strategies that another program can check."""
        checkable = self.steps and (self.steps[0].refutations or self.steps[0].strategies)
        return self.steps if checkable else ()


def violated(counterexample: Counterexample, objections: Sequence[str]) -> Conclusion:
    """The one way to "violated": `objections` come from a checker of `spec`."""
    if objections:
        raise RuntimeError(f"a false counterexample, since {objections[0]}: {counterexample}")
    return Conclusion(Verdict.VIOLATED, counterexample.reason, counterexample=counterexample)


@dataclass
class Campaign:
    """All the runs of one search. They share a deadline and a checkpoint."""

    runner: Runner
    identity: Mapping[str, Any]
    deadline: Deadline
    seed: int
    outcomes: list[PieceOutcome] = field(default_factory=list)
    prefix: str = ""

    def branch(self, name: str, deadline: Deadline | None = None) -> "Campaign":
        """The campaign of a related question, whose pieces the checkpoint keeps apart."""
        return replace(self, prefix=f"{self.prefix}{name}: ", deadline=deadline or self.deadline)

    def has_finished(self, key: str) -> bool:
        """Does the checkpoint hold this piece?"""
        file = self.runner.checkpoint
        return file is not None and self.prefix + key in Checkpoint(file, self.identity).finished

    def run(
        self,
        pieces: Sequence[Piece],
        stop: Callable[[Any], bool] = lambda value: False,
        *,
        in_order: bool = False,
    ) -> list[PieceOutcome]:
        """Run pieces as `Runner.run` does, and keep their outcomes for the final tally."""
        # A lone piece gains nothing from a process of its own.
        runner = replace(self.runner, jobs=1) if len(pieces) == 1 else self.runner
        pieces = [replace(piece, key=self.prefix + piece.key) for piece in pieces]
        outcomes = runner.run(self.identity, pieces, self.deadline, stop=stop, in_order=in_order)
        self.outcomes += outcomes
        return outcomes


def values_of(outcomes: Sequence[PieceOutcome]) -> list[Any]:
    return [outcome.value for outcome in outcomes if outcome.status is PieceStatus.DONE]


def unfinished(outcomes: Sequence[PieceOutcome]) -> str | None:
    """A sentence on the pieces that did not finish. None only if there are pieces, and all did."""
    if not outcomes:
        return "There was nothing to search."
    failed = [outcome for outcome in outcomes if outcome.status is not PieceStatus.DONE]
    if not failed:
        return None
    count = f"{len(failed)} of {len(outcomes)} pieces" if len(outcomes) > 1 else "the search"
    for outcome in failed:
        if outcome.status in (PieceStatus.LOST, PieceStatus.CRASHED):
            cause = outcome.detail.strip().splitlines()[-1].rstrip(".")
            return f"Work was lost ({cause}), which left {count} unfinished."
    return f"Time ran out with {count} unfinished; a longer `time_limit` may settle it."
