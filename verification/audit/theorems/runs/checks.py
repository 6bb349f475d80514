"""All the checks that follow real runs."""

from ordinal_mms.verification.audit.evidence import Check, Level
from ordinal_mms.verification.audit.theorems.runs import filling


def checks(level: Level, seed: int) -> list[Check]:
    seeds = range(seed, seed + (12 if level is Level.QUICK else 200))
    return [*filling.checks(seeds)]
