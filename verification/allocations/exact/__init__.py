"""The exact allocator: bundles that meet given thresholds, or a proof that there are none.

`solve` is the way in, and `problem` says what is asked. `backtrack` settles a few goods, `trading`
is a local search, and `branching` is branch and price, with `relaxation` as its master problem and
`knapsack` as its pricing oracle. Floats guide the methods, and whole numbers decide.
"""
