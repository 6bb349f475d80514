"""Hold the states of real runs against theorems, with the evaluator."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from random import Random

from ordinal_mms.reference.run import ClaimViolation
from ordinal_mms.spec.types import Bundle
from ordinal_mms.verification.audit.counterexamples import as_witness
from ordinal_mms.verification.audit.evidence import (
    Check,
    CheckOutcome,
    EvidenceKind,
    code_fault,
    failed,
    passed,
)
from ordinal_mms.verification.proofs.kernel.definitions import expanded, meaning
from ordinal_mms.verification.proofs.kernel.printing import text
from ordinal_mms.verification.proofs.kernel.rules import Theorem
from ordinal_mms.verification.proofs.kernel.terms import Node
from ordinal_mms.verification.proofs.values import Values, evaluator
from ordinal_mms.verification.runner.deadline import Deadline


@dataclass(frozen=True)
class State:
    """The code has reached values of which this theorem speaks.

    Its hypotheses must be true there, and so must its conclusions. Those in `skip` are left out:
    they range over all allocations or partitions, which would take too long to try.
    """

    theorem: Theorem
    values: Values
    skip: Sequence[Node] = ()


def at(values: Values, *theorems: Theorem, **more: object) -> Iterator[State]:
    """All these theorems speak of these values."""
    return (State(theorem, {**values, **more}) for theorem in theorems)


States = Callable[[Random], Iterator[State]]
# It keeps the values alive, since a function among them is told by its address.
Met = dict[tuple[int, str], object]


def followed(
    name: str, scope: str, states: States, theorems: Sequence[Theorem], seeds: range
) -> Check:
    """A check that makes one run for each seed. It passes only if all `theorems` are reached."""
    claims = tuple(
        dict.fromkeys(claim for theorem in theorems for claim in theorem.notes["proves"])
    )
    scope = f"the proved statements, evaluated on {len(seeds)} real runs: {scope}"
    reached = tuple(theorem.name for theorem in theorems)
    run = partial(follow, states, seeds, claims[0])
    return Check(f"runs/{name}", claims, EvidenceKind.TEST, scope, run, must_count=reached, cost=1)


def follow(states: States, seeds: range, claim: str, deadline: Deadline) -> CheckOutcome:
    """Hold every state of each run against its theorem. The first false clause fails the check."""
    counts: Counter[str] = Counter()
    for seed in seeds:
        met: Met = {}
        try:
            for state in states(Random(seed)):
                deadline.check()
                false = _false_part(state, met)
                if false is not None:
                    detail = f"a real run does not meet {state.theorem.name}: {text(false)}"
                    blamed = (*state.theorem.notes["proves"], claim)[0]
                    return code_fault(blamed, detail, as_witness(state.values))
                counts[state.theorem.name] += 1
        except ClaimViolation as violation:
            return failed(violation.claim, str(violation), {"seed": str(seed)})
    return passed(counts=counts)


def _false_part(state: State, met: Met) -> Node | None:
    """A clause of the theorem that is false in this state, if any. Those `met` before are kept."""
    value = evaluator(state.values)
    skipped = set(state.skip)
    parts = (part for part in (*state.theorem.given, *state.theorem.then) if part not in skipped)
    for clause in (clause for part in parts for clause in _clauses(part)):
        values = [state.values.get(x.data) for x in clause.free]
        key = (id(clause), repr(values))
        if key not in met and not value(expanded(clause)):
            return clause
        met[key] = values
    return None


@cache
def _clauses(term: Node) -> tuple[Node, ...]:
    """All that must be true for the term to be, so that a failure names the one at fault."""
    if term.op == "defined" and not term.data.opaque:
        return _clauses(meaning(term))
    if term.op == "and":
        return tuple(clause for part in term.args for clause in _clauses(part))
    return (term,)


def stacked(each: Sequence[Values]) -> dict[str, list[object]]:
    """One list for each variable, with an entry for each agent or round."""
    return {name: [values[name] for values in each] for name in each[0]}


def labels(m: int, bundles: Iterable[tuple[int, Bundle]]) -> list[int]:
    """For each good, the number of its bundle, or −1 if it is in none."""
    label = {g: j for j, bundle in bundles for g in bundle}
    return [label.get(g, -1) for g in range(m)]
