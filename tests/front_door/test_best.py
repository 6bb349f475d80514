import copy
import json
import runpy
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from operator import ge
from pathlib import Path
from random import Random

import pytest

from ordinal_mms import InputError, Instance, best, check, read_instance, verify
from ordinal_mms.api.best import recheck
from ordinal_mms.spec.weighings import Weighing
from ordinal_mms.verification.allocations.best import pareto, ratio, shares, something, wasteless
from ordinal_mms.verification.allocations.exact import solve
from ordinal_mms.verification.cases.close_tables import agreeing_table, flat_table
from ordinal_mms.verification.cases.no_fair_split import PUBLISHED
from ordinal_mms.verification.runner.deadline import OutOfTime
from ordinal_mms.verification.shares.effort import TooLarge
from ordinal_mms.verification.shares.solve import polynomial_bounds

AGREEMENT = runpy.run_path(str(Path(__file__).parents[1] / "benchmarks/best_agreement.py"))
NO_FAIR_SPLIT = PUBLISHED[0].valuations


def out_of_time(*_arguments, **_named):
    raise OutOfTime


def small_question(seed):
    rows, options, _ = AGREEMENT["small_question"](seed)
    return Instance.unnamed(rows), options


def agree(seeds):
    return Counter(AGREEMENT["compare"](*AGREEMENT["small_question"](seed)) for seed in seeds)


def test_it_agrees_with_exhaustive_search():
    assert min(agree(range(160)).values()) > 25


def test_the_methods_for_large_tables_agree_with_it_too(monkeypatch):
    monkeypatch.setattr(solve, "FEW_GOODS", 0)
    monkeypatch.setattr("ordinal_mms.verification.allocations.exact.rates.FEW_GOODS", 0)
    monkeypatch.setattr(pareto, "_MOST_GOODS_WITHOUT_A_FRESH_START", 0)
    monkeypatch.setattr(pareto, "_MOST_TRADING_STEPS", 2000)
    assert min(agree(range(200, 260)).values()) > 8
    for seed in range(260, 320):
        table, options = small_question(seed)
        result = best(table, **options, effort=0)
        got = tuple(agent.value for agent in result.agents)
        outcomes = AGREEMENT["all_outcomes"](table.valuations)
        assert (result.unproved, result.leximin) == ((), False)
        assert [u for u in outcomes if all(map(ge, u, got))] == [got]


@pytest.mark.parametrize("table", PUBLISHED, ids=lambda table: table.size)
def test_published_tables_scaled_and_shuffled(table):
    random, m = Random(1), len(table.valuations[0])
    order = random.sample(range(m), m)
    scales = [Fraction(random.randint(1, 10**18), 7) for _ in table.valuations]
    rows = [
        [v[g] * scale for g in order] for v, scale in zip(table.valuations, scales, strict=True)
    ]
    result = best(rows, time_limit=None)
    expected = Fraction(table.share - 1, table.share)
    assert (result.verdict, result.ratio.lower, result.ratio.upper) == ("violated", *[expected] * 2)
    assert [agent.share.upper for agent in result.agents] == [table.share * s for s in scales]
    assert verify(result.certificate).verdict == "holds"
    assert best(rows, ratio=expected).verdict == "holds"


@pytest.mark.parametrize("make", [agreeing_table, flat_table])
@pytest.mark.parametrize("shape", [(6, 18, 1), (6, 30, 20), (10, 100, 20), (20, 60, 20)])
def test_large_tables_are_decided_without_solving_for_their_shares(monkeypatch, make, shape):
    monkeypatch.setattr(shares, "solve_shares", None)
    rows = make(*shape, seed=0)
    result = best(rows, effort=0, time_limit=None)
    assert (result.verdict, result.unproved) == ("holds", ())
    assert check(rows, result, out_of="n").verdict == "holds"


def test_agents_who_agree_up_to_scale_are_one_kind(monkeypatch):
    asked, real = [], shares.solve_shares
    monkeypatch.setattr(shares, "_STEPS_FOR_A_GLANCE", 0)
    monkeypatch.setattr(
        shares, "solve_shares", lambda v, *a, **k: asked.extend(v) or real(v, *a, **k)
    )
    [v] = agreeing_table(1, 22, 0, seed=0)
    result = best([[x * k for x in v] for k in (1, 2, Fraction(1, 3), 5)], time_limit=None)
    assert (result.verdict, result.pareto_optimal, len(set(asked))) == ("holds", True, 1)


def test_an_agent_with_no_share_still_gets_what_she_values():
    result = best([[9, 1, 1, 1], [5, 0, 0, 0], [1, 1, 1, 1]])
    assert [agent.bundle for agent in result.agents][1] == ("g1",)
    crowded = best([[1, 1]] * 3 + [[0, 0]])
    assert (crowded.verdict, crowded.ratio, crowded.to_json()["ratio"]) == ("holds", None, None)
    assert "1 agent gets nothing of value" in crowded.scope


def test_the_smallest_d_comes_with_a_proof_for_the_one_below():
    result = best(NO_FAIR_SPLIT, out_of="smallest")
    assert (result.verdict, result.out_of, result.certificate["out_of"]) == ("holds", 4, 3)
    assert verify(result.certificate).verdict == "holds"
    for seed in range(40):
        rows, options = small_question(seed)
        ell = options.get("ell", 1)
        goal = options["ratio"]
        tried = (best(rows, ell=ell, out_of=d, ratio=goal, effort=0) for d in range(ell, 12))
        verdicts = ((result.out_of, result.verdict) for result in tried)
        least = next(d for d, verdict in verdicts if verdict == "holds")
        assert best(rows, ell=ell, out_of="smallest", ratio=goal).out_of == least


def test_with_no_time_the_bounds_are_still_true(cli, write):
    table = write("table.json", json.dumps(PUBLISHED[3].valuations))
    done = cli("best", table, "--time-limit", 0, "--json")
    result = done.json
    assert (done.status, result["pareto_optimal"]) == (3, None)
    assert (
        Fraction(result["ratio"]["lower"]) <= Fraction(26, 27) <= Fraction(result["ratio"]["upper"])
    )
    assert "whether everyone can have her 1-out-of-7 share" in result["scope"]
    assert sum(len(agent["bundle"]) for agent in result["agents"]) == 17
    assert best(NO_FAIR_SPLIT, out_of="smallest", time_limit=0).verdict == "undecided"


def test_shares_that_are_only_bounded_give_true_bounds(monkeypatch):
    def loosely(rows, ell, d, *_arguments, **_named):
        return [polynomial_bounds(v, ell, d) for v in rows]

    questions = [small_question(seed) for seed in range(150)]
    questions = [(rows, {**asked, "ratio": "best", "effort": 0}) for rows, asked in questions]
    truths = [best(rows, **asked) for rows, asked in questions]
    monkeypatch.setattr(shares, "glance_at_shares", loosely)
    monkeypatch.setattr(shares, "solve_shares", loosely)
    monkeypatch.setattr(shares.Shares, "_compare", lambda *_: None)
    inexact = 0
    for (rows, asked), truth in zip(questions, truths, strict=True):
        result = best(rows, **asked)
        assert result.verdict in (truth.verdict, "undecided")
        if truth.ratio:
            assert result.ratio.lower <= truth.ratio.lower <= result.ratio.upper
            inexact += not result.ratio.exact
    assert inexact > 5


@pytest.mark.parametrize(
    ("module", "step", "point", "words"),
    [
        (wasteless, "towards_pareto_optimal", "pareto-optimal", "whether the allocation is Pareto"),
        (something, "find_allocation", "something-for-all", "whether more agents can have"),
    ],
)
def test_it_says_what_was_not_proved(monkeypatch, module, step, point, words):
    monkeypatch.setattr(module, step, out_of_time)
    result = best([[2, 1, 1], [1, 0, 0]], effort=0)
    assert (result.verdict, result.unproved) == ("holds", (point,))
    assert words in result.scope


def test_a_knapsack_too_large_for_the_memory_leaves_optimality_open(monkeypatch):
    def too_large(*_arguments):
        raise TooLarge

    monkeypatch.setattr(pareto, "within_budget", too_large)
    assert best(NO_FAIR_SPLIT, effort=0).unproved == ("pareto-optimal",)


def test_a_wrong_proof_of_ours_is_a_fault_and_no_verdict(monkeypatch):
    monkeypatch.setattr(ratio, "meet_or_refute", lambda *_: solve.Impossible((Weighing((1,) * 9),)))
    with pytest.raises(RuntimeError, match="independent check"):
        best(NO_FAIR_SPLIT)


def test_a_recheck_that_does_not_finish_confirms_nothing(monkeypatch):
    monkeypatch.setattr(recheck, "_MOST_BUNDLES", 2)
    result = best(NO_FAIR_SPLIT)
    assert result.unproved == ("certificate",)
    assert verify(result.certificate).verdict == "undecided"
    assert verify(result.certificate, time_limit=0).verdict == "undecided"


def test_the_command_prints_a_small_proof_and_saves_it(cli, root, tmp_path):
    file, table = tmp_path / "proof.json", root / "examples/no-fair-split.csv"
    done = cli("best", table, "--certificate", file)
    assert done.status == 1
    assert "Case 2 of" in done.out
    assert "The best ratio is 39/40" in done.out
    assert cli("verify", file, "--json").json["verdict"] == "holds"
    assert cli("best", file, "--json").json["ratio"] == {"lower": "39/40", "upper": "39/40"}
    file.unlink()
    done = cli("best", table, "--ratio", "39/40", "--certificate", file)
    assert (done.status, file.exists(), "was not written" in done.err) == (0, False, True)
    lost = cli("best", table, "--certificate", tmp_path / "no/such/folder.json", "--json")
    assert (lost.status, lost.json["verdict"]) == (2, "violated")


@pytest.mark.parametrize("option", ["--ratio=0", "--ratio=worst", "--out-of=least", "--ell=0"])
def test_bad_options_are_named(cli, root, option):
    done = cli("best", root / "examples/estate.csv", option)
    assert (done.status, option.split("=")[0] in done.err) == (2, True)


def test_stored_files_open_with_no_solver(cli, root):
    program = (
        "import sys; sys.modules.update(dict.fromkeys(['z3', 'cvc5', 'highspy', 'ortools'])); "
        "from ordinal_mms.cli.app import main; main()"
    )
    command = [
        sys.executable,
        "-c",
        program,
        "verify",
        root / "tests/stored/best-certificate-1.json",
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, "no solver" in done.stdout) == (0, True), done.stderr
    stored = root / "examples/no-fair-split.csv", root / "tests/stored/best-1.json"
    assert cli("check", *stored, "--out-of", 3, "--ratio", "39/40").status == 0


TAMPERINGS = {
    "a lower ratio": lambda c: c.update(ratio="39/40"),
    "a lower bound": lambda c: c.update(at_most="19/20"),
    "another d": lambda c: c.update(out_of=4),
    "another ell": lambda c: c.update(ell=4),
    "a case dropped": lambda c: c["proof"].pop(),
    "no proof": lambda c: c["proof"].clear(),
    "a case added": lambda c: c["proof"].append(c["proof"][-1]),
    "cases exchanged": lambda c: c["proof"].append(c["proof"].pop(1)),
    "equal weights": lambda c: c["proof"][-1].update(weights=[1] * 9),
    "a weight dropped": lambda c: c["proof"][-1]["weights"].pop(),
    "false twins": lambda c: c["proof"][0].update(agents=c["agents"]),
    "a higher value": lambda c: c["valuations"][2].__setitem__(0, "2"),
    "a good used twice": lambda c: c["partitions"][0][0].append(c["partitions"][0][1][0]),
    "a worse partition": lambda c: c["partitions"][0][0].append(c["partitions"][0][1].pop()),
    "a partition dropped": lambda c: c["partitions"].pop(),
}
DAMAGES = {
    "a negative weight": lambda c: c["proof"][-1]["weights"].__setitem__(0, -1),
    "an unknown good": lambda c: c["proof"][0].update(good="piano"),
    "a short row": lambda c: c["valuations"][0].pop(),
    "a vast number": lambda c: c.update(at_most="1/" + "9" * 5000),
}


@pytest.fixture(scope="module")
def stored(root):
    return json.loads((root / "tests/stored/best-certificate-1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("tamper", TAMPERINGS.values(), ids=TAMPERINGS)
def test_a_tampered_certificate_is_rejected(stored, tamper):
    tamper(certificate := copy.deepcopy(stored))
    assert verify(certificate).verdict == "violated"


@pytest.mark.parametrize("damage", DAMAGES.values(), ids=DAMAGES)
def test_a_damaged_certificate_is_bad_input(stored, damage):
    damage(certificate := copy.deepcopy(stored))
    with pytest.raises(InputError):
        verify(certificate)


@pytest.mark.parametrize(
    ("command", "share"),
    [("best", "10.35"), ("allocate --explain", "3.10"), ("share --out-of 3", "4.20")],
)
def test_money_is_printed_as_money(cli, write, command, share):
    table = write("cents.csv", "who,a,b,c\nAnn,10.50,7.25,3.10\nBen,4.20,9.99,6.00\n")
    name, *options = command.split()
    out = cli(name, table, *options).out
    assert (share in out, "/" in out) == (True, False)


@pytest.mark.parametrize("effort", [0, 1])
def test_only_a_proved_allocation_is_called_the_most_even(effort, tmp_path):
    result = best([[5, 4, 3, 1], [1, 3, 4, 5]], effort=effort)
    result.write_report(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert result.leximin == bool(effort)
    assert ("<h1>The most even division</h1>" in page) == result.leximin
    assert ("A more even division may exist" in page) != result.leximin
    assert ("not proved leximin" in str(result)) != result.leximin


def test_an_agent_who_values_nothing_is_not_said_to_be_left_out():
    assert "nothing of value" not in best([[0, 0], [1, 2]]).scope
    assert "1 agent gets nothing of value" in best([[1, 0], [1, 0]]).scope


@pytest.mark.parametrize(("name", "share"), [("5-agents-12-goods", 42), ("6-agents-14-goods", 53)])
def test_our_own_counterexamples_are_as_the_manual_says(root, name, share):
    table = read_instance(root / f"examples/{name}.csv")
    result = best(table)
    assert {(agent.share.lower, agent.share.upper) for agent in result.agents} == {(share, share)}
    assert result.ratio.lower == result.ratio.upper == Fraction(share - 1, share)
    stored = json.loads((root / f"examples/certificates/{name}.json").read_text(encoding="utf-8"))
    assert (verify(stored).verdict, stored["at_most"]) == ("holds", f"{share - 1}/{share}")
    manual = " ".join((root / "docs/results.md").read_text(encoding="utf-8").split())
    for v in table.valuations:
        assert " ".join(map(str, v)) in manual
