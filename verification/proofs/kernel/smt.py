"""Translate terms to SMT-LIB.

A solver knows no Σ, no choice and no quantifier over functions. Such a term becomes an unknown
function of its largest parts that do not vary inside it, with one symbol for each shape that
remains. The true values are one reading of those symbols, so whatever the solver proves is true.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import count

from ordinal_mms.verification.proofs.kernel.language import Not
from ordinal_mms.verification.proofs.kernel.terms import BINDERS, Node, depths, shifted

_SYMBOLS = {"==": "=", "!=": "distinct", "if": "ite", "real": "to_real"}
_PLAIN = {"+", "-", "*", "<", "<=", ">", ">=", "and", "or", "not", "=>", *_SYMBOLS}
# SMT-LIB leaves division by 0 open, and rounds otherwise than Python if the divisor is negative.
_DIVISIONS = {
    "/": ("(/ {0} {1})", "(ite (= {1} 0.0) 0.0 (/ {0} {1}))"),
    "//": (
        "(div {0} {1})",
        "(ite (> {1} 0) (div {0} {1}) (ite (= {1} 0) 0 (div (- {0}) (- {1}))))",
    ),
    "%": (
        "(mod {0} {1})",
        "(ite (> {1} 0) (mod {0} {1}) (ite (= {1} 0) {0} (- (mod (- {0}) (- {1})))))",
    ),
}


class Script:
    """Assertions, and the symbols that they use."""

    def __init__(self, assertions: Sequence[Node]) -> None:
        self.symbols: dict[object, str] = {}
        self._declarations: list[str] = []
        self._text = cache(self._translate)
        asserted = [f"(assert {self._text(term, 0)})" for term in assertions]
        self.text = "\n".join(["(set-logic UFNIRA)", *self._declarations, *asserted, "(check-sat)"])

    def _translate(self, term: Node, depth: int) -> str:
        """A term in SMT-LIB. The variable of the binder at depth k is `?k`."""
        if term.op == "literal":
            return _literal(term.data)
        if term.op == "bound":
            return f"?{depth - 1 - term.data}"
        if term.op in ("every", "some") and term.data[1].arity == 0:
            return self._quantifier(term, depth)
        if term.op not in _PLAIN and term.op not in _DIVISIONS:
            return self._unknown(term, depth)
        parts = [self._text(arg, depth) for arg in term.args]
        if term.op in _DIVISIONS:
            positive = term.args[1].op == "literal" and term.args[1].data > 0
            return _DIVISIONS[term.op][not positive].format(*parts)
        return f"({_SYMBOLS.get(term.op, term.op)} {' '.join(parts)})"

    def _quantifier(self, term: Node, depth: int) -> str:
        word, joined = ("forall", "=>") if term.op == "every" else ("exists", "and")
        x = f"?{depth}"
        body = self._text(term.args[-1], depth + 1)
        if len(term.args) == 2:
            body = f"({joined} (and (<= 0 {x}) (< {x} {self._text(term.args[0], depth)})) {body})"
        return f"({word} (({x} {term.data[1].result})) {body})"

    def _unknown(self, term: Node, depth: int) -> str:
        shape, parts = shape_of(term)
        if shape not in self.symbols:
            name = self.symbols[shape] = f"{_title(term)}.{len(self.symbols)}"
            sorts = " ".join(part.sort.result for part in parts)
            self._declarations.append(f"(declare-fun {name} ({sorts}) {term.sort.result})")
        name = self.symbols[shape]
        return f"({name} {' '.join(self._text(part, depth) for part in parts)})" if parts else name


@cache
def shape_of(term: Node, depth: int = 0) -> tuple[int, tuple[Node, ...]]:
    """A number for the term's shape, and the parts that were cut out of it.

    A part is a number or a truth value that mentions none of the binders inside the term.
    """
    shapes: list[object] = []
    parts: list[Node] = []
    for arg, inside in zip(term.args, depths(term.op, len(term.args), depth), strict=True):
        if arg.sort.arity == 0 and arg.loose % (1 << inside) == 0:
            shapes.append(arg.sort)
            parts.append(shifted(arg, -inside))
        else:
            shape, cut_out = shape_of(arg, inside)
            shapes.append(shape)
            parts += cut_out
    data = term.data[1] if term.op in BINDERS else term.data
    return _shapes.setdefault((term.op, term.sort, data, *shapes), next(_numbers)), tuple(parts)


_shapes: dict[object, int] = {}
_numbers = count()


def _title(term: Node) -> str:
    """A name for people to recognise. The number after it keeps symbols apart."""
    while term.op == "apply":
        term = term.args[0]
    name = term.data if term.op == "variable" else getattr(term.data, "name", term.op)
    return name if isinstance(name, str) and name.isascii() else "x"


def _literal(value: bool | int | Fraction) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if value < 0:
        return f"(- {_literal(-value)})"
    if isinstance(value, int):
        return str(value)
    return f"(/ {value.numerator}.0 {value.denominator}.0)" if value % 1 else f"{value}.0"


def smt_lib(hypotheses: Sequence[Node], goal: Node) -> str:
    """A script that is unsatisfiable only if the goal follows from the hypotheses."""
    return Script([*hypotheses, Not(goal)]).text + "\n"
