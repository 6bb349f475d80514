"""Sections 4.7 to 4.11: the three cases of Theorem 1's proof, and the limit of Algorithm 2.

The gap of a high-value good is ρ_j = c − v(g_j). The repaired Step 2 argues with gaps.
"""

from ordinal_mms.spec.claims.model import Claim

CLAIMS = (
    Claim(
        "high-value/prefix",
        "Section 4.7",
        "In an ordered instance the h high-value goods are g₁ … g_h.",
        code=("reference.balanced.high_value.count_high_value_goods",),
    ),
    Claim(
        "high-value/distinct-bundles",
        "Section 4.7",
        "No MMS bundle holds two high-value goods.",
        code=("reference.balanced.high_value.remainder_sets",),
        depends_on=("scaling/normal-form",),
    ),
    Claim(
        "high-value/bundle-count",
        "Section 4.7",
        "There are ℓn + n/2 MMS bundles.",
        code=("spec.definitions.theorem_1_out_of",),
        repair="high-value/count",
        within="theorem-1",
    ),
    Claim(
        "high-value/count",
        "Section 4.7",
        "With d = ⌊(ℓ+½)n⌋ there are at most d ≤ ℓn + n/2 high-value goods.",
        code=("spec.formulas.high_value_count",),
        depends_on=("high-value/distinct-bundles",),
    ),
    Claim(
        "case-1/waste",
        "Section 4.7",
        "In Case 1 each bag wastes at most c/2.",
        code=("reference.balanced.divider.case_1",),
        depends_on=("high-value/prefix", "step-3/waste"),
    ),
    Claim(
        "case-1/average-waste",
        "Section 4.7",
        "In Case 1 the new bundles meet the premise of Lemma 2.",
        code=("reference.balanced.divider.case_1",),
        depends_on=("case-1/waste",),
    ),
    Claim(
        "case-2/waste",
        "Section 4.7",
        "In Case 2 each bag wastes at most c.",
        code=("reference.balanced.divider.case_2",),
        depends_on=("step-1/waste", "scaling/good-at-most-c"),
    ),
    Claim(
        "case-2/lemma-2-applies",
        "Section 4.7",
        "In Case 2 the new bundles meet the premise of Lemma 2.",
        code=("reference.balanced.divider.case_2",),
        repair="case-2/average-waste",
        within="theorem-1",
    ),
    Claim(
        "case-2/average-waste",
        "Section 4.7",
        "In Case 2 all bundles together, earlier ones included, meet the premise of Lemma 1.",
        code=("reference.balanced.divider.case_2",),
        depends_on=("case-2/waste", "step-0/waste"),
    ),
    Claim(
        "case-3/average-waste",
        "Section 4.7",
        "In Case 3 the new bundles waste at most c/2 on average.",
        code=("reference.balanced.case_3.case_3",),
        repair="step-2/paired-waste",
        within="theorem-1",
    ),
    Claim(
        "case-3/exact-count",
        "Section 4.7",
        "In Case 3 exactly h − ℓk′ high-value goods remain, h − ℓn of them in H₋.",
        code=("reference.balanced.case_3.case_3",),
        repair="case-3/count",
        within="theorem-1",
    ),
    Claim(
        "case-3/count",
        "Section 4.7",
        "In Case 3 at most h − ℓk′ high-value goods remain.",
        code=("reference.balanced.case_3.case_3",),
        depends_on=("high-value/prefix",),
    ),
    Claim(
        "case-3/h-minus",
        "Section 4.7",
        "H₋ has at most n/2 goods.",
        code=("reference.balanced.case_3.case_3",),
        depends_on=("high-value/count", "high-value/prefix"),
    ),
    Claim(
        "step-1/tuples-suffice",
        "Section 4.8",
        "|H₋| < n − k′, so Step 1 never lacks an ℓ-tuple.",
        code=("reference.balanced.case_3.step_1",),
        depends_on=("case-3/h-minus",),
    ),
    Claim(
        "step-1/waste",
        "Section 4.8",
        "A bag that is filled until it is acceptable, as in Step 1, wastes at most the value of "
        "its last good.",
        code=("reference.balanced.case_3.step_1",),
    ),
    Claim(
        "step-2/remainder-within-gap",
        "Section 4.9",
        "Each remainder r_j lies between 0 and the gap ρ_j = c − v(g_j). The remainders of any "
        "high-value goods fall short of their gaps by at most δ in all.",
        code=("spec.formulas.gap",),
        depends_on=("high-value/distinct-bundles", "scaling/total"),
    ),
    Claim(
        "step-2/tuple-needs",
        "Section 4.9",
        "A tuple of ℓ high-value goods is acceptable once the sum of their remainders is added. "
        "It needs exactly the sum of their gaps, less δ.",
        code=("reference.balanced.case_3.fill_with_remainders",),
        depends_on=("step-2/remainder-within-gap",),
    ),
    Claim(
        "step-2/earlier-bundles",
        "Section 4.9",
        "The low-value goods of a balanced, unacceptable bundle are worth less than the "
        "remainders of its ℓ top goods.",
        code=("reference.balanced.step_2_accounts.require_supply",),
        depends_on=("step-2/tuple-needs",),
    ),
    Claim(
        "equation-2",
        "Section 4.9",
        "What is left of the remainder sets of Step 2 is worth at least Σ r_j over P₊ ∪ P₋.",
        code=("spec.formulas.equation_2",),
        depends_on=("step-2/earlier-bundles",),
    ),
    Claim(
        "equation-2/gaps",
        "Section 4.9",
        "With gaps ρ_j = c − v(g_j): the remainder sets are worth at least Σ ρ_j over P₊ ∪ P₋, "
        "less δ.",
        code=("spec.formulas.equation_2_in_gaps",),
        depends_on=("equation-2",),
    ),
    Claim(
        "equation-3",
        "Section 4.9",
        "If the remainder sets run out after t bundles, they were worth less than Σ r_j[a,l] over "
        "t + 1 bags plus Σ r_j[a,*] over t.",
        code=("spec.formulas.equation_3",),
        depends_on=("step-2/tuple-needs", "step-2/waste"),
    ),
    Claim(
        "equation-3/gaps",
        "Section 4.9",
        "Equation (3) holds with gaps for remainders and (t + 1)δ taken off its right side.",
        code=("spec.formulas.equation_3_in_gaps",),
        depends_on=("step-2/tuple-needs", "step-2/waste"),
    ),
    Claim(
        "equation-4",
        "Section 4.9",
        "If the remainder sets run out, the right side of equation (3) exceeds Σ r_j over P₊ ∪ P₋.",
        code=("spec.formulas.equation_4",),
        depends_on=("equation-2", "equation-3"),
    ),
    Claim(
        "equation-4/gaps",
        "Section 4.9",
        "Equation (4) holds with gaps for remainders.",
        code=("spec.formulas.equation_4_in_gaps",),
        depends_on=("equation-2/gaps", "equation-3/gaps"),
    ),
    Claim(
        "step-2/unique-terms",
        "Section 4.9",
        "Each term on the left of equation (4) is at most a term of its own on the right.",
        code=("reference.balanced.step_2_accounts.require_enough_bundles",),
        repair="step-2/gap-order",
        within="theorem-1",
    ),
    Claim(
        "step-2/remainder-order",
        "Section 4.9",
        "A more valuable high-value good has a smaller remainder, so each remainder that closes a "
        "bag is at most one of P₋.",
        code=("reference.balanced.step_2_accounts.require_waste_bounds",),
        repair="step-2/gap-order",
        within="theorem-1",
    ),
    Claim(
        "step-2/gap-order",
        "Section 4.9",
        "Up to s bags of Step 2 have tuples whose gaps total at most those of P₊, and closing "
        "sets whose gaps total at most those of P₋.",
        code=("reference.balanced.step_2_accounts.require_waste_bounds",),
        depends_on=("scaling/good-at-most-c",),
    ),
    Claim(
        "step-2/count",
        "Section 4.9",
        "If the remainder sets run out while a bundle is owed, Step 2 has built t ≥ s bundles.",
        code=("reference.balanced.step_2_accounts.require_enough_bundles",),
        depends_on=("equation-4/gaps", "step-2/gap-order"),
    ),
    Claim(
        "step-2/exact-waste",
        "Section 4.9",
        "The waste of a bundle of Step 2 is the remainder r_j of its last set.",
        code=("reference.balanced.case_3.step_2",),
        repair="step-2/waste",
        within="theorem-1",
    ),
    Claim(
        "step-2/waste",
        "Section 4.9",
        "A bundle of Step 2 wastes at most the remainder r_j of its last set, and so at most c/2.",
        code=("reference.balanced.case_3.step_2",),
        depends_on=("step-2/remainder-within-gap",),
    ),
    Claim(
        "step-2/waste-by-remainders",
        "Section 4.9",
        "s bundles of Step 2 waste at most Σ r_j over P₋.",
        code=("reference.balanced.step_2_accounts.require_waste_bounds",),
        repair="step-2/waste-by-gaps",
        within="theorem-1",
    ),
    Claim(
        "step-2/waste-by-gaps",
        "Section 4.9",
        "Up to s bundles of Step 2 waste at most Σ ρ_j over P₋.",
        code=("reference.balanced.step_2_accounts.require_waste_bounds",),
        depends_on=("step-2/waste", "step-2/gap-order"),
    ),
    Claim(
        "step-2/paired-waste",
        "Section 4.9",
        "If Step 2 builds at least s bundles, its first s and the s of Step 1 waste at most s·c "
        "together.",
        code=("spec.formulas.paired_waste",),
        depends_on=("step-1/waste", "step-2/waste-by-gaps"),
    ),
    Claim(
        "step-3/no-high-value-left",
        "Section 4.10",
        "When Step 3 starts, no high-value good is left outside H₊.",
        code=("reference.balanced.case_3.step_3",),
        repair="step-3/low-filler",
        within="theorem-1",
    ),
    Claim(
        "step-3/low-filler",
        "Section 4.10",
        "Step 3 continues the unfinished bag, and no high-value good is left outside that bag and "
        "H₊.",
        code=("reference.balanced.case_3.step_3",),
        depends_on=(
            "scaling/total",
            "high-value/prefix",
            "high-value/distinct-bundles",
            "high-value/count",
        ),
    ),
    Claim(
        "step-3/waste",
        "Section 4.10",
        "A bag that a low-value good closes, as in Step 3, wastes at most c/2.",
        code=("reference.balanced.case_3.step_3",),
        depends_on=("step-1/waste",),
    ),
    Claim(
        "step-3/average-waste",
        "Section 4.10",
        "From Step 3 on, the bundles of Steps 1 to 3 meet the premise of Lemma 2.",
        code=("reference.balanced.case_3.step_3",),
        depends_on=("step-2/count", "step-2/paired-waste", "step-3/low-filler", "step-3/waste"),
    ),
    Claim(
        "example-6",
        "Section 4.11",
        "For even n ≥ 4, any ℓ and 0 < ε ≤ 1/(2ℓn), the ℓ-out-of-((ℓ+½)n − 2) share is ℓ. The "
        "bundle taken is balanced and unacceptable. It leaves (ℓ + 1)(n − 1) − 2 goods, which "
        "make no n − 1 acceptable bundles.",
        code=("verification.audit.examples.limits.example_6",),
        depends_on=("share/equal-bundles",),
    ),
    Claim(
        "example-6/one-out-of",
        "Section 4.11",
        "In Example 6 the 1-out-of-((ℓ+½)n − 2) share equals ℓ, and that is the share which "
        "Algorithm 2 cannot guarantee.",
        repair="example-6",
        within="example-6",
    ),
    Claim(
        "example-6/run",
        "Section 4.11",
        "Some first divider takes that bundle, so Algorithm 2 cannot guarantee the "
        "ℓ-out-of-((ℓ+½)n − 2) share.",
        code=("verification.audit.examples.limits.example_6",),
        depends_on=("example-6",),
    ),
    Claim(
        "figure-2",
        "Section 4.11",
        "Example 6 for n = 6 and ℓ = 2 has a 2-out-of-13 share of 2. The marked bundle is "
        "2-balanced, and what remains makes no 5 bundles worth 2.",
        code=("verification.audit.examples.limits.figure_2",),
    ),
)
