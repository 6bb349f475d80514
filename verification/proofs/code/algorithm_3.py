"""The contract for Algorithm 3 as printed, from valuations to real goods."""

from collections.abc import Iterator

from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Ghost,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.generator.values import RUN
from ordinal_mms.verification.proofs.code.ordering import larger
from ordinal_mms.verification.proofs.code.picking import from_the_ordered_instance
from ordinal_mms.verification.proofs.code.printed_bags import (
    has_the_takers,
    holds_just_bags,
    run_in,
)
from ordinal_mms.verification.proofs.code.shapes import (
    BAGS_BY_AGENT,
    NUMBERS,
    TABLE,
    as_they_stand,
    cells,
    is_instance,
    lists_by_agent,
    sizes_of,
)
from ordinal_mms.verification.proofs.library import parts, permutations
from ordinal_mms.verification.proofs.paper import bbfs, full_runs, reduction
from ordinal_mms.verification.proofs.paper.agents import Agents
from ordinal_mms.verification.proofs.paper.algorithm_3 import Bags, goes_on, is_given, is_run
from ordinal_mms.verification.proofs.paper.reduction import is_ordering
from ordinal_mms.verification.proofs.vocabulary import (
    Fact,
    Implies,
    Int,
    Labels,
    Not,
    Statement,
    Table,
    Term,
    bundle,
    choice,
    choose,
    every,
    for_all,
    row,
    some,
    theorem,
    unfold,
    within,
)  # fmt: skip  # isort: skip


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
        is_run(them, run_in(s)),
        Not(goes_on(them, run_in(s))),
        has_the_takers(s.result, run_in(s)),
        lists_by_agent(s.result, n, m, s.owner),
        every(n, lambda i: Implies(s.result.has(i), real_ones.accepts(i, bundle(s.owner, i)))),
        Implies(bbfs.are_bbfs(them), every(n, s.result.has)),
    ]


def _why_takers_are_served(s: Scope) -> Iterator[Fact]:
    them = _in_order(s)
    v = cells(s.valuations)
    yield for_all(lambda k: taker_accepts_her_goods(them, run_in(s), s.holder, k))
    yield for_all(lambda i: reduction.ordering_stands_for(s.m, row(v, i), them.m, row(s.w, i)))
    all_took = every(s.n, s.result.has)
    yield choice(all_took)
    yield stopped_run_has_all_takers(them, run_in(s), choose(all_took))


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
