"""Section 5: the rounding in Lemma 4, the induction of Lemma 5, and the sums of Section 5.2."""

from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.spec import formulas_section_5 as section_5
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Implies,
    Int,
    Labels,
    Or,
    Real,
    Reals,
    Subset,
    Term,
    between,
    every,
    real,
    total,
)
from ordinal_mms.verification.proofs.kernel.rules import Statement, theorem, values_add
from ordinal_mms.verification.proofs.library import sets, shares, sums
from ordinal_mms.verification.proofs.library.definitions import (
    bundle_values,
    is_partition,
    is_valuation,
    share,
    worth,
)

# 13^(1/3) = 2.3513…, rounded up.
ROOT_OF_13 = Fraction(2352, 1000)


@theorem("lemma-4/rounding")
def rounding(n: Int, optimum: Int, filled: Int) -> Statement:
    return Statement(
        given=[
            optimum >= section_5.theorem_2_out_of(n),
            section_5.lemma_3(filled, optimum).holds(),
        ],
        then=[filled >= n],
    )


@theorem("remark-2")
def gap_between_theorems(n: Int) -> Statement:
    gap = section_5.theorem_2_out_of(n) - definitions.theorem_1_out_of(n, 1)
    return Statement(given=[n >= 1], then=[gap == n % 2])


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
        return lambda g: Or(g == k, between(self.m - after, g, self.m - before))

    def fill_bag(self, k: Int) -> Term:
        """She accepts her simulated bag, and refused the real one before its last filler."""
        start, end = self.used(k), self.used(k + 1)
        simulated = worth(self.m, self.v, self.bag(k, self.simulated(k), self.simulated(k + 1)))
        almost = worth(self.m, self.v, self.bag(k, start, end - 1))
        return And(
            self.simulated(k) <= self.simulated(k + 1),
            formulas.acceptable(simulated, self.t).holds(),
            Implies(end > start, formulas.unacceptable(almost, self.t).holds()),
        )

    def is_contained(self, k: Int) -> Term:
        return section_5.containment(self.used(k), self.simulated(k)).holds()


@theorem("lemma-5/induction-step", example={"k": 0})
def containment_step(runs: TwoRuns, k: Int) -> Statement:
    simulated = runs.bag(k, runs.simulated(k), runs.simulated(k + 1))
    almost = runs.bag(k, runs.used(k), runs.used(k + 1) - 1)
    return Statement(
        given=[is_valuation(runs.m, runs.v), runs.is_contained(k), runs.fill_bag(k)],
        then=[runs.is_contained(k + 1)],
        because=lambda: [sets.subset_is_worth_less(runs.m, runs.v, simulated, almost)],
    )


@theorem("lemma-5/containment")
def containment(runs: TwoRuns, k: Int) -> Statement:
    return Statement(
        given=[
            *(is_valuation(runs.m, runs.v), runs.used(0) == 0, runs.simulated(0) == 0),
            *(k >= 0, every(k, runs.fill_bag)),
        ],
        then=[runs.is_contained(k)],
        because=lambda earlier: [earlier(k=k - 1), containment_step(runs, k - 1)],
        induction=k,
    )


def is_cover(m: Int, v: Reals, p: Labels, bins: Int, t: Real) -> list[Term]:
    """Goods that no bin needs may be thrown into any of them."""
    covered = every(bins, lambda j: formulas.acceptable(bundle_values(m, v, p)(j), t).holds())
    return [bins >= 1, is_partition(m, p, bins), covered]


@theorem("lemma-8/optimum")
def bins_within_total(m: Int, v: Reals, p: Labels, bins: Int, t: Real) -> Statement:
    return Statement(
        given=is_cover(m, v, p, bins, t),
        then=[bins * t <= total(m, v)],
        because=lambda: [
            sums.partition_keeps_total(m, v, p, bins),
            sums.sum_bounds(bins, bundle_values(m, v, p), t),
        ],
    )


@theorem("jss/at-most-share")
def cover_within_share(m: Int, v: Reals, p: Labels, d: Int, t: Real) -> Statement:
    return Statement(
        given=is_cover(m, v, p, d, t),
        then=[share(m, v, 1, d) >= t],
        because=lambda: [shares.share_at_least(m, v, 1, d, p, t)],
    )


def cube(x: Term) -> Term:
    return x * x * x


@theorem()
def cubes_keep_order(a: Real, b: Real) -> Statement:
    return Statement(
        given=[b >= 0, a <= b],
        then=[cube(a) <= cube(b)],
        because=lambda: [
            sums.products_keep_order(a, b, a * a),
            sums.products_keep_order(a, b, a * b),
            sums.products_keep_order(a, b, b * b),
        ],
    )


def is_lemma_8_epsilon(s: Real, t: Real, epsilon: Real) -> list[Term]:
    """ε = (13t/s)^(1/3) makes the premise of Lemma 7 an equality."""
    premise = section_5.lemma_7_premise(s, t, epsilon)
    return [t > 0, epsilon > 0, premise.left == premise.right]


@theorem()
def epsilon_bounds(s: Real, t: Real, epsilon: Real, bins: Real) -> Statement:
    return Statement(
        given=is_lemma_8_epsilon(s, t, epsilon),
        then=[(bins * t <= s) == (bins * cube(epsilon) <= 13)],
        because=lambda: [
            sums.products_keep_order(bins * t, s, cube(epsilon)),
            sums.products_keep_order(bins * cube(epsilon), 13, t),
        ],
    )


@theorem()
def loss_within_root(loss: Real, epsilon: Real, optimum: Real, constant: Real) -> Statement:
    """If OPT·ε³ ≤ C, then a loss of at most ε·OPT has a cube of at most C·OPT²."""
    return Statement(
        given=[
            epsilon >= 0,
            optimum >= 0,
            loss <= epsilon * optimum,
            optimum * cube(epsilon) <= constant,
        ],
        then=[cube(loss) <= constant * optimum * optimum],
        because=lambda: [
            cubes_keep_order(loss, epsilon * optimum),
            sums.products_keep_order(optimum * cube(epsilon), constant, optimum * optimum),
        ],
    )


@theorem("lemma-8/arithmetic", example={"epsilon": 1, "t": 1})
def lemma_8_from_lemma_7(s: Real, t: Real, epsilon: Real, optimum: Int, filled: Int) -> Statement:
    constant = real(ROOT_OF_13)
    return Statement(
        given=[
            *is_lemma_8_epsilon(s, t, epsilon),
            *(optimum >= 0, optimum * t <= s),
            section_5.lemma_7(filled, optimum, epsilon).holds(),
        ],
        then=[section_5.lemma_8(filled, optimum, constant).holds()],
        because=lambda: [
            epsilon_bounds(s, t, epsilon, optimum),
            loss_within_root(optimum - 1 - filled, epsilon, optimum, cube(constant)),
        ],
    )


@theorem("lemma-8/small-epsilon", example={"epsilon": 3, "t": 1})
def epsilon_is_not_small(m: Int, v: Reals, t: Real, epsilon: Real) -> Statement:
    return Statement(
        given=[*is_lemma_8_epsilon(total(m, v), t, epsilon), m >= 1, every(m, lambda g: v(g) < t)],
        then=[m * cube(epsilon) > 13],
        because=lambda: [
            sums.sum_bounds(m - 1, v, t),
            values_add(m, v),
            epsilon_bounds(total(m, v), t, epsilon, m),
        ],
    )


@theorem()
def slack_outgrows_loss(d: Real, slack: Real, constant: Real) -> Statement:
    """With OPT = d + slack, compare OPT with 16d if the slack is small, and with it if not."""
    optimum = d + slack
    return Statement(
        given=[
            d >= 1,
            slack >= 16,
            cube(slack) >= 15**3 * d * d,
            constant >= 0,
            10 * constant <= 131,
        ],
        then=[cube(slack) > constant * optimum * optimum],
        because=lambda: [
            *(sums.products_keep_order(optimum, 16 * d, x) for x in (optimum, 16 * d)),
            *(sums.products_keep_order(15 * optimum, 16 * slack, x) for x in (optimum, slack)),
            sums.products_keep_order(16, slack, slack * slack),
            sums.products_keep_order(constant, Fraction(131, 10), optimum * optimum),
        ],
    )


@theorem("lemma-9/arithmetic", example={"d": 1, "slack": 15, "optimum": 17})
def lemma_9_from_lemma_8(d: Int, slack: Int, optimum: Int, filled: Int) -> Statement:
    """With Lemma 8's constant as printed, or as its proof gives it."""
    printed, proved = real(section_5.LEMMA_8_CONSTANT), real(ROOT_OF_13)
    return Statement(
        given=[
            *(d >= 1, slack >= 0, section_5.covers_slack(slack, d).holds()),
            optimum >= d + slack + 1,
            Or(*(section_5.lemma_8(filled, optimum, x).holds() for x in (printed, proved))),
        ],
        then=[filled >= d],
        because=lambda: [
            cubes_keep_order(slack, 14),
            cubes_keep_order(slack, optimum - d),
            cubes_keep_order(optimum - d, optimum - 1 - filled),
            *(slack_outgrows_loss(d, optimum - d, cube(x)) for x in (printed, proved)),
        ],
    )


@theorem("theorem-3/arithmetic")
def theorem_3_from_lemma_9(m: Int, v: Reals, ell: Int, d: Int, slack: Int, jss: Real) -> Statement:
    """The slack is ⌈15·d^(2/3)⌉, and all that matters here is that both shares have the same."""
    lemma_9 = section_5.lemma_9(jss, share(m, v, 1, d + slack + 1)).holds()
    return Statement(
        given=[is_valuation(m, v), ell >= 1, d >= 1, slack >= 0],
        then=[Implies(lemma_9, ell * jss >= share(m, v, ell, d + slack + ell))],
        because=lambda: [
            shares.lemma_6_right(m, v, ell, d + slack + ell),
            sums.products_keep_order(share(m, v, 1, d + slack + 1), jss, ell),
        ],
    )
