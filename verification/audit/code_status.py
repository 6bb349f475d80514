"""What an audit knows of our code for a claim, apart from what it knows of the mathematics."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from ordinal_mms.verification.audit.evidence import EvidenceKind, EvidenceResult
from ordinal_mms.verification.audit.gathering import Evidence, Ran
from ordinal_mms.verification.audit.selection import is_about_code

# These look at a statement alone, and run none of the reference.
OF_THE_STATEMENT = (EvidenceKind.PROOF, EvidenceKind.WITNESS)


class CodeStatus(StrEnum):
    """How the checks of the code ended. Each outweighs those before it."""

    UNCHECKED = "unchecked"
    PASSED = "passed"
    UNDECIDED = "undecided"
    FAILED = "failed"


@dataclass(frozen=True)
class CodeJudgement:
    """The status of the code, and for one that is undecided or failed, the check to look at."""

    status: CodeStatus = CodeStatus.UNCHECKED
    cause: str = ""


@dataclass(frozen=True)
class CodeFault:
    """An input on which our code for a claim is certainly wrong, and the check that found it."""

    claim: str
    check: str
    detail: str
    witness: Mapping[str, object]


def worst(judgements: Iterable[CodeJudgement]) -> CodeJudgement:
    """The first of the gravest."""
    order = list(CodeStatus)
    return max(judgements, key=lambda each: order.index(each.status), default=CodeJudgement())


def own_code(id: str, evidence: Sequence[Evidence], ran: Ran) -> CodeJudgement:
    """The judgement on the code of this claim alone, without what it rests on."""
    # A check that never ended says more than those that were left out for it, so it comes first.
    stuck = [(check, outcome) for check, outcome in ran if outcome.stuck_in]
    return worst(
        [*_by_other_checks(id, stuck), *_by_evidence(id, evidence), *_by_other_checks(id, ran)]
    )


def _by_evidence(id: str, evidence: Sequence[Evidence]) -> Iterator[CodeJudgement]:
    for each in evidence:
        if each.kind in OF_THE_STATEMENT and not is_about_code(id):
            continue
        cause = f"{each.id}, on {id}: {each.detail}"
        if each.result is EvidenceResult.FAILED:
            yield CodeJudgement(CodeStatus.FAILED, cause)
        elif each.is_unfinished:
            yield CodeJudgement(CodeStatus.UNDECIDED, cause)
        else:
            yield CodeJudgement(CodeStatus.PASSED)


def _by_other_checks(id: str, ran: Ran) -> Iterator[CodeJudgement]:
    """A check that could have found this code wrong leaves it in doubt, unless it passed."""
    for check, outcome in ran:
        if id in check.touches and outcome.result is not EvidenceResult.PASSED:
            yield CodeJudgement(CodeStatus.UNDECIDED, f"{check.id}: {outcome.detail}")
