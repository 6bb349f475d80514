"""Contracts for Algorithm 3 as printed. Its rounds make a run, as `paper.algorithm_3` has it."""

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
from ordinal_mms.verification.proofs.code.ordering import larger
from ordinal_mms.verification.proofs.code.picking import from_the_ordered_instance
from ordinal_mms.verification.proofs.code.shapes import (
    BAGS_BY_AGENT,
    NUMBERS,
    TABLE,
    as_they_stand,
    cells,
    everywhere,
    is_instance,
    is_rectangular,
    lists,
    lists_by_agent,
    sizes_of,
)
from ordinal_mms.verification.proofs.library import parts, permutations, sets
from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.paper import algorithm_3, bbfs, full_runs, reduction
from ordinal_mms.verification.proofs.paper.agents import Agents
from ordinal_mms.verification.proofs.paper.algorithm_3 import Bags, bag, goes_on, is_given, is_run
from ordinal_mms.verification.proofs.paper.reduction import is_ordering
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    Fact,
    Forall,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Reals,
    Statement,
    Subset,
    Table,
    Term,
    between,
    bundle,
    choice,
    choose,
    every,
    for_all,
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


def _run(s: Scope) -> Bags:
    return Bags(s.b, s.ends, s.takers)


def _has_the_takers(served: Keyed, run: Bags) -> Term:
    """Its keys are the agents who took a bag."""
    return Forall(Int, lambda i: served.has(i) == some(run.b, bundle(run.taker, i)))


@opaque
def holds_just_bags(m: Int, run: Bags, holder: Labels) -> Bool:
    """The taker of each bag holds its goods, and no others."""

    def is_held(k: Int) -> Term:
        return every(m, lambda g: run.goods(m, k)(g) == (holder(g) == run.taker(k)))

    return every(run.b, is_held)


def _tells_the_run(served: Keyed, s: Scope) -> list[Term]:
    them = _them(s)
    return [
        is_run(them, _run(s)),
        s.b <= them.n,
        _has_the_takers(served, _run(s)),
        every(them.m, lambda g: Or(s.holder(g) == -1, served.has(s.holder(g)))),
        lists_by_agent(served, them.n, them.m, s.holder),
        holds_just_bags(them.m, _run(s), s.holder),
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
        Or(s.end == start, Not(_run(s).is_wanted(them, s.b, s.end - 1))),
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
    wanted = _run(s).is_wanted(them, s.b, s.end - 1)
    yield choice(wanted)
    yield tallies.counted_has_place(s.agents, choose(wanted))
    yield for_all(lambda i: tallies.one_more_good(them.m, row(them.v, i), old, s.good, new))


def _why_one_more_bag(s: Scope) -> Iterator[Fact]:
    them = _them(s)
    old = _run(s.before)
    yield algorithm_3.first_taker_extends_run(them, old, s.taker, s.end)
    yield one_more_bag_is_held(them.m, old, s.before.holder, s.taker, s.end)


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
    return _after_bag(_them(s).m, _run(s), s.holder, s.taker, s.end)


FILL_BAGS_AS_PRINTED = Contract(
    "ordinal_mms.reference.bidirectional.fill_bags_as_printed",
    "It gives the bags of a run of Algorithm 3, which stops only where line 6 does.",
    takes={"v": TABLE, "t": NUMBERS, "run": RUN},
    requires=lambda s: [*is_rectangular(s.v), s.t.size == s.v.size],
    returns=BAGS_BY_AGENT,
    for_some=as_they_stand(b=Int, ends=Labels, takers=Labels, holder=Labels),
    ensures=lambda s: [*_tells_the_run(s.result, s), Not(goes_on(_them(s), _run(s)))],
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
            "loop starts": lambda s: [
                unfold(is_run(_them(s), _run(s))),
                unfold(holds_just_bags(_them(s).m, _run(s), s.holder)),
            ],
            "loop 2 starts": _why_opened,
            "loop 2 repeats": _why_still_filling,
            "loop repeats": _why_one_more_bag,
            "result": lambda s: [
                unfold(goes_on(_them(s), _run(s))),
                tallies.all_have_places(s.agents),
            ],
        },
    ),
)


@theorem()
def taker_accepts_her_goods(them: Agents, run: Bags, holder: Labels, k: Int) -> Statement:
    """The taker of a bag accepts the goods that she holds."""
    m = them.m
    i = run.taker(k)
    return Statement(
        given=[is_run(them, run), holds_just_bags(m, run, holder), within(k, run.b)],
        then=[within(i, them.n), them.accepts(i, bundle(holder, i))],
        because=lambda: [
            unfold(is_run(them, run)),
            unfold(is_given(them, run, k)),
            unfold(holds_just_bags(m, run, holder)),
            parts.same_set(m, row(them.v, i), run.goods(m, k), bundle(holder, i)),
        ],
    )


@theorem(example={**bbfs.EXAMPLE, "b": 2})
def stopped_run_has_all_takers(them: Agents, run: Bags, i: Int) -> Statement:
    """With each agent's BBFS as her threshold, each has a bag when the run stops."""
    return Statement(
        given=[
            them.m >= 0,
            them.have_valuations(),
            bbfs.are_bbfs(them),
            is_run(them, run),
            run.b <= them.n,
            Not(goes_on(them, run)),
            within(i, them.n),
        ],
        then=[some(run.b, bundle(run.taker, i))],
        because=lambda: [
            bbfs.lemma_5(them, run),
            full_runs.takers_are_distinct(them, run),
            permutations.permutation_reaches(them.n, run.taker, i),
        ],
    )


def _in_order(s: Scope) -> Agents:
    """The ordered instance w, which has dummies if there are fewer goods than agents."""
    n, m = sizes_of(s.valuations)
    return Agents(n, larger(m, n), s.w, s.thresholds.entries)


def _serves_its_takers(s: Scope) -> list[Term]:
    n, m = sizes_of(s.valuations)
    real_ones = Agents(n, m, cells(s.valuations), s.thresholds.entries)
    them = _in_order(s)
    return [
        every(n, lambda i: is_ordering(m, row(real_ones.v, i), them.m, row(s.w, i))),
        is_run(them, _run(s)),
        Not(goes_on(them, _run(s))),
        _has_the_takers(s.result, _run(s)),
        lists_by_agent(s.result, n, m, s.owner),
        every(n, lambda i: Implies(s.result.has(i), real_ones.accepts(i, bundle(s.owner, i)))),
        Implies(bbfs.are_bbfs(them), every(n, s.result.has)),
    ]


def _why_takers_are_served(s: Scope) -> Iterator[Fact]:
    them = _in_order(s)
    v = cells(s.valuations)
    yield for_all(lambda k: taker_accepts_her_goods(them, _run(s), s.holder, k))
    yield for_all(lambda i: reduction.ordering_stands_for(s.m, row(v, i), them.m, row(s.w, i)))
    all_took = every(s.n, s.result.has)
    yield choice(all_took)
    yield stopped_run_has_all_takers(them, _run(s), choose(all_took))


BIDIRECTIONAL_BAG_FILLING = Contract(
    "ordinal_mms.reference.bidirectional.bidirectional_bag_filling",
    "It serves just the takers of some whole run of Algorithm 3 on the ordered instance. Each gets "
    "real goods of her own that reach her threshold. If the thresholds are the BBFSs, every agent "
    "is a taker.",
    takes={"valuations": TABLE, "thresholds": NUMBERS, "run": RUN},
    requires=lambda s: [*is_instance(s.valuations), s.thresholds.size == s.valuations.size],
    returns=BAGS_BY_AGENT,
    for_some={
        "w": Ghost(Table, lambda s: cells(s.ordered)),
        **as_they_stand(b=Int, ends=Labels, takers=Labels, owner=Labels),
    },
    ensures=_serves_its_takers,
    proof=Proof(
        giving={"picking_sequence": from_the_ordered_instance},
        because={"result": _why_takers_are_served},
    ),
)
