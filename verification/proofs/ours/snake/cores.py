"""The core of a column is its tops and its heavy partners. It pays much tax, and weighs little."""

from dataclasses import dataclass

from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.ours.snake.columns import (
    Columns,
    column_has_tops,
    column_is_its_pairs,
)
from ordinal_mms.verification.proofs.ours.snake.crowding import large_goods_need_bundles
from ordinal_mms.verification.proofs.ours.snake.weights import (
    Ramps,
    weight_by_value,
    weight_of_two,
)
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
    bundle_values,
    every,
    for_all,
    is_ordered,
    is_partition,
    is_valuation,
    only,
    opaque,
    theorem,
    total,
    unfold,
    values_add,
    within,
    worth,
)


@dataclass(frozen=True)
class Scales(Columns):
    """Columns, with the agent's partition p, the ramps, and the top of the pivot pair."""

    p: Labels
    c: Real
    delta: Real
    pivot: Int

    @property
    def ramps(self) -> Ramps:
        return Ramps(self.c, self.delta)

    @property
    def weights(self) -> Reals:
        return self.ramps.weights(self.v)

    @property
    def taxes(self) -> Reals:
        return self.ramps.taxes(self.v)

    def core(self, g: Int) -> Term:
        return in_core(self, g)

    def core_of(self, j: Int) -> Subset:
        return sums.both(self.whole(j), self.core)

    def weight(self, goods: Subset) -> Term:
        return worth(self.m, self.weights, goods)


@opaque
def in_core(scale: Scales, g: Int) -> Bool:
    """g is a top, or a heavy partner: above c/3 and at least q, with a top of at most c − δ."""
    y = scale.v(g)
    x = scale.v(scale.partner(g))
    heavy = And(3 * y > scale.c, y >= scale.ramps.q, x <= scale.c - scale.delta)
    return Or(g < scale.K, And(g < 2 * scale.K, heavy))


@opaque
def is_taxed(scale: Scales, top: Int) -> Bool:
    """This top is worth at least c − δ, or its partner at least q."""
    return Or(scale.v(top) >= scale.c - scale.delta, scale.v(scale.partner(top)) >= scale.ramps.q)


@opaque
def is_tuned(scale: Scales) -> Bool:
    """The values are ordered, no bundle exceeds c, and δ is as large as some pair allows."""
    m = scale.m
    v = scale.v
    d = snake_out_of(scale.n, scale.ell)
    return And(
        *scale.are_full(),
        is_valuation(m, v),
        is_ordered(m, v),
        is_partition(m, scale.p, d),
        every(d, lambda j: bundle_values(m, v, scale.p)(j) <= scale.c),
        *scale.ramps.fit(),
        # (i) The pivot pair is small.
        within(scale.pivot, scale.K),
        v(scale.pivot) <= scale.c - scale.delta,
        v(scale.partner(scale.pivot)) <= scale.ramps.q,
        # (ii) If there is any tax, no pair is smaller.
        Or(scale.ramps.b == 0, every(scale.K, lambda top: is_taxed(scale, top))),
    )


@theorem()
def tuned_signs(scale: Scales) -> Statement:
    """No value, weight or tax is negative."""
    m = scale.m
    return Statement(
        given=[is_tuned(scale)],
        then=[
            *scale.are_full(),
            *scale.ramps.fit(),
            scale.K >= 1,
            *(is_valuation(m, f) for f in (scale.v, scale.weights, scale.taxes)),
        ],
        because=lambda: [
            unfold(is_tuned(scale)),
            for_all(lambda g: weight_by_value(scale.ramps, scale.v(g))),
        ],
    )


@theorem()
def core_comes_first(scale: Scales, g: Int, later: Int) -> Statement:
    """Every good before a core good is a core good, and all of them lie in columns."""
    return Statement(
        given=[is_tuned(scale), scale.core(later), g >= 0, g <= later],
        then=[scale.core(g), later < 2 * scale.K],
        because=lambda: [unfold(is_tuned(scale)), unfold(scale.core(g)), unfold(scale.core(later))],
    )


@theorem()
def light_good_weighs_little(scale: Scales, g: Int) -> Statement:
    """(a) A good outside the cores weighs at most δ."""
    return Statement(
        given=[is_tuned(scale), within(g, scale.m), Not(scale.core(g))],
        then=[scale.weights(g) <= scale.delta],
        because=lambda: [
            # A good above q comes before the pivot's partner, and so is a top or is heavy.
            unfold(is_tuned(scale)),
            unfold(scale.core(g)),
            weight_by_value(scale.ramps, scale.v(g)),
        ],
    )


@theorem()
def core_pair(scale: Scales, top: Int) -> Statement:
    """A pair's core goods pay b. Its top weighs at most 3δ, and a heavy pair's goods 2δ each."""
    partner = scale.partner(top)
    paid = only(scale.core, scale.taxes)
    weights = scale.weights
    delta = scale.delta
    return Statement(
        given=[is_tuned(scale), within(top, scale.K)],
        then=[
            scale.core(top),
            paid(top) + paid(partner) >= scale.ramps.b,
            weights(top) <= 3 * delta,
            Implies(
                scale.core(partner), And(weights(top) <= 2 * delta, weights(partner) <= 2 * delta)
            ),
        ],
        because=lambda: [
            unfold(is_tuned(scale)),
            unfold(is_taxed(scale, top)),
            *(unfold(scale.core(g)) for g in (top, partner)),
            *(weight_by_value(scale.ramps, scale.v(g)) for g in (top, partner)),
        ],
    )


@theorem()
def heavy_partner_fits_next_top(scale: Scales, top: Int) -> Statement:
    """A heavy partner and the next top of its column weigh at most 3δ together."""
    n = scale.n
    heavy = scale.partner(top)
    following = top + n
    d = snake_out_of(n, scale.ell)
    return Statement(
        given=[is_tuned(scale), top >= 0, following < scale.K, scale.core(heavy)],
        then=[scale.weights(following) + scale.weights(heavy) <= 3 * scale.delta],
        because=lambda: [
            unfold(is_tuned(scale)),
            unfold(scale.core(heavy)),
            # Were the two worth more than c, she would need K + (n + 1)/2 bundles.
            large_goods_need_bundles(scale.m, scale.v, scale.p, d, scale.c, following, heavy),
            weight_of_two(scale.ramps, scale.v(following), scale.v(heavy)),
        ],
    )


@theorem()
def core_is_its_pairs(scale: Scales, f: Reals, j: Int) -> Statement:
    """A sum over the core of a column can be taken pair by pair."""
    m = scale.m
    in_cores = only(scale.core, f)
    return Statement(
        given=[*scale.are_full(), within(j, scale.n)],
        then=[worth(m, f, scale.core_of(j)) == total(scale.ell, scale.pairs(in_cores, j))],
        because=lambda: [
            sums.sum_equal(m, only(scale.core_of(j), f), only(scale.whole(j), in_cores)),
            column_is_its_pairs(Columns(m, in_cores, scale.n, scale.ell), j),
        ],
    )


@theorem()
def first_pairs_of_core(scale: Scales, j: Int, rows: Int) -> Statement:
    """The first pairs of a core pay b each. They weigh 3δ each, but for the last heavy partner."""
    delta = scale.delta
    paid = scale.pairs(only(scale.core, scale.taxes), j)
    weighed = scale.pairs(only(scale.core, scale.weights), j)
    last_top = scale.top(j, rows - 1)
    top_before = scale.top(j, rows - 2)
    unmatched = scale.partner(last_top)
    beyond = If(And(rows >= 1, scale.core(unmatched)), scale.weights(unmatched) - delta, 0)
    return Statement(
        given=[is_tuned(scale), within(j, scale.n), rows >= 0, rows <= scale.ell],
        then=[
            total(rows, paid) >= rows * scale.ramps.b,
            total(rows, weighed) <= 3 * rows * delta + beyond,
        ],
        because=lambda earlier: [
            # Add the last pair to those before it.
            earlier(rows=rows - 1),
            values_add(rows, paid),
            values_add(rows, weighed),
            column_has_tops(scale.n, scale.ell, j, rows - 1),
            core_pair(scale, last_top),
            # If the partner before it was heavy, match that with this top. This one is heavy too.
            column_has_tops(scale.n, scale.ell, j, rows - 2),
            heavy_partner_fits_next_top(scale, top_before),
            core_comes_first(scale, unmatched, scale.partner(top_before)),
        ],
        induction=rows,
    )


@theorem()
def core_bounds(scale: Scales, j: Int) -> Statement:
    """(b) A core pays at least ℓb, and (c) it weighs at most (3ℓ + 1)δ."""
    ell = scale.ell
    return Statement(
        given=[is_tuned(scale), within(j, scale.n)],
        then=[
            worth(scale.m, scale.taxes, scale.core_of(j)) >= ell * scale.ramps.b,
            scale.weight(scale.core_of(j)) <= (3 * ell + 1) * scale.delta,
        ],
        because=lambda: [
            tuned_signs(scale),
            core_is_its_pairs(scale, scale.taxes, j),
            core_is_its_pairs(scale, scale.weights, j),
            first_pairs_of_core(scale, j, ell),
            # The one partner that is left unmatched weighs at most 2δ.
            column_has_tops(scale.n, ell, j, ell - 1),
            core_pair(scale, scale.top(j, ell - 1)),
        ],
    )
