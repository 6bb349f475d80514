"""Run CrossHair on each contract, and read its answer. Only "confirmed over all paths" passes."""

import ast
import inspect
import sys
from functools import partial

from ordinal_mms.reference.run import ClaimViolation
from ordinal_mms.verification.audit.contracts.statements import CONTRACTS, CheckedProperty
from ordinal_mms.verification.audit.evidence import (
    Check,
    CheckOutcome,
    EvidenceKind,
    code_fault,
    failed,
    passed,
    undecided,
)
from ordinal_mms.verification.runner.deadline import Deadline

# Each contract takes a second or less, so this only stops one that can no longer be finished.
MOST_SECONDS = 60.0


def checks() -> list[Check]:
    return [
        Check(
            f"crosshair/{name}",
            (contract.claim,),
            EvidenceKind.CONTRACT,
            f"CrossHair, on integers: {contract.scope}",
            partial(confirm, contract),
            must_count=("contracts confirmed",),
            cost=0.5,
        )
        for name, contract in CONTRACTS.items()
    ]


def confirm(contract: CheckedProperty, deadline: Deadline) -> CheckOutcome:
    """Ask CrossHair to confirm one contract over all paths."""
    from crosshair.core_and_libs import AnalysisKind, MessageType, analyze_function, run_checkables
    from crosshair.options import AnalysisOptionSet

    seconds = min(MOST_SECONDS, deadline.remaining())
    options = AnalysisOptionSet(
        analysis_kind=[AnalysisKind.PEP316],
        per_condition_timeout=seconds,
        per_path_timeout=seconds,
        max_uninteresting_iterations=sys.maxsize,
    )
    messages = run_checkables(analyze_function(contract.function, options))
    if [message.state for message in messages] == [MessageType.CONFIRMED]:
        return passed(counts={"contracts confirmed": 1})
    for message in messages:
        if message.state in (MessageType.POST_FAIL, MessageType.EXEC_ERR):
            return _replay(contract, message.message)
    answer = " ".join(message.message for message in messages) or "It found nothing to check."
    return undecided(f"CrossHair did not confirm the contract: {answer}")


def _replay(contract: CheckedProperty, message: str) -> CheckOutcome:
    """A counterexample counts only if the plain call fails too."""
    call = message.rpartition("when calling ")[2].partition(" (which returns")[0]
    arguments = _literals(call)
    names = inspect.signature(contract.function).parameters
    witness = {name: str(argument) for name, argument in zip(names, arguments, strict=True)}
    detail = f"the contract fails at {call}"
    try:
        if contract.function(*arguments):
            return undecided(f"CrossHair's counterexample {call} holds on plain integers")
    except ClaimViolation as violation:
        return failed(violation.claim, detail, witness)
    return code_fault(contract.claim, detail, witness)


def _literals(call: str) -> list[object]:
    """The arguments of a call that CrossHair printed. It writes a repeated one as `v1:=…, v1`."""
    tree = ast.parse(call, mode="eval")
    named = {n.target.id: n.value for n in ast.walk(tree) if isinstance(n, ast.NamedExpr)}

    def read(node: ast.expr) -> object:
        if isinstance(node, ast.NamedExpr):
            return read(node.value)
        return ast.literal_eval(named[node.id] if isinstance(node, ast.Name) else node)

    return [read(node) for node in next(n for n in ast.walk(tree) if isinstance(n, ast.Call)).args]
