"""The paper's statements, proved by its own arguments. Those of ours are in `ours`."""
