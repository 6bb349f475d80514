"""Put obligations to z3 and cvc5.

Both solvers read the same SMT-LIB text that `--export` writes. Their effort is limited in steps
and not in seconds, so a busy machine gives the same answers.
"""

from collections.abc import Sequence
from importlib.metadata import version
from importlib.util import find_spec

import z3

from ordinal_mms.verification.proofs.kernel import smt
from ordinal_mms.verification.proofs.kernel.rules import Theorem
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.z3_calls import check, new_solver

# Most obligations take a small part of this. It bounds the time that a false one wastes.
Z3_STEPS = 2_000_000
Z3_TRIES = 4
# cvc5 needs these to instantiate quantifiers with known terms, and to bound products.
_TANGENTS = ("enum-inst", "nl-ext-tplanes")
# Steps and strategies, cheapest first.
_CVC5_TRIES = (
    (100_000, _TANGENTS),
    (500_000, (*_TANGENTS, "nl-ext-tplanes-interleave")),
    (1_000_000, _TANGENTS),
)


def smt_lib(theorem: Theorem) -> str:
    heading = f"; {theorem.name}: the last assertion denies the goal, so unsat proves it."
    return f"{heading}\n{smt.smt_lib(*theorem.obligation())}"


def z3_proves(text: str, deadline: Deadline, seed: int = 0) -> bool:
    """Whether z3 finds the script unsatisfiable. Its search is erratic, so it has a few tries."""
    for attempt in range(Z3_TRIES):
        solver = new_solver(rlimit=Z3_STEPS, random_seed=Z3_TRIES * seed + attempt)
        solver.from_string(text)
        satisfiable = check(solver, deadline)
        if satisfiable is not None:
            return not satisfiable
    return False


def has_cvc5() -> bool:
    return find_spec("cvc5") is not None


def cvc5_answer(text: str, deadline: Deadline, seed: int = 0) -> str:
    """What cvc5 says of the script: sat, unsat or unknown."""
    for steps, strategies in _CVC5_TRIES:
        answer = _ask_cvc5(text, steps, strategies, deadline, seed)
        if answer in ("sat", "unsat"):
            return answer
        deadline.check()
    return "unknown"


def _ask_cvc5(
    text: str, steps: int, strategies: Sequence[str], deadline: Deadline, seed: int
) -> str:
    """One try of cvc5, within this many steps."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    limits = {"rlimit-per": steps, "tlimit-per": deadline.milliseconds()}
    for option, value in {**limits, "seed": seed, "sat-random-seed": seed}.items():
        solver.setOption(option, str(value))
    for strategy in strategies:
        solver.setOption(strategy, "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "obligation")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager()).strip()
    return answer


def solver_versions() -> dict[str, str]:
    return {"z3": z3.get_version_string(), **({"cvc5": version("cvc5")} if has_cvc5() else {})}
