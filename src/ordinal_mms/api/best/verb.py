"""`best`: can everyone have her full share, and if not, how near can she come?"""

import numbers
from dataclasses import dataclass, replace

from ordinal_mms.api.arguments import (
    Progress,
    Ratio,
    Valuations,
    checked_ell,
    checked_out_of,
    checked_ratio,
    deadline_after,
)
from ordinal_mms.api.best.lottery import Lottery
from ordinal_mms.api.best.recheck import recheck_table
from ordinal_mms.api.best.results import AgentPortion, BestResult
from ordinal_mms.api.best.sentences import RatioBounds, Unproved
from ordinal_mms.api.bundles import judged
from ordinal_mms.api.entitlements import (
    Entitlements,
    refuse_common_terms,
    table_and_parts,
    unscaled,
)
from ordinal_mms.defaults import TIME_LIMIT
from ordinal_mms.spec.certificates.tables import TableCertificate
from ordinal_mms.spec.entitlements import Entitlement, Terms
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Allocation, Value, simplest
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.allocations.best.fairest import Fairest, finished
from ordinal_mms.verification.allocations.best.ratio import RatioSearch, decided
from ordinal_mms.verification.allocations.best.smallest import smallest_out_of
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.effort import Effort

# The search ends this much sooner, which leaves time to recheck its proof and to print.
_PARTS = 1.1
# One unit of `effort` is this many steps, which take about a second.
_STEPS_PER_EFFORT = 1_000_000


def best(
    valuations: Valuations,
    *,
    ell: int = 1,
    out_of: int | str | None = None,
    ratio: Ratio = 1,
    entitlements: Entitlements | None = None,
    effort: float | None = None,
    seed: int | None = None,
    time_limit: float | None = TIME_LIMIT,
    progress: Progress | None = None,
    strict: bool = False,
) -> BestResult:
    """Give everyone `ratio` times her ℓ-out-of-d share, or else the largest common part of it.

    The allocation hands out every good and is Pareto-optimal. Among such allocations it raises the
    least ratio, then the next least, and so on, for about `effort` seconds: 1 by default. Ties go
    by a lottery that `seed` fixes. If the ratio cannot be met, the result has a `certificate`.

    `out_of` is ℓn by default, and "smallest" finds the least that can be met. `ratio="best"` sets
    no cap on the ratio or the effort, and the verdict is then about 1. `entitlements` are the
    agents' parts, as a list or a dict, or the name of the row or column that has them.

    >>> result = best({"Ann": [8, 5, 1], "Ben": [11, 7, 1]})
    >>> result.verdict.value, [agent.bundle for agent in result.agents], result.leximin
    ('holds', [('g2', 'g3'), ('g1',)], True)
    >>> print(best([[1, 1, 1]] * 2, ell=2, out_of=3).ratio.upper)
    1/2
    >>> [(a.value, a.ell, a.out_of) for a in best([[1] * 5] * 2, entitlements="2/5,3/5").agents]
    [(2, 2, 5), (3, 3, 5)]
    """
    deadline = deadline_after(time_limit)
    instance, parts = table_and_parts(valuations, entitlements, strict)
    ell = checked_ell(ell)
    cap = None if _is_word(ratio, "best") else checked_ratio(ratio)
    steps = _checked_steps(effort, cap)
    seed = _checked_seed(seed)
    lottery = Lottery(instance, seed)
    asked = _Asked(instance, parts, cap, seed, lottery)
    searching = deadline.portion(_PARTS)
    below = None
    if parts is not None:
        refuse_common_terms(ell, out_of)
        search = decided(lottery.rows, lottery.by_lot(parts), asked.goal, searching, progress)
    elif _is_word(out_of, "smallest"):
        checked_out_of(ell * instance.n, instance.n, ell)
        search, below = smallest_out_of(lottery.rows, ell, asked.goal, searching, progress)
    else:
        d = checked_out_of(ell * instance.n if out_of is None else out_of, instance.n, ell)
        search = decided(lottery.rows, Terms(ell, d), asked.goal, searching, progress)
    found = finished(search, cap, lottery.lot, Effort(searching, steps))
    return _result(asked, found, below, deadline)


@dataclass(frozen=True)
class _Asked:
    """What `best` was asked. `cap` is the ratio that is enough, or None for the best one."""

    instance: Instance
    parts: list[Value] | None
    cap: Value | None
    seed: int
    lottery: Lottery

    @property
    def goal(self) -> Value:
        """The ratio that the verdict is about."""
        return 1 if self.cap is None else self.cap


def _is_word(given: object, word: str) -> bool:
    return isinstance(given, str) and given.strip().lower() == word


def _checked_steps(effort: float | None, cap: Value | None) -> float:
    """The steps for evenness."""
    if effort is None:
        return float("inf") if cap is None else _STEPS_PER_EFFORT
    if isinstance(effort, bool) or not (isinstance(effort, numbers.Real) and effort >= 0):
        raise InputError(f"`effort` must be 0 or more seconds, not {effort!r}.")
    return float(effort) * _STEPS_PER_EFFORT


def _checked_seed(seed: int | None) -> int:
    """With no seed given, it is 0, so that a run can always be repeated."""
    if seed is not None and (isinstance(seed, bool) or not isinstance(seed, numbers.Integral)):
        raise InputError(f"`seed` must be a whole number, not {seed!r}.")
    return int(seed or 0)


def _result(
    asked: _Asked, found: Fairest, below: RatioSearch | None, deadline: Deadline
) -> BestResult:
    """`below` is the search at D − 1, if the smallest D was asked for and it is more than ℓ."""
    search = found.search
    ratio = _capped(search, asked.cap)
    verdict = search.verdict(asked.goal)
    is_least = below is not None and below.verdict(asked.goal) is Verdict.VIOLATED
    proof = None
    if below is not None and is_least:
        proof = _certificate(asked, below)
    elif asked.cap is None or verdict is Verdict.VIOLATED:
        proof = _certificate(asked, search)
    is_open: dict[Unproved, bool] = {
        "verdict": verdict is Verdict.UNDECIDED,
        "ratio": ratio is not None and not ratio.exact and verdict is not Verdict.UNDECIDED,
        "smallest": below is not None and not is_least,
        "certificate": proof is not None and not _is_confirmed(proof, deadline),
        "something-for-all": not found.serves_most,
        "pareto-optimal": not found.pareto_optimal,
    }
    unproved = tuple(point for point in is_open if is_open[point])
    allocation, drew_equal_goods = asked.lottery.dealt(found.allocation)
    ell, d = (None, None) if asked.parts else search.shares.terms[0]
    result = BestResult(
        Verdict.UNDECIDED if "smallest" in unproved else verdict,
        "",
        ell,
        d,
        asked.goal,
        ratio,
        _agents(asked, search, allocation, ratio.lower if ratio else 0),
        unproved,
        asked.instance,
        proof,
        seeks_ratio=asked.cap is None,
        leximin=found.leximin,
        lottery=drew_equal_goods or found.tied,
        seed=asked.seed,
    )
    return replace(result, scope=result.summary())


def _capped(search: RatioSearch, cap: Value | None) -> RatioBounds | None:
    if not search.shares.counted:
        return None
    ends = search.lower, search.upper
    return RatioBounds(*(simplest(end if cap is None else min(end, cap)) for end in ends))


def _agents(
    asked: _Asked, search: RatioSearch, allocation: Allocation, attained: Value
) -> tuple[AgentPortion, ...]:
    """Each agent's bundle against her share, in the table's order and units."""
    instance = asked.instance
    lottery = asked.lottery
    shares = search.shares
    known = lottery.by_table(list(zip(shares.rows, shares.bounds, shares.terms, strict=True)))
    agents = []
    for i, (row, scaled, terms) in enumerate(known):
        bounds = unscaled(instance.valuations[i], row, scaled)
        bounds = replace(bounds, partition=lottery.partition(bounds.partition))
        agent = judged(instance, i, allocation[i], attained * bounds.upper, bounds, asked.goal)
        part = asked.parts[i] if asked.parts else None
        agents.append(AgentPortion(**vars(agent), ell=terms.ell, out_of=terms.d, entitlement=part))
    return tuple(agents)


def _certificate(asked: _Asked, search: RatioSearch) -> TableCertificate | None:
    """The proof that no allocation beats the upper end of this search, if it has a ratio."""
    shares = search.shares
    if not shares.counted:
        return None
    lottery = asked.lottery
    partitions = [lottery.partition(bounds.partition) for bounds in lottery.by_table(shares.bounds)]
    terms = lottery.by_table(shares.terms)
    return TableCertificate(
        asked.instance,
        *terms[0],
        asked.goal if search.upper < asked.goal else None,
        simplest(search.upper),
        tuple(partitions),
        lottery.proof(search.proof),
        tuple(map(Entitlement, asked.parts or (), terms)),
    )


def _is_confirmed(certificate: TableCertificate, deadline: Deadline) -> bool:
    verdict, reason = recheck_table(certificate, deadline)
    if verdict is Verdict.VIOLATED:
        raise RuntimeError(f"the proof failed its independent check: {reason}")
    return verdict is Verdict.HOLDS
