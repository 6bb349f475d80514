from fractions import Fraction
from itertools import product
from random import Random

import pytest

from ordinal_mms.spec.certificates.weighings import (
    Demand,
    Split,
    Weighing,
    check_proof,
    demand,
    lightest_bundle,
    plainly_outweighs,
)
from ordinal_mms.spec.counterexamples import acceptable_allocation
from ordinal_mms.spec.definitions import value


def test_the_lightest_bundle_is_the_lightest_of_all():
    random = Random(0)
    for _ in range(600):
        m, scale = random.randint(0, 7), random.choice([1, 10**18])
        v, w = (
            [random.randint(0, 5) * scale + random.randint(0, 1) for _ in range(m)] for _ in "vw"
        )
        wanted = Demand(tuple(v), random.randint(0, sum(v) + 1))
        every = [[g for g in range(m) if bits[g]] for bits in product([0, 1], repeat=m)]
        least = min((value(w, b) for b in every if value(v, b) >= wanted.need), default=None)
        found = lightest_bundle(wanted, w)
        assert least == (None if found is None else value(w, found))
        assert found is None or value(v, found) >= wanted.need
        assert not plainly_outweighs([wanted] * 2, w) or least is None or 2 * least > sum(w)


def test_a_demand_is_the_same_at_every_scale():
    assert demand([Fraction(1, 3), 1], Fraction(1, 2)) == demand([2, 6], 3) == Demand((1, 3), 2)
    assert demand([0, 0], 0).need == 0
    assert demand([0, 0], 0, strictly=True).need == demand([0, 0], Fraction(1, 9)).need == 1


def random_proof(random, n, m, depth):
    if depth == 0 or random.random() < 0.3:
        return (Weighing(tuple(random.randint(0, 2) for _ in range(m))),)
    split = Split(random.randrange(m), tuple(random.sample(range(n), random.randint(1, 2))))
    return (split, *random_proof(random, n, m, depth - 1), *random_proof(random, n, m, depth - 1))


def test_no_random_proof_of_a_false_claim_is_accepted():
    random, accepted = Random(1), 0
    for _ in range(2500):
        kinds = [Demand(tuple(random.choices(range(4), k=3)), random.randint(1, 4)) for _ in "ab"]
        demands = random.choices(kinds, k=2)
        if check_proof(demands, random_proof(random, 2, 3, 2)) == []:
            accepted += 1
            served = acceptable_allocation(
                2, range(3), lambda i, b, d=demands: value(d[i].values, b) >= d[i].need
            )
            assert served is None
    assert 200 < accepted < 2000


NOTHING = Weighing((0, 0))


@pytest.mark.parametrize(
    ("proof", "objection"),
    [
        ((), "left open"),
        ((Split(0, (0,)), NOTHING), "left open"),
        ((Split(0, (0, 1)), NOTHING, NOTHING), "not alike"),
        ((Split(2, (0,)), NOTHING, NOTHING), "no such good"),
        ((Split(-1, (0,)), NOTHING, NOTHING), "no such good"),
        ((Split(0, (-1,)), NOTHING, NOTHING), "no such good or agent"),
        ((Split(0, ()), NOTHING, NOTHING), "no such good or agent"),
        ((Weighing((1, 0)), Split(0, (0,)), NOTHING), "step 2, no case is left"),
        ((Weighing((1, -1)),), "none of them negative"),
        ((Weighing((1.0, 0)),), "whole weights"),
        ((Weighing((1,)),), "2 whole weights"),
        ((NOTHING,), "weigh 0, which is no more"),
    ],
)
def test_malformed_proofs_are_refused(proof, objection):
    demands = [Demand((2, 1), 2), Demand((3, 1), 2)]
    assert check_proof(demands, (Split(0, (0,)), NOTHING, NOTHING)) == []
    [found] = check_proof(demands, proof)
    assert objection in found
