"""The loop of plain filling: its invariant holds on entry, and every step keeps it."""

from dataclasses import dataclass

from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs.library import parts, sets
from ordinal_mms.verification.proofs.library.sets import changed, together_with, without
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.paper.agents import Division
from ordinal_mms.verification.proofs.paper.reduction import is_prepared
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Fact,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Statement,
    Subset,
    Term,
    bundle,
    count,
    definition,
    every,
    for_all,
    integer,
    opaque,
    row,
    theorem,
    unfold,
    within,
)


def is_ready(task: Division) -> list[Term]:
    """The instance is ordered and has ℓn goods, and each agent can secure her threshold."""
    n = task.n
    m = task.m
    ell = task.ell
    d = theorem_1_out_of(task.n, task.ell)
    prepared = every(n, lambda i: is_prepared(m, row(task.v, i), ell, d, task.T(i)))
    return [n >= 1, ell >= 1, m >= ell * n, prepared]


@dataclass(frozen=True)
class Filling:
    """The state of plain filling: who owns each good, who is served, and their closers.

    Good g belongs to agent `owner(g)`, or to nobody if that is −1. The last good to be put in agent
    a's bag was `closer(a)`.
    """

    owner: Labels
    served: Subset
    closer: Labels

    def gone(self, g: Int) -> Term:
        """Somebody owns good g."""
        return self.owner(g) != -1

    def after(self, i: Int, B: Subset, last: Int) -> "Filling":
        """Agent i has taken the bag B, whose closer is `last`."""
        return Filling(
            lambda g: If(B(g), i, self.owner(g)),
            together_with(self.served, i),
            changed(self.closer, i, last),
        )


START = Filling(lambda _: integer(-1), sets.nothing, lambda _: integer(-1))


# Two agents alike, with three witness bundles worth 2.
EXAMPLE = {"n": 2, "m": 5, "ell": 1, "v": [[2, 1, 1, 1, 1]] * 2, "T": [2, 2]}


@opaque
def is_well_filled(task: Division, served: Subset, a: Int, B: Subset, last: Int) -> Bool:
    """Agent a accepts B. It is a bare seed, or nobody who waits accepts it without `last`."""
    too_little = every(task.n, lambda i: Or(served(i), Not(task.accepts(i, without(B, last)))))
    return And(
        count(task.m, both(task.top, B)) == task.ell,
        task.accepts(a, B),
        Or(
            every(task.m, lambda g: Implies(B(g), task.top(g))),
            And(Not(task.top(last)), too_little),
        ),
    )


def own_bag(task: Division, state: Filling, a: Int) -> Term:
    """The bag that agent a owns is well filled."""
    return is_well_filled(task, state.served, a, bundle(state.owner, a), state.closer(a))


@opaque
def filling_invariant(task: Division, state: Filling) -> Bool:
    """Only served agents own goods, and each of their bags is well filled."""
    owned = parts.in_parts(state.owner, task.n, state.served)
    return And(
        every(task.m, lambda g: state.gone(g) == owned(g)),
        every(task.n, lambda a: Implies(state.served(a), own_bag(task, state, a))),
    )


@definition
def is_filling_step(task: Division, state: Filling, i: Int, B: Subset, last: Int) -> Bool:
    """A waiting agent takes a well filled bag of free goods."""
    return And(
        within(i, task.n),
        Not(state.served(i)),
        every(task.m, lambda g: Not(And(B(g), state.gone(g)))),
        is_well_filled(task, state.served, i, B, last),
    )


@theorem()
def filling_starts(task: Division) -> Statement:
    """The invariant of plain filling holds before any bag is given."""
    invariant = filling_invariant(task, START)
    return Statement(given=[], then=[invariant], because=lambda: [unfold(invariant)])


@theorem()
def bag_stays_well_filled(
    task: Division, served: Subset, more: Subset, a: Int, B: Subset, same: Subset, last: Int
) -> Statement:
    """A bag stays well filled when more agents are served."""
    m = task.m
    v = task.v
    before = is_well_filled(task, served, a, B, last)
    after = is_well_filled(task, more, a, same, last)
    return Statement(
        given=[
            before,
            every(m, lambda g: B(g) == same(g)),
            every(task.n, lambda i: Implies(served(i), more(i))),
        ],
        then=[after],
        because=lambda: [
            # The two sets have the same value to agent a, and the same top goods.
            unfold(before),
            unfold(after),
            parts.same_set(m, row(v, a), B, same),
            parts.same_count(m, both(task.top, B), both(task.top, same)),
            # Without the closer they have the same value to all, and no more agents wait.
            for_all(lambda i: parts.same_set(m, row(v, i), without(B, last), without(same, last))),
        ],
    )


@theorem("filling/serves-all", example=EXAMPLE)
def filling_step_keeps_invariant(
    task: Division, state: Filling, i: Int, B: Subset, last: Int
) -> Statement:
    """Every step of plain filling keeps its invariant."""
    new = state.after(i, B, last)

    def stays(a: Int, goods: Subset, closer: Int) -> Fact:
        same = bundle(new.owner, a)
        return bag_stays_well_filled(task, state.served, new.served, a, goods, same, closer)

    return Statement(
        given=[filling_invariant(task, state), is_filling_step(task, state, i, B, last)],
        then=[filling_invariant(task, new)],
        because=lambda: [
            # Write out the invariant before and after.
            *(unfold(filling_invariant(task, either)) for either in (state, new)),
            # The new bag is well filled,
            stays(i, B, last),
            # and the old ones stay so.
            for_all(lambda a: stays(a, bundle(state.owner, a), state.closer(a))),
        ],
    )
