"""Find a counterexample to a conjecture, or prove that there is none.

- `existence` decides whether every instance with m goods has a good allocation. It gives z3 the
  facts of `spec.certificates` (`fixed_goods`, `envy`), and tries the `construction` beside that.
- `any_goods` decides the same for any number of goods, and `worst` brackets the best ratio.
- `certifying` turns such a proof into lemmas that can be checked without a solver.
- `conjectures` judges users' code.

Each ends in a `conclusion`. A *counterexample* is an instance that refutes the claim. A *witness*
is only ever a partition that shows an agent's share.
"""
