"""Write a file whole or not at all, so that a crash or a kill never damages an earlier one.

That takes a new file in place of the old. Where this would change more than the content, as with a
stream, a device or a file of several names, the content is written to what is there.
"""

import errno
import os
import stat
import sys
from pathlib import Path

from ordinal_mms.spec.errors import InputError

_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
# The folder is closed to us, the file is someone else's, or it is mounted by itself.
_IRREPLACEABLE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY)
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_MOST_LINKS = 40  # Linux follows no longer a chain of symbolic links.


class NoRoom(InputError):
    """The disk, or the user's part of it, is full."""


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write bytes, or text as UTF-8. A path that cannot be written raises an `InputError`."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        if os.path.exists(path):
            _write_over(Path(path), data)
        else:
            _replace(Path(os.path.realpath(path)), data, None)
    except OSError as error:
        # The reader of a pipe has seen all that she wanted. A bad name is EINVAL on Windows too.
        if not (is_closed_pipe(error) and os.path.exists(path) and not os.path.isfile(path)):
            kind = NoRoom if error.errno in _FULL else InputError
            raise kind(f"Cannot write {path}: {error.strerror}.") from None


def is_closed_pipe(error: OSError) -> bool:
    """Does a failed write say that the pipe's reader has left? Windows reports that as EINVAL."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return True
    return isinstance(error, BrokenPipeError)


def writable_folder(path: str | os.PathLike[str], option: str) -> Path:
    """Make the folder before the work, so that a bad path fails at once."""
    if not os.fspath(path):
        raise InputError(f"{option} must name a folder.")
    try:
        os.makedirs(path, exist_ok=True)
    except FileExistsError:
        raise InputError(f"{option} must name a folder, but {path} is a file.") from None
    except OSError as error:
        raise InputError(f"Cannot make the folder {path}: {error.strerror}.") from None
    if not os.access(path, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write to the folder {path}.")
    return Path(path)


def _write_over(path: Path, data: bytes) -> None:
    """Give new content to a path that exists, in the safest way that suits what is there."""
    old = path.stat()
    descriptor = _open_descriptor(path, old)
    if descriptor is not None:  # Such as /dev/stdout.
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(data)
    elif not stat.S_ISREG(old.st_mode):  # A pipe or a device.
        path.write_bytes(data)
    elif not (old.st_mode & _ANYONE_WRITES and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "it is read-only")
    elif old.st_nlink > 1:  # Its other names must see the new content too.
        _overwrite(path, data, old.st_size)
    else:
        try:
            _replace(path.resolve(), data, old)
        except OSError as error:
            if error.errno not in _IRREPLACEABLE:
                raise
            _overwrite(path, data, old.st_size)


def _open_descriptor(path: Path, found: os.stat_result) -> int | None:
    """The open stream of this process that the path names, if any.

    Opening it afresh would erase what the shell's `>>` keeps.
    """
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and path.parent.resolve() == Path("/dev/fd").resolve():
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    streams = (descriptor for descriptor in (1, 2) if _is_open_on(descriptor, found))
    return next(streams, None)


def _is_open_on(descriptor: int, found: os.stat_result) -> bool:
    try:
        return stat.S_ISREG(found.st_mode) and os.path.samestat(os.fstat(descriptor), found)
    except OSError:
        return False


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> None:
    """Write a draft beside the target, and then rename it, which is one step."""
    draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if old is not None:
                _inherit(draft, old)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _inherit(draft: Path, old: os.stat_result) -> None:
    """Give the draft the owner and the permissions of the file that it replaces."""
    new = draft.stat()
    if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        os.chown(draft, old.st_uid, old.st_gid)
    draft.chmod(stat.S_IMODE(old.st_mode))


def _overwrite(target: Path, data: bytes, size: int) -> None:
    """Write into the file itself, which now has `size` bytes.

    The part that needs new room goes first, so that a full disk leaves the old content.
    """
    try:
        with target.open("ab") as file:
            file.write(data[size:])
    except OSError:
        os.truncate(target, size)
        raise
    with target.open("r+b") as file:
        file.write(data)
        file.truncate()
        os.fsync(file.fileno())
