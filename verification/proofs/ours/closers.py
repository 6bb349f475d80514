"""The closer lemma, which takes the place of Cases 1 to 3 and equations (2) to (4).

A bag's closer is the last good, or the last set of goods, that was put in it. Nothing here needs
trimmed values: each witness bundle is counted at no more than c instead.
"""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import parts, sets, sums
from ordinal_mms.verification.proofs.library.sets import outside
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    bundle_values,
    count,
    every,
    for_all,
    is_partition,
    is_valuation,
    only,
    theorem,
    total,
    values_add,
    within,
    worth,
)


def capped(c: Real, v: Reals) -> Reals:
    """The values v, each counted at no more than c."""
    return lambda g: If(v(g) < c, v(g), c)


@dataclass(frozen=True)
class Closers:
    """The bags that are gone, and the closer of each.

    Each a < n with `done(a)` has a closer: the `closing` goods that `bag` labels a. It lies inside
    the witness bundle `home(a)`, and may be empty.
    """

    n: Int
    bag: Labels
    done: Subset
    closing: Subset
    home: Labels

    @property
    def gone(self) -> Subset:
        """The goods in the bags that are done."""
        return parts.in_parts(self.bag, self.n, self.done)

    def part(self, goods: Subset, a: Int) -> Subset:
        """The part of a set of goods that is in bag a."""
        return both(goods, bundle(self.bag, a))

    def lie_at_home(self, m: Int, p: Labels, d: Int, top: Subset) -> list[Term]:
        """Each closer is filler that is gone, from the one bundle of p that is its home."""

        def is_placed(g: Int) -> Term:
            return And(self.gone(g), Not(top(g)), p(g) == self.home(self.bag(g)))

        return [
            every(m, lambda g: Implies(self.closing(g), is_placed(g))),
            every(self.n, lambda a: Implies(self.done(a), within(self.home(a), d))),
        ]


@dataclass(frozen=True)
class WitnessBundles:
    """A partition p into d bundles, and the `top` goods. τ lies between c/2 and c."""

    m: Int
    v: Reals
    p: Labels
    d: Int
    c: Real
    tau: Real
    top: Subset

    def have_small(self, closers: Closers) -> list[Term]:
        """No closer is worth more than τ, and unless τ = c/2 no top good is worth less."""
        m = self.m
        v = self.v
        tau = self.tau

        def is_small(a: Int) -> Term:
            return Implies(closers.done(a), worth(m, v, closers.part(closers.closing, a)) <= tau)

        return [
            is_valuation(m, v),
            is_partition(m, self.p, self.d),
            self.c <= 2 * tau,
            tau <= self.c,
            Or(2 * tau == self.c, every(m, lambda g: Implies(self.top(g), v(g) >= tau))),
            *closers.lie_at_home(m, self.p, self.d, self.top),
            every(closers.n, is_small),
        ]

    def counted(self, j: Int) -> Term:
        """The value of bundle j, counted at no more than c."""
        return capped(self.c, bundle_values(self.m, self.v, self.p))(j)

    def kept(self, closers: Closers) -> Reals:
        """What each bundle is worth without the closers."""
        return lambda j: worth(self.m, self.v, both(outside(closers.closing), bundle(self.p, j)))


@theorem()
def loss_of_one_bundle(kept: Real, lost: Real, k: Int, q: Int, c: Real, tau: Real) -> Statement:
    """A bundle with k closers and q top goods loses c − τ to each closer, and 2τ − c once.

    Each top good makes up for that 2τ − c.
    """
    a = c - tau
    b = 2 * tau - c
    return Statement(
        given=[k >= 0, q >= 0, a >= 0, b >= 0, lost <= k * tau, Or(b == 0, kept >= q * tau)],
        then=[If(kept + lost < c, kept + lost, c) <= kept + a * k - b * q + b],
        because=lambda: [
            sums.products_keep_order(2, k + q, a),
        ],
    )


@theorem()
def closers_in_one_bundle(hers: WitnessBundles, closers: Closers, j: Int) -> Statement:
    """What one bundle keeps, in terms of the numbers of its closers and of its top goods."""
    m = hers.m
    v = hers.v
    c = hers.c
    tau = hers.tau
    goods = bundle(hers.p, j)
    at_home = both(closers.done, bundle(closers.home, j))
    tops = both(hers.top, goods)
    lost = both(closers.closing, goods)
    kept = both(outside(closers.closing), goods)
    k = count(closers.n, at_home)
    q = count(m, tops)
    return Statement(
        given=hers.have_small(closers),
        then=[
            hers.counted(j) <= worth(m, v, kept) + (c - tau) * k + (c - 2 * tau) * q + 2 * tau - c
        ],
        because=lambda: [
            # Its k closers are worth at most kτ.
            parts.parts_at_most(m, v, lost, closers.closing, closers.bag, closers.n, at_home, tau),
            # It keeps its q top goods, which are worth at least qτ unless τ = c/2.
            sums.worth_bounds(m, v, tops, tau),
            sets.subset_is_worth_less(m, v, tops, kept),
            # The bundle is what it keeps plus what it loses. The rest is arithmetic.
            sums.sum_of_two(m, only(goods, v), only(kept, v), only(lost, v)),
            sums.count_is_sum(closers.n, at_home),
            loss_of_one_bundle(worth(m, v, kept), worth(m, v, lost), k, q, c, tau),
        ],
    )


@theorem()
def sum_within_mixture(
    k: Int, whole: Reals, f: Reals, a: Real, g: Reals, b: Real, h: Reals, c: Real
) -> Statement:
    """A linear bound on each term adds up to the same bound on the sum."""
    return Statement(
        given=[k >= 0, every(k, lambda i: whole(i) <= f(i) + a * g(i) + b * h(i) + c)],
        then=[total(k, whole) <= total(k, f) + a * total(k, g) + b * total(k, h) + k * c],
        because=lambda earlier: [
            earlier(k=k - 1),
            *(values_add(k, terms) for terms in (whole, f, g, h)),
        ],
        induction=k,
    )


@theorem("filling/closer-lemma")
def closers_cost_little(hers: WitnessBundles, closers: Closers) -> Statement:
    """With K top goods, up to 2(d − K) closers take at most (d − K)c from the counted bundles."""
    m = hers.m
    v = hers.v
    p = hers.p
    d = hers.d
    c = hers.c
    tau = hers.tau
    t = count(closers.n, closers.done)
    spare = d - count(m, hers.top)
    k = parts.sizes(closers.n, closers.done, closers.home)
    q = parts.sizes(m, hers.top, p)
    return Statement(
        given=[*hers.have_small(closers), d >= 0, t <= 2 * spare],
        then=[worth(m, v, outside(closers.closing)) >= total(d, hers.counted) - spare * c],
        because=lambda: [
            # Add up the bounds on the d bundles.
            for_all(lambda j: closers_in_one_bundle(hers, closers, j)),
            sum_within_mixture(
                d, hers.counted, hers.kept(closers), c - tau, k, c - 2 * tau, q, 2 * tau - c
            ),
            # What they keep is all but the closers. Their k add up to t, and their q to K.
            sets.regroup_within(m, v, outside(closers.closing), p, d),
            parts.count_regrouped(closers.n, closers.done, closers.home, d),
            parts.count_regrouped(m, hers.top, p, d),
            # Each closer costs c − τ, and there are at most 2(d − K).
            sums.products_keep_order(t, 2 * spare, c - tau),
        ],
    )


@theorem("filling/closer-lemma")
def closer_lemma(hers: WitnessBundles, closers: Closers) -> Statement:
    """If no bundle is worth more than c, up to 2(d − K) closers are worth at most (d − K)c."""
    m = hers.m
    v = hers.v
    p = hers.p
    d = hers.d
    values = bundle_values(m, v, p)
    spare = d - count(m, hers.top)
    return Statement(
        given=[
            *hers.have_small(closers),
            d >= 0,
            every(d, lambda j: values(j) <= hers.c),
            count(closers.n, closers.done) <= 2 * spare,
        ],
        then=[worth(m, v, closers.closing) <= spare * hers.c],
        because=lambda: [
            # The goods outside the closers reach the counted total, less (d − K)c.
            closers_cost_little(hers, closers),
            # Each bundle counts in full, so the counted total is that of all the goods.
            sums.sum_equal(d, hers.counted, values),
            sums.partition_keeps_total(m, v, p, d),
            # The closers are the difference.
            sums.sum_of_two(m, v, only(closers.closing, v), only(outside(closers.closing), v)),
        ],
    )
