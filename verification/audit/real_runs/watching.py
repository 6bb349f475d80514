"""Runs whose trace also tells what was chosen, and valuations as the theorems name them."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from ordinal_mms.reference.choosers import Option, RandomChooser
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import Normalised
from ordinal_mms.reference.trace import Event
from ordinal_mms.verification.audit.real_runs.following import State, labels
from ordinal_mms.verification.proofs.kernel.rules import Theorem
from ordinal_mms.verification.proofs.values import Values


@dataclass(frozen=True)
class Took(Event):
    """The chooser took this option."""

    topic: str
    option: Any


class _WatchedChooser(RandomChooser):
    def __init__(self, seed: int, trace: list[Event]) -> None:
        super().__init__(seed)
        self._trace = trace

    def take(self, topic: str, options: deque[Option]) -> Option:
        option = super().take(topic, options)
        self._trace.append(Took(topic, option))
        return option


def watched_run(random: Random) -> Run:
    trace: list[Event] = []
    return Run(_WatchedChooser(random.getrandbits(32), trace), trace)


def alice_values(alice: Normalised, ell: int) -> Values:
    m, d = len(alice.v), len(alice.mms_bundles)
    p = labels(m, enumerate(alice.mms_bundles))
    return {"m": m, "v": alice.v, "p": p, "d": d, "ell": ell, "T": alice.T, "c": alice.c}


def at(values: Values, *theorems: Theorem, **more: object) -> Iterator[State]:
    """All these theorems speak of these values."""
    return (State(theorem, {**values, **more}) for theorem in theorems)
