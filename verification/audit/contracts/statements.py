"""The contracts. Each must return True whenever its `pre` lines hold, and says what it bears on.

Values are tuples of `int` of a fixed length, on which CrossHair can finish every path.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from ordinal_mms.reference.bags import Additive, bag_goods
from ordinal_mms.reference.balanced.algorithm import merge_surplus_bundles
from ordinal_mms.reference.bidirectional import simulate
from ordinal_mms.reference.dummies import add_dummy_goods
from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.reference.lone_divider import acceptable_bundles
from ordinal_mms.reference.ordering import order
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import trim_bundles
from ordinal_mms.spec import definitions, formulas, formulas_algorithm_1, formulas_section_5
from ordinal_mms.spec.checkers import check_allocation, check_partition
from ordinal_mms.spec.definitions import is_partition, value, worst_union

Two = tuple[int, int]
Three = tuple[int, int, int]
Four = tuple[int, int, int, int]
Function = TypeVar("Function", bound=Callable[..., bool])


@dataclass(frozen=True)
class CheckedProperty:
    """A function that must always return True, and the claim whose code it exercises."""

    function: Callable[..., bool]
    claim: str
    scope: str


CONTRACTS: dict[str, CheckedProperty] = {}


def contract(claim: str, scope: str) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        CONTRACTS[function.__name__.replace("_", "-")] = CheckedProperty(function, claim, scope)
        return function

    return register


@contract("share/definition", "`value` adds over disjoint bundles of 4 goods")
def values_add(v: Four) -> bool:
    """post: _"""
    return value(v, (0, 2)) + value(v, (3, 1)) == sum(v) and value(v, ()) == 0


@contract("share/definition", "`worst_union` is the least union of 2 out of 3 bundles")
def worst_union_is_least(v: Four) -> bool:
    """post: _"""
    a = v[0]
    b = v[1] + v[3]
    c = v[2]
    return worst_union(v, ((0,), (1, 3), (2,)), 2) == min(a + b, a + c, b + c)


@contract("share/definition", "the 1-out-of-2 share of 3 ordered goods is min(v₁, v₂ + v₃)")
def share_of_three_goods(v: Three) -> bool:
    """
    pre: v[0] >= v[1] >= v[2] >= 0
    post: _
    """
    return definitions.maximin_share(v, 1, 2) == min(v[0], v[1] + v[2])


@contract("share/definition", "the 2-out-of-2 share of 2 goods is their total")
def share_of_all_bundles(v: Two) -> bool:
    """post: _"""
    return definitions.maximin_share(v, 2, 2) == v[0] + v[1]


@contract("share/definition", "`check_partition` accepts exactly the bounds that 2 bundles attain")
def partition_checker_is_exact(v: Three, bound: int) -> bool:
    """post: _"""
    attained = v[1] >= bound and v[0] + v[2] >= bound
    return (not check_partition(v, ((1,), (0, 2)), 1, 2, bound)) == attained


@contract("algorithm-1", "`check_allocation` names exactly those of 2 agents who fall short")
def allocation_checker_is_exact(u: Three, v: Three, t: Two) -> bool:
    """post: _"""
    short = [failure.subject for failure in check_allocation([u, v], [(2,), (0, 1)], t)]
    return (0 in short) == (u[2] < t[0]) and (1 in short) == (v[0] + v[1] < t[1])


@contract("algorithm-1", "`acceptable_bundles` lists those of 2 bundles that reach the threshold")
def a_bundle_at_the_threshold_is_acceptable(v: Three, t: int) -> bool:
    """post: _"""
    accepted = acceptable_bundles(v, t, ((0, 1), (2,)))
    return (0 in accepted) == (v[0] + v[1] >= t) and (1 in accepted) == (v[2] >= t)


@contract("algorithm-1/earlier-unacceptable", "each value is acceptable or unacceptable, not both")
def acceptable_or_unacceptable(worth: int, t: int) -> bool:
    """post: _"""
    return formulas.acceptable(worth, t).holds() != formulas.unacceptable(worth, t).holds()


@contract("algorithm-1/threshold", "Algorithm 1's d is (ℓ + 1)n − 2, and at least ℓn, for n ≥ 2")
def algorithm_1_has_enough_bundles(n: int, ell: int) -> bool:
    """
    pre: n >= 2 and ell >= 1
    post: _
    """
    d = formulas_algorithm_1.algorithm_1_out_of(n, ell)
    return d == ell * n + n - 2 and formulas_algorithm_1.whole_bundles_suffice(ell, d, n).holds()


@contract("definition-1", "with 2 agents and 2 goods, t is reasonable just if both goods reach it")
def reasonable_for_two_goods(v: Two, t: int) -> bool:
    """
    pre: v[0] >= 0 and v[1] >= 0
    post: _
    """
    return definitions.is_reasonable_threshold(v, 2, t) == (v[0] >= t and v[1] >= t)


@contract("theorem-1", "Theorem 1's d is ⌊(ℓ + ½)n⌋, for all n and ℓ")
def theorem_1_rounds_down(n: int, ell: int) -> bool:
    """
    pre: n >= 1 and ell >= 1
    post: _
    """
    return 0 <= 2 * ell * n + n - 2 * definitions.theorem_1_out_of(n, ell) <= 1


@contract("theorem-2", "Theorem 2's d is ⌈3n/2⌉, for all n")
def theorem_2_rounds_up(n: int) -> bool:
    """
    pre: n >= 1
    post: _
    """
    return 0 <= 2 * formulas_section_5.theorem_2_out_of(n) - 3 * n <= 1


@contract("definition-2/repaired", "for n = 3, a pair is 2-balanced just if it meets G₁ and G₂")
def balanced_pairs(g: int, h: int) -> bool:
    """
    pre: 0 <= g < h
    post: _
    """
    return definitions.is_balanced((g, h), 3, 2) == (g < 3 and 3 <= h < 6)


@contract("ordering/ordered", "`is_ordered` on 4 goods means descending, ties allowed")
def ordered_means_descending(v: Four) -> bool:
    """post: _"""
    return definitions.is_ordered(v) == (v[0] >= v[1] >= v[2] >= v[3])


@contract("ordering/ordered", "`order` permutes 3 goods into descending order")
def order_permutes(v: Three) -> bool:
    """post: _"""
    ordered, best_first = order(v, Run())
    return (
        sorted(best_first) == [0, 1, 2]
        and ordered[0] >= ordered[1] >= ordered[2]
        and all(ordered[j] == v[g] for j, g in enumerate(best_first))
    )


@contract("scaling/levels-others", "`trim_bundles` on 3 goods levels 2 bundles and raises no value")
def trimming_levels(v: Three) -> bool:
    """
    pre: v[0] >= 0 and v[1] >= 0 and v[2] >= 0
    post: _
    """
    low = trim_bundles(v, ((0, 1), (2,)), 1, Run()).v
    level = low[0] + low[1] == low[2] == min(v[0] + v[1], v[2])
    return level and all(0 <= low[g] <= v[g] for g in range(3))


@contract("algorithm-2", "`merge_surplus_bundles` from 3 bundles to 2 keeps the share")
def merging_keeps_the_share(v: Three) -> bool:
    """
    pre: v[0] >= 0 and v[1] >= 0 and v[2] >= 0
    post: _
    """
    merged = merge_surplus_bundles(v, ((0,), (1,), (2,)), 2)
    whole = len(merged) == 2 and is_partition(merged, range(3))
    return whole and worst_union(v, merged, 1) == min(v)


@contract("algorithm-2", "`add_dummy_goods` from 2 goods to 4 changes no bundle's value")
def dummies_are_worthless(v: Two) -> bool:
    """post: _"""
    padded, bundles = add_dummy_goods(v, ((1,), (0,)), 4)
    worths = [value(padded, bundle) for bundle in bundles]
    return is_partition(bundles, range(4)) and worths == [v[1], v[0]]


@contract("share/definition", "on 3 goods and 2 bundles, `greedy_partition` attains the share")
def greedy_is_optimal_for_three_goods(v: Three) -> bool:
    """
    pre: v[0] >= v[1] >= v[2] >= 0
    post: _
    """
    return not check_partition(v, greedy_partition(v, 2), 1, 2, min(v[0], v[1] + v[2]))


@contract("algorithm-3", "`Additive.worth` is the value of the bag's goods, for 4 goods")
def running_totals_are_values(v: Four) -> bool:
    """post: _"""
    agent = Additive(v)
    return all(
        agent.worth(k, start, end) == value(v, bag_goods(4, k, start, end))
        for k in range(4)
        for end in range(4 - k)
        for start in range(end + 1)
    )


@contract("algorithm-3", "`Additive.stop` closes a bag as soon as it is acceptable, for 4 goods")
def a_bag_closes_at_once(v: Four, t: int) -> bool:
    """
    pre: v[0] >= v[1] >= v[2] >= v[3] >= 0
    post: _
    """
    acceptable = [end for end in range(4) if value(v, bag_goods(4, 0, 0, end)) >= t]
    return Additive(v).stop(0, 0, t) == min(acceptable, default=4)


@contract("definition-3", "on 3 goods, a lower threshold fills no fewer bags")
def success_is_monotone(v: Three, low: int, high: int) -> bool:
    """
    pre: v[0] >= v[1] >= v[2] >= 0 and low <= high
    post: _
    """
    return len(simulate(Additive(v), low, 2)) >= len(simulate(Additive(v), high, 2))
