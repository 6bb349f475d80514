"""The second readings as checks of the audit."""

from functools import cache, partial

from ordinal_mms.verification.audit.agreement import (
    algorithms,
    bags,
    bin_covering,
    divider,
    formulas,
    large,
    responsive,
    small_steps,
    snake,
)
from ordinal_mms.verification.audit.agreement.harness import SecondReading, examine
from ordinal_mms.verification.audit.evidence import Check, EvidenceKind, Level


@cache
def second_readings() -> dict[str, SecondReading]:
    """Every second reading, by name."""
    modules = (small_steps, divider, algorithms, bags, large, bin_covering, responsive, snake)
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
            partial(examine, reading, seeds),
            must_count=("cases",),
            cost=0.2 * len(seeds),
            formula=reading.formula,
        )
        for name, reading in second_readings().items()
    ]
