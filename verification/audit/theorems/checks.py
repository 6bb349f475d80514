"""The theorems as checks of the audit, and as SMT-LIB files."""

from collections.abc import Collection, Iterator
from functools import partial

from ordinal_mms.verification.audit.counterexamples import as_witness
from ordinal_mms.verification.audit.evidence import (
    Argument,
    Check,
    CheckOutcome,
    EvidenceKind,
    EvidenceResult,
    failed,
    undecided,
)
from ordinal_mms.verification.audit.theorems import texts
from ordinal_mms.verification.proofs import models, solving
from ordinal_mms.verification.proofs.catalogue import theorems
from ordinal_mms.verification.proofs.checking import Unproved, check_step
from ordinal_mms.verification.proofs.kernel import printing
from ordinal_mms.verification.proofs.kernel.rules import AXIOMS, Theorem
from ordinal_mms.verification.runner.deadline import Deadline


def needed_by(claims: Collection[str] | None) -> dict[Theorem, list[str]]:
    """Each theorem that these claims rest on, earliest first, with those of them that do."""
    needing: dict[Theorem, list[str]] = {}
    for top in theorems().values():
        for claim in (c for c in top.notes["proves"] if claims is None or c in claims):
            for theorem in top.foundation - set(AXIOMS):
                if claim not in needing.setdefault(theorem, []):
                    needing[theorem].append(claim)
    for proof, about in texts.proofs_for(claims):
        for theorem in proof.lemmas:
            needing[theorem] = list(dict.fromkeys([*needing.get(theorem, []), *about]))
    return dict(sorted(needing.items(), key=lambda item: item[0].serial))


def checks(claims: Collection[str] | None = None) -> list[Check]:
    """One part for each theorem. A claim's proof passes only if every one beneath it does."""
    found = []
    for theorem, needing in needed_by(claims).items():
        if theorems().get(theorem.name) is not theorem:
            raise LookupError(f"the theorem {theorem.name} is unlisted, or its name is taken")
        if len(theorem.notes["proves"]) > 1 and len(theorem.then) > 1:
            raise LookupError(f"split {theorem.name}: a counterexample must tell which claim fails")
        found.append(
            Check(
                "proof",
                tuple(needing),
                EvidenceKind.PROOF,
                "all sizes",
                run=partial(verify, theorem.name),
                part=theorem.name,
                formal=formal(theorem),
                sentence=" ".join(theorem.sentence.split()),
                argument=_argument(theorem),
                rests_on=tuple(sorted(cited.name for cited in theorem.cites - set(AXIOMS))),
                states=tuple(claim for claim in needing if claim in theorem.notes["proves"]),
            )
        )
    return found + [texts.check_of(*each) for each in texts.proofs_for(claims)]


def formal(theorem: Theorem) -> str:
    """The statement, and for one that states a claim, every definition that it uses."""
    used = printing.definitions_in([theorem.formula])
    beneath = printing.records_text(used)
    beneath += map(printing.definition_text, used if theorem.notes["proves"] else [])
    lines = [f"{'' if i else 'where':>6} {line}" for i, line in enumerate(beneath)]
    return "\n".join([printing.statement_text(theorem), *lines])


def _argument(theorem: Theorem) -> Argument:
    """The package tells whose argument it is. A library lemma is nobody's, unless it is a claim."""
    if "argument" in theorem.notes:
        stated: Argument = theorem.notes["argument"]
        return stated
    if ".ours." in theorem.module or ".code." in theorem.module:
        return "ours"
    if ".library." in theorem.module:
        return "ours" if theorem.notes["proves"] else ""
    return "paper"


def smt_lib_files(claims: Collection[str] | None = None) -> Iterator[tuple[str, str]]:
    of_texts = [each for proof, _ in texts.proofs_for(claims) for each in proof.obligations]
    for theorem in [*needed_by(claims), *of_texts]:
        yield f"{theorem.name}.smt2", solving.smt_lib(theorem)


def verify(name: str, deadline: Deadline) -> CheckOutcome:
    """Check that one theorem follows from those that it cites."""
    theorem = theorems()[name]
    try:
        proved = check_step(theorem, deadline)
    except Unproved as cause:
        return _refutation(theorem, deadline) or undecided(str(cause))
    counts = {
        "obligations": 1,
        "confirmed by cvc5": int("cvc5" in proved.solvers),
        "satisfiable sets of hypotheses": int(bool(theorem.notes["proves"])),
    }
    solvers = {name: proved.solvers}
    return CheckOutcome(
        EvidenceResult.PASSED, counts=counts, obligations=solvers, axioms=proved.axioms
    )


def _refutation(theorem: Theorem, deadline: Deadline) -> CheckOutcome | None:
    """A failed proof refutes nothing. Only values on which the statement is false do."""
    claims = theorem.notes["proves"]
    for i in range(len(theorem.then) if claims else 0):
        values = models.counterexample(theorem, i, deadline)
        if values is not None:
            detail = f"{theorem.name} is false here (positions count from 0)"
            return failed(claims[0], detail, as_witness(values))
    return None
