"""The search for the BBFS, whose text is not proved, against the proved Algorithm 3."""

from collections.abc import Iterator, Sequence
from random import Random

from ordinal_mms.reference import bidirectional
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.types import Valuation
from ordinal_mms.verification.audit.agreement.harness import (
    Case,
    InputFamily,
    SecondReading,
    confirm,
    same,
)
from ordinal_mms.verification.audit.recording import RecordedRun

_FEWEST_AGENTS = 100
_MOST_AGENTS = 220


def _table(n: int, m: int, seed: int) -> list[list[int]]:
    """Whole values with many ties. The agents differ in scale, so none stands for another."""
    random = Random(seed)
    return [random.choices(range(random.randint(5, 200)), k=m) for _ in range(n)]


def _served(ordered: Sequence[Valuation], thresholds: Sequence[int]) -> int:
    return len(bidirectional.fill_bags_as_printed(ordered, thresholds, Run()))


def hundreds_of_agents(run: RecordedRun, n: int, m: int, seed: int) -> None:
    """The fast path finds the BBFS of the printed algorithm, and gives each agent hers."""
    valuations = _table(n, m, seed)
    allocation, shares = bidirectional.bbfs_allocation(valuations, run)
    same("the faults of the allocation", check_allocation(valuations, allocation, shares), [])
    clones = [sorted(valuations[-1], reverse=True)] * n
    share = int(shares[-1])
    same("how many clones her BBFS serves", _served(clones, [share] * n), n)
    confirm("no more serves all her clones", _served(clones, [share + 1] * n) < n)


def _sizes(random: Random) -> Iterator[Case]:
    for n in (random.randint(_FEWEST_AGENTS, _MOST_AGENTS), _MOST_AGENTS):
        yield {"n": n, "m": random.randint(2 * n, 3 * n), "seed": random.getrandbits(32)}


_SCOPE = f"two tables of {_FEWEST_AGENTS} to {_MOST_AGENTS} agents, with 2n to 3n goods"
SECOND_READINGS = (SecondReading("theorem-2", hundreds_of_agents, InputFamily(_SCOPE, _sizes)),)
