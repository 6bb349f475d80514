"""Check a certificate's form, and then that each step leaves no values uncovered."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import pairwise

from ordinal_mms.spec.certificates.facts_any import AnyGoods
from ordinal_mms.spec.certificates.facts_fixed import remainder
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.strategies import Certificate, Step, fitting_takers
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.pieces import Piece, PieceOutcome, PieceStatus
from ordinal_mms.verification.runner.run import Runner
from ordinal_mms.verification.search.certifying.solvers import SOLVERS


@dataclass(frozen=True)
class Recheck:
    """One solver's verdict on one step.

    `uncovered` holds each agent's best values, if the solver found some that no strategy fits.
    """

    step: Step
    solver: str
    verdict: Verdict
    detail: str
    uncovered: tuple[tuple[Fraction, ...], ...] | None = None


def flaw_of_form(certificate: Certificate) -> str | None:
    """What keeps these steps from being a proof, whatever a solver would say."""
    claim = certificate.claim
    if not certificate.steps or claim.ratio <= 0:
        return "it has no steps, or claims nothing"
    if (certificate.steps[0].n, certificate.steps[0].d, 1) != (claim.n, claim.d, claim.ell):
        return "its first step is about another question than its claim"
    for number, (step, assumed) in enumerate(pairwise(certificate.steps), 1):
        if (assumed.n, assumed.d) != (step.n - 1, step.d - 1):
            return f"step {number + 1} is not the smaller case that step {number} assumes"
    for number, step in enumerate(certificate.steps, 1):
        if min(step.n, step.d, step.K, len(step.strategies)) < 1:
            return f"step {number} has no agents, bundles, goods or strategies"
        for s, strategy in enumerate(step.strategies, 1):
            if check_bundles((*strategy.given, *strategy.bags), step.K, step.n, complete=False):
                wanted = f"{step.n} disjoint bundles of the {step.K} best goods"
                return f"strategy {s} of step {number} is not {wanted}"
    return None


def recheck(
    certificate: Certificate,
    solvers: Sequence[str],
    deadline: Deadline,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Recheck]:
    """Recheck every step of a well-formed certificate in every solver, until one fails."""
    steps = certificate.steps
    ratio = certificate.claim.ratio
    tasks = [(step, solver) for solver in solvers for step in reversed(steps)]
    pieces = [
        Piece(f"{step.n} {solver}", partial(_uncovered, step, ratio, step is not steps[-1], solver))
        for step, solver in tasks
    ]
    # In processes of their own, since cvc5 does not heed Ctrl-C.
    runner = Runner(jobs=jobs, progress=progress, isolate=True)
    outcomes = runner.run({}, pieces, deadline, stop=lambda values: values is not None)
    return [
        _judge(step, ratio, solver, outcome)
        for (step, solver), outcome in zip(tasks, outcomes, strict=True)
        if outcome.status is not PieceStatus.SKIPPED
    ]


def script(step: Step, ratio: Value, reduced: bool) -> str:
    """In SMT-LIB: some best values satisfy the facts, and none of the strategies fits them."""
    from ordinal_mms.verification.search.solving import FactProblem

    question = Question(step.n, None, 1, step.d, ratio)
    problem = FactProblem(Deadline())
    known = AnyGoods(question, [remainder(question, 1, 1)] if reduced else [], step.K)
    problem.add(known.facts())
    problem.add(fact for strategy in step.strategies for fact in known.misfit(strategy))
    return problem.text()


def _uncovered(
    step: Step, ratio: Value, reduced: bool, solver: str, deadline: Deadline
) -> list[list[str]] | None:
    """Each agent's best values, as text, if there are some that none of the strategies fits."""
    solve = SOLVERS[solver]
    count = step.K + 1
    unknowns = [f"v{i + 1}_{g + 1}" for i in range(step.n) for g in range(count)]
    if solve(script(replace(step, strategies=()), ratio, reduced), unknowns, deadline) is None:
        raise RuntimeError("the facts contradict each other, so covering them shows nothing")
    model = solve(script(step, ratio, reduced), unknowns, deadline)
    if model is None:
        return None
    return [[str(x) for x in model[i * count : (i + 1) * count]] for i in range(step.n)]


def _judge(step: Step, ratio: Value, solver: str, outcome: PieceOutcome) -> Recheck:
    if outcome.status is not PieceStatus.DONE:
        cause = outcome.detail.strip().rpartition("\n")[2].rstrip(".") or "time ran out"
        return Recheck(step, solver, Verdict.UNDECIDED, cause)
    if outcome.value is None:
        return Recheck(step, solver, Verdict.HOLDS, "some strategy fits all values")
    tops = tuple(tuple(map(Fraction, row)) for row in outcome.value)
    if any(fitting_takers(tops, s, step.d, ratio) is not None for s in step.strategies):
        raise RuntimeError(f"{solver} reports values that a strategy fits: {outcome.value}")
    return Recheck(step, solver, Verdict.VIOLATED, "no strategy fits some values", tops)
