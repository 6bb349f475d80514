"""The first case of a run is a plain one. If it fails, the mistake may be in the interface."""

from collections.abc import Callable, Iterable, Sequence
from itertools import permutations

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.conformance.cases import Case, ConformTask, Shape
from ordinal_mms.verification.conformance.domain import Domain
from ordinal_mms.verification.conformance.drawing import fitted
from ordinal_mms.verification.conformance.examiner import Examiner
from ordinal_mms.verification.conformance.replies import (
    BundlesReply,
    Crashed,
    Declined,
    NumberReply,
    Reply,
)
from ordinal_mms.verification.conformance.rulings import CaseOutcome
from ordinal_mms.verification.conformance.worker.calling import PARAMETERS, Call, adapter
from ordinal_mms.verification.conformance.worker.serving import OTHER_INTERPRETER
from ordinal_mms.verification.runner.deadline import Deadline

PLAIN = "a plain case"
# The values of a plain case lie this far above its least one. They are in no order.
_STEPS = (3, 7, 0, 2, 1, 5, 4, 6)
# One plain case opens a run. The others tell a wrong interface from a fault on that one input.
_PLAIN_CASES = 3
# With fewer goods, a 0/1 matrix or a list of values can pass for lists of positions.
_FEWEST_GOODS = 5
# What Python says when a list is asked for a dict's methods, or is indexed by its own items.
_SIGNS_OF_A_DICT = ("'items'", "'keys'", "'values'", "slices, not list", "unhashable type: 'list'")
_NO_ELL = "If none of its parameters is ℓ, give `ell=1` too."
_EXPECTED = {
    ConformTask.SHARE: (
        "a list of values, ℓ and d, and should return the share or d lists of positions"
    ),
    ConformTask.ALLOCATE: (
        "a list of values for each agent, and should return her list of positions"
    ),
}


class InterfaceMismatch(InputError):
    """The function and `conform` disagree on how it is called, or on what it returns."""


def plain_cases(domain: Domain) -> list[Case]:
    """Small distinct whole values, none of which could be a position, and goods to spare."""
    shape = min(domain.shapes, key=_oddness)
    m = domain.capped(max(_FEWEST_GOODS, shape.d + 2, shape.n + 2))
    cases = []
    for k in range(_PLAIN_CASES):
        rows = [[m + 1 + k + _step(g, i + k) for g in range(m)] for i in range(shape.n)]
        cases.append(fitted(domain, shape, [([*v], None) for v in rows], PLAIN))
    return list(filter(domain.contains, cases))


def _step(g: int, turn: int) -> int:
    """A different number for each good g, in an order that each `turn` rotates."""
    laps = g // len(_STEPS)
    return _STEPS[(g + turn) % len(_STEPS)] + laps * len(_STEPS)


def _oddness(shape: Shape) -> tuple[int, ...]:
    """How far a shape is from the most ordinary: two agents, ℓ = 1 and three bundles."""
    n, ell, d = shape
    return n == 1, n, ell, abs(d - ell - 2)


def diagnose(examiner: Examiner, domain: Domain, deadline: Deadline) -> str:
    """A note for a function that failed the plain case. It raises if an adapter is needed."""
    implementation = examiner.implementation
    cases = plain_cases(domain)
    task = domain.task
    if not implementation.call or _passes(any, examiner, cases[1:], deadline):
        return ""
    reply = implementation.ask(cases[0], examiner.limit, deadline, explain=True)
    expected = f"The function gets {_EXPECTED[task]}"
    if implementation.advice:
        raise InterfaceMismatch(f"{expected}. {implementation.advice}.")
    if task is ConformTask.SHARE and _seems_swapped(cases[0], reply):
        for order in list(permutations(PARAMETERS[task]))[1:]:
            if _passes(all, examiner, cases, deadline, order=order):
                mend = adapter(task, Call(order).text(implementation.name))
                raise InterfaceMismatch(
                    f"{expected}. It takes them in another order; test {mend}. {_NO_ELL}"
                )
    if isinstance(reply, Crashed):
        advice = _after_a_crash(reply, implementation.call, task)
        if advice:
            raised = reply.message.rstrip(".")
            raise InterfaceMismatch(f"{expected}. On plain input it raises {raised}. {advice}")
    body = implementation.call
    if isinstance(reply, BundlesReply) and any(cases[0].m in bundle for bundle in reply.bundles):
        body = f"[[g - 1 for g in bundle] for bundle in {body}]"
    return (
        f"It fails on plain input too. {expected}, counted from 0. If it means something else, "
        f"test an adapter such as {adapter(task, body)}."
    )


def _passes(
    enough: Callable[[Iterable[bool]], bool],
    examiner: Examiner,
    cases: Sequence[Case],
    deadline: Deadline,
    **extra: object,
) -> bool:
    """Whether `any` or `all` of the cases pass, with `extra` added to each request."""

    def passes(case: Case) -> bool:
        reply = examiner.implementation.ask(case, examiner.limit, deadline, **extra)
        if isinstance(reply, Declined):
            return False
        return examiner.judge.rule(case, reply, deadline).outcome is CaseOutcome.PASSED

    return enough(map(passes, cases))


def _seems_swapped(case: Case, reply: Reply) -> bool:
    """Whether the reply suggests that the function takes its arguments in another order.

    Asked for d out of ℓ bundles, a solver crashes, or answers with nothing or everything.
    """
    if isinstance(reply, NumberReply):
        return reply.readings[0] in (0, sum(case.values))
    return not isinstance(reply, BundlesReply) or len(reply.bundles) != case.d


def _after_a_crash(reply: Crashed, call: str, task: ConformTask) -> str | None:
    """Advice, if the exception shows that the function wants its input in another form."""
    kind = reply.message.partition(":")[0]
    first = PARAMETERS[task][0]
    if kind in ("ImportError", "ModuleNotFoundError"):
        return OTHER_INTERPRETER
    if kind not in ("TypeError", "AttributeError"):
        return None
    if "positional argument" in reply.message:
        return f"Test an adapter such as {adapter(task, call.partition('(')[0] + '(...)')}."
    if "list" not in reply.message:
        return None
    wants_dict = any(sign in reply.message for sign in _SIGNS_OF_A_DICT)
    converted = f"numpy.array({first}, dtype=object)"
    if wants_dict and task is ConformTask.SHARE:
        converted = "dict(enumerate(values))"
    elif wants_dict:
        converted = "{i: dict(enumerate(v)) for i, v in enumerate(valuations)}"
    name, _, arguments = call.partition("(")
    mend = adapter(task, f"{name}({arguments.replace(first, converted, 1)}")
    return f"If it wants {'dicts' if wants_dict else 'a numpy array'}, test {mend}."
