"""How large the sampled inputs get."""

MOST_AGENTS = 8
MOST_ELL = 3
MOST_BINS = 24
