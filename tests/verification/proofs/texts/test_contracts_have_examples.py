"""Each claim's contract is about something, and no slip in a contract proves a wrong program."""

from dataclasses import replace

import pytest

from ordinal_mms.reference.filling import plain_filling
from ordinal_mms.reference.ordering import holders, picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.verification.audit.evidence import EvidenceResult
from ordinal_mms.verification.audit.theorems import texts
from ordinal_mms.verification.proofs.code.claims import EXAMPLES, STATED_BY
from ordinal_mms.verification.proofs.code.examples import all_hold
from ordinal_mms.verification.proofs.code.generator.contracts import Ghost
from ordinal_mms.verification.proofs.code.shapes import WHOLE, container
from ordinal_mms.verification.proofs.vocabulary import Int
from ordinal_mms.verification.runner.deadline import Deadline

from .edits import BY_NAME, objection


def test_each_contract_that_states_a_claim_has_an_example():
    for contract in (each for tops in STATED_BY.values() for each in tops):
        assert all_hold(contract.before, contract, EXAMPLES[contract])


def test_a_contract_that_its_example_does_not_meet_is_not_proved(monkeypatch):
    contract = BY_NAME["snake_filling"]
    monkeypatch.setitem(EXAMPLES, contract, {"valuations": [[1, -2]], "ell": 1})
    outcome = texts.verify(contract.name, (), True, Deadline())
    assert outcome.result is EvidenceResult.UNDECIDED
    assert "does not meet what its contract requires" in outcome.detail


def is_met(name, result):
    contract = BY_NAME[name]
    ended = {"result": result, "owner": holders(result, 5)}
    return all_hold(contract.after, contract, EXAMPLES[contract] | ended)


def test_real_results_meet_their_contracts_and_an_unfair_one_does_not():
    given = EXAMPLES[BY_NAME["plain_filling"]] | EXAMPLES[BY_NAME["picking_sequence"]]
    table = given["valuations"]
    assert is_met("plain_filling", plain_filling(table, given["partitions"], 1, Run()))
    assert is_met("picking_sequence", picking_sequence(table, given["turns"], Run()))
    unfair = ((4,), (0, 1, 2, 3))
    assert not is_met("plain_filling", unfair)
    assert not is_met("picking_sequence", unfair)


@pytest.mark.parametrize(
    "slip", [{"for_all": {"m": Int}}, {"for_some": {"result": Ghost(Int, lambda _: 0)}}]
)
def test_a_ghost_cannot_stand_in_for_an_argument_or_the_result(slip):
    with pytest.raises(TypeError, match="one name to two things"):
        replace(BY_NAME["holders"], **slip)


def test_an_argument_cannot_be_an_iterator():
    with pytest.raises(TypeError, match="iterator"):
        replace(BY_NAME["holders"], takes={"bundles": container("iterator", WHOLE)})


def test_a_contract_that_speaks_of_entries_and_forgets_the_length_is_refused():
    slip = replace(BY_NAME["with_dummy_goods"], ensures=lambda s: [s.result.at(0) == s.v.at(0)])
    assert "but not of len_result" in objection(slip, [slip])
