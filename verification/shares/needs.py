"""What the bundles that are still to be built must achieve, and what follows for the next one.

`needs[j]` is the least total of the j poorest of those bundles, so `needs[0]` is 0. To secure Z
under ℓ-out-of-d is to meet (0, …, 0, Z), with Z in place ℓ. A bundle's value is its *load*.
"""

from itertools import pairwise
from typing import TypeAlias

Needs: TypeAlias = tuple[int, ...]
# A bundle as the values of its goods.
Goods: TypeAlias = tuple[int, ...]


def needs_to_secure(target: int, ell: int) -> Needs:
    """The needs of a partition whose ℓ poorest bundles are to total `target`.

    >>> needs_to_secure(10, 2)
    (0, 0, 10)
    """
    return (0,) * ell + (target,)


def needs_after(needs: Needs, load: int) -> Needs:
    """The needs of the other bundles, once one has this load.

    Any j of them must meet `needs[j]` alone, and `needs[j + 1]` together with this one.

    >>> needs_after((0, 0, 10), 4)
    (0, 6, 10)
    """
    return (0, *(max(alone, joined - load) for alone, joined in pairwise(needs[1:])), needs[-1])


def tightened(needs: Needs, total: int, bundles: int) -> Needs | None:
    """The needs with all that they imply, or None if even an equal split of `total` fails.

    The j-th poorest is at most the mean of those above it, so the j − 1 poorest owe the rest. The
    need of all the bundles together is met whatever is done, and is left out.
    """
    if any(total < least_total(needs[j], j, bundles) for j in range(1, len(needs))[:bundles]):
        return None
    tight = list(needs[:bundles])
    for j in range(len(tight) - 1, 1, -1):
        tight[j - 1] = max(tight[j - 1], tight[j] - (total - tight[j]) // (bundles - j))
    return tuple(tight)


def least_total(need: int, poorest: int, bundles: int) -> int:
    """The least that all bundles can total, if the `poorest` few are to total `need`.

    Each of the others has at least the mean of those few.
    """
    return need + (bundles - poorest) * -(-need // poorest)


def most_load(needs: Needs, total: int, bundles: int) -> int:
    """The greatest load of one bundle, which is what the others can spare."""
    return total - max(least_total(needs[j], j, bundles - 1) for j in range(1, len(needs)))


def enough(needs: Needs) -> int:
    """The load beyond which a bundle has no use for more.

    It lifts any j − 1 bundles that meet their need to `needs[j]`.
    """
    return max(more - fewer for fewer, more in pairwise(needs))
