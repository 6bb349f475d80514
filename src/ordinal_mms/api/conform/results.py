"""What `conform` returns."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from ordinal_mms.api.conform.arguments import case_json
from ordinal_mms.api.conform.failures import Failure, failure_fields, input_listing
from ordinal_mms.api.shown import Shown
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.conformance.campaign import CampaignRecord
from ordinal_mms.verification.conformance.features import Coverage
from ordinal_mms.verification.conformance.rulings import CaseOutcome
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Column,
    Detail,
    Field,
    Fields,
    Heading,
    Panel,
    Sentence,
    Table,
    VerdictLine,
    View,
    labelled,
)
from ordinal_mms.view.text import small, verbatim
from ordinal_mms.view.words import counted, data_text

# More pairs of features than this are left to the JSON.
_MOST_PAIRS = 6


@dataclass(frozen=True)
class Counts:
    """Cases by how they came out. Only `passed` and `failed` ones were tested."""

    passed: int
    failed: int
    declined: int
    timed_out: int
    impossible: int
    unjudged: int
    suspect: int

    @classmethod
    def of(cls, outcomes: Counter[CaseOutcome]) -> "Counts":
        return cls(**{outcome.value: outcomes[outcome] for outcome in CaseOutcome})

    @property
    def tested(self) -> int:
        return self.passed + self.failed

    @property
    def tried(self) -> int:
        return sum(asdict(self).values())

    def to_json(self) -> dict[str, int]:
        return {"tried": self.tried, "tested": self.tested, **asdict(self)}


@dataclass(frozen=True)
class Example:
    """The smallest case that was declined, timed out, impossible, unjudged or suspect."""

    outcome: str
    input: Mapping[str, Any]
    reason: str


@dataclass(frozen=True)
class ConformResult(Shown):
    """What `conform` returns. `failures` has one small input for each cause of failure.

    `families` says what was tried, `left_out` what the domain excludes, and `notes` the rest.
    `coverage` has the combinations of features that were reached, and `hardly_tested` the regions
    in which the implementation was too slow.

    >>> from ordinal_mms import conform
    >>> failure = conform("share", lambda values, ell, out_of: 0, fail_fast=True).failures[0]
    >>> failure.kind, failure.got
    ('wrong-share', '0')
    """

    verdict: Verdict
    scope: str
    task: str
    implementation: str
    claim: str
    seed: int
    counts: Counts
    families: Mapping[str, Counts]
    failures: tuple[Failure, ...]
    examples: tuple[Example, ...]
    left_out: tuple[str, ...]
    notes: tuple[str, ...]
    coverage: Coverage = field(default_factory=lambda: Coverage.of(Counter()))
    hardly_tested: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        """The result as JSON data, in the format `conform`."""
        return {
            "format": format_tag("conform", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "task": self.task,
            "implementation": self.implementation,
            "claim": self.claim,
            "seed": self.seed,
            "counts": self.counts.to_json(),
            "families": {name: counts.to_json() for name, counts in self.families.items()},
            "failures": [failure.to_json() for failure in self.failures],
            "examples": [asdict(example) for example in self.examples],
            "left_out": list(self.left_out),
            "notes": list(self.notes),
            "coverage": asdict(self.coverage),
            "hardly_tested": list(self.hardly_tested),
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """What the result shows: the claim, the cases tried and each failure."""
        failures = self.failures
        table = Table(
            [
                Column(None, [failure.kind for failure in failures], key="kind"),
                Column(None, [data_text(failure.input) for failure in failures], key="input"),
                Column(None, [failure.expected for failure in failures], key="expected"),
                Column(None, [failure.got for failure in failures], key="got"),
                Column(None, [failure.why for failure in failures], key="why"),
            ]
        )
        title = f"Testing {self.implementation}"
        claim = f"Claim: {self.claim}"
        blocks: list[Block]
        if detail is Detail.ILLUSTRATED:
            blocks = list(self._page())
        else:
            blocks = [Sentence(verbatim(title)), Sentence(claim), *self._text_blocks()]
        return View(f"conform {self.task}", self.verdict, self.scope, blocks, table, title, claim)

    def _text_blocks(self) -> Iterator[Block]:
        """The terminal's account: the families of cases, examples, failures and the verdict."""
        if self.families:
            yield Blank()
            yield self._families()
        for example in self.examples:
            yield Blank()
            yield Heading(f"{_heading(example.outcome)}, for example:")
            yield _example_fields(example)
        for number, failure in enumerate(self.failures, 1):
            times = counted(failure.times, "case")
            yield Blank()
            yield Heading(f"{number}. {failure.title}: {times}", is_alarming=True)
            yield failure_fields(failure)
        if remarks(self):
            yield Blank()
            yield from map(Sentence, remarks(self))
        yield VerdictLine()

    def _page(self) -> Iterator[Block]:
        if self.failures:
            positions = "Agents and goods are positions from 0, as the implementation sees them."
            yield Sentence(positions, "muted")
        for number, failure in enumerate(self.failures, 1):
            yield Heading((f"{number}. {failure.title} ", small(counted(failure.times, "case"))))
            yield Panel([failure_fields(failure, drawn=True)], "card")
        yield Heading("What was tried")
        yield self._families()
        yield from map(Sentence, remarks(self))
        for example in self.examples:
            yield Heading(f"{_heading(example.outcome)}, for example", level=3)
            yield Panel([_example_fields(example)], "card")

    def _families(self) -> Table:
        """How the cases of each family came out. An outcome that none had gets no column."""
        rows = [asdict(counts) for counts in [*self.families.values(), self.counts]]
        columns = [Column("Cases", [*self.families, "all"])]
        for outcome, total in asdict(self.counts).items():
            if total or outcome in ("passed", "failed"):
                cells = [f"{row[outcome]:,}" for row in rows]
                columns.append(Column(_heading(outcome), cells, numeric=True))
        return Table(columns)


def _heading(outcome: str) -> str:
    return outcome.replace("_", " ").capitalize()


def _example_fields(example: Example) -> Fields:
    reason = labelled("Reason", *example.reason.splitlines())
    return Fields([Field("Input", [input_listing(example.input)]), reason])


def remarks(result: ConformResult) -> list[str]:
    """Sentences on what the run reached, what it left out, and anything else of note."""
    left_out = [f"Left out: {'; '.join(result.left_out)}."] if result.left_out else []
    return [*_reached(result), *left_out, *result.notes]


def _reached(result: ConformResult) -> list[str]:
    coverage = result.coverage
    if result.counts.tested < 2:
        return []
    missed = [pair for pair, count in coverage.pairs.items() if not count]
    line = (
        f"Features reached together: {len(coverage.pairs) - len(missed)} of {len(coverage.pairs)} "
        f"pairs, {coverage.triples:,} triples and {coverage.quadruples:,} sets of four."
    )
    if 0 < len(missed) <= _MOST_PAIRS:
        return [f"{line} Not reached, or impossible: {'; '.join(missed)}."]
    return [f"{line} `to_json()` lists the pairs." if missed else line]


def examples_of(record: CampaignRecord) -> tuple[Example, ...]:
    return tuple(
        Example(outcome.value, case_json(case), reason)
        for outcome, (case, reason) in sorted(record.examples.items(), key=lambda item: item[0])
    )
