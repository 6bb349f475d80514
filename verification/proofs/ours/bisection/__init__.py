"""The bisection for the BBFS: what its `trials` are, their `exactness`, and their `termination`."""
