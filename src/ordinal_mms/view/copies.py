"""Which goods of a table are copies of one good, such as the units of cash."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from ordinal_mms.spec.instance import Instance

# The readers number the copies of a good in this way.
_COPY = re.compile(r"(.+)\.\d+")


def copies_in(instance: Instance) -> dict[str, str]:
    """Each copy, with the name of its original. Copies are numbered, and equal to everyone.

    >>> copies_in(Instance(("Ann",), ("cash.1", "cash.2", "no.1", "no.2"), ((5, 5, 1, 2),)))
    {'cash.1': 'cash', 'cash.2': 'cash'}
    """
    numbered = defaultdict(list)
    for g, good in enumerate(instance.goods):
        match = _COPY.fullmatch(good)
        if match:
            numbered[match[1]].append(g)
    return {
        instance.goods[g]: original
        for original, goods in numbered.items()
        if len(goods) > 1 and all(len({v[g] for g in goods}) == 1 for v in instance.valuations)
        for g in goods
    }


def gathered(bundle: Sequence[str], copies: Mapping[str, str]) -> dict[str, list[str]]:
    """The goods of a bundle by their labels. Copies go together, as in "cash × 40"."""
    originals = defaultdict(list)
    for good in bundle:
        originals[good in copies, copies.get(good, good)].append(good)
    return {
        f"{name} × {len(goods)}" if is_copy else name: goods
        for (is_copy, name), goods in originals.items()
    }
