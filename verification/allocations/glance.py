"""Bound the shares with no more work than an allocation needs.

A *glance* is a search with a small, fixed number of steps. Where it leaves a verdict open, a
*comparison* asks only whether a share is above a given value, the agent's *bar*.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import bounds_around_each, glance_at_share

# With up to this many goods, people expect to see exact shares, and they come quickly.
FEW_GOODS = 20
_STEPS_FOR_EACH_IF_FEW = 2_000_000


def glance_at_shares(
    valuations: Sequence[Valuation],
    ell: int,
    d: int,
    steps: int,
    deadline: Deadline,
    progress: Callable[[int, int], None] | None = None,
) -> list[ShareBounds]:
    """Bounds on every share, for about `steps` in all. A share of 0 is always exact.

    Work is counted in steps and not by the clock, so that runs repeat.

    >>> shares = glance_at_shares([[3, 3, 2, 2, 2], [9, 0, 0, 0, 0]], 1, 2, 0, Deadline())
    >>> [share.upper for share in shares]
    [6, 0]
    """
    rows = list(map(tuple, valuations))
    kinds = dict.fromkeys(rows)
    each = _STEPS_FOR_EACH_IF_FEW if len(rows[0]) <= FEW_GOODS else steps // len(kinds)
    known = {}
    for done, v in enumerate(kinds):
        if progress:
            progress(done, len(kinds))
        bounds = glance_at_share(v, ell, d, deadline, each)
        is_zero = len(v) - v.count(0) <= d - ell
        known[v] = replace(bounds, upper=0) if is_zero else bounds
    return [known[v] for v in rows]


def compared(
    valuations: Sequence[Valuation],
    ell: int,
    d: int,
    shares: Sequence[ShareBounds],
    bars: Mapping[int, Value],
    deadline: Deadline,
    progress: Callable[[int, int], None] | None = None,
) -> list[ShareBounds]:
    """The bounds, sharpened until they say whether each of these agents' share is above her bar.

    >>> loose = ShareBounds(1, 9, ((0,), (1, 2)))
    >>> compared([[1, 4, 4]], 1, 2, [loose], {0: 5}, Deadline())[0].upper
    4
    """
    unsure = {i: bar for i, bar in bars.items() if shares[i].lower <= bar < shares[i].upper}
    rows = [tuple(valuations[i]) for i in unsure]
    found = bounds_around_each(rows, ell, d, list(unsure.values()), deadline, progress)
    news = dict(zip(rows, found, strict=True))
    return [
        tighter(old, news.get(tuple(v), old)) for v, old in zip(valuations, shares, strict=True)
    ]


def tighter(old: ShareBounds, new: ShareBounds) -> ShareBounds:
    """What two sets of bounds say together. A search that had no time may know less.

    >>> tighter(ShareBounds(2, 5, ((0,), (1,))), ShareBounds(0, 4, ((0, 1), ())))
    ShareBounds(lower=2, upper=4, partition=((0,), (1,)))
    """
    return replace(new if new.lower > old.lower else old, upper=min(old.upper, new.upper))
