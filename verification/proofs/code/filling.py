"""The contract for plain filling, from valuations to an allocation of all the goods."""

from collections.abc import Iterator

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs.code.generator.contracts import Contract, Loop, Proof, Scope
from ordinal_mms.verification.proofs.code.generator.values import RUN
from ordinal_mms.verification.proofs.code.picking import from_the_ordered_instance
from ordinal_mms.verification.proofs.code.shapes import (
    ALLOCATION,
    BUNDLES,
    TABLE,
    WHOLE,
    as_they_stand,
    cells,
    container,
    is_instance,
    lists_bundles,
    sizes_of,
)
from ordinal_mms.verification.proofs.library import maximin, shares
from ordinal_mms.verification.proofs.library.maximin import ShareData, worst_union
from ordinal_mms.verification.proofs.ours import next_bag
from ordinal_mms.verification.proofs.paper import reduction
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Fact,
    Int,
    Labels,
    LabelTable,
    Statement,
    Term,
    at_most_share,
    bundle,
    choice,
    choose,
    every,
    for_all,
    instance,
    is_partition,
    is_valuation,
    outdoes,
    row,
    theorem,
    worth,
)  # fmt: skip  # isort: skip


@theorem()
def fewer_bundles_secure_it(asked: ShareData, p: Labels, fewer: Int) -> Statement:
    """What a partition secures, some partition into fewer bundles secures too."""
    m = asked.m
    v = asked.v
    ell = asked.ell
    secured = worst_union(asked, p)
    return Statement(
        given=[
            is_valuation(m, v),
            ell >= 1,
            ell <= fewer,
            fewer <= asked.d,
            is_partition(m, p, asked.d),
        ],
        then=[at_most_share(secured, m, v, ell, fewer)],
        because=lambda: [
            maximin.worst_union_is_worst(asked, p, secured),
            instance(at_most_share(secured, m, v, ell, asked.d), p),
            # So it is at most the share, which is no less out of fewer bundles.
            maximin.share_is_the_limit(secured, m, v, ell, asked.d),
            shares.share_shrinks_with_d(m, v, ell, fewer, asked.d),
            maximin.share_is_the_limit(secured, m, v, ell, fewer),
        ],
    )


def _her_partition(s: Scope, i: Int) -> Labels:
    return lambda g: s.label(i, g)


def _asked(s: Scope, i: Int) -> ShareData:
    _, m = sizes_of(s.valuations)
    return ShareData(m, row(cells(s.valuations), i), s.ell, s.partitions.at(i).size)


def _has(s: Scope, i: Int) -> Term:
    return worth(_asked(s, i).m, _asked(s, i).v, bundle(s.owner, i))


def _is_witnessed(s: Scope) -> list[Term]:
    """Agent i's partition puts good g in bundle label(i, g)."""
    n, m = sizes_of(s.valuations)

    def is_hers(i: Int) -> Term:
        p = _her_partition(s, i)
        d = s.partitions.at(i).size
        _, is_listed = lists_bundles(s.partitions.at(i), d, m, p)
        return And(d >= theorem_1_out_of(n, s.ell), is_partition(m, p, d), is_listed)

    return [*is_instance(s.valuations), s.ell >= 1, s.partitions.size == n, every(n, is_hers)]


def _is_fair(s: Scope) -> list[Term]:
    n, m = sizes_of(s.valuations)

    def is_served(i: Int) -> Term:
        return outdoes(_has(s, i), m, _asked(s, i).v, _her_partition(s, i), s.ell, _asked(s, i).d)

    return [
        *lists_bundles(s.result, n, m, s.owner),
        is_partition(m, s.owner, n),
        every(n, is_served),
    ]


def _has_room(s: Scope) -> Iterator[Fact]:
    yield next_bag.room_for_closers(s.n, s.ell, theorem_1_out_of(s.n, s.ell))


def _why_ready(s: Scope) -> Iterator[Fact]:
    d = theorem_1_out_of(s.n, s.ell)
    _, M = sizes_of(s.ordered)
    w = cells(s.ordered)
    T = s.thresholds.entries
    all_ready = every(s.n, lambda i: reduction.is_prepared(M, row(w, i), s.ell, d, T(i)))
    i = choose(all_ready)
    yield from _has_room(s)
    yield choice(all_ready)
    yield fewer_bundles_secure_it(_asked(s, i), _her_partition(s, i), d)
    yield reduction.ordering_keeps(s.m, _asked(s, i).v, M, row(w, i), s.ell, d, T(i))


def _why_fair(s: Scope) -> Iterator[Fact]:
    yield from _has_room(s)
    yield for_all(
        lambda i: maximin.worst_union_is_worst(_asked(s, i), _her_partition(s, i), _has(s, i))
    )


PLAIN_FILLING = Contract(
    "ordinal_mms.reference.filling.plain_filling",
    "Given partitions into ⌊(ℓ + ½)n⌋ bundles or more, it gives out all the goods, and each agent "
    "gets at least the ℓ least valuable bundles of hers.",
    takes={
        "valuations": TABLE,
        "partitions": container("sequence", BUNDLES),
        "ell": WHOLE,
        "run": RUN,
    },
    for_all={"label": LabelTable},
    requires=_is_witnessed,
    returns=ALLOCATION,
    for_some=as_they_stand(owner=Labels),
    ensures=_is_fair,
    proof=Proof(
        giving={
            "worst_union": lambda s: {"p": _her_partition(s, s.round)},
            "picking_sequence": from_the_ordered_instance,
            "value": lambda s: {"S": bundle(s.owner, s.i)},
        },
        loops={"loop": Loop(lambda _: [])},
        because={"worst_union": _has_room, "fill_seeds": _why_ready, "result": _why_fair},
    ),
)
