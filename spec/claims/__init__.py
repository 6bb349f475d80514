"""The catalogue: every statement has a permanent id, a place in the paper and a meaning."""

from collections.abc import Iterable

from ordinal_mms.spec.claims import (
    appendices,
    code,
    filling,
    section_1,
    section_3,
    section_4,
    section_4_cases,
    section_5,
    snake,
)
from ordinal_mms.spec.claims.model import Claim

# The symbols that the statements use in place of the paper's.
NOTATION = (
    "T is the threshold, the paper's ℓ after scaling. c is the value of the ℓ-th least valuable "
    "MMS bundle, the paper's ℓ − x. δ = ℓc − T is its ℓ(ℓ − 1 − x). In a single instance, "
    "x × k stands for k goods worth x, and share(ℓ, d, v) is the ℓ-out-of-d share."
)


def by_id(claims: Iterable[Claim]) -> dict[str, Claim]:
    catalogue: dict[str, Claim] = {}
    for claim in claims:
        if claim.id in catalogue:
            raise ValueError(f"two claims have the id {claim.id}")
        catalogue[claim.id] = claim
    return catalogue


_PARTS = (
    section_1,
    section_3,
    section_4,
    section_4_cases,
    filling,
    section_5,
    snake,
    appendices,
    code,
)
CLAIMS = by_id(claim for part in _PARTS for claim in part.CLAIMS)
