"""Slow code, cliffs and slow imports. The code and the clock are simulated, so nothing waits."""

import json
import math
import shlex
from random import Random
from types import SimpleNamespace

import pytest

from ordinal_mms import Verdict, conform
from ordinal_mms.verification.conformance import budget, campaign, child, examiner
from ordinal_mms.verification.conformance.cases import Case, Change, ConformTask, changed
from ordinal_mms.verification.conformance.generator import CaseGenerator
from ordinal_mms.verification.conformance.implementation import Implementation
from ordinal_mms.verification.conformance.replies import Silent, read_reply
from ordinal_mms.verification.runner import deadline as deadlines
from ordinal_mms.verification.shares.solve import solve_share

NEVER = math.inf
QUICK = 0.001
TICK = child._TICK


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
            spent = min(needed, seconds)
            spend(spent, deadline)
            # As for a busy child, whose time is read at each tick after the first.
            self.used = max(0, spent // TICK - 1) * TICK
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


@pytest.mark.parametrize(("seconds", "verdict"), [(NEVER, "undecided"), (3, "holds")])
def test_a_time_out_on_a_changed_twin_is_looked_into(simulate, monkeypatch, seconds, verdict):
    pair = Case(ConformTask.SHARE, (tuple(range(101, 113)),), 1, 2, Change.SCALE, family="pairs")
    twin, _ = changed(pair)
    monkeypatch.setattr(CaseGenerator, "cases", lambda *_: iter([pair]))
    result = simulate(lambda case: seconds if case == twin else QUICK, cases=2, vectors=False)
    assert result.verdict == verdict
    assert result.counts.timed_out + result.counts.suspect == 1


@pytest.mark.parametrize(("slow", "cliff"), [(0.5, 8), (0.5, 10), (3, 8), (3, 9)])
def test_a_slow_answer_does_not_excuse_a_hang_above_it(simulate, slow, cliff):
    def cost(case):
        if case.m < 7:
            return 0.02
        return slow if case.m < cliff else NEVER

    result = simulate(cost, cases=300, vectors=False)
    assert result.verdict is Verdict.UNDECIDED
    assert "steady growth" in result.scope


def test_growth_with_the_values_does_not_excuse_a_hang_with_the_goods(simulate):
    def cost(case):
        return NEVER if case.m >= 9 else 1e-7 * case.m * case.magnitude

    assert simulate(cost, cases=300, vectors=False, ell=1, out_of=2).verdict is not Verdict.HOLDS


def test_code_that_is_slow_but_always_answers_holds(simulate):
    result = simulate(lambda case: 3 if case.m >= 7 else QUICK, cases=150, vectors=False)
    assert result.counts.timed_out
    assert result.verdict is Verdict.HOLDS


@pytest.mark.parametrize("options", [{}, {"time_limit": 30}])
def test_steady_growth_holds_when_the_clock_ends_the_run(simulate, options):
    result = simulate(lambda case: 0.03 + 1e-5 * case.d**case.m, **options)
    assert result.counts.timed_out
    assert result.verdict is Verdict.HOLDS


@pytest.mark.parametrize("seed", range(4))
def test_erratic_growth_holds(simulate, seed):
    def cost(case):
        pruning = 30 ** Random(str(case.to_json())).random()
        return QUICK + 1e-4 * min(case.d, 4) ** case.m / pruning

    result = simulate(cost, cases=250, seed=seed, vectors=False)
    assert result.counts.timed_out
    assert result.verdict is Verdict.HOLDS
