"""`allocate`: run one of the paper's algorithms, and check its result independently."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ordinal_mms.api.arguments import (
    Progress,
    Valuations,
    checked_ell,
    checked_out_of,
    deadline_after,
)
from ordinal_mms.api.bundles import (
    AgentAllocation,
    bundle_columns,
    drawn_bundles,
    drawn_shares,
    judged,
)
from ordinal_mms.api.cuts import drawn_columns, drawn_cuts
from ordinal_mms.api.partitions import share_column
from ordinal_mms.api.shown import AboutTable
from ordinal_mms.api.telling import tell
from ordinal_mms.defaults import TIME_LIMIT
from ordinal_mms.readers.objects import as_instance
from ordinal_mms.reference.choosers import DefaultChooser, RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.trace import Event, PartitionChosen
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.spec.verdict import Verdict, overall
from ordinal_mms.verification.allocations.algorithms import (
    Allocated,
    Request,
    algorithm_named,
    allocated,
)
from ordinal_mms.view.blocks import (
    Block,
    Column,
    Detail,
    Heading,
    Table,
    VerdictLine,
    View,
)
from ordinal_mms.view.chapters import illustrated, told
from ordinal_mms.view.words import size_text


@dataclass(frozen=True)
class AllocateResult(AboutTable):
    """What `allocate` returns. `ell` and `out_of` name the share, and `trace` records the run.

    >>> ann = allocate({"Ann": [5, 4, 3, 2], "Ben": [2, 3, 4, 5]}).agents[0]
    >>> ann.name, ann.bundle, ann.value, ann.share.lower
    ('Ann', ('g1', 'g2'), 9, 4)
    """

    verdict: Verdict
    scope: str
    algorithm: str
    ell: int
    out_of: int
    agents: tuple[AgentAllocation, ...]
    instance: Instance = field(repr=False)
    trace: tuple[Event, ...] = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "format": format_tag("allocate", 1),
            "verdict": self.verdict.value,
            "scope": self.scope,
            "algorithm": self.algorithm,
            "ell": self.ell,
            "out_of": self.out_of,
            "agents": [agent.to_json() for agent in self.agents],
            "reading": self.reading.to_json(),
        }

    def view(self, detail: Detail = Detail.BRIEF) -> View:
        """A table of bundles, after the run if that is explained. A page draws both."""
        agents = self.agents
        table = Table(
            [
                *bundle_columns(agents),
                Column("Threshold", [a.threshold for a in agents], numeric=True, key="threshold"),
                share_column([a.share for a in agents], self.ell, self.out_of),
                Column(None, [a.verdict for a in agents], key="verdict"),
            ]
        )
        blocks: list[Block] = [table, VerdictLine()]
        if detail is Detail.EXPLAINED:
            blocks = [*told(tell(self.trace, self.instance)), *blocks]
        elif detail is Detail.ILLUSTRATED:
            blocks = self._page()
        title = f"A {self.ell}-out-of-{self.out_of} allocation"
        subtitle = f"{size_text(self.instance)} · algorithm: {self.algorithm}"
        return View(
            "allocate", self.verdict, self.scope, blocks, table, title, subtitle, self.instance
        )

    def _page(self) -> list[Block]:
        chapters = tell(self.trace, self.instance)
        pictures = drawn_cuts(self.trace, self.instance)
        pictures |= drawn_columns(self.trace, self.instance, self.ell)
        return [
            drawn_bundles(self.agents, self.ell, self.out_of, thresholds=True),
            drawn_shares(self.agents, self.instance, self.ell, self.out_of),
            Heading("The run"),
            *illustrated(chapters, pictures),
        ]


def allocate(
    valuations: Valuations,
    *,
    ell: int = 1,
    out_of: int | str | None = None,
    algorithm: str = "balanced",
    time_limit: float | None = TIME_LIMIT,
    seed: int | None = None,
    progress: Progress | None = None,
    literal: bool = False,
    strict: bool = False,
) -> AllocateResult:
    """Hand out every good so that each agent has her ℓ-out-of-d share.

    `algorithm` is "balanced", "lone-divider", "bidirectional", "bin-covering", "greedy",
    "filling" or "snake", and `out_of` defaults to its guarantee. With a `seed`, the choices that
    the paper leaves open are made at random. `time_limit` ends every search; the allocation itself
    is always completed. Gifts and swaps that harm nobody follow the algorithm, unless `literal` is
    set.

    >>> [agent.bundle for agent in allocate([[1, 1], [1, 0]]).agents]
    [('g2',), ('g1',)]
    >>> [agent.bundle for agent in allocate([[1, 1], [1, 0]], literal=True).agents]
    [('g1',), ('g2',)]
    """
    deadline = deadline_after(time_limit)
    instance = as_instance(valuations, {"strict": strict})
    ell = checked_ell(ell)
    d = _guaranteed_out_of(algorithm, out_of, instance.n, ell)
    run = Run(DefaultChooser() if seed is None else RandomChooser(seed))
    request = Request(instance.valuations, ell, d, deadline, run, progress, literal)
    outcome = allocated(algorithm_named(algorithm), request)
    failures = check_allocation(instance.valuations, outcome.allocation, outcome.thresholds)
    if failures:
        raise RuntimeError(f"the allocation failed its independent check: {failures[0]}")
    by_theorem = bool(outcome.theorem)
    parts = zip(outcome.allocation, outcome.thresholds, outcome.shares, strict=True)
    agents = tuple(
        judged(instance, i, bundle, threshold, bounds, by_theorem=by_theorem)
        for i, (bundle, threshold, bounds) in enumerate(parts)
    )
    verdict = overall(agent.verdict for agent in agents)
    scope = _scope(agents, f"{ell}-out-of-{d}", algorithm, outcome)
    scope += _js_cut_short(run.trace)
    scope += _zero_shares(instance, ell, d)
    return AllocateResult(verdict, scope, algorithm, ell, d, agents, instance, tuple(run.trace))


def _guaranteed_out_of(name: str, out_of: int | str | None, n: int, ell: int) -> int:
    """The d of the share, which may be no less than the algorithm guarantees."""
    algorithm = algorithm_named(name)
    least = algorithm.guarantee(n, ell)
    d = checked_out_of(least if out_of is None else out_of, n, ell)
    if d >= least:
        return d
    fewest = algorithm_named("snake").guarantee(n, ell)
    remedy = "see with `best` whether this table allows less"
    if fewest < least:
        snake = f'use `algorithm="snake"`, which guarantees {ell}-out-of-{fewest}'
        remedy = snake if d >= fewest else f"{snake}, or {remedy}"
    raise InputError(
        f"`out_of` is {d}, but for {n} agents {algorithm.source} guarantees only "
        f"{ell}-out-of-{least}; ask for {least} or more, or {remedy}."
    )


def _scope(
    agents: Sequence[AgentAllocation], share: str, algorithm: str, outcome: Allocated
) -> str:
    """What was shown about the shares, and what that rests on. The worst case speaks."""
    n = len(agents)
    bases = Counter(agent.basis for agent in agents)
    short = bases["partition"]
    if short:
        return (
            f"Every agent has her threshold, but for {short} of {n} the {share} share is higher "
            'than her bundle; `algorithm="balanced"` guarantees that share.'
        )
    unsure = bases[None]
    if unsure:
        remedy = "a longer `time_limit`" if algorithm_named(algorithm).searches else "`check`"
        return (
            f"Every agent has her threshold, but for {unsure} of {n} the {share} share "
            f"may be higher than her bundle; {remedy} may settle it."
        )
    holds = f"Every agent has at least her {share} share"
    trusting = bases["theorem"]
    if trusting:
        others = ", and for the others on proved upper bounds" if trusting < n else ""
        return (
            f"{holds}. For {trusting} of {n} this rests on {outcome.theorem}, not on a bound "
            f"from this run{others}."
        )
    checked = "proved upper bounds" if bases["upper-bound"] else "exact shares"
    return f"{holds}, checked against {checked}."


def _js_cut_short(trace: Sequence[Event]) -> str:
    """A sentence on the agents for whom Algorithm JS ran out of time, if there are any."""
    chosen = [event for event in trace if isinstance(event, PartitionChosen)]
    unfinished = sum(not event.js_finished for event in chosen)
    if unfinished:
        return (
            f" Time ran out before Algorithm JS finished for {unfinished} of {len(chosen)}; "
            "a longer `time_limit` may raise their thresholds."
        )
    return ""


def _zero_shares(instance: Instance, ell: int, d: int) -> str:
    """A sentence on the agents whose share is 0, if there are any."""
    # With at most d − ℓ goods that she values, ℓ of her bundles are worth nothing.
    pairs = zip(instance.agents, instance.valuations, strict=True)
    names = [name for name, v in pairs if len(v) - v.count(0) <= d - ell]
    if not names:
        return ""
    who = names[0] if len(names) == 1 else f"{len(names):,} agents"
    each = "she" if len(names) == 1 else "each"
    few = "no good" if d == ell else f"fewer than {d - ell + 1:,} goods"
    return (
        f" For {who} that share is 0 and promises nothing, because {each} values {few}; "
        "`best` finds the most that this table allows."
    )
