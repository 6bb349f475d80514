"""Cases whose features are drawn independently, so that any few of them often meet.

This is swarm testing (Groce, Zhang, Eide, Chen and Regehr, ISSTA 2012): each case first decides
which features it has at all. A family, by contrast, has a few features and lacks all the others.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from random import Random

from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.conformance.cases import Case, ConformTask, Shape
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.drawing import fitted
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share

BY_FEATURES = "features drawn independently"
# Tiny ranges get two fifths of the cases: they are where sums tie and thresholds are just met.
_TOPS = (1, 2, 2, 3, 3, 3, 4, 5, 6, 8, 10, 12, 20, 30, 100, 100, 1000, 10**5, 10**9, 10**18)
_DENOMINATORS = ((2,), (3,), (10,), (100,), (1, 2), (1, 1, 4), (2, 3, 5, 7))
# How the agents are related. In this and the other tuples, a repeated entry is a likelier one.
_KINSHIPS = ["unrelated"] * 3 + ["identical"] * 3 + ["twins", "two kinds", "near", "scaled"]
_KINSHIPS += ["same order", "same values"]
_GIANTS = (0, 0, 0, 0, 0, 0, 1, 1, 2)
# The chances of features. Each is low enough to leave most cases without the feature, since a
# feature can hide a fault too, and high enough to meet any two others in a default run.
_FRACTIONS = 0.22
_TIED_BEST = 0.15
_BEYOND_GREEDY = 0.4
_DESCENDING = 0.14
_SORTED = 0.2
_TURNING_POINT = 0.35
_INDIFFERENCE = 0.06
# The weight of a shape with nothing to divide (ℓ = d, or a lone agent), beside 1 for the others.
_TRIVIAL_WEIGHT = 0.2
# Each try at defeating the greedy rule costs an exact share, so there are few, on few goods.
_MOST_GOODS_TO_SOLVE = 12
_TRIES = 12

Values = list[Value]


def _even(random: Random, top: int, m: int) -> list[int]:
    return [random.randint(1, top) for _ in range(m)]


def _mostly_small(random: Random, top: int, m: int) -> list[int]:
    return [random.randint(1, random.randint(1, top)) for _ in range(m)]


def _close(random: Random, top: int, m: int) -> list[int]:
    least = max(1, top - random.choice([0, 1, 3, top // 2]))
    return [random.randint(least, top) for _ in range(m)]


def _few_levels(random: Random, top: int, m: int) -> list[int]:
    return random.choices([top, *_even(random, top, random.randint(1, 3))], k=m)


def _distinct(random: Random, top: int, m: int) -> list[int]:
    return random.sample(range(1, max(top, m) + 1), m)


def _powers(random: Random, top: int, m: int) -> list[int]:
    return [2 ** random.randrange(top.bit_length()) for _ in range(m)]


_SPREADS = (*[_even] * 4, *[_mostly_small] * 2, *[_few_levels] * 2, _close, _distinct, _powers)


@dataclass(frozen=True)
class _Style:
    """What the valuations of one case have in common."""

    top: int
    spread: Callable[[Random, int, int], list[int]]
    zeros: int
    giants: int
    tied_best: bool
    denominators: tuple[int, ...]

    @classmethod
    def draw(cls, random: Random, domain: Domain, m: int) -> "_Style":
        """A style for m goods, each of whose features is drawn by itself."""
        zeros = random.choice([0, 0, 0, 0, 1, 1, 2, random.randint(1, max(1, m - 1))])
        has_fractions = not domain.integers and random.random() < _FRACTIONS
        return cls(
            top=random.choice([top for top in _TOPS if domain.reaches(top)]),
            spread=random.choice(_SPREADS),
            zeros=0 if domain.no_zeros else min(m, zeros),
            giants=min(m, random.choice(_GIANTS)),
            tied_best=random.random() < _TIED_BEST,
            denominators=random.choice(_DENOMINATORS) if has_fractions else (1,),
        )

    def valuation(self, random: Random, m: int, d: int) -> Values:
        """m values in this style, shuffled. A giant is worth more than an average bundle."""
        whole = self.spread(random, self.top, m)
        v: Values = list(whole)
        if self.denominators != (1,):
            v = [Fraction(worth, random.choice(self.denominators)) for worth in whole]
        v[m - self.zeros :] = [0] * self.zeros
        rest = sum(v[self.giants :])
        for g in range(self.giants):
            v[g] = rest // random.choice([1, max(1, d - self.giants)]) + random.randint(1, 3)
        if self.tied_best and m > 1:
            v.sort(reverse=True)
            v[1] = v[0]
        return random.sample(v, m)


def draw_by_features(random: Random, domain: Domain, most_goods: int) -> Case:
    """A case whose shape, values, agents and order are drawn independently.

    The case may still miss the domain.
    """
    shape = _shape(random, domain, most_goods)
    m = domain.capped(_goods(random, shape, most_goods))
    style = _Style.draw(random, domain, m)
    draw = partial(style.valuation, random, m, shape.d)
    if random.random() < _BEYOND_GREEDY and shape.d + 2 < m <= _MOST_GOODS_TO_SOLVE:
        draw = partial(_beyond_greedy, draw, shape)
    rows = _agents(random, shape.n, draw)
    if not domain.no_zeros and shape.n > 1 and m:
        _add_indifference(random, rows)
    order = random.random()
    if order < _SORTED:
        rows = [sorted(v, reverse=order < _DESCENDING) for v in rows]
    return fitted(domain, shape, [(v, None) for v in rows], BY_FEATURES)


def _beyond_greedy(draw: Callable[[], Values], shape: Shape) -> Values:
    """A valuation on which the greedy rule misses the share, if a few draws find one.

    A wrong shortcut often goes unseen where the greedy rule is right, so try to defeat that.
    """
    _, ell, d = shape
    for _ in range(max(1, _TRIES // shape.n)):
        v = draw()
        if worst_union(v, greedy_partition(v, d), ell) < solve_share(v, ell, d, Deadline()).lower:
            break
    return v


def _shape(random: Random, domain: Domain, most_goods: int) -> Shape:
    """A shape of the domain. All small ones are about as likely, and larger ones are rare."""
    weights = []
    for n, ell, d in domain.shapes:
        is_trivial = ell == d if domain.task is ConformTask.SHARE else n == 1
        size = d if domain.task is ConformTask.SHARE else n
        weights.append(
            (_TRIVIAL_WEIGHT if is_trivial else 1) / max(1, size - most_goods // 2 + 2) ** 2
        )
    return random.choices(domain.shapes, weights)[0]


def _goods(random: Random, shape: Shape, most: int) -> int:
    """Any number, or one at which a method that counts goods per bundle changes its case."""
    k = random.choice([shape.d, shape.n]) if shape.n > 1 else shape.d
    most = max(most + most // 7, shape.d + most // 3)
    turning = random.choice([k - 1, k, k + 1, 2 * k - 1, 2 * k, 2 * k, 2 * k + 1, 3 * k])
    if turning <= most and random.random() < _TURNING_POINT:
        return turning
    return random.randint(min(shape.d + 1, most), most)


def _agents(random: Random, n: int, draw: Callable[[], Values]) -> list[Values]:
    """n valuations, related to the first in a way that is drawn too."""
    first = draw()
    kinship = random.choice(_KINSHIPS)
    second = draw() if kinship == "two kinds" else first
    others: dict[str, Callable[[], Values]] = {
        "identical": lambda: first,
        "two kinds": lambda: random.choice([first, second]),
        "near": lambda: [x and max(0, x + random.choice([0, 0, 0, 1, -1])) for x in first],
        "scaled": lambda: _times(random.choice([1, 2, 3, 10]), first),
        "same order": lambda: _ranked_like(first, draw()),
        "same values": lambda: random.sample(first, len(first)),
    }
    rows = [first, *(others.get(kinship, draw)() for _ in range(n - 1))]
    if kinship == "twins":
        rows[-1] = first
    return [list(v) for v in random.sample(rows, n)]


def _times(factor: int, v: Values) -> Values:
    return [factor * worth for worth in v]


def _ranked_like(model: Values, v: Values) -> Values:
    """The values of v, placed so that they rank the goods as the model does."""
    ranks = sorted(range(len(model)), key=model.__getitem__)
    return [worth for _, worth in sorted(zip(ranks, sorted(v), strict=True))]


def _add_indifference(random: Random, rows: list[Values]) -> None:
    """Perhaps a good that nobody wants, and perhaps an agent who wants nothing."""
    if random.random() < _INDIFFERENCE:
        g = random.randrange(len(rows[0]))
        for v in rows:
            v[g] = 0
    if random.random() < _INDIFFERENCE:
        random.choice(rows)[:] = [0] * len(rows[0])
