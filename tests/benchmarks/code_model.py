"""Does the generator's model of Python agree with CPython on random programs of the subset?

    python tests/benchmarks/code_model.py [PROGRAMS]

It stops with the program at the first disagreement.
"""

import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "verification/proofs"))

from texts.random_programs import compare

if __name__ == "__main__":
    programs = int(sys.argv[1]) if sys.argv[1:] else 1000
    print(dict(Counter(map(compare, range(programs)))))
