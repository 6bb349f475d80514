"""The paper's examples and remarks as functions of their parameters. Each returns its findings."""
