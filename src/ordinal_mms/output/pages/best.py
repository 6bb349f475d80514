"""The page of `best`."""

from ordinal_mms.api.best.results import BestResult, owed
from ordinal_mms.output.best import MOST_CASES_IF_ASKED, on_higher_ratios, part_text
from ordinal_mms.output.pages.allocate import partition_charts
from ordinal_mms.output.pages.bars import meters
from ordinal_mms.output.pages.rendering import render
from ordinal_mms.output.proofs import case_count, tell_proof
from ordinal_mms.output.results import share_text, size_text


def best_page(result: BestResult) -> str:
    proof = result.proof
    return render(
        "best.html",
        result=result,
        size=size_text(result.instance),
        on_higher_ratios=on_higher_ratios(result),
        share_text=share_text,
        part_text=part_text,
        meters=meters(result.agents, result.goal),
        charts=partition_charts(result.agents, result.instance, result.ell),
        bound=proof and owed(proof.at_most, proof.ell, proof.d),
        cases=proof and case_count(proof),
        chapters=tell_proof(proof, MOST_CASES_IF_ASKED) if proof else [],
    )
