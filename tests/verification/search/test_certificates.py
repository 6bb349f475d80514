import copy
import json
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordinal_mms import search, verify
from ordinal_mms.certificates.loading import load_certificate
from ordinal_mms.certificates.of_search import read_steps
from ordinal_mms.reference.ordering import picking_sequence
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.strategies import Step, Strategy, fitting_takers, is_safe, play
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.runner.run import Runner
from ordinal_mms.verification.search import any_goods
from ordinal_mms.verification.search.certifying import solver_recheck as recheck
from ordinal_mms.verification.search.certifying.solver_recheck import script
from ordinal_mms.verification.search.certifying.solvers import SOLVERS

STORED = ["4-agents-1-out-of-5", "5-agents-18-19-of-1-out-of-6"]


@pytest.fixture(scope="module")
def stored(root):
    return lambda name: root / "examples" / "certificates" / f"{name}.json"


@pytest.fixture(scope="module")
def three_agents():
    return search(agents=3, goods="any", out_of=4, jobs=1).certificate


@pytest.fixture
def in_process(monkeypatch):
    """Starting a worker costs more than these small checks do."""
    monkeypatch.setattr(recheck, "Runner", lambda **_: Runner(jobs=1))


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(any_goods, "_ANNEALING_STEPS", (50,))


def planted(random, d, least_goods):
    """d bundles worth 1, of big goods near simple fractions and of many small ones."""
    v, big = [], random.choice([3, 4, 5])
    for _ in range(d):
        left = 120
        while left and random.random() < 0.8:
            v.append(min(left, 120 // random.randint(2, big) + random.randint(-4, 4)))
            left -= v[-1]
        crumb = random.choice([3, 12, 40])
        while left:
            v.append(min(left, random.randint(1, crumb)))
            left -= v[-1]
    return sorted((Fraction(worth, 120) for worth in v + [0] * least_goods), reverse=True)


def ordered_instance(random, n, d, K):
    rows = [planted(random, d, K + 1)]
    rows += [random.choice([rows[0], planted(random, d, K + 1)]) for _ in range(n - 1)]
    m = max(map(len, rows))
    return [row + [0] * (m - len(row)) for row in rows]


def allocate_by(steps, rows, t):
    """The proof of docs/certificates.md as an algorithm, on ordered rows whose bundles total 1."""
    step, tops = steps[0], [row[: steps[0].K + 1] for row in rows]
    for strategy in step.strategies:
        if (takers := fitting_takers(tops, strategy, step.d, t)) is not None:
            return play(rows, strategy, takers, t)
    reducing = [range((c - 1) * (step.d - 1), (c - 1) * step.d + 1) for c in range(1, 6)]
    assert len(steps) > 1
    assert any(b[-1] <= step.K and value(top, b) >= t for top in tops for b in reducing)
    return "reduced"


@pytest.mark.parametrize("name", STORED)
def test_strategies_serve_concrete_instances_with_many_goods(stored, name):
    claim, proof = read_steps(load_certificate(stored(name)))
    chain = [Step(step.question.n, step.question.d, step.K, step.strategies) for step in proof]
    t, played = claim.ratio, []

    @settings(max_examples=40)
    @given(st.integers(0, 2**32), st.integers(0, len(chain) - 1))
    def check(seed, depth):
        steps, random = chain[depth:], Random(seed)
        rows = ordered_instance(random, steps[0].n, steps[0].d, steps[0].K)
        if (turns := allocate_by(steps, rows, t)) != "reduced":
            shuffled = [random.sample(row, len(row)) for row in rows]
            allocation = picking_sequence(shuffled, turns, Run())
            assert check_allocation(shuffled, allocation, [t] * len(rows), complete=False) == []
            played.append(sum(worth > 0 for worth in rows[0]))

    check()
    assert len(played) >= 10
    assert max(played) >= 50


def random_strategy(random, n, K):
    owners = [random.randrange(n + 2) for _ in range(K)]
    bundles = tuple(tuple(g for g in range(K) if owners[g] == i) for i in range(n))
    gifts = random.choice([0, 0, 1])
    return Strategy(bundles[:gifts], bundles[gifts:])


def test_any_safe_strategy_serves_and_an_unsafe_one_can_fail():
    random, outcomes = Random(0), set()
    for _ in range(300):
        rows, t = ordered_instance(random, 3, 4, 6), Fraction(random.randint(18, 26), 20)
        strategy = Strategy((), sum(vars(random_strategy(random, 3, 6)).values(), ()))
        safe = all(is_safe(row[:7], strategy, 4, t) for row in rows)
        outcomes.add((safe, play(rows, strategy, (), t) is not None))
    assert outcomes == {(True, True), (False, True), (False, False)}


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_script_says_that_no_strategy_fits_real_valuations(solver):
    """So its facts admit every real valuation, and its safety is that of `spec`."""
    pytest.importorskip(solver)
    random, seen = Random(solver), set()
    for _ in range(40):
        d, t = random.choice([3, 4]), Fraction(random.randint(14, 22), 20)
        tops = [row[:11] for row in ordered_instance(random, 3, d, 10)]
        strategy = random_strategy(random, 3, 10)
        text = script(Step(3, d, 10, (strategy,)), t, reduced=False) + "".join(
            f"(assert (= v{i}_{g} (/ {x.numerator}.0 {x.denominator}.0)))"
            for i, top in enumerate(tops, 1)
            for g, x in enumerate(top, 1)
        )
        seen.add(fits := fitting_takers(tops, strategy, d, t) is not None)
        assert (SOLVERS[solver](text, [], Deadline()) is None) == fits
    assert seen == {True, False}


def test_a_fresh_certificate_is_accepted_by_both_solvers(three_agents):
    pytest.importorskip("cvc5")
    result = verify(three_agents, jobs=1)
    assert result.verdict == "holds"
    assert {check.solver for check in result.checks} == {"z3", "cvc5"}


def test_the_stored_certificate_is_still_accepted(cli, stored):
    finished = cli("verify", stored(STORED[0]), "--solver", "z3", "--jobs", 1, "--json")
    assert (finished.status, finished.json["question"]["agents"]) == (0, 4)


@pytest.mark.parametrize(("n", "d", "ratio"), [(1, 1, 1), (1, 2, 2), (2, 3, 1), (2, 2, "2/3")])
def test_small_claims_are_proved(in_process, n, d, ratio):
    result = search(agents=n, goods="any", out_of=d, ratio=ratio, jobs=1)
    assert verify(result.certificate, solver="z3").verdict == "holds"


@pytest.mark.parametrize(
    ("n", "d", "ratio"), [(1, 1, "11/10"), (2, 1, 1), (2, 2, "11/10"), (4, 4, 1)]
)
def test_false_claims_get_a_counterexample(impatient, n, d, ratio):
    result = search(agents=n, goods="any", out_of=d, ratio=ratio, jobs=1)
    assert (result.verdict, result.certificate) == ("violated", None)


def test_a_true_claim_beyond_strategies_is_undecided(impatient):
    assert search(agents=2, goods="any", out_of=2, jobs=1).verdict == "undecided"


def test_a_split_proof_is_a_certificate_too(monkeypatch, impatient, in_process):
    monkeypatch.setattr(any_goods, "EFFORT_BEFORE_SPLITTING", 1)
    result = search(agents=2, goods="any", out_of=3, jobs=1)
    assert result.pieces["done"] > 10
    assert verify(result.certificate, solver="z3").verdict == "holds"


def shift(certificate, key, by):
    for part in (certificate, *certificate["steps"]):
        part[key] += by


def first_bags(certificate):
    return certificate["steps"][0]["strategies"][0]["bags"]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda c: c["steps"][0]["strategies"].pop(), "no strategy fits|no agents"),
        (lambda c: c["steps"][1]["strategies"].clear(), "no agents, bundles"),
        (lambda c: c["steps"].clear(), "no steps"),
        (lambda c: c["steps"].pop(0), "another question"),
        (lambda c: c["steps"].insert(1, c["steps"][0]), "not the smaller case"),
        (lambda c: c["steps"][1].update(out_of=9), "not the smaller case"),
        (lambda c: c.update(out_of=3), "another question"),
        (lambda c: c.update(ratio="0"), "claims nothing"),
        (lambda c: c.update(ratio="11/10"), "no strategy fits"),
        (lambda c: shift(c, "out_of", -1), "no strategy fits"),
        (lambda c: shift(c, "agents", 1), "not 4 disjoint bundles"),
        (lambda c: first_bags(c).pop(), "not 3 disjoint bundles"),
        (lambda c: first_bags(c)[0].extend([1, 1]), "not 3 disjoint bundles"),
        (lambda c: first_bags(c)[0].append(0), "not 3 disjoint bundles"),
        (lambda c: first_bags(c)[0].append(7), "not 3 disjoint bundles"),
    ],
)
def test_a_damaged_certificate_is_rejected(three_agents, in_process, damage, cause):
    damage(damaged := copy.deepcopy(three_agents))
    result = verify(damaged, solver="z3")
    assert result.verdict == "violated"
    assert any(part in result.scope for part in cause.split("|"))


def test_a_step_that_needs_reductions_needs_the_next_step(stored, in_process):
    certificate = json.loads(stored(STORED[1]).read_text())
    del certificate["steps"][1:]
    assert verify(certificate, solver="z3").verdict == "violated"


@pytest.mark.parametrize(
    "change", [{"agents": 0}, {"ell": 2}, {"ratio": 1}, {"steps": [{}]}, {"format": 1}, {"x": 1}]
)
def test_a_malformed_certificate_is_bad_input(three_agents, change):
    with pytest.raises(InputError, match="certificate"):
        verify(three_agents | change)


def test_a_certificate_is_read_as_editors_save_it(three_agents, write):
    text = json.dumps(three_agents, indent=1).replace("\n", "\r\n")
    for encoding in ("utf-16", "utf-8-sig"):
        file = write("proof.json", text.encode(encoding))
        assert load_certificate(file) == load_certificate(three_agents)
    with pytest.raises(InputError, match=r"proof\.json: Line 1, column 2: bad JSON"):
        load_certificate(write("proof.json", "{"))


def test_contradictory_facts_or_no_time_confirm_nothing(three_agents, in_process, monkeypatch):
    assert verify(three_agents, time_limit=0).verdict == "undecided"
    monkeypatch.setattr(recheck, "script", lambda *_: "(assert false)")
    assert verify(three_agents, solver="z3").verdict == "undecided"
