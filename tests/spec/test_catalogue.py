import ast
import pkgutil
import sys
from dataclasses import replace
from graphlib import TopologicalSorter

import pytest

from ordinal_mms.spec.claims import CLAIMS, by_id
from ordinal_mms.spec.errata import WITNESSES
from ordinal_mms.spec.errata.divider import UNEVEN
from ordinal_mms.spec.errata.rulings import RULINGS
from ordinal_mms.spec.errata.witness import goods, is_optimal
from ordinal_mms.spec.relation import Relation

ERRATA = [id for id, claim in CLAIMS.items() if claim.repair is not None]


def nodes(folder):
    for path in folder.rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def test_every_assertion_names_a_claim_that_is_not_an_erratum(root):
    named = {
        node.args[0].value
        for node in nodes(root / "reference")
        if isinstance(node, ast.Call)
        and ast.unparse(node.func).split(".")[-1] == "require"
        and isinstance(node.args[0], ast.Constant)
    }
    assert len(named) > 30
    assert named <= set(CLAIMS) - set(ERRATA)


def test_claims_point_at_real_code():
    for claim in CLAIMS.values():
        for name in claim.code:
            assert callable(pkgutil.resolve_name(f"ordinal_mms.{name}")), name


def test_nothing_rests_on_an_erratum_or_on_itself():
    for claim in CLAIMS.values():
        mentioned = {*claim.depends_on, claim.repair, claim.within} - {None}
        assert mentioned <= set(CLAIMS) - set(ERRATA), claim.id
    TopologicalSorter({id: claim.depends_on for id, claim in CLAIMS.items()}).prepare()


def test_an_id_cannot_be_used_twice():
    with pytest.raises(ValueError, match="two claims have the id lemma-1"):
        by_id([CLAIMS["lemma-1"], replace(CLAIMS["lemma-2"], id="lemma-1")])


def test_the_errata_are_the_claims_with_a_witness_and_a_result_above_them():
    assert set(ERRATA) == set(WITNESSES) == set(RULINGS)
    assert set(ERRATA) == {id for id, c in CLAIMS.items() if c.within}


@pytest.mark.parametrize("id", ERRATA)
def test_each_witness_refutes_its_erratum_and_is_in_the_manual(id, root):
    assert WITNESSES[id]().refutes()
    assert f"`{id}`" in (root / "docs/errata.md").read_text(encoding="utf-8")


def test_a_witness_needs_its_premises_and_a_false_assertion():
    witness = WITNESSES["case-3/exact-count"]()
    assert not replace(witness, asserted=Relation(4, "<=", 5)).refutes()
    assert not replace(witness, premises={**witness.premises, "it is Case 3": False}).refutes()


def test_a_partition_must_be_optimal_to_count_as_such():
    worse = (goods(5), goods(3), goods(1, 8), goods(2, 9), goods(4, 6, 7))
    assert not is_optimal(UNEVEN.v, worse, 2)
    assert not is_optimal([1, 1], (goods(1), goods(1)), 1)


def test_spec_imports_only_itself_and_the_standard_library(root):
    for node in nodes(root / "spec"):
        if isinstance(node, ast.Import | ast.ImportFrom):
            name = getattr(node, "module", None) or node.names[0].name
            assert (
                name.startswith("ordinal_mms.spec") or name.split(".")[0] in sys.stdlib_module_names
            )
