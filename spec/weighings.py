"""The released path of `ordinal_mms.spec.certificates.weighings`."""

from ordinal_mms.spec.certificates.weighings import (
    Demand,
    Proof,
    Spend,
    Split,
    Weighing,
    cases,
    check_proof,
    demand,
    lightest_bundle,
    plainly_outweighs,
)

__all__ = [
    "Demand",
    "Proof",
    "Spend",
    "Split",
    "Weighing",
    "cases",
    "check_proof",
    "demand",
    "lightest_bundle",
    "plainly_outweighs",
]
