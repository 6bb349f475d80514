"""One claim on the audit's page: as an erratum, as a step of an argument, or in full."""

from collections.abc import Iterator

from ordinal_mms.api.audit import words
from ordinal_mms.api.audit.findings import ClaimReport, Findings
from ordinal_mms.api.audit.witnesses import witness_chart, witness_facts
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata.rulings import RULINGS
from ordinal_mms.verification.audit.code_status import CodeStatus
from ordinal_mms.verification.audit.gathering import FormalStatement
from ordinal_mms.verification.audit.status import Status
from ordinal_mms.view.blocks import (
    Block,
    Field,
    Fields,
    Figure,
    Fold,
    Panel,
    Preformatted,
    Sentence,
    labelled,
)
from ordinal_mms.view.charts import Bars
from ordinal_mms.view.text import Badge, Lines, Link, Text, code, joined, muted, small, strong


class Cards:
    """Makes the cards of one audit, whose links lead only to what its page has."""

    def __init__(self, found: Findings) -> None:
        claims = found.claims + found.beneath
        self.shown = {claim.id: claim for claim in claims}
        self.theorems = {each.name: each for claim in claims for each in claim.statements}
        # A theorem that states a claim is shown with that claim, and the others in a list.
        self.homes = {each.name: claim.id for claim in claims for each in claim.stated_by}

    def link(self, id: str, status: str = "", prefix: str = "") -> Link:
        """A claim's id, with a dot in the colour of its status."""
        return Link(id, prefix + id if id in self.shown else None, status)

    def _dependencies(self, claim: ClaimReport, prefix: str = "") -> Text:
        return joined(" ", [self.link(id, claim.related[id], prefix) for id in claim.depends_on])

    def erratum(self, claim: ClaimReport) -> Block:
        """A refuted claim, with its witness beside it."""
        story = RULINGS[claim.id].story if claim.repair else ""
        fields = [
            labelled("False", claim.statement),
            labelled("Why", story, small(claim.scope)),
            labelled("Severity", words.severity_text(claim)),
        ]
        if claim.repair is not None and claim.within is not None:
            repair = self.link(claim.repair, claim.related[claim.repair])
            above = words.related_text(claim, claim.within)
            fields.append(labelled("Repair", (CLAIMS[claim.repair].statement, " ", repair)))
            fields.append(labelled("Effect", f"{words.fate(claim)} ({above})"))
        halves: list[Block] = [Fields(fields)]
        if claim.witness:
            halves.append(_witness(claim))
        title = Sentence((self.link(claim.id, claim.status), " ", small(claim.place)))
        return Panel([title, Panel(halves, "beside")], "card erratum")

    def formal(self, theorem: FormalStatement, unfolded: bool = False) -> Block:
        """A theorem as the solver has it, with its definitions and what its proof cites."""
        statement, _, definitions = theorem.formal.partition("\n where ")
        blocks: list[Block] = []
        if theorem.sentence:
            blocks.append(Sentence((code(theorem.name), f": {theorem.sentence}")))
        blocks.append(Preformatted(statement.splitlines(), is_formula=True))
        if definitions:
            listing = Preformatted(
                [line.strip() for line in definitions.splitlines()], is_formula=True
            )
            blocks.append(Fold(muted("The definitions that it uses"), [listing], unfolded))
        if theorem.rests_on:
            cited = joined(", ", [self._theorem_link(name) for name in theorem.rests_on])
            blocks.append(Sentence(small("Its proof cites ", cited, ".")))
        return Panel(blocks, "theorem")

    def _theorem_link(self, name: str) -> Link:
        if name not in self.theorems:
            return Link(name, None)
        return Link(name, self.homes.get(name, f"lemma:{name}"))

    def step(self, claim: ClaimReport, unfolded: bool = False) -> Block:
        """A claim in words, and beside it the formal statement that was proved."""
        formal = [self.formal(theorem, unfolded) for theorem in claim.stated_by]
        if not formal:
            formal.append(Sentence("No formal statement of it was proved.", "muted"))
        if claim.code_status is CodeStatus.FAILED:
            formal.append(Sentence(strong("Our code for it failed a check.")))
        if claim.status is not Status.PROVED:
            formal.append(Sentence(f"It is {claim.status}: {claim.scope}.", "muted"))
        halves = [Panel(list(self._in_words(claim))), Panel(formal)]
        return Panel(halves, "card step beside", anchor=f"step:{claim.id}")

    def _in_words(self, claim: ClaimReport) -> Iterator[Block]:
        """The left half of a step: the claim, what it repairs and what it rests on."""
        badge = Badge(claim.status, claim.status)
        yield Sentence((badge, " ", Link(code(claim.id), claim.id), " ", small(claim.place)))
        yield Sentence(claim.statement)
        for id, ruling in RULINGS.items():
            if CLAIMS[id].repair == claim.id:
                false = f". As written, this is false: {CLAIMS[id].statement}"
                repairs = small(f"This repairs a {ruling.severity}, ", self.link(id), false)
                yield Sentence(repairs, "repairs")
        if claim.depends_on:
            yield Sentence((small("It rests on"), " ", self._dependencies(claim, "step:")))
        if claim.argument:
            whose = words.argument_text(claim)
            yield Sentence(small(f"The argument of its machine proof is {whose}."))

    def in_full(self, claim: ClaimReport) -> Block:
        """A line of the list of all claims, which unfolds to show the evidence."""
        statement = muted(Lines([claim.statement, small(claim.scope + words.code_alarm(claim))]))
        summary = (Badge(claim.status, claim.status), code(claim.id), statement)
        fields = Fields(list(self._fields(claim)))
        return Fold(summary, [fields], look="claim", anchor=claim.id, status=claim.status)

    def _fields(self, claim: ClaimReport) -> Iterator[Field]:
        """All that is known of a claim, down to each piece of evidence."""
        yield labelled("Place", claim.place)
        yield Field("Formal", [self.formal(theorem) for theorem in claim.stated_by])
        yield labelled("Argument", words.argument_text(claim))
        yield labelled("Source", claim.source or "")
        if claim.witness:
            yield labelled("Witness", _facts(claim, None))
        yield labelled("Severity", words.severity_text(claim))
        if claim.repair:
            repair = self.link(claim.repair, claim.related[claim.repair])
            yield labelled("Repair", (repair, f" ({words.related_text(claim, claim.repair)})"))
        yield labelled("Functions", *map(code, claim.code))
        yield labelled("Code", words.code_text(claim))
        if claim.depends_on:
            yield labelled("Rests on", self._dependencies(claim))
        users = [other for other in self.shown.values() if claim.id in other.depends_on]
        if users:
            yield labelled("Used by", joined(" ", [self.link(u.id, u.status) for u in users]))
        for evidence in claim.evidence:
            outcome = (strong(f"{evidence.result.capitalize()}:"), f" {evidence.scope}")
            yield labelled(evidence.kind.capitalize(), outcome, small(words.found_text(evidence)))


def _witness(claim: ClaimReport) -> Block:
    chart = witness_chart(claim)
    caption = (strong("The witness."), " ", _facts(claim, chart))
    if chart is None:
        return Figure(caption, [], "witness")
    legend = "A bar is a bundle, and a block is a good, as long as its value."
    if chart.threshold is not None:
        legend += " The orange mark is the threshold."
    return Figure(caption, [chart, Sentence(small(legend))], "witness")


def _facts(claim: ClaimReport, chart: Bars | None) -> Text:
    facts = witness_facts(claim, chart).items()
    return joined(" · ", [(muted(f"{name}: "), words.witness_text(x)) for name, x in facts])
