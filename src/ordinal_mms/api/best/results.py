"""The result of `best`, and the sentences that say what it proves and what it does not."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from ordinal_mms.api.best.telling import case_count, tell_proof
from ordinal_mms.api.bundles import (
    AgentAllocation,
    bundle_columns,
    drawn_bundles,
    drawn_shares,
    part_of_share,
)
from ordinal_mms.api.partitions import share_column
from ordinal_mms.api.shown import Shown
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
    Conclusion,
    Detail,
    Heading,
    Sentence,
    Table,
    View,
)
from ordinal_mms.view.chapters import illustrated, told
from ordinal_mms.view.words import counted, owed, percentage, size_text

Unproved: TypeAlias = Literal[
    "verdict", "ratio", "smallest", "certificate", "something-for-all", "pareto-optimal"
]

# A proof with more cases is printed only on request, and one with far more not at all.
_MOST_CASES = 8
_MOST_CASES_IF_ASKED = 60
_ON_HIGHER_RATIOS = (
    'Everyone has enough. To give the worst off as much as can be, add `ratio="best"`.'
)
_NOT_SETTLED: dict[Unproved, str] = {
    "verdict": "whether everyone can have {owed}",
    "ratio": "the exact best ratio",
    "smallest": "whether a smaller D would do",
    "certificate": "the recheck of the proof, which `verify` can do",
    "something-for-all": "whether more agents can have something that they value",
    "pareto-optimal": "whether the allocation is Pareto-optimal",
}


@dataclass(frozen=True)
class RatioBounds:
    """The allocation gives everyone `lower` times her share, and none beats `upper`."""

    lower: Value
    upper: Value

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


@dataclass(frozen=True)
class BestResult(Shown):
    """The verdict says whether everyone can have `goal` times her ℓ-out-of-`out_of` share.

    `ratio` is None if every share is 0, and `unproved` lists what time did not allow. `proof` shows
    that the ratio cannot be beaten, or after a search for the smallest D, that D − 1 fails.

    >>> from ordinal_mms import best
    >>> result = best([[3, 1], [1, 3]], ratio="best")
    >>> print(result.ratio.lower, result.pareto_optimal)
    3 True
    """

    verdict: Verdict
    scope: str
    ell: int
    out_of: int
    goal: Value
    ratio: RatioBounds | None
    agents: tuple[AgentAllocation, ...]
    unproved: tuple[Unproved, ...]
    instance: Instance = field(repr=False)
    proof: TableCertificate | None = field(repr=False)
    seeks_ratio: bool = False

    @property
    def pareto_optimal(self) -> bool | None:
        """True if that is proved, and None if time ran out first."""
        return None if "pareto-optimal" in self.unproved else True

    @property
    def certificate(self) -> dict[str, Any] | None:
        """The proof as JSON, which `verify` takes."""
        return None if self.proof is None else best_certificate_json(self.proof)

    def to_json(self) -> dict[str, Any]:
        ratio = self.ratio and {"lower": str(self.ratio.lower), "upper": str(self.ratio.upper)}
        return {
            "format": format_tag("best", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "ell": self.ell,
            "out_of": self.out_of,
            "goal": str(self.goal),
            "ratio": ratio,
            "pareto_optimal": self.pareto_optimal,
            "unproved": list(self.unproved),
            "agents": [agent.to_json() for agent in self.agents],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        agents = self.agents
        table = Table(
            [
                *bundle_columns(agents),
                share_column([a.share for a in agents], self.ell, self.out_of),
                Column("Of her share", [part_of_share(a) for a in agents], numeric=True),
            ]
        )
        if detail is Detail.ILLUSTRATED:
            blocks = list(self._page())
        else:
            blocks = list(self._text_blocks(table, explained=detail is Detail.EXPLAINED))
        title = "A fair" if self._stopped_at_goal else "The fairest"
        title += f" {self.ell}-out-of-{self.out_of} allocation"
        if self.unproved:
            title += " found"
        size = size_text(self.instance)
        return View("best", self.verdict, self.scope, blocks, table, title, size, self.instance)

    @property
    def _stopped_at_goal(self) -> bool:
        """Did the search end at its goal, though more may be had?"""
        return not self.seeks_ratio and self.ratio is not None and self.ratio.lower == self.goal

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
        if self._stopped_at_goal:
            yield Blank()
            yield Sentence(_ON_HIGHER_RATIOS)
        yield Conclusion()

    def _page(self) -> Iterator[Block]:
        yield drawn_bundles(self.agents, self.ell, self.out_of, self.goal)
        if self._stopped_at_goal:
            yield Sentence(_ON_HIGHER_RATIOS, "muted")
        yield drawn_shares(self.agents, self.instance, self.ell, self.out_of)
        proof = self.proof
        if proof is None or not case_count(proof):
            return
        chapters = tell_proof(proof, _MOST_CASES_IF_ASKED)
        bound = owed(proof.at_most, proof.ell, proof.d)
        about = f"In every allocation, someone has at most {bound}."
        if not chapters:
            about += f" The proof ({counted(case_count(proof), 'case')}) is too large to show."
        about += " `certificate` has the proof, and `verify` checks it with no solver."
        yield Heading("The proof")
        yield Sentence(about, "muted")
        yield from illustrated(chapters, {})


def _with_percentage(ratio: Value) -> str:
    return f"{ratio}" if ratio.denominator <= 100 else f"{ratio} (about {percentage(ratio)})"


def about_the_ratio(ratio: RatioBounds | None, goal: Value, ell: int, d: int, capped: bool) -> str:
    if ratio is None:
        return f"Every {ell}-out-of-{d} share is 0, so any allocation meets them all."
    reach = f"The best ratio is {_with_percentage(ratio.lower)}, and this allocation attains it."
    if not ratio.exact:
        beyond = "" if capped and ratio.upper == goal else f", and none beats {ratio.upper}"
        reach = f"This allocation attains the ratio {_with_percentage(ratio.lower)}{beyond}."
    if ratio.lower >= goal:
        return f"Every agent has at least {owed(goal, ell, d)}." + ("" if capped else f" {reach}")
    if ratio.upper < goal:
        return f"No allocation gives every agent {owed(goal, ell, d)}. {reach}"
    return reach


def about_the_rest(
    agents: Sequence[AgentAllocation], unproved: Collection[Unproved], asked: str
) -> list[str]:
    sentences = []
    if "pareto-optimal" not in unproved:
        sentences.append("The allocation is Pareto-optimal.")
    if (left_out := sum(not a.value for a in agents)) and "something-for-all" not in unproved:
        who = "1 agent gets" if left_out == 1 else f"{left_out:,} agents get"
        sentences.append(
            f"{who} nothing of value, which cannot change unless another agent is left with "
            "nothing or falls below the ratio."
        )
    if unproved:
        open_points = "; ".join(_NOT_SETTLED[key].format(owed=asked) for key in unproved)
        sentences.append(f"Time ran out, and a longer `time_limit` may settle this: {open_points}.")
    return sentences
