"""The inputs that an implementation claims to handle. Nothing outside them is ever sent."""

from dataclasses import dataclass

from ordinal_mms.spec.definitions import is_ordered
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.conformance.cases import Case, ConformTask, Shape, Trait, changed


@dataclass(frozen=True)
class Domain:
    """The limits that the user has stated for inputs.

    `shapes` come simplest first. `shapes_left_out` says which are missing, and why.
    """

    task: ConformTask
    shapes: tuple[Shape, ...]
    integers: bool = False
    no_zeros: bool = False
    no_degenerate: bool = False
    ordered: bool = False
    max_value: int | None = None
    max_goods: int | None = None
    shapes_left_out: tuple[str, ...] = ()

    def contains(self, case: Case) -> bool:
        """Whether the case may be sent, and its changed twin too if it has one."""
        if case.change and not self.contains(changed(case)[0]):
            return False
        return (
            case.shape in self.shapes
            and (self.max_goods is None or case.m <= self.max_goods)
            and not case.traits & self.excluded
            and self.reaches(max(case.values, default=0))
            and (not self.ordered or all(map(is_ordered, case.valuations)))
        )

    def capped(self, goods: int) -> int:
        """This many goods, or the most that are allowed."""
        return goods if self.max_goods is None else min(goods, self.max_goods)

    def reaches(self, worth: Value) -> bool:
        return self.max_value is None or worth <= self.max_value

    @property
    def excluded(self) -> set[Trait]:
        flags = {
            Trait.FRACTIONS: self.integers,
            Trait.ZEROS: self.no_zeros,
            Trait.DEGENERATE: self.no_degenerate,
        }
        return {trait for trait, excluded in flags.items() if excluded}

    def left_out(self) -> list[str]:
        """What the limits exclude, in words for the report."""
        degenerate = (
            "fewer goods than bundles, and ℓ = d"
            if self.task is ConformTask.SHARE
            else "fewer goods than agents, and a lone agent"
        )
        limits = [
            (self.integers, "fractions"),
            (self.no_zeros, "zeros"),
            (self.no_degenerate, degenerate),
            (self.ordered, "goods that are not in descending order of value"),
            (self.max_value is not None, f"values above {self.max_value}"),
            (self.max_goods is not None, f"more than {self.max_goods} goods"),
        ]
        return [text for stated, text in limits if stated] + list(self.shapes_left_out)
