"""The ordinary features of a case, and which combinations of them a run has reached."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, product
from operator import itemgetter

from ordinal_mms.spec.definitions import is_ordered
from ordinal_mms.verification.conformance.cases import Case, ConformTask

# One feature for each aspect of a case, always in the same order.
Features = tuple[str, ...]

# The largest value of each range but the last, and the names of the levels of each aspect.
_TOPS = (3, 12, 1000, 10**7)
_VALUES = ("up to 3", "up to 12", "up to 1,000", "up to 10⁷", "above 10⁷")
_BUNDLES = ("1 or 2 bundles", "3 or 4 bundles", "5 bundles or more")
_AGENTS = ("1 agent", "2 agents", "3 agents", "4 agents", "5 agents or more")
_GOODS = ("at most 1 good", "up to 2 goods", "up to 3 goods", "over 3 goods")


def features(case: Case) -> Features:
    """The level that a case has in each aspect, such as its range of values or its ties.

    >>> features(Case(ConformTask.SHARE, ((3, 1, 1, 0),), 1, 2))[:4]
    ('values up to 3', 'zeros', 'whole values', 'ties')
    """
    values = case.values
    rows = case.valuations
    has_giant = any(max(v, default=0) * case.d > sum(v) for v in rows)
    return (
        f"values {_VALUES[bisect_left(_TOPS, max(values, default=0))]}",
        "zeros" if 0 in values else "no zeros",
        "fractions" if any(worth.denominator > 1 for worth in values) else "whole values",
        "ties" if any(len(set(v)) < case.m for v in rows) else "no ties",
        "a good above the average bundle" if has_giant else "no good above the average bundle",
        "descending order" if all(map(is_ordered, rows)) else "another order",
        f"{_GOODS[bisect_left((case.d, 2 * case.d, 3 * case.d), case.m)]} to a bundle",
        *(_of_a_share(case) if case.task is ConformTask.SHARE else _of_the_agents(case)),
    )


def _of_a_share(case: Case) -> Features:
    ell = f"ℓ = {case.ell}" if case.ell < 3 else "ℓ ≥ 3"
    return _BUNDLES[bisect_left((2, 4), case.d)], ell


def _of_the_agents(case: Case) -> Features:
    kinds = len(set(case.valuations))
    alike = "identical agents" if kinds == 1 else "some identical agents"
    return _AGENTS[min(case.n, 5) - 1], "different agents" if 1 < kinds == case.n else alike


@dataclass(frozen=True)
class Coverage:
    """How many tested cases had each feature, and each pair of the features that were seen.

    `triples` and `quadruples` count the different combinations of three and four features.
    """

    features: dict[str, int]
    pairs: dict[str, int]
    triples: int
    quadruples: int

    @classmethod
    def of(cls, seen: Counter[Features]) -> "Coverage":
        """The coverage of a run, from how many cases had each tuple of features."""
        aspects = range(len(next(iter(seen), ())))
        levels = [sorted({each[i] for each in seen}) for i in aspects]
        single = dict.fromkeys((level for aspect in levels for level in aspect), 0)
        pairs = {p: 0 for two in combinations(levels, 2) for p in product(*two)}
        for each, count in seen.items():
            for feature in each:
                single[feature] += count
            for pair in combinations(each, 2):
                pairs[pair] += count
        named = {" with ".join(pair): count for pair, count in pairs.items()}
        return cls(single, named, _reached(seen, aspects, 3), _reached(seen, aspects, 4))


def _reached(seen: Counter[Features], aspects: Sequence[int], size: int) -> int:
    """How many different combinations of `size` features the cases had."""
    return sum(len(set(map(itemgetter(*some), seen))) for some in combinations(aspects, size))
