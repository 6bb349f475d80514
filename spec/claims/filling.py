"""Plain filling: a short route to Theorem 1 that is ours, not the paper's."""

from ordinal_mms.spec.claims.model import Claim

CLAIMS = (
    Claim(
        "filling/closer-lemma",
        "Section 4, our plain filling",
        "Call the ℓn best goods of a trimmed valuation the top goods, and let τ be the larger of "
        "c/2 and the least of them. Take at most 2(d − ℓn) disjoint sets of other goods, each "
        "within one MMS bundle and worth at most τ. Together they are worth at most (d − ℓn)c. "
        "This is ours, not the paper's.",
    ),
    Claim(
        "filling/serves-all",
        "Section 4, our plain filling",
        "Deal the ℓn best goods into n seeds of ℓ, and fill one seed at a time until a waiting "
        "agent accepts it. Whatever is chosen, each agent gets the value of the ℓ least valuable "
        "bundles of her partition into ⌊(ℓ+½)n⌋. This is ours, not the paper's.",
        code=("reference.filling.plain_filling", "reference.filling.fill_seeds"),
        depends_on=("filling/closer-lemma", "ordering/ordered", "ordering/picking-sequence"),
    ),
)
