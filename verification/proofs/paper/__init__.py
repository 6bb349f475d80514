"""The paper's statements, proved by its own arguments. Ours are in `proofs.ours`."""
