"""Thresholds of the user's own: are they reasonable, and do Algorithms 1 and 3 meet them?"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ordinal_mms.api.arguments import Ratio, Valuations, deadline_after, whole_number
from ordinal_mms.api.shown import Shown
from ordinal_mms.defaults import TIME_LIMIT
from ordinal_mms.readers.limits import MOST_AGENTS, MOST_GOODS
from ordinal_mms.readers.numbers import quoted, read_value
from ordinal_mms.readers.objects import as_instance, is_list
from ordinal_mms.reference.bidirectional import bidirectional_bag_filling
from ordinal_mms.reference.choosers import DefaultChooser, RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.types import Allocation, Value, simplest
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.verification.allocations.reasonable import (
    DividerStuck,
    lone_divider_by_search,
    stranding_bundles,
)
from ordinal_mms.verification.runner.deadline import OutOfTime
from ordinal_mms.view.blocks import Block, Column, Detail, Table, VerdictLine, View
from ordinal_mms.view.text import Goods
from ordinal_mms.view.words import data_text

# One number for everyone, a list in the agents' order, or a dict by name.
Thresholds: TypeAlias = Ratio | Iterable[Any] | Mapping[Any, Any]


@dataclass(frozen=True)
class AgentThreshold:
    """If her threshold is not reasonable, she cannot cut what `given_away` leaves."""

    name: str
    threshold: Value
    verdict: Verdict
    given_away: tuple[tuple[str, ...], ...] | None

    def to_json(self) -> dict[str, Any]:
        given = self.given_away
        return {
            "name": self.name,
            "threshold": str(self.threshold),
            "verdict": self.verdict.value,
            "given_away": None if given is None else [list(bundle) for bundle in given],
        }


@dataclass(frozen=True)
class ReasonableResult(Shown):
    """What `reasonable` returns. `n` is the number of agents for whom the thresholds were judged.

    Below, another agent may take the three small goods, which are worth less than 10 together. The
    rest then cannot be cut into two bundles that are each worth 10.

    >>> reasonable([[9, 9, 9, 1, 1, 1]], 10, n=3).agents[0].given_away
    (('g4', 'g5', 'g6'),)
    """

    verdict: Verdict
    scope: str
    n: int
    balanced: int | None
    agents: tuple[AgentThreshold, ...]
    instance: Instance | None = field(default=None, repr=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("reasonable", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "n": self.n,
            "balanced": self.balanced,
            "agents": [agent.to_json() for agent in self.agents],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        agents = self.agents
        table = Table(
            [
                Column("Agent", [a.name for a in agents], key="name"),
                Column("Threshold", [a.threshold for a in agents], numeric=True, key="threshold"),
                Column("Verdict", [a.verdict for a in agents], key="verdict"),
                Column("Given away", [data_text(a.given_away) for a in agents], key="given away"),
            ]
        )
        blocks: list[Block] = [table, VerdictLine()]
        return View("reasonable", self.verdict, self.scope, blocks, table, instance=self.instance)


@dataclass(frozen=True)
class AgentBundle:
    """What one agent got in a run, beside her threshold."""

    name: str
    bundle: tuple[str, ...]
    value: Value
    threshold: Value

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "bundle": list(self.bundle),
            "value": str(self.value),
            "threshold": str(self.threshold),
        }


@dataclass(frozen=True)
class ThresholdsResult(Shown):
    """What `meet_thresholds` returns. `agents` is empty if Algorithm 1 did not finish.

    >>> result = meet_thresholds({"Ann": [2, 1, 1], "Ben": [1, 1, 2]}, {"Ann": 2, "Ben": 2})
    >>> [agent.value >= agent.threshold for agent in result.agents]
    [True, True]
    """

    verdict: Verdict
    scope: str
    algorithm: str
    agents: tuple[AgentBundle, ...]
    instance: Instance | None = field(default=None, repr=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("meet-thresholds", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "algorithm": self.algorithm,
            "agents": [agent.to_json() for agent in self.agents],
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """What the result shows: each agent's bundle and its value, beside her threshold."""
        agents = self.agents
        table = Table(
            [
                Column("Agent", [a.name for a in agents], key="name"),
                Column("Bundle", [Goods(a.bundle) for a in agents], key="bundle"),
                Column("Value", [a.value for a in agents], numeric=True, key="value"),
                Column("Threshold", [a.threshold for a in agents], numeric=True, key="threshold"),
            ]
        )
        blocks: list[Block] = [table, VerdictLine()]
        return View(
            "meet-thresholds", self.verdict, self.scope, blocks, table, instance=self.instance
        )


def reasonable(
    valuations: Valuations,
    thresholds: Thresholds,
    *,
    n: int | None = None,
    balanced: int | None = None,
    time_limit: float | None = TIME_LIMIT,
) -> ReasonableResult:
    """Decide for each agent whether her threshold is reasonable, by a search for small instances.

    It is (Definition 1) if, after any k < n bundles that she rejects have gone, she can cut the
    rest into n − k that she accepts.

    `n` defaults to the number of agents given. With `balanced=ℓ`, every bundle that is given away
    or cut must be ℓ-balanced.

    >>> [reasonable([[1, 1, 1, 1]], [t], n=2).verdict.value for t in (2, 3)]
    ['holds', 'violated']
    """
    deadline = deadline_after(time_limit)
    instance = as_instance(valuations)
    count = whole_number(instance.n if n is None else n, "n", 1, MOST_AGENTS)
    ell = 0 if balanced is None else whole_number(balanced, "balanced", 1, MOST_GOODS // count)
    agents = []
    for i, t in enumerate(_checked_thresholds(thresholds, instance)):
        v = instance.valuations[i]
        portion = deadline.portion(instance.n - i)
        try:
            stranding = stranding_bundles(v, count, t, portion, balanced=ell)
            verdict = Verdict.HOLDS if stranding is None else Verdict.VIOLATED
        except OutOfTime:
            stranding = None
            verdict = Verdict.UNDECIDED
        given_away = None if stranding is None else tuple(map(instance.names, stranding))
        agents.append(AgentThreshold(instance.agents[i], t, verdict, given_away))
    verdict = overall(agent.verdict for agent in agents)
    sense = f"reasonable for n = {count}" + (f" with {ell}-balanced bundles" if ell else "")
    some = f"{sum(agent.verdict is verdict for agent in agents)} of {instance.n}"
    scope = {
        Verdict.HOLDS: f"Every threshold is {sense}, by exhaustive search.",
        Verdict.VIOLATED: f"For {some} agents the threshold is not {sense}.",
        Verdict.UNDECIDED: f"For {some} agents time ran out before the threshold proved {sense}.",
    }[verdict]
    return ReasonableResult(verdict, scope, count, ell or None, tuple(agents), instance)


def meet_thresholds(
    valuations: Valuations,
    thresholds: Thresholds,
    *,
    algorithm: str = "lone-divider",
    time_limit: float | None = TIME_LIMIT,
    seed: int | None = None,
) -> ThresholdsResult:
    """Run Algorithm 1 ("lone-divider") or Algorithm 3 ("bidirectional") with these thresholds.

    "Violated" means that this run fell short, not that no allocation meets the thresholds.
    Algorithm 3 may leave goods over.

    >>> meet_thresholds([[2, 1, 1], [1, 1, 2]], [2, 2]).verdict.value
    'holds'
    """
    deadline = deadline_after(time_limit)
    instance = as_instance(valuations)
    bars = _checked_thresholds(thresholds, instance)
    run = Run(DefaultChooser() if seed is None else RandomChooser(seed))
    if algorithm == "bidirectional":
        served = bidirectional_bag_filling(instance.valuations, bars, run)
        allocation = tuple(served.get(i, ()) for i in range(instance.n))
        return _judge(instance, allocation, bars, algorithm)
    if algorithm != "lone-divider":
        raise InputError(
            f"algorithm must be lone-divider or bidirectional, not {quoted(algorithm)}."
        )
    try:
        allocation = lone_divider_by_search(instance.valuations, bars, deadline, run)
    except OutOfTime:
        scope = "Time ran out while a divider was searching for her cut."
        return ThresholdsResult(Verdict.UNDECIDED, scope, algorithm, ())
    except DividerStuck as stuck:
        return ThresholdsResult(Verdict.VIOLATED, _why_stuck(stuck, instance), algorithm, ())
    return _judge(instance, allocation, bars, algorithm)


def _judge(
    instance: Instance, allocation: Allocation, thresholds: list[Value], algorithm: str
) -> ThresholdsResult:
    """The result of a finished run, once its bundles have passed the independent check."""
    failures = check_bundles(allocation, instance.m, instance.n, complete=False)
    if failures:
        raise RuntimeError(f"the allocation failed its independent check: {failures[0]}")
    rows = zip(instance.agents, instance.valuations, allocation, thresholds, strict=True)
    agents = tuple(
        AgentBundle(name, instance.names(bundle), simplest(value(v, bundle)), t)
        for name, v, bundle, t in rows
    )
    short = sum(agent.value < agent.threshold for agent in agents)
    if short:
        scope = f"This run left {short} of {instance.n} agents short of the threshold."
        return ThresholdsResult(Verdict.VIOLATED, scope, algorithm, agents, instance)
    scope = "Every agent has her threshold."
    return ThresholdsResult(Verdict.HOLDS, scope, algorithm, agents, instance)


def _why_stuck(stuck: DividerStuck, instance: Instance) -> str:
    """The sentence for a divider who could not cut."""
    gone = " and ".join("{" + ", ".join(instance.names(bundle)) + "}" for bundle in stuck.taken)
    return (
        f"The threshold of {instance.agents[stuck.agent]} is not reasonable: she cannot cut "
        f"{f'the goods outside {gone}' if gone else 'the goods'} into acceptable bundles for "
        f"the {instance.n - len(stuck.taken)} still waiting."
    )


def _checked_thresholds(given: Any, instance: Instance) -> list[Value]:
    """One exact threshold for each agent, in the table's order."""
    if isinstance(given, Mapping):
        by_name = {str(name): t for name, t in given.items()}
        unmatched = by_name.keys() ^ set(instance.agents)
        if unmatched:
            name = min(unmatched)
            fault = "is no agent" if name in by_name else "has none"
            raise InputError(f"thresholds: {quoted(name)} {fault}.")
        listed = [by_name[name] for name in instance.agents]
    else:
        listed = list(given) if is_list(given) else [given] * instance.n
    if len(listed) != instance.n:
        raise InputError(f"thresholds: there are {len(listed)} for {instance.n} agents.")
    pairs = zip(instance.agents, listed, strict=True)
    return [read_value(t, f"The threshold of {quoted(name)}") for name, t in pairs]
