"""The results of `search` and `verify` in a terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from ordinal_mms.api.search.results import ConjectureList, SearchResult, VerifyResult, Witness
from ordinal_mms.output.results import bundle_text, show_partitions, valued_bundles
from ordinal_mms.output.terminal import say, show_table, show_verdict
from ordinal_mms.spec.certificates.check import ProofStep
from ordinal_mms.spec.verdict import Verdict

_MOST_COLUMNS = 14
_STEP_HEADINGS = {
    "agents": "Agents",
    "goods": "Goods",
    "out_of": "Out of",
    "top_goods": "Best goods",
    "strategies": "Strategies",
    "lemmas": "Lemmas",
    "solver": "Solver",
    "verdict": "Verdict",
}


def show_conjectures(listed: ConjectureList) -> None:
    rows = [(c["name"], c["claim"], c["out_of"], c["source"]) for c in listed.conjectures]
    show_table(("Name", "Claim", "Default D", "From"), rows)


def show_search(result: SearchResult, certificate: str | None, save: str | None) -> None:
    if result.verdict is not Verdict.HOLDS:
        say(f"Claim: {result.claim}")
    if result.witness is not None:
        _show_witness(result.witness, f"{result.question.ell}-out-of-{result.question.d}")
    if result.certificate is not None:
        if result.witness is not None:
            say()
        headings, rows = steps_table(certificate_steps(result.steps))
        show_table(headings, rows, headings)
    show_verdict(result.verdict, result.scope)
    _show_trusted(result.trusted)
    if resumed := result.pieces["resumed"]:
        say(f"Pieces taken from the checkpoint: {resumed}.")
    if certificate is not None:
        written = result.certificate is not None
        say(f"The certificate is in {certificate}." if written else "No certificate was written.")
    if save is not None and result.witness is not None:
        say(f"The {'counterexample' if result.counterexample else 'instance'} is in {save}.")


def certificate_steps(steps: Sequence[ProofStep]) -> list[dict[str, Any]]:
    """Each step with its strategies and lemmas counted."""
    return [
        {
            "agents": step.question.n,
            "goods": "any" if step.question.m is None else step.question.m,
            "out_of": step.question.d,
            "top_goods": step.K,
            "strategies": len(step.strategies),
            "lemmas": step.lemma_count,
        }
        for step in steps
    ]


def steps_table(steps: Sequence[Mapping[str, Any]]) -> tuple[list[str], list[list[Any]]]:
    """Headings and rows, without the columns that are empty for this kind of certificate."""
    keys = [key for key in _STEP_HEADINGS if any(step.get(key) for step in steps)]
    return [_STEP_HEADINGS[key] for key in keys], [[step[key] for key in keys] for step in steps]


def _show_witness(witness: Witness, kind: str) -> None:
    instance = witness.instance
    say()
    if instance.m <= _MOST_COLUMNS:
        rows = [(a, *v) for a, v in zip(instance.agents, instance.valuations, strict=True)]
        show_table(("Agent", *instance.goods), rows, instance.goods)
    else:
        for agent, v in zip(instance.agents, instance.valuations, strict=True):
            say(f"{agent} values g1 to g{instance.m} at {' '.join(map(str, v))}")
    say()
    show_partitions([agent.share for agent in witness.agents], instance, f"{kind} share")
    if given := [
        (a.name, bundle_text(a.bundle), a.value) for a in witness.agents if a.bundle is not None
    ]:
        say()
        heading = "Bundle" if witness.best_ratio is None else "Bundle in the best allocation"
        show_table(("Agent", heading, "Value"), given, ("Value",))
    parts = {"Taken by others": witness.taken, "Built": witness.built}
    if shown := {label: bundles for label, bundles in parts.items() if bundles}:
        say()
        for label, bundles in shown.items():
            lines = valued_bundles(bundles, instance.valuations[0], instance)
            say(f"{label}: {'  '.join(lines)}")


def show_verify(result: VerifyResult) -> None:
    if result.verdict is not Verdict.HOLDS:
        say(f"Claim: {result.claim}")
    if result.checks:
        headings, rows = steps_table([vars(check) for check in result.checks])
        show_table(headings, rows, headings[:-2])
    if gap := next((check.gap for check in result.checks if check.gap), None):
        say()
        say("No strategy fits agents with these best values:")
        for values in gap:
            say("  " + " ".join(map(str, values)))
    show_verdict(result.verdict, result.scope)
    _show_trusted(result.trusted)


def _show_trusted(trusted: Sequence[str]) -> None:
    if trusted:
        say(f"Trusted: {'; '.join(trusted)}.")
