"""Climb towards an algorithm's worst case, by one linear program after another.

The values that take one path through the code form a polyhedron. Fix a partition for each agent in
which every bundle is worth 1, so that her share is known. The least that one agent, the *victim*,
can get on the path is then a linear program. A step solves it, tries some nearby partitions, and
then moves over one face of the polyhedron into a neighbouring path.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.types import Allocation, Valuation
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.conjectures.corners.programs import Array, PathProgram
from ordinal_mms.verification.search.conjectures.corners.recording import UNIT, Recorder
from ordinal_mms.verification.search.conjectures.model import Conjecture

# Steps in a row that may fail to set a record. Many short climbs do better than a few long ones.
# A climb that has made progress gets as many more as that took, up to the second number.
_LEAST_PATIENCE = 20
_MOST_PATIENCE = 80
# Another partition needs only a warm start of the program, which costs far less than a run.
_PARTITIONS_PER_STEP = 6
# The numbers below are parts of a bundle. A step that loses about this much is often kept.
_TEMPERATURE = 0.004
_WORTH_OF_A_FACE = 0.003
# A smaller change counts as none.
_GAIN = 1e-3
# How far a step goes beyond a face, and how many faces it tries before it moves at random.
_DEPTHS = (0.001, 0.02)
_FACES_TRIED = 6
# The sizes of a random move. One more, far too small to cross a face, only breaks ties.
_NUDGES = (0.002, 0.01, 0.05)
_TIE_BREAK = 1e-5
# The part of the steps that move at random, and so can leave a corner whose faces lead nowhere.
_PART_RANDOM = 0.3
# The part of the climbs that try another victim, or other kinds, than the best climb so far.
_PART_RECAST = 0.3


@dataclass(frozen=True)
class _Corner:
    """Values, the bundle of each, and the least that the victim gets on the `program`'s path."""

    cost: float
    values: Array
    labels: Array
    program: PathProgram | None = None

    @property
    def score(self) -> float:
        """The lower, the better. Most paths cost the same, and among those a longer one wins.

        A path with more faces has got past more of the code's easy cases.
        """
        return self.cost - _WORTH_OF_A_FACE * (self.program.faces if self.program else 0)


@dataclass(frozen=True)
class Cast:
    """Who is the victim, and whether she is like all the others (1 kind) or not (2 kinds)."""

    victim: int
    kinds: int


def climbing(
    conjecture: Conjecture, random: Random, deadline: Deadline
) -> Iterator[list[list[Valuation]]]:
    """The steps of one climb after another, without end. Most keep the best climb's cast."""
    n = conjecture.question.n
    # Most code breaks ties for the earlier agent, and so serves the last one worst.
    best = Climb(conjecture, Cast(victim=n - 1, kinds=1), random, deadline)
    yield from best.steps()
    while True:
        cast = best.cast
        if random.random() < _PART_RECAST:
            victim = random.choice([n - 1, n - 1, 0, random.randrange(n)])
            cast = Cast(victim, kinds=random.randint(1, min(2, conjecture.kinds)))
        climb = Climb(conjecture, cast, random, deadline)
        yield from climb.steps()
        if climb.record < best.record - _GAIN:
            best = climb


class Climb:
    """One climb from a random start. A kind of agent has m unknowns, best first, and d labels."""

    def __init__(
        self, conjecture: Conjecture, cast: Cast, random: Random, deadline: Deadline
    ) -> None:
        self.cast = cast
        # The least that the victim could get on any path so far.
        self.record = math.inf
        self._question = conjecture.question
        self._random = random
        self._deadline = deadline
        m = self._question.goods
        self._victim = cast.victim
        self._kinds = cast.kinds
        orders = [self._order(conjecture.ordered) for _ in range(self._kinds)]
        kind_of = [self._kinds - 1 if i == self._victim else 0 for i in range(self._question.n)]
        self._layout = [[kind * m + rank for rank in orders[kind]] for kind in kind_of]
        self._recorder = Recorder(conjecture, self._layout)

    def _order(self, is_ordered: bool) -> list[int]:
        """The rank of each good: best first, worst first or shuffled."""
        ranks = list(range(self._question.goods))
        shuffled = self._random.sample(ranks, len(ranks))
        return ranks if is_ordered else self._random.choice([ranks, ranks, ranks[::-1], shuffled])

    def steps(self) -> Iterator[list[list[Valuation]]]:
        """For each run of the code, the instances that seem to fail. It ends when it is stuck."""
        owed = self._question.ratio * self._question.ell
        current = self._start()
        best_score = math.inf
        step = 0
        last_step = _LEAST_PATIENCE
        while step < last_step:
            self._deadline.check()
            step += 1
            values, labels = self._moved(current)
            whole = _in_units(values, labels)
            recording = self._recorder.record(whole, self._deadline)
            cost = self._cost(recording.allocation)
            point = np.array(whole) / UNIT
            program = PathProgram(recording, point, cost, labels, self._question.goods)
            corner = self._lowest(program, labels)
            suspects: list[Sequence[int] | None] = []
            if corner.cost < owed - _GAIN:
                suspects.append(program.least_whole_values(corner.labels, owed))
                suspects.append(_in_units(corner.values, corner.labels))
            if self._is_short(self._rows(whole), recording.allocation):
                suspects.append(whole)
            yield [self._rows(each) for each in suspects if each is not None]
            # A victim who is served at just her threshold is no sign of a failure nearby.
            if abs(corner.cost - owed) > _GAIN:
                self.record = min(self.record, corner.cost)
            if corner.score < best_score - _GAIN:
                best_score = corner.score
                last_step = step + min(_LEAST_PATIENCE + step, _MOST_PATIENCE)
            if corner.score < current.score + _TEMPERATURE * self._random.expovariate(1):
                current = corner

    def _start(self) -> _Corner:
        """Values that fall evenly at a random slope, each dealt to the poorest bundle so far.

        Half of the starts hide a smaller instance: some goods are bundles by themselves, and some
        are worth almost nothing.
        """
        m = self._question.goods
        d = self._question.d
        random = self._random
        alone = 0
        valued = m
        if random.random() < 1 / 2:
            alone = random.randint(0, d // 2)
            valued = min(m, alone + 3 * (d - alone) + random.randint(-1, 1))
        values = np.zeros(m)
        values[alone:valued] = np.linspace(1, random.random(), valued - alone)
        values[:alone] = m
        labels = np.zeros(m, int)
        for g in range(1, m):
            labels[g] = np.bincount(labels[:g], values[:g], minlength=d).argmin()
        kinds = range(self._kinds)
        all_labels = np.concatenate([labels + kind * d for kind in kinds])
        return _Corner(math.inf, *self._settled(np.tile(values, self._kinds), all_labels))

    def _cost(self, allocation: Allocation) -> Array:
        """1 for each good that no other agent has.

        The victim's own bundle is a poor guide, since code often stops filling it at her threshold.
        """
        taken = {g for i, bundle in enumerate(allocation) if i != self._victim for g in bundle}
        cost = np.zeros(self._kinds * self._question.goods)
        cost[[k for g, k in enumerate(self._layout[self._victim]) if g not in taken]] = 1
        return cost

    def _is_short(self, valuations: Sequence[Valuation], allocation: Allocation) -> bool:
        """Does this run already fail, for any agent?"""
        owed = self._question.ratio * self._question.ell * UNIT
        return bool(
            check_allocation(valuations, allocation, [owed] * len(valuations), complete=False)
        )

    def _lowest(self, program: PathProgram, labels: Array) -> _Corner:
        """The path's optimum, for the best of a few partitions near this one."""
        lowest = _Corner(math.inf, np.zeros(len(labels)), labels)
        for _ in range(1 + _PARTITIONS_PER_STEP):
            solution = program.solve(labels)
            if solution is not None and solution[0] <= lowest.cost + _GAIN:
                lowest = _Corner(*solution, labels, program)
            labels = self._regrouped(lowest.labels)
        return lowest

    def _regrouped(self, labels: Array) -> Array:
        """Swap two goods of about one value between their bundles, or move a small good."""
        m = self._question.goods
        random = self._random
        labels = labels.copy()
        own = labels.reshape(self._kinds, m)[random.randrange(self._kinds)]
        g = random.randrange(m)
        if random.random() < 4 / 5:
            h = min(m - 1, max(0, g + random.choice([-3, -2, -1, -1, 1, 1, 2, 3])))
            own[[g, h]] = own[[h, g]]
        else:
            small = max(g, random.randrange(m))
            if np.count_nonzero(own == own[small]) > 1:
                own[small] = own[random.randrange(m)]
        return labels

    def _moved(self, corner: _Corner) -> tuple[Array, Array]:
        """Values and labels for the next run: just beyond one face of the corner, or near it."""
        random = self._random
        if corner.program is not None and random.random() > _PART_RANDOM:
            faces = corner.program.binding(corner.values)
            for face in random.sample(faces, min(len(faces), _FACES_TRIED)):
                values = corner.program.across(face, corner.labels, random.choice(_DEPTHS))
                if values is not None:
                    return self._settled(self._shaken(values, _TIE_BREAK), corner.labels)
        labels = self._regrouped(corner.labels) if random.random() < 1 / 2 else corner.labels
        return self._settled(self._shaken(corner.values, random.choice(_NUDGES)), labels)

    def _shaken(self, values: Array, spread: float) -> Array:
        return np.array([worth + self._random.gauss(0, spread) for worth in values])

    def _settled(self, values: Array, labels: Array) -> tuple[Array, Array]:
        """Scale each bundle to be worth 1, and put each kind's values best first."""
        values = abs(values) + 1 / UNIT
        values /= np.bincount(labels, values)[labels]
        order = np.lexsort((-values, labels // self._question.d))
        return values[order], labels[order]

    def _rows(self, values: Sequence[int]) -> list[Valuation]:
        return [[values[k] for k in row] for row in self._layout]


def _in_units(values: Array, labels: Array) -> list[int]:
    """Whole values that make each bundle worth exactly `UNIT`. Its best good takes the error."""
    whole = np.rint(values.clip(min=0) * UNIT).astype(int)
    _, firsts = np.unique(labels, return_index=True)
    whole[firsts] += UNIT - np.bincount(labels, whole).astype(int)
    return [int(worth) for worth in whole]
