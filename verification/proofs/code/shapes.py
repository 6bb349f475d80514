"""The shapes of arguments and results, and the words in which contracts speak of them."""

from operator import attrgetter

from ordinal_mms.verification.proofs.code.generator.contracts import Formula, Ghost
from ordinal_mms.verification.proofs.code.generator.values import (
    Items,
    Keyed,
    Value,
    listed,
    tabulated,
)
from ordinal_mms.verification.proofs.kernel.language import sort_of
from ordinal_mms.verification.proofs.kernel.terms import cast
from ordinal_mms.verification.proofs.vocabulary import (
    FALSE,
    And,
    Bool,
    Fact,
    Forall,
    If,
    Implies,
    Int,
    Labels,
    Subset,
    Term,
    bundle,
    choice,
    choose,
    definition,
    every,
    integer,
    is_valuation,
    opaque,
    real,
    row,
    unfold,
    within,
)  # fmt: skip  # isort: skip


def container(kind: str, entry: Value) -> Items:
    """The shape of a list, tuple or deque of such entries. A "sequence" may be any of them."""
    return listed(kind, 0, lambda _: entry)


WHOLE = integer(0)
NUMBER = real(0)
INTS = container("sequence", WHOLE)
NUMBERS = container("sequence", NUMBER)
TABLE = container("sequence", NUMBERS)
BUNDLE = container("tuple", WHOLE)
BUNDLES = container("sequence", INTS)
ALLOCATION = container("tuple", BUNDLE)
BAGS_BY_AGENT = Keyed(cast(sort_of(Subset), lambda _: FALSE), tabulated(lambda _: BUNDLE))


@definition
def lists(times: Labels, m: Int, S: Subset) -> Bool:
    """A list that holds each x times(x) times has each member of S below m once, and no more."""
    return Forall(Int, lambda x: times(x) == If(And(within(x, m), S(x)), 1, 0))


@opaque
def rises(size: Int, entries: Labels) -> Bool:
    """No entry is larger than a later one."""
    return every(size, lambda a: every(size, lambda b: Implies(a <= b, entries(a) <= entries(b))))


def is_rising(items: Items) -> Term:
    return rises(items.size, items.entries)


def all_rise(bundles: Items) -> Term:
    """Each bundle lists its goods in rising order."""
    return every(bundles.size, lambda i: is_rising(bundles.at(i)))


def why_all_rise(bundles: Items) -> list[Fact]:
    """For bundles that have just been sorted."""
    return [choice(all_rise(bundles)), unfold(is_rising(bundles.at(choose(all_rise(bundles)))))]


def lists_bundles(bundles: Items, n: Int, m: Int, owner: Labels) -> list[Term]:
    """There are n bundles, and bundle i lists the goods g < m with owner(g) = i."""
    each = every(n, lambda i: lists(bundles.at(i).times, m, bundle(owner, i)))
    return [bundles.size == n, each]


def lists_by_agent(served: Keyed, n: Int, m: Int, owner: Labels) -> Term:
    """Its keys are agents, and each has a list of the goods g < m that she owns."""

    def is_hers(i: Int) -> Term:
        return And(within(i, n), lists(served.at(i).times, m, bundle(owner, i)))

    return Forall(Int, lambda i: Implies(served.has(i), is_hers(i)))


def cells(table: Items) -> Term:
    """A sequence of sequences, as one function of a row and a column."""
    return table.entries.entries


def sizes_of(table: Items) -> tuple[Term, Term]:
    """n and m: how many rows it has, and how long the first is."""
    return table.size, table.at(0).size


def is_rectangular(table: Items) -> list[Term]:
    """There is a row, and all are equally long."""
    n, m = sizes_of(table)
    return [n >= 1, every(n, lambda i: table.at(i).size == m)]


def is_instance(table: Items) -> list[Term]:
    """It is rectangular, and no value is negative."""
    n, m = sizes_of(table)
    return [*is_rectangular(table), every(n, lambda i: is_valuation(m, row(cells(table), i)))]


def as_they_stand(**sorts: object) -> dict[str, Ghost]:
    """For `for_some`: the ghosts of these names, with the values that they have at the end."""
    return {name: Ghost(sort, attrgetter(name)) for name, sort in sorts.items()}


def everywhere(label: int) -> Formula:
    """For a ghost that starts with the same label for everything."""
    return lambda _: lambda _: integer(label)
