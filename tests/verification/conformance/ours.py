"""Our own engines and algorithms as implementations to test. As a program: ours.py FUNCTION."""

import json
import sys
from fractions import Fraction
from functools import partial

import ordinal_mms


def _share(engine, values, ell, out_of):
    result = ordinal_mms.share([values], ell=ell, out_of=out_of, engine=engine, time_limit=None)
    return result.agents[0].share.lower


def _allocate(algorithm, ell, valuations):
    result = ordinal_mms.allocate(valuations, ell=ell, algorithm=algorithm, time_limit=None)
    return [list(map(result.instance.goods.index, agent.bundle)) for agent in result.agents]


branch_and_bound = partial(_share, "branch-and-bound")
z3 = partial(_share, "z3")
exhaustive = partial(_share, "exhaustive")
balanced = partial(_allocate, "balanced", 1)
balanced_2 = partial(_allocate, "balanced", 2)
lone_divider = partial(_allocate, "lone-divider", 1)
bidirectional = partial(_allocate, "bidirectional", 1)
bin_covering = partial(_allocate, "bin-covering", 2)

# The task and the options of each. 16n + 19 is at least Theorem 3's D, for ℓ = 2.
OURS = {
    "branch_and_bound": ("share", ()),
    "z3": ("share", ()),
    "exhaustive": ("share", ()),
    "balanced": ("allocate", ("--out-of", "floor(3*n/2)")),
    "balanced_2": ("allocate", ("--ell", "2", "--out-of", "floor((ell+1/2)*n)")),
    "lone_divider": ("allocate", ("--out-of", "2*n-2")),
    "bidirectional": ("allocate", ("--out-of", "ceil(3*n/2)")),
    "bin_covering": ("allocate", ("--ell", "2", "--out-of", "16*n+19")),
}

if __name__ == "__main__":
    function = globals()[sys.argv[1]]
    for line in sys.stdin:
        request = json.loads(line)
        if "protocol" in request:
            reply = {"version": 1}
        elif "values" in request:
            share = function([*map(Fraction, request["values"])], request["ell"], request["out_of"])
            reply = {"id": request["id"], "share": str(share)}
        else:
            valuations = [[*map(Fraction, row)] for row in request["valuations"]]
            reply = {"id": request["id"], "allocation": function(valuations)}
        print(json.dumps(reply), flush=True)
