"""Why the filler cannot run out while a bundle is owed.

The paper applies Lemma 2 as if the unfinished bag held all that remains, but there are also u
unused ℓ-tuples. Were the filler to run out, t + u would be n − 1, which is ruled out here.
"""

from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.paper import scaling, waste
from ordinal_mms.verification.proofs.paper.scaling import Alice, has_enough_bundles, is_normalised
from ordinal_mms.verification.proofs.paper.waste import (
    after,
    is_affordable,
    is_unacceptable,
    wastes,
)
from ordinal_mms.verification.proofs.vocabulary import (
    Int,
    Labels,
    Reals,
    Statement,
    bundle,
    every,
    is_partition,
    theorem,
)


@theorem()
def short_sets_are_affordable(alice: Alice, wasted: Reals, t: Int, u: Int) -> Statement:
    """Affordable bundles stay so when sets without waste are counted with them."""
    return Statement(
        given=[
            alice.c >= 0,
            alice.delta >= 0,
            t >= 0,
            u >= 0,
            is_affordable(alice, t, wasted),
            every(u, lambda a: wasted(t + a) <= 0),
        ],
        then=[is_affordable(alice, t + u, wasted)],
        because=lambda: [
            sums.sum_splits(t, u, wasted),
            sums.sum_bounds(u, after(t, wasted), 0),
            sums.products_keep_order(0, u, alice.c + 2 * alice.delta),
        ],
    )


@theorem("lemma-1/unused-tuples")
def unused_tuples(alice: Alice, n: Int, q: Labels, t: Int, u: Int) -> Statement:
    """If all the goods lie in t affordable bundles and u + 1 unacceptable sets, t + u ≥ n."""
    wasted = wastes(alice, q)
    return Statement(
        given=[
            is_normalised(alice),
            has_enough_bundles(alice, n),
            t >= 0,
            u >= 0,
            is_partition(alice.m, q, t + u + 1),
            is_affordable(alice, t, wasted),
            every(u, lambda a: is_unacceptable(alice, bundle(q, t + a))),
            is_unacceptable(alice, bundle(q, t + u)),
        ],
        then=[t + u >= n],
        because=lambda: [
            # Count u of the unacceptable sets with the affordable bundles.
            scaling.signs(alice),
            short_sets_are_affordable(alice, wasted, t, u),
            # Then Lemma 1 applies, with the last set as all that remains.
            waste.lemma_1(alice, n, q, t + u),
        ],
    )
