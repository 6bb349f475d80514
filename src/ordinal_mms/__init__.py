"""Ordinal maximin shares, after Hosseini, Searns and Segal-Halevi (2022).

The names in `__all__` are the stable API. Each loads on first use, so the command starts quickly.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

# In a checkout, spec/, reference/ and verification/ stand beside src/. The links to them are for
# type checkers, and a ZIP download or a Windows checkout has plain files in their place.
if not os.path.isdir(os.path.join(__path__[0], "spec")):
    __path__.append(os.path.dirname(os.path.dirname(__path__[0])))

if TYPE_CHECKING:
    from ordinal_mms.api.allocate import AllocateResult, allocate
    from ordinal_mms.api.audit.results import AuditResult
    from ordinal_mms.api.audit.verb import audit
    from ordinal_mms.api.best.results import BestResult
    from ordinal_mms.api.best.verb import best
    from ordinal_mms.api.check import CheckResult, check
    from ordinal_mms.api.conform.results import ConformResult
    from ordinal_mms.api.conform.verb import conform
    from ordinal_mms.api.prove import ProveResult, prove
    from ordinal_mms.api.search.results import SearchResult, VerifyResult
    from ordinal_mms.api.search.verb import search
    from ordinal_mms.api.search.verify import verify
    from ordinal_mms.api.share import ShareResult, share
    from ordinal_mms.api.thresholds import (
        ReasonableResult,
        ThresholdsResult,
        meet_thresholds,
        reasonable,
    )
    from ordinal_mms.readers.files import read_instance
    from ordinal_mms.reference.run import ClaimViolation
    from ordinal_mms.spec.errors import InputError
    from ordinal_mms.spec.instance import Instance
    from ordinal_mms.spec.verdict import Verdict

__all__ = [
    "AllocateResult",
    "AuditResult",
    "BestResult",
    "CheckResult",
    "ClaimViolation",
    "ConformResult",
    "InputError",
    "Instance",
    "ProveResult",
    "ReasonableResult",
    "SearchResult",
    "ShareResult",
    "ThresholdsResult",
    "Verdict",
    "VerifyResult",
    "allocate",
    "audit",
    "best",
    "check",
    "conform",
    "meet_thresholds",
    "prove",
    "read_instance",
    "reasonable",
    "search",
    "share",
    "verify",
]

_HOMES = {
    "api.allocate": ("AllocateResult", "allocate"),
    "api.audit.results": ("AuditResult",),
    "api.audit.verb": ("audit",),
    "api.best.results": ("BestResult",),
    "api.best.verb": ("best",),
    "api.check": ("CheckResult", "check"),
    "api.conform.results": ("ConformResult",),
    "api.conform.verb": ("conform",),
    "api.search.results": ("SearchResult", "VerifyResult"),
    "api.prove": ("ProveResult", "prove"),
    "api.search.verb": ("search",),
    "api.search.verify": ("verify",),
    "api.share": ("ShareResult", "share"),
    "api.thresholds": ("ReasonableResult", "ThresholdsResult", "meet_thresholds", "reasonable"),
    "readers.files": ("read_instance",),
    "reference.run": ("ClaimViolation",),
    "spec.errors": ("InputError",),
    "spec.instance": ("Instance",),
    "spec.verdict": ("Verdict",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
