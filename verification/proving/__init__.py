"""Check the theorems of a user's file with the kernel of `proofs`.

`files` runs the file and collects what it states. `steps` checks one theorem, and asks
`small_values` for a counterexample when its proof fails. `judging` puts the steps together.
`share_facts` has the two facts about the share with which most users' proofs begin.
"""
