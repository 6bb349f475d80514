"""Contracts for the turns of the picking sequence.

In turn j at most j goods are gone, so its holder finds a good among her j + 1 best.
"""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.code import tallies
from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Ghost,
    Loop,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.generator.values import RUN, Items
from ordinal_mms.verification.proofs.code.shapes import (
    ALLOCATION,
    BUNDLES,
    WHOLE,
    all_rise,
    as_they_stand,
    cells,
    container,
    everywhere,
    is_rectangular,
    lists_bundles,
    sizes_of,
    why_all_rise,
)
from ordinal_mms.verification.proofs.library import permutations
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    LabelTable,
    Statement,
    Term,
    every,
    opaque,
    theorem,
    unfold,
    within,
)  # fmt: skip  # isort: skip


def among_first(label: Labels, k: Int) -> Labels:
    """The label if it is one of the first k, and otherwise −1."""
    return lambda g: If(within(label(g), k), label(g), -1)


def _marks_this_bundle(s: Scope) -> list[Term]:
    def is_right(g: Int) -> Term:
        is_marked = And(s.label(g) == s.i, tallies.place_in(s.bundle)(g) < s.done)
        return s.holder.at(g) == If(is_marked, s.i, among_first(s.label, s.i)(g))

    return [s.holder.size == s.m, every(s.m, is_right)]


def _knows_holders(holder: Items, s: Scope, bundles: Int) -> list[Term]:
    known = every(s.m, lambda g: holder.at(g) == among_first(s.label, bundles)(g))
    return [holder.size == s.m, known]


HOLDERS = Contract(
    "ordinal_mms.reference.ordering.holders",
    "It gives the bundle of each good, or −1.",
    takes={"bundles": BUNDLES, "m": WHOLE},
    for_all={"label": Labels},
    requires=lambda s: [s.m >= 0, *lists_bundles(s.bundles, s.bundles.size, s.m, s.label)],
    returns=container("list", WHOLE),
    ensures=lambda s: _knows_holders(s.result, s, s.bundles.size),
    proof=Proof(
        loops={
            "loop": Loop(lambda s: _knows_holders(s.holder, s, s.done)),
            "loop 2": Loop(_marks_this_bundle),
        },
        because={
            "loop 2 starts": lambda s: [tallies.all_have_places(s.bundle)],
            "loop 2 repeats": lambda s: [
                tallies.all_have_places(s.bundle),
                tallies.entry_is_counted(s.bundle, s.done),
            ],
            "loop repeats": lambda s: [tallies.all_have_places(s.bundle)],
        },
    ),
)


@dataclass(frozen=True)
class Turns:
    """Turn j of m is the agent holder(j)'s, if she is one of n. She then takes good `taken(j)`.

    That has the place `rank(j)` in her ranking. Good g goes to `owner(g)`, in the turn `when(g)`.
    """

    n: Int
    m: Int
    rankings: LabelTable
    holder: Labels
    rank: Labels
    taken: Labels
    when: Labels
    owner: Labels

    def is_fair(self, j: Int) -> Term:
        """If turn j is held, its holder gets one of her j + 1 best goods in it."""
        good = self.taken(j)
        is_high = And(
            within(self.rank(j), j + 1), good == self.rankings(self.holder(j), self.rank(j))
        )
        is_hers = And(
            within(good, self.m), self.when(good) == j, self.owner(good) == self.holder(j)
        )
        return Implies(within(self.holder(j), self.n), And(is_high, is_hers))


@opaque
def are_fair(turns: Turns, k: Int) -> Bool:
    """In each of the first k turns that is held, the holder gets one of her j + 1 best goods."""
    return every(k, turns.is_fair)


def turns_in(s: Scope) -> Turns:
    """The turns as the ghosts in this scope tell them."""
    n, m = sizes_of(s.rankings)
    return Turns(n, m, cells(s.rankings), s.holder, s.rank, s.taken, s.when, s.owner)


@theorem()
def few_goods_are_gone(
    m: Int, ranking: Labels, when: Labels, taken: Labels, k: Int, j: Int
) -> Statement:
    """If an agent's k + 1 best goods all went in turns before j, then k < j."""

    def went(place: Int) -> Term:
        good = ranking(place)
        return And(within(when(good), j), taken(when(good)) == good)

    return Statement(
        given=[is_permutation(m, ranking), within(k, m), every(k + 1, went)],
        then=[k < j],
        because=lambda: [permutations.too_few_places(k, lambda place: when(ranking(place)))],
    )


def _are_gone(s: Scope, agent: Int, places: Int) -> Term:
    return every(places, lambda k: s.is_gone.at(s.rankings.at(agent).at(k)))


def _picking_invariant(s: Scope) -> list[Term]:
    """Each good that is gone went in a turn of its own, and nobody has looked past a free good."""
    n, m = sizes_of(s.rankings)

    def is_tracked(g: Int) -> Term:
        went = And(within(s.when(g), s.done), s.taken(s.when(g)) == g)
        return If(s.is_gone.at(g), And(within(s.owner(g), n), went), s.owner(g) == -1)

    return [
        s.is_gone.size == m,
        s.looked.size == n,
        every(n, lambda i: within(s.looked.at(i), s.done + 1)),
        every(n, lambda i: _are_gone(s, i, s.looked.at(i))),
        every(m, is_tracked),
        *lists_bundles(s.picked, n, m, s.owner),
        are_fair(turns_in(s), s.done),
    ]


def _if_held(name: str, at: str, value: str) -> Ghost:
    """A ghost that notes `value` at `at` in each turn that is held."""

    def noted(s: Scope) -> Labels:
        old: Labels = getattr(s, name)
        is_held = "good" in vars(s)
        return changed(old, getattr(s, at), getattr(s, value)) if is_held else old

    return Ghost(Labels, everywhere(-1), noted)


PICK_IN_TURN = Contract(
    "ordinal_mms.reference.ordering.pick_in_turn",
    "The holder of turn j gets one of her j + 1 best goods, and no good goes twice.",
    takes={"rankings": BUNDLES, "turns": BUNDLES, "run": RUN},
    for_all={"holder": Labels},
    requires=lambda s: [
        *is_rectangular(s.rankings),
        every(
            s.rankings.size,
            lambda i: is_permutation(s.rankings.at(0).size, s.rankings.at(i).entries),
        ),
        *lists_bundles(s.turns, *sizes_of(s.rankings), s.holder),
    ],
    returns=ALLOCATION,
    for_some=as_they_stand(rank=Labels, taken=Labels, when=Labels, owner=Labels),
    ensures=lambda s: [
        *lists_bundles(s.result, *sizes_of(s.rankings), s.owner),
        are_fair(turns_in(s), s.rankings.at(0).size),
        all_rise(s.result),
    ],
    proof=Proof(
        giving={"holders": lambda s: {"label": s.holder}},
        loops={
            "loop": Loop(
                _picking_invariant,
                ghosts={
                    "rank": _if_held("rank", "turn", "place"),
                    "taken": _if_held("taken", "turn", "good"),
                    "when": _if_held("when", "good", "turn"),
                    "owner": _if_held("owner", "good", "agent"),
                },
            ),
            "loop 2": Loop(
                lambda s: [within(s.place, s.turn + 1), _are_gone(s, s.agent, s.place)],
                measure=lambda s: s.turn - s.place,
            ),
        },
        because={
            "loop starts": lambda s: [unfold(are_fair(turns_in(s), 0))],
            "loop repeats": lambda s: [
                unfold(are_fair(turns_in(s.before), s.turn)),
                unfold(are_fair(turns_in(s), s.turn + 1)),
            ],
            "result": lambda s: why_all_rise(s.result),
            "loop 2 repeats": lambda s: [
                few_goods_are_gone(
                    s.m, s.rankings.at(s.agent).entries, s.when, s.taken, s.before.place, s.turn
                )
            ],
        },
    ),
)
