"""Section 3.3: Algorithm 1 with ℓ-out-of-((ℓ + 1)n − 2) thresholds.

The paper does not say how the divider cuts. Ours fills bags with the remnants of her witness
bundles, a whole remnant at a time. That needs no search, and no optimal partition.
"""

from collections import deque
from collections.abc import Sequence

from ordinal_mms.reference.lone_divider import add_leftovers, lone_divider, require_unacceptable
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import RemnantsJoined
from ordinal_mms.spec import formulas_algorithm_1
from ordinal_mms.spec.definitions import value, worst_union
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Bundle, Partition, Valuation, Value


def plain_lone_divider(
    valuations: Sequence[Valuation], partitions: Sequence[Partition], ell: int, run: Run
) -> Allocation:
    """Give each agent at least the ℓ least valuable bundles of her own partition.

    Each partition has at least (ℓ + 1)n − 2 bundles, and at least ℓ.
    """
    with run.replayable(plain_lone_divider, valuations=valuations, partitions=partitions, ell=ell):
        n = len(valuations)
        return lone_divider(
            valuations,
            [worst_union(v, p, ell) for v, p in zip(valuations, partitions, strict=True)],
            lambda i, taken: witness_cut(valuations[i], partitions[i], n, ell, taken, run),
            run,
        )


def witness_cut(
    v: Valuation, mms_bundles: Partition, n: int, ell: int, taken: Sequence[Bundle], run: Run
) -> Partition:
    """Cut all that remains after k unacceptable bundles into n − k acceptable ones."""
    ascending = sorted(value(v, bundle) for bundle in mms_bundles)
    T = sum(ascending[:ell])  # Her threshold.
    c = ascending[ell - 1]  # No remnant counts for more in the argument.
    require_unacceptable(v, T, taken, run)
    # A remnant is what is left of one of her MMS bundles.
    gone = {g for bundle in taken for g in bundle}
    remnants = deque(tuple(g for g in bundle if g not in gone) for bundle in mms_bundles)
    _require_supply(_counted(v, remnants, c), n, ell, len(mms_bundles), len(taken), T, c, run)
    bundles = [_fill_bag(v, remnants, T, c, run) for _ in range(n - len(taken))]
    return add_leftovers(bundles, (g for remnant in remnants for g in remnant), run)


def _fill_bag(v: Valuation, remnants: deque[Bundle], T: Value, c: Value, run: Run) -> Bundle:
    """Join whole remnants until they are worth T, and remove them from `remnants`."""
    joined: list[Bundle] = []
    worth: Value = 0
    while worth < T:
        run.require("algorithm-1/threshold", Relation(len(remnants), ">", 0))
        joined.append(run.chooser.take("remnant", remnants))
        worth += value(v, joined[-1])
    within = formulas_algorithm_1.remnant_bag(_counted(v, joined, c), T, c)
    run.require("algorithm-1/remnant-bag", within)
    run.record(RemnantsJoined(tuple(joined), worth))
    return tuple(g for remnant in joined for g in remnant)


def _counted(v: Valuation, remnants: Sequence[Bundle], c: Value) -> Value:
    """The value of the remnants, where none counts for more than c."""
    return sum(min(value(v, remnant), c) for remnant in remnants)


def _require_supply(
    supply: Value, n: int, ell: int, d: int, k: int, T: Value, c: Value, run: Run
) -> None:
    """Assert that k unacceptable bundles have left enough in the remnants for n − k more bags."""
    left = formulas_algorithm_1.remnants_left(supply, ell, d, k, T, c)
    run.require("algorithm-1/remnants-left", left)
    if k == 0:
        enough = formulas_algorithm_1.whole_bundles_suffice(ell, d, n)
    else:
        enough = formulas_algorithm_1.remnants_suffice(supply, n - k, T, c)
    run.require("algorithm-1/remnants-suffice", enough)
