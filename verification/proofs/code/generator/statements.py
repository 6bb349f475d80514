"""What each statement does, and why loops end."""

import ast
from collections.abc import Sequence
from inspect import signature

from ordinal_mms.reference.trace import Event
from ordinal_mms.verification.proofs.code.generator import built_ins
from ordinal_mms.verification.proofs.code.generator.built_ins import as_bool, as_int, as_items
from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
    Loop,
    at_values,
    unknowns_of,
)
from ordinal_mms.verification.proofs.code.generator.expressions import (
    bind,
    condition,
    evaluate,
    is_run,
    looped_over,
    outside,
    position,
)
from ordinal_mms.verification.proofs.code.generator.paths import Path, Reading
from ordinal_mms.verification.proofs.code.generator.source import (
    Refused,
    Source,
    bound_in,
    changes_in,
)
from ordinal_mms.verification.proofs.code.generator.values import (
    Comparison,
    Items,
    Keyed,
    Value,
    always_true_of,
    either,
    fitted,
    listed,
    tabulated,
    unshared,
)
from ordinal_mms.verification.proofs.kernel.language import (
    Bool,
    If,
    Int,
    Not,
    Or,
    Subset,
    Term,
    between,
    integer,
    sort_of,
    within,
)
from ordinal_mms.verification.proofs.kernel.terms import INT, Node, cast


def read(contract: Contract, contracts: Sequence[Contract]) -> Reading:
    """The obligations of one function, which may call those that have these contracts."""
    source = Source(contract.function)
    if source.parameters != list(contract.takes):
        raise Refused(f"its parameters must be {', '.join(contract.takes)}")
    reading = Reading(contract, source, contracts, line=source.tree.lineno)
    reading.unknowns = {x.data: x for x in unknowns_of(contract.inputs.values())}
    arguments = {name: contract.inputs[name] for name in contract.takes}
    ghosts = {name: contract.inputs[name] for name in contract.for_all}
    facts = [*always_true_of(tuple(arguments.values())), *contract.before]
    try:
        if _block(source.tree.body, Path(reading, arguments, ghosts, facts)):
            raise Refused("it may end without a `return`")
    except Refused as refusal:
        raise Refused(f"line {reading.line}: {refusal}") from None
    return reading


def _block(statements: Sequence[ast.stmt], path: Path) -> list[Path]:
    """The paths that reach the end of the block."""
    paths = [path]
    for statement in statements:
        if not paths:
            raise Refused(f"line {statement.lineno} cannot be reached")
        paths = [after for before in paths for after in _statement(statement, before)]
    return paths


def _statement(node: ast.stmt, path: Path) -> list[Path]:
    path.reading.line = node.lineno
    match node:
        case ast.Expr(ast.Constant(str())):
            pass
        case ast.Assign([target], given) | ast.AnnAssign(target, _, ast.expr() as given):
            _assign(target, given, path)
        case ast.AugAssign(ast.Name(name) as target, op, given):  # Only numbers have operators.
            bind(target, evaluate(ast.BinOp(ast.Name(name), op, given), path), path)
        case ast.Expr(ast.Call(ast.Attribute(run, method), _, []) as call) if is_run(run, path):
            _tell_the_run(method, call, path)
        case ast.Expr(ast.Call(ast.Attribute(container, "append"), [given], [])):
            _append(container, unshared(evaluate(given, path)), path)
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "remove"), [given], [])):
            _remove(name, as_int(evaluate(given, path)), path)
        case ast.If(test, then, otherwise):
            holds = condition(test, path)
            return [*_block(then, path.fork(holds)), *_block(otherwise, path.fork(Not(holds)))]
        case ast.For(orelse=[]):
            return [_for(node, path)]
        case ast.While(orelse=[]):
            return [_while(node, path)]
        case ast.With([ast.withitem(manager, None)], body) if _is_replayable(manager, path):
            return _block(body, path)
        case ast.Return(ast.expr() as given):
            _return(evaluate(given, path), path)
            return []
        case _:
            raise outside(node)
    return [path]


def _return(result: Value, path: Path) -> None:
    contract = path.reading.contract
    values = {"result": fitted(result, contract.returns)}
    path.ghosts |= values
    for name, ghost in contract.for_some.items():
        values[name] = path.supplied(ghost.sort, ghost.value(path.scope))
    path.ghosts |= values
    goals = at_values(contract.after, contract.outputs, values)
    _demand_in_turn(goals, "result", "the result meets its contract", path)


def _demand_in_turn(goals: Sequence[Node], place: str, sentence: str, path: Path) -> None:
    """Each goal may be shown from those before it."""
    for k, goal in enumerate(goals):
        path.fork(*goals[:k]).demand(goal, place, f"{sentence} (part {k + 1})")


# Changes in place. They are statements of their own, so the order of evaluation cannot matter.


def _assign(target: ast.expr, given: ast.expr, path: Path) -> None:
    changed = path.reading.source.changed
    match target:
        case ast.Subscript(ast.Name(name), index):
            _store(name, index, unshared(evaluate(given, path)), path)
        case ast.Name(name) if name in changed and _is_new(given, changed[name], path):
            path.names[name] = unshared(evaluate(given, path))
        case _:
            bind(target, unshared(_taken_or_evaluated(given, path)), path)


def _is_new(node: ast.expr, depth: int, path: Path) -> bool:
    """The expression makes a container that nothing else has. At depth 2, so does each entry."""
    if depth == 2:
        return isinstance(node, ast.ListComp) and _is_new(node.elt, 1, path)
    if isinstance(node, ast.Call):
        return any(path.reading.source.meaning(node.func) is each for each in built_ins.COPYING)
    return isinstance(node, ast.List | ast.ListComp | ast.Dict)


def _taken_or_evaluated(node: ast.expr, path: Path) -> Value:
    match node:
        case ast.Call(ast.Attribute(ast.Name(name), "pop" | "popleft" as method), [], []):
            items = as_items(path.names.get(name), "deque", *(["list"] if method == "pop" else []))
            path.demand(items.size > 0, method, f"`{name}` is not empty")
            return _take(name, items.size - 1 if method == "pop" else integer(0), path)
        case ast.Call(
            ast.Attribute(ast.Attribute(run, "chooser"), "take"),
            [ast.Constant(str()), ast.Name(name)],
            [],
        ) if is_run(run, path):
            options = as_items(path.names.get(name), "deque")
            return _take(name, built_ins.any_position(path, options, "take"), path)
    return evaluate(node, path)


def _take(name: str, place: Term, path: Path) -> Value:
    items = path.names[name]
    path.names[name] = built_ins.without_position(items, place)
    return path.entry(items, place)


def _remove(name: str, entry: Term, path: Path) -> None:
    items = as_items(path.names.get(name), "list", "deque")
    as_int(items.at(0))
    path.demand(items.times(entry) >= 1, "remove", f"`{name}` holds what is removed")
    place = path.fresh("place", INT)
    path.assume(within(place, items.size), items.at(place) == entry)
    _take(name, place, path)


def _append(container: ast.expr, entry: Value, path: Path) -> None:
    def longer(given: Value) -> Items:
        items = as_items(given, "list", "deque")
        return built_ins.joined(items, built_ins.single(items.kind, entry))

    match container:
        case ast.Name(name):
            path.names[name] = longer(path.names.get(name))
        case ast.Subscript(ast.Name(name), index):
            rows = as_items(path.names.get(name), "list")
            i = position(rows, index, path)
            path.names[name] = _with_entry(rows, i, longer(rows.at(i)))
        case _:
            raise outside(container)


def _store(name: str, index: ast.expr, entry: Value, path: Path) -> None:
    old = path.names.get(name)
    if isinstance(old, Keyed):
        key = as_int(evaluate(index, path))
        has = cast(sort_of(Subset), lambda i: Or(i == key, old.has(i)))
        path.names[name] = Keyed(has, tabulated(lambda i: either(i == key, entry, old.at(i))))
    else:
        items = as_items(old, "list")
        path.names[name] = _with_entry(items, position(items, index, path), entry)


def _with_entry(items: Items, place: Term, entry: Value) -> Items:
    return listed(
        items.kind,
        items.size,
        lambda k: either(k == place, entry, items.at(k)),
        lambda x: items.times(x) - If(x == items.at(place), 1, 0) + If(x == entry, 1, 0),
    )


# The run. It keeps what it is told, and changes none of it.


def _tell_the_run(method: str, call: ast.Call, path: Path) -> None:
    source = path.reading.source
    match method, call.args:
        case "require", [ast.Constant(str(claim)), asserted, *about] if len(about) <= 1:
            value = evaluate(asserted, path)
            for each in about:
                _evaluate_remark(each, path)
            holds = value.holds if isinstance(value, Comparison) else as_bool(value)
            path.demand(holds, source.place(call), f"the assertion of {claim} holds")
        case "record", [ast.Call(kind, fields, [])] if _is_event(source.meaning(kind), len(fields)):
            for each in fields:
                unshared(evaluate(each, path))
        case _:
            raise outside(call)


def _evaluate_remark(node: ast.expr, path: Path) -> None:
    """What an assertion is about: any value, or a text that ends in an int."""
    match node:
        case ast.JoinedStr([ast.Constant(), ast.FormattedValue(number, -1, None)]):
            as_int(evaluate(number, path))
        case _:
            evaluate(node, path)


def _is_event(kind: object, fields: int) -> bool:
    """It is a dataclass of so many fields, and making one runs only what `dataclass` wrote."""
    if type(kind) is not type or not issubclass(kind, Event) or hasattr(kind, "__post_init__"):
        return False
    code = getattr(vars(kind).get("__init__"), "__code__", None)
    is_generated = code is not None and code.co_filename == "<string>"
    is_plain = not any("__new__" in vars(base) for base in kind.__mro__[:-1])
    return is_generated and is_plain and len(signature(kind).parameters) == fields


def _is_replayable(node: ast.expr, path: Path) -> bool:
    """`run.replayable(f, x=x, …)` only adds to an assertion that fails, and none does."""
    source = path.reading.source
    match node:
        case ast.Call(ast.Attribute(run, "replayable"), [function], words) if is_run(run, path):
            for word in words:
                evaluate(word.value, path)
            names = {word.arg for word in words}
            is_itself = source.meaning(function) is path.reading.contract.function
            return is_itself and names.isdisjoint({None, "self", "function"})
    return False


# Loops. There is no `break`, `continue` or `else`.


class _Rounds:
    """A loop, cut at its invariant. `start` is the path on which any one round is about to begin.

    There, all that the loop binds or changes is unknown, but for the invariant. A name that the
    loop is the first to bind has no value there, nor after the loop.
    """

    def __init__(self, node: ast.For | ast.While, path: Path) -> None:
        self._line = node.lineno
        self._place = path.reading.source.place(node)
        if self._place not in path.reading.contract.proof.loops:
            raise Refused("its proof has no invariant for this loop")
        self.loop: Loop = path.reading.contract.proof.loops[self._place]
        self.start = path.fork()
        altered = bound_in(node) | {name for name, _ in changes_in(node)}
        self._names = {
            name: self.start.any_like(fitted(value, value), name)
            for name, value in path.names.items()
            if name in altered
        }
        self._ghosts = {
            name: self.start.fresh(name, sort_of(ghost.sort))
            for name, ghost in self.loop.ghosts.items()
        }
        self.done = self.start.fresh("done", INT)
        self.start.names |= self._names
        self.start.ghosts |= self._ghosts | ({"done": self.done} if type(node) is ast.For else {})
        self._scope = self.start.scope
        self._invariant = [path.supplied(Bool, each) for each in self.loop.invariant(self._scope)]
        self.start.assume(self.done >= 0, *self._invariant)
        first = {name: ghost.value(path.scope) for name, ghost in self.loop.ghosts.items()}
        self._arrive(path, first, integer(0), self._invariant, "starts", "holds at first")

    def repeat(self, path: Path, measure: Node | None = None) -> None:
        """At the end of a round the invariant holds again, and the measure has fallen."""
        path.ghosts["before"] = self._scope
        following = {
            name: self._ghosts[name] if ghost.then is None else ghost.then(path.scope)
            for name, ghost in self.loop.ghosts.items()
        }
        formulas = [*self._invariant, *([] if measure is None else [measure])]
        after = self._arrive(path, following, self.done + 1, formulas, "repeats", "is kept")
        if measure is not None:
            falls = between(0, after[-1], measure)
            path.fork(*after[:-1]).demand(falls, f"{self._place} repeats", "the loop nears its end")

    def _arrive(
        self,
        path: Path,
        ghosts: dict[str, Value],
        done: Term,
        formulas: Sequence[Node],
        when: str,
        verb: str,
    ) -> list[Node]:
        """Demand the invariant of the values on this path, and give the formulas at those."""
        path.reading.line = self._line
        given = {
            name: path.supplied(each.sort, ghosts[name]) for name, each in self.loop.ghosts.items()
        }
        names = tuple(fitted(path.names[name], shape) for name, shape in self._names.items())
        unknowns = (tuple(self._names.values()), tuple(self._ghosts.values()), self.done)
        values = (names, tuple(given.values()), done)
        after = at_values(formulas, {"state": unknowns}, {"state": values})
        path.ghosts |= given
        goals = after[: len(self._invariant)]
        _demand_in_turn(goals, f"{self._place} {when}", f"the loop's invariant {verb}", path)
        return after


def _for(node: ast.For, path: Path) -> Path:
    items = as_items(unshared(looped_over(node.iter, path)))
    rounds = _Rounds(node, path)
    body = rounds.start.fork(rounds.done < items.size)
    bind(node.target, body.entry(items, rounds.done), body)
    for end in _block(node.body, body):
        rounds.repeat(end)
    return rounds.start.fork(rounds.done == items.size)


def _while(node: ast.While, path: Path) -> Path:
    rounds = _Rounds(node, path)
    if rounds.loop.measure is None:
        raise Refused("its proof has no measure for this loop")
    measure = path.supplied(Int, rounds.loop.measure(rounds.start.scope))
    goes_on = condition(node.test, rounds.start)
    for end in _block(node.body, rounds.start.fork(goes_on)):
        rounds.repeat(end, measure)
    return rounds.start.fork(Not(goes_on))
