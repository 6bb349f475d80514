"""A whole run of the code of Algorithm 2 is a run in the sense of the headline theorem."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from random import Random

from ordinal_mms.reference import ordering, scaling
from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import (
    BundleBuilt,
    BundlesOffered,
    BundleTaken,
    CaseEntered,
    RoundStarted,
    Scaled,
)
from ordinal_mms.spec.types import Bundle
from ordinal_mms.verification.audit.divider_turn import recorded_bags
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, followed, labels, stacked
from ordinal_mms.verification.audit.real_runs.instances import alice_values, picks_in, ranking_of
from ordinal_mms.verification.audit.real_runs.moves import replayed
from ordinal_mms.verification.audit.real_runs.turns import with_the_rest
from ordinal_mms.verification.audit.recording import RecordedRun
from ordinal_mms.verification.cases.targeted import InstanceCase, instance_case
from ordinal_mms.verification.proofs import headlines
from ordinal_mms.verification.proofs.values import Values

# Most runs end in one round, so we look for a longer one.
_TRIES = 50
# A whole run takes the evaluator far longer than one state does.
_SEEDS_APART = 6


def checks(seeds: range) -> list[Check]:
    scope = "Algorithm 2 from scaling to picking, n = 3, ℓ ≤ 2"
    return [followed("whole-run", scope, states, [headlines.algorithm_2], seeds[::_SEEDS_APART])]


def states(random: Random) -> Iterator[State]:
    """One run, on values that need scaling, trimming and ordering."""
    for _ in range(_TRIES):
        case = instance_case(random, 3, random.randint(1, 2))
        m = len(case.valuations[0])
        seed = random.getrandbits(32)
        run = RecordedRun(RandomChooser(seed))
        allocation = balanced_lone_divider(case.valuations, case.partitions, case.ell, run)
        if len(run.events(RoundStarted)) > 1:
            break
    n = len(case.valuations)
    agents = list(_prepared(case, Run(RandomChooser(seed))))
    rounds = list(_rounds(agents, run))
    given = {"n": n, "ell": case.ell, "m": m, "M": m, "v": case.valuations, "rounds": len(rounds)}
    factors = [event.factor for event in run.events(Scaled)]
    played = stacked(rounds)
    played["owner"] = [[-1] * m, *played["owner"]]
    played["served"] = [set(), *played["served"]]
    prepared = {**stacked([lines for lines, _ in agents]), "factor": factors}
    yield State(
        headlines.algorithm_2, {**given, **prepared, **played, **picks_in(run.trace, allocation, m)}
    )


def _prepared(case: InstanceCase, run: Run) -> Iterator[tuple[Values, Values]]:
    """What Lines 1 and 2 make of each agent, and her values as a divider.

    The trace does not hold these, so the lines run again, with a chooser that starts alike.
    """
    for v, partition in zip(case.valuations, case.partitions, strict=True):
        scaled, _, _ = scaling.scaled_numerators(v, partition, case.ell, run)
        trimmed = scaling.trim_bundles(scaled, partition, case.ell, run)
        before = alice_values(trimmed, case.ell)
        after = alice_values(ordering.order_normalised(trimmed, run), case.ell)
        lines = {"p": before["p"], "T": trimmed.T, "c": trimmed.c, "u": trimmed.v}
        lines |= {"ranking": ranking_of(before, after), "moved": after["p"], "w": after["v"]}
        yield lines, {**after, "n": len(case.valuations)}


def _rounds(agents: Sequence[tuple[Values, Values]], run: RecordedRun) -> Iterator[Values]:
    """Each round: the divider's moves, her cut, the matching, and who owns what after it."""
    given: dict[int, Bundle] = {}
    bags = recorded_bags(run)
    starts = [at for at, event in enumerate(run.trace) if isinstance(event, RoundStarted)]
    for start, end in pairwise([*starts, len(run.trace)]):
        events = run.trace[start:end]
        (i,) = (event.divider for event in events if isinstance(event, RoundStarted))
        (offered,) = (event.bundles for event in events if isinstance(event, BundlesOffered))
        entered = next((event for event in events if isinstance(event, CaseEntered)), None)
        built = list(islice(bags, sum(isinstance(event, BundleBuilt) for event in events)))
        taker = {event.index: event.agent for event in events if isinstance(event, BundleTaken)}

        _, alice = agents[i]
        m = alice["m"]
        gone = [given[owner] for owner in sorted(given)]
        turn = replayed({**alice, "k": len(gone), "q": with_the_rest(m, gone)}, entered, built)
        # A free good that was left out of the cut keeps −1, which no proved round allows.
        cut = labels(m, [*((0, bundle) for bundle in gone), *enumerate(offered)])
        given |= {agent: offered[j] for j, agent in taker.items()}
        yield {
            "divider": i,
            **turn.moves(),
            "cut": cut,
            "taken": set(taker),
            "taker": [taker.get(j, 0) for j in range(len(offered))],
            "owner": labels(m, given.items()),
            "served": set(given),
        }
