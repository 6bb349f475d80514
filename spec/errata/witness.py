"""What a witness is, and the premises that several witnesses share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ordinal_mms.spec.definitions import (
    is_ordered,
    is_partition,
    maximin_share,
    theorem_1_out_of,
    value,
    worst_union,
)
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Partition, Valuation, Value


@dataclass(frozen=True)
class Witness:
    """An input that meets a statement's premises, and what the statement then asserts of it."""

    data: Mapping[str, object]
    premises: Mapping[str, bool]
    about: str
    asserted: Relation

    def refutes(self) -> bool:
        """Does the input meet every premise, and yet falsify what is asserted?"""
        return all(self.premises.values()) and not self.asserted.holds()


def goods(*numbers: int) -> Bundle:
    """The bundle of the goods with these numbers, counted from 1 as in the paper."""
    return tuple(number - 1 for number in numbers)


def shown(bundles: Sequence[Bundle]) -> list[list[int]]:
    """Bundles as JSON data, with goods counted from 1."""
    return [[g + 1 for g in bundle] for bundle in bundles]


def texts(v: Valuation) -> list[str]:
    """Values as exact text."""
    return [str(worth) for worth in v]


def is_optimal(v: Valuation, partition: Partition, ell: int) -> bool:
    """Does the partition attain her ℓ-out-of-d share?

    No share exceeds ℓ/d of the total. Short of that bound, every partition is tried.
    """
    d = len(partition)
    secured = worst_union(v, partition, ell)
    return is_partition(partition, range(len(v))) and (
        secured * d == ell * sum(v) or secured == maximin_share(v, ell, d)
    )


@dataclass(frozen=True)
class Divider:
    """The paper's Alice, after scaling and ordering, in units that keep her values whole."""

    n: int
    ell: int
    v: Valuation
    mms_bundles: Partition

    @property
    def T(self) -> Value:
        """Her threshold, which is her share."""
        return worst_union(self.v, self.mms_bundles, self.ell)

    @property
    def c(self) -> Value:
        """The value of her ℓ-th least valuable MMS bundle."""
        return sorted(value(self.v, bundle) for bundle in self.mms_bundles)[self.ell - 1]

    @property
    def h(self) -> int:
        """The number of her high-value goods."""
        return sum(2 * worth > self.c for worth in self.v)

    def waste(self, bundle: Bundle) -> Value:
        """What a bundle holds beyond her threshold."""
        return value(self.v, bundle) - self.T

    def remainder_set(self, j: int) -> Bundle:
        """R_j, the other goods in the MMS bundle of good j."""
        return tuple(g for bundle in self.mms_bundles if j in bundle for g in bundle if g != j)

    def r(self, j: int) -> Value:
        """r_j, the value of R_j."""
        return value(self.v, self.remainder_set(j))

    def witness(
        self, premises: Mapping[str, bool], about: str, asserted: Relation, **more: object
    ) -> Witness:
        """A witness about her, with the standing premises of Section 4 added to those given."""
        data = {"n": self.n, "ell": self.ell, "values": texts(self.v)}
        data |= {"partition": shown(self.mms_bundles), "T": str(self.T), "c": str(self.c), **more}
        standing = {
            "the instance is ordered": is_ordered(self.v),
            "d = ⌊(ℓ + ½)n⌋": len(self.mms_bundles) == theorem_1_out_of(self.n, self.ell),
            "the partition is optimal": is_optimal(self.v, self.mms_bundles, self.ell),
            "no MMS bundle exceeds c": all(value(self.v, B) <= self.c for B in self.mms_bundles),
        }
        return Witness(data, standing | dict(premises), about, asserted)
