"""Weight and tax: a value splits into the part that lies in three ramps of length δ, and the rest.

A bundle worth at most c pays at most b = c − 3δ in tax. So all the goods together weigh much.
"""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.ours.snake.trimming import is_trimmed
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    If,
    Implies,
    Int,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    bundle_values,
    for_all,
    is_valuation,
    only,
    opaque,
    theorem,
    total,
    unfold,
    values_add,
    worth,
)


@dataclass(frozen=True)
class Ramps:
    """Three ramps of length δ, which start at 0, at q = (c − δ)/2 and at c − δ."""

    c: Real
    delta: Real

    @property
    def q(self) -> Term:
        return (self.c - self.delta) / 2

    @property
    def b(self) -> Term:
        """The length of [0, c] that lies in no ramp."""
        return self.c - 3 * self.delta

    def fit(self) -> list[Term]:
        """The ramps are not empty, and do not overlap."""
        return [self.delta > 0, self.b >= 0]

    def weights(self, v: Reals) -> Reals:
        return lambda g: weight(self, v(g))

    def taxes(self, v: Reals) -> Reals:
        return lambda g: v(g) - weight(self, v(g))


@opaque
def weight(ramps: Ramps, x: Real) -> Real:
    """The length of the part of [0, x] that lies in a ramp."""
    delta = ramps.delta

    def climbed(start: Term) -> Term:
        return If(x <= start, 0, If(x <= start + delta, x - start, delta))

    return climbed(0) + climbed(ramps.q) + climbed(ramps.c - delta)


@theorem()
def weight_by_value(ramps: Ramps, x: Real) -> Statement:
    """The weight and the tax of a value are bounded as the three ramps show."""
    c = ramps.c
    delta = ramps.delta
    w = weight(ramps, x)
    tax = x - w
    return Statement(
        given=[*ramps.fit(), x >= 0],
        then=[
            And(w >= 0, w <= 3 * delta, tax >= 0),
            Implies(x <= ramps.q, w <= delta),
            Implies(x <= c - delta, w <= 2 * delta),
            Implies(x >= ramps.q, 2 * tax >= ramps.b),
            Implies(x >= c - delta, tax >= ramps.b),
            Implies(x <= c, tax <= ramps.b),
        ],
        because=lambda: [unfold(w)],
    )


@theorem()
def weight_of_two(ramps: Ramps, x: Real, y: Real) -> Statement:
    """Two values weigh no less than their sum does, and at most 3δ if that sum is at most c."""
    both = weight(ramps, x) + weight(ramps, y)
    return Statement(
        given=[*ramps.fit(), x >= 0, y >= 0],
        then=[weight(ramps, x + y) <= both, Implies(x + y <= ramps.c, both <= 3 * ramps.delta)],
        because=lambda: [unfold(weight(ramps, each)) for each in (x, y, x + y)],
    )


@theorem()
def set_weighs_its_value(m: Int, v: Reals, ramps: Ramps, S: Subset) -> Statement:
    """The goods of a set weigh at least as much as one good of the same value would."""
    weights = ramps.weights(v)
    return Statement(
        given=[*ramps.fit(), is_valuation(m, v)],
        then=[worth(m, v, S) >= 0, worth(m, weights, S) >= weight(ramps, worth(m, v, S))],
        because=lambda earlier: [
            earlier(m=m - 1),
            values_add(m, only(S, v)),
            values_add(m, only(S, weights)),
            weight_by_value(ramps, worth(m, v, S)),
            weight_of_two(ramps, worth(m - 1, v, S), v(m - 1)),
        ],
        induction=m,
    )


@theorem()
def bundle_pays_little(m: Int, v: Reals, ramps: Ramps, S: Subset) -> Statement:
    """A set that is worth at most c pays at most b."""
    return Statement(
        given=[*ramps.fit(), is_valuation(m, v), worth(m, v, S) <= ramps.c],
        then=[worth(m, ramps.taxes(v), S) <= ramps.b],
        because=lambda: [
            set_weighs_its_value(m, v, ramps, S),
            weight_by_value(ramps, worth(m, v, S)),
            sums.sum_of_two(m, only(S, v), only(S, ramps.weights(v)), only(S, ramps.taxes(v))),
        ],
    )


@theorem()
def goods_weigh_much(alice: Alice, delta: Real) -> Statement:
    """To a trimmed agent, all the goods together weigh at least T − ℓb + 3δ(d − ℓ)."""
    m = alice.m
    v = alice.v
    d = alice.d
    ell = alice.ell
    ramps = Ramps(alice.c, delta)
    taxes = ramps.taxes(v)
    return Statement(
        given=[*ramps.fit(), d >= 0, is_trimmed(alice)],
        then=[total(m, ramps.weights(v)) >= alice.T - ell * ramps.b + 3 * delta * (d - ell)],
        because=lambda: [
            unfold(is_trimmed(alice)),
            # Her d bundles pay at most db.
            for_all(lambda j: bundle_pays_little(m, v, ramps, bundle(alice.p, j))),
            sums.sum_bounds(d, bundle_values(m, taxes, alice.p), ramps.b),
            sums.partition_keeps_total(m, taxes, alice.p, d),
            # The rest of their value is weight.
            sums.sum_of_two(m, v, ramps.weights(v), taxes),
        ],
    )
