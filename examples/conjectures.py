"""Functions to try with `ordinal-mms search`. Values are neither ordered nor normalised."""

from ordinal_mms.conjectures import share


def round_robin(valuations):
    """For --algorithm: the agents take turns to pick their best remaining good."""
    n, left = len(valuations), list(range(len(valuations[0])))
    bundles = [[] for _ in range(n)]
    for turn in range(len(left)):
        best = max(left, key=valuations[turn % n].__getitem__)
        left.remove(best)
        bundles[turn % n].append(best)
    return bundles


def half_of_proportional(values, n):
    """For --threshold: half her proportional share of all but her n − 1 best goods."""
    return sum(sorted(values, reverse=True)[n - 1 :]) / (2 * n)


def nobody_envies_after_round_robin(valuations):
    """For --predicate."""
    bundles = round_robin(valuations)
    return all(
        sum(v[g] for g in mine) >= sum(v[g] for g in theirs)
        for v, mine in zip(valuations, bundles, strict=True)
        for theirs in bundles
    )


def round_robin_gives_half_the_share(valuations):
    """For --predicate: a conjecture about shares. It is true for two agents."""
    n, bundles = len(valuations), round_robin(valuations)
    return all(
        2 * sum(v[g] for g in mine) >= share(v, 1, n)
        for v, mine in zip(valuations, bundles, strict=True)
    )
