"""A case of the search for the most even allocation: some agents' values are already fixed.

The words are those of `ranking.py`. An agent's *level* is the ratio of her value to her share, in
whole units. Agents whose share is 0 form a second *tier*, which counts only after the first. A
*profile* lists the tiers and levels from the worst off up. A *need* is a value, and not a level.
"""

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
        """The agents whose level is raised next: those not pinned, of the first tier with any."""
        tiers = self.ranking.tiers
        free = [i for i in range(len(tiers)) if i not in self.pinned]
        first = min((tiers[i] for i in free), default=0)
        return [i for i in free if tiers[i] == first]

    def settled(self) -> Profile:
        """The start of the profile, which all allocations of this case have in common."""
        ranking = self.ranking
        # A pinned agent of a later tier would stand after the rising agents, so she is left out.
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
        """Each agent's values with her need at this level, as the exact allocator takes them."""
        return list(map(Demand, self.ranking.rows, self.needs_at(level)))

    def pinning(self, i: int, level: int) -> "LeximinCase":
        """The case in which the rising agents reach the level, and agent i has no more."""
        return replace(self, needs=self.needs_at(level), pinned=self.pinned | {i})

    def improved_by(self, allocation: Allocation) -> "LeximinCase":
        """The same case, with this allocation as its witness if that is at a higher level."""
        return replace(self, witness=max(self.witness, allocation, key=self.level_of))
