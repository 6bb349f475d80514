"""A failure that `conform` found, with the evidence for it, and how it is shown."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from ordinal_mms.api.conform.arguments import case_json
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Bundle, Partition, Value, simplest
from ordinal_mms.verification.conformance.cases import Case, ConformTask, Trait
from ordinal_mms.verification.conformance.findings import FailureCause
from ordinal_mms.verification.conformance.rulings import Fault
from ordinal_mms.view.blocks import Block, Field, Fields, Preformatted, Sentence, labelled
from ordinal_mms.view.charts import partition_chart
from ordinal_mms.view.text import small, verbatim
from ordinal_mms.view.words import counted

# A terminal shows only the end of what a program printed.
_MOST_OUTPUT_LINES = 12
_LEGEND = (
    "A bar is a bundle, and a block is a good, shown as [position] (value). The orange bundles "
    "are what the partition secures."
)
_OPTION_AGAINST = {
    Trait.ZEROS: "`no_zeros=True`",
    Trait.FRACTIONS: "`integers=True`",
    Trait.LARGE_VALUES: "`max_value`",
    Trait.SEVERAL_BUNDLES: "`ell=1`",
    Trait.DEGENERATE: "`no_degenerate=True`",
}


@dataclass(frozen=True)
class Exhibit:
    """Bundles of 0-based positions, with what each is worth to the agent concerned.

    `role` is "reply", "partition" (it attains the share) or "allocation" (it meets the guarantee).
    """

    role: str
    title: str
    bundles: tuple[Bundle, ...]
    values: tuple[Value, ...]

    def to_json(self) -> dict[str, Any]:
        bundles = list(map(list, self.bundles))
        values = list(map(str, self.values))
        return {"role": self.role, "title": self.title, "bundles": bundles, "values": values}


@dataclass(frozen=True)
class Failure:
    """One cause, on the smallest input found. `input` is JSON data, as in a request.

    `why` says what is wrong, `evidence` shows it, and `output` is what the program printed.
    """

    kind: str
    title: str
    input: Mapping[str, Any]
    expected: str
    got: str
    why: str
    agent: int | None
    evidence: tuple[Exhibit, ...]
    engines: tuple[str, ...]
    output: str
    notes: tuple[str, ...]
    replay: str
    found_in: str
    times: int

    def to_json(self) -> dict[str, Any]:
        evidence = [exhibit.to_json() for exhibit in self.evidence]
        lists = {"evidence": evidence, "engines": list(self.engines), "notes": list(self.notes)}
        return asdict(self) | lists


def failure_of(finding: FailureCause, replay: str) -> Failure:
    """A cause of failure as the result shows it. `replay` says how to run its case again."""
    fault = finding.fault
    title = fault.kind.replace("-", " ").capitalize()
    if fault.kind.startswith(("wrong", "invalid")) or fault.cause.startswith("not EF"):
        title += f" ({fault.cause})"
    traits = [trait for trait in _OPTION_AGAINST if trait in fault.case.traits]
    return Failure(
        fault.kind.value,
        f"{title} with {' and '.join(traits)}" if traits else title,
        case_json(fault.case),
        fault.expected,
        fault.got,
        fault.why,
        fault.agent,
        _exhibits(fault),
        fault.engines,
        fault.output,
        _failure_notes(finding, traits),
        replay,
        finding.first.family,
        finding.times,
    )


def _failure_notes(finding: FailureCause, traits: Sequence[Trait]) -> tuple[str, ...]:
    notes = []
    if finding.prelude is None:
        notes.append(
            "A new process did not fail on this input, so the code may keep state or be random. "
            "The replay repeats the whole run."
        )
    elif finding.prelude:
        notes.append("It fails only after earlier calls, which the replay makes first.")
    if traits:
        options = " or ".join(_OPTION_AGAINST[trait] for trait in traits)
        notes.append(f"If it is not meant for such inputs, leave them out with {options}.")
    return tuple(notes)


def _exhibits(fault: Fault) -> tuple[Exhibit, ...]:
    case = fault.case
    agent = fault.agent or 0
    sharing = case.task is ConformTask.SHARE
    whose = "Our" if sharing else f"Agent {agent}'s"
    exhibits = [
        fault.reply and _exhibit(case, "reply", "Its reply", fault.reply, 0 if sharing else None),
        fault.partition
        and _exhibit(case, "partition", f"{whose} partition", fault.partition, agent),
        fault.allocation
        and _exhibit(case, "allocation", "A fair allocation", fault.allocation, None),
    ]
    return tuple(exhibit for exhibit in exhibits if exhibit)


def _exhibit(case: Case, role: str, title: str, bundles: Partition, agent: int | None) -> Exhibit:
    """With no `agent`, each bundle is valued by its owner."""
    if role == "partition":
        bundles = tuple(sorted(bundles, key=lambda b: value(case.valuations[agent or 0], b)))
    owners = case.valuations if agent is None else [case.valuations[agent]] * len(bundles)
    values = [simplest(value(v, bundle)) for v, bundle in zip(owners, bundles, strict=True)]
    return Exhibit(role, title, bundles, tuple(values))


def input_listing(given: Mapping[str, Any]) -> Preformatted:
    """A request's values as Python would list them, with the share that is asked for."""
    share = f"{given['ell']}-out-of-{given['out_of']}"
    if "values" in given:
        return Preformatted([f"{share} share of [{', '.join(given['values'])}]"])
    rows = [f"agent {i}: [{', '.join(v)}]" for i, v in enumerate(given["valuations"])]
    return Preformatted([f"{share} shares for {counted(len(rows), 'agent')}", *rows])


def failure_fields(failure: Failure, *, drawn: bool = False) -> Fields:
    """All that is known of a failure. Goods and agents are positions from 0, as the code sees them.

    If it is `drawn`, a partition is a chart, and the program's output is whole.
    """
    agreed = f" Confirmed by {' and '.join(failure.engines)}." if failure.engines else ""
    printed = failure.output.splitlines()
    if not drawn:
        printed = printed[-_MOST_OUTPUT_LINES:]
    return Fields(
        [
            Field("Input", [input_listing(failure.input)]),
            labelled("Expected", failure.expected),
            labelled("Got", verbatim(failure.got)),
            labelled("Why", failure.why + agreed),
            *(Field(each.title, _evidence(each, failure, drawn)) for each in failure.evidence),
            Field("It printed", [Preformatted(printed)] if printed else []),
            labelled("Note", *failure.notes),
            Field("Replay", [Preformatted([failure.replay])]),
        ]
    )


def _evidence(exhibit: Exhibit, failure: Failure, drawn: bool) -> list[Block]:
    if not (drawn and exhibit.role == "partition"):
        pairs = zip(exhibit.bundles, exhibit.values, strict=True)
        return [Preformatted(["   ".join(f"{list(bundle)} = {worth}" for bundle, worth in pairs)])]
    given = failure.input
    values = given["values"] if "values" in given else given["valuations"][failure.agent or 0]
    worths = {f"[{g}]": Fraction(worth) for g, worth in enumerate(values)}
    bundles = ([f"[{g}]" for g in bundle] for bundle in exhibit.bundles)
    return [partition_chart(bundles, worths, given["ell"]), Sentence(small(_LEGEND))]
