"""What is known of each agent's share. It is sharpened only on request.

An agent with an entitlement has a choice of terms, and her share is the largest that any of them
gives. Terms are *hopeful* while they might give more than she is known to secure.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.entitlements import Terms, terms_within
from ordinal_mms.spec.types import Allocation, Value
from ordinal_mms.verification.allocations.glance import glance_at_shares, tighter
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.bounds import ShareBounds
from ordinal_mms.verification.shares.effort import Effort
from ordinal_mms.verification.shares.solve import (
    bounds_around_each,
    share_within_effort,
    solve_shares,
)

Row: TypeAlias = tuple[int, ...]
Progress: TypeAlias = Callable[[int, int], None] | None
# What the agents may claim: the same terms for all, or each one's entitlement.
Claims: TypeAlias = Terms | list[Value]

_STEPS_FOR_A_GLANCE = 10_000
# The first look takes in the terms up to this ℓ. On a table of a few dozen goods, that is all.
_MOST_ELL_AT_A_GLANCE = 20
# Sorting the goods, a greedy partition and its check take about this many steps for each good.
_STEPS_PER_GOOD = 5


class Shares:
    """`bounds` has an entry for each agent, and her `terms` are those of the partition in it.

    `counted` are the agents whose share is not 0.

    >>> from fractions import Fraction
    >>> shares = Shares([(1,) * 8] * 2, [Fraction(2, 5), Fraction(3, 5)], Deadline())
    >>> [(bounds.upper, *terms) for bounds, terms in zip(shares.bounds, shares.terms)]
    [(3, 3, 8), (4, 1, 2)]
    """

    def __init__(
        self, rows: Sequence[Row], claims: Claims, deadline: Deadline, progress: Progress = None
    ) -> None:
        """Take a first look at every share."""
        self.rows = rows
        self.claims = claims
        self._progress = progress
        self._choices = _choices(rows, claims)
        self._totals = list(map(sum, rows))
        self._known: list[dict[Terms, ShareBounds]] = [{} for _ in rows]
        for terms, agents in self._hopeful(deadline):
            if terms.ell > _MOST_ELL_AT_A_GLANCE and all(self._known):
                break
            hers = [rows[i] for i in agents]
            found = glance_at_shares(hers, *terms, _STEPS_FOR_A_GLANCE, deadline, progress)
            self._learn(terms, agents, found)
        self._sum_up()
        self.counted = [i for i, bounds in enumerate(self.bounds) if bounds.upper]

    @property
    def exact(self) -> bool:
        return all(bounds.exact for bounds in self.bounds)

    def solve(self, deadline: Deadline) -> None:
        """Compute them all exactly, as far as time allows."""
        for terms, agents in self._hopeful(deadline):
            patience = self._patience(deadline)
            # Most other terms give no more than she has, and that is quicker to show.
            bars = {i: self._lower(i) for i in agents if self.terms[i] != terms}
            self._compare(terms, bars, patience)
            left = [i for i in agents if self._upper(i, terms) > self._lower(i)]
            rows = [self.rows[i] for i in left]
            self._learn(terms, left, solve_shares(rows, *terms, patience, progress=self._progress))
        self._sum_up()

    def sharpen(self, effort: Effort) -> None:
        """Work on the shares for no more than this effort, so that the result repeats."""
        for terms, agents in self._hopeful(effort.deadline):
            kinds = dict.fromkeys(self.rows[i] for i in agents)
            found = {}
            for done, v in enumerate(kinds):
                effort.spent += _STEPS_PER_GOOD * len(v)
                if not effort.left or effort.deadline.expired():
                    break
                # Most shares take far less than their part, so each may overdraw it.
                steps = effort.left * 2 / (len(kinds) - done + 1)
                with effort.turn(steps if isinstance(self.claims, Terms) else steps / 4) as turn:
                    found[v] = share_within_effort(v, *terms, turn)
            served = [i for i in agents if self.rows[i] in found]
            self._learn(terms, served, [found[self.rows[i]] for i in served])
        self._sum_up()

    def compare(self, bars: Mapping[int, Value], deadline: Deadline) -> None:
        """Find out only whether each of these agents' share is above her bar."""
        for terms, agents in self._hopeful(deadline):
            unsure = {
                i: bars[i]
                for i in agents
                if i in bars and self._lower(i) <= bars[i] < self._upper(i, terms)
            }
            self._compare(terms, unsure, self._patience(deadline))
        self._sum_up()

    def cut_and_choose(self) -> Allocation:
        """The commonest kind of agent cuts along her partition, and all others choose first."""
        rows = self.rows
        hands = len(self.counted)
        [(cutter, _)] = Counter(rows[i] for i in self.counted).most_common(1)
        partition = self.bounds[rows.index(cutter)].partition
        lots = [tuple(g for bundle in partition[j::hands] for g in bundle) for j in range(hands)]
        chosen = {}
        for i in sorted(self.counted, key=lambda i: rows[i] == cutter):
            worths = [value(rows[i], lot) for lot in lots]
            chosen[i] = lots.pop(worths.index(max(worths)))
        return tuple(chosen.get(i, ()) for i in range(len(rows)))

    def _hopeful(self, deadline: Deadline) -> Iterator[tuple[Terms, list[int]]]:
        """All terms by rising ℓ, each with the agents for whom they are still hopeful.

        Past the deadline, only agents of whom nothing is known are left.
        """
        choosers = defaultdict(list)
        for i, choices in enumerate(self._choices):
            for terms in choices:
                choosers[terms].append(i)
        for terms in sorted(choosers):
            is_late = deadline.expired()
            agents = [
                i
                for i in choosers[terms]
                if not self._known[i] or (not is_late and self._upper(i, terms) > self._lower(i))
            ]
            if agents:
                yield terms, agents

    def _patience(self, deadline: Deadline) -> Deadline:
        """The time for one choice of terms. With entitlements, others are still to come."""
        return deadline if isinstance(self.claims, Terms) else deadline.portion(3)

    def _compare(self, terms: Terms, bars: Mapping[int, Value], deadline: Deadline) -> None:
        rows = [self.rows[i] for i in bars]
        found = bounds_around_each(rows, *terms, list(bars.values()), deadline, self._progress)
        self._learn(terms, list(bars), found)

    def _learn(self, terms: Terms, agents: Sequence[int], found: Sequence[ShareBounds]) -> None:
        """Take in new bounds. They serve every agent with the same values and these terms."""
        news = {self.rows[i]: bounds for i, bounds in zip(agents, found, strict=True)}
        for v, choices, known in zip(self.rows, self._choices, self._known, strict=True):
            if terms in choices and v in news:
                known[terms] = tighter(known.get(terms, news[v]), news[v])

    def _lower(self, i: int) -> Value:
        return max(bounds.lower for bounds in self._known[i].values())

    def _upper(self, i: int, terms: Terms) -> Value:
        known = self._known[i].get(terms)
        return known.upper if known else terms.ell * self._totals[i] // terms.d

    def _sum_up(self) -> None:
        """Set each agent's `terms` and `bounds` from what is known of all her choices."""
        self.terms: list[Terms] = []
        self.bounds: list[ShareBounds] = []
        for i, known in enumerate(self._known):
            terms = min(terms for terms in known if known[terms].lower == self._lower(i))
            upper = max(self._upper(i, choice) for choice in self._choices[i])
            self.terms.append(terms)
            self.bounds.append(replace(known[terms], upper=upper))


def _choices(rows: Sequence[Row], claims: Claims) -> list[set[Terms]]:
    """The terms that each agent may claim."""
    if isinstance(claims, Terms):
        return [{claims}] * len(rows)
    pairs = zip(rows, claims, strict=True)
    return [set(terms_within(part, len(v) - v.count(0))) for v, part in pairs]
