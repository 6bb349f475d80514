"""The search at the corners, as pieces of work for the runner."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from random import Random
from typing import Any

from ordinal_mms.reference.choosers import DefaultChooser
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Valuation
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conjectures.corners.climbing import climbing
from ordinal_mms.verification.search.conjectures.corners.families import known_instances
from ordinal_mms.verification.search.conjectures.corners.recording import Unrecordable
from ordinal_mms.verification.search.conjectures.model import Conjecture, Inconclusive, Inputs
from ordinal_mms.verification.search.conjectures.sampling import shrink

# A piece takes some seconds, and has room for several climbs.
STEPS_PER_PIECE = 2_000
# With fewer values in the table, following every path is as quick as climbing, and is complete.
_LEAST_VALUES = 22
# With more goods, a climb would need more steps than any run can afford.
_MOST_GOODS = 40
# The user's number of samples bounds the steps too, so that one setting says how hard to look.
_STEPS_PER_SAMPLE = 2


def climbing_steps(question: Question, samples: int) -> int:
    """How many steps of climbing a size deserves. Corners multiply quickly as the table grows.

    >>> [climbing_steps(Question(n, m, 1, n), 10_000) for n, m in [(3, 7), (4, 11), (6, 17)]]
    [0, 3872, 20000]
    """
    values = question.n * question.goods
    if values < _LEAST_VALUES or not question.d < question.goods <= _MOST_GOODS:
        return 0
    return min(2 * values**2, _STEPS_PER_SAMPLE * samples)


def try_families(conjecture: Conjecture, deadline: Deadline) -> dict[str, Any]:
    """The value of a piece: a counterexample among the stored instances, if there is one."""
    return _first_failure(conjecture, known_instances(conjecture), deadline)


def climb(conjecture: Conjecture, seed: str, steps: int, deadline: Deadline) -> dict[str, Any]:
    """The value of a piece: a counterexample, or else the number of `steps` that it took."""
    notes: dict[str, Any] = {"steps": 0}
    # Code that cannot run on unknowns is left to the other searches, which say why.
    with suppress(Unrecordable, Inconclusive):
        for suspects in islice(climbing(conjecture, Random(seed), deadline), steps):
            notes["steps"] += 1
            notes |= _first_failure(conjecture, suspects, deadline)
            if "found" in notes:
                break
    return notes


def _first_failure(
    conjecture: Conjecture, instances: Iterable[Sequence[Valuation]], deadline: Deadline
) -> dict[str, Any]:
    """Only a run on numbers refutes. One that decides nothing is left to the other searches."""
    for valuations in instances:
        deadline.check()
        with suppress(Inconclusive):
            found = conjecture.trial(Inputs(valuations, DefaultChooser(), deadline)).counterexample
            if found is not None:
                return {"found": shrink(conjecture, found, deadline).to_data()}
    return {}
