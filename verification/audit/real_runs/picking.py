"""The picking sequences that end Algorithms 2 and 3 are played as the theorems assume."""

from collections.abc import Iterator, Sequence
from random import Random

from ordinal_mms.reference import bidirectional, ordering
from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import Event, GoodPicked
from ordinal_mms.spec.types import Valuation
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, at, followed
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.proofs.paper.ordering import (
    each_pick_is_no_worse,
    picking_sequence,
    picks_are_distinct,
)


def checks(seeds: range) -> list[Check]:
    theorems = (picking_sequence, each_pick_is_no_worse, picks_are_distinct)
    scope = "in each, the picks of Algorithm 2 and those of Algorithm 3, n ≤ 3, m ≤ 8"
    return [followed("picking", scope, states, theorems, seeds[::2])]


def states(random: Random) -> Iterator[State]:
    """The picks of one run of Algorithm 2, and of one of Algorithm 3."""
    n = random.randint(2, 3)
    m = random.randint(5, 8)
    v = [[random.randint(1, 9) for _ in range(m)] for _ in range(n)]
    dealt = tuple(tuple(range(j, m, 4)) for j in range(4))
    run = random_run(random)
    balanced_lone_divider(v, [dealt] * n, 1, run)
    yield from _picks(v, run.trace, m)
    run = random_run(random)
    bidirectional.bidirectional_bag_filling(v, list(map(max, v)), run)
    yield from _picks(v, run.trace, m)


def _picks(valuations: Sequence[Valuation], trace: Sequence[Event], m: int) -> Iterator[State]:
    """Algorithm 3 leaves some turns to nobody. In those we let the goods go that nobody picks."""
    picks = [event for event in trace if isinstance(event, GoodPicked)]
    picked = {event.turn: event.good for event in picks}
    unpicked = (g for g in range(m) if g not in picked.values())
    pick = [picked[j] if j in picked else next(unpicked) for j in range(m)]
    for i, v in enumerate(valuations):
        promised, ranking = ordering.order(v, Run())
        hers = {event.turn for event in picks if event.agent == i}
        game = {"m": m, "v": v, "ranking": ranking, "promised": promised, "hers": hers}
        yield from at(game, picking_sequence, picks_are_distinct, pick=pick)
        for j in hers:
            yield from at(game, each_pick_is_no_worse, pick=pick, j=j)
