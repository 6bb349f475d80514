"""Slow code, cliffs and slow imports. The code and the clock are simulated, so nothing waits."""

import json
import math
import shlex
from types import SimpleNamespace

import pytest

from ordinal_mms import Verdict, conform
from ordinal_mms.verification.conformance import budget, campaign, examiner
from ordinal_mms.verification.conformance.implementation import Implementation
from ordinal_mms.verification.conformance.replies import Silent, read_reply
from ordinal_mms.verification.runner import deadline as deadlines
from ordinal_mms.verification.shares.solve import solve_share

NEVER = math.inf
QUICK = 0.001


def right(case):
    return solve_share(case.valuations[0], case.ell, case.d, deadlines.Deadline()).lower


@pytest.fixture
def simulate(monkeypatch):
    """Test a share solver that takes `cost(case)` seconds, and `first_call` more at first.

    On a machine that is `crowded` times too busy, each of those seconds takes that many.
    """
    clock = SimpleNamespace(now=0.0)
    for module in (budget, campaign, examiner, deadlines):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: clock.now))

    def run(cost, answer=right, loading=0, first_call=0, crowded=1, **options):
        def spend(seconds, deadline):
            clock.now += min(crowded * seconds, deadline.remaining())
            deadline.check()

        def start(self, deadline):
            if not self.running:
                spend(loading, deadline)
                self._child = SimpleNamespace(stop=lambda grace: None)
                self.history = []
                self.started = True

        def ask(self, case, seconds, deadline):
            self.start(deadline)
            needed = cost(case) + (0 if self.history else first_call)
            self.history.append(case)
            self.used = min(needed, seconds)
            spend(self.used, deadline)
            if needed > seconds:
                self.stop()
                return Silent("no answer", None)
            return read_reply(json.dumps({"id": 1, "share": str(answer(case))}), case.task, 1)

        monkeypatch.setattr(Implementation, "start", start)
        monkeypatch.setattr(Implementation, "ask", ask)
        return conform("share", command="simulated", max_goods=12, **options)

    return run


@pytest.mark.parametrize("options", [{}, {"crowded": 4}, {"cases": 150}, {"time_limit": 60}])
@pytest.mark.parametrize("goods", [7, 10])
def test_a_cliff_is_a_hang_at_its_edge_and_replays(simulate, goods, options):
    def cost(case):
        return NEVER if case.m >= goods else 0.02

    result = simulate(cost, vectors=False, min_bundles=2, ell=1, **options)
    (failure,) = result.failures
    assert (failure.kind, failure.input["values"]) == ("hang", ["1"] * goods)
    assert result.counts.tried == options.get("cases", result.counts.tried)
    again = simulate(cost, replay=shlex.split(failure.replay)[-1])
    assert [failure.kind for failure in again.failures] == ["hang"]


@pytest.mark.parametrize(
    "cost",
    [
        lambda case: 1e-5 * case.d**case.m,
        lambda case: 1e-5 * math.factorial(case.m),
        lambda case: 1e-7 * case.m * case.magnitude,
    ],
    ids=["placements", "orders", "sums"],
)
def test_steady_growth_is_not_wrong_and_makes_later_cases_smaller(simulate, cost):
    result = simulate(cost, cases=300)
    assert result.verdict is Verdict.HOLDS
    assert 1 <= result.counts.timed_out <= 30
    assert "Hardly tested" in result.scope
    assert any("After time-outs" in note for note in result.notes)


def test_a_cliff_too_large_to_enumerate_is_undecided(simulate):
    result = simulate(lambda case: NEVER if case.magnitude > 10**4 else QUICK, cases=200)
    assert (result.verdict, result.failures) == (Verdict.UNDECIDED, ())
    assert "too large to call this a hang" in result.scope


def test_a_cliff_that_the_time_limit_leaves_unexamined_is_no_pass(simulate):
    result = simulate(lambda case: NEVER if case.m >= 7 else 0.1, vectors=False, time_limit=8)
    assert (result.verdict, result.failures) == (Verdict.UNDECIDED, ())
    assert "too little time" in result.scope


def test_a_function_that_is_slow_here_and_wrong_there_is_caught(simulate):
    result = simulate(
        lambda case: NEVER if case.d >= 4 and case.m >= 7 else QUICK,
        lambda case: right(case) - (case.d == 2 and case.m >= 10),
        cases=1000,
        fail_fast=True,
    )
    assert result.failures[0].input == {"values": ["1"] * 10, "ell": 1, "out_of": 2}
    assert "Hardly tested" in result.scope


def test_a_slow_import_and_a_slow_first_call_are_no_hang(simulate):
    assert simulate(lambda _: QUICK, loading=15, first_call=3, cases=10).counts.passed == 10


def test_the_default_time_is_counted_from_the_first_answer(simulate):
    prompt = simulate(lambda _: 0.5)
    assert simulate(lambda _: 0.5, loading=40, first_call=5).counts == prompt.counts
    assert prompt.counts.passed > 50
    assert simulate(lambda _: 0.5, loading=40, time_limit=30).verdict is Verdict.UNDECIDED


def test_time_outs_before_a_lazy_import_do_not_keep_cases_small(simulate):
    # With 5 bundles the first case is not tiny, so it is cut short before the import ends.
    result = simulate(lambda _: QUICK, first_call=3, cases=60, vectors=False, ell=1, min_bundles=5)
    assert result.counts.timed_out
    assert (result.verdict, result.notes) == (Verdict.HOLDS, ())
