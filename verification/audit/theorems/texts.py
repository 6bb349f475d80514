"""The proofs of the Python text as checks of the audit: one part for each function."""

from collections.abc import Collection
from functools import partial
from typing import TYPE_CHECKING

from ordinal_mms.verification.audit.evidence import (
    Check,
    CheckOutcome,
    EvidenceKind,
    EvidenceResult,
    undecided,
)
from ordinal_mms.verification.proofs.checking import Unproved
from ordinal_mms.verification.runner.deadline import Deadline

if TYPE_CHECKING:
    from ordinal_mms.verification.proofs.code.checking import TextProof

# CPU seconds for both solvers, as a rough guess.
_COST_OF_AN_OBLIGATION = 0.1


def proofs_for(claims: Collection[str] | None) -> list[tuple["TextProof", list[str]]]:
    """The proof of each function that these claims rest on, with those of them that do."""
    from ordinal_mms.verification.proofs.code.checking import with_callees
    from ordinal_mms.verification.proofs.code.claims import CONTRACTS, STATED_BY

    found: dict[str, tuple[TextProof, list[str]]] = {}
    for claim, tops in STATED_BY.items():
        if claims is None or claim in claims:
            for proof in with_callees(tops, CONTRACTS):
                found.setdefault(proof.name, (proof, []))[1].append(claim)
    return list(found.values())


def check_of(proof: "TextProof", claims: list[str]) -> Check:
    """The audit's check of one proof of a function's text, as evidence for these claims."""
    from ordinal_mms.verification.proofs.code.checking import contract_text
    from ordinal_mms.verification.proofs.code.claims import STATED_BY

    states = tuple(claim for claim in claims if proof.contract in STATED_BY[claim])
    return Check(
        "proof",
        tuple(claims),
        EvidenceKind.PROOF,
        "all sizes",
        run=partial(verify, proof.contract.name, _rests_on(proof), bool(states)),
        part=proof.name,
        cost=_COST_OF_AN_OBLIGATION * (len(proof.obligations) + 10),
        formal=contract_text(proof.contract, in_full=bool(states)),
        sentence=proof.contract.sentence,
        argument="ours",
        rests_on=_rests_on(proof),
        states=states,
    )


def _rests_on(proof: "TextProof") -> tuple[str, ...]:
    cited = {lemma.name for each in proof.obligations for lemma in each.cites & proof.lemmas}
    callees = {callee.name.removeprefix("ordinal_mms.") for callee in proof.callees}
    return tuple(sorted(cited | callees))


def verify(
    name: str, rests_on: tuple[str, ...], states_a_claim: bool, deadline: Deadline
) -> CheckOutcome:
    """`rests_on` has the lemmas and callees that other parts of the same audit check."""
    from ordinal_mms.verification.proofs.code.checking import text_proof
    from ordinal_mms.verification.proofs.code.claims import CONTRACTS, EXAMPLES
    from ordinal_mms.verification.proofs.code.examples import all_hold

    (contract,) = (each for each in CONTRACTS if each.name == name)
    if states_a_claim and not all_hold(contract.before, contract, EXAMPLES[contract]):
        return undecided(f"the example of {name} does not meet what its contract requires")
    proof = text_proof(contract, CONTRACTS)
    try:
        proved = proof.check(deadline)
    except Unproved as cause:
        return undecided(str(cause))
    if _rests_on(proof) != rests_on:
        return undecided(f"the text of {proof.name} changed while the audit ran")
    return CheckOutcome(
        EvidenceResult.PASSED,
        counts={
            "functions": 1,
            "obligations": len(proved),
            "confirmed by cvc5": sum("cvc5" in each.solvers for each in proved.values()),
        },
        obligations={name: each.solvers for name, each in proved.items()},
        axioms=tuple(sorted({axiom for each in proved.values() for axiom in each.axioms})),
    )
