"""What `search` and `verify` return."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ordinal_mms.api.search.witness import (
    Names,
    Witness,
    drawn_witness,
    told_witness,
    witness_table,
)
from ordinal_mms.api.shown import Shown
from ordinal_mms.certificates.of_best import entitlements_json
from ordinal_mms.spec.certificates.check import ProofStep
from ordinal_mms.spec.entitlements import Entitlement
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.pieces import PieceOutcome, PieceStatus
from ordinal_mms.verification.search.conclusion import rows_as_text
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Bullets,
    Column,
    Detail,
    Fields,
    Heading,
    Panel,
    Preformatted,
    Sentence,
    Table,
    VerdictLine,
    View,
    labelled,
)
from ordinal_mms.view.text import Text, strong

_ONLY_A_LIST = "This lists the conjectures, and judges none of them."
_PAGE_TITLES = {
    Verdict.VIOLATED: "A counterexample",
    Verdict.HOLDS: "No counterexample exists",
    Verdict.UNDECIDED: "No answer",
}


def claim_text(question: Question, statement: str | None = None) -> str:
    """The claim as a sentence. Without a `statement`, it is about existence."""
    allocations = "some allocation"
    notion = question.every or question.also
    if notion:
        allocations = (
            f"{'every' if question.every else 'some'} complete {notion.upper()} allocation"
        )
    statement = statement or f"{allocations} gives every agent {question.owed()}"
    limits = []
    if question.ordered:
        limits.append("every agent's values descend from the first good to the last")
    if question.kinds is not None:
        limits.append(f"the agents have at most {_different(question.kinds, 'valuation')}")
    if question.distinct_values is not None:
        limits.append(f"each agent has at most {_different(question.distinct_values, 'value')}")
    where = f" where {' and '.join(limits)}" if limits else ""
    return f"For {question.size}, with any non-negative real values{where}, {statement}."


def _different(count: int, noun: str) -> str:
    return f"one {noun}" if count == 1 else f"{count} different {noun}s"


def tally(outcomes: Sequence[PieceOutcome]) -> dict[str, int]:
    """Pieces by how they ended. Those `resumed` from a checkpoint also count as done."""
    counts = Counter(outcome.status for outcome in outcomes)
    resumed = sum(outcome.resumed for outcome in outcomes)
    return {**{status.value: counts[status] for status in PieceStatus}, "resumed": resumed}


@dataclass(frozen=True)
class ProvedRatio:
    """Every instance allows `lower`, and some instance no more than `upper`. None is not known.

    For an algorithm, `approached` says that `lower` is its exact worst ratio, though no instance
    attains it.
    """

    lower: Value | None
    upper: Value | None
    approached: bool = field(default=False, repr=False)

    @property
    def is_exact(self) -> bool:
        """Is `lower` the very ratio that was sought?"""
        return self.lower is not None and (self.approached or self.lower == self.upper)

    def to_json(self) -> dict[str, str | bool | None]:
        ends = {"lower": self.lower, "upper": self.upper}
        data: dict[str, str | bool | None] = {
            name: None if end is None else str(end) for name, end in ends.items()
        }
        if self.approached:
            data["approached"] = True
        return data


@dataclass(frozen=True)
class SearchResult(Shown):
    """What `search` returns. `claim` is what was searched, and `scope` what was shown.

    A "holds" rests on what `trusted` lists. A search for the best ratio has `seeks_ratio`, a
    `ratio` unless every share is 0, and the `worst` instance found. That is also the
    `counterexample`, if it allows less than 1. `steps` is the proof that `certificate` has as JSON.

    A search over a range of sizes has one of its `results` for each, by agents and then by goods.
    Its `verdict` and `scope` cover them all, and its other attributes are those of the worst size.

    >>> from ordinal_mms import search
    >>> found = search(agents=2, goods=3, ell=2, out_of=3, jobs=1).counterexample
    >>> print(found.instance.valuations, found.best_ratio)
    ((1, 1, 1), (1, 1, 1)) 1/2
    """

    verdict: Verdict
    scope: str
    claim: str
    conjecture: str
    question: Question
    seed: int
    trusted: tuple[str, ...]
    pieces: Mapping[str, int]
    counterexample: Witness | None
    certificate: Mapping[str, Any] | None
    seeks_ratio: bool = False
    ratio: ProvedRatio | None = None
    worst: Witness | None = None
    steps: tuple[ProofStep, ...] = field(default=(), repr=False)
    results: tuple["SearchResult", ...] = field(default=(), repr=False)

    @property
    def witness(self) -> Witness | None:
        """The instance that the search has to show, if any."""
        return self.counterexample or self.worst

    @property
    def valuations(self) -> tuple[tuple[Value, ...], ...] | None:
        return self.witness.instance.valuations if self.witness else None

    @property
    def allocation(self) -> dict[str, Names] | None:
        """With `every`: each agent's bundle in the fair allocation that gives too little."""
        if self.witness is None or self.question.every is None:
            return None
        return {agent.name: agent.bundle or () for agent in self.witness.agents}

    @property
    def _version(self) -> int:
        """The first version of the format that describes every part of this result."""
        is_of_code = self.conjecture in ("algorithm", "predicate", "threshold")
        has_options = self.seeks_ratio or self.question.options
        if is_of_code and has_options:
            return 3
        has_lemmas = self.certificate and self.certificate["format"]["version"] > 1
        return 2 if has_options or has_lemmas else 1

    def to_json(self) -> dict[str, Any]:
        """The result as JSON data, in the format `search`."""
        data: dict[str, Any] = {
            "format": format_tag("search", self._version),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "claim": self.claim,
            "conjecture": self.conjecture,
            "question": self.question.to_json(),
            "seed": self.seed,
            "trusted": list(self.trusted),
            "pieces": dict(self.pieces),
        }
        if self.seeks_ratio:
            data["ratio"] = self.ratio and self.ratio.to_json()
        if self.witness is not None:
            data["valuations"] = rows_as_text(self.witness.instance.valuations)
            data["counterexample" if self.counterexample else "worst"] = self.witness.to_json()
        if self.allocation is not None:
            data["allocation"] = {name: list(own) for name, own in self.allocation.items()}
        if self.certificate is not None:
            data["certificate"] = dict(self.certificate)
        return data

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        blocks = self._page() if detail is Detail.ILLUSTRATED else self._text_blocks()
        title = "The best ratio" if self.ratio else _PAGE_TITLES[self.verdict]
        table = witness_table(self.witness)
        claim = f"Claim: {self.claim}"
        return View("search", self.verdict, self.scope, list(blocks), table, title, claim)

    def _text_blocks(self) -> Iterator[Block]:
        if self.verdict is not Verdict.HOLDS:
            yield Sentence(f"Claim: {self.claim}")
        if self.witness is not None:
            yield from told_witness(self.witness, self.question)
        if self.certificate is not None:
            if self.witness is not None:
                yield Blank()
            yield Table(_step_columns(list(map(StepCheck.confirming, self.steps))))
        yield VerdictLine()
        yield from _trusted(self.trusted)
        if self.pieces["resumed"]:
            yield Sentence(f"Pieces taken from the checkpoint: {self.pieces['resumed']}.")

    def _page(self) -> Iterator[Block]:
        """The page's account: the ratio, the witness, the certificate and what is trusted."""
        if self.ratio:
            yield Panel([self._both_ends(self.ratio)], "card")
        if self.witness is not None:
            yield from drawn_witness(self.witness, self.question, self.counterexample is not None)
        if self.certificate is not None:
            yield Heading("The certificate")
            yield Sentence(
                "Each row is a step of the proof, which may assume the rows below it. "
                "`verify` checks them all.",
                "muted",
            )
            yield Table(_step_columns(list(map(StepCheck.confirming, self.steps))))
        if self.trusted:
            yield Heading("What is trusted")
            yield Bullets([Sentence(each) for each in self.trusted])
        pieces = [f"{n} {status.replace('_', ' ')}" for status, n in self.pieces.items() if n]
        if pieces:
            yield Sentence(f"Pieces of the search: {', '.join(pieces)}.", "muted")

    def _both_ends(self, ratio: ProvedRatio) -> Fields:
        """The ratio that is proved, and the one that the instance shown keeps it down to."""
        always = "Every instance allows "
        here = "The instance below allows no more than "
        # These instances may well allow more than the allocations in question give.
        if self.conjecture == "algorithm":
            always = "On every instance of the claim, the algorithm gives "
            here = "On the instance below, it gives no more than "
        elif self.question.every:
            always = f"Every {self.question.every.upper()} allocation gives "
            here = "The allocation below gives no more than "
        proved: Text = "No positive ratio."
        if ratio.lower:
            approached = " That is only approached." if ratio.approached else ""
            proved = (always, strong(ratio.lower), f" of the share.{approached}")
        found: Text = "No instance."
        if self.witness is not None and ratio.upper is not None:
            found = (here, strong(ratio.upper), ".")
        return Fields([labelled("Proved", proved), labelled("Found", found)])


@dataclass(frozen=True)
class ConjectureList(Shown):
    """What `search --list` prints. Each row has `name`, `claim`, `out_of` and `source`."""

    conjectures: tuple[Mapping[str, str], ...]
    verdict: Verdict = Verdict.HOLDS

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("conjectures", 1),
            "verdict": self.verdict.value,
            "scope": _ONLY_A_LIST,
            "conjectures": [dict(row) for row in self.conjectures],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        headings = {"name": "Name", "claim": "Claim", "out_of": "Default D", "source": "From"}
        table = Table(
            [
                Column(heading, [row[key] for row in self.conjectures], key=key)
                for key, heading in headings.items()
            ]
        )
        return View("search", self.verdict, _ONLY_A_LIST, [table], table)


@dataclass(frozen=True)
class StepCheck:
    """One step of a certificate, in one solver or by its `lemmas`, where `solver` is "none".

    `gap` has best values that no strategy fits.
    """

    agents: int
    out_of: int
    top_goods: int
    strategies: int
    solver: str
    verdict: Verdict
    detail: str
    gap: tuple[tuple[Value, ...], ...] | None
    goods: int | str = "any"
    lemmas: int = 0

    @classmethod
    def confirming(cls, step: ProofStep) -> "StepCheck":
        """The check of a step whose lemmas were found to be right."""
        return cls(
            agents=step.question.n,
            out_of=step.question.d,
            top_goods=step.K,
            strategies=len(step.strategies),
            solver="none",
            verdict=Verdict.HOLDS,
            detail="its lemmas end in a contradiction",
            gap=None,
            goods="any" if step.question.m is None else step.question.m,
            lemmas=step.lemma_count,
        )

    def to_json(self) -> dict[str, Any]:
        data = {**vars(self), "verdict": self.verdict.value, "gap": rows_as_text(self.gap or ())}
        return {name: item for name, item in data.items() if name != "gap" or self.gap}


@dataclass(frozen=True)
class VerifyResult(Shown):
    """What `verify` returns. "Violated" rejects the certificate, whose `claim` may still be true.

    >>> from ordinal_mms import best, verify
    >>> proof = best([[1, 1, 1]] * 2, ell=2, out_of=3).certificate
    >>> print(verify(proof).verdict)
    holds
    """

    verdict: Verdict
    scope: str
    claim: str
    question: Question
    trusted: tuple[str, ...]
    checks: tuple[StepCheck, ...]
    version: int = 1  # Of the certificate, and so of this result's format.
    # If a certificate of `best` has these, the question's ℓ and d are only the first agent's.
    entitlements: tuple[Entitlement, ...] = ()

    def to_json(self) -> dict[str, Any]:
        """In version 3 of the format if the claim has entitlements."""
        question = self.question.to_json()
        if self.entitlements:
            del question["ell"], question["out_of"]
            question["entitlements"] = entitlements_json(self.entitlements)
        return {
            "format": format_tag("verify", 3 if self.entitlements else self.version),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "claim": self.claim,
            "question": question,
            "trusted": list(self.trusted),
            "checks": [check.to_json() for check in self.checks],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """What the result shows: each step's check, and any values that no strategy fits."""
        table = Table(
            [
                *_step_columns(self.checks),
                Column("Solver", [check.solver for check in self.checks], key="solver"),
                Column("Verdict", [check.verdict for check in self.checks], key="verdict"),
            ]
        )
        blocks: list[Block] = []
        if self.verdict is not Verdict.HOLDS:
            blocks.append(Sentence(f"Claim: {self.claim}"))
        if self.checks:
            blocks.append(table)
        unfitted = next((check.gap for check in self.checks if check.gap), None)
        if unfitted:
            blocks += [Blank(), Sentence("No strategy fits agents with these best values:")]
            blocks.append(Preformatted(["  " + " ".join(map(str, values)) for values in unfitted]))
        blocks += [VerdictLine(), *_trusted(self.trusted)]
        return View("verify", self.verdict, self.scope, blocks, table)


def _step_columns(steps: Sequence[StepCheck]) -> list[Column]:
    """The size of each step. A column that is all 0 for this kind of proof has no heading."""

    def column(heading: str, key: str | None, sizes: Sequence[int | str]) -> Column:
        cells = [str(size) for size in sizes]
        return Column(heading if any(sizes) else None, cells, numeric=True, key=key)

    return [
        column("Agents", "agents", [step.agents for step in steps]),
        column("Goods", "goods", [step.goods for step in steps]),
        column("Out of", "out of", [step.out_of for step in steps]),
        column("Best goods", None, [step.top_goods for step in steps]),
        column("Strategies", "strategies", [step.strategies for step in steps]),
        column("Lemmas", "lemmas", [step.lemmas for step in steps]),
    ]


def _trusted(trusted: Sequence[str]) -> list[Block]:
    return [Sentence(f"Trusted: {'; '.join(trusted)}.")] if trusted else []
