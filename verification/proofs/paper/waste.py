"""Sections 4.5 and 4.6: Remark 1, and Lemmas 1 and 2.

Here q labels the goods with the bundles that are handed out or built, in that order.
"""

from ordinal_mms.spec import definitions, formulas
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.paper import scaling
from ordinal_mms.verification.proofs.paper.scaling import (
    Alice,
    has_enough_bundles,
    is_normalised,
    is_numbered,
)
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Int,
    Labels,
    Or,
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
    for_all,
    is_partition,
    theorem,
    total,
    union_value,
    values_add,
    within,
)


@definition
def waste(alice: Alice, value: Real) -> Real:
    """What a bundle of this value holds beyond the threshold."""
    return definitions.waste([value], [0], alice.T)


@definition
def wastes(alice: Alice, q: Labels) -> Reals:
    """The waste of each bundle of q."""
    return lambda a: waste(alice, alice.worth(bundle(q, a)))


def after(k: Int, f: Reals) -> Reals:
    """The terms of f from the k-th on."""
    return lambda a: f(k + a)


@definition
def is_unacceptable(alice: Alice, S: Subset) -> Bool:
    """The set is worth less than her threshold."""
    return formulas.unacceptable(alice.worth(S), alice.T).holds()


@definition
def is_affordable(alice: Alice, t: Int, wasted: Reals) -> Bool:
    """t bundles waste at most c/2 + δ on average."""
    return formulas.affordable_waste(total(t, wasted), t, alice.ell, alice.T, alice.c).holds()


def is_within_delta(alice: Alice, wasted: Real) -> Term:
    """This waste is at most δ, as in Remark 1."""
    return formulas.remark_1(wasted, alice.ell, alice.T, alice.c).holds()


@definition
def end_step_0(alice: Alice, q: Labels, k_prime: Int) -> Bool:
    """Each of the first k′ bundles was given away as unacceptable, or is an ℓ-tuple."""

    def is_early(a: Int) -> Term:
        return Or(is_unacceptable(alice, bundle(q, a)), count(alice.m, bundle(q, a)) <= alice.ell)

    return And(k_prime >= 0, every(k_prime, is_early))


@theorem("waste/sign")
def sign_of_waste(alice: Alice, value: Real) -> Statement:
    """The waste of an acceptable bundle is at least 0, and that of any other is negative."""
    return Statement(
        given=[],
        then=[
            formulas.acceptable(value, alice.T).holds() == (waste(alice, value) >= 0),
            formulas.unacceptable(value, alice.T).holds() == (waste(alice, value) < 0),
        ],
    )


@theorem("scaling/good-at-most-c")
def good_at_most_c(alice: Alice, g: Int) -> Statement:
    """After scaling, no good is worth more than c."""
    return Statement(
        given=[is_normalised(alice), within(g, alice.m)],
        then=[alice.v(g) <= alice.c],
        because=lambda: [sets.remove_good(alice.m, alice.v, bundle(alice.p, alice.p(g)), g)],
    )


@theorem("remark-1")
def union_of_ell_bundles(alice: Alice, chosen: Subset) -> Statement:
    """A union of ℓ MMS bundles wastes at most δ."""
    value = union_value(alice.m, alice.v, alice.p, alice.d, chosen)
    return Statement(
        given=[is_normalised(alice), count(alice.d, chosen) == alice.ell],
        then=[is_within_delta(alice, waste(alice, value))],
        because=lambda: [sums.worth_bounds(alice.d, alice.values, chosen, alice.c)],
    )


@theorem("remark-1")
def at_most_ell_goods(alice: Alice, goods: Subset) -> Statement:
    """A bundle of at most ℓ goods wastes at most δ."""
    return Statement(
        given=[is_normalised(alice), count(alice.m, goods) <= alice.ell],
        then=[is_within_delta(alice, waste(alice, alice.worth(goods)))],
        because=lambda: [
            # Each good is worth at most c,
            scaling.signs(alice),
            for_all(lambda g: good_at_most_c(alice, g)),
            # so ℓ goods are worth at most ℓc, which is T + δ.
            sums.worth_bounds(alice.m, alice.v, goods, alice.c),
            sums.products_keep_order(count(alice.m, goods), alice.ell, alice.c),
        ],
    )


@theorem("waste/affordable")
def affordable_total(alice: Alice, n: Int) -> Statement:
    """The goods are worth at least (n − 1)(c/2 + δ) more than nT."""
    spare = total(alice.m, alice.v) - n * alice.T
    return Statement(
        given=[is_normalised(alice), has_enough_bundles(alice, n)],
        then=[spare >= (n - 1) * (alice.c / 2 + alice.delta)],
        because=lambda: [scaling.equation_1(alice, n)],
    )


@theorem()
def threshold_is_not_negative(alice: Alice) -> Statement:
    """T is not negative."""
    m = alice.m
    v = alice.v
    p = alice.p
    return Statement(
        given=[is_numbered(alice)],
        then=[alice.T >= 0],
        because=lambda: [
            for_all(lambda j: sets.subset_is_worth_less(m, v, bundle(p, j), bundle(p, j))),
            sums.sum_bounds(alice.ell, alice.values, 0),
        ],
    )


@theorem("lemma-1/total")
def bundles_and_rest(alice: Alice, q: Labels, t: Int) -> Statement:
    """All the goods are worth tT, plus the waste of t bundles, plus the rest."""
    values = bundle_values(alice.m, alice.v, q)
    return Statement(
        given=[t >= 0, is_partition(alice.m, q, t + 1)],
        then=[total(alice.m, alice.v) == t * alice.T + total(t, wastes(alice, q)) + values(t)],
        because=lambda: [
            sums.partition_keeps_total(alice.m, alice.v, q, t + 1),
            values_add(t + 1, values),
            sums.sum_less_constant(t, wastes(alice, q), values, alice.T),
        ],
    )


@definition
def meets_lemma_1(alice: Alice, n: Int, q: Labels, t: Int) -> Bool:
    """Bundles 0 … t − 1 of q are affordable, and bundle t holds all the other goods."""
    return And(
        is_normalised(alice),
        has_enough_bundles(alice, n),
        t >= 0,
        is_partition(alice.m, q, t + 1),
        is_affordable(alice, t, wastes(alice, q)),
    )


@theorem("lemma-1")
def lemma_1(alice: Alice, n: Int, q: Labels, t: Int) -> Statement:
    """If t affordable bundles leave less than T, then t ≥ n."""
    w = alice.c / 2 + alice.delta
    return Statement(
        given=[meets_lemma_1(alice, n, q, t), is_unacceptable(alice, bundle(q, t))],
        then=[t >= n],
        because=lambda: [
            # By equation (1), the goods total at least T + (n − 1)(T + w), where w = c/2 + δ.
            scaling.equation_1(alice, n),
            scaling.signs(alice),
            threshold_is_not_negative(alice),
            # But t affordable bundles and the rest total less than T + t(T + w).
            bundles_and_rest(alice, q, t),
            # So t > n − 1.
            sums.products_keep_order(t, n - 1, alice.T + w),
        ],
    )


@theorem("lemma-1")
def lemma_1_leaves_enough(alice: Alice, n: Int, q: Labels, t: Int) -> Statement:
    """Fewer than n affordable bundles leave at least T."""
    return Statement(
        given=[meets_lemma_1(alice, n, q, t), t < n],
        then=[formulas.acceptable(alice.worth(bundle(q, t)), alice.T).holds()],
        because=lambda: [lemma_1(alice, n, q, t)],
    )


@theorem("step-0/waste")
def waste_of_step_0(alice: Alice, q: Labels, k_prime: Int) -> Statement:
    """Each of the k′ bundles at the end of Step 0 wastes at most δ, and all at most k′δ."""
    wasted = wastes(alice, q)
    return Statement(
        given=[is_normalised(alice), end_step_0(alice, q, k_prime)],
        then=[
            every(k_prime, lambda a: is_within_delta(alice, wasted(a))),
            total(k_prime, wasted) <= k_prime * alice.delta,
        ],
        because=lambda: [
            # An unacceptable bundle wastes nothing, and an ℓ-tuple at most δ.
            scaling.signs(alice),
            for_all(lambda a: at_most_ell_goods(alice, bundle(q, a))),
            # Add this up over the k′ bundles.
            sums.sum_bounds(k_prime, wasted, alice.delta),
        ],
    )


@definition
def meets_lemma_2(alice: Alice, n: Int, q: Labels, k_prime: Int, t: Int) -> Bool:
    """After the k′ bundles of Step 0 come t affordable ones, and then all the other goods."""
    return And(
        is_normalised(alice),
        has_enough_bundles(alice, n),
        end_step_0(alice, q, k_prime),
        t >= 0,
        is_partition(alice.m, q, k_prime + t + 1),
        is_affordable(alice, t, after(k_prime, wastes(alice, q))),
    )


@theorem("lemma-2")
def lemma_2(alice: Alice, n: Int, q: Labels, k_prime: Int, t: Int) -> Statement:
    """If t affordable bundles after the k′ of Step 0 leave less than T, then t ≥ n − k′."""
    S = bundle(q, k_prime + t)
    return Statement(
        given=[meets_lemma_2(alice, n, q, k_prime, t), is_unacceptable(alice, S)],
        then=[t >= n - k_prime],
        because=lambda: [
            # The k′ bundles of Step 0 waste at most δ each,
            scaling.signs(alice),
            waste_of_step_0(alice, q, k_prime),
            # so all the k′ + t bundles together are affordable,
            sums.sum_splits(k_prime, t, wastes(alice, q)),
            sums.products_keep_order(0, k_prime, alice.c),
            # and Lemma 1 applies to them.
            lemma_1(alice, n, q, k_prime + t),
        ],
    )


@theorem("lemma-2")
def lemma_2_leaves_enough(alice: Alice, n: Int, q: Labels, k_prime: Int, t: Int) -> Statement:
    """Fewer than n − k′ affordable bundles after the k′ of Step 0 leave at least T."""
    return Statement(
        given=[meets_lemma_2(alice, n, q, k_prime, t), t < n - k_prime],
        then=[formulas.acceptable(alice.worth(bundle(q, k_prime + t)), alice.T).holds()],
        because=lambda: [lemma_2(alice, n, q, k_prime, t)],
    )
