"""Every round of Algorithms 1 and 2 is one of the rounds that keep the proved invariant."""

from collections.abc import Iterator, Sequence
from random import Random

from ordinal_mms.reference import witness_divider
from ordinal_mms.reference.balanced import algorithm
from ordinal_mms.reference.trace import BundlesOffered, BundleTaken, Event, RoundStarted
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.spec.types import Bundle
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, followed, labels
from ordinal_mms.verification.audit.real_runs.instances import (
    picks_in,
    planted_agents,
    shuffled,
)
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.proofs.ours import algorithm_2
from ordinal_mms.verification.proofs.paper import algorithm_1, divider_loop
from ordinal_mms.verification.proofs.values import Values

# Most runs end in one round, which says little of an invariant. So we look for a longer one.
_TRIES = 25
_LOOP = (
    divider_loop.every_round_keeps_invariant,
    algorithm_1.any_good_cut_is_matched,
    divider_loop.divider_loop_ends_well,
)


def checks(seeds: range) -> list[Check]:
    seeds = seeds[::2]
    with_picks = (algorithm_2.algorithm_2_ends_well, *_LOOP)
    return [
        followed("algorithm-1", "Lone Divider, n ≤ 4, ℓ = 1", plain_states, _LOOP, seeds),
        followed("algorithm-2", "Algorithm 2, n ≤ 4, ℓ ≤ 2", balanced_states, with_picks, seeds),
    ]


def plain_states(random: Random) -> Iterator[State]:
    """The rounds of one run of Algorithm 1."""
    n = random.randint(3, 4)
    for _ in range(_TRIES):
        v, partitions = planted_agents(random, n, 1, 2 * n - 2)
        run = random_run(random)
        witness_divider.plain_lone_divider(v, partitions, 1, run)
        if len(_starts(run.trace)) > 1:
            break
    T = [worst_union(*agent, 1) for agent in zip(v, partitions, strict=True)]
    yield from _rounds({"n": n, "m": len(v[0]), "v": v, "T": T, "ell": 0}, run.trace)


def balanced_states(random: Random) -> Iterator[State]:
    """The rounds and picks of Algorithm 2, on agents who need no trimming."""
    n = random.randint(3, 4)
    ell = random.randint(1, 2)
    for _ in range(_TRIES):
        w, ordered = planted_agents(random, n, ell)
        v, partitions = shuffled(random, w, ordered)
        run = random_run(random)
        allocation = algorithm.balanced_lone_divider(v, partitions, ell, run)
        if len(_starts(run.trace)) > 1:
            break
    m = len(w[0])
    T = [worst_union(*agent, ell) for agent in zip(w, ordered, strict=True)]
    *rounds, last = _rounds({"n": n, "m": m, "v": w, "T": T, "ell": ell}, run.trace)
    yield from (*rounds, last)
    picked = {**last.values, "real_goods": m, "true": v, **picks_in(run.trace, allocation, m)}
    # That each ordered valuation is a reordering of the true one is so by construction.
    yield State(
        algorithm_2.algorithm_2_ends_well, picked, [algorithm_2.algorithm_2_ends_well.given[2]]
    )


def _starts(trace: Sequence[Event]) -> list[int]:
    return [at for at, event in enumerate(trace) if isinstance(event, RoundStarted)]


def _rounds(task: Values, trace: Sequence[Event]) -> Iterator[State]:
    """The state before each round of a trace, and the state after the last."""
    m = task["m"]
    given = dict[int, Bundle]()

    def state() -> Values:
        return {**task, "owner": labels(m, given.items()), "served": set(given)}

    starts = _starts(trace)
    for start, end in zip(starts, [*starts[1:], len(trace)], strict=True):
        events = trace[start:end]
        (i,) = (event.divider for event in events if isinstance(event, RoundStarted))
        (Y,) = (event.bundles for event in events if isinstance(event, BundlesOffered))
        taker = {event.index: event.agent for event in events if isinstance(event, BundleTaken)}
        # A free good that was left out of the cut keeps −1, which no proved round allows.
        cut = labels(m, [*((0, bundle) for bundle in given.values()), *enumerate(Y)])
        played = {
            "cut": cut,
            "taken": set(taker),
            "taker": [taker.get(j, 0) for j in range(len(Y))],
        }
        yield State(algorithm_1.any_good_cut_is_matched, {**state(), "i": i, "cut": cut})
        yield State(divider_loop.every_round_keeps_invariant, {**state(), **played})
        given |= {agent: Y[j] for j, agent in taker.items()}
    yield State(divider_loop.divider_loop_ends_well, state())
