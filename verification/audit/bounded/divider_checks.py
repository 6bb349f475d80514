"""The sizes at which each level explores the divider, and what that is evidence for."""

from ordinal_mms.verification.audit.bounded.divider import DividerTurn
from ordinal_mms.verification.audit.bounded.jobs import Job, bounded_checks
from ordinal_mms.verification.audit.divider_turn import DIVIDER_CLAIMS, TO_STEP_2, TO_STEP_3
from ordinal_mms.verification.audit.evidence import Check, Level

# For each n: the most goods, and the CPU seconds that each k < n takes.
Sizes = dict[int, tuple[int, tuple[float, ...]]]


def checks(level: Level) -> list[Check]:
    """The divider's turn for each ℓ, with the default chooser and with every choice."""
    if level is Level.QUICK:
        return [
            *_default(1, {1: (8, (0,)), 2: (8, (1, 1)), 3: (8, (1, 1, 1))}, TO_STEP_2),
            *_default(2, {1: (9, (0,)), 2: (9, (2, 1)), 3: (10, (1, 2, 1))}, TO_STEP_3),
            *_every_choice(1, {1: (6, (0,)), 2: (6, (1, 0)), 3: (6, (0, 0, 0))}, TO_STEP_2),
            *_every_choice(2, {1: (7, (0,)), 2: (8, (2, 1))}, TO_STEP_2),
        ]
    ell_1: Sizes = {1: (12, (0,)), 2: (10, (5, 8)), 3: (10, (8, 95, 15)), 4: (11, (3, 20, 8, 5))}
    # With ℓ = 1 the default chooser needs 4 agents and 12 goods to reach Step 3.
    step_3 = Job("n = 4, m = 12, k = 0", [DividerTurn(4, 1, 12, 0)], 30)
    return [
        *_default(1, ell_1, TO_STEP_3, extra=step_3),
        *_default(2, {1: (12, (0,)), 2: (10, (15, 3)), 3: (11, (3, 20, 5))}, TO_STEP_3),
        *_default(3, {1: (12, (0,)), 2: (11, (12, 3))}, TO_STEP_3),
        *_every_choice(1, {1: (8, (15,)), 2: (8, (35, 7)), 3: (8, (45, 25, 3))}, TO_STEP_2),
        *_every_choice(2, {1: (7, (1,)), 2: (9, (40, 3)), 3: (9, (5, 3, 1))}, TO_STEP_3),
    ]


def _default(
    ell: int, sizes: Sizes, steps: tuple[str, ...], extra: Job | None = None
) -> list[Check]:
    scope = _scope(ell, sizes)
    jobs = _jobs(ell, sizes)
    if extra is not None:
        scope = f"{scope}; also {extra.label}"
        jobs = [*jobs, extra]
    return bounded_checks(f"divider-ell-{ell}", DIVIDER_CLAIMS, scope, jobs, must_count=steps)


def _every_choice(ell: int, sizes: Sizes, steps: tuple[str, ...]) -> list[Check]:
    name = f"divider-ell-{ell}"
    scope = _scope(ell, sizes)
    jobs = _jobs(ell, sizes)
    return bounded_checks(name, DIVIDER_CLAIMS, scope, jobs, every_choice=True, must_count=steps)


def _scope(ell: int, sizes: Sizes) -> str:
    listed = "; ".join(f"n = {n}, m ≤ {most}" for n, (most, _) in sizes.items())
    return f"one divider's turn, any witness partition, every k < n, ℓ = {ell}: {listed}"


def _jobs(ell: int, sizes: Sizes) -> list[Job]:
    """Fewer than ℓn goods are padded to ℓn with zeros, which m = ℓn includes."""
    return [
        Job(
            f"n = {n}, k = {k}",
            [DividerTurn(n, ell, m, k) for m in range(ell * n, most + 1)],
            seconds[k],
        )
        for n, (most, seconds) in sizes.items()
        for k in range(n)
    ]
