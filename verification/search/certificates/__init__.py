"""Have solvers recheck strategies. A certificate of version 1 has no lemmas, and needs that."""
