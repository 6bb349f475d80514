"""The two scalings of the code are those of the theorems."""

from collections.abc import Iterator
from random import Random

from ordinal_mms.reference import scaling as code
from ordinal_mms.spec.definitions import partitions, worst_union
from ordinal_mms.verification.audit.evidence import Check
from ordinal_mms.verification.audit.real_runs.following import State, at, followed
from ordinal_mms.verification.audit.real_runs.instances import alice_values
from ordinal_mms.verification.audit.recording import random_run
from ordinal_mms.verification.proofs.paper import scaling, two_scalings

_FIRST = (two_scalings.first_scaling, two_scalings.share_scales, two_scalings.share_of_multiple)
_SECOND = (
    two_scalings.second_scaling_normalises,
    two_scalings.second_scaling_keeps_share,
    scaling.any_partition_bounds_share,
)


def checks(seeds: range) -> list[Check]:
    theorems = (*_FIRST, *_SECOND, two_scalings.lowering_levels, two_scalings.lowering_spares)
    return [followed("scaling", "both scalings, d = 3, ℓ ≤ 2, m ≤ 6", states, theorems, seeds)]


def states(random: Random) -> Iterator[State]:
    """One valuation through both scalings, and each bundle as it is lowered."""
    m = random.randint(4, 6)
    ell = random.randint(1, 2)
    d = 3
    run = random_run(random)
    given = [random.randint(1, 12) for _ in range(m)]
    best = max(partitions(range(m), d), key=lambda bundles: worst_union(given, bundles, ell))
    v, factor = code.scale_share_to_ell(given, best, ell, run)
    scaled = {"m": m, "v": given, "u": v, "a": factor, "ell": ell, "d": d}
    yield from at(scaled, *_FIRST, goods=set(best[0]))

    alice = code.trim_bundles(v, best, ell, run)
    yield from at(alice_values(alice, ell), *_SECOND, v=v, u=alice.v)
    reduced = [choice.option for choices in run.choices.values() for choice in choices]
    for bundle in alice.mms_bundles:
        in_turn = [g for g in dict.fromkeys([*reduced, *bundle]) if g in bundle]
        values = {"v": [v[g] for g in in_turn], "u": [alice.v[g] for g in in_turn]}
        yield from at(values, two_scalings.lowering_levels, k=len(bundle), c=alice.c)
        if bundle in alice.mms_bundles[:ell]:
            yield from at(values, two_scalings.lowering_spares, k=len(bundle), c=alice.c)
