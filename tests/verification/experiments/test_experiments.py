"""The vectorised code against the reference, and the reading of the paper's statements."""

from fractions import Fraction

import numpy as np
import pytest

from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.spec.definitions import value
from ordinal_mms.verification.experiments import bag_filling, fast_filling, guarantees
from ordinal_mms.verification.experiments.bag_filling import reference_received, reference_shares
from ordinal_mms.verification.experiments.bag_filling_statements import observations
from ordinal_mms.verification.experiments.fast_filling import PARTS, UNSERVED
from ordinal_mms.verification.experiments.fast_greedy import greedy_bundle_values
from ordinal_mms.verification.experiments.model import observe
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

# Small ranges give zeros and ties; large ones give the experiments' values.
SHAPES = [
    (n, m, top) for n, m in [(1, 3), (2, 2), (3, 4), (3, 9), (5, 8), (6, 25)] for top in (2, 1000)
]


def draw(n, m, top, count=40):
    drawn = np.random.default_rng([n, m, top]).integers(0, top, (m, count, n), np.int32, True)
    return np.sort(drawn, axis=0)[::-1].copy()


def as_lists(values):
    return values.transpose(1, 2, 0).tolist()


@pytest.mark.parametrize(("d", "m", "top"), [*SHAPES, (7, 3, 9)])
def test_greedy_agrees_with_the_reference(d, m, top):
    ordered = draw(1, m, top)[:, :, 0]
    expected = [sorted(value(v, B) for B in greedy_partition(v, d)) for v in ordered.T.tolist()]
    assert greedy_bundle_values(ordered, d).tolist() == expected


@pytest.mark.parametrize("bidirectional", [True, False])
@pytest.mark.parametrize(("n", "m", "top"), SHAPES)
def test_filling_agrees_with_the_reference(n, m, top, bidirectional):
    values = draw(n, m, top)
    shares = fast_filling.individual_thresholds(values, bidirectional, Deadline())
    assert shares.tolist() == [reference_shares(V, bidirectional) for V in as_lists(values)]
    for thresholds in (shares, shares * 0, shares + shares // 4 + 1):
        assert fast_filling.received(values, thresholds, bidirectional).tolist() == [
            reference_received(V, t, bidirectional)
            for V, t in zip(as_lists(values), thresholds.tolist(), strict=True)
        ]


@pytest.mark.parametrize("bidirectional", [True, False])
@pytest.mark.parametrize(("n", "m"), [(3, 3), (3, 9), (6, 25)])
def test_the_common_ratio_succeeds_and_one_more_part_fails(n, m, bidirectional):
    values = draw(n, m, 1000)
    found = fast_filling.common_parts(values, bidirectional, Deadline()).tolist()
    for V, parts in zip(as_lists(values), found, strict=True):
        for tried, left_out in ((parts, False), (parts + 1, True)):
            thresholds = [Fraction(tried * sum(v), PARTS * n) for v in V]
            assert (UNSERVED in reference_received(V, thresholds, bidirectional)) is left_out


def test_a_row_of_appendix_a_on_equal_goods(monkeypatch):
    monkeypatch.setitem(guarantees.DISTRIBUTIONS, "equal", lambda _, shape: np.ones(shape))
    rows = guarantees.sample({"distribution": "equal", "agents": 4, "goods": 19}, 0, 3, Deadline())
    columns = ("out_of", "average", "average_by_smallest", "above_multiplicative")
    # For ℓ = 2, nine bundles have two goods and one has one. The proportional share is 19/4.
    assert [rows[1][column] for column in columns] == [10, 63.158, 42.105, 0]
    assert [rows[3][column] for column in columns] == [18, 84.211, 84.211, 3]


def test_a_row_of_appendix_c_on_one_instance():
    row = bag_filling.sample({"agents": 3, "goods": 7}, 5, 1, Deadline())[0]
    drawn = np.random.default_rng([5, 3, 7]).integers(0, 1000, (3, 7), np.int32, endpoint=True)
    V = [sorted(v, reverse=True) for v in drawn.tolist()]
    got = reference_received(V, reference_shares(V, True), True)
    ratios = [300 * worth / sum(v) for worth, v in zip(got, V, strict=True)]
    assert row["minimum"] == pytest.approx(min(ratios), abs=1e-3)
    assert row["average"] == row["minimum_average"] == pytest.approx(sum(ratios) / 3, abs=1e-3)
    assert row["above_two_thirds"] == (min(ratios) > 200 / 3)


def test_the_full_grids_are_the_papers_and_contain_the_default_ones():
    assert len(bag_filling.grid(True)) == sum(101 - n for n in range(3, 21))
    assert len(guarantees.grid(True)) == 3 * 9 * 20
    for module in (bag_filling, guarantees):
        assert all(cell in module.grid(True) for cell in module.grid(False)[::20])


def test_a_cell_watches_the_deadline():
    for module in (bag_filling, guarantees):
        with pytest.raises(OutOfTime):
            module.sample(module.grid(False)[0], 0, 5, Deadline.after(0))


@pytest.mark.parametrize(
    ("passes", "always", "agreement"),
    [
        ([True, True], True, "reproduces"),
        ([True, True, False], False, "mostly"),
        ([True, True, False], True, "does not reproduce"),
        ([True, False], False, "does not reproduce"),
        ([], False, "does not reproduce"),
    ],
)
def test_agreement(passes, always, agreement):
    assert observe("id", "statement", "test", passes, "", always).agreement == agreement


def test_the_observations_follow_the_sample():
    cells = [{"agents": 10, "goods": m} for m in (15, 40)]
    rows = [row for cell in cells for row in bag_filling.sample(cell, 0, 200, Deadline())]
    other = dict(zip(bag_filling.FILLINGS, reversed(bag_filling.FILLINGS), strict=True))
    swapped = [{**row, "filling": other[row["filling"]]} for row in rows]
    for sample, agreement in ((rows, "reproduces"), (swapped, "does not reproduce")):
        seen = {observation.id: observation.agreement for observation in observations(sample)}
        assert seen["individual-average"] == seen["common-threshold-average"] == agreement
        assert seen["common-few-goods"] == agreement
