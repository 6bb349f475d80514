"""The contract for handing out the goods that are left over."""

from ordinal_mms.verification.proofs.code import tallies
from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Ghost,
    Loop,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.generator.values import RUN
from ordinal_mms.verification.proofs.code.shapes import (
    ALLOCATION,
    BUNDLES,
    INTS,
    all_rise,
    as_they_stand,
    lists,
    lists_bundles,
    why_all_rise,
)
from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.vocabulary import (
    TRUE,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Term,
    every,
    is_partition,
    within,
)  # fmt: skip  # isort: skip


def _is_given(s: Scope, g: Int) -> Term:
    return within(s.given(g), s.bundles.size)


def _keeps_given_goods(s: Scope) -> Term:
    return every(s.m, lambda g: Implies(_is_given(s, g), s.holder(g) == s.given(g)))


def _dealing_invariant(s: Scope) -> list[Term]:
    """Every bundle waits once, and just the leftovers so far have joined one."""
    n = s.bundles.size

    def is_dealt_in_turn(g: Int) -> Term:
        has_come = tallies.place_in(s.leftovers)(g) < s.done
        return Or(_is_given(s, g), within(s.holder(g), n) == has_come)

    return [
        s.longest_waiting.size == n,
        lists(s.longest_waiting.times, n, lambda _: TRUE),
        *lists_bundles(s.grown, n, s.m, s.holder),
        _keeps_given_goods(s),
        every(s.m, is_dealt_in_turn),
    ]


ADD_LEFTOVERS = Contract(
    "ordinal_mms.reference.lone_divider.add_leftovers",
    "Each bundle keeps its goods, and each other good joins one bundle.",
    takes={"bundles": BUNDLES, "leftovers": INTS, "run": RUN},
    for_all={"m": Int, "given": Labels},
    requires=lambda s: [
        s.bundles.size >= 1,
        *lists_bundles(s.bundles, s.bundles.size, s.m, s.given),
        lists(s.leftovers.times, s.m, lambda g: Not(_is_given(s, g))),
    ],
    returns=ALLOCATION,
    for_some=as_they_stand(holder=Labels),
    ensures=lambda s: [
        *lists_bundles(s.result, s.bundles.size, s.m, s.holder),
        _keeps_given_goods(s),
        is_partition(s.m, s.holder, s.bundles.size),
        all_rise(s.result),
    ],
    proof=Proof(
        loops={
            "loop": Loop(
                _dealing_invariant,
                ghosts={
                    "holder": Ghost(
                        Labels, lambda s: s.given, lambda s: changed(s.holder, s.g, s.i)
                    )
                },
            )
        },
        because={
            "loop starts": lambda s: [tallies.all_have_places(s.leftovers)],
            "loop repeats": lambda s: [
                tallies.all_have_places(s.leftovers),
                tallies.entry_is_counted(s.leftovers, s.done),
            ],
            "result": lambda s: [tallies.all_have_places(s.leftovers), *why_all_rise(s.result)],
        },
    ),
)
