"""Hypothesis on sizes past the bounds, steered toward the inputs that leave the least slack."""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import cast

from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings, target
from hypothesis import strategies as st
from hypothesis.errors import Flaky

from ordinal_mms.reference.choosers import Chooser
from ordinal_mms.reference.run import ClaimViolation
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.audit.counterexamples import refutation
from ordinal_mms.verification.audit.evidence import CheckOutcome, passed
from ordinal_mms.verification.audit.recording import RecordedRun
from ordinal_mms.verification.cases.bulk import steps_reached
from ordinal_mms.verification.cases.strategies import choosers
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime


@dataclass
class GeneratedCase:
    """One generated case. A property notes its `inputs` here, for the witness."""

    run: RecordedRun
    inputs: dict[str, object] = field(default_factory=dict)
    unit: Value = 1

    def least_slack(self, claim: str) -> Fraction | None:
        """How near the claim came to failing, in multiples of `unit`, if it was asserted."""
        # Both sides are 0 when a sum is empty or a share is 0, and that is no close call.
        calls = [each for each in self.run.asserted[claim] if each.left or each.right]
        if not calls or not self.unit:
            return None
        return min(abs(Fraction(each.left - each.right)) for each in calls) / self.unit


Property = Callable[[st.DrawFn, GeneratedCase], None]


def search_for_failure(
    holds: Property, steered: tuple[str, ...], examples: int, random_seed: int, deadline: Deadline
) -> CheckOutcome:
    """Try `examples` inputs, and climb toward the least slack in each of the `steered` claims.

    The shortest failure is reported as it is. On inputs this long, Hypothesis's shrinker works for
    minutes between calls, where no deadline can reach it.
    """
    counts: Counter[str] = Counter()
    reached: set[str] = set()
    tightest: dict[str, Fraction] = {}
    failures: list[CheckOutcome] = []

    @seed(random_seed)
    @_settings(examples)
    @given(st.data(), choosers())
    def attempt(data: st.DataObject, chooser: Chooser) -> None:
        """Try one case, and tell Hypothesis how near it came to failing."""
        if deadline.expired():
            raise _Stop
        trial = GeneratedCase(RecordedRun(chooser))
        try:
            holds(cast(st.DrawFn, data.draw), trial)
        except ClaimViolation as violation:
            failures.append(refutation(violation, "a generated case", trial.inputs, trial.run))
        counts.update(["cases", *steps_reached(trial.run)])
        reached.update(trial.run.checked)
        for claim in steered:
            room = trial.least_slack(claim)
            if room is not None:
                target(-float(room), label=claim)
                tightest[claim] = min(room, tightest.get(claim, room))

    try:
        with _no_files_left_behind():
            attempt()
    except (_Stop, Flaky):
        # Stopping before a draw can look to Hypothesis like a test that draws unsteadily.
        if not deadline.expired():
            raise
        if not failures:
            raise OutOfTime from None
    if failures:
        return min(failures, key=lambda failure: len(str(failure.witness)))
    slack = ", ".join(f"{claim} {tightest[claim]}" for claim in steered if claim in tightest)
    detail = f"least slack: {slack}" if slack else ""
    return passed(detail, counts=counts, reached=frozenset(reached))


class _Stop(BaseException):
    """Hypothesis would take an `Exception` for a failure, and try it again."""


def _settings(examples: int) -> settings:
    return settings(
        settings.get_profile("default"),
        max_examples=examples,
        phases=[Phase.generate, Phase.target],
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )


@contextmanager
def _no_files_left_behind() -> Iterator[None]:
    """Even with no database, Hypothesis keeps a cache in the working directory."""
    with tempfile.TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(None)
