"""Listen to z3, and write down each clause that it derives, in the checker's literals."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

import z3

from ordinal_mms.spec.certificates.linear import Sum, total, unknown
from ordinal_mms.spec.certificates.refutation import Clause, Numbering
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.solving import STATEMENT, FactProblem


class LoggedFacts(FactProblem):
    """A problem that records the clauses which z3 derives.

    `derived` has them in z3's order, each with whether z3 learnt it by propagation.
    """

    def __init__(self, deadline: Deadline, seed: int = 0, effort: int = 0) -> None:
        super().__init__(deadline, seed, effort)
        # z3 does not log a bound that it infers before its first guess, so it may infer none.
        self._solver.set("arith.propagation_mode", 0)
        listener = _Listener(self._context, self.numbering)
        self.derived = listener.derived
        # z3.OnClause keeps its listener in a global, which threads would share.
        self._callback = z3.Z3_on_clause_eh(listener.hear)
        z3.Z3_solver_register_on_clause(self._context.ref(), self._solver.solver, 0, self._callback)


class _Listener:
    """Translates z3's clauses as they come.

    It does not hold the solver, so no cycle leaves z3's objects to the garbage collector.
    """

    def __init__(self, context: Any, numbering: Numbering) -> None:
        self._context = context
        self.numbering = numbering
        self.derived: dict[Clause, bool] = {}
        # By z3's address of a term. Holding the term keeps z3 from giving the address to another.
        self._literals: dict[int, tuple[int | None, Any]] = {}

    def hear(self, _state: Any, hint: Any, _count: int, _premises: Any, terms: Any) -> None:
        context = self._context.ref()
        rule = z3.Z3_get_decl_name(context, z3.Z3_get_app_decl(context, z3.to_Ast(hint)))
        name = z3.Z3_get_symbol_string(context, rule)
        if name == "del":
            return
        vector = z3.to_AstVectorObj(terms)
        size = z3.Z3_ast_vector_size(context, vector)
        literals = {self._literal(z3.Z3_ast_vector_get(context, vector, k)) for k in range(size)}
        if None not in literals:
            self.derived.setdefault(tuple(sorted(x for x in literals if x)), name == "rup")

    def _literal(self, address: Any) -> int | None:
        """Our literal for a term of z3's. It is 0 for "false", and None if the term is not ours."""
        if address.value not in self._literals:
            term = z3.BoolRef(address, self._context)
            literal = None
            with suppress(ValueError):
                literal = self._read_literal(term)
            self._literals[address.value] = literal, term
        return self._literals[address.value][0]

    def _read_literal(self, term: Any) -> int:
        if z3.is_false(term) or (z3.is_not(term) and z3.is_true(term.arg(0))):
            return 0
        denied = self._literal(term.arg(0).ast) if z3.is_not(term) else None
        if denied:
            return -denied
        if z3.is_le(term) or z3.is_ge(term):
            left, right = map(_read_sum, term.children())
            return self.numbering.literal(left <= right if z3.is_le(term) else left >= right)
        return int(term.decl().name().removeprefix(STATEMENT))


def _read_sum(term: Any) -> Sum:
    if z3.is_rational_value(term):
        return total([term.as_fraction()])
    if z3.is_add(term):
        return total(map(_read_sum, term.children()))
    if z3.is_mul(term) and z3.is_rational_value(term.arg(0)):
        return Fraction(term.arg(0).as_fraction()) * _read_sum(term.arg(1))
    if term.num_args():
        raise ValueError("not linear")
    return unknown(term.decl().name())
