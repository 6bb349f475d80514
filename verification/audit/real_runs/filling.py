"""Every step of `reference.filling` is one of the steps that keep the proved invariant."""

from collections.abc import Iterator
from random import Random

from ordinal_mms.reference import filling as code
from ordinal_mms.spec.definitions import worst_union
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, followed, labels
from ordinal_mms.verification.audit.real_runs.instances import planted_agents
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.proofs.ours import filling, filling_loop


def checks(seeds: range) -> list[Check]:
    theorems = (
        filling_loop.filling_step_keeps_invariant,
        filling.filler_never_runs_out,
        filling.filling_ends_well,
    )
    return [followed("filling", "plain filling, n ≤ 4, ℓ ≤ 2", states, theorems, seeds)]


def states(random: Random) -> Iterator[State]:
    """One run of plain filling: the state before each bag, and the end."""
    n = random.randint(1, 4)
    ell = random.randint(1, 2)
    v, partitions = planted_agents(random, n, ell)
    m = len(v[0])
    T = [worst_union(*agent, ell) for agent in zip(v, partitions, strict=True)]
    run = random_run(random)
    code.fill_seeds(v, T, ell, run)
    # That each agent has a partition is true by construction, and slow to find by trying.
    prepared = [filling.filling_ends_well.given[3]]
    task = {"n": n, "m": m, "ell": ell, "v": v, "T": T}
    bags: list[code.SeedFilled] = []
    for bag in (event for event in run.trace if isinstance(event, code.SeedFilled)):
        before = {**task, **_filling(n, m, bags), "i": bag.agent}
        step = {"B": {*bag.seed, *bag.added}, "last": (-1, *bag.added)[-1]}
        yield State(filling.filler_never_runs_out, {**before, "seed": set(bag.seed)}, prepared)
        yield State(filling_loop.filling_step_keeps_invariant, {**before, **step})
        bags.append(bag)
    end = filling.filling_ends_well
    yield State(end, {**task, **_filling(n, m, bags)}, [*prepared, end.then[1]])


def _filling(n: int, m: int, bags: list[code.SeedFilled]) -> dict[str, object]:
    closer = {bag.agent: bag.added[-1] for bag in bags if bag.added}
    return {
        "owner": labels(m, ((bag.agent, (*bag.seed, *bag.added)) for bag in bags)),
        "served": {bag.agent for bag in bags},
        "closer": [closer.get(i, -1) for i in range(n)],
    }
