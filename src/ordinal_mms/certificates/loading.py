"""Open a certificate of any kind and version, and check its shape."""

import os
from collections.abc import Mapping
from typing import Any

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

from ordinal_mms.readers.decoding import decode, read_bytes
from ordinal_mms.readers.json_files import parse_json
from ordinal_mms.readers.remarks import outcome_of
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.schemas import format_tag, load_schema

_FORMATS = [
    ("certificate", 1),
    ("certificate", 2),
    ("best-certificate", 1),
    ("best-certificate", 2),
]
# jsonschema quotes the offending value, which may be the whole proof.
_LONGEST_COMPLAINT = 120


def load_certificate(given: str | os.PathLike[str] | Mapping[str, Any]) -> dict[str, Any]:
    """A certificate's JSON, from a file or as parsed. It fits its schema, but may prove nothing."""
    if isinstance(given, str | os.PathLike):
        place = str(given)
        data = _parse_file(given)
    else:
        place = "The argument"
        data = given
    tag = data.get("format") if isinstance(data, dict) else None
    known = [each for each in _FORMATS if format_tag(*each) == tag]
    if not known:
        raise InputError(f"{place} is not a certificate that this version can read.")
    validator = Draft202012Validator(load_schema(*known[0]))
    error = best_match(validator.iter_errors(data))
    if error:
        cause = error.message if len(error.message) <= _LONGEST_COMPLAINT else "a bad value"
        raise InputError(f"{place} is a damaged certificate: at {error.json_path}, {cause}.")
    return dict(data)


def _parse_file(path: str | os.PathLike[str]) -> Any:
    content = read_bytes(path)
    try:
        return parse_json(outcome_of(decode(content, None)).found)
    except InputError as unreadable:
        raise InputError(f"{path}: {unreadable}") from None
