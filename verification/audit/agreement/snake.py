"""Snake filling on small tables. If an edit breaks its proved text, this finds an input."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random

from ordinal_mms.reference.snake import is_safe, snake_filling
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import maximin_share
from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.spec.types import Valuation
from ordinal_mms.verification.audit.agreement.bags import ordered_values
from ordinal_mms.verification.audit.agreement.harness import (
    Case,
    InputFamily,
    SecondReading,
    confirm,
    same,
)
from ordinal_mms.verification.audit.recording import RecordedRun

_VALUES = (0, 1, 2, 3, 5, 8, Fraction(1, 2), Fraction(7, 3))
# Less than the difference between any two sums of those values.
_HAIR = Fraction(1, 7)


def snake(run: RecordedRun, valuations: Sequence[Valuation], ell: int) -> None:
    """Each threshold is the largest safe one, is at least the share, and is met."""
    n = len(valuations)
    allocation, thresholds = snake_filling(valuations, ell, run)
    same("the faults of the allocation", check_allocation(valuations, allocation, thresholds), [])
    ordered = ordered_values(valuations, 2 * ell * n)
    for v, w, t in zip(valuations, ordered, thresholds, strict=True):
        confirm(f"{t} reaches the share", t >= maximin_share(v, ell, snake_out_of(n, ell)))
        confirm(f"{t} is safe", is_safe(w, t, n, ell))
        confirm(f"nothing above {t} is safe", not is_safe(w, t + _HAIR, n, ell))


def _tables(random: Random) -> Iterator[Case]:
    for n, ell in ((1, 1), (2, 1), (3, 1), (4, 1), (1, 2), (2, 2)):
        for m in range(7):
            yield {"valuations": [random.choices(_VALUES, k=m) for _ in range(n)], "ell": ell}


_SCOPE = "n ≤ 4 at ℓ = 1 and n ≤ 2 at ℓ = 2, with each m ≤ 6"
SECOND_READINGS = (SecondReading("snake/algorithm", snake, InputFamily(_SCOPE, _tables)),)
