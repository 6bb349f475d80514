"""Section 3.2: what follows from the definition of the share alone."""

from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.maximin import (
    best_partition,
    share_is_attained,
    share_is_maximal,
    worst_bundles,
)
from ordinal_mms.verification.proofs.library.sets import just
from ordinal_mms.verification.proofs.library.sums import interval
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    If,
    Int,
    Labels,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    between,
    bundle,
    bundle_values,
    count,
    counts_add,
    every,
    for_all,
    is_partition,
    is_valuation,
    only,
    share,
    some,
    theorem,
    total,
    union_value,
    within,
    worth,
)


@theorem()
def share_at_least(m: Int, v: Reals, ell: Int, d: Int, p: Labels, c: Real) -> Statement:
    """A partition into bundles worth at least c each shows that the share is at least ℓc."""
    values = bundle_values(m, v, p)
    return Statement(
        given=[ell >= 1, ell <= d, is_partition(m, p, d), every(d, lambda j: values(j) >= c)],
        then=[share(m, v, ell, d) >= ell * c],
        because=lambda: [
            share_is_maximal(m, v, ell, d, p),
            sums.worth_bounds(d, values, worst_bundles(m, v, ell, d, p), c),
        ],
    )


@theorem()
def best_is_partition(m: Int, v: Reals, ell: Int, d: Int) -> Statement:
    """The partition that is chosen to secure the share puts each good in one of d bundles."""
    return Statement(
        given=[ell >= 1, ell <= d],
        then=[is_partition(m, best_partition(m, v, ell, d), d)],
        because=lambda: [share_is_attained(m, v, ell, d, just(0))],
    )


def first_of(chosen: Subset, size: Int) -> Subset:
    """The first `size` members of a set, or all of them if it has fewer."""
    return lambda j: And(chosen(j), count(j, chosen) < size)


@theorem()
def first_members(d: Int, chosen: Subset, size: Int) -> Statement:
    """The first so many members of a set are that many, or all of them if it has fewer."""
    available = count(d, chosen)
    return Statement(
        given=[size >= 0],
        then=[count(d, first_of(chosen, size)) == If(available < size, available, size)],
        because=lambda earlier: [
            earlier(d=d - 1),
            counts_add(d, chosen),
            counts_add(d, first_of(chosen, size)),
        ],
        induction=d,
    )


@theorem()
def every_rank_is_taken(d: Int, chosen: Subset, rank: Int) -> Statement:
    """For each number below the size of a set, some member has just that many before it."""
    return Statement(
        given=[within(rank, count(d, chosen))],
        then=[some(d, lambda j: And(chosen(j), count(j, chosen) == rank))],
        because=lambda earlier: [earlier(d=d - 1), counts_add(d, chosen)],
        induction=d,
    )


def window(start: Int, ell: Int, d: Int) -> Subset:
    """ℓ consecutive bundles, going round from the last to the first."""
    return lambda j: Or(between(start, j, start + ell), j < start + ell - d)


@theorem()
def window_size(start: Int, ell: Int, d: Int) -> Statement:
    """A window holds ℓ of the d bundles."""
    ahead = interval(start, start + ell)
    wrapped = interval(0, start + ell - d)
    return Statement(
        given=[within(start, d), ell >= 1, ell <= d],
        then=[count(d, window(start, ell, d)) == ell],
        because=lambda: [
            sums.count_of_two(d, window(start, ell, d), ahead, wrapped),
            sums.count_of_interval(d, ahead, start, start + ell),
            sums.count_of_interval(d, wrapped, 0, start + ell - d),
        ],
    )


@theorem()
def windows_holding(j: Int, ell: Int, d: Int, value: Real) -> Statement:
    """Each bundle lies in ℓ windows, so together they count its value ℓ times."""

    def holds(start: Int) -> Term:
        return window(start, ell, d)(j)

    first = If(j < ell, 0, j - ell + 1)
    behind = interval(first, j + 1)
    wrapped = interval(j + d - ell + 1, d)
    return Statement(
        given=[within(j, d), ell >= 1, ell <= d],
        then=[worth(d, lambda _: value, holds) == ell * value],
        because=lambda: [
            # The windows that hold j start at it or just before it, or start late and wrap round.
            sums.count_of_two(d, holds, behind, wrapped),
            sums.count_of_interval(d, behind, first, j + 1),
            sums.count_of_interval(d, wrapped, j + d - ell + 1, d),
            # They are ℓ, and each counts the value once.
            sums.worth_bounds(d, lambda _: value, holds, value),
        ],
    )


@theorem()
def windows_cover_evenly(d: Int, values: Reals, ell: Int) -> Statement:
    """The d windows are worth ℓ times as much together as the d bundles."""

    def entry(start: Int, j: Int) -> Term:
        return only(window(start, ell, d), values)(j)

    return Statement(
        given=[ell >= 1, ell <= d],
        then=[total(d, lambda a: worth(d, values, window(a, ell, d))) == ell * total(d, values)],
        because=lambda: [
            # Sum by bundles instead of by windows.
            sums.sums_commute(d, d, entry),
            # Each bundle is counted ℓ times.
            for_all(lambda j: windows_holding(j, ell, d, values(j))),
            sums.sum_scaled(d, lambda j: total(d, lambda start: entry(start, j)), ell, values),
        ],
    )


@theorem("share/at-most-proportional")
def share_at_most_proportional(m: Int, v: Reals, ell: Int, d: Int) -> Statement:
    """The ℓ-out-of-d share is at most ℓ/d of the value of all the goods."""
    p = best_partition(m, v, ell, d)

    def value_from(start: Int) -> Term:
        return union_value(m, v, p, d, window(start, ell, d))

    return Statement(
        given=[ell >= 1, ell <= d],
        then=[d * share(m, v, ell, d) <= ell * total(m, v)],
        because=lambda: [
            # Take the best partition. Each of its d windows is worth at least the share.
            best_is_partition(m, v, ell, d),
            for_all(lambda start: window_size(start, ell, d)),
            for_all(lambda start: share_is_attained(m, v, ell, d, window(start, ell, d))),
            # So the windows total at least d shares.
            sums.sum_bounds(d, value_from, share(m, v, ell, d)),
            # But they total exactly ℓ times the value of all the goods.
            windows_cover_evenly(d, bundle_values(m, v, p), ell),
            sums.partition_keeps_total(m, v, p, d),
        ],
    )


@theorem("share/equal-bundles")
def share_of_equal_bundles(m: Int, v: Reals, ell: Int, d: Int, p: Labels, c: Real) -> Statement:
    """If the goods split into d bundles worth c each, they total dc and the share is ℓc."""
    values = bundle_values(m, v, p)
    return Statement(
        given=[ell >= 1, ell <= d, is_partition(m, p, d), every(d, lambda j: values(j) == c)],
        then=[total(m, v) == d * c, share(m, v, ell, d) == ell * c],
        because=lambda: [
            # This partition shows that the share is at least ℓc.
            share_at_least(m, v, ell, d, p, c),
            # The goods total dc, and the share is at most ℓ/d of that.
            share_at_most_proportional(m, v, ell, d),
            sums.partition_keeps_total(m, v, p, d),
            sums.sum_bounds(d, values, c),
            sums.products_keep_order(share(m, v, ell, d), ell * c, d),
        ],
    )


@theorem("share/monotone")
def share_grows_with_ell(m: Int, v: Reals, ell: Int, more: Int, d: Int) -> Statement:
    """The share does not fall as ℓ grows."""
    p = best_partition(m, v, ell, d)
    worst = worst_bundles(m, v, more, d, p)
    return Statement(
        given=[is_valuation(m, v), ell >= 1, ell <= more, more <= d],
        then=[share(m, v, ell, d) <= share(m, v, more, d)],
        because=lambda: [
            # In the best partition for ℓ, some `more` bundles are worth at most the larger share,
            # and the first ℓ of them at least the smaller.
            share_is_attained(m, v, ell, d, first_of(worst, ell)),
            share_is_maximal(m, v, more, d, p),
            first_members(d, worst, ell),
            # No bundle is worth less than 0, so those ℓ are worth no more than all of them.
            for_all(lambda j: sets.subset_is_worth_less(m, v, bundle(p, j), bundle(p, j))),
            sets.subset_is_worth_less(d, bundle_values(m, v, p), first_of(worst, ell), worst),
        ],
    )


@theorem("share/monotone")
def share_shrinks_with_d(m: Int, v: Reals, ell: Int, d: Int, more: Int) -> Statement:
    """The share does not rise as d grows."""
    p = best_partition(m, v, ell, more)

    def q(g: Int) -> Term:
        return If(p(g) < d, p(g), d - 1)

    worst = worst_bundles(m, v, ell, d, q)
    same = sums.both(worst, interval(0, d))
    values = bundle_values(m, v, p)
    return Statement(
        given=[is_valuation(m, v), ell >= 1, ell <= d, d <= more],
        then=[share(m, v, ell, more) <= share(m, v, ell, d)],
        because=lambda: [
            # Merge the last bundles of the best partition p into one, to get q with d bundles.
            # Compare the ℓ worst bundles of q with those of p that have the same numbers.
            share_is_attained(m, v, ell, more, same),
            share_is_maximal(m, v, ell, d, q),
            sets.among_first(more, values, worst, d),
            # Merging has made none of them worth less.
            for_all(lambda j: sets.subset_is_worth_less(m, v, bundle(p, j), bundle(q, j))),
            sums.sum_at_most(d, only(worst, values), only(worst, bundle_values(m, v, q))),
        ],
    )
