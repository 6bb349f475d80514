"""Appendix D: Lemma 5 beyond additive values, and the valuations of Proposition 1."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from ordinal_mms.reference import proposition_1
from ordinal_mms.reference.responsive import made_submodular, responsive_bbfs_allocation
from ordinal_mms.reference.trace import BagFilled
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.responsive import SetFunction, is_submodular, subsets
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.audit.agreement.bags import confirm_share
from ordinal_mms.verification.audit.agreement.harness import (
    SecondReading,
    asserted_often,
    confirm,
    same,
)
from ordinal_mms.verification.audit.agreement.inputs import MOST_AGENTS, each_size
from ordinal_mms.verification.audit.agreement.small_steps import follow_picks
from ordinal_mms.verification.audit.recording import RecordedRun


def _best_counts_twice(v: Valuation) -> SetFunction:
    """Responsive, and not additive."""
    return lambda X: value(v, X) + max((v[g] for g in X), default=0)


def lemma_5(run: RecordedRun, size: int, seed: int) -> None:
    """Each agent gets her BBFS when valuations are responsive and not additive."""
    n = size
    random = Random(seed)
    m = random.randint(n, n + 12)
    rows = [random.choices(range(20), k=m) for _ in range(n)]
    valuations = list(map(_best_counts_twice, rows))
    allocation, shares = responsive_bbfs_allocation(valuations, m, run)
    for v, bundle, share in zip(valuations, allocation, shares, strict=True):
        confirm("each agent has her BBFS", v(frozenset(bundle)) >= share)
    asserted_often(run, "responsive/lemma-5", n)
    ordered = _best_counts_twice(sorted(rows[-1], reverse=True))
    confirm_share(lambda bag: ordered(frozenset(bag)), m, n, shares[-1])
    turns = {event.agent: event.goods for event in run.events(BagFilled)}
    follow_picks(run, rows, [turns[i] for i in range(n)], allocation)


def _is_wanted(agent: int, d: int, X: frozenset[int]) -> bool:
    """The proof's unions of intersections of B_j, with its own numbering from 1."""

    def in_B(j: int) -> bool:
        goods = range(2**j - 1)
        return 2 * len(X.intersection(goods)) > len(goods)

    def index(i: int, j: int) -> int:
        return (i - 1) * d + j if agent == 0 else (j - 1) * d + i

    line = range(1, d + 1)
    return any(all(in_B(index(i, j)) for j in line) for i in line)


def two_valuations(run: RecordedRun, size: int, seed: int) -> None:
    """The valuations of Proposition 1 are worth 1 on just the bundles that its proof names."""
    d = size
    m = 2 ** (size * size) - 1
    random = Random(seed)
    same("the number of goods", proposition_1.number_of_goods(d), m)
    X = frozenset(random.sample(range(m), random.randint(2 * m // 5, (3 * m + 4) // 5)))
    same("the agents", proposition_1.AGENTS, (0, 1))
    for agent in (0, 1):
        v = proposition_1.valuation(agent, d)
        strict = proposition_1.strict_valuation(agent, d)
        wanted = _is_wanted(agent, d, X)
        confirm(
            f"{sorted(X)} is worth 1 if wanted, and else less", v(X) == 1 if wanted else v(X) < 1
        )
        same("the variant without ties", strict(X), wanted + _rank_sum(X, m))
        confirm("the two differ only on wanted bundles", wanted or v(X) == strict(X))


def _rank_sum(X: frozenset[int], m: int) -> Value:
    """The goods count m, m − 1, …, 1, out of one more than their total."""
    ranks = range(m, 0, -1)
    return Fraction(value(ranks, X), sum(ranks) + 1)


def blocks(run: RecordedRun, size: int, seed: int) -> None:
    """The blocks G_j, and their rows and columns, are numbered as in the proof."""
    d = size
    j = size
    same("G_j", proposition_1.block(j - 1), range(2 ** (j - 1) - 1, 2**j - 1))
    table = [[(i - 1) * d + j - 1 for j in range(1, d + 1)] for i in range(1, d + 1)]
    same("the rows", list(map(list, proposition_1.lines(0, d))), table)
    same("the columns", list(map(tuple, proposition_1.lines(1, d))), list(zip(*table, strict=True)))


def submodular(run: RecordedRun, size: int, seed: int) -> None:
    """Remark 3: a valuation that is made submodular keeps its ranking of bundles."""
    m = size
    random = Random(seed)
    v = _best_counts_twice(random.choices(range(1, 6), k=m))
    u = made_submodular(v, m)
    bundles = list(subsets(range(m)))
    confirm("it is submodular", is_submodular(u, m))
    levels = sorted(set(map(v, bundles)))
    same("its values", [u(X) for X in bundles], [1 - _halved(levels, v(X)) for X in bundles])
    for agent in (0, 1):
        one_good = proposition_1.submodular_valuation(agent, 1)
        same("Remark 3 for d = 1", list(map(one_good, subsets([0]))), [0, Fraction(1, 2)])


def _halved(levels: Sequence[Value], worth: Value) -> Value:
    return Fraction(1, 2) ** levels.index(worth)


SECOND_READINGS = (
    SecondReading("responsive/lemma-5", lemma_5, each_size("n", 1, 25)),
    SecondReading("proposition-1", two_valuations, each_size("d", 1, 3, 30)),
    SecondReading("proposition-1/shares", blocks, each_size("d", 1, MOST_AGENTS)),
    SecondReading("remark-3/without-ties", submodular, each_size("m", 1, 4, 3)),
)
