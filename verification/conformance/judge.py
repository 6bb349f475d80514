"""Judge a reply by the guarantee, never by what our own code would have answered."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import permutations

from ordinal_mms.spec.checkers import check_bundles
from ordinal_mms.spec.definitions import value, worst_union
from ordinal_mms.spec.envy import envies
from ordinal_mms.spec.types import Partition, Valuation, Value, simplest
from ordinal_mms.verification.conformance import oracle
from ordinal_mms.verification.conformance.cases import Case, ConformTask
from ordinal_mms.verification.conformance.replies import (
    BundlesReply,
    Crashed,
    Malformed,
    NumberReply,
    Silent,
    short,
)
from ordinal_mms.verification.conformance.rulings import CaseOutcome, CaseRuling, Fault, FaultKind
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.shares.bounds import ShareBounds

Answer = NumberReply | BundlesReply
Mishap = Crashed | Malformed | Silent

# Up to this many goods an exact share is cheap, so it is computed even where a bound would do.
EXACT_GOODS = 16
# A float within one part in this many of the share is blamed on rounding, as solvers' answers are.
_ROUNDING_PARTS = 10**6
# The slack of a case in which nothing is owed. It is finite, so that a climb can compare it.
_MOST_SLACK = Fraction(1000)


@dataclass(frozen=True)
class ReplyJudge:
    """The guarantee under test: `ratio` times the share, to within a relative `tolerance`.

    With `also`, an allocation must be "ef1" or "efx" too.
    """

    ratio: Value = 1
    tolerance: Value = 0
    also: str | None = None

    def rule(self, case: Case, reply: Answer | Mishap, deadline: Deadline) -> CaseRuling:
        """The ruling on a reply to either task.

        A `Silent` reply is taken to be a confirmed hang.
        """
        if case.task is ConformTask.ALLOCATE:
            return self._rule_allocation(case, reply, deadline)
        share = oracle.cheap_share(case, 0)
        if case.m <= EXACT_GOODS or isinstance(reply, Answer):
            share = oracle.best_share(case, 0, deadline)
        return self.rule_share(case, reply, share)

    def margin(self, share: Value) -> Value:
        return self.tolerance * max(1, share)

    def rule_share(self, case: Case, reply: Answer | Mishap, share: ShareBounds) -> CaseRuling:
        """The ruling on a share function's reply. A pass needs the exact share."""
        if isinstance(reply, NumberReply):
            fault = self._number_fault(case, reply, share)
        elif isinstance(reply, BundlesReply):
            fault = self._partition_fault(case, reply.bundles, share)
        else:
            fault = _mishap(case, reply, _bounds_text(share))
        if fault:
            alone = replace(case, change=None)
            return CaseRuling(
                CaseOutcome.FAILED, replace(fault, case=alone, partition=share.partition)
            )
        if not share.exact:
            return CaseRuling(CaseOutcome.UNJUDGED)
        if self.ratio == 1 or not share.lower or not isinstance(reply, Answer):
            return CaseRuling(CaseOutcome.PASSED, telling=share.lower > 0)
        slack = float(Fraction(claims(case, reply)[0]) / share.lower)
        return CaseRuling(CaseOutcome.PASSED, telling=True, slack=slack)

    def _number_fault(self, case: Case, reply: NumberReply, share: ShareBounds) -> Fault | None:
        """What is wrong with a number, if none of its readings is an acceptable share."""
        least = self._least(share)
        most = share.upper + self.margin(share.upper)
        if any(least <= reading <= most for reading in reply.readings):
            return None
        above = [reading for reading in reply.readings if reading > most]
        if above:
            why = f"No partition secures more than {share.upper}."
            fault = Fault(
                case, FaultKind.WRONG_SHARE, "too high", _bounds_text(share), reply.text, why
            )
            fault = replace(fault, too_high=min(above) - self.margin(share.upper))
            bar = share.upper
        else:
            why = f"Our partition secures {share.lower}" + (self._owed() or ", which is more")
            fault = self._too_low(case, share, reply.text, f"{why}.")
            bar = self.ratio * share.lower
        error = abs(Fraction(reply.readings[0] - bar))
        is_slight = _is_slight(error, case.valuations[0])
        if reply.is_float and (is_slight or error * _ROUNDING_PARTS <= bar):
            why = "The float is near the share, but is not it. Be exact, or give a `tolerance`."
            return replace(fault, cause="rounding", why=why, slight=True, specific=True)
        return replace(fault, slight=is_slight)

    def _partition_fault(self, case: Case, bundles: Partition, share: ShareBounds) -> Fault | None:
        """What is wrong with a partition, if anything.

        Goods and empty bundles may be left out, as long as the share is attained.
        """
        padded = with_empty_bundles(bundles, case.d)
        if not check_bundles(padded, case.m, case.d, complete=False):
            secured = simplest(worst_union(case.valuations[0], padded, case.ell))
            if secured > share.upper:
                raise RuntimeError(f"{bundles} beats our upper bound for {case.to_json()}")
            if secured >= self._least(share):
                return None
            if len(bundles) == case.d:
                why = f"Its partition secures {secured}, and ours secures {share.lower}"
                fault = self._too_low(case, share, str(secured), f"{why}{self._owed()}.")
                slight = _is_slight(self.ratio * share.lower - secured, case.valuations[0])
                return replace(fault, reply=bundles, slight=slight)
        return _invalid(case, FaultKind.INVALID_PARTITION, bundles, case.d)

    def _least(self, share: ShareBounds) -> Value:
        return self.ratio * share.lower - self.margin(share.lower)

    def _owed(self) -> str:
        return "" if self.ratio == 1 else f", and she is owed {self.ratio} of that"

    def _too_low(self, case: Case, share: ShareBounds, got: str, why: str) -> Fault:
        owed = _bounds_text(share) if self.ratio == 1 else str(simplest(self.ratio * share.lower))
        return Fault(case, FaultKind.WRONG_SHARE, "too low", owed, got, why)

    def _rule_allocation(
        self, case: Case, reply: Answer | Mishap, deadline: Deadline
    ) -> CaseRuling:
        """The ruling on an allocator: it fails by a lower bound, and passes by an upper one."""
        if not isinstance(reply, BundlesReply):
            assert not isinstance(reply, NumberReply)
            return self._blame(_mishap(case, reply, "an allocation"), deadline)
        bundles = reply.bundles
        invalid = _invalid(case, FaultKind.INVALID_ALLOCATION, bundles, case.n)
        if invalid:
            return self._blame(invalid, deadline)
        envy = _envy(case, bundles, self.also) if self.also else None
        if envy:
            return CaseRuling(CaseOutcome.FAILED, envy)
        worths = [simplest(value(v, own)) for v, own in zip(case.valuations, bundles, strict=True)]
        shares = [self._share_to_judge(case, i, worths[i], deadline) for i in range(case.n)]
        for i, (worth, share) in enumerate(zip(worths, shares, strict=True)):
            if worth < self.ratio * share.lower:
                return self._blame(self._missed(case, i, worth, share, bundles), deadline)
        pairs = list(zip(worths, shares, strict=True))
        if any(worth < self.ratio * share.upper for worth, share in pairs):
            return CaseRuling(CaseOutcome.UNJUDGED)
        slacks = [Fraction(worth) / share.lower for worth, share in pairs if share.lower]
        slack = float(min([*slacks, _MOST_SLACK]))
        return CaseRuling(CaseOutcome.PASSED, telling=bool(slacks), slack=slack)

    def _share_to_judge(self, case: Case, i: int, worth: Value, deadline: Deadline) -> ShareBounds:
        """Bounds on agent i's share. With many goods, cheap ones do if they show her content."""
        if case.m > EXACT_GOODS:
            rough = oracle.cheap_share(case, i)
            if worth >= self.ratio * rough.upper:
                return rough
        return oracle.best_share(case, i, deadline)

    def _missed(
        self, case: Case, i: int, worth: Value, share: ShareBounds, bundles: Partition
    ) -> Fault:
        """The fault that agent i has less than she is owed."""
        owed = simplest(self.ratio * share.lower)
        why = f"Agent {i} gets {worth}, but her partition secures {share.lower}{self._owed()}."
        kind = FaultKind.GUARANTEE_MISSED
        fault = Fault(case, kind, "too little", str(owed), str(worth), why, bundles, i)
        slight = _is_slight(owed - worth, case.valuations[i])
        return replace(fault, partition=share.partition, slight=slight)

    def _blame(self, fault: Fault, deadline: Deadline) -> CaseRuling:
        """The ruling on an allocator's fault.

        Whatever it did, an allocator is at fault only if some allocation meets the guarantee.
        """
        case = fault.case
        try:
            shares = [oracle.best_share(case, i, deadline) for i in range(case.n)]
            fair = oracle.fair_allocation(case, shares, self.ratio, deadline)
        except (oracle.Unsettled, OutOfTime):
            return CaseRuling(CaseOutcome.SUSPECT)
        if fair is None:
            owed = ", ".join(str(simplest(self.ratio * share.lower)) for share in shares)
            return CaseRuling(CaseOutcome.IMPOSSIBLE, reason=f"The agents are owed {owed}.")
        return CaseRuling(CaseOutcome.FAILED, replace(fault, allocation=fair))


def with_empty_bundles(bundles: Partition, d: int) -> Partition:
    return (*bundles, *[()] * (d - len(bundles)))


def _is_slight(error: Value, v: Valuation) -> bool:
    """Whether an error is as small as the rounding of floats.

    Adding these values in doubles could be off by as much.
    """
    return error * 2**52 <= len(v) * sum(v)


def _bounds_text(share: ShareBounds) -> str:
    return str(share.lower) if share.exact else f"{share.lower} to {share.upper}"


def _invalid(case: Case, kind: FaultKind, bundles: Partition, count: int) -> Fault | None:
    """The fault, if these are not `count` disjoint bundles of existing goods."""
    failures = check_bundles(bundles, case.m, count, complete=False)
    if not failures:
        return None
    expected = f"{count} disjoint {'list' if count == 1 else 'lists'} of positions below {case.m}"
    got = short(str([list(bundle) for bundle in bundles]))
    cause = failures[0].kind.replace("-", " ")
    return Fault(case, kind, cause, expected, got, f"{str(failures[0]).capitalize()}.")


def _envy(case: Case, bundles: Partition, notion: str) -> Fault | None:
    """The fault, if some agent envies another beyond what the notion allows."""
    for i, j in permutations(range(case.n), 2):
        v = case.valuations[i]
        if not envies(v, bundles[i], bundles[j], notion):
            continue
        own = simplest(value(v, bundles[i]))
        pick, which = (max, "best") if notion == "ef1" else (min, "least")
        good = pick(bundles[j], key=v.__getitem__)
        rest = simplest(value(v, bundles[j]) - v[good])
        why = (
            f"Agent {i} gets {own}, but values agent {j}'s bundle at {rest} even without its "
            f"{which} good, {good}."
        )
        cause = f"not {notion.upper()}"
        kind = FaultKind.GUARANTEE_MISSED
        return Fault(case, kind, cause, str(rest), str(own), why, bundles, i)
    return None


def _mishap(case: Case, reply: Mishap, expected: str) -> Fault:
    """The fault of a crash, an unreadable reply or a hang."""
    if isinstance(reply, Crashed):
        why = "It failed on a valid input, instead of answering or declining."
        return Fault(
            case, FaultKind.CRASH, reply.place, expected, reply.message, why, specific=reply.located
        )
    if isinstance(reply, Malformed):
        why = f"The reply {reply.problem}."
        return Fault(case, FaultKind.MALFORMED_REPLY, reply.problem, expected, reply.text, why)
    if reply.stray:
        why = "It wrote a line that is no reply, and then waited."
        return Fault(case, FaultKind.MALFORMED_REPLY, "is no reply", expected, reply.stray, why)
    why = "The input is small enough to try every partition, and waiting for a core did not count."
    if not case.tiny:
        why = f"It answers an input one step smaller at once. {why}"
    return Fault(case, FaultKind.HANG, "no answer", expected, reply.message, why)


def claims(case: Case, answer: Answer) -> tuple[Value, ...]:
    """The values that an answer may mean the share to be."""
    if isinstance(answer, NumberReply):
        return answer.readings
    return (worst_union(case.valuations[0], with_empty_bundles(answer.bundles, case.d), case.ell),)
