"""The second readings as checks of the audit."""

from functools import cache, partial

from ordinal_mms.verification.audit.agreement import (
    algorithms,
    bags,
    covering,
    divider,
    formulas,
    responsive,
    steps,
)
from ordinal_mms.verification.audit.agreement.harness import Subject, examine
from ordinal_mms.verification.audit.evidence import Check, Kind, Level, Outcome
from ordinal_mms.verification.runner.deadline import Deadline


@cache
def subjects() -> dict[str, Subject]:
    modules = (steps, divider, algorithms, bags, covering, responsive)
    named = {each.hold.__name__: each for module in modules for each in module.SUBJECTS}
    return {name.replace("_", "-"): each for name, each in (named | formulas.subjects()).items()}


def checks(level: Level, seed: int) -> list[Check]:
    seeds = range(seed, seed + (1 if level is Level.QUICK else 5))
    return [
        Check(
            f"agreement/{name}",
            (subject.claim,),
            Kind.AGREEMENT,
            f"{name}, against a second reading: {subject.inputs.scope}",
            partial(_examine, name, seeds),
            must_count=("cases",),
            cost=0.2 * len(seeds),
        )
        for name, subject in subjects().items()
    ]


def _examine(name: str, seeds: range, deadline: Deadline) -> Outcome:
    return examine(subjects()[name], seeds, deadline)
