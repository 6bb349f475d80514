"""The exact allocator: bundles that meet given thresholds, or a proof that there are none.

`solve.py` is the way in. Floats guide the methods, and whole numbers decide.
"""
