"""Assignments, and changes in place. Each is a statement, so the order of evaluation is free."""

import ast

from ordinal_mms.verification.proofs.code.generator import built_ins
from ordinal_mms.verification.proofs.code.generator.built_ins import as_int, as_items
from ordinal_mms.verification.proofs.code.generator.expressions import (
    bind,
    evaluate,
    is_run,
    outside,
    position,
)
from ordinal_mms.verification.proofs.code.generator.paths import ProgramPath
from ordinal_mms.verification.proofs.code.generator.values import (
    Items,
    Keyed,
    Value,
    either,
    listed,
    tabulated,
    unshared,
)
from ordinal_mms.verification.proofs.kernel.language import (
    If,
    Or,
    Subset,
    Term,
    integer,
    sort_of,
    within,
)
from ordinal_mms.verification.proofs.kernel.terms import INT, cast


def assign(target: ast.expr, given: ast.expr, path: ProgramPath) -> None:
    """`target = given`. A name that is changed in place gets only containers that are new."""
    changed = path.reading.source.changed
    match target:
        case ast.Subscript(ast.Name(name), index):
            _store(name, index, unshared(evaluate(given, path)), path)
        case ast.Name(name) if name in changed and _is_new(given, changed[name], path):
            path.names[name] = unshared(evaluate(given, path))
        case _:
            bind(target, unshared(_taken_or_evaluated(given, path)), path)


def _is_new(node: ast.expr, depth: int, path: ProgramPath) -> bool:
    """The expression makes a container that nothing else has. At depth 2, so does each entry."""
    if depth == 2:
        return isinstance(node, ast.ListComp) and _is_new(node.elt, 1, path)
    if isinstance(node, ast.Call):
        return any(path.reading.source.meaning(node.func) is each for each in built_ins.COPYING)
    return isinstance(node, ast.List | ast.ListComp | ast.Dict)


def _taken_or_evaluated(node: ast.expr, path: ProgramPath) -> Value:
    """The right side of an assignment. Only there may an entry be taken out of its container."""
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


def _take(name: str, place: Term, path: ProgramPath) -> Value:
    items = path.names[name]
    path.names[name] = built_ins.without_position(items, place)
    return path.entry(items, place)


def remove(name: str, entry: Term, path: ProgramPath) -> None:
    """`name.remove(entry)`. It is not known which of several equal entries goes."""
    items = as_items(path.names.get(name), "list", "deque")
    as_int(items.at(0))
    path.demand(items.times(entry) >= 1, "remove", f"`{name}` holds what is removed")
    place = path.fresh("place", INT)
    path.assume(within(place, items.size), items.at(place) == entry)
    _take(name, place, path)


def append(container: ast.expr, entry: Value, path: ProgramPath) -> None:
    """`x.append(entry)` or `x[i].append(entry)`."""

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


def _store(name: str, index: ast.expr, entry: Value, path: ProgramPath) -> None:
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
