"""Does any mutant of a proved function change a result, and stay proved?

    python tests/benchmarks/code_mutants.py [--quick] [FUNCTION ...]

It makes every mutant of these kinds: another comparison or operator, a number moved by 1, a truth
value or a test negated, another local name, a kindred function, two arguments swapped, and a
statement dropped. It changes no file. z3 gets the effort that it has in the audit. A mutant that
stays proved is run on seeded tables, and the exit status is 1 if it changes a result there.
`--quick` gives z3 a twentieth of that effort, which still proves every unchanged function.
"""

import ast
import copy
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parents[1] / "verification/proofs"))

from texts.edits import BY_NAME, FEW_STEPS, module_text, objection, running

from ordinal_mms.reference.bidirectional import bidirectional_bag_filling
from ordinal_mms.reference.choosers import DefaultChooser, RandomChooser
from ordinal_mms.reference.filling import plain_filling
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.snake import snake_filling
from ordinal_mms.spec.definitions import theorem_1_out_of
from ordinal_mms.verification.proofs import solving

TABLES = 300
OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod)
COMPARISONS = (ast.Lt, ast.LtE, ast.Eq, ast.NotEq, ast.GtE, ast.Gt)
OPPOSITES = {ast.In: ast.NotIn, ast.NotIn: ast.In, ast.And: ast.Or, ast.Or: ast.And}
KINDRED = {"any": "all", "all": "any", "sorted": "list", "deque": "list", "list": "tuple"}
KINDRED_METHODS = {"pop": "popleft", "popleft": "pop", "numerator": "denominator"}


def but(node, **fields):
    return type(node)(**{**vars(node), **fields})


def others(op):
    """The operators that can stand in this one's place."""
    if type(op) in OPPOSITES:
        return [OPPOSITES[type(op)]()]
    family = OPERATORS if isinstance(op, OPERATORS) else COMPARISONS
    return [other() for other in family if not isinstance(op, other)]


def replacements(node, names):
    """What a node may become. A local name becomes the next one in the function's text."""
    match node:
        case ast.BinOp() | ast.AugAssign() | ast.BoolOp():
            yield from (but(node, op=op) for op in others(node.op))
        case ast.Compare():
            yield from (but(node, ops=[op]) for op in others(node.ops[0]))
        case ast.Constant(bool(truth)):
            yield ast.Constant(not truth)
        case ast.Constant(int(number)):
            yield from (ast.Constant(number + step) for step in (-1, 1))
        case ast.UnaryOp():
            yield node.operand
        case ast.If() | ast.While() | ast.IfExp():
            yield but(node, test=ast.UnaryOp(ast.Not(), node.test))
        case ast.Name(name, ast.Load()) if name in names:
            yield ast.Name(names[(names.index(name) + 1) % len(names)])
        case ast.Name(name) if name in KINDRED:
            yield ast.Name(KINDRED[name])
        case ast.Attribute(_, name) if name in KINDRED_METHODS:
            yield but(node, attr=KINDRED_METHODS[name])
        case ast.Call(_, [first, second, *rest]):
            yield but(node, args=[second, first, *rest])
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if isinstance(node, ast.stmt) and not is_docstring:
        yield ast.Expr(ast.Constant("nothing"))


class Replacing(ast.NodeTransformer):
    def __init__(self, old, new):
        self.old = old
        self.new = new

    def visit(self, node):
        return self.new if node is self.old else self.generic_visit(node)


def mutants(name):
    """Each mutant in words, and the text of its module."""
    module = ast.parse(module_text(name))
    (function,) = (node for node in module.body if getattr(node, "name", "") == name)
    nodes = [node for statement in function.body for node in ast.walk(statement)]
    annotations = [node.annotation for node in nodes if isinstance(node, ast.AnnAssign)]
    ignored = {node for annotation in annotations for node in ast.walk(annotation)}
    stored = [
        node.id
        for node in nodes
        if isinstance(getattr(node, "ctx", None), ast.Store) and isinstance(node, ast.Name)
    ]
    names = list(dict.fromkeys([*(parameter.arg for parameter in function.args.args), *stored]))
    names = [each for each in names if each not in ("run", "_")]
    for node in nodes:
        for new in () if node in ignored else replacements(node, names):
            if ast.unparse(new) != ast.unparse(node):
                copies = {}
                tree = copy.deepcopy(module, copies)
                source = ast.unparse(Replacing(copies[id(node)], new).visit(tree))
                before, after = (ast.unparse(each).splitlines()[0] for each in (node, new))
                yield f"{name}, line {node.lineno}: `{before}` to `{after}`", source


def results(seed):
    """What the three algorithms return on one table, or the error that one raises."""
    random = Random(seed)
    n, m, ell = random.randint(1, 4), random.randint(0, 12), random.randint(1, 2)
    values = [0, 1, 2, 3, 5, 8, Fraction(1, 2), Fraction(7, 3)]
    table = [random.choices(values, k=m) for _ in range(n)]
    d = theorem_1_out_of(n, ell)
    labels = [random.choices(range(d), k=m) for _ in range(n)]
    partitions = [[[g for g in range(m) if p[g] == j] for j in range(d)] for p in labels]
    run = Run(RandomChooser(seed) if seed % 2 else DefaultChooser())
    try:
        return (
            plain_filling(table, partitions, ell, run),
            bidirectional_bag_filling(table, random.choices(range(12), k=n), run),
            snake_filling(table, ell, run),
        )
    except Exception as error:
        return repr(error)


def fate(name, source, expected):
    with running(name, source):
        reason = objection(BY_NAME[name])
        if reason is not None:
            return reason.partition(":")[0]
        same = all(results(seed) == result for seed, result in enumerate(expected))
        return "proved, with the same results" if same else "PROVED, WITH OTHER RESULTS"


def main(names):
    expected = [results(seed) for seed in range(TABLES)]
    counts = Counter()
    for name in names:
        if objection(BY_NAME[name]) is not None:
            raise SystemExit(f"{name} is not proved as it stands.")
        own = Counter()
        for words, source in mutants(name):
            found = fate(name, source, expected)
            own[found] += 1
            if found.lower().startswith("proved"):
                print(f"  {found}: {words}", flush=True)
        print(f"{name}: {dict(own)}", flush=True)
        counts += own
    print(f"{counts.total()} mutants: {dict(counts)}")
    return int(counts["PROVED, WITH OTHER RESULTS"] > 0)


if __name__ == "__main__":
    if "--quick" in sys.argv:
        sys.argv.remove("--quick")
        solving.Z3_STEPS = FEW_STEPS
        solving.Z3_TRIES = 1
    sys.exit(main(sys.argv[1:] or list(BY_NAME)))
