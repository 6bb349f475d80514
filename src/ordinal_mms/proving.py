"""The words in which to state and prove a lemma for all sizes. `ordinal-mms prove` checks it.

docs/workbench.md shows them at work, and gives each fact's statement.
"""

from fractions import Fraction

from ordinal_mms.verification.proofs.library.maximin import (
    best_partition,
    share_is_attained,
    share_is_maximal,
    worst_bundles,
)
from ordinal_mms.verification.proofs.library.parts import one_to_one_is_fewer
from ordinal_mms.verification.proofs.library.sets import just, single_good, subset_is_worth_less
from ordinal_mms.verification.proofs.library.shares import (
    share_at_least,
    share_at_most_proportional,
    share_grows_with_ell,
    share_shrinks_with_d,
)
from ordinal_mms.verification.proofs.library.sums import (
    count_of_interval,
    interval,
    partition_keeps_total,
    sum_at_most,
    sum_bounds,
    sum_equal,
    sum_of_two,
    sum_scaled,
)
from ordinal_mms.verification.proofs.vocabulary import (
    FALSE,
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Real,
    Reals,
    Statement,
    Subset,
    Table,
    bundle,
    bundle_values,
    choice,
    choose,
    count,
    counts_add,
    definition,
    every,
    for_all,
    instance,
    is_ordered,
    is_partition,
    is_valuation,
    only,
    row,
    share,
    some,
    total,
    values_add,
    within,
    worth,
)
from ordinal_mms.verification.proving.files import theorem
from ordinal_mms.verification.proving.share_facts import best_bundles_are_rich, some_bundle_is_poor

__all__ = [  # noqa: RUF022
    # Stating things.
    "theorem",
    "Statement",
    "definition",
    # The sorts of variables.
    "Int",
    "Real",
    "Bool",
    "Reals",
    "Labels",
    "Subset",
    "Table",
    # Formulas.
    "And",
    "Or",
    "Not",
    "Implies",
    "If",
    "FALSE",
    "Fraction",
    "every",
    "some",
    "total",
    "count",
    "within",
    # Sets and valuations.
    "just",
    "interval",
    "only",
    "row",
    "worth",
    "is_valuation",
    "is_ordered",
    # Partitions and shares.
    "is_partition",
    "bundle",
    "bundle_values",
    "share",
    "best_partition",
    "worst_bundles",
    # Rules and axioms.
    "for_all",
    "instance",
    "choose",
    "choice",
    "values_add",
    "counts_add",
    # Facts about sums and sets.
    "sum_at_most",
    "sum_equal",
    "sum_of_two",
    "sum_scaled",
    "sum_bounds",
    "single_good",
    "subset_is_worth_less",
    "count_of_interval",
    "one_to_one_is_fewer",
    "partition_keeps_total",
    # Facts about shares.
    "best_bundles_are_rich",
    "some_bundle_is_poor",
    "share_at_least",
    "share_at_most_proportional",
    "share_grows_with_ell",
    "share_shrinks_with_d",
    "share_is_attained",
    "share_is_maximal",
]
