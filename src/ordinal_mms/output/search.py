"""The results of `search` and `verify` in a terminal."""

from collections.abc import Sequence

from ordinal_mms.api.search.results import ConjectureList, SearchResult, VerifyResult, Witness
from ordinal_mms.output.results import bundle_text, show_partitions, valued_bundles
from ordinal_mms.output.terminal import say, show_table, show_verdict
from ordinal_mms.spec.verdict import Verdict

_MOST_COLUMNS = 14
_STEP_HEADINGS = ("Agents", "Out of", "Best goods", "Strategies")


def show_conjectures(listed: ConjectureList) -> None:
    rows = [(c["name"], c["claim"], c["out_of"], c["source"]) for c in listed.conjectures]
    show_table(("Name", "Claim", "Default D", "From"), rows)


def show_search(result: SearchResult, certificate: str | None, save: str | None) -> None:
    if result.verdict is not Verdict.HOLDS:
        say(f"Claim: {result.claim}")
    if result.counterexample is not None:
        _show_witness(result.counterexample, f"{result.question.ell}-out-of-{result.question.d}")
    if result.certificate is not None:
        columns = ("agents", "out_of", "top_goods")
        steps = result.certificate["steps"]
        rows = [(*(step[c] for c in columns), len(step["strategies"])) for step in steps]
        show_table(_STEP_HEADINGS, rows, _STEP_HEADINGS)
    show_verdict(result.verdict, result.scope)
    _show_trusted(result.trusted)
    if resumed := result.pieces["resumed"]:
        say(f"Pieces taken from the checkpoint: {resumed}.")
    if certificate is not None:
        written = result.certificate is not None
        say(f"The certificate is in {certificate}." if written else "No certificate was written.")
    if save is not None and result.counterexample is not None:
        say(f"The counterexample is in {save}.")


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
        rows = [
            (c.agents, c.out_of, c.top_goods, c.strategies, c.solver, c.verdict)
            for c in result.checks
        ]
        show_table((*_STEP_HEADINGS, "Solver", "Verdict"), rows, _STEP_HEADINGS)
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
