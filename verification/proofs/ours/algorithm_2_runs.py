"""What a run of Algorithm 2 is: two scalings, an ordering, and rounds of Lone Divider.

In each round the divider makes a turn in the sense of `steps.moves`. Nothing is proved here.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import partial
from typing import Any

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.ours.steps import records
from ordinal_mms.verification.proofs.ours.steps.moves import Cutter, Moves, is_dealt, is_turn
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.algorithm_1 import numbered
from ordinal_mms.verification.proofs.paper.divider_loop import Given, Round, is_fair
from ordinal_mms.verification.proofs.paper.reduction import padded
from ordinal_mms.verification.proofs.paper.scaling import Alice, is_numbered
from ordinal_mms.verification.proofs.paper.two_scalings import is_second_scaling
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    LabelCube,
    Labels,
    LabelTable,
    Not,
    Pairs,
    Reals,
    SetCube,
    Table,
    Term,
    count,
    definition,
    every,
    is_ordered,
    is_partition,
    opaque,
    row,
    within,
)


@dataclass(frozen=True)
class Witnessed:
    """The input: n agents, m goods, agent i's valuation v(i, ·) and her partition p(i, ·)."""

    n: Int
    ell: Int
    m: Int
    v: Table
    p: LabelTable

    @property
    def d(self) -> Term:
        """The number of bundles in each partition, some of which may be empty."""
        return theorem_1_out_of(self.n, self.ell)


@dataclass(frozen=True)
class Preparation:
    """What Lines 1 and 2 make of each agent i.

    Her values are multiplied by `factor(i)`, after which her ℓ least valuable bundles total T(i)
    and the ℓ-th is worth c(i). They are trimmed to u(i, ·), and ordered to w(i, ·), of M goods with
    the dummies. Ordered good j is her good `ranking(i, j)`, and lies in her bundle `moved(i, j)`.
    """

    factor: Reals
    T: Reals
    c: Reals
    u: Table
    M: Int
    ranking: LabelTable
    moved: LabelTable
    w: Table


def scaled_values(given: Witnessed, prepared: Preparation) -> Table:
    """The values after the first scaling."""
    return lambda i, g: prepared.factor(i) * given.v(i, g)


def scaled_agent(given: Witnessed, prepared: Preparation, i: Int) -> Alice:
    """Agent i after the first scaling."""
    v = row(scaled_values(given, prepared), i)
    return Alice(given.m, v, row(given.p, i), given.d, given.ell, prepared.T(i), prepared.c(i))


def ordered_agent(given: Witnessed, prepared: Preparation, i: Int) -> Alice:
    """Agent i after both scalings and the ordering."""
    w = row(prepared.w, i)
    moved = row(prepared.moved, i)
    return Alice(prepared.M, w, moved, given.d, given.ell, prepared.T(i), prepared.c(i))


def ordered_instance(given: Witnessed, prepared: Preparation) -> Division:
    """The instance on which Lone Divider runs."""
    return Division(given.n, prepared.M, prepared.w, prepared.T, given.ell)


@opaque
def is_scaled_and_ordered(given: Witnessed, prepared: Preparation, i: Int) -> Bool:
    """Lines 1 and 2 for agent i, whose ℓ least valuable bundles are numbered first.

    Any positive factor will do. The paper's makes T = ℓ, which it cannot if the share is 0.
    """
    m = given.m
    M = prepared.M
    u = row(prepared.u, i)
    ranking = row(prepared.ranking, i)

    def is_moved(j: Int) -> Term:
        kept = Implies(ranking(j) < m, prepared.moved(i, j) == given.p(i, ranking(j)))
        return And(prepared.w(i, j) == padded(m, u)(ranking(j)), kept)

    return And(
        prepared.factor(i) > 0,
        is_numbered(scaled_agent(given, prepared, i)),
        is_second_scaling(scaled_agent(given, prepared, i), u),
        m <= M,
        given.ell * given.n <= M,
        is_permutation(M, ranking),
        is_partition(M, row(prepared.moved, i), given.d),
        every(M, is_moved),
        is_ordered(M, row(prepared.w, i)),
    )


def are_prepared(given: Witnessed, prepared: Preparation) -> Term:
    """Lines 1 and 2 for every agent."""
    return every(given.n, lambda i: is_scaled_and_ordered(given, prepared, i))


@dataclass(frozen=True)
class PlayedRounds:
    """Line 3, for so many `rounds`. Each other field takes the number r of a round first.

    `owner` and `served` are the `Given` before the round. Agent `divider(r)` makes the `Moves` from
    `moves` to `j`. The last three fields are the `Round`: her cut, and the matching.
    """

    rounds: Int
    owner: LabelTable
    served: Pairs
    divider: Labels
    moves: Labels
    stage: LabelTable
    b: LabelTable
    bag: LabelCube
    held: SetCube
    unspent: SetCube
    goods: SetCube
    j: LabelTable
    cut: LabelTable
    taken: Pairs
    taker: LabelTable

    def before(self, r: Int) -> Given:
        """Who owns what before round r."""
        return Given(row(self.owner, r), row(self.served, r))

    def turn(self, r: Int) -> Moves:
        """The divider's turn in round r."""
        lists = self.stage, self.b, self.bag, self.held, self.unspent, self.goods, self.j
        return Moves(self.moves(r), *(partial(each, r) for each in lists))

    def played(self, r: Int) -> Round:
        """The cut and the matching of round r."""
        return Round(row(self.cut, r), row(self.taken, r), row(self.taker, r))


def cutter(given: Witnessed, prepared: Preparation, state: Given, i: Int) -> Cutter:
    """Agent i as the divider, where the bundles that are gone are numbered by their owners."""
    alice = ordered_agent(given, prepared, i)
    k = count(given.n, state.served)
    return Cutter(**vars(alice), n=given.n, k=k, q=numbered(given.n, state))


def divider_of(given: Witnessed, prepared: Preparation, run: PlayedRounds, r: Int) -> Cutter:
    """The divider of round r."""
    return cutter(given, prepared, run.before(r), run.divider(r))


@definition
def has_begun(given: Witnessed, prepared: Preparation, run: PlayedRounds, r: Int) -> Bool:
    """In round r, an agent who waits has begun a turn."""
    i = run.divider(r)
    turn = is_turn(divider_of(given, prepared, run, r), run.turn(r))
    return And(within(i, given.n), Not(run.served(r, i)), turn)


@opaque
def is_played(given: Witnessed, prepared: Preparation, run: PlayedRounds, r: Int) -> Bool:
    """In round r the divider finishes her turn, and an envy-free matching gives bundles away."""
    state = run.before(r)
    played = run.played(r)
    after = played.after(given.n, state)
    return And(
        has_begun(given, prepared, run, r),
        is_dealt(divider_of(given, prepared, run, r), run.turn(r).now, played.cut),
        is_partition(prepared.M, played.cut, state.waiting(given.n)),
        is_fair(ordered_instance(given, prepared), state, played),
        every(prepared.M, lambda g: run.owner(r + 1, g) == after.owner(g)),
        every(given.n, lambda i: run.served(r + 1, i) == after.served(i)),
    )


@opaque
def are_played(given: Witnessed, prepared: Preparation, run: PlayedRounds) -> Bool:
    """Line 3 can play these first rounds."""
    return And(
        run.rounds >= 0,
        every(prepared.M, run.before(0).free),
        every(given.n, lambda i: Not(run.served(0, i))),
        every(run.rounds, lambda r: is_played(given, prepared, run, r)),
    )


def _example(turn: Mapping[str, Any], rounds: int) -> dict[str, Any]:
    """Two agents alike, whose values need no change. The first makes this turn in round 0."""
    goods = list(range(turn["m"]))
    each = {name: turn[name] for name in ("v", "p", "T", "c")}
    each |= {"factor": 1, "u": turn["v"], "w": turn["v"], "ranking": goods, "moved": turn["p"]}
    cut = [max(a, 0) for a in turn["bag"][-1]]
    first = {part.name: turn[part.name] for part in fields(Moves)}
    first |= {"divider": 0, "cut": cut, "taken": {0, 1}, "taker": [0, 1]}
    return {
        "n": 2,
        "ell": 1,
        "m": len(goods),
        "M": len(goods),
        **{name: [value, value] for name, value in each.items()},
        **{name: [value] for name, value in first.items()},
        "rounds": rounds,
        "owner": [[-1] * len(goods), cut],
        "served": [set(), {0, 1}],
        "pick": goods,
        "picker": cut,
    }


# A whole run, and runs in which the first divider is halfway through her turn or at its end.
WHOLE_RUN = _example(records.IN_STEP_2, 1)
BEGUN_RUNS = [_example(records.IN_STEP_1, 0), _example(records.IN_STEP_2, 0)]

# The second agent has other values, and refuses the one bundle that round 0 gives away.
_OTHER = {
    **dict.fromkeys(("v", "u", "w"), (2, 2, 2, 2, 2, 1, 1, 0, 0)),
    **dict.fromkeys(("p", "moved"), (0, 0, 1, 1, 2, 2, 2, 2, 2)),
    **dict.fromkeys(("T", "c"), 4),
}
ONE_SERVED = {"owner": [0, -1, -1, -1, -1, 0, -1, -1, 0], "served": {0}}
HALF_RUN = {
    **WHOLE_RUN,
    **{name: [WHOLE_RUN[name][0], value] for name, value in _OTHER.items()},
    **{name: [WHOLE_RUN[name][0], value] for name, value in ONE_SERVED.items()},
    "taken": [{1}],
    "taker": [[0, 0]],
}
