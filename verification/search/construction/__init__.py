"""Build counterexamples from agents who almost agree. Floats guide this work and decide nothing."""
