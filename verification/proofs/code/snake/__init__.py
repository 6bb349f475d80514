"""Contracts for snake filling. Read `bags`, `steps`, `thresholds` and `allocation` in that order.

`growth` has the lemmas for `steps`, and `denominators` those for `thresholds`.
"""
