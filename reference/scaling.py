"""Section 4.1: scale a valuation around a witness partition, the agent's "MMS bundles".

The proof never uses that the partition is optimal. Any d-partition yields a threshold that is met.
"""

from collections import deque
from dataclasses import dataclass
from fractions import Fraction

from ordinal_mms.reference.run import Run
from ordinal_mms.spec import formulas
from ordinal_mms.spec.definitions import value, worst_union
from ordinal_mms.spec.integers import over_common_denominator
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Bundle, Partition, Valuation, Value


@dataclass(frozen=True)
class Normalised:
    """A valuation whose ℓ least valuable MMS bundles total T, the ℓ-th and all others being c."""

    v: Valuation
    mms_bundles: Partition
    T: Value
    c: Value


def scale_share_to_ell(
    v: Valuation, mms_bundles: Partition, ell: int, run: Run
) -> tuple[Valuation, Value]:
    """The first scaling, and its factor. A share of 0 cannot be scaled to ℓ, so it stays 0."""
    numerators, denominator, factor = scaled_numerators(v, mms_bundles, ell, run)
    return [Fraction(numerator, denominator) for numerator in numerators], factor


def scaled_numerators(
    v: Valuation, mms_bundles: Partition, ell: int, run: Run
) -> tuple[list[int], int, Value]:
    """The first scaling as Algorithm 2 uses it: numerators, their denominator, and the factor."""
    whole, unit = over_common_denominator(v)
    share = int(worst_union(whole, mms_bundles, ell))
    if share == 0:
        return whole, unit, 1
    # Each value is multiplied by ℓ and divided by the share, which becomes the denominator.
    scaled = [ell * worth for worth in whole]
    scaled_share = Fraction(worst_union(scaled, mms_bundles, ell), share)
    run.require("scaling/share-is-ell", Relation(scaled_share, "==", ell))
    return scaled, share, Fraction(ell * unit, share)


def trim_bundles(v: Valuation, mms_bundles: Partition, ell: int, run: Run) -> Normalised:
    """The second scaling: lower values until no MMS bundle is worth more than the ℓ-th."""
    ascending = tuple(sorted(mms_bundles, key=lambda bundle: value(v, bundle)))
    T = sum(value(v, bundle) for bundle in ascending[:ell])
    c = value(v, ascending[ell - 1])
    trimmed = list(v)
    # All but the ℓ least valuable bundles come down to c. Those ℓ stay, and so the share does.
    for bundle in ascending[ell:]:
        _lower_to(c, bundle, trimmed, run)
        run.require("scaling/levels-others", Relation(value(trimmed, bundle), "==", c), bundle)
    for bundle in ascending[:ell]:
        unchanged = Relation(value(trimmed, bundle), "==", value(v, bundle))
        run.require("scaling/keeps-smallest", unchanged, bundle)
    d = len(mms_bundles)
    run.require("scaling/total", formulas.total_after_scaling(sum(trimmed), ell, d, T, c))
    return Normalised(trimmed, ascending, T, c)


def _lower_to(c: Value, bundle: Bundle, v: list[Value], run: Run) -> None:
    """Take the bundle's excess over c from goods of the chooser's choice, one after another."""
    excess = value(v, bundle) - c
    goods = deque(bundle)
    while excess > 0:
        g = run.chooser.take("good to reduce", goods)
        cut = min(excess, v[g])
        v[g] -= cut
        excess -= cut
