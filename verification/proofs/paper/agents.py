"""Agents with thresholds, and the bundles that Section 4.3 calls balanced."""

from dataclasses import dataclass

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.library import parts, sets, sums
from ordinal_mms.verification.proofs.library.sums import both, interval
from ordinal_mms.verification.proofs.vocabulary import (
    Bool,
    Implies,
    Int,
    Reals,
    Statement,
    Subset,
    Table,
    Term,
    choice,
    choose,
    count,
    every,
    instance,
    is_valuation,
    opaque,
    row,
    theorem,
    unfold,
    within,
    worth,
)


@dataclass(frozen=True)
class Agents:
    """n agents, m goods, agent i's valuation v(i, ·), and her threshold T(i)."""

    n: Int
    m: Int
    v: Table
    T: Reals

    def accepts(self, i: Int, goods: Subset) -> Term:
        """Agent i values these goods at her threshold or more."""
        return formulas.acceptable(worth(self.m, row(self.v, i), goods), self.T(i)).holds()

    def have_valuations(self) -> Term:
        """No agent values a good at less than 0."""
        return every(self.n, lambda i: is_valuation(self.m, row(self.v, i)))


@dataclass(frozen=True)
class Division(Agents):
    """Agents with thresholds, each of whose bundles is to hold ℓ of the ℓn best goods."""

    ell: Int

    @property
    def top(self) -> Subset:
        """The ℓn best goods."""
        return top_goods(self.n, self.ell)


def top_goods(n: Int, ell: Int) -> Subset:
    """The ℓn best goods of an ordered instance."""
    return lambda g: g < ell * n


def group(n: Int, i: Int) -> Subset:
    """The group G_(i+1): the n goods that follow the i·n best."""
    return interval(i * n, (i + 1) * n)


@opaque
def is_balanced(m: Int, n: Int, ell: Int, B: Subset) -> Bool:
    """B holds one of the n best goods, one of the next n, and so on for ℓ groups."""
    return every(ell, lambda i: count(m, both(group(n, i), B)) == 1)


@theorem()
def group_is_top(n: Int, ell: Int, i: Int) -> Statement:
    """The first ℓ groups lie among the ℓn best goods."""
    return Statement(
        given=[n >= 0, within(i, ell)],
        then=[i * n >= 0, (i + 1) * n <= ell * n],
        because=lambda: [
            sums.products_keep_order(0, i, n),
            sums.products_keep_order(i + 1, ell, n),
        ],
    )


@theorem()
def balance_is_of_top_goods(m: Int, n: Int, ell: Int, B: Subset, same: Subset) -> Statement:
    """A bundle with the same top goods as a balanced one is balanced."""
    i = choose(is_balanced(m, n, ell, same))
    return Statement(
        given=[
            n >= 0,
            is_balanced(m, n, ell, B),
            every(m, lambda g: Implies(top_goods(n, ell)(g), B(g) == same(g))),
        ],
        then=[is_balanced(m, n, ell, same)],
        because=lambda: [
            # Suppose that group i shows the second bundle not to be balanced.
            choice(is_balanced(m, n, ell, same)),
            instance(is_balanced(m, n, ell, B), i),
            # The group has only top goods, so both bundles hold the same goods of it.
            group_is_top(n, ell, i),
            parts.same_count(m, both(group(n, i), B), both(group(n, i), same)),
        ],
    )


@theorem()
def balanced_holds_ell(m: Int, n: Int, ell: Int, B: Subset) -> Statement:
    """A balanced bundle holds ℓ top goods."""
    top, fewer = (both(top_goods(n, groups), B) for groups in (ell, ell - 1))
    return Statement(
        given=[n >= 0, ell >= 0, is_balanced(m, n, ell, B)],
        then=[count(m, top) == ell],
        because=lambda earlier: [
            # The bundle holds ℓ − 1 goods of the first ℓ − 1 groups, or none if ℓ = 0,
            earlier(ell=ell - 1),
            sets.count_of_nothing(m, top),
            *(unfold(is_balanced(m, n, groups, B)) for groups in (ell, ell - 1)),
            # and one good of the last group.
            instance(is_balanced(m, n, ell, B), ell - 1),
            sums.count_of_two(m, top, fewer, both(group(n, ell - 1), B)),
        ],
        induction=ell,
    )
