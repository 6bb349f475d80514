"""The least ratio of value to share near one point of a path, by an exact linear program.

The values of a path form a polyhedron. Fix a partition for each share that matters, and they form a
smaller one, a *cell*. Scale the short agent's share to 1, and her least value over the cell's
closure is a linear program. The path's strict inequalities may keep that least value out of reach.

A path may compare values with constants, so scaling needs one more coordinate. The vector
(t, y₁, …, y_k) stands for the values y / t, and a linear form is then a plain dot product.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from operator import mul, sub

import z3

from ordinal_mms.spec.types import Partition, Value
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.z3_calls import check
from ordinal_mms.verification.search.conjectures.share import AskedShare, solved
from ordinal_mms.verification.search.smt import number, total
from ordinal_mms.verification.symbolic.linear import Form, HalfSpace, unit_form
from ordinal_mms.verification.symbolic.solver import Unfinished

Vector = Sequence[Value]

# The point that is returned lies at most this part of the way from the optimum to the first point.
_LONGEST_STEP = Fraction(1, 10**4)


@dataclass(frozen=True)
class Lowest:
    """Values on the path come as near as one likes to `ratio`, or lower. `nearby` are some."""

    ratio: Value
    nearby: Sequence[Value]


def lowest_in_cell(
    condition: Sequence[HalfSpace],
    asked: Sequence[tuple[int, AskedShare]],
    amount: Form,
    owed: AskedShare,
    point: Sequence[Value],
    deadline: Deadline,
) -> Lowest:
    """Minimise `amount` over the share `owed`, from a point of the path where that is positive.

    `asked` are the shares that the code asked for, with their positions. At `point` they are true.
    """
    size = len(point)
    hers = owed.solved_at(point)
    start = [Fraction(x) / hers.lower for x in (1, *point)]
    at_least_1 = list(_unions(owed, hers.partition))
    at_least_0: list[Form] = [inequality.form for inequality in condition]
    at_least_0.append((1, *[0] * size))
    for position, share in asked:
        unknown = unit_form(position, size)
        unions = _unions(share, share.solved_at(point).partition)
        at_least_0 += [_minus(union, unknown) for union in unions]
    while True:
        optimum = _minimum(amount, at_least_0, at_least_1, deadline)
        ratio = _dot(amount, optimum)
        step = _short_step(optimum, start, asked)
        if ratio < 1:  # The nearby point must show that the whole share is missed.
            step = min(step, (1 - ratio) / (1 + _dot(amount, start)))
        nearby = [a + step * b for a, b in zip(optimum, start, strict=True)]
        cut = next(_cuts(nearby, start, asked), None)
        if cut is None:
            return Lowest(ratio, [y / nearby[0] for y in nearby[1:]])
        at_least_0.append(cut)


def _cuts(nearby: Vector, start: Vector, asked: Sequence[tuple[int, AskedShare]]) -> Iterator[Form]:
    """The program may have let an unknown fall below the share that it stands for.

    Then some partition beats it. One of that partition's unions did not at the start, and must not.
    """
    for position, share in asked:
        best = solved(tuple(_dot(form, nearby) for form in share.values), share.ell, share.d)
        if best.lower > nearby[1 + position]:
            worst = min(_unions(share, best.partition), key=lambda union: _dot(union, start))
            yield _minus(unit_form(position, len(start) - 1), worst)


def _short_step(
    optimum: Vector, start: Vector, asked: Sequence[tuple[int, AskedShare]]
) -> Fraction:
    """A step from the optimum so short that any shorter one ranks all bundles and shares alike.

    So if the shares are true after this step, they are true all the way to the optimum.
    """
    step = _LONGEST_STEP
    for position, share in asked:
        forms = [*share.values, unit_form(position, len(start) - 1)]
        grain = math.lcm(*(_dot(form, optimum).denominator for form in forms))
        reach = sum(abs(_dot(form, start)) for form in forms)
        step = min(step, Fraction(1, grain * math.ceil(reach + 1)))
    return step


def _unions(share: AskedShare, partition: Partition) -> Iterator[Form]:
    """The value of each union of ℓ bundles."""
    zero = (0,) * len(share.values[0])
    bundles = [*partition, *[()] * (share.d - len(partition))]
    for union in dict.fromkeys(combinations(bundles, share.ell)):
        forms = [share.values[g] for bundle in union for g in bundle]
        yield tuple(map(sum, zip(zero, *forms, strict=True)))


def _dot(form: Form, vector: Vector) -> Fraction:
    return Fraction(sum(map(mul, form, vector)))


def _minus(form: Form, other: Form) -> Form:
    return tuple(map(sub, form, other))


def _minimum(
    cost: Form, at_least_0: Sequence[Form], at_least_1: Sequence[Form], deadline: Deadline
) -> list[Fraction]:
    """A vector of least cost at which these forms are at least 0, and those at least 1."""
    names = [f"y{j}" for j in range(len(cost))]

    def term(form: Form) -> str:
        return total(f"(* {number(a)} {y})" for a, y in zip(form, names, strict=True) if a)

    lines = [f"(declare-const {y} Real)" for y in names]
    lines += [f"(assert (>= {term(form)} 0))" for form in at_least_0]
    lines += [f"(assert (>= {term(form)} 1))" for form in at_least_1]
    lines.append(f"(minimize {term(cost)})")
    program = z3.Optimize(ctx=z3.Context())
    program.set(ctrl_c=False)
    program.from_string("\n".join(lines))
    if not check(program, deadline):
        raise Unfinished("z3 did not solve a linear program that has a solution")
    model = program.model()
    values = (model.eval(z3.Real(y, program.ctx), model_completion=True) for y in names)
    return [Fraction(each.as_string()) for each in values]
