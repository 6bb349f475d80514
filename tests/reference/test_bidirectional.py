from fractions import Fraction
from itertools import combinations_with_replacement
from random import Random

import pytest

from ordinal_mms.reference import bidirectional
from ordinal_mms.reference.bags import Additive, Monotone
from ordinal_mms.reference.bidirectional import (
    bbfs,
    bbfs_allocation,
    bbfs_fair_bags,
    bidirectional_bag_filling,
    fill_bags,
    fill_bags_as_printed,
    simulate,
)
from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.run import ClaimViolation, Run
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import maximin_share, value
from ordinal_mms.spec.formulas_section_5 import lemma_3, theorem_2_out_of

EXAMPLE_7 = [[10, 8, 6, 3, 2, 1], [12, 7, 6, 5, 4, 2], [9, 8, 7, 4, 3, 1]]


def ordered_values(random, m, top=12):
    return sorted((random.randint(0, top) for _ in range(m)), reverse=True)


def test_example_7():
    assert bbfs_allocation(EXAMPLE_7, Run()) == (((0,), (1, 4, 5), (2, 3)), [9, 11, 10])


def test_the_fast_path_runs_as_the_printed_algorithm_does():
    """The same bags, events, assertions and choices, whatever the thresholds and the chooser."""
    random, served = Random(1), set()
    for seed in range(3000):
        n, m, unit = random.randint(1, 4), random.randint(0, 9), random.choice([1, Fraction(1, 3)])
        valuations = [[unit * x for x in ordered_values(random, m)] for _ in range(n)]
        thresholds = [unit * random.randint(0, 25) for _ in range(n)]
        fast, printed = Run(RandomChooser(seed)), Run(RandomChooser(seed))
        bags = fill_bags_as_printed(valuations, thresholds, printed)
        assert fill_bags([Additive(v) for v in valuations], thresholds, fast) == bags
        assert (fast.trace, fast.checked) == (printed.trace, printed.checked)
        assert fast.chooser.made == printed.chooser.made
        served.add((n, len(bags)))
    assert served == {(n, count) for n in range(1, 5) for count in range(n + 1)}


def test_the_bbfs_is_the_largest_threshold_that_serves_n_clones():
    random = Random(2)
    for _ in range(300):
        n = random.randint(1, 4)
        v = ordered_values(random, random.randint(n, 9))
        bags = [len(fill_bags_as_printed([v] * n, [t] * n, Run())) for t in range(sum(v) + 1)]
        assert bags == [len(simulate(Additive(v), t, n)) - 1 for t in range(sum(v) + 1)]
        largest = max(t for t, count in enumerate(bags) if count == n)
        assert bbfs(Additive(v), n, Run()) == largest
        assert bbfs(Additive([Fraction(x, 7) for x in v]), n, Run()) == Fraction(largest, 7)
        assert bbfs(Monotone(lambda bag, v=v: value(v, bag), len(v)), n, Run()) == largest


def test_the_bbfs_is_exact_on_huge_near_ties():
    big = 10**40
    assert bbfs(Additive([2 * big + 6, big + 9, big + 5]), 2, Run()) == 2 * big + 6


def test_theorem_2_against_the_definition_of_the_share():
    random = Random(3)
    for seed in range(150):
        n, m = random.randint(1, 3), random.randint(1, 7)
        valuations = [[random.randint(0, 9) for _ in range(m)] for _ in range(n)]
        allocation, shares = bbfs_allocation(valuations, Run(RandomChooser(seed)))
        assert not check_allocation(valuations, allocation, shares)
        for v, share in zip(valuations, shares, strict=True):
            assert share >= maximin_share(v, 1, theorem_2_out_of(n))


def test_lemma_3_on_planted_optima():
    """Every multiset of up to six bins, each split in one of these ways."""
    splits = [(11, 1), (10, 1, 1), (7, 5), (6, 6), (5, 5, 2), (4, 4, 4), (3, 3, 3, 3), (12,)]
    for optimum in range(1, 7):
        for bins in combinations_with_replacement(splits, optimum):
            v = sorted((x for split in bins for x in split), reverse=True)
            assert lemma_3(len(simulate(Additive(v), 12, len(v))) - 1, optimum).holds()


def test_high_thresholds_serve_fewer_agents_and_zero_serves_all():
    assert bidirectional_bag_filling([[1, 5, 2], [4, 1, 1]], [7, 7], Run()) == {0: (0, 1, 2)}
    assert bidirectional_bag_filling([[1], [1], [1]], [0, 0, 0], Run()) == {0: (0,), 1: (), 2: ()}


def test_lemma_5_needs_no_additivity():
    agents = [Monotone(lambda bag, v=v: value(v, bag) ** 2 + len(bag), 6) for v in EXAMPLE_7]
    bags, shares = bbfs_fair_bags(agents, Run())
    assert all(a.v(bag) >= t > 0 for a, bag, t in zip(agents, bags, shares, strict=True))


def test_the_containment_assertion_fires_when_the_real_run_takes_too_much(monkeypatch):
    monkeypatch.setattr(bidirectional, "_bags_given", lambda *_: iter([(0, (0, 5), 1)]))
    with pytest.raises(ClaimViolation, match="lemma-5/containment"):
        bbfs_allocation(EXAMPLE_7, Run())
