"""Find a counterexample for 3 agents, 9 goods and 1-out-of-3, with `search` and eagerly.

    python tests/benchmarks/search_encodings.py [SEEDS]

Both start from nothing, in this process, and are timed in CPU seconds. The time of `search` also
covers small integers, the best allocation and the check in `spec`.
"""

import sys
import time

from ordinal_mms import search
from ordinal_mms.spec.question import Question
from ordinal_mms.verification.runner.deadline import Deadline
from ordinal_mms.verification.search.eager import eager_counterexample


def by_search(seed):
    return search(agents=3, goods=9, out_of=3, seed=seed, jobs=1, time_limit=None).valuations


def eagerly(seed):
    return eager_counterexample(Question(3, 9, 1, 3), Deadline(), normalised=True, seed=seed)


def seconds(find, seed):
    start = time.process_time()
    if find(seed) is None:
        sys.exit(f"{find.__name__} found no counterexample with seed {seed}")
    return time.process_time() - start


if __name__ == "__main__":
    print("seed  search   eager  ratio")
    for seed in range(int(sys.argv[1]) if sys.argv[1:] else 3):
        ours, eager = seconds(by_search, seed), seconds(eagerly, seed)
        print(f"{seed:4}  {ours:6.1f}  {eager:6.1f}  {eager / ours:5.1f}", flush=True)
