"""Put every obligation to both solvers under several seeds, and time them in CPU seconds.

python tests/benchmarks/proofs.py [--seeds 3] [--solvers z3 cvc5] [THEOREM OR MODULE ...]
"""

import argparse
import sys
import time

from ordinal_mms.verification.proofs import solving
from ordinal_mms.verification.proofs.catalogue import theorems
from ordinal_mms.verification.proofs.code.checking import text_proof
from ordinal_mms.verification.proofs.code.claims import CONTRACTS
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime

SOLVERS = {
    "z3": solving.z3_proves,
    "cvc5": lambda *arguments: solving.cvc5_answer(*arguments) == "unsat",
}


def attempt(solver, text, seed):
    try:
        return solver(text, Deadline.after(25), seed)
    except OutOfTime:
        return False


def named(names):
    modules = [m for name, m in sys.modules.items() if name.rpartition(".")[2] in names]
    members = {id(member) for module in modules for member in vars(module).values()}
    return lambda theorem: not names or theorem.name in names or id(theorem) in members


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--solvers", nargs="+", default=list(SOLVERS), choices=SOLVERS)
    options = parser.parse_args()
    of_texts = (each for one in CONTRACTS for each in text_proof(one, CONTRACTS).obligations)
    everything = [*theorems().values(), *of_texts]
    texts = {t.name: solving.smt_lib(t) for t in filter(named(options.names), everything)}
    failures = 0
    for solver in options.solvers:
        for seed in range(options.seeds):
            start, proved = time.process_time(), 0
            for name, text in texts.items():
                before = time.process_time()
                done = attempt(SOLVERS[solver], text, seed)
                proved += done
                if (spent := time.process_time() - before) > 0.5 or not done:
                    print(f"  {name}: {'slow' if done else 'NOT PROVED'}, {spent:.1f} s")
            spent = time.process_time() - start
            print(f"{solver}, seed {seed}: {proved} of {len(texts)} in {spent:.1f} s", flush=True)
            failures += len(texts) - proved
    return 1 if failures or not texts else 0


if __name__ == "__main__":
    sys.exit(main())
