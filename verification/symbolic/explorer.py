"""Run a program once for each of its paths, depth first.

The conditions of the paths cover all the real values that meet the program's assumptions, and for
equal picks they are disjoint.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Generic, TypeVar

from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.symbolic.linear import HalfSpace, Point, coordinates
from ordinal_mms.verification.symbolic.path import Excluded, Interrupt, Path
from ordinal_mms.verification.symbolic.solver import Memory

Result = TypeVar("Result")


class Contradictory(Exception):
    """No values meet the assumptions, so the exploration shows nothing."""


@dataclass(frozen=True)
class Ending(Generic[Result]):
    """One path: what the program returned or raised on all values that meet `condition`.

    At its i-th fork the path took answer `decisions[i]` out of `widths[i]`. `picks` are the
    decisions that were not comparisons: as a prefix, they repeat the path on concrete values.
    """

    result: Result | None
    error: Exception | None
    condition: tuple[HalfSpace, ...]
    decisions: tuple[int, ...]
    widths: tuple[int, ...]
    picks: tuple[int, ...]
    point: Point

    @property
    def model(self) -> tuple[Fraction, ...]:
        """Values that take this path."""
        return coordinates(self.point)


def explore(
    program: Callable[[Path], Result],
    variables: int,
    *,
    deadline: Deadline | None = None,
    prefix: Sequence[int] = (),
    memory: Memory | None = None,
) -> Iterator[Ending[Result]]:
    """Every path whose decisions start with `prefix`. All were seen only if the iterator ends.

    It raises `OutOfTime` or `Unfinished` if it cannot go on, `NotSymbolic` if the program cannot be
    followed, and `Contradictory` if there is no path. The deadline is checked at each comparison.
    Explorations that share a `memory` ask z3 less.
    """
    deadline = deadline or Deadline()
    path = Path(variables, deadline, prefix, memory or Memory())
    found = False
    more = True
    while more:
        deadline.check()
        if ending := _run(program, path):
            found = True
            yield ending
        more = path.backtrack()
    if not found:
        raise Contradictory("No values meet the assumptions.")


def split(
    program: Callable[[Path], object],
    variables: int,
    pieces: int,
    *,
    deadline: Deadline | None = None,
    memory: Memory | None = None,
) -> list[tuple[int, ...]]:
    """Prefixes such that each path has exactly one, and each has a path.

    There are at least `pieces` of them, unless there are fewer paths. They are the same in every
    process, and cost about one path each to find.
    """
    paths_under = partial(explore, program, variables, deadline=deadline, memory=memory or Memory())
    single: list[tuple[int, ...]] = []
    divisible: deque[tuple[tuple[int, ...], Ending[object]]] = deque()
    divisible.append(((), next(paths_under())))
    while divisible and len(single) + len(divisible) < pieces:
        prefix, first = divisible.popleft()
        if len(first.decisions) == len(prefix):
            single.append(prefix)
            continue
        # The first path under a prefix has the least answer that leads anywhere.
        least = first.decisions[len(prefix)]
        divisible.append(((*prefix, least), first))
        for answer in range(least + 1, first.widths[len(prefix)]):
            longer = (*prefix, answer)
            with suppress(Contradictory):
                divisible.append((longer, next(paths_under(prefix=longer))))
    return sorted([*single, *(prefix for prefix, _ in divisible)])


def _run(program: Callable[[Path], Result], path: Path) -> Ending[Result] | None:
    """One run of the program. None if no values meet the assumptions that it made."""
    result = None
    error = None
    path.start()
    try:
        result = program(path)
    except Interrupt:
        if path.stopped is None:
            raise
    except Exception as raised:
        error = raised
    finally:
        path.finish()
    if isinstance(path.stopped, Excluded):
        return None
    if path.stopped is not None:
        raise path.stopped
    forks = path.forks
    return Ending(
        result,
        error,
        condition=tuple(path.condition),
        decisions=tuple(fork.branch.answer for fork in forks),
        widths=tuple(fork.width for fork in forks),
        picks=tuple(fork.branch.answer for fork in forks if fork.branch.adds is None),
        point=path.point,
    )
