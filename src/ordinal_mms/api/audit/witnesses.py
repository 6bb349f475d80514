"""An erratum's witness as a chart."""

from fractions import Fraction
from typing import Any

from ordinal_mms.api.audit.findings import ClaimReport
from ordinal_mms.spec.types import Value
from ordinal_mms.view.charts import Bars, bundles_chart

LABELS = {
    "n": "Agents, n",
    "m": "Goods, m",
    "ell": "ℓ",
    "epsilon": "ε",
    "values": "Values of g₁, g₂, …",
    "partition": "MMS bundles",
    "cut": "The cut",
    "T": "Threshold, T",
    "taken": "Bundles that earlier agents took",
    "built": "Bundles that the divider builds",
    "unfinished": "The unfinished bag",
}
_BUNDLES = ("partition", "cut", "taken", "built", "unfinished")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def witness_chart(claim: ClaimReport) -> Bars | None:
    """All its bundles on one scale, or else its goods. The first bar of each kind has its label.

    Only an erratum's witness has a known shape, with goods that are numbered from 1.
    """
    data: dict[str, Any] = dict(claim.witness or {})
    if claim.repair is None or "values" not in data:
        return None
    worths: dict[str, Value] = {_good(g): Fraction(x) for g, x in enumerate(data["values"], 1)}
    kinds = {
        LABELS[key]: [list(map(_good, bundle)) for bundle in data[key]]
        for key in _BUNDLES
        if key in data
    } or {"All the goods": [list(worths)]}
    threshold = data.get("T", data.get("threshold"))
    return bundles_chart(
        [bundle for bundles in kinds.values() for bundle in bundles],
        worths,
        threshold=None if threshold is None else Fraction(threshold),
        notes=["" if j else label for label, each in kinds.items() for j in range(len(each))],
    )


def witness_facts(claim: ClaimReport, chart: Bars | None) -> dict[str, object]:
    """What the chart does not show, by label."""
    drawn = _BUNDLES if chart else ()
    labels = LABELS if claim.repair is not None else {}
    return {labels.get(k, k): x for k, x in (claim.witness or {}).items() if k not in drawn}


def _good(number: int) -> str:
    return f"g{number}".translate(_SUBSCRIPTS)
