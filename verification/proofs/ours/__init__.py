"""Proofs of the paper's results by arguments that are ours and not the paper's."""
