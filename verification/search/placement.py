"""Say in a formula that goods can be split into d bundles, by Booleans that place each good."""

from collections.abc import Sequence
from itertools import combinations

from ordinal_mms.verification.search.smt import Problem, any_of, total


def bundle_values(problem: Problem, v: Sequence[str], d: int) -> list[str]:
    """The values of the bundles of some d-partition, which the solver chooses.

    Bundles are numbered in the order of their first goods. Every partition can be, at any ℓ.
    """
    places = [[problem.flag() for _ in range(min(g + 1, d))] for g in range(len(v))]
    for g, options in enumerate(places):
        problem.require(any_of(options))
        for one, other in combinations(options, 2):
            problem.require(f"(not (and {one} {other}))")
        for j in range(1, len(options)):
            previous_is_open = any_of(places[earlier][j - 1] for earlier in range(j - 1, g))
            problem.require(f"(=> {options[j]} {previous_is_open})")
    return [total(f"(ite {places[g][j]} {v[g]} 0)" for g in range(j, len(v))) for j in range(d)]


def secured_value(problem: Problem, name: str, v: Sequence[str], ell: int, d: int) -> str:
    """A new real that can be as large as the ℓ-out-of-d share, and no larger.

    The ℓ least of the bundles total the maximum, over all levels c, of ℓc − Σ max(0, c − bundle).
    """
    secured = problem.declare(name, "Real")
    c = problem.declare(f"{name}_level", "Real")
    shortfalls = [problem.declare(f"{name}_shortfall{j}", "Real") for j in range(d)]
    for shortfall, bundle in zip(shortfalls, bundle_values(problem, v, d), strict=True):
        problem.require(f"(>= {shortfall} 0)" if ell > 1 else f"(= {shortfall} 0)")
        problem.require(f"(>= (+ {bundle} {shortfall}) {c})")
    problem.require(f"(= {secured} (- (* {ell} {c}) {total(shortfalls)}))")
    return secured
