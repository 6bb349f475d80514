"""Two drafts of an algorithm that aims at half of each agent's share. See docs/workbench.md."""


def worth(v, goods):
    return sum(v[g] for g in goods)


def first_draft(valuations):
    """Fill a bag until someone values it at half of her proportional part, and give it to her."""
    n = len(valuations)
    bundles = [[] for _ in range(n)]
    fill_bags(valuations, list(range(n)), list(range(len(valuations[0]))), bundles)
    return bundles


def second_draft(valuations):
    """The same, but first let anyone leave with one good that is worth that much by itself."""
    agents = list(range(len(valuations)))
    goods = list(range(len(valuations[0])))
    bundles = [[] for _ in agents]
    while len(agents) > 1:
        wishes = (
            (i, g)
            for i in agents
            for g in goods
            if 2 * len(agents) * valuations[i][g] >= worth(valuations[i], goods)
        )
        wish = next(wishes, None)
        if wish is None:
            break
        i, g = wish
        bundles[i] = [g]
        agents.remove(i)
        goods.remove(g)
    fill_bags(valuations, agents, goods, bundles)
    return bundles


def fill_bags(valuations, agents, goods, bundles):
    """Serve these agents from these goods, last good first. The last agent takes what is left."""
    aims = {i: worth(valuations[i], goods) / (2 * len(agents)) for i in agents}
    bag = []
    while goods and len(agents) > 1:
        bag.append(goods.pop())
        taker = next((i for i in agents if worth(valuations[i], bag) >= aims[i]), None)
        if taker is not None:
            bundles[taker] = bag
            agents.remove(taker)
            bag = []
    bundles[agents[0]] = bag + goods
