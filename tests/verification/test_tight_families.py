import pytest

from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import value, worst_union
from ordinal_mms.verification.cases.tight import against_greedy, against_snake, tight_valuations


@pytest.mark.parametrize("n", range(2, 14))
def test_the_greedy_rule_secures_3n_minus_1_of_4n_minus_2(n):
    tight = against_greedy(n)
    assert not check_bundles(tight.partition, 3 * n - 1, n)
    assert {value(tight.values, bundle) for bundle in tight.partition} == {4 * n - 2}
    assert worst_union(tight.values, greedy_partition(tight.values, n), 1) == 3 * n - 1


@pytest.mark.parametrize("ell", [1, 2, 3, 5])
def test_with_one_bundle_fewer_the_share_is_above_every_column_of_snake_filling(ell):
    for n in range(2, 14):
        tight = against_snake(n, ell)
        k = ell * n
        assert not check_bundles(tight.partition, 2 * k + n - 1, k + (n + 1) // 3 - 1)
        assert worst_union(tight.values, tight.partition, ell) >= 3 * k * ell
        assert {tight.values[p] + tight.values[2 * k - 1 - p] for p in range(k)} == {3 * k - 1}


def test_a_lone_agent_has_no_tight_family():
    assert tight_valuations(1, 2) == []
