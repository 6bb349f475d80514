"""One run of z3 on a question with m goods, and the parts into which a hard one is split."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from ordinal_mms.spec.certificates.facts_agent import Agent
from ordinal_mms.spec.certificates.facts_fixed import remainder
from ordinal_mms.spec.certificates.linear import Fact, any_of
from ordinal_mms.spec.question import Question

# The numbers of goods worth more than 1/2 to the first agent and to the last.
Halves = tuple[int, int]

_HALF = Fraction(1, 2)
# A hard search is cut into so many parts, which keeps a small cluster busy to the end.
_STRETCHES = 64


@dataclass(frozen=True)
class Attempt:
    """Search one `case` of `spec.certificates.check.cases_of`, given some smaller questions.

    A split search covers only some `halves`, or only a `stretch` of the list of partitions, from
    which the first agent's must come.
    """

    question: Question
    assumed: tuple[Question, ...]
    case: tuple[int, ...]
    seed: int = 0
    effort: int = 0
    halves: Halves | None = None
    stretch: tuple[int, int] | None = None

    @property
    def key(self) -> str:
        """The attempt's name in a checkpoint. Stored checkpoints depend on its exact wording."""
        question = self.question
        given = "reduced" if self.assumed else "unreduced"
        if self.assumed not in ((), (remainder(question, 1, question.ell),)):
            given = f"given {' and '.join(f'{each.n} by {each.m}' for each in self.assumed)}"
        sizes = f", sizes {self.case}" if question.kinds or question.every else ""
        part = f"partitions {self.stretch}" if self.stretch else f"case {self.halves or 'all'}"
        return f"{question.size}, {given}{sizes}, {part}"

    def parts(self, partitions: int | None) -> list["Attempt"]:
        """Smaller attempts, with no bound on effort, that together cover this one.

        `partitions` is the length of its list of partitions, if it made one.
        """
        whole = replace(self, effort=0)
        if partitions:
            ends = sorted({partitions * k // _STRETCHES for k in range(_STRETCHES + 1)})
            return [replace(whole, stretch=stretch) for stretch in pairwise(ends)]
        return [
            replace(whole, halves=each) for each in all_halves(self.question, self.question.goods)
        ]


def all_halves(question: Question, count: int) -> Iterator[Halves]:
    """Each possible pair of counts of goods worth over 1/2, among the `count` best.

    Agents may be renamed, so they are sorted by that count. Each bin holds at most one such good.
    """
    for first in range(min(question.d, count), -1, -1):
        for last in range(first + 1) if question.n > 1 else [first]:
            yield first, last


def have_halves(agents: Sequence[Agent], halves: Halves) -> Iterator[Fact]:
    """The facts that the counts of goods over 1/2 fall from `halves[0]` to `halves[1]`."""
    for agent, following in pairwise(agents):
        for mine, next_agents in zip(agent.v[: agent.question.d], following.v, strict=False):
            yield any_of([next_agents <= _HALF, mine > _HALF])
    for agent, count in zip((agents[0], agents[-1]), halves, strict=True):
        yield from (
            worth > _HALF if g < count else worth <= _HALF for g, worth in enumerate(agent.v)
        )
