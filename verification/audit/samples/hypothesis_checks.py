"""Hypothesis as evidence. It is imported only when its checks are listed."""

from functools import partial

from ordinal_mms.verification.audit.divider_turn import DIVIDER_CLAIMS, TO_STEP_3
from ordinal_mms.verification.audit.evidence import Check, EvidenceKind, Level
from ordinal_mms.verification.audit.samples.sizes import MOST_AGENTS, MOST_BINS, MOST_ELL

DIVIDER_SLACKS = (
    "lemma-1",
    "lemma-2",
    "case-2/average-waste",
    "equation-4/gaps",
    "step-2/paired-waste",
    "step-3/average-waste",
)
ALGORITHM_2_CLAIMS = (
    "theorem-1",
    "algorithm-2",
    "algorithm-1",
    "algorithm-1/earlier-unacceptable",
    "divider/earlier-balanced",
    "matching/envy-free",
    "matching/nonempty",
    "scaling/share-is-ell",
    "ordering/ordered",
    "ordering/picking-sequence",
)
THEOREM_2_CLAIMS = ("theorem-2", "algorithm-3", "lemma-4", "lemma-5", "lemma-5/containment")


def checks(level: Level, seed: int) -> list[Check]:
    """One search for each property. The full level tries eight times as many examples."""
    from ordinal_mms.verification.audit.samples import properties
    from ordinal_mms.verification.audit.samples.steered import search_for_failure

    factor = 1 if level is Level.QUICK else 8

    def check(
        name: str,
        claims: tuple[str, ...],
        about: str,
        examples: int,
        steered: tuple[str, ...] = (),
        must_count: tuple[str, ...] = (),
    ) -> Check:
        """The search on the function of `properties` that has this name."""
        steering = ", steered toward the least slack" if steered else ""
        return Check(
            f"hypothesis/{name.replace('_', '-')}",
            claims,
            EvidenceKind.TEST,
            f"generated {about}{steering}",
            partial(
                search_for_failure, getattr(properties, name), steered, examples * factor, seed
            ),
            must_count=("cases", *must_count),
            cost=2.0 * factor,
        )

    sizes = f"n ≤ {MOST_AGENTS}, ℓ ≤ {MOST_ELL}"
    agents = f"instances, n ≤ {MOST_AGENTS}"
    return [
        check("divider", DIVIDER_CLAIMS, f"turns, {sizes}", 500, DIVIDER_SLACKS, TO_STEP_3),
        check("algorithm_2", ALGORITHM_2_CLAIMS, f"instances, {sizes}", 80),
        check("lemma_3", ("lemma-3",), f"goods of up to {MOST_BINS} bins", 300, ("lemma-3",)),
        check("theorem_2", THEOREM_2_CLAIMS, agents, 80, ("lemma-4",)),
    ]
