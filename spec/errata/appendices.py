"""Witnesses against statements of the appendices."""

from fractions import Fraction
from functools import partial

from ordinal_mms.spec.definitions import maximin_share, theorem_1_out_of, value, worst_union
from ordinal_mms.spec.errata.witness import Witness, texts
from ordinal_mms.spec.formulas import multiplicative_ratio
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.responsive import Goods, is_responsive, is_strictly_responsive


def any_ell() -> Witness:
    """For a large ℓ the bound is 0: however 40 goods are split, 39 of 79 bundles are empty."""
    n = 2
    ell = 39
    v = [1] * 40
    d = theorem_1_out_of(n, ell)
    greedy = [(g,) if g < len(v) else () for g in range(d)]
    return Witness(
        {"n": n, "ell": ell, "m": len(v), "each value": "1"},
        {"m = 20n": len(v) == 20 * n},
        "the greedy bound against 3/4 + 1/(12n) of the proportional share",
        Relation(worst_union(v, greedy, ell), ">", multiplicative_ratio(n) * Fraction(sum(v), n)),
    )


def one_agent() -> Witness:
    """For a single agent, 2ℓ/(2ℓ + 1) need not exceed 3/4 + 1/(12n)."""
    n, ell = 1, 2
    return Witness(
        {"n": n, "ell": ell},
        {"ℓ ≥ 2": ell >= 2},
        "2ℓ/(2ℓ + 1) against 3/4 + 1/(12n)",
        Relation(Fraction(2 * ell, 2 * ell + 1), ">", multiplicative_ratio(n)),
    )


def shares_unchanged() -> Witness:
    """When an agent leaves with a good, another's share can rise."""
    n = 2
    v = [1, 1, 1]
    return Witness(
        {"n": n, "values": texts(v)},
        {"the total is 3n/2": 2 * sum(v) == 3 * n, "Step 3 applies": v[0] >= 1},
        "the other agent's share after Step 3 and before",
        Relation(maximin_share(v[1:], 1, n - 1), "==", maximin_share(v, 1, n)),
    )


def any_subset() -> Witness:
    """If Z may hold y, even an additive valuation fails the definition of responsive."""
    values = [1, 2]
    x = 0
    y = 1
    v = partial(value, values)
    Z = {y}
    return Witness(
        {"v(x)": "1", "v(y)": "2", "Z": ["y"]},
        {"v(x) ≤ v(y)": v({x}) <= v({y})},
        "v(Z ∪ {x}) against v(Z ∪ {y})",
        Relation(v(Z | {x}), "<=", v(Z | {y})),
    )


def equivalent_definitions() -> Witness:
    """A valuation can meet the second definition of responsive, and fail the first."""

    def v(X: Goods) -> int:
        return max((g + 1 for g in X), default=0)

    x = 1
    y = 0
    Z = frozenset({2})
    return Witness(
        {"v(X)": "the best of the goods 1, 2, 3 in X", "x": 2, "y": 1, "Z": [3]},
        {
            "v is responsive by domination": is_responsive(v, 3),
            "v(Z) ≤ v(Z ∪ {x}) ≤ v(Z ∪ {y})": v(Z) <= v(Z | {x}) <= v(Z | {y}),
        },
        "v(x) against v(y)",
        Relation(v(frozenset({x})), "<=", v(frozenset({y}))),
    )


def responsive_is_submodular() -> Witness:
    """A responsive ranking need not be that of a submodular valuation.

    A submodular u that ties x and y with ∅ has u({x, y}) ≤ u(∅), and v must rank alike.
    """

    def v(X: Goods) -> int:
        return int(len(X) == 2)

    none, x, y, both = (v(frozenset(X)) for X in ((), (0,), (1,), (0, 1)))
    return Witness(
        {"v(∅)": str(none), "v(x)": str(x), "v(y)": str(y), "v({x, y})": str(both)},
        {
            "v meets both definitions": is_responsive(v, 2) and is_strictly_responsive(v, 2),
            "x and y tie with ∅": none == x == y,
        },
        "v({x, y}) against v(∅)",
        Relation(both, "<=", none),
    )


WITNESSES = {
    "appendix-a/any-ell": any_ell,
    "appendix-a/one-agent": one_agent,
    "appendix-b/shares-unchanged": shares_unchanged,
    "responsive/any-subset": any_subset,
    "responsive/equivalent": equivalent_definitions,
    "remark-3/subset": responsive_is_submodular,
}
