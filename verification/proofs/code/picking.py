"""The contract for the picking sequence: fair turns leave no agent worse off."""

from collections.abc import Iterator

from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Loop,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.generator.values import RUN
from ordinal_mms.verification.proofs.code.shapes import (
    ALLOCATION,
    BUNDLES,
    TABLE,
    as_they_stand,
    cells,
    is_instance,
    lists_bundles,
    sizes_of,
)
from ordinal_mms.verification.proofs.code.turns import Turns, are_fair, turns_in
from ordinal_mms.verification.proofs.library import permutations, sets, sums
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.paper import reduction
from ordinal_mms.verification.proofs.paper.reduction import is_ordering, padded
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Fact,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Reals,
    Statement,
    Subset,
    Table,
    Term,
    bundle,
    choice,
    choose,
    every,
    for_all,
    is_ordered,
    is_partition,
    is_valuation,
    only,
    row,
    theorem,
    unfold,
    within,
    worth,
)  # fmt: skip  # isort: skip


def _is_ranked(m: Int, v: Reals, ranking: Labels) -> list[Term]:
    return [is_valuation(m, v), is_permutation(m, ranking), is_ordered(m, lambda j: v(ranking(j)))]


def _hers(turns: Turns, i: Int) -> Labels:
    return lambda place: turns.rankings(i, place)


@theorem(example={"n": 1, "m": 1, "i": 0})
def fair_turns_keep_promise(turns: Turns, v: Reals, i: Int) -> Statement:
    """An agent's picks are worth at least her j-th best goods, over the turns j that she holds."""
    m = turns.m
    ranking = _hers(turns, i)
    held = bundle(turns.holder, i)
    owned = bundle(turns.owner, i)

    def promised(j: Int) -> Term:
        return v(ranking(j))

    return Statement(
        given=[within(i, turns.n), *_is_ranked(m, v, ranking), are_fair(turns, m)],
        then=[worth(m, v, owned) >= worth(m, promised, held)],
        because=lambda: [
            unfold(are_fair(turns, m)),
            sets.pigeonhole(m, promised, held, turns.taken, m, only(owned, v)),
        ],
    )


@theorem()
def held_turns_take_all(turns: Turns) -> Statement:
    """If every turn is held, every good is taken."""
    m = turns.m
    allocated = is_partition(m, turns.owner, turns.n)
    return Statement(
        given=[are_fair(turns, m), is_partition(m, turns.holder, turns.n)],
        then=[allocated],
        because=lambda: [
            unfold(are_fair(turns, m)),
            choice(allocated),
            permutations.permutation_reaches(m, turns.taken, choose(allocated)),
        ],
    )


@theorem()
def better_goods_rank_higher(m: Int, v: Reals, ranking: Labels, j: Int, g: Int) -> Statement:
    """A good that beats the j-th best, or 0 if there is none, is real and ranks before place j."""
    place = permutations.inverse(m, ranking)(g)
    beats = padded(m, v)(g) > If(j < m, v(ranking(j)), 0)
    return Statement(
        given=[*_is_ranked(m, v, ranking), j >= 0, beats],
        then=[within(place, j), ranking(place) == g],
        because=lambda: [permutations.permutation_reaches(m, ranking, g)],
    )


@theorem()
def distinct_goods_need_places(
    M: Int, goods: Labels, ranking: Labels, place: Labels, j: Int
) -> Statement:
    """j + 1 different goods do not all stand among the first j of a ranking."""
    fit = every(j + 1, lambda k: And(within(place(k), j), ranking(place(k)) == goods(k)))
    return Statement(
        given=[is_permutation(M, goods), within(j, M)],
        then=[Not(fit)],
        because=lambda: [permutations.too_few_places(j, place)],
    )


@theorem()
def orderings_agree_at(m: Int, v: Reals, ranking: Labels, M: Int, w: Reals, j: Int) -> Statement:
    """However ties are broken and dummies are added, the j-th best value is no higher."""
    ordering = is_ordering(m, v, M, w)
    other = choose(ordering)

    def place(k: Int) -> Term:
        return permutations.inverse(m, ranking)(other(k))

    rank_higher = every(j + 1, lambda k: And(within(place(k), j), ranking(place(k)) == other(k)))
    return Statement(
        given=[*_is_ranked(m, v, ranking), ordering, within(j, M)],
        then=[w(j) <= If(j < m, v(ranking(j)), 0)],
        because=lambda: [
            # Otherwise the other ordering's first j + 1 goods would all rank before place j.
            choice(ordering),
            choice(rank_higher),
            better_goods_rank_higher(m, v, ranking, j, other(choose(rank_higher))),
            distinct_goods_need_places(M, other, ranking, place, j),
        ],
    )


@theorem()
def orderings_agree(m: Int, v: Reals, ranking: Labels, M: Int, w: Reals, S: Subset) -> Statement:
    """A set of places is worth no more in any ordering than its real goods are in this one."""

    def promised(j: Int) -> Term:
        return v(ranking(j))

    return Statement(
        given=[*_is_ranked(m, v, ranking), is_ordering(m, v, M, w), m >= 0, m <= M],
        then=[worth(M, w, S) <= worth(m, promised, S)],
        because=lambda: [
            for_all(lambda j: orderings_agree_at(m, v, ranking, M, w, j)),
            sums.sum_at_most(M, only(S, w), only(S, padded(m, promised))),
            reduction.dummies_add_nothing(m, promised, M, S),
        ],
    )


def _stands_in(s: Scope) -> list[Term]:
    """w is an ordering of the instance, with M goods, and turn j is the agent holder(j)'s."""
    n, m = sizes_of(s.valuations)
    v = cells(s.valuations)
    return [
        *is_instance(s.valuations),
        m <= s.M,
        every(n, lambda i: is_ordering(m, row(v, i), s.M, row(s.w, i))),
        *lists_bundles(s.turns, n, m, s.holder),
    ]


def _is_no_worse(s: Scope) -> list[Term]:
    n, m = sizes_of(s.valuations)

    def has_her_turns(i: Int) -> Term:
        has = worth(m, row(cells(s.valuations), i), bundle(s.owner, i))
        return has >= worth(s.M, row(s.w, i), bundle(s.holder, i))

    return [
        *lists_bundles(s.result, n, m, s.owner),
        every(n, has_her_turns),
        Implies(is_partition(m, s.holder, n), is_partition(m, s.owner, n)),
    ]


def _why_no_worse(s: Scope) -> Iterator[Fact]:
    turns = turns_in(s)
    v = cells(s.valuations)
    yield held_turns_take_all(turns)
    yield for_all(lambda i: fair_turns_keep_promise(turns, row(v, i), i))
    yield for_all(
        lambda i: orderings_agree(
            turns.m, row(v, i), _hers(turns, i), s.M, row(s.w, i), bundle(s.holder, i)
        )
    )


PICKING_SEQUENCE = Contract(
    "ordinal_mms.reference.ordering.picking_sequence",
    "Each agent picks goods worth at least her turns in any ordering of the instance, with or "
    "without dummies. No good goes twice, and all go if every turn is held.",
    takes={"valuations": TABLE, "turns": BUNDLES, "run": RUN},
    for_all={"holder": Labels, "M": Int, "w": Table},
    requires=_stands_in,
    returns=ALLOCATION,
    for_some=as_they_stand(owner=Labels),
    ensures=_is_no_worse,
    proof=Proof(
        giving={
            "pick_in_turn": lambda s: {"holder": s.holder},
            "value": lambda s: {"S": bundle(s.holder, s.i)},
            "value 2": lambda s: {"S": bundle(s.owner, s.i)},
        },
        loops={"loop": Loop(lambda _: [])},
        because={
            "require": lambda s: [fair_turns_keep_promise(turns_in(s), s.v.entries, s.i)],
            "result": _why_no_worse,
        },
    ),
)


def from_the_ordered_instance(s: Scope) -> dict[str, Term]:
    """What a caller gives it, who has divided the table `ordered` by the ghost `holder`."""
    return {"holder": s.holder, "M": s.ordered.at(0).size, "w": cells(s.ordered)}
