"""The allocation algorithms by name: find witness partitions, then hand them to the reference."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.bidirectional import bbfs_allocation
from ordinal_mms.reference.filling import plain_filling
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.snake import snake_filling
from ordinal_mms.reference.trace import Event, Scaled
from ordinal_mms.reference.witness_divider import plain_lone_divider
from ordinal_mms.spec import formulas_section_5
from ordinal_mms.spec.definitions import theorem_1_out_of, value, worst_union
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.formulas_algorithm_1 import algorithm_1_out_of
from ordinal_mms.spec.formulas_snake import snake_out_of
from ordinal_mms.spec.integers import over_common_denominator
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Partition, Valuation, Value, simplest
from ordinal_mms.verification.allocations.glance import (
    FEW_GOODS,
    compared,
    glance_at_shares,
    tighter,
)
from ordinal_mms.verification.allocations.improve import improved
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.solve import (
    polynomial_bounds,
    solve_shares,
)

# Searches stop this much before the deadline, so that the steps after them can end in time.
_SECONDS_TO_FINISH_PER_VALUE = 1e-5
# The first search for witness partitions, for all agents together. It costs about as much as
# starting the command does.
_STEPS_FOR_A_GLANCE = 300_000
# A run whose table, padded with dummy goods, is larger than this is slow enough to notice.
_MOST_VALUES_WITH_DUMMIES = 10_000
# Plain snake filling runs n copies of each agent over all the goods, so it takes n²m steps for each
# threshold that it tries. Up to this many, it is as prompt as loading the fast version.
_MOST_STEPS_FOR_PLAIN_SNAKE = 20_000

# An algorithm of the reference that takes a witness partition for each agent, and ℓ.
Divide = Callable[[Sequence[Valuation], Sequence[Partition], int, Run], Allocation]


@dataclass(frozen=True)
class Request:
    """What an algorithm is asked: an allocation that meets the ℓ-out-of-`out_of` shares.

    `run` makes the open choices and receives the trace. If `literal`, the result is the paper's
    own, without the trades that we add.
    """

    valuations: Sequence[Valuation]
    ell: int
    out_of: int
    deadline: Deadline = field(default_factory=Deadline)
    run: Run = field(default_factory=Run)
    progress: Callable[[int, int], None] | None = None
    literal: bool = False


@dataclass(frozen=True)
class RunLeftOut(Event):
    """An event of the trace: every threshold was 0, so the algorithm was not run."""


@dataclass(frozen=True)
class Allocated:
    """An algorithm's allocation, with what is known of each agent's claim.

    `shares` bound each agent's ℓ-out-of-d share, and `thresholds` are what she was promised. The
    bounds never rest on a result of the paper. `theorem` names one that puts every threshold at or
    above the share, if there is one.
    """

    allocation: Allocation
    thresholds: Sequence[Value]
    shares: Sequence[ShareBounds]
    theorem: str | None = None


@dataclass(frozen=True)
class Algorithm:
    """An entry of `ALGORITHMS`: one way to allocate, and the share that it guarantees.

    `source` is its place in the paper. `guarantee(n, ell)` is the least d for which `allocate` aims
    at ℓ-out-of-d for everyone. `searches` says whether more time can tighten its bounds on the
    shares. One that `aims_at_shares` promises nothing to an agent whose share is 0.
    """

    source: str
    guarantee: Callable[[int, int], int]
    allocate: Callable[[Request], Allocated]
    searches: bool = True
    aims_at_shares: bool = True


def allocated(algorithm: Algorithm, request: Request) -> Allocated:
    """Run the algorithm and, unless the request is `literal`, make the trades that harm nobody.

    >>> allocated(ALGORITHMS["balanced"], Request([[1, 1], [1, 0]], 1, 3)).allocation
    ((1,), (0,))
    """
    if request.literal:
        outcome = algorithm.allocate(request)
    else:
        is_idle = _is_mostly_dummies(request, request.ell if algorithm.aims_at_shares else 1)
        allocate = _without_a_run if is_idle else algorithm.allocate
        outcome = allocate(request)
        allocation, trades = improved(request.valuations, outcome.allocation, request.deadline)
        request.run.trace += trades
        outcome = replace(outcome, allocation=allocation)
    return _compared(request, outcome) if algorithm.searches else outcome


def _is_mostly_dummies(request: Request, each: int) -> bool:
    """Is every threshold 0 for lack of goods, and would the run pad them to a vast table?

    A threshold is 0 unless there are goods enough to give the other agents `each` apiece.
    """
    n = len(request.valuations)
    m = len(request.valuations[0])
    return m <= each * (n - 1) and request.ell * n * n > _MOST_VALUES_WITH_DUMMIES


def _without_a_run(request: Request) -> Allocated:
    """Empty bundles, which meet thresholds of 0. The improving step then hands out the goods."""
    n = len(request.valuations)
    m = len(request.valuations[0])
    request.run.record(RunLeftOut())
    alone = tuple((g,) for g in range(m)) + ((),) * (request.out_of - m)
    return Allocated(((),) * n, [0] * n, [ShareBounds(0, 0, alone)] * n)


def _on_witnesses(divide: Divide, request: Request) -> Allocated:
    """Run an algorithm that needs a witness partition for each agent.

    It first runs on partitions that cost little to find. Only if the verdict is then open does it
    run again, on the best ones. The request's trace gets the run whose allocation is returned.
    """
    valuations = request.valuations
    ell = request.ell
    d = request.out_of
    deadline = _search_deadline(request)
    glanced = glance_at_shares(valuations, ell, d, _STEPS_FOR_A_GLANCE, deadline, request.progress)
    outcome, trace = _divided(divide, request, glanced)
    # Half of the time stays in hand for exact shares.
    outcome = _compared(request, outcome, parts=2)
    if not deadline.expired() and _below_upper_bounds(request, outcome):
        solved = solve_shares(valuations, ell, d, deadline, progress=request.progress)
        outcome, trace = _divided(divide, request, list(map(tighter, outcome.shares, solved)))
    request.run.trace += trace
    return outcome


def _divided(
    divide: Divide, request: Request, shares: Sequence[ShareBounds]
) -> tuple[Allocated, list[Event]]:
    """One run on the partitions of these bounds, and the trace of that run alone."""
    run = replace(request.run, trace=[])
    partitions = [share.partition for share in shares]
    allocation = divide(request.valuations, partitions, request.ell, run)
    return Allocated(allocation, [share.lower for share in shares], shares), run.trace


def _in_whole_units(divide: Divide) -> Divide:
    """The same algorithm on values scaled to whole numbers, which add faster than fractions."""

    def divide_scaled(
        valuations: Sequence[Valuation], partitions: Sequence[Partition], ell: int, run: Run
    ) -> Allocation:
        return divide(_in_whole_numbers(valuations, run)[0], partitions, ell, run)

    return divide_scaled


def _bidirectional(request: Request) -> Allocated:
    """Bidirectional bag-filling (Theorem 2). It calls no exact solver."""
    whole, denominators = _in_whole_numbers(request.valuations, request.run)
    allocation, found = bbfs_allocation(whole, request.run)
    thresholds = [simplest(Fraction(t, unit)) for t, unit in zip(found, denominators, strict=True)]
    shares = _cheap_bounds(request)
    for i, (t, share) in enumerate(zip(thresholds, shares, strict=True)):
        request.run.require("lemma-4", formulas_section_5.lemma_4(t, share.lower), f"agent {i}")
    return Allocated(allocation, thresholds, shares, theorem="Theorem 2")


def _snake(request: Request) -> Allocated:
    """Snake filling. It needs no share, but with few goods the exact ones are checked too."""
    valuations = request.valuations
    ell = request.ell
    d = request.out_of
    n = len(valuations)
    m = len(valuations[0])
    theorem = "the snake theorem"
    if n * n * max(m, 2 * ell * n) <= _MOST_STEPS_FOR_PLAIN_SNAKE:
        allocation, thresholds = snake_filling(valuations, ell, request.run)
        shares = _cheap_bounds(request)
    else:
        from ordinal_mms.verification.allocations import fast_snake

        table = fast_snake.OrderedTable(valuations)
        allocation, thresholds = fast_snake.fast_snake_filling(table, ell, request.run)
        shares = fast_snake.dealt_shares(table, ell, d)
        theorem += " and on a fast version of its algorithm that is tested but not proved"
    if m <= FEW_GOODS:
        deadline = _search_deadline(request)
        shares = glance_at_shares(valuations, ell, d, _STEPS_FOR_A_GLANCE, deadline)
    for i, (t, share) in enumerate(zip(thresholds, shares, strict=True)):
        request.run.require("snake/algorithm", Relation(t, ">=", share.lower), f"agent {i}")
    return Allocated(allocation, thresholds, shares, theorem)


def _bin_covering(request: Request) -> Allocated:
    """Algorithm 2 on partitions from bin covering (Theorem 3). It calls no exact solver.

    The verdict does not rest on Theorem 3, since our version of the Jansen and Solis-Oba scheme is
    only tested.
    """
    from ordinal_mms.reference.bin_covering.share import theorem_3_partition

    valuations = request.valuations
    ell = request.ell
    run = request.run
    d = theorem_1_out_of(len(valuations), ell)
    deadline = _search_deadline(request)
    partitions = [
        theorem_3_partition(i, v, ell, d, run, deadline.expired)
        for i, v in enumerate(_with_progress(request))
    ]
    allocation = balanced_lone_divider(valuations, partitions, ell, run)
    certified = [worst_union(v, p, ell) for v, p in zip(valuations, partitions, strict=True)]
    return Allocated(allocation, [simplest(t) for t in certified], _cheap_bounds(request))


def _greedy(request: Request) -> Allocated:
    """Algorithm 2 on greedy partitions."""
    shares = _cheap_bounds(request)
    partitions = [share.partition for share in shares]
    allocation = balanced_lone_divider(request.valuations, partitions, request.ell, request.run)
    return Allocated(allocation, [share.lower for share in shares], shares)


def _below_upper_bounds(request: Request, outcome: Allocated) -> dict[int, Value]:
    """The agents who may have less than their shares, with what they have."""
    worths = map(value, request.valuations, outcome.allocation)
    return {i: worth for i, worth in enumerate(worths) if worth < outcome.shares[i].upper}


def _compared(request: Request, outcome: Allocated, parts: int = 1) -> Allocated:
    """Search only for what the verdict needs: whether a share is above what the agent has."""
    bars = _below_upper_bounds(request, outcome)
    if not bars:
        return outcome
    shares = compared(
        request.valuations,
        request.ell,
        request.out_of,
        outcome.shares,
        bars,
        _search_deadline(request).portion(parts),
        request.progress,
    )
    return replace(outcome, shares=shares)


def _cheap_bounds(request: Request) -> list[ShareBounds]:
    """Bounds on each share from a greedy partition and from averaging."""
    return [polynomial_bounds(v, request.ell, request.out_of) for v in _with_progress(request)]


def _search_deadline(request: Request) -> Deadline:
    """The request's deadline, less the time that the steps after a search need."""
    values = sum(len(v) for v in request.valuations)
    return Deadline(request.deadline.end - values * _SECONDS_TO_FINISH_PER_VALUE)


def _with_progress(request: Request) -> Iterator[Valuation]:
    """The valuations one by one, while the request's callback counts them."""
    for done, v in enumerate(request.valuations):
        if request.progress:
            request.progress(done, len(request.valuations))
        yield v


def _in_whole_numbers(
    valuations: Sequence[Valuation], run: Run
) -> tuple[list[Valuation], list[int]]:
    """Each valuation's numerators and their denominator, which the trace notes as a scaling."""
    pairs = [over_common_denominator(v) for v in valuations]
    for i, (_, denominator) in enumerate(pairs):
        run.record(Scaled(i, denominator))
    return [whole for whole, _ in pairs], [denominator for _, denominator in pairs]


def _theorem_2_out_of(n: int, ell: int) -> int:
    if ell != 1:
        raise InputError(
            f"`ell` is {ell}, but bidirectional guarantees only 1-out-of-D shares; "
            "choose balanced or bin-covering."
        )
    return formulas_section_5.theorem_2_out_of(n)


def _theorem_3_out_of(n: int, ell: int) -> int:
    return formulas_section_5.theorem_3_out_of(theorem_1_out_of(n, ell), ell)


ALGORITHMS = {
    "balanced": Algorithm(
        "Theorem 1", theorem_1_out_of, partial(_on_witnesses, balanced_lone_divider)
    ),
    "lone-divider": Algorithm(
        "Algorithm 1",
        algorithm_1_out_of,
        partial(_on_witnesses, _in_whole_units(plain_lone_divider)),
    ),
    "bidirectional": Algorithm("Theorem 2", _theorem_2_out_of, _bidirectional, searches=False),
    "bin-covering": Algorithm("Theorem 3", _theorem_3_out_of, _bin_covering, searches=False),
    "greedy": Algorithm("Algorithm 2", theorem_1_out_of, _greedy),
    "filling": Algorithm(
        "Theorem 1", theorem_1_out_of, partial(_on_witnesses, _in_whole_units(plain_filling))
    ),
    "snake": Algorithm(
        "the snake theorem", snake_out_of, _snake, searches=False, aims_at_shares=False
    ),
}


def algorithm_named(name: str) -> Algorithm:
    """The entry of `ALGORITHMS`, or an `InputError` that lists the names."""
    if name not in ALGORITHMS:
        raise InputError(f"There is no algorithm {name!r}; choose from {', '.join(ALGORITHMS)}.")
    return ALGORITHMS[name]
