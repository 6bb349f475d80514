"""The way in to the exact allocator. Each function raises `OutOfTime` when the deadline passes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ordinal_mms.spec.certificates.weighings import (
    Demand,
    Proof,
    Split,
    Weighing,
    demand,
    plainly_outweighs,
)
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.types import Allocation, Valuation, Value
from ordinal_mms.verification.allocations.exact.backtrack import Backtracking
from ordinal_mms.verification.allocations.exact.problem import (
    FEW_GOODS,
    DemandProblem,
    neediest_first,
)
from ordinal_mms.verification.allocations.exact.rates import balancing_rates, weights_at
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.effort import Effort

# Backtracking gets about the steps that setting up a linear program would take.
_BACKTRACKING_STEPS = 1_500
# The steps of local search's first turn. Branching, which alone can refute, gets a few such turns.
_FIRST_TURN = 3_000
_BRANCHING_TURNS = 3
# Finding exchange rates takes about this many steps for each value of the table.
_STEPS_PER_RATED_VALUE = 8


@dataclass(frozen=True)
class Impossible:
    """The answer that no allocation meets the demands, with a `proof` for `check_proof`."""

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
    return meet(demands, Effort(deadline))


def meet_or_refute(
    demands: Sequence[Demand], deadline: Deadline, steps: float = math.inf
) -> Allocation | Impossible:
    """Disjoint bundles that meet the demands, or a proof that there are none.

    After about `steps` of effort, it raises `Exhausted`.

    >>> meet_or_refute([demand([2, 2, 2], 3)] * 2, Deadline())
    Impossible(proof=(Weighing(weights=(1, 1, 1)),))
    """
    setting_up = _STEPS_PER_RATED_VALUE * sum(len(values) for values, _ in demands)
    return _settle(demands, Effort(deadline, setting_up + steps), proving=True)


def meet(demands: Sequence[Demand], effort: Effort) -> Allocation | None:
    """Disjoint bundles that meet the demands, or None if there are none. It may be `Exhausted`.

    >>> meet([Demand((2, 1), 2), Demand((1, 1), 1)], Effort(Deadline()))
    ((0,), (1,))
    """
    effort.spend(100 + sum(len(values) for values, _ in demands))
    found = _settle(demands, effort, proving=False)
    return None if isinstance(found, Impossible) else found


def within_budget(problem: DemandProblem, effort: Effort) -> Allocation | None:
    """Bundles that solve a problem with tolls, or None if there are none.

    >>> problem = DemandProblem([Demand((1, 1), 1)] * 2, tolls=[(5, 1), (0, 0)], budget=1)
    >>> within_budget(problem, Effort(Deadline()))
    ((1,), (0,))
    """
    if problem.m <= FEW_GOODS:
        with effort.turn(_BACKTRACKING_STEPS) as turn:
            return Backtracking(problem).search(turn)
    from ordinal_mms.verification.allocations.exact.branching import Branching

    return Branching(problem).search(effort)


def _settle(demands: Sequence[Demand], effort: Effort, *, proving: bool) -> Allocation | Impossible:
    """Set aside the agents who need nothing, and have `spec` check any allocation."""
    effort.deadline.check()
    needy = [i for i, (_, need) in enumerate(demands) if need > 0]
    found = _solve(DemandProblem([demands[i] for i in needy]), effort, proving) if needy else ()
    if isinstance(found, Impossible):
        return Impossible(tuple(_renumbered(step, needy) for step in found.proof))
    bundles = dict(zip(needy, found, strict=True))
    allocation = tuple(bundles.get(i, ()) for i in range(len(demands)))
    rows, needs = zip(*demands, strict=True)
    failures = check_allocation(rows, allocation, needs, complete=False)
    if failures:
        raise RuntimeError(f"the exact allocator is wrong on {demands}: {failures[0]}")
    return allocation


def _renumbered(step: Split | Weighing, agents: Sequence[int]) -> Split | Weighing:
    """A step of a proof about some of the agents, in the numbers that they have among all."""
    if isinstance(step, Weighing):
        return step
    return replace(step, agents=tuple(agents[i] for i in step.agents))


def _solve(problem: DemandProblem, effort: Effort, proving: bool) -> Allocation | Impossible:
    """Try the methods, cheapest first. Unless `proving`, a refusal may have an empty proof."""
    guess = neediest_first(problem.demands)
    if problem.is_solved_by(guess):
        return guess
    if problem.m <= FEW_GOODS:
        with effort.turn(_BACKTRACKING_STEPS) as turn:
            found = Backtracking(problem).search(turn)
            if found:
                return found
            if not proving:
                return Impossible(())
    # With equal weights, the argument is that there are too few goods.
    counting = (1,) * problem.m
    if plainly_outweighs(problem.demands, counting):
        return Impossible((Weighing(counting),))
    return _with_linear_programs(problem, effort)


def _with_linear_programs(problem: DemandProblem, effort: Effort) -> Allocation | Impossible:
    """Local search and branching take ever longer turns."""
    from ordinal_mms.verification.allocations.exact.branching import Branching
    from ordinal_mms.verification.allocations.exact.trading import Trading

    trading = None
    branching = None
    steps = _FIRST_TURN
    if problem.m > FEW_GOODS:
        effort.spend(_STEPS_PER_RATED_VALUE * problem.n * problem.m)
        capped = [Demand(tuple(min(x, need) for x in v), need) for v, need in problem.demands]
        rates = balancing_rates(capped, effort.deadline)
        weights, _ = weights_at(rates, capped)
        effort.deadline.check()
        if plainly_outweighs(problem.demands, weights):
            return Impossible((Weighing(weights),))
        trading = Trading(problem, rates)
    while True:
        if trading:
            with effort.turn(steps) as turn:
                return trading.search(turn)
        branching = branching or Branching(problem)
        with effort.turn(_BRANCHING_TURNS * steps) as turn:
            found = branching.search(turn)
            return found or Impossible(tuple(branching.steps))
        steps *= 2
