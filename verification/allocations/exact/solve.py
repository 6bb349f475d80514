"""The way in to the exact allocator. Each function raises `OutOfTime` when the deadline passes."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.types import Allocation, Valuation, Value
from ordinal_mms.spec.weighings import Demand, Proof, Split, Weighing, demand, plainly_outweighs
from ordinal_mms.verification.allocations.exact.backtrack import Backtracking
from ordinal_mms.verification.allocations.exact.rates import balancing_rates, weights_at
from ordinal_mms.verification.allocations.exact.task import FEW_GOODS, Task, neediest_first
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.effort import Effort, Exhausted

_BACKTRACKING_STEPS = 1_500
_FIRST_TURN = 3_000
_BRANCHING_TURNS = 3


@dataclass(frozen=True)
class Impossible:
    """No allocation meets the demands. `spec.weighings.check_proof` confirms the `proof`."""

    proof: Proof


def find_allocation(
    valuations: Sequence[Valuation],
    thresholds: Sequence[Value],
    deadline: Deadline,
    *,
    strictly: bool = False,
) -> Allocation | None:
    """Disjoint bundles worth the thresholds, or if `strictly` more, or None if there are none.

    Goods that nobody needs may be left out.

    >>> find_allocation([[1, 1], [1, 0]], [1, 1], Deadline())
    ((1,), (0,))
    >>> find_allocation([[1, 1], [1, 0]], [1, 0], Deadline(), strictly=True) is None
    True
    """
    pairs = zip(valuations, thresholds, strict=True)
    demands = [demand(v, t, strictly=strictly) for v, t in pairs]
    found = _settle(demands, Effort(deadline), proving=False)
    return None if isinstance(found, Impossible) else found


def meet_or_refute(
    demands: Sequence[Demand], deadline: Deadline, steps: float = math.inf
) -> Allocation | Impossible:
    """Disjoint bundles that meet the demands, or a proof that there are none.

    After about `steps` of effort, it raises `Exhausted`.

    >>> meet_or_refute([demand([2, 2, 2], 3)] * 2, Deadline())
    Impossible(proof=(Weighing(weights=(1, 1, 1)),))
    """
    return _settle(demands, Effort(deadline, steps), proving=True)


def within_budget(task: Task, deadline: Deadline) -> Allocation | None:
    """Bundles that solve a task with tolls, or None if there are none.

    >>> task = Task([Demand((1, 1), 1)] * 2, tolls=[(5, 1), (0, 0)], budget=1)
    >>> within_budget(task, Deadline())
    ((1,), (0,))
    """
    if task.m <= FEW_GOODS:
        with suppress(Exhausted):
            return Backtracking(task).search(Effort(deadline, _BACKTRACKING_STEPS))
    from ordinal_mms.verification.allocations.exact.branching import Branching

    return Branching(task).search(Effort(deadline))


def _settle(demands: Sequence[Demand], effort: Effort, *, proving: bool) -> Allocation | Impossible:
    """Set aside the agents who need nothing, and have `spec` check any allocation."""
    effort.deadline.check()
    needy = [i for i, (_, need) in enumerate(demands) if need > 0]
    found = _solve(Task([demands[i] for i in needy]), effort, proving) if needy else ()
    if isinstance(found, Impossible):
        return Impossible(tuple(_renumbered(step, needy) for step in found.proof))
    bundles = dict(zip(needy, found, strict=True))
    allocation = tuple(bundles.get(i, ()) for i in range(len(demands)))
    rows, needs = zip(*demands, strict=True)
    if failures := check_allocation(rows, allocation, needs, complete=False):
        raise RuntimeError(f"the exact allocator is wrong on {demands}: {failures[0]}")
    return allocation


def _renumbered(step: Split | Weighing, agents: Sequence[int]) -> Split | Weighing:
    if isinstance(step, Weighing):
        return step
    return replace(step, agents=tuple(agents[i] for i in step.agents))


def _solve(task: Task, effort: Effort, proving: bool) -> Allocation | Impossible:
    """The cheap methods first. Unless it is `proving`, a refusal may have an empty proof."""
    if task.is_solved_by(guess := neediest_first(task.demands)):
        return guess
    if task.m <= FEW_GOODS:
        with suppress(Exhausted):
            if found := Backtracking(task).search(Effort(effort.deadline, _BACKTRACKING_STEPS)):
                return found
            if not proving:
                return Impossible(())
    if plainly_outweighs(task.demands, counting := (1,) * task.m):
        return Impossible((Weighing(counting),))
    return _with_linear_programs(task, effort)


def _with_linear_programs(task: Task, effort: Effort) -> Allocation | Impossible:
    """Local search and branching take ever longer turns."""
    from ordinal_mms.verification.allocations.exact.branching import Branching
    from ordinal_mms.verification.allocations.exact.trading import Trading

    trading = None
    branching = None
    steps = _FIRST_TURN
    if task.m > FEW_GOODS:
        capped = [Demand(tuple(min(x, need) for x in v), need) for v, need in task.demands]
        rates = balancing_rates(capped, effort.deadline)
        weights, _ = weights_at(rates, capped)
        effort.deadline.check()
        if plainly_outweighs(task.demands, weights):
            return Impossible((Weighing(weights),))
        trading = Trading(task, rates)
    while True:
        if trading:
            with suppress(Exhausted):
                return trading.search(Effort(effort.deadline, steps))
        branching = branching or Branching(task)
        with suppress(Exhausted):
            found = branching.search(Effort(effort.deadline, _BRANCHING_TURNS * steps))
            return found or Impossible(tuple(branching.steps))
        effort.spend((1 + _BRANCHING_TURNS) * steps)
        steps *= 2
