"""The result of `conform` as lines of text, for a terminal, a test runner or a CI report."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from ordinal_mms.api.conform.results import ConformResult, Example, Exhibit, Failure
from ordinal_mms.output.terminal import counted, say, show_table, show_verdict

_MOST_OUTPUT_LINES = 12
_MOST_PAIRS = 6


def input_lines(given: Mapping[str, Any]) -> list[str]:
    """A request's values as Python would list them, with the share that is asked for."""
    share = f"{given['ell']}-out-of-{given['out_of']}"
    if "values" in given:
        return [f"{share} share of [{', '.join(given['values'])}]"]
    rows = [f"agent {i}: [{', '.join(v)}]" for i, v in enumerate(given["valuations"])]
    return [f"{share} shares for {counted(len(rows), 'agent')}", *rows]


def exhibit_text(exhibit: Exhibit) -> str:
    pairs = zip(exhibit.bundles, exhibit.values, strict=True)
    return "   ".join(f"{list(bundle)} = {worth}" for bundle, worth in pairs)


def failure_lines(failure: Failure) -> Iterator[str]:
    """Goods and agents are 0-based positions, as the implementation sees them."""
    agreed = f" Confirmed by {' and '.join(failure.engines)}." if failure.engines else ""
    fields = [
        ("Input", input_lines(failure.input)),
        ("Expected", [failure.expected]),
        ("Got", [failure.got]),
        ("Why", [failure.why + agreed]),
        *((exhibit.title, [exhibit_text(exhibit)]) for exhibit in failure.evidence),
        ("It printed", failure.output.splitlines()[-_MOST_OUTPUT_LINES:]),
        ("Note", list(failure.notes)),
        ("Replay", [failure.replay]),
    ]
    yield from _aligned(fields)


def example_lines(example: Example) -> Iterator[str]:
    fields = [("Input", input_lines(example.input)), ("Reason", example.reason.splitlines())]
    yield from _aligned(fields)


def _aligned(fields: list[tuple[str, list[str]]]) -> Iterator[str]:
    width = max(len(label) for label, _ in fields)
    for label, lines in fields:
        for i, line in enumerate(lines):
            yield f"  {'' if i else label:{width}}  {line}"


def remarks(result: ConformResult) -> list[str]:
    left_out = [f"Left out: {'; '.join(result.left_out)}."] if result.left_out else []
    return [*_reached(result), *left_out, *result.notes]


def _reached(result: ConformResult) -> list[str]:
    coverage = result.coverage
    if result.counts.tested < 2:
        return []
    missed = [pair for pair, count in coverage.pairs.items() if not count]
    line = (
        f"Features reached together: {len(coverage.pairs) - len(missed)} of {len(coverage.pairs)} "
        f"pairs, {coverage.triples:,} triples and {coverage.quadruples:,} sets of four."
    )
    if 0 < len(missed) <= _MOST_PAIRS:
        return [f"{line} Not reached, or impossible: {'; '.join(missed)}."]
    return [f"{line} --json lists the pairs." if missed else line]


def outcome_heading(outcome: str) -> str:
    return outcome.replace("_", " ").capitalize()


def outcomes_seen(result: ConformResult) -> list[str]:
    totals = asdict(result.counts)
    return [key for key, count in totals.items() if count or key in ("passed", "failed")]


def show_conformance(result: ConformResult) -> None:
    say(f"Testing {result.implementation}")
    say(f"Claim: {result.claim}")
    if result.families:
        say()
        _show_families(result)
    for example in result.examples:
        say()
        say(f"{outcome_heading(example.outcome)}, for example:", "bold")
        for line in example_lines(example):
            say(line)
    for number, failure in enumerate(result.failures, 1):
        say()
        say(f"{number}. {failure.title}: {counted(failure.times, 'case')}", "bold red")
        for line in failure_lines(failure):
            say(line)
    if lines := remarks(result):
        say()
        for line in lines:
            say(line)
    show_verdict(result.verdict, result.scope)


def _show_families(result: ConformResult) -> None:
    outcomes = outcomes_seen(result)
    named = [*result.families.items(), ("all", result.counts)]
    rows = [(name, *(f"{asdict(counts)[key]:,}" for key in outcomes)) for name, counts in named]
    headings = list(map(outcome_heading, outcomes))
    show_table(("Cases", *headings), rows, headings)
