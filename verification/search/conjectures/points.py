"""Ask z3 whether, somewhere on a path, an agent has a partition that makes a risk real."""

from collections.abc import Sequence
from itertools import combinations, count

from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Partition, Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conjectures.model import Risk
from ordinal_mms.verification.search.conjectures.share import Definition
from ordinal_mms.verification.search.placement import secured_value
from ordinal_mms.verification.search.smt import Problem, any_of, number, total
from ordinal_mms.verification.symbolic.linear import Form, Inequality
from ordinal_mms.verification.symbolic.number import Symbolic


class Points:
    """The unknowns are `rows` valuations, and after them the shares that the code asks for."""

    def __init__(self, question: Question, rows: int, unknowns: int, deadline: Deadline) -> None:
        self._problem = problem = Problem(deadline)
        self._x = [problem.declare(f"x{j}", "Real") for j in range(unknowns)]
        self._names = (f"share{i}" for i in count())
        self._first_share = rows * question.goods
        self._partitions: dict[Definition, list[Partition]] = {}
        self._owed = []
        for i in range(rows):
            v = self._x[i * question.goods : (i + 1) * question.goods]
            secured = self._secured(v, question.ell, question.d)
            self._owed.append(f"(* {number(question.ratio)} {secured})")

    def failing(
        self, condition: Sequence[Inequality], risks: Sequence[Risk], shares: Sequence[Definition]
    ) -> Sequence[Value] | None:
        if not risks:
            return None
        problem = self._problem
        problem.push()
        for form, strict in condition:
            problem.require(f"({'>' if strict else '>='} {self._term(form)} 0)")
        problem.require(any_of(map(self._is_real, risks)))
        for i, share in enumerate(shares, self._first_share):
            secured = self._secured([self._term(v) for v in share.values], share.ell, share.d)
            problem.require(f"(<= {self._x[i]} {secured})")
            for partition in self._partitions.setdefault(share, []):
                self._require_no_better(i, share, partition)
        point = self._with_true_shares(shares)
        problem.pop()
        return point

    def _with_true_shares(self, shares: Sequence[Definition]) -> Sequence[Value] | None:
        """No partition beats a share. z3 is told of each partition once a model overlooks it."""
        while self._problem.satisfiable():
            point = self._problem.values(self._x)
            for i, share in enumerate(shares, self._first_share):
                if (best := share.solved_at(point)).lower > point[i]:
                    self._partitions[share].append(best.partition)
                    self._require_no_better(i, share, best.partition)
                    break
            else:
                return point
        return None

    def _require_no_better(self, i: int, share: Definition, partition: Partition) -> None:
        bundles = [total(self._term(share.values[g]) for g in bundle) for bundle in partition]
        bundles += ["0"] * (share.d - len(bundles))
        unions = combinations(bundles, share.ell)
        self._problem.require(any_of(f"(<= {total(union)} {self._x[i]})" for union in unions))

    def _secured(self, v: Sequence[str], ell: int, d: int) -> str:
        secured = secured_value(self._problem, next(self._names), v, ell, d)
        # A hint: some d − j bundles miss the first j goods, and ℓ of them are below average.
        for j in range(min(d - ell, len(v)) + 1):
            self._problem.require(f"(<= (* {d - j} {secured}) (* {ell} {total(v[j:])}))")
        return secured

    def _is_real(self, risk: Risk) -> str:
        if risk.row is None:
            return "true"
        amount: object = risk.amount
        bar = self._term(amount.form) if isinstance(amount, Symbolic) else number(risk.amount)
        return f"({'>=' if risk.or_equal else '>'} {self._owed[risk.row]} {bar})"

    def _term(self, form: Form) -> str:
        terms = (f"(* {number(a)} {x})" for a, x in zip(form[1:], self._x, strict=True) if a)
        return total([number(form[0]), *terms])
