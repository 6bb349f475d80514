"""Check one theorem: its obligation is discharged, and it is not about nothing."""

from dataclasses import dataclass

from ordinal_mms.verification.proofs import models, solving
from ordinal_mms.verification.proofs.kernel.printing import text
from ordinal_mms.verification.proofs.kernel.rules import AXIOMS, Theorem
from ordinal_mms.verification.runner.deadline import Deadline


class Unproved(Exception):
    """The theorem is not established. That does not make it false."""


@dataclass(frozen=True)
class Proved:
    """A finished proof: the solvers that discharged it, and the axioms that it assumes."""

    solvers: tuple[str, ...]
    axioms: tuple[str, ...]


def check_step(theorem: Theorem, deadline: Deadline) -> Proved:
    """Check that the theorem follows from those that it cites, or raise `Unproved`."""
    script = solving.smt_lib(theorem)
    if not solving.z3_proves(script, deadline):
        raise Unproved(f"z3 did not discharge {theorem.name}")
    second = solving.cvc5_answer(script, deadline) if solving.has_cvc5() else None
    if second == "sat":
        raise Unproved(f"z3 and cvc5 disagree about {theorem.name}")
    # A lemma about nothing can make no claim false or empty, so the tests alone look at those.
    premise = models.impossible_premise(theorem, deadline) if theorem.notes["proves"] else None
    if premise is not None:
        raise Unproved(f"nothing meets these hypotheses of {theorem.name}: {text(premise)}")
    axioms = tuple(axiom.name for axiom in AXIOMS if axiom in theorem.foundation)
    return Proved(("z3", "cvc5") if second == "unsat" else ("z3",), axioms)


def prove(theorem: Theorem, deadline: Deadline) -> Proved:
    """Check that the theorem follows from the axioms. The audit takes these steps in parallel."""
    beneath = sorted({theorem} | (theorem.foundation - set(AXIOMS)), key=lambda t: t.serial)
    steps = [check_step(step, deadline) for step in beneath]
    return Proved(min((step.solvers for step in steps), key=len), steps[-1].axioms)
