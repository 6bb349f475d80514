"""The search for the most even allocation, level by level.

In a case, find the highest level that all rising agents can reach. One of them then has just that
level, so pin each in turn to it, and raise the others. Where it is not clear who is worst off, as
with `8 5 1` and `11 7 1`, every choice is tried. A descent may settle a case without any of that.
"""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from random import Random
from typing import NamedTuple

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.best.leximin.cases import LeximinCase
from ordinal_mms.verification.allocations.best.leximin.descent import Descent
from ordinal_mms.verification.allocations.best.leximin.ranking import Evenest, Ranking
from ordinal_mms.verification.allocations.best.something import Serving
from ordinal_mms.verification.allocations.exact.solve import meet
from ordinal_mms.verification.allocations.improve import handed_out
from ordinal_mms.verification.runner.deadline import OutOfTime
from ordinal_mms.verification.shares.effort import Effort, Exhausted

# The steps of the descent's first turn, and of each probe that follows it. Later turns are longer.
_FIRST_DESCENT = 200_000
_FIRST_PROBE = 8_000
_PROBE_STEPS_PER_VALUE = 20
_GROWTH = 3
_HALVINGS = 5
# A climb gives way to the descent after the steps of this many probes.
_PROBES_PER_CLIMB = 10
# One level may take this part of the effort that is left.
_PATIENCE = 0.75
# Beyond this many values, the descent's linear programs cost more than its lists could save.
_MOST_VALUES_FOR_A_DESCENT = 2_000


class _Ticket(NamedTuple):
    """An allocation in the draw. Its weight is the number of tied ones that it stands for."""

    allocation: Allocation
    weight: int


class LeximinSearch:
    """The best profile so far, and the allocations that have it."""

    def __init__(self, ranking: Ranking, start: Allocation, lot: Random) -> None:
        self._ranking = ranking
        self._lot = lot
        self._size = len(ranking.rows) * len(ranking.rows[0])
        self._profile = ranking.profile(start)
        self._tied = {ranking.contents(start): _Ticket(start, 0)}
        # Whether a case ended with this profile although its allocations were not counted.
        self._uncounted = False
        self._proved = False

    def run(self, starts: Iterable[Serving], effort: Effort) -> Evenest:
        """Search the allocations that meet the needs of some start, each given with a witness.

        An agent who needs nothing in a start must be unable to get anything in it.
        """
        self._proved = True
        try:
            for needs, witness in starts:
                pinned = frozenset(i for i, need in enumerate(needs) if not need)
                self._explore(
                    LeximinCase(self._ranking, tuple(needs), pinned, self._offer(witness)), effort
                )
        except (Exhausted, OutOfTime):
            self._proved = False
        tied = self._is_tied(effort)
        allocations, weights = zip(*self._tied.values(), strict=True)
        [drawn] = self._lot.choices(allocations, weights if any(weights) else None)
        return Evenest(drawn, self._proved, tied)

    def _explore(self, root: LeximinCase, effort: Effort) -> None:
        """Go through the cases below this one, depth first."""
        pending = [root]
        seen = set()
        while pending:
            case = pending.pop()
            effort.spend(10 * len(case.needs))
            if case in seen or self._is_beaten(case):
                continue
            seen.add(case)
            if case.rising():
                pending += self._split(case, effort)
            else:
                self._offer(case.witness, weight=1)
                self._uncounted = True

    def _offer(self, bundles: Allocation, weight: int = 0) -> Allocation:
        """Hand out the other goods too, and keep the allocation unless it is less even."""
        allocation = handed_out(self._ranking.rows, bundles)
        profile = self._ranking.profile(allocation)
        if profile > self._profile:
            self._profile = profile
            self._tied = {}
            self._uncounted = False
        if profile == self._profile:
            contents = self._ranking.contents(allocation)
            if contents not in self._tied or weight > self._tied[contents].weight:
                self._tied[contents] = _Ticket(allocation, weight)
        return allocation

    def _is_beaten(self, case: LeximinCase) -> bool:
        settled = case.settled()
        return settled < self._profile[: len(settled)]

    def _floor(self, case: LeximinCase) -> int:
        """The level that the rising agents must reach to match the best profile."""
        return self._profile[len(case.settled())].level

    def _split(self, case: LeximinCase, effort: Effort) -> list[LeximinCase]:
        """Settle the case, or find its best level and return the cases that follow from that.

        If most of the effort does not prove a level, the search goes on from the level in hand.
        """
        descent = Descent(case, self._lot)
        ceiling = case.ceiling()
        patience = effort.spent + _PATIENCE * effort.left
        length = 1
        while effort.spent < patience:
            if self._size <= _MOST_VALUES_FOR_A_DESCENT:
                with effort.turn(length * _FIRST_DESCENT) as turn:
                    for winner in descent.winners(partial(self._floor, case), turn):
                        self._offer(winner.bundles, winner.count)
                        case = case.improved_by(winner.bundles)
                    return []
            ceiling = min(ceiling, max(descent.ceiling(), case.level_of(case.witness)))
            case, ceiling = self._climb(case, ceiling, length * _FIRST_PROBE, effort)
            if self._is_beaten(case) or ceiling < self._floor(case):
                return []
            if ceiling <= case.level_of(case.witness):
                return self._pinnings(case, effort)
            length *= _GROWTH
        self._proved = False
        level = case.level_of(case.witness)
        return [case.pinning(self._worst_off(case)[0], level)]

    def _climb(
        self, case: LeximinCase, ceiling: int, steps: int, effort: Effort
    ) -> tuple[LeximinCase, int]:
        """The case with a better witness, and a lower ceiling, by probes of the exact allocator.

        They bisect, and then ask for anything better.
        """
        steps += _PROBE_STEPS_PER_VALUE * self._size
        high = ceiling
        probes = 0
        end = effort.spent + _PROBES_PER_CLIMB * steps
        while effort.spent < end and not self._is_beaten(case):
            low = max(self._floor(case), case.level_of(case.witness) + 1)
            if low > ceiling:
                break
            probes += 1
            level = (low + high) // 2 if probes <= _HALVINGS and low < high else low
            with effort.turn(steps * (_GROWTH if level == low else 1)) as turn:
                found = meet(case.demands_at(level), turn)
                if found is not None:
                    case = case.improved_by(self._offer(found))
                    continue
                ceiling = case.just_below(level)
            if level == low:
                break
            high = case.just_below(level)
        return case, ceiling

    def _worst_off(self, case: LeximinCase) -> list[int]:
        """The rising agents who have the least level in the witness."""
        level = case.level_of(case.witness)
        standings = self._ranking.standings(case.witness)
        return [i for i in case.rising() if standings[i].level == level]

    def _pinnings(self, case: LeximinCase, effort: Effort) -> list[LeximinCase]:
        """A case for each agent who may be the one to have just the best level.

        Of agents who could trade places, the first stands for all. If some agent cannot have more
        than that level, then hers is the only case.
        """
        ranking = self._ranking
        level = case.level_of(case.witness)
        needs = case.needs_at(level)
        kinds: dict[object, int] = {}
        for i in case.rising():
            if needs[i] * ranking.units[i] == level:
                kinds.setdefault((ranking.rows[i], needs[i]), i)
        worst_off = self._worst_off(case)
        for i in worst_off if len(kinds) > 1 else ():
            demands = case.demands_at(level)
            demands[i] = Demand(ranking.rows[i], needs[i] + 1)
            with effort.turn(_FIRST_PROBE) as turn:
                if meet(demands, turn) is None:
                    return [case.pinning(i, level)]
        # The last case is explored first, and the witness shows that it is a good one.
        return [case.pinning(i, level) for i in sorted(kinds.values(), key=worst_off.__contains__)]

    def _is_tied(self, effort: Effort) -> bool | None:
        """Is another allocation just as even?"""
        if not self._proved:
            return None
        rows = self._ranking.rows
        allocation, weight = next(iter(self._tied.values()))
        if len(self._tied) > 1 or weight > 1:
            return True
        # Agents who are alike can trade bundles, and a worthless good can go to anyone.
        kinds = self._ranking.kinds()
        if len(set(zip(kinds, self._ranking.contents(allocation), strict=True))) > len(set(kinds)):
            return True
        if not all(map(any, zip(*rows, strict=True))):
            return len(rows) > 1
        with suppress(Exhausted, OutOfTime):
            return self._uncounted and self._has_a_double(allocation, effort)
        return None

    def _has_a_double(self, allocation: Allocation, effort: Effort) -> bool:
        """Can everyone have the same value, while someone has fewer goods of some sort?"""
        ranking = self._ranking
        held = [Demand(ranking.rows[i], ranking.worth(i, b)) for i, b in enumerate(allocation)]
        for i, contents in enumerate(ranking.contents(allocation)):
            for sort, count in Counter(contents).items():
                equals = [g for g, other in enumerate(ranking.sorts) if other == sort]
                barred = set(equals[count - 1 :])
                values = tuple(0 if g in barred else x for g, x in enumerate(ranking.rows[i]))
                found = meet([*held[:i], Demand(values, held[i].need), *held[i + 1 :]], effort)
                if found is not None:
                    self._offer(found, weight=1)
                    return True
        return False
