"""Seeded inputs of the kinds on which share engines go wrong, and inputs with a known share."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from random import Random

from ordinal_mms.spec.types import Value

_GOODS: dict[str, Callable[[Random], Value]] = {
    "uniform": lambda random: random.randint(1, 1000),
    "zeros": lambda random: random.choice([0, random.randint(0, 30)]),
    "ties": lambda random: random.randint(2, 5),
    "near ties at 10¹⁵": lambda random: random.randint(1, 3) * 10**15 + random.randint(-9, 9),
    "beyond 64 bits": lambda random: random.randrange(2**70),
    "fractions": lambda random: Fraction(random.randint(0, 20), random.randint(1, 7)),
}
KINDS = (*_GOODS, "m < d", "ℓ = d", "one dominant good")


def awkward_question(random: Random, kind: str, most_goods: int) -> tuple[list[Value], int, int]:
    """A valuation, ℓ and d. The last three kinds take their goods from any of the others."""
    good = _GOODS.get(kind) or random.choice(list(_GOODS.values()))
    d = random.randint(2, 4)
    m = random.randrange(d) if kind == "m < d" else random.randint(d + 1, most_goods)
    v = [good(random) for _ in range(m)]
    if kind == "one dominant good":
        # From 3/4 of an average bundle of the other goods, up to three such bundles.
        v[0] = Fraction(sum(v[1:]) * random.randint(3, 12), 4 * (d - 1))
    if kind == "ℓ = d":
        return v, d, d
    most_ell = d if kind == "m < d" else d - 1
    return v, random.randint(1, most_ell), d


def planted(random: Random, d: int, pieces: int, size: int) -> list[int]:
    """d bundles worth `size`, each cut into pieces. The ℓ-out-of-d share is ℓ times the size."""
    cuts = ([0, *sorted(random.sample(range(1, size), pieces - 1)), size] for _ in range(d))
    goods = [b - a for marks in cuts for a, b in pairwise(marks)]
    random.shuffle(goods)
    return goods
