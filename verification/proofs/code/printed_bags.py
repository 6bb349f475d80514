"""The contract for the loop of Algorithm 3, whose rounds make a run of `paper.algorithm_3`."""

from collections.abc import Iterator

from ordinal_mms.verification.proofs.code import tallies
from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Ghost,
    Loop,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.generator.values import RUN, Keyed
from ordinal_mms.verification.proofs.code.shapes import (
    BAGS_BY_AGENT,
    NUMBERS,
    TABLE,
    as_they_stand,
    cells,
    everywhere,
    is_rectangular,
    is_rising,
    lists,
    lists_by_agent,
    rises,
    sizes_of,
)
from ordinal_mms.verification.proofs.library import parts, sets
from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.paper import algorithm_3
from ordinal_mms.verification.proofs.paper.agents import Agents
from ordinal_mms.verification.proofs.paper.algorithm_3 import Bags, bag, goes_on, is_run
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Fact,
    Forall,
    If,
    Implies,
    Int,
    Labels,
    LabelTable,
    Not,
    Or,
    Reals,
    Statement,
    Subset,
    Term,
    between,
    bundle,
    choice,
    choose,
    every,
    for_all,
    instance,
    opaque,
    row,
    some,
    theorem,
    unfold,
    within,
    worth,
)  # fmt: skip  # isort: skip


def _them(s: Scope) -> Agents:
    return Agents(*sizes_of(s.v), cells(s.v), s.t.entries)


def run_in(s: Scope) -> Bags:
    """The run as the ghosts in this scope tell it."""
    return Bags(s.b, s.ends, s.takers)


def has_the_takers(served: Keyed, run: Bags) -> Term:
    """Its keys are the agents who took a bag."""
    return Forall(Int, lambda i: served.has(i) == some(run.b, bundle(run.taker, i)))


@opaque
def holds_just_bags(m: Int, run: Bags, holder: Labels) -> Bool:
    """The taker of each bag holds its goods, and no others."""

    def is_held(k: Int) -> Term:
        return every(m, lambda g: run.goods(m, k)(g) == (holder(g) == run.taker(k)))

    return every(run.b, is_held)


@opaque
def bags_rise(n: Int, sizes: Labels, bags: LabelTable) -> Bool:
    """Each of n lists is in rising order."""
    return every(n, lambda i: rises(sizes(i), lambda k: bags(i, k)))


def _all_rise(served: Keyed, n: Int) -> Term:
    return bags_rise(n, served.entries.size, served.entries.entries)


@theorem(
    example={
        "n": 2,
        "sizes": [2, 2],
        "bags": [[0, 1], [2, 3]],
        "new_sizes": [2, 2],
        "new_bags": [[0, 4], [2, 3]],
        "i": 0,
    }
)
def sorted_bag_keeps_all_rising(
    n: Int, sizes: Labels, bags: LabelTable, new_sizes: Labels, new_bags: LabelTable, i: Int
) -> Statement:
    """Rising lists stay so, if one of them gives way to a sorted one."""
    after = bags_rise(n, new_sizes, new_bags)
    a = choose(after)

    def in_order(j: Int, k: Int) -> Term:
        return Implies(j <= k, new_bags(i, j) <= new_bags(i, k))

    def is_kept(b: Int) -> Term:
        return And(
            new_sizes(b) == sizes(b), every(sizes(b), lambda k: new_bags(b, k) == bags(b, k))
        )

    return Statement(
        given=[
            bags_rise(n, sizes, bags),
            every(new_sizes(i), lambda j: every(new_sizes(i), lambda k: in_order(j, k))),
            every(n, lambda b: Or(b == i, is_kept(b))),
        ],
        then=[after],
        because=lambda: [
            choice(after),
            instance(bags_rise(n, sizes, bags), a),
            unfold(rises(sizes(a), lambda k: bags(a, k))),
            unfold(rises(new_sizes(a), lambda k: new_bags(a, k))),
        ],
    )


def _why_none_is_given(s: Scope) -> Iterator[Fact]:
    them = _them(s)
    yield unfold(is_run(them, run_in(s)))
    yield unfold(holds_just_bags(them.m, run_in(s), s.holder))
    yield choice(_all_rise(s.A, them.n))
    yield unfold(is_rising(s.A.at(choose(_all_rise(s.A, them.n)))))


def _why_it_stops(s: Scope) -> Iterator[Fact]:
    them = _them(s)
    wanted = run_in(s).is_wanted(them, s.b, them.m - s.b - 1)
    yield unfold(goes_on(them, run_in(s)))
    yield choice(wanted)
    yield tallies.counted_has_place(s.agents, choose(wanted))


def _tells_the_run(served: Keyed, s: Scope) -> list[Term]:
    them = _them(s)
    return [
        is_run(them, run_in(s)),
        s.b <= them.n,
        has_the_takers(served, run_in(s)),
        every(them.m, lambda g: Or(s.holder(g) == -1, served.has(s.holder(g)))),
        lists_by_agent(served, them.n, them.m, s.holder),
        holds_just_bags(them.m, run_in(s), s.holder),
        _all_rise(served, them.n),
    ]


def _goods_are(s: Scope, first: Int, end: Int) -> list[Term]:
    """The goods from `first` on, less the `end` worst, in order."""
    m = _them(s).m
    return [
        s.goods.size == m - first - end,
        every(s.goods.size, lambda k: s.goods.at(k) == first + k),
        lists(s.goods.times, m, lambda g: between(first, g, m - end)),
    ]


def _between_bags(s: Scope) -> list[Term]:
    them = _them(s)
    end = s.ends(s.b)
    return [
        And(s.b >= 0, end >= 0),
        *_goods_are(s, s.b, end),
        s.agents.size == them.n - s.b,
        lists(s.agents.times, them.n, sets.outside(s.A.has)),
        every(them.m, lambda g: (s.holder(g) == -1) == between(s.b, g, them.m - end)),
        *_tells_the_run(s.A, s),
    ]


def _bag_up_to(s: Scope, end: Int) -> Subset:
    goods: Subset = bag(_them(s).m, s.b, s.ends(s.b), end)
    return goods


def _while_filling(s: Scope) -> list[Term]:
    them = _them(s)
    start = s.ends(s.b)
    goods = _bag_up_to(s, s.end)
    return [
        s.end >= start,
        *_goods_are(s, s.b + 1, s.end),
        lists(s.bag.times, them.m, goods),
        s.worth.size == them.n,
        every(them.n, lambda i: s.worth.at(i) == worth(them.m, row(them.v, i), goods)),
        Or(s.end == start, Not(run_in(s).is_wanted(them, s.b, s.end - 1))),
    ]


@theorem()
def opened_bag_is_its_good(m: Int, v: Reals, k: Int, start: Int) -> Statement:
    """A bag with no filler is worth its first good."""
    goods = bag(m, k, start, start)
    return Statement(
        given=[within(k, m)],
        then=[worth(m, v, goods) == v(k)],
        because=lambda: [sets.single_good(m, v, k), parts.same_set(m, v, goods, sets.just(k))],
    )


def _why_opened(s: Scope) -> Iterator[Fact]:
    them = _them(s)
    yield for_all(lambda i: opened_bag_is_its_good(them.m, row(them.v, i), s.b, s.end))


def _why_still_filling(s: Scope) -> Iterator[Fact]:
    them = _them(s)
    old = _bag_up_to(s, s.before.end)
    new = _bag_up_to(s, s.end)
    wanted = run_in(s).is_wanted(them, s.b, s.end - 1)
    yield choice(wanted)
    yield tallies.counted_has_place(s.agents, choose(wanted))
    yield for_all(lambda i: tallies.one_more_good(them.m, row(them.v, i), old, s.good, new))


def _why_one_more_bag(s: Scope) -> Iterator[Fact]:
    them = _them(s)
    old = run_in(s.before)
    yield algorithm_3.first_taker_extends_run(them, old, s.taker, s.end)
    yield one_more_bag_is_held(them.m, old, s.before.holder, s.taker, s.end)
    before = s.before.A.entries
    after = s.A.entries
    yield sorted_bag_keeps_all_rising(
        them.n, before.size, before.entries, after.size, after.entries, s.taker
    )


def _after_bag(m: Int, run: Bags, holder: Labels, i: Int, end: Int) -> Labels:
    return lambda g: If(bag(m, run.b, run.ends(run.b), end)(g), i, holder(g))


@theorem()
def one_more_bag_is_held(m: Int, run: Bags, holder: Labels, i: Int, end: Int) -> Statement:
    """A bag of free goods can go to an agent who holds none, and the others keep theirs."""
    longer = Bags(run.b + 1, changed(run.ends, run.b + 1, end), changed(run.taker, run.b, i))
    goods = bag(m, run.b, run.ends(run.b), end)
    before = holds_just_bags(m, run, holder)
    after = holds_just_bags(m, longer, _after_bag(m, run, holder, i, end))
    return Statement(
        given=[
            before,
            every(run.b, lambda k: And(run.taker(k) != i, run.taker(k) != -1)),
            every(m, lambda g: And(holder(g) != i, Implies(goods(g), holder(g) == -1))),
        ],
        then=[after],
        because=lambda: [unfold(before), unfold(after)],
    )


def _next_holder(s: Scope) -> Labels:
    return _after_bag(_them(s).m, run_in(s), s.holder, s.taker, s.end)


FILL_BAGS_AS_PRINTED = Contract(
    "ordinal_mms.reference.bidirectional.fill_bags_as_printed",
    "It gives the bags of a run of Algorithm 3, which stops only where line 6 does.",
    takes={"v": TABLE, "t": NUMBERS, "run": RUN},
    requires=lambda s: [*is_rectangular(s.v), s.t.size == s.v.size],
    returns=BAGS_BY_AGENT,
    for_some=as_they_stand(b=Int, ends=Labels, takers=Labels, holder=Labels),
    ensures=lambda s: [*_tells_the_run(s.result, s), Not(goes_on(_them(s), run_in(s)))],
    proof=Proof(
        giving={"value": lambda s: {"S": _bag_up_to(s, _them(s).m - s.b - 1)}},
        loops={
            "loop": Loop(
                _between_bags,
                measure=lambda s: s.agents.size,
                ghosts={
                    "b": Ghost(Int, lambda _: 0, lambda s: s.b + 1),
                    "ends": Ghost(Labels, everywhere(0), lambda s: changed(s.ends, s.b + 1, s.end)),
                    "takers": Ghost(
                        Labels, everywhere(0), lambda s: changed(s.takers, s.b, s.taker)
                    ),
                    "holder": Ghost(Labels, everywhere(-1), _next_holder),
                },
            ),
            "loop 2": Loop(
                _while_filling,
                measure=lambda s: s.goods.size,
                ghosts={"end": Ghost(Int, lambda s: s.ends(s.b), lambda s: s.end + 1)},
            ),
        },
        because={
            "loop starts": _why_none_is_given,
            "loop 2 starts": _why_opened,
            "loop 2 repeats": _why_still_filling,
            "loop repeats": _why_one_more_bag,
            "result": _why_it_stops,
        },
    ),
)
