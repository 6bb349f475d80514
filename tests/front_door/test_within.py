from fractions import Fraction
from random import Random

import pytest

from ordinal_mms import InputError, share
from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.verification.shares import schedule


def test_measured_values_are_settled_within_the_gap(cli, write):
    random = Random(0)
    timings = write("timings.csv", ",".join(f"{2 * random.random():.16f}" for _ in range(60)))
    done = cli("share", timings, "--out-of", 4, "--within", "1e-7", "--json")
    bounds = done.json["agents"][0]["share"]
    lower, upper = Fraction(bounds["lower"]), Fraction(bounds["upper"])
    assert (done.status, done.json["verdict"]) == (0, "holds")
    assert 0 < upper - lower <= lower / 10**7
    assert "as close as asked" in done.json["scope"]


@pytest.mark.parametrize("engine", ["auto", "exhaustive"])
def test_the_bounds_hold_the_share_and_are_as_close_as_asked(engine):
    random = Random(1)
    inexact = 0
    for _ in range(60):
        v = [random.randint(1, 1000) for _ in range(7)]
        ell, d = random.choice([(1, 2), (1, 3), (2, 4)])
        gap = Fraction(1, random.choice([5, 20, 100]))
        result = share([v], ell=ell, out_of=d, within=gap, engine=engine)
        found = result.agents[0].share
        assert result.verdict == "holds"
        assert found.lower <= maximin_share(v, ell, d) <= found.upper <= (1 + gap) * found.lower
        assert ("is exact" in result.scope) == found.exact
        inexact += not found.exact
    assert (inexact > 10) == (engine == "auto")


def test_a_gap_that_time_does_not_close_is_undecided():
    random = Random(2)
    v = [random.randint(1, 10**15) for _ in range(60)]
    result = share([v], out_of=4, within="1e-14", time_limit=0)
    assert result.verdict == "undecided"
    assert "a wider `within`" in result.scope


@pytest.mark.parametrize("gap", [-1, 1, 5, "100%", "close", float("nan")])
def test_a_gap_is_a_part_below_one(gap):
    with pytest.raises(InputError, match="`within`"):
        share([[1, 2]], out_of=2, within=gap)


def test_a_glance_too_short_for_so_many_goods_is_not_the_last_attempt(monkeypatch):
    monkeypatch.setattr(schedule, "_GREEDY_SECONDS_PER_GOOD", 1e-3)
    monkeypatch.setattr(schedule, "_MOST_WORKERS", 1)
    random = Random(3)
    rows = [[random.randint(1, 10**6) for _ in range(1000)] for _ in range(2)]
    assert share(rows, out_of=2).verdict == "holds"


def test_fractions_with_no_small_common_denominator_are_refused(cli, write):
    row = write("row.csv", ",".join(f"1/{k}" for k in range(1, 6001)))
    done = cli("share", row, "--out-of", 2)
    assert (done.status, "common denominator" in done.err) == (2, True)
