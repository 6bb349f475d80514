"""Proofs for all sizes, as obligations that an SMT solver discharges. docs/proofs.md is the guide.

To trust them, read `kernel`, and then each theorem's `given` and `then`. The lists headed
`because` are only hints: a wrong one makes a proof fail, never succeed.
"""
