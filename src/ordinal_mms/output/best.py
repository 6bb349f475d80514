"""The result of `best` in a terminal."""

from fractions import Fraction

from ordinal_mms.api.allocate import AgentAllocation
from ordinal_mms.api.best.results import BestResult, percentage
from ordinal_mms.output.explain import show_chapters
from ordinal_mms.output.proofs import case_count, tell_proof
from ordinal_mms.output.results import goods_text, share_lines
from ordinal_mms.output.terminal import counted, say, show_table, show_verdict
from ordinal_mms.spec.verdict import Verdict

_MOST_CASES = 8
MOST_CASES_IF_ASKED = 60


def part_text(agent: AgentAllocation) -> str:
    """Her value as a percentage of her share."""
    if not agent.share.upper:
        return "no share"
    part = percentage(Fraction(agent.value) / agent.share.upper)
    return part if agent.share.exact else f"≥ {part}"


def on_higher_ratios(result: BestResult) -> str:
    """Empty unless the search stopped at its goal, though more may be had."""
    if result.seeks_ratio or result.ratio is None or result.ratio.lower != result.goal:
        return ""
    return "Everyone has enough. To give the worst off as much as can be, add --ratio best."


def show_best(result: BestResult, *, explain: bool = False) -> None:
    """The proof of a violation comes first, so that the answer is the last thing on the screen."""
    if result.proof is not None and (explain or result.verdict is Verdict.VIOLATED):
        if chapters := tell_proof(result.proof, MOST_CASES_IF_ASKED if explain else _MOST_CASES):
            show_chapters(chapters, result.instance)
        else:
            size = counted(case_count(result.proof), "case")
            say(f"The proof ({size}) is too large to print; --certificate saves it for `verify`.")
            say()
    text = result.instance.notation.text
    rows = [
        (a.name, goods_text(a.bundle), text(a.value), share_lines(a.share, text), part_text(a))
        for a in result.agents
    ]
    numeric = ("Value", f"{result.ell}-out-of-{result.out_of} share", "Of her share")
    show_table(("Agent", "Bundle", *numeric), rows, numeric)
    if hint := on_higher_ratios(result):
        say()
        say(hint)
    show_verdict(result.verdict, result.scope)
