"""Ask whether any values on the current path have d bundles that each reach a threshold."""

import threading
from typing import Any

import z3

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Partition, Valuation, Value
from ordinal_mms.verification.audit.bounded.scenario import GivenInputs
from ordinal_mms.verification.runner.z3_calls import check, new_solver
from ordinal_mms.verification.symbolic.linear import evaluate
from ordinal_mms.verification.symbolic.number import Symbolic
from ordinal_mms.verification.symbolic.solver import Unfinished

_of_this_thread = threading.local()


def assume_covering(given: GivenInputs, v: Valuation, d: int, t: Value) -> Partition | None:
    """Narrow the path to values with such a d-partition, and return it. None if there are none.

    It takes one query, where picking each partition in turn would take thousands. Narrowing drops
    other values of the path, so the caller must go on to report a failure.
    """
    partition = _find_covering(given, v, d, t)
    for bundle in partition or ():
        given.assume(Relation(value(v, bundle), ">=", t))
    return partition


def _context() -> Any:
    """A new context for each of thousands of queries would cost more than the queries."""
    if not hasattr(_of_this_thread, "context"):
        _of_this_thread.context = z3.Context()
    return _of_this_thread.context


def _find_covering(given: GivenInputs, v: Valuation, d: int, t: Value) -> Partition | None:
    """Ask z3 for values on this path, and a d-partition whose bundles each reach t."""
    path = given.path
    solver = new_solver(context=_context())
    solver.set("arith.solver", 2, "relevancy", 0)
    x = z3.RealVector("x", len(path.values), solver.ctx)
    zero = z3.RealVal(0, solver.ctx)
    solver.add([inequality.on(x) for inequality in path.condition])
    *worths, threshold = (
        zero + (evaluate(number.form, x) if isinstance(number, Symbolic) else number)
        for number in (*v, t)
    )
    # Bundles are numbered by their first goods, so good g is in one of the first g + 1.
    holds = [
        [z3.Bool(f"holds{g}_{j}", solver.ctx) for j in range(d)[: g + 1]] for g in range(len(v))
    ]
    for g, row in enumerate(holds):
        solver.add(z3.Or(row), z3.AtMost(*row, 1))
        for j in range(1, len(row)):
            solver.add(z3.Implies(row[j], z3.Or([earlier[j - 1] for earlier in holds[j - 1 : g]])))
    for j in range(d):
        load = z3.Sum([zero, *(z3.If(holds[g][j], worths[g], 0) for g in range(j, len(v)))])
        solver.add(load >= threshold)
    answer = check(solver, path.deadline)
    if answer is None:
        raise Unfinished(f"z3 answered unknown ({solver.reason_unknown()})")
    if not answer:
        return None
    model = solver.model()
    return tuple(
        tuple(g for g in range(j, len(v)) if z3.is_true(model.eval(holds[g][j], True)))
        for j in range(d)
    )
