"""Bytes from a file or standard input, and text from bytes."""

import codecs
import os
import re
import sys
import unicodedata
from typing import BinaryIO

from ordinal_mms.readers.doubts import Rule
from ordinal_mms.readers.limits import MOST_FILE_BYTES, refuse_above
from ordinal_mms.readers.remarks import Step
from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.runner.known_files import remember

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1258), 874, 932, 936, 949, 950)]
# Western names hold accents in ones and twos among ASCII letters, and few symbols.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{3}|[^\x00-\x7f\xa0À-ÿ€£¥–—‘’“”«»°½ŠšŽžŒœ]|[^\W\d][£¥]|[£¥][^\W\d]"
)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """All of a file, or of standard input if the path is `-`."""
    try:
        if path == "-":
            if sys.stdin is None:
                raise InputError("Standard input is closed; name a file, or pipe one in.")
            return _read_within_limit(sys.stdin.buffer)
        remember(path)
        with open(path, "rb") as file:
            refuse_above(os.fstat(file.fileno()).st_size, MOST_FILE_BYTES, "bytes")
            return _read_within_limit(file)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}; check the path.") from None


def _read_within_limit(file: BinaryIO) -> bytes:
    """In pieces: a pipe has no size, and one large read would reserve the whole limit."""
    data = bytearray()
    while piece := file.read(2**20):
        data += piece
        refuse_above(len(data), MOST_FILE_BYTES, "bytes")
    return bytes(data)


def is_workbook(data: bytes) -> bool:
    """Is this a zip archive, as xlsx and ods are? An older Office file is refused."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("The file is an old or encrypted Office file; save it as xlsx or CSV.")
    return data.startswith(b"PK\x03\x04")


def decode(data: bytes, encoding: str | None) -> Step[str]:
    """Text with plain line feeds and composed accents, so that equal names compare equal."""
    encoding = encoding or _marked_encoding(data) or (yield from _guessed_encoding(data))
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"Line {line} is not valid {encoding}; name the file's encoding with `encoding`."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"`encoding`: {encoding!r} is no text encoding for this file; try utf-8 or cp1252."
        ) from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"Line {line} has a NUL character, so the file is not text; "
            "remove it, or give CSV, TSV, JSON, xlsx or ods."
        )
    # Old Windows tools end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def _marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte order mark or a pattern of zero bytes shows, if any does."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero byte that goes with each digit and separator.
    even = data[0:65536:2].count(0)
    odd = data[1:65536:2].count(0)
    if 20 * (even + odd) > len(data[:65536]) and even + odd > 1:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guessed_encoding(data: bytes) -> Step[str]:
    """UTF-8 if the bytes are that, and otherwise the likeliest code page, with a note."""
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        words = (word for word in re.split(rb"[\t\n\r,;\"]+", data[: 2**20]) if not word.isascii())
        sample = b" ".join(dict.fromkeys(words))[:20_000]
        page = _code_page(sample)
        example = sample.decode(page, "replace")[:30]
        guess = f"was read as {page} ({example!r})"
        yield Rule.ENCODING.note("The file is not UTF-8", guess, page=page)
        return page
    return "utf-8"


def _code_page(sample: bytes) -> str:
    """The detector needs more text than a few accents give it, so Western text is tried first."""
    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
