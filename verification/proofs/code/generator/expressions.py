"""What each expression gives, and when it raises nothing. No expression changes a container."""

import ast
import operator
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial, reduce
from inspect import signature
from types import FunctionType

from ordinal_mms.reference.run import Run
from ordinal_mms.verification.proofs.code.generator import built_ins
from ordinal_mms.verification.proofs.code.generator.built_ins import (
    as_bool,
    as_int,
    as_items,
    as_keyed,
    as_number,
    as_sequence,
)
from ordinal_mms.verification.proofs.code.generator.contracts import at_values
from ordinal_mms.verification.proofs.code.generator.paths import ProgramPath
from ordinal_mms.verification.proofs.code.generator.source import Refused
from ordinal_mms.verification.proofs.code.generator.values import (
    RUN,
    Items,
    Keyed,
    Value,
    always_true_of,
    either,
    fitted,
    is_tally,
    listed,
    marked,
    tabulated,
    unshared,
)
from ordinal_mms.verification.proofs.kernel.language import (
    FALSE,
    TRUE,
    And,
    If,
    Labels,
    Not,
    Or,
    Subset,
    Term,
    integer,
    sort_of,
    within,
)
from ordinal_mms.verification.proofs.kernel.terms import INT, Node, cast

# `/` is missing, because it makes a float of two ints.
_ARITHMETIC = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}
_DIVISIONS = {ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod}
_COMPARISONS = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.GtE: operator.ge,
    ast.Gt: operator.gt,
}


def outside(node: ast.AST) -> Refused:
    return Refused(f"`{ast.unparse(node).splitlines()[0]}` is outside the subset")


def evaluate(node: ast.expr, path: ProgramPath) -> Value:
    """The value of an expression. It is never an iterator, which could be used up or run late."""
    value = looped_over(node, path)
    if isinstance(value, Items) and value.kind == "iterator":
        raise Refused(f"`{ast.unparse(node)}` must be used up where it stands")
    return value


def looped_over(node: ast.expr, path: ProgramPath) -> Value:
    """The value of an expression that is used up at once, and so may be an iterator."""
    value = _value(node, path)
    if isinstance(value, Items) and value.times is not None:
        path.assume(is_tally(value.size, value.entries, value.times))
    return value


def condition(node: ast.expr, path: ProgramPath) -> Term:
    """Whether Python takes a bool or a sequence as true."""
    value = evaluate(node, path)
    return value.size > 0 if isinstance(value, Items) else as_bool(value)


def is_run(node: ast.expr, path: ProgramPath) -> bool:
    return isinstance(node, ast.Name) and path.names.get(node.id) is RUN


def bind(target: ast.expr, value: Value, path: ProgramPath) -> None:
    """Give a value to a name that is never changed in place, or its parts to several."""
    match target:
        case ast.Name(name) if name not in path.reading.source.changed:
            path.names[name] = value
        case ast.Name(name):
            raise Refused(f"`{name}` is changed in place, so it must be given a new container")
        case ast.Tuple(targets) if isinstance(value, tuple) and len(value) == len(targets):
            for each, part in zip(targets, value, strict=True):
                bind(each, part, path)
        case _:
            raise outside(target)


def position(items: Items, node: ast.expr, path: ProgramPath) -> Term:
    """An index. Python counts a negative one from the end, and the subset allows none."""
    k = as_int(evaluate(node, path))
    path.demand(within(k, items.size), "index", f"the index `{ast.unparse(node)}` is in range")
    return k


def _value(node: ast.expr, path: ProgramPath) -> Value:
    """One case for each form of expression in the subset."""
    match node:
        case ast.Constant(bool(truth)):
            return TRUE if truth else FALSE
        case ast.Constant(int(number)):
            return integer(number)
        case ast.Constant(str(text)):
            return text
        case ast.Name(name) if name in path.names and not is_run(node, path):
            return marked(path.names[name], path.reading.source.changed.get(name, 0))
        case ast.Name(name):
            raise Refused(f"`{name}` is not a local number or container that surely exists here")
        case ast.UnaryOp(ast.USub(), operand):
            return -as_number(evaluate(operand, path))
        case ast.UnaryOp(ast.Not(), operand):
            return Not(condition(operand, path))
        case ast.BinOp(left, op, right) if type(op) in _ARITHMETIC:
            a, b = as_number(evaluate(left, path)), as_number(evaluate(right, path))
            return _ARITHMETIC[type(op)](a, b)
        case ast.BinOp(left, op, right) if type(op) in _DIVISIONS:
            a, b = as_int(evaluate(left, path)), as_int(evaluate(right, path))
            path.demand(b != 0, "divisor", f"the divisor `{ast.unparse(right)}` is not 0")
            return _DIVISIONS[type(op)](a, b)
        case ast.Compare(left, [op], [right]) if type(op) in _COMPARISONS:
            a, b = as_number(evaluate(left, path)), as_number(evaluate(right, path))
            return _COMPARISONS[type(op)](a, b)
        case ast.Compare(left, [ast.In() | ast.NotIn() as op], [right]):
            has = as_keyed(evaluate(right, path)).has(as_int(evaluate(left, path)))
            return has if isinstance(op, ast.In) else Not(has)
        case ast.Attribute(number, "numerator" | "denominator" as part):
            return built_ins.part_of_fraction(path, as_number(evaluate(number, path)), part)
        case ast.BoolOp(op, operands):
            return _short_circuit(isinstance(op, ast.And), operands, path)
        case ast.IfExp(test, first, second):
            holds = condition(test, path)
            a = path.only_if(holds, partial(evaluate, first))
            return either(holds, a, path.only_if(Not(holds), partial(evaluate, second)))
        case ast.Subscript(container, ast.Slice(None, ast.expr() as stop, None)):
            return _prefix(as_items(evaluate(container, path), "list", "tuple"), stop, path)
        case ast.Subscript(container, index):
            return _entry(evaluate(container, path), index, path)
        case ast.Tuple(parts) if parts and not any(isinstance(x, ast.Starred) for x in parts):
            return tuple(evaluate(part, path) for part in parts)
        case ast.Tuple(parts) | ast.List(parts):
            return _display("list" if isinstance(node, ast.List) else "tuple", parts, path)
        case ast.Dict([], []):
            nothing = cast(sort_of(Subset), lambda _: FALSE)
            return Keyed(nothing, tabulated(lambda _: built_ins.empty("tuple")))
        case ast.ListComp(entry, [loop]) | ast.GeneratorExp(entry, [loop]) if not loop.is_async:
            kind = "list" if isinstance(node, ast.ListComp) else "iterator"
            return (_filtered if loop.ifs else _comprehension)(kind, entry, loop, path)
        case ast.DictComp(ast.Name(key), entry, [ast.comprehension(ast.Name(name), _, [], 0)]):
            if key == name:
                return _same_keys(entry, node.generators[0], path)
        case ast.Call():
            return _call(node, path)
    raise outside(node)


def _short_circuit(is_and: bool, operands: Sequence[ast.expr], path: ProgramPath) -> Term:
    """`and` or `or`, of bools. An operand is evaluated only if those before it do not decide."""
    so_far = as_bool(evaluate(operands[0], path))
    for operand in operands[1:]:
        further = as_bool(
            path.only_if(so_far if is_and else Not(so_far), partial(evaluate, operand))
        )
        so_far = And(so_far, further) if is_and else Or(so_far, further)
    return so_far


def _prefix(items: Items, stop: ast.expr, path: ProgramPath) -> Items:
    k = as_int(evaluate(stop, path))
    path.demand(k >= 0, "index", f"the end `{ast.unparse(stop)}` of the slice is not negative")
    return listed(items.kind, If(k < items.size, k, items.size), items.at)


def _entry(container: Value, index: ast.expr, path: ProgramPath) -> Value:
    match container, index:
        case tuple(), ast.Constant(int(k)) if k < len(container):
            return container[k]
        case Keyed(), _:
            key = as_int(evaluate(index, path))
            path.demand(container.has(key), "index", f"`{ast.unparse(index)}` is a key")
            return container.at(key)
    return path.entry(container, position(as_sequence(container), index, path))


def _display(kind: str, parts: Sequence[ast.expr], path: ProgramPath) -> Items:
    pieces = [
        as_items(looped_over(part.value, path))
        if isinstance(part, ast.Starred)
        else built_ins.single(kind, evaluate(part, path))
        for part in parts
    ]
    whole = reduce(built_ins.joined, pieces or [built_ins.empty(kind)])
    return replace(whole, kind=kind, owned=False)


def _comprehension(kind: str, entry: ast.expr, loop: ast.comprehension, path: ProgramPath) -> Items:
    items = as_items(looped_over(loop.iter, path))

    def in_round(inner: ProgramPath, k: Term) -> Value:
        bind(loop.target, inner.entry(items, k), inner)
        return evaluate(entry, inner)

    return _lazy(listed(kind, items.size, path.for_each(lambda k: within(k, items.size), in_round)))


def _filtered(kind: str, entry: ast.expr, loop: ast.comprehension, path: ProgramPath) -> Items:
    """`x for x in ints if test`. It is known which ints are kept, but not in what order."""
    items = as_items(looped_over(loop.iter, path))
    is_plain = isinstance(entry, ast.Name) and ast.unparse(loop.target) == entry.id
    if not is_plain or len(loop.ifs) > 1 or items.times is None:
        raise Refused("a comprehension with `if` must have the form `x for x in ints if test`")
    is_kept = _by_value(lambda x: items.times(x) >= 1, loop, partial(condition, loop.ifs[0]), path)
    size = path.fresh("size", INT)
    entries = path.fresh("kept", sort_of(Labels))
    kept = listed(kind, size, entries, lambda x: If(is_kept(x), items.times(x), 0))
    path.assume(*always_true_of(kept))
    return _lazy(kept)


def _lazy(items: Items) -> Items:
    """A generator reads names as late as it can. So no loop whose body binds them may use one."""
    return replace(items, owned=items.kind == "iterator")


def _same_keys(entry: ast.expr, loop: ast.comprehension, path: ProgramPath) -> Keyed:
    """`{key: entry for key in a_dict}`."""
    keyed = as_keyed(evaluate(loop.iter, path))
    return Keyed(keyed.has, tabulated(_by_value(keyed.has, loop, partial(evaluate, entry), path)))


def _by_value(
    is_met: Callable[[Term], Term],
    loop: ast.comprehension,
    compute: Callable[[ProgramPath], Value],
    path: ProgramPath,
) -> Callable[[Term], Value]:
    """What is computed from each int. The run is hidden, so equal ints give equal results."""

    def in_round(inner: ProgramPath, x: Term) -> Value:
        inner.names = {name: value for name, value in inner.names.items() if value is not RUN}
        bind(loop.target, x, inner)
        return compute(inner)

    return path.for_each(is_met, in_round)


def _call(node: ast.Call, path: ProgramPath) -> Value:
    """A call of the chooser, of a dict's `get`, of a function with a contract, or of a built-in."""
    match node:
        case ast.Call(
            ast.Attribute(ast.Attribute(run, "chooser"), method), [ast.Constant(str()), given], []
        ) if is_run(run, path):
            if method == "order":
                return built_ins.shuffled(path, evaluate(given, path))
            if method == "pick":
                options = as_sequence(evaluate(given, path))
                return path.entry(options, built_ins.any_position(path, options, "pick"))
        case ast.Call(ast.Attribute(given, "get"), [key, default], []):
            keyed, i = as_keyed(evaluate(given, path)), as_int(evaluate(key, path))
            return either(keyed.has(i), keyed.at(i), evaluate(default, path))
    function = path.reading.source.meaning(node.func)
    if isinstance(function, FunctionType) and not node.keywords:
        return _by_contract(function, node, path)
    for known, model in built_ins.MODELS.items():
        if function is known:
            arguments = [looped_over(argument, path) for argument in node.args]
            keywords = {str(word.arg): _keyword(word, path) for word in node.keywords}
            try:
                signature(model).bind(path, *arguments, **keywords)
            except TypeError:
                break
            return model(path, *arguments, **keywords)
    raise outside(node)


def _keyword(word: ast.keyword, path: ProgramPath) -> Value:
    match word:
        case ast.keyword("key", ast.Attribute(sequence, "__getitem__")):
            return as_sequence(evaluate(sequence, path))
        case ast.keyword("reverse" | "strict", given):
            return evaluate(given, path)
    raise outside(word)


def _argument(node: ast.expr, path: ProgramPath) -> Value:
    """Only a callee can be handed the run, or a new one."""
    match node:
        case ast.Call(made, [], []) if path.reading.source.meaning(made) is Run:
            return RUN
    return RUN if is_run(node, path) else evaluate(node, path)


def _by_contract(function: FunctionType, node: ast.Call, path: ProgramPath) -> Value:
    """The callee is known by its identity, and only by its contract, which is proved in turn."""
    reading = path.reading
    callee = next((each for each in reading.contracts if each.function is function), None)
    if callee is None or len(node.args) != len(callee.takes):
        raise Refused(f"`{ast.unparse(node)}` is not a call that has a contract")
    reading.callees.append(callee)
    place = reading.source.place(node)
    values = {}
    for (name, shape), argument in zip(callee.takes.items(), node.args, strict=True):
        values[name] = fitted(_argument(argument, path), shape)
        if not isinstance(callee.returns, Node):  # The result might be the argument itself.
            unshared(values[name])
    giving = reading.contract.proof.giving
    ghosts = giving[place](path.scope) if place in giving else {}
    if ghosts.keys() != callee.for_all.keys():
        raise Refused(f"its proof does not foresee the call `{ast.unparse(node)}`")
    values |= {name: path.supplied(sort, ghosts[name]) for name, sort in callee.for_all.items()}
    for goal in at_values(callee.before, callee.inputs, values):
        path.demand(goal, place, f"`{ast.unparse(node)}` gets what its contract requires")
    title = function.__code__.co_name
    values |= {name: path.any_like(x, f"{title}_{name}") for name, x in callee.outputs.items()}
    path.assume(*at_values(callee.after, callee.inputs | callee.outputs, values))
    path.ghosts |= {name: values[name] for name in callee.for_some}
    return values["result"]
