"""Proposition 1 and Remark 3: bundle by bundle for d ≤ 2, and by z3 over block counts for any d."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any

import z3

from ordinal_mms.reference import proposition_1 as construction
from ordinal_mms.reference.proposition_1 import AGENTS, block, block_size, number_of_goods
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.responsive import SetFunction
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.audit.examples.appendices.set_functions import (
    Table,
    rank_alike,
    responsiveness_violation,
    submodularity_violation,
    tabulate,
)
from ordinal_mms.verification.audit.findings import Finding, compared, equal
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.z3_calls import check, new_solver


def exhaustively(d: int = 2) -> list[Finding]:
    """The paper's valuations, on every bundle, partition and allocation."""
    tables = _tables(construction.valuation, d)
    findings = []
    for i, v in enumerate(tables, 1):
        singles = [v[1 << g] for g in range(number_of_goods(d))]
        findings += [
            equal(f"agent {i} ranks g1 > … > gm", all(a > b for a, b in pairwise(singles)), True),
            equal(f"a breach of agent {i}'s responsiveness", responsiveness_violation(v), None),
            equal(f"agent {i}'s 1-out-of-{d} share", _share(v, d), 1),
        ]
    return [*findings, _fair_allocations(tables, d)]


def exhaustively_strict(d: int = 2) -> list[Finding]:
    """The proposition under the paper's first definition, which its own valuations miss."""
    tables = _tables(construction.strict_valuation, d)
    breaches = [responsiveness_violation(v, strict=True) for v in tables]
    return [
        equal("breaches of responsiveness", breaches, [None, None]),
        _fair_allocations(tables, d),
    ]


def remark_3(d: int = 2) -> list[Finding]:
    """Submodular valuations that rank the bundles as those of Proposition 1 do."""
    tables = _tables(construction.submodular_valuation, d)
    alike = map(rank_alike, tables, _tables(construction.valuation, d))
    return [
        equal(
            "breaches of submodularity", list(map(submodularity_violation, tables)), [None, None]
        ),
        equal("the rankings are unchanged", all(alike), True),
        _fair_allocations(tables, d),
    ]


def _tables(valuation: Callable[[int, int], SetFunction], d: int) -> list[Table]:
    if d not in (1, 2):
        raise InputError("Only for d = 1 and d = 2 can every bundle be listed.")
    return [tabulate(valuation(agent, d), number_of_goods(d)) for agent in AGENTS]


def _share(v: Table, d: int) -> Value:
    """Read backwards, a table lists the complements."""
    return v[-1] if d == 1 else max(map(min, zip(v, reversed(v), strict=True)))


def _fair_allocations(tables: Sequence[Table], d: int) -> Finding:
    first, second = (_share(v, d) for v in tables)
    splits = zip(tables[0], reversed(tables[1]), strict=True)
    fair = sum(hers >= first and his >= second for hers, his in splits)
    return equal(f"allocations, of {len(tables[0])}, that give both their shares", fair, 0)


def by_counts(d: int = 3, deadline: Deadline | None = None) -> list[Finding]:
    """Whether a bundle is worth 1 depends only on how many goods it takes from each G_j.

    Y dominates X only if it has at least as many of the first k goods, for every k. So if being
    worth 1 passes from X to every Y that is level or ahead at the end of each block, and the
    smaller values add, then the valuation is responsive.
    """
    if d < 1:
        raise InputError("Proposition 1 needs d ≥ 1.")
    context = z3.Context()
    X, Y = ([z3.Int(f"{name}{j}", context) for j in range(d * d)] for name in "XY")
    within = [z3.And(c[j] >= 0, c[j] <= block_size(j)) for c in (X, Y) for j in range(d * d)]
    disjoint = [X[j] + Y[j] <= block_size(j) for j in range(d * d)]
    ahead = [x <= y for x, y in zip(accumulate(X), accumulate(Y), strict=True)]

    def possible(*conditions: Any) -> bool:
        return _satisfiable([*within, *conditions], context, deadline or Deadline())

    starts, stops = ([getattr(block(j), end) for j in range(d * d)] for end in ("start", "stop"))
    findings = [equal("the blocks tile the goods", [*starts, number_of_goods(d)], [0, *stops])]
    for i in AGENTS:
        lost = possible(*ahead, _wanted(i, d, X), z3.Not(_wanted(i, d, Y)))
        findings += [
            *_share_is_one(i, d),
            equal(f"agent {i + 1} can have 1", possible(*disjoint, _wanted(i, d, X)), True),
            equal(f"agent {i + 1} can lose 1 by a dominating bundle", lost, False),
        ]
    both = possible(*disjoint, _wanted(0, d, X), _wanted(1, d, Y))
    return [*findings, equal("both agents can have 1", both, False)]


def _share_is_one(agent: int, d: int) -> list[Finding]:
    """The partition P or Q of the proof."""
    lines = construction.lines(agent, d)
    blocks = range(d * d)
    parts = [[block_size(j) if j in line else 0 for j in blocks] for line in lines]
    wanted = sum(construction.is_wanted(agent, d, counts) for counts in parts)
    used = sorted(j for line in lines for j in line)
    return [
        equal(f"agent {agent + 1}'s parts use each block once", used == list(blocks), True),
        compared(f"agent {agent + 1}'s parts worth 1", Relation(wanted, "==", d)),
    ]


def _wanted(agent: int, d: int, counts: Sequence[Any]) -> Any:
    B = [majority.holds() for majority in construction.majorities(counts)]
    return z3.Or([z3.And([B[j] for j in line]) for line in construction.lines(agent, d)])


def _satisfiable(conditions: Sequence[Any], context: Any, deadline: Deadline) -> bool:
    solver = new_solver(context=context)
    solver.add(*conditions)
    answer = check(solver, deadline)
    if answer is None:
        raise RuntimeError(f"z3 answered unknown ({solver.reason_unknown()})")
    return answer
