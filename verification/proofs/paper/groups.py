"""Section 4.6: the groups G₁ … G_ℓ, and what balanced bundles take from them."""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import parts, sets, sums
from ordinal_mms.verification.proofs.library.sets import labelled_below, outside
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Int,
    Labels,
    Statement,
    Subset,
    bundle,
    count,
    definition,
    every,
    for_all,
    theorem,
    within,
)


@dataclass(frozen=True)
class Groups:
    """The groups G₁ … G_ℓ, of n goods each. Only their sizes matter here.

    `group(g)` is l for the goods of G_(l+1).
    """

    n: Int
    group: Labels


@definition
def grouped(alice: Alice, groups: Groups) -> Subset:
    """The goods of G₁ … G_ℓ."""
    return labelled_below(groups.group, alice.ell)


@definition
def hold_first_goods(alice: Alice, groups: Groups) -> Bool:
    """The groups hold the first ℓn goods."""
    first = every(alice.m, lambda g: grouped(alice, groups)(g) == (g < alice.ell * groups.n))
    return And(groups.n >= 1, alice.ell * groups.n <= alice.m, first)


@definition
def has_from_each(alice: Alice, groups: Groups, S: Subset, size: Int) -> Bool:
    """The set has this many goods from each group."""
    return every(alice.ell, lambda i: count(alice.m, both(S, bundle(groups.group, i))) == size)


@definition
def are_balanced(alice: Alice, groups: Groups, q: Labels, k: Int) -> Bool:
    """Each of the first k bundles of q has one good from each group."""
    return every(k, lambda a: has_from_each(alice, groups, bundle(q, a), 1))


@theorem()
def tuple_size(alice: Alice, groups: Groups, goods: Subset) -> Statement:
    """A balanced bundle has ℓ goods from the groups."""
    top = grouped(alice, groups)
    return Statement(
        given=[alice.ell >= 1, has_from_each(alice, groups, goods, 1)],
        then=[count(alice.m, both(top, goods)) == alice.ell],
        because=lambda: [
            sets.count_by_label(alice.m, goods, groups.group, alice.ell, 1),
            parts.same_count(alice.m, both(top, goods), both(goods, top)),
        ],
    )


@theorem()
def taken_from_a_group(alice: Alice, groups: Groups, q: Labels, k: Int, i: Int) -> Statement:
    """k balanced bundles take k goods from each group."""
    G = bundle(groups.group, i)
    return Statement(
        given=[k >= 0, are_balanced(alice, groups, q, k), within(i, alice.ell)],
        then=[count(alice.m, both(G, labelled_below(q, k))) == k],
        because=lambda: [
            for_all(
                lambda a: parts.same_count(alice.m, both(G, bundle(q, a)), both(bundle(q, a), G))
            ),
            sets.count_by_label(alice.m, G, q, k, 1),
        ],
    )


@theorem("step-0/groups-left")
def left_in_a_group(alice: Alice, groups: Groups, q: Labels, k: Int, i: Int) -> Statement:
    """k balanced bundles leave n − k goods in each group of n."""
    G = bundle(groups.group, i)
    gone = labelled_below(q, k)
    return Statement(
        given=[
            k >= 0,
            are_balanced(alice, groups, q, k),
            within(i, alice.ell),
            count(alice.m, G) == groups.n,
        ],
        then=[count(alice.m, both(G, outside(gone))) == groups.n - k],
        because=lambda: [
            taken_from_a_group(alice, groups, q, k, i),
            sums.count_of_two(alice.m, G, both(G, gone), both(G, outside(gone))),
        ],
    )
