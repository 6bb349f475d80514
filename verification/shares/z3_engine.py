"""Exact shares by z3: bisect on "can a partition secure this much?"."""

from collections.abc import Sequence
from typing import Any

import z3

from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.spec.types import Partition
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.runner.z3_calls import check, new_solver
from ordinal_mms.verification.shares.bounds import ShareBounds, quick_bounds

# z3 takes pseudo-Boolean weights as C ints, and larger ones would wrap around in silence.
_PSEUDO_BOOLEAN_LIMIT = 2**30
# Past this many Booleans z3 overruns its time limit by far and decides nothing.
_MOST_BOOLEANS = 50_000


def z3_share(values: Sequence[int], ell: int, d: int, deadline: Deadline) -> ShareBounds:
    """Bounds on the share, which are exact unless time runs out or the model is too large."""
    start = quick_bounds(values, ell, d)
    lower = int(start.lower)
    upper = int(start.upper)
    partition = start.partition
    # The costly probe is the one just above the share, and the lower bound is often the share. So
    # we probe just above that bound, and bisect once only after a probe that found a partition.
    just_above = True
    context = None
    try:
        while lower < upper:
            target = lower + 1 if just_above else (lower + upper + 1) // 2
            context = context or z3.Context()
            found = partition_securing(values, ell, d, target, deadline, context)
            if found is None:
                upper = target - 1
            else:
                lower = int(worst_union(values, found, ell))
                partition = found
            just_above = found is None
    except OutOfTime:
        pass
    return ShareBounds(lower, upper, partition)


def partition_securing(
    values: Sequence[int], ell: int, d: int, target: int, deadline: Deadline, context: Any
) -> Partition | None:
    """A partition whose ℓ worst bundles total at least `target`, or None if there is none.

    It raises `OutOfTime` if z3 does not decide, and at once if the model is too large to try.
    """
    if len(values) * d > _MOST_BOOLEANS:
        raise OutOfTime
    goods = sorted(range(len(values)), key=values.__getitem__, reverse=True)
    weights = [values[g] for g in goods]
    # At ℓ = 1 each constraint is a weighted sum of Booleans, for which z3 has a special solver.
    pseudo_boolean = ell == 1 and max(sum(weights), target) < _PSEUDO_BOOLEAN_LIMIT
    solver = new_solver("QF_FD" if pseudo_boolean else None, context)
    inside = _assignment(solver, len(goods), d, deadline)
    # For each bundle, the pairs of "this good is in it" and the good's value.
    columns = [[(row[j], w) for row, w in zip(inside, weights, strict=True)] for j in range(d)]
    if pseudo_boolean:
        solver.add(*(z3.PbGe(column, target) for column in columns))
        # This follows from the line above, but z3 is many times slower without being told.
        solver.add(*(z3.PbLe(column, sum(weights) - (d - 1) * target) for column in columns))
    else:
        _require_worst_union(solver, columns, sum(weights), ell, target, deadline)
    satisfiable = check(solver, deadline)
    if satisfiable is None:
        raise OutOfTime
    if not satisfiable:
        return None
    model = solver.model()
    is_inside = [[z3.is_true(model.eval(x, model_completion=True)) for x in row] for row in inside]
    home = [row.index(True) for row in is_inside]
    partition = tuple(
        tuple(sorted(g for g, at in zip(goods, home, strict=True) if at == j)) for j in range(d)
    )
    if worst_union(values, partition, ell) < target:
        raise RuntimeError(f"z3's partition of {list(values)} does not secure {target}")
    return partition


def _assignment(solver: Any, m: int, d: int, deadline: Deadline) -> list[list[Any]]:
    """`inside[g][j]`: good g is in bundle j. The goods come best first.

    So that no partition appears once for each order of its bundles, a good may join bundle j only
    if an earlier good has `opened` bundle j − 1.
    """
    inside: list[list[Any]] = []
    never = z3.BoolVal(False, solver.ctx)
    opened = [never] * d
    for g in range(m):
        deadline.check()
        row = [z3.Bool(f"in_{g}_{j}", solver.ctx) if j <= g else never for j in range(d)]
        solver.add(z3.PbEq([(x, 1) for x in row[: g + 1]], 1))
        solver.add(*(z3.Implies(row[j], opened[j - 1]) for j in range(1, min(g + 1, d))))
        opened = [z3.Or(before, x) for before, x in zip(opened, row, strict=True)]
        inside.append(row)
    return inside


def _require_worst_union(
    solver: Any,
    columns: list[list[tuple[Any, int]]],
    total: int,
    ell: int,
    target: int,
    deadline: Deadline,
) -> None:
    """Add the constraint that the ℓ least loads, or values of bundles, total `target` or more.

    Their total is the maximum over θ of ℓθ − Σ max(0, θ − load), attained at the ℓ-th least load.
    """
    context = solver.ctx
    theta = z3.Real("theta", context)
    zero = z3.RealVal(0, context)
    loads = []
    shortfalls = []
    for j, column in enumerate(columns):
        deadline.check()
        loads.append(z3.Sum([z3.If(x, z3.RealVal(w, context), zero) for x, w in column]))
        shortfalls.append(z3.Real(f"short_{j}", context))
        solver.add(shortfalls[j] >= 0, shortfalls[j] >= theta - loads[j])
    solver.add(z3.Sum(loads) == total, ell * theta - z3.Sum(shortfalls) >= target)
