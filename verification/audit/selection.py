"""Which claims and checks an audit of some claims must take in."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from ordinal_mms.spec.claims.model import Claim
from ordinal_mms.verification.audit.evidence import Check, EvidenceKind
from ordinal_mms.verification.audit.reach import reach

# These can fail only on the claims that they name.
_SELF_CONTAINED = (EvidenceKind.PROOF, EvidenceKind.WITNESS, EvidenceKind.MEASUREMENT)


def is_about_code(id: str) -> bool:
    """Is this a claim about the text of our functions, and not about the mathematics?"""
    return id.startswith("code/")


def with_dependencies(ids: Iterable[str], claims: Mapping[str, Claim]) -> set[str]:
    """These claims and all that they rest on. An erratum rests on its witness alone."""
    found: set[str] = set()
    waiting = list(ids)
    while waiting:
        id = waiting.pop()
        if id not in found:
            found.add(id)
            waiting += claims[id].depends_on
    return found


def bearing_on(ids: Iterable[str], claims: Mapping[str, Claim]) -> set[str]:
    """These claims, all that they rest on, and the claims about the text of their code.

    Of several claims about the text of one function, the one with the least other code is taken.
    """
    beneath = with_dependencies(ids, claims)
    # The proof of a text takes in all that it calls, and an erratum needs only its witness.
    of_paper = [claims[id] for id in beneath if not is_about_code(id)]
    functions = {name for claim in of_paper if claim.repair is None for name in claim.code}
    widest_first = sorted(filter(is_about_code, claims), key=lambda id: -len(claims[id].code))
    narrowest = {name: id for id in widest_first for name in claims[id].code}
    of_text = (narrowest[name] for name in functions if name in narrowest)
    return beneath | with_dependencies(of_text, claims)


def selected(
    checks: Sequence[Check], ids: Collection[str], claims: Mapping[str, Claim]
) -> list[Check]:
    """The checks that name one of these claims, or that can find it or its code wrong."""
    wanted = set(ids)
    # No run can refute an erratum further, or a bound on a running time at all.
    timed = {
        id for check in checks if check.kind is EvidenceKind.MEASUREMENT for id in check.claims
    }
    refutable = [claims[id] for id in wanted - timed if claims[id].repair is None]
    marked = (replace(check, touches=_touched(check, refutable)) for check in checks)
    return [check for check in marked if check.touches or wanted.intersection(check.claims)]


def _touched(check: Check, claims: Collection[Claim]) -> frozenset[str]:
    """The claims that the check can assert, or whose code it runs or reads a second time."""
    if check.kind in _SELF_CONTAINED or not claims:
        return frozenset()
    reached = reach(check.run)
    # Nearly every check calls the definitions of spec/, but only their own checks judge them.
    judged = {
        name.removeprefix("ordinal_mms.")
        for name in reached.names
        if name.startswith("ordinal_mms.reference.")
    }
    judged.add(check.formula)
    return frozenset(
        claim.id for claim in claims if claim.id in reached.texts or judged.intersection(claim.code)
    )
