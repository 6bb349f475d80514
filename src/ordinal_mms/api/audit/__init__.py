"""`audit`: the status of each claim of the paper, with the evidence that earns it."""
