"""The finished pieces of one question, kept in a file that a kill cannot damage."""

import hashlib
import json
import os
import warnings
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.schemas import format_tag
from ordinal_mms.verification.runner.atomic import NoRoom, write_atomically

# The first release tied an experiment to one version of numpy, whose samples are as good as any.
_IGNORED = ("numpy",)


class Checkpoint:
    """A file with the value of each `finished` piece of one question, by the piece's key.

    A file that is not this question's checkpoint is refused, and left as it is. Every later release
    resumes it, so whoever changes what a piece computes must change its key.
    """

    def __init__(self, path: str | os.PathLike[str], question: Mapping[str, Any]) -> None:
        self._path = path
        self._header = {
            "format": format_tag("checkpoint", 1),
            "written_by": version("ordinal-mms"),
            "question": json.loads(json.dumps(question)),
        }
        self.finished: dict[str, Any] = self._read()

    def add(self, key: str, value: Any) -> None:
        """Record a finished piece, and save the file at once."""
        self.finished[key] = value
        self.write()

    def write(self) -> None:
        """Save the file. A full disk does not end the run, whose result would be lost with it."""
        content = {**self._header, "pieces": self.finished}
        try:
            write_atomically(self._path, json.dumps({**content, "sha256": _digest(content)}) + "\n")
        except NoRoom as error:
            warnings.warn(
                f"{error} The run goes on, but `checkpoint` lacks new work.", stacklevel=1
            )

    def _read(self) -> dict[str, Any]:
        """The stored pieces, once the file's format, digest and question are confirmed."""
        try:
            content = Path(self._path).read_bytes()
            if not content:  # As mktemp leaves it.
                return {}
            stored = json.loads(content)
        except FileNotFoundError:
            return {}
        except OSError as error:
            raise InputError(f"Cannot read {self._path}: {error.strerror}.") from None
        except (ValueError, RecursionError):
            raise self._refusal("is not a checkpoint") from None
        if not isinstance(stored, dict) or stored.get("format") != self._header["format"]:
            raise self._refusal("is not a checkpoint that this version can read")
        if stored.pop("sha256", None) != _digest(stored):
            raise self._refusal("is damaged")
        theirs = stored["question"]
        ours = self._header["question"]
        for name in (*ours, *theirs):
            if name not in _IGNORED and theirs.get(name) != ours.get(name):
                difference = f"its {name} is {theirs.get(name)}, not {ours.get(name)}"
                raise self._refusal(f"belongs to another question ({difference})")
        return dict(stored["pieces"])

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"`checkpoint`: {self._path} {cause}; name another file.")


def _digest(content: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
