"""The verdict and the notes that the record of a run earns."""

from ordinal_mms.api.conform.results import Counts
from ordinal_mms.spec.verdict import Verdict
from ordinal_mms.verification.conformance.campaign import CampaignRecord
from ordinal_mms.verification.conformance.cases import ConformTask
from ordinal_mms.verification.conformance.implementation import Implementation
from ordinal_mms.verification.conformance.rulings import CaseOutcome

_MOST_REGIONS = 4


def notes_of(record: CampaignRecord, implementation: Implementation) -> tuple[str, ...]:
    """Remarks on how the test went, which the verdict does not tell."""
    form = implementation.form or {}
    unsent = record.vectors_unsent
    killed = _cases(record.kills_from_outside, "time")
    notes = [
        (record.findings, record.interruption),
        (record.findings, record.advice),
        (not implementation.is_called_as_usual, f"It was called as {implementation.call}."),
        (form.get("part") is not None, f"Of its reply, only part {form.get('part')} was judged."),
        (form.get("matrix"), "Its reply was read as a 0/1 matrix with a column for each good."),
        (implementation.afresh, "It stalled in a fork, and was moved to a new interpreter."),
        (record.kills_from_outside, f"It was killed {killed}, seemingly from outside, and rerun."),
        (unsent, f"{_cases(unsent, 'vector')} in the domain went unused."),
        (record.slow_regions, "After time-outs or slow answers, cases like those were rationed."),
    ]
    return tuple(text for applies, text in notes if applies and text)


def verdict_of(record: CampaignRecord, *, replaying: bool) -> tuple[Verdict, str]:
    """The verdict of a test, and the sentences that give its scope."""
    counts = Counts.of(record.totals)
    tested = _cases(counts.tested)
    apart = _set_apart(counts) + _hardly_tested(record)
    if record.findings:
        causes = _cases(len(record.findings), "cause")
        failed = f"It failed {counts.failed:,} of {tested}, from {causes}"
        return Verdict.VIOLATED, f"{failed}{_rounding(record)}.{apart}"
    if counts.suspect:
        reason = record.examples[CaseOutcome.SUSPECT][1]
        if reason:
            return Verdict.UNDECIDED, f"{reason}{apart}"
        return Verdict.UNDECIDED, (
            f"On {_cases(counts.suspect)} it looked wrong, but we could not finish the proof; a "
            f"longer `time_limit` or a smaller `max_goods` may settle it.{apart}"
        )
    if record.interruption:
        return Verdict.UNDECIDED, f"{record.interruption}{apart}"
    if not counts.tested:
        return Verdict.UNDECIDED, f"No case was tested.{apart}"
    if not (record.telling or replaying):
        return Verdict.UNDECIDED, f"Every share was 0 in the {tested} tested.{apart}"
    return Verdict.HOLDS, (
        f"It passed {tested} with up to {_cases(record.most_goods, 'good')}, which proves nothing "
        f"about other inputs.{apart}"
    )


def _rounding(record: CampaignRecord) -> str:
    if record.gross or not all(finding.fault.slight for finding in record.findings):
        return ""
    is_share = record.domain.task is ConformTask.SHARE
    option = "`tolerance=1e-6`" if is_share else "`ratio` just below this one"
    return f", and only by as little as the rounding of floats; a {option} would allow that"


def _hardly_tested(record: CampaignRecord) -> str:
    regions = [str(region) for region in record.slow_regions]
    if len(regions) > _MOST_REGIONS:
        regions[_MOST_REGIONS:] = [f"and {len(regions) - _MOST_REGIONS} more"]
    return f" Hardly tested, since it is slow there: {'; '.join(regions)}." if regions else ""


def _set_apart(counts: Counts) -> str:
    sentences = [
        (counts.declined, "It declined {}."),
        (counts.timed_out, "It was too slow on {}."),
        (counts.impossible, "In {} no allocation can meet the guarantee, so it is not to blame."),
        (counts.unjudged, "In {} we could only bound the share."),
    ]
    return "".join(" " + text.format(_cases(count)) for count, text in sentences if count)


def _cases(count: int, noun: str = "case") -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
