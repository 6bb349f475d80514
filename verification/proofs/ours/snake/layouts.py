"""The bags of snake filling as one agent sees them, with no word of who takes them.

A *layout* cuts each column, and deals out the pool from its highest number down. It *covers* a
threshold if every bag reaches it. It *defeats* one if the pool is used up on a bag that still falls
short, although no bag got a good that it did not need. No threshold is both covered and defeated.
"""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.ours.snake.columns import (
    Columns,
    column_of,
    every_good_has_a_column,
)
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Fact,
    If,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    between,
    choice,
    choose,
    definition,
    every,
    for_all,
    is_valuation,
    only,
    opaque,
    theorem,
    unfold,
    within,
)


@dataclass(frozen=True)
class Layout:
    """Column j keeps its goods before good `cut(j)`, and all other goods are the pool.

    Bag j is what column j keeps, with the pool's goods from `edge(j + 1)` to before `edge(j)`.
    """

    cut: Labels
    edge: Labels


@definition
def in_pool(n: Int, ell: Int, cut: Labels, g: Int) -> Bool:
    """Good g comes after the cut of its column. So do all goods from 2ℓn on."""
    return g >= cut(column_of(n, ell, g))


@definition
def filled(n: Int, ell: Int, cut: Labels, j: Int, low: Int, high: Int) -> Subset:
    """What column j keeps, with the pool's goods from `low` to before `high`."""
    return lambda g: If(in_pool(n, ell, cut, g), between(low, g, high), column_of(n, ell, g) == j)


def bag(columns: Columns, layout: Layout, j: Int, fewer: int = 0) -> Subset:
    """Bag j, or the same before the last good of the pool was added, if `fewer` is 1."""
    low = layout.edge(j + 1) + fewer if fewer else layout.edge(j + 1)
    found: Subset = filled(columns.n, columns.ell, layout.cut, j, low, layout.edge(j))
    return found


def is_well_cut(columns: Columns, layout: Layout, j: Int) -> Term:
    """The cut and the edges of bag j are in range, and only a whole column draws on the pool."""
    cut = layout.cut(j)
    low = layout.edge(j + 1)
    high = layout.edge(j)
    whole = 2 * columns.K
    in_range = And(cut >= 0, cut <= whole, low >= 0, low <= high, high <= columns.m)
    return And(in_range, Or(low == high, cut == whole))


@opaque
def is_covered(columns: Columns, layout: Layout, t: Real, j: Int) -> Bool:
    """Bag j is worth at least t."""
    return And(is_well_cut(columns, layout, j), columns.worth(bag(columns, layout, j)) >= t)


@opaque
def covers(columns: Columns, layout: Layout, t: Real) -> Bool:
    """Every bag is worth at least t."""
    each = every(columns.n, lambda j: is_covered(columns, layout, t, j))
    return And(layout.edge(0) == columns.m, each)


@opaque
def is_sparing(columns: Columns, layout: Layout, t: Real, j: Int) -> Bool:
    """Bag j was worth less than t before its last good, both from the column and from the pool."""
    cut = layout.cut(j)
    no_pool = layout.edge(j + 1) == layout.edge(j)
    return And(
        is_well_cut(columns, layout, j),
        Or(cut == 0, columns.worth(columns.prefix(j, cut - 1)) < t),
        Or(no_pool, columns.worth(bag(columns, layout, j, fewer=1)) < t),
    )


@opaque
def defeats(columns: Columns, layout: Layout, t: Real, short: Int) -> Bool:
    """Every bag is sparing. Bag `short` has its column and the rest of the pool, and is below t."""
    return And(
        layout.edge(0) == columns.m,
        every(columns.n, lambda j: is_sparing(columns, layout, t, j)),
        within(short, columns.n),
        layout.cut(short) == 2 * columns.K,
        layout.edge(short + 1) == 0,
        columns.worth(bag(columns, layout, short)) < t,
    )


@theorem()
def defeat_is_sparing(columns: Columns, layout: Layout, t: Real, short: Int, j: Int) -> Statement:
    """In a layout that defeats t, each bag is sparing."""
    defeated = defeats(columns, layout, t, short)
    return Statement(
        given=[defeated, within(j, columns.n)],
        then=[is_sparing(columns, layout, t, j), is_well_cut(columns, layout, j)],
        because=lambda: [unfold(defeated), unfold(is_sparing(columns, layout, t, j))],
    )


@theorem()
def higher_is_defeated(
    columns: Columns, layout: Layout, t: Real, higher: Real, short: Int
) -> Statement:
    """A layout that defeats a threshold defeats every higher one."""
    before = defeats(columns, layout, t, short)
    after = defeats(columns, layout, higher, short)
    return Statement(
        given=[before, t <= higher],
        then=[after],
        because=lambda: [
            unfold(before),
            unfold(after),
            for_all(lambda j: unfold(is_sparing(columns, layout, t, j))),
            for_all(lambda j: unfold(is_sparing(columns, layout, higher, j))),
        ],
    )


@dataclass(frozen=True)
class Rival:
    """A second layout, to be held against a first."""

    cover_cut: Labels
    cover_edge: Labels

    @property
    def layout(self) -> Layout:
        return Layout(self.cover_cut, self.cover_edge)


@theorem()
def sparing_cut_is_shorter(
    columns: Columns, layout: Layout, cover: Rival, t: Real, j: Int
) -> Statement:
    """A sparing bag keeps no more of its column than a bag that reaches t does."""
    sparing = is_sparing(columns, layout, t, j)
    covered = is_covered(columns, cover.layout, t, j)
    theirs = bag(columns, cover.layout, j)
    shorter = columns.prefix(j, layout.cut(j) - 1)
    return Statement(
        given=[is_valuation(columns.m, columns.v), sparing, covered],
        then=[layout.cut(j) <= cover.cover_cut(j)],
        because=lambda: [
            unfold(sparing),
            unfold(covered),
            # Otherwise the covering bag would lie within a prefix that is worth less than t.
            sets.subset_is_worth_less(columns.m, columns.v, theirs, shorter),
        ],
    )


@opaque
def has_larger_pool(columns: Columns, layout: Layout, cover: Rival) -> Bool:
    """The first layout puts in the pool all that the second does."""
    return every(columns.n, lambda j: layout.cut(j) <= cover.cover_cut(j))


@theorem()
def whole_column_outdoes_cover(
    columns: Columns, layout: Layout, cover: Rival, t: Real, j: Int, low: Int
) -> Statement:
    """With a larger pool, a whole column reaches t on any range that holds the covering bag's."""
    m = columns.m
    n = columns.n
    covered = is_covered(columns, cover.layout, t, j)
    larger = has_larger_pool(columns, layout, cover)
    ours = filled(n, columns.ell, layout.cut, j, low, layout.edge(j))
    return Statement(
        given=[
            n >= 1,
            is_valuation(m, columns.v),
            covered,
            larger,
            layout.cut(j) == 2 * columns.K,
            low <= cover.cover_edge(j + 1),
            layout.edge(j) >= cover.cover_edge(j),
        ],
        then=[columns.worth(ours) >= t],
        because=lambda: [
            unfold(covered),
            unfold(larger),
            for_all(lambda g: every_good_has_a_column(n, columns.ell, g)),
            sets.subset_is_worth_less(m, columns.v, bag(columns, cover.layout, j), ours),
        ],
    )


def _is_contested(
    columns: Columns, layout: Layout, cover: Rival, t: Real, short: Int
) -> list[Term]:
    return [
        is_valuation(columns.m, columns.v),
        defeats(columns, layout, t, short),
        covers(columns, cover.layout, t),
    ]


@theorem()
def defeat_has_larger_pool(
    columns: Columns, layout: Layout, cover: Rival, t: Real, short: Int
) -> Statement:
    """If a threshold is defeated and covered, the first pool holds the second."""
    larger = has_larger_pool(columns, layout, cover)
    j = choose(larger)
    return Statement(
        given=_is_contested(columns, layout, cover, t, short),
        then=[larger],
        because=lambda: [
            choice(larger),
            defeat_is_sparing(columns, layout, t, short, j),
            unfold(covers(columns, cover.layout, t)),
            sparing_cut_is_shorter(columns, layout, cover, t, j),
        ],
    )


@theorem()
def sparing_bags_close_no_later(
    columns: Columns, layout: Layout, cover: Rival, t: Real, short: Int, k: Int
) -> Statement:
    """The first k sparing bags reach no further into the pool than the covering ones."""
    j = k - 1
    return Statement(
        given=[*_is_contested(columns, layout, cover, t, short), k >= 0, k <= columns.n],
        then=[layout.edge(k) >= cover.cover_edge(k)],
        because=lambda earlier: [
            # Both start at the end of the pool.
            unfold(defeats(columns, layout, t, short)),
            unfold(covers(columns, cover.layout, t)),
            earlier(k=j),
            # Had bag j reached further, it would have held the covering bag before its last good.
            unfold(is_sparing(columns, layout, t, j)),
            unfold(is_covered(columns, cover.layout, t, j)),
            defeat_has_larger_pool(columns, layout, cover, t, short),
            whole_column_outdoes_cover(columns, layout, cover, t, j, layout.edge(k) + 1),
        ],
        induction=k,
    )


@theorem()
def covered_is_not_defeated(
    columns: Columns, layout: Layout, cover: Rival, t: Real, short: Int
) -> Statement:
    """No layout defeats a threshold that some layout covers."""
    return Statement(
        given=[is_valuation(columns.m, columns.v), covers(columns, cover.layout, t)],
        then=[Not(defeats(columns, layout, t, short))],
        because=lambda: [
            unfold(defeats(columns, layout, t, short)),
            unfold(covers(columns, cover.layout, t)),
            unfold(is_covered(columns, cover.layout, t, short)),
            # The short bag has the rest of a larger pool, so it holds the covering bag.
            defeat_has_larger_pool(columns, layout, cover, t, short),
            sparing_bags_close_no_later(columns, layout, cover, t, short, short),
            whole_column_outdoes_cover(columns, layout, cover, t, short, layout.edge(short + 1)),
        ],
    )


@theorem()
def lower_values_are_defeated(
    columns: Columns, u: Reals, layout: Layout, t: Real, short: Int
) -> Statement:
    """A layout still defeats a threshold after values are lowered."""
    m = columns.m
    lowered = Columns(m, u, columns.n, columns.ell)
    before = defeats(columns, layout, t, short)
    after = defeats(lowered, layout, t, short)
    j = choose(every(columns.n, lambda j: is_sparing(lowered, layout, t, j)))

    def is_worth_less(goods: Subset) -> Fact:
        return sums.sum_at_most(m, only(goods, u), only(goods, columns.v))

    return Statement(
        given=[before, every(m, lambda g: u(g) <= columns.v(g))],
        then=[after],
        because=lambda: [
            unfold(before),
            unfold(after),
            is_worth_less(bag(columns, layout, short)),
            # Any bag j stays sparing.
            choice(every(columns.n, lambda j: is_sparing(lowered, layout, t, j))),
            unfold(is_sparing(columns, layout, t, j)),
            unfold(is_sparing(lowered, layout, t, j)),
            is_worth_less(columns.prefix(j, layout.cut(j) - 1)),
            is_worth_less(bag(columns, layout, j, fewer=1)),
        ],
    )
