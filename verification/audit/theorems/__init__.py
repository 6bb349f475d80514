"""Evidence for all sizes: the theorems of `proofs`, as checks of the audit."""
