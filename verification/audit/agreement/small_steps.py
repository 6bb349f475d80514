"""The small steps: definitions, dummies, the greedy partition, scaling, ordering and matching."""

from collections import deque
from collections.abc import Sequence
from fractions import Fraction
from random import Random

from ordinal_mms.reference import dummies, greedy, lone_divider, matching, ordering, scaling
from ordinal_mms.reference.balanced.algorithm import merge_surplus_bundles
from ordinal_mms.reference.choosers import DefaultChooser, RandomChooser, ScriptedChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import GoodPicked
from ordinal_mms.spec import definitions
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import is_envy_free_matching, is_partition, value, worst_union
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Allocation, Bundle, Partition, Valuation
from ordinal_mms.verification.audit.agreement.harness import (
    SecondReading,
    asserted_often,
    confirm,
    refused,
    same,
)
from ordinal_mms.verification.audit.agreement.inputs import (
    MOST_AGENTS,
    PARTITIONED,
    PROFILES,
    each_size,
)
from ordinal_mms.verification.audit.recording import RecordedRun


def values_and_unions(run: RecordedRun, v: Valuation, partition: Partition, ell: int) -> None:
    """The value and waste of a bundle, the worst union, and what a partition is."""
    worths = [sum(x for g, x in enumerate(v) if g in bundle) for bundle in partition]
    same("value", [value(v, bundle) for bundle in partition], worths)
    same("waste", definitions.waste(v, partition[0], ell) + ell, worths[0])
    for _ in range(len(partition) - ell):
        worths.remove(max(worths))
    same("worst_union", worst_union(v, partition, ell), sum(worths))
    for bundles in (partition, partition[1:], (*partition, partition[0])):
        whole = not check_bundles(bundles, len(v), len(bundles))
        same("is_partition", is_partition(bundles, range(len(v))), whole)
    for u in (list(v), sorted(v, reverse=True)):
        same("is_ordered", definitions.is_ordered(u), u == sorted(u, reverse=True))


def balanced_bundles(run: RecordedRun, size: int, seed: int) -> None:
    """A bundle is balanced just if it has one good of each of G₁ … G_ℓ."""
    n = size
    random = Random(seed)
    for ell in range(1, 6):
        groups = [[g for g in range(ell * n) if i * n <= g < i * n + n] for i in range(ell)]
        same("top_groups", list(map(list, definitions.top_groups(n, ell))), groups)
        bundle = {random.choice(group) for group in groups}
        for B in (bundle, bundle | {ell * n}, bundle ^ {random.randrange(ell * n)}):
            one_each = all(len(B.intersection(group)) == 1 for group in groups)
            same(f"is_balanced of {B}, ℓ = {ell}", definitions.is_balanced(B, n, ell), one_each)


def dummy_goods(run: RecordedRun, v: Valuation, partition: Partition, ell: int) -> None:
    """Dummy goods are worth 0, and dropping them gives the partition back."""
    for m in (len(v) - 1, len(v), len(v) + ell):
        padded, bundles = dummies.add_dummy_goods(v, partition, m)
        same("the padded values", list(padded), [*v, *[0] * (m - len(v))])
        confirm("the bundles hold every good", is_partition(bundles, range(len(padded))))
        same("the bundles without dummies", dummies.drop_dummy_goods(bundles, len(v)), partition)


def greedy_partitions(run: RecordedRun, v: Valuation, partition: Partition, ell: int) -> None:
    """Each good goes to the poorest bundle. However ties go, the bundles' values are the same."""
    started = [bundle[1:2] for bundle in partition]
    empty = [()] * len(partition)
    for start, found in (
        (started, greedy.complete_greedily(v, started)),
        (empty, greedy.greedy_partition(v, len(partition))),
    ):
        confirm("it is a partition", is_partition(found, range(len(v))))
        confirm("it keeps the start", all({*a} <= {*b} for a, b in zip(start, found, strict=True)))
        loads = [value(v, bundle) for bundle in start]
        for worth in sorted((v[g] for g in {*range(len(v))}.difference(*start)), reverse=True):
            loads[loads.index(min(loads))] += worth
        same("the bundles' values", sorted(value(v, bundle) for bundle in found), sorted(loads))


def first_scaling(run: RecordedRun, v: Valuation, partition: Partition, ell: int) -> None:
    """The first scaling makes the share ℓ."""
    share = worst_union(v, partition, ell)
    scaled, factor = scaling.scale_share_to_ell(v, partition, ell, run)
    same("the factor", factor, Fraction(ell, share) if share else 1)
    same("the scaled values", list(scaled), [worth * factor for worth in v])


def second_scaling(run: RecordedRun, v: Valuation, partition: Partition, ell: int) -> None:
    """The second scaling lowers each bundle to c, and ordering then keeps the bundles' values."""
    worths = sorted(value(v, bundle) for bundle in partition)
    T = sum(worths[:ell])
    c = worths[ell - 1]
    trimmed = scaling.trim_bundles(v, partition, ell, run)
    same("the bundles", sorted(trimmed.mms_bundles), sorted(partition))
    confirm("values only fall, to 0", all(0 <= y <= x for x, y in zip(v, trimmed.v, strict=True)))
    asserted_often(run, "scaling/keeps-smallest", ell)
    asserted_often(run, "scaling/levels-others", len(partition) - ell)
    ordered = ordering.order_normalised(trimmed, run)
    same("the ordered values", list(ordered.v), sorted(trimmed.v, reverse=True))
    confirm("ordering keeps a partition", is_partition(ordered.mms_bundles, range(len(v))))
    for agent in (trimmed, ordered):
        same("T and c", (agent.T, agent.c), (T, c))
        found = [value(agent.v, bundle) for bundle in agent.mms_bundles]
        same("the bundles' values", found, [min(worth, c) for worth in worths])


def surplus_bundles(run: RecordedRun, v: Valuation, partition: Partition, ell: int) -> None:
    """Merging the surplus bundles leaves the least valuable ones as they are."""
    worths = sorted(value(v, bundle) for bundle in partition)
    merged = merge_surplus_bundles(v, partition, ell)
    confirm("it is a partition", is_partition(merged, range(len(v))))
    found = sorted(value(v, bundle) for bundle in merged)
    same("the bundles' values", found, [*worths[: ell - 1], sum(worths[ell - 1 :])])
    same("a partition with no surplus", merge_surplus_bundles(v, partition, len(worths)), partition)


def follow_picks(
    run: RecordedRun, valuations: Sequence[Valuation], turns: Sequence[Bundle], picked: Allocation
) -> None:
    """Section 4.2: in each turn that she holds, an agent takes her best remaining good."""
    m = len(valuations[0])
    picks = run.events(GoodPicked)
    holders = sorted((j, i) for i, bundle in enumerate(turns) for j in bundle if j < m)
    same("the turns", [(pick.turn, pick.agent) for pick in picks], holders)
    left = set(range(m))
    got = [set[int]() for _ in valuations]
    for pick in picks:
        v = valuations[pick.agent]
        best = pick.good in left and v[pick.good] == max(map(v.__getitem__, left))
        confirm("each pick is her best remaining good", best)
        left.remove(pick.good)
        got[pick.agent].add(pick.good)
    same("the real goods", [sorted(bundle) for bundle in picked], list(map(sorted, got)))


def ordering_and_picking(run: RecordedRun, valuations: Sequence[Valuation]) -> None:
    """Ordering sorts the values, and the picking sequence follows any order of turns."""
    v = valuations[0]
    n = len(valuations)
    m = len(valuations[0])
    ordered, best_first = ordering.order(v, run)
    same("the ordered values", list(ordered), sorted(v, reverse=True))
    same("the ranking", (sorted(best_first), [v[g] for g in best_first]), ([*range(m)], ordered))
    holders = Random(m).choices(range(n + 1), k=m)
    turns = tuple(tuple(j for j in range(m) if holders[j] == i) for i in range(n))
    follow_picks(run, valuations, turns, ordering.picking_sequence(valuations, turns, run))
    asserted_often(run, "ordering/picking-sequence", n)


def leftovers_and_premise(run: RecordedRun, v: Valuation, partition: Partition, ell: int) -> None:
    """Leftovers are all dealt out, and a divider refuses an earlier bundle that she accepts."""
    starts = [B[:1] for B in partition]
    rest = [g for B in partition for g in B[1:]]
    grown = lone_divider.add_leftovers(starts, rest, run)
    confirm("every good is placed", is_partition(grown, range(len(v))))
    confirm("bundles only grow", all({*a} <= {*b} for a, b in zip(starts, grown, strict=True)))
    like_cards = [tuple(sorted((*B, *rest[j :: len(starts)]))) for j, B in enumerate(starts)]
    same("the default deal", list(lone_divider.add_leftovers(starts, rest, Run())), like_cards)
    t = value(v, partition[-1])
    reach = [j for j, bundle in enumerate(partition) if not value(v, bundle) < t]
    same("the acceptable bundles", lone_divider.acceptable_bundles(v, t, partition), reach)
    refused(lambda: lone_divider.require_unacceptable(v, t, partition, run))


def planted_matchings(run: RecordedRun, size: int, seed: int) -> None:
    """k agents can be matched in peace. The other s + 1 form a path over s bundles, and cannot."""
    random = Random(seed)
    k = random.randint(0, size)
    agents, bundles = (random.sample(range(size + 2), size + 2) for _ in range(2))
    peaceful = agents[:k]
    contested = bundles[k : size - 1]
    accepts = {i: {bundles[j], *random.sample(bundles, 2)} for j, i in enumerate(peaceful)}
    for j, i in enumerate(agents[k:size]):
        accepts[i] = set(contested[max(j - 1, 0) : j + 1])
    graph = {i: random.sample(sorted(accepts[i]), len(accepts[i])) for i in sorted(accepts)}
    edges = {(i, j) for i in graph for j in graph[i]}
    largest = matching.maximum_matching(graph, run)
    confirm("it is a matching", {*largest.items()} <= edges)
    sizes = [len(largest), len({*largest.values()})]
    same("the size of a maximum matching", sizes, [k + len(contested)] * 2)
    found = matching.envy_free_matching(graph, run)
    confirm("it is envy-free", is_envy_free_matching(edges, found))
    same("the agents who are matched", sorted(found), sorted(peaceful))


def choices_and_replays(run: RecordedRun, size: int, seed: int) -> None:
    """Every "for any choice" rests on these: a chooser may take any option, and can be replayed."""
    options = list(range(10, 10 + size))
    same("the default order", DefaultChooser().order("topic", options), options)
    same("the default pick", DefaultChooser().take("topic", deque(options)), options[0])
    same("an empty script", ScriptedChooser([]).order("topic", options), options)
    chooser = RandomChooser(seed)
    drawn = chooser.order("topic", options)
    same("the options, in some order", sorted(drawn), options)
    same("the number of real choices", len(chooser.made), size - 1)
    same("the same seed", RandomChooser(seed).order("topic", options), drawn)
    same("the script of a run", ScriptedChooser(chooser.made).order("topic", options), drawn)
    picks = [chooser.pick(str(topic), options) for topic in range(100 * size)]
    same("the options that are ever picked", sorted(set(picks)), options)
    confirm("each answer counts from the first option", all(0 <= i < size for i in chooser.made))
    ends = min(picks.count(options[0]), picks.count(options[-1]))
    confirm("the extremes are favoured", size < 12 or ends > 10 * size)
    _replay_a_violation(Run(chooser), options)


def _replay_a_violation(run: Run, options: Sequence[int]) -> None:
    """A failed assertion is counted and told, and its replay fails in the same way."""

    def doomed(options: Sequence[int], run: Run) -> None:
        with run.replayable(doomed, options=options):
            run.require("true", Relation(1, "<", 2))
            run.require("true", True)
            run.require("false", Relation(2, "<", 1), run.chooser.order("topic", options))

    violation = refused(lambda: doomed(options, run))
    same("the assertions counted", dict(run.checked), {"true": 2, "false": 1})
    same("its replay", violation.replay and refused(violation.replay).about, violation.about)
    told = f"claim false failed: it needs 2 < 1 at {violation.about}\nreplay: {violation.replay}"
    same("its message", str(violation), told)
    confirm("the replay shows its arguments", f"options={options!r}, run=" in told)
    same("a bare message", str(refused(lambda: run.require("it", False))), "claim it failed")


SECOND_READINGS = (
    SecondReading("share/definition", values_and_unions, PARTITIONED),
    SecondReading("definition-2/repaired", balanced_bundles, each_size("n", 1, MOST_AGENTS)),
    SecondReading("instance/dummies", dummy_goods, PARTITIONED),
    SecondReading("share/any-partition", greedy_partitions, PARTITIONED),
    SecondReading("scaling/share-is-ell", first_scaling, PARTITIONED),
    SecondReading("scaling/normal-form", second_scaling, PARTITIONED),
    SecondReading("algorithm-2", surplus_bundles, PARTITIONED),
    SecondReading("ordering/picking-sequence", ordering_and_picking, PROFILES),
    SecondReading("algorithm-1/cut", leftovers_and_premise, PARTITIONED),
    SecondReading("matching/maximum", planted_matchings, each_size("n", 1, MOST_AGENTS, 6)),
    SecondReading("algorithm-1", choices_and_replays, each_size("number of options", 1, 24)),
)
