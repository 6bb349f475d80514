"""The statuses that the quick audit gave this release, for answers that run no check.

`docs/generate.py` writes the record, and a test holds it against a fresh audit.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ordinal_mms.verification.audit.status import Status

FILE = Path(__file__).with_name("recorded.json")


@dataclass(frozen=True)
class Record:
    """The recorded status of one claim."""

    status: Status
    single_instance: bool = False


def recorded(id: str) -> Record:
    """A claim that no recorded audit has seen is undecided.

    >>> print(recorded("lemma-7").status)
    cited
    """
    statuses, single_instances = _read()
    return Record(Status(statuses.get(id, Status.UNDECIDED)), id in single_instances)


def as_text(records: dict[str, Record]) -> str:
    """The content of the file."""
    statuses = {id: record.status.value for id, record in records.items()}
    single = [id for id, record in records.items() if record.single_instance]
    return json.dumps({"statuses": statuses, "single_instances": single}, indent=1) + "\n"


@cache
def _read() -> tuple[dict[str, str], list[str]]:
    data = json.loads(FILE.read_text(encoding="utf-8"))
    return data["statuses"], data["single_instances"]
