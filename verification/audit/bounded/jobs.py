"""Pack scenarios into checks of the audit, none of which runs for long."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from ordinal_mms.verification.audit.bounded.exploring import explore_scenarios
from ordinal_mms.verification.audit.bounded.scenario import Scenario
from ordinal_mms.verification.audit.evidence import Check, EvidenceKind

# Long jobs are cut into parts of about this length, so that cores and checkpoints can share them.
SECONDS_PER_PART = 45


@dataclass(frozen=True)
class Job:
    """Scenarios from the smallest to the largest, and a guess at their CPU seconds."""

    label: str
    scenarios: Sequence[Scenario]
    seconds: float


def bounded_checks(
    name: str,
    claims: tuple[str, ...],
    scope: str,
    jobs: Sequence[Job],
    *,
    every_choice: bool = False,
    must_count: tuple[str, ...] = (),
) -> list[Check]:
    """The parts of one piece of evidence."""
    chooser = "every choice" if every_choice else "default chooser"
    found = []
    for job in jobs:
        parts = max(1, math.ceil(job.seconds / SECONDS_PER_PART))
        for part in range(parts):
            check = Check(
                f"bounded/{name}/{chooser.replace(' ', '-')}",
                claims,
                EvidenceKind.BOUNDED,
                f"{scope} ({chooser})",
                partial(explore_scenarios, job.scenarios, every_choice, part=part, parts=parts),
                part=job.label if parts == 1 else f"{job.label}, part {part + 1} of {parts}",
                must_count=("paths", *must_count),
                cost=max(job.seconds / parts, 0.1),
            )
            found.append(check)
    return found
