"""The examples of the introduction and of Section 3.2, and Example 1."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from ordinal_mms.spec.definitions import is_reasonable_threshold, maximin_share, value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.responsive import Goods, subsets
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.audit.findings import Finding, compared, equal, exact_share
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.symbolic.explorer import explore
from ordinal_mms.verification.symbolic.path import Path

Piece = tuple[Value, Value]


def introduction_example(epsilon: Value = Fraction(1, 100)) -> list[Finding]:
    """Alice's four goods. The ranking of bundles survives only for ε < 1; the rest, any ε > 0."""
    before: Valuation = [30, 39, 40, 41]
    after: Valuation = [30, 39, 40 + epsilon, 41]
    three_quarters = [Fraction(3, 4) * exact_share(v, 1, 3) for v in (before, after)]
    return [
        equal("the 1-out-of-3 share", exact_share(before, 1, 3), 40),
        compared("3/4 of it, against g1", Relation(three_quarters[0], "<=", before[0])),
        compared("the same once g3 gains ε", Relation(three_quarters[1], ">", after[0])),
        equal("the 1-out-of-4 share", exact_share(before, 1, 4), 30),
        equal("the same once g3 gains ε", exact_share(after, 1, 4), 30),
        equal("comparisons of bundles that ε changes", len(_ranks(before) ^ _ranks(after)), 0),
    ]


def _ranks(v: Valuation) -> set[tuple[Goods, Goods]]:
    bundles = list(subsets(range(len(v))))
    return {(X, Y) for X in bundles for Y in bundles if value(v, X) <= value(v, Y)}


def share_example(d: int = 5, epsilon: Value = Fraction(1, 10)) -> list[Finding]:
    """Section 3.2: the 2-out-of-d share can exceed twice the 1-out-of-d share."""
    if d < 3 or epsilon < 0:
        raise InputError("The example of Section 3.2 needs d ≥ 3 and ε ≥ 0.")
    v = [*[1] * (d - 1), epsilon]
    two = exact_share(v, 2, d)
    twice_one = 2 * exact_share(v, 1, d)
    return [
        equal(f"the 2-out-of-{d} share", two, 1 + epsilon),
        equal(f"twice the 1-out-of-{d} share", twice_one, 2 * epsilon),
        compared("the first against the second", Relation(two, ">", twice_one)),
    ]


def _for_every_epsilon(
    relations: Callable[[Path, Value], dict[str, Relation]],
) -> Iterator[Finding]:
    def program(path: Path) -> list[str]:
        stated = relations(path, path.values[0])
        return [about for about, relation in stated.items() if not relation.holds()]

    for ending in explore(program, 1, deadline=Deadline()):
        if ending.error is not None:
            raise ending.error
        yield equal(f"what is false at ε = {ending.model[0]}", ending.result, [])


def introduction_for_every_epsilon() -> Iterator[Finding]:
    def relations(path: Path, epsilon: Value) -> dict[str, Relation]:
        path.assume(Relation(epsilon, ">", 0))
        v = [30, 39, 40 + epsilon, 41]
        changed = _ranks([30, 39, 40, 41]) ^ _ranks(v) if epsilon < 1 else set()
        return {
            "below 1, ε changes no comparison of bundles": Relation(len(changed), "==", 0),
            "3/4 of the share exceeds g1": Relation(3 * maximin_share(v, 1, 3), ">", 4 * v[0]),
            "g1 is the 1-out-of-4 share": Relation(maximin_share(v, 1, 4), "==", v[0]),
        }

    yield from _for_every_epsilon(relations)
    yield from introduction_example(Fraction(1, 2))


def share_for_every_epsilon(d: int) -> Iterator[Finding]:
    def relations(path: Path, epsilon: Value) -> dict[str, Relation]:
        path.assume(Relation(epsilon, ">=", 0))
        path.assume(Relation(epsilon, "<", 1))
        v = [*[1] * (d - 1), epsilon]
        return {
            "the 2-out-of-d share is 1 + ε": Relation(maximin_share(v, 2, d), "==", 1 + epsilon),
            "the 1-out-of-d share is ε": Relation(maximin_share(v, 1, d), "==", epsilon),
        }

    return _for_every_epsilon(relations)


def example_1(
    n: int = 4,
    densities: Valuation = (3, 0, 5, 1, 3),
    given: Sequence[Piece] = ((Fraction(1, 2), 2), (3, Fraction(9, 2))),
) -> list[Finding]:
    """A cake whose j-th unit of length is worth `densities[j]`, less the intervals `given`."""
    points = [0, *(point for piece in sorted(given) for point in piece), len(densities)]
    if n < 2 or len(given) >= n or points != sorted(points):
        raise InputError("Example 1 needs n ≥ 2, and fewer than n disjoint intervals of the cake.")
    k = len(given)
    t = Fraction(sum(densities), n)
    rest = list(zip(points[::2], points[1::2], strict=True))
    marks = [0, *(_mark(densities, rest, j * t) for j in range(1, n - k)), len(densities)]
    cut = [[(max(a, start), min(b, end)) for a, b in rest] for start, end in pairwise(marks)]
    return [
        *(compared("a piece given away", Relation(_worth(densities, [p]), "<", t)) for p in given),
        # The paper says "more than", which needs k ≥ 1.
        compared(
            "what remains", Relation(_worth(densities, rest), ">" if k else "==", (n - k) * t)
        ),
        *(compared("a piece cut", Relation(_worth(densities, part), ">=", t)) for part in cut),
        equal(
            "v(M)/n is reasonable for one indivisible good",
            is_reasonable_threshold([1], n, Fraction(1, n)),
            False,
        ),
    ]


def _worth(densities: Valuation, pieces: Sequence[Piece]) -> Value:
    return sum(density * (b - a) for a, b, density in _even_stretches(densities, pieces))


def _mark(densities: Valuation, pieces: Sequence[Piece], wanted: Value) -> Value:
    """The point up to which the pieces are worth `wanted`, or the cake's end if there is none."""
    stretches = _even_stretches(densities, pieces)
    totals = accumulate(density * (b - a) for a, b, density in stretches)
    for (_, b, density), total in zip(stretches, totals, strict=True):
        if density and total >= wanted:
            return b - Fraction(total - wanted, density)
    return len(densities)


def _even_stretches(
    densities: Valuation, pieces: Sequence[Piece]
) -> list[tuple[Value, Value, Value]]:
    """The pieces, split where the density changes: start, end and density."""
    return [
        (max(a, j), min(b, j + 1), density)
        for a, b in pieces
        for j, density in enumerate(densities)
        if max(a, j) < min(b, j + 1)
    ]
