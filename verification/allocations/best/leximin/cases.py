"""A case of the search for the most even allocation: some agents' values are already fixed."""

from dataclasses import dataclass, field, replace

from ordinal_mms.spec.certificates.weighings import Demand
from ordinal_mms.spec.types import Allocation
from ordinal_mms.verification.allocations.best.leximin.ranking import Profile, Ranking


@dataclass(frozen=True)
class LeximinCase:
    """The allocations in which `pinned` agents have just their `needs`, and the others no less.

    The pinned agents are the worst off of their tiers. `witness` gives everyone at least her need.
    """

    ranking: Ranking = field(compare=False)
    needs: tuple[int, ...]
    pinned: frozenset[int]
    witness: Allocation = field(compare=False)

    def rising(self) -> list[int]:
        """The agents whose level is raised next: those of the first tier who are not pinned."""
        tiers = self.ranking.tiers
        free = [i for i in range(len(tiers)) if i not in self.pinned]
        first = min((tiers[i] for i in free), default=0)
        return [i for i in free if tiers[i] == first]

    def settled(self) -> Profile:
        """The start of the profile, which all allocations of this case have in common."""
        ranking = self.ranking
        last = min((ranking.tiers[i] for i in self.rising()), default=1)
        standings = (ranking.standing(i, self.needs[i]) for i in self.pinned)
        return tuple(sorted(standing for standing in standings if standing.tier <= last))

    def level_of(self, allocation: Allocation) -> int:
        """The least level of a rising agent."""
        ranking = self.ranking
        return min(ranking.worth(i, allocation[i]) * ranking.units[i] for i in self.rising())

    def ceiling(self) -> int:
        """A level that the rising agents cannot all exceed, since nobody gets more than all."""
        return min(sum(self.ranking.rows[i]) * self.ranking.units[i] for i in self.rising())

    def just_below(self, level: int) -> int:
        """The highest level under this one that a rising agent can have exactly."""
        ranking = self.ranking
        return max((ranking.need(i, level) - 1) * ranking.units[i] for i in self.rising())

    def needs_at(self, level: int) -> tuple[int, ...]:
        """What each agent needs if the rising ones are to reach this level."""
        needs = list(self.needs)
        for i in self.rising():
            needs[i] = max(needs[i], self.ranking.need(i, level))
        return tuple(needs)

    def demands_at(self, level: int) -> list[Demand]:
        return list(map(Demand, self.ranking.rows, self.needs_at(level)))

    def pinning(self, i: int, level: int) -> "LeximinCase":
        """The case in which the rising agents reach the level, and she has no more."""
        return replace(self, needs=self.needs_at(level), pinned=self.pinned | {i})

    def improved_by(self, allocation: Allocation) -> "LeximinCase":
        """The same case, with this as its witness if it is at a higher level."""
        return replace(self, witness=max(self.witness, allocation, key=self.level_of))
