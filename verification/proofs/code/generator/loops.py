"""Loops, by their invariants. There is no `break`, `continue` or `else`."""

import ast
from collections.abc import Sequence

from ordinal_mms.verification.proofs.code.generator.contracts import (
    Loop,
    at_values,
)
from ordinal_mms.verification.proofs.code.generator.paths import ProgramPath
from ordinal_mms.verification.proofs.code.generator.source import (
    Refused,
    bound_in,
    changes_in,
)
from ordinal_mms.verification.proofs.code.generator.values import (
    Value,
    fitted,
)
from ordinal_mms.verification.proofs.kernel.language import (
    Bool,
    Term,
    between,
    integer,
    sort_of,
)
from ordinal_mms.verification.proofs.kernel.terms import INT, Node


class CutLoop:
    """A loop, cut at its invariant. `start` is the path on which any one round is about to begin.

    There, all that the loop binds or changes is unknown, but for the invariant. A name that the
    loop is the first to bind has no value there, nor after the loop.
    """

    def __init__(self, node: ast.For | ast.While, path: ProgramPath) -> None:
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

    def repeat(self, path: ProgramPath, measure: Node | None = None) -> None:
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
        path: ProgramPath,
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
        path.demand_in_turn(goals, f"{self._place} {when}", f"the loop's invariant {verb}")
        return after
