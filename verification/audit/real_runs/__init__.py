"""The tie from the proofs to the code: theorems, evaluated on the states of real runs.

Each module runs part of `reference`, reads its states from the trace, and names the theorems that
speak of them. A state that does not meet a theorem's hypotheses shows that the code has left the
proof, or that the theorem is about something else.
"""
