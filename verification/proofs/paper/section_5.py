"""Section 5: the rounding in Lemma 4, the induction of Lemma 5, and the sums of Section 5.2."""

from dataclasses import dataclass

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.spec import formulas_section_5 as section_5
from ordinal_mms.verification.proofs.library import sets, shares, sums
from ordinal_mms.verification.proofs.paper import lemma_6
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Labels,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    between,
    bundle_values,
    definition,
    every,
    is_partition,
    is_valuation,
    share,
    theorem,
    total,
    values_add,
    worth,
)


@theorem("lemma-4/rounding")
def rounding(n: Int, optimum: Int, filled: Int) -> Statement:
    """A whole number that is at least ⅔(OPT − 1), where OPT ≥ ⌈3n/2⌉, is at least n."""
    return Statement(
        given=[
            optimum >= section_5.theorem_2_out_of(n),
            section_5.lemma_3(filled, optimum).holds(),
        ],
        then=[filled >= n],
    )


@theorem("remark-2")
def ceiling_exceeds_floor(n: Int) -> Statement:
    """⌈3n/2⌉ exceeds ⌊3n/2⌋ by 1 if n is odd, and equals it if n is even."""
    excess = section_5.theorem_2_out_of(n) - definitions.theorem_1_out_of(n, 1)
    return Statement(given=[n >= 1], then=[excess == n % 2])


@dataclass(frozen=True)
class TwoRuns:
    """The real run of Algorithm 3 beside the simulation of an agent with values v and threshold t.

    Before bag k they have used the `used(k)` and the `simulated(k)` least valuable goods.
    """

    m: Int
    v: Reals
    t: Real
    used: Labels
    simulated: Labels

    def bag(self, k: Int, before: Int, after: Int) -> Subset:
        """Good k, and the `after` worst goods less the `before` worst."""
        return lambda g: Or(g == k, between(self.m - after, g, self.m - before))

    def is_contained(self, k: Int) -> Term:
        """Before bag k, the real run has used no more filler than her simulation."""
        return section_5.containment(self.used(k), self.simulated(k)).holds()


@definition
def both_fill_bag(runs: TwoRuns, k: Int) -> Bool:
    """She accepts her simulated bag k, and refused the real one before its last filler."""
    start = runs.used(k)
    end = runs.used(k + 1)
    simulated = worth(runs.m, runs.v, runs.bag(k, runs.simulated(k), runs.simulated(k + 1)))
    almost = worth(runs.m, runs.v, runs.bag(k, start, end - 1))
    return And(
        runs.simulated(k) <= runs.simulated(k + 1),
        formulas.acceptable(simulated, runs.t).holds(),
        Implies(end > start, formulas.unacceptable(almost, runs.t).holds()),
    )


@theorem("lemma-5/induction-step", example={"k": 0})
def containment_step(runs: TwoRuns, k: Int) -> Statement:
    """If the real run has used no more filler than her simulation, that stays so for a bag more."""
    simulated = runs.bag(k, runs.simulated(k), runs.simulated(k + 1))
    almost = runs.bag(k, runs.used(k), runs.used(k + 1) - 1)
    return Statement(
        given=[is_valuation(runs.m, runs.v), runs.is_contained(k), both_fill_bag(runs, k)],
        then=[runs.is_contained(k + 1)],
        because=lambda: [sets.subset_is_worth_less(runs.m, runs.v, simulated, almost)],
    )


@theorem("lemma-5/containment")
def containment(runs: TwoRuns, k: Int) -> Statement:
    """While she waits, the real run has used no more filler than her simulation."""
    return Statement(
        given=[
            is_valuation(runs.m, runs.v),
            runs.used(0) == 0,
            runs.simulated(0) == 0,
            k >= 0,
            every(k, lambda j: both_fill_bag(runs, j)),
        ],
        then=[runs.is_contained(k)],
        because=lambda earlier: [earlier(k=k - 1), containment_step(runs, k - 1)],
        induction=k,
    )


@definition
def is_cover(m: Int, v: Reals, p: Labels, bins: Int, t: Real) -> Bool:
    """Each bin holds goods worth at least t. Goods that no bin needs may be in any of them."""
    covered = every(bins, lambda j: formulas.acceptable(bundle_values(m, v, p)(j), t).holds())
    return And(bins >= 1, is_partition(m, p, bins), covered)


@theorem("lemma-8/optimum")
def bins_within_total(m: Int, v: Reals, p: Labels, bins: Int, t: Real) -> Statement:
    """Goods that cover so many bins of size t are worth at least that many times t."""
    return Statement(
        given=[is_cover(m, v, p, bins, t)],
        then=[bins * t <= total(m, v)],
        because=lambda: [
            sums.partition_keeps_total(m, v, p, bins),
            sums.sum_bounds(bins, bundle_values(m, v, p), t),
        ],
    )


@theorem("jss/at-most-share")
def cover_within_share(m: Int, v: Reals, p: Labels, d: Int, t: Real) -> Statement:
    """If the goods cover d bins of size t, the 1-out-of-d share is at least t."""
    return Statement(
        given=[is_cover(m, v, p, d, t)],
        then=[share(m, v, 1, d) >= t],
        because=lambda: [shares.share_at_least(m, v, 1, d, p, t)],
    )


def cube(x: Term) -> Term:
    """x³."""
    return x * x * x


@definition
def is_lemma_8_epsilon(s: Real, t: Real, epsilon: Real) -> Bool:
    """ε = (13t/s)^(1/3) makes the premise of Lemma 7 an equality."""
    premise = section_5.lemma_7_premise(s, t, epsilon)
    return And(t > 0, epsilon > 0, premise.left == premise.right)


@theorem()
def epsilon_bounds(s: Real, t: Real, epsilon: Real, bins: Real) -> Statement:
    """With ε³ = 13t/s, a number of bins is at most s/t just if it is at most 13/ε³."""
    return Statement(
        given=[is_lemma_8_epsilon(s, t, epsilon)],
        then=[(bins * t <= s) == (bins * cube(epsilon) <= 13)],
        because=lambda: [
            sums.products_keep_order(bins * t, s, cube(epsilon)),
            sums.products_keep_order(bins * cube(epsilon), 13, t),
        ],
    )


@theorem("lemma-8/small-epsilon", example={"epsilon": 3, "t": 1})
def epsilon_is_not_small(m: Int, v: Reals, t: Real, epsilon: Real) -> Statement:
    """If each of m values is below t, then ε³ = 13t/s is more than 13/m."""
    return Statement(
        given=[is_lemma_8_epsilon(total(m, v), t, epsilon), m >= 1, every(m, lambda g: v(g) < t)],
        then=[m * cube(epsilon) > 13],
        because=lambda: [
            sums.sum_bounds(m - 1, v, t),
            values_add(m, v),
            epsilon_bounds(total(m, v), t, epsilon, m),
        ],
    )


@theorem("theorem-3/arithmetic", example={"m": 3, "v": [2, 1, 1], "d": 1, "slack": 0})
def theorem_3_from_lemma_9(m: Int, v: Reals, ell: Int, d: Int, slack: Int, jss: Real) -> Statement:
    """ℓ times a value that reaches the 1-out-of-(D + 1) share reaches the ℓ-out-of-(D + ℓ) share.

    Here D is d plus any slack. In the paper the slack is ⌈15·d^(2/3)⌉.
    """
    lemma_9 = section_5.lemma_9(jss, share(m, v, 1, d + slack + 1)).holds()
    return Statement(
        given=[is_valuation(m, v), ell >= 1, d >= 1, slack >= 0, lemma_9],
        then=[ell * jss >= share(m, v, ell, d + slack + ell)],
        because=lambda: [
            lemma_6.lemma_6_right(m, v, ell, d + slack + ell),
            sums.products_keep_order(share(m, v, 1, d + slack + 1), jss, ell),
        ],
    )
