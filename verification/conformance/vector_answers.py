"""Work out the answer of a test vector from its input, in two independent ways."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any, TypeVar

from ordinal_mms.reference.bidirectional import bbfs, ordered_agent
from ordinal_mms.reference.matching import envy_free_matching
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_allocation, check_partition
from ordinal_mms.spec.definitions import is_balanced, is_envy_free_matching, top_groups
from ordinal_mms.spec.types import Partition, Valuation, Value
from ordinal_mms.verification.conformance.oracle import FIRST_ENGINE, second_engine
from ordinal_mms.verification.conformance.vectors import read_row
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.solve import solve_share

Data = dict[str, Any]
Answer = TypeVar("Answer")
# The expected answer, and the names of the two methods that gave it.
Confirmed = tuple[Data, list[str]]


def _agreed(first: Answer, second: Answer, about: object) -> Answer:
    if first != second:
        raise RuntimeError(f"two methods give {first} and {second} for {about}")
    return first


def _exact_share(v: Valuation, ell: int, d: int, deadline: Deadline) -> tuple[Value, Partition]:
    engines = (FIRST_ENGINE, second_engine(len(v)))
    first, second = (solve_share(v, ell, d, deadline, engine) for engine in engines)
    if not (first.exact and second.exact):
        raise OutOfTime
    return _agreed(first.lower, second.lower, (v, ell, d)), first.partition


def _share(given: Data, stored: Data, deadline: Deadline) -> Confirmed:
    """The share and a partition, by two engines.

    Any partition that attains the share is right, so a stored one that does is kept.
    """
    v = read_row(given["values"])
    ell = given["ell"]
    d = given["out_of"]
    share, partition = _exact_share(v, ell, d, deadline)
    if not check_partition(v, stored.get("partition", []), ell, d, share):
        partition = stored["partition"]
    expected = {"share": str(share), "partition": [list(bundle) for bundle in partition]}
    return expected, [FIRST_ENGINE, second_engine(len(v))]


def _bbfs(given: Data, _: Data, __: Deadline) -> Confirmed:
    """The BBFS, by the reference's bisection and by trying every threshold."""
    v = read_row(given["values"])
    n = given["agents"]
    share = bbfs(ordered_agent(v, n, Run()), n, Run())
    # A bag is one good and a run of consecutive ones, and the BBFS is the value of some bag.
    ordered = sorted(v, reverse=True)
    m = len(v)
    bags = {x + sum(ordered[i:j]) for x in ordered for i in range(m) for j in range(i, m + 1)}
    plain = max(t for t in bags if _bags_filled(ordered, t) >= n)
    return {"bbfs": str(_agreed(share, plain, given))}, ["bisection", "every-threshold"]


def _bags_filled(ordered: Sequence[Value], threshold: Value) -> int:
    """How many bags bidirectional filling completes, written apart from the reference."""
    left = list(ordered)
    filled = 0
    while left:
        bag = left.pop(0)
        while left and bag < threshold:
            bag += left.pop()
        filled += bag >= threshold
    return filled


def _matching(given: Data, _: Data, __: Deadline) -> Confirmed:
    """Who is in a largest envy-free matching, by the reference and by listing them all.

    Largest envy-free matchings differ, but all of them match the same agents.
    """
    accepts = dict(enumerate(given["accepts"]))
    every = list(_envy_free_matchings(given["accepts"]))
    most = max(map(len, every))
    largest = {tuple(sorted(matching)) for matching in every if len(matching) == most}
    (agents,) = _agreed({tuple(sorted(envy_free_matching(accepts, Run())))}, largest, given)
    return {"size": most, "matched_agents": list(agents)}, ["alternating-paths", "every-matching"]


def _envy_free_matchings(accepts: Sequence[Sequence[int]]) -> Iterator[dict[int, int]]:
    edges = {(agent, bundle) for agent, bundles in enumerate(accepts) for bundle in bundles}
    for choice in product(*([None, *bundles] for bundles in accepts)):
        matching = {agent: bundle for agent, bundle in enumerate(choice) if bundle is not None}
        if is_envy_free_matching(edges, matching):
            yield matching


def _balancedness(given: Data, _: Data, __: Deadline) -> Confirmed:
    """Whether a bundle is ℓ-balanced, by the definition and by counting in each group."""
    bundle = given["bundle"]
    n = given["agents"]
    ell = given["ell"]
    counted = all(len(set(bundle) & set(group)) == 1 for group in top_groups(n, ell))
    balanced = _agreed(is_balanced(bundle, n, ell), counted, given)
    return {"balanced": balanced}, ["definition", "group-counts"]


def _allocation(given: Data, _: Data, deadline: Deadline) -> Confirmed:
    """The verdict on an allocation, against shares on which two engines agree."""
    valuations = [read_row(row) for row in given["valuations"]]
    shares = [_exact_share(v, given["ell"], given["out_of"], deadline)[0] for v in valuations]
    owed = [Fraction(given["ratio"]) * share for share in shares]
    failures = check_allocation(valuations, given["allocation"], owed, complete=False)
    expected = {
        "verdict": "violated" if failures else "holds",
        "valid": all(failure.kind == "shortfall" for failure in failures),
        "shares": [str(share) for share in shares],
        "short_agents": [failure.subject for failure in failures if failure.kind == "shortfall"],
    }
    return expected, [FIRST_ENGINE, second_engine(len(valuations[0]))]


_ANSWERS: dict[str, Callable[[Data, Data, Deadline], Confirmed]] = {
    "share": _share,
    "bbfs": _bbfs,
    "matching": _matching,
    "balancedness": _balancedness,
    "allocation": _allocation,
}


def regenerated(topic: str, vector: Data, deadline: Deadline) -> Data:
    """The vector with its answer worked out afresh. Its id, flags and input never change."""
    deadline.check()
    expected, methods = _ANSWERS[topic](vector["input"], vector.get("expected", {}), deadline)
    return {**vector, "expected": expected, "confirmed_by": methods}
