"""Time, processes, clusters and checkpoints."""
