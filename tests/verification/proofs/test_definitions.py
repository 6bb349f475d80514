"""The formal definitions say what `spec` and `reference` say, on seeded instances."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest

from ordinal_mms.reference.bags import Additive
from ordinal_mms.reference.bidirectional import bbfs
from ordinal_mms.reference.run import Run
from ordinal_mms.spec import definitions as spec
from ordinal_mms.verification.proofs import definitions
from ordinal_mms.verification.proofs.library import envy_free
from ordinal_mms.verification.proofs.paper import agents, cuts, reduction
from ordinal_mms.verification.proofs.paper.bbfs import is_bbfs, serves_clones
from ordinal_mms.verification.proofs.values import KNOWN, value_of

SEEDS = range(40)
NUDGES = (-Fraction(1, 7), 0, Fraction(1, 7))


def valuation(random, m):
    return [Fraction(random.randint(0, 6), random.choice([1, 1, 2])) for _ in range(m)]


def both_answers(cases):
    """Each case gives the formal answer and the plain one. Both true and false must occur."""
    answers = list(cases)
    assert [formal for formal, _ in answers] == [plain for _, plain in answers]
    assert {plain for _, plain in answers} == {True, False}


def test_the_share():
    def cases(random):
        m, d = random.randint(0, 4), random.randint(1, 3)
        v, ell = valuation(random, m), random.randint(1, d)
        share = spec.maximin_share(v, ell, d)
        for x in (share + nudge for nudge in NUDGES):
            values = {"x": x, "m": m, "v": v, "ell": ell, "d": d}
            yield value_of(definitions.at_least_share, values), x >= share
            yield value_of(definitions.at_most_share, values), x <= share

    both_answers(case for seed in SEEDS for case in cases(Random(seed)))


def test_an_mms_allocation():
    def case(random):
        n, m, d = 2, random.randint(1, 4), random.randint(2, 3)
        v, ell = [valuation(random, m) for _ in range(n)], random.randint(1, 2)
        owner = [random.randrange(n) for _ in range(m)]
        bundles = [[g for g in range(m) if owner[g] == i] for i in range(n)]
        values = {"n": n, "m": m, "v": v, "ell": ell, "d": d, "owner": owner}
        formal = value_of(reduction.is_mms_allocation, values)
        return formal, spec.is_mms_allocation(v, bundles, ell, d)

    both_answers(case(Random(seed)) for seed in SEEDS)


@pytest.mark.parametrize(("ell", "d", "exists"), [(2, 3, False), (2, 5, True)])
def test_the_conclusion_of_theorem_1_can_be_false(ell, d, exists):
    values = {"n": 2, "m": 3, "v": [[1, 1, 1]] * 2, "ell": ell, "d": d}
    assert value_of(reduction.has_mms_allocation, values) is exists


def test_a_reasonable_threshold():
    def case(random):
        m, n, t = random.randint(1, 4), random.randint(2, 3), random.randint(0, 4)
        v = valuation(random, m)
        formal = value_of(cuts.is_reasonable, {"m": m, "v": v, "n": n, "ell": 0, "t": t})
        return formal, spec.is_reasonable_threshold(v, n, t)

    both_answers(case(Random(seed)) for seed in SEEDS)


def test_a_balanced_bundle():
    def cases(n, ell):
        for members in product((False, True), repeat=ell * n + 1):
            B = {g for g, inside in enumerate(members) if inside}
            formal = value_of(agents.is_balanced, {"m": len(members), "n": n, "ell": ell, "B": B})
            yield formal, spec.is_balanced(B, n, ell)

    both_answers(case for size in product((1, 2, 3), (1, 2)) for case in cases(*size))


def test_an_envy_free_matching():
    def case(random):
        everyone = {0, 1, 2}
        E = [{j for j in everyone if random.random() < 0.6} for _ in everyone]
        taker, taken = (
            random.sample(range(3), 3),
            set(random.sample(range(3), random.randint(1, 3))),
        )
        values = {"n": 3, "E": E, "A": everyone, "B": everyone, "taken": taken, "taker": taker}
        edges = {(i, j) for i in everyone for j in E[i]}
        plain = spec.is_envy_free_matching(edges, {taker[j]: j for j in taken})
        return value_of(envy_free.is_envy_free, values), plain

    both_answers(case(Random(seed)) for seed in range(200))


def test_the_bbfs():
    def cases(random):
        n = random.randint(1, 3)
        v = sorted(valuation(random, random.randint(n, 6)), reverse=True)
        share = bbfs(Additive(v), n, Run())
        for t in (share + nudge for nudge in NUDGES):
            yield value_of(serves_clones, {"m": len(v), "v": v, "n": n, "t": t}), t <= share
            yield KNOWN[is_bbfs](len(v), v.__getitem__, n, t), t == share

    both_answers(case for seed in range(15) for case in cases(Random(seed)))
