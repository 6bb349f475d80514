"""Section 3.3: the invariant of the Lone Divider loop, and Example 1."""

from dataclasses import dataclass

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.kernel.language import (
    And,
    Implies,
    Int,
    Not,
    Or,
    Pairs,
    Real,
    Reals,
    Table,
    Term,
    every,
    total,
)
from ordinal_mms.verification.proofs.kernel.rules import Statement, theorem
from ordinal_mms.verification.proofs.library import sums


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
        return formulas.acceptable(self.value(i, b), self.threshold(i)).holds()

    def is_played(self, r: Int) -> Term:
        """The matching is envy-free, and the matched agents leave with the matched bundles."""

        def is_content(i: Int) -> Term:
            envies = [self.waiting(r, i), Not(self.matched(r, i))]
            return every(
                self.bundles, lambda b: Not(And(*envies, self.taken(r, b), self.accepts(i, b)))
            )

        def stays(i: Int) -> Term:
            return self.waiting(r + 1, i) == And(self.waiting(r, i), Not(self.matched(r, i)))

        def goes(b: Int) -> Term:
            return self.gone(r + 1, b) == Or(self.gone(r, b), self.taken(r, b))

        return And(every(self.n, is_content), every(self.n, stays), every(self.bundles, goes))

    def gone_are_unacceptable(self, r: Int) -> Term:
        def is_refused(i: Int, b: Int) -> Term:
            refused = formulas.unacceptable(self.value(i, b), self.threshold(i)).holds()
            return Implies(And(self.waiting(r, i), self.gone(r, b)), refused)

        return every(self.n, lambda i: every(self.bundles, lambda b: is_refused(i, b)))


@theorem(example={"n": 2, "bundles": 2})
def round_keeps_invariant(rounds: Rounds, r: Int) -> Statement:
    return Statement(
        given=[rounds.gone_are_unacceptable(r), rounds.is_played(r)],
        then=[rounds.gone_are_unacceptable(r + 1)],
    )


@theorem("algorithm-1/earlier-unacceptable", example={"n": 2, "bundles": 2})
def loop_invariant(rounds: Rounds, r: Int) -> Statement:
    return Statement(
        given=[
            *(r >= 0, every(rounds.bundles, lambda b: Not(rounds.gone(0, b)))),
            every(r, rounds.is_played),
        ],
        then=[rounds.gone_are_unacceptable(r)],
        because=lambda earlier: [earlier(r=r - 1), round_keeps_invariant(rounds, r - 1)],
        induction=r,
    )


@theorem("example-1/at-least")
def cake_left(cake: Real, n: Int, k: Int, piece: Reals) -> Statement:
    t = cake / n
    return Statement(
        given=[k >= 0, k < n, every(k, lambda a: formulas.unacceptable(piece(a), t).holds())],
        then=[cake - total(k, piece) >= (n - k) * t],
        because=lambda: [sums.sum_bounds(k, piece, t)],
    )
