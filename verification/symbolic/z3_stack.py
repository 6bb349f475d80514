"""Ask z3 whether some inequalities can all hold, as cheaply as possible."""

from collections.abc import Sequence
from fractions import Fraction

import z3

from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.z3_calls import new_solver
from ordinal_mms.verification.symbolic.linear import HalfSpace, Point, whole


class Unfinished(Exception):
    """Some paths were not explored. Whoever catches this reports `undecided`, never `holds`."""


class Z3Stack:
    """A stack of inequalities in one incremental z3 solver. Each may use just the first variables.

    Each inequality is guarded by a Boolean, so that z3 can say which few of them conflict.
    This class calls z3's C interface where the Python classes would cost more than the solving.
    """

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._solver = new_solver()
        self._context = self._solver.ctx
        self._solver.set("arith.solver", 2, "relevancy", 0, "timeout", deadline.milliseconds())
        self._variables: list[z3.ArithRef] = []
        self._declarations: list[z3.FuncDeclRef] = []
        self._multiples: dict[tuple[int, int], z3.ArithRef] = {}
        self._stack: list[HalfSpace] = []
        self._guards: dict[HalfSpace, tuple[z3.BoolRef, z3.BoolRef]] = {}
        self._guarded: dict[int, HalfSpace] = {}

    def solve(self, inequalities: Sequence[HalfSpace]) -> Point | frozenset[HalfSpace]:
        """A point where they all hold, or else a few of them that conflict."""
        variables = len(inequalities[0].form) - 1
        for i in range(len(self._variables), variables):
            self._variables.append(z3.Real(f"x{i + 1}", self._context))
            self._declarations.append(self._variables[i].decl())
        self._load(inequalities)
        return self._model(variables) if self._satisfiable() else self._core()

    def _load(self, wanted: Sequence[HalfSpace]) -> None:
        """Pop back to what the last question shares with this one, and push the rest."""
        shared = 0
        for loaded, inequality in zip(self._stack, wanted, strict=False):
            if loaded != inequality:
                break
            shared += 1
        context = self._context.ref()
        solver = self._solver.solver
        z3.Z3_solver_pop(context, solver, len(self._stack) - shared)
        for inequality in wanted[shared:]:
            z3.Z3_solver_push(context, solver)
            z3.Z3_solver_assert(context, solver, self._guard(inequality)[1].ast)
        self._stack = list(wanted)

    def _guard(self, inequality: HalfSpace) -> tuple[z3.BoolRef, z3.BoolRef]:
        """A Boolean, and the formula that it implies the inequality."""
        if inequality not in self._guards:
            context = self._context
            guard = z3.Bool(f"b{len(self._guards)}", context)
            terms = [self._multiple(i, a) for i, a in enumerate(inequality.form) if a or not i]
            summands = (z3.Ast * len(terms))(*(term.ast for term in terms))
            total = z3.ArithRef(z3.Z3_mk_add(context.ref(), len(terms), summands), context)
            compare = z3.Z3_mk_gt if inequality.strict else z3.Z3_mk_ge
            atom = z3.BoolRef(compare(context.ref(), total.ast, self._multiple(0, 0).ast), context)
            formula = z3.BoolRef(z3.Z3_mk_implies(context.ref(), guard.ast, atom.ast), context)
            self._guards[inequality] = guard, formula
            self._guarded[guard.ast.value] = inequality
        return self._guards[inequality]

    def _multiple(self, i: int, a: int) -> z3.ArithRef:
        """The term a·x_i, or the constant a for i = 0."""
        if (i, a) not in self._multiples:
            factor = z3.RealVal(a, self._context)
            self._multiples[i, a] = factor * self._variables[i - 1] if i else factor
        return self._multiples[i, a]

    def _satisfiable(self) -> bool:
        guards = (z3.Ast * len(self._stack))(*(self._guards[i][0].ast for i in self._stack))
        context = self._context.ref()
        solver = self._solver.solver
        answer = z3.Z3_solver_check_assumptions(context, solver, len(guards), guards)
        if answer == z3.Z3_L_UNDEF:
            self._deadline.check()
            raise Unfinished(f"z3 answered unknown ({self._solver.reason_unknown()})")
        return bool(answer == z3.Z3_L_TRUE)

    def _core(self) -> frozenset[HalfSpace]:
        core = self._solver.unsat_core()
        context = self._context.ref()
        guards = (z3.Z3_ast_vector_get(context, core.vector, i) for i in range(len(core)))
        return frozenset(self._guarded[guard.value] for guard in guards)

    def _model(self, variables: int) -> Point:
        model = self._solver.model()
        context = self._context.ref()
        values = [Fraction(1)]
        for declaration in self._declarations[:variables]:
            found = z3.Z3_model_get_const_interp(context, model.model, declaration.ast)
            values.append(Fraction(z3.Z3_get_numeral_string(context, found) if found else 0))
        return whole(values)
