"""The audit's page: the errata, each theorem's argument as a tree, and all the claims."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ordinal_mms.api.audit import words
from ordinal_mms.api.audit.cards import Cards
from ordinal_mms.api.audit.findings import ClaimReport, Findings
from ordinal_mms.api.audit.symbols import SYMBOLS
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.errata import rulings
from ordinal_mms.verification.audit.status import Status
from ordinal_mms.view.blocks import (
    Block,
    Bullets,
    Column,
    Filter,
    Fold,
    Heading,
    Panel,
    Sentence,
    Table,
    View,
)
from ordinal_mms.view.text import Badge, Link, Text, code, joined, muted, small, strong
from ordinal_mms.view.words import counted

# A tree starts with this many levels unfolded, and with the claim that holds the case analysis.
_UNFOLDED_LEVELS = 2
_ALWAYS_UNFOLDED = "divider/enough-bundles"
_ON_UNFINISHED = (
    "A claim keeps the status that its other evidence earns, but an audit with an unfinished "
    "check is undecided. If time ran out, give a longer `time_limit`."
)
_ON_ERRATA = (
    "Each of these statements is false as written. Its witness is an input on which it fails, "
    "with the goods g₁, g₂, … in the order listed."
)
_ON_TREES = (
    "In the tree, a claim rests on those that are indented below it, and is no stronger than the "
    "weakest of them, unless it has a closed proof of its own. The dot has the colour of its "
    "status, and ↑ marks a claim that is unfolded higher up."
)
_ON_STEPS = (
    "The claim comes first, and beside it is the statement that the solver proved, printed from "
    "the very formula. It is for the reader to judge that the two say the same. A machine proof "
    "lists the theorems that it cites, which need not be the claims in the tree: where the "
    "argument is ours, it takes another route than the paper."
)


@dataclass(frozen=True)
class ClaimTree:
    """A claim and what it rests on. `repeated` means that its branches are drawn further up."""

    id: str
    status: Status
    branches: list["ClaimTree"]
    repeated: bool


@dataclass(frozen=True)
class Argument:
    """A main claim as a tree, and the claims in it that no earlier argument has set out."""

    title: str
    tree: ClaimTree
    steps: list[ClaimReport]


def audit_page(found: Findings, table: Table) -> View:
    """The whole page. `table` is the one that stands for the audit in a notebook."""
    cards = Cards(found)
    arguments = list(_arguments(found, cards.shown))
    blocks: list[Block] = [
        _counts(found),
        *_code_faults(found),
        *_unfinished(found),
        Sentence(
            f"Every claim is worded by us, and names its place in the paper. {found.notation}",
            "muted",
        ),
        Fold("The words and symbols of Section 4", [SYMBOLS]),
        *_errata(found, cards),
    ]
    for argument in arguments:
        shown = _argument(argument, cards, is_first=argument is arguments[0])
        blocks.append(Panel(list(shown), anchor=f"under:{argument.tree.id}"))
    blocks.append(Panel(list(_all_claims(found, cards))))
    blocks += _trust(found, cards)
    title = "The paper, claim by claim"
    subtitle = _contents(found, arguments)
    return View("audit", found.verdict, found.scope, blocks, table, title, subtitle)


def _contents(found: Findings, arguments: list[Argument]) -> Text:
    parts: list[Text] = [counted(len(found.claims), "claim"), f"level {found.level}"]
    parts += [f"{name} {version}" for name, version in found.solvers.items()]
    if found.refuted:
        parts.append(Link("errata", "errata"))
    parts += [Link(argument.title, f"under:{argument.tree.id}") for argument in arguments]
    parts += [Link("all claims", "claims"), Link("what is trusted", "trust")]
    return joined(" · ", parts)


def _counts(found: Findings) -> Table:
    counts = {status: count for status, count in found.counts.items() if count}
    return Table(
        [
            Column("", [Badge(status, status) for status in counts]),
            Column("", [strong(str(count)) for count in counts.values()], numeric=True),
            Column("", [words.meaning(status, found) for status in counts]),
        ]
    )


def _code_faults(found: Findings) -> Iterator[Block]:
    """Each check that found our code wrong, with its witness folded away."""
    if found.code_faults:
        yield Heading("Our code is at fault", anchor="faults", is_alarming=True)
    for fault in found.code_faults:
        summary = (code(fault.check), f", on {fault.claim}: {fault.detail}")
        facts = [f"{key}: {words.witness_text(entry)}" for key, entry in fault.witness.items()]
        yield Fold(summary, [Sentence(fact) for fact in facts])


def _unfinished(found: Findings) -> Iterator[Block]:
    if found.unfinished:
        yield Heading("Unfinished checks", anchor="unfinished")
        yield Sentence(_ON_UNFINISHED, "muted")
        yield Bullets([Sentence((code(id), f": {why}")) for id, why in found.unfinished.items()])


def _errata(found: Findings, cards: Cards) -> Iterator[Block]:
    """The refuted claims by severity. All but the gravest kind are folded away."""
    if not found.refuted:
        return
    yield Heading("Errata", anchor="errata")
    yield Sentence(_ON_ERRATA, "muted")
    present = [severity for severity, count in found.severities.items() if count]
    for severity in present:
        errata = [cards.erratum(claim) for claim in found.refuted if claim.severity is severity]
        yield Heading(f"{counted(len(errata), severity)}: {rulings.MEANINGS[severity]}", level=3)
        if severity is present[0]:
            yield from errata
        else:
            yield Fold(muted("Show it" if len(errata) == 1 else "Show them"), errata)


def _argument(argument: Argument, cards: Cards, is_first: bool) -> Iterator[Block]:
    """One main claim: its tree, and its steps. Only the first has the legends."""
    yield Heading(f"How {argument.title} rests on its lemmas")
    if is_first:
        yield Sentence(_ON_TREES, "muted")
    yield Bullets([_tree(argument.tree, cards, level=1)], "card tree")
    yield Heading("Each claim beside its formal statement", level=3)
    if is_first:
        yield Sentence(_ON_STEPS, "muted")
    main, *beneath = argument.steps
    yield cards.step(main, unfolded=True)
    if beneath:
        summary = f"The {counted(len(beneath), 'claim')} beneath it"
        if not is_first:
            summary += " that no section above has"
        yield Fold(summary, [cards.step(claim) for claim in beneath], is_open=is_first)


def _tree(branch: ClaimTree, cards: Cards, level: int) -> Block:
    link = cards.link(branch.id, branch.status, "step:")
    line = (link, " ↑ " if branch.repeated else " ", small(CLAIMS[branch.id].statement))
    if not branch.branches:
        return Sentence(line)
    below = Bullets([_tree(each, cards, level + 1) for each in branch.branches])
    return Fold(line, [below], is_open=level <= _UNFOLDED_LEVELS or branch.id == _ALWAYS_UNFOLDED)


def _all_claims(found: Findings, cards: Cards) -> Iterator[Block]:
    counts = Counter(claim.status for claim in cards.shown.values())
    yield Heading("All claims", anchor="claims")
    yield Filter({status: counts[status] for status in Status if counts[status]})
    if found.beneath:
        order = "The claims that were named come first, and then those that they rest on."
        yield Sentence(order, "muted")
    yield Panel([cards.in_full(claim) for claim in cards.shown.values()], "card")


def _trust(found: Findings, cards: Cards) -> Iterator[Block]:
    """The solvers, the axioms, and the lemmas that state no claim."""
    yield Heading("What is trusted", anchor="trust")
    if found.obligations:
        yield Sentence(words.trusted_text(found))
    yield Sentence(f"{words.solvers_text(found)} The proofs assume only these axioms.")
    yield Bullets([Sentence(axiom) for axiom in found.axioms.values()])
    lemmas = []
    for name, lemma in cards.theorems.items():
        if name in cards.homes:
            continue
        blocks = [cards.formal(lemma)]
        if lemma.argument:
            whose = "the paper's" if lemma.argument == "paper" else "ours"
            blocks.append(Sentence(small(f"The argument is {whose}.")))
        lemmas.append(Panel(blocks, "lemma", anchor=f"lemma:{name}"))
    if lemmas:
        summary = f"The proofs use {counted(len(lemmas), 'further lemma')}, all proved."
        yield Fold(summary, lemmas, look="card")


def _arguments(found: Findings, shown: Mapping[str, ClaimReport]) -> Iterator[Argument]:
    """One for each theorem, or if none was audited, for each claim that rests on others."""
    theorems = [claim for claim in found.claims if re.fullmatch(r"theorem-\d", claim.id)]
    listed: set[str] = set()
    for root in theorems or found.claims:
        if root.depends_on and root.id not in listed:
            tree = _branch(root.id, root.status, shown, set())
            steps = [id for id in dict.fromkeys(_ids(tree)) if id in shown and id not in listed]
            listed.update(steps)
            numbered = re.fullmatch(r"[a-z]+-\d", root.id)
            title = root.id.replace("-", " ").capitalize() if numbered else root.id
            yield Argument(title, tree, [shown[id] for id in steps])


def _branch(
    id: str, status: Status, shown: Mapping[str, ClaimReport], drawn: set[str]
) -> ClaimTree:
    if id not in shown or not shown[id].depends_on:
        return ClaimTree(id, status, [], repeated=False)
    if id in drawn:
        return ClaimTree(id, status, [], repeated=True)
    drawn.add(id)
    claim = shown[id]
    branches = [_branch(other, claim.related[other], shown, drawn) for other in claim.depends_on]
    return ClaimTree(id, status, branches, repeated=False)


def _ids(branch: ClaimTree) -> Iterator[str]:
    yield branch.id
    for each in branch.branches:
        yield from _ids(each)
