"""JSON schemas, one file for each version of each format. A released file never changes meaning."""

import json
from importlib.resources import files
from typing import Any


def format_tag(name: str, version: int) -> dict[str, object]:
    """The `format` key of every object that we write."""
    return {"name": f"ordinal-mms/{name}", "version": version}


def load_schema(name: str, version: int) -> dict[str, Any]:
    """The JSON schema of one version of a format."""
    text = files(__name__).joinpath(f"{name}-{version}.json").read_text(encoding="utf-8")
    schema: dict[str, Any] = json.loads(text)
    return schema
