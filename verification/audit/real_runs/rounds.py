"""The rounds of a real Lone Divider run are envy-free, as Section 3.3 assumes."""

from collections.abc import Iterator, Sequence
from random import Random

from ordinal_mms.reference.balanced.divider import balanced_cut
from ordinal_mms.reference.lone_divider import lone_divider
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import Normalised, trim_bundles
from ordinal_mms.reference.trace import BundlesOffered, BundleTaken, Event, RoundStarted
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.types import Bundle, Partition
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, at, followed
from ordinal_mms.verification.audit.real_runs.instances import planted_agents
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.cases.targeted import DividerCase
from ordinal_mms.verification.proofs.paper.lone_divider import loop_invariant, round_keeps_invariant

# About one run in thirty has a second round.
_DRAWS = 1000


def checks(seeds: range) -> list[Check]:
    scope = "Lone Divider with balanced cuts, in two rounds or more, n ≤ 4, ℓ ≤ 2"
    theorems = (loop_invariant, round_keeps_invariant)
    return [followed("rounds", scope, states, theorems, seeds[::2])]


def later_turn(random: Random) -> DividerCase:
    """What a divider faces after real rounds have gone before."""
    return _long_run(random)[1][-1]


def _long_run(random: Random) -> tuple[list[Normalised], list[DividerCase], list[Event]]:
    for _ in range(_DRAWS):
        agents, turns, trace = _any_run(random)
        if len(turns) > 1:
            return agents, turns, trace
    raise LookupError(f"none of {_DRAWS} runs has a second round")


def _any_run(random: Random) -> tuple[list[Normalised], list[DividerCase], list[Event]]:
    """One run of Lone Divider: its agents, what each divider faced, and its trace."""
    n = random.randint(2, 4)
    ell = random.randint(1, 2)
    run = random_run(random)
    planted = zip(*planted_agents(random, n, ell), strict=True)
    agents = [trim_bundles(v, bundles, ell, Run()) for v, bundles in planted]
    turns = []

    def divider(i: int, taken: Sequence[Bundle]) -> Partition:
        turns.append(DividerCase(agents[i], n, ell, tuple(taken)))
        return balanced_cut(agents[i], n, ell, taken, run)

    lone_divider([agent.v for agent in agents], [agent.T for agent in agents], divider, run)
    return agents, turns, run.trace


def states(random: Random) -> Iterator[State]:
    """Who waits and what has gone are as the code told each divider. After the end nobody waits."""
    agents, turns, trace = _long_run(random)
    offered: list[Bundle] = []
    waiting = list[set[int]]()
    matched = list[set[int]]()
    taken = list[set[int]]()
    for event in trace:
        if isinstance(event, RoundStarted):
            waiting.append(set(event.waiting))
            matched.append(set())
            taken.append(set())
        elif isinstance(event, BundlesOffered):
            first = len(offered)
            offered += event.bundles
        elif isinstance(event, BundleTaken):
            matched[-1].add(event.agent)
            taken[-1].add(first + event.index)
    ever_taken = set[int]().union(*taken)
    gone = [{b for b in ever_taken if offered[b] in turn.taken} for turn in turns]
    values = {
        "n": len(agents),
        "bundles": len(offered),
        "matched": matched,
        "taken": taken,
        "waiting": waiting,
        "gone": [*gone, ever_taken],
        "value": [[value(agent.v, bundle) for bundle in offered] for agent in agents],
        "threshold": [agent.T for agent in agents],
    }
    for r in range(len(turns)):
        yield from at(values, loop_invariant, round_keeps_invariant, r=r)
