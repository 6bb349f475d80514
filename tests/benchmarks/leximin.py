"""Time leximin beside CP-SAT and a HiGHS MIP, shares included.

    python tests/benchmarks/leximin.py [--cap SECONDS] [--seeds COUNT] [--only TEXT]

Needs Linux and the `peers` extra. Each peer computes the shares as in `best.py`, and then solves
one program for each level. CP-SAT raises the level that all but k agents reach, as Bouveret and
Lemaître do. HiGHS raises the sum of the k least ratios, as Ogryczak and Śliwiński do. The peers
round, so a cell says so if its answer is less even than ours. None may be more even.

HiGHS runs until the cap, or until it is more than ten times slower. CP-SAT is stopped once it is
slower than HiGHS.
"""

import argparse
import math
from fractions import Fraction

from best import highs_partition, timed
from share_solvers import cp_sat

from ordinal_mms.spec.definitions import value, worst_union
from ordinal_mms.verification.cases.close_tables import (
    agreeing_table,
    estate_table,
    flat_table,
    points_table,
    uniform_table,
)
from ordinal_mms.verification.cases.no_fair_split import PUBLISHED

FAMILIES = [
    ("points, {}% zeros", points_table, [(4, 14, 20), (5, 18, 20), (4, 25, 20), (6, 24, 20)]),
    ("estate within {}%", estate_table, [(3, 20, 30), (4, 25, 30), (5, 20, 30), (6, 30, 30)]),
    ("uniform to {}", uniform_table, [(3, 30, 100), (4, 40, 100), (5, 15, 1000), (8, 24, 100)]),
    ("agents agree within {}%", agreeing_table, [(3, 18, 5), (4, 16, 20), (6, 18, 1)]),
    ("all values within {}%", flat_table, [(4, 14, 20), (6, 18, 1)]),
]
# CP-SAT takes whole numbers, so it counts ratios in this many units.
FINE = 10**6


def ours(rows):
    from ordinal_mms import best

    result = best(rows, effort=math.inf, time_limit=None)
    assert result.leximin
    return sorted(Fraction(agent.value, agent.share.upper) for agent in result.agents)


def cp_sat_leximin(rows, shares):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    goods = range(len(rows[0]))
    has = [[model.new_bool_var("") for _ in goods] for _ in rows]
    for g in goods:
        model.add_exactly_one(hers[g] for hers in has)
    worths = [sum(v[g] * hers[g] for g in goods) for v, hers in zip(rows, has, strict=True)]
    top = max(sum(v) * FINE // share for v, share in zip(rows, shares, strict=True))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    reached = 0
    for k in range(len(rows)):
        level = model.new_int_var(reached, top, "")
        below = [model.new_bool_var("") for _ in rows]
        model.add(sum(below) == k)
        for worth, share, is_below in zip(worths, shares, below, strict=True):
            model.add(FINE * worth >= share * level).only_enforce_if(~is_below)
        model.maximize(level)
        assert solver.solve(model) == cp_model.OPTIMAL
        reached = solver.value(level)
        model.add(level == reached)
        model.clear_hints()
        for hers in has:
            for x in hers:
                model.add_hint(x, solver.value(x))
    return [[g for g in goods if solver.value(hers[g])] for hers in has]


def highs_leximin(rows, shares):
    import highspy

    model = highspy.Highs()
    for option, setting in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        model.setOptionValue(option, setting)
    goods = range(len(rows[0]))
    has = [[model.addBinary() for _ in goods] for _ in rows]
    for g in goods:
        model.addConstr(sum(hers[g] for hers in has) == 1)
    for k in range(1, len(rows) + 1):
        level = model.addVariable()
        gaps = [model.addVariable(ub=highspy.kHighsInf if k > 1 else 0) for _ in rows]
        for v, hers, share, gap in zip(rows, has, shares, gaps, strict=True):
            model.addConstr(sum(v[g] / share * hers[g] for g in goods) + gap >= level)
        least_k = k * level - sum(gaps)
        model.maximize(least_k)
        assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
        chosen = model.getSolution().col_value
        bundles = [[g for g in goods if chosen[hers[g].index] > 0.5] for hers in has]
        attained = sum(sorted(map(Fraction, map(value, rows, bundles), shares))[:k])
        model.addConstr(least_k >= float(attained) - 1e-7)
    return bundles


def peer(rows, partition, allocation):
    """One share for each kind of agent, and then the sorted ratios, worked out exactly."""
    known = {v: worst_union(v, partition(v, len(rows)), 1) for v in set(rows)}
    shares = [known[v] for v in rows]
    return sorted(map(Fraction, map(value, rows, allocation(rows, shares)), shares))


def with_cp_sat(rows):
    return peer(rows, lambda v, d: cp_sat(v, 1, d, None), cp_sat_leximin)


def with_highs(rows):
    return peer(rows, highs_partition, highs_leximin)


def tables(seeds):
    for table in PUBLISHED:
        yield f"{table.size}, published", table.valuations
    for family, make, shapes in FAMILIES:
        for n, m, setting in shapes:
            for seed in range(seeds):
                yield f"{n} × {m}, {family.format(setting)}", make(n, m, setting, seed)


def cell(seconds, ratios, proved):
    if ratios is None:
        return f"over {seconds:.3g}"
    assert proved is None or ratios <= proved, "a peer found a more even allocation"
    return f"{seconds:.3f}" + (" (less even)" if proved and ratios < proved else "")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=4.0, help="CPU seconds for each run")
    parser.add_argument("--seeds", type=int, default=1, help="tables of each generated shape")
    parser.add_argument("--only", default="", help="run the tables whose names hold this text")
    options = parser.parse_args()
    print("| Table | `best` | CP-SAT | HiGHS | Lead |\n|---|--:|--:|--:|--:|")
    for name, rows in tables(options.seeds):
        if options.only not in name:
            continue
        seconds, proved = timed(ours, rows, options.cap, warm_up=(3, 22))
        highs = timed(with_highs, rows, max(options.cap, 11 * seconds if proved else 0))
        runs = [timed(with_cp_sat, rows, highs[0]), highs]
        rival, answer = min(runs, key=lambda run: (run[1] is None, run[0]))
        lead = f"{'over ' if answer is None else ''}{rival / seconds:.0f}×"
        cells = " | ".join(cell(*run, proved) for run in runs)
        lead = "unproved" if proved is None else lead
        print(f"| {name} | {seconds:.3f} | {cells} | {lead} |", flush=True)


if __name__ == "__main__":
    main()
