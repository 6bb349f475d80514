"""The one way to ask z3: safe in threads, bounded in time, and open to Ctrl-C.

Left to itself, z3 takes over the process's handler for Ctrl-C, and then reports an interrupt in the
same words as a time-out, or not at all. Here it never sees a signal. Python does, and stops z3.
"""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import Any, TypeVar

import z3

from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

Answer = TypeVar("Answer")

# z3 counts whole milliseconds on a clock of its own, so it may stop just before the deadline.
_CLOCK_SLACK = 0.05
# Seconds for which the main thread sleeps, and so the longest that Ctrl-C must wait.
_POLL = 0.05


def new_solver(logic: str | None = None, context: Any = None, **options: object) -> Any:
    """A solver in a context of its own. Build every term in `solver.ctx`.

    z3's default context is shared by all threads, and has no lock. Without a `logic` this is the
    plain solver: z3's default one switches between methods by the clock.
    """
    context = context or z3.Context()
    solver = z3.SimpleSolver(ctx=context) if logic is None else z3.SolverFor(logic, ctx=context)
    solver.set(ctrl_c=False, **options)
    return solver


def check(solver: Any, deadline: Deadline, assumptions: Sequence[Any] = ()) -> bool | None:
    """Whether a solver from `new_solver` is satisfiable, or None if z3 gave up in good time.

    It gives up at its `rlimit`, or on a theory that it cannot decide. A time-out raises
    `OutOfTime`, and Ctrl-C raises `KeyboardInterrupt`.

    >>> solver = new_solver()
    >>> solver.add(z3.Real("x", solver.ctx) > 0)
    >>> check(solver, Deadline.after(60))
    True
    """
    deadline.check()
    solver.set(timeout=deadline.milliseconds())
    answer = _interruptibly(lambda: solver.check(*assumptions), solver.ctx)
    if answer != z3.unknown:
        return bool(answer == z3.sat)
    if deadline.remaining() < _CLOCK_SLACK:
        raise OutOfTime
    return None


def _interruptibly(call: Callable[[], Answer], context: Any) -> Answer:
    """Make a call to z3 that Ctrl-C can stop.

    Python handles signals in the main thread, between calls. So another thread makes the call, and
    the main thread only waits.
    """
    if threading.current_thread() is not threading.main_thread():
        return call()
    future: Future[Answer] = Future()
    helper = threading.Thread(target=_fulfil, args=(future, call), daemon=True)
    try:
        helper.start()
        while not future.done():
            wait([future], _POLL)
    finally:
        # Again and again, since z3 forgets an interrupt that comes before it has begun.
        while not future.cancel() and not future.done():
            context.interrupt()
            wait([future], _POLL)
    helper.join()  # It must let go of z3's objects before this thread uses their context again.
    return future.result()


def _fulfil(future: Future[Answer], call: Callable[[], Answer]) -> None:
    """Make the call, unless the future was cancelled, and put its result there."""
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)
