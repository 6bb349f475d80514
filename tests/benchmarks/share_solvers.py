"""The contestants of the share benchmark. Each returns a partition that it claims is the best."""

import math
import time

from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import quick_bounds
from ordinal_mms.verification.shares.solve import solve_share


class CpuDeadline(Deadline):
    """Counts this process's CPU seconds, so that other load on the machine does not matter."""

    def expired(self):
        return time.process_time() >= self.end

    def remaining(self):
        return 0.0 if self.expired() else math.inf


def branch_and_bound(values, ell, d, cap):
    found = solve_share(values, ell, d, CpuDeadline(time.process_time() + cap), "branch-and-bound")
    return found.partition if found.exact else None


def z3(values, ell, d, cap):
    found = solve_share(values, ell, d, Deadline(), "z3")
    return found.partition if found.exact else None


def cp_sat(values, ell, d, cap):
    """Boolean assignment with broken symmetry, between the greedy and the averaging bound."""
    from ortools.sat.python import cp_model

    known, model = quick_bounds(values, ell, d), cp_model.CpModel()
    goods = sorted(range(len(values)), key=values.__getitem__, reverse=True)
    inside = {(g, j): model.new_bool_var("") for g in goods for j in range(d)}
    loads = [model.new_int_var(0, sum(values), "") for _ in range(d)]
    for g in goods:
        model.add_exactly_one(inside[g, j] for j in range(d))
    for j, load in enumerate(loads):
        model.add(load == sum(values[g] * inside[g, j] for g in goods))
    model.add(sum(loads) == sum(values))
    share = model.new_int_var(known.lower, known.upper, "")
    if ell == 1:
        for j, load in enumerate(loads):
            model.add(share <= load)
            model.add_bool_and(~inside[g, j] for g in goods[:j])
    else:
        for j in range(d - 1):
            model.add(loads[j] <= loads[j + 1])
        model.add(share == sum(loads[:ell]))
    model.maximize(share)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if (status := solver.solve(model)) != cp_model.OPTIMAL:
        raise RuntimeError(solver.status_name(status))
    return [[g for g in goods if solver.value(inside[g, j])] for j in range(d)]


def _prtpy(method):
    def solve(values, ell, d, cap):
        import prtpy

        goal = prtpy.obj.MaximizeSmallestSum if ell == 1 else prtpy.obj.MaximizeKSmallestSums(ell)
        algorithm = getattr(prtpy.partitioning, method)
        return prtpy.partition(algorithm, d, dict(enumerate(values)), objective=goal)

    return solve


OURS = "branch-and-bound"
# Each peer's methods. Of prtpy's other exact ones, dynamic programming is far slower, and the rest
# minimise a difference, which is not the share.
PEERS = {
    "z3": {"z3": z3},
    "CP-SAT": {"CP-SAT": cp_sat},
    "prtpy": {f"prtpy {name}": _prtpy(name) for name in ("cg", "ilp")},
}
SOLVERS = {OURS: branch_and_bound} | {
    name: solve for methods in PEERS.values() for name, solve in methods.items()
}
