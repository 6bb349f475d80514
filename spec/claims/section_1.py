"""Sections 1 and 2: the introduction, and the known results that the paper builds on."""

from ordinal_mms.spec.claims.model import Claim

CLAIMS = (
    Claim(
        "introduction/cut-and-choose",
        "Section 1",
        "Two agents can both have their 1-out-of-2 share.",
        code=("spec.definitions.is_mms_allocation",),
    ),
    Claim(
        "introduction/no-allocation",
        "Section 1",
        "For each n ≥ 3, some instance has no 1-out-of-n MMS allocation.",
        source="Kurokawa, Procaccia and Wang (2018)",
    ),
    Claim(
        "introduction/multiplicative",
        "Section 1",
        "Every agent can have 3/4 + 1/(12n) of her 1-out-of-n share.",
        code=("spec.formulas.multiplicative_ratio",),
        source="Garg and Taki (2020)",
    ),
    Claim(
        "introduction/example",
        "Section 1",
        "With goods worth 30, 39, 40 and 41, raising the third by any ε > 0 makes the first fall "
        "short of 3/4 of the 1-out-of-3 share. It stays worth the 1-out-of-4 share, and for ε < 1 "
        "the ranking of the bundles is unchanged.",
        code=("verification.audit.examples.section_3.introduction_example",),
    ),
    Claim(
        "introduction/ordinal",
        "Section 1",
        "An increasing transformation of the values of bundles does not change which bundles are "
        "worth the ℓ-out-of-d share.",
        code=("spec.definitions.maximin_share",),
    ),
    Claim(
        "introduction/lower-bounds",
        "Section 1.1",
        "Given lower bounds on the shares, Algorithm 2 returns an ℓ-out-of-d MMS allocation.",
        code=("reference.balanced.algorithm.balanced_lone_divider",),
        repair="algorithm-2",
        within="theorem-1",
    ),
    Claim(
        "introduction/hardness",
        "Section 1.1",
        "Computing a maximin share is NP-hard, and so is bin covering.",
        source="Woeginger (1997); Assmann, Johnson, Kleitman and Leung (1984)",
    ),
    Claim(
        "introduction/theorem-3",
        "Section 1.1",
        "For ℓ > 1, a 1-out-of-⌈(ℓ+½)n + O(n^(2/3))⌉ MMS allocation can be computed. This "
        "misprints ℓ-out-of, and is true because it is weaker.",
        code=("spec.formulas_section_5.theorem_3_out_of",),
        depends_on=("theorem-3", "share/monotone"),
    ),
    Claim(
        "appendix-a/any-ell",
        "Section 1.1",
        "For any ℓ ≥ 2, from about 20n goods on, the greedy bound on Theorem 1's share beats 3/4 "
        "+ 1/(12n) of the proportional share.",
        repair="appendix-a/limit",
        within="theorem-1",
    ),
    Claim(
        "appendix-a/incomparable",
        "Section 1.1, footnote",
        "Theorem 1's share and (3/4 + 1/(12n)) times the 1-out-of-n share are each the larger on "
        "some instance.",
        code=("verification.audit.examples.appendices.appendix_a.incomparable",),
    ),
)
