"""An instance ⟨N, M, V⟩ (Section 3.1): named agents, named goods and exact values."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from operator import attrgetter

from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.types import Value

# What every refusal of a negative value goes on to say.
ON_DEBTS = (
    "The shares here are for goods, and do not hold for debts or chores. Take a debt off the good "
    "that carries it, as a mortgage off a house, or pay it from the cash first. Settle chores "
    "apart, and leave them out of the table."
)


@dataclass(frozen=True)
class Notation:
    """How an input wrote its numbers, so that output can write them alike.

    `places` is the most decimal places of any value: 0 if all are whole, and None if one was a
    fraction or nothing is known. If `padded`, all values with decimals had that many, as money has.
    """

    places: int | None = None
    padded: bool = False
    mark: str = "."

    def text(self, value: Value) -> str:
        """The exact value: in decimals if the input had decimals and they end, else as a fraction.

        >>> cents = Notation(places=2, padded=True)
        >>> cents.text(Fraction(61077, 50)), cents.text(7), cents.text(Fraction(1, 3))
        ('1221.54', '7.00', '1/3')
        """
        # The decimals end if the denominator divides a power of 10, and this power is high enough.
        power = value.denominator.bit_length()
        decimals_end = pow(10, power, value.denominator) == 0
        if not (self.places and decimals_end):
            return str(value)
        whole, rest = divmod(abs(value.numerator), value.denominator)
        digits = ""
        while rest:
            digit, rest = divmod(10 * rest, value.denominator)
            digits += str(digit)
        if self.padded:
            digits = digits.ljust(self.places, "0")
        sign = "-" if value < 0 else ""
        return f"{sign}{whole}{self.mark}{digits}" if digits else f"{sign}{whole}"


@dataclass(frozen=True)
class Reading:
    """How an input was read: which names became `agents` and `goods`, and what was `left_out`.

    `notes` has a sentence for each guess, with the setting that settles it. `facts` has a few words
    for each choice that was no guess, such as "no header row".
    """

    agents: tuple[str, ...]
    goods: tuple[str, ...]
    left_out: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    facts: tuple[str, ...] = ()

    @classmethod
    def of(cls, instance: "Instance") -> "Reading":
        """The reading of an instance. One that was made directly has nothing but its names."""
        return instance.reading or cls(instance.agents, instance.goods)

    def to_json(self) -> dict[str, list[str]]:
        """The key `reading` of a result."""
        return {name: list(texts) for name, texts in vars(self).items()}


@dataclass(frozen=True)
class Instance:
    """A table of values, with the names of its n agents and m goods.

    `valuations[i][g]` is what good g is worth to agent i: a non-negative int or Fraction.
    `notation` and `reading` serve output alone, and have no part in equality, hash or repr.
    `entitlements` has the row or column that was read as such. Only `best` and `check` heed it.

    >>> table = Instance(("Ann", "Ben"), ("car", "desk", "rug"), ((5, 3, 1), (2, 2, 2)))
    >>> table.n, table.m, table.names([0, 2])
    (2, 3, ('car', 'rug'))
    """

    agents: tuple[str, ...]
    goods: tuple[str, ...]
    valuations: tuple[tuple[Value, ...], ...]
    notation: Notation = field(default=Notation(), compare=False, repr=False, kw_only=True)
    entitlements: tuple[Value, ...] | None = field(default=None, repr=False, kw_only=True)
    reading: Reading | None = field(default=None, compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        if not self.agents:
            raise InputError("There are no agents; give at least one row of values.")
        if len(self.valuations) != self.n:
            raise InputError(f"There are {self.n} agents but {len(self.valuations)} valuations.")
        if self.entitlements is not None and len(self.entitlements) != self.n:
            raise InputError(f"There must be an entitlement for each of the {self.n} agents.")
        _refuse_repeats("agent", self.agents)
        _refuse_repeats("good", self.goods)
        for agent, row in zip(self.agents, self.valuations, strict=True):
            _refuse_bad_values(agent, self.goods, row)

    @classmethod
    def unnamed(cls, valuations: Iterable[Iterable[Value]]) -> "Instance":
        """An instance whose agents are called a1, a2, … and whose goods are g1, g2, …"""
        rows = tuple(tuple(row) for row in valuations)
        return cls(numbered("a", len(rows)), numbered("g", len(rows[0]) if rows else 0), rows)

    @property
    def n(self) -> int:
        return len(self.agents)

    @property
    def m(self) -> int:
        return len(self.goods)

    def names(self, bundle: Iterable[int]) -> tuple[str, ...]:
        """The names of a bundle's goods, in the table's order."""
        return tuple([self.goods[g] for g in sorted(bundle)])


def numbered(prefix: str, count: int) -> tuple[str, ...]:
    """The names prefix1, prefix2, …, for agents or goods that have none."""
    return tuple(f"{prefix}{i}" for i in range(1, count + 1))


def _refuse_repeats(kind: str, names: Sequence[str]) -> None:
    if len(set(names)) == len(names):
        return
    first: dict[str, int] = {}
    for i, name in enumerate(names, 1):
        if first.setdefault(name, i) != i:
            raise InputError(
                f"The name {name!r} is used for both {kind} {first[name]} and {i}; rename one."
            )


def _refuse_bad_values(agent: str, goods: Sequence[str], row: Sequence[Value]) -> None:
    """Raise an `InputError` unless the row has an exact, non-negative value for each good."""
    if len(row) != len(goods):
        raise InputError(f"Agent {agent!r} has {len(row)} values for {len(goods)} goods.")
    kinds = set(map(type, row))
    # A numerator has its fraction's sign, and is far quicker to compare.
    signs = map(attrgetter("numerator"), row) if Fraction in kinds else row
    if kinds <= {int, Fraction} and min(signs, default=0) >= 0:
        return
    # Something is wrong, so now go value by value to name the place.
    for good, worth in zip(goods, row, strict=True):
        if type(worth) not in (int, Fraction):
            raise InputError(f"Agent {agent!r}, good {good!r}: the value is no int or Fraction.")
        if worth < 0:
            raise InputError(
                f"Agent {agent!r}, good {good!r}: the value {worth} is negative. {ON_DEBTS}"
            )
