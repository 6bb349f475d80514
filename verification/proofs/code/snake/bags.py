"""Contracts for the columns of snake filling, and for filling one bag from a sorted supply."""

from collections.abc import Iterator

from ordinal_mms.verification.proofs.code import tallies
from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Ghost,
    Loop,
    Proof,
    Scope,
)
from ordinal_mms.verification.proofs.code.generator.values import Items
from ordinal_mms.verification.proofs.code.shapes import (
    BUNDLE,
    INTS,
    NUMBERS,
    TABLE,
    WHOLE,
    cells,
    container,
    is_instance,
    lists,
    lists_bundles,
    sizes_of,
)
from ordinal_mms.verification.proofs.library import parts, sets
from ordinal_mms.verification.proofs.ours.snake.columns import (
    column_of,
    place_in_row,
)
from ordinal_mms.verification.proofs.paper.agents import Agents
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
    Not,
    Or,
    Pairs,
    Statement,
    Subset,
    Term,
    between,
    choice,
    choose,
    every,
    for_all,
    opaque,
    row,
    theorem,
    unfold,
    within,
    worth,
)  # fmt: skip  # isort: skip

COLUMN_OF = Contract(
    "ordinal_mms.reference.snake.column_of",
    "It gives the column of a good.",
    takes={"g": WHOLE, "n": WHOLE, "ell": WHOLE},
    requires=lambda s: [s.n >= 1],
    returns=WHOLE,
    ensures=lambda s: [s.result == column_of(s.n, s.ell, s.g), within(s.result, s.n)],
    proof=Proof(
        because={
            "result": lambda s: [
                unfold(column_of(s.n, s.ell, s.g)),
                unfold(place_in_row(s.n, s.top)),
            ]
        }
    ),
)


def key(down: Bool, g: Int) -> Term:
    """What rises along a supply of goods: their numbers, or if it goes `down`, the negatives."""
    return If(down, -g, g)


@opaque
def is_sorted(size: Int, entries: Labels, down: Bool) -> Bool:
    """No entry has a larger key than a later one."""

    def in_order(a: Int, b: Int) -> Term:
        return Implies(a <= b, key(down, entries(a)) <= key(down, entries(b)))

    return every(size, lambda a: every(size, lambda b: in_order(a, b)))


def are_sorted(items: Items, down: Bool) -> Term:
    return is_sorted(items.size, items.entries, down)


@theorem()
def larger_entry_keeps_order(
    size: Int, entries: Labels, x: Int, more: Int, longer: Labels
) -> Statement:
    """A rising list stays so, if it gets at most one more entry, which none exceeds."""
    before = is_sorted(size, entries, FALSE)
    after = is_sorted(more, longer, FALSE)
    return Statement(
        given=[
            before,
            every(size, lambda k: entries(k) <= x),
            more <= size + 1,
            every(more, lambda k: longer(k) == If(k < size, entries(k), x)),
        ],
        then=[after],
        because=lambda: [unfold(before), unfold(after)],
    )


def _holds_columns(found: Items, s: Scope, goods: Int) -> list[Term]:
    return [
        *lists_bundles(found, s.n, goods, lambda g: column_of(s.n, s.ell, g)),
        every(s.n, lambda j: are_sorted(found.at(j), FALSE)),
    ]


def _dealing_invariant(s: Scope) -> list[Term]:
    def is_earlier(j: Int) -> Term:
        return every(s.found.at(j).size, lambda k: s.found.at(j).at(k) < s.done)

    return [every(s.n, is_earlier), *_holds_columns(s.found, s, s.done)]


def _why_still_columns(s: Scope) -> Iterator[Fact]:
    j = choose(_holds_columns(s.found, s, s.g + 1)[-1])
    old = s.before.found.at(j)
    new = s.found.at(j)
    yield choice(_holds_columns(s.found, s, s.g + 1)[-1])
    yield larger_entry_keeps_order(old.size, old.entries, s.g, new.size, new.entries)


COLUMNS = Contract(
    "ordinal_mms.reference.snake.columns",
    "It lists the goods of each column, best first.",
    takes={"n": WHOLE, "ell": WHOLE},
    requires=lambda s: [s.n >= 1, s.ell >= 1],
    returns=container("list", container("list", WHOLE)),
    ensures=lambda s: _holds_columns(s.result, s, 2 * (s.ell * s.n)),
    proof=Proof(
        loops={"loop": Loop(_dealing_invariant)},
        because={
            "loop starts": lambda s: [for_all(lambda j: unfold(are_sorted(s.found.at(j), FALSE)))],
            "loop repeats": _why_still_columns,
        },
    ),
)


@theorem()
def first_has_least_key(items: tallies.Listing, down: Bool, g: Int) -> Statement:
    """The first entry of a sorted list has the least key."""
    in_order = is_sorted(items.size, items.entries, down)
    return Statement(
        given=[items.is_tallied, in_order, items.times(g) >= 1],
        then=[key(down, items.entries(0)) <= key(down, g)],
        because=lambda: [unfold(in_order), tallies.counted_has_place(items, g)],
    )


@theorem()
def rest_is_sorted(size: Int, entries: Labels, rest: Labels, down: Bool) -> Statement:
    """A sorted list stays so without its first entry."""
    before = is_sorted(size, entries, down)
    after = is_sorted(size - 1, rest, down)
    return Statement(
        given=[before, every(size - 1, lambda k: rest(k) == entries(k + 1))],
        then=[after],
        because=lambda: [unfold(before), unfold(after)],
    )


def _them(s: Scope) -> Agents:
    return Agents(*sizes_of(s.ordered), cells(s.ordered), s.thresholds.entries)


def _bag(s: Scope, x: Int) -> Subset:
    """The bag, once it has the supply's goods whose keys are below x."""
    return lambda g: s.bag_at(x, g)


def _is_added(s: Scope, x: Int) -> Subset:
    return lambda g: And(s.supplied(g), key(s.down, g) < x)


def _is_offered(s: Scope) -> list[Term]:
    """The supply's keys lie from `low` to before `high`, and `bag_at` is as `_bag` says."""
    n, m = sizes_of(s.ordered)
    start = _bag(s, s.low)

    def is_in_range(g: Int) -> Term:
        return Implies(s.supplied(g), And(between(s.low, key(s.down, g), s.high), Not(start(g))))

    def is_bag(x: Int) -> Term:
        grown = every(m, lambda g: s.bag_at(x, g) == Or(start(g), _is_added(s, x)(g)))
        return Implies(between(s.low, x, s.high + 1), grown)

    return [
        *is_instance(s.ordered),
        s.thresholds.size == n,
        lists(s.start.times, m, start),
        lists(s.supply.times, m, s.supplied),
        are_sorted(s.supply, s.down),
        lists(s.waiting.times, n, s.waits),
        s.low <= s.high,
        every(m, is_in_range),
        Forall(Int, is_bag),
    ]


def _is_split(s: Scope, added: Items, rest: Items) -> list[Term]:
    """The supply is split at the key `stop`, and nobody accepted the bag any sooner."""
    them = _them(s)
    sooner = _bag(s, s.stop - 1)
    all_refused = every(them.n, lambda i: Implies(s.waits(i), Not(them.accepts(i, sooner))))
    return [
        between(s.low, s.stop, s.high + 1),
        lists(added.times, them.m, _is_added(s, s.stop)),
        lists(rest.times, them.m, lambda g: And(s.supplied(g), key(s.down, g) >= s.stop)),
        are_sorted(rest, s.down),
        Or(s.stop == s.low, all_refused),
    ]


def _filling_invariant(s: Scope) -> list[Term]:
    them = _them(s)
    goods = _bag(s, s.stop)
    return [
        *_is_split(s, s.added, s.rest),
        s.worth.size == them.n,
        every(them.n, lambda i: s.worth.at(i) == worth(them.m, row(them.v, i), goods)),
    ]


def _is_filled(s: Scope) -> list[Term]:
    them = _them(s)
    added, rest, takers = s.result
    goods = _bag(s, s.stop)
    return [
        *_is_split(s, added, rest),
        lists(takers.times, them.n, lambda i: And(s.waits(i), them.accepts(i, goods))),
        Or(takers.size > 0, s.stop == s.high),
    ]


def _why_one_more(s: Scope) -> Iterator[Fact]:
    them = _them(s)
    old = _bag(s, s.before.stop)
    rest = s.before.rest
    yield for_all(lambda g: first_has_least_key(rest, s.down, g))
    yield rest_is_sorted(rest.size, rest.entries, s.rest.entries, s.down)
    yield tallies.all_have_places(s.waiting)
    yield for_all(lambda i: parts.same_set(them.m, row(them.v, i), _bag(s, s.stop - 1), old))
    yield for_all(
        lambda i: tallies.one_more_good(them.m, row(them.v, i), old, s.good, _bag(s, s.stop))
    )


def _why_filled(s: Scope) -> Iterator[Fact]:
    """If the supply is used up, the later keys add nothing to the bag."""
    them = _them(s)
    reached = _bag(s, s.reached)
    yield for_all(lambda i: parts.same_set(them.m, row(them.v, i), _bag(s, s.stop), reached))
    yield for_all(
        lambda i: sets.subset_is_worth_less(them.m, row(them.v, i), _bag(s, s.stop - 1), reached)
    )


def _next_stop(s: Scope) -> Term:
    return key(s.down, s.good) + 1


FILL_BAG = Contract(
    "ordinal_mms.reference.snake.fill_bag",
    "It adds the supply in order, and stops as soon as a waiting agent accepts the bag.",
    takes={"start": INTS, "supply": INTS, "ordered": TABLE, "thresholds": NUMBERS, "waiting": INTS},
    for_all={
        "bag_at": Pairs,
        "supplied": Subset,
        "waits": Subset,
        "down": Bool,
        "low": Int,
        "high": Int,
    },
    requires=_is_offered,
    returns=(BUNDLE, BUNDLE, container("list", WHOLE)),
    for_some={
        # If nobody accepts, the bag has met every key, and not only those that the loop reached.
        "reached": Ghost(Int, lambda s: s.stop),
        "stop": Ghost(Int, lambda s: If(s.result[2].size > 0, s.stop, s.high)),
    },
    ensures=_is_filled,
    proof=Proof(
        giving={"value": lambda s: {"S": _bag(s, s.low)}},
        loops={
            "loop": Loop(
                _filling_invariant,
                measure=lambda s: s.rest.size,
                ghosts={"stop": Ghost(Int, lambda s: s.low, _next_stop)},
            )
        },
        because={"loop repeats": _why_one_more, "result": _why_filled},
    ),
)
