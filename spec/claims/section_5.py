"""Section 5: the polynomial-time algorithms. Each running time is a claim of its own."""

from ordinal_mms.spec.claims.model import Claim

CLAIMS = (
    Claim(
        "algorithm-3",
        "Section 5.1",
        "With any thresholds, bidirectional bag-filling gives disjoint bags to at most n agents, "
        "each worth at least its taker's threshold.",
        code=(
            "reference.bidirectional.bidirectional_bag_filling",
            "reference.bidirectional.fill_bags",
        ),
    ),
    Claim(
        "algorithm-3/any-thresholds",
        "Section 5.1",
        "Algorithm 3 as printed, which tests whether to stop only after giving a bag away, works "
        "for any thresholds.",
        code=("reference.bidirectional.fill_bags",),
        repair="algorithm-3",
        within="theorem-2",
    ),
    Claim(
        "lemma-3",
        "Section 5.1",
        "With one valuation and one threshold, Algorithm 3 fills at least ⅔(OPT − 1) bags.",
        code=("reference.bidirectional.simulate", "spec.formulas_section_5.lemma_3"),
        depends_on=("filling/serves-all", "lemma-5/induction-step", "share/monotone"),
    ),
    Claim(
        "definition-3",
        "Section 5.1",
        "The BBFS is the largest threshold at which Algorithm 3 serves n clones of the agent. "
        "With fewer than n goods, dummies are added first. Bisection ends, and finds it exactly.",
        code=("reference.bidirectional.bbfs",),
        depends_on=("lemma-5/induction-step",),
    ),
    Claim(
        "definition-3/exists",
        "Section 5.1",
        "With at least n goods, there is a largest threshold at which n clones are served.",
        depends_on=("lemma-5/induction-step",),
    ),
    Claim(
        "lemma-4",
        "Section 5.1",
        "The 1-out-of-n BBFS is at least the 1-out-of-⌈3n/2⌉ share.",
        code=("reference.bidirectional.bbfs", "spec.formulas_section_5.lemma_4"),
        depends_on=("lemma-3", "lemma-4/rounding", "definition-3", "remark-2/floor"),
    ),
    Claim(
        "lemma-4/rounding",
        "Section 5.1, proof of Lemma 4",
        "A whole number that is at least ⅔(⌈3n/2⌉ − 1) is at least n.",
        code=("spec.formulas_section_5.lemma_3", "spec.formulas_section_5.theorem_2_out_of"),
    ),
    Claim(
        "lemma-5",
        "Section 5.1",
        "With each agent's BBFS as her threshold, Algorithm 3 serves all n agents.",
        code=("reference.bidirectional.bbfs_fair_bags",),
        depends_on=("algorithm-3", "definition-3", "lemma-5/containment"),
    ),
    Claim(
        "lemma-5/containment",
        "Section 5.1, proof of Lemma 5",
        "The first k bags of the real run lie within the first k bags of the simulation of every "
        "agent who was still waiting for the k-th.",
        code=(
            "reference.bidirectional.fill_within_simulations",
            "spec.formulas_section_5.containment",
        ),
        depends_on=("lemma-5/induction-step",),
    ),
    Claim(
        "lemma-5/adds-filler",
        "Section 5.1, proof of Lemma 5",
        "Each bag is filled with g_(s−1) … g_s′ for some s′ < s, so with at least one good.",
        code=("reference.bidirectional.simulate",),
        repair="lemma-5/induction-step",
        within="lemma-5",
    ),
    Claim(
        "lemma-5/induction-step",
        "Section 5.1, proof of Lemma 5",
        "If before a bag the real run has used no more filler than a waiting agent's simulation, "
        "the same holds after it. Either bag may take no filler.",
        code=("spec.formulas_section_5.containment",),
    ),
    Claim(
        "lemma-5/time",
        "Section 5.1",
        "The BBFS is found in time polynomial in the number of bits of the values.",
        code=("reference.bidirectional.bbfs",),
    ),
    Claim(
        "theorem-2",
        "Section 5.1",
        "Algorithm 3 with each agent's BBFS, which bisection finds exactly, gives a "
        "1-out-of-⌈3n/2⌉ MMS allocation. That it takes polynomial time is not proved.",
        code=("reference.bidirectional.bbfs_allocation",),
        depends_on=(
            "definition-3",
            "lemma-4",
            "lemma-5",
            "ordering/ordered",
            "ordering/picking-sequence",
        ),
    ),
    Claim(
        "theorem-2/time",
        "Section 5.1",
        "Theorem 2's algorithm runs in time polynomial in the size of the instance.",
        code=("reference.bidirectional.bbfs_allocation",),
        depends_on=("lemma-5/time",),
    ),
    Claim(
        "example-7",
        "Section 5.1",
        "The three agents' BBFS are 9, 11 and 10. If ties go to the first agent, Algorithm 3 "
        "finds the circled allocation, which is 1-out-of-3 MMS.",
        code=("verification.audit.examples.section_5.example_7",),
    ),
    Claim(
        "remark-2",
        "Section 5.1",
        "The guarantees of Theorems 1 and 2 differ by one bundle when n is odd, and agree when it "
        "is even.",
        code=("verification.audit.examples.section_5.remark_2",),
    ),
    Claim(
        "remark-2/floor",
        "Remark 2, our improvement",
        "The 1-out-of-n BBFS is at least the 1-out-of-⌊3n/2⌋ share, so Theorem 2's algorithm "
        "matches Theorem 1 for odd n too. This is ours, not the paper's.",
        code=("reference.bidirectional.bbfs",),
        depends_on=("filling/serves-all", "lemma-5/induction-step"),
    ),
    Claim(
        "lemma-6",
        "Section 5.2",
        "For d > ℓ, the ℓ-out-of-d share lies between ℓ times the 1-out-of-d share and ℓ times "
        "the 1-out-of-(d − ℓ + 1) share.",
        code=("spec.formulas_section_5.lemma_6_left", "spec.formulas_section_5.lemma_6_right"),
        depends_on=("lemma-6/left", "lemma-6/right"),
    ),
    Claim(
        "lemma-6/left",
        "Section 5.2, proof of Lemma 6",
        "ℓ times the 1-out-of-d share is at most the ℓ-out-of-d share.",
        code=("spec.formulas_section_5.lemma_6_left",),
    ),
    Claim(
        "lemma-6/right",
        "Section 5.2, proof of Lemma 6",
        "The ℓ-out-of-d share is at most ℓ times the 1-out-of-(d − ℓ + 1) share.",
        code=("spec.formulas_section_5.lemma_6_right",),
    ),
    Claim(
        "lemma-7",
        "Section 5.2",
        "If the values add up to at least 13t/ε³, Algorithm JS covers at least (1 − ε)·OPT − 1 "
        "bins of size t.",
        code=("reference.bin_covering.js.algorithm_js", "spec.formulas_section_5.lemma_7"),
        source="Jansen and Solis-Oba (2003)",
    ),
    Claim(
        "lemma-7/time",
        "Section 5.2",
        "Algorithm JS runs in time Õ(m²/ε⁶ + 1/ε^8.76).",
        code=("reference.bin_covering.js.algorithm_js",),
        source="Jansen and Solis-Oba (2003)",
    ),
    Claim(
        "algorithm-js/medium-goods",
        "Section 5.2, our Algorithm JS",
        "With s bins' worth of goods, none after the best s/δ is worth more than δ of a bin.",
        code=("reference.bin_covering.js.classify",),
    ),
    Claim(
        "algorithm-js/supply",
        "Section 5.2, our Algorithm JS",
        "Rounded down, the solution of the configuration LP uses no more large goods of any size "
        "than there are.",
        code=("reference.bin_covering.configurations.round_down",),
    ),
    Claim(
        "algorithm-js/cover",
        "Section 5.2, our Algorithm JS",
        "The bins are disjoint, and each is worth at least t in exact numbers.",
        code=("reference.bin_covering.js.require_cover",),
    ),
    Claim(
        "lemma-8",
        "Section 5.2",
        "Algorithm JS covers at least OPT − 2.35·OPT^(2/3) − 1 bins. Lemma 7 yields this only "
        "with 2.352 for 2.35, which is all that Lemma 9 needs.",
        code=("reference.bin_covering.js.algorithm_js", "spec.formulas_section_5.lemma_8"),
        depends_on=("lemma-7", "lemma-8/epsilon", "lemma-8/optimum", "lemma-8/arithmetic"),
    ),
    Claim(
        "lemma-8/epsilon",
        "Section 5.2, proof of Lemma 8",
        "With s the total of the values below t, ε = (13t/s)^(1/3) meets the premise of Lemma 7.",
        code=("reference.bin_covering.js.lemma_8_epsilon",),
    ),
    Claim(
        "lemma-8/optimum",
        "Section 5.2, proof of Lemma 8",
        "Goods worth s in all cover at most s/t bins.",
        code=("spec.formulas.acceptable",),
    ),
    Claim(
        "lemma-8/rounding",
        "Section 5.2, proof of Lemma 8",
        "With ε = (13t/s)^(1/3), ε·OPT is at most 2.35·OPT^(2/3).",
        code=("spec.formulas_section_5.lemma_8",),
        repair="lemma-8/arithmetic",
        within="lemma-8",
    ),
    Claim(
        "lemma-8/arithmetic",
        "Section 5.2, proof of Lemma 8",
        "With ε = (13t/s)^(1/3) and OPT ≤ s/t, (1 − ε)·OPT − 1 bins are at least OPT − "
        "2.352·OPT^(2/3) − 1.",
        code=("spec.formulas_section_5.lemma_7", "spec.formulas_section_5.lemma_8"),
    ),
    Claim(
        "lemma-8/small-epsilon",
        "Section 5.2, proof of Lemma 8",
        "If each of m values is below t, then ε > (13/m)^(1/3).",
        code=("reference.bin_covering.js.lemma_8_epsilon",),
    ),
    Claim(
        "lemma-8/time",
        "Section 5.2",
        "With that ε, Algorithm JS runs in time Õ(m⁴).",
        code=("reference.bin_covering.js.algorithm_js",),
        depends_on=("lemma-7/time", "lemma-8/small-epsilon"),
    ),
    Claim(
        "jss/bisection",
        "Section 5.2",
        "Bisection ends at a bin size at which JS covers d bins, and at the next size does not. "
        "That is all that Lemma 9 needs. It is the largest such size only if JS is monotone, "
        "which the paper assumes.",
        code=("reference.bin_covering.share.js_share",),
    ),
    Claim(
        "jss/at-most-share",
        "Section 5.2",
        "If d bins of size t can be covered, the 1-out-of-d share is at least t. So the JS-share "
        "is at most that share.",
        code=("reference.bin_covering.share.js_share",),
    ),
    Claim(
        "lemma-9",
        "Section 5.2",
        "The 1-out-of-d JS-share is at least the 1-out-of-⌈d + 15·d^(2/3) + 1⌉ share.",
        code=("reference.bin_covering.share.js_share", "spec.formulas_section_5.lemma_9"),
        depends_on=("lemma-8", "lemma-9/arithmetic", "jss/bisection"),
    ),
    Claim(
        "lemma-9/sixteen-d",
        "Section 5.2, proof of Lemma 9",
        "For every d ≥ 1, d + 15·d^(2/3) + 1 is at most 16d.",
        code=("spec.formulas_section_5.lemma_9_out_of",),
        repair="lemma-9/arithmetic",
        within="lemma-9",
    ),
    Claim(
        "lemma-9/rounding",
        "Section 5.2, proof of Lemma 9",
        "2.35·(16d)^(2/3) is at most 14.92·d^(2/3).",
        code=("spec.formulas_section_5.lemma_8",),
        repair="lemma-9/arithmetic",
        within="lemma-9",
    ),
    Claim(
        "lemma-9/arithmetic",
        "Section 5.2, proof of Lemma 9",
        "If OPT ≥ d + 15·d^(2/3) + 1, a whole number that is at least OPT − 2.352·OPT^(2/3) − 1 "
        "is at least d. The same holds with 2.35.",
        code=("spec.formulas_section_5.covers_slack", "spec.formulas_section_5.lemma_8"),
    ),
    Claim(
        "theorem-3/partition",
        "Section 5.2, proof of Theorem 3",
        "The ℓ least valuable bundles of the partition handed to Algorithm 2 are worth at least ℓ "
        "times the JS-share.",
        code=("reference.bin_covering.share.theorem_3_partition",),
    ),
    Claim(
        "theorem-3/arithmetic",
        "Section 5.2, proof of Theorem 3",
        "ℓ times a value that meets Lemma 9 is at least the ℓ-out-of-⌈d + 15·d^(2/3) + ℓ⌉ share.",
        code=("spec.formulas_section_5.theorem_3_out_of",),
        depends_on=("lemma-6/right",),
    ),
    Claim(
        "theorem-3",
        "Section 5.2",
        "For ℓ ≥ 2 and d = ⌊(ℓ + ½)n⌋, Algorithm 2 on the partitions of Algorithm JS finds an "
        "ℓ-out-of-⌈d + 15·d^(2/3) + ℓ⌉ MMS allocation.",
        code=(
            "reference.bin_covering.share.theorem_3_partition",
            "reference.balanced.algorithm.balanced_lone_divider",
        ),
        depends_on=("lemma-9", "theorem-3/partition", "theorem-3/arithmetic", "algorithm-2"),
    ),
    Claim(
        "theorem-3/time",
        "Section 5.2",
        "Theorem 3's algorithm runs in time Õ(n·m⁴), where Õ must also hide the bisection's "
        "factor log v(M).",
        code=("reference.bin_covering.share.theorem_3_partition",),
        depends_on=("lemma-8/time", "algorithm-2/time"),
    ),
)
