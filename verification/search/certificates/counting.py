"""Check a pigeonhole fact by counting, so that the checker need not take its formula on trust."""

from collections.abc import Sequence


def tail(count: int, q: int) -> list[int]:
    """The least valuable `count` of the q best goods, by rank."""
    return list(range(q - count + 1, q + 1))


def some_bin_dominates(bundles: Sequence[Sequence[int]], k: int, q: int, d: int) -> bool:
    """However the q best goods lie in d bins, is some bin worth at least one of these bundles?

    A bin with a of the k best goods and b others is worth at least tail(a, k) + tail(b, q). Among
    the bins that this leaves possible, find how many others d of them can hold beside the k best.
    """

    def is_possible(a: int, b: int) -> bool:
        least = tail(a, k) + tail(b, q)
        return not any(
            len(least) >= len(bundle) and all(g <= h for g, h in zip(least, bundle, strict=False))
            for bundle in bundles
        )

    # For each a, the largest b: later entries overwrite earlier ones.
    room = {a: b for a in range(k + 1) for b in range(q - k + 1) if is_possible(a, b)}
    most_others = {0: 0}  # By how many of the k best the bins so far hold.
    for _ in range(d):
        grown: dict[int, int] = {}
        for best, others in most_others.items():
            for a, b in room.items():
                if best + a <= k:
                    grown[best + a] = max(grown.get(best + a, 0), others + b)
        most_others = grown
    return most_others.get(k, -1) < q - k
