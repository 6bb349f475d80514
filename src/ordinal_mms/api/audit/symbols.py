"""The words and symbols of Section 4, as the audit's page explains them."""

from ordinal_mms.view.blocks import Fields, Panel, Sentence, labelled

_TURN = (
    "In one turn of Algorithm 2, the divider, whom the paper calls Alice, builds a bundle "
    "for each agent who still waits. There are n agents, and her goods are g₁, g₂, …, "
    "from best to worst."
)
_MEANINGS = {
    "MMS bundles": "The d = ⌊(ℓ + ½)n⌋ bundles of her best partition.",
    "Waste": (
        "A bundle's value less her threshold T. The bundle is acceptable if that is not negative."
    ),
    "G₁ … G_ℓ": (
        "G₁ is her n best goods, G₂ the next n, and so on. An ℓ-tuple has one good of each "
        "group. A bundle is balanced if it has exactly one of each, whatever else it holds."
    ),
    "k, k′": (
        "k bundles went to earlier agents. k′ also counts the ℓ-tuples that are acceptable "
        "alone, which Step 0 takes."
    ),
    "h, H₊, H₋": (
        "h counts the high-value goods, which are worth more than c/2. Those that remain in "
        "G₁ … G_ℓ are H₊, and the other remaining ones are H₋."
    ),
    "r_j, ρ_j": (
        "The remainder set of a high-value good g_j is the rest of its MMS bundle, and r_j is "
        "its value. The gap ρ_j is c − v(g_j)."
    ),
    "Cases": "Case 1 is h ≤ ℓn. Otherwise, Case 2 is k′ ≥ n/2, and Case 3 is the rest.",
    "Steps, s, t": (
        "In Case 3 she fills ℓ-tuples: in Step 1 with H₋, which makes s bundles; in Step 2 "
        "with remainder sets, which makes t bundles; and in Step 3 with any other goods."
    ),
    "P₊, P₋": (
        "The goods in the ℓ-tuples of Step 1's bundles, and the last good that each of those "
        "bundles received."
    ),
}
_FIELDS = Fields([labelled(term, meaning) for term, meaning in _MEANINGS.items()])

SYMBOLS = Panel([Sentence(_TURN), _FIELDS], "card")
