"""Section 3: shares and the Lone Divider algorithm."""

from ordinal_mms.spec.claims.model import Claim

CLAIMS = (
    Claim(
        "instance/definition",
        "Section 3.1",
        "Values are non-negative and add. An allocation splits all the goods into n bundles.",
        code=("spec.instance.Instance", "spec.definitions.value", "spec.definitions.is_partition"),
    ),
    Claim(
        "instance/dummies",
        "Section 3.1",
        "Adding goods worth 0 changes no share.",
        code=("reference.dummies.add_dummy_goods",),
    ),
    Claim(
        "share/definition",
        "Section 3.2",
        "The ℓ-out-of-d share is the most that the ℓ least valuable bundles of a d-partition can "
        "be worth.",
        code=("spec.definitions.maximin_share",),
    ),
    Claim(
        "share/allocation",
        "Section 3.2",
        "In an ℓ-out-of-d MMS allocation each agent has at least her ℓ-out-of-d share.",
        code=("spec.definitions.is_mms_allocation", "spec.checkers.check_allocation"),
    ),
    Claim(
        "share/any-partition",
        "Section 3.2 and Appendix A",
        "The ℓ least valuable bundles of any d-partition, such as the greedy one, are worth at "
        "most the share.",
        code=("spec.checkers.check_partition", "reference.greedy.greedy_partition"),
    ),
    Claim(
        "share/at-most-proportional",
        "Section 3.2",
        "The ℓ-out-of-d share is at most ℓ/d of the total.",
        code=("spec.definitions.maximin_share",),
    ),
    Claim(
        "share/equal-bundles",
        "Section 3.2",
        "If the goods split into d bundles of equal value, the share is ℓ/d of the total.",
        code=("spec.definitions.maximin_share",),
        depends_on=("share/at-most-proportional",),
    ),
    Claim(
        "share/only-equal-bundles",
        "Section 3.2",
        "For ℓ < d, the share is ℓ/d of the total only if the goods split into d bundles of equal "
        "value.",
        code=("spec.definitions.maximin_share",),
    ),
    Claim(
        "share/monotone",
        "Section 3.2",
        "The share does not fall as ℓ grows, and does not rise as d grows. So Theorem 1 extends "
        "to every larger d.",
        code=("spec.definitions.maximin_share",),
    ),
    Claim(
        "share/example",
        "Section 3.2",
        "With d − 1 goods worth 1 and one worth ε < 1, the 2-out-of-d share is 1 + ε and twice "
        "the 1-out-of-d share is 2ε.",
        code=("verification.audit.examples.section_3.share_example",),
    ),
    Claim(
        "share/any-constant",
        "Section 3.2",
        "Multiplying all values by a constant does not change which bundles are worth the share.",
        code=("spec.definitions.maximin_share",),
        repair="share/scale-invariant",
        within="theorem-1",
    ),
    Claim(
        "share/scale-invariant",
        "Section 3.2",
        "Multiplying all values by a positive constant multiplies the share by it, and does not "
        "change which bundles are worth the share.",
        code=("spec.definitions.maximin_share",),
    ),
    Claim(
        "definition-1",
        "Section 3.3",
        "A threshold is reasonable if, after any k < n unacceptable bundles are given away, the "
        "rest splits into n − k acceptable ones.",
        code=("spec.definitions.is_reasonable_threshold",),
    ),
    Claim(
        "example-1",
        "Section 3.3",
        "For a cake, v(M)/n is a reasonable threshold. For indivisible goods it need not be.",
        code=("verification.audit.examples.section_3.example_1",),
        depends_on=("example-1/at-least",),
    ),
    Claim(
        "example-1/more-than",
        "Example 1",
        "After k pieces worth less than t = v(M)/n are given away, the rest of the cake is worth "
        "more than (n − k)t.",
        repair="example-1/at-least",
        within="example-1",
    ),
    Claim(
        "example-1/at-least",
        "Example 1",
        "After k < n pieces worth less than t = v(M)/n are given away, the rest is worth at least "
        "(n − k)t.",
        code=("verification.audit.examples.section_3.example_1",),
    ),
    Claim(
        "algorithm-1",
        "Section 3.3",
        "With reasonable thresholds, Lone Divider partitions the goods and meets every threshold.",
        code=("reference.lone_divider.lone_divider",),
        depends_on=("algorithm-1/earlier-unacceptable", "matching/envy-free", "matching/nonempty"),
    ),
    Claim(
        "algorithm-1/cut",
        "Algorithm 1, line 1",
        "The divider partitions the remaining goods into n − k bundles that she accepts.",
        code=("reference.lone_divider.lone_divider",),
    ),
    Claim(
        "algorithm-1/earlier-unacceptable",
        "Section 4.4, footnote",
        "If each round's matching is envy-free, then in every round each bundle already given "
        "away is unacceptable to every agent who still waits.",
        code=("reference.lone_divider.lone_divider",),
    ),
    Claim(
        "matching/envy-free",
        "Algorithm 1, line 3",
        "No unmatched agent accepts a matched bundle.",
        code=("reference.matching.envy_free_matching",),
    ),
    Claim(
        "matching/maximum",
        "Algorithm 1, line 3",
        "No envy-free matching is larger than the one that is found.",
        code=("reference.matching.envy_free_matching",),
    ),
    Claim(
        "matching/nonempty",
        "Section 3.3",
        "If one agent accepts all the bundles, and there are as many bundles as agents, a "
        "nonempty envy-free matching exists.",
        code=("reference.matching.envy_free_matching",),
    ),
    Claim(
        "matching/time",
        "Section 3.3, footnote",
        "A maximum envy-free matching is found in polynomial time.",
        code=("reference.matching.envy_free_matching",),
    ),
    Claim(
        "algorithm-1/threshold",
        "Section 3.3",
        "For n ≥ 2, the ℓ least valuable bundles of any partition into (ℓ + 1)n − 2 or more are "
        "worth a reasonable threshold. So the ℓ-out-of-((ℓ + 1)n − 2) share is one.",
        code=(
            "reference.witness_divider.witness_cut",
            "verification.allocations.reasonable.stranding_bundles",
        ),
        depends_on=("algorithm-1/remnants-suffice", "algorithm-1/remnant-bag"),
    ),
    Claim(
        "algorithm-1/remnants-left",
        "Section 3.3, our divider",
        "Count what is left of each witness bundle at no more than c. After k unacceptable "
        "bundles have gone, these remnants count at least T + (d − ℓ)c − kT.",
        code=("spec.formulas_algorithm_1.remnants_left",),
    ),
    Claim(
        "algorithm-1/remnants-suffice",
        "Section 3.3, our divider",
        "With d ≥ (ℓ + 1)n − 2 and k ≥ 1, the remnants count at least (n − k − 1)(T + c) + T. "
        "With k = 0 there are at least ℓn whole witness bundles.",
        code=(
            "spec.formulas_algorithm_1.remnants_suffice",
            "spec.formulas_algorithm_1.whole_bundles_suffice",
        ),
        depends_on=("algorithm-1/remnants-left",),
    ),
    Claim(
        "algorithm-1/remnant-bag",
        "Section 3.3, our divider",
        "A bag filled with remnants until it is acceptable counts at most T + c.",
        code=("spec.formulas_algorithm_1.remnant_bag",),
    ),
    Claim(
        "example-2",
        "Section 3.3",
        "Take 2n − 3 goods worth 1 − ε and as many worth ε, where n ≥ 2 and 0 < ε < 1/(2n − 3). "
        "The 1-out-of-(2n − 3) share is 1. The small goods together are unacceptable, and the "
        "others make no n − 1 acceptable bundles, so that share is no reasonable threshold.",
        code=("verification.audit.examples.limits.example_2",),
        depends_on=("share/equal-bundles",),
    ),
    Claim(
        "example-2/run",
        "Example 2",
        "Some first divider takes the small goods, so Algorithm 1 cannot guarantee the "
        "1-out-of-(2n − 3) share. The 1-out-of-(2n − 2) share is reasonable here.",
        code=("verification.audit.examples.limits.example_2",),
        depends_on=("example-2",),
    ),
    Claim(
        "figure-1",
        "Section 3.3",
        "Example 2 for n = 4 has 5 MMS bundles, and what remains makes no 3 acceptable ones.",
        code=("verification.audit.examples.limits.figure_1",),
    ),
)
