"""The modules of ours that the generator models and does not read. Their text is pinned here.

After a change to one, see that `built_ins` and `run_calls` still say what it does, and that each
chooser answers with one of its options. Then put the new digest below.
"""

import ast
import hashlib
import inspect
from functools import cache
from types import ModuleType

from ordinal_mms.reference import choosers, run
from ordinal_mms.spec import relation
from ordinal_mms.verification.proofs.code.generator.source import Refused

# A whole module, since what a class does also rests on the imports and the constants beside it.
_PINNED = {
    run: "e9c1de19010c4368",
    choosers: "83fc41db23075a96",
    relation: "779cbea95a73d931",
}


def require_unchanged() -> None:
    """Refuse to prove anything if one of them is no longer what was modelled."""
    for modelled, pinned in _PINNED.items():
        found = _digest(modelled)
        if found != pinned:
            name = modelled.__name__
            raise Refused(f"{name} is not the module that is modelled: its digest is {found}")


@cache
def _digest(modelled: ModuleType) -> str:
    """Of its text, without layout, comments and docstrings."""
    tree = ast.parse(inspect.getsource(modelled))
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = node.body[1:] if ast.get_docstring(node) else node.body
    return hashlib.sha256(ast.unparse(tree).encode()).hexdigest()[:16]
