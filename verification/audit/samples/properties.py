"""What Hypothesis tries to break. Each input carries a witness partition, so no share is solved."""

from collections.abc import Iterable
from fractions import Fraction

from hypothesis import strategies as st

from ordinal_mms.reference.bags import Additive
from ordinal_mms.reference.balanced.algorithm import balanced_lone_divider
from ordinal_mms.reference.balanced.divider import balanced_cut
from ordinal_mms.reference.bidirectional import bbfs_allocation, simulate
from ordinal_mms.spec import formulas_section_5
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import is_partition, value, worst_union
from ordinal_mms.spec.relation import Relation
from ordinal_mms.spec.types import Value
from ordinal_mms.verification.audit.samples.sizes import MOST_AGENTS, MOST_BINS, MOST_ELL
from ordinal_mms.verification.audit.samples.steered import GeneratedCase
from ordinal_mms.verification.cases import strategies


def divider(draw: st.DrawFn, trial: GeneratedCase) -> None:
    """The divider cuts all that remains into n − k bundles that she accepts."""
    case = draw(strategies.divider_cases(MOST_AGENTS, MOST_ELL))
    alice = case.alice
    trial.unit = case.alice.c
    trial.inputs.update(n=str(case.n), ell=str(case.ell), values=_values(alice.v))
    trial.inputs.update(mms_bundles=alice.mms_bundles, taken=case.taken)
    cut = balanced_cut(alice, case.n, case.ell, case.taken, trial.run)
    trial.run.require("theorem-1", Relation(len(cut), "==", case.n - len(case.taken)))
    trial.run.require("algorithm-1/cut", is_partition([*case.taken, *cut], range(len(alice.v))))
    for bundle in cut:
        trial.run.require("theorem-1", Relation(value(alice.v, bundle), ">=", alice.T), bundle)


def algorithm_2(draw: st.DrawFn, trial: GeneratedCase) -> None:
    """Algorithm 2 gives each agent what her partition secures."""
    case = draw(strategies.instance_cases(MOST_AGENTS, MOST_ELL))
    trial.inputs.update(ell=str(case.ell), valuations=[_values(v) for v in case.valuations])
    trial.inputs["mms_bundles"] = case.partitions
    pairs = zip(case.valuations, case.partitions, strict=True)
    shares = [worst_union(v, partition, case.ell) for v, partition in pairs]
    allocation = balanced_lone_divider(case.valuations, case.partitions, case.ell, trial.run)
    trial.run.require("theorem-1", not check_allocation(case.valuations, allocation, shares))


def lemma_3(draw: st.DrawFn, trial: GeneratedCase) -> None:
    """Bidirectional filling covers as many of the planted bins as Lemma 3 says."""
    d = draw(st.integers(6, MOST_BINS))
    t = draw(st.sampled_from([6, 12, 60]))
    v = sorted(draw(strategies.exact_bins(d, t)), reverse=True)
    trial.inputs.update(values=_values(v), threshold=str(t))
    filled = len(simulate(Additive(v), t, len(v))) - 1
    trial.run.require("lemma-3", formulas_section_5.lemma_3(filled, d))


def theorem_2(draw: st.DrawFn, trial: GeneratedCase) -> None:
    """Each BBFS reaches the planted share, and so does each agent's bundle."""
    n = draw(st.integers(1, MOST_AGENTS))
    share = draw(st.sampled_from([6, 12, 60]))
    bins = strategies.exact_bins(formulas_section_5.theorem_2_out_of(n), share)
    rows = [draw(bins) for _ in range(n)]
    valuations = [row + [0] * (max(map(len, rows)) - len(row)) for row in rows]
    trial.inputs.update(valuations=[_values(v) for v in valuations], share=str(share))
    trial.unit = share
    allocation, bbfs = bbfs_allocation(valuations, trial.run)
    trial.run.require("lemma-4", formulas_section_5.lemma_4(min(bbfs), share))
    trial.run.require("theorem-2", not check_allocation(valuations, allocation, [share] * n))


def _values(v: Iterable[Value]) -> list[Fraction]:
    """In a witness an int is a good."""
    return [Fraction(worth) for worth in v]
