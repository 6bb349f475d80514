"""Put obligations to z3 and cvc5, and look for examples and counterexamples.

Both solvers read the same SMT-LIB text that `--export` writes. Their effort is limited in steps
and not in seconds, so a busy machine gives the same answers.
"""

from collections.abc import Mapping, Sequence
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any

import z3

from ordinal_mms.verification.proofs.kernel import Obligation, Theorem, conjunction
from ordinal_mms.verification.proofs.language import LONGEST, Sort, Term, written_out
from ordinal_mms.verification.runner.deadline import Deadline

Z3_STEPS = 2_000_000
Z3_TRIES = 4
_TANGENTS = ("enum-inst", "nl-ext-tplanes")
_CVC5_TRIES = (
    (100_000, _TANGENTS),
    (500_000, (*_TANGENTS, "nl-ext-tplanes-interleave")),
    (1_000_000, _TANGENTS),
)


def smt_lib(obligation: Obligation) -> str:
    solver = z3.SimpleSolver()
    solver.add(*obligation.hypotheses, z3.Not(obligation.goal))
    heading = f"; {obligation.name}: the last assertion denies the goal, so unsat proves it."
    return f"{heading}\n(set-logic UFNIRA)\n{solver.sexpr()}(check-sat)\n"


def z3_proves(text: str, deadline: Deadline) -> bool:
    """Non-linear search is erratic, so a few short tries do better than a long one."""
    for seed in range(Z3_TRIES):
        solver = _limited_solver(z3.Context(), deadline)
        solver.set(random_seed=seed)
        solver.from_string(text)
        if (answer := solver.check()) != z3.unknown:
            return bool(answer == z3.unsat)
    deadline.check()
    return False


def has_cvc5() -> bool:
    return find_spec("cvc5") is not None


def cvc5_answer(text: str, deadline: Deadline) -> str:
    """One of sat, unsat and unknown."""
    for steps, strategies in _CVC5_TRIES:
        if (answer := _ask_cvc5(text, steps, strategies, deadline)) in ("sat", "unsat"):
            return answer
        deadline.check()
    return "unknown"


def _ask_cvc5(text: str, steps: int, strategies: Sequence[str], deadline: Deadline) -> str:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit-per", str(steps))
    solver.setOption("tlimit-per", str(deadline.milliseconds()))
    for strategy in strategies:
        solver.setOption(strategy, "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "obligation")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager()).strip()
    return answer


def has_example(theorem: Theorem, deadline: Deadline) -> bool:
    """Can the hypotheses all be true, with every sum written out and an induction under way?"""
    return _model(theorem, theorem.example, None, deadline) is not None


def counterexample(
    theorem: Theorem, conclusion: int, deadline: Deadline
) -> dict[str, object] | None:
    """Small values at which the hypotheses are true and this one of the conclusions is false."""
    found = _model(theorem, {}, conclusion, deadline)
    if found is None and theorem.example:
        return _model(theorem, theorem.example, conclusion, deadline)
    return found


def _model(
    theorem: Theorem, fixed: Mapping[str, Any], denied: int | None, deadline: Deadline
) -> dict[str, object] | None:
    variables: dict[str, tuple[Sort, Term]] = {}

    def choose(name: str, sort: Sort) -> Term:
        known = name in fixed and sort.arity == 0
        variables[name] = sort, sort.cast(fixed[name]) if known else sort.variable(name)
        return variables[name][1]

    with written_out() as limits:
        statement = theorem.statement(choose)
    wanted = [*limits, *statement.given]
    for name, (sort, variable) in variables.items():
        if sort.arity == 1:
            wanted += [variable(i) == entry for i, entry in enumerate(fixed.get(name, ()))]
    if denied is not None:
        wanted.append(z3.Not(statement.then[denied]))
    elif statement.induction is not None:
        wanted.append(variables[statement.induction][1] > 0)
    formula = conjunction(wanted)
    # The share cannot be written out, so a model may give it a value that it does not have.
    if "share[" in formula.sexpr():
        return None
    context = z3.Context()
    solver = _limited_solver(context, deadline)
    solver.add(formula.translate(context))
    if solver.check() != z3.sat:
        deadline.check()
        return None
    model = solver.model().translate(z3.main_ctx())
    length = fixed.get("m", LONGEST)
    return {name: _read(model, sort, term, length) for name, (sort, term) in variables.items()}


def _read(model: Any, sort: Sort, term: Term, length: int, *indices: int) -> object:
    if len(indices) < sort.arity:
        return [_read(model, sort, term, length, *indices, i) for i in range(length)]
    return str(model.eval(term(*indices) if indices else term, model_completion=True))


def _limited_solver(context: Any, deadline: Deadline) -> Any:
    """The plain solver: z3's default one switches between methods by the clock."""
    deadline.check()
    solver = z3.SimpleSolver(ctx=context)
    solver.set(rlimit=Z3_STEPS, timeout=deadline.milliseconds())
    return solver


def solver_versions() -> dict[str, str]:
    return {"z3": z3.get_version_string(), **({"cvc5": version("cvc5")} if has_cvc5() else {})}
