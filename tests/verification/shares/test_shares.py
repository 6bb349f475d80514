import itertools
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms.spec.definitions import maximin_share, worst_union
from ordinal_mms.verification.cases.share_questions import KINDS, awkward_question, planted
from ordinal_mms.verification.cases.strategies import awkward_valuation
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import quick_bounds, spread_out_bounds
from ordinal_mms.verification.shares.bracket import ShareBracket
from ordinal_mms.verification.shares.completion import Completion
from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.verification.shares.portfolio import Completing, Pricing
from ordinal_mms.verification.shares.solve import (
    ENGINES,
    bounds_around_each,
    solve_share,
    solve_shares,
)

DISTINCT_ENGINES = [engine for engine in ENGINES if engine != "auto"]

# The rows of nine goods are from Feige, Sapir and Tauber, those of eleven from Ezra and Garbuz.
KNOWN = [
    ([644469322, 543193620, 903158817, 274116865, 395252956], 1, 3, 903158817),
    ([1000000005, 2000000006, 1000000009], 1, 2, 2000000006),
    ([2, 0], 1, 2, 0),
    ([1], 1, 1, 1),
    ([Fraction(3, 4)] * 2 + [Fraction(1, 2)] * 3, 1, 2, Fraction(3, 2)),
    ([0], 1, 4, 0),
    ([], 2, 3, 0),
    ([7, 4, 4, 4], 2, 3, 11),
    ([1, 16, 23, 26, 4, 10, 12, 19, 9], 1, 3, 40),
    ([1, 16, 22, 26, 4, 9, 13, 20, 9], 1, 3, 40),
    ([1, 15, 23, 25, 4, 10, 13, 20, 9], 1, 3, 40),
    ([1, 17, 3, 10, 1, 10, 7, 7, 7, 3, 18], 1, 4, 21),
    ([1, 14, 5, 10, 1, 9, 6, 7, 7, 5, 19], 1, 4, 21),
]

questions = st.tuples(
    st.integers(0, 7).flatmap(awkward_valuation), st.integers(1, 3), st.integers(0, 3)
).map(lambda drawn: (drawn[0], drawn[1], drawn[1] + drawn[2]))


def bounds_around(v, ell, d, bar, deadline):
    return bounds_around_each([v], ell, d, [bar], deadline)[0]


@pytest.mark.parametrize("engine", DISTINCT_ENGINES)
@pytest.mark.parametrize(("v", "ell", "d", "share"), KNOWN)
def test_known_shares(engine, v, ell, d, share):
    found = solve_share(v, ell, d, Deadline(), engine)
    assert found.lower == found.upper == worst_union(v, found.partition, ell) == share


@pytest.mark.parametrize("engine", DISTINCT_ENGINES)
@given(questions)
def test_engines_match_the_definition(engine, question):
    found = solve_share(*question, Deadline(), engine)
    assert found.lower == found.upper == maximin_share(*question)


@pytest.mark.parametrize("top", [2**27, 2**29, 2**31, 2**32, 2**64])
def test_z3_is_exact_on_both_sides_of_a_machine_word(top):
    random = Random(top)
    for _ in range(5):
        v = [random.randrange(top) for _ in range(7)]
        assert solve_share(v, 1, 2, Deadline(), "z3").upper == maximin_share(v, 1, 2)


@pytest.mark.parametrize("engine", DISTINCT_ENGINES)
@given(questions)
@settings(max_examples=40)
def test_with_no_time_the_bounds_are_still_true(engine, question):
    found = solve_share(*question, Deadline.after(0), engine)
    assert found.lower <= maximin_share(*question) <= found.upper


@given(questions, st.sampled_from([0, Fraction(1, 1000), Fraction(-1, 1000), -1]))
def test_a_bar_is_beaten_exactly_when_the_share_is_above_it(question, offset):
    share = maximin_share(*question)
    bar = max(0, share + offset)
    found = bounds_around(*question, bar, Deadline())
    assert found.lower <= share <= found.upper
    assert found.lower > bar if share > bar else found.upper <= bar


@pytest.mark.parametrize("kind", KINDS)
def test_the_three_engines_agree(kind):
    random = Random(kind)
    for _ in range(15):
        question = awkward_question(random, kind, most_goods=8)
        answers = [solve_share(*question, Deadline(), engine) for engine in DISTINCT_ENGINES]
        assert len({bound for answer in answers for bound in (answer.lower, answer.upper)}) == 1


@pytest.mark.parametrize(
    ("ell", "d", "pieces", "size"),
    [
        (1, 6, 5, 10**9),
        (1, 12, 3, 10**6),
        (3, 10, 3, 10**18),
        (1, 30, 3, 2000),
        (2, 20, 4, 5000),
        (1, 1200, 2, 10**6),
        (1, 8, 500, 10**12),
        (7, 1500, 6, 3000),
    ],
)
def test_a_planted_share_is_found(ell, d, pieces, size):
    found = solve_share(planted(Random(d), d, pieces, size), ell, d, Deadline())
    assert found.lower == found.upper == ell * size


@pytest.mark.parametrize(("ell", "d", "m"), [(1, 7, 22), (1, 5, 20), (2, 7, 19), (3, 7, 18)])
@pytest.mark.parametrize("top", [200, 10**6, 10**25])
def test_completion_and_pricing_prove_the_same_share_on_their_own(ell, d, m, top):
    random = Random(m * top)
    values = [random.randint(1, top) for _ in range(m)]
    shares = set()
    for method in Completing, Pricing:
        bracket = ShareBracket(values, ell, quick_bounds(values, ell, d), None)
        method(bracket).take_turn(Effort(Deadline()))
        shares |= {bracket.lower, bracket.upper}
    assert len(shares) == 1


def test_completion_goes_deeper_than_python_recurses():
    many_bundles = Completion().meet([3, 4] * 1100, 1100, (0, 7), Effort(Deadline()))
    assert list(map(sum, many_bundles)) == [7] * 1100
    large_bundles = Completion().meet([2] * 2400, 2, (0, 2400), Effort(Deadline()))
    assert large_bundles == [(2,) * 1200] * 2


@pytest.mark.parametrize("bits", [58, 59, 60, 62, 63, 64, 1100])
def test_a_machine_word_is_no_limit(bits):
    """Multiply the values and add a little: the share is multiplied, and gains a little."""
    random = Random(0)
    small = [random.randint(1, 10**4) for _ in range(24)]
    share, factor = solve_share(small, 1, 7, Deadline()).lower, 2**bits // sum(small)
    large = [worth * factor + random.randint(0, 9) for worth in small]
    bracket = ShareBracket(large, 1, quick_bounds(large, 1, 7), share * factor)
    Pricing(bracket).take_turn(Effort(Deadline()))
    assert share * factor <= bracket.lower <= share * factor + 9 * 24
    assert bracket.lower <= bracket.upper


class AfterLooks(Deadline):
    """Passes at a given look at the clock, so that a time-out falls on a repeatable step."""

    def __init__(self, looks):
        object.__setattr__(self, "looks", itertools.count(looks, -1))

    def expired(self):
        return next(self.looks) <= 0


@pytest.mark.parametrize(("ell", "d", "m", "top"), [(1, 9, 28, 10**6), (2, 9, 33, 2000)])
def test_bounds_are_true_wherever_time_runs_out(ell, d, m, top):
    random = Random(1)
    v = [random.randint(1, top) for _ in range(m)]
    share = solve_share(v, ell, d, Deadline()).lower
    cut_short = [solve_share(v, ell, d, AfterLooks(looks)) for looks in range(0, 40, 4)]
    for found in cut_short:
        assert worst_union(v, found.partition, ell) == found.lower <= share <= found.upper
    assert len({(found.lower, found.upper) for found in cut_short}) > 1


def test_a_bar_is_settled_where_the_share_is_out_of_reach():
    random = Random(0)
    v = [random.randint(1, 10**12) for _ in range(100)]
    mean = sum(v) // 30
    assert bounds_around(v, 1, 30, mean * 99 // 100, Deadline()).lower > mean * 99 // 100
    assert bounds_around(v, 1, 30, mean, Deadline()).upper == mean


@pytest.mark.parametrize(("ell", "share"), [(1, 0), (10**6 - 3, 0), (10**6 - 1, 7), (10**6, 12)])
def test_a_million_bundles(ell, share):
    found = solve_share([5, 0, 3, 4], ell, 10**6, Deadline())
    assert (found.lower, found.upper, len(found.partition)) == (share, share, 10**6)


def test_many_goods_and_no_time():
    v = planted(Random(0), 100, 8, 10**6)
    found = solve_share(v, 2, 100, Deadline.after(0))
    assert worst_union(v, found.partition, 2) == found.lower < found.upper == 2 * 10**6


def test_with_a_bundle_for_each_good_the_goods_stand_alone():
    random = Random(0)
    for kind in KINDS * 5:
        v = awkward_question(random, kind, most_goods=5)[0]
        d = len(v) + random.randint(not v, 2)
        ell = random.randint(1, d)
        found = spread_out_bounds(v, ell, d)
        assert found.upper == worst_union(v, found.partition, ell) == maximin_share(v, ell, d)


def test_agents_share_one_copy_of_a_million_bundles():
    rows = [[agent, 1, 7, Fraction(1, 3)] for agent in range(20)]
    found = solve_shares(rows, 1, 10**6, Deadline())
    assert {(b.lower, b.upper, len(b.partition)) for b in found} == {(0, 0, 10**6)}
    assert len({id(bounds.partition) for bounds in found}) == 1
