"""The conjectures that have names."""

from collections.abc import Callable
from dataclasses import dataclass

from ordinal_mms.spec.question import Question
from ordinal_mms.verification.search.conjectures.fillings import BidirectionalShare, Unidirectional
from ordinal_mms.verification.search.conjectures.model import Conjecture
from ordinal_mms.verification.search.conjectures.thresholds import (
    BalancedReasonableShare,
    ReasonableShare,
)
from ordinal_mms.verification.search.conjectures.tightness import Tightness


@dataclass(frozen=True)
class Named:
    """A conjecture that `search` knows by name, with its `source` in the paper.

    `out_of` is the default D, as a formula. One with nothing to `build` is about existence.
    """

    claim: str
    source: str
    out_of: str
    build: Callable[[Question], Conjecture] | None
    only_ell_1: bool = False


NAMED = {
    "budish": Named(
        "An ℓ-out-of-D allocation exists.",
        "Section 6",
        "ell*n+1",
        None,
    ),
    "remark-2": Named(
        "The BBFS is at least the 1-out-of-D share.",
        "Remark 2",
        "floor(3*n/2)",
        BidirectionalShare,
        only_ell_1=True,
    ),
    "tightness": Named(
        "The balanced divider builds n − k bundles worth her ℓ-out-of-D share.",
        "Example 6",
        "floor((ell+1/2)*n)-1",
        Tightness,
    ),
    "unidirectional": Named(
        "Unidirectional bag-filling gives every agent her 1-out-of-D share.",
        "Appendix C",
        "ceil(3*n/2)",
        Unidirectional,
        only_ell_1=True,
    ),
    "reasonable": Named(
        "The ℓ-out-of-D share is a reasonable threshold.",
        "Example 2",
        "(ell+1)*n-3",
        ReasonableShare,
    ),
    "reasonable-balanced": Named(
        "The ℓ-out-of-D share is a reasonable threshold when all bundles are ℓ-balanced.",
        "Example 6",
        "floor((ell+1/2)*n)-1",
        BalancedReasonableShare,
    ),
}
