"""Section 3.3: the invariant of the Lone Divider loop, and Example 1."""

from dataclasses import dataclass

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Not,
    Or,
    Pairs,
    Real,
    Reals,
    Statement,
    Table,
    Term,
    definition,
    every,
    theorem,
    total,
)


@dataclass(frozen=True)
class Rounds:
    """Number all the bundles that are ever offered. Agent i values bundle b at `value(i, b)`.

    In round r, agent i may be `matched(r, i)` and bundle b `taken(r, b)`. As that round starts,
    she is `waiting(r, i)` or not, and it is `gone(r, b)` or not.
    """

    n: Int
    bundles: Int
    value: Table
    threshold: Reals
    matched: Pairs
    taken: Pairs
    waiting: Pairs
    gone: Pairs

    def accepts(self, i: Int, b: Int) -> Term:
        """Agent i values bundle b at her threshold or more."""
        return formulas.acceptable(self.value(i, b), self.threshold(i)).holds()


@definition
def is_envy_free_round(rounds: Rounds, r: Int) -> Bool:
    """The matching is envy-free, and the matched agents leave with the matched bundles."""

    def is_left_out(i: Int) -> Term:
        return And(rounds.waiting(r, i), Not(rounds.matched(r, i)))

    def is_content(i: Int) -> Term:
        return every(
            rounds.bundles,
            lambda b: Not(And(is_left_out(i), rounds.taken(r, b), rounds.accepts(i, b))),
        )

    def goes(b: Int) -> Term:
        return rounds.gone(r + 1, b) == Or(rounds.gone(r, b), rounds.taken(r, b))

    stay = every(rounds.n, lambda i: rounds.waiting(r + 1, i) == is_left_out(i))
    return And(every(rounds.n, is_content), stay, every(rounds.bundles, goes))


@definition
def gone_are_unacceptable(rounds: Rounds, r: Int) -> Bool:
    """As round r starts, no waiting agent would accept a bundle that has gone."""

    def is_refused(i: Int, b: Int) -> Term:
        refused = formulas.unacceptable(rounds.value(i, b), rounds.threshold(i)).holds()
        return Implies(And(rounds.waiting(r, i), rounds.gone(r, b)), refused)

    return every(rounds.n, lambda i: every(rounds.bundles, lambda b: is_refused(i, b)))


@theorem(example={"n": 2, "bundles": 2, "r": 1})
def round_keeps_invariant(rounds: Rounds, r: Int) -> Statement:
    """If the bundles that have gone are unacceptable to all who wait, a round keeps them so."""
    return Statement(
        given=[gone_are_unacceptable(rounds, r), is_envy_free_round(rounds, r)],
        then=[gone_are_unacceptable(rounds, r + 1)],
    )


@theorem("algorithm-1/earlier-unacceptable", example={"n": 2, "bundles": 2})
def loop_invariant(rounds: Rounds, r: Int) -> Statement:
    """After envy-free rounds, each bundle that has gone is unacceptable to everyone who waits."""
    return Statement(
        given=[
            r >= 0,
            every(rounds.bundles, lambda b: Not(rounds.gone(0, b))),
            every(r, lambda j: is_envy_free_round(rounds, j)),
        ],
        then=[gone_are_unacceptable(rounds, r)],
        because=lambda earlier: [earlier(r=r - 1), round_keeps_invariant(rounds, r - 1)],
        induction=r,
    )


@theorem("example-1/at-least")
def cake_left(cake: Real, n: Int, k: Int, piece: Reals) -> Statement:
    """After k < n pieces worth less than t = cake/n have gone, at least (n − k)t remains."""
    t = cake / n
    return Statement(
        given=[k >= 0, k < n, every(k, lambda a: formulas.unacceptable(piece(a), t).holds())],
        then=[cake - total(k, piece) >= (n - k) * t],
        because=lambda: [sums.sum_bounds(k, piece, t)],
    )
