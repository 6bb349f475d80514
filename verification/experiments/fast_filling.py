"""Both kinds of bag-filling on many ordered instances at once, in whole numbers.

`values[j, k, i]` is agent i's j-th best good in instance k, and m ≥ n. A bag that several agents
accept goes to the first, as in the reference. Leftover goods go to nobody.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ordinal_mms.verification.experiments.model import Integers
from ordinal_mms.verification.runner.deadline import Deadline

UNSERVED = -1
# A common threshold is a whole number of these parts of the proportional share: the paper's 0.1%.
PARTS = 1000


def individual_thresholds(values: Integers, bidirectional: bool, deadline: Deadline) -> Integers:
    """Each agent's own share: the largest threshold at which her n clones are all served."""
    m, count, n = values.shape
    agents = values.reshape(m, count * n)
    bags = _bags_from_both_ends if bidirectional else _bags_best_first
    too_high = agents.sum(axis=0, dtype=values.dtype) // n + 1
    return _bisect(lambda t: bags(agents, t) >= n, too_high, deadline).reshape(count, n)


def common_parts(values: Integers, bidirectional: bool, deadline: Deadline) -> Integers:
    """For each instance, a ratio that serves everyone while one more part does not.

    Among different agents success need not be monotone, so a higher ratio may succeed too.
    """
    _, count, n = values.shape
    totals = values.sum(axis=0)

    def all_served(parts: Integers) -> NDArray[np.bool_]:
        got = received(values, common_thresholds(totals, parts), bidirectional)
        return np.asarray((got != UNSERVED).all(axis=1))

    return _bisect(all_served, np.full(count, PARTS * n + 1), deadline)


def common_thresholds(totals: Integers, parts: Integers) -> Integers:
    """Each agent's threshold, at so many parts of her proportional share.

    Rounded up, which changes nothing, since bags are worth whole numbers.
    """
    thresholds: Integers = -(-totals * parts[:, None] // (PARTS * totals.shape[1]))
    return thresholds


def received(values: Integers, thresholds: Integers, bidirectional: bool) -> Integers:
    """What each agent's bag is worth to her, or `UNSERVED`. Each step puts one good in a bag."""
    m, count, n = values.shape
    goods = values.reshape(m * count, n)
    instances = np.arange(count)
    needs = thresholds.astype(values.dtype)
    bag = np.zeros_like(needs)
    got = np.full_like(needs, UNSERVED)
    best = np.zeros(count, int)
    worst = np.full(count, m - 1)
    new_bag = np.ones(count, bool)
    for step in range(m):
        if bidirectional:
            bag += goods.take(np.where(new_bag, best, worst) * count + instances, axis=0)
            best = best + new_bag
            worst = worst - ~new_bag
        else:
            bag += values[step]
        accepts = bag >= needs
        first = accepts.argmax(axis=1)
        new_bag = accepts[instances, first]
        closed = instances[new_bag]
        takers = first[new_bag]
        got[closed, takers] = bag[closed, takers]
        needs[closed, takers] = np.iinfo(needs.dtype).max
        bag[closed] = 0
    return got


def _bags_best_first(agents: Integers, t: Integers) -> Integers:
    """How many bags unidirectional filling completes for each agent, at her threshold t."""
    bag = np.zeros_like(t)
    bags = np.zeros_like(t)
    for good in agents:
        bag += good
        full = bag >= t
        bags += full
        bag *= ~full  # This empties the full bags, faster than a masked assignment.
    return bags


def _bags_from_both_ends(agents: Integers, t: Integers) -> Integers:
    """How many bags bidirectional filling completes for each agent, at her threshold t.

    Goods worth t make a bag each. Every later bag takes filler, so we walk along the filler.
    """
    m, count = agents.shape
    columns = np.arange(count)
    bags: Integers = (agents >= t).sum(axis=0)
    bag = agents[np.minimum(bags, m - 1), columns]
    for j in range(m - 1, 0, -1):
        bag += agents[j]
        closed = np.flatnonzero((bag >= t) & (bags < j))
        bags[closed] += 1
        bag[closed] = agents[bags[closed], closed]
    return bags


def _bisect(
    succeeds: Callable[[Integers], NDArray[Any]], too_high: Integers, deadline: Deadline
) -> Integers:
    """Entry by entry, a t that succeeds while t + 1 does not. 0 always succeeds."""
    low = np.zeros_like(too_high)
    while (too_high - low > 1).any():
        deadline.check()
        middle = (low + too_high) // 2
        success = succeeds(middle)
        low = np.where(success, middle, low)
        too_high = np.where(success, too_high, middle)
    return low
