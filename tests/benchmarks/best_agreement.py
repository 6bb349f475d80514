"""Hold `best` against exhaustive search: `python tests/benchmarks/best_agreement.py [COUNT]`."""

import sys
from collections import Counter
from fractions import Fraction
from random import Random

from ordinal_mms import Instance, best
from ordinal_mms.certificates.of_best import read_best_certificate
from ordinal_mms.spec.certificates.tables import check_table_certificate
from ordinal_mms.spec.definitions import maximin_share


def small_question(seed):
    """With zeros, ties, agents alike up to scale, fractions, ℓ up to 3 and values near 10¹⁸."""
    random = Random(seed)
    n = random.choice([1, 2, 2, 3, 3, 3, 4])
    m = random.randint(1, 6 if n == 4 else 7)
    ell = random.choice([1, 1, 2, 3])
    d = random.choice([ell * n, max(ell, ell * n - 1), random.randint(ell, max(ell, m))])
    top, scale = random.choice([1, 3, 9, 100]), random.choice([1, 1, 10**18, Fraction(1, 6)])
    zeros = random.choice([0, 0, 0.2, 0.5])

    def worth():
        return random.randint(1, top) * scale + random.randint(0, 2) * (scale > 1)

    rows = [[0 if random.random() < zeros else worth() for _ in range(m)] for _ in range(n)]
    for i in range(1, n):
        if random.random() < 0.3:
            rows[i] = [x * (i + 1) for x in rows[random.randrange(i)]]
    return rows, ell, d, random.choice([1, 1, "best", "best", Fraction(3, 4), Fraction(3, 2)])


def all_outcomes(rows):
    """The agents' values under every allocation of all the goods."""
    outcomes = {(0,) * len(rows)}
    for column in zip(*rows, strict=True):
        outcomes = {(*u[:i], u[i] + x, *u[i + 1 :]) for u in outcomes for i, x in enumerate(column)}
    return outcomes


def compare(rows, ell, d, ratio):
    """Assert all that `best` promises, and return its verdict."""
    result = best(Instance.unnamed(rows), ell=ell, out_of=d, ratio=ratio, time_limit=None)
    shares, outcomes = [maximin_share(v, ell, d) for v in rows], all_outcomes(rows)
    bundles = [[int(name[1:]) - 1 for name in agent.bundle] for agent in result.agents]
    got = tuple(sum(v[g] for g in bundle) for v, bundle in zip(rows, bundles, strict=True))
    assert sorted(g for bundle in bundles for g in bundle) == list(range(len(rows[0])))
    assert [(a.value, a.share.lower, a.share.upper) for a in result.agents] == list(
        zip(got, shares, shares, strict=True)
    )
    counted, goal = [i for i, share in enumerate(shares) if share], 1 if ratio == "best" else ratio
    attained = goal
    if counted:
        most = max(min(Fraction(u[i], shares[i]) for i in counted) for u in outcomes)
        attained = most if ratio == "best" else min(most, ratio)
        assert (result.ratio.lower, result.ratio.upper) == (attained, attained)
    assert (result.ratio is None) == (not counted)
    assert result.verdict == ("holds" if attained >= goal else "violated")
    assert result.unproved == ()
    owed = [attained * share for share in shares]
    fair = [u for u in outcomes if all(x >= t for x, t in zip(u, owed, strict=True))]
    assert got in fair
    assert not any(u != got and all(x >= y for x, y in zip(u, got, strict=True)) for u in fair)
    served = {i for i, x in enumerate(got) if x}
    assert not any({i for i, x in enumerate(u) if x} > served for u in fair)
    assert (result.certificate is not None) == bool(
        counted and (ratio == "best" or attained < goal)
    )
    if result.certificate:
        certificate = read_best_certificate(result.certificate)
        assert (certificate.at_most, check_table_certificate(certificate)) == (attained, [])
    return result.verdict.value if counted else "every share is 0"


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
    print(dict(Counter(compare(*small_question(seed)) for seed in range(count))))
