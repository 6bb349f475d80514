"""Evidence for the definitions, and for what Sections 1 and 3 say of them in passing.

A definition cannot be false, but our code for it can be. Each is held against a second reading.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product

from ordinal_mms.reference.dummies import with_dummy_goods
from ordinal_mms.spec import definitions as spec
from ordinal_mms.spec.checkers import check_allocation, check_bundles
from ordinal_mms.spec.errata.preliminaries import is_balanced_as_written
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.responsive import subsets
from ordinal_mms.spec.types import Valuation, Value
from ordinal_mms.verification.allocations.reasonable import stranding_bundles
from ordinal_mms.verification.audit.evidence import Check, EvidenceKind, Level
from ordinal_mms.verification.audit.findings import Finding, compared, equal
from ordinal_mms.verification.audit.recomputing import recomputed
from ordinal_mms.verification.proofs.definitions import at_least_share, at_most_share
from ordinal_mms.verification.proofs.values import value_of
from ordinal_mms.verification.runner.deadline import Deadline


def checks(level: Level) -> list[Check]:
    """Each definition, on all small valuations."""
    m, top = (4, 3) if level is Level.QUICK else (5, 4)
    rows = [v for k in range(m + 1) for v in combinations_with_replacement(range(top + 1), k)]
    shares = [(v, ell, d) for v in rows for d in (2, 3) for ell in range(1, d)]
    pairs = list(product(product(range(3), repeat=3), repeat=2))[
        :: 7 if level is Level.QUICK else 1
    ]
    small = f"all valuations of at most {m} goods worth 0 to {top}"
    with_d = f"{small}, ℓ < d ≤ 3"
    two = "some pairs of valuations of 3 goods worth 0 to 2"
    pinned = [((3, 2, 2), 1, 2), ((5, 1), 2, 3)]
    if level is Level.FULL:
        pinned += [((5, 1, 3), 2, 3), ((4, 0, 1), 2, 2), ((2, 3, 4, 2), 1, 2)]
    thresholds = [(v, n) for v in rows for n in (2, 3)]
    sizes = list(product((1, 2, 3), repeat=2))
    return [
        recomputed(claim, EvidenceKind.TEST, scope, function, cases)
        for claim, scope, function, cases in (
            ("introduction/cut-and-choose", two, cut_and_choose, pairs),
            ("introduction/ordinal", with_d, transformed, shares),
            ("instance/definition", small, instances, [(v,) for v in rows]),
            ("instance/dummies", with_d, dummies, shares),
            ("share/definition", with_d, as_displayed, shares),
            ("share/definition", "the proofs' definition, on up to 4 goods", as_formalised, pinned),
            ("share/allocation", two, allocations, pairs),
            ("share/only-equal-bundles", with_d, equality, shares),
            ("definition-1", f"{small}, n ≤ 3, whole thresholds", reasonable, thresholds),
            ("definition-2/repaired", "all bundles of ℓn + 1 goods, n, ℓ ≤ 3", balanced, sizes),
        )
    ]


def _unions(m: int, ell: int, d: int) -> Iterator[list[list[int]]]:
    """For each way to label the goods with d bundles, all the unions of ℓ bundles."""
    for p in product(range(d), repeat=m):
        yield [[g for g in range(m) if p[g] in Z] for Z in combinations(range(d), ell)]


def as_displayed(v: Valuation, ell: int, d: int) -> Iterator[Finding]:
    """Our share is that of the formula displayed in Section 3.2."""
    literal = max(min(sum(v[g] for g in Z) for Z in unions) for unions in _unions(len(v), ell, d))
    yield equal("our share, and the displayed formula", spec.maximin_share(v, ell, d), literal)


def as_formalised(v: Valuation, ell: int, d: int) -> Iterator[Finding]:
    """Any share is whole here, so the formal one is the whole value that passes both its tests."""
    question = {"m": len(v), "v": v, "ell": ell, "d": d}
    allowed = [
        x
        for x in range(int(sum(v)) + 1)
        if all(value_of(test, {"x": x, **question}) for test in (at_least_share, at_most_share))
    ]
    yield equal("the formal share", allowed, [spec.maximin_share(v, ell, d)])


def transformed(v: Valuation, ell: int, d: int) -> Iterator[Finding]:
    """An increasing change of the bundles' values keeps the same bundles acceptable."""

    def u(bundle: list[int]) -> Value:
        return Fraction(spec.value(v, bundle)) ** 3 - Fraction(1, 1 + spec.value(v, bundle))

    before = spec.maximin_share(v, ell, d)
    after = max(min(map(u, unions)) for unions in _unions(len(v), ell, d))
    bundles = [list(bundle) for bundle in subsets(range(len(v)))]
    changed = [B for B in bundles if (spec.value(v, B) >= before) != (u(B) >= after)]
    yield equal("bundles whose acceptability changes", changed, [])


def dummies(v: Valuation, ell: int, d: int) -> Iterator[Finding]:
    """A worthless good changes no share."""
    padded = spec.maximin_share(with_dummy_goods(v, len(v) + 1), ell, d)
    yield equal("the share with a dummy good and without", padded, spec.maximin_share(v, ell, d))


def equality(v: Valuation, ell: int, d: int) -> Iterator[Finding]:
    """The share is proportional just if the goods split evenly."""
    splits = spec.partitions(range(len(v)), d)
    even = any(len({spec.value(v, bundle) for bundle in split}) == 1 for split in splits)
    tight = d * spec.maximin_share(v, ell, d) == ell * sum(v)
    yield equal("the share is ℓ/d of the total, and an even split exists", tight, even)


def instances(v: Valuation) -> Iterator[Finding]:
    """What a partition and an instance are, and that values add."""
    goods = range(len(v))
    for X, Y in product(subsets(goods), repeat=2):
        split = [sorted(X), sorted(Y)]
        is_split = not check_bundles(split, len(v), 2)
        yield equal(f"{split} is a partition", spec.is_partition(split, goods), is_split)
        if is_split:
            yield equal(f"the value of {split}", spec.value(v, X) + spec.value(v, Y), sum(v))
    yield equal("it is an instance", _is_instance(v), True)
    yield equal("so it is with a negative value", _is_instance([*v, -1]), False)


def _is_instance(v: Valuation) -> bool:
    try:
        Instance.unnamed([v])
    except InputError:
        return False
    return True


def _splits(m: int) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    for hers in subsets(range(m)):
        yield tuple(hers), tuple(set(range(m)) - hers)


def allocations(u: Valuation, v: Valuation) -> Iterator[Finding]:
    """The definition of an MMS allocation agrees with the checker."""
    shares = [spec.maximin_share(w, 1, 2) for w in (u, v)]
    for split in _splits(len(u)):
        checked = not check_allocation([u, v], split, shares)
        yield equal(f"{split} is fair", spec.is_mms_allocation([u, v], split, 1, 2), checked)


def cut_and_choose(u: Valuation, v: Valuation) -> Iterator[Finding]:
    """Cut and choose gives both of two agents their 1-out-of-2 share."""
    cut = max(_splits(len(u)), key=lambda split: spec.worst_union(u, split, 1))
    left, chosen = sorted(cut, key=lambda bundle: spec.value(v, bundle))
    for who, w, bundle in (("the cutter", u, left), ("the chooser", v, chosen)):
        yield compared(who, Relation(spec.value(w, bundle), ">=", spec.maximin_share(w, 1, 2)))


def reasonable(v: Valuation, n: int) -> Iterator[Finding]:
    """Definition 1, as written, agrees with the search for bundles that strand a divider."""
    for t in range(1, int(sum(v)) // n + 2):
        by_search = stranding_bundles(v, n, t, Deadline()) is None
        yield equal(f"{t} is reasonable", spec.is_reasonable_threshold(v, n, t), by_search)


def balanced(n: int, ell: int) -> Iterator[Finding]:
    """The repaired Definition 2 is the printed one, with at least ℓ goods."""
    for bundle in subsets(range(ell * n + 1)):
        both = is_balanced_as_written(bundle, n, ell) and len(bundle) >= ell
        yield equal(f"{sorted(bundle)} is balanced", spec.is_balanced(bundle, n, ell), both)
