"""No layout defeats a threshold that a partition into ℓn + ⌊(n + 1)/3⌋ bundles secures.

Charge each column with its core, wherever those goods went, and with the light goods in its bag.
In a defeat the charges would add up to less than the goods weigh.
"""

from dataclasses import replace

from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.verification.proofs.library import extremes, sets, sums
from ordinal_mms.verification.proofs.ours import next_bag
from ordinal_mms.verification.proofs.ours.snake import cores, layouts, trimming
from ordinal_mms.verification.proofs.ours.snake.columns import (
    Columns,
    column_has_tops,
    column_is_its_pairs,
    every_good_has_a_column,
)
from ordinal_mms.verification.proofs.ours.snake.cores import Scales, is_taxed, is_tuned
from ordinal_mms.verification.proofs.ours.snake.layouts import Layout, bag, defeats, is_sparing
from ordinal_mms.verification.proofs.ours.snake.trimming import is_trimmed
from ordinal_mms.verification.proofs.ours.snake.weights import goods_weigh_much
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Real,
    Statement,
    Subset,
    Term,
    at_most_share,
    choice,
    choose,
    every,
    for_all,
    is_ordered,
    is_valuation,
    only,
    opaque,
    theorem,
    unfold,
    within,
)


def _is_loose(scale: Scales, layout: Layout, g: Int) -> Term:
    """Good g is light and in the pool, so it is charged to the bag that drew it."""
    return And(Not(scale.core(g)), layouts.in_pool(scale.n, scale.ell, layout.cut, g))


def charged(scale: Scales, layout: Layout, j: Int) -> Subset:
    """The goods that are charged to column j."""
    drawn = sums.interval(layout.edge(j + 1), layout.edge(j))
    return lambda g: If(_is_loose(scale, layout, g), drawn(g), scale.of(g) == j)


def charged_before(scale: Scales, layout: Layout, k: Int) -> Subset:
    """The goods that are charged to the first k columns."""
    return lambda g: If(_is_loose(scale, layout, g), g >= layout.edge(k), scale.of(g) < k)


def _allowance(scale: Scales, T: Real) -> Term:
    """T − ℓb: a refused set that holds a core weighs less than this."""
    return T - scale.ell * scale.ramps.b


@theorem()
def refused_set_weighs_little(
    scale: Scales, T: Real, j: Int, refused: Subset, S: Subset, last: Int
) -> Statement:
    """A set below T that holds a core weighs less than T − ℓb. A light good adds at most δ."""
    m = scale.m
    weights = scale.weights
    light_last = If(And(within(last, m), Not(scale.core(last))), scale.delta, 0)
    extra = sums.both(S, sets.outside(refused))
    return Statement(
        given=[
            is_tuned(scale),
            within(j, scale.n),
            scale.worth(refused) < T,
            every(m, lambda g: Implies(scale.core_of(j)(g), refused(g))),
            every(m, lambda g: Implies(extra(g), And(g == last, Not(scale.core(g))))),
        ],
        then=[scale.weight(S) < _allowance(scale, T) + light_last],
        because=lambda: [
            # The refused set pays at least its core's tax, and the rest of its value is weight.
            cores.tuned_signs(scale),
            cores.core_bounds(scale, j),
            sets.subset_is_worth_less(m, scale.taxes, scale.core_of(j), refused),
            sums.sum_of_two(m, *(only(refused, f) for f in (scale.v, weights, scale.taxes))),
            # S has at most one more good, which is light.
            sums.sum_at_most_two(m, only(S, weights), only(refused, weights), only(extra, weights)),
            sums.sum_of_pair(m, only(extra, weights), last, last),
            cores.light_good_weighs_little(scale, last),
        ],
    )


@theorem()
def cores_lie_in_columns(scale: Scales) -> Statement:
    """No core good is among those that start in the pool."""
    return Statement(
        given=[is_tuned(scale)],
        then=[every(scale.m, lambda g: Implies(scale.core(g), g < 2 * scale.K))],
        because=lambda: [for_all(lambda g: cores.core_comes_first(scale, g, g))],
    )


@theorem()
def filled_bag_is_charged_little(scale: Scales, layout: Layout, T: Real, j: Int) -> Statement:
    """A sparing bag that drew on the pool is charged less than T − ℓb + δ."""
    sparing = is_sparing(scale, layout, T, j)
    goods = charged(scale, layout, j)
    last = layout.edge(j + 1)
    return Statement(
        given=[is_tuned(scale), within(j, scale.n), sparing, last < layout.edge(j)],
        then=[scale.weight(goods) < _allowance(scale, T) + scale.delta],
        because=lambda: [
            unfold(sparing),
            cores.tuned_signs(scale),
            cores_lie_in_columns(scale),
            refused_set_weighs_little(scale, T, j, bag(scale, layout, j, fewer=1), goods, last),
        ],
    )


@theorem()
def sparing_bag_is_charged_little(scale: Scales, layout: Layout, T: Real, j: Int) -> Statement:
    """If T ≤ ℓc, a sparing bag is charged at most (3ℓ + 1)δ."""
    ell = scale.ell
    sparing = is_sparing(scale, layout, T, j)
    goods = charged(scale, layout, j)
    last = layout.cut(j) - 1
    return Statement(
        given=[is_tuned(scale), within(j, scale.n), sparing, ell * scale.c >= T],
        then=[scale.weight(goods) <= (3 * ell + 1) * scale.delta],
        because=lambda: [
            unfold(sparing),
            cores.tuned_signs(scale),
            cores_lie_in_columns(scale),
            # Either it drew on the pool,
            filled_bag_is_charged_little(scale, layout, T, j),
            # or it is a prefix that ends in a light good, which comes after the whole core,
            for_all(lambda g: cores.core_comes_first(scale, last, g)),
            refused_set_weighs_little(scale, T, j, scale.prefix(j, last), goods, last),
            # or it has no light good at all.
            for_all(lambda g: cores.core_comes_first(scale, g, last)),
            sets.subset_is_worth_less(scale.m, scale.weights, goods, scale.core_of(j)),
            cores.core_bounds(scale, j),
        ],
    )


@theorem()
def short_bag_is_charged_less(scale: Scales, layout: Layout, T: Real, short: Int) -> Statement:
    """The bag that falls short is charged less than T − ℓb."""
    defeated = defeats(scale, layout, T, short)
    goods = charged(scale, layout, short)
    return Statement(
        given=[is_tuned(scale), defeated],
        then=[scale.weight(goods) < _allowance(scale, T)],
        because=lambda: [
            unfold(defeated),
            cores_lie_in_columns(scale),
            refused_set_weighs_little(scale, T, short, bag(scale, layout, short), goods, -1),
        ],
    )


@theorem()
def charges_add_up(scale: Scales, layout: Layout, T: Real, short: Int, k: Int) -> Statement:
    """The first k columns are charged at most (3ℓ + 1)δ each, and the short one below T − ℓb."""
    m = scale.m
    weights = scale.weights
    most = (3 * scale.ell + 1) * scale.delta
    so_far = scale.weight(charged_before(scale, layout, k))
    j = k - 1
    parts = [charged_before(scale, layout, j), charged(scale, layout, j)]
    defeated = defeats(scale, layout, T, short)
    return Statement(
        given=[is_tuned(scale), defeated, scale.ell * scale.c >= T, k >= 0, k <= scale.n],
        then=[
            If(
                short < k,
                And(layout.edge(k) == 0, so_far < _allowance(scale, T) + (k - 1) * most),
                so_far <= k * most,
            )
        ],
        because=lambda earlier: [
            # Nothing is charged before the first column.
            unfold(defeated),
            for_all(lambda g: every_good_has_a_column(scale.n, scale.ell, g)),
            sums.sum_of_nothing(m, only(charged_before(scale, layout, k), weights)),
            # Then column j = k − 1 adds its own charge.
            earlier(k=j),
            layouts.defeat_is_sparing(scale, layout, T, short, j),
            sums.sum_of_two(
                m,
                only(charged_before(scale, layout, k), weights),
                *(only(part, weights) for part in parts),
            ),
            sparing_bag_is_charged_little(scale, layout, T, j),
            short_bag_is_charged_less(scale, layout, T, short),
        ],
        induction=k,
    )


@theorem()
def enough_bundles(n: Int, ell: Int, delta: Real) -> Statement:
    """With d = ℓn + ⌊(n + 1)/3⌋, the d − ℓ other bundles outweigh n − 1 charges, and d ≥ ℓ."""
    d = snake_out_of(n, ell)
    return Statement(
        given=[n >= 1, ell >= 1],
        then=[
            d >= ell,
            Implies(delta > 0, (n - 1) * ((3 * ell + 1) * delta) <= 3 * delta * (d - ell)),
        ],
        because=lambda: [
            sums.products_keep_order(1, n, ell),
            sums.products_keep_order(n - 1, 3 * ((n + 1) // 3), delta),
        ],
    )


def _trimmed_agent(columns: Columns, p: Labels, T: Real, c: Real) -> Alice:
    d = snake_out_of(columns.n, columns.ell)
    return Alice(columns.m, columns.v, p, d, columns.ell, T, c)


@theorem()
def tuned_is_not_defeated(scale: Scales, layout: Layout, T: Real, short: Int) -> Statement:
    """Once δ is chosen, a trimmed agent's threshold cannot be defeated."""
    n = scale.n
    alice = _trimmed_agent(scale, scale.p, T, scale.c)
    defeated = defeats(scale, layout, T, short)
    all_charged = only(charged_before(scale, layout, n), scale.weights)
    return Statement(
        given=[is_tuned(scale), is_trimmed(alice)],
        then=[Not(defeated)],
        because=lambda: [
            cores.tuned_signs(scale),
            unfold(is_trimmed(alice)),
            unfold(defeated),
            # The pool is used up, so every good is charged, and the charges are small.
            charges_add_up(scale, layout, T, short, n),
            for_all(lambda g: every_good_has_a_column(n, scale.ell, g)),
            sums.sum_equal(scale.m, all_charged, scale.weights),
            # But the goods weigh more than that.
            goods_weigh_much(alice, scale.delta),
            enough_bundles(n, scale.ell, scale.delta),
        ],
    )


@opaque
def room(columns: Columns, c: Real, top: Int) -> Real:
    """The largest δ at which this pair could be the pivot: min(c − x, c − 2y)."""
    beside_top = c - columns.v(top)
    beside_partners = c - 2 * columns.v(columns.partner(top))
    return If(beside_top < beside_partners, beside_top, beside_partners)


def tuned(columns: Columns, p: Labels, c: Real) -> Scales:
    """The pivot is the pair with the most room, and δ is that room, or c/3 if that is less."""
    pivot = extremes.largest(columns.K, lambda top: room(columns, c, top), sets.everything)
    most = room(columns, c, pivot)
    delta = If(3 * most < c, most, c / 3)
    return Scales(columns.m, columns.v, columns.n, columns.ell, p, c, delta, pivot)


@theorem()
def small_pair_tunes(columns: Columns, p: Labels, T: Real, c: Real, top: Int) -> Statement:
    """If some pair is worth less than c, then δ is positive, and has properties (i) and (ii)."""
    v = columns.v
    alice = _trimmed_agent(columns, p, T, c)
    scale = tuned(columns, p, c)
    all_taxed = every(columns.K, lambda top: is_taxed(scale, top))
    other = choose(all_taxed)
    return Statement(
        given=[
            *columns.are_full(),
            is_ordered(columns.m, v),
            is_trimmed(alice),
            within(top, columns.K),
            v(top) + v(columns.partner(top)) < c,
        ],
        then=[is_tuned(scale)],
        because=lambda: [
            unfold(is_trimmed(alice)),
            unfold(is_tuned(scale)),
            # The pivot has as much room as the small pair, and as any other.
            extremes.smallest_is_smallest(
                columns.K, lambda a: -room(columns, c, a), sets.everything, top
            ),
            choice(all_taxed),
            unfold(is_taxed(scale, other)),
            *(unfold(room(columns, c, each)) for each in (top, scale.pivot, other)),
        ],
    )


@theorem()
def trimmed_is_not_defeated(
    columns: Columns, p: Labels, T: Real, c: Real, layout: Layout, short: Int
) -> Statement:
    """No layout defeats the threshold of an agent whose values are trimmed and ordered."""
    m = columns.m
    ell = columns.ell
    alice = _trimmed_agent(columns, p, T, c)
    defeated = defeats(columns, layout, T, short)
    pairs = columns.pairs(columns.v, short)
    all_reach_c = every(ell, lambda r: pairs(r) >= c)
    r = choose(all_reach_c)
    return Statement(
        given=[*columns.are_full(), is_ordered(m, columns.v), is_trimmed(alice)],
        then=[Not(defeated)],
        because=lambda: [
            unfold(is_trimmed(alice)),
            unfold(defeated),
            # The short column is worth less than T ≤ ℓc, so one of its pairs is below c.
            sets.subset_is_worth_less(
                m, columns.v, columns.whole(short), bag(columns, layout, short)
            ),
            column_is_its_pairs(columns, short),
            sums.sum_bounds(ell, pairs, c),
            choice(all_reach_c),
            column_has_tops(columns.n, ell, short, r),
            # So δ can be chosen, and the counting applies.
            small_pair_tunes(columns, p, T, c, columns.top(short, r)),
            tuned_is_not_defeated(tuned(columns, p, c), layout, T, short),
        ],
    )


@theorem()
def backed_is_not_defeated(
    columns: Columns, p: Labels, T: Real, c: Real, layout: Layout, short: Int
) -> Statement:
    """No layout defeats a threshold that the bundles of p back, if the values are ordered."""
    alice = _trimmed_agent(columns, p, T, c)
    lowered = trimming.trimmed(alice)
    final = trimming.reordered(lowered, trimming.best_first(columns.m, lowered.v))
    return Statement(
        given=[*columns.are_full(), is_ordered(columns.m, columns.v), next_bag.is_backed(alice)],
        then=[Not(defeats(columns, layout, T, short))],
        because=lambda: [
            # Trim and order again. A defeat would still be one.
            trimming.backed_can_be_trimmed(alice),
            trimming.ordering_again(lowered, columns.v),
            layouts.lower_values_are_defeated(columns, final.v, layout, T, short),
            trimmed_is_not_defeated(replace(columns, v=final.v), final.p, T, c, layout, short),
        ],
    )


@theorem()
def secured_is_not_defeated(columns: Columns, T: Real, layout: Layout, short: Int) -> Statement:
    """No layout defeats a threshold that is at most the ℓ-out-of-(ℓn + ⌊(n + 1)/3⌋) share."""
    m = columns.m
    v = columns.v
    ell = columns.ell
    d = snake_out_of(columns.n, ell)
    secured = at_most_share(T, m, v, ell, d)
    p = choose(secured)
    c = next_bag.witness_of(m, v, p, ell, d, T).c
    return Statement(
        given=[*columns.are_full(), is_valuation(m, v), is_ordered(m, v), secured],
        then=[Not(defeats(columns, layout, T, short))],
        because=lambda: [
            choice(secured),
            enough_bundles(columns.n, ell, 1),
            next_bag.secured_is_backed(m, v, p, ell, d, T),
            backed_is_not_defeated(columns, p, T, c, layout, short),
        ],
    )
