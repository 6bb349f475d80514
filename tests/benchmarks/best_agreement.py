"""Hold `best` against exhaustive search, on the tables with the seeds from START up to END.

    python tests/benchmarks/best_agreement.py [END [START]]

The search here uses nothing of the package: it lists every partition and every allocation. On
tables this small, `best` would settle each case by one listing. So one table in six is instead
forced through one of the three ways in which larger ones are settled.
"""

import sys
from collections import Counter
from fractions import Fraction
from functools import cache
from random import Random
from typing import NamedTuple
from unittest.mock import patch

from ordinal_mms import Instance, best, check
from ordinal_mms.certificates.of_best import read_best_certificate
from ordinal_mms.spec.certificates.tables import check_table_certificate
from ordinal_mms.verification.allocations.best.leximin import descent, listing, search

PARTS = {
    1: ["1"],
    2: ["2/5,3/5", "37%,63%", "2,1", "1/2,1/2", "9,1"],
    3: ["1/2,1/4,1/4", "2/5,2/5,1/5", "37%,37%,26%", "3,2,1"],
    4: ["2/5,1/5,1/5,1/5", "37%,21%,21%,21%", "3,1,1,1", "4,3,2,1"],
}
WAYS = {
    "one listing": [],
    "descent": [(descent, "_FEW_GOODS", 0)],
    "descent with splits": [(descent, "_FEW_GOODS", 0), (listing, "_MOST_PAIRS", 2)],
    "level by level": [(search, "_MOST_VALUES_FOR_A_DESCENT", 0)],
}


class Question(NamedTuple):
    rows: list
    options: dict
    way: str


def small_question(seed):
    """With zeros, ties, equal goods, agents alike up to scale, fractions and values near 10¹⁸."""
    random = Random(seed)
    n = random.choice([1, 2, 2, 3, 3, 3, 4])
    m = random.randint(1, 6 if n == 4 else 7)
    top = random.choice([1, 3, 9, 100])
    scale = random.choice([1, 1, 10**18, Fraction(1, 6)])
    zeros = random.choice([0, 0, 0.2, 0.5])

    def worth():
        return random.randint(1, top) * scale + random.randint(0, 2) * (scale > 1)

    rows = [[0 if random.random() < zeros else worth() for _ in range(m)] for _ in range(n)]
    if random.random() < 0.2:
        goods = random.choices(range(m), k=m)
        rows = [[v[g] for g in goods] for v in rows]
    for i in range(1, n):
        if random.random() < 0.3:
            rows[i] = [x * (i + 1) for x in rows[random.randrange(i)]]
    options = {"ratio": random.choice([1, 1, "best", "best", Fraction(3, 4), Fraction(3, 2)])}
    if random.random() < 0.4:
        options["entitlements"] = random.sample(random.choice(PARTS[n]).split(","), n)
    else:
        ell = options["ell"] = random.choice([1, 1, 2, 3])
        choices = [ell * n, max(ell, ell * n - 1), random.randint(ell, max(ell, m))]
        options["out_of"] = random.choice(choices)
    [way] = random.choices(list(WAYS), [15, 1, 1, 1])
    return Question(rows, {**options, "seed": seed}, way)


@cache
def splits(v):
    """The values of the bundles that are not empty, least first, in every partition."""
    if not v:
        return {()}
    return {
        tuple(sorted((*loads[:j], v[0] + sum(loads[j : j + 1]), *loads[j + 1 :])))
        for loads in splits(v[1:])
        for j in range(len(loads) + 1)
    }


def share(v, ell, d):
    fitting = (loads for loads in splits(tuple(v)) if len(loads) <= d)
    return max(sum(loads[: max(0, ell - (d - len(loads)))]) for loads in fitting)


def parts_of(texts):
    numbers = [Fraction(x[:-1]) / 100 if x.endswith("%") else Fraction(x) for x in texts]
    return [x / sum(numbers) for x in numbers]


def shares_of(rows, options):
    """With entitlements, d goes well beyond the number of goods, and up to 100 for 37%."""
    if "entitlements" not in options:
        return [share(v, options["ell"], options["out_of"]) for v in rows]
    ds = [*range(1, 2 * len(rows[0]) + 3), 100]
    pairs = zip(rows, parts_of(options["entitlements"]), strict=True)
    return [max(share(v, int(part * d), d) for d in ds) for v, part in pairs]


def all_outcomes(rows):
    """The agents' values under every allocation of all the goods, and how many give each."""
    outcomes = Counter({(0,) * len(rows): 1})
    for column in zip(*rows, strict=True):
        further = Counter()
        for u, count in outcomes.items():
            for i, x in enumerate(column):
                further[(*u[:i], u[i] + x, *u[i + 1 :])] += count
        outcomes = further
    return outcomes


def evenness(u, rows, shares):
    """The ratios from the least up, and then the parts of their totals of those with no share."""
    agents = list(zip(u, rows, shares, strict=True))
    ratios = sorted(Fraction(x, s) for x, _, s in agents if s)
    return ratios, sorted(Fraction(x, sum(v) or 1) for x, v, s in agents if not s)


def answered(instance, options, way):
    patches = [patch.object(*change) for change in WAYS[way]]
    try:
        for each in patches:
            each.start()
        # A forced way is made slow on purpose, so the default effort need not be enough for it.
        effort = float("inf") if patches else None
        return best(instance, **options, effort=effort, time_limit=None)
    finally:
        patch.stopall()


def compare(rows, options, way):
    """Assert all that `best` promises, and return its verdict."""
    result = answered(Instance.unnamed(rows), options, way)
    shares = shares_of(rows, options)
    outcomes = all_outcomes(rows)
    bundles = [[int(name[1:]) - 1 for name in agent.bundle] for agent in result.agents]
    worths = [[sum(v[g] for g in bundle) for bundle in bundles] for v in rows]
    got = tuple(worths[i][i] for i in range(len(rows)))
    assert sorted(g for bundle in bundles for g in bundle) == list(range(len(rows[0])))
    for agent, v, x, s in zip(result.agents, rows, got, shares, strict=True):
        assert (agent.value, agent.share.lower, agent.share.upper) == (x, s, s)
        assert share(v, agent.ell, agent.out_of) == s
    if "entitlements" in options:
        parts = parts_of(options["entitlements"])
        assert [agent.entitlement for agent in result.agents] == parts
        assert all(Fraction(a.ell, a.out_of) <= a.entitlement for a in result.agents)

    ratio = options["ratio"]
    counted = [i for i, s in enumerate(shares) if s]
    attained = goal = 1 if ratio == "best" else ratio
    if counted:
        most = max(min(Fraction(u[i], shares[i]) for i in counted) for u in outcomes)
        attained = most if ratio == "best" else min(most, ratio)
        assert (result.ratio.lower, result.ratio.upper) == (attained, attained)
    assert (result.ratio is None) == (not counted)
    assert result.verdict == ("holds" if attained >= goal else "violated")
    assert result.unproved == ()
    assert (result.certificate is not None) == bool(
        counted and (ratio == "best" or attained < goal)
    )
    if result.certificate:
        certificate = read_best_certificate(result.certificate)
        assert (certificate.at_most, check_table_certificate(certificate)) == (attained, [])

    owed = [attained * s for s in shares]
    fair = [u for u in outcomes if all(x >= t for x, t in zip(u, owed, strict=True))]
    assert not any(u != got and all(x >= y for x, y in zip(u, got, strict=True)) for u in fair)
    served = {u: frozenset(i for i, x in enumerate(u) if x) for u in fair}
    groups = set(served.values())
    fullest = {group for group in groups if not any(group < other for other in groups)}
    kept = {u: evenness(u, rows, shares) for u in fair if served[u] in fullest}
    assert result.leximin
    assert kept[got] == max(kept.values())
    assert result.lottery == (sum(outcomes[u] for u in kept if kept[u] == kept[got]) > 1)

    compare_envy(result, rows, bundles, worths)
    compare_shuffled(result, options, way)
    claims = {key: options[key] for key in options.keys() - {"ratio", "seed"}}
    checked = check(result.instance, result, **claims, ratio=goal)
    verdicts = ["holds" if x >= goal * s else "violated" for x, s in zip(got, shares, strict=True)]
    assert [agent.verdict for agent in checked.agents] == verdicts
    return result.verdict.value if counted else "every share is 0"


def compare_envy(result, rows, bundles, worths):
    agents = range(len(rows))
    envy = {(i, j): worths[i][j] - worths[i][i] for i in agents for j in agents}
    envy = {pair: by for pair, by in envy.items() if by > 0}
    mended = [[rows[i][g] >= by for g in bundles[j]] for (i, j), by in envy.items()]
    expected = {"envy_free": not envy, "ef1": all(map(any, mended)), "efx": all(map(all, mended))}
    assert result.envy.to_json() == expected
    listed = {(i, int(e.agent[1:]) - 1): e.by for i in agents for e in result.envy.of(f"a{i + 1}")}
    assert listed == envy


def compare_shuffled(result, options, way):
    """The same table in another order gives each agent the same goods, by the same account."""
    table = result.instance
    random = Random(options["seed"])
    agents = random.sample(range(table.n), table.n)
    goods = random.sample(range(table.m), table.m)
    shuffled = Instance(
        tuple(table.agents[i] for i in agents),
        tuple(table.goods[g] for g in goods),
        tuple(tuple(table.valuations[i][g] for g in goods) for i in agents),
    )
    if "entitlements" in options:
        options = {**options, "entitlements": [options["entitlements"][i] for i in agents]}

    def account(found):
        return found.scope, {
            a.name: (set(a.bundle), a.ell, a.out_of, list(map(set, a.share.partition)))
            for a in found.agents
        }

    assert account(answered(shuffled, options, way)) == account(result)


if __name__ == "__main__":
    end = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
    start = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    tally = Counter()
    for seed in range(start, end):
        question = small_question(seed)
        try:
            tally[compare(*question)] += 1
        except BaseException:
            print(f"seed {seed}: {question}")
            raise
        tally["with entitlements"] += "entitlements" in question.options
        if seed % 500 == 499:
            print(f"all agree from seed {start} to {seed}", file=sys.stderr, flush=True)
    print(dict(tally))
