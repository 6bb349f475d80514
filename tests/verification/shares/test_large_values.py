"""The methods for many goods of large values, made to work on inputs small enough to check."""

from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import chain
from random import Random

import numpy as np
import pytest

from ordinal_mms.verification.cases.share_questions import planted
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares import halving
from ordinal_mms.verification.shares.bounds import quick_bounds
from ordinal_mms.verification.shares.bracket import ShareBracket
from ordinal_mms.verification.shares.effort import Crowded, Effort, Exhausted, TooLarge
from ordinal_mms.verification.shares.needs import needs_to_secure, tightened
from ordinal_mms.verification.shares.peeling import Peeling
from ordinal_mms.verification.shares.portfolio import Completing, Pricing
from ordinal_mms.verification.shares.pricing import master, pairs, supply, sweep
from ordinal_mms.verification.shares.pricing.halves import Halves, Stretches
from ordinal_mms.verification.shares.pricing.limits import limits_with_pivot, pivot_range
from ordinal_mms.verification.shares.pricing.remainder import Remainder
from ordinal_mms.verification.shares.solve import glance_at_share, polynomial_bounds, solve_share

# Totals fall on both sides of each size at which the arithmetic changes.
TOPS = [300, 10**6, 2**48, 2**55, 2**56, 2**57, 2**58, 2**60, 2**63, 2**70, 2**200]


def unlimited():
    return Effort(Deadline())


def draw(random, m, top):
    return sorted((random.randint(1, top) for _ in range(m)), reverse=True)


def loads_by_bits(values):
    """The load of every subset, at the place whose bits name its goods."""
    loads = [0]
    for worth in values:
        loads += [load + worth for load in loads]
    return loads


def listed(found):
    return sorted(zip(found.words[:, 0].tolist(), found.loads.tolist(), strict=True))


def opened(values, ell, d, goal=None):
    return ShareBracket(values, ell, quick_bounds(values, ell, d), goal)


def in_short_turns(work):
    """Every method must carry on correctly from wherever its steps ran out."""
    steps = 100
    while True:
        try:
            return work(Effort(Deadline(), steps))
        except TooLarge:
            raise
        except Exhausted:
            steps += steps // 2


@pytest.fixture
def small_slices(monkeypatch):
    monkeypatch.setattr(sweep, "_MOST_IN_A_SLICE", 40)
    monkeypatch.setattr(sweep, "_MARK_BITS", 6)


@pytest.mark.parametrize("top", TOPS)
def test_a_sweep_lists_exactly_the_bundles_of_its_window(top, small_slices):
    random = Random(top)
    for _ in range(8):
        values = draw(random, random.randint(3, 13), top)
        loads = loads_by_bits(values)
        # Each end of the window is a bundle's load or just misses one.
        ordered, at = sorted(loads), random.randrange(1, len(loads) - 1)
        least = ordered[at] + random.randint(0, 1)
        most = max(least, ordered[min(at + 9, len(loads) - 1)] - random.randint(0, 1))
        cache = sweep.CachedSweep(sweep.Sweep(values, least, most, unlimited()), least, 1000)
        found = in_short_turns(lambda effort: cache.pool(least, most, effort))  # noqa: B023
        assert listed(found) == [(b, load) for b, load in enumerate(loads) if least <= load <= most]


@pytest.mark.parametrize("top", [10**6, 2**70])
def test_a_cache_that_shrinks_answers_in_full_or_not_at_all(top, small_slices):
    values = draw(Random(top), 14, top)
    loads, mean, outcomes = loads_by_bits(values), sum(values) // 3, []
    cache = sweep.CachedSweep(sweep.Sweep(values, mean // 2, 2 * mean, unlimited()), mean, 60)
    for gap in (mean >> halvings for halvings in range(1, 14)):
        least, most = mean - gap, mean + 2 * gap
        try:
            found = listed(cache.pool(least, most, unlimited()))
        except Crowded:
            found = None
        assert found in (None, [(b, load) for b, load in enumerate(loads) if least <= load <= most])
        outcomes.append(found)
    assert outcomes[0] is None
    assert any(outcomes)


def test_a_sweep_gives_up_on_too_many_equal_loads(small_slices):
    cache = sweep.CachedSweep(
        sweep.Sweep([2**70 + 1] * 18, 2**73, 2**73 + 8, unlimited()), 2**73, 100
    )
    with pytest.raises(TooLarge):
        cache.pool(2**73, 2**73 + 8, unlimited())


@pytest.mark.parametrize("top", TOPS)
def test_pairs_find_the_same_cheap_bundles_as_a_list(top, monkeypatch):
    monkeypatch.setattr(pairs, "_BATCH", 16)
    monkeypatch.setattr(pairs, "NEW_BUNDLES", 5)
    random = Random(top)
    for ell in 1, 1, 2, 3:
        values = draw(random, 13, top)
        total, target = sum(values), ell * sum(values) * 9 // 40
        needs = tightened(needs_to_secure(target, ell), total, 4)
        low, high = sorted(random.randint(*_ends(pivot_range(needs, total, 4))) for _ in range(2))
        limits = limits_with_pivot(needs, total, 4, low, high)
        least, most = Remainder(values, list(range(13)), total, 4, needs).window()
        halves = Halves(values, total // 4, most, unlimited())
        stretches = halves.stretches(max(1, least), most, unlimited())
        duals = np.array([random.uniform(-1, 1) for _ in range(12 + len(limits.totals))])
        charged, every = master._rounded(duals, 13, limits), stretches.listed(unlimited())
        each = charged.costs(every, limits)
        costs = sorted(each.tolist())
        offers = pairs.Pairs(stretches, limits, charged, unlimited())
        assert offers.lowest == costs[0]
        assert sorted(charged.costs(offers.cheapest(5, unlimited()), limits)) == costs[:5]
        cheap = listed(every.only(each <= costs[40]))
        assert listed(offers.all_up_to(costs[40], len(cheap), unlimited())) == cheap
        assert offers.all_up_to(costs[40], len(cheap) - 1, unlimited()) is None


def _ends(numbers):
    return numbers[0], numbers[-1]


def test_halves_that_are_short_of_room_list_the_same_bundles():
    values, fitted = draw(Random(0), 18, 10**6), 0
    most = sum(values) // 4

    def bundles(room):
        halves = Halves(values, most, most, unlimited(), room)
        return listed(halves.stretches(1, most, unlimited()).listed(unlimited()))

    for room in range(1000, 9000, 500):
        try:
            assert bundles(room) == bundles(10**6)
            fitted += 1
        except TooLarge:
            assert not fitted
    assert 0 < fitted < 16


@cache
def questions():
    """Shares by bin completion, which has no code in common with the sources of bundles."""
    random, drawn = Random(0), []
    for top in TOPS[1:]:
        for ell, d, m in (1, 3, 14), (1, 5, 17), (2, 4, 14):
            bracket = opened(draw(random, m, top), ell, d)
            Completing(bracket).take_turn(unlimited())
            drawn.append((bracket.values, ell, d, bracket.lower))
    return drawn


@pytest.mark.parametrize("source", ["pairs", "sweep"])
def test_pricing_proves_the_same_shares_from_each_source(source, monkeypatch, small_slices):
    monkeypatch.setattr(supply, "fits_a_table", lambda task: False)
    if source == "pairs":
        monkeypatch.setattr(Stretches, "size", lambda stretches: 10**9)
    else:
        monkeypatch.setattr(supply.BundleSupply, "_halves_for", lambda *_: None)
        monkeypatch.setattr(sweep, "_MOST_IN_A_SLICE", 150)
    for values, ell, d, share in questions():
        bracket = opened(values, ell, d)
        Pricing(bracket).take_turn(unlimited())
        assert bracket.lower == bracket.upper == share


def test_pricing_keeps_true_bounds_when_its_targets_are_crowded(monkeypatch):
    monkeypatch.setattr(supply, "_MOST_CELLS", 40 * 12)
    left_open = 0
    for values, ell, d, share in questions()[:3]:
        bracket = opened(values, ell, d)
        Pricing(bracket).take_turn(unlimited())
        assert bracket.lower <= share <= bracket.upper
        left_open += bracket.is_open()
    assert left_open


@pytest.mark.parametrize("most_bundles", [2, 1000])
@pytest.mark.parametrize("top", TOPS[1:])
def test_halving_proves_the_best_split(top, most_bundles, monkeypatch, small_slices):
    monkeypatch.setattr(halving, "_MOST_BUNDLES", most_bundles)
    values = draw(Random(top), 13, top)
    share = max(load for load in loads_by_bits(values) if 2 * load <= sum(values))
    for goal in None, share, share + 1:
        bracket = opened(values, 1, 2, goal)
        in_short_turns(halving.Halving(bracket).take_turn)
        assert bracket.lower <= share <= bracket.upper
        assert not bracket.is_open()


def test_halving_proves_nothing_about_goods_that_it_tied_together(monkeypatch):
    monkeypatch.setattr(halving, "_MOST_NUMBERS", 10)
    bracket = opened(draw(Random(0), 20, 2**48), 1, 2)
    lower, upper = bracket.lower, bracket.upper
    halving.Halving(bracket).take_turn(unlimited())
    assert lower < bracket.lower < bracket.upper == upper
    assert sorted(chain(*bracket.bundles)) == sorted(bracket.values)


@pytest.mark.parametrize("top", [5, 300, 10**6, 2**70])
def test_peeling_keeps_the_goods_and_the_bounds_true(top):
    random = Random(top)
    for _ in range(5):
        d = random.randint(2, 6)
        values = [*draw(random, random.randint(d, 12), top), random.randint(1, 4 * top)]
        bracket = opened(values, random.randint(1, d - 1), d)
        peeling = Peeling(bracket)
        for steps in 100, 300, 10**5:
            with suppress(Exhausted):
                peeling.take_turn(Effort(Deadline(), steps))
        assert len(bracket.bundles) == d
        assert sorted(chain(*bracket.bundles)) == sorted(values)
        assert bracket.lower <= solve_share(values, bracket.ell, d, Deadline()).lower


@pytest.mark.parametrize(
    ("ell", "d", "pieces", "size"),
    [(1, 15, 7, 3 * 10**6), (1, 2, 22, 2**52), (1, 12, 4, 2**49), (2, 8, 5, 2**62)],
)
def test_a_planted_share_of_many_large_goods_is_found(ell, d, pieces, size):
    found = solve_share(planted(Random(d), d, pieces, size), ell, d, Deadline())
    assert found.lower == found.upper == ell * size


def test_measured_values_get_the_same_share_as_their_whole_multiples():
    random = Random(0)
    measured = [Fraction(repr(random.random() ** 3)) for _ in range(38)]
    found = solve_share(measured, 1, 2, Deadline())
    whole = [int(worth * 10**40) for worth in measured]
    bracket = opened(whole, 1, 2, int(found.lower * 10**40) + 1)
    halving.Halving(bracket).take_turn(unlimited())
    assert found.exact
    assert bracket.upper == found.upper * 10**40


def test_a_glance_stops_after_its_steps_with_true_bounds():
    v = draw(Random(0), 30, 10**6)
    quick, share = polynomial_bounds(v, 1, 10), solve_share(v, 1, 10, Deadline()).lower
    glances = [glance_at_share(v, 1, 10, Deadline(), steps) for steps in (0, 3000, 3000, 10**7)]
    assert all(quick.lower <= b.lower <= share <= b.upper <= quick.upper for b in glances)
    assert [bounds.exact for bounds in glances] == [False, False, False, True]
    assert glances[1] == glances[2]
