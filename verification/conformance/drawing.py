"""Draw whole cases: choose a shape, relate the agents, shuffle, and fit the user's domain."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from ordinal_mms.spec.types import Partition, Value, simplest
from ordinal_mms.verification.conformance.cases import Case, Change, ConformTask, Shape
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.families import FAMILIES, PLANTED, UNIFORM, Drawn, Family

STEERED = "steered to the least slack"
# Once a run has grown to this many goods, the share engine is near the end of its quick range.
FULL_SIZE = 14
# Planted optima need no engine, so this part of them may have up to this many goods.
_FAR_CHANCE = 0.2
_FAR_GOODS = 40
# Related pairs have goods in this range, past exact shares, and the shapes of this few goods.
_PAIR_GOODS = (18, 30)
_PAIR_SHAPE_GOODS = 8
# A nudge moves a value by one of these, mostly by little, so that a climb stays near its start.
_NUDGES = (1, 1, 2, 3, 5)
# The weight of a shape with nothing to divide (ℓ = d, or a lone agent), beside 1 for the others.
_TRIVIAL_WEIGHT = 0.1


def families_in(domain: Domain) -> list[Family]:
    return [f for f in FAMILIES if f.needs not in domain.excluded and domain.reaches(f.top)]


def draw_case(random: Random, domain: Domain, most_goods: int) -> Case:
    """A case from one of the families of valuations.

    The case may still miss the domain, or have more goods than was asked.
    """
    families = families_in(domain)
    family = random.choices(families, [family.weight for family in families])[0]
    shape = _shape(random, domain, most_goods)
    far = family is PLANTED and most_goods >= FULL_SIZE and random.random() < _FAR_CHANCE
    most = _FAR_GOODS if far else max(most_goods, shape.d + most_goods // 2)
    m = _goods(random, shape, domain.capped(most))
    rows = _agents(random, family, m, shape)
    return _assembled(random, domain, shape, rows, family.name)


def draw_pair(random: Random, domain: Domain) -> Case:
    """A valuation with too many goods for an exact share, and a change to make to it."""
    shape = _shape(random, domain, _PAIR_SHAPE_GOODS)
    m = random.randint(*_PAIR_GOODS)
    case = _assembled(random, domain, shape, [UNIFORM.draw(random, m, shape)], "related pairs")
    return replace(case, change=random.choice(list(Change)))


def nudged(random: Random, case: Case, domain: Domain) -> Case:
    """A neighbour of the case: a few values moved, for one agent or for all."""
    rows = [list(v) for v in case.valuations]
    for _ in range(random.randint(1, 3) if case.m else 0):
        g = random.randrange(case.m)
        h = random.randrange(case.m)
        moved = random.choice([rows, [random.choice(rows)]])
        step = random.choice(_NUDGES)
        style = random.choice(["up", "down", "transfer", "copy"])
        for row in moved:
            amount = min(step, row[g])
            if style == "copy":
                row[g] = row[h]
            elif style == "up":
                row[g] += step
            else:
                row[g] -= amount
                row[h] += amount if style == "transfer" else 0
    drawn: list[Drawn] = [(row, None) for row in rows]
    return fitted(domain, case.shape, drawn, STEERED)


def _shape(random: Random, domain: Domain, most_goods: int) -> Shape:
    """Mostly a shape that leaves these goods room to be divided in more than one way."""
    weights = []
    for n, ell, d in domain.shapes:
        if domain.task is ConformTask.SHARE:
            weight = (_TRIVIAL_WEIGHT if ell == d else 1) / (ell * max(1, d - ell - 2) ** 2)
        else:
            weight = (_TRIVIAL_WEIGHT if n == 1 else 1) / max(1, n - 2)
        if d + 2 > most_goods:
            # The shape needs more goods than the run has grown to, so it comes up seldom.
            weight *= (most_goods / (d + 2)) ** 2 / 3
        weights.append(weight)
    return random.choices(domain.shapes, weights)[0]


def _goods(random: Random, shape: Shape, most: int) -> int:
    """A number of goods. The larger of two draws leans toward many, where faults are."""
    least = min(shape.d + random.randint(0, 2), most)
    return max(random.randint(least, most), random.randint(least, most))


def _agents(random: Random, family: Family, m: int, shape: Shape) -> list[Drawn]:
    """A valuation for each agent: unrelated, identical, nearly so, or in the same order."""
    first = family.draw(random, m, shape)
    style = random.choice(["unrelated"] * 3 + ["identical", "near", "same order", "mixed"])
    rows = [first]
    for _ in range(shape.n - 1):
        own = random.choice(["identical", "unrelated", "scaled"]) if style == "mixed" else style
        if own == "identical":
            rows.append(first)
        elif own == "near":
            rows.append(([max(0, x + random.choice([0, 0, 1, -1])) for x in first[0]], first[1]))
        elif own == "scaled":
            factor = random.choice([2, 10])
            rows.append(([simplest(factor * x) for x in first[0]], first[1]))
        else:
            rows.append(family.draw(random, m, shape))
    m = max(len(v) for v, _ in rows)
    rows = [_padded(row, m) for row in rows]
    if style == "same order":
        return [_best_first(row) for row in rows]
    if style == "unrelated":
        return [_rearranged(row, random.sample(range(m), m)) for row in rows]
    return rows


def _padded(row: Drawn, m: int) -> Drawn:
    """The valuation with goods worth 0 added, up to m. Its last bundle takes them."""
    v, partition = row
    if partition:
        partition = (*partition[:-1], (*partition[-1], *range(len(v), m)))
    return [*v, *[0] * (m - len(v))], partition


def _rearranged(row: Drawn, order: Sequence[int]) -> Drawn:
    """The valuation with its goods in this order, and its partition renumbered to match."""
    v, partition = row
    place = {g: k for k, g in enumerate(order)}
    moved: Partition | None = partition and tuple(
        tuple(sorted(place[g] for g in bundle)) for bundle in partition
    )
    return [v[g] for g in order], moved


def _best_first(row: Drawn) -> Drawn:
    return _rearranged(row, sorted(range(len(row[0])), key=row[0].__getitem__, reverse=True))


def _assembled(random: Random, domain: Domain, shape: Shape, rows: list[Drawn], name: str) -> Case:
    """A case of these valuations, with the agents and the goods shuffled."""
    m = len(rows[0][0])
    order = random.sample(range(m), m)
    shuffled = [_rearranged(row, order) for row in random.sample(rows, len(rows))]
    return fitted(domain, shape, shuffled, name)


def fitted(domain: Domain, shape: Shape, rows: list[Drawn], name: str) -> Case:
    """A case of these valuations, changed as little as the domain demands."""
    rows = [(_within(domain, v), partition) for v, partition in rows]
    if domain.ordered:
        rows = [_best_first(row) for row in rows]
    valuations = tuple(tuple(v) for v, _ in rows)
    planted = tuple(p for _, p in rows)
    return Case(domain.task, valuations, shape.ell, shape.d, planted=planted, family=name)


def _within(domain: Domain, v: list[Value]) -> list[Value]:
    """The values, scaled down to the largest allowed, and without zeros if those are banned."""
    top = max(v, default=0)
    if domain.max_value is not None and top > domain.max_value:
        v = [-(-worth * domain.max_value // top) for worth in v]
    in_place_of_zero = 1 if domain.no_zeros else 0
    return [simplest(worth) or in_place_of_zero for worth in v]
