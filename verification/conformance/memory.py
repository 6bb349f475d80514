"""The memory that a program may use, and the failures that a tighter limit may have caused."""

import re
import sys

from ordinal_mms.verification.conformance.rulings import CaseOutcome, CaseRuling, FaultKind

# A table over all sums can fill the machine long before its time is up.
MOST_MEMORY = 2 << 30
# How a library fails when it cannot load. OpenBLAS exits, or interrupts its own process.
_STARVED = re.compile(
    r"exited with|killed by|memory|can't start new thread"
    r"|^(ImportError|OSError|SystemError|KeyboardInterrupt)\b",
    re.IGNORECASE,
)


def unless_starved(ruling: CaseRuling) -> CaseRuling:
    """The ruling, or a mere suspicion if the failure may be due to the user's `ulimit`."""
    fault = ruling.fault
    if fault is None or fault.kind not in (FaultKind.CRASH, FaultKind.HANG):
        return ruling
    limit = _inherited_limit()
    if limit >= MOST_MEMORY or not _STARVED.search(fault.got):
        return ruling
    reason = (
        f"It failed ({fault.got}), but it may use only {limit >> 20:,} MiB of memory here; "
        "raise the `ulimit`, and try again."
    )
    return CaseRuling(CaseOutcome.SUSPECT, reason=reason)


def _inherited_limit() -> int:
    """The bytes that a child of this process can have, up to `MOST_MEMORY`."""
    if sys.platform == "win32":
        return MOST_MEMORY
    import resource

    limits = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return min([MOST_MEMORY, *(each for each in limits if each != resource.RLIM_INFINITY)])
