"""The text that `--json` prints."""

import json
from collections.abc import Iterator
from typing import Any

# A longer partition is almost all empty bundles, which nobody reads one by one.
_MOST_BUNDLES_TO_INDENT = 1000


def json_text(data: dict[str, Any]) -> str:
    """The object as indented JSON, ending in a line break."""
    return "".join([*_json_pieces(data, "\n"), "\n"])


def _json_pieces(item: Any, margin: str) -> Iterator[str]:
    """As `json.dumps` with an indent of 2, but a partition of many empty bundles takes one line.

    Indenting would take half a second and 100 MB for each million bundles.
    """
    inner = margin + "  "
    if isinstance(item, list) and len(item) > _MOST_BUNDLES_TO_INDENT and item[-1] == []:
        yield json.dumps(item, separators=(",", ":"), check_circular=False)
    elif isinstance(item, dict) and item:
        for place, (key, entry) in enumerate(item.items()):
            yield "," if place else "{"
            yield f"{inner}{json.dumps(str(key))}: "
            yield from _json_pieces(entry, inner)
        yield margin + "}"
    elif isinstance(item, list) and item and isinstance(item[0], dict):
        for place, entry in enumerate(item):
            yield ("," if place else "[") + inner
            yield from _json_pieces(entry, inner)
        yield margin + "]"
    elif isinstance(item, list | tuple):
        yield json.dumps(item, indent=2).replace("\n", margin)
    else:
        yield json.dumps(item)
