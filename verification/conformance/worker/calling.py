"""How to call a function, as far as the names of its parameters leave no doubt."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ordinal_mms.spec.errors import InputError

PARAMETERS = {"share": ("values", "ell", "out_of"), "allocate": ("valuations",)}
_NAMES = {
    "values": "values v vals valuation items goods weights numbers",
    "ell": "ell l ℓ",
    "out_of": "out_of d n agents bins bundles parts n_agents n_bins n_bundles n_parts num_agents "
    "num_bins num_bundles num_parts numbins num_of_agents num_of_parts",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}


class Call(NamedTuple):
    """Which of our arguments go to the function in turn, and which by the name of a parameter."""

    positional: tuple[str, ...]
    named: tuple[tuple[str, str], ...] = ()

    def __call__(self, function: Callable[..., Any], given: dict[str, Any]) -> Any:
        options = {name: given[role] for name, role in self.named}
        return function(*(given[role] for role in self.positional), **options)

    def text(self, name: str) -> str:
        named = (f"{parameter}={role}" for parameter, role in self.named)
        return f"{name}({', '.join([*self.positional, *named])})"

    @property
    def takes_ell(self) -> bool:
        return "ell" in (*self.positional, *(role for _, role in self.named))


def adapter(task: str, body: str) -> str:
    """The text of a one-line adapter with this body, for a message."""
    return f"`def adapter({', '.join(PARAMETERS[task])}): return {body}`"


def name_of(function: object) -> str:
    name = getattr(function, "__name__", "")
    return name if name.isidentifier() else "f"


def call_for(function: Callable[..., Any], task: str) -> Call:
    """How to call the function. If no way fits, an `InputError` suggests an adapter."""
    usual = Call(PARAMETERS[task])
    try:
        signature = inspect.signature(function, follow_wrapped=False)
        # A decorator's (*args, **kwargs) says nothing, but the function beneath it does.
        if all(p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD) for p in signature.parameters.values()):
            inner = inspect.signature(function)
            by_names = _by_names(list(inner.parameters.values())) if task == "share" else None
            return by_names if by_names and _binds(inner, by_names) else usual
    except (TypeError, ValueError):  # Compiled functions may not tell.
        return usual
    parameters = list(signature.parameters.values())
    calls = [_by_names(parameters), _of_two(parameters), usual] if task == "share" else [usual]
    for call in calls:
        if call and _binds(signature, call):
            return call
    theirs = ", ".join(signature.parameters)
    ours = ", ".join(usual.positional)
    needed = [p for p in parameters if p.default is p.empty and p.kind is not p.VAR_KEYWORD]
    guess = f"{name_of(function)}({', '.join(_guess(p, i, task) for i, p in enumerate(needed))})"
    raise InputError(
        f"The function takes ({theirs}), but is called with ({ours}); test an adapter such as "
        f"{adapter(task, guess)}."
    )


def _by_names(parameters: Sequence[inspect.Parameter]) -> Call | None:
    """The call that the names of the parameters ask for.

    None unless the names settle what goes where. A function with no ℓ is for ℓ = 1.
    """
    roles = [_ROLES.get(p.name.lower()) for p in parameters]
    if roles and roles[0] is None and "values" not in roles:
        roles[0] = "values"
    known = [role for role in roles if role]
    if len(set(known)) < len(known) or not {"values", "out_of"} <= set(known):
        return None
    in_turn = sum(p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) for p in parameters)
    leading = min(in_turn, roles.index(None) if None in roles else len(roles))
    if "ell" not in known and (leading < 2 <= in_turn or "k" in (p.name for p in parameters)):
        return None  # A parameter whose name we do not know may be ℓ.
    named = [(p.name, roles[i]) for i, p in enumerate(parameters) if i >= leading and roles[i]]
    return Call(tuple(map(str, roles[:leading])), tuple((name, str(r)) for name, r in named))


def _of_two(parameters: Sequence[inspect.Parameter]) -> Call | None:
    """The call of a function that takes just the values and one number.

    No share is defined without d, so that is what the parameter beside the values must be.
    """
    two = parameters[:2]
    further = parameters[2:]
    if any(p.kind not in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) for p in two):
        return None
    # A switch such as verbose=False is neither ℓ nor d, though a third argument would bind to it.
    if not all(isinstance(p.default, (bool, str)) for p in further):
        return None
    roles = [_ROLES.get(p.name.lower()) for p in two]
    if roles == [None, "values"]:
        return Call(("out_of", "values"))
    return Call(("values", "out_of")) if roles in ([None, None], ["values", None]) else None


def _binds(signature: inspect.Signature, call: Call) -> bool:
    try:
        signature.bind(*call.positional, **dict(call.named))
    except TypeError:
        return False
    return True


def _guess(parameter: inspect.Parameter, place: int, task: str) -> str:
    """What an adapter might pass for a parameter, or `...` if its name gives no clue."""
    role = _ROLES.get(parameter.name.lower()) or ("values" if place == 0 else "...")
    if task == "allocate":
        is_count = parameter.name.lower() in ("m", "n_goods", "n_items", "num_goods", "num_items")
        sizes = {"values": "valuations", "out_of": "len(valuations)"}
        role = "len(valuations[0])" if is_count else sizes.get(role, "...")
        role = "valuations" if parameter.name == "valuations" else role
    return f"{parameter.name}={role}" if parameter.kind is parameter.KEYWORD_ONLY else role
