"""One run of a conjecture's code on unknowns, and what it leaves for the solvers to judge."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.search.conjectures.model import Conjecture, Inconclusive, Inputs, Risk
from ordinal_mms.verification.search.conjectures.share import AskedShare, asking
from ordinal_mms.verification.symbolic.path import Path


@dataclass(frozen=True)
class Unknowns:
    """Where each unknown stands.

    First come the values of each kind of agent, then the shares that the code may ask for, and last
    the threshold, if there is one.
    """

    kinds: int
    goods: int
    spare: int
    has_threshold: bool

    @classmethod
    def of(cls, conjecture: Conjecture) -> "Unknowns":
        return cls(
            kinds=conjecture.kinds,
            goods=conjecture.question.goods,
            spare=conjecture.spare_unknowns,
            has_threshold=conjecture.has_threshold,
        )

    @property
    def shares(self) -> range:
        first = self.kinds * self.goods
        return range(first, first + self.spare)

    @property
    def count(self) -> int:
        return self.shares.stop + (1 if self.has_threshold else 0)

    def of_kind(self, kind: int) -> range:
        return range(kind * self.goods, (kind + 1) * self.goods)

    def rows(self, x: Sequence[Any], kinds: Sequence[int]) -> list[list[Any]]:
        """The valuations of agents of these kinds, out of a list with an entry for each unknown."""
        return [[x[j] for j in self.of_kind(kind)] for kind in kinds]


@dataclass(frozen=True)
class Trace:
    """What one run on unknowns came to.

    Agent i was of kind `kinds[i]`, and the row of each risk is such a kind. `choices` are those of
    the chooser. A run that raised has an `error`, and fails wherever its path can be taken.
    """

    answer: object
    risks: Sequence[Risk]
    kinds: Sequence[int]
    choices: Sequence[int]
    shares: Sequence[AskedShare]
    has_extra_shares: bool
    error: Exception | None = None


def trace(conjecture: Conjecture, path: Path) -> Trace:
    """The program that is explored: the conjecture's code, on any values that it is about."""
    unknowns = Unknowns.of(conjecture)
    x = path.values
    for unknown in x:
        path.assume(Relation(unknown, ">=", 0))
    if conjecture.ordered:
        for v in unknowns.rows(x, range(unknowns.kinds)):
            for better, worse in pairwise(v):
                path.assume(Relation(better, ">=", worse))
    kinds = _any_kinds(conjecture.rows, unknowns.kinds, path)
    chooser = path.chooser()
    inputs = Inputs(unknowns.rows(x, kinds), chooser, path.deadline, x[-1], path.assume)
    answer = None
    error = None
    with asking(path, unknowns.shares) as asked:
        try:
            with conjecture.guarded(path):
                answer = conjecture.answer(inputs)
        except Inconclusive as raised:
            error = raised
    risks = [Risk()] if error else conjecture.risks(inputs, answer)
    risks = [risk if risk.row is None else replace(risk, row=kinds[risk.row]) for risk in risks]
    return Trace(answer, risks, kinds, chooser.made, asked.shares, asked.has_overflowed, error)


def _any_kinds(agents: int, most: int, path: Path) -> list[int]:
    """Each way to give the agents their kinds, since code may treat the first agent specially.

    Kinds are numbered as they first appear. All are used, as two kinds may still have equal values.
    """
    kinds: list[int] = []
    for i in range(agents):
        used = len(set(kinds))
        if agents - i == most - used:
            kinds.append(used)
        else:
            kinds.append(path.pick(range(min(used + 1, most))))
    return kinds
