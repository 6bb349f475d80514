"""Section 4.1: the two scalings, and equation (1)."""

from dataclasses import dataclass, replace
from fractions import Fraction

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    If,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Subset,
    Term,
    count,
    every,
    real,
    total,
)
from ordinal_mms.verification.proofs.kernel.rules import Statement, for_all, theorem, values_add
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.definitions import (
    bundle,
    bundle_values,
    is_partition,
    is_valuation,
    only,
    share,
    worth,
)
from ordinal_mms.verification.proofs.library.maximin import (
    best_partition,
    share_is_attained,
    share_is_maximal,
    worst_bundles,
)
from ordinal_mms.verification.proofs.library.sums import interval


@dataclass(frozen=True)
class Alice:
    """A valuation v with MMS bundles p, numbered so that the ℓ least valuable come first.

    Those total T, and the last of them is worth c.
    """

    m: Int
    v: Reals
    p: Labels
    d: Int
    ell: Int
    T: Real
    c: Real

    @property
    def values(self) -> Reals:
        return bundle_values(self.m, self.v, self.p)

    @property
    def delta(self) -> Term:
        return formulas.delta(self.ell, self.T, self.c)

    def worth(self, goods: Subset) -> Term:
        return worth(self.m, self.v, goods)

    def is_numbered(self) -> list[Term]:
        return [
            *(self.m >= 0, self.ell >= 1, self.ell <= self.d),
            is_valuation(self.m, self.v),
            is_partition(self.m, self.p, self.d),
            total(self.ell, self.values) == self.T,
            every(self.ell, lambda j: self.values(j) <= self.c),
            every(self.d, lambda j: Implies(j >= self.ell - 1, self.values(j) >= self.c)),
        ]

    def is_normalised(self) -> list[Term]:
        """After the second scaling, no bundle is worth more than c."""
        return [*self.is_numbered(), every(self.d, lambda j: self.values(j) <= self.c)]

    def has_enough_bundles(self, n: Int) -> list[Term]:
        return [n >= 1, self.d >= definitions.theorem_1_out_of(n, self.ell)]


@theorem()
def bundle_at_most_scaled(m: Int, v: Reals, a: Real, u: Reals, goods: Subset) -> Statement:
    scaled = only(goods, lambda g: a * v(g))
    return Statement(
        given=[every(m, lambda g: a * v(g) <= u(g))],
        then=[a * worth(m, v, goods) <= worth(m, u, goods)],
        because=lambda: [
            sums.sum_scaled(m, scaled, a, only(goods, v)),
            sums.sum_at_most(m, scaled, only(goods, u)),
        ],
    )


@theorem()
def share_at_most_scaled(m: Int, v: Reals, a: Real, u: Reals, ell: Int, d: Int) -> Statement:
    """If u is at least a times v on every good, so is its share."""
    p = best_partition(m, v, ell, d)
    worst = worst_bundles(m, u, ell, d, p)
    return Statement(
        given=[ell >= 1, ell <= d, a > 0, every(m, lambda g: a * v(g) <= u(g))],
        then=[a * share(m, v, ell, d) <= share(m, u, ell, d)],
        because=lambda: [
            share_is_attained(m, v, ell, d, worst),
            share_is_maximal(m, u, ell, d, p),
            for_all(lambda j: bundle_at_most_scaled(m, v, a, u, bundle(p, j))),
            bundle_at_most_scaled(d, bundle_values(m, v, p), a, bundle_values(m, u, p), worst),
        ],
    )


@theorem("share/scale-invariant")
def share_scales(m: Int, v: Reals, a: Real, ell: Int, d: Int, goods: Subset) -> Statement:
    def u(g: Int) -> Term:
        return a * v(g)

    before, after = share(m, v, ell, d), share(m, u, ell, d)
    return Statement(
        given=[ell >= 1, ell <= d, a > 0],
        then=[after == a * before, (worth(m, u, goods) >= after) == (worth(m, v, goods) >= before)],
        because=lambda: [
            share_at_most_scaled(m, v, a, u, ell, d),
            share_at_most_scaled(m, u, 1 / a, v, ell, d),
            sums.sum_scaled(m, only(goods, u), a, only(goods, v)),
            sums.products_keep_order(before, worth(m, v, goods), a),
            sums.products_keep_order(1 / a * after, before, a),
        ],
    )


@theorem("scaling/share-is-ell", example={"m": 2, "v": [1, 2], "d": 2})
def first_scaling(m: Int, v: Reals, ell: Int, d: Int) -> Statement:
    before = share(m, v, ell, d)
    return Statement(
        given=[ell >= 1, ell <= d, before > 0],
        then=[share(m, lambda g: ell / before * v(g), ell, d) == ell],
        because=lambda: [share_scales(m, v, ell / before, ell, d, interval(0, 0))],
    )


@theorem()
def first_bundles(d: Int, values: Reals, ell: Int) -> Statement:
    first = only(interval(0, ell), values)
    return Statement(
        given=[ell >= 0, ell <= d],
        then=[total(d, first) == total(ell, values)],
        because=lambda earlier: [
            earlier(d=d - 1),
            values_add(d, first),
            sums.sum_equal(ell, first, values),
        ],
        induction=d,
    )


@theorem()
def first_bundles_are_worst(alice: Alice, chosen: Subset) -> Statement:
    """The ℓ least valuable bundles are the least valuable union of ℓ bundles."""
    d, ell, first = alice.d, alice.ell, interval(0, alice.ell)
    return Statement(
        given=[*alice.is_numbered(), count(d, chosen) == ell],
        then=[worth(d, alice.values, chosen) >= alice.T],
        because=lambda: [
            sets.outweighs(d, alice.values, first, chosen, alice.c),
            sums.count_of_interval(d, first, 0, ell),
            first_bundles(d, alice.values, ell),
        ],
    )


@theorem("share/any-partition")
def any_partition_bounds_share(alice: Alice) -> Statement:
    m, v, ell, d = alice.m, alice.v, alice.ell, alice.d
    return Statement(
        given=alice.is_numbered(),
        then=[share(m, v, ell, d) >= alice.T],
        because=lambda: [
            share_is_maximal(m, v, ell, d, alice.p),
            first_bundles_are_worst(alice, worst_bundles(m, v, ell, d, alice.p)),
        ],
    )


def _smaller(a: Term, b: Term) -> Term:
    return If(a < b, a, b)


def lowered(v: Reals, excess: Real) -> Reals:
    """Take the excess from the goods one after another, each down to 0 at most."""
    return lambda i: v(i) - If(total(i, v) < excess, _smaller(excess - total(i, v), v(i)), 0)


@theorem()
def lowering_takes_the_excess(k: Int, v: Reals, excess: Real) -> Statement:
    u, taken = lowered(v, excess), If(excess > 0, _smaller(excess, total(k, v)), 0)
    return Statement(
        given=[is_valuation(k, v)],
        then=[total(k, v) >= 0, total(k, u) == total(k, v) - taken],
        because=lambda earlier: [earlier(k=k - 1), values_add(k, v), values_add(k, u)],
        induction=k,
    )


@theorem("scaling/levels-others", "scaling/keeps-smallest")
def second_scaling_of_a_bundle(k: Int, v: Reals, c: Real) -> Statement:
    """One bundle's k goods, in any order: it ends at c, or as it was if it was worth no more."""
    u = lowered(v, total(k, v) - c)

    def is_lowered(i: Int) -> Term:
        return And(u(i) >= 0, u(i) <= v(i))

    return Statement(
        given=[is_valuation(k, v), c >= 0],
        then=[
            And(total(k, u) == _smaller(total(k, v), c), every(k, is_lowered)),
            Implies(total(k, v) <= c, every(k, lambda i: u(i) == v(i))),
        ],
        because=lambda: [
            lowering_takes_the_excess(k, v, total(k, v) - c),
            for_all(lambda i: sums.sum_bounds(i, v, 0)),
        ],
    )


def _is_trimmed(alice: Alice, u: Reals) -> list[Term]:
    after = bundle_values(alice.m, u, alice.p)
    return [
        every(alice.m, lambda g: And(u(g) >= 0, u(g) <= alice.v(g))),
        every(alice.d, lambda j: after(j) == _smaller(alice.values(j), alice.c)),
    ]


@theorem("scaling/normal-form")
def second_scaling_normalises(alice: Alice, u: Reals) -> Statement:
    after = replace(alice, v=u)
    return Statement(
        given=[*alice.is_numbered(), *_is_trimmed(alice, u)],
        then=after.is_normalised(),
        because=lambda: [sums.sum_equal(alice.ell, after.values, alice.values)],
    )


@theorem("scaling/keeps-share")
def second_scaling_keeps_share(alice: Alice, u: Reals) -> Statement:
    m, v, ell, d = alice.m, alice.v, alice.ell, alice.d
    return Statement(
        given=[*alice.is_numbered(), *_is_trimmed(alice, u)],
        then=[Implies(share(m, v, ell, d) == alice.T, share(m, u, ell, d) == alice.T)],
        because=lambda: [
            second_scaling_normalises(alice, u),
            share_at_most_scaled(m, u, 1, v, ell, d),
            any_partition_bounds_share(replace(alice, v=u)),
        ],
    )


@theorem()
def signs(alice: Alice) -> Statement:
    first = bundle(alice.p, 0)
    return Statement(
        given=alice.is_numbered(),
        then=[alice.c >= 0, alice.delta >= 0],
        because=lambda: [
            sets.subset_is_worth_less(alice.m, alice.v, first, first),
            sums.sum_bounds(alice.ell, alice.values, alice.c),
        ],
    )


@theorem("scaling/total")
def total_after_scaling(alice: Alice) -> Statement:
    m, v, ell, d, T, c = alice.m, alice.v, alice.ell, alice.d, alice.T, alice.c
    return Statement(
        given=alice.is_normalised(),
        then=[formulas.total_after_scaling(total(m, v), ell, d, T, c).holds()],
        because=lambda: [
            sums.partition_keeps_total(m, v, alice.p, d),
            sums.sum_splits(ell, d - ell, alice.values),
            sums.sum_bounds(d - ell, lambda j: alice.values(ell + j), c),
        ],
    )


@theorem("scaling/in-x")
def formulas_in_x(n: Int, ell: Int, d: Int, x: Real, value: Real) -> Statement:
    """With T = ℓ and c = ℓ − x, our formulas are the ones that the paper displays."""
    c, slack, half = ell - x, ell - 1 - x, Fraction(1, 2)
    bound = n * ell + (n - 1) * ell * slack + (n - 1) * c / 2
    least_d = ell * n + real(half) * n - real(half)
    scaled = formulas.total_after_scaling(value, ell, d, ell, c).holds()
    return Statement(
        given=[],
        then=[
            formulas.delta(ell, ell, c) == ell * slack,
            scaled == (value == (d - ell + 1) * c + x),
            scaled == (value == d + (d - ell) * slack),
            definitions.theorem_1_out_of(n, ell) >= least_d,
            least_d + (least_d - ell) * slack == bound,
            formulas.equation_1(value, n, ell, ell, c).holds() == (value >= bound),
        ],
    )


@theorem("equation-1")
def equation_1(alice: Alice, n: Int) -> Statement:
    ell, T, c = alice.ell, alice.T, alice.c
    return Statement(
        given=[*alice.is_normalised(), *alice.has_enough_bundles(n)],
        then=[formulas.equation_1(total(alice.m, alice.v), n, ell, T, c).holds()],
        because=lambda: [
            total_after_scaling(alice),
            signs(alice),
            sums.products_keep_order((2 * ell + 1) * (n - 1), 2 * (alice.d - ell), c),
        ],
    )
