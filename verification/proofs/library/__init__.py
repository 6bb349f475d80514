"""Mathematics that is not the paper's own: sums, sets, permutations, the share and matchings."""
