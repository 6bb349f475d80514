"""Edit the text of a proved function in memory, as if its file had been changed and imported."""

import itertools
import linecache
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from ordinal_mms.verification.proofs import solving
from ordinal_mms.verification.proofs.code.checking import text_proof
from ordinal_mms.verification.proofs.code.claims import CONTRACTS
from ordinal_mms.verification.runner.deadline import Deadline

# Enough for every obligation of the unchanged code, as a test confirms. A proof that fails uses up
# all its steps, so the audit's own limit would make these tests slow.
FEW_STEPS = 400_000
BY_NAME = {contract.name.rpartition(".")[2]: contract for contract in CONTRACTS}
_numbers = itertools.count()


def compiled(source):
    """The code of a module, whose text can be read as that of any file can."""
    file = f"text-{next(_numbers)}.py"
    linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
    return compile(source, file, "exec", dont_inherit=True)


def module_text(name):
    return Path(BY_NAME[name].function.__globals__["__file__"]).read_text("utf-8")


@contextmanager
def running(name, source):
    """The function runs the definition of its name in this text of its module."""
    function = BY_NAME[name].function
    original = function.__code__
    constants = compiled(source).co_consts
    (function.__code__,) = (code for code in constants if getattr(code, "co_name", "") == name)
    try:
        yield
    finally:
        function.__code__ = original


def edited(name, old, new):
    """`old` is replaced where it first stands in the function."""
    source = module_text(name)
    start = source.index(f"def {name}(")
    end = (source + "\n\n\n").index("\n\n\n", start)
    if old not in source[start:end]:
        raise LookupError(f"{old!r} is no longer in {name}")
    return running(name, source[:start] + source[start:].replace(old, new, 1))


@cache
def _z3_proves(script, steps, tries):
    return solving.z3_proves(script, Deadline())


def objection(contract, contracts=CONTRACTS):
    """Why its text is not proved, or None. Only z3 is asked, since no proof stands without it."""
    proof = text_proof(contract, contracts)
    if proof.refusal:
        return f"refused: {proof.refusal}"
    for obligation in proof.obligations:
        script = solving.smt_lib(obligation).partition("\n")[2]
        if not _z3_proves(script, solving.Z3_STEPS, solving.Z3_TRIES):
            return f"not shown: {obligation.sentence}"
    return None
