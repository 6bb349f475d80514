"""While fewer than n thrifty bags are gone, one more can be filled. Every filling rests on this.

The top goods are the ℓn best. A seed is a set of ℓ top goods.
"""

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs.library import extremes, parts, sets, sums
from ordinal_mms.verification.proofs.library.sets import outside
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.ours import closers
from ordinal_mms.verification.proofs.ours.closers import Closers, WitnessBundles, capped
from ordinal_mms.verification.proofs.paper.agents import top_goods
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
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
    instance,
    is_ordered,
    is_partition,
    is_valuation,
    only,
    opaque,
    secures,
    theorem,
    total,
    unfold,
    values_add,
    worth,
)


@opaque
def is_backed(alice: Alice) -> Bool:
    """T ≤ ℓc, and her d bundles total at least T + (d − ℓ)c when each counts for at most c."""
    counted = total(alice.d, capped(alice.c, alice.values))
    return And(
        is_valuation(alice.m, alice.v),
        is_partition(alice.m, alice.p, alice.d),
        alice.ell >= 1,
        alice.c >= 0,
        alice.ell * alice.c >= alice.T,
        counted >= alice.T + (alice.d - alice.ell) * alice.c,
    )


@theorem()
def least_bundles_back(alice: Alice, Z: Subset) -> Statement:
    """T is backed if ℓ bundles worth at most c each total T or more, and the others reach c."""
    d = alice.d
    c = alice.c
    values = alice.values
    return Statement(
        given=[
            is_valuation(alice.m, alice.v),
            is_partition(alice.m, alice.p, d),
            d >= 0,
            alice.ell >= 1,
            c >= 0,
            count(d, Z) == alice.ell,
            worth(d, values, Z) >= alice.T,
            every(d, lambda j: If(Z(j), values(j) <= c, values(j) >= c)),
        ],
        then=[is_backed(alice)],
        because=lambda: [
            # There are d − ℓ bundles outside Z.
            unfold(is_backed(alice)),
            sets.count_outside(d, Z),
            # Those of Z count in full, and each of the others counts for c.
            sums.sum_of_two(d, capped(c, values), only(Z, values), only(outside(Z), lambda _: c)),
            # So the first count for T to ℓc, and the others for (d − ℓ)c.
            sums.worth_bounds(d, values, Z, c),
            sums.worth_bounds(d, lambda _: c, outside(Z), c),
        ],
    )


def witness_of(m: Int, v: Reals, p: Labels, ell: Int, d: Int, T: Real) -> Alice:
    """The agent, with c the value of the ℓ-th least valuable bundle of p."""
    values = bundle_values(m, v, p)
    return Alice(m, v, p, d, ell, T, extremes.border(d, values, extremes.least(d, values, ell)))


@theorem()
def secured_is_backed(m: Int, v: Reals, p: Labels, ell: Int, d: Int, T: Real) -> Statement:
    """Whatever a partition secures is backed by it."""
    alice = witness_of(m, v, p, ell, d, T)
    secured = secures(m, v, p, ell, d, T)
    Z = extremes.least(d, alice.values, ell)
    last = bundle(p, extremes.largest(d, alice.values, Z))
    return Statement(
        given=[is_valuation(m, v), is_partition(m, p, d), ell >= 1, ell <= d, secured],
        then=[is_backed(alice)],
        because=lambda: [
            # The ℓ least valuable bundles total at least T.
            extremes.least_are_least(d, alice.values, ell),
            instance(secured, Z),
            # The best of them, worth c, separates them from the others.
            extremes.border_separates(d, alice.values, ell, Z),
            # And c is not negative.
            sets.subset_is_worth_less(m, v, last, last),
            least_bundles_back(alice, Z),
        ],
    )


@opaque
def is_thrifty(
    m: Int, v: Reals, n: Int, ell: Int, T: Real, c: Real, B: Subset, last: Subset
) -> Bool:
    """The bag B holds a seed. Without its closer `last` it is that seed, or is unacceptable.

    The closer is one good at most, or is worth at most c/2.
    """
    top = top_goods(n, ell)
    before = both(outside(last), B)
    return And(
        count(m, both(top, B)) == ell,
        Or(every(m, lambda g: Implies(before(g), top(g))), worth(m, v, before) < T),
        Or(count(m, both(last, B)) <= 1, 2 * worth(m, v, both(last, B)) <= c),
    )


def _thrifty(alice: Alice, bags: Closers, a: Int) -> Term:
    """Bag a is thrifty to her."""
    goods = bundle(bags.bag, a)
    return is_thrifty(alice.m, alice.v, bags.n, alice.ell, alice.T, alice.c, goods, bags.closing)


def has_room(alice: Alice, n: Int) -> list[Term]:
    """Her threshold is backed by ⌊(ℓ + ½)n⌋ bundles or more, of at least ℓn ordered goods."""
    return [
        is_backed(alice),
        is_ordered(alice.m, alice.v),
        alice.ell >= 1,
        n >= 1,
        alice.m >= alice.ell * n,
        alice.d >= theorem_1_out_of(n, alice.ell),
    ]


def are_thrifty(alice: Alice, bags: Closers) -> list[Term]:
    """Every bag that is gone is thrifty to her, and its closer lies in one witness bundle."""
    return [
        *bags.lie_at_home(alice.m, alice.p, alice.d, top_goods(bags.n, alice.ell)),
        every(bags.n, lambda a: Implies(bags.done(a), _thrifty(alice, bags, a))),
    ]


def is_seed(m: Int, n: Int, ell: Int, gone: Subset, seed: Subset) -> Term:
    """The set is ℓ top goods, none of which is gone."""
    free = every(m, lambda g: Implies(seed(g), And(top_goods(n, ell)(g), Not(gone(g)))))
    return And(count(m, seed) == ell, free)


def with_filler_before(top: Subset, gone: Subset, seed: Subset, k: Int) -> Subset:
    """The seed, with the free filler before good k."""
    return lambda g: Or(seed(g), And(g < k, Not(Or(top(g), gone(g)))))


def with_all_filler(n: Int, ell: Int, gone: Subset, seed: Subset) -> Subset:
    """The seed, with all the free goods that are not top goods."""
    return lambda g: Or(seed(g), Not(Or(top_goods(n, ell)(g), gone(g))))


@theorem()
def capping_keeps_a_bundle(m: Int, v: Reals, c: Real, S: Subset) -> Statement:
    """Capping each good at c lowers a set's value, but not to below c."""
    before = worth(m, v, S)
    after = worth(m, capped(c, v), S)
    return Statement(
        given=[is_valuation(m, v), c >= 0],
        then=[after >= 0, after <= before, Or(after == before, after >= c)],
        because=lambda earlier: [
            earlier(m=m - 1),
            values_add(m, only(S, v)),
            values_add(m, only(S, capped(c, v))),
        ],
        induction=m,
    )


def _tau(alice: Alice, n: Int) -> Term:
    """τ, the bound on a closer: the capped value of the last top good, or c/2 if that is more."""
    last_top = capped(alice.c, alice.v)(alice.ell * n - 1)
    return If(2 * last_top > alice.c, last_top, alice.c / 2)


@theorem()
def thrifty_bag_is_small(alice: Alice, n: Int, B: Subset, last: Subset) -> Statement:
    """With goods capped at c, a thrifty bag is a closer within τ and a rest within ℓc."""
    m = alice.m
    v = alice.v
    ell = alice.ell
    c = alice.c
    x = capped(alice.c, alice.v)
    top = top_goods(n, ell)
    closer = both(last, B)
    before = both(outside(last), B)
    thrifty = is_thrifty(m, v, n, ell, alice.T, c, B, last)
    tau = _tau(alice, n)
    return Statement(
        given=[*has_room(alice, n), thrifty, every(m, lambda g: Not(And(last(g), top(g))))],
        then=[
            count(m, both(top, B)) == ell,
            worth(m, x, closer) <= tau,
            worth(m, x, before) <= ell * c,
        ],
        because=lambda: [
            # Write out the hypotheses.
            unfold(thrifty),
            unfold(is_backed(alice)),
            sums.products_keep_order(1, ell, n),
            # Capping raises no value. So a closer within c/2 is within τ, and an unacceptable rest
            # is within T ≤ ℓc.
            *(capping_keeps_a_bundle(m, v, c, goods) for goods in (closer, before)),
            # A closer of one good is no better than the last top good.
            sums.worth_bounds(m, x, closer, tau),
            sums.products_keep_order(count(m, closer), 1, tau),
            # A rest that is a bare seed has ℓ goods, each within c.
            sets.subset_is_worth_less(m, x, before, both(top, B)),
            sums.worth_bounds(m, x, both(top, B), c),
        ],
    )


@theorem()
def top_goods_left(m: Int, n: Int, ell: Int, bag: Labels, done: Subset) -> Statement:
    """After t bags with ℓ top goods each, ℓ(n − t) top goods are left."""
    top = top_goods(n, ell)
    gone = parts.in_parts(bag, n, done)
    return Statement(
        given=[
            n >= 1,
            ell >= 1,
            m >= ell * n,
            every(n, lambda a: Implies(done(a), count(m, both(top, bundle(bag, a))) == ell)),
        ],
        then=[
            count(m, top) == ell * n,
            count(m, both(top, outside(gone))) == ell * (n - count(n, done)),
        ],
        because=lambda: [
            # There are ℓn top goods,
            sums.products_keep_order(1, ell, n),
            sums.count_of_interval(m, top, 0, ell * n),
            # and the t bags hold ℓt of them.
            parts.parts_of_one_size(m, top, bag, n, done, ell),
            sums.count_of_two(m, top, both(top, gone), both(top, outside(gone))),
        ],
    )


@theorem()
def capping_keeps_backing(alice: Alice) -> Statement:
    """With each good capped at c, the bundles still count for T + (d − ℓ)c."""
    m = alice.m
    v = alice.v
    p = alice.p
    d = alice.d
    c = alice.c
    after = capped(c, bundle_values(m, capped(c, v), p))
    return Statement(
        given=[is_backed(alice)],
        then=[total(d, after) >= alice.T + (d - alice.ell) * c],
        because=lambda: [
            # The bundles counted for that much before.
            unfold(is_backed(alice)),
            # Each keeps its value, or still reaches c.
            for_all(lambda j: capping_keeps_a_bundle(m, v, c, bundle(p, j))),
            sums.sum_at_most(d, capped(c, alice.values), after),
        ],
    )


@theorem()
def room_for_closers(n: Int, ell: Int, d: Int) -> Statement:
    """With d ≥ ⌊(ℓ + ½)n⌋, twice the bundles beyond ℓn number at least n − 1."""
    return Statement(
        given=[n >= 1, ell >= 1, d >= theorem_1_out_of(n, ell)],
        then=[2 * (d - ell * n) >= n - 1, ell * n >= ell, d >= ell],
        because=lambda: [sums.products_keep_order(1, n, ell)],
    )


@theorem()
def much_is_no_closer(alice: Alice, bags: Closers) -> Statement:
    """After fewer than n thrifty bags, the capped goods outside the closers reach T + (n − 1)ℓc."""
    m = alice.m
    n = bags.n
    ell = alice.ell
    c = alice.c
    x = capped(alice.c, alice.v)
    hers = WitnessBundles(m, x, alice.p, alice.d, c, _tau(alice, n), top_goods(n, ell))
    return Statement(
        given=[*has_room(alice, n), *are_thrifty(alice, bags), count(n, bags.done) < n],
        then=[worth(m, x, outside(bags.closing)) >= alice.T + (ell * n - ell) * c],
        because=lambda: [
            # Capped, the bundles count for T + (d − ℓ)c, and there is room for n − 1 closers.
            unfold(is_backed(alice)),
            capping_keeps_backing(alice),
            room_for_closers(n, ell, alice.d),
            # Each closer is within τ.
            for_all(lambda a: thrifty_bag_is_small(alice, n, bundle(bags.bag, a), bags.closing)),
            # So by the closer lemma with K = ℓn, they cost at most (d − ℓn)c.
            sums.count_of_interval(m, hers.top, 0, ell * n),
            closers.closers_cost_little(hers, bags),
        ],
    )


@theorem()
def seeds_add_up(n: Int, ell: Int, t: Int, later: Int, c: Real) -> Statement:
    """t bags at ℓc each, and the top goods of n − t − 1 later seeds at c each, make (n − 1)ℓc."""
    return Statement(
        given=[later == ell * (n - t) - ell],
        then=[t * (ell * c) + later * c == (ell * n - ell) * c],
    )


@theorem()
def others_take_little(alice: Alice, bags: Closers, seed: Subset) -> Statement:
    """Without closers, the bags that are gone and the other seeds count for at most (n − 1)ℓc."""
    m = alice.m
    n = bags.n
    ell = alice.ell
    c = alice.c
    x = capped(alice.c, alice.v)
    left = both(top_goods(n, ell), outside(bags.gone))
    kept = outside(bags.closing)
    taken = both(kept, bags.gone)
    later = both(left, outside(seed))
    return Statement(
        given=[*has_room(alice, n), *are_thrifty(alice, bags), is_seed(m, n, ell, bags.gone, seed)],
        then=[worth(m, x, taken) + worth(m, x, later) <= (ell * n - ell) * c],
        because=lambda: [
            # Without its closer, each of the t bags counts for at most ℓc.
            unfold(is_backed(alice)),
            for_all(lambda a: thrifty_bag_is_small(alice, n, bundle(bags.bag, a), bags.closing)),
            parts.parts_at_most(m, x, taken, kept, bags.bag, n, bags.done, ell * c),
            # The other seeds have ℓ(n − t − 1) goods, each within c.
            top_goods_left(m, n, ell, bags.bag, bags.done),
            sums.count_of_two(m, left, seed, later),
            sums.worth_bounds(m, x, later, c),
            # Together that is (n − 1)ℓc.
            seeds_add_up(n, ell, count(n, bags.done), count(m, later), c),
        ],
    )


@theorem()
def next_bag_is_acceptable(alice: Alice, bags: Closers, seed: Subset) -> Statement:
    """After fewer than n thrifty bags, any free seed with all the free filler is worth T."""
    m = alice.m
    n = bags.n
    ell = alice.ell
    x = capped(alice.c, alice.v)
    kept = outside(bags.closing)
    rest = with_all_filler(n, ell, bags.gone, seed)
    later = both(both(top_goods(n, ell), outside(bags.gone)), outside(seed))
    others = only(both(kept, outside(rest)), x)
    return Statement(
        given=[
            *has_room(alice, n),
            *are_thrifty(alice, bags),
            count(n, bags.done) < n,
            is_seed(m, n, ell, bags.gone, seed),
        ],
        then=[alice.worth(rest) >= alice.T],
        because=lambda: [
            # The capped goods outside the closers reach T + (n − 1)ℓc, and the other bags and seeds
            # take at most (n − 1)ℓc of that.
            much_is_no_closer(alice, bags),
            others_take_little(alice, bags, seed),
            # What remains is this seed with the free filler.
            sums.sum_of_two(m, only(kept, x), only(rest, x), others),
            sums.sum_of_two(m, others, only(both(kept, bags.gone), x), only(later, x)),
            # Its true value is at least its capped value.
            unfold(is_backed(alice)),
            capping_keeps_a_bundle(m, alice.v, alice.c, rest),
        ],
    )
