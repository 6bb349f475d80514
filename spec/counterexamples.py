"""Check a counterexample with no solver. Each checker returns its objections, if any.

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
    """Disjoint bundles that agents 0 … n − 1 accept, found by trying all. None if there are none.

    >>> acceptable_allocation(2, range(4), lambda i, bundle: len(bundle) >= 2)
    ((0, 1), (2, 3))
    """
    # The pairs (i, goods) for which agents i, i + 1, … are known not to be served by those goods.
    hopeless: set[tuple[int, Bundle]] = set()

    def serve(i: int, rest: Bundle) -> Allocation | None:
        """Bundles of the goods in `rest` for agents i, i + 1, …, of whom the last takes all."""
        if (i, rest) in hopeless or not all(accepts(j, rest) for j in range(i, n)):
            return None
        if i == n - 1:
            return (rest,)
        for bundle in _just_acceptable(i, (), rest, accepts):
            others = serve(i + 1, tuple(g for g in rest if g not in bundle))
            if others:
                return (bundle, *others)
        hopeless.add((i, rest))
        return None

    return serve(0, tuple(goods))


def _just_acceptable(i: int, bag: Bundle, rest: Bundle, accepts: Accepts) -> Iterator[Bundle]:
    """The bundles made by adding goods of `rest` to the bag, in their order, until agent i accepts.

    Every acceptable bundle contains one of these, so no other need be tried.
    """
    if accepts(i, bag):
        yield bag
        return
    for place, g in enumerate(rest):
        yield from _just_acceptable(i, (*bag, g), rest[place + 1 :], accepts)


def owed_at_least(v: Valuation, partition: Partition, question: Question) -> Value:
    """A lower bound on what the question owes her, which this partition proves."""
    return question.ratio * worst_union(v, partition, question.ell)


def check_witnesses(
    valuations: Sequence[Valuation], partitions: Sequence[Partition], question: Question, rows: int
) -> list[str]:
    """Objections to the form of a counterexample: `rows` valuations, each with a d-partition.

    The valuations must be of the question's goods, and keep its limits on kinds, values and order.
    """
    if len(valuations) != rows or len(partitions) != rows:
        return [f"it needs {rows} valuations, each with a partition"]
    m = len(valuations[0]) if question.m is None else question.m
    if any(len(v) != m or any(worth < 0 for worth in v) for v in valuations):
        return [f"each valuation needs {m} values, none of them negative"]
    if len(set(map(tuple, valuations))) > (question.kinds or rows):
        return [f"it has more than {question.kinds} different valuations"]
    if any(len(set(v)) > (question.distinct_values or m) for v in valuations):
        return [f"a valuation has more than {question.distinct_values} different values"]
    if question.ordered and not all(map(is_ordered, valuations)):
        return ["a valuation is not ordered"]
    return [str(failure) for p in partitions for failure in check_bundles(p, m, question.d)]


def check_no_allocation(
    valuations: Sequence[Valuation],
    partitions: Sequence[Partition],
    question: Question,
    proof: Proof | None = None,
) -> list[str]:
    """Objections to the claim that no allocation gives every agent what she is owed.

    With `question.also`, only allocations with that property count. With a `proof` by weights, that
    is checked. Without one, all allocations are tried.

    >>> alone = ((0,), (1,), (2,))
    >>> check_no_allocation([[1, 1, 1]] * 2, [alone] * 2, Question(n=2, m=3, ell=2, d=3))
    []
    """
    objections = check_witnesses(valuations, partitions, question, question.n)
    if objections:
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
    """Objections to the claim that these bundles fail: they are no allocation, or one is too poor.

    With `question.every`, they must be a complete allocation with that property. With
    `question.also`, they fail too if they lack it.
    """
    objections = check_witnesses(valuations, partitions, question, question.n)
    if objections:
        return objections
    if question.every is not None:
        malformed = check_bundles(allocation, len(valuations[0]), question.n)
        if malformed or not is_fair(valuations, allocation, question.every):
            return [f"the bundles are not a complete {question.every.upper()} allocation"]
    owed = [owed_at_least(v, p, question) for v, p in zip(valuations, partitions, strict=True)]
    unfair = check_allocation(valuations, allocation, owed, complete=False)
    if unfair or (question.also and not is_fair(valuations, allocation, question.also)):
        return []
    return ["the allocation serves everyone"]


def check_low_threshold(
    v: Valuation, partition: Partition, t: Value, question: Question, *, or_equal: bool = False
) -> list[str]:
    """Objections to the claim that t is less than she is owed, or if `or_equal`, no more."""
    objections = check_witnesses([v], [partition], question, 1)
    if objections:
        return objections
    owed = owed_at_least(v, partition, question)
    return [] if t < owed or (or_equal and t == owed) else [f"she is owed only {owed}"]


def check_unreasonable(v: Valuation, n: int, t: Value, taken: Partition, ell: int = 0) -> list[str]:
    """Objections to the claim that t is not a reasonable threshold (Definition 1).

    The claim is that after the unacceptable bundles in `taken` go, too few acceptable ones can be
    cut. With ℓ > 0, only ℓ-balanced bundles count. Each top group then has just one good left for
    each bundle, so a bundle that meets every group is balanced.
    """
    objections = _check_taken(v, n, t, taken, ell)
    if objections:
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
    """Objections to the claim that, once `taken` are gone, the divider `built` too few bundles."""
    n, ell = question.n, question.ell
    objections = check_witnesses([v], [partition], question, 1)
    if objections:
        return objections
    t = worst_union(v, partition, ell)
    objections = _check_taken(v, n, t, taken, ell)
    if objections:
        return objections
    acceptable = sum(value(v, bundle) >= t for bundle in built)
    return [] if acceptable < n - len(taken) else ["she built enough bundles"]


def _check_taken(v: Valuation, n: int, t: Value, taken: Partition, ell: int) -> list[str]:
    """Objections to `taken` as fewer than n disjoint, unacceptable and ℓ-balanced bundles."""
    if ell and not (is_ordered(v) and all(is_balanced(bundle, n, ell) for bundle in taken)):
        return ["the goods are not ordered, or a bundle that is gone is not balanced"]
    if len(taken) >= n:
        return [f"at most {n - 1} bundles may be gone"]
    failures = check_bundles(taken, len(v), len(taken), complete=False)
    if failures:
        return [str(failure) for failure in failures]
    return [f"the bundle {bundle} is acceptable" for bundle in taken if value(v, bundle) >= t]
