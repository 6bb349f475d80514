"""Exchange rates between the agents' values, at which the goods would about go round.

At given rates, a good's price is the most that it is worth to anyone. Prices make good weights. And
if each good is with someone to whom it is worth its price, the allocation is Pareto-optimal.
"""

from collections import Counter
from collections.abc import Sequence

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.verification.allocations.exact.problem import FEW_GOODS
from ordinal_mms.verification.runner.deadline import Deadline

# A larger linear program takes over a second, so plain rates are used instead.
_MOST_VARIABLES = 30_000
# Duals become whole numbers with this many units, which keeps nearly all their digits.
_FINE = 2**48
# Weights go into certificates, so they are kept short.
_HEAVIEST = 10**6


def balancing_rates(demands: Sequence[Demand], deadline: Deadline) -> list[int]:
    """A positive whole rate for each agent, whose need is positive. Equal values get equal rates.

    >>> first, second = balancing_rates([Demand((2, 1), 1), Demand((8, 4), 4)], Deadline())
    >>> first // second
    4
    """
    deadline.check()
    needs: Counter[tuple[int, ...]] = Counter()
    for values, need in demands:
        needs[values] += need
    worths = [1.0] * len(needs)
    m = len(demands[0].values)
    if len(needs) > 1 and FEW_GOODS < m <= _MOST_VARIABLES // len(needs):
        from ordinal_mms.verification.allocations.exact.programs import worths_of_needs

        worths = worths_of_needs([Demand(*kind) for kind in needs.items()], deadline)
    scale = _FINE * max(needs.values())
    rates = {v: int(x * _FINE) * (scale // needs[v]) for v, x in zip(needs, worths, strict=True)}
    return [rates[values] for values, _ in demands]


def prices_at(rates: Sequence[int], demands: Sequence[Demand]) -> list[int]:
    """The most that each good is worth to anyone.

    >>> prices_at([3, 1], [Demand((2, 1), 1), Demand((1, 4), 4)])
    [6, 4]
    """
    rated = {(rate, values) for rate, (values, _) in zip(rates, demands, strict=True)}
    prices = [0] * len(demands[0].values)
    for rate, values in rated:
        prices = list(map(max, prices, map(rate.__mul__, values)))
    return prices


def weights_at(rates: Sequence[int], demands: Sequence[Demand]) -> tuple[tuple[int, ...], int]:
    """The prices, rounded up to short multiples of a unit, and that unit.

    >>> weights_at([10**7], [Demand((1, 2), 1)])
    ((500000, 1000000), 20)
    """
    prices = prices_at(rates, demands)
    unit = max(1, -(-max(prices) // _HEAVIEST))
    return tuple(-(-price // unit) for price in prices), unit
