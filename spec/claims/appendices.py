"""Appendices A to D. What their samples show is no claim: `ordinal-mms experiment` measures it."""

from ordinal_mms.spec.claims.model import Claim

CLAIMS = (
    Claim(
        "appendix-a/limit",
        "Appendix A",
        "With many equal goods, the ℓ-out-of-(ℓ+½)n share is 2ℓ/(2ℓ + 1) of the 1-out-of-n share. "
        "For ℓ ≥ 2 and n ≥ 2 that is more than 3/4 + 1/(12n).",
        code=("verification.audit.examples.appendices.appendix_a.equal_goods",),
        depends_on=("appendix-a/beats",),
    ),
    Claim(
        "appendix-a/one-agent",
        "Appendix A",
        "For ℓ ≥ 2, 2ℓ/(2ℓ + 1) is more than 3/4 + 1/(12n).",
        code=("spec.formulas.multiplicative_ratio",),
        repair="appendix-a/beats",
        within="appendix-a/limit",
    ),
    Claim(
        "appendix-a/beats",
        "Appendix A",
        "For ℓ ≥ 2 and n ≥ 2, 2ℓ/(2ℓ + 1) is more than 3/4 + 1/(12n).",
        code=("spec.formulas.multiplicative_ratio",),
    ),
    Claim(
        "appendix-b/two-thirds",
        "Appendix B",
        "If each recursion scales again, the five steps serve every agent, with at least 2/3 of "
        "her 1-out-of-n share.",
        code=("reference.two_thirds.five_steps",),
    ),
    Claim(
        "appendix-b/step-5",
        "Appendix B",
        "When Step 5 starts, g₁ … g_n are each worth less than 1, and later goods at most 1/2.",
        code=("reference.two_thirds.step_5",),
    ),
    Claim(
        "appendix-b/shares-unchanged",
        "Appendix B",
        "Steps 3 and 4 do not change the maximin share of the agents who remain.",
        repair="appendix-b/reductions",
        within="appendix-b/two-thirds",
    ),
    Claim(
        "appendix-b/reductions",
        "Appendix B",
        "Removing one bundle and g₁ lowers no 1-out-of-d share. Removing one bundle and {g_n, "
        "g_(n+1)} lowers no 1-out-of-n share.",
        code=("verification.audit.examples.appendices.appendix_b.reductions",),
    ),
    Claim(
        "appendix-b/not-ordinal",
        "Appendix B",
        "Step 4 can lower a 1-out-of-⌊3n/2⌋ share, and under neither reading do the five steps "
        "always serve every agent with that share.",
        code=("verification.audit.examples.appendices.appendix_b.not_ordinal",),
    ),
    Claim(
        "example-8",
        "Appendix B",
        "For even n ≥ 4, take d = 3n/2 goods worth 1 − ε and one worth dε, where 0 < ε < 1/d. "
        "They total 3n/2, each is worth less than 1 and any two more, and at most (d + 1)/2 < n "
        "agents can have a bundle worth 1. For n = 20 that is 15.",
        code=("verification.audit.examples.appendices.appendix_b.example_8",),
    ),
    Claim(
        "example-8/run",
        "Appendix B",
        "On Example 8 the five steps leave agents unserved if they scale once, and serve all if "
        "each recursion scales again.",
        code=("verification.audit.examples.appendices.appendix_b.example_8",),
        depends_on=("example-8",),
    ),
    Claim(
        "appendix-b/exactly-case-3",
        "Appendix B",
        "For ℓ = 1, Case 3 is exactly the case in which more than n MMS bundles hold a high-value "
        "good.",
        repair="appendix-b/case-3",
        within="theorem-1",
    ),
    Claim(
        "appendix-b/case-3",
        "Appendix B",
        "For ℓ = 1, Case 3 is the case in which more than n MMS bundles hold a high-value good "
        "and k′ < n/2.",
        code=("verification.audit.examples.appendices.appendix_b.case_3",),
    ),
    Claim(
        "appendix-c/unidirectional",
        "Appendix C",
        "Unidirectional bag-filling serves every agent if each threshold serves her n clones.",
        code=("reference.unidirectional.unidirectional_allocation",),
    ),
    Claim(
        "appendix-c/no-guarantee",
        "Appendix C.1",
        "Unidirectional bag-filling can give an agent less than her 1-out-of-(3n/2 + 1) share.",
        code=("verification.audit.examples.appendices.appendix_c.no_guarantee",),
    ),
    Claim(
        "appendix-c/weaker-share",
        "Appendix C",
        "With 3n/2 + 1 rounded up, Theorem 2 gives the 1-out-of-(3n/2 + 1) share, which is at "
        "most 2/3 of the proportional share, and is 0 when m < 3n/2 + 1.",
        code=("verification.audit.examples.appendices.appendix_c.weaker_share",),
    ),
    Claim(
        "appendix-c/incomparable",
        "Appendix C, Figures 4 and 6",
        "The captions' lead of bidirectional filling is no law: the two shares tie when m = n, "
        "and each is the larger on some instance.",
        code=("verification.audit.examples.appendices.appendix_c.incomparable",),
    ),
    Claim(
        "responsive/any-subset",
        "Appendix D",
        "Additive valuations are responsive in this sense: for all goods x and y and any set Z, "
        "v(x) ≤ v(y) exactly if v(Z) ≤ v(Z ∪ {x}) ≤ v(Z ∪ {y}).",
        repair="responsive/additive",
        within="proposition-1",
    ),
    Claim(
        "responsive/additive",
        "Appendix D",
        "Additive valuations are responsive under both definitions, if in the first Z holds "
        "neither x nor y.",
        code=("spec.responsive.is_responsive", "spec.responsive.is_strictly_responsive"),
    ),
    Claim(
        "responsive/equivalent",
        "Appendix D",
        "The definition by exchanging one good and the definition by domination are equivalent.",
        repair="responsive/implication",
        within="proposition-1",
    ),
    Claim(
        "responsive/implication",
        "Appendix D",
        "The definition by exchange implies the one by domination. The converse holds if no two "
        "bundles tie.",
        code=("verification.audit.examples.appendices.appendix_d.definitions_compared",),
    ),
    Claim(
        "responsive/example",
        "Appendix D",
        "With w < x < y < z, the order {z} < {x, y} < {w, x, y} < {w, z} fits a responsive "
        "valuation and no additive one.",
        code=("verification.audit.examples.appendices.appendix_d.four_goods_example",),
    ),
    Claim(
        "responsive/picking-sequence",
        "Appendix D",
        "In turn j an agent picks a good no worse than her j-th best. So her bundle dominates her "
        "bundle in the ordered instance.",
        code=("verification.audit.examples.appendices.appendix_d.picking_dominates",),
    ),
    Claim(
        "responsive/lemma-5",
        "Appendix D",
        "A BBFS-fair allocation exists for responsive valuations too.",
        code=("reference.responsive.responsive_bbfs_allocation",),
    ),
    Claim(
        "proposition-1",
        "Appendix D",
        "For every d there are two agents with responsive valuations who cannot both have their "
        "1-out-of-d share.",
        code=("reference.proposition_1.valuation",),
        depends_on=("proposition-1/domination", "proposition-1/shares", "proposition-1/conflict"),
    ),
    Claim(
        "proposition-1/domination",
        "Appendix D, proof of Proposition 1",
        "A bundle that dominates one worth 1 is worth 1 too, so the valuations can be responsive.",
        code=("verification.audit.examples.appendices.proposition_1.by_counts",),
    ),
    Claim(
        "proposition-1/shares",
        "Appendix D, proof of Proposition 1",
        "The blocks G_j are disjoint, and the partitions P and Q give each agent a share of 1.",
        code=("verification.audit.examples.appendices.proposition_1.by_counts",),
    ),
    Claim(
        "proposition-1/conflict",
        "Appendix D, proof of Proposition 1",
        "If the first agent has a bundle worth 1, the second has none.",
        code=("verification.audit.examples.appendices.proposition_1.by_counts",),
    ),
    Claim(
        "remark-3",
        "Appendix D",
        "Proposition 1 extends to submodular valuations.",
        code=("reference.proposition_1.submodular_valuation",),
        depends_on=("proposition-1", "remark-3/without-ties"),
    ),
    Claim(
        "remark-3/subset",
        "Appendix D",
        "Every responsive valuation ranks the bundles as some submodular valuation does.",
        repair="remark-3/without-ties",
        within="remark-3",
    ),
    Claim(
        "remark-3/without-ties",
        "Appendix D",
        "If one more good always adds value, except to a bundle worth as much as all the goods, "
        "then some submodular valuation ranks the bundles alike.",
        code=("reference.responsive.made_submodular",),
    ),
)
