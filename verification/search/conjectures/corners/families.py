"""The stored instances on which known algorithms do their worst, fitted to one size."""

from collections.abc import Iterator, Sequence

from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.spec.types import Valuation
from ordinal_mms.verification.cases.no_fair_split import PUBLISHED
from ordinal_mms.verification.cases.tight import tight_valuations
from ordinal_mms.verification.search.conjectures.model import Conjecture


def known_instances(conjecture: Conjecture) -> list[tuple[Valuation, ...]]:
    """Each stored instance that the conjecture covers, best good first and worst good first."""
    m = conjecture.question.goods
    instances = []
    for table in _tables(conjecture.question.n, conjecture.question.ell):
        if len(table[0]) > m:
            continue
        padded = [(*v, *[0] * (m - len(v))) for v in table[: conjecture.rows]]
        if len(set(padded)) > conjecture.kinds:
            continue
        # Sorting each agent's values never makes an instance easier to divide.
        best_first = tuple(tuple(sorted(v, reverse=True)) for v in padded)
        instances.append(best_first)
        if not conjecture.ordered:
            instances.append(tuple(v[::-1] for v in best_first))
    return list(dict.fromkeys(instances))


def _tables(n: int, ell: int) -> Iterator[Sequence[Valuation]]:
    """Instances for n agents.

    One for fewer agents serves too, with ℓ goods for each further agent that are bundles alone.
    """
    for fewer in range(n, 1, -1):
        for tight in tight_valuations(fewer, ell):
            bundle = worst_union(tight.values, tight.partition, 1)
            yield [(*[bundle] * (ell * (n - fewer)), *tight.values)] * n
    for published in PUBLISHED:
        if len(published.valuations) == n:
            yield published.valuations
