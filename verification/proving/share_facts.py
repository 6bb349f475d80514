"""The definition of the 1-out-of-d share, as two facts about single bundles."""

from ordinal_mms.verification.proofs.library import extremes, maximin, sets, sums
from ordinal_mms.verification.proofs.vocabulary import (
    Int,
    Labels,
    Reals,
    Statement,
    bundle_values,
    every,
    for_all,
    is_partition,
    share,
    some,
    theorem,
)


@theorem()
def best_bundles_are_rich(m: Int, v: Reals, d: Int) -> Statement:
    """Each bundle of the best partition is worth at least the 1-out-of-d share."""
    p = maximin.best_partition(m, v, 1, d)
    values = bundle_values(m, v, p)
    return Statement(
        given=[d >= 1],
        then=[is_partition(m, p, d), every(d, lambda j: values(j) >= share(m, v, 1, d))],
        because=lambda: [
            maximin.share_is_attained(m, v, 1, d, sets.just(0)),
            # One bundle by itself is a union of one bundle.
            for_all(lambda j: maximin.share_is_attained(m, v, 1, d, sets.just(j))),
            for_all(lambda j: sets.single_good(d, values, j)),
        ],
    )


@theorem()
def some_bundle_is_poor(m: Int, v: Reals, d: Int, p: Labels) -> Statement:
    """In any partition into d bundles, some bundle is worth at most the 1-out-of-d share."""
    values = bundle_values(m, v, p)
    worst = maximin.worst_bundles(m, v, 1, d, p)
    s = share(m, v, 1, d)
    return Statement(
        given=[d >= 1, is_partition(m, p, d)],
        then=[some(d, lambda j: values(j) <= s)],
        because=lambda: [
            # Some set of one bundle is worth at most the share,
            maximin.share_is_maximal(m, v, 1, d, p),
            sets.counted_set_has_member(d, worst),
            # and it is worth at least its least member.
            extremes.smallest_is_smallest(d, values, worst, sets.member(d, worst)),
            sums.worth_bounds(d, values, worst, values(extremes.smallest(d, values, worst))),
        ],
    )
