"""The files that this process has read as input or saved as a result, as they were then."""

import os
from contextlib import suppress

_known: set[tuple[int, ...]] = set()


def remember(path: str | os.PathLike[str]) -> None:
    """Note a file, if it is there."""
    with suppress(OSError, ValueError):
        _known.add(_stamp(path))


def is_known(path: str | os.PathLike[str]) -> bool:
    """Is it a file that was noted, under any name, and that has not changed since?"""
    try:
        return os.path.isfile(path) and _stamp(path) in _known
    except OSError:
        return False


def _stamp(path: str | os.PathLike[str]) -> tuple[int, ...]:
    """A new file may get the number of a deleted one, so the size and the time count too."""
    found = os.stat(path)
    return found.st_dev, found.st_ino, found.st_size, found.st_mtime_ns
