"""Bounded evidence: the functions of `reference/`, run on all real values up to a size."""
