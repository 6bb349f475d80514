"""How a caller ends a check that takes too long, while `spec` itself reads no clock."""

from collections.abc import Callable
from typing import TypeAlias

# A long check calls this often. It may raise, and the check then ends with no answer.
Tick: TypeAlias = Callable[[], object]


def never_stop(_work: int = 0) -> None:
    """The callback of a caller who sets no limit."""
