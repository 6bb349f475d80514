"""Examples 2 and 6, with Figures 1 and 2: a first divider who leaves the next one short.

The paper does not say who that first divider is. We give her a valuation and a full cut, and let
the Lone Divider loop show that she alone is served. Nor does it bound ε: past the bound that each
function names, a finding fails.
"""

from collections.abc import Sequence
from fractions import Fraction

from ordinal_mms.reference.lone_divider import lone_divider
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import is_balanced, is_ordered, top_groups, value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Partition, Valuation, Value
from ordinal_mms.verification.allocations.reasonable import stranding_bundles
from ordinal_mms.verification.audit.examples.counting_bundles import most_bundles
from ordinal_mms.verification.audit.findings import Finding, compared, equal, exact_share
from ordinal_mms.verification.cases.paper import example_2_values, example_6_values
from ordinal_mms.verification.runner.deadline import Deadline


def example_2(n: int = 4, epsilon: Value = Fraction(1, 100)) -> list[Finding]:
    """Algorithm 1 cannot guarantee 1-out-of-(2n − 3). It needs 0 < ε < 1/(2n − 3)."""
    v = example_2_values(n, epsilon)
    d = 2 * n - 3
    small = tuple(range(d, 2 * d))
    first = [int(g <= d) for g in range(2 * d)]
    cut = (small, *(tuple(range(g, min(g + 2, d))) for g in range(0, d, 2)))
    return [
        equal("goods", len(v), 4 * n - 6),
        equal(f"the 1-out-of-{d} share", exact_share(v, 1, d), 1),
        compared("the bundle of all small goods", Relation(value(v, small), "<", 1)),
        *_left_short(first, v, cut, 1, d),
        equal(f"the 1-out-of-{d} share is reasonable", _is_reasonable(v, n, d), False),
        equal(f"the 1-out-of-{d + 1} share is reasonable", _is_reasonable(v, n, d + 1), True),
    ]


def _is_reasonable(v: Valuation, n: int, d: int) -> bool:
    return stranding_bundles(v, n, exact_share(v, 1, d), Deadline()) is None


def figure_1() -> list[Finding]:
    """The goods of Figure 1, before and after the small ones have gone."""
    v = example_2_values(4, Fraction(1, 7))
    return [
        equal("(a) bundles worth 1", most_bundles(v, 1), 5),
        compared("(b) the bundle taken", Relation(sum(v[5:]), "<", 1)),
        compared("(c) bundles worth 1 that remain", Relation(most_bundles(v[:5], 1), "<", 3)),
    ]


def _example_6_cut(n: int, ell: int) -> Partition:
    """The paper's bundle first: the last good of each G_l, and all the goods worth ε."""
    small = ell * n + n - 3
    bundles = [[group[-i] for group in top_groups(n, ell)] for i in range(1, n + 1)]
    bundles[0] += range(small, small + ell * n - 1)
    for bundle, g in zip(bundles[1:], range(ell * n, small), strict=False):
        bundle.append(g)
    return tuple(map(tuple, bundles))


def example_6(n: int = 6, ell: int = 2, epsilon: Value = Fraction(1, 100)) -> list[Finding]:
    """Algorithm 2 cannot guarantee ℓ-out-of-((ℓ+½)n − 2). It needs 0 < ε ≤ 1/(2ℓn)."""
    v = example_6_values(n, ell, epsilon)
    cut = _example_6_cut(n, ell)
    d = ell * n + n // 2 - 2
    first = [int(g < d) for g in range(len(v))]
    rest = _without(v, cut[0])
    return [
        equal(f"the {ell}-out-of-{d} share", exact_share(v, ell, d), ell),
        equal("the instance is ordered", is_ordered(v) and is_ordered(first), True),
        equal("balanced bundles in the cut", sum(is_balanced(B, n, ell) for B in cut), n),
        compared("the bundle taken", Relation(value(v, cut[0]), "<", ell)),
        compared("the best good that remains", Relation(max(rest), "<", 1)),
        equal("goods that remain", len(rest), (ell + 1) * (n - 1) - 2),
        *_left_short(first, v, cut, ell, d),
    ]


def figure_2() -> list[Finding]:
    """The goods of Figure 2, before and after the marked bundle has gone."""
    v = example_6_values(6, 2, Fraction(1, 100))
    taken = _example_6_cut(6, 2)[0]
    left = most_bundles(_without(v, taken), 2)
    return [
        equal("bundles worth 1", most_bundles(v, 1), 13),
        equal("the 2-out-of-13 share", exact_share(v, 2, 13), 2),
        equal("the marked bundle is 2-balanced", is_balanced(taken, 6, 2), True),
        compared("bundles worth 2 that remain", Relation(left, "<", 5)),
    ]


class _SecondRound(Exception):
    """Stops Lone Divider when its second divider is asked to cut."""

    def __init__(self, taken: Sequence[Bundle]) -> None:
        self.taken = list(taken)


def _left_short(first: Valuation, v: Valuation, cut: Partition, ell: int, d: int) -> list[Finding]:
    """Run round 1 with true shares as thresholds, and count what the next divider can build."""
    n = len(cut)
    share = exact_share(v, ell, d)

    def divider(agent: int, taken: Sequence[Bundle]) -> Partition:
        if taken:
            raise _SecondRound(taken)
        return cut

    thresholds = [exact_share(first, ell, d), *[share] * (n - 1)]
    try:
        taken = list(lone_divider([first, *[v] * (n - 1)], thresholds, divider, Run()))
    except _SecondRound as second:
        taken = second.taken
    rest = _without(v, [g for bundle in taken for g in bundle])
    return [
        equal("the bundles given away in round 1", taken, [cut[0]]),
        compared(
            f"acceptable bundles that the next divider can build, of {n - 1} owed",
            Relation(most_bundles(rest, share), "<=", n - 2),
        ),
    ]


def _without(v: Valuation, gone: Sequence[int]) -> Valuation:
    return [worth for g, worth in enumerate(v) if g not in gone]
