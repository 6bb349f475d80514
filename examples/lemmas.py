"""A lemma for all sizes. `ordinal-mms prove` checks it, and docs/workbench.md explains it."""

from ordinal_mms.proving import (
    If,
    Int,
    Reals,
    Statement,
    best_bundles_are_rich,
    best_partition,
    bundle,
    for_all,
    is_valuation,
    only,
    share,
    share_at_least,
    sum_at_most,
    theorem,
    within,
)


def without(v, gone):
    """The valuation v, once one good is gone."""
    return lambda g: If(g == gone, 0, v(g))


@theorem
def one_good_may_leave(m: Int, v: Reals, n: Int, gone: Int) -> Statement:
    """If one agent leaves with one good, no other agent's share falls."""
    w = without(v, gone)
    p = best_partition(m, v, 1, n)
    broken = p(gone)

    # The last bundle takes the number of the broken one, whose goods join bundle 0.
    def q(g):
        return If(p(g) == broken, 0, If(p(g) == n - 1, broken, p(g)))

    def was(j):
        return If(j == broken, n - 1, j)

    return Statement(
        given=[n >= 2, is_valuation(m, v), within(gone, m)],
        then=[share(m, w, 1, n - 1) >= share(m, v, 1, n)],
        because=lambda: [
            # Each bundle of p is worth her old share.
            best_bundles_are_rich(m, v, n),
            # Each bundle of q holds a whole bundle of p.
            for_all(lambda j: sum_at_most(m, only(bundle(p, was(j)), v), only(bundle(q, j), w))),
            # So q secures the old share with one bundle fewer.
            share_at_least(m, w, 1, n - 1, q, share(m, v, 1, n)),
        ],
    )
