"""Contracts for dummy goods and for ordering a valuation."""

from ordinal_mms.verification.proofs.code import tallies
from ordinal_mms.verification.proofs.code.generator.contracts import Contract, Proof, Scope
from ordinal_mms.verification.proofs.code.generator.values import RUN
from ordinal_mms.verification.proofs.code.shapes import (
    ALLOCATION,
    BUNDLES,
    NUMBERS,
    WHOLE,
    container,
)
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.paper.reduction import is_ordering, padded
from ordinal_mms.verification.proofs.vocabulary import (
    Forall,
    If,
    Int,
    Term,
    every,
    instance,
    is_ordered,
)  # fmt: skip  # isort: skip


def larger(a: Int, b: Int) -> Term:
    return If(a < b, b, a)


WITH_DUMMY_GOODS = Contract(
    "ordinal_mms.reference.dummies.with_dummy_goods",
    "It adds goods worth 0 until there are m.",
    takes={"v": NUMBERS, "m": WHOLE},
    returns=NUMBERS,
    ensures=lambda s: [
        s.result.size == larger(s.v.size, s.m),
        every(s.result.size, lambda g: s.result.at(g) == padded(s.v.size, s.v.entries)(g)),
    ],
)


def _keeps_real_goods(s: Scope, i: Int) -> Term:
    before = s.allocation.at(i).times
    return Forall(Int, lambda g: s.result.at(i).times(g) == If(g < s.m, before(g), 0))


DROP_DUMMY_GOODS = Contract(
    "ordinal_mms.reference.dummies.drop_dummy_goods",
    "Each bundle keeps just its goods below m.",
    takes={"allocation": BUNDLES, "m": WHOLE},
    returns=ALLOCATION,
    ensures=lambda s: [
        s.result.size == s.allocation.size,
        every(s.result.size, lambda i: _keeps_real_goods(s, i)),
    ],
)

RANKING = Contract(
    "ordinal_mms.reference.ordering.ranking",
    "It lists each good once, from best to worst.",
    takes={"v": NUMBERS, "run": RUN},
    returns=container("list", WHOLE),
    ensures=lambda s: [
        s.result.size == s.v.size,
        is_permutation(s.v.size, s.result.entries),
        is_ordered(s.v.size, lambda j: s.v.at(s.result.at(j))),
    ],
    proof=Proof(because={"result": lambda s: [tallies.listing_of_all_is_permutation(s.result)]}),
)


def _is_ordered_by_ranking(s: Scope) -> list[Term]:
    m = s.v.size
    ordered, best_first = s.result
    return [
        ordered.size == m,
        best_first.size == m,
        is_permutation(m, best_first.entries),
        every(m, lambda j: ordered.at(j) == s.v.at(best_first.at(j))),
        is_ordered(m, ordered.entries),
    ]


ORDER = Contract(
    "ordinal_mms.reference.ordering.order",
    "It gives the values from best to worst, and the goods that have them.",
    takes={"v": NUMBERS, "run": RUN},
    returns=(NUMBERS, container("list", WHOLE)),
    ensures=_is_ordered_by_ranking,
)


def _orders_with_dummies(s: Scope) -> Term:
    return is_ordering(s.v.size, s.v.entries, s.result.size, s.result.entries)


ORDER_WITH_DUMMIES = Contract(
    "ordinal_mms.reference.ordering.order_with_dummies",
    "It gives the values from best to worst, with zeros to make m goods or more.",
    takes={"v": NUMBERS, "m": WHOLE, "run": RUN},
    returns=NUMBERS,
    ensures=lambda s: [s.result.size == larger(s.v.size, s.m), _orders_with_dummies(s)],
    proof=Proof(because={"result": lambda s: [instance(_orders_with_dummies(s), s._.entries)]}),
)
