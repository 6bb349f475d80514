"""Sections 4.1 to 4.6: Theorem 1, as far as Step 0.

T is the paper's ℓ after scaling, c is its ℓ − x, and δ = ℓc − T is its ℓ(ℓ − 1 − x). From the
second scaling on, statements are about a scaled valuation with ⌊(ℓ + ½)n⌋ MMS bundles.
"""

from ordinal_mms.spec.claims.model import Claim

CLAIMS = (
    Claim(
        "theorem-1",
        "Section 4",
        "Every additive instance has an ℓ-out-of-⌊(ℓ+½)n⌋ MMS allocation.",
        code=("reference.balanced.algorithm.balanced_lone_divider",),
        depends_on=("algorithm-2", "filling/serves-all"),
    ),
    Claim(
        "algorithm-2",
        "Section 4.3",
        "Scaling, ordering and Lone Divider with balanced bundles give each agent the value of "
        "her partition's ℓ least valuable bundles.",
        code=("reference.balanced.algorithm.balanced_lone_divider",),
        depends_on=(
            "scaling/share-is-ell",
            "scaling/normal-form",
            "scaling/keeps-share",
            "ordering/ordered",
            "ordering/picking-sequence",
            "algorithm-1",
            "algorithm-1/cut",
            "divider/enough-bundles",
            "divider/balanced",
            "divider/earlier-balanced",
        ),
    ),
    Claim(
        "algorithm-2/time",
        "Section 1.1",
        "Given each agent's partition, Algorithm 2 runs in polynomial time.",
        code=("reference.balanced.algorithm.balanced_lone_divider",),
    ),
    Claim(
        "scaling/always",
        "Section 4.1",
        "Each agent's values can be scaled so that her share is ℓ.",
        code=("reference.scaling.scale_share_to_ell",),
        repair="scaling/share-is-ell",
        within="theorem-1",
    ),
    Claim(
        "scaling/share-is-ell",
        "Section 4.1",
        "After the first scaling a positive share equals ℓ.",
        code=("reference.scaling.scale_share_to_ell",),
        depends_on=("share/scale-invariant",),
    ),
    Claim(
        "scaling/keeps-smallest",
        "Section 4.1",
        "The second scaling leaves each MMS bundle worth at most c, and so the ℓ least valuable "
        "ones, as it was.",
        code=("reference.scaling.trim_bundles",),
    ),
    Claim(
        "scaling/levels-others",
        "Section 4.1",
        "The second scaling lowers each more valuable MMS bundle to exactly c, and leaves no "
        "value negative.",
        code=("reference.scaling.trim_bundles",),
    ),
    Claim(
        "scaling/normal-form",
        "Section 4.1",
        "After the second scaling the ℓ least valuable MMS bundles total T, none is worth more "
        "than c, and the ℓ-th and all later ones are worth exactly c.",
        code=("reference.scaling.trim_bundles",),
        depends_on=("scaling/keeps-smallest", "scaling/levels-others"),
    ),
    Claim(
        "scaling/keeps-share",
        "Section 4.1",
        "The second scaling does not change the share.",
        code=("reference.scaling.trim_bundles",),
        depends_on=("scaling/normal-form", "share/any-partition"),
    ),
    Claim(
        "scaling/good-at-most-c",
        "Sections 4.5 and 4.7",
        "After scaling, no good is worth more than c.",
        code=("reference.scaling.trim_bundles",),
        depends_on=("scaling/normal-form",),
    ),
    Claim(
        "scaling/total",
        "Section 4.1",
        "After scaling, all goods together are worth T + (d − ℓ)c.",
        code=("spec.formulas.total_after_scaling",),
        depends_on=("scaling/normal-form",),
    ),
    Claim(
        "scaling/in-x",
        "Section 4.1",
        "With T = ℓ and c = ℓ − x, the three displayed forms of v(M) agree, d ≥ ℓn + n/2 − 1/2, "
        "and the two lines of equation (1) are equal and are the formula that the code asserts.",
        code=("spec.formulas.total_after_scaling", "spec.formulas.equation_1"),
    ),
    Claim(
        "equation-1",
        "Section 4.1",
        "For d ≥ ⌊(ℓ+½)n⌋, v(M) ≥ nT + (n − 1)(δ + c/2), where δ = ℓc − T.",
        code=("spec.formulas.equation_1",),
        depends_on=("scaling/total",),
    ),
    Claim(
        "example-3",
        "Section 4.1",
        "For n = 5 and ℓ = 3, seventeen goods worth 1 have x = 2 and total 17. Sixteen worth 1.2 "
        "and one worth 0.6 have x = 1.8 and total 19.8. Equation (1) is tight for both.",
        code=("verification.audit.examples.section_4.example_3",),
    ),
    Claim(
        "ordering/ordered",
        "Section 4.2",
        "After ordering, v(g₁) ≥ … ≥ v(gₘ) for every agent.",
        code=("reference.ordering.order",),
    ),
    Claim(
        "ordering/picking-sequence",
        "Section 4.2",
        "The picking sequence leaves no agent worse off than she was in the ordered instance.",
        code=("reference.ordering.picking_sequence",),
        depends_on=("responsive/picking-sequence",),
    ),
    Claim(
        "ordering/time",
        "Section 4.2",
        "Ordering takes O(m log m) steps for each agent.",
        code=("reference.ordering.order",),
    ),
    Claim(
        "ordering/picking-time",
        "Section 4.2",
        "The picking sequence takes O(n) time.",
        code=("reference.ordering.pick_in_turn",),
        repair="ordering/picking-steps",
        within="theorem-1",
    ),
    Claim(
        "ordering/picking-steps",
        "Section 4.2",
        "Given the rankings, the picking sequence takes Õ(nm) time.",
        code=("reference.ordering.pick_in_turn",),
    ),
    Claim(
        "definition-2",
        "Section 4.3",
        "An ℓ-balanced bundle holds one good of G_l for each l up to its size or ℓ, and so has at "
        "least ℓ goods.",
        code=("spec.definitions.is_balanced",),
        repair="definition-2/repaired",
        within="theorem-1",
    ),
    Claim(
        "definition-2/repaired",
        "Section 4.3",
        "An ℓ-balanced bundle holds exactly one good from each of G₁ … G_ℓ.",
        code=("spec.definitions.is_balanced",),
    ),
    Claim(
        "example-4",
        "Section 4.3",
        "For n = 5 and goods worth 1 to 20, a balanced bundle takes one of 16 to 20, then one of "
        "11 to 15, then one of 6 to 10.",
        code=("verification.audit.examples.section_4.example_4",),
    ),
    Claim(
        "divider/earlier-balanced",
        "Section 4.4",
        "Each bundle already given away is ℓ-balanced.",
        code=("reference.balanced.divider.build_bundles",),
        depends_on=("divider/balanced",),
    ),
    Claim(
        "divider/balanced",
        "Section 4.4",
        "Each bundle that the divider offers is ℓ-balanced.",
        code=("reference.balanced.divider.balanced_cut",),
        depends_on=("divider/enough-bundles",),
    ),
    Claim(
        "divider/enough-bundles",
        "Section 4.4",
        "After k balanced, unacceptable bundles are gone, the divider builds n − k balanced, "
        "acceptable ones.",
        code=("reference.balanced.divider.build_bundles",),
        depends_on=(
            "lemma-1",
            "lemma-2",
            "lemma-1/unused-tuples",
            "step-0/groups-left",
            "step-0/tuples-unacceptable",
            "case-1/average-waste",
            "case-2/average-waste",
            "case-3/count",
            "step-1/tuples-suffice",
            "step-2/count",
            "step-3/average-waste",
            "filling/closer-lemma",
        ),
    ),
    Claim(
        "waste/positive",
        "Section 4.5",
        "An acceptable bundle has positive waste.",
        code=("spec.definitions.waste",),
        repair="waste/sign",
        within="theorem-1",
    ),
    Claim(
        "waste/sign",
        "Section 4.5",
        "The waste of an acceptable bundle is at least 0, and that of an unacceptable one is "
        "negative.",
        code=("spec.definitions.waste",),
    ),
    Claim(
        "waste/exactly-affordable",
        "Section 4.5",
        "v(M) − nT equals (n − 1)(c/2 + δ).",
        code=("spec.formulas.equation_1",),
        repair="waste/affordable",
        within="lemma-1",
    ),
    Claim(
        "waste/affordable",
        "Section 4.5",
        "v(M) − nT is at least (n − 1)(c/2 + δ).",
        code=("spec.formulas.equation_1",),
        depends_on=("equation-1",),
    ),
    Claim(
        "example-5",
        "Section 4.5",
        "The instances of Example 3 can afford wastes of 2 and 4.8, or 0.5 and 1.2 for each of "
        "four bundles, which leaves exactly 3 for the fifth.",
        code=("verification.audit.examples.section_4.example_5",),
    ),
    Claim(
        "lemma-1",
        "Section 4.5",
        "If t bundles waste at most c/2 + δ on average and the other goods are worth less than T, "
        "then t ≥ n. So after fewer than n such bundles, what remains is worth at least T.",
        code=("reference.balanced.turn.Turn.require_lemma_1",),
        depends_on=("equation-1", "lemma-1/total"),
    ),
    Claim(
        "lemma-1/total",
        "Section 4.5, proof of Lemma 1",
        "v(M) is tT, plus the waste of the t bundles, plus the value of the other goods.",
        code=("reference.balanced.turn.Turn.require_lemma_1",),
    ),
    Claim(
        "lemma-1/unused-tuples",
        "Sections 4.7 and 4.10",
        "If t bundles waste at most c/2 + δ on average, and all other goods lie in an unfinished "
        "bag and u unused ℓ-tuples, each worth less than T, then t + u ≥ n. So filler cannot run "
        "out early. The paper overlooks those tuples when it applies Lemma 2.",
        code=("reference.balanced.turn.Turn.fill",),
        depends_on=("lemma-1",),
    ),
    Claim(
        "remark-1",
        "Section 4.5",
        "A union of ℓ MMS bundles wastes at most δ, and so does a bundle of at most ℓ goods.",
        code=("spec.formulas.remark_1",),
        depends_on=("scaling/good-at-most-c",),
    ),
    Claim(
        "step-0/groups-left",
        "Section 4.6",
        "After k balanced bundles, exactly n − k goods remain in each of G₁ … G_ℓ.",
        code=("reference.balanced.turn.Turn",),
    ),
    Claim(
        "step-0/waste",
        "Section 4.6",
        "Each of the k′ bundles that are unacceptable or built in Step 0 wastes at most δ.",
        code=("reference.balanced.divider.step_0",),
        depends_on=("remark-1",),
    ),
    Claim(
        "step-0/tuples-unacceptable",
        "Section 4.6",
        "After Step 0 every remaining ℓ-tuple is worth less than T.",
        code=("reference.balanced.divider.step_0",),
        depends_on=(
            "scaling/total",
            "high-value/prefix",
            "high-value/distinct-bundles",
            "high-value/count",
        ),
    ),
    Claim(
        "lemma-2",
        "Section 4.6",
        "If t bundles of the goods left by Step 0 waste at most c/2 + δ on average and the other "
        "goods are worth less than T, then t ≥ n − k′.",
        code=("reference.balanced.turn.Turn.require_lemma_2",),
        depends_on=("lemma-1", "step-0/waste"),
    ),
)
