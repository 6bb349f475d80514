"""The repaired divider of Sections 4.6 to 4.10, move by move, with her cases and steps.

`moves` says what a turn is, and `turns` has the theorems about every turn. The other modules are
their proofs. The moves are the paper's, and the argument is ours.
"""
