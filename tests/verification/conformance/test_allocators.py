"""Faults that need many identical agents, and claims about envy."""

from itertools import islice

import pytest

from ordinal_mms import InputError, conform
from ordinal_mms.api.conform.arguments import checked_domain
from ordinal_mms.verification.cases.tight import against_greedy, against_snake
from ordinal_mms.verification.conformance.cases import ConformTask
from ordinal_mms.verification.conformance.generator import CaseGenerator
from ordinal_mms.verification.runner.deadline import Deadline


def generated(count, seed, ell=1, out_of="n"):
    domain = checked_domain(ConformTask.ALLOCATE, ell, out_of, {})
    return list(islice(CaseGenerator(domain, seed, timed=False).cases(Deadline()), count))


@pytest.mark.parametrize("seed", range(4))
def test_every_number_of_identical_agents_meets_small_values_and_a_zero_early(seed):
    cases = generated(1200, seed)
    clones = [case for case in cases if len(set(case.valuations)) == 1 and case.m > case.n]
    small = [case.n for case in clones if min(case.values) == 0 and max(case.values) <= 3]
    assert small.count(5) >= 3
    assert {case.n for case in clones if case.family.startswith("identical")} >= set(range(2, 13))
    assert {(against_greedy(n).values,) * n for n in range(2, 13)} <= {c.valuations for c in cases}


def test_the_snake_family_is_tried_at_the_ell_of_the_claim():
    tables = {case.valuations for case in generated(250, 0, ell=2, out_of="2*n")}
    assert {(against_snake(n, 2).values,) * n for n in range(2, 13)} <= tables


def test_a_ratio_that_fails_only_from_nine_identical_agents_on_is_violated():
    def poorest_first(rows):
        if rows.count(rows[0]) < len(rows):
            return NotImplemented
        v = rows[0]
        bundles = [[] for _ in rows]
        for g in sorted(range(len(v)), key=v.__getitem__, reverse=True):
            min(bundles, key=lambda bundle: sum(v[h] for h in bundle)).append(g)
        return bundles

    # Its worst ratio is (3n − 1)/(4n − 2), which is 23/30 for eight agents.
    result = conform(
        "allocate", poorest_first, out_of="n", ratio="23/30", cases=250, fail_fast=True
    )
    (failure,) = result.failures
    assert (len(failure.input["valuations"]), failure.found_in) == (9, "known tight families")


def test_round_robin_is_ef1_and_not_efx(cli, replay, root):
    claim = ("--python", f"{root}/examples/solvers.py:round_robin", "--out-of", "2*n-1")
    options = ("conform", "allocate", *claim, "--cases", 60, "--fail-fast", "--json")
    fair = cli(*options, "--also", "ef1")
    assert (fair.status, fair.json["claim"][-8:]) == (0, "are EF1.")
    (failure,) = cli(*options, "--also", "efx").json["failures"]
    assert failure["title"].startswith("Guarantee missed (not EFX)")
    assert len(failure["input"]["valuations"][0]) == 3
    assert replay(failure).json["failures"][0]["why"] == failure["why"]


def test_envy_fails_an_allocation_that_meets_every_share():
    options = {"out_of": 4, "replay": {"valuations": [[1, 1, 1], [3, 2, 1]]}}
    assert conform("allocate", lambda _: [[0, 1, 2], []], **options).verdict == "holds"
    (failure,) = conform("allocate", lambda _: [[0, 1, 2], []], also="ef1", **options).failures
    assert (failure.agent, failure.expected, failure.got) == (1, "3", "0")


@pytest.mark.parametrize(("task", "also"), [("share", "ef1"), ("allocate", "ef2")])
def test_also_is_refused_where_it_means_nothing(task, also):
    with pytest.raises(InputError, match="`also`"):
        conform(task, print, out_of=2, also=also)
