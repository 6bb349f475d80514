"""What a function tells its run. The run keeps what it is told, and changes none of it."""

import ast

from ordinal_mms.reference.trace import Event
from ordinal_mms.verification.proofs.code.generator.built_ins import as_bool
from ordinal_mms.verification.proofs.code.generator.expressions import (
    evaluate,
    is_run,
    outside,
)
from ordinal_mms.verification.proofs.code.generator.paths import ProgramPath
from ordinal_mms.verification.proofs.code.generator.values import (
    Comparison,
    unshared,
)


def tell_the_run(method: str, call: ast.Call, path: ProgramPath) -> None:
    """`run.require(…)`, which must not fail, or `run.record(…)`."""
    source = path.reading.source
    match method, call.args:
        case "require", [ast.Constant(str(claim)), asserted, *about] if len(about) <= 1:
            value = evaluate(asserted, path)
            for each in about:
                evaluate(each, path)
            holds = value.holds if isinstance(value, Comparison) else as_bool(value)
            path.demand(holds, source.place(call), f"the assertion of {claim} holds")
        case "record", [ast.Call(kind, fields, [])] if _is_event(source.meaning(kind), len(fields)):
            for each in fields:
                unshared(evaluate(each, path))
        case _:
            raise outside(call)


def _is_event(kind: object, fields: int) -> bool:
    """It is a frozen dataclass of so many fields, and making one runs only what `dataclass` wrote.

    A default, a property or a `__setattr__` of its own could raise an error on some values alone.
    """
    if type(kind) is not type or not issubclass(kind, Event) or hasattr(kind, "__post_init__"):
        return False
    code = getattr(vars(kind).get("__init__"), "__code__", None)
    is_generated = code is not None and code.co_filename == "<string>"
    is_frozen = getattr(vars(kind).get("__dataclass_params__"), "frozen", False)
    is_plain = not any("__new__" in vars(base) for base in kind.__mro__[:-1])
    if not (is_generated and is_frozen and is_plain):
        return False
    names = vars(kind)["__dataclass_fields__"]
    if len(names) != fields or any(name in dir(kind) for name in names):
        return False
    try:
        kind(*(object() for _ in range(fields)))
    except Exception:
        return False
    return True


def is_replayable(node: ast.expr, path: ProgramPath) -> bool:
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
