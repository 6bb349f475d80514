"""Evidence for the examples and the appendices: which function recomputes each, and on what."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random

from ordinal_mms.reference.run import Run
from ordinal_mms.reference.two_thirds import Reading, five_steps
from ordinal_mms.reference.unidirectional import unidirectional_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Valuation
from ordinal_mms.verification.audit.evidence import Check, EvidenceKind, Level
from ordinal_mms.verification.audit.examples import limits, section_3, single_instances
from ordinal_mms.verification.audit.examples.appendices import (
    appendix_a,
    appendix_b,
    appendix_c,
    appendix_d,
    proposition_1,
)
from ordinal_mms.verification.audit.findings import Finding, compared, equal
from ordinal_mms.verification.audit.recomputing import Recompute, asserted, recomputed

PROPOSITION_1_STEPS = ("proposition-1/domination", "proposition-1/shares", "proposition-1/conflict")


def checks(level: Level, seed: int) -> list[Check]:
    full = level is Level.FULL
    return [
        *single_instances.checks(),
        *_bounded(full),
        *_examples(full),
        *_samples(full, Random(seed)),
    ]


def _bounded(full: bool) -> Iterator[Check]:
    """Statements of the appendices and Section 3, on all inputs up to a size."""

    def up_to(claim: str, scope: str, function: Recompute, sizes: range, *fixed: int) -> Check:
        cases = [(*fixed, size) for size in sizes]
        return recomputed(
            claim, EvidenceKind.BOUNDED, scope.format(sizes[-1]), function, cases, cost=1
        )

    more = 1 if full else 0
    yield up_to(
        "share/example", "0 ≤ ε < 1, d ≤ {}", section_3.share_for_every_epsilon, range(3, 6 + more)
    )
    yield up_to(
        "responsive/additive", "m ≤ {}", appendix_d.additive_is_responsive, range(1, 4 + more)
    )
    yield up_to(
        "responsive/implication",
        "any set function, m ≤ {}",
        appendix_d.definitions_compared,
        range(1, 4),
    )
    yield up_to(
        "responsive/lemma-5",
        "any responsive valuations in one order, n = 2, m ≤ {}",
        appendix_d.lemma_5_for_responsive,
        range(2, 6),
        2,
    )
    yield up_to(
        "remark-3/without-ties",
        "any ranking of bundles, m ≤ {}",
        appendix_d.submodular_without_ties,
        range(1, 4),
    )
    yield up_to("remark-3", "every bundle, d ≤ {}", proposition_1.remark_3, range(1, 3))
    if full:
        for function in (proposition_1.exhaustively, proposition_1.exhaustively_strict):
            definition = "domination" if function is proposition_1.exhaustively else "exchange"
            scope = f"every bundle, responsive by {definition}, d ≤ {{}}"
            yield up_to("proposition-1", scope, function, range(1, 3))
    d = 6 if full else 4
    yield recomputed(
        "proposition-1",
        EvidenceKind.BOUNDED,
        f"every bundle, by its number of goods from each block, d ≤ {d}",
        proposition_1.by_counts,
        [(size,) for size in range(1, d + 1)],
        also=PROPOSITION_1_STEPS,
    )


def _examples(full: bool) -> Iterator[Check]:
    """What the proofs of Examples 2, 6 and 8 leave out: that a run of the code goes that way."""
    n = 8 if full else 6
    epsilon = Fraction(1, 100)
    halves = ((Fraction(1, 2), 1),)
    for claim, scope, function, cases in (
        (
            "example-1",
            "three cakes",
            section_3.example_1,
            [(), (3, (1, 2), ()), (2, (2, 7), halves)],
        ),
        (
            "example-2/run",
            f"3 ≤ n ≤ {n}, ε = 1/100",
            limits.example_2,
            [(k,) for k in range(3, n + 1)],
        ),
        (
            "example-6/run",
            f"even n ≤ {n}, ℓ ≤ 2, ε = 1/100",
            limits.example_6,
            [(k, ell, epsilon) for k in range(4, n + 1, 2) for ell in (1, 2)],
        ),
        ("example-8/run", "n = 4, 8 and 20", appendix_b.example_8, [(4,), (8,), (20,)]),
        (
            "appendix-a/limit",
            f"even n ≤ {n}, ℓ ≤ 4, n·d equal goods",
            appendix_a.equal_goods,
            [(k, ell) for k in range(2, n + 1, 2) for ell in range(1, 5)],
        ),
    ):
        yield recomputed(claim, EvidenceKind.TEST, scope, function, cases)


def _samples(full: bool, random: Random) -> Iterator[Check]:
    """Appendices B and C, on random values."""

    def valuation(m: int) -> list[int]:
        least = random.choice([1, 1, 6])
        return [random.randint(least, 12) for _ in range(m)]

    sizes = [(random.randint(2, 3), random.randint(5, 10)) for _ in range(600 if full else 60)]
    single = [(valuation(m), n) for n, m in sizes]
    profiles = [([valuation(m) for _ in range(n)],) for n, m in sizes]
    profiles.append(([[1] * 7] * 2,))  # This one reaches Step 5 whatever the seed.
    scope = "random values, n ≤ 3, m ≤ 10"
    yield recomputed(
        "appendix-b/two-thirds", EvidenceKind.TEST, scope, appendix_b.two_thirds, profiles
    )
    yield recomputed(
        "appendix-b/reductions", EvidenceKind.TEST, scope, appendix_b.reductions, single
    )
    yield recomputed(
        "appendix-b/case-3", EvidenceKind.TEST, scope, appendix_b.case_3, [(), *single]
    )
    yield recomputed(
        "appendix-c/weaker-share", EvidenceKind.TEST, scope, appendix_c.weaker_share, single
    )
    yield asserted(("appendix-b/two-thirds", "appendix-b/step-5"), scope, all_served, profiles)
    yield asserted(("appendix-c/unidirectional",), scope, unidirectional, profiles)


def all_served(run: Run, valuations: Sequence[Valuation]) -> Iterator[Finding]:
    steps = five_steps(valuations, Reading.SCALE_AGAIN, run).steps
    yield equal("agents left unserved", sum(step is None for step in steps), 0)


def unidirectional(run: Run, valuations: Sequence[Valuation]) -> Iterator[Finding]:
    allocation, shares = unidirectional_allocation(valuations, run)
    for v, bundle, share in zip(valuations, allocation, shares, strict=True):
        yield compared("a bundle against its threshold", Relation(value(v, bundle), ">=", share))
