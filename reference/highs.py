"""Ours: run HiGHS, and leave it as the caller had it."""

import highspy


def run_highs(program: highspy.Highs) -> None:
    """Solve a linear program. Use this in place of `program.run()`.

    HiGHS starts a scheduler in each thread that calls it, and then refuses any run there that asks
    for another number of workers. So a scheduler that we start is stopped again, and one that the
    caller started is used as it is.

    >>> program = highspy.Highs()
    >>> _ = program.setOptionValue("output_flag", False), program.addCol(1, 2, 5, 0, [], [])
    >>> run_highs(program)
    >>> program.getObjectiveValue()
    2.0
    """
    program.setOptionValue("threads", 1)
    refused = False
    try:
        refused = program.run() == highspy.HighsStatus.kError
        if refused:
            program.setOptionValue("threads", 0)  # Any number.
            program.run()
    finally:
        if not refused:
            highspy.Highs.resetGlobalScheduler(True)
