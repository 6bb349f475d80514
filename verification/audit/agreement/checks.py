"""The second readings as checks of the audit."""

from functools import cache, partial

from ordinal_mms.verification.audit.agreement import (
    algorithms,
    bags,
    bin_covering,
    divider,
    formulas,
    responsive,
    small_steps,
)
from ordinal_mms.verification.audit.agreement.harness import SecondReading, examine
from ordinal_mms.verification.audit.evidence import Check, CheckOutcome, EvidenceKind, Level
from ordinal_mms.verification.runner.deadline import Deadline


@cache
def second_readings() -> dict[str, SecondReading]:
    """Every second reading, by name."""
    modules = (small_steps, divider, algorithms, bags, bin_covering, responsive)
    named = {each.hold.__name__: each for module in modules for each in module.SECOND_READINGS}
    return {
        name.replace("_", "-"): each for name, each in (named | formulas.second_readings()).items()
    }


def checks(level: Level, seed: int) -> list[Check]:
    """One check for each second reading. The full level tries five seeds."""
    seeds = range(seed, seed + (1 if level is Level.QUICK else 5))
    return [
        Check(
            f"agreement/{name}",
            (reading.claim,),
            EvidenceKind.AGREEMENT,
            f"{name}, against a second reading: {reading.inputs.scope}",
            partial(_examine, name, seeds),
            must_count=("cases",),
            cost=0.2 * len(seeds),
        )
        for name, reading in second_readings().items()
    ]


def _examine(name: str, seeds: range, deadline: Deadline) -> CheckOutcome:
    return examine(second_readings()[name], seeds, deadline)
