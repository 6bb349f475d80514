"""Ask z3 whether a path's inequalities can all hold, as seldom and as cheaply as possible."""

from collections.abc import Sequence
from fractions import Fraction

import z3

from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.z3_calls import new_solver
from ordinal_mms.verification.symbolic.linear import Inequality, Point, whole


class Unfinished(Exception):
    """Some paths were not explored. Whoever catches this reports `undecided`, never `holds`."""


class Solver:
    """A stack of inequalities in one incremental z3 solver.

    Each inequality is guarded by a Boolean, so that z3 can say which few of them conflict. A
    conflict is remembered, and answers the same question on every other path that contains it.
    This class calls z3's C interface where the Python classes would cost more than the solving.
    """

    def __init__(self, variables: int, deadline: Deadline) -> None:
        self._deadline = deadline
        self._solver = new_solver()
        self._context = self._solver.ctx
        self._solver.set("arith.solver", 2, "relevancy", 0, "timeout", deadline.milliseconds())
        self._variables = [z3.Real(f"x{i + 1}", self._context) for i in range(variables)]
        self._declarations = [x.decl() for x in self._variables]
        self._multiples: dict[tuple[int, int], z3.ArithRef] = {}
        self._stack: list[Inequality] = []
        self._guards: dict[Inequality, tuple[z3.BoolRef, z3.BoolRef]] = {}
        self._guarded: dict[int, Inequality] = {}
        self._conflicts: dict[Inequality, list[frozenset[Inequality]]] = {}

    def solve(self, known: dict[Inequality, None], extra: Inequality) -> Point | None:
        """A point where `known`, which is satisfiable, and `extra` hold. None if there is none."""
        for conflict in self._conflicts.get(extra, ()):
            if known.keys() >= conflict:
                return None
        self._load([*known, extra])
        if self._satisfiable():
            return self._model()
        self._conflicts.setdefault(extra, []).append(self._core() - {extra})
        return None

    def _load(self, wanted: Sequence[Inequality]) -> None:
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

    def _guard(self, inequality: Inequality) -> tuple[z3.BoolRef, z3.BoolRef]:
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

    def _core(self) -> frozenset[Inequality]:
        core = self._solver.unsat_core()
        context = self._context.ref()
        guards = (z3.Z3_ast_vector_get(context, core.vector, i) for i in range(len(core)))
        return frozenset(self._guarded[guard.value] for guard in guards)

    def _model(self) -> Point:
        model = self._solver.model()
        context = self._context.ref()
        values = [Fraction(1)]
        for declaration in self._declarations:
            found = z3.Z3_model_get_const_interp(context, model.model, declaration.ast)
            values.append(Fraction(z3.Z3_get_numeral_string(context, found) if found else 0))
        return whole(values)
