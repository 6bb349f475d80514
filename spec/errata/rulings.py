"""How much each erratum matters, and what its witness shows, in words.

The severities are model-labelled, each against the paper's text. Goods are numbered from 1.
"""

from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    """How much an erratum matters. The gravest comes first."""

    GAP = "gap"
    SLIP = "slip"
    READING = "reading"


MEANINGS = {
    Severity.GAP: "a proof needs a new argument",
    Severity.SLIP: "an edge case, a rounding or a misprint",
    Severity.READING: "false only if read to the letter",
}


@dataclass(frozen=True)
class Ruling:
    """The judgement on one erratum.

    `story` tells what goes wrong on the witness, and `weight` why that has this severity.
    """

    severity: Severity
    story: str
    weight: str


_GAPS = {
    "step-2/remainder-order": (
        "An MMS bundle among the ℓ − 1 least valuable ones can be worth less than c, and then its "
        "remainder is smaller than the order of the goods suggests. Here g₅ is an MMS bundle by "
        "itself, so r₅ = 0, while the equally valuable g₄ has r₄ = 3. Step 1 closes its bag with "
        "g₅, and Step 2 may close its bag with the remainder of g₄. The more valuable g₁ has "
        "r₁ = 2, which exceeds r₅ too.",
        "The proof that Step 2 builds enough bundles compares remainders term by term, and for "
        "ℓ ≥ 2 no rewording saves that. It needs other terms, ρ_j = c − v(g_j).",
    ),
    "step-2/waste-by-remainders": (
        "Step 1 closes its only bag with g₅, which has no remainder, so the paper allows Step 2 no "
        "waste at all. But Step 2 may build {g₁, g₃, g₆}, which is worth 14 against T = 13.",
        "It has the same cause as step-2/remainder-order. This bound is what pays for the waste "
        "of Step 1, so it too must be proved again, with ρ_j in place of r_j.",
    ),
    "step-3/no-high-value-left": (
        "Step 1 puts g₇, the only good of H₋, in a bag with g₃ and g₆. That is worth 15 against "
        "T = 16, and Step 2 has no remainder set to add. So g₇ is still in no finished bundle. If "
        "Step 3 starts afresh, with only ℓ-tuples and low-value goods, it can end a bundle short.",
        "The construction itself must change: Step 3 has to continue the unfinished bag, and the "
        "bound on the waste has to cover that bag.",
    ),
}

_SLIPS = {
    "introduction/lower-bounds": (
        "Two agents with six goods worth 1 have a share of 2. Told only the lower bound 1, the "
        "divider may cut off a single good, and someone receives it.",
        "The summary promises the share where it means the bound. Section 4 is not affected.",
    ),
    "example-1/more-than": (
        "When no piece has been given away, the whole cake is worth exactly nt, and not more.",
        "The inequality is strict for k ≥ 1, and the example needs only the weak one.",
    ),
    "scaling/always": (
        "Two goods cannot fill three bundles, so the share is 0, and no factor turns 0 into ℓ.",
        "Such an agent accepts any bundle. As divider she must still cut balanced ones.",
    ),
    "ordering/picking-time": (
        "The sequence has one pick for each good. So for any constant C, two agents with 2C + 1 "
        "goods take more than C·n steps.",
        "The paper needs only that the time is polynomial, which it is.",
    ),
    "definition-2": (
        "The definition asks for a good of G₂ only if the bundle has two goods or more. So {g₁} "
        "counts as 2-balanced, although the note below it says that such a bundle has ℓ goods.",
        "The note and the whole proof use the intended definition.",
    ),
    "waste/positive": (
        "The bundle {g₁} is worth exactly the threshold, so it is acceptable and wastes 0.",
        "The proof uses only upper bounds on the waste.",
    ),
    "waste/exactly-affordable": (
        "Equation (1) is an inequality, which is strict for even n and a positive share. Here the "
        "divider can afford a waste of 1, where the paper's expression gives 1/2.",
        "An equals sign stands for ≥, and the difference is in the divider's favour.",
    ),
    "high-value/bundle-count": (
        "Three agents with ℓ = 1 have ⌊4.5⌋ = 4 MMS bundles, not 4.5.",
        "A floor is missing, and the bound on h that follows is still true.",
    ),
    "case-2/lemma-2-applies": (
        "Step 0 takes {g₁}. The next bag may be {g₂, g₃}, which wastes 4, where Lemma 2 allows the "
        "new bundles an average of c/2 + δ = 3.",
        "The paper's own average is over all the bundles, so it cites Lemma 2 for Lemma 1.",
    ),
    "case-3/exact-count": (
        "An earlier agent took {g₃, g₅, g₇}, which is balanced and worth 15 against T = 16. It "
        "holds three high-value goods, where the paper counts ℓ = 2. So 4 remain, not 5.",
        "The proof needs only an upper bound on the goods of H₋.",
    ),
    "step-2/exact-waste": (
        "Step 2 adds a remainder worth 4 to g₁, which is worth 6. With T = 10 the bag wastes 0, "
        "not 4.",
        "“Is” stands for “is at most”, which is all that the proof uses.",
    ),
    "example-6/one-out-of": (
        "Each of the example's MMS bundles is worth 1, so its 1-out-of-d share is 1, not ℓ.",
        "1-out-of is misprinted for ℓ-out-of. The caption of Figure 2 has it right.",
    ),
    "lemma-5/adds-filler": (
        "For the first agent of Example 7, g₁ is worth 10 against a threshold of 9. Her first bag "
        "takes no filler, so s′ = s.",
        "The induction goes through with s′ ≤ s.",
    ),
    "lemma-8/rounding": (
        "13^(1/3) = 2.3513… is rounded down to 2.35 in a bound that needs it rounded up. With "
        "OPT = 104 and ε = 1/2, ε·OPT is 52, and 2.35·OPT^(2/3) is about 51.97.",
        "The constant 2.352 is enough for Lemma 9. Whether Algorithm JS meets 2.35 is left open.",
    ),
    "lemma-9/sixteen-d": (
        "For d = 1 the left side is 17, and the right side is 16.",
        "Only d = 1 fails, and rounding up to a whole number of bins covers that case.",
    ),
    "lemma-9/rounding": (
        "2.35·16^(2/3) = 14.9215… is rounded down to 14.92 in a bound that needs it rounded up.",
        "The next line needs only that the constant is at most 15.",
    ),
    "appendix-b/shares-unchanged": (
        "Two agents have three goods worth 1, so each has a share of 1. Step 3 serves one of them "
        "with one good, and the share of the other rises to 2.",
        "“Change” stands for “lower”, which is all that a reduction needs.",
    ),
    "responsive/any-subset": (
        "Let Z = {y}. Adding y to Z adds nothing, while adding the less valuable x does add value. "
        "So even an additive valuation fails the definition.",
        "The condition that Z holds neither x nor y is left out.",
    ),
    "responsive/equivalent": (
        "Value a bundle by its best good. That respects domination. But beside good 3, goods 1 and "
        "2 make equally good bundles, from which the first definition infers that they are equal.",
        "The two differ only where bundles tie, and Proposition 1 uses the second.",
    ),
}

_READINGS = {
    "appendix-a/any-ell": (
        "With ℓ = 39, two agents split 40 goods into 79 bundles. At least 39 of those are empty, "
        "so the share is 0.",
        "The sentence reports an experiment, and means the values of ℓ that were tried.",
    ),
    "share/any-constant": (
        "Multiplying by 0 makes all four bundles of two goods acceptable, where three were.",
        "A change of scale is understood to be by a positive constant.",
    ),
    "case-3/average-waste": (
        "The divider builds all three bundles that she owes before Step 2 has made up for Step 1. "
        "They waste 8, 8 and 0, where c/2 is 5.",
        "The average is needed only in a run that would otherwise end short, and there it holds.",
    ),
    "step-2/unique-terms": (
        "Step 1 builds s = 1 bundle and Step 2 builds t = 2. Equation (4) then has five terms on "
        "its left and two on its right, so they cannot each have one of their own.",
        "The sentence belongs to a proof by contradiction, under the unstated premise t < s.",
    ),
    "algorithm-3/any-thresholds": (
        "One good worth 1 never reaches a threshold of 2, so line 4 has no way to end.",
        "The text says that high thresholds give fewer bundles, so the loop is meant to stop.",
    ),
    "appendix-a/one-agent": (
        "For n = 1 and ℓ = 2, the two ratios are 4/5 and 5/6.",
        "A comparison of fair divisions is understood to have at least two agents.",
    ),
    "appendix-b/exactly-case-3": (
        "Three MMS bundles hold a high-value good, which is more than n = 2. But Step 0 takes "
        "{g₁}, so k′ ≥ n/2 and the divider is in Case 2.",
        "It is a closing aside, which names one of the two conditions of Case 3.",
    ),
    "remark-3/subset": (
        "Let two goods be worth 0 apiece and 1 together. That is responsive. But a submodular "
        "valuation in which each good adds nothing cannot value the pair above nothing.",
        "Only ties break it, and it holds for the valuations that Remark 3 needs.",
    ),
}

# The gaps come first. Within a severity, the order is the paper's.
RULINGS = {
    id: Ruling(severity, *words)
    for severity, group in zip(Severity, (_GAPS, _SLIPS, _READINGS), strict=True)
    for id, words in group.items()
}
