"""Run the three share engines on many seeded inputs, and stop at the first disagreement.

python tests/benchmarks/share_agreement.py [COUNT]
"""

import sys
import time
from collections import Counter
from random import Random

from ordinal_mms.verification.cases.share_questions import KINDS, awkward_question
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.shares.solve import polynomial_bounds, solve_share

count, tried, searched = int(sys.argv[1]) if sys.argv[1:] else 100_000, Counter(), 0
for seed in range(count):
    kind = KINDS[seed % len(KINDS)]
    question = awkward_question(Random(seed), kind, most_goods=6)
    engines = "exhaustive", "z3", "branch-and-bound"
    answers = [solve_share(*question, Deadline(), engine) for engine in engines]
    if len({bound for answer in answers for bound in (answer.lower, answer.upper)}) > 1:
        sys.exit(f"Seed {seed}: the engines disagree on {question}: {answers}")
    tried[kind] += 1
    searched += not polynomial_bounds(*question).exact
    if tried.total() % 10_000 == 0:
        print(f"{tried.total():,} so far", file=sys.stderr)
print(f"The engines agree on {tried.total():,} inputs: {dict(tried)}")
print(f"{searched:,} were not settled by the quick bounds. {time.process_time():.0f} CPU seconds.")
