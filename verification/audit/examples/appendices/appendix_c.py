"""Appendix C: what can be said exactly about the two ways of filling bags."""

from fractions import Fraction

from ordinal_mms.reference.bidirectional import bbfs_allocation
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.unidirectional import unidirectional_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.formulas_section_5 import theorem_2_out_of
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.audit.findings import (
    Finding,
    compared,
    equal,
    exact_share,
    listed,
)


def both_shares(v: Valuation, n: int) -> tuple[Value, Value]:
    """The bidirectional share and the unidirectional one."""
    return bbfs_allocation([v] * n, Run())[1][0], unidirectional_allocation([v] * n, Run())[1][0]


def no_guarantee() -> list[Finding]:
    """Six agents alike, ten goods worth 10 and ten worth 1."""
    v = [10] * 10 + [1] * 10
    allocation, _ = unidirectional_allocation([v] * 6, Run())
    least = min(value(v, bundle) for bundle in allocation)
    return [
        compared(
            f"on {listed(v)}, the least bundle against the 1-out-of-10 share",
            Relation(least, "<", exact_share(v, 1, 10)),
        )
    ]


def weaker_share(v: Valuation = (9, 7, 6, 5, 4, 3, 2, 2), n: int = 3) -> list[Finding]:
    """The appendix's 3n/2 + 1. Rounded down for odd n, its footnote would fail at m = ⌈3n/2⌉."""
    d = theorem_2_out_of(n) + 1
    share = exact_share(v, 1, d)
    return [
        compared("the BBFS against that share", Relation(both_shares(v, n)[0], ">=", share)),
        compared("that share against 2/3", Relation(share, "<=", Fraction(2, 3 * n) * sum(v))),
        equal("that share of the most goods below 3n/2 + 1", exact_share(v[: d - 1], 1, d), 0),
    ]


def incomparable() -> list[Finding]:
    """Two agents alike: the bidirectional share against the unidirectional one."""
    tie, ahead, behind = (both_shares(v, 2) for v in ([2, 1], [3, 3, 1, 1], [3, 3, 2, 2, 2]))
    return [
        compared("on 2 1", Relation(tie[0], "==", tie[1])),
        compared("on 3 3 1 1", Relation(ahead[0], ">", ahead[1])),
        compared("on 3 3 2 2 2", Relation(behind[0], "<", behind[1])),
    ]
