"""Appendix B: the five steps under both readings of "recurse", and Example 8.

Example 8 defeats only the reading that scales once, and only at the threshold 1: the agents left
waiting could still each take a good, which is their 1-out-of-30 share. With its last good split
in thirty, it defeats the reading that scales again.
"""

from collections.abc import Sequence
from fractions import Fraction

from ordinal_mms.reference.balanced.divider import build_bundles
from ordinal_mms.reference.ordering import order_normalised
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import trim_bundles
from ordinal_mms.reference.trace import CaseEntered
from ordinal_mms.reference.two_thirds import Reading, five_steps
from ordinal_mms.spec.definitions import theorem_1_out_of, value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.audit.examples.counting_bundles import most_bundles
from ordinal_mms.verification.audit.findings import (
    Finding,
    compared,
    equal,
    exact_share,
    listed,
)
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import solve_share


def example_8_values(n: int, epsilon: Value) -> Valuation:
    """The paper has n = 20. For any even n there are 3n/2 large goods."""
    if n < 2 or n % 2 or not 0 <= epsilon <= 1:
        raise InputError("Example 8 needs an even n ≥ 2 and 0 ≤ ε ≤ 1.")
    d = 3 * n // 2
    return [*[1 - epsilon] * d, d * epsilon]


def example_8(n: int = 20, epsilon: Value = Fraction(1, 100)) -> list[Finding]:
    """What the example states, and what each reading does. It needs n ≥ 4 and 0 < ε < 2/(3n)."""
    v = example_8_values(n, epsilon)
    d = 3 * n // 2
    best_first = sorted(v, reverse=True)
    share = exact_share(v, 1, d)
    served_once, least_once = _served_and_least(v, n, Reading.SCALE_ONCE)
    served_again, least_again = _served_and_least(v, n, Reading.SCALE_AGAIN)
    return [
        equal("the total", sum(v), d),
        compared("the best good", Relation(max(v), "<", 1)),
        compared("g_n and g_(n+1)", Relation(value(best_first, (n - 1, n)), ">", 1)),
        compared("bundles worth 1, at best", Relation(most_bundles(v, 1), "<=", (d + 1) // 2)),
        compared("agents served, scaling once", Relation(served_once, "<", n)),
        compared(f"the least bag against 1-out-of-{d}", Relation(least_once, ">=", share)),
        equal("agents served, scaling again", served_again, n),
        compared(f"the least bundle against 1-out-of-{d}", Relation(least_again, ">=", share)),
    ]


def _served_and_least(v: Valuation, n: int, reading: Reading) -> tuple[int, Value]:
    """For n agents alike: how many are served, and the least that anyone holds, served or not."""
    result = five_steps([v] * n, reading, Run())
    served = sum(step is not None for step in result.steps)
    return served, min(value(v, bundle) for bundle in result.allocation)


def not_ordinal(n: int = 20, epsilon: Value = Fraction(1, 100)) -> list[Finding]:
    """The appendix's point stands under both readings. It needs n ≥ 4 and a small ε."""
    v = example_8_values(n, epsilon)
    d = 3 * n // 2
    split = [*v[:d], *[epsilon] * d]
    served, _ = _served_and_least(v, n, Reading.SCALE_ONCE)
    _, least = _served_and_least(split, n, Reading.SCALE_AGAIN)
    small = [3, 3, 3, 3, 1, 1, 1, 1]
    return [
        compared("agents served on Example 8, scaling once", Relation(served, "<", n)),
        compared(
            f"with its last good split in {d}, scaling again: the least bundle against the share",
            Relation(least, "<", exact_share(split, 1, d)),
        ),
        equal(
            f"Step 4 serves one of three agents with {listed(small)}",
            five_steps([small] * 3, Reading.SCALE_AGAIN, Run()).steps[0],
            4,
        ),
        compared(
            "the 1-out-of-3 share after it, against the 1-out-of-4 share before",
            Relation(share_after(small, (2, 3), 4), "<", exact_share(small, 1, 4)),
        ),
    ]


def share_after(v: Valuation, gone: Sequence[int], d: int) -> Value:
    """The 1-out-of-(d − 1) share, once the goods at these ranks have gone."""
    rest = [worth for g, worth in enumerate(sorted(v, reverse=True)) if g not in gone]
    return exact_share(rest, 1, d - 1)


def reductions(v: Valuation = (7, 6, 5, 4, 4, 3, 1), n: int = 3) -> list[Finding]:
    """Step 3 is valid for any number of bundles, and Step 4 for n ≥ 2 of them."""
    return [
        compared(
            f"Step {step}: the share after it, against the 1-out-of-{d} share before",
            Relation(share_after(v, gone, d), ">=", exact_share(v, 1, d)),
        )
        for step, gone, d in ((3, (0,), n), (3, (0,), theorem_1_out_of(n, 1)), (4, (n - 1, n), n))
    ]


def two_thirds(valuations: Sequence[Valuation]) -> list[Finding]:
    """The cited guarantee, which only the reading that scales again has."""
    n = len(valuations)
    result = five_steps(valuations, Reading.SCALE_AGAIN, Run())
    return [
        compared(
            f"agent {i} against 2/3 of her share",
            Relation(value(v, bundle), ">=", Fraction(2, 3) * exact_share(v, 1, n)),
        )
        for i, (v, bundle) in enumerate(zip(valuations, result.allocation, strict=True), 1)
    ]


def first_case(v: Valuation, n: int) -> tuple[int | None, int, int]:
    """For ℓ = 1 and m ≥ n: the first divider's case, MMS bundles with a high-value good, and k′."""
    run = Run()
    partition = solve_share(v, 1, theorem_1_out_of(n, 1), Deadline()).partition
    alice = order_normalised(trim_bundles(v, partition, 1, run), run)
    build_bundles(alice, n, 1, [], run)
    case = next((event.case for event in run.trace if isinstance(event, CaseEntered)), None)
    high = sum(any(2 * alice.v[g] > alice.c for g in bundle) for bundle in alice.mms_bundles)
    return case, high, sum(worth >= alice.T for worth in alice.v[:n])


def case_3(v: Valuation = (5, 5, 5, 1, 1, 1), n: int = 2) -> list[Finding]:
    """The closing note, with the condition on k′ that it omits."""
    case, high, k_prime = first_case(v, n)
    return [equal("the divider is in Case 3", case == 3, high > n and 2 * k_prime < n)]
