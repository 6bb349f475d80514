"""Section 4.9, second half: the bags of Step 2, their waste, and equations (3) and (4).

The paper goes on to compare remainders term by term, which fails for ℓ ≥ 2. `ours/gaps.py` and
`ours/thrifty.py` take the argument up from here.
"""

from dataclasses import dataclass

from ordinal_mms.spec import formulas
from ordinal_mms.verification.proofs.library import sets, sums
from ordinal_mms.verification.proofs.library.sets import labelled_below
from ordinal_mms.verification.proofs.library.sums import both
from ordinal_mms.verification.proofs.paper import remainders, waste
from ordinal_mms.verification.proofs.paper.groups import (
    Groups,
    are_balanced,
    grouped,
    has_from_each,
    hold_first_goods,
    tuple_size,
)
from ordinal_mms.verification.proofs.paper.remainders import (
    Supply,
    is_supply,
    owners,
    r,
    r_left,
    remainders_of,
    supplied,
)
from ordinal_mms.verification.proofs.paper.scaling import Alice
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Implies,
    Int,
    Labels,
    Real,
    Reals,
    Statement,
    Subset,
    Term,
    bundle,
    count,
    definition,
    every,
    for_all,
    is_ordered,
    theorem,
    total,
    values_add,
    within,
    worth,
)


@dataclass(frozen=True)
class Step2:
    """Bag a starts from the ℓ-tuple that `seed` labels a, and `extra(a)` in goods of H₋.

    R′_j is poured into bag `poured(j)`. The first t bags became acceptable, each with its set
    R′_last(a). Before that, Step 1 took s goods of each group G_(l+1), from `cut(l)` on.
    """

    alice: Alice
    groups: Groups
    supply: Supply
    s: Int
    cut: Labels
    t: Int
    seed: Labels
    extra: Reals
    poured: Labels
    last: Labels

    @property
    def owners(self) -> Subset:
        """The high-value goods whose remainder sets Step 2 uses."""
        found: Subset = owners(self.alice, self.groups, self.supply)
        return found

    @property
    def supplied(self) -> Term:
        """The value of all the sets R′_j that Step 2 may use."""
        return supplied(self.alice, self.groups, self.supply)

    def tuple_of(self, a: Int) -> Subset:
        """The ℓ-tuple from which bag a starts."""
        return both(grouped(self.alice, self.groups), bundle(self.seed, a))

    def tuples(self, bags: Int) -> Subset:
        """The goods in the ℓ-tuples of the first so many bags."""
        return both(grouped(self.alice, self.groups), labelled_below(self.seed, bags))

    def filler(self, a: Int) -> Term:
        """The value of the sets that were poured into bag a."""
        sets_in_bag = both(self.owners, bundle(self.poured, a))
        return worth(self.alice.m, r_left(self.alice, self.supply), sets_in_bag)

    def wasted(self, a: Int) -> Term:
        """The waste of bag a."""
        return waste.waste(self.alice, bag_value(self, a))

    def closing(self, f: Reals) -> Reals:
        """For each bag, f at the good whose remainder set closed it."""
        return lambda a: f(self.last(a))


@definition
def bag_value(run: Step2, a: Int) -> Real:
    """Bag a holds its ℓ-tuple, any goods of H₋, and the sets that were poured into it."""
    return run.alice.worth(run.tuple_of(a)) + run.extra(a) + run.filler(a)


@definition
def follows_step_1(run: Step2) -> Bool:
    """Step 1 used s goods outside the groups, and s of each group that follow all the seeds."""
    alice = run.alice
    groups = run.groups
    supply = run.supply
    top = grouped(alice, groups)
    m = alice.m

    def is_placed(g: Int) -> Term:
        cut = run.cut(groups.group(g))
        return And(
            Implies(supply.P_plus(g), And(top(g), g >= cut)),
            Implies(supply.P_minus(g), g >= alice.ell * groups.n),
            Implies(And(top(g), run.seed(g) >= 0), g <= cut),
        )

    return And(
        is_supply(alice, groups, supply),
        is_ordered(m, alice.v),
        hold_first_goods(alice, groups),
        has_from_each(alice, groups, supply.P_plus, run.s),
        every(m, is_placed),
        count(m, supply.P_minus) == run.s,
        every(alice.ell, lambda i: within(run.cut(i), m)),
    )


@definition
def closed_its_bags(run: Step2) -> Bool:
    """Each of the first t bags is balanced, and was unacceptable before its last set."""
    alice = run.alice

    def was_closed(a: Int) -> Term:
        j = run.last(a)
        before = bag_value(run, a) - r_left(alice, run.supply)(j)
        short = formulas.unacceptable(before, alice.T).holds()
        return And(within(j, alice.m), run.owners(j), run.poured(j) == a, short)

    return And(
        follows_step_1(run),
        run.t >= 0,
        every(run.t, was_closed),
        are_balanced(alice, run.groups, run.seed, run.t),
    )


@definition
def ran_out(run: Step2) -> Bool:
    """Every set is poured, and bag t is still short."""
    alice = run.alice
    t = run.t
    return And(
        closed_its_bags(run),
        has_from_each(alice, run.groups, bundle(run.seed, t), 1),
        every(t + 1, lambda a: run.extra(a) >= 0),
        every(alice.m, lambda j: Implies(run.owners(j), within(run.poured(j), t + 1))),
        formulas.unacceptable(bag_value(run, t), alice.T).holds(),
    )


# One of five agents has left. Step 1 builds one bundle, and Step 2 two before its sets run out.
EXAMPLE = {
    "m": 15,
    "d": 7,
    "ell": 1,
    "n": 5,
    "T": 10,
    "c": 10,
    "k": 1,
    "s": 1,
    "t": 2,
    "v": [6, 6, 6, 6, 6, 6, 5, 5, 4, 4, 4, 4, 4, 3, 1],
    "p": [0, 1, 2, 3, 4, 5, 6, 6, 1, 2, 3, 4, 5, 0, 0],
    "group": [0] * 5 + [-1] * 10,
    "taken": [0, *[-1] * 12, 0, -1],
    "P_plus": {4},
    "P_minus": {5},
    "cut": [4],
    "seed": [-1, 0, 1, 2, *[-1] * 11],
    "extra": [0, 0, 0],
    "poured": [2, -1, -1, -1, 0, 1],
    "last": [4, 5],
    "a": 0,
    "i": 0,
    "u": 1,
    "wasteful": [-1] * 4 + [0, 0] + [-1] * 9,
    "closer": [5],
}


@theorem("step-2/waste", example=EXAMPLE)
def waste_within_last_set(run: Step2, a: Int) -> Statement:
    """A bundle of Step 2 wastes at most the remainder of its last set, and so at most c/2."""
    alice = run.alice
    j = run.last(a)
    return Statement(
        given=[closed_its_bags(run), within(a, run.t)],
        then=[
            formulas.waste_within(run.wasted(a), r(alice)(j)).holds(),
            formulas.small_waste(run.wasted(a), alice.c).holds(),
        ],
        because=lambda: [
            remainders.remainder_set_is_low(alice, run.supply.gone, j),
            remainders.good_and_remainder(alice, j),
        ],
    )


@theorem(example=EXAMPLE)
def tuple_needs(run: Step2, a: Int) -> Statement:
    """The seed of a balanced bag has ℓ goods, and is short of T by at most their remainders."""
    alice = run.alice
    goods = run.tuple_of(a)
    return Statement(
        given=[follows_step_1(run), has_from_each(alice, run.groups, bundle(run.seed, a), 1)],
        then=[
            count(alice.m, goods) == alice.ell,
            alice.T - alice.worth(goods) <= remainders_of(alice, goods),
        ],
        because=lambda: [
            tuple_size(alice, run.groups, bundle(run.seed, a)),
            remainders.tuple_needs_its_remainders(alice, goods),
        ],
    )


@theorem()
def sum_with_one_short(t: Int, filler: Reals, needs: Reals, closing: Reals) -> Statement:
    """If bag t is short of its need, t + 1 bags hold less than their needs and t closers.

    Each earlier bag holds at most its need and its closer.
    """
    return Statement(
        given=[
            t >= 0,
            filler(t) < needs(t),
            every(t, lambda a: filler(a) <= needs(a) + closing(a)),
        ],
        then=[total(t + 1, filler) < total(t + 1, needs) + total(t, closing)],
        because=lambda: [
            sums.sum_at_most_two(t, filler, needs, closing),
            values_add(t + 1, filler),
            values_add(t + 1, needs),
        ],
    )


@theorem(example=EXAMPLE)
def supply_is_poured(run: Step2) -> Statement:
    """If the remainder sets ran out, the t + 1 bags hold all of their value."""
    left = r_left(run.alice, run.supply)
    return Statement(
        given=[ran_out(run)],
        then=[total(run.t + 1, run.filler) == run.supplied],
        because=lambda: [sets.regroup_within(run.alice.m, left, run.owners, run.poured, run.t + 1)],
    )


@theorem("equation-3", example=EXAMPLE)
def equation_3(run: Step2) -> Statement:
    """Sets that ran out were worth less than the remainders of t + 1 seeds and t closing sets."""
    alice = run.alice
    t = run.t
    by_r = run.closing(r(run.alice))
    of_tuples = remainders_of(alice, run.tuples(t + 1))
    return Statement(
        given=[ran_out(run)],
        then=[formulas.equation_3(run.supplied, of_tuples, total(t, by_r)).holds()],
        because=lambda: [
            # Each tuple needs at most its remainders, and each closed bag wastes at most the
            # remainder of its last set.
            for_all(lambda a: tuple_needs(run, a)),
            for_all(lambda a: waste_within_last_set(run, a)),
            # All the sets lie in the t + 1 bags, of which the last is still short.
            supply_is_poured(run),
            sum_with_one_short(
                t, run.filler, lambda a: remainders_of(alice, run.tuple_of(a)), by_r
            ),
            # Sum the remainders of the tuples bag by bag.
            sets.regroup_below(alice.m, r(alice), grouped(alice, run.groups), run.seed, t + 1),
        ],
    )


def sides_of_equation_4(run: Step2, f: Reals) -> tuple[Term, Term, Term]:
    """The sums of f over t + 1 seeds, over t closing sets, and over P₊ and P₋."""
    tuples, P = (worth(run.alice.m, f, goods) for goods in (run.tuples(run.t + 1), run.supply.P))
    return tuples, total(run.t, run.closing(f)), P


@theorem("equation-4", example=EXAMPLE)
def equation_4(run: Step2) -> Statement:
    """If the sets ran out, t + 1 seeds and t closing sets have more remainder than P₊ and P₋."""
    return Statement(
        given=[ran_out(run)],
        then=[formulas.equation_4(*sides_of_equation_4(run, r(run.alice))).holds()],
        because=lambda: [remainders.equation_2(run.alice, run.groups, run.supply), equation_3(run)],
    )
