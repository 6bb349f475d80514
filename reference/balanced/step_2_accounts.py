"""The counting argument of Section 4.9, as assertions. Nothing here changes a bundle.

The paper compares remainders r_j term by term, but for ℓ ≥ 2 a better good can have the larger
remainder. The argument goes through with the gaps ρ_j = c − v(g_j) in their place.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ordinal_mms.reference.balanced.turn import Turn
from ordinal_mms.spec import formulas
from ordinal_mms.spec.types import Bundle, Value


@dataclass(frozen=True)
class Closed:
    """A finished bundle of Step 1 or 2.

    `top` is its ℓ-tuple. `last` is the high-value good that closed it, or whose remainder set did.
    """

    top: Bundle
    last: int
    waste: Value


@dataclass
class Accounts:
    """The s wasteful bundles of Step 1, and the t thrifty ones of Step 2."""

    turn: Turn
    r: dict[int, Value]
    wasteful: Sequence[Closed]
    thrifty: list[Closed] = field(default_factory=list)

    @property
    def P_plus(self) -> list[int]:
        """P₊: the goods of the ℓ-tuples that Step 1 used."""
        return _tops(self.wasteful)

    @property
    def P_minus(self) -> list[int]:
        """P₋: the goods of H₋ that closed the bundles of Step 1."""
        return _lasts(self.wasteful)

    def remainders(self, goods: Iterable[int]) -> Value:
        """The sum of r_j over these high-value goods."""
        return sum(self.r[j] for j in goods)

    def gaps(self, goods: Iterable[int]) -> Value:
        """The sum of ρ_j = c − v(g_j) over these high-value goods."""
        return sum(formulas.gap(self.turn.c, self.turn.v[j]) for j in goods)


def require_supply(accounts: Accounts, supply: Value) -> None:
    """Equation (2): the earlier bundles took less from the remainder sets than they freed."""
    turn = accounts.turn
    P = accounts.P_plus + accounts.P_minus
    turn.run.require("equation-2", formulas.equation_2(supply, accounts.remainders(P)))
    in_gaps = formulas.equation_2_in_gaps(supply, accounts.gaps(P), turn.delta)
    turn.run.require("equation-2/gaps", in_gaps)


def require_enough_bundles(accounts: Accounts, supply: Value, unfilled: Bundle) -> None:
    """Equations (3) and (4) and t ≥ s. The premise: the sets ran out with bag t + 1 unfilled."""
    require = accounts.turn.run.require
    delta = accounts.turn.delta
    s = len(accounts.wasteful)
    t = len(accounts.thrifty)
    tuples = [*_tops(accounts.thrifty), *unfilled]
    closing = _lasts(accounts.thrifty)
    P = accounts.P_plus + accounts.P_minus

    # As printed, in remainders: (3) bounds the supply above, and with (2) that gives (4).
    r_tuples = accounts.remainders(tuples)
    r_closing = accounts.remainders(closing)
    require("equation-3", formulas.equation_3(supply, r_tuples, r_closing))
    require("equation-4", formulas.equation_4(r_tuples, r_closing, accounts.remainders(P)))

    # The same in ρ_j, which can be compared term by term. That gives t ≥ s.
    gap_tuples = accounts.gaps(tuples)
    gap_closing = accounts.gaps(closing)
    equation_3 = formulas.equation_3_in_gaps(supply, gap_tuples, gap_closing, t, delta)
    require("equation-3/gaps", equation_3)
    equation_4 = formulas.equation_4_in_gaps(gap_tuples, gap_closing, accounts.gaps(P))
    require("equation-4/gaps", equation_4)
    require("step-2/count", formulas.step_2_count(t, s))


def require_waste_bounds(accounts: Accounts) -> None:
    """Pair up to s thrifty bundles with the wasteful ones. The paired bound needs t ≥ s."""
    require = accounts.turn.run.require
    s = len(accounts.wasteful)
    paired = accounts.thrifty[:s]
    gap_plus = accounts.gaps(accounts.P_plus)
    gap_minus = accounts.gaps(accounts.P_minus)
    # Step 2 uses better goods than Step 1 did, so their ρ_j are smaller.
    require("step-2/gap-order", formulas.gaps_within(accounts.gaps(_tops(paired)), gap_plus))
    require("step-2/gap-order", formulas.gaps_within(accounts.gaps(_lasts(paired)), gap_minus))
    require("step-2/waste-by-gaps", formulas.waste_within(_waste(paired), gap_minus))
    # A wasteful bundle wastes at most v(g_j) and its thrifty one c − v(g_j), which make c.
    if len(paired) == s:
        both = _waste(accounts.wasteful) + _waste(paired)
        require("step-2/paired-waste", formulas.paired_waste(both, s, accounts.turn.c))


def _tops(bundles: Iterable[Closed]) -> list[int]:
    """The goods of these bundles' ℓ-tuples."""
    return [j for bundle in bundles for j in bundle.top]


def _lasts(bundles: Iterable[Closed]) -> list[int]:
    """The high-value goods that closed these bundles."""
    return [bundle.last for bundle in bundles]


def _waste(bundles: Iterable[Closed]) -> Value:
    """The total waste of these bundles."""
    return sum(bundle.waste for bundle in bundles)
