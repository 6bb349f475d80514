import subprocess
import sys

import pytest
from hypothesis import strategies as st

from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit.evidence import EvidenceResult
from ordinal_mms.verification.audit.samples.steered import search_for_failure
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime


def fails_only_near_one_point(draw, trial):
    point = draw(st.tuples(*[st.integers(0, 100)] * 3))
    trial.inputs["point"] = [str(x) for x in point]
    distance = sum(abs(x - y) for x, y in zip(point, (37, 71, 23), strict=True))
    trial.run.require("lemma-1", Relation(distance, ">", 3))


def test_steering_finds_what_sampling_misses():
    def found(steered):
        runs = (
            search_for_failure(fails_only_near_one_point, steered, 400, seed, Deadline())
            for seed in range(3)
        )
        return sum(outcome.result is EvidenceResult.FAILED for outcome in runs)

    assert found(("lemma-1",)) > found(())


def test_the_shortest_failure_is_reported():
    def holds(draw, trial):
        x = draw(st.sampled_from([0, 10**9, 123, 10**6]))
        trial.inputs["x"] = str(x)
        trial.run.require("lemma-2", Relation(x, "<", 123))

    outcome = search_for_failure(holds, (), 100, 0, Deadline())
    assert (outcome.refutes, outcome.witness["x"]) == ("lemma-2", "123")


def test_running_out_of_time_is_no_pass():
    with pytest.raises(OutOfTime):
        search_for_failure(fails_only_near_one_point, (), 10**9, 0, Deadline.after(0))


def test_a_search_prints_nothing_and_leaves_no_file(tmp_path):
    code = (
        "from ordinal_mms.verification.audit.samples import properties, steered;"
        "from ordinal_mms.verification.runner.deadline import Deadline;"
        "steered.search_for_failure(properties.lemma_3, ('lemma-3',), 30, 0, Deadline())"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("calls", [1, 5, 30, 60, 90])
def test_a_deadline_at_any_moment_is_a_time_out_and_no_crash(calls):
    made = []

    class Sudden(Deadline):
        def expired(self):
            return len(made) >= calls

    def holds(draw, trial):
        made.append(x := draw(st.integers(1, 1000)) + draw(st.integers(1, 1000)))
        trial.run.require("lemma-1", Relation(x, ">=", 0))

    with pytest.raises(OutOfTime):
        search_for_failure(holds, ("lemma-1",), 100, 0, Sudden())
