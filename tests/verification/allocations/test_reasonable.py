from fractions import Fraction
from itertools import product
from random import Random

import pytest

from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import (
    is_balanced,
    is_reasonable_threshold,
    maximin_share,
    partitions,
    value,
)
from ordinal_mms.verification.allocations.reasonable import (
    DividerStuck,
    acceptable_cut,
    lone_divider_by_search,
    stranding_bundles,
)
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

NEVER = Deadline()


def can_cut(v, n, t, given, ell):
    rest = [g for g in range(len(v)) if all(g not in bundle for bundle in given)]
    return any(
        all(value(v, bundle) >= t and is_balanced(bundle, n, ell) for bundle in cut)
        for cut in partitions(rest, n - len(given))
    )


def refused(v, n, t, given, ell):
    return all(value(v, bundle) < t and is_balanced(bundle, n, ell) for bundle in given)


def every_giveaway(m, n):
    for k in range(n):
        for owner in product(range(k + 1), repeat=m):
            yield [[g for g in range(m) if owner[g] == j] for j in range(k)]


def test_the_plain_decision_agrees_with_the_definition():
    random, sizes = Random(1), set()
    for _ in range(250):
        n, m = random.randint(1, 3), random.randint(1, 7)
        pairs = [x for _ in range(3) for a in [random.randint(0, 5)] for x in (a, 10 - a)]
        v = [*pairs, random.randint(0, 12)][:m]
        t = max(0, maximin_share(v, 1, n) + random.choice([-1, 0, 0, 0, 1]))
        witness = stranding_bundles(v, n, t, NEVER)
        assert (witness is None) == is_reasonable_threshold(v, n, t)
        if witness is not None:
            assert refused(v, n, t, witness, 0)
            assert not can_cut(v, n, t, witness, 0)
        sizes.add(None if witness is None else len(witness))
    assert sizes >= {None, 0, 1}


def test_the_balanced_decision_agrees_with_trying_everything():
    random, sizes = Random(2), set()
    for _ in range(150):
        n, ell = random.randint(2, 3), random.randint(1, 2)
        v = sorted((random.randint(0, 9) for _ in range(random.randint(ell * n, 7))), reverse=True)
        t = max(0, maximin_share(v, 1, n) + random.choice([-1, 0, 0, 0, 1]))
        witness = stranding_bundles(v, n, t, NEVER, balanced=ell)
        stuck = (
            len(given)
            for given in every_giveaway(len(v), n)
            if refused(v, n, t, given, ell) and not can_cut(v, n, t, given, ell)
        )
        size = None if witness is None else len(witness)
        assert size == next(stuck, None)
        if witness is not None:
            assert refused(v, n, t, witness, ell)
            assert not can_cut(v, n, t, witness, ell)
        sizes.add(size)
    assert sizes >= {None, 0, 1}


def test_balance_rescues_the_threshold_of_example_2():
    epsilon = Fraction(1, 100)
    v = [1 - epsilon] * 5 + [epsilon] * 5
    assert stranding_bundles(v, 4, 1, NEVER) == ((5, 6, 7, 8, 9),)
    assert stranding_bundles(v, 4, 1, NEVER, balanced=1) is None


def test_example_6_is_stuck_even_with_balanced_bundles():
    v = [999] * 11 + [988, 500, 500, 12] + [1] * 11
    assert len(stranding_bundles(v, 6, 2000, NEVER, balanced=2)) == 1
    assert acceptable_cut(v, 6, 2000, [(0, 11, *range(15, 26))], NEVER) is None


def test_any_reasonable_thresholds_are_met():
    random = Random(3)
    for seed in range(60):
        n, m = random.randint(1, 3), random.randint(1, 8)
        valuations = [[random.randint(0, 9) for _ in range(m)] for _ in range(n)]
        thresholds = [
            max(t for t in range(sum(v) + 1) if stranding_bundles(v, n, t, NEVER) is None)
            for v in valuations
        ]
        allocation = lone_divider_by_search(valuations, thresholds, NEVER, Run(RandomChooser(seed)))
        assert not check_allocation(valuations, allocation, thresholds)


def test_a_stuck_divider_is_named():
    with pytest.raises(DividerStuck) as stuck:
        lone_divider_by_search([[1, 1], [1, 1]], [1, 3], NEVER, Run())
    assert (stuck.value.agent, len(stuck.value.taken)) == (1, 1)


def test_running_out_of_time_is_no_answer():
    with pytest.raises(OutOfTime):
        stranding_bundles([3, 2, 1], 2, 3, Deadline.after(0))
