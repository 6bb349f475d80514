"""Time the verdict of `best` beside CP-SAT and a HiGHS MIP, shares included.

    python tests/benchmarks/best.py [--cap SECONDS] [--seeds COUNT]

Needs Linux and the `peers` extra. The results are in docs/benchmarks.md.
"""

import argparse
import multiprocessing
import resource
import signal
from fractions import Fraction

from share_solvers import cp_sat

from ordinal_mms.spec.definitions import value, worst_union
from ordinal_mms.verification.cases.close_tables import agreeing_table, flat_table
from ordinal_mms.verification.cases.no_fair_split import PUBLISHED
from ordinal_mms.verification.shares.bounds import quick_bounds

SHAPES = [(6, 18, 1), (6, 30, 20), (10, 100, 20), (20, 60, 20)]


def ours(rows):
    from ordinal_mms import best

    result = best(rows, effort=0, time_limit=None)
    assert not result.unproved
    return result.ratio.lower


def cp_sat_allocation(rows, shares):
    from ortools.sat.python import cp_model

    model, goods, whole = cp_model.CpModel(), range(len(rows[0])), max(shares)
    has = [[model.new_bool_var("") for _ in goods] for _ in rows]
    part = model.new_int_var(0, whole, "")
    for g in goods:
        model.add_exactly_one(hers[g] for hers in has)
    for v, hers, share in zip(rows, has, shares, strict=True):
        model.add(whole * sum(v[g] * hers[g] for g in goods) >= share * part)
    model.maximize(part)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return [[g for g in goods if solver.value(hers[g])] for hers in has]


def highs_max_min(rows, scales, least, most, *, alike=False):
    """Bundles that maximise the least of value over scale. If `alike`, symmetry is broken."""
    import highspy

    model, goods = highspy.Highs(), sorted(range(len(rows[0])), key=lambda g: -rows[0][g])
    for option, setting in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        model.setOptionValue(option, setting)
    has = [{g: model.addBinary() for g in goods[j * alike :]} for j in range(len(rows))]
    part = (model.addIntegral if alike else model.addVariable)(lb=least, ub=most)
    for g in goods:
        model.addConstr(sum(hers[g] for hers in has if g in hers) == 1)
    for v, hers, scale in zip(rows, has, scales, strict=True):
        model.addConstr(sum(v[g] * x for g, x in hers.items()) >= scale * part)
    model.maximize(part)
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    chosen = model.getSolution().col_value
    return [[g for g, x in hers.items() if chosen[x.index] > 0.5] for hers in has]


def highs_partition(v, d):
    known = quick_bounds(v, 1, d)
    return highs_max_min([v] * d, [1] * d, known.lower, known.upper, alike=True)


def peer(rows, partition, allocation):
    """One share for each kind of agent, and then the best ratio up to 1, worked out exactly."""
    known = {v: worst_union(v, partition(v, len(rows)), 1) for v in set(rows)}
    shares = [known[v] for v in rows]
    worths = map(value, rows, allocation(rows, shares))
    return min(1, *map(Fraction, worths, shares))


def with_cp_sat(rows):
    return peer(rows, lambda v, d: cp_sat(v, 1, d, None), cp_sat_allocation)


def with_highs(rows):
    return peer(rows, highs_partition, lambda rows, shares: highs_max_min(rows, shares, 0, 1))


def cpu_used():
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def work(solver, rows, cap, warm_up, pipe):
    """Warm up, so that imports are not timed. The kernel ends the process at the cap."""
    solver(list(map(tuple, agreeing_table(*warm_up, 1, seed=99))))
    signal.setitimer(signal.ITIMER_PROF, cap)
    start = cpu_used()
    ratio = solver(rows)
    pipe.send((cpu_used() - start, ratio))


def timed(solver, rows, cap, warm_up=(2, 4)):
    """CPU seconds and the answer, or the cap and None."""
    spawn = multiprocessing.get_context("spawn")
    pipe, theirs = spawn.Pipe()
    process = spawn.Process(
        target=work, args=(solver, list(map(tuple, rows)), cap, warm_up, theirs)
    )
    process.start()
    process.join()
    if process.exitcode == -signal.SIGPROF:
        return cap, None
    assert process.exitcode == 0, f"{solver.__name__} failed"
    return pipe.recv()


def tables(seeds):
    for table in PUBLISHED:
        yield f"{table.size}, published", table.valuations
    for family, make in (
        ("agents agree within", agreeing_table),
        ("all values within", flat_table),
    ):
        for n, m, percent in SHAPES:
            for seed in range(seeds):
                yield f"{n} × {m}, {family} {percent}%", make(n, m, percent, seed)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=8.0, help="CPU seconds for each run")
    parser.add_argument("--seeds", type=int, default=1, help="tables of each generated shape")
    options = parser.parse_args()
    print("| Table | Ratio | `best` | CP-SAT | HiGHS | Lead |\n|---|--:|--:|--:|--:|--:|")
    for name, rows in tables(options.seeds):
        runs = [timed(ours, rows, options.cap, warm_up=(3, 22))]
        runs += [timed(solver, rows, options.cap) for solver in (with_cp_sat, with_highs)]
        (seconds, ratio), rival = runs[0], min(runs[1:], key=lambda run: run[0])
        cells = [
            f"over {s:g}" if r is None else f"{s:.3f}" + f" (says {r})" * (r != ratio)
            for s, r in runs
        ]
        lead = f"{'over ' * (rival[1] is None)}{rival[0] / seconds:.0f}×"
        print(f"| {name} | {ratio} | {' | '.join(cells)} | {lead} |", flush=True)


if __name__ == "__main__":
    main()
