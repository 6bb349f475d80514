"""Lemma 6: the ℓ-out-of-d share lies between two multiples of 1-out-of shares."""

from ordinal_mms.spec import formulas_section_5
from ordinal_mms.verification.proofs.library import sets, shares, sums
from ordinal_mms.verification.proofs.library.maximin import best_partition, share_is_attained
from ordinal_mms.verification.proofs.library.sets import just
from ordinal_mms.verification.proofs.library.shares import first_of
from ordinal_mms.verification.proofs.library.sums import interval
from ordinal_mms.verification.proofs.vocabulary import (
    If,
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
    for_all,
    is_valuation,
    share,
    theorem,
    within,
    worth,
)


@theorem()
def best_bundle_reaches_share(m: Int, v: Reals, d: Int, j: Int) -> Statement:
    """Each bundle of the best partition is worth at least the 1-out-of-d share."""
    values = bundle_values(m, v, best_partition(m, v, 1, d))
    return Statement(
        given=[within(j, d)],
        then=[values(j) >= share(m, v, 1, d)],
        because=lambda: [share_is_attained(m, v, 1, d, just(j)), sets.single_good(d, values, j)],
    )


@theorem("lemma-6", "lemma-6/left")
def lemma_6_left(m: Int, v: Reals, ell: Int, d: Int) -> Statement:
    """ℓ times the 1-out-of-d share is at most the ℓ-out-of-d share."""
    return Statement(
        given=[ell >= 1, ell <= d],
        then=[formulas_section_5.lemma_6_left(ell, share(m, v, 1, d), share(m, v, ell, d)).holds()],
        because=lambda: [
            # Each bundle of the best partition for 1-out-of-d is worth that share,
            shares.best_is_partition(m, v, 1, d),
            for_all(lambda j: best_bundle_reaches_share(m, v, d, j)),
            # so any ℓ of them are worth ℓ times as much.
            shares.share_at_least(m, v, ell, d, best_partition(m, v, 1, d), share(m, v, 1, d)),
        ],
    )


def reaching(values: Reals, c: Real) -> Subset:
    """The numbers of the bundles that are worth at least c."""
    return lambda j: values(j) >= c


@theorem(example={"m": 3, "v": [2, 1, 1], "ell": 1, "d": 2})
def few_bundles_are_light(m: Int, v: Reals, ell: Int, d: Int, c: Real) -> Statement:
    """If ℓc is at most the share, fewer than ℓ bundles of the best partition are worth under c."""
    values = bundle_values(m, v, best_partition(m, v, ell, d))

    def light(j: Int) -> Term:
        return values(j) < c

    return Statement(
        given=[ell >= 1, ell <= d, ell * c <= share(m, v, ell, d)],
        then=[count(d, reaching(values, c)) > d - ell],
        because=lambda: [
            # If ℓ bundles were light, they would reach the share and yet be worth less than ℓc.
            shares.first_members(d, light, ell),
            share_is_attained(m, v, ell, d, first_of(light, ell)),
            sums.worth_bounds(d, values, first_of(light, ell), c),
            # Each of the d bundles is light or reaches c.
            sums.count_of_two(d, interval(0, d), light, reaching(values, c)),
            sums.count_of_interval(d, interval(0, d), 0, d),
        ],
    )


def merged(p: Labels, kept: Subset, k: Int) -> Labels:
    """Renumber the kept bundles 0, 1, …, k − 1, and merge every other bundle into one of them."""
    return lambda g: If(count(p(g), kept) < k, count(p(g), kept), k - 1)


@theorem()
def merged_bundle_reaches(
    m: Int, v: Reals, p: Labels, d: Int, c: Real, k: Int, rank: Int
) -> Statement:
    """If k bundles are worth at least c and the others are merged into them, each still is."""
    kept = reaching(bundle_values(m, v, p), c)
    q = merged(p, kept, k)
    return Statement(
        given=[is_valuation(m, v), within(rank, k), k <= count(d, kept)],
        then=[worth(m, v, bundle(q, rank)) >= c],
        because=lambda: [
            shares.every_rank_is_taken(d, kept, rank),
            for_all(lambda j: sets.subset_is_worth_less(m, v, bundle(p, j), bundle(q, rank))),
        ],
    )


@theorem()
def covered_bundles_bound_share(m: Int, v: Reals, p: Labels, d: Int, c: Real, k: Int) -> Statement:
    """If k bundles of some partition are worth c or more, so is the 1-out-of-k share."""
    kept = reaching(bundle_values(m, v, p), c)
    return Statement(
        given=[is_valuation(m, v), k >= 1, k <= count(d, kept)],
        then=[share(m, v, 1, k) >= c],
        because=lambda: [
            # Merge the other bundles into k that reach c.
            for_all(lambda rank: merged_bundle_reaches(m, v, p, d, c, k, rank)),
            for_all(lambda j: sums.count_at_most(j, kept, kept)),
            # That partition secures c.
            shares.share_at_least(m, v, 1, k, merged(p, kept, k), c),
        ],
    )


@theorem("lemma-6", "lemma-6/right")
def lemma_6_right(m: Int, v: Reals, ell: Int, d: Int) -> Statement:
    """The ℓ-out-of-d share is at most ℓ times the 1-out-of-(d − ℓ + 1) share."""
    c = share(m, v, ell, d) / ell
    fewer = share(m, v, 1, d - ell + 1)
    return Statement(
        given=[is_valuation(m, v), ell >= 1, ell <= d],
        then=[formulas_section_5.lemma_6_right(ell, share(m, v, ell, d), fewer).holds()],
        because=lambda: [
            few_bundles_are_light(m, v, ell, d, c),
            covered_bundles_bound_share(m, v, best_partition(m, v, ell, d), d, c, d - ell + 1),
        ],
    )
