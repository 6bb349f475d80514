"""Look for rates at which everyone has enough when each good goes to its highest bidder.

An agent who is short raises her rate until she wins enough. If that ever ends, the allocation
maximises a weighted sum of values, and so it is Pareto-optimal. The caller checks that exactly.
"""

from collections.abc import Sequence

import numpy as np

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.exact.problem import bundles_of
from ordinal_mms.verification.shares.effort import Effort

# An auction that has not settled after this many bids for each agent seldom does.
_BIDS_PER_AGENT = 20
# Raises become whole numbers with this many units, which keeps all their digits.
_FINE = 2**60


def auction(
    demands: Sequence[Demand], rates: Sequence[int], effort: Effort
) -> tuple[Allocation, list[int]] | None:
    """The bundles and the raised rates, or None if the bidding does not settle.

    >>> from ordinal_mms.verification.runner.deadline import Deadline
    >>> auction([Demand((4, 4), 4), Demand((1, 2), 1)], [1, 1], Effort(Deadline()))[0]
    ((0,), (1,))
    """
    m = len(demands[0].values)
    effort.spend(len(demands) * m // 2)
    bidding = _Bidding(demands, rates)
    for _ in range(_BIDS_PER_AGENT * len(demands)):
        effort.spend(50 + m // 8)
        short = [i for i, lack in enumerate(bidding.lacks) if lack > 0]
        if not short:
            raised = (rate * int(x * _FINE) for rate, x in zip(rates, bidding.raises, strict=True))
            return bundles_of(bidding.owners.tolist(), len(demands)), list(raised)
        if not bidding.bid(short):
            break
    return None


class _Bidding:
    """The state of the auction. Her bid for a good is `raises[i]` times its first rated worth."""

    def __init__(self, demands: Sequence[Demand], rates: Sequence[int]) -> None:
        self._demands = demands
        self._random = np.random.default_rng(0)
        rated = list(zip(rates, demands, strict=True))
        top = max(rate * max(v) for rate, (v, _) in rated)
        self._worths = np.array([[rate * x / top for x in v] for rate, (v, _) in rated])
        self.raises = np.ones(len(demands))
        self.owners = self._worths.argmax(axis=0)
        self.lacks = [need for _, need in demands]
        for g, i in enumerate(self.owners.tolist()):
            self.lacks[i] -= demands[i].values[g]

    def bid(self, short: list[int]) -> bool:
        """Let one short agent win the goods nearest her reach. Say whether she got enough."""
        i = short[self._random.integers(len(short))]
        worths = self._worths
        goods = self._random.permutation(np.flatnonzero((self.owners != i) & (worths[i] > 1e-100)))
        holders = self.owners[goods]
        levels = self.raises[holders] * worths[holders, goods] / worths[i, goods]
        order = np.argsort(levels, kind="stable")
        for k, place in enumerate(order):
            g, j = goods[place], holders[place]
            self.owners[g] = i
            self.lacks[i] -= self._demands[i].values[g]
            self.lacks[j] += self._demands[j].values[g]
            if self.lacks[i] <= 0:
                # Halfway to the next good, so that others need more than a hair to win this back.
                self.raises[i] = max(self.raises[i], levels[order[k : k + 2]].mean())
                return bool(self.raises[i] < 1e100)
        return False
