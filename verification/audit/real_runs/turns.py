"""Recorded turns of the divider, in the variables of the theorems of Sections 4.5 to 4.10."""

from collections.abc import Callable
from random import Random

from ordinal_mms.spec.types import Bundle
from ordinal_mms.verification.audit.divider_turn import RecordedTurn, record_turn
from ordinal_mms.verification.audit.real_runs.following import labels
from ordinal_mms.verification.audit.real_runs.instances import alice_values
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.cases.targeted import divider_case
from ordinal_mms.verification.proofs.values import Values

# The rarest kind of turn that we look for is about one draw in two hundred.
_DRAWS = 5000
# The evaluator takes time that is quadratic in the number of goods.
_MOST_GOODS = 30


def turn_values(turn: RecordedTurn) -> Values:
    """The variables that stay the same throughout the turn."""
    n = turn.case.n
    group = [g // n for g in range(turn.m)]
    return {**alice_values(turn.case.alice, turn.case.ell), "n": n, "group": group}


def with_the_rest(m: int, bundles: list[Bundle]) -> list[int]:
    """The labels of a partition: these bundles, and then one of all the other goods."""
    return [len(bundles) if a < 0 else a for a in labels(m, enumerate(bundles))]


def turn_where(wanted: Callable[[RecordedTurn], bool], random: Random, ell: int) -> RecordedTurn:
    """The first of many random turns that is of the kind wanted."""
    for _ in range(_DRAWS):
        case = divider_case(random, random.randint(2, 5), ell)
        if len(case.alice.v) <= _MOST_GOODS:
            turn = record_turn(case, random_run(random))
            if wanted(turn):
                return turn
    raise LookupError(f"none of {_DRAWS} turns is one that {wanted.__name__}")
