"""`best`: can everyone have her full share, and if not, how near can she come?"""

from collections.abc import Sequence
from fractions import Fraction

from ordinal_mms.api.arguments import (
    Progress,
    Ratio,
    Valuations,
    checked_ell,
    checked_out_of,
    checked_ratio,
    deadline_after,
)
from ordinal_mms.api.best.recheck import recheck_table
from ordinal_mms.api.best.results import (
    BestResult,
    RatioBounds,
    Unproved,
    about_the_ratio,
    about_the_rest,
)
from ordinal_mms.api.bundles import judged
from ordinal_mms.defaults import TIME_LIMIT
from ordinal_mms.readers.objects import as_instance
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.integers import coprime_integers
from ordinal_mms.spec.table_certificates import TableCertificate
from ordinal_mms.spec.types import Valuation, Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.allocations.best.fairest import Fairest, finished
from ordinal_mms.verification.allocations.best.ratio import RatioSearch, decided
from ordinal_mms.verification.allocations.best.smallest import smallest_out_of
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.view.words import owed

# The search ends this much sooner, which leaves time to recheck its proof and to print.
_PARTS = 1.1


def best(
    valuations: Valuations,
    *,
    ell: int = 1,
    out_of: int | str | None = None,
    ratio: Ratio = 1,
    time_limit: float | None = TIME_LIMIT,
    progress: Progress | None = None,
) -> BestResult:
    """Give everyone `ratio` times her ℓ-out-of-d share, or else the largest common part of it.

    The allocation hands out every good and is Pareto-optimal. `out_of` is ℓn by default, and
    "smallest" finds the least that can be met. `ratio="best"` sets no cap, and the verdict is then
    about 1. If the ratio cannot be met, the result has a `certificate` for `verify`.

    >>> result = best({"Ann": [1, 1], "Ben": [1, 0]})
    >>> result.verdict.value, [agent.bundle for agent in result.agents]
    ('holds', [('g2',), ('g1',)])
    >>> print(best([[1, 1, 1]] * 2, ell=2, out_of=3).ratio.upper)
    1/2
    """
    deadline = deadline_after(time_limit)
    instance = as_instance(valuations)
    ell = checked_ell(ell)
    cap = None if _is_word(ratio, "best") else checked_ratio(ratio)
    goal = 1 if cap is None else cap
    searching = deadline.portion(_PARTS)
    rows = [coprime_integers(v) for v in instance.valuations]
    if _is_word(out_of, "smallest"):
        checked_out_of(ell * instance.n, instance.n, ell)
        search, below = smallest_out_of(rows, ell, goal, searching, progress)
    else:
        d = checked_out_of(ell * instance.n if out_of is None else out_of, instance.n, ell)
        search = decided(rows, ell, d, goal, searching, progress)
        below = None
    return _result(instance, finished(search, cap, searching), below, cap, deadline)


def _is_word(given: object, word: str) -> bool:
    return isinstance(given, str) and given.strip().lower() == word


def _result(
    instance: Instance,
    found: Fairest,
    below: RatioSearch | None,
    cap: Value | None,
    deadline: Deadline,
) -> BestResult:
    """`below` is the search at D − 1, if the smallest D was asked for and it is more than ℓ."""
    shares = found.search.shares
    goal = 1 if cap is None else cap
    ell = shares.ell
    d = shares.d
    ratio = _capped(found.search, cap)
    verdict = found.search.verdict(goal)
    is_least = below is not None and below.verdict(goal) is Verdict.VIOLATED
    proof = None
    if below is not None and is_least:
        proof = _certificate(instance, below, goal)
    elif cap is None or verdict is Verdict.VIOLATED:
        proof = _certificate(instance, found.search, goal)
    is_open: dict[Unproved, bool] = {
        "verdict": verdict is Verdict.UNDECIDED,
        "ratio": ratio is not None and not ratio.exact and verdict is not Verdict.UNDECIDED,
        "smallest": below is not None and not is_least,
        "certificate": proof is not None and not _is_confirmed(proof, deadline),
        "something-for-all": not found.serves_most,
        "pareto-optimal": not found.pareto_optimal,
    }
    unproved = tuple(point for point in is_open if is_open[point])
    agents = tuple(
        judged(instance, i, bundle, (ratio.lower if ratio else 0) * bounds.upper, bounds, goal)
        for i, (bundle, bounds) in enumerate(
            zip(
                found.allocation,
                map(_unscaled, instance.valuations, shares.rows, shares.bounds),
                strict=True,
            )
        )
    )
    sentences = [about_the_ratio(ratio, goal, ell, d, cap is not None)]
    if is_least:
        sentences.append(f"No smaller D will do, since no allocation meets {ell}-out-of-{d - 1}.")
    wanting = [agent for agent, v in zip(agents, instance.valuations, strict=True) if any(v)]
    scope = " ".join(sentences + about_the_rest(wanting, unproved, owed(goal, ell, d)))
    if "smallest" in unproved:
        verdict = Verdict.UNDECIDED
    return BestResult(
        verdict, scope, ell, d, goal, ratio, agents, unproved, instance, proof, cap is None
    )


def _capped(search: RatioSearch, cap: Value | None) -> RatioBounds | None:
    if not search.shares.counted:
        return None
    ends = search.lower, search.upper
    return RatioBounds(*(simplest(end if cap is None else min(end, cap)) for end in ends))


def _unscaled(v: Valuation, row: Sequence[int], bounds: ShareBounds) -> ShareBounds:
    unit = Fraction(sum(v), sum(row) or 1)
    return ShareBounds(
        simplest(bounds.lower * unit), simplest(bounds.upper * unit), bounds.partition
    )


def _certificate(instance: Instance, search: RatioSearch, goal: Value) -> TableCertificate | None:
    if not (shares := search.shares).counted:
        return None
    partitions = tuple(bounds.partition for bounds in shares.bounds)
    refuted = goal if search.upper < goal else None
    at_most = simplest(search.upper)
    return TableCertificate(
        instance, shares.ell, shares.d, refuted, at_most, partitions, search.proof
    )


def _is_confirmed(certificate: TableCertificate, deadline: Deadline) -> bool:
    verdict, reason = recheck_table(certificate, deadline)
    if verdict is Verdict.VIOLATED:
        raise RuntimeError(f"the proof failed its independent check: {reason}")
    return verdict is Verdict.HOLDS
