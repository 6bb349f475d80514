"""The work on certificates that needs a solver.

`certify` makes lemmas for `spec.certificates` to check, so none of its work is trusted. It listens
to z3 (`z3_log`), keeps the clauses that the contradiction needs (`trimming`), and finds the weights
of each arithmetic step (`farkas`).

A certificate of version 1 has no lemmas. `solver_recheck` has the `solvers` recheck its strategies.
"""
