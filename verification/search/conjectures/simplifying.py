"""Tables that are one step simpler than a given one, for shrinking a counterexample."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.types import Valuation, Value, simplest

Table = tuple[tuple[Value, ...], ...]

# The largest value of a coarser copy. Tight instances are small, so the small scales are all tried.
_TOPS = (*range(1, 21), 30, 50, 100, 1000)
_DENOMINATORS = (1, 2, 3, 4, 6, 10, 100)


def simpler_tables(valuations: Sequence[Valuation]) -> Iterator[Table]:
    """Simpler tables, the boldest changes first.

    Agents who are alike stay alike. That is easier to read, and keeps to a limit on the kinds.

    >>> next(simpler_tables([[8, 4], [8, 4]]))
    ((1, 1), (1, 1))
    """
    table = tuple(tuple(v) for v in valuations)
    different = list(dict.fromkeys(table))
    if any(worth.denominator != 1 for v in table for worth in v):
        yield tuple(coprime_integers(v) for v in table)
    if len(different) > 1:
        yield from ((v,) * len(table) for v in sorted(different, key=sum))
    best_first = tuple(tuple(sorted(v, reverse=True)) for v in table)
    if best_first != table:
        yield best_first
    for old in different:
        for new in _simpler_rows(old):
            yield tuple(new if v == old else v for v in table)


def _simpler_rows(v: tuple[Value, ...]) -> Iterator[tuple[Value, ...]]:
    """Coarser scales, then all the goods of one value lowered, and then single values lowered."""
    highest = max(v)
    for top in _TOPS:
        if top < highest:
            yield tuple((2 * worth * top + highest) // (2 * highest) for worth in v)
    for level in sorted(set(v) - {0}):
        for less in _simpler_values(level):
            yield tuple(less if worth == level else worth for worth in v)
    for g, worth in enumerate(v):
        for less in _simpler_values(worth):
            yield (*v[:g], less, *v[g + 1 :])


def _simpler_values(worth: Value) -> list[Value]:
    """Lower whole numbers, or for a fraction, those near it with smaller denominators.

    >>> _simpler_values(9), _simpler_values(Fraction(5, 16))
    ([0, 4, 8], [0, Fraction(1, 2), Fraction(1, 3), Fraction(3, 10)])
    """
    if worth.denominator == 1:
        return sorted({0, worth // 2, worth - 1}) if worth else []
    bounds = [bound for bound in _DENOMINATORS if bound < worth.denominator]
    near = [simplest(Fraction(worth).limit_denominator(bound)) for bound in bounds]
    return list(dict.fromkeys([0, *near]))
