"""The text that a function really runs, and what its names mean."""

import ast
import linecache
from inspect import isgeneratorfunction
from types import FunctionType, ModuleType

# These methods change the container that they are called on. `take` changes its last argument.
_CHANGING = ("append", "remove", "pop", "popleft")


class Refused(Exception):
    """The text is outside the subset, or does not fit its proof. That does not make it wrong."""


class Source:
    """A plain function at the top of a module.

    `changed` has the names whose containers are changed in place: at depth 1 by `x.append(…)` or
    `x[i] = …`, and at depth 2 by `x[i].append(…)`.
    """

    def __init__(self, function: object) -> None:
        if not isinstance(function, FunctionType) or isgeneratorfunction(function):
            raise Refused("it is missing, or is not a plain function")
        self._function = function
        self.tree = _definition_of(function)
        self.parameters = [parameter.arg for parameter in self.tree.args.args]
        if ast.unparse(_without_annotations(self.tree.args)) != ", ".join(self.parameters):
            raise Refused("its parameters must be plain ones, with no defaults")
        self._locals = {*self.parameters, *bound_in(self.tree)}
        changes = changes_in(self.tree)
        self.changed = dict(changes)
        if len(self.changed) < len(changes):
            raise Refused("it changes both a list and the lists inside it")
        for name in self.changed.keys() & self.parameters:
            raise Refused(f"it changes its argument `{name}`")

    def meaning(self, written: ast.expr) -> object:
        """The object that a global or built-in name stands for now. For anything else, None."""
        match written:
            case ast.Name(name) if name not in self._locals:
                built_in: dict[str, object] = getattr(self._function, "__builtins__")  # noqa: B009
                return self._function.__globals__.get(name, built_in.get(name))
            case ast.Attribute(owner, name):
                module = self.meaning(owner)
                return vars(module).get(name) if isinstance(module, ModuleType) else None
        return None

    def place(self, node: ast.AST) -> str:
        """What proofs call a loop or a call: "loop", "loop 2", "value", "value 2" and so on."""
        alike = [other for other in ast.walk(self.tree) if _title(other) == _title(node)]
        alike.sort(key=lambda other: (vars(other)["lineno"], vars(other)["col_offset"]))
        number = alike.index(node) + 1
        return _title(node) if number == 1 else f"{_title(node)} {number}"


def _definition_of(function: FunctionType) -> ast.FunctionDef:
    """The definition in its file, if that compiles to the very code which the function has."""
    code = function.__code__
    module = ast.parse("".join(linecache.getlines(code.co_filename)))
    if code in compile(module, code.co_filename, "exec", dont_inherit=True).co_consts:
        for node in module.body:
            if isinstance(node, ast.FunctionDef) and node.lineno == code.co_firstlineno:
                return node
    raise Refused("the code that runs is not an undecorated definition at the top of its file")


def _without_annotations(arguments: ast.arguments) -> ast.arguments:
    plain = [ast.arg(parameter.arg) for parameter in arguments.args]
    return ast.arguments(**{**vars(arguments), "args": plain})


def bound_in(tree: ast.AST) -> set[str]:
    """The names that are given a value anywhere in it, the variables of comprehensions too."""
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    return {name.id for name in names if not isinstance(name.ctx, ast.Load)}


def changes_in(tree: ast.AST) -> set[tuple[str, int]]:
    """The names whose containers it changes in place, each with the depth of the change."""
    found = set()
    for node in ast.walk(tree):
        match node:
            case ast.Call(ast.Attribute(container, method)) if method in _CHANGING:
                found.add(_root(container))
            case ast.Call(ast.Attribute(_, "take"), [*_, container]):
                found.add(_root(container))
            case ast.Subscript(container, _, ast.Store()):
                found.add(_root(container))
    return found


def _root(container: ast.expr) -> tuple[str, int]:
    match container:
        case ast.Name(name):
            return name, 1
        case ast.Subscript(ast.Name(name)):
            return name, 2
    raise Refused(f"it changes `{ast.unparse(container)}`, which has no name of its own")


def _title(node: ast.AST) -> str:
    match node:
        case ast.For() | ast.While():
            return "loop"
        case ast.Call(ast.Name(name) | ast.Attribute(_, name)):
            return name
    return ""
