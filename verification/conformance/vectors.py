"""The test vectors as inputs for a run."""

from collections.abc import Sequence
from fractions import Fraction

from ordinal_mms.spec.types import simplest
from ordinal_mms.spec.vectors import load_vectors
from ordinal_mms.verification.conformance.cases import Case, ConformTask, Row, Shape


def read_row(texts: Sequence[str]) -> Row:
    return tuple(simplest(Fraction(text)) for text in texts)


def vector_cases(task: ConformTask, shapes: Sequence[Shape]) -> list[Case]:
    """Distinct cases. An allocator gets the valuations alone, under the user's own guarantee."""
    cases = []
    if task is ConformTask.SHARE:
        for vector in load_vectors("share")["vectors"]:
            given = vector["input"]
            rows = (read_row(given["values"]),)
            cases.append(Case(task, rows, given["ell"], given["out_of"], family="vectors"))
    else:
        for vector in load_vectors("allocation")["vectors"]:
            table = tuple(map(read_row, vector["input"]["valuations"]))
            m = len(table[0])
            # Under a large D every share is 0, and the smallest few such inputs are enough.
            fitting = (s for s in shapes if s.n == len(table) and (m <= 3 or m > s.d - s.ell))
            cases += (Case(task, table, ell, d, family="vectors") for _, ell, d in fitting)
    return list(dict.fromkeys(cases))
