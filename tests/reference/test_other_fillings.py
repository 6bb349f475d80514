"""Appendix B's five steps and Appendix C's unidirectional filling."""

from fractions import Fraction
from itertools import combinations, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.two_thirds import Reading, five_steps
from ordinal_mms.reference.unidirectional import (
    fill_bags_best_first,
    unidirectional_allocation,
    unidirectional_share,
)
from ordinal_mms.spec.checkers import check_allocation, check_bundles
from ordinal_mms.spec.definitions import maximin_share, value
from ordinal_mms.verification.audit.examples.appendices.appendix_b import (
    example_8_values,
    two_thirds,
)

worths = st.integers(0, 9) | st.fractions(2, 3, max_denominator=5)
instances = st.integers(0, 8).flatmap(
    lambda m: st.lists(st.lists(worths, min_size=m, max_size=m), min_size=1, max_size=3)
)


def test_what_each_reading_does_on_example_8():
    v = example_8_values(20, Fraction(1, 100))
    assert five_steps([v] * 20, Reading.SCALE_ONCE, Run()).steps == (4,) * 11 + (None,) * 9
    assert five_steps([v] * 20, Reading.SCALE_AGAIN, Run()).steps == (4, 3) * 10


def test_scaling_again_misses_the_ordinal_share_of_two_agents():
    v = [7, 7, 7, 1, 1, 1]
    allocation = five_steps([v, v], Reading.SCALE_AGAIN, Run()).allocation
    assert (value(v, allocation[1]), maximin_share(v, 1, 3)) == (7, 8)


def test_scaling_once_lacks_even_the_two_thirds_guarantee():
    v = [100, 1, 1, 1, 1]
    allocation = five_steps([v] * 3, Reading.SCALE_ONCE, Run()).allocation
    assert (value(v, allocation[2]), maximin_share(v, 1, 3)) == (1, 2)


@pytest.mark.parametrize("reading", Reading)
def test_step_5_fills_bags_from_the_best_goods(reading):
    result = five_steps([[1] * 7] * 2, reading, Run())
    assert (result.steps, list(map(len, result.allocation))) == ((5, 5), [3, 3])


@settings(max_examples=40)
@given(instances)
def test_scaling_again_gives_two_thirds_of_the_share(valuations):
    assert all(finding.holds for finding in two_thirds(valuations))


@settings(max_examples=40)
@given(instances, st.sampled_from(Reading), st.integers(0, 99))
def test_the_five_steps_give_disjoint_real_goods_whatever_is_chosen(valuations, reading, seed):
    allocation = five_steps(valuations, reading, Run(RandomChooser(seed))).allocation
    assert check_bundles(allocation, len(valuations[0]), len(valuations), complete=False) == []


@settings(max_examples=40)
@given(st.lists(worths, min_size=3, max_size=9), st.integers(1, 3))
def test_the_unidirectional_share_is_the_best_cut_into_runs_of_goods(v, n):
    v.sort(reverse=True)
    cuts = (pairwise([0, *marks, len(v)]) for marks in combinations(range(1, len(v)), n - 1))
    share = unidirectional_share(v, n)
    assert share == max(min(sum(v[a:b]) for a, b in cut) for cut in cuts)
    assert len(fill_bags_best_first([v] * n, [share] * n, Run())) == n
    assert len(fill_bags_best_first([v] * n, [share + Fraction(1, 999)] * n, Run())) < n


@settings(max_examples=40)
@given(instances, st.integers(0, 99))
def test_unidirectional_filling_meets_its_own_shares(valuations, seed):
    allocation, shares = unidirectional_allocation(valuations, Run(RandomChooser(seed)))
    assert check_allocation(valuations, allocation, shares, complete=False) == []
