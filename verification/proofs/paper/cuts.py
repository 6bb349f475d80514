"""Definition 1, a reasonable threshold: what a divider must be able to do.

She values the m goods by v, is one of n agents, and has the threshold t. Whichever k bundles worth
less than t the others have taken, she must be able to cut the rest into n − k bundles worth t or
more. A `cut` gives each good the number of its bundle, and w is how many bundles are wanted. In q,
the labels below k mark the bundles that were taken, and the label k marks the free goods.

Every bundle must be ℓ-balanced, which is to hold one good from each of the first ℓ groups of n best
goods. At ℓ = 0 that asks nothing, and this is the definition as printed.
"""

from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.paper.agents import is_balanced
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Subset,
    Term,
    bundle,
    every,
    every_labelling,
    opaque,
    some_labelling,
    worth,
)


def piece(free: Subset, cut: Labels, j: Int) -> Subset:
    """Bundle j of a cut of the free goods."""
    return both(free, bundle(cut, j))


@opaque
def is_good_cut(
    m: Int, v: Reals, n: Int, ell: Int, t: Real, w: Int, free: Subset, cut: Labels
) -> Bool:
    """The cut splits the free goods into w balanced bundles, each worth at least t."""

    def is_good(j: Int) -> Term:
        return And(
            worth(m, v, piece(free, cut, j)) >= t, is_balanced(m, n, ell, piece(free, cut, j))
        )

    return every(w, is_good)


@opaque
def has_good_cut(m: Int, v: Reals, n: Int, ell: Int, t: Real, w: Int, free: Subset) -> Bool:
    """The free goods can be split into w balanced bundles, each worth at least t."""
    return some_labelling(m, w, lambda cut: is_good_cut(m, v, n, ell, t, w, free, cut))


def are_refused(m: Int, v: Reals, n: Int, ell: Int, t: Real, k: Int, q: Labels) -> Term:
    """Bundles 0 … k − 1 of q are balanced and worth less than t."""
    return every(
        k, lambda a: And(worth(m, v, bundle(q, a)) < t, is_balanced(m, n, ell, bundle(q, a)))
    )


@opaque
def can_cut_after(m: Int, v: Reals, n: Int, ell: Int, t: Real, k: Int) -> Bool:
    """After any k balanced bundles worth less than t, the rest makes n − k worth at least t."""

    def can_cut(q: Labels) -> Term:
        rest = has_good_cut(m, v, n, ell, t, n - k, bundle(q, k))
        return Implies(are_refused(m, v, n, ell, t, k, q), rest)

    return every_labelling(m, k + 1, can_cut)


@opaque
def is_reasonable(m: Int, v: Reals, n: Int, ell: Int, t: Real) -> Bool:
    """The threshold t is reasonable among ℓ-balanced bundles. At ℓ = 0 this is Definition 1."""
    return every(n, lambda k: can_cut_after(m, v, n, ell, t, k))
