"""Each bound and dominance rule of the branch-and-bound engine, against exhaustive search.

A rule that never fired would pass any such test, so each test also counts that it did.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations
from random import Random

import numpy as np
import pytest

from ordinal_mms.spec.definitions import partitions
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares import completion, failures
from ordinal_mms.verification.shares.bounds import averaging_bound, counting_bound, dealt_bounds
from ordinal_mms.verification.shares.completion import Completion
from ordinal_mms.verification.shares.effort import Effort, TooLarge
from ordinal_mms.verification.shares.needs import (
    enough,
    least_total,
    most_load,
    needs_after,
    needs_to_secure,
    tightened,
)
from ordinal_mms.verification.shares.pricing import branching, column_generation, master, supply
from ordinal_mms.verification.shares.pricing.halves import Halves
from ordinal_mms.verification.shares.pricing.limits import limits_with_pivot, pivot_range
from ordinal_mms.verification.shares.pricing.remainder import Remainder
from ordinal_mms.verification.shares.pricing.search import PricedSearch, poorest_bound
from ordinal_mms.verification.shares.pricing.table import KnapsackTable
from ordinal_mms.verification.shares.resplit import detour, even_out, split_evenly


def unlimited():
    return Effort(Deadline())


def meets(loads, needs):
    return all(
        have >= need for have, need in zip(accumulate(sorted(loads)), needs[1:], strict=False)
    )


@dataclass
class Case:
    """Descending values, with every partition of them and its loads."""

    values: list
    ell: int
    d: int
    splits: list
    share: int

    def meeting(self, needs):
        return [(split, loads) for split, loads in self.splits if meets(loads, needs)]

    def tight(self, target):
        return tightened(needs_to_secure(target, self.ell), sum(self.values), self.d)


def draw_values(random, m):
    top, step = random.choice([(6, 0), (25, 0), (300, 0), (8, 40), (9, 10**15), (2**70, 0)])
    return sorted(random.randint(1, top) + step * random.randint(0, 2) for _ in range(m))[::-1]


@cache
def cases():
    random, drawn = Random(0), []
    for _ in range(200):
        d = random.randint(2, 4)
        values, ell = draw_values(random, random.randint(d + 1, 8)), random.randint(1, d - 1)
        splits = [
            (split, [sum(values[g] for g in bundle) for bundle in split])
            for split in partitions(range(len(values)), d)
        ]
        share = max(sum(sorted(loads)[:ell]) for _, loads in splits)
        drawn.append(Case(values, ell, d, splits, share))
    return drawn


def share_by_loads(values, ell, d):
    """Exhaustive over the sorted load vectors, which reaches more goods than partitions do."""
    reached = {(0,) * d}
    for worth in values:
        reached = {
            tuple(sorted((*loads[:j], loads[j] + worth, *loads[j + 1 :])))
            for loads in reached
            for j in range(d)
        }
    return max(sum(loads[:ell]) for loads in reached)


@cache
def larger_questions():
    random, drawn = Random(1), []
    for _ in range(60):
        d, top = random.randint(3, 5), random.choice([9, 14, 20])
        values = [random.randint(top // 3, top) for _ in range(random.randint(2 * d, 13))]
        ell = random.randint(1, d - 1)
        drawn.append((values, ell, d, share_by_loads(values, ell, d)))
    return drawn + [(case.values, case.ell, case.d, case.share) for case in cases()]


def secured(bundles, values, ell, d):
    assert len(bundles) == d
    assert sorted(good for bundle in bundles for good in bundle) == sorted(values)
    return sum(sorted(map(sum, bundles))[:ell])


def subsets(goods):
    return [subset for size in range(len(goods) + 1) for subset in combinations(goods, size)]


def bundles_of(pool, goods):
    return [tuple(np.flatnonzero(row).tolist()) for row in pool.members(goods)]


def is_lean(values, bundle, poorest):
    return sum(values[g] for g in bundle[:-1]) <= poorest


def test_the_averaging_bound_is_true_and_sees_large_goods():
    fired = 0
    for values, ell, d, share in larger_questions():
        assert averaging_bound(values, ell, d) >= share
        fired += averaging_bound(values, ell, d) < ell * (sum(values) // d)
    assert fired > 30


def test_the_counting_bound_is_true_and_beats_averaging():
    fired = 0
    for values, ell, d, share in larger_questions():
        bound = counting_bound(sorted(values, reverse=True), ell, d)
        assert share <= bound <= averaging_bound(values, ell, d)
        fired += bound < averaging_bound(values, ell, d)
    assert fired > 30


def test_dealt_bounds_are_true():
    odd = [([5, 0, 3], 4, 5, 3), ([5, 0, 3], 1, 5, 0), ([Fraction(1, 2)] * 2, 1, 2, Fraction(1, 2))]
    for values, ell, d, share in larger_questions() + odd:
        dealt = dealt_bounds(values, ell, d)
        bundles = [[values[g] for g in bundle] for bundle in dealt.partition]
        assert secured(bundles, values, ell, d) == dealt.lower <= share <= dealt.upper


def test_the_least_total_is_the_least_of_any_loads():
    for case in cases()[:60]:
        for _, loads in case.splits:
            assert sum(loads) >= least_total(sum(sorted(loads)[: case.ell]), case.ell, case.d)
    assert least_total(7, 2, 5) == sum([3, 4, 4, 4, 4])


def test_tightened_needs_are_met_by_the_same_partitions():
    raised = refuted = 0
    for case in cases():
        for target in case.share * 9 // 10, case.share, case.share + 1:
            needs, tight = needs_to_secure(target, case.ell), case.tight(target)
            assert case.meeting(needs) == (case.meeting(tight) if tight else [])
            raised += tight not in (None, needs)
            refuted += tight is None
    assert raised > 50
    assert refuted > 10


def test_the_needs_after_a_bundle_say_exactly_what_the_others_owe():
    for case in cases()[:80]:
        needs = case.tight(case.share)
        for _, (first, *others) in case.splits:
            in_turn = first >= needs[1] and meets(others, needs_after(needs, first))
            assert in_turn == meets([first, *others], needs)


def test_no_bundle_exceeds_the_most_load():
    attained = 0
    for case in cases():
        needs = case.tight(case.share)
        richest = max(max(loads) for _, loads in case.meeting(needs))
        assert richest <= most_load(needs, sum(case.values), case.d)
        attained += richest == most_load(needs, sum(case.values), case.d)
    assert attained > 30


def test_a_bundle_has_no_use_for_more_than_enough():
    fired = 0
    for case in cases():
        needs = case.tight(case.share * 19 // 20)
        for _, loads in case.meeting(needs):
            assert meets([min(load, enough(needs)) for load in loads], needs)
            fired += max(loads) > enough(needs)
    assert fired > 100


def test_some_completion_always_extends_to_a_partition():
    """This covers the smallest closer, trading down and subset sums as they act together."""
    dropped = 0
    for case in cases():
        needs = case.tight(case.share * 9 // 10)
        window = needs[1], enough(needs), most_load(needs, sum(case.values), case.d)
        offered = set(completion.completions(case.values[::-1], *window, unlimited()))
        good = {tuple(case.values[g] for g in split[0]) for split, _ in case.meeting(needs)}
        assert offered & good
        dropped += len(good - offered)
    assert dropped > 100


def test_the_smallest_closer_can_replace_any_goods_worth_as_much():
    fired = 0
    for case in cases():
        needs, left = case.tight(case.share * 9 // 10), case.values[::-1]
        closer = completion.smallest_closer(left, len(left) - 1, enough(needs) - left[-1])
        if closer < len(left) - 1:
            closed, good = left[-1] + left[closer], case.meeting(needs)
            if any(loads[0] > closed for _, loads in good):
                assert any(
                    sorted(case.values[g] for g in s[0]) == [left[closer], left[-1]]
                    for s, _ in good
                )
                fired += 1
    assert fired > 20


def test_a_bundle_that_can_trade_down_has_a_lesser_one_that_serves_too():
    fired = 0
    for case in cases():
        needs = case.tight(case.share * 4 // 5)
        good = {tuple(case.values[g] for g in split[0]) for split, _ in case.meeting(needs)}
        for *bundle, closer in (goods for goods in good if len(goods) > 2):
            load = sum(bundle) + closer
            if completion.can_trade_down(case.values[::-1], bundle, closer, load - enough(needs)):
                assert any(
                    len(b) == len(bundle) + 1 and enough(needs) <= sum(b) < load for b in good
                )
                fired += 1
    assert fired > 50


def test_subset_sums_reach_exactly_what_subsets_do():
    random = Random(2)
    for _ in range(100):
        left = sorted(random.randint(1, 40) for _ in range(6))
        sums, count = completion.subset_sums(left, 70), random.randint(0, 6)
        totals = {sum(subset) for subset in subsets(left[:count])}
        for least in range(0, 66, 3):
            most = least + random.randint(-1, 4)
            expected = any(least <= total <= most for total in totals)
            assert completion.can_reach(sums[count], least, most) == expected


def test_a_failure_rules_out_only_higher_needs_and_memory_is_bounded(monkeypatch):
    failed = failures.Failures()
    failed.add((2, 5, 7), (0, 3, 9))
    assert failed.rule_out((2, 5, 7), (0, 3, 9))
    assert failed.rule_out((2, 5, 7), (0, 4, 9))
    assert not failed.rule_out((2, 5, 7), (0, 2, 20))
    assert not failed.rule_out((2, 5, 8), (0, 3, 9))
    monkeypatch.setattr(failures, "_MOST_WORDS", 1000)
    for key in range(100):
        failed.add((key,), (0, 1))
    assert 0 < sum(failed.rule_out((key,), (0, 1)) for key in range(100)) < 30


@pytest.mark.parametrize("batch", [2, 64])
def test_completion_alone_decides_every_target_in_any_order(batch, monkeypatch):
    monkeypatch.setattr(completion, "_BATCH", batch)
    for values, ell, d, share in larger_questions():
        search = Completion()
        for target in share + 2, share + 1, share, share + 1, share // 2:
            found = search.meet(values, d, needs_to_secure(target, ell), unlimited())
            assert (found is None) == (target > share)
            assert found is None or secured(found, values, ell, d) >= target


def test_some_best_partition_is_lean():
    for case in cases():
        poorest = poorest_bound(case.values, case.ell, case.d, case.share)
        best = case.meeting(needs_to_secure(case.share, case.ell))
        assert any(all(is_lean(case.values, b, poorest) for b in split) for split, _ in best)


def test_the_halves_list_exactly_the_lean_bundles_of_a_window():
    for case in cases():
        values, mean = case.values, sum(case.values) // case.d
        least, most = max(1, mean * 2 // 3), mean * 3 // 2
        pool = (
            Halves(values, mean, 2 * mean, unlimited())
            .stretches(least, most, unlimited())
            .listed(unlimited())
        )
        loads = {b: sum(values[g] for g in b) for b in subsets(range(len(values)))}
        lean = [
            b for b, load in loads.items() if least <= load <= most and is_lean(values, b, mean)
        ]
        listed = bundles_of(pool, len(values))
        assert sorted(listed) == sorted(lean)
        assert pool.loads.tolist() == [loads[bundle] for bundle in listed]


def assumptions(random):
    """Each case as a task, with a range for the pivot and the partitions that fall in it."""
    for case in cases():
        needs, total = case.tight(case.share * random.choice([18, 20]) // 20), sum(case.values)
        pivots, good = pivot_range(needs, total, case.d), case.meeting(needs)
        assert all(sorted(loads)[case.ell - 1] in pivots for _, loads in good) or case.ell == 1
        low, high = pivots[0], total
        if case.ell > 1:
            pivot = sorted(random.choice(good)[1])[case.ell - 1]
            low, high = random.randint(pivots[0], pivot), random.randint(pivot, pivots[-1])
        good = [
            (split, loads) for split, loads in good if low <= sorted(loads)[case.ell - 1] <= high
        ]
        task = Remainder(case.values, list(range(len(case.values))), total, case.d, needs)
        yield task, limits_with_pivot(needs, total, case.d, low, high), good


def test_a_partition_keeps_the_needs_and_limits_of_its_pivot():
    for task, limits, good in assumptions(Random(3)):
        for _, loads in good:
            assert meets(loads, task.with_pivot(limits.low, limits.high).needs)
            assert all(limits.uses(np.array(loads, object)).sum(axis=1) <= limits.totals)


def whole_pool(task):
    least, most = task.window()
    halves = Halves(task.values, task.total, most, unlimited())
    return halves.stretches(max(1, least), most, unlimited()).listed(unlimited())


def spoil_the_duals(monkeypatch):
    """Whatever a solver may return: noise, huge numbers, infinities and NaN."""
    noise, rounded = np.random.default_rng(0), master._rounded

    def spoiled(duals, goods, limits):
        wild = noise.choice([0, 0, 0, 0, 0, 0, 1e30, -np.inf, np.nan], len(duals))
        return rounded(
            duals + (wild if noise.random() < 0.3 else noise.normal(0, 0.05, len(duals))),
            goods,
            limits,
        )

    monkeypatch.setattr(master, "_rounded", spoiled)


@pytest.mark.parametrize("spoiled", [False, True])
def test_no_prices_drop_a_bundle_that_a_partition_needs(spoiled, monkeypatch):
    if spoiled:
        spoil_the_duals(monkeypatch)
    dropped = 0
    for task, limits, good in assumptions(Random(4)):
        good = [split for split, _ in good if all(split)]
        pool = whole_pool(task)
        listed = branching.shortlist(pool, task, limits, unlimited())
        cost = dict(zip(bundles_of(listed.pool, len(task.left)), listed.costs, strict=True))
        assert all(sum(cost[bundle] for bundle in split) <= listed.budget for split in good)
        dropped += len(branching.admissible(pool, task, limits)) - len(cost)
    assert dropped > 20


def test_the_table_finds_the_same_cheap_bundles_as_a_list():
    random, tables = Random(5), 0
    for task, limits, _ in assumptions(random):
        if task.total > 10_000:
            continue
        goods, poorest = len(task.left), task.total // task.bundles
        charged = master._rounded(
            np.array([random.uniform(-1, 1) for _ in range(goods + len(limits.totals) - 1)]),
            goods,
            limits,
        )
        pool = branching.admissible(whole_pool(task), task, limits)
        listed = zip(bundles_of(pool, goods), charged.costs(pool, limits).tolist(), strict=True)
        lean = {bundle: cost for bundle, cost in listed if is_lean(task.values, bundle, poorest)}
        table, costs = (
            KnapsackTable(task, poorest, limits, charged, unlimited()),
            sorted(lean.values()),
        )
        assert table.lowest == costs[0]
        assert [lean[b] for b in bundles_of(table.cheapest(1, unlimited()), goods)] == costs[:1]
        ceiling = costs[len(costs) // 2]
        cheap = sorted(bundle for bundle, cost in lean.items() if cost <= ceiling)
        assert sorted(bundles_of(table.all_up_to(ceiling, len(cheap), unlimited()), goods)) == cheap
        assert table.all_up_to(ceiling, len(cheap) - 1, unlimited()) is None
        tables += 1
    assert tables > 80


PATHS = {
    "cover": [],
    "branch": [(branching, "_STEPS_OF_A_COVER", 0)],
    "table": [(supply, "_MOST_GOODS_TO_LIST_FIRST", 0)],
    "dive": [(supply, "_MOST_GOODS_TO_LIST_FIRST", 0), (column_generation, "_MOST_BUNDLES", 6)],
    "spoiled duals": [(branching, "_STEPS_OF_A_CLIMB", 0)],
}


@pytest.mark.parametrize("path", PATHS)
def test_pricing_alone_decides_targets_on_each_of_its_paths(path, monkeypatch):
    for change in PATHS[path]:
        monkeypatch.setattr(*change)
    if path == "spoiled duals":
        spoil_the_duals(monkeypatch)
    questions, answered = larger_questions()[:140], 0
    for values, ell, d, share in questions:
        search = PricedSearch(values, ell, d, share * 9 // 10 - 1, share + share // 8 + 1)
        for target in share + 1, share, share * 9 // 10:
            try:
                found = search.secure(target, unlimited())
            except TooLarge:
                assert path == "dive"
                continue
            assert (found is None) == (target > share)
            assert found is None or secured(found, values, ell, d) >= target
            answered += 1
    assert answered > 2.5 * len(questions)


@pytest.mark.parametrize(("m", "top"), [(9, 50), (10, 2**80), (22, 10**5), (22, 10**6)])
def test_a_split_of_few_goods_is_the_most_even(m, top):
    random = Random(m)
    for _ in range(20 if m < 20 else 1):
        goods = [random.randint(1, top) for _ in range(m)]
        if m < 20:
            best = share_by_loads(goods, 1, 2)
        else:
            sums = completion.subset_sums(goods, sum(goods) // 2)[-1]
            best = sums.bit_length() - 1
        halves = split_evenly(goods[:2], goods[2:], 24, random, unlimited())
        assert secured(halves, goods, 1, 2) == best


@pytest.mark.parametrize("top", [100, 10**6, 10**30])
def test_resplitting_keeps_the_goods_and_never_does_harm(top):
    random = Random(top)
    values = [random.randint(top * 9 // 10, top) for _ in range(45)] + [1, top // 7]
    bundles = [values[:5], values[5:15], values[15:25], values[25:]]
    history = [[secured(bundles, values, ell, 4) for ell in (1, 2, 3)]]
    for _ in even_out(bundles, 8, random, unlimited()):
        history.append([secured(bundles, values, ell, 4) for ell in (1, 2, 3)])
    for _ in range(10):
        detour(bundles, 2, 8, random, unlimited())
        history.append([secured(bundles, values, ell, 4) for ell in (1, 2, 3)])
    for totals in zip(*history, strict=True):
        assert list(totals) == sorted(totals)
        assert totals[0] < totals[-1]
