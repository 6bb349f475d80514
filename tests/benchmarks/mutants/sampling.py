"""The mutants that Cosmic Ray's operators make of the reference and the formulas."""

import difflib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from random import Random

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

ROOT = Path(__file__).resolve().parents[3]
FILES = [
    file.relative_to(ROOT).as_posix()
    for file in sorted([*ROOT.glob("reference/**/*.py"), *ROOT.glob("spec/formulas*.py")])
]


def source_of(file):
    return (ROOT / file).read_text(encoding="utf-8")


@dataclass(frozen=True, order=True)
class Mutant:
    file: str
    line: int
    operator: str
    occurrence: int

    def source(self):
        return mutate_code(source_of(self.file), get_operator(self.operator)(), self.occurrence)

    def name(self):
        """The change itself, which outlasts edits to other lines."""
        lines = difflib.unified_diff(
            source_of(self.file).splitlines(), self.source().splitlines(), n=0
        )
        changed = [line for line in list(lines)[2:] if line[0] != "@" and line[1:].strip()]
        added = [line[1:].strip() for line in changed if line.startswith("+")]
        return f"{self.file}: {' '.join(added) or f'no {changed[0][1:].strip()}, line {self.line}'}"


def places():
    """For each token that can be changed, its mutants. Type annotations are left alone."""
    operators = {name: get_operator(name) for name in sorted(operator_names())}
    found = defaultdict(list)
    for file in FILES:
        nodes = list(ast_nodes(get_ast(source_of(file))))
        for name, operator in operators.items():
            if not operator.arguments():
                positions = operator().mutation_positions
                spots = ((node, span) for node in nodes for span in positions(node))
                for occurrence, (node, span) in enumerate(spots):
                    if not _is_annotation(node):
                        found[file, span].append(Mutant(file, span[0][0], name, occurrence))
    return [found[place] for place in sorted(found)]


def _is_annotation(node):
    while node.parent is not None:
        before = node.get_previous_sibling()
        if before == "->" or (before == ":" and node.parent.type in ("tfpdef", "annassign")):
            return True
        node = node.parent
    return False


def sample(places, size, seed):
    """One mutant at each of so many places.

    Drawing from all mutants alike would favour arithmetic, where each sign has eleven, and most of
    those merely crash.
    """
    random = Random(seed)
    return sorted(random.choice(place) for place in random.sample(places, min(size, len(places))))
