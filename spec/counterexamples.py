"""Check a counterexample with no solver. Each checker lists its objections: none means it stands.

A partition shows that a share is at least its ℓ worst bundles. That bound is all that a violation
needs, so no checker trusts that a partition is optimal.
"""

from collections.abc import Callable, Iterator, Sequence

from ordinal_mms.spec.certificates.weighings import Proof, check_proof, demand
from ordinal_mms.spec.checkers import check_allocation, check_bundles
from ordinal_mms.spec.definitions import is_balanced, is_ordered, top_groups, value, worst_union
from ordinal_mms.spec.envy import fair_allocations, is_fair
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.types import Allocation, Bundle, Partition, Valuation, Value

# Does agent i accept this bundle? More goods must never make it unacceptable.
Accepts = Callable[[int, Bundle], bool]


def acceptable_allocation(n: int, goods: Sequence[int], accepts: Accepts) -> Allocation | None:
    """Disjoint bundles that agents 0 … n − 1 accept, by trying all. None if there are none."""
    hopeless: set[tuple[int, Bundle]] = set()

    def serve(i: int, rest: Bundle) -> Allocation | None:
        if (i, rest) in hopeless or not all(accepts(j, rest) for j in range(i, n)):
            return None
        if i == n - 1:
            return (rest,)
        for bundle in _just_acceptable(i, (), rest, accepts):
            if others := serve(i + 1, tuple(g for g in rest if g not in bundle)):
                return (bundle, *others)
        hopeless.add((i, rest))
        return None

    return serve(0, tuple(goods))


def _just_acceptable(i: int, bag: Bundle, rest: Bundle, accepts: Accepts) -> Iterator[Bundle]:
    """Add goods in their order until she accepts. Every acceptable bundle contains one of these."""
    if accepts(i, bag):
        yield bag
        return
    for place, g in enumerate(rest):
        yield from _just_acceptable(i, (*bag, g), rest[place + 1 :], accepts)


def owed_at_least(v: Valuation, partition: Partition, question: Question) -> Value:
    return question.ratio * worst_union(v, partition, question.ell)


def check_witnesses(
    valuations: Sequence[Valuation], partitions: Sequence[Partition], question: Question, rows: int
) -> list[str]:
    """Are these `rows` valuations of the question's goods, each with a d-partition?"""
    if len(valuations) != rows or len(partitions) != rows:
        return [f"it needs {rows} valuations, each with a partition"]
    m = len(valuations[0]) if question.m is None else question.m
    if any(len(v) != m or any(worth < 0 for worth in v) for v in valuations):
        return [f"each valuation needs {m} values, none of them negative"]
    if len(set(map(tuple, valuations))) > (question.kinds or rows):
        return [f"it has more than {question.kinds} different valuations"]
    if any(len(set(v)) > (question.distinct_values or m) for v in valuations):
        return [f"a valuation has more than {question.distinct_values} different values"]
    return [str(failure) for p in partitions for failure in check_bundles(p, m, question.d)]


def check_no_allocation(
    valuations: Sequence[Valuation],
    partitions: Sequence[Partition],
    question: Question,
    proof: Proof | None = None,
) -> list[str]:
    """No allocation gives every agent what she is owed, and is as fair as `question.also` asks.

    With a `proof` by weights, that is checked. Without one, the allocations are tried.
    """
    if objections := check_witnesses(valuations, partitions, question, question.n):
        return objections
    owed = [owed_at_least(v, p, question) for v, p in zip(valuations, partitions, strict=True)]
    if proof is not None:
        return check_proof(list(map(demand, valuations, owed)), proof)
    if question.also is not None:
        fair = next(fair_allocations(valuations, owed, question.also), None)
        return [] if fair is None else [f"the allocation {fair} is fair and serves everyone"]
    found = acceptable_allocation(
        question.n,
        range(len(valuations[0])),
        lambda i, bundle: value(valuations[i], bundle) >= owed[i],
    )
    return [] if found is None else [f"the allocation {found} serves everyone"]


def check_unfair_allocation(
    valuations: Sequence[Valuation],
    partitions: Sequence[Partition],
    allocation: Allocation,
    question: Question,
) -> list[str]:
    """These bundles are no allocation, or they give some agent less than she is owed.

    With `question.every`, they must be a complete allocation with that property.
    """
    if objections := check_witnesses(valuations, partitions, question, question.n):
        return objections
    if question.every is not None and (
        check_bundles(allocation, len(valuations[0]), question.n)
        or not is_fair(valuations, allocation, question.every)
    ):
        return [f"the bundles are not a complete {question.every.upper()} allocation"]
    owed = [owed_at_least(v, p, question) for v, p in zip(valuations, partitions, strict=True)]
    unfair = check_allocation(valuations, allocation, owed, complete=False)
    return [] if unfair else ["the allocation serves everyone"]


def check_low_threshold(
    v: Valuation, partition: Partition, t: Value, question: Question, *, or_equal: bool = False
) -> list[str]:
    """The threshold t is less than she is owed, or if `or_equal`, no more."""
    if objections := check_witnesses([v], [partition], question, 1):
        return objections
    owed = owed_at_least(v, partition, question)
    return [] if t < owed or (or_equal and t == owed) else [f"she is owed only {owed}"]


def check_unreasonable(v: Valuation, n: int, t: Value, taken: Partition, ell: int = 0) -> list[str]:
    """Definition 1 fails: after these unacceptable bundles go, too few acceptable ones remain.

    With ℓ > 0, only ℓ-balanced bundles count. Each group has just one good left for each bundle.
    """
    if objections := _check_taken(v, n, t, taken, ell):
        return objections

    def accepts(_agent: int, bundle: Bundle) -> bool:
        meets_groups = all(any(g in group for g in bundle) for group in top_groups(n, ell))
        return meets_groups and value(v, bundle) >= t

    rest = [g for g in range(len(v)) if not any(g in bundle for bundle in taken)]
    cut = acceptable_allocation(n - len(taken), rest, accepts)
    return [] if cut is None else [f"she can still cut {cut}"]


def check_short_divider(
    v: Valuation, partition: Partition, taken: Partition, built: Partition, question: Question
) -> list[str]:
    """After a fair start, the balanced divider's bundles are too few."""
    n, ell = question.n, question.ell
    if objections := check_witnesses([v], [partition], question, 1):
        return objections
    t = worst_union(v, partition, ell)
    if objections := _check_taken(v, n, t, taken, ell):
        return objections
    acceptable = sum(value(v, bundle) >= t for bundle in built)
    return [] if acceptable < n - len(taken) else ["she built enough bundles"]


def _check_taken(v: Valuation, n: int, t: Value, taken: Partition, ell: int) -> list[str]:
    if ell and not (is_ordered(v) and all(is_balanced(bundle, n, ell) for bundle in taken)):
        return ["the goods are not ordered, or a bundle that is gone is not balanced"]
    if len(taken) >= n:
        return [f"at most {n - 1} bundles may be gone"]
    if failures := check_bundles(taken, len(v), len(taken), complete=False):
        return [str(failure) for failure in failures]
    return [f"the bundle {bundle} is acceptable" for bundle in taken if value(v, bundle) >= t]
