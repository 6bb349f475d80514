"""What is true of a case: its shares, and whether any allocation can meet a guarantee."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_allocation, check_bundles
from ordinal_mms.spec.definitions import theorem_1_out_of, worst_union
from ordinal_mms.spec.types import Allocation, Valuation, Value, simplest
from ordinal_mms.verification.allocations.exact.solve import find_allocation
from ordinal_mms.verification.conformance.cases import Case
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import polynomial_bounds, solve_share

FIRST_ENGINE = "branch-and-bound"
# Cases are sized for the engine to take milliseconds, so this limit rarely matters.
_ENGINE_SECONDS = 2.0
# These two run only on a reply that looks wrong, so they may take long.
_SECOND_ENGINE_SECONDS = 60.0
_ALLOCATOR_SECONDS = 10.0
# Up to this many goods, trying every partition is quicker than z3.
_EXHAUSTIVE_GOODS = 9


class Unsettled(Exception):
    """A search gave up."""


def cheap_share(case: Case, i: int) -> ShareBounds:
    """Bounds from a sort and the planted partition. They meet if that partition is perfect."""
    v = case.valuations[i]
    bounds = polynomial_bounds(v, case.ell, case.d)
    planted = case.planted[i] if case.planted else None
    if planted is None or check_bundles(planted, case.m, case.d):
        return bounds
    secured = simplest(worst_union(v, planted, case.ell))
    return ShareBounds(secured, bounds.upper, planted) if secured > bounds.lower else bounds


def best_share(case: Case, i: int, deadline: Deadline) -> ShareBounds:
    """Bounds on agent i's share, which are exact unless the engine runs out of time."""
    known = cheap_share(case, i)
    if known.exact:
        return known
    soon = Deadline.after(min(_ENGINE_SECONDS, deadline.remaining()))
    found = solve_share(case.valuations[i], case.ell, case.d, soon, FIRST_ENGINE)
    if not found.exact:
        deadline.check()
    return replace(known, upper=found.upper) if known.lower > found.lower else found


def second_engine(m: int) -> str:
    return "exhaustive" if m <= _EXHAUSTIVE_GOODS else "z3"


def confirm_below(case: Case, claim: Value, deadline: Deadline) -> str | None:
    """What else, apart from the first engine, shows that the share is below `claim`."""
    v = case.valuations[0]
    engine = second_engine(case.m)
    beyond_average = claim * case.d > case.ell * sum(v)
    if beyond_average and engine == "z3":
        return "averaging"
    soon = Deadline.after(min(_SECOND_ENGINE_SECONDS, deadline.remaining()))
    second = solve_share(v, case.ell, case.d, soon, engine)
    if second.lower >= claim:
        raise RuntimeError(f"{FIRST_ENGINE} and {engine} disagree on {case.to_json()}")
    return engine if second.upper < claim else None


def fair_allocation(
    case: Case, shares: Sequence[ShareBounds], ratio: Value, deadline: Deadline
) -> Allocation | None:
    """An allocation that gives each agent `ratio` times her share, or None if there is none."""
    least = [ratio * share.lower for share in shares]
    found: Allocation | None
    if ratio <= 1 and case.d >= theorem_1_out_of(case.n, case.ell):
        # Theorem 1 says that one exists, even where our partitions are not the best.
        partitions = [share.partition for share in shares]
        found = balanced_lone_divider(case.valuations, partitions, case.ell, Run())
    elif ratio <= 1 and case.d >= case.ell * case.n and len(set(case.valuations)) == 1:
        # Identical agents each take ℓ bundles of one partition, the best that we know.
        best = max(shares, key=lambda share: share.lower).partition
        groups = (best[i * case.ell : (i + 1) * case.ell] for i in range(case.n))
        found = tuple(tuple(sorted(chain(*group))) for group in groups)
    else:
        found = _search(case.valuations, [ratio * share.upper for share in shares], deadline)
    if found is None:
        # None meets the upper bounds. That settles it only if none meets the lower ones either.
        if all(share.exact for share in shares) or not _search(case.valuations, least, deadline):
            return None
        raise Unsettled
    failures = check_allocation(case.valuations, found, least, complete=False)
    if failures:
        raise RuntimeError(f"our own allocation of {case.to_json()} is wrong: {failures[0]}")
    return found


def _search(
    valuations: Sequence[Valuation], owed: Sequence[Value], deadline: Deadline
) -> Allocation | None:
    """An allocation that gives each agent what she is owed, if there is one."""
    try:
        soon = Deadline.after(min(_ALLOCATOR_SECONDS, deadline.remaining()))
        return find_allocation(valuations, owed, soon)
    except OutOfTime:
        raise Unsettled from None
