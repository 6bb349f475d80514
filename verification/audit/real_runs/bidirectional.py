"""Every run of Algorithm 3's fast path is a run in the sense of the proofs."""

from collections.abc import Iterator, Sequence
from random import Random

from ordinal_mms.reference import bidirectional as code
from ordinal_mms.reference.trace import BagFilled, Event, LeftoversAdded
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.bisection import recorded_search
from ordinal_mms.verification.audit.real_runs.following import State, followed, labels, stacked
from ordinal_mms.verification.audit.real_runs.instances import (
    picks_in,
)
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.proofs import headlines
from ordinal_mms.verification.proofs.ours import three_halves
from ordinal_mms.verification.proofs.ours.bisection import exactness
from ordinal_mms.verification.proofs.paper import bbfs
from ordinal_mms.verification.proofs.values import Values


def checks(seeds: range) -> list[Check]:
    """Theorem 2 on real runs."""
    seeds = seeds[::2]
    theorems = (
        headlines.theorem_2,
        exactness.bisection_finds_bbfs,
        bbfs.lemma_5,
        three_halves.lemma_4,
        three_halves.bbfs_reaches_floor,
    )
    return [
        followed("theorem-2", "Algorithm 3 on the BBFSs, n ≤ 3, m ≤ 7", states, theorems, seeds),
    ]


def states(random: Random) -> Iterator[State]:
    """One run on the BBFSs: an agent's threshold, each bag, and the allocation."""
    n = random.randint(2, 3)
    m = random.randint(4, 7)
    v = [[random.randint(0, 20) for _ in range(m)] for _ in range(n)]
    run = random_run(random)
    allocation, T = code.bbfs_allocation(v, run)
    w = [sorted(row, reverse=True) for row in v]
    bags = _bags(run.trace)
    for theorem in (three_halves.lemma_4, three_halves.bbfs_reaches_floor):
        yield State(theorem, {"m": m, "v": v[0], "M": m, "w": w[0], "n": n, "t": T[0]})
    searches = [recorded_search(row, n) for row in w]
    yield State(exactness.bisection_finds_bbfs, {"m": m, "v": w[0], "n": n, **searches[0]})
    for b in range(n):
        yield State(bbfs.lemma_5, {"n": n, "m": m, "v": w, "T": T, **bags, "b": b})
    (turns,) = (event.bundles for event in run.trace if isinstance(event, LeftoversAdded))
    ended = {"holder": labels(m, enumerate(turns)), **bags, **picks_in(run.trace, allocation, m)}
    given = {"n": n, "m": m, "v": v, "M": m, "w": w, **stacked(searches)}
    yield State(headlines.theorem_2, {**given, **ended}, headlines.theorem_2.then)


def _bags(trace: Sequence[Event]) -> Values:
    """The bags of a run, in the variables of the theorems. Their ends follow from their sizes."""
    filled = [event for event in trace if isinstance(event, BagFilled)]
    ends = [0]
    for bag in filled:
        ends.append(ends[-1] + len(bag.goods) - 1)
    return {"b": len(filled), "ends": ends, "taker": [bag.agent for bag in filled]}
