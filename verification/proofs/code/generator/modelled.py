"""The classes of ours that the generator models and does not read. Their text is pinned here.

After a change to one, see that `built_ins` and `run_calls` still say what it does. Then put the new
digest below.
"""

import ast
import hashlib
import inspect
from functools import cache

from ordinal_mms.reference.choosers import Chooser, DefaultChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.proofs.code.generator.source import Refused

_PINNED: dict[type, str] = {
    Run: "aea9f20c4b118b3a",
    Chooser: "08ff41ea0c08b0dd",
    DefaultChooser: "087f503ed1442e18",
    Relation: "b3095c9e8fa79180",
}


def require_unchanged() -> None:
    """Refuse to prove anything if one of them is no longer what was modelled."""
    for modelled, pinned in _PINNED.items():
        found = _digest(modelled)
        if found != pinned:
            name = modelled.__name__
            raise Refused(
                f"the class {name} is not the one that is modelled: its digest is {found}"
            )


@cache
def _digest(modelled: type) -> str:
    """Of its text, without layout, comments and docstrings."""
    tree = ast.parse(inspect.getsource(modelled))
    for node in ast.walk(tree):
        if isinstance(node, ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node):
            node.body = node.body[1:]
    return hashlib.sha256(ast.unparse(tree).encode()).hexdigest()[:16]
