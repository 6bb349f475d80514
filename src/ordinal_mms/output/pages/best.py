"""The page of `best`."""

from fractions import Fraction

from ordinal_mms.api.best.results import BestResult, owed
from ordinal_mms.output.best import MOST_CASES_IF_ASKED, part_text
from ordinal_mms.output.pages.allocate import partition_charts
from ordinal_mms.output.pages.bars import percent
from ordinal_mms.output.pages.rendering import render
from ordinal_mms.output.proofs import case_count, tell_proof
from ordinal_mms.output.results import share_text, size_text

# Bars end at this many times the share, so that one rich agent does not flatten the others.
_LONGEST_BAR = 3


def best_page(result: BestResult) -> str:
    """Every bar is a multiple of that agent's share, so all the marks stand in one line."""
    multiples = [
        Fraction(a.value) / a.share.upper if a.share.upper else None for a in result.agents
    ]
    scale = min(max(1, *filter(None, multiples), result.goal), _LONGEST_BAR)
    proof = result.proof
    return render(
        "best.html",
        result=result,
        size=size_text(result.instance),
        share_text=share_text,
        part_text=part_text,
        bars=[None if x is None else percent(min(x, scale), scale) for x in multiples],
        mark=percent(1, scale),
        longest=_LONGEST_BAR,
        charts=partition_charts(result.agents, result.instance, result.ell),
        bound=proof and owed(proof.at_most, proof.ell, proof.d),
        cases=proof and case_count(proof),
        chapters=tell_proof(proof, MOST_CASES_IF_ASKED) if proof else [],
    )
