"""Standard output and standard error may be closed, full or unread. That never stops a command."""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Iterator
from typing import Any, TextIO

from ordinal_mms.cli.spelling import as_options
from ordinal_mms.output.plain import harmless
from ordinal_mms.verification.runner.atomic import is_closed_pipe

_STANDARD_ERROR = 2


class Outlet(io.RawIOBase):
    """Passes bytes on to a stream until that fails, and drops them from then on."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def fileno(self) -> int:
        return super().fileno() if self._stream is None else self._stream.fileno()

    def write(self, data: Any) -> int:
        try:
            if data and self.failure is None:
                self._pass_on(data)
        except OSError as error:
            self.failure = error
            # Python flushes the stream once more as it exits, and would then exit with 120.
            with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self.fileno())
        return len(data)

    def _pass_on(self, data: Any) -> None:
        if self._stream is None:
            raise OSError(errno.EBADF, "It is closed")
        rest = memoryview(data)
        while rest:  # Under `python -u` the stream has no buffer, and may take only a part.
            rest = rest[self._stream.buffer.write(rest) or 0 :]
        self._stream.buffer.flush()

    @property
    def loss(self) -> OSError | None:
        """Why output was lost, if it was. A reader who closes the pipe has seen all she wanted."""
        if self.failure is None or is_closed_pipe(self.failure):
            return None
        return self.failure


@contextlib.contextmanager
def forgiving_streams() -> Iterator[Outlet]:
    """Put an outlet under both streams, and give that of standard output."""
    _fill_closed_descriptors()
    before = sys.stdout, sys.stderr
    outlet = Outlet(sys.stdout)
    sys.stdout = _over(outlet, sys.stdout)
    sys.stderr = _over(Outlet(sys.stderr), sys.stderr)
    try:
        yield outlet
    finally:
        sys.stdout, sys.stderr = before


def _over(outlet: Outlet, stream: Any) -> Any:
    """A text stream that writes to the outlet, and spells out what it cannot encode."""
    if stream is not None and not hasattr(stream, "buffer"):
        return stream  # Text in memory, as in a notebook.
    if stream is not None:
        with contextlib.suppress(OSError):
            stream.flush()
    return io.TextIOWrapper(outlet, _encoding(stream), "backslashreplace", write_through=True)


def _encoding(stream: TextIO | None) -> str:
    """The stream's own, but for a file or a pipe on Windows, whose code page lacks most names."""
    if stream is None:
        return "utf-8"
    if sys.platform == "win32" and not (stream.isatty() or os.environ.get("PYTHONIOENCODING")):
        return "utf-8"
    return stream.encoding


def _fill_closed_descriptors() -> None:
    """Open the null device in place of any standard stream that is closed.

    After `2>&-`, the next file to be opened would become standard error, for workers too.
    """
    descriptor = os.open(os.devnull, os.O_RDWR)
    while descriptor <= _STANDARD_ERROR:
        os.set_inheritable(descriptor, True)
        descriptor = os.open(os.devnull, os.O_RDWR)
    os.close(descriptor)


def complain(*lines: str) -> None:
    """Write to standard error, with settings spelled as options."""
    sys.stderr.write("".join(f"{harmless(as_options(line))}\n" for line in lines))
