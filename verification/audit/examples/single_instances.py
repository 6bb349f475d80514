"""The claims that are proved by exact computation on single instances, and what is computed.

In these statements, share(ℓ, d, v) is the ℓ-out-of-d share, and x × k stands for k goods worth x.
"""

from dataclasses import replace

from ordinal_mms.verification.audit.evidence import Argument, Check, EvidenceKind
from ordinal_mms.verification.audit.examples import limits, section_3, section_4, section_5
from ordinal_mms.verification.audit.examples.appendices import (
    appendix_a,
    appendix_b,
    appendix_c,
    appendix_d,
)
from ordinal_mms.verification.audit.recomputing import Recompute, recomputed

_COVER = "where cover(v, t) is the most disjoint bundles that are each worth at least t"
_ONE = "a single instance, by exact computation"
_FEW = "single instances, by exact computation"


def checks() -> list[Check]:
    return [*_from_the_paper(), *_of_our_own()]


def _exact(claim: str, function: Recompute, scope: str, whose: Argument, formal: str) -> Check:
    check = recomputed(claim, EvidenceKind.EXACT, scope, function)
    return replace(check, formal=formal, argument=whose, states=(claim,))


def _from_the_paper() -> list[Check]:
    """The paper's own examples and figures."""
    return [
        _exact(
            "introduction/example",
            section_3.introduction_for_every_epsilon,
            f"{_ONE}, for every real ε > 0",
            "paper",
            "∀ ε > 0, for u = (30, 39, 40, 41) and v = (30, 39, 40 + ε, 41): "
            "¾·share(1, 3, u) ≤ 30 < ¾·share(1, 3, v) ∧ share(1, 4, u) = share(1, 4, v) = 30 ∧ "
            "(ε < 1 ⟹ ∀ bundles X, Y: u(X) < u(Y) ⟹ v(X) < v(Y))",
        ),
        _exact(
            "figure-1",
            limits.figure_1,
            _ONE,
            "paper",
            f"cover((6/7 × 5, 1/7 × 5), 1) = 5 ∧ 5·(1/7) < 1 ∧ cover((6/7 × 5), 1) < 3, {_COVER}",
        ),
        _exact(
            "example-3",
            section_4.example_3,
            _FEW,
            "paper",
            "For n = 5, ℓ = 3 and (v, x, S) ∈ {((1 × 17), 2, 17), ((1.2 × 16, 0.6), 1.8, 19.8)}: "
            "⌊(ℓ + ½)n⌋ = 17 ∧ share(ℓ, 17, v) = ℓ ∧ the ℓ-th least MMS bundle is worth ℓ − x ∧ "
            "v(M) = S = nℓ + (n − 1)ℓ(ℓ − 1 − x) + (n − 1)(ℓ − x)/2",
        ),
        _exact(
            "example-4",
            section_4.example_4,
            _ONE,
            "paper",
            "For n = 5, v = (20, 19, …, 1) and 1 ≤ l ≤ ℓ ≤ 3: "
            "{v(l-th best good of B) : B is ℓ-balanced, |B| = ℓ} = {21 − 5l, …, 25 − 5l}",
        ),
        _exact(
            "example-5",
            section_4.example_5,
            _FEW,
            "paper",
            "For n = 5, ℓ = 3 and (v, x, w) ∈ {((1 × 17), 2, 0.5), ((1.2 × 16, 0.6), 1.8, 1.2)}: "
            "v(M) − nℓ = 4w ∧ (ℓ − x)/2 + ℓ(ℓ − 1 − x) = w ∧ v(M) − 4(ℓ + w) = 3",
        ),
        _exact(
            "figure-2",
            limits.figure_2,
            _ONE,
            "paper",
            "For n = 6, v = (0.99 × 11, 0.88, 0.5 × 2, 0.12, 0.01 × 11) and "
            "B = {g₆, g₁₂, g₁₆, …, g₂₆}: cover(v, 1) = 13 ∧ share(2, 13, v) = 2 ∧ "
            f"B is 2-balanced ∧ cover(v without B, 2) < 5, {_COVER}",
        ),
        _exact(
            "example-7",
            section_5.example_7,
            _ONE,
            "paper",
            "For v₁ = (10, 8, 6, 3, 2, 1), v₂ = (12, 7, 6, 5, 4, 2), v₃ = (9, 8, 7, 4, 3, 1) and "
            "A = ({g₁}, {g₂, g₅, g₆}, {g₃, g₄}): the BBFS are 9, 11 and 10 ∧ Algorithm 3 with ties "
            "to the first agent returns A ∧ ∀ i: vᵢ(Aᵢ) ≥ share(1, 3, vᵢ) ≥ share(1, 5, vᵢ)",
        ),
        _exact(
            "responsive/example",
            appendix_d.four_goods_example,
            _ONE,
            "paper",
            "Let P(v) be v(w) < v(x) < v(y) < v(z) < v({x, y}) < v({w, x, y}) < v({w, z}). "
            "(∃ responsive v on {w, x, y, z}: P(v)) ∧ ¬(∃ additive v on {w, x, y, z}: P(v))",
        ),
    ]


def _of_our_own() -> list[Check]:
    """The paper states these with no instance, or with one that does not suffice."""
    return [
        _exact(
            "appendix-a/incomparable",
            appendix_a.incomparable,
            _FEW,
            "ours",
            "For r = 3/4 + 1/36, u = (30, 39, 40, 41) and v = (1, 1, 1, 1): "
            "share(1, 4, u) < r·share(1, 3, u) ∧ share(1, 4, v) > r·share(1, 3, v)",
        ),
        _exact(
            "appendix-b/not-ordinal",
            appendix_b.not_ordinal,
            _FEW,
            "ours",
            "Scaling once, the five steps serve fewer than 20 of 20 agents with (0.99 × 30, 0.3) ∧ "
            "scaling again, they give one of 20 agents with v = (0.99 × 30, 0.01 × 30) less than "
            "share(1, 30, v) ∧ Step 4 serves one of 3 agents with u = (3 × 4, 1 × 4) ∧ "
            "share(1, 3, u without g₃ and g₄) < share(1, 4, u)",
        ),
        _exact(
            "appendix-c/no-guarantee",
            appendix_c.no_guarantee,
            _ONE,
            "ours",
            "For 6 agents with v = (10 × 10, 1 × 10), and A the result of unidirectional filling: "
            "∃ i: v(Aᵢ) < share(1, 10, v)",
        ),
        _exact(
            "appendix-c/incomparable",
            appendix_c.incomparable,
            _FEW,
            "ours",
            "For n = 2, with B and U the bidirectional and unidirectional shares: "
            "B(2, 1) = U(2, 1) ∧ B(3, 3, 1, 1) > U(3, 3, 1, 1) ∧ "
            "B(3, 3, 2, 2, 2) < U(3, 3, 2, 2, 2)",
        ),
    ]
