"""The events that a run leaves behind. Goods are positions in the instance that the step saw."""

from dataclasses import dataclass
from enum import StrEnum

from ordinal_mms.spec.types import Bundle, Partition, Value


class Event:
    """Anything in a trace."""


class Step(StrEnum):
    """The part of Section 4 that built a bundle."""

    STEP_0 = "Step 0"
    CASE_1 = "Case 1"
    CASE_2 = "Case 2"
    STEP_1 = "Step 1"
    STEP_2 = "Step 2"
    STEP_3 = "Step 3"


@dataclass(frozen=True)
class Scaled(Event):
    """An agent's valuation was scaled. Her later values are `factor` times her own."""

    agent: int
    factor: Value


@dataclass(frozen=True)
class PartitionChosen(Event):
    """Theorem 3: what each rule's partition secures her, in her own units.

    `rule` names the partition that is used. It is the first of the best, so it may only have tied.
    """

    agent: int
    rule: str
    secured: tuple[tuple[str, Value], ...]
    js_share: Value
    js_finished: bool


@dataclass(frozen=True)
class RoundStarted(Event):
    """Algorithm 1 chose a divider from the agents who wait."""

    divider: int
    waiting: tuple[int, ...]
    threshold: Value


@dataclass(frozen=True)
class CaseEntered(Event):
    """The divider entered Case 1, 2 or 3 of Section 4.7, with h high-value goods and this k′."""

    case: int
    h: int
    k_prime: int


@dataclass(frozen=True)
class BundleBuilt(Event):
    """The divider finished a bundle. The paper allows that step a waste of at most `bound`."""

    step: Step
    goods: Bundle
    waste: Value
    bound: Value


@dataclass(frozen=True)
class RemnantsJoined(Event):
    """Algorithm 1's divider built a bundle from what is left of these witness bundles."""

    remnants: Partition
    worth: Value


@dataclass(frozen=True)
class BundlesOffered(Event):
    """The divider's partition: her bundles in the order built, with the leftovers added."""

    bundles: Partition


@dataclass(frozen=True)
class BundleTaken(Event):
    """An agent took a bundle. `index` counts within the bundles last offered."""

    agent: int
    index: int


@dataclass(frozen=True)
class ThresholdFound(Event):
    """An agent's threshold was found, such as her bidirectional-bag-filling share."""

    agent: int
    threshold: Value


@dataclass(frozen=True)
class BagFilled(Event):
    """Algorithm 3 gave a bag away. Its first good came from the top, and the rest is filler."""

    agent: int
    goods: Bundle
    worth: Value


@dataclass(frozen=True)
class LeftoversAdded(Event):
    """Each agent's bag, with her part of the goods that Algorithm 3 left over."""

    bundles: Partition


@dataclass(frozen=True)
class GoodPicked(Event):
    """In the picking sequence, the holder of ordered position `turn` took a real good."""

    agent: int
    turn: int
    good: int
