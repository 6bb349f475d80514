"""The existence question in its plainest encoding, against which the tuned search is tested.

It assumes no smaller case and no fact about packing, and has a clause for each allocation.
"""

from itertools import combinations, pairwise, permutations, product

from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Valuation
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.smt import Problem, all_of, any_of, number, total


def eager_counterexample(
    question: Question, deadline: Deadline, *, normalised: bool, seed: int = 0
) -> list[Valuation] | None:
    """Valuations that refute the question's claim, or None if there are none.

    Without `normalised` it is the definition itself, shares of 0 included. With it, values are
    ordered, each T is 1, and for ℓ = 1 each total is d. Only that form cannot take the options.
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
    _require_class(problem, v, question)
    ways = []
    for owners in product(range(n), repeat=m):
        bundles = [[g for g in range(m) if owners[g] == i] for i in range(n)]
        short = any_of(f"(< {total(v[i][g] for g in bundles[i])} {owed[i]})" for i in range(n))
        fair = _fair(v, bundles, question.every or question.also)
        ways.append(f"({'and' if question.every else '=>'} {fair} {short})")
    problem.require((any_of if question.every else all_of)(ways))
    return [problem.values(row) for row in v] if problem.satisfiable() else None


def _require_class(problem: Problem, v: list[list[str]], question: Question) -> None:
    """Require the question's limits on kinds of agent and on distinct values.

    There are at most K different things if any K + 1 include two that are the same.
    """

    def at_most(K: int | None, things: list[list[str]]) -> None:
        for some in combinations(things, K + 1) if K else ():
            pairs = (zip(one, other, strict=True) for one, other in combinations(some, 2))
            problem.require(any_of(all_of(f"(= {a} {b})" for a, b in pair) for pair in pairs))

    at_most(question.kinds, v)
    for row in v:
        at_most(question.distinct_values, [[worth] for worth in row])


def _fair(v: list[list[str]], bundles: list[list[int]], notion: str | None) -> str:
    """The formula that the bundles are EF1 or EFX. With no notion, it is true."""
    content = []
    for i, j in permutations(range(len(v)), 2) if notion else ():
        own = total(v[i][g] for g in bundles[i])
        rests = (total(v[i][h] for h in bundles[j] if h != g) for g in bundles[j])
        without_each = [f"(>= {own} {rest})" for rest in rests]
        if without_each:
            content.append((any_of if notion == "ef1" else all_of)(without_each))
    return all_of(content)


def _require_partition_securing(problem: Problem, v: list[str], T: str, question: Question) -> None:
    """Require a d-partition in which any ℓ bundles are worth T or more.

    Good g goes into one of the first g + 1 bundles, as any partition can be numbered.
    """
    places = [[problem.flag() for _ in range(min(g + 1, question.d))] for g in range(len(v))]
    for worth, options in zip(v, places, strict=True):
        problem.require(f"(>= {worth} 0)")
        problem.require(any_of(options))
        for one, other in combinations(options, 2):
            problem.require(f"(not (and {one} {other}))")
    for union in combinations(range(question.d), question.ell):
        terms = (f"(ite {places[g][j]} {v[g]} 0)" for j in union for g in range(j, len(v)))
        problem.require(f"(>= {total(terms)} {T})")
