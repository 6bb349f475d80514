"""`reference.greedy` on many valuations at once, in whole numbers."""

import numpy as np

from ordinal_mms.verification.experiments.model import Integers


def greedy_bundle_values(ordered: Integers, d: int) -> Integers:
    """The values of the d bundles that the greedy rule makes of each valuation.

    `ordered[j, i]` is valuation i's j-th best good. Row i of the result ascends.
    """
    m, count = ordered.shape
    loads = np.zeros((count, d), ordered.dtype)
    loads[:, : min(m, d)] = ordered[:d].T
    flat = loads.reshape(-1)
    row_starts = np.arange(count) * d
    for good in ordered[d:]:
        flat[row_starts + loads.argmin(axis=1)] += good
    loads.sort(axis=1)
    return loads
