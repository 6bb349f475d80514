"""Ten allocation algorithms, written as a paper would have them, for `search` to judge."""

from ordinal_mms.conjectures import ordered, picking_sequence, share


def worth(v, bundle):
    return sum(v[g] for g in bundle)


def taking_turns(valuations, turns):
    """Each agent in `turns` picks her best remaining good."""
    left = list(range(len(valuations[0])))
    bundles = [[] for _ in valuations]
    for i in turns:
        best = max(left, key=valuations[i].__getitem__)
        left.remove(best)
        bundles[i].append(best)
    return bundles


def round_robin(valuations):
    n, m = len(valuations), len(valuations[0])
    return taking_turns(valuations, [turn % n for turn in range(m)])


def there_and_back(valuations):
    """The turns go 1 … n, then n … 1, and so on."""
    n, m = len(valuations), len(valuations[0])
    lap = [*range(n), *reversed(range(n))]
    return taking_turns(valuations, [lap[turn % len(lap)] for turn in range(m)])


def greedy_partition(v, parts):
    """Each good, from best to worst, joins the poorest bundle."""
    bundles = [[] for _ in range(parts)]
    for g in sorted(range(len(v)), key=v.__getitem__, reverse=True):
        poorest = min(bundles, key=lambda bundle: worth(v, bundle))
        poorest.append(g)
    return bundles


def longest_first(valuations):
    """The rule of scheduling, for agents who are all like the first."""
    return greedy_partition(valuations[0], len(valuations))


def cut_and_choose(valuations):
    """The first agent cuts greedily, and chooses last."""
    offered = greedy_partition(valuations[0], len(valuations))
    chosen = []
    for v in reversed(valuations):
        best = max(offered, key=lambda bundle: worth(v, bundle))
        offered.remove(best)
        chosen.insert(0, best)
    return chosen


def highest_bidder(valuations):
    agents = range(len(valuations))
    winners = [max(agents, key=bids.__getitem__) for bids in zip(*valuations, strict=True)]
    return [[g for g, winner in enumerate(winners) if winner == i] for i in agents]


def envy_cycles(valuations):
    """Each good of the ordered instance goes to someone whom nobody envies."""
    V = ordered(valuations)
    agents = range(len(V))
    bundles = [[] for _ in agents]

    def envier_of(j):
        return next((i for i in agents if worth(V[i], bundles[i]) < worth(V[i], bundles[j])), None)

    for g in range(len(V[0])):
        while (free := next((j for j in agents if envier_of(j) is None), None)) is None:
            # Everyone is envied, so a walk from each agent to her envier closes a cycle.
            walk = [0]
            while envier_of(walk[-1]) not in walk:
                walk.append(envier_of(walk[-1]))
            cycle = walk[walk.index(envier_of(walk[-1])) :]
            envied = [bundles[j] for j in cycle]
            for i, bundle in zip(cycle[1:] + cycle[:1], envied, strict=True):
                bundles[i] = bundle
        bundles[free].append(g)
    return picking_sequence(valuations, bundles)


def offer(bag, waiting, accepts, bundles):
    """Give the bag to the first waiting agent who accepts it. False if nobody does."""
    takers = [i for i in waiting if accepts(i, bag)]
    if takers:
        bundles[takers[0]] = bag
        waiting.remove(takers[0])
    return bool(takers)


def fill(seeds, fillers, waiting, accepts, bundles):
    """Add goods to each seed until someone accepts it, or they run out."""
    for bag in seeds:
        while not offer(bag, waiting, accepts, bundles):
            if not fillers:
                offer(bag, waiting, lambda *_: True, bundles)
                break
            bag.append(fillers.pop(0))


def reduce_then_fill(valuations, accepts, waiting, reductions, seeds):
    """The shape of most algorithms for a part of the share.

    `reductions(k)` and `seeds(k)` list bags for k agents, by positions among the goods left.
    `accepts(i, bag, left, k)` says whether agent i is content with a bag.
    """
    left = list(range(len(valuations[0])))
    bundles = [[] for _ in valuations]

    def at(positions):
        return [left[p] for p in positions if p < len(left)]

    def as_things_stand():
        goods = list(left)
        k = len(waiting)
        return lambda i, bag: accepts(i, bag, goods, k)

    while waiting:
        bags = map(at, reductions(len(waiting)))
        given = next((bag for bag in bags if offer(bag, waiting, as_things_stand(), bundles)), None)
        if given is None:
            break
        left = [g for g in left if g not in given]
    bags = [at(positions) for positions in seeds(len(waiting))]
    fillers = [g for g in left if not any(g in bag for bag in bags)]
    fill(bags, fillers, waiting, as_things_stand(), bundles)
    return picking_sequence(valuations, bundles)


def scaled_by_shares(valuations):
    """The ordered values of each agent who has a share, as parts of that share."""
    shares = [share(v, 1, len(valuations)) for v in valuations]
    rows = enumerate(ordered(valuations))
    return {i: [x / shares[i] for x in v] for i, v in rows if shares[i] > 0}


def three_quarters(valuations):
    """After Garg and Taki: four reductions, then bags seeded with goods j and 2k + 1 − j."""
    V = scaled_by_shares(valuations)
    return reduce_then_fill(
        valuations,
        accepts=lambda i, bag, _left, _k: worth(V[i], bag) >= 0.75,
        waiting=list(V),
        reductions=lambda k: [[0], [k - 1, k], [2 * k - 2, 2 * k - 1, 2 * k], [0, 2 * k]],
        seeds=lambda k: [[j, 2 * k - 1 - j] for j in range(k)],
    )


def more_than_half(valuations):
    """Nobody takes just half her share, so that ratio is approached and never reached."""
    V = scaled_by_shares(valuations)
    return reduce_then_fill(
        valuations,
        accepts=lambda i, bag, _left, _k: worth(V[i], bag) > 1 / 2,
        waiting=list(V),
        reductions=lambda _k: [[0]],
        seeds=lambda k: [[] for _ in range(k)],
    )


def two_thirds(valuations):
    """After Garg, McGlaughlin and Taki: what is left is scaled to the number of agents left."""
    V = ordered(valuations)

    def accepts(i, bag, left, k):
        total = worth(V[i], left)
        return total == 0 or worth(V[i], bag) * k / total >= 2 / 3

    return reduce_then_fill(
        valuations,
        accepts,
        waiting=list(range(len(V))),
        reductions=lambda k: [[0], [k - 1, k]],
        seeds=lambda k: [[j] for j in range(k)],
    )


def up_to_a_constant(valuations):
    """It minds the scale: a bag closes at 1, whatever the shares. The last agent has the rest."""
    bundles = [[] for _ in valuations]
    i = 0
    for g in range(len(valuations[0])):
        bundles[i].append(g)
        if worth(valuations[i], bundles[i]) >= 1 and i + 1 < len(valuations):
            i += 1
    return bundles


ALL = (
    round_robin,
    there_and_back,
    longest_first,
    cut_and_choose,
    highest_bidder,
    envy_cycles,
    three_quarters,
    more_than_half,
    two_thirds,
    up_to_a_constant,
)
