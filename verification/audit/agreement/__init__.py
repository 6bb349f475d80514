"""Hold the code of `reference/` and the formulas of `spec/` against a second reading of each.

The other evidence trusts that a function is what its name says, and runs it at small sizes. Here
each result is judged by the definitions, with none of the code that produced it, at many sizes.
"""
