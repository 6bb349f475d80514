"""The stream of cases, against simulated implementations that cost no time."""

from collections import Counter
from itertools import islice

import pytest

from ordinal_mms.api.conform.arguments import checked_domain
from ordinal_mms.verification.conformance import budget
from ordinal_mms.verification.conformance.cases import ConformTask
from ordinal_mms.verification.conformance.features import Coverage, features
from ordinal_mms.verification.conformance.generator import CaseGenerator
from ordinal_mms.verification.conformance.rulings import CaseOutcome, CaseRuling
from ordinal_mms.verification.runner.deadline import Deadline


def simulate(monkeypatch, seconds_for, seed=0):
    """Thirty seconds in which a quick case takes 8 ms, a time-out 1 s and a restart 0.1 s."""
    clock = [0.0]
    monkeypatch.setattr(budget, "time", type("Time", (), {"monotonic": lambda: clock[0]}))
    generator = CaseGenerator(checked_domain(ConformTask.SHARE, None, None, {}), seed, timed=True)
    answered, slow_seconds = [], 0
    for case in generator.cases(Deadline()):
        needed, wait = seconds_for(case), generator.budget.wait_for(case)
        seconds = wait + 0.1 if needed >= wait else needed
        clock[0] += seconds + 0.008
        slow_seconds += seconds
        generator.budget.learn(case, needed >= wait, wait, seconds, seconds)
        generator.learn(case, CaseRuling(CaseOutcome.PASSED), Deadline())
        answered += [case] * (not seconds)
        if clock[0] > 30:
            return answered, slow_seconds, generator.budget.slow_regions()
    raise AssertionError("the stream ran dry")


@pytest.mark.parametrize(
    ("seconds_for", "named"),
    [
        (lambda case: case.d >= 3 and case.m >= 7, "3 bundles or more"),
        (lambda case: 0 in case.values and case.m >= 7, "zeros"),
        (lambda case: case.ell > 1 and case.m >= 7, "ℓ ≥ 2"),
        (lambda case: 0.6 * (case.magnitude > 1000), "above 1,000"),
    ],
)
def test_a_slow_region_takes_its_part_of_the_time_and_no_more(monkeypatch, seconds_for, named):
    answered, slow_seconds, regions = simulate(monkeypatch, seconds_for)
    assert slow_seconds <= 15
    assert sum(case.m >= 11 for case in answered) >= 50
    assert named in str(regions[0])


def test_generated_cases_combine_ordinary_features():
    generator = CaseGenerator(checked_domain(ConformTask.ALLOCATE, 1, "n", {}), 0, timed=False)
    seen = Counter(map(features, islice(generator.cases(Deadline()), 2000)))
    together = {"4 agents", "identical agents", "values up to 3", "zeros"}
    assert sum(count for each, count in seen.items() if together <= set(each)) >= 5
    coverage = Coverage.of(seen)
    assert sum(coverage.features[zeros] for zeros in ("zeros", "no zeros")) == 2000
    assert coverage.pairs["1 agent with different agents"] == 0
    assert coverage.pairs["fractions with 5 agents or more"] > 0
