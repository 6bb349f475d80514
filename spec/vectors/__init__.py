"""Test vectors, one file for each topic. An id names the same input in every release."""

import json
from importlib.resources import files
from typing import Any

TOPICS = ("share", "bbfs", "matching", "balancedness", "allocation")


def load_vectors(topic: str) -> dict[str, Any]:
    """The file of vectors for one of the `TOPICS`, as JSON data."""
    data: dict[str, Any] = json.loads(files(__name__).joinpath(f"{topic}.json").read_bytes())
    return data


def vectors_text(data: dict[str, Any]) -> str:
    """A file's JSON with each vector on a line of its own, so that a change shows as one line."""
    head = json.dumps({key: item for key, item in data.items() if key != "vectors"}, indent=2)
    lines = ",\n".join(f"    {json.dumps(vector)}" for vector in data["vectors"])
    return f'{head[:-2]},\n  "vectors": [\n{lines}\n  ]\n}}\n'
