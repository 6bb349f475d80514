"""Proofs of the Python text in `reference/`. docs/proofs.md is the guide.

To trust them, read `generator`, and the `requires` and `ensures` of the first contract of each
claim in `claims`. All else can only make a proof fail. `tallies` has the lemmas about lists, and
each other file has the contracts and invariants for one part of the reference.
"""
