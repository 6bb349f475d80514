"""An algorithm in the style of the literature, which fails only at corners.

It aims at a part of each share. It hands out any of four small sets that someone accepts, and then
fills bags that start with goods j and 2k + 1 − j. For n agents it can be held to 3n/(4n − 2).
"""

from fractions import Fraction

from ordinal_mms.conjectures import ordered, picking_sequence, share


def aiming_at(ratio, valuations):
    n = len(valuations)
    table = ordered(valuations)
    aims = [ratio * share(v, 1, n) for v in table]
    waiting = [i for i in range(n) if aims[i] > 0]
    goods = list(range(len(table[0])))
    bundles = [[] for _ in range(n)]

    def taker(bundle):
        return next((i for i in waiting if sum(table[i][g] for g in bundle) >= aims[i]), None)

    def give(i, bundle):
        bundles[i] = bundle
        waiting.remove(i)
        goods[:] = [g for g in goods if g not in bundle]

    while waiting:
        k = len(waiting)
        sets = [goods[:1], goods[k - 1 : k + 1], goods[2 * k - 2 : 2 * k + 1]]
        sets.append(goods[:1] + goods[2 * k : 2 * k + 1])
        wanted = next((bundle for bundle in sets if taker(bundle) is not None), None)
        if wanted is None:
            break
        give(taker(wanted), wanted)
    k = len(waiting)
    fillers = goods[2 * k :]
    for bag in [goods[j : j + 1] + goods[2 * k - 1 - j : 2 * k - j] for j in range(k)]:
        while fillers and taker(bag) is None:
            bag.append(fillers.pop(0))
        give(waiting[0] if taker(bag) is None else taker(bag), bag)
    return picking_sequence(valuations, bundles)


def at_86(valuations):
    return aiming_at(Fraction(86, 100), valuations)


def at_83(valuations):
    return aiming_at(Fraction(83, 100), valuations)
