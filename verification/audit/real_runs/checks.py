"""All the checks that follow real runs."""

from ordinal_mms.verification.audit.evidence import Check, Level
from ordinal_mms.verification.audit.real_runs import (
    algorithm_2,
    bidirectional,
    containment,
    divider,
    lone_divider,
    moves,
    rounds,
    scaling,
    step_2,
    waste,
)

_ALGORITHMS = (lone_divider, divider, moves, algorithm_2, bidirectional)
_STEPS = (rounds, scaling, waste, step_2, containment)


def checks(level: Level, seed: int) -> list[Check]:
    # One run for each seed. Evaluating a theorem on a state is slow, so there are few.
    seeds = range(seed, seed + (12 if level is Level.QUICK else 200))
    return [check for module in (*_ALGORITHMS, *_STEPS) for check in module.checks(seeds)]
