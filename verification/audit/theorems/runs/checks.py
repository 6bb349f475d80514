"""All the checks that follow real runs."""

from ordinal_mms.verification.audit.evidence import Check, Level
from ordinal_mms.verification.audit.theorems.runs import (
    bidirectional,
    divider,
    filling,
    lone_divider,
)


def checks(level: Level, seed: int) -> list[Check]:
    seeds = range(seed, seed + (12 if level is Level.QUICK else 200))
    modules = (filling, lone_divider, divider, bidirectional)
    return [check for module in modules for check in module.checks(seeds)]
