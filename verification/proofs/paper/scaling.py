"""Section 4.1: a valuation with its MMS bundles after scaling, and equation (1)."""

from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.maximin import (
    share_is_maximal,
    worst_bundles,
)
from ordinal_mms.verification.proofs.library.sums import interval
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    bundle_values,
    count,
    definition,
    every,
    is_partition,
    is_valuation,
    only,
    real,
    share,
    theorem,
    total,
    values_add,
    worth,
)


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
        """The value of each MMS bundle."""
        return bundle_values(self.m, self.v, self.p)

    @property
    def delta(self) -> Term:
        """δ = ℓc − T, by which the ℓ least valuable bundles fall short of c each."""
        return formulas.delta(self.ell, self.T, self.c)

    def worth(self, goods: Subset) -> Term:
        """Her value for a set of goods."""
        return worth(self.m, self.v, goods)


@definition
def is_numbered(alice: Alice) -> Bool:
    """The first ℓ bundles total T and are worth at most c, and from the ℓ-th on none is less."""
    m = alice.m
    d = alice.d
    ell = alice.ell
    values = alice.values
    c = alice.c
    return And(
        m >= 0,
        ell >= 1,
        ell <= d,
        is_valuation(m, alice.v),
        is_partition(m, alice.p, d),
        total(ell, values) == alice.T,
        every(ell, lambda j: values(j) <= c),
        every(d, lambda j: Implies(j >= ell - 1, values(j) >= c)),
    )


@definition
def is_normalised(alice: Alice) -> Bool:
    """As after the second scaling, the bundles are numbered and none is worth more than c."""
    return And(is_numbered(alice), every(alice.d, lambda j: alice.values(j) <= alice.c))


@definition
def has_enough_bundles(alice: Alice, n: Int) -> Bool:
    """There are at least ⌊(ℓ + ½)n⌋ MMS bundles."""
    return And(n >= 1, alice.d >= definitions.theorem_1_out_of(n, alice.ell))


@theorem()
def first_bundles(d: Int, values: Reals, ell: Int) -> Statement:
    """The set of the first ℓ of d numbers is worth their sum."""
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
    d = alice.d
    ell = alice.ell
    first = interval(0, alice.ell)
    return Statement(
        given=[is_numbered(alice), count(d, chosen) == ell],
        then=[worth(d, alice.values, chosen) >= alice.T],
        because=lambda: [
            # Exchanging any of the first ℓ bundles for later ones loses nothing,
            sets.outweighs(d, alice.values, first, chosen, alice.c),
            sums.count_of_interval(d, first, 0, ell),
            # and the first ℓ total T.
            first_bundles(d, alice.values, ell),
        ],
    )


@theorem("share/any-partition")
def any_partition_bounds_share(alice: Alice) -> Statement:
    """The ℓ least valuable bundles of any partition into d are worth at most the share."""
    m = alice.m
    v = alice.v
    ell = alice.ell
    d = alice.d
    return Statement(
        given=[is_numbered(alice)],
        then=[share(m, v, ell, d) >= alice.T],
        because=lambda: [
            share_is_maximal(m, v, ell, d, alice.p),
            first_bundles_are_worst(alice, worst_bundles(m, v, ell, d, alice.p)),
        ],
    )


@theorem()
def signs(alice: Alice) -> Statement:
    """Neither c nor δ = ℓc − T is negative."""
    first = bundle(alice.p, 0)
    return Statement(
        given=[is_numbered(alice)],
        then=[alice.c >= 0, alice.delta >= 0],
        because=lambda: [
            sets.subset_is_worth_less(alice.m, alice.v, first, first),
            sums.sum_bounds(alice.ell, alice.values, alice.c),
        ],
    )


@theorem("scaling/total")
def total_after_scaling(alice: Alice) -> Statement:
    """After scaling, all the goods together are worth T + (d − ℓ)c."""
    m = alice.m
    v = alice.v
    ell = alice.ell
    d = alice.d
    T = alice.T
    c = alice.c
    return Statement(
        given=[is_normalised(alice)],
        then=[formulas.total_after_scaling(total(m, v), ell, d, T, c).holds()],
        because=lambda: [
            # The goods are worth as much as the d bundles.
            sums.partition_keeps_total(m, v, alice.p, d),
            # The first ℓ total T, and each of the others is worth c.
            sums.sum_splits(ell, d - ell, alice.values),
            sums.sum_bounds(d - ell, lambda j: alice.values(ell + j), c),
        ],
    )


@theorem("scaling/in-x")
def formulas_in_x(n: Int, ell: Int, d: Int, x: Real, value: Real) -> Statement:
    """With T = ℓ and c = ℓ − x, our formulas are the ones that the paper displays."""
    c = ell - x
    slack = ell - 1 - x
    half = Fraction(1, 2)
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
    """With at least ⌊(ℓ + ½)n⌋ MMS bundles, the goods total at least nT + (n − 1)(δ + c/2)."""
    ell = alice.ell
    T = alice.T
    c = alice.c
    return Statement(
        given=[is_normalised(alice), has_enough_bundles(alice, n)],
        then=[formulas.equation_1(total(alice.m, alice.v), n, ell, T, c).holds()],
        because=lambda: [
            # The goods total T + (d − ℓ)c,
            total_after_scaling(alice),
            signs(alice),
            # and d − ℓ is at least (ℓ + ½)(n − 1).
            sums.products_keep_order((2 * ell + 1) * (n - 1), 2 * (alice.d - ell), c),
        ],
    )
