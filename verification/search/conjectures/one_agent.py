"""Rule out a risk from what a path says of one agent's values alone.

Most algorithms compare an agent's values only with each other and with her share. Then a path is a
separate story for each agent, and thousands of paths tell the same few stories, of one agent or of
another. So each is put to z3 once, and the few inequalities that refute it are kept.

Leaving out the other inequalities can only make a risk look real, so a risk ruled out here is not.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conjectures.model import Risk
from ordinal_mms.verification.search.conjectures.share import AskedShare
from ordinal_mms.verification.search.conjectures.tracing import Unknowns
from ordinal_mms.verification.search.placement import secured_value
from ordinal_mms.verification.search.smt import Problem, number, total
from ordinal_mms.verification.symbolic.linear import Form, HalfSpace, unit_form
from ordinal_mms.verification.symbolic.number import Symbolic

# Inequalities over one agent's m values and, last, her share.
Story = frozenset[HalfSpace]


def term(form: Form, variables: Sequence[str]) -> str:
    """A linear form in SMT-LIB."""
    products = (f"(* {number(a)} {x})" for a, x in zip(form[1:], variables, strict=True) if a)
    return total([number(form[0]), *products])


def at_most_share(problem: Problem, name: str, v: Sequence[str], ell: int, d: int) -> str:
    """A new real that can be as large as the ℓ-out-of-d share, and no larger."""
    secured = secured_value(problem, name, v, ell, d)
    # A hint: some d − j bundles miss the first j goods, and ℓ of them are below average.
    for j in range(min(d - ell, len(v)) + 1):
        problem.require(f"(<= (* {d - j} {secured}) (* {ell} {total(v[j:])}))")
    return secured


def own_share(
    question: Question, unknowns: Unknowns, kind: int, shares: Sequence[AskedShare]
) -> int | None:
    """The position of the unknown that is this kind's share, if the code has asked for that."""
    wanted = share_of(unknowns, kind, question.ell, question.d)
    return unknowns.shares[shares.index(wanted)] if wanted in shares else None


@lru_cache(maxsize=256)
def share_of(unknowns: Unknowns, kind: int, ell: int, d: int) -> AskedShare:
    """The ℓ-out-of-d share of all the values of one kind of agent."""
    return AskedShare.of((unit_form(j, unknowns.count) for j in unknowns.of_kind(kind)), ell, d)


@lru_cache(maxsize=4)
def _impossible_stories(_goods: int, _ell: int, _d: int) -> list[Story]:
    """They are facts about shares, whatever the code, so all the pieces in a process share them."""
    return []


class OneAgent:
    """A solver that knows of one valuation and its share."""

    def __init__(self, question: Question, unknowns: Unknowns, deadline: Deadline) -> None:
        self._question = question
        self._unknowns = unknowns
        self._deadline = deadline
        self._impossible = _impossible_stories(question.goods, question.ell, question.d)
        self._answers: dict[Story, bool] = {}
        self._restricted: dict[tuple[int, int | None], dict[HalfSpace, HalfSpace | None]] = {}
        self._flags: dict[HalfSpace, str] = {}
        self._variables = [*(f"x{g}" for g in range(question.goods)), "share"]

    def rules_out(
        self,
        condition: Sequence[HalfSpace],
        risk: Risk,
        shares: Sequence[AskedShare],
        ratio: Value,
        share_is_positive: bool,
    ) -> bool:
        """True only if the agent is nowhere on the path owed more than the risk's amount."""
        if risk.row is None:
            return False
        position = own_share(self._question, self._unknowns, risk.row, shares)
        m = self._unknowns.goods
        amount: object = risk.amount
        if isinstance(amount, Symbolic):
            hers = self._over_her_unknowns(amount.form, risk.row, None)
        else:
            hers = (risk.amount, *[0] * (m + 1))
        if hers is None:
            return False
        shortfall = (*(-a for a in hers[:-1]), ratio)
        story = {HalfSpace.of(shortfall, strict=not risk.or_equal)}
        if share_is_positive:
            story.add(HalfSpace.of(unit_form(m, m + 1), strict=True))
        story.update(self._about(risk.row, position, condition))
        return self._is_impossible(frozenset(story))

    def _about(
        self, kind: int, position: int | None, condition: Sequence[HalfSpace]
    ) -> list[HalfSpace]:
        """The inequalities that speak of her alone."""
        known = self._restricted.setdefault((kind, position), {})
        for inequality in condition:
            if inequality not in known:
                form = self._over_her_unknowns(inequality.form, kind, position)
                known[inequality] = None if form is None else HalfSpace.of(form, inequality.strict)
        return list(filter(None, map(known.get, condition)))

    def _over_her_unknowns(self, form: Form, kind: int, position: int | None) -> Form | None:
        """None if the form has any unknown but her values and the one at `position`."""
        values = [form[1 + j] for j in self._unknowns.of_kind(kind)]
        share = 0 if position is None else form[1 + position]
        hers = (form[0], *values, share)
        return hers if sum(map(bool, hers)) == sum(map(bool, form)) else None

    def _is_impossible(self, story: Story) -> bool:
        if story not in self._answers:
            is_known = any(core <= story for core in reversed(self._impossible))
            self._answers[story] = is_known or self._is_refuted_by_z3(story)
        return self._answers[story]

    def _is_refuted_by_z3(self, story: Story) -> bool:
        flags = {self._flag(inequality): inequality for inequality in sorted(story)}
        if self._problem.satisfiable(flags):
            return False
        self._impossible.append(frozenset(flags[flag] for flag in self._problem.needed_flags()))
        return True

    def _flag(self, inequality: HalfSpace) -> str:
        """A Boolean that implies the inequality, so that z3 can say which ones it needed."""
        if inequality not in self._flags:
            flag = self._flags[inequality] = self._problem.flag()
            sign = ">" if inequality.strict else ">="
            holds = f"({sign} {term(inequality.form, self._variables)} 0)"
            self._problem.require(f"(=> {flag} {holds})")
        return self._flags[inequality]

    @cached_property
    def _problem(self) -> Problem:
        problem = Problem(self._deadline)
        *v, share = (problem.declare(name, "Real") for name in self._variables)
        secured = at_most_share(problem, "secured", v, self._question.ell, self._question.d)
        problem.require(f"(<= {share} {secured})")
        return problem
