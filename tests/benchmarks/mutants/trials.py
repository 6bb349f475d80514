"""Run checks of the quick audit in forked processes, on code that is changed only in memory.

The parent imports the heavy libraries and never the package. So each child starts warm, and
imports just the modules that its checks need, with the changed source in place.
"""

import ast
import builtins
import importlib
import multiprocessing
import pickle
import resource
import signal
import time
from dataclasses import dataclass
from importlib.machinery import SourceFileLoader
from pathlib import Path

import cloudpickle
import psutil
from sampling import FILES, ROOT, source_of

LIBRARIES = ("z3", "numpy", "highspy", "networkx", "hypothesis", "crosshair.core_and_libs")
EXTRA_MEMORY = 2**30
# A check that takes this many times its usual CPU time, and so many seconds more, counts as hung.
PATIENCE, GRACE = 5, 3


@dataclass
class Group:
    """The parts of one check, pickled. `reached` has the file and line of each statement run."""

    id: str
    parts: bytes
    seconds: float = 0
    reached: frozenset = frozenset()


def warm_up():
    for library in LIBRARIES:
        importlib.import_module(library)


def in_child(function, *arguments):
    """What the generator yields in a forked process, and the status with which that ends."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def work():
        for item in function(*arguments):
            sender.send(item)

    child = multiprocessing.get_context("fork").Process(target=work, daemon=True)
    child.start()
    sender.close()
    items = []
    try:
        while True:
            items.append(receiver.recv())
    except EOFError:
        child.join()
    return items, child.exitcode


def digest():
    from ordinal_mms.verification.runner.digest import code_digest

    yield code_digest()


def groups():
    """Measurements of time are left out, since they change no verdict.

    So are the proofs of the text, which refuse all code that is not its file's. code_mutants.py
    tries those.
    """
    from ordinal_mms.verification.audit.evidence import EvidenceKind, Level
    from ordinal_mms.verification.audit.registry import checks

    found = {}
    for check in checks(Level.QUICK):
        is_of_text = check.part.startswith(("reference.", "spec."))
        if check.kind is not EvidenceKind.MEASUREMENT and not is_of_text:
            found.setdefault(check.id, []).append(check)
    for id, parts in found.items():
        yield Group(id, cloudpickle.dumps(sorted(parts, key=lambda part: part.cost)))


def _substitute(trees):
    """From here on, importing one of these files runs its tree."""
    get_code = SourceFileLoader.get_code
    by_path = {ROOT / file: tree for file, tree in trees.items()}

    def substituted(loader, name):
        if (tree := by_path.get(Path(loader.path).resolve())) is None:
            return get_code(loader, name)
        return compile(tree, loader.path, "exec", dont_inherit=True)

    SourceFileLoader.get_code = substituted


def _trouble(group):
    """The first outcome that would keep the audit from saying "holds"."""
    from ordinal_mms.verification.audit.evidence import run_check
    from ordinal_mms.verification.runner.deadline import Deadline

    for check in pickle.loads(group.parts):
        outcome = run_check(check, Deadline())
        if outcome.result != ("failed" if check.kind == "witness" else "passed"):
            return outcome
    return None


def _with_probes(file):
    """The file, with a call before each statement that notes its line."""
    tree = ast.parse(source_of(file))
    for node in list(ast.walk(tree)):
        for field in ("body", "orelse", "finalbody"):
            if isinstance(statements := getattr(node, field, None), list):
                probed = [each for statement in statements for each in _probed(file, statement)]
                setattr(node, field, probed)
    return tree


def _probed(file, statement):
    if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant):
        return [statement]
    return [*ast.parse(f"_reach({(file, statement.lineno)!r})").body, statement]


def coverage(group):
    reached, start = set(), time.process_time()
    builtins._reach = reached.add
    _substitute(_PROBED)
    if (outcome := _trouble(group)) is not None:
        raise SystemExit(f"{group.id} does not pass on the unchanged code: {outcome.detail}")
    yield Group(group.id, group.parts, time.process_time() - start, frozenset(reached))


def statement_at(file, line):
    """The innermost statement that holds this line, as `coverage` names it."""
    holding = [
        node.lineno
        for node in ast.walk(ast.parse(source_of(file)))
        if isinstance(node, ast.stmt)
        and min(n.lineno for n in (node, *getattr(node, "decorator_list", ()))) <= line
        and line <= node.end_lineno
    ]
    return file, max(holding)


def _attempts(file, source, groups):
    """Yields (how, by, detail) before each check, for the case that it never comes back."""
    memory = psutil.Process().memory_info().vms + EXTRA_MEMORY
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    _substitute({file: source})
    for group in groups:
        yield "crashed", group.id, "the process died"
        signal.setitimer(signal.ITIMER_PROF, PATIENCE * group.seconds + GRACE)
        try:
            outcome = _trouble(group)
        except Exception as error:
            yield "crashed", group.id, f"on import: {error!r}"
            return
        if outcome is not None:
            yield "refuted" if outcome.refutes else "crashed", group.id, outcome.detail[:300]
            return
    yield "survived", "", f"{len(groups)} checks"


def trial(mutant, groups):
    """Run the checks that reach the mutant, cheapest and likeliest first, up to the first kill."""
    statement = statement_at(mutant.file, mutant.line)
    reaching = [group for group in groups if statement in group.reached]
    reaching.sort(key=lambda group: group.seconds * (1 if "agreement/" in group.id else 10))
    attempts, status = in_child(_attempts, mutant.file, mutant.source(), reaching)
    how, by, detail = attempts[-1]
    return ("hung", by, "") if status == -signal.SIGPROF else (how, by, detail)


_PROBED = {file: _with_probes(file) for file in FILES}
