"""Wherever the paper says "arbitrary", the code asks a chooser."""

from collections import deque
from collections.abc import Iterable, Sequence
from random import Random
from typing import TypeVar

Option = TypeVar("Option")

# A topic's habit is drawn from these: none, the first option or the last. The last comes twice,
# since the default chooser already covers the first.
_HABITS = (None, None, 0, -1, -1)


class Chooser:
    """What settles each choice that the paper leaves open. A subclass says how, in `decide`.

    Callers list their options with the sensible one first. `topic` says what is being chosen, such
    as "divider" or "filler". `made` keeps the answers, so `ScriptedChooser(made)` repeats the run.
    """

    def __init__(self) -> None:
        self.made: list[int] = []

    def decide(self, topic: str, count: int) -> int:
        """Which of `count` options to take, as a number from 0 to count − 1."""
        raise NotImplementedError

    def index(self, topic: str, count: int) -> int:
        """The number of one of `count` options. A single option is no choice, and is not kept."""
        if count == 1:
            return 0
        self.made.append(self.decide(topic, count))
        return self.made[-1]

    def pick(self, topic: str, options: Sequence[Option]) -> Option:
        """One of the options."""
        return options[self.index(topic, len(options))]

    def take(self, topic: str, options: deque[Option]) -> Option:
        """One of the options, which is removed from them."""
        i = self.index(topic, len(options))
        option = options[i]
        del options[i]
        return option

    def order(self, topic: str, options: Iterable[Option]) -> list[Option]:
        """All the options, in some order."""
        rest = deque(options)
        return [self.take(topic, rest) for _ in range(len(rest))]


class DefaultChooser(Chooser):
    """A chooser that takes the first option. It keeps no answers, since an empty script will do."""

    def index(self, topic: str, count: int) -> int:
        return 0

    def order(self, topic: str, options: Iterable[Option]) -> list[Option]:
        return list(options)


class RandomChooser(Chooser):
    """A seeded random chooser.

    On some topics it has a habit of taking the first or the last option, since uniform picks rarely
    reach the extreme runs.
    """

    def __init__(self, seed: int) -> None:
        super().__init__()
        self._random = Random(seed)
        self._habits: dict[str, int | None] = {}

    def decide(self, topic: str, count: int) -> int:
        if topic not in self._habits:
            self._habits[topic] = self._random.choice(_HABITS)
        habit = self._habits[topic]
        return self._random.randrange(count) if habit is None else habit % count


class ScriptedChooser(Chooser):
    """A chooser that gives the listed answers, and after them takes first options."""

    def __init__(self, script: Iterable[int]) -> None:
        super().__init__()
        self._script = iter(script)

    def decide(self, topic: str, count: int) -> int:
        return next(self._script, 0)
