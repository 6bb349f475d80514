"""The existence question in its plainest encoding, against which the tuned search is tested.

It assumes no smaller case and no fact about packing, and has a clause for each allocation.
"""

from itertools import combinations, pairwise, product

from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Valuation
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.smt import Problem, any_of, number, total


def eager_counterexample(
    question: Question, deadline: Deadline, *, normalised: bool, seed: int = 0
) -> list[Valuation] | None:
    """Valuations with no allocation that serves everyone, or None if there are none.

    Without `normalised` it is the definition itself, shares of 0 included. With it, values are
    ordered, each T is 1, and for ℓ = 1 each total is d.
    """
    n, m = question.n, question.goods
    problem = Problem(deadline, seed)
    v = [[problem.declare(f"v{i}_{g}", "Real") for g in range(m)] for i in range(n)]
    T = [problem.declare(f"T{i}", "Real") for i in range(n)]
    for i in range(n):
        _require_partition_securing(problem, v[i], T[i], question)
        if normalised:
            problem.require(f"(= {T[i]} 1)")
            for better, worse in pairwise(v[i]):
                problem.require(f"(>= {better} {worse})")
            if question.ell == 1:
                problem.require(f"(= {total(v[i])} {question.d})")
    owed = [
        number(question.ratio) if normalised else f"(* {number(question.ratio)} {t})" for t in T
    ]
    for owners in product(range(n), repeat=m):
        worth = [total(v[i][g] for g in range(m) if owners[g] == i) for i in range(n)]
        problem.require(any_of(f"(< {worth[i]} {owed[i]})" for i in range(n)))
    return [problem.values(row) for row in v] if problem.satisfiable() else None


def _require_partition_securing(problem: Problem, v: list[str], T: str, question: Question) -> None:
    """Good g goes into one of the first g + 1 bundles, as any partition can be numbered."""
    places = [[problem.flag() for _ in range(min(g + 1, question.d))] for g in range(len(v))]
    for worth, options in zip(v, places, strict=True):
        problem.require(f"(>= {worth} 0)")
        problem.require(any_of(options))
        for one, other in combinations(options, 2):
            problem.require(f"(not (and {one} {other}))")
    for union in combinations(range(question.d), question.ell):
        terms = (f"(ite {places[g][j]} {v[g]} 0)" for j in union for g in range(j, len(v)))
        problem.require(f"(>= {total(terms)} {T})")
