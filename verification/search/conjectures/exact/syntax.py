"""Compile source code with calls of the hooks put in.

`max(v) > 1 / len(v)` becomes, in outline, `exact(max(v)) > divide(1, exact(len(v)))`.
"""

import ast
import math
import sys
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from types import CodeType
from typing import Any

from ordinal_mms.verification.search.conjectures.exact import hooks
from ordinal_mms.verification.search.conjectures.exact.remarks import remarks

# A hook is compiled as a piece of text, which is then swapped for the function. So it needs no
# name, and the user's namespaces stay as they are.
_PLACEHOLDERS = {f"<hook {hook.__name__}>": hook for hook in hooks.HOOKS}
_OPERATORS = {ast.Div: hooks.divide, ast.Pow: hooks.power}
_IN_PLACE = {ast.Div: hooks.divide_in_place, ast.Pow: hooks.power_in_place}
_IDENTITIES = {ast.Is: hooks.identical, ast.IsNot: hooks.not_identical}
# Annotations are read by `dataclass` as they were written, and a class pattern holds no call.
_LEFT_ALONE = ("annotation", "returns", "cls", "type_params")


def compile_exactly(source: str, filename: str, mode: str = "exec") -> CodeType:
    """The code of a module, in which every number is exact.

    >>> names = {}
    >>> exec(compile_exactly("is_one = sum(1 / 6 for _ in range(6)) == 1", "<example>"), names)
    >>> names["is_one"]
    True
    """
    with warnings.catch_warnings(action="ignore"):  # Python warns that text cannot be called.
        tree = _Rewriter(source).visit(ast.parse(source, filename, mode))
        code = compile(ast.fix_missing_locations(tree), filename, mode, dont_inherit=True)
    return _with_hooks(code)


def exact_versions(source: str, filename: str) -> dict[CodeType, CodeType]:
    """For the usual code of each function in this source, its exact version.

    Code is equal only to code that was compiled from the same lines, so a function whose file has
    been edited since is not among the keys.
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            usual = compile(source, filename, "exec", dont_inherit=True)
        return dict(_paired(usual, compile_exactly(source, filename)))
    except (SyntaxError, ValueError, RecursionError):
        return {}


def _running(run: Any, code: Any, space: Any = None, local: Any = None) -> Any:
    """Text that is given to `eval` or `exec` is the user's code too."""
    if space is None:
        caller = sys._getframe(1)
        space = caller.f_globals
        local = caller.f_locals if local is None else local
    if isinstance(code, str):
        code = compile_exactly(code.lstrip(" \t"), "<string>", run.__name__)
    else:
        remarks().note_near_tie("runs compiled code, which computes in floats")
    return run(code, space, local)


hooks.add_stand_in(eval, partial(_running, eval))
hooks.add_stand_in(exec, partial(_running, exec))


def _paired(usual: CodeType, exact: CodeType) -> Iterator[tuple[CodeType, CodeType]]:
    yield usual, exact
    counterparts = _nested(exact)
    for key, codes in _nested(usual).items():
        if len(codes) == len(counterparts[key]):
            for pair in zip(codes, counterparts[key], strict=True):
                yield from _paired(*pair)


def _nested(code: CodeType) -> dict[tuple[str, int], list[CodeType]]:
    """The functions and classes defined in it, by name and line. Lambdas may share both."""
    found = defaultdict(list)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            found[constant.co_name, constant.co_firstlineno].append(constant)
    return found


def _with_hooks(code: CodeType) -> CodeType:
    def swapped(constant: object) -> object:
        if isinstance(constant, CodeType):
            return _with_hooks(constant)
        return _PLACEHOLDERS.get(constant, constant) if isinstance(constant, str) else constant

    return code.replace(co_consts=tuple(map(swapped, code.co_consts)))


def _call(hook: Callable[..., Any], at: ast.AST, *arguments: ast.expr) -> ast.expr:
    call = ast.Call(ast.Constant(f"<hook {hook.__name__}>"), list(arguments), [])
    return ast.copy_location(call, at)


class _Rewriter(ast.NodeTransformer):
    """Wraps the expressions of a module in calls of the hooks. Each keeps its line."""

    def __init__(self, source: str) -> None:
        self._lines = source.encode().splitlines()

    def generic_visit(self, node: ast.AST) -> Any:
        kept = {name: getattr(node, name) for name in _LEFT_ALONE if hasattr(node, name)}
        for name in kept:
            setattr(node, name, None)
        super().generic_visit(node)
        for name, child in kept.items():
            setattr(node, name, child)
        return node

    def _result(self, node: ast.expr) -> ast.expr:
        """Hand the value of an expression to `exact`, unless it is the target of an assignment."""
        node = self._inside(node)
        is_read = isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        return _call(hooks.exact, node, node) if is_read else node

    visit_Name = visit_Attribute = visit_Subscript = visit_Set = visit_SetComp = _result

    def _inside(self, node: ast.expr) -> ast.expr:
        """Rewrite the parts of an expression. `np.linalg.norm` stays whole, to be read as such."""
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name | ast.Attribute):
            node.value = self._inside(node.value)
            return node
        rewritten: ast.expr = self.generic_visit(node)
        return rewritten

    def visit_Call(self, node: ast.Call) -> ast.expr:
        is_named = isinstance(node.func, ast.Name | ast.Attribute)
        function = self._inside(node.func) if is_named else self.visit(node.func)
        node.func = _call(hooks.called, node.func, function)
        node.args = [self.visit(argument) for argument in node.args]
        node.keywords = [self.visit(keyword) for keyword in node.keywords]
        return _call(hooks.exact, node, node)

    def visit_keyword(self, node: ast.keyword) -> ast.keyword:
        """A `key` is called on the code's behalf."""
        self.generic_visit(node)
        if node.arg == "key":
            node.value = _call(hooks.called, node.value, node.value)
        return node

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        if not (isinstance(node.value, float) and math.isfinite(node.value)):
            return node
        text = repr(node.value)
        # The source may have more digits than the float. In an f-string its place may be off.
        with suppress(ValueError, IndexError):
            written = self._lines[node.lineno - 1][node.col_offset : node.end_col_offset].decode()
            if float(written) == node.value:
                text = written
        return _call(hooks.literal, node, ast.Constant(text))

    def _in_pattern(self, value: ast.expr) -> ast.expr:
        """A pattern takes a constant or an attribute, so a call is put as `held(call).value`."""
        if isinstance(value, ast.Constant) and not isinstance(value.value, float):
            return value
        held = _call(hooks.held, value, self.visit(value))
        return ast.copy_location(ast.Attribute(held, "value", ast.Load()), value)

    def visit_MatchValue(self, node: ast.MatchValue) -> ast.pattern:
        node.value = self._in_pattern(node.value)
        return node

    def visit_MatchMapping(self, node: ast.MatchMapping) -> ast.pattern:
        node.keys = [self._in_pattern(key) for key in node.keys]
        node.patterns = [self.visit(pattern) for pattern in node.patterns]
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        hook = _OPERATORS.get(type(node.op))
        if hook is None:
            return _call(hooks.exact, node, node)
        return _call(hook, node, node.left, node.right)

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.stmt]:
        """`x /= y` becomes `x = divide_in_place(x, y)`, with the parts of x worked out once."""
        self.generic_visit(node)
        hook = _IN_PLACE.get(type(node.op))
        if hook is None:
            return [node]
        target = node.target
        steps: list[ast.stmt] = []
        for part in ("value", "slice"):
            if hasattr(target, part):
                steps.append(
                    ast.Assign([ast.Name(f"<{part}>", ast.Store())], getattr(target, part))
                )
                setattr(target, part, ast.Name(f"<{part}>", ast.Load()))
        current = type(target)(**{**dict(ast.iter_fields(target)), "ctx": ast.Load()})
        result = _call(hook, node, _call(hooks.exact, node, current), node.value)
        steps.append(ast.Assign([target], result))
        return [ast.copy_location(step, node) for step in steps]

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        operands = [self.visit(node.left)]
        for sign, operand in zip(node.ops, node.comparators, strict=True):
            # Nothing can go through the set in `x in {"a", "b"}`, so its order does not matter.
            is_lookup = isinstance(sign, ast.In | ast.NotIn) and isinstance(operand, ast.Set)
            operands.append(self._inside(operand) if is_lookup else self.visit(operand))
        identities = [_IDENTITIES[type(sign)] for sign in node.ops if type(sign) in _IDENTITIES]
        if identities and len(node.ops) == 1:
            return _call(identities[0], node, *operands)
        hook = hooks.chained_by_is if identities else hooks.compared
        node.left, *node.comparators = (_call(hook, node, operand) for operand in operands)
        return node

    def _guarded(self, node: ast.stmt) -> ast.stmt:
        """Show `caught` each error that this `try` or `with` could swallow."""
        self.generic_visit(node)
        blocks: list[tuple[ast.AST, str]] = [(node, "body")]
        if isinstance(node, ast.Try | ast.TryStar) and node.finalbody:
            # A `return` in `finally` drops the errors of the other blocks too.
            blocks.append((node, "orelse"))
            blocks += [(handler, "body") for handler in node.handlers]
        for owner, name in blocks:
            if statements := getattr(owner, name):
                report = [ast.Expr(_call(hooks.caught, node)), ast.Raise()]
                inner = ast.Try(statements, [ast.ExceptHandler(None, None, report)], [], [])
                setattr(owner, name, [ast.copy_location(inner, node)])
        return node

    visit_Try = visit_TryStar = visit_With = _guarded
