"""The audit finds an example for each theorem that states a claim. Here the lemmas get theirs."""

from functools import cache

from ordinal_mms.verification.proofs.catalogue import theorems
from ordinal_mms.verification.proofs.kernel.printing import text
from ordinal_mms.verification.proofs.models import impossible_premise
from ordinal_mms.verification.proofs.values import KNOWN
from ordinal_mms.verification.runner.deadline import Deadline

LEMMAS = [theorem for theorem in theorems().values() if not theorem.notes["proves"]]
# In these modules the evaluator quickly makes every choice.
SMALL_CHOICES = (".sets", ".shares", ".lemma_6", ".extremes", ".maximin")
# Each concludes an instance of a definition, of which it means to leave one branch unused.
ONE_BRANCH = {
    "core_pair",
    "filling_starts",
    "well_filled_is_thrifty",
    "filling_a_seed_is_a_step",
    "refused_bundle_is_sound",
}
# These are steps of one proof by contradiction, which shows that nothing meets their hypotheses.
TOWARD_A_CONTRADICTION = {"defeat_has_larger_pool", "sparing_bags_close_no_later"}


@cache
def ranges_widely(term):
    """It chooses, or speaks of all sets, functions or reals. z3 cannot write that out."""
    if term.op == "defined" and term.data not in KNOWN and not term.data.recursive:
        return any(map(ranges_widely, (term.data.body, *term.args)))
    wide = term.op in ("every", "some") and len(term.args) != 2
    return wide or term.op.startswith("choose") or any(map(ranges_widely, term.args))


def test_some_values_meet_the_hypotheses_of_each_lemma_over_finite_ranges():
    finite = [
        lemma
        for lemma in LEMMAS
        if lemma.module.endswith(SMALL_CHOICES) or not ranges_widely(lemma.formula)
        if lemma.name not in ONE_BRANCH | TOWARD_A_CONTRADICTION
    ]
    found = {lemma.name: impossible_premise(lemma, Deadline.after(120)) for lemma in finite}
    assert {name: text(premise) for name, premise in found.items() if premise is not None} == {}
    assert len(finite) > len(LEMMAS) / 2


def test_every_theorem_has_a_sentence():
    assert [name for name, theorem in theorems().items() if not theorem.sentence] == []
