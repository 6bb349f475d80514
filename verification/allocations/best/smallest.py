"""The least d at which the ℓ-out-of-d shares can be met. Shares only fall as d grows."""

from collections.abc import Sequence

from ordinal_mms.spec.entitlements import Terms
from ordinal_mms.spec.types import Value
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.allocations.best.ratio import RatioSearch, decided
from ordinal_mms.verification.allocations.best.shares import Progress, Row
from ordinal_mms.verification.runner.deadline import Deadline


def smallest_out_of(
    rows: Sequence[Row], ell: int, goal: Value, deadline: Deadline, progress: Progress = None
) -> tuple[RatioSearch, RatioSearch | None]:
    """The search at a d that holds, and the one at d − 1, which does not, unless d is ℓ.

    The second may be undecided. It starts at ℓn, strides away from there, and then halves.

    >>> least, below = smallest_out_of([(1, 1, 1)] * 2, 2, 1, Deadline())
    >>> least.shares.terms[0].d, below.verdict(1).value
    (4, 'violated')
    """
    # With this many bundles, every share is 0.
    high = ell + max(len(v) - v.count(0) for v in rows)
    low = ell - 1
    d = ell * len(rows)
    stride = 1
    holding = failing = None
    while high - low > 1:
        d = min(max(d, low + 1), high - 1)
        search = decided(rows, Terms(ell, d), goal, deadline.portion(2), progress)
        if search.verdict(goal) is Verdict.HOLDS:
            high = d
            holding = search
            d = max(d - stride, (low + high) // 2)
        else:
            low = d
            failing = search
            d = min(d + stride, (low + high) // 2)
        stride *= 2
    return holding or decided(rows, Terms(ell, high), goal, deadline, progress), failing
