"""A run as chapters of plain data, read from its trace. Values are in each agent's own units."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TypeVar

from ordinal_mms.reference import snake, trace
from ordinal_mms.reference.filling import SeedFilled
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.allocations.algorithms import RunLeftOut
from ordinal_mms.verification.allocations.improve import GoodsTraded
from ordinal_mms.view.chapters import Chapter, Row

_CASES = {1: "h ≤ ℓn", 2: "k′ ≥ n/2", 3: "h > ℓn and k′ < n/2"}
_ROUNDS = (
    "In each round one waiting agent, the divider, builds a bundle for everyone who waits. Each "
    "must reach her threshold, which is the value that the algorithm promises her. Leftovers are "
    "the goods that she did not need. Agents then take bundles that reach their own thresholds."
)
_WASTE = (
    "First her values are trimmed: lowered until no bundle of her partition is worth more than the "
    "ℓ-th least valuable, where ℓ is the number of bundles in her share. Waste is a bundle's "
    "trimmed value beyond the threshold. Bound is the most waste that the proof allows for that "
    "step."
)
_CASE_SYMBOLS = (
    "Two counts decide a divider's case, where n is the number of agents. h counts her high-value "
    "goods, which are worth more than half of the ℓ-th least valuable bundle of her partition. k′ "
    "counts the bundles that are gone before her turn, plus those that she makes in Step 0."
)
_STEPS = {
    trace.Step.STEP_0: "Step 0 takes ℓ of the ℓn best goods, if they reach the threshold alone.",
    trace.Step.CASE_1: "Case 1 starts with ℓ of the ℓn best goods, and adds low-value goods.",
    trace.Step.CASE_2: "Case 2 starts with ℓ of the ℓn best goods, and adds any later goods.",
    trace.Step.STEP_1: "Step 1 starts with ℓ of the ℓn best goods, and adds high-value goods.",
    trace.Step.STEP_2: "Step 2 adds what lies beside a high-value good in her partition.",
    trace.Step.STEP_3: "Step 3 adds the low-value goods that remain.",
}
# The most agents and goods for which the ordered instance is shown.
_MOST_RANKINGS = 5
_MOST_RANKS = 20
_RULES = {"js": "Algorithm JS", "greedy": "Greedy", "bidirectional": "Bidirectional"}
CUTTING_COLUMNS = "Step 1: cutting the columns"
_SAFE = (
    "This algorithm is ours, not the paper's. A threshold is safe for an agent if {n} agents with "
    "her values and that threshold would all get a bag. She uses her largest safe one, which by "
    "the snake theorem is at least her share."
)
_COLUMNS = (
    "The best goods are dealt into one column for each agent, first forth and then back. The "
    "others start in the pool. Each column goes at the shortest prefix that a waiting agent "
    "accepts, and its other goods join the pool."
)
_FILLING = (
    "Each unfinished column takes goods from the pool, worst first, until a waiting agent accepts."
)
_NO_RUN = (
    "There are so few goods that every threshold is 0, and the algorithm would spend its time on "
    "dummy goods. So each good goes to the worst-off agent who values it. `literal=True` runs the "
    "algorithm all the same."
)

Kind = TypeVar("Kind", bound=trace.Event)


def tell(events: Sequence[trace.Event], instance: Instance) -> list[Chapter]:
    """The chapters of any algorithm's run, in the order in which things happened."""
    teller = _Teller(events, instance)
    if _only(RunLeftOut, events):
        return [Chapter("No run", [_NO_RUN]), *teller.trades()]
    return [
        *teller.partitions(),
        *teller.method(),
        *teller.rounds(),
        *teller.bags(),
        *teller.seeds(),
        *teller.columns(),
        *teller.picks(),
        *teller.trades(),
    ]


def _best_rules(event: trace.PartitionChosen) -> str:
    """The names of the rules whose partitions secure the most."""
    most = max(secured for _, secured in event.secured)
    best = [_RULES[rule] for rule, secured in event.secured if secured == most]
    return best[0] if len(best) == 1 else f"Tied: {', '.join(best)}"


def _only(kind: type[Kind], events: Iterable[trace.Event]) -> list[Kind]:
    """The events of one kind."""
    return [event for event in events if isinstance(event, kind)]


class _Teller:
    """Reads one trace. Each kind of chapter has a method, which yields none if the run has none."""

    def __init__(self, events: Sequence[trace.Event], instance: Instance) -> None:
        self.events = events
        self.instance = instance
        self.names = instance.agents
        self.factors = {event.agent: event.factor for event in _only(trace.Scaled, events)}
        self.ordered = not _only(trace.RemnantsJoined, events)

    def own_units(self, agent: int, worth: Value) -> Value:
        """A value from the run, in the units of the agent's own table."""
        return Fraction(worth) / self.factors.get(agent, 1)

    def goods(self, goods: Iterable[int]) -> str:
        """Ranks in an ordered instance, and names otherwise. Dummies are left out."""
        real = sorted(g for g in goods if g < self.instance.m)
        if self.ordered:
            return " ".join(f"#{g + 1}" for g in real)
        return ", ".join(self.instance.goods[g] for g in real)

    def partitions(self) -> Iterator[Chapter]:
        """Theorem 3: the partitions from which each agent's threshold is chosen."""
        chosen = _only(trace.PartitionChosen, self.events)
        if not chosen:
            return
        rows = [
            (
                self.names[event.agent],
                event.js_share,
                *(secured for _, secured in event.secured),
                _best_rules(event) + ("" if event.js_finished else " (JS ran out of time)"),
            )
            for event in chosen
        ]
        note = (
            "Three rules split her goods into ⌊(ℓ + ½)n⌋ bundles. Each column shows what the ℓ "
            "least valuable ones are worth, and the best is her threshold. In a tie, the partition "
            "of the first rule is used. Her JS-share is a value that Algorithm JS, the paper's "
            "bin-covering method, reaches in every bundle."
        )
        rules = (_RULES[rule] for rule, _ in chosen[0].secured)
        yield Chapter("Partitions", [note], ("Agent", "JS-share", *rules, "Best"), rows)

    def method(self) -> Iterator[Chapter]:
        """The ordered instance, and a key to the rounds that follow."""
        if not self.ordered:
            note = (
                "A divider joins remnants, which are what is left of the bundles of her own "
                "partition, until a bag reaches her threshold."
            )
            yield Chapter("Cutting", [_ROUNDS, note])
            return
        note = "The instance is ordered first: #j stands for each agent's own j-th best good."
        small = self.instance.n <= _MOST_RANKINGS and self.instance.m <= _MOST_RANKS
        yield Chapter("Ordering", [note], ("Rank", *self.names), self._ranks() if small else ())
        used = {bundle.step for bundle in _only(trace.BundleBuilt, self.events)}
        if used:
            cases = [_CASE_SYMBOLS] if _only(trace.CaseEntered, self.events) else []
            told = used | {trace.Step.STEP_0} if cases else used
            steps = " ".join(words for step, words in _STEPS.items() if step in told)
            yield Chapter("How to read a round", [_ROUNDS, _WASTE, *cases, steps])

    def _ranks(self) -> list[Row]:
        """For each rank, the good that has it for each agent."""
        goods = self.instance.goods
        text = self.instance.notation.text
        rankings = []
        for v in self.instance.valuations:
            best_first = sorted(range(self.instance.m), key=v.__getitem__, reverse=True)
            rankings.append([f"{goods[g]} ({text(v[g])})" for g in best_first])
        return [(f"#{j}", *cells) for j, cells in enumerate(zip(*rankings, strict=True), 1)]

    def rounds(self) -> Iterator[Chapter]:
        """The rounds of Algorithms 1 and 2."""
        starts = [i for i, event in enumerate(self.events) if isinstance(event, trace.RoundStarted)]
        for number, (start, end) in enumerate(pairwise([*starts, len(self.events)]), 1):
            yield self._round(number, self.events[start:end])

    def _round(self, number: int, events: Sequence[trace.Event]) -> Chapter:
        """One divider's turn: her bundles, and who took each."""
        [started] = _only(trace.RoundStarted, events)
        [offered] = _only(trace.BundlesOffered, events)
        divider = started.divider
        threshold = self.instance.notation.text(self.own_units(divider, started.threshold))
        summary = (
            f"{self.names[divider]} divides for {len(started.waiting)}, with threshold {threshold}."
        )
        for entered in _only(trace.CaseEntered, events):
            case = f"Case {entered.case} ({_CASES[entered.case]})"
            summary += f" {case}: h = {entered.h}, k′ = {entered.k_prime}."
        takers = {
            taken.index: self.names[taken.agent] for taken in _only(trace.BundleTaken, events)
        }
        built = zip(self._built(divider, events), offered.bundles, strict=True)
        rows = [
            (*cells, self.goods(set(whole) - core), takers.get(j, "nobody"))
            for j, ((cells, core), whole) in enumerate(built)
        ]
        how = ("Built by", "Goods", "Waste", "Bound") if self.ordered else ("Remnants", "Value")
        return Chapter(f"Round {number}", [summary], (*how, "Leftovers", "Taken by"), rows)

    def _built(self, divider: int, events: Sequence[trace.Event]) -> Iterator[tuple[Row, set[int]]]:
        """How each bundle was built, and its goods before the leftovers came."""
        for bundle in _only(trace.BundleBuilt, events):
            waste = self.own_units(divider, bundle.waste)
            bound = self.own_units(divider, bundle.bound)
            told = (bundle.step.value, self.goods(bundle.goods) or "dummies", waste, bound)
            yield told, set(bundle.goods)
        for bag in _only(trace.RemnantsJoined, events):
            remnants = " ".join(f"{{{self.goods(goods)}}}" for goods in bag.remnants if goods)
            core = {g for remnant in bag.remnants for g in remnant}
            yield (remnants or "none", self.own_units(divider, bag.worth)), core

    def bags(self) -> Iterator[Chapter]:
        """Algorithm 3: each bag, with its filler and its taker."""
        bags = _only(trace.BagFilled, self.events)
        if not bags:
            return
        [grown] = _only(trace.LeftoversAdded, self.events)
        shares = {
            event.agent: event.threshold for event in _only(trace.ThresholdFound, self.events)
        }
        rows = [
            (
                self.goods(bag.goods[:1]) or "a dummy",
                self.goods(bag.goods[1:]),
                self.names[bag.agent],
                self.own_units(bag.agent, bag.worth),
                self.own_units(bag.agent, shares[bag.agent]),
                self.goods(set(grown.bundles[bag.agent]) - set(bag.goods)),
            )
            for bag in bags
        ]
        notes = [
            "An agent's threshold is her bidirectional-bag-filling share (BBFS): the largest at "
            f"which {self.instance.n} agents with her values would all get a bag.",
            "A bag starts with the best good left, and takes the worst ones as filler until it "
            "reaches someone's threshold. Leftovers are the goods that no bag needed.",
        ]
        headings = ("Starts with", "Filler", "Taken by", "Value", "Her BBFS", "Leftovers")
        yield Chapter("Bags", notes, headings, rows)

    def seeds(self) -> Iterator[Chapter]:
        """Plain filling: each seed, with what was added and who took it."""
        bags = _only(SeedFilled, self.events)
        if not bags:
            return
        [grown] = _only(trace.LeftoversAdded, self.events)
        rows = [
            (
                self.goods(bag.seed) or "dummies",
                " ".join(self.goods([g]) for g in bag.added),
                self.names[bag.agent],
                self.own_units(bag.agent, bag.worth),
                self.own_units(bag.agent, bag.threshold),
                self.goods(set(grown.bundles[bag.agent]) - {*bag.seed, *bag.added}),
            )
            for bag in bags
        ]
        notes = [
            "This algorithm is ours, not the paper's. The best goods are dealt into one seed for "
            "each agent.",
            "Each seed in turn is filled with other goods until a waiting agent accepts it.",
        ]
        headings = ("Seed", "Added", "Taken by", "Value", "Her threshold", "Leftovers")
        yield Chapter("Plain filling", notes, headings, rows)

    def columns(self) -> Iterator[Chapter]:
        """Snake filling: the thresholds, and its two steps."""
        found = _only(snake.SafeThresholdFound, self.events)
        if not found:
            return
        [grown] = _only(trace.LeftoversAdded, self.events)
        thresholds = [(self.names[event.agent], event.threshold) for event in found]
        note = _SAFE.format(n=self.instance.n)
        yield Chapter("Thresholds", [note], ("Agent", "Her threshold"), thresholds)

        def given(event: snake.ColumnCut | snake.ColumnFilled, bag: Iterable[int]) -> Row:
            leftovers = set(grown.bundles[event.agent]).difference(bag)
            return self.names[event.agent], event.worth, self.goods(leftovers)

        cut: list[Row] = []
        unfinished = {}
        for event in self.events:
            if isinstance(event, snake.ColumnCut):
                goods = (self.goods(event.kept), self.goods(event.pooled))
                cut.append((str(event.column + 1), *goods, *given(event, event.kept)))
            elif isinstance(event, snake.ColumnUnfinished):
                unfinished[event.column] = event.goods
                cut.append((str(event.column + 1), self.goods(event.goods), "", "nobody", "", ""))
        outcome = ("Taken by", "Value", "Leftovers")
        headings = ("Column", "Keeps", "To the pool", *outcome)
        yield Chapter(CUTTING_COLUMNS, [_COLUMNS], headings, cut)

        filled: list[Row] = []
        for bag in _only(snake.ColumnFilled, self.events):
            column = unfinished[bag.column]
            goods = (self.goods(column), " ".join(self.goods([g]) for g in bag.added))
            filled.append((str(bag.column + 1), *goods, *given(bag, [*column, *bag.added])))
        if filled:
            headings = ("Column", "Has", "Added", *outcome)
            yield Chapter("Step 2: filling the others", [_FILLING], headings, filled)

    def picks(self) -> Iterator[Chapter]:
        """The picking sequence, which turns ranks into goods."""
        rows = [
            (f"#{event.turn + 1}", self.names[event.agent], self.instance.goods[event.good])
            for event in _only(trace.GoodPicked, self.events)
        ]
        if rows:
            note = "Ranks become goods: whoever holds #j picks j-th, and takes her best good left."
            yield Chapter("Picking sequence", [note], ("Turn", "Agent", "Picks"), rows)

    def trades(self) -> Iterator[Chapter]:
        """The gifts and swaps of the improving step."""
        trades = _only(GoodsTraded, self.events)
        if not trades:
            return
        note = (
            "This step is ours, not the paper's, and `literal=True` leaves it out. Each swap or "
            "gift helps someone and harms nobody."
        )
        headings = ("Agent", "Gives", "To", "In return for", "She gains", "The other gains")
        yield Chapter("Improving", [note], headings, list(map(self._trade, trades)))

    def _trade(self, trade: GoodsTraded) -> Row:
        """The row for one trade: who gives what to whom, for what, and what each gains."""
        goods = self.instance.goods
        giver = self.instance.valuations[trade.giver]
        taker = self.instance.valuations[trade.taker]
        giver_gains = -giver[trade.given]
        taker_gains = taker[trade.given]
        returned = "nothing"
        if trade.returned is not None:
            giver_gains += giver[trade.returned]
            taker_gains -= taker[trade.returned]
            returned = goods[trade.returned]
        return (
            self.names[trade.giver],
            goods[trade.given],
            self.names[trade.taker],
            returned,
            giver_gains,
            taker_gains,
        )
