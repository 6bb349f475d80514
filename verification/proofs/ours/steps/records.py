"""Write a turn down as plain data, for the evaluator: the examples, and the code's own turns.

Nothing here is trusted. The evaluator decides whether what is written is a turn.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from ordinal_mms.verification.proofs.ours.steps.moves import STEP_0, STEP_1, STEP_2, STEP_3

_STATE = ("stage", "b", "bag", "held", "unspent")


class TurnRecord:
    """The values of `Moves` for a turn that grows move by move. `alice` has those of `Cutter`."""

    def __init__(self, alice: Mapping[str, Any]) -> None:
        self.alice = alice
        self.stage = STEP_0
        self.b = alice["k"]
        self.bag = [a if a < alice["k"] else -1 for a in alice["q"]]
        self.held: set[int] = set()
        self.unspent: set[int] = set()
        self._lists: dict[str, list[Any]] = {name: [getattr(self, name)] for name in _STATE}
        self._lists |= {"goods": [], "j": []}

    def free(self) -> list[int]:
        """The goods that are in no bundle, and not in the open bag."""
        return [g for g, a in enumerate(self.bag) if a == -1 and g not in self.held]

    def take(self, goods: Iterable[int], j: int = 0) -> "TurnRecord":
        """She opens a bag with these goods, or adds them as the good j or its remainder set."""
        goods = set(goods)
        if self.held:
            self.unspent = self.unspent - {j}
        self.held = self.held | goods
        if sum(self.alice["v"][g] for g in self.held) >= self.alice["T"]:
            self.bag = [self.b if g in self.held else a for g, a in enumerate(self.bag)]
            self.b += 1
            self.held = set()
        return self._moved(goods, j)

    def enter(self, stage: int, best: Iterable[int] = (), sets: Iterable[int] = ()) -> "TurnRecord":
        """She goes on to this stage. Step 0 ends at the `best` tuple, and Step 2 names `sets`."""
        self.stage = stage
        self.unspent = set(sets)
        return self._moved(set(best), 0)

    def _moved(self, goods: set[int], j: int) -> "TurnRecord":
        for name in _STATE:
            self._lists[name].append(getattr(self, name))
        self._lists["goods"].append(goods)
        self._lists["j"].append(j)
        return self

    def moves(self) -> dict[str, Any]:
        """The values of `Moves` so far."""
        lists = {name: list(entries) for name, entries in self._lists.items()}
        return {"moves": len(lists["j"]), **lists}

    def values(self) -> dict[str, Any]:
        """The values of `Cutter` and `Moves` so far."""
        return {**self.alice, **self.moves()}


# Two agents, and three MMS bundles, each of one high-value good and two low-value ones.
_CASE_3 = {
    "n": 2,
    "ell": 1,
    "m": 9,
    "v": [3] * 3 + [1] * 6,
    "d": 3,
    "p": [0, 1, 2] * 3,
    "T": 5,
    "c": 5,
    "k": 0,
    "q": [0] * 9,
}


def _after_step_1() -> TurnRecord:
    """Step 1 has built a bundle of the goods 1 and 2."""
    return TurnRecord(_CASE_3).enter(STEP_1, best={0}).take({1}).take({2}, 2)


IN_STEP_1 = _after_step_1().values()
IN_STEP_2 = _after_step_1().enter(STEP_2, sets={1, 2}).take({0}).take({5, 8}, 2).values()
IN_STEP_3 = _after_step_1().enter(STEP_2).take({0}).enter(STEP_3).take({3}, 3).take({4}, 4).values()
# Two agents, and three goods that are enough alone.
IN_STEP_0 = TurnRecord({**_CASE_3, "m": 3, "v": [5] * 3, "q": [0] * 3}).take({0}).take({1}).values()
