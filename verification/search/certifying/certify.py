"""Search each step of a proof once more, with z3's log on, and keep what the checker needs."""

from collections.abc import Sequence
from dataclasses import replace

from ordinal_mms.spec.certificates.check import ProofStep, Refutation, cases_of, check_steps
from ordinal_mms.spec.certificates.facts_any import AnyGoods
from ordinal_mms.spec.certificates.linear import ONE, Inequality
from ordinal_mms.spec.certificates.refutation import Clause, Group, Lemma, Numbering
from ordinal_mms.spec.question import Question
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.attempts import Attempt
from ordinal_mms.verification.search.certifying.trimming import trim
from ordinal_mms.verification.search.certifying.z3_log import LoggedFacts
from ordinal_mms.verification.search.envy import start_search


def certified(steps: Sequence[ProofStep], seed: int, deadline: Deadline) -> tuple[ProofStep, ...]:
    """The steps with their refutations, which `spec` has checked. It may raise `OutOfTime`."""
    proof = []
    for place, step in enumerate(steps, 1):
        assumed = tuple(later.question for later in steps[place:])
        cases = cases_of(step.question)
        refutations = tuple(_refute(step, assumed, case, seed, deadline) for case in cases)
        proof.append(replace(step, refutations=refutations))
    check_steps(proof, deadline.check)
    return tuple(proof)


def _refute(
    step: ProofStep,
    assumed: tuple[Question, ...],
    case: tuple[int, ...],
    seed: int,
    deadline: Deadline,
) -> Refutation:
    """Search one case again, and turn z3's log into the lemmas that refute it."""
    problem = LoggedFacts(deadline, seed)
    listed = False
    if step.question.m is None:
        known = AnyGoods(step.question, assumed, step.K)
        problem.add(known.facts())
        problem.add(fact for strategy in step.strategies for fact in known.misfit(strategy))
        refuted = not problem.satisfiable()
    else:
        search = start_search(Attempt(step.question, assumed, case, seed), problem)
        refuted = search.find() is None
        listed = search.partitions is not None
    if not refuted:
        raise RuntimeError(f"{step.question} was proved, and now has a counterexample")
    numbering = problem.numbering
    places = [place for place in range(len(numbering.clauses)) if place not in problem.hints]
    given = [numbering.clauses[place] for place in places]
    needed, lemmas = trim(numbering, given, _derived(problem, given), deadline)
    used = sorted(problem.allocations.keys() & {places[k] for k in needed})
    allocations = tuple(problem.allocations[place] for place in used)
    return Refutation(case, listed, allocations, *_renumbered(numbering, lemmas))


def _derived(problem: LoggedFacts, given: Sequence[Clause]) -> dict[Clause, bool]:
    """z3's clauses, after the hints and the inequalities without unknowns, which it never logs."""
    numbering = problem.numbering
    first: list[Clause] = []
    for k, said in enumerate(numbering.statements, 1):
        if isinstance(said, Inequality) and dict(said.terms).keys() <= {ONE}:
            first.append((k if dict(said.terms).get(ONE, 0) >= 0 else -k,))
    first += [tuple(sorted(numbering.clauses[place])) for place in sorted(problem.hints)]
    known = {tuple(sorted(set(clause))) for clause in given}
    derived = dict.fromkeys(first, False) | problem.derived
    return {clause: learnt for clause, learnt in derived.items() if clause not in known}


def _renumbered(
    numbering: Numbering, lemmas: Sequence[Lemma]
) -> tuple[tuple[Inequality | Group, ...], tuple[Lemma, ...]]:
    """Only the statements that the lemmas name, numbered as they come."""
    numbers: dict[int, int] = {}
    statements: list[Inequality | Group] = []

    def renumbered(literal: int) -> int:
        if abs(literal) not in numbers:
            said = numbering.statements[abs(literal) - 1]
            if isinstance(said, Group):
                said = Group(said.every, tuple(sorted(map(renumbered, said.literals))))
            statements.append(said)
            numbers[abs(literal)] = len(statements)
        return numbers[literal] if literal > 0 else -numbers[-literal]

    short = tuple(Lemma(tuple(map(renumbered, clause)), weights) for clause, weights in lemmas)
    return tuple(statements), short
