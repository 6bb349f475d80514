"""Give z3 the facts of `spec.certificates`, as the very clauses that the checker will build."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from ordinal_mms.spec.certificates.linear import ONE, Fact, Inequality, Sum
from ordinal_mms.spec.certificates.refutation import Clause, Numbering
from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.smt import Problem, any_of, number, total

# Statement 12 is called s12 in z3.
STATEMENT = "s"


class FactProblem(Problem):
    """A problem that is stated in facts."""

    def __init__(self, deadline: Deadline, seed: int = 0, effort: int = 0) -> None:
        super().__init__(deadline, seed, effort)
        self.numbering = Numbering()
        # The places of the clauses that are no facts, and of those that say an allocation fails.
        self.hints: set[int] = set()
        self.allocations: dict[int, Allocation] = {}
        self._statements_sent = 0
        self._clauses_sent = 0

    def add(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            self.deadline.check()
            self.numbering.add(fact)
        self._send()

    def add_hints(self, hints: Iterable[Fact]) -> None:
        """Add clauses that follow from the facts by arithmetic, so that z3 need not find them."""
        start = len(self.numbering.clauses)
        self.add(hints)
        self.hints.update(range(start, len(self.numbering.clauses)))

    def rule_out(self, allocation: Allocation, failure: Fact) -> None:
        """Add the fact that an allocation fails, and remember which clause says so."""
        self.add([failure])
        self.allocations[len(self.numbering.clauses) - 1] = allocation

    def add_behind_flag(self, facts: Iterable[Fact]) -> str:
        """Add facts that count only in a check that is given the flag, which is returned."""
        flag = self.flag()
        literals = [self.numbering.literal(fact) for fact in facts]
        self._send()
        for literal in literals:
            self.require(f"(=> {flag} {_text((literal,))})")
        return flag

    def evaluate(self, sums: Iterable[Sum]) -> list[Fraction]:
        """After a satisfiable check: what these come to in the model."""
        listed = list(sums)
        names = {name for each in listed for name in each.factors} & self._sorts.keys()
        model = {ONE: Fraction(1), **dict(zip(names, self.values(names), strict=True))}
        return [
            Fraction(sum(factor * model.get(name, 0) for name, factor in each.factors.items()))
            for each in listed
        ]

    def _send(self) -> None:
        """Write out the statements and clauses that z3 has not yet seen."""
        statements = self.numbering.statements
        clauses = self.numbering.clauses
        for k in range(self._statements_sent, len(statements)):
            said = statements[k]
            if isinstance(said, Inequality):
                left = total(self._terms(said))
                constant = dict(said.terms).get(ONE, 0)
                definition = f"(>= {left} {number(-constant)})"
                self._unread.append(f"(define-fun {STATEMENT}{k + 1} () Bool {definition})")
            else:
                self.declare(f"{STATEMENT}{k + 1}", "Bool")
        for clause in clauses[self._clauses_sent :]:
            self.require(_text(clause))
        self._statements_sent = len(statements)
        self._clauses_sent = len(clauses)

    def _terms(self, inequality: Inequality) -> Iterator[str]:
        for name, factor in inequality.terms:
            if name != ONE:
                if name not in self._sorts:
                    self.declare(name, "Real")
                yield name if factor == 1 else f"(* {number(factor)} {name})"


def _text(clause: Clause) -> str:
    return any_of(f"{STATEMENT}{x}" if x > 0 else f"(not {STATEMENT}{-x})" for x in clause)
