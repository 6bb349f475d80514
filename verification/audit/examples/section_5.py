"""Example 7 and Remark 2."""

from itertools import pairwise

from ordinal_mms.reference.bags import Additive, bag_goods
from ordinal_mms.reference.bidirectional import bbfs_allocation, simulate
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.definitions import is_mms_allocation, theorem_1_out_of, value
from ordinal_mms.spec.formulas_section_5 import theorem_2_out_of
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Valuation, Value
from ordinal_mms.verification.audit.findings import Finding, compared, equal

EXAMPLE_7 = ((10, 8, 6, 3, 2, 1), (12, 7, 6, 5, 4, 2), (9, 8, 7, 4, 3, 1))


def example_7() -> list[Finding]:
    """Thresholds and the circled allocation, which needs ties to go to the first agent."""
    allocation, thresholds = bbfs_allocation(EXAMPLE_7, Run())
    v_1 = EXAMPLE_7[0]
    return [
        equal("the thresholds", thresholds, [9, 11, 10]),
        equal("agent 1's bags at 9", _from_one(_simulated(v_1, 9)), [[1], [2, 6], [3, 4, 5]]),
        equal("agent 1's bags at 10", _from_one(_simulated(v_1, 10)), [[1], [2, 5, 6]]),
        compared("g3 and g4, which remain", Relation(value(v_1, (2, 3)), "<", 10)),
        equal("the allocation", _from_one(allocation), [[1], [2, 5, 6], [3, 4]]),
        equal("Theorem 2's d", theorem_2_out_of(3), 5),
        equal("it is 1-out-of-5 MMS", is_mms_allocation(EXAMPLE_7, allocation, 1, 5), True),
        equal("it is 1-out-of-3 MMS", is_mms_allocation(EXAMPLE_7, allocation, 1, 3), True),
    ]


def _simulated(v: Valuation, t: Value) -> Allocation:
    ends = simulate(Additive(v), t, 3)
    return tuple(bag_goods(len(v), k, *span) for k, span in enumerate(pairwise(ends)))


def _from_one(bundles: Allocation) -> list[list[int]]:
    return [[g + 1 for g in bundle] for bundle in bundles]


def remark_2(n: int = 3) -> list[Finding]:
    """The gap between the two theorems. It does not say that Algorithm 3 needs the extra bundle."""
    return [equal("⌈3n/2⌉ − ⌊3n/2⌋", theorem_2_out_of(n) - theorem_1_out_of(n, 1), n % 2)]
