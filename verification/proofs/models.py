"""Small examples of a theorem's hypotheses, and counterexamples to its conclusions.

z3 proposes one, with every sum written out. It counts only once the evaluator has confirmed it.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import z3

from ordinal_mms.verification.proofs.kernel.definitions import expanded, meaning
from ordinal_mms.verification.proofs.kernel.evaluation import Unevaluable
from ordinal_mms.verification.proofs.kernel.language import (
    TRUE,
    And,
    If,
    Implies,
    Not,
    Or,
    Term,
    every,
    integer,
    some,
    within,
)
from ordinal_mms.verification.proofs.kernel.rules import Theorem
from ordinal_mms.verification.proofs.kernel.smt import Script, shape_of
from ordinal_mms.verification.proofs.kernel.terms import (
    BINDERS,
    BOOL,
    INT,
    Node,
    Sort,
    cast,
    mapped,
    opened,
    substituted,
    variable,
)
from ordinal_mms.verification.proofs.solving import Z3_STEPS
from ordinal_mms.verification.proofs.values import KNOWN, Values, evaluator
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.z3_calls import check, new_solver

# Written out, a sum of unknown length has at most this many terms.
LONGEST = 4


def impossible_premise(theorem: Theorem, deadline: Deadline) -> Term | None:
    """Premises of the theorem that nothing was found to meet. Then it may be about nothing.

    An implication inside a conclusion has a premise too, which must hold with the hypotheses. And
    a hypothesis about every good must be met by some goods, not only where there are none.
    """
    under_way = [] if theorem.measure is None else [theorem.measure > 0]
    # Before a loop's first step, an invariant about the steps so far is meant to be about nothing.
    then = TRUE if theorem.notes.get("on_entry") else And(*theorem.then)
    inner = dict.fromkeys(_reached(expanded(then)))
    inner |= dict.fromkeys(_reached(expanded(And(*theorem.given)), assumed=True))
    known: list[Values] = []  # Each of these meets the hypotheses.
    for premise in inner:
        wanted = [*theorem.given, *under_way, premise]
        if not any(_confirms(values, [premise]) for values in known):
            values = _example(theorem, wanted, deadline)
            if values is None:
                return And(*wanted)
            known.append(values)
    return None


def counterexample(theorem: Theorem, conclusion: int, deadline: Deadline) -> Values | None:
    """Values at which the hypotheses are true and this one of the conclusions is false."""
    wanted = [*theorem.given, Not(theorem.then[conclusion])]
    return confirmed_model(wanted, {}, deadline) or _example(theorem, wanted, deadline)


def _reached(term: Node, depth: int = 0, assumed: bool = False) -> Iterator[Node]:
    """For each part of a statement, what must be true for that part to say anything."""

    def under(premises: Sequence[Node], part: Node) -> Iterator[Node]:
        return (_all(*premises, more) for more in _reached(part, depth + 1, assumed))

    if term.op == "and":
        for part in term.args:
            yield from under([], part)
    elif term.op == "=>":
        yield from under(term.args[:1], term.args[1])
        if not assumed:
            yield from (_all(term.args[0], x) for x in _reached(term.args[0], depth + 1, True))
    elif term.op == "or" and not assumed:
        yield from under(list(map(Not, term.args[:-1])), term.args[-1])
    elif term.op == "if" and not assumed:
        yield from under(term.args[:1], term.args[1])
        yield from under([Not(term.args[0])], term.args[2])
    elif term.op == "defined" and not assumed and term.data not in KNOWN:
        yield from under([], expanded(meaning(term)))
    elif term.op == "every":
        x = variable(f"{term.data[0]}.{depth}", term.data[1])
        for inside in under([], opened(term.args[-1], x)):
            yield _for_some(x, term.args[:-1], inside)
    else:
        yield TRUE


def _for_some(x: Node, domain: Sequence[Node], inside: Node) -> Term:
    """The formula for some x. Over a range it is a quantifier, so one example serves many parts."""
    match domain:
        case [k]:
            return some(k, lambda i: substituted(inside, {x: i}))
        case [m, d]:
            return _all(every(m, lambda g: within(x(g), d)), inside)
    return inside


def _all(*parts: Node) -> Term:
    return And(*(part for part in parts if part is not TRUE))


def _example(theorem: Theorem, wanted: Sequence[Node], deadline: Deadline) -> Values | None:
    """Values that meet all of `wanted`. The theorem's `example`, or each in a list, fixes some."""
    fixed = theorem.notes.get("example", {})
    found = (
        confirmed_model(wanted, each, deadline)
        for each in (fixed if isinstance(fixed, list) else [fixed])
    )
    return next((values for values in found if values is not None), None)


def _confirms(values: Values, wanted: Sequence[Node]) -> bool:
    if any(x.data not in values for term in wanted for x in term.free):
        return False
    try:
        return all(map(evaluator(values), wanted))
    except Unevaluable:
        return False


def confirmed_model(wanted: Sequence[Node], fixed: Values, deadline: Deadline) -> Values | None:
    """Values that extend `fixed` and meet all of `wanted`, if z3 finds some that are confirmed."""
    variables = sorted(And(*wanted).free, key=lambda x: x.data)
    if _confirms(fixed, wanted):
        return fixed
    given = {x: _as_term(x.sort, fixed[x.data]) for x in variables if x.data in fixed}
    writer = _Unroller()
    assertions = [writer.written_out(substituted(term, given)) for term in wanted]
    script = Script([*assertions, *writer.limits])
    solver = new_solver(rlimit=Z3_STEPS)
    solver.from_string(script.text)
    if not check(solver, deadline):
        return None
    model = solver.model()
    length = max(fixed.get("m", 0), LONGEST)
    declared = {declaration.name(): declaration for declaration in model.decls()}

    def read(x: Node, *indices: int) -> Any:
        if len(indices) < x.sort.arity:
            entries = [read(x, *indices, i) for i in range(length)]
            is_set = x.sort.result == "Bool" and len(indices) == x.sort.arity - 1
            return {i for i, inside in enumerate(entries) if inside} if is_set else entries
        symbol = declared.get(script.symbols.get(shape_of(x(*indices))[0]))
        arguments = (z3.IntVal(i, solver.ctx) for i in indices)
        unused = False if x.sort.result == "Bool" else 0
        return unused if symbol is None else _number(model.eval(symbol(*arguments), True))

    values = {**{x.data: read(x) for x in variables if x not in given}, **fixed}
    return values if _confirms(values, wanted) else None


def _number(value: Any) -> bool | int | Fraction:
    """A value of z3's in Python. An irrational is rounded, and is then unlikely to be confirmed."""
    if z3.is_bool(value):
        return bool(z3.is_true(value))
    exact = Fraction((value.approx() if z3.is_algebraic_value(value) else value).as_string())
    return int(exact) if exact.denominator == 1 else exact


def _as_term(sort: Sort, value: Any) -> Node:
    """A number, set or list as a term."""
    if sort.arity == 0:
        return cast(sort, value)
    if sort == Sort("Bool", 1):
        return cast(sort, lambda i: Or(*(i == member for member in sorted(value))))
    rest = Sort(sort.result, sort.arity - 1)

    def entry(i: Node, *others: Node) -> Term:
        term = Or() if sort.result == "Bool" else 0
        for j, listed in enumerate(value):
            term = If(i == j, _as_term(rest, listed)(*others), term)
        return term

    return cast(sort, entry)


class _Unroller:
    """Writes sums and quantifiers out, which is exact if the `limits` on their lengths hold."""

    def __init__(self) -> None:
        self.limits: dict[Node, None] = {}
        self.written_out = cache(self._write)

    def _write(self, term: Node) -> Term:
        """The term with its closed parts evaluated, and its definitions and sums written out."""
        if not term.free and term.sort.arity == 0:
            try:
                value = evaluator({})(term)
            except Unevaluable:
                return term
            return (And() if value else Or()) if term.sort == BOOL else cast(term.sort, value)
        if term.op == "defined" and term.data not in KNOWN and not term.data.recursive:
            return self.written_out(meaning(term))
        if term.op == "apply":
            function = self.written_out(term.args[0])
            if function.op == "lambda":
                return self.written_out(function(term.args[1]))
        if term.op in ("sum", "count", "every", "some") and len(term.args) == 2:
            return self._term_by_term(term)
        if term.op in BINDERS or term.op == "defined" or not term.args:
            return term
        return mapped(lambda part, _: self.written_out(part), term, 0)

    def _term_by_term(self, term: Node) -> Term:
        """A sum, count or quantifier over a range, with one part for each index."""
        k = self.written_out(term.args[0])
        if k.op != "literal":
            self.limits[k <= LONGEST] = None
        indices = list(map(integer, range(k.data if k.op == "literal" else LONGEST)))
        parts = [
            (self.written_out(i < k), self.written_out(opened(term.args[1], i))) for i in indices
        ]
        if term.op == "every":
            return And(*(Implies(*pair) for pair in parts))
        if term.op == "some":
            return Or(*(And(*pair) for pair in parts))
        terms = (If(And(*pair), 1, 0) if term.sort == INT else If(*pair, 0) for pair in parts)
        return sum(terms, cast(term.sort, 0))
