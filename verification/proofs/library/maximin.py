"""The share exists: among the finitely many partitions, one secures the most."""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import extremes, sums
from ordinal_mms.verification.proofs.library.sets import changed, everything
from ordinal_mms.verification.proofs.vocabulary import (
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    at_least_share,
    at_most_share,
    bundle,
    bundle_values,
    choice,
    choose,
    count,
    definition,
    every,
    every_labelling,
    for_all,
    has_share,
    instance,
    integer,
    is_partition,
    only,
    opaque,
    outdoes,
    secures,
    share,
    some_labelling,
    theorem,
    unfold,
    union_value,
)


@dataclass(frozen=True)
class ShareData:
    """The data of a share: the valuation v of m goods, and the numbers ℓ and d."""

    m: Int
    v: Reals
    ell: Int
    d: Int

    def is_proper(self) -> list[Term]:
        """1 ≤ ℓ ≤ d, without which there is no share."""
        return [self.ell >= 1, self.ell <= self.d]

    def worst(self, p: Labels) -> Subset:
        """The numbers of the ℓ least valuable bundles of p."""
        found: Subset = extremes.least(self.d, bundle_values(self.m, self.v, p), self.ell)
        return found


@opaque
def worst_union(asked: ShareData, p: Labels) -> Real:
    """The value of the ℓ least valuable bundles of p, together."""
    return union_value(asked.m, asked.v, p, asked.d, asked.worst(p))


@theorem()
def worst_union_is_worst(asked: ShareData, p: Labels, x: Real) -> Statement:
    """A partition secures just as much as its ℓ least valuable bundles are worth."""
    m = asked.m
    v = asked.v
    ell = asked.ell
    d = asked.d
    values = bundle_values(m, v, p)
    Z = asked.worst(p)
    secured = secures(m, v, p, ell, d, x)
    outdone = outdoes(x, m, v, p, ell, d)
    return Statement(
        given=asked.is_proper(),
        then=[secured == (x <= worst_union(asked, p)), outdone == (x >= worst_union(asked, p))],
        because=lambda: [
            # Let Z be the ℓ least valuable bundles.
            unfold(worst_union(asked, p)),
            extremes.least_are_least(d, values, ell),
            # Each quantifier over ℓ bundles is decided by Z,
            *(fact for q in (secured, outdone) for fact in (instance(q, Z), choice(q))),
            # because no other ℓ bundles are worth less.
            *(extremes.least_weigh_least(d, values, ell, Z, choose(q)) for q in (secured, outdone)),
        ],
    )


def _agree(m: Int, k: Int, p: Labels, q: Labels) -> Term:
    """p and q put each good from k on into the same bundle."""
    return every(m, lambda g: Implies(g >= k, p(g) == q(g)))


@theorem()
def same_partition(asked: ShareData, p: Labels, q: Labels) -> Statement:
    """What a partition secures depends only on where it puts the m goods."""
    m = asked.m
    v = asked.v
    ell = asked.ell
    d = asked.d
    ours = bundle_values(m, v, p)
    theirs = bundle_values(m, v, q)
    Z = asked.worst(q)
    return Statement(
        given=[*asked.is_proper(), _agree(m, 0, p, q)],
        then=[worst_union(asked, p) <= worst_union(asked, q)],
        because=lambda: [
            # The worst union of p is worth no more than its bundles with the numbers in Z,
            *(unfold(worst_union(asked, r)) for r in (p, q)),
            *(extremes.least_are_least(d, values, ell) for values in (ours, theirs)),
            extremes.least_weigh_least(d, ours, ell, asked.worst(p), Z),
            # and those are the same bundles as make the worst union of q.
            for_all(lambda j: sums.sum_equal(m, only(bundle(p, j), v), only(bundle(q, j), v))),
            sums.sum_equal(d, only(Z, ours), only(Z, theirs)),
        ],
    )


@opaque
def beats_all(asked: ShareData, k: Int, q: Labels, p: Labels) -> Bool:
    """No partition that agrees with q from good k on secures more than p."""
    return every_labelling(
        asked.m,
        asked.d,
        lambda r: Implies(_agree(asked.m, k, r, q), worst_union(asked, r) <= worst_union(asked, p)),
    )


@opaque
def has_best(asked: ShareData, k: Int, q: Labels) -> Bool:
    """Some partition secures as much as any that agrees with q from good k on."""
    return some_labelling(asked.m, asked.d, lambda p: beats_all(asked, k, q, p))


@theorem()
def best_exists(asked: ShareData, k: Int, q: Labels) -> Statement:
    """Among the partitions that differ from q only in the first k goods, one secures the most."""

    def best_if(j: Int) -> Term:
        """The best partition that puts good k − 1 into bundle j."""
        return choose(has_best(asked, k - 1, changed(q, k - 1, j)))

    def score(j: Int) -> Term:
        return worst_union(asked, best_if(j))

    goal = has_best(asked, k, q)
    place = extremes.largest(asked.d, score, everything)
    first = beats_all(asked, k, q, q)
    later = beats_all(asked, k, q, best_if(place))
    rival = choose(later)
    j = rival(k - 1)
    return Statement(
        given=[
            *asked.is_proper(),
            k >= 0,
            Or(k == 0, k <= asked.m),
            is_partition(asked.m, q, asked.d),
        ],
        then=[goal],
        because=lambda earlier: [
            # If k = 0, only q itself agrees with q.
            choice(first),
            same_partition(asked, choose(first), q),
            instance(goal, q),
            # Otherwise each bundle for good k − 1 leads to a best partition, by induction.
            *(earlier(k=k - 1, q=changed(q, k - 1, a)) for a in (place, j)),
            *(choice(has_best(asked, k - 1, changed(q, k - 1, a))) for a in (place, j)),
            # Take the best of these d partitions.
            extremes.smallest_is_smallest(asked.d, lambda a: -score(a), everything, 0),
            choice(later),
            instance(goal, best_if(place)),
            # A rival is beaten already by the one that puts good k − 1 where the rival does.
            instance(beats_all(asked, k - 1, changed(q, k - 1, j), best_if(j)), rival),
        ],
        induction=k,
    )


@theorem()
def share_exists(m: Int, v: Reals, ell: Int, d: Int) -> Statement:
    """The share is what some partition secures, and no partition secures more."""
    asked = ShareData(m, v, ell, d)
    k = If(m > 0, m, 0)

    def start(_: Term) -> Term:
        return integer(0)

    p = choose(has_best(asked, k, start))
    x = worst_union(asked, p)
    s = share(m, v, ell, d)
    rival = choose(at_least_share(x, m, v, ell, d))
    return Statement(
        given=asked.is_proper(),
        then=[at_least_share(s, m, v, ell, d), at_most_share(s, m, v, ell, d)],
        because=lambda: [
            # Some partition p has the most valuable worst union of all. Let x be its value.
            best_exists(asked, k, start),
            choice(has_best(asked, k, start)),
            # Every rival partition has ℓ bundles that are worth at most x,
            choice(at_least_share(x, m, v, ell, d)),
            instance(beats_all(asked, k, start, p), rival),
            *(worst_union_is_worst(asked, r, x) for r in (p, rival)),
            # and p secures x.
            instance(at_most_share(x, m, v, ell, d), p),
            # So x meets the definition of the share.
            instance(has_share(m, v, ell, d), x),
            choice(has_share(m, v, ell, d)),
            unfold(s),
        ],
    )


@definition
def best_partition(m: Int, v: Reals, ell: Int, d: Int) -> Labels:
    """A partition that secures the share."""
    found: Labels = choose(at_most_share(share(m, v, ell, d), m, v, ell, d))
    return found


@definition
def worst_bundles(m: Int, v: Reals, ell: Int, d: Int, p: Labels) -> Subset:
    """ℓ bundles of p that are worth no more than the share."""
    found: Subset = choose(outdoes(share(m, v, ell, d), m, v, p, ell, d))
    return found


@theorem()
def share_is_attained(m: Int, v: Reals, ell: Int, d: Int, chosen: Subset) -> Statement:
    """In some partition into d bundles, every union of ℓ bundles is worth at least the share."""
    p = best_partition(m, v, ell, d)
    s = share(m, v, ell, d)
    enough = union_value(m, v, p, d, chosen) >= s
    return Statement(
        given=[ell >= 1, ell <= d],
        then=[is_partition(m, p, d), Implies(count(d, chosen) == ell, enough)],
        because=lambda: [
            share_exists(m, v, ell, d),
            choice(at_most_share(s, m, v, ell, d)),
            instance(secures(m, v, p, ell, d, s), chosen),
        ],
    )


@theorem()
def share_is_maximal(m: Int, v: Reals, ell: Int, d: Int, p: Labels) -> Statement:
    """In every partition into d bundles, some union of ℓ bundles is worth at most the share."""
    worst = worst_bundles(m, v, ell, d, p)
    s = share(m, v, ell, d)
    return Statement(
        given=[ell >= 1, ell <= d, is_partition(m, p, d)],
        then=[count(d, worst) == ell, union_value(m, v, p, d, worst) <= s],
        because=lambda: [
            share_exists(m, v, ell, d),
            instance(at_least_share(s, m, v, ell, d), p),
            choice(outdoes(s, m, v, p, ell, d)),
        ],
    )


@theorem()
def share_is_the_bar(x: Real, m: Int, v: Reals, ell: Int, d: Int) -> Statement:
    """A value outdoes every partition just if it is at least the share."""
    asked = ShareData(m, v, ell, d)
    s = share(m, v, ell, d)
    enough = at_least_share(x, m, v, ell, d)
    p = best_partition(m, v, ell, d)
    return Statement(
        given=asked.is_proper(),
        then=[enough == (x >= s)],
        because=lambda: [
            # The best partition p secures the share.
            share_exists(m, v, ell, d),
            choice(at_most_share(s, m, v, ell, d)),
            # A value that outdoes every partition outdoes p. Conversely, the share outdoes any
            # partition that x does not.
            choice(enough),
            instance(enough, p),
            instance(at_least_share(s, m, v, ell, d), choose(enough)),
            # In both cases compare the values with that partition's worst union.
            *(worst_union_is_worst(asked, r, y) for r in (p, choose(enough)) for y in (x, s)),
        ],
    )


@theorem()
def share_is_the_limit(x: Real, m: Int, v: Reals, ell: Int, d: Int) -> Statement:
    """Some partition secures a value just if it is at most the share."""
    asked = ShareData(m, v, ell, d)
    s = share(m, v, ell, d)
    secured = at_most_share(x, m, v, ell, d)
    p = best_partition(m, v, ell, d)
    return Statement(
        given=asked.is_proper(),
        then=[secured == (x <= s)],
        because=lambda: [
            # The best partition p secures the share.
            share_exists(m, v, ell, d),
            choice(at_most_share(s, m, v, ell, d)),
            # So p secures any lesser value. Conversely, the share outdoes any partition that
            # secures x.
            choice(secured),
            instance(secured, p),
            instance(at_least_share(s, m, v, ell, d), choose(secured)),
            # In both cases compare the values with that partition's worst union.
            *(worst_union_is_worst(asked, r, y) for r in (p, choose(secured)) for y in (x, s)),
        ],
    )
