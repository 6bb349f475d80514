"""All that a proof trusts, apart from the solver. Read it in this order.

`terms` is the tree, `language` builds it, `rules` makes theorems, and `smt` translates them.
`printing` and `evaluation` read the same terms for people and for tests.
"""
