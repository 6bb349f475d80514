"""Section 4.2: the picking sequence leaves no agent worse off."""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import permutations, sets, sums
from ordinal_mms.verification.proofs.library.permutations import is_permutation
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Implies,
    Int,
    Labels,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    choice,
    every,
    for_all,
    is_ordered,
    only,
    some,
    theorem,
    within,
    worth,
)


@dataclass(frozen=True)
class Picking:
    """One agent's view. Good `pick(j)` goes in turn j, and she holds the turns `hers`.

    In the ordered instance her j-th best good, `ranking(j)`, counted for `promised(j)`.
    """

    m: Int
    v: Reals
    ranking: Labels
    promised: Reals
    hers: Subset
    pick: Labels

    def is_available(self, g: Int, j: Int) -> Term:
        """Good g was picked in no turn before j."""
        return And(within(g, self.m), every(j, lambda i: self.pick(i) != g))

    def goods(self, g: Int) -> Term:
        """She picks good g in one of her turns."""
        return some(self.m, lambda j: And(self.hers(j), self.pick(j) == g))

    def picked(self, j: Int) -> Term:
        """Her value for the good that is picked in turn j."""
        return self.v(self.pick(j))

    def is_played(self) -> list[Term]:
        """Every pick is still available, so the picks are distinct. Hers are the best available."""
        m = self.m

        def takes_the_best(j: Int) -> Term:
            return every(m, lambda g: Implies(self.is_available(g, j), self.v(g) <= self.picked(j)))

        return [
            is_permutation(m, self.ranking),
            is_ordered(m, self.promised),
            every(m, lambda j: self.promised(j) <= self.v(self.ranking(j))),
            every(m, lambda j: self.is_available(self.pick(j), j)),
            every(m, lambda j: Implies(self.hers(j), takes_the_best(j))),
        ]


@theorem(example={"m": 3})
def picks_are_distinct(game: Picking) -> Statement:
    """If each turn takes a good that is still available, every good is picked exactly once."""
    return Statement(given=game.is_played(), then=[is_permutation(game.m, game.pick)])


@theorem("responsive/picking-sequence", example={"m": 3})
def each_pick_is_no_worse(game: Picking, j: Int) -> Statement:
    """The picks are distinct, and in turn j she gets a good no worse than her j-th best."""

    def when(i: Int) -> Term:
        return sets.member(j, bundle(game.pick, game.ranking(i)))

    return Statement(
        given=[*game.is_played(), within(j, game.m), game.hers(j)],
        then=[And(is_permutation(game.m, game.pick), game.picked(j) >= game.promised(j))],
        because=lambda: [
            # No good is picked twice.
            picks_are_distinct(game),
            # Her j + 1 best goods cannot all have gone in j turns, so one is still available.
            for_all(lambda i: choice(some(j, bundle(game.pick, game.ranking(i))))),
            permutations.too_few_places(j, when),
        ],
    )


@theorem("ordering/picking-sequence", example={"m": 3})
def picking_sequence(game: Picking) -> Statement:
    """The goods that she picks are worth at least what her turns were in the ordered instance."""
    m = game.m
    hers = game.hers
    return Statement(
        given=game.is_played(),
        then=[worth(m, game.v, game.goods) >= worth(m, game.promised, hers)],
        because=lambda: [
            # Each of her turns gives her at least what it promised.
            picks_are_distinct(game),
            for_all(lambda j: each_pick_is_no_worse(game, j)),
            sums.sum_at_most(m, only(hers, game.promised), only(hers, game.picked)),
            # Summing her picks by turns or by goods comes to the same.
            permutations.sum_permuted(
                m, only(hers, game.picked), only(game.goods, game.v), game.pick
            ),
        ],
    )
