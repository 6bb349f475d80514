"""Remember dead ends, within a fixed amount of memory."""

from operator import ge
from typing import TypeAlias

from ordinal_mms.verification.shares.needs import Needs

Key: TypeAlias = tuple[int, ...]

# Some tens of megabytes, counted in machine words.
_MOST_WORDS = 3_000_000
_WORDS_OF_AN_ENTRY = 30
# Each look-up goes through all the needs of its key, so only the latest few are kept.
_MOST_NEEDS_OF_A_KEY = 16


class Failures:
    """A cache of the needs that sets of goods could not meet.

    When it is full it starts afresh, which costs time and no truth.
    """

    def __init__(self) -> None:
        self._unmet: dict[Key, list[Needs]] = {}
        self._words = 0

    def rule_out(self, key: Key, needs: Needs) -> bool:
        """Are these needs known to fail? Goods that could not meet some cannot meet higher ones."""
        return any(all(map(ge, needs, unmet)) for unmet in self._unmet.get(key, ()))

    def add(self, key: Key, needs: Needs) -> None:
        """Note that the goods of this key cannot meet these needs."""
        self._words += _WORDS_OF_AN_ENTRY + len(key) + 5 * len(needs)
        if self._words > _MOST_WORDS:
            self._unmet.clear()
            self._words = 0
        self._unmet[key] = [needs, *self._unmet.get(key, ())][:_MOST_NEEDS_OF_A_KEY]
