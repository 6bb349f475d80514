"""A result's text and page for Python callers, made by the same code as the commands' own.

Printers are listed by name, so that printing one result does not load every verb's solvers.
"""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

from ordinal_mms.output.terminal import captured, show_table, show_verdict
from ordinal_mms.spec.claims import CLAIMS

_PAGES = {
    "AllocateResult": "pages.allocate:allocation_page",
    "AuditResult": "pages.audit:audit_page",
    "BestResult": "pages.best:best_page",
    "ConformResult": "pages.conform:conformance_page",
    "SearchResult": "pages.search:search_page",
}


def text_of(result: Any, *, explain: bool = False) -> str:
    return captured(lambda: _show(result, explain)).rstrip("\n")


def page_of(result: Any) -> str:
    """A result whose command has no --report gets a page with its table."""
    if name := _PAGES.get(type(result).__name__):
        return str(_named(name)(result))
    command = result.to_json()["format"]["name"].removeprefix("ordinal-mms/")
    return str(_named("pages.rendering:render")("table.html", result=result, command=command))


def _named(name: str) -> Callable[..., object]:
    found: Callable[..., object] = resolve_name(f"{__package__}.{name}")
    return found


def _show(result: Any, explain: bool) -> None:
    if instance := getattr(result, "instance", None):
        _named("results:show_size")(instance, ())
    match type(result).__name__:
        case "AllocateResult":
            if explain:
                _named("explain:show_explanation")(result.trace, instance)
            _named("results:show_allocation")(result)
        case "BestResult":
            _named("best:show_best")(result, explain=explain)
        case "ShareResult" if instance:
            _named("results:show_shares")(result, instance)
        case "CheckResult" if instance:
            _named("results:show_check")(result, instance)
        case "AuditResult":
            _named("audit:show_audit")(result, in_full=explain or len(result.claims) < len(CLAIMS))
        case "ConformResult":
            _named("conform:show_conformance")(result)
        case "SearchResult":
            _named("search:show_search")(result, None, None)
        case "VerifyResult":
            _named("search:show_verify")(result)
        case _:
            show_table(*result.table())
            show_verdict(result.verdict, result.scope)
