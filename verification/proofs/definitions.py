"""Section 3: valuations, partitions and the share. Nothing is assumed here; things are only named.

Goods are 0 … m − 1, and v(g) is the value of good g. A set of goods is a predicate. A partition
into d bundles is a labelling: p(g) is the bundle, from 0 to d − 1, that holds g.
"""

from ordinal_mms.verification.proofs.kernel.definitions import definition, opaque
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Bool,
    Exists,
    Forall,
    If,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Subset,
    Table,
    count,
    every,
    every_labelling,
    real,
    some_labelling,
    total,
    within,
)
from ordinal_mms.verification.proofs.kernel.rules import choose


def only(chosen: Subset, v: Reals) -> Reals:
    """v on the chosen goods, and 0 on the others."""
    return lambda g: If(chosen(g), real(v(g)), 0)


@definition
def worth(m: Int, v: Reals, S: Subset) -> Real:
    """The value of a set is the sum of the values of its goods."""
    return total(m, only(S, v))


def row(v: Table, i: Int) -> Reals:
    """Agent i's valuation."""
    return lambda g: v(i, g)


def bundle(p: Labels, j: Int) -> Subset:
    """The goods that p puts into bundle j."""
    return lambda g: p(g) == j


def bundle_values(m: Int, v: Reals, p: Labels) -> Reals:
    """The value of each bundle of p, by its number."""
    return lambda j: worth(m, v, bundle(p, j))


@definition
def is_partition(m: Int, p: Labels, d: Int) -> Bool:
    """Each good is in one of d bundles, some of which may be empty."""
    return every(m, lambda g: within(p(g), d))


@definition
def is_valuation(m: Int, v: Reals) -> Bool:
    """No good is worth less than nothing."""
    return every(m, lambda g: v(g) >= 0)


@definition
def is_ordered(m: Int, v: Reals) -> Bool:
    """The goods stand from best to worst."""
    return every(m, lambda g: every(m, lambda j: Implies(g <= j, v(g) >= v(j))))


@definition
def union_value(m: Int, v: Reals, p: Labels, d: Int, Z: Subset) -> Real:
    """The value of the bundles of p whose numbers are in Z, together."""
    return worth(d, bundle_values(m, v, p), Z)


@opaque
def secures(m: Int, v: Reals, p: Labels, ell: Int, d: Int, x: Real) -> Bool:
    """Any ℓ bundles of the partition p are worth at least x together."""
    return Forall(Subset, lambda Z: Implies(count(d, Z) == ell, union_value(m, v, p, d, Z) >= x))


@opaque
def outdoes(x: Real, m: Int, v: Reals, p: Labels, ell: Int, d: Int) -> Bool:
    """x is at least the value of some ℓ bundles of p, and so of the ℓ least valuable ones."""
    return Exists(Subset, lambda Z: And(count(d, Z) == ell, x >= union_value(m, v, p, d, Z)))


@opaque
def at_least_share(x: Real, m: Int, v: Reals, ell: Int, d: Int) -> Bool:
    """x is at least the value of the ℓ least valuable bundles of every partition into d."""
    return every_labelling(m, d, lambda p: outdoes(x, m, v, p, ell, d))


@opaque
def at_most_share(x: Real, m: Int, v: Reals, ell: Int, d: Int) -> Bool:
    """Some partition into d bundles secures x."""
    return some_labelling(m, d, lambda p: secures(m, v, p, ell, d, x))


@definition
def has_share(m: Int, v: Reals, ell: Int, d: Int) -> Bool:
    """Some partition secures a value that none exceeds."""
    return Exists(
        Real, lambda x: And(at_least_share(x, m, v, ell, d), at_most_share(x, m, v, ell, d))
    )


@opaque
def share(m: Int, v: Reals, ell: Int, d: Int) -> Real:
    """The ℓ-out-of-d maximin share: the most that a partition into d bundles secures."""
    return choose(has_share(m, v, ell, d))
