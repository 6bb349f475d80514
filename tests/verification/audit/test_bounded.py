import pickle
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement
from random import Random

import pytest
import z3

from ordinal_mms.reference.balanced.divider import balanced_cut
from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.reference.ordering import order_normalised
from ordinal_mms.reference.run import Run
from ordinal_mms.reference.scaling import trim_bundles
from ordinal_mms.spec.claims import CLAIMS
from ordinal_mms.spec.definitions import (
    is_balanced,
    maximin_share,
    partitions,
    theorem_1_out_of,
    value,
)
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.audit.bounded import exploring
from ordinal_mms.verification.audit.bounded.bag_filling import Lemma4
from ordinal_mms.verification.audit.bounded.checks import checks
from ordinal_mms.verification.audit.bounded.covering_query import assume_covering
from ordinal_mms.verification.audit.bounded.divider import DividerTurn
from ordinal_mms.verification.audit.bounded.exploring import endings, explore_scenarios
from ordinal_mms.verification.audit.bounded.lone_divider import Matching
from ordinal_mms.verification.audit.bounded.scenario import GivenInputs
from ordinal_mms.verification.audit.evidence import EvidenceKind, EvidenceResult, Level
from ordinal_mms.verification.cases.bulk import steps_reached
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.symbolic.explorer import explore


def outcome_of(*scenarios, every_choice=False, **part):
    return explore_scenarios(scenarios, every_choice, Deadline(), **part)


def built(run):
    return [(event.step, event.goods) for event in run.trace if hasattr(event, "goods")]


def concrete_turns(n, ell, m, k):
    """Scaled valuations as the algorithm makes them, with every bundle that may be gone."""
    d, random = theorem_1_out_of(n, ell), Random(0)
    witnesses = list(partitions(range(m), d))
    inputs = [
        (v, witness)
        for v in combinations_with_replacement([6, 4, 3, 2, 0], m)
        for witness in (greedy_partition(v, d), *random.sample(witnesses, 10))
    ]
    scaled = (order_normalised(trim_bundles(v, p, ell, Run()), Run()) for v, p in inputs)
    bundles = [tuple(g for g in range(m) if bits >> g & 1) for bits in range(2**m)]
    balanced = [bundle for bundle in bundles if is_balanced(bundle, n, ell)]
    for alice in {repr(alice): alice for alice in scaled}.values():
        unacceptable = [[bundle] for bundle in balanced if value(alice.v, bundle) < alice.T]
        for taken in unacceptable if k else [[]]:
            yield alice, taken


@pytest.mark.parametrize(
    ("size", "steps"),
    [
        ((2, 1, 6, 0), {"Step 0", "Case 1", "Step 2"}),
        ((2, 1, 6, 1), {"Step 0", "Case 1", "Case 2"}),
        ((2, 2, 8, 1), {"Step 0", "Case 1"}),
    ],
)
def test_every_concrete_turn_lies_on_an_explored_path(size, steps):
    n, ell, _, _ = size
    paths = list(endings(DividerTurn(*size), False, Deadline()))
    seen, zero_shares = set(), 0
    for alice, taken in concrete_turns(*size):
        run = Run()
        balanced_cut(alice, n, ell, taken, run)
        assert any(
            path.result.inputs["taken"] == taken
            and built(path.result.run) == built(run)
            and all(holds.on([*alice.v, alice.T, alice.c]) for holds in path.condition)
            for path in paths
        ), (alice, taken)
        seen |= steps_reached(run)
        zero_shares += alice.T == 0
    assert steps <= seen
    assert zero_shares or taken


def test_parts_add_up_to_the_whole(monkeypatch):
    monkeypatch.setattr(exploring, "PREFIXES_PER_PART", 2)
    scenarios = DividerTurn(2, 1, 5, 1), DividerTurn(2, 1, 7, 1)
    parts = [outcome_of(*scenarios, part=part, parts=3) for part in range(3)]
    assert sum((Counter(part.counts) for part in parts), Counter()) == outcome_of(*scenarios).counts


def test_every_graph_and_every_order_of_its_agents_is_a_path():
    assert outcome_of(Matching(2, 3)).counts["paths"] == 2**6
    assert outcome_of(Matching(3, 2), every_choice=True).counts["paths"] == 2**6 * 6


def test_a_size_with_no_valid_input_is_no_evidence():
    assert outcome_of(DividerTurn(2, 1, 3, 1)).result is EvidenceResult.UNDECIDED
    assert outcome_of().result is EvidenceResult.UNDECIDED


@pytest.mark.parametrize("v", [(3, 3, 2, 2, 2), (7, 4, 4, 4), (5, 0), (1, 1, 1, 1, 1, 1), ()])
@pytest.mark.parametrize("d", [1, 2, 3])
def test_a_covering_is_found_up_to_the_share_and_no_higher(v, d):
    def program(path):
        given, share = GivenInputs(path, (), False), maximin_share(v, 1, d)
        return [assume_covering(given, v, d, t) for t in (share, share + Fraction(1, 2))]

    ((at_the_share, above),) = [ending.result for ending in explore(program, 0)]
    assert len(at_the_share) == d
    assert above is None


def test_an_unknown_covering_is_undecided(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda _: z3.unknown)
    assert outcome_of(Lemma4(2, 4)).result is EvidenceResult.UNDECIDED


def test_running_out_of_time_is_no_pass():
    with pytest.raises(OutOfTime):
        explore_scenarios([DividerTurn(3, 1, 12, 1)], True, Deadline.after(0.05))


@dataclass
class OnTwoValues:
    body: object
    variables: int = 2

    def __call__(self, given):
        given.inputs["values"] = v = given.valuation(2)
        self.body(v, given.run)


def test_a_failure_comes_with_values_and_choices_that_show_it():
    def body(v, run):
        if run.chooser.pick("filler", "abc") == "c" and v[0] == 3 * v[1] == 1:
            run.require("lemma-1", Relation(v[1], ">", v[0]))

    outcome = outcome_of(OnTwoValues(body), every_choice=True)
    assert outcome.refutes == "lemma-1"
    assert outcome.witness == {"values": ["1", "1/3"], "choices": [2]}
    assert "1/3 > 1" in outcome.detail


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (lambda v, run: [][v[0] > 1], "crashed with IndexError"),
        (lambda v, run: float(v[0]), "converts a value"),
        (lambda v, run: run.require("lemma-1", isinstance(v[0], Fraction)), "did not happen again"),
    ],
)
def test_trouble_that_refutes_nothing_is_undecided(body, reason):
    outcome = outcome_of(OnTwoValues(body))
    assert outcome.result is EvidenceResult.UNDECIDED
    assert reason in outcome.detail


@pytest.mark.parametrize("level", Level)
def test_checks_name_known_claims_and_can_be_sent_to_a_worker(level):
    listed = checks(level)
    assert {claim for check in listed for claim in check.claims} <= set(CLAIMS)
    assert len({(check.id, check.part) for check in listed}) == len(listed)
    assert len(pickle.loads(pickle.dumps(listed))) == len(listed)
    bounded = {
        claim for check in listed if check.kind is EvidenceKind.BOUNDED for claim in check.claims
    }
    assert {"theorem-1", "theorem-2", "lemma-3", "lemma-4", "lemma-5"} <= bounded


def test_no_size_of_the_full_level_is_too_small_to_have_a_path():
    parts = [check.run for check in checks(Level.FULL) if check.kind is EvidenceKind.BOUNDED]
    for largest, every_choice in {(part.args[0][-1], part.args[1]) for part in parts}:
        assert next(endings(largest, every_choice, Deadline())).error is None


@pytest.mark.parametrize(
    ("n", "ell", "most"), [(2, 1, 7), (3, 1, 8), (2, 2, 9), (3, 2, 10)], ids=str
)
def test_full_covers_every_k_and_every_smaller_m_and_must_reach_step_3(n, ell, most):
    parts = [c for c in checks(Level.FULL) if c.id == f"bounded/divider-ell-{ell}/default-chooser"]
    explored = {scenario for part in parts for scenario in part.run.args[0]}
    wanted = {DividerTurn(n, ell, m, k) for m in range(ell * n, most + 1) for k in range(n)}
    assert wanted <= explored
    assert {"Case 3", "Step 1", "Step 2", "Step 3"} <= set(parts[0].must_count)
