"""Cases in which all agents are alike, and so leave an algorithm no slack at any threshold."""

from random import Random

from ordinal_mms.spec.types import Value
from ordinal_mms.verification.cases.tight import tight_valuations
from ordinal_mms.verification.conformance.cases import Case, Shape
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.drawing import FULL_SIZE, fitted

# Small values tie often, and their shares are quick to find even among dozens of goods.
_TOPS = (2, 3, 3, 4, 5, 6, 10)
# Each number of agents up to this one is as likely. Larger ones cost more, and are drawn less.
_FEW_AGENTS = 6
_WEIGHT_OF_MANY = 0.3
# Algorithms treat bundles of one, two and three goods apart, and larger ones all alike.
_GOODS_PER_AGENT = 3


def tight_cases(domain: Domain) -> list[Case]:
    """The known tight families at each shape of the domain, smallest first."""
    cases = []
    for shape in domain.shapes:
        families = tight_valuations(shape.n, shape.ell)
        # Of families with the same values, the one whose partition has d bundles is kept.
        for tight in sorted(families, key=lambda tight: len(tight.partition) != shape.d):
            values: list[Value] = list(tight.values)
            rows = [(values, tight.partition)] * shape.n
            cases.append(fitted(domain, shape, list(rows), "known tight families"))
    inside = filter(domain.contains, dict.fromkeys(cases))
    return sorted(inside, key=lambda case: case.m)


def draw_clones(random: Random, domain: Domain, most_goods: int) -> Case:
    """Identical agents with small values. They grow in number as `most_goods` does."""
    most_agents = max(most_goods - 2, domain.shapes[0].n)
    shapes = [s for s in domain.shapes if s.n <= most_agents or most_goods >= FULL_SIZE]
    shape = random.choices(shapes, [_weight(shape) for shape in shapes])[0]
    # With fewer goods than this, every share is 0.
    least = shape.d - shape.ell + 1
    most = max(most_goods, least + (_GOODS_PER_AGENT - 1) * shape.n)
    m = domain.capped(random.randint(least, most))
    top = random.choice(_TOPS)
    v: list[Value] = [random.randint(0, top) for _ in range(m)]
    return fitted(domain, shape, [(v, None)] * shape.n, "identical agents with small values")


def _weight(shape: Shape) -> float:
    return 1 if 1 < shape.n <= _FEW_AGENTS else _WEIGHT_OF_MANY
