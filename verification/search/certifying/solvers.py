"""Give one script to z3 or to cvc5. Each answers with a model, or None if there is none."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from importlib.util import find_spec

from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

Model = list[Fraction] | None


def solve_with_z3(script: str, unknowns: Sequence[str], deadline: Deadline) -> Model:
    """The values of the unknowns in one of z3's models of the script."""
    import z3

    from ordinal_mms.verification.runner.z3_calls import check, new_solver

    solver = new_solver(relevancy=0)
    solver.set("arith.solver", 2)
    solver.from_string(script)
    answer = check(solver, deadline)
    if answer is None:
        raise _gave_up(solver.reason_unknown(), deadline)
    if not answer:
        return None
    model = solver.model()
    return [model.eval(z3.Real(name, solver.ctx), True).as_fraction() for name in unknowns]


def solve_with_cvc5(script: str, unknowns: Sequence[str], deadline: Deadline) -> Model:
    """The values of the unknowns in one of cvc5's models of the script."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("produce-models", "true")
    solver.setOption("incremental", "false")
    solver.setOption("tlimit-per", str(deadline.milliseconds()))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, f"(set-logic QF_LRA)\n{script}", "step")
    symbols = parser.getSymbolManager()
    while not (command := parser.nextCommand()).isNull():
        complaint = command.invoke(solver, symbols).strip()
        if complaint:
            raise RuntimeError(f"cvc5 refused the script: {complaint}")
    answer = solver.checkSat()
    if answer.isUnsat():
        return None
    if not answer.isSat():
        raise _gave_up(str(answer), deadline)
    declared = {str(term): term for term in symbols.getDeclaredTerms()}
    return [Fraction(solver.getValue(declared[name]).getRealValue()) for name in unknowns]


def _gave_up(reason: str, deadline: Deadline) -> Exception:
    return OutOfTime() if deadline.remaining() < 0.05 else RuntimeError(f"no answer: {reason}")


SOLVERS: dict[str, Callable[[str, Sequence[str], Deadline], Model]] = {
    "z3": solve_with_z3,
    "cvc5": solve_with_cvc5,
}


def installed_solvers() -> list[str]:
    return [name for name in SOLVERS if _can_import(name)]


def _can_import(name: str) -> bool:
    try:
        return find_spec(name) is not None
    except ImportError:
        return False
