"""Make a failing case smaller, while it stays inside the domain and fails in the same way."""

import contextlib
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice, pairwise

from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.verification.conformance.cases import Case, Shape
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.rulings import Fault
from ordinal_mms.verification.runner.deadline import OutOfTime

Rows = Sequence[Sequence[Value]]
Move = Callable[[Case, Domain], Iterator[Case]]

# Each attempt is a call of the implementation. The caps keep one move from using up all of them:
# sets of agents to keep, sets of goods to drop, pairs of goods to merge, and pairs to lower.
_MOST_ATTEMPTS = 2000
_MOST_AGENT_SETS = 8
_MOST_GOOD_SETS = 100
_MOST_MERGES = 150
_MOST_PAIRS = 66
_CUTS_PER_PAIR = 3
# The largest values to which a case is rescaled, smallest first.
_NEW_TOPS = (3, 5, 8, 12, 20, 30, 50, 100, 1000, 10**5)
# Values up to this are small. Above it, a value is taken for a multiple of a unit and an offset.
_SMALL = 1000
_MOST_PARTS_OF_A_UNIT = 5
# Above this, only round numbers are tried: a search for the very least would take every attempt.
_HUGE = 10**6


def size(case: Case) -> tuple[Value, ...]:
    """A key by which smaller cases, which are easier to read, sort first."""
    values = case.values
    bulk = sum(abs(worth.numerator) + worth.denominator for worth in values)
    disorder = sum(x < y for v in case.valuations for x, y in pairwise(v))
    return case.m, case.n, case.d, case.ell, len(case.traits), bulk, disorder


def shrink(fault: Fault, domain: Domain, fails: Callable[[Case], Fault | None]) -> Fault:
    """The fault on the smallest input found. `fails` tries a candidate.

    No candidate gains a trait, such as a zero, that might set off another fault.
    """
    tried = {fault.case}

    def improve(move: Move) -> bool:
        """Take the first of the move's candidates that is smaller and fails alike, if any."""
        nonlocal fault
        case = fault.case
        bar = size(case)
        for candidate in move(case, domain):
            if len(tried) > _MOST_ATTEMPTS:
                break
            if candidate in tried or not domain.contains(candidate) or size(candidate) >= bar:
                continue
            tried.add(candidate)
            found = fails(candidate) if candidate.traits <= case.traits else None
            if found and (found.kind, found.cause) == (fault.kind, fault.cause):
                fault = found
                return True
        return False

    with contextlib.suppress(OutOfTime):
        # Fewer goods and agents come first, since they make every later move cheaper.
        before = None
        while fault is not before:
            before = fault
            while any(improve(move) for move in (_drop_goods, _smaller_shape, _merge_goods)):
                pass
            while any(improve(move) for move in (_recast_values, _lower_values)):
                pass
            improve(_lower_pairs)
    return fault


def one_step_smaller(case: Case, domain: Domain) -> list[Case]:
    """The neighbours in the domain that lack the last good, or have the next smaller shape."""
    neighbours = [_case(case, _without(case.valuations, [case.m - 1]))] if case.m else []
    shapes = _shapes_below(case, domain)
    if shapes:
        neighbours.append(_case(case, case.valuations[: shapes[-1].n], shapes[-1]))
    return list(filter(domain.contains, neighbours))


def _shapes_below(case: Case, domain: Domain) -> list[Shape]:
    return [s for s in domain.shapes if s != case.shape and all(map(int.__le__, s, case.shape))]


def _case(like: Case, rows: Rows, shape: Shape | None = None) -> Case:
    _, ell, d = shape or like.shape
    return Case(like.task, tuple(tuple(map(simplest, v)) for v in rows), ell, d, like.change)


def _without(rows: Rows, gone: Iterable[int]) -> Rows:
    dropped = set(gone)
    return [[worth for g, worth in enumerate(v) if g not in dropped] for v in rows]


def _drop_goods(case: Case, _: Domain) -> Iterator[Case]:
    """Drop runs of goods, by themselves or with as many bundles."""
    run = case.m
    while run:
        for start in range(0, case.m, run):
            rows = _without(case.valuations, range(start, start + run))
            yield _case(case, rows, case.shape._replace(d=case.d - run))
            yield _case(case, rows)
        run //= 2


def _smaller_shape(case: Case, domain: Domain) -> Iterator[Case]:
    """Fewer agents or bundles, often along with the goods that one of them held."""
    smaller = _shapes_below(case, domain)
    for shape in smaller:
        for rows in islice(combinations(case.valuations, shape.n), _MOST_AGENT_SETS):
            yield _case(case, rows, shape)
    for shape in (s for s in smaller if case.n - s.n <= 1 and (s.n < case.n or case.d - s.d == 1)):
        for rows in combinations(case.valuations, shape.n):
            for count in (1, 2):
                for gone in islice(combinations(range(case.m), count), _MOST_GOOD_SETS // case.n):
                    yield _case(case, _without(rows, gone), shape)


def _merge_goods(case: Case, _: Domain) -> Iterator[Case]:
    """Merge two goods into one, or drop both."""
    for g, h in islice(combinations(range(case.m), 2), _MOST_MERGES):
        merged = [[x + v[h] if k == g else x for k, x in enumerate(v)] for v in case.valuations]
        yield _case(case, _without(merged, [h]))
        yield _case(case, _without(case.valuations, [g, h]))


def _recast_values(case: Case, _: Domain) -> Iterator[Case]:
    """Change all values at once, in ways that tend to keep their order and near ties."""
    rows = case.valuations
    for recast in (_ranks, coprime_integers, _near_ties_at_small_scale):
        yield _case(case, [recast(v) for v in rows])
        for i, v in enumerate(rows):
            yield _case(case, [*rows[:i], recast(v), *rows[i + 1 :]])
    top = max(case.values, default=0)
    for new_top in (*_NEW_TOPS, top // 1000, top // 10, top // 2):
        if 0 < new_top < top:
            factor = Fraction(new_top) / top
            yield _case(case, [[x and max(1, round(x * factor)) for x in v] for v in rows])
    least = min(case.values, default=0)
    for cut in _steps(least):
        yield _case(case, [[x - cut for x in v] for v in rows])
    order = sorted(range(case.m), key=rows[0].__getitem__, reverse=True)
    yield _case(case, [[v[g] for g in order] for v in rows])


def _ranks(v: Sequence[Value]) -> list[Value]:
    return [*map(sorted({0, *v}).index, v)]


def _near_ties_at_small_scale(v: Sequence[Value]) -> list[Value]:
    """Values near multiples of a large unit keep their offsets from multiples of a small one."""
    unit = min((x for x in v if x > _SMALL), default=1)
    for parts in range(1, _MOST_PARTS_OF_A_UNIT + 1):
        step = Fraction(unit) / parts
        counts = [round(x / step) for x in v]
        offsets = [round(x - count * step) for x, count in zip(v, counts, strict=True)]
        spread = sum(map(abs, offsets))
        if spread < _SMALL:
            return [count * (spread + 1) + by for count, by in zip(counts, offsets, strict=True)]
    return list(v)


def _lower_values(case: Case, _: Domain) -> Iterator[Case]:
    """Lower all copies of a value, then each by itself; bold steps before timid ones."""
    rows = case.valuations
    places = [(i, g) for i in range(case.n) for g in range(case.m)]
    alike = [[(i, g) for i, g in places if rows[i][g] == x] for x in sorted(set(case.values))[::-1]]
    for group in (*(same for same in alike if len(same) > 1), *([place] for place in places)):
        worth = rows[group[0][0]][group[0][1]]
        for simpler in _simpler_numbers(worth):
            yield _set(case, dict.fromkeys(group, simpler))


def _lower_pairs(case: Case, _: Domain) -> Iterator[Case]:
    """Lower two goods by the same amount, which keeps a tie between their bundles."""
    for i, v in enumerate(case.valuations):
        for g, h in islice(combinations(range(case.m), 2), _MOST_PAIRS):
            for cut in islice(_steps(min(v[g], v[h])), _CUTS_PER_PAIR):
                yield _set(case, {(i, g): v[g] - cut, (i, h): v[h] - cut})


def _set(case: Case, changes: dict[tuple[int, int], Value]) -> Case:
    rows = enumerate(case.valuations)
    return _case(case, [[changes.get((i, g), x) for g, x in enumerate(v)] for i, v in rows])


def _simpler_numbers(worth: Value) -> Iterator[Value]:
    """Numbers to try in place of a value: 1 first, and 0 last."""
    yield 1
    if worth.denominator > 1:
        yield math.ceil(worth)
        yield from (Fraction(k, q) for q in (2, 3, 4, 10) for k in (1, math.ceil(worth * q)))
        yield Fraction(worth.numerator - 1, worth.denominator)
    elif worth > _HUGE:
        digits = len(str(worth))
        yield from (_HUGE + 1, 10**9, 2**53 + 1)
        yield from (worth - worth % 10 ** (digits - kept) for kept in (1, 2, 4))
    else:
        yield from (worth - cut for cut in _steps(worth))
    yield 0


def _steps(worth: Value) -> Iterator[int]:
    """Amounts to take off a value, leaving it positive: nearly all, then less and less."""
    whole = math.ceil(worth)
    cuts = (whole - 1, whole // 2, whole // 4, whole // 10, 2, 1) if whole <= _HUGE else ()
    return (cut for cut in dict.fromkeys(cuts) if 0 < cut < worth)
