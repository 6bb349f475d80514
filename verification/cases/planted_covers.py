"""Bin-covering instances whose optimum is known, and on which bidirectional filling does badly."""

from random import Random

# So large that the crumbs of thousands of bins come to less than a part of one.
BIN_SIZE = 10**8

# Each planted bin has so many near-equal parts, and so many crumbs that make up the rest.
FAMILIES = {"halves": (2, 1), "thirds": (3, 1), "halves-and-dust": (2, 10)}


def planted_cover(family: str, bins: int, seed: int) -> tuple[list[int], int]:
    """Values that fill `bins` bins exactly, so that no cover has more, and the bin size.

    For up to 10,000 bins, all the crumbs together do not complete the best good. Bidirectional
    filling spends them on it, and then each bin takes one part too many.
    """
    random = Random(seed)
    part_count, crumb_count = FAMILIES[family]
    values = [BIN_SIZE * 3 // 5, BIN_SIZE * 2 // 5]
    for _ in range(bins - 1):
        parts = [BIN_SIZE // part_count - random.randint(10, 1000) for _ in range(part_count)]
        crumb, odd = divmod(BIN_SIZE - sum(parts), crumb_count)
        values += [*parts, crumb + odd, *[crumb] * (crumb_count - 1)]
    random.shuffle(values)
    return values, BIN_SIZE
