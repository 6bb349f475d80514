"""Corrupt the example certificates at random, and count the broken ones that `verify` rejects.

    python tests/benchmarks/certificates.py [COUNT]

Some changes leave a valid proof. So whenever `verify` accepts, the lemmas are checked again here,
in the plainest way. The run ends after COUNT broken proofs, 200 by default.
"""

import copy
import itertools
import json
import sys
from collections import Counter
from pathlib import Path
from random import Random

from ordinal_mms import InputError, verify
from ordinal_mms.certificates.of_search import read_steps
from ordinal_mms.spec.certificates import check
from ordinal_mms.spec.certificates.refutation import Numbering

FOLDER = Path(__file__).parents[2] / "examples" / "certificates"
NAMES = ["3-agents-8-goods", "4-agents-1-out-of-5"]


def with_a_number_changed(text, random):
    words = text.replace("|", " | ").split()
    k = random.choice([k for k, word in enumerate(words) if word.lstrip("+-").isdecimal()])
    words[k] = random.choice(["", str(int(words[k]) + 1), str(-int(words[k]))])
    return " ".join(filter(None, words)).replace(" | ", "|")


def with_a_term_changed(text, random):
    words = text.split()
    k = random.randrange(len(words) - 2)
    words[k] = random.choice(["", "+1", "-1", words[k].translate(str.maketrans("+-", "-+"))])
    return " ".join(filter(None, words))


def corrupted(certificate, random):
    """A copy with one change, and the name of the part that changed."""
    changed = copy.deepcopy(certificate)
    step = random.choice(changed["steps"][:2])
    lists = step["refutations"][0] | {"steps": changed["steps"]}
    lists["strategies"] = step.get("strategies")
    parts = ["lemmas", "lemmas", "statements", "allocations", "strategies", "steps", "claim"]
    part = random.choice([name for name in parts if name == "claim" or lists[name]])
    if part == "claim":
        key, by = random.choice([("out_of", -1), ("agents", 1), ("ratio", None)])
        for each in (changed, *changed["steps"]) if by else ():
            each[key] += by
        return changed | ({} if by else {"ratio": f"{random.randint(101, 200)}/100"}), part
    items = lists[part]
    k = random.randrange(len(items))
    if part == "steps" or not items[k] or random.random() < 0.25:
        del items[k]
    elif part == "strategies":
        random.choice(items[k]["bags"] + items[k]["given"]).append(random.randint(1, 10))
    elif items[k].endswith(">= 0"):
        items[k] = with_a_term_changed(items[k], random)
    else:
        items[k] = with_a_number_changed(items[k], random)
    return changed, part


def plainly_follows(clause, weights, clauses, numbering):
    if weights is not None:
        denials = [numbering.inequality(-x) for x in clause]
        left = Counter()
        for denial, weight in zip(denials, weights, strict=True):
            for name, factor in denial.terms:
                left[name] += weight * factor
        constant, strict = left.pop("1", 0), any(denial.strict for denial in denials)
        return min(weights) > 0 and not any(left.values()) and constant < strict
    false = set(clause)
    while not any(-x in false for x in false):
        clauses = [each - false for each in clauses if not any(-x in false for x in each)]
        if set() in clauses:
            return True
        if not (forced := {-min(each) for each in clauses if len(each) == 1}):
            return False
        false |= forced
    return True


def is_a_proof(certificate):
    steps = read_steps(certificate)[1]
    for place, step in enumerate(steps, 1):
        (refutation,) = step.refutations
        numbering = Numbering(refutation.statements)
        for fact in check._facts(step, [s.question for s in steps[place:]], refutation, int):
            numbering.add(fact)
        clauses = list(map(set, numbering.clauses))
        for clause, weights in (*refutation.lemmas, ((), None)):
            if not plainly_follows(clause, weights, clauses, numbering):
                return False
            clauses.append(set(clause))
    return True


def outcomes():
    """For each seed in turn: the part that was changed, and what came of it."""
    originals = [json.loads((FOLDER / f"{name}.json").read_text("utf-8")) for name in NAMES]
    for seed in itertools.count():
        changed, part = corrupted(originals[seed % 2], Random(seed))
        try:
            verdict = verify(changed).verdict
        except InputError:
            verdict = "violated"
        if verdict == "violated":
            yield part, "rejected"
        else:
            yield part, "still a proof" if is_a_proof(changed) else "NOT REJECTED"


if __name__ == "__main__":
    counts, broken = Counter(), 0
    for part, outcome in outcomes():
        counts[outcome, part] += 1
        broken += outcome != "still a proof"
        if broken == (int(sys.argv[1]) if sys.argv[1:] else 200):
            break
    for (outcome, part), count in sorted(counts.items()):
        print(f"{count:4} {outcome}: {part}")
    sys.exit(any(outcome == "NOT REJECTED" for outcome, _ in counts))
