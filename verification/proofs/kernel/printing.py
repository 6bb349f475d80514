"""Print terms as ordinary mathematics. `i < k` under a binder means that i is one of 0 … k − 1."""

from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass
from itertools import groupby
from typing import Any

from ordinal_mms.verification.proofs.kernel.definitions import Definition
from ordinal_mms.verification.proofs.kernel.rules import Theorem
from ordinal_mms.verification.proofs.kernel.terms import BOOL, Node, Sort, shifted

# How tightly each form binds. A part that binds less tightly than its place asks is bracketed.
_BINDER, _IMPLIES, _OR, _AND, _RELATION, _SUM, _PRODUCT, _ATOM = range(8)
_RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠"}
_ARITHMETIC = {"+": (" + ", _SUM), "-": (" − ", _SUM), "*": ("·", _PRODUCT), "/": ("/", _PRODUCT)}
_LETTERS = {"ell": "ℓ", "epsilon": "ε", "tau": "τ", "k_prime": "k′", "H_minus": "H₋"}
_LETTERS |= {"P_plus": "P₊", "P_minus": "P₋"}
_QUANTIFIERS = {"every": "∀ {}:", "some": "∃ {}:"}
_QUANTIFIERS |= {"choose-some": "a chosen {} with", "choose-every": "a chosen {} that fails"}
_SETS = {"Int": "ℤ", "Real": "ℝ", "Bool": "{true, false}"}

Names = tuple[str, ...]


def text(term: Node) -> str:
    return _at(_BINDER, term, ())


def _at(level: int, term: Node, names: Names) -> str:
    written, binds = _form(term, names)
    return written if binds >= level else f"({written})"


def _form(term: Node, names: Names) -> tuple[str, int]:
    """The text of a term, and how tightly it binds. `names` are the bound variables'."""
    op = term.op
    args = term.args

    def part(i: int, level: int = _BINDER) -> str:
        return _at(level, args[i], names)

    if op in _ARITHMETIC:
        sign, level = _ARITHMETIC[op]
        return f"{part(0, level)}{sign}{part(1, level + 1)}", level
    if op in _RELATIONS and args[0].sort == BOOL:
        return f"{part(0, _RELATION)} {'⇔' if op == '==' else '⇎'} {part(1, _RELATION)}", _IMPLIES
    if op in _RELATIONS:
        return f"{part(0, _SUM)} {_RELATIONS[op]} {part(1, _SUM)}", _RELATION
    match op:
        case "literal":
            written = str(term.data).lower().replace("-", "−")
            return written, _SUM if "−" in written else _PRODUCT if "/" in written else _ATOM
        case "variable":
            return _letter(term.data), _ATOM
        case "bound":
            return names[term.data], _ATOM
        case "real":
            return _form(args[0], names)
        case "//":
            return f"⌊{part(0, _PRODUCT)}/{part(1, _ATOM)}⌋", _ATOM
        case "%":
            return f"({part(0, _ATOM)} mod {part(1, _ATOM)})", _ATOM
        case "and" if _is_range(args):
            return f"{part(0)} < {_at(_SUM, args[1].args[1], names)}", _RELATION
        case "and" | "or":
            level = _AND if op == "and" else _OR
            return f" {op} ".join(_at(_RELATION, arg, names) for arg in args), level
        case "not":
            return f"not {part(0, _ATOM)}", _RELATION
        case "=>":
            return f"{part(0, _OR)} ⇒ {part(1, _OR)}", _IMPLIES
        case "if":
            return f"({part(1, _RELATION)} if {part(0, _OR)}, else {part(2, _RELATION)})", _ATOM
        case "apply" if args[0].op == "apply":
            return f"{part(0)[:-1]}, {part(1)})", _ATOM
        case "apply":
            return f"{part(0, _ATOM)}({part(1)})", _ATOM
        case "defined":
            return _call(term.data, map(part, range(len(args)))), _ATOM
    return _binder(term, names)


def _is_range(parts: tuple[Node, ...]) -> bool:
    """Whether these are a ≤ x and x < b, which are printed as a ≤ x < b."""
    return [part.op for part in parts] == ["<=", "<"] and parts[0].args[1] is parts[1].args[0]


def _call(defined: Definition, written: Iterator[str]) -> str:
    """The name of a record stands for its own letters, in order."""
    arguments = []
    for own in defined.parameters.arguments.values():
        given = [next(written) for _ in _letters(own)]
        is_short = is_dataclass(own) and given == _letters(own)
        arguments += [type(own).__name__] if is_short else given
    return f"{defined.name}({', '.join(arguments)})"


def _letters(own: Any) -> list[str]:
    if is_dataclass(own):
        return [x for part in fields(own) for x in _letters(getattr(own, part.name))]
    return [_letter(own.data)]


def records_text(definitions: Iterable[Definition]) -> list[str]:
    """What the name of each record in these definitions stands for."""
    owns = (own for each in definitions for own in each.parameters.arguments.values())
    lines = {
        f"{type(own).__name__} is short for {', '.join(_letters(own))}": type(own).__name__
        for own in filter(is_dataclass, owns)
    }
    if len(set(lines.values())) < len(lines):
        raise LookupError(f"two records have one name: {'; '.join(lines)}")
    return list(lines)


def _binder(term: Node, names: Names) -> tuple[str, int]:
    """The text of a function, set, sum, count or quantifier, and how tightly it binds."""
    *domain, body = term.args
    plain = _without_lambda(term) if term.op == "lambda" else None
    if plain is not None:
        return _form(plain, names)
    x = _letter(term.data[0])
    while x in names or x in (_letter(free.data) for free in term.free):
        x += "′"
    inside = (x, *names)
    ends = [_at(_SUM, end, names) for end in domain]
    match term.op:
        case "lambda" if term.sort == Sort("Bool", 1):
            return f"{{{x} : {_at(_BINDER, body, inside)}}}", _ATOM
        case "lambda":
            return f"({x} ↦ {_at(_BINDER, body, inside)})", _ATOM
        case "sum":
            return f"Σ[{x} < {ends[0]}] {_at(_ATOM, body, inside)}", _SUM
        case "count":
            return f"|{{{x} < {ends[0]} : {_at(_BINDER, body, inside)}}}|", _ATOM
    where = (_typed(term.data[1]), " < {}", ": [{}] → [{}]")[len(ends)]
    where = where.format(*ends) if ends else where
    return f"{_QUANTIFIERS[term.op].format(x + where)} {_at(_BINDER, body, inside)}", _BINDER


def _without_lambda(term: Node) -> Node | None:
    """f, if the term is i ↦ f(i)."""
    body: Node | None = term.args[0]
    if body is not None and body.op == "lambda":
        body = _without_lambda(body)
    if body is None or body.op != "apply":
        return None
    function, index = body.args
    is_plain = index.op == "bound" and index.data == 0 and not function.loose & 1
    return shifted(function, -1) if is_plain else None


def _letter(name: object) -> str:
    return _LETTERS.get(str(name), str(name))


def _typed(sort: Sort) -> str:
    indices = "ℤ" + ("" if sort.arity < 2 else "²" if sort.arity == 2 else f"^{sort.arity}")
    if sort.arity == 0:
        return f" ∈ {_SETS[sort.result]}"
    return f" ⊆ {indices}" if sort.result == "Bool" else f": {indices} → {_SETS[sort.result]}"


def statement_text(theorem: Theorem) -> str:
    """The closed statement: the variables, and then one hypothesis or conclusion on each line."""
    used = [x for x in theorem.parameters.variables if x in theorem.formula.free]
    by_sort = groupby(sorted(used, key=lambda x: x.sort[::-1]), key=lambda x: x.sort)
    groups = [", ".join(_letter(x.data) for x in xs) + _typed(sort) for sort, xs in by_sort]
    lines = [f"For all {'; '.join(groups)}:"] if groups else []
    for word, terms in (("if", theorem.given), ("then" if theorem.given else "", theorem.then)):
        lines += [f"{'and' if i else word:>6} {text(term)}" for i, term in enumerate(terms)]
    return "\n".join(lines)


def definition_text(defined: Definition) -> str:
    variables = (_letter(x.data) for x in defined.parameters.variables)
    return f"{_call(defined, variables)} := {text(defined.body)}"


def definitions_in(terms: Iterable[Node]) -> list[Definition]:
    """The definitions that the terms use, directly or not. Each comes before those that it uses."""
    found: dict[Definition, None] = {}
    seen: set[Node] = set()

    def named(term: Node) -> Iterator[Definition]:
        if term not in seen:
            seen.add(term)
            if term.op == "defined":
                yield term.data
            for arg in term.args:
                yield from named(arg)

    waiting = list(terms)
    for term in waiting:
        for defined in named(term):
            if defined not in found:
                found[defined] = None
                waiting.append(defined.body)
    if len({defined.name for defined in found}) < len(found):
        raise LookupError(f"two definitions have one name: {[defined.name for defined in found]}")
    return list(found)
