"""A guard that keeps libraries from choosing the exit status, since 1 must mean "violated".

Compiled code may end the process by itself: OpenBLAS calls C's `exit(1)` when it is short of memory
as it loads, and no Python code runs after that. But `exit` first calls the functions that were
registered with it, latest first. So we register C's `_exit` with the status of a fault at the
start, and again with the true status once that is known.
"""

import functools
from typing import Any

OUR_FAULT = 4
_ENDED_EARLY = b"A library ended the command before it had a result; memory may have run out."


@functools.cache
def guard_exit_status() -> None:
    """From now on, any way out but `leave_with` has the status of a fault."""
    # Latest first: `warnx` prints the message on standard error, and then `_exit` ends the process.
    _at_exit("_exit", OUR_FAULT)
    _at_exit("warnx", _ENDED_EARLY)


def leave_with(status: int) -> None:
    """Let the process end with this status, once Python and C have flushed their streams."""
    _at_exit("_exit", status)
    # `_exit` flushes nothing. This runs before it, and a null pointer stands for all streams.
    _at_exit("fflush", 0)


def _at_exit(name: str, argument: int | bytes) -> None:
    """Have `exit` call a function of the C library. Where there is none, this does nothing."""
    libc = _c_library()
    if libc is None:
        return
    import ctypes

    # A message must outlive Python, so C gets a copy of its own.
    word = libc.strdup(argument) if isinstance(argument, bytes) else argument
    # Unlike `atexit`, this passes an argument to the function.
    libc["__cxa_atexit"](libc[name], ctypes.c_void_p(word), None)


@functools.cache
def _c_library() -> Any:
    """The C library of Linux or macOS, if it has all that we call, and otherwise None."""
    try:
        import ctypes

        libc = ctypes.CDLL(None)
        libc.strdup.restype = ctypes.c_void_p
    except (ImportError, OSError, TypeError, AttributeError):
        return None
    needed = ("__cxa_atexit", "_exit", "warnx", "fflush")
    return libc if all(hasattr(libc, name) for name in needed) else None
