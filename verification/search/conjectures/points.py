"""Ask z3 whether, somewhere on a path, an agent has a partition that makes a risk real."""

from collections.abc import Sequence
from itertools import combinations, count

from ordinal_mms.spec.types import Partition, Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conjectures.model import Conjecture, Risk
from ordinal_mms.verification.search.conjectures.one_agent import OneAgent, at_most_share, term
from ordinal_mms.verification.search.conjectures.share import AskedShare
from ordinal_mms.verification.search.conjectures.tracing import Unknowns
from ordinal_mms.verification.search.smt import Problem, all_of, any_of, number, total
from ordinal_mms.verification.symbolic.linear import HalfSpace
from ordinal_mms.verification.symbolic.number import Symbolic


class Points:
    """Finds values on a path at which it fails, with every share that the code asked for true."""

    def __init__(self, conjecture: Conjecture, deadline: Deadline) -> None:
        self.deadline = deadline
        self._question = conjecture.question
        self._unknowns = Unknowns.of(conjecture)
        self._one_agent = OneAgent(self._question, self._unknowns, deadline)
        self._problem = Problem(deadline)
        self._x = [self._problem.declare(f"x{j}", "Real") for j in range(self._unknowns.count)]
        self._names = (f"share{i}" for i in count())
        # For each kind of agent, a real that can be as large as her share.
        self._secured: dict[int, str] = {}
        # For each share that was asked for, the partitions that some model has overlooked.
        self._partitions: dict[AskedShare, list[Partition]] = {}

    def failing(
        self,
        condition: Sequence[HalfSpace],
        risks: Sequence[Risk],
        shares: Sequence[AskedShare],
        ratio: Value,
        *,
        share_is_positive: bool = False,
    ) -> Sequence[Value] | None:
        """Values of the unknowns at which some risk is real, if each agent is owed this ratio."""
        one_agent = self._one_agent
        risks = [
            risk
            for risk in risks
            if not one_agent.rules_out(condition, risk, shares, ratio, share_is_positive)
        ]
        if not risks:
            return None
        failure = any_of([self._is_real(risk, ratio, share_is_positive) for risk in risks])
        problem = self._problem
        problem.push()
        problem.require(failure)
        for form, strict in condition:
            problem.require(f"({'>' if strict else '>='} {term(form, self._x)} 0)")
        for position, share in zip(self._unknowns.shares, shares, strict=False):
            v = [term(form, self._x) for form in share.values]
            secured = at_most_share(problem, next(self._names), v, share.ell, share.d)
            problem.require(f"(<= {self._x[position]} {secured})")
            for partition in self._partitions.setdefault(share, []):
                self._require_no_better(position, share, partition)
        point = self._with_true_shares(shares)
        problem.pop()
        return point

    def _with_true_shares(self, shares: Sequence[AskedShare]) -> Sequence[Value] | None:
        """No partition beats a share. z3 is told of each partition once a model overlooks it."""
        while self._problem.satisfiable():
            point = self._problem.values(self._x)
            for position, share in zip(self._unknowns.shares, shares, strict=False):
                best = share.solved_at(point)
                if best.lower > point[position]:
                    self._partitions[share].append(best.partition)
                    self._require_no_better(position, share, best.partition)
                    break
            else:
                return point
        return None

    def _require_no_better(self, position: int, share: AskedShare, partition: Partition) -> None:
        """Some ℓ bundles of the partition are worth no more than the unknown at this position."""
        v = [term(form, self._x) for form in share.values]
        bundles = [total(v[g] for g in bundle) for bundle in partition]
        bundles += ["0"] * (share.d - len(bundles))
        unions = combinations(bundles, share.ell)
        unknown = self._x[position]
        self._problem.require(any_of(f"(<= {total(union)} {unknown})" for union in unions))

    def _is_real(self, risk: Risk, ratio: Value, share_is_positive: bool) -> str:
        if risk.row is None:
            return all_of(f"(> {self._amount(excess)} 0)" for excess in risk.excesses)
        secured = self._secured_by(risk.row)
        sign = ">=" if risk.or_equal else ">"
        is_short = f"({sign} (* {number(ratio)} {secured}) {self._amount(risk.amount)})"
        return all_of([is_short, f"(> {secured} 0)"]) if share_is_positive else is_short

    def _secured_by(self, kind: int) -> str:
        """It is made outside any `push`, so that z3 keeps what it learns of partitions."""
        if kind not in self._secured:
            v = [self._x[j] for j in self._unknowns.of_kind(kind)]
            ell = self._question.ell
            d = self._question.d
            self._secured[kind] = at_most_share(self._problem, next(self._names), v, ell, d)
        return self._secured[kind]

    def _amount(self, amount: Value | Symbolic) -> str:
        return term(amount.form, self._x) if isinstance(amount, Symbolic) else number(amount)
