"""The result of `best`, and how it shows itself."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ordinal_mms.api.best.sentences import (
    RatioBounds,
    Unproved,
    about_the_lottery,
    about_the_ratio,
    about_the_rest,
    in_plain_words,
)
from ordinal_mms.api.best.telling import bound_of, case_count, tell_proof
from ordinal_mms.api.bundles import AgentAllocation, bundle_columns, part_of_share
from ordinal_mms.api.envy import EnvyReport, envy_report
from ordinal_mms.api.handover import Person, handed_over, share_columns
from ordinal_mms.api.shown import AboutTable
from ordinal_mms.certificates.of_best import best_certificate_json
from ordinal_mms.spec.certificates.tables import TableCertificate
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.view.blocks import (
    Blank,
    Block,
    Column,
    Detail,
    Fold,
    Heading,
    Sentence,
    Table,
    VerdictLine,
    View,
)
from ordinal_mms.view.chapters import illustrated, told
from ordinal_mms.view.words import counted, owed, size_text

# A proof with more cases is printed only on request, and one with far more not at all.
_MOST_CASES = 8
_MOST_CASES_IF_ASKED = 60
_ON_MORE_EFFORT = 'To look longer for an even allocation, give a higher `effort` or `ratio="best"`.'


@dataclass(frozen=True)
class AgentPortion(AgentAllocation):
    """One agent's bundle against her ℓ-out-of-`out_of` share.

    `entitlement` is her part of the whole, if entitlements were given.
    """

    ell: int
    out_of: int
    entitlement: Value | None

    def to_json(self) -> dict[str, Any]:
        data = {**super().to_json(), "ell": self.ell, "out_of": self.out_of}
        return data if self.entitlement is None else {**data, "entitlement": str(self.entitlement)}


@dataclass(frozen=True)
class BestResult(AboutTable):
    """The verdict says whether everyone can have `goal` times her ℓ-out-of-`out_of` share.

    `ratio` is None if every share is 0, and `unproved` lists what time did not allow. `proof` shows
    that the ratio cannot be beaten, or after a search for the smallest D, that D − 1 fails.
    With entitlements, `ell` and `out_of` are None, and each agent has her own.

    `leximin` says whether it is proved that no allocation is more even. `lottery` says whether a
    tie was broken by lot, and is None if that is not known.

    >>> from ordinal_mms import best
    >>> result = best([[3, 1], [1, 3]], ratio="best")
    >>> print(result.ratio.lower, result.pareto_optimal)
    3 True
    """

    verdict: Verdict
    scope: str
    ell: int | None
    out_of: int | None
    goal: Value
    ratio: RatioBounds | None
    agents: tuple[AgentPortion, ...]
    unproved: tuple[Unproved, ...]
    instance: Instance = field(repr=False)
    proof: TableCertificate | None = field(repr=False)
    seeks_ratio: bool = False
    leximin: bool = False
    lottery: bool | None = None
    seed: int = 0

    @property
    def pareto_optimal(self) -> bool | None:
        """True if that is proved, and None if time ran out first."""
        return None if "pareto-optimal" in self.unproved else True

    @property
    def certificate(self) -> dict[str, Any] | None:
        """The proof as JSON, which `verify` takes."""
        return None if self.proof is None else best_certificate_json(self.proof)

    @property
    def envy(self) -> EnvyReport:
        """Whether the allocation is envy-free, EF1 and EFX, and who envies whom by how much."""
        return self._envy

    @cached_property
    def _envy(self) -> EnvyReport:
        return envy_report(self.instance, [agent.bundle for agent in self.agents])

    def summary(self) -> str:
        """The sentences of `scope`: what is proved, and what is not."""
        ell = self.ell
        d = self.out_of
        sentences = [about_the_ratio(self.ratio, self.goal, ell, d, not self.seeks_ratio)]
        if self.proof is not None and d is not None and self.proof.d < d:
            sentences.append(
                f"No smaller D will do, since no allocation meets {ell}-out-of-{d - 1}."
            )
        pairs = zip(self.agents, self.instance.valuations, strict=True)
        left_out = sum(any(v) and not agent.value for agent, v in pairs)
        sentences += about_the_rest(left_out, self.leximin, self.unproved, owed(self.goal, ell, d))
        sentences += about_the_lottery(self.lottery, self.seed)
        return " ".join(sentences)

    def to_json(self) -> dict[str, Any]:
        """In version 1 of the format, or with entitlements in version 2."""
        ratio = self.ratio and {"lower": str(self.ratio.lower), "upper": str(self.ratio.upper)}
        return {
            "format": format_tag("best", 2 if self.out_of is None else 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "ell": self.ell,
            "out_of": self.out_of,
            "goal": str(self.goal),
            "ratio": ratio,
            "pareto_optimal": self.pareto_optimal,
            "leximin": self.leximin,
            "lottery": self.lottery,
            "seed": self.seed,
            "envy": self.envy.to_json(),
            "unproved": list(self.unproved),
            "agents": [
                {**agent.to_json(), "envy": [each.to_json() for each in self.envy.of(agent.name)]}
                for agent in self.agents
            ],
            "reading": self.reading.to_json(),
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """A table and the verdict, or on a page an account for each person."""
        agents = self.agents
        people = [
            Person(a.name, a.bundle, a.value, a.share, a.ell, a.out_of, a.entitlement)
            for a in agents
        ]
        parts = Column("Of her share", [part_of_share(a) for a in agents], numeric=True)
        table = Table([*bundle_columns(agents), *share_columns(people), parts])
        scope = self.scope
        if detail is Detail.ILLUSTRATED:
            blocks = [
                *handed_over(people, self.envy, self.instance, self.goal),
                *self._drawn_proof(),
            ]
            plainly = in_plain_words(self.ratio, self.goal, self.leximin, self.unproved)
            scope = " ".join([*plainly, *about_the_lottery(self.lottery, self.seed)])
        else:
            blocks = list(self._text_blocks(table, explained=detail is Detail.EXPLAINED))
        title = "The most even division" if self.leximin else "The most even division found"
        size = size_text(self.instance)
        return View("best", self.verdict, scope, blocks, table, title, size, self.instance)

    def _text_blocks(self, table: Table, explained: bool) -> Iterator[Block]:
        """The proof of a violation comes first, so that the answer is last on the screen."""
        if self.proof is not None and (explained or self.verdict is Verdict.VIOLATED):
            chapters = tell_proof(self.proof, _MOST_CASES_IF_ASKED if explained else _MOST_CASES)
            yield from told(chapters)
            if not chapters:
                size = counted(case_count(self.proof), "case")
                yield Sentence(
                    f"The proof ({size}) is too large to print; `certificate` has it for `verify`."
                )
                yield Blank()
        yield table
        yield Blank()
        yield from self.envy.sentences()
        if not (self.leximin or self.seeks_ratio or self.unproved):
            yield Sentence(_ON_MORE_EFFORT)
        yield VerdictLine()

    def _drawn_proof(self) -> Iterator[Block]:
        """The proof for a page. It is folded away, since few who get the page will follow it."""
        proof = self.proof
        if proof is None or not case_count(proof):
            return
        chapters = tell_proof(proof, _MOST_CASES_IF_ASKED, rounded=True)
        about = f"In every allocation, someone has at most {bound_of(proof, rounded=True)}."
        if not chapters:
            about += f" The proof ({counted(case_count(proof), 'case')}) is too large to show."
        about += " `certificate` has the proof, and `verify` checks it with no solver."
        yield Heading("The proof")
        yield Sentence(about, "muted")
        if chapters:
            yield Fold("Show the proof", list(illustrated(chapters, {})))
