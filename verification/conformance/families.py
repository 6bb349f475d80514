"""Kinds of valuation that find faults. Each draws from a `Random`, so Hypothesis can share them."""

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from random import Random

from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.spec.types import Partition, Value, simplest
from ordinal_mms.verification.cases.paper import example_2_values, example_6_values
from ordinal_mms.verification.cases.targeted import planted_valuation
from ordinal_mms.verification.cases.tight import against_greedy
from ordinal_mms.verification.conformance.cases import Shape, Trait
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share

# A valuation, and the partition that it was built from if there is one.
Drawn = tuple[list[Value], Partition | None]
Draw = Callable[[Random, int, Shape], Drawn]

# Each try at defeating the heuristics costs an exact share, so there are few, on few goods.
_TRIES = 12
_MOST_GOODS_TO_SOLVE = 14


@dataclass(frozen=True)
class Family:
    """A kind of valuation, and its `weight` in the draw among the families.

    `draw(random, m, shape)` gives about m goods. The domain must allow `needs` and `top`.
    """

    name: str
    draw: Draw
    weight: int = 2
    needs: Trait | None = None
    top: int = 0


def _uniform(random: Random, m: int, _: Shape) -> Drawn:
    top = random.choice([10, 30, 100, 100, 1000])
    least = random.choice([1, 1, top // 3])
    return [random.randint(least, top) for _ in range(m)], None


def _degenerate(random: Random, _: int, shape: Shape) -> Drawn:
    """No more goods than bundles, and perhaps none."""
    m = random.choice([0, 1, random.randint(1, shape.d), shape.n - 1, shape.d - 1, shape.d])
    return [random.randint(0, 9) for _ in range(m)], None


def _zeros(random: Random, m: int, _: Shape) -> Drawn:
    chance = random.choice([0.15, 0.3, 0.6, 1])
    return [0 if random.random() < chance else random.randint(1, 12) for _ in range(m)], None


def _ties(random: Random, m: int, _: Shape) -> Drawn:
    return random.choices(random.sample(range(1, 13), random.randint(1, 4)), k=m), None


def _giants(random: Random, m: int, shape: Shape) -> Drawn:
    """Goods near or above the average bundle, which reductions like to set aside."""
    giants = random.randint(1, max(1, min(m, shape.d) - 1))
    rest = [random.randint(1, 12) for _ in range(m - giants)]
    average = sum(rest) // max(1, shape.d - giants) + 1
    return [*rest, *(random.randint(average, 2 * average) for _ in range(giants))], None


def _fractions(random: Random, m: int, _: Shape) -> Drawn:
    """Decimals, binary fractions, thirds, or a mix of denominators."""
    denominators = random.choice([[10], [10], [100], [4], [8], [3], [2, 3, 5, 7], [10**9]])
    top = random.choice([9, 9, 30])
    drawn = (Fraction(random.randint(1, top), random.choice(denominators)) for _ in range(m))
    return [simplest(worth) for worth in drawn], None


def _large(random: Random, m: int, _: Shape) -> Drawn:
    return [random.randint(10**8, 10**9) for _ in range(m)], None


def _near_ties(*units: int) -> Draw:
    """Draws values just above multiples of a large unit, which floats cannot tell apart."""

    def draw(random: Random, m: int, _: Shape) -> Drawn:
        unit = random.choice(units)
        top = random.choice([1, 2, 5])
        return [unit * random.randint(1, top) + random.randint(0, 9) for _ in range(m)], None

    return draw


def heuristic_share(v: Sequence[Value], ell: int, d: int) -> Value:
    """The better of what the greedy rule and Karmarkar and Karp's differencing secure."""
    # Each entry is a partial partition's bundle values, keyed so that the widest spread is first.
    heap: list[tuple[Value, list[Value]]] = [(-x, [*[0] * (d - 1), x]) for x in (0, *v)]
    heapq.heapify(heap)
    while len(heap) > 1:
        _, first = heapq.heappop(heap)
        _, second = heapq.heappop(heap)
        sums = sorted(x + y for x, y in zip(first, reversed(second), strict=True))
        heapq.heappush(heap, (sums[0] - sums[-1], sums))
    return max(sum(heap[0][1][:ell]), worst_union(v, greedy_partition(v, d), ell))


def _heuristics_miss(random: Random, m: int, shape: Shape) -> Drawn:
    """Values on which both the greedy and the differencing rule fall short of the share.

    Falls back on a fixed instance, where no draw of this size defeats both rules.
    """
    _, ell, d = shape
    is_worth_trying = d + 2 < m <= _MOST_GOODS_TO_SOLVE and ell < d
    for _ in range(_TRIES if is_worth_trying else 0):
        v, _partition = _uniform(random, m, shape)
        if solve_share(v, ell, d, Deadline()).lower > heuristic_share(v, ell, d):
            return v, None
    # The greedy rule's worst case for the least bundle: it secures 3d − 1 of 4d − 2.
    unit = random.randint(1, 9)
    tight = against_greedy(d)
    return [unit * worth for worth in tight.values], tight.partition


def _from_the_paper(random: Random, _: int, shape: Shape) -> Drawn:
    """Examples 2, 6 and 8 at about this size, in whole numbers."""
    n, ell, d = shape
    unit = 2 * random.randint(2 * d + 4 * ell, 4 * d + 8 * ell)
    epsilon = Fraction(1, unit)
    # Example 6 needs an even number of agents. For a share, take about as many as d bundles serve.
    agents = n + n % 2 if n > 1 else 4 * (d + 2) // (4 * ell + 2) // 2 * 2
    even = max(4, agents)
    # Example 2 has an odd number of pairs, and its ends give any number.
    paired = example_2_values(d + 3, epsilon)
    pairs = d + random.choice([0, 0, 1])
    examples = [
        [*paired[:pairs], *paired[-pairs:]],
        example_6_values(even, ell, epsilon),
        [*[1 - epsilon] * d, d * epsilon],
    ]
    return [int(unit * worth) for worth in random.choice(examples)], None


def planted_perfect(random: Random, m: int, shape: Shape) -> Drawn:
    """d bundles of the same value, which is therefore the best that can be done."""
    sizes = [1] * shape.d
    for _ in range(m - shape.d):
        sizes[random.choice([sizes.index(min(sizes)), random.randrange(shape.d)])] += 1
    each = max(sizes) + random.randint(0, random.choice([20, 60, 200]))
    # Cuts that crowd at one end leave each bundle one large good and some crumbs.
    last_cut = random.choice([each, each, max(*sizes, each // 10)])
    v: list[Value] = []
    partition = []
    for size in sizes:
        cuts = [0, *sorted(random.sample(range(1, last_cut), size - 1)), each]
        partition.append(tuple(range(len(v), len(v) + size)))
        v += (high - low for low, high in pairwise(cuts))
    return v, tuple(partition)


def _case_3(random: Random, _: int, shape: Shape) -> Drawn:
    """Many goods worth over half a bundle, which reach Case 3 of the paper's divider."""
    v, partition = planted_valuation(random, shape.ell, shape.d, 0)
    return list(v), partition


UNIFORM = Family("uniform", _uniform, 4)
PLANTED = Family("planted perfect partitions", planted_perfect, 3)
FAMILIES = (
    UNIFORM,
    Family("degenerate shapes", _degenerate, 1, Trait.DEGENERATE),
    Family("zeros", _zeros, 2, Trait.ZEROS),
    Family("ties", _ties, 3),
    Family("goods above the average", _giants),
    Family("fractions", _fractions, 3, Trait.FRACTIONS),
    Family("values up to 10⁹", _large, top=10**9),
    Family("near ties at 10⁹", _near_ties(10**9), top=6 * 10**9),
    Family("near ties past 2⁵³", _near_ties(2**53, 2**53, 10**18, 2**64), top=2**56),
    Family("greedy or differencing falls short", _heuristics_miss, 3),
    Family("tight examples of the paper", _from_the_paper, top=20),
    PLANTED,
    Family("many high-value goods (Case 3)", _case_3, top=8),
)
