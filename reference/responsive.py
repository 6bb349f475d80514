"""Appendix D: what carries over from additive valuations to responsive ones."""

from collections.abc import Sequence
from fractions import Fraction

from ordinal_mms.reference.bags import Monotone
from ordinal_mms.reference.bidirectional import bbfs_fair_bags
from ordinal_mms.reference.ordering import pick_in_turn, ranking
from ordinal_mms.reference.run import Run
from ordinal_mms.spec import formulas
from ordinal_mms.spec.responsive import SetFunction, alone, subsets
from ordinal_mms.spec.types import Allocation, Value


def responsive_bbfs_allocation(
    valuations: Sequence[SetFunction], m: int, run: Run
) -> tuple[Allocation, list[Value]]:
    """Lemma 5 for m ≥ n goods: order, fill bags, and pick. Leftover goods stay out."""
    rankings = [ranking([alone(v, g) for g in range(m)], run) for v in valuations]
    agents = [_ordered(v, best_first) for v, best_first in zip(valuations, rankings, strict=True)]
    turns, shares = bbfs_fair_bags(agents, run)
    allocation = pick_in_turn(rankings, turns, run)
    for v, bundle, share in zip(valuations, allocation, shares, strict=True):
        run.require("responsive/lemma-5", formulas.acceptable(v(frozenset(bundle)), share), bundle)
    return allocation, shares


def _ordered(v: SetFunction, best_first: Sequence[int]) -> Monotone:
    """The agent who answers for g_j as she would for her j-th best good."""
    return Monotone(lambda bag: v(frozenset(best_first[j] for j in bag)), len(best_first))


def made_submodular(v: SetFunction, m: int) -> SetFunction:
    """Remark 3: value a bundle at 1 − 2^(−r), where r counts the lower values that v takes.

    A good that adds any value then covers at least half of the way to 1, and so adds more than
    any goods can after it.
    """
    worths = {X: v(X) for X in subsets(range(m))}
    ascending = sorted(set(worths.values()))
    concave = {worth: 1 - Fraction(1, 2**r) for r, worth in enumerate(ascending)}
    return lambda X: concave[worths[X]]
