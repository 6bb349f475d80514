"""The page of `conform`."""

from fractions import Fraction

from ordinal_mms.api.conform.results import ConformResult, Failure
from ordinal_mms.output import conform as conformance
from ordinal_mms.output.pages.bars import Chart, partition_chart
from ordinal_mms.output.pages.rendering import render


def conformance_page(result: ConformResult) -> str:
    return render("conform.html", result=result, chart=_chart, words=conformance)


def _chart(failure: Failure, bundles: list[list[int]]) -> Chart:
    """A partition in the values of the agent concerned, with goods labelled by their positions."""
    given = failure.input
    values = given["values"] if "values" in given else given["valuations"][failure.agent or 0]
    worths = {f"[{g}]": Fraction(worth) for g, worth in enumerate(values)}
    return partition_chart(([f"[{g}]" for g in bundle] for bundle in bundles), worths, given["ell"])
