"""Appendix D before Proposition 1: the two definitions, the example, and what carries over."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise, permutations, product

from ordinal_mms.reference.bags import Monotone
from ordinal_mms.reference.bidirectional import fill_bags, simulate
from ordinal_mms.reference.ordering import pick_in_turn
from ordinal_mms.reference.responsive import made_submodular
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.responsive import (
    Goods,
    SetFunction,
    is_dominated,
    is_responsive,
    is_strictly_responsive,
    subsets,
)
from ordinal_mms.spec.types import Bundle, Value
from ordinal_mms.verification.audit.examples.appendices.set_functions import (
    rank_alike,
    submodularity_violation,
    tabulate,
)
from ordinal_mms.verification.audit.findings import Finding, compared, equal
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.symbolic.explorer import explore
from ordinal_mms.verification.symbolic.path import Path


def additive_is_responsive(m: int = 3) -> list[Finding]:
    """Both definitions, for all non-negative real values of m goods."""

    def program(path: Path) -> bool:
        for worth in path.values:
            path.assume(Relation(worth, ">=", 0))
        v = partial(value, path.values)
        return is_strictly_responsive(v, m) and is_responsive(v, m)

    return _without_exception("paths", _on_all_paths(program, m))


def definitions_compared(m: int = 3) -> list[Finding]:
    """For all real set functions on m goods: exchange implies domination, and only ties differ."""
    bundles = list(subsets(range(m)))

    def program(path: Path) -> bool:
        v = dict(zip(bundles, path.values, strict=True)).__getitem__
        if is_strictly_responsive(v, m):
            return is_responsive(v, m)
        exchanges = ((X, Y) for X, Y in permutations(bundles, 2) if len(X ^ Y) == len(X) == len(Y))
        return not is_responsive(v, m) or any(v(X) == v(Y) for X, Y in exchanges)

    return _without_exception("paths", _on_all_paths(program, len(bundles)))


def four_goods_example() -> list[Finding]:
    """Goods w < x < y < z, and an order of four bundles that only a responsive valuation has."""
    worst_first = "∅<w<x<y<wx<wy<z<xy<wxy<wz<xz<yz<wxz<wyz<xyz<wxyz"
    v = {_named(name): worth for worth, name in enumerate(worst_first.split("<"))}.__getitem__

    def in_order(u: SetFunction) -> bool:
        chains = (["w", "x", "y", "z"], ["z", "xy", "wxy", "wz"])
        return all(u(_named(a)) < u(_named(b)) for chain in chains for a, b in pairwise(chain))

    def comparable(X: str, Y: str) -> bool:
        return is_dominated(v, _named(X), _named(Y)) or is_dominated(v, _named(Y), _named(X))

    additive = _on_all_paths(lambda path: in_order(partial(value, path.values)), 4)
    return [
        equal("one of {z} and {x, y} dominates", comparable("z", "xy"), False),
        equal("one of {w, z} and {w, x, y} dominates", comparable("wz", "wxy"), False),
        equal("our valuation has the order", in_order(v), True),
        equal(
            "it meets both definitions", is_responsive(v, 4) and is_strictly_responsive(v, 4), True
        ),
        equal(
            "some additive valuation, in any real numbers, has the order", True in additive, False
        ),
    ]


def _named(letters: str) -> Goods:
    return frozenset(g for g, letter in enumerate("wxyz") if letter in letters)


def picking_dominates(n: int = 2, m: int = 4) -> list[Finding]:
    """For all rankings of m goods by n agents, and all ways to give out or withhold the turns."""
    results: Counter[bool] = Counter()
    for others in product(permutations(range(m)), repeat=n - 1):
        rankings = [tuple(range(m)), *others]
        for holders in product(range(n + 1), repeat=m):
            turns = tuple(tuple(j for j in range(m) if holders[j] == i) for i in range(n))
            picked = pick_in_turn(rankings, turns, Run())
            results[all(map(_dominates_turns, rankings, turns, picked))] += 1
    return _without_exception("picking sequences", results)


def _dominates_turns(best_first: Sequence[int], turns: Bundle, picked: Bundle) -> bool:
    promised = frozenset(best_first[j] for j in turns)
    return is_dominated(_ranked(best_first), promised, frozenset(picked))


def _ranked(best_first: Sequence[int]) -> SetFunction:
    return lambda X: sum(len(best_first) - best_first.index(g) for g in X)


def lemma_5_for_responsive(n: int = 2, m: int = 5) -> list[Finding]:
    """Thresholds that serve each agent's clones serve the agents, for all responsive valuations.

    Algorithm 3 sees only which bundles an agent accepts, so we try every such family. Trying the
    agents in every order covers every choice of who takes a bag.
    """
    agents = [Monotone(partial(_accepts, family), m) for family in accepted_families(m)]
    served_alone = [agent for agent in agents if len(simulate(agent, 1, n)) > n]
    results = Counter(
        len(fill_bags(profile, [1] * n, Run())) == n for profile in product(served_alone, repeat=n)
    )
    return _without_exception("profiles", results)


def _accepts(family: frozenset[Goods], bag: Bundle) -> Value:
    return int(frozenset(bag) in family)


def accepted_families(m: int) -> list[frozenset[Goods]]:
    """Each family of bundles of m ordered goods that holds whatever dominates a member."""
    v = _ranked(range(m))
    best_first = sorted(subsets(range(m)), key=v, reverse=True)
    families: list[frozenset[Goods]] = [frozenset()]
    for X in best_first:
        better = {Y for Y in best_first if Y != X and is_dominated(v, X, Y)}
        families += [family | {X} for family in families if better <= family]
    return families


def submodular_without_ties(m: int = 3) -> list[Finding]:
    """Remark 3's premise, for every ranking of bundles in which only the top ones tie a subset."""
    results: Counter[bool] = Counter()
    for ranks in _rankings_without_ties(list(subsets(range(m))), {}):
        concave = tabulate(made_submodular(ranks.__getitem__, m), m)
        alike = rank_alike(tabulate(ranks.__getitem__, m), concave)
        results[alike and submodularity_violation(concave) is None] += 1
    return _without_exception("rankings", results)


def _rankings_without_ties(
    unranked: Sequence[Goods], ranks: dict[Goods, int]
) -> Iterator[dict[Goods, int]]:
    """Give the next rank to all that is left, or to some bundles whose subsets all have theirs."""
    rank = len(ranks)
    yield ranks | dict.fromkeys(unranked, rank)
    ready = [X for X in unranked if not any(Y < X for Y in unranked)]
    for chosen in subsets(range(len(ready))):
        level = {ready[i]: rank for i in chosen}
        if 0 < len(level) < len(unranked):
            yield from _rankings_without_ties(
                [X for X in unranked if X not in level], ranks | level
            )


def _on_all_paths(program: Callable[[Path], bool], variables: int) -> Counter[bool]:
    results: Counter[bool] = Counter()
    for ending in explore(program, variables, deadline=Deadline()):
        if ending.error is not None:
            raise ending.error
        results[bool(ending.result)] += 1
    return results


def _without_exception(cases: str, results: Counter[bool]) -> list[Finding]:
    return [
        compared(f"{cases} tried", Relation(results.total(), ">", 0)),
        equal(f"{cases} that fail", results[False], 0),
    ]
