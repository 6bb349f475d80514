"""The allocation algorithms by name: find witness partitions, then hand them to the reference."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.bidirectional import bbfs_allocation
from ordinal_mms.reference.filling import plain_filling
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import Scaled
from ordinal_mms.reference.witness_divider import plain_lone_divider
from ordinal_mms.spec import formulas_section_5
from ordinal_mms.spec.definitions import theorem_1_out_of, value, worst_union
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.formulas_algorithm_1 import algorithm_1_out_of
from ordinal_mms.spec.integers import over_common_denominator
from ordinal_mms.spec.types import Allocation, Partition, Valuation, Value, simplest
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import (
    bounds_around_each,
    polynomial_bounds,
    solve_shares,
)

# Searches stop this much before the deadline, so that the steps after them can end in time.
_SECONDS_TO_FINISH_PER_VALUE = 1e-5

# An algorithm of the reference that takes a witness partition for each agent, and ℓ.
Divide = Callable[[Sequence[Valuation], Sequence[Partition], int, Run], Allocation]


@dataclass(frozen=True)
class Request:
    valuations: Sequence[Valuation]
    ell: int
    out_of: int
    deadline: Deadline = field(default_factory=Deadline)
    run: Run = field(default_factory=Run)
    progress: Callable[[int, int], None] | None = None


@dataclass(frozen=True)
class Outcome:
    """`shares` bound each agent's ℓ-out-of-d share, and `thresholds` are what she was promised.

    The bounds never rest on a result of the paper. `theorem` names one that puts every threshold
    at or above the share, if there is one.
    """

    allocation: Allocation
    thresholds: Sequence[Value]
    shares: Sequence[ShareBounds]
    theorem: str | None = None


@dataclass(frozen=True)
class Algorithm:
    """`guarantee(n, ell)` is the least d for which `allocate` aims at ℓ-out-of-d for everyone.

    `searches` says whether more time can tighten its bounds on the shares.
    """

    source: str
    guarantee: Callable[[int, int], int]
    allocate: Callable[[Request], Outcome]
    searches: bool = True


def _balanced(request: Request) -> Outcome:
    shares = _exact_shares(request)
    partitions = [share.partition for share in shares]
    allocation = balanced_lone_divider(request.valuations, partitions, request.ell, request.run)
    return Outcome(allocation, [share.lower for share in shares], shares)


def _on_whole_numbers(divide: Divide, request: Request) -> Outcome:
    shares = _exact_shares(request)
    partitions = [share.partition for share in shares]
    whole, _ = _in_whole_numbers(request)
    allocation = divide(whole, partitions, request.ell, request.run)
    return Outcome(allocation, [share.lower for share in shares], shares)


def _bidirectional(request: Request) -> Outcome:
    """It calls no exact solver."""
    whole, denominators = _in_whole_numbers(request)
    allocation, found = bbfs_allocation(whole, request.run)
    thresholds = [simplest(Fraction(t, unit)) for t, unit in zip(found, denominators, strict=True)]
    shares = _cheap_bounds(request)
    for i, (t, share) in enumerate(zip(thresholds, shares, strict=True)):
        request.run.require("lemma-4", formulas_section_5.lemma_4(t, share.lower), f"agent {i}")
    return Outcome(allocation, thresholds, shares, theorem="Theorem 2")


def _bin_covering(request: Request) -> Outcome:
    """It calls no exact solver, and does not borrow Theorem 3: our JS is only tested."""
    from ordinal_mms.reference.bin_covering.share import theorem_3_partition

    valuations, ell, run = request.valuations, request.ell, request.run
    d, deadline = theorem_1_out_of(len(valuations), ell), _search_deadline(request)
    partitions = [
        theorem_3_partition(i, v, ell, d, run, deadline.expired)
        for i, v in enumerate(_with_progress(request))
    ]
    allocation = balanced_lone_divider(valuations, partitions, ell, run)
    certified = [worst_union(v, p, ell) for v, p in zip(valuations, partitions, strict=True)]
    return Outcome(allocation, [simplest(t) for t in certified], _cheap_bounds(request))


def _greedy(request: Request) -> Outcome:
    """Algorithm 2 on greedy partitions. It searches only to judge a bundle that needs it."""
    ell, d, deadline = request.ell, request.out_of, _search_deadline(request)
    shares = _cheap_bounds(request)
    thresholds = [share.lower for share in shares]
    partitions = [share.partition for share in shares]
    allocation = balanced_lone_divider(request.valuations, partitions, ell, request.run)
    worths = [value(v, bundle) for v, bundle in zip(request.valuations, allocation, strict=True)]
    unsure = [i for i, worth in enumerate(worths) if worth < shares[i].upper]
    rows, bars = [request.valuations[i] for i in unsure], [worths[i] for i in unsure]
    searched = bounds_around_each(rows, ell, d, bars, deadline, request.progress)
    for i, found in zip(unsure, searched, strict=True):
        if found.lower >= shares[i].lower:  # A search that had no time may know less.
            shares[i] = found
    return Outcome(allocation, thresholds, shares)


def _exact_shares(request: Request) -> list[ShareBounds]:
    deadline = _search_deadline(request)
    return solve_shares(
        request.valuations, request.ell, request.out_of, deadline, progress=request.progress
    )


def _cheap_bounds(request: Request) -> list[ShareBounds]:
    return [polynomial_bounds(v, request.ell, request.out_of) for v in _with_progress(request)]


def _search_deadline(request: Request) -> Deadline:
    values = sum(len(v) for v in request.valuations)
    return Deadline(request.deadline.end - values * _SECONDS_TO_FINISH_PER_VALUE)


def _with_progress(request: Request) -> Iterator[Valuation]:
    for done, v in enumerate(request.valuations):
        if request.progress:
            request.progress(done, len(request.valuations))
        yield v


def _in_whole_numbers(request: Request) -> tuple[list[Valuation], list[int]]:
    """Each valuation's numerators and their denominator, which the trace notes as a scaling."""
    pairs = [over_common_denominator(v) for v in request.valuations]
    for i, (_, denominator) in enumerate(pairs):
        request.run.record(Scaled(i, denominator))
    return [whole for whole, _ in pairs], [denominator for _, denominator in pairs]


def _theorem_2_out_of(n: int, ell: int) -> int:
    if ell != 1:
        raise InputError(
            f"--ell is {ell}, but bidirectional guarantees only 1-out-of-D shares; "
            "choose balanced or bin-covering."
        )
    return formulas_section_5.theorem_2_out_of(n)


def _theorem_3_out_of(n: int, ell: int) -> int:
    return formulas_section_5.theorem_3_out_of(theorem_1_out_of(n, ell), ell)


ALGORITHMS = {
    "balanced": Algorithm("Theorem 1", theorem_1_out_of, _balanced),
    "lone-divider": Algorithm(
        "Algorithm 1", algorithm_1_out_of, partial(_on_whole_numbers, plain_lone_divider)
    ),
    "bidirectional": Algorithm("Theorem 2", _theorem_2_out_of, _bidirectional, searches=False),
    "bin-covering": Algorithm("Theorem 3", _theorem_3_out_of, _bin_covering, searches=False),
    "greedy": Algorithm("Algorithm 2", theorem_1_out_of, _greedy),
    "filling": Algorithm("Theorem 1", theorem_1_out_of, partial(_on_whole_numbers, plain_filling)),
}


def algorithm_named(name: str) -> Algorithm:
    if name not in ALGORITHMS:
        raise InputError(f"There is no algorithm {name!r}; choose from {', '.join(ALGORITHMS)}.")
    return ALGORITHMS[name]
