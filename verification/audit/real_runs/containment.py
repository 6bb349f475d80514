"""The fast path and each agent's simulation fill their bags as Lemma 5 assumes, and cover bins."""

from collections.abc import Iterator
from itertools import accumulate
from random import Random

from ordinal_mms.reference import bidirectional as code
from ordinal_mms.reference.bags import Additive, bag_goods
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, at, followed, labels
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.proofs.paper import section_5

_COVER = (section_5.bins_within_total, section_5.cover_within_share)


def checks(seeds: range) -> list[Check]:
    theorems = (section_5.containment, section_5.containment_step, *_COVER)
    scope = "Algorithm 3 by the fast path, n ≤ 3, m ≤ 7"
    return [followed("containment", scope, states, theorems, seeds[::2])]


def states(random: Random) -> Iterator[State]:
    """One instance: each bag, beside its taker's simulation."""
    n = random.randint(2, 3)
    m = random.randint(5, 7)
    run = random_run(random)
    v = [sorted((random.randint(1, 20) for _ in range(m)), reverse=True) for _ in range(n)]
    agents = list(map(Additive, v))
    t = [code.bbfs(agent, n, run) for agent in agents]
    simulated = [code.simulate(agents[i], t[i], n) for i in range(n)]
    served = code.fill_bags(agents, t, run)
    used = list(accumulate((len(bag) - 1 for bag in served.values()), initial=0))
    for last, i in enumerate(served):
        runs = {"m": m, "v": v[i], "t": t[i], "used": used, "simulated": simulated[i]}
        yield from at(runs, section_5.containment, k=last + 1)
        for k in range(last + 1):
            yield from at(runs, section_5.containment_step, k=k)
    bags = (bag_goods(m, k, *simulated[0][k : k + 2]) for k in range(n))
    p = [max(j, 0) for j in labels(m, enumerate(bags))]
    yield from at({"m": m, "v": v[0], "t": t[0], "p": p}, *_COVER, bins=n, d=n)
