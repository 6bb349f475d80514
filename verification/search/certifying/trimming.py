"""Keep only the clauses that the contradiction needs, working back from it.

z3 derives many times more. Propagation tries the clauses that are already needed first, so that
few others join them.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ordinal_mms.spec.certificates.refutation import Clause, Lemma, Numbering
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.certifying.farkas import Weigher

# The reason of a literal that is true only because a clause is being denied.
_DENIED = -1


class IncompleteLog(Exception):
    """z3 took a step that its log does not explain. The claim stands, but has no lemmas."""


def trim(
    numbering: Numbering,
    given: Sequence[Clause],
    derived: Mapping[Clause, bool],
    deadline: Deadline,
) -> tuple[set[int], list[Lemma]]:
    """The places of the `given` clauses that are needed, and lemmas that refute them."""
    trail = _Trail()
    weigher = Weigher(deadline)
    for clause in (*given, *derived, ()):
        deadline.check()
        clash = trail.add(clause)
        if clash is not None:
            trail.mark_causes(clash)
            break
    lemmas: list[Lemma] = []
    while len(trail.clauses) > len(given):
        deadline.check()
        clause, needed = trail.pop()
        if needed:
            lemmas += reversed(
                _justify(clause, derived.get(clause, True), trail, numbering, weigher)
            )
    return {place for place in trail.needed if place < len(given)}, lemmas[::-1]


def _justify(
    clause: Clause, learnt: bool, trail: "_Trail", numbering: Numbering, weigher: Weigher
) -> list[Lemma]:
    """Lemmas that derive a needed clause from those before it, which they mark as needed too."""

    def by_arithmetic(true: Iterable[int]) -> Lemma | None:
        meanings = {x: numbering.inequality(x) for x in true}
        return weigher.lemma({x: said for x, said in meanings.items() if said})

    if not learnt and all(map(numbering.inequality, clause)):
        lemma = by_arithmetic(-x for x in clause)
        if lemma:
            return [lemma]
    before = len(trail.order)
    lemmas = [Lemma(clause)]
    clash = trail.deny(clause)
    if clash is None:
        # z3 leaves out of a clause what it has already settled for good.
        lemma = by_arithmetic(trail.order)
        if lemma is None:
            raise IncompleteLog(f"the clause {clause} does not follow")
        clash = lemma.clause
        lemmas = [lemma, *lemmas]
    trail.mark_causes(clash)
    trail.undo(before)
    return lemmas


class _Trail:
    """Propagation that remembers its reasons, and from which the last clause can be taken again."""

    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self.needed: set[int] = set()
        self.order: list[int] = []
        self._reasons: dict[int, int] = {}
        self._lengths: list[int] = []  # Of `order`, before each clause came.
        self._watched: list[list[int]] = []  # Each clause, with its two watched literals first.
        # The places of the clauses that watch a literal: first those not needed, then those needed.
        self._watchers: list[defaultdict[int, set[int]]] = [defaultdict(set), defaultdict(set)]

    def add(self, clause: Clause) -> Clause | None:
        """Add a clause and propagate. Return a clause whose literals are then all false, if any."""
        place = len(self.clauses)
        start = len(self.order)
        left = [x for x in dict.fromkeys(clause) if -x not in self._reasons]
        self.clauses.append(clause)
        self._lengths.append(start)
        self._watched.append(left if len(left) > 1 else [])
        for x in self._watched[place][:2]:
            self._watchers[False][x].add(place)
        if not left:
            return self._clash(place)
        if len(left) == 1 and left[0] not in self._reasons:
            self._assign(left[0], place)
        return self._propagate(start)

    def pop(self) -> tuple[Clause, bool]:
        """Take back the last clause. Return it, and whether it is needed."""
        place = len(self.clauses) - 1
        for x in self._watched.pop()[:2]:
            self._watchers[place in self.needed][x].remove(place)
        self.undo(self._lengths.pop())
        return self.clauses.pop(), place in self.needed

    def undo(self, length: int) -> None:
        while len(self.order) > length:
            del self._reasons[self.order.pop()]

    def deny(self, clause: Clause) -> Clause | None:
        """Make the clause's literals false and propagate. Return a clause that fails, if any."""
        start = len(self.order)
        for x in clause:
            if x in self._reasons:
                return (-x,)
            if -x not in self._reasons:
                self._assign(-x, _DENIED)
        return self._propagate(start)

    def mark_causes(self, clash: Clause) -> None:
        """Every clause that helped to make these literals false is needed."""
        waiting = list(clash)
        seen = set(clash)
        while waiting:
            x = waiting.pop()
            place = self._reasons[-x]
            if place != _DENIED:
                self._need(place)
                causes = set(self.clauses[place]) - seen - {-x}
                waiting += causes
                seen |= causes

    def _need(self, place: int) -> None:
        if place not in self.needed:
            self.needed.add(place)
            for x in self._watched[place][:2]:
                self._watchers[False][x].remove(place)
                self._watchers[True][x].add(place)

    def _clash(self, place: int) -> Clause:
        self._need(place)
        return self.clauses[place]

    def _assign(self, literal: int, reason: int) -> None:
        self._reasons[literal] = reason
        self.order.append(literal)

    def _propagate(self, start: int) -> Clause | None:
        """Follow up the literals from `start` on, through the needed clauses before the others."""
        done = [start, start]  # How far each of the two sets of clauses has got.
        while done[False] < len(self.order):
            needed = done[True] < len(self.order)
            place = self._visit(-self.order[done[needed]], needed)
            if place is not None:
                return self._clash(place)
            done[needed] += 1
        return None

    def _visit(self, false: int, needed: bool) -> int | None:
        """Update the clauses that watch a false literal. Return the place of one that fails."""
        true = self._reasons
        watchers = self._watchers[needed]
        watched = self._watched
        for place in list(watchers[false]):
            literals = watched[place]
            other = literals[1] if literals[0] == false else literals[0]
            if other in true:
                continue
            for k in range(2, len(literals)):
                x = literals[k]
                if -x not in true:
                    literals[0] = other
                    literals[1] = x
                    literals[k] = false
                    watchers[false].remove(place)
                    watchers[x].add(place)
                    break
            else:
                if -other in true:
                    return place
                self._assign(other, place)
        return None
