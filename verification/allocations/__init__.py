"""Everything that produces an allocation with a solver's help."""
