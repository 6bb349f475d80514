"""What each statement does. `read` is where the generator starts."""

import ast
from collections.abc import Sequence

from ordinal_mms.verification.proofs.code.generator.built_ins import as_int, as_items
from ordinal_mms.verification.proofs.code.generator.changes import append, assign, remove
from ordinal_mms.verification.proofs.code.generator.contracts import (
    Contract,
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
)
from ordinal_mms.verification.proofs.code.generator.loops import CutLoop
from ordinal_mms.verification.proofs.code.generator.modelled import require_unchanged
from ordinal_mms.verification.proofs.code.generator.paths import FunctionReading, ProgramPath
from ordinal_mms.verification.proofs.code.generator.run_calls import is_replayable, tell_the_run
from ordinal_mms.verification.proofs.code.generator.source import (
    Refused,
    Source,
)
from ordinal_mms.verification.proofs.code.generator.values import (
    Value,
    always_true_of,
    fitted,
    unshared,
)
from ordinal_mms.verification.proofs.kernel.language import (
    Int,
    Not,
)

# Each `if` doubles the paths. No proved function comes near this many, and more would take ages.
_MOST_PATHS = 64


def read(contract: Contract, contracts: Sequence[Contract]) -> FunctionReading:
    """The obligations of one function, which may call those that have these contracts."""
    require_unchanged()
    source = Source(contract.function)
    if source.parameters != list(contract.takes):
        raise Refused(f"its parameters must be {', '.join(contract.takes)}")
    reading = FunctionReading(contract, source, contracts, line=source.tree.lineno)
    reading.unknowns = {x.data: x for x in unknowns_of(contract.inputs.values())}
    arguments = {name: contract.inputs[name] for name in contract.takes}
    ghosts = {name: contract.inputs[name] for name in contract.for_all}
    facts = [*always_true_of(tuple(arguments.values())), *contract.before]
    try:
        if _block(source.tree.body, ProgramPath(reading, arguments, ghosts, facts)):
            raise Refused("it may end without a `return`")
    except Refused as refusal:
        raise Refused(f"line {reading.line}: {refusal}") from None
    return reading


def _block(statements: Sequence[ast.stmt], path: ProgramPath) -> list[ProgramPath]:
    """The paths that reach the end of the block."""
    paths = [path]
    for statement in statements:
        if not paths:
            raise Refused(f"line {statement.lineno} cannot be reached")
        paths = [after for before in paths for after in _statement(statement, before)]
        if len(paths) > _MOST_PATHS:
            raise Refused(f"more than {_MOST_PATHS} paths lead here")
    return paths


def _statement(node: ast.stmt, path: ProgramPath) -> list[ProgramPath]:
    """The paths that go on after it."""
    path.reading.line = node.lineno
    match node:
        case ast.Expr(ast.Constant(str())):
            pass
        case ast.Assign([target], given) | ast.AnnAssign(target, _, ast.expr() as given):
            assign(target, given, path)
        case ast.AugAssign(ast.Name(name) as target, op, given):  # Only numbers have operators.
            bind(target, evaluate(ast.BinOp(ast.Name(name), op, given), path), path)
        case ast.Expr(ast.Call(ast.Attribute(run, method), _, []) as call) if is_run(run, path):
            tell_the_run(method, call, path)
        case ast.Expr(ast.Call(ast.Attribute(container, "append"), [given], [])):
            append(container, unshared(evaluate(given, path)), path)
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "remove"), [given], [])):
            remove(name, as_int(evaluate(given, path)), path)
        case ast.If(test, then, otherwise):
            holds = condition(test, path)
            return [*_block(then, path.fork(holds)), *_block(otherwise, path.fork(Not(holds)))]
        case ast.For(orelse=[]):
            return [_for(node, path)]
        case ast.While(orelse=[]):
            return [_while(node, path)]
        case ast.With([ast.withitem(manager, None)], body) if is_replayable(manager, path):
            return _block(body, path)
        case ast.Return(ast.expr() as given):
            _return(evaluate(given, path), path)
            return []
        case _:
            raise outside(node)
    return [path]


def _return(result: Value, path: ProgramPath) -> None:
    contract = path.reading.contract
    values = {"result": fitted(result, contract.returns)}
    path.ghosts |= values
    for name, ghost in contract.for_some.items():
        values[name] = path.supplied(ghost.sort, ghost.value(path.scope))
    path.ghosts |= values
    goals = at_values(contract.after, contract.outputs, values)
    path.demand_in_turn(goals, "result", "the result meets its contract")


def _for(node: ast.For, path: ProgramPath) -> ProgramPath:
    items = as_items(unshared(looped_over(node.iter, path)))
    rounds = CutLoop(node, path)
    body = rounds.start.fork(rounds.done < items.size)
    bind(node.target, body.entry(items, rounds.done), body)
    for end in _block(node.body, body):
        rounds.repeat(end)
    return rounds.start.fork(rounds.done == items.size)


def _while(node: ast.While, path: ProgramPath) -> ProgramPath:
    rounds = CutLoop(node, path)
    if rounds.loop.measure is None:
        raise Refused("its proof has no measure for this loop")
    measure = path.supplied(Int, rounds.loop.measure(rounds.start.scope))
    goes_on = condition(node.test, rounds.start)
    for end in _block(node.body, rounds.start.fork(goes_on)):
        rounds.repeat(end, measure)
    return rounds.start.fork(Not(goes_on))
